package batch_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

// annotated returns a workbook as a reader would save it, with a sheet of notes.
func annotated(t *testing.T, path string) string {
	t.Helper()
	book, err := excelize.OpenFile(path)
	kit.Must(t, err)
	defer book.Close()
	_, err = book.NewSheet("Notes")
	var saved bytes.Buffer
	kit.Must(t, errors.Join(err, book.SetCellStr("Notes", "A1", "call the carrier"), book.Write(&saved)))
	return saved.String()
}

func TestNothingThatSomeoneSavedIsOverwritten(t *testing.T) {
	const report = "a.May.report.xlsx"
	book := func(t *testing.T, may, june int) string {
		return kit.Workbook(t, "May", kit.Costing(may), "June", kit.Costing(june))
	}
	for name, c := range map[string]struct {
		edited, keptAs string
		change         func(*testing.T, *kit.Batch)
	}{
		"force":           {report, "EDITED " + report, func(_ *testing.T, b *kit.Batch) { b.Force = true }},
		"no more CSV":     {report, "EDITED " + report, func(_ *testing.T, b *kit.Batch) { b.Options.CSV = false }},
		"another sheet":   {report, "EDITED " + report, func(t *testing.T, _ *kit.Batch) { kit.Write(t, "in/a.xlsx", book(t, 10, 21)) }},
		"a lost state":    {report, "KEPT " + report, func(t *testing.T, _ *kit.Batch) { kit.Must(t, os.RemoveAll("out/.greyhaul")) }},
		"a damaged input": {report, "OUT OF DATE " + report, func(t *testing.T, _ *kit.Batch) { kit.Write(t, "in/a.xlsx", "PK") }},
		"the summary":     {"summary.xlsx", "EDITED summary.xlsx", func(*testing.T, *kit.Batch) {}},
		"summary.csv":     {"summary.csv", "EDITED summary.csv", func(*testing.T, *kit.Batch) {}},
		"a table":         {"a.May.report.allocation.csv", "EDITED a.May.report.allocation.csv", func(_ *testing.T, b *kit.Batch) { b.Force = true }},
		"a second time": {report, "EDITED 2 " + report, func(t *testing.T, b *kit.Batch) {
			kit.Write(t, "out/EDITED "+report, "earlier notes")
			b.Force = true
		}},
	} {
		t.Run(name, func(t *testing.T) {
			b := setUp(t, "in/a.xlsx", book(t, 10, 20))
			b.Options.CSV = true
			b.Solve(t, "in")
			notes := kit.Read(t, "out/"+c.edited) + "my,own,row\n"
			if strings.HasSuffix(c.edited, ".xlsx") {
				notes = annotated(t, "out/"+c.edited)
			}
			kit.Write(t, "out/"+c.edited, notes)
			c.change(t, b)
			b.Solve(t, "in")
			if kit.Read(t, "out/"+c.keptAs) != notes {
				t.Error("the notes are lost")
			}
			expectLine(t, b.Logged.String(), "WARN", c.keptAs)
			if c.keptAs == "EDITED "+report {
				expectLine(t, summary(), "May", c.keptAs)
			}
			if strings.Contains(kit.Text("out/"+c.edited), "call the carrier") {
				t.Error("the old file still passes for current")
			}
		})
	}
}

func TestAUsersFilesThatAreNamedLikeOursAreReadAndKept(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10), "in/freight.report.2026.csv", kit.Costing(20),
		"in/excel.report.allocation.csv", "\ufeff"+strings.ReplaceAll(kit.Costing(30), "\n", "\r\n"), "out/a.csv.report.allocation.csv", "mine")
	b.Options.CSV = true
	expect(t, b.Solve(t, "in"), "a.csv 10", "excel.report.allocation.csv 30", "freight.report.2026.csv 20")
	if kit.Read(t, "out/KEPT a.csv.report.allocation.csv") != "mine" {
		t.Error("it was overwritten")
	}
}

func TestWhatIsSetAsideAmongTheInputsIsNotRead(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10))
	b.Out, b.Options.CSV, b.Force = "in", true, true
	b.Solve(t, "in")
	for _, name := range []string{"in/a.csv.report.xlsx", "in/summary.xlsx"} {
		kit.Write(t, name, annotated(t, name))
	}
	kit.Write(t, "in/a.csv.report.allocation.csv", "From;To\r\n")
	expect(t, b.Solve(t, "in"), "a.csv 10")
	expect(t, b.Solve(t, "in"), "a.csv 10")
}

func TestAReportThatIsBeingSavedIsWaitedFor(t *testing.T) {
	const report = "out/a.csv.report.xlsx"
	for _, force := range []bool{false, true} {
		b := setUp(t, "in/a.csv", kit.Costing(10))
		b.Solve(t, "in")
		notes := annotated(t, report)
		saving, err := os.Create(report)
		kit.Must(t, err)
		_, err = saving.WriteString(notes[:3000])
		kit.Must(t, err)
		var saved sync.WaitGroup
		saved.Go(func() {
			time.Sleep(300 * time.Millisecond)
			_, _ = saving.WriteString(notes[3000:])
			_ = saving.Close()
		})
		b.Force = force
		answer := b.Solve(t, "in")[0]
		saved.Wait()
		keptAs := map[bool]string{false: report, true: "out/EDITED a.csv.report.xlsx"}[force]
		if answer.Unchanged == force || !answer.Status.HasPlan() || kit.Read(t, keptAs) != notes {
			t.Errorf("with force %v: %+v", force, answer)
		}
	}
}

// diary is a disk that notes the order of its syncs and renames.
type diary struct {
	outdir.OS
	mu     sync.Mutex
	events []string
}

func (d *diary) note(event string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.events = append(d.events, event)
}

type diaryFile struct {
	outdir.Writer
	*diary
	name string
}

func (d *diary) Append(path string) (outdir.Writer, error) {
	file, err := d.OS.Append(path)
	if filepath.Base(path) != "state" {
		return diaryFile{file, d, "file"}, err
	}
	return diaryFile{file, d, "journal"}, err
}

func (f diaryFile) Sync() error { f.note("sync " + f.name); return f.Writer.Sync() }

func (f diaryFile) Write(p []byte) (int, error) {
	if f.name == "journal" {
		f.note("write journal")
	}
	return f.Writer.Write(p)
}

func (d *diary) Rename(from, to string) error {
	if !strings.Contains(to, ".greyhaul") {
		d.note("rename " + filepath.Base(to))
	}
	return d.OS.Rename(from, to)
}

func (d *diary) SyncFolder(path string) error {
	d.note("sync " + filepath.Base(path))
	return d.OS.SyncFolder(path)
}

func TestEachStepIsOnTheDiskBeforeTheNextReliesOnIt(t *testing.T) {
	b := setUp(t, "in/north/a.csv", kit.Costing(10))
	b.Solve(t, "in")
	disk := &diary{}
	b.Disk, b.Force = disk, true
	b.Solve(t, "in")
	want := []string{"write journal", "sync journal", "sync file", "rename a.csv.report.xlsx", "sync north", "sync out", "write journal"}
	if len(disk.events) < len(want) || !slices.Equal(disk.events[:len(want)], want) || !slices.Contains(disk.events, "sync .greyhaul") {
		t.Errorf("%q", disk.events)
	}
}

func TestAReportSaysWhatChangedSinceTheLastPlan(t *testing.T) {
	b := setUp(t)
	for _, content := range []string{kit.Costing(1000), kit.Broken, kit.Costing(1037)} {
		kit.Write(t, "in/a.csv", content)
		b.Solve(t, "in")
	}
	expectLine(t, kit.Text("out/a.csv.report.xlsx"), "up 37", "from 1,000")
	expect(t, b.Solve(t, "in"), "a.csv 1037 unchanged")
}

func TestATableEditedToTheSameLengthIsKept(t *testing.T) {
	const table = "a.csv.report.allocation.csv"
	for mark, csv := range map[string]bool{"EDITED ": true, "OUT OF DATE ": false} {
		b := setUp(t, "in/a.csv", kit.Costing(10))
		b.Options.CSV = true
		b.Solve(t, "in")
		notes := strings.Replace(kit.Read(t, "out/"+table), "Leeds", "Luton", 1)
		kit.Write(t, "out/"+table, notes)
		expect(t, b.Solve(t, "in"), "a.csv 10 unchanged")
		b.Force, b.Options.CSV = true, csv
		if b.Solve(t, "in"); kit.Read(t, "out/"+mark+table) != notes {
			t.Error("the edit is lost")
		}
	}
}

func TestTablesThatALostStateLeavesBehindAreNamed(t *testing.T) {
	for _, csv := range []bool{false, true} {
		b := setUp(t, "in/a.csv", kit.Costing(10))
		b.Options.CSV = true
		b.Solve(t, "in")
		kit.Must(t, os.RemoveAll("out/.greyhaul"))
		b.Options.CSV = csv
		b.Solve(t, "in")
		for _, name := range []string{"shipments.csv", "a.csv.report.allocation.csv"} {
			if named := kit.HasLine(b.Logged.String(), "WARN", "not renewed", name); named == csv {
				t.Errorf("with --csv=%v, %s is named: %v", csv, name, named)
			}
		}
	}
}
