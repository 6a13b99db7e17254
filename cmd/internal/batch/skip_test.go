package batch_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/cmd/internal/batch"
	"github.com/greyhaul/greyhaul/cmd/internal/child"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
	"github.com/greyhaul/greyhaul/engine"
)

func TestMain(m *testing.M) {
	child.Main()
	m.Run()
}

// setUp writes pairs of a path and its content to a new working folder, and returns a batch into "out".
func setUp(t *testing.T, pathsAndContents ...string) *kit.Batch {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(pathsAndContents); i += 2 {
		kit.Write(t, pathsAndContents[i], pathsAndContents[i+1])
	}
	return kit.NewBatch("out")
}

// expect compares answers with lines like "a.csv 10", "b.xlsx/May 7 unchanged" or "c.csv error".
func expect(t *testing.T, answers []batch.Answer, want ...string) {
	t.Helper()
	var got []string
	for _, a := range answers {
		line := strings.TrimSuffix(a.File+"/"+a.Sheet, "/") + " " + string(a.Status)
		if a.Status.HasPlan() {
			line = strings.TrimSuffix(line, string(a.Status)) + fmt.Sprint(a.Row.Total[0])
		}
		if a.Unchanged {
			line += " unchanged"
		}
		got = append(got, line)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("answers (-want +got):\n%s%+v", diff, answers)
	}
}

func expectFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, kit.Files(t, dir)); diff != "" {
		t.Fatalf("files (-want +got):\n%s", diff)
	}
}

func expectLine(t *testing.T, text string, words ...string) {
	t.Helper()
	if !kit.HasLine(text, words...) {
		t.Fatalf("no line has %q in:\n%s", words, text)
	}
}

func summary() string { return kit.Text("out/summary.xlsx") }

func TestWhatMakesAFileSolveAgain(t *testing.T) {
	const report = "out/a.csv.report.xlsx"
	for name, c := range map[string]struct {
		change func(*testing.T, *kit.Batch)
		want   string
	}{
		"nothing":         {func(*testing.T, *kit.Batch) {}, "a.csv 10 unchanged"},
		"a new date":      {func(t *testing.T, _ *kit.Batch) { kit.Write(t, "in/a.csv", kit.Costing(10)) }, "a.csv 10 unchanged"},
		"asking for JSON": {func(_ *testing.T, b *kit.Batch) { b.Options.JSON = true }, "a.csv 10 unchanged"},
		"other jobs":      {func(_ *testing.T, b *kit.Batch) { b.Jobs = 1 }, "a.csv 10 unchanged"},
		"notes in the report": {func(t *testing.T, _ *kit.Batch) { kit.Write(t, report, kit.Workbook(t, "Mine", "notes")) },
			"a.csv 10 unchanged"},
		"force":          {func(_ *testing.T, b *kit.Batch) { b.Force = true }, "a.csv 10"},
		"asking for CSV": {func(_ *testing.T, b *kit.Batch) { b.Options.CSV = true }, "a.csv 10"},
		"a setting":      {func(_ *testing.T, b *kit.Batch) { b.Options.Settings = []engine.Setting{{Name: "seed", Value: "2"}} }, "a.csv 10"},
		"a lost report":  {func(t *testing.T, _ *kit.Batch) { kit.Must(t, os.Remove(report)) }, "a.csv 10"},
		"a torn report":  {func(t *testing.T, _ *kit.Batch) { kit.Must(t, os.Truncate(report, 500)) }, "a.csv 10"},
		"content of the same size and date": {func(t *testing.T, _ *kit.Batch) {
			before, err := os.Stat("in/a.csv")
			kit.Must(t, err)
			kit.Write(t, "in/a.csv", kit.Costing(8))
			kit.Must(t, os.Chtimes("in/a.csv", before.ModTime(), before.ModTime()))
		}, "a.csv 8"},
		"damaged JSON that is asked for": {func(t *testing.T, b *kit.Batch) {
			stored := filepath.Join("out/.greyhaul/json", kit.Files(t, "out/.greyhaul/json")[0])
			kit.Write(t, stored, strings.Replace(kit.Read(t, stored), "10", "11", 1))
			b.Options.JSON = true
		}, "a.csv 10"},
	} {
		t.Run(name, func(t *testing.T) {
			b := setUp(t, "in/a.csv", kit.Costing(10))
			expect(t, b.Solve(t, "in"), "a.csv 10")
			c.change(t, b)
			expect(t, b.Solve(t, "in"), c.want)
			expectLine(t, summary(), "a.csv")
		})
	}
}

func TestSkippedProblemsGiveTheSameJSON(t *testing.T) {
	b := setUp(t, "in/bad.csv", kit.Broken, "in/large.csv", kit.Random(1, 51, 50), "in/small.csv", kit.Random(2, 3, 4))
	b.Solve(t, "in")
	b.Options.JSON = true
	if answers := b.Solve(t, "in"); !answers[0].Unchanged || answers[1].Unchanged || !answers[2].Unchanged {
		t.Fatalf("only the large problem, whose JSON was not kept, needs solving again: %+v", answers)
	}
	b.Force = true
	b.Solve(t, "in")
	fresh := kit.Without(t, b.JSON(), "seconds")
	b.Force = false
	if tally, err := b.Try(t.Context(), "in"); err != nil || tally.Unchanged != 3 || tally.WithPlan != 2 {
		t.Fatal(tally, err)
	}
	if diff := cmp.Diff(fresh, kit.Without(t, b.JSON(), "seconds")); diff != "" {
		t.Error(diff)
	}
}

func TestSummaryShowsTheChangeAcrossAFailure(t *testing.T) {
	book := func(total int) string { return kit.Workbook(t, "May", kit.Costing(total)) }
	for name, versions := range map[string][]string{
		"a.csv":  {kit.Costing(100), kit.Broken, kit.Costing(137), kit.Costing(137)},
		"a.xlsx": {book(100), "damaged", "still damaged", book(137)},
	} {
		b := setUp(t)
		for _, content := range versions {
			kit.Write(t, "in/"+name, content)
			b.Solve(t, "in")
		}
		expectLine(t, summary(), name, "|137|", "|37|")
	}
}

func TestLostOrDamagedState(t *testing.T) {
	const state = "out/.greyhaul/state"
	for name, c := range map[string]struct {
		spoil       func(t *testing.T)
		said, first string
	}{
		"deleted": {func(t *testing.T) { kit.Must(t, os.RemoveAll("out/.greyhaul")) }, "is missing", "a.csv 10"},
		"emptied": {func(t *testing.T) { kit.Write(t, state, "") }, "is damaged", "a.csv 10"},
		"garbled": {func(t *testing.T) { kit.Write(t, state, "\x00\xff{") }, "is damaged", "a.csv 10"},
		"cut off": {func(t *testing.T) { kit.Must(t, os.Truncate(state, int64(len(kit.Read(t, state))-9))) }, "is damaged", "a.csv 10 unchanged"},
		"one digit": {func(t *testing.T) { kit.Write(t, state, strings.Replace(kit.Read(t, state), "[20]", "[21]", 1)) },
			"is damaged", "a.csv 10 unchanged"},
	} {
		t.Run(name, func(t *testing.T) {
			b := setUp(t, "in/a.csv", kit.Costing(10), "in/b.csv", kit.Costing(20))
			b.Solve(t, "in")
			if strings.Contains(b.Logged.String(), "state") {
				t.Fatal("a first run complains:", b.Logged.String())
			}
			c.spoil(t)
			expect(t, b.Solve(t, "in"), c.first, "b.csv 20")
			expectLine(t, b.Logged.String(), "state", c.said)
			expectFiles(t, "out", "a.csv.report.xlsx", "b.csv.report.xlsx", "summary.xlsx")
			expect(t, b.Solve(t, "in"), "a.csv 10 unchanged", "b.csv 20 unchanged")
		})
	}
}

func TestFoldersCanBeMoved(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10))
	b.Solve(t, "in")
	kit.Must(t, os.Rename("in", "elsewhere"))
	expect(t, b.Solve(t, "elsewhere"), "a.csv 10 unchanged")
	absolute, err := filepath.Abs("elsewhere/a.csv")
	kit.Must(t, err)
	expect(t, b.Solve(t, absolute), "a.csv 10 unchanged")
	expectFiles(t, "out", "a.csv.report.xlsx", "summary.xlsx")
}
