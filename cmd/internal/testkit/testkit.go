// Package testkit holds what the tests of the command's packages share.
package testkit

import (
	"bytes"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// Costing returns a CSV problem whose optimum is the given total, for totals up to 9,000.
func Costing(total int) string {
	return fmt.Sprintf(",Cork,Oslo,Supply\nLeeds,%d,9500,1\nGhent,9600,1,1\nDemand,1,1,\n", total-1)
}

// Broken is a CSV problem with a fault in cell C2.
const Broken = ",Cork,Oslo,Supply\nLeeds,4,\"[9, 2]\",1\nGhent,5,1,1\nDemand,1,1,\n"

// Endless is a CSV problem whose own setting asks for more draws than any test will wait for.
const Endless = ",Cork,Oslo,Supply\nLeeds,1..9,2..8,1\nGhent,3..7,1..6,1\nDemand,1,1,\n\ndraws,1000000000000\n"

// Random returns a CSV problem with interval rates.
func Random(seed uint64, sources, destinations int) string {
	random := rand.New(rand.NewPCG(seed, 1))
	var text strings.Builder
	for j := range destinations {
		fmt.Fprintf(&text, ",D%d", j)
	}
	text.WriteString(",Supply\n")
	for i := range sources {
		fmt.Fprintf(&text, "S%d", i)
		for range destinations {
			low := 1 + random.IntN(50)
			fmt.Fprintf(&text, ",%d..%d", low, low+1+random.IntN(20))
		}
		fmt.Fprintf(&text, ",%d\n", 11*destinations)
	}
	return text.String() + "Demand" + strings.Repeat(fmt.Sprintf(",%d", 10*sources), destinations) + ",\n"
}

// Workbook returns an XLSX file from pairs of a sheet's name and its cells as unquoted CSV.
func Workbook(t testing.TB, namesAndCells ...string) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	Must(t, book.SetSheetName("Sheet1", namesAndCells[0]))
	for i := 0; i < len(namesAndCells); i += 2 {
		_, err := book.NewSheet(namesAndCells[i])
		Must(t, err)
		for r, line := range strings.Split(namesAndCells[i+1], "\n") {
			Must(t, book.SetSheetRow(namesAndCells[i], fmt.Sprintf("A%d", r+1), new(strings.Split(line, ","))))
		}
	}
	content, err := book.WriteToBuffer()
	Must(t, err)
	return content.String()
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Write writes a file, and the folders above it.
func Write(t testing.TB, path, content string) {
	t.Helper()
	Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	Must(t, os.WriteFile(path, []byte(content), 0o666))
}

// Read returns a file's content.
func Read(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	Must(t, err)
	return string(content)
}

// Files lists the files in and below a folder by their slash-separated names, leaving out hidden folders.
func Files(t testing.TB, dir string) (names []string) {
	t.Helper()
	Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			names = append(names, name)
		case name != "." && entry.Name()[0] == '.':
			return fs.SkipDir
		}
		return nil
	}))
	return names
}

// Text returns all of a workbook's cells, a row a line with bars between them. It is empty if the file is no whole workbook.
func Text(path string) string {
	book, err := excelize.OpenFile(path)
	if err != nil {
		return ""
	}
	defer book.Close()
	var text strings.Builder
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
		if err != nil {
			return ""
		}
		for _, row := range rows {
			text.WriteString("|" + strings.Join(row, "|") + "|\n")
		}
	}
	return text.String()
}

// HasLine reports whether some line of the text holds all the words.
func HasLine(text string, words ...string) bool {
	for line := range strings.Lines(text) {
		all := true
		for _, word := range words {
			all = all && strings.Contains(line, word)
		}
		if all {
			return true
		}
	}
	return false
}

// Eventually waits for a condition. The limit is only there to end a test that has failed.
func Eventually(t testing.TB, what string, condition func() bool) {
	t.Helper()
	for limit := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// Buffer is text that one goroutine can write while another reads it.
type Buffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// Await waits until the buffer has a line with all the words.
func (b *Buffer) Await(t testing.TB, words ...string) {
	t.Helper()
	Eventually(t, fmt.Sprintf("a line has %q", words), func() bool { return HasLine(b.String(), words...) })
}
