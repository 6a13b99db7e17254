package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// describe writes a book on one line: each sheet's cells as they are shown, with their formulas and all else that is known of them.
func describe(book *grid.Book) string {
	var words []string
	for _, g := range book.Sheets {
		words = append(words, "["+g.Name+"]")
		if g.Fault != nil {
			words = append(words, g.Fault.Error())
		}
		for p := range g.All() {
			words = append(words, describeCell(g, p))
		}
		for _, part := range []struct {
			text  string
			holds bool
		}{
			{fmt.Sprint("merged", g.Merged), g.Merged != nil}, {fmt.Sprint("rows", g.HiddenRows), len(g.HiddenRows) > 0},
			{fmt.Sprint("cols", g.HiddenCols), len(g.HiddenCols) > 0}, {"hidden", g.Hidden}, {"filtered", g.Filtered}, {"no-zeros", g.ZerosHidden},
		} {
			if part.holds {
				words = append(words, part.text)
			}
		}
	}
	if book.SolverLost {
		words = append(words, "solver-lost")
	}
	for _, n := range book.Names {
		words = append(words, n.Name+"="+n.RefersTo)
	}
	return strings.Join(words, " ")
}

func describeCell(g *grid.Grid, p grid.Pos) string {
	c := g.Settled(p)
	text, style := p.String()+":"+c.String(), g.Style(c)
	if c.Flags&grid.Unsolved != 0 {
		text = p.String() + ":unsolved"
	}
	if f, ok := g.Formula(p); ok {
		text += "=" + f.Text
	}
	marks := map[string]bool{
		style.Currency + style.Unit: style.Currency+style.Unit != "", "struck": style.Struck, "dash": style.ZeroHidden, "date": c.Kind == grid.Date,
		"corrected": c.Flags&grid.Corrected != 0, "outdated": c.Flags&grid.Outdated != 0, "unverified": c.Flags&grid.Unverified != 0,
	}
	for _, mark := range slices.Sorted(maps.Keys(marks)) {
		if marks[mark] {
			text += "~" + mark
		}
	}
	return text
}

// expect reads a workbook, and compares its description or its error with what is wanted. A "…" stands for any text.
func expect(t *testing.T, name string, data []byte, want string) {
	t.Helper()
	var got string
	if book, err := Read(t.Context(), data, roomy); err != nil {
		got = err.Error()
	} else {
		got = describe(book)
	}
	parts := strings.Split(want, "…")
	for i := range parts {
		parts[i] = regexp.QuoteMeta(parts[i])
	}
	if !regexp.MustCompile("(?s)^" + strings.Join(parts, ".*") + "$").MatchString(got) {
		t.Errorf("%s:\n got %s\nwant %s", name, got, want)
	}
}

// zipped stores pairs of a name and a content.
func zipped(parts ...string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for part := range slices.Chunk(parts, 2) {
		must(io.WriteString(must(w.CreateHeader(&zip.FileHeader{Name: part[0]})), part[1]))
	}
	must(0, w.Close())
	return out.Bytes()
}

// survive checks that any data is read or refused, and that what is read is consistent.
func survive(t *testing.T, data []byte) {
	opts := roomy
	opts.Cells, opts.UnzippedBytes = 300, 1<<20
	book, err := Read(t.Context(), data, opts)
	if err != nil {
		return
	}
	for _, g := range book.Sheets {
		count, last := int64(0), grid.Pos{Row: -1}
		for p := range g.All() {
			c := g.Settled(p)
			if count++; p.Col < 0 || p.Compare(last) <= 0 || c.Kind == grid.Pending || c != g.At(p) || int(c.Money) > len(book.MoneyFormats) || count > opts.Cells {
				t.Fatalf("cell %d, %v after %v, is %+v", count, p, last, c)
			}
			last = p
		}
	}
}
