package batch_test

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func TestReportsNeverCollideAndKeepTheirNames(t *testing.T) {
	long := strings.Repeat("ü", 110)
	b := setUp(t,
		"one/a.csv", kit.Costing(11), "one/A.CSV", kit.Costing(12), "two/a.csv", kit.Costing(13),
		"one/a.xlsx", kit.Workbook(t, "csv", kit.Costing(14), "x<y", kit.Costing(15), "x>y", kit.Costing(16), "..", kit.Costing(17)),
		"one/a.csv.xlsx", "no workbook", "one/summary.xlsx", kit.Workbook(t, "S", kit.Costing(18)),
		"one/summary.xlsx.d/a.csv", kit.Costing(19), "one/"+long+"1.csv", kit.Costing(20), "one/"+long+"2.csv", kit.Costing(21))
	reports := func() (paths []string) {
		for _, answer := range b.Solve(t, "two", "one") {
			if answer.Status.HasPlan() {
				expectLine(t, kit.Text(answer.Report), "|"+strings.TrimSuffix(strings.Fields(answer.Answer)[1], ",")+"|")
			}
			paths = append(paths, answer.Report)
		}
		return paths
	}
	first := reports()
	distinct := map[string]bool{}
	for _, path := range first {
		distinct[outdir.Fold(path)] = true
	}
	if len(first) < 11 || len(distinct) != len(first) || len(kit.Files(t, "out")) != len(first)+1 {
		t.Fatalf("reports share a name: %q", first)
	}
	b.Force = true
	if again := reports(); !slices.Equal(first, again) {
		t.Errorf("names changed from %q to %q", first, again)
	}
	kit.Must(t, os.RemoveAll("out/.greyhaul"))
	if again := reports(); !slices.Equal(first, again) {
		t.Errorf("without the state, names changed from %q to %q", first, again)
	}
}

func TestANewcomerTakesNoNameFromAnOlderInput(t *testing.T) {
	b := setUp(t, "two/a.csv", kit.Costing(20))
	b.Solve(t, "two")
	kit.Write(t, "one/a.csv", kit.Costing(10))
	answers := b.Solve(t, "one", "two")
	expect(t, answers, "a.csv 10", "a.csv 20 unchanged")
	if filepath.Base(answers[0].Report) != "a.csv~2.report.xlsx" {
		t.Error(answers[0].Report)
	}
}

func TestOutputIsNeverReadAndInputNeverWritten(t *testing.T) {
	for _, out := range []string{"in", "in/reports", "."} {
		t.Run(out, func(t *testing.T) {
			mine := kit.Workbook(t, "S", kit.Costing(30))
			b := setUp(t, "in/a.csv", kit.Costing(10), "in/summary.xlsx", mine, "in/a.csv.report.xlsx", mine)
			b.Out, b.Options.CSV = out, true
			expect(t, b.Solve(t, "in"), "a.csv 10", "a.csv.report.xlsx/S 30", "summary.xlsx/S 30")
			files := kit.Files(t, ".")
			expect(t, b.Solve(t, "in"), "a.csv 10 unchanged", "a.csv.report.xlsx/S 30 unchanged", "summary.xlsx/S 30 unchanged")
			kit.Must(t, os.RemoveAll(filepath.Join(out, ".greyhaul")))
			expect(t, b.Solve(t, "in"), "a.csv 10", "a.csv.report.xlsx/S 30", "summary.xlsx/S 30")
			_ = os.Remove(filepath.Join(out, "KEPT summary.csv")) // which the lost state could not vouch for, if its time differs
			expectFiles(t, ".", files...)
			if kit.Read(t, "in/summary.xlsx") != mine || kit.Read(t, "in/a.csv.report.xlsx") != mine {
				t.Error("an input was overwritten")
			}
		})
	}
}

func TestAReportGivenByNameIsReadAndKept(t *testing.T) {
	const report = "out/a.csv.report.xlsx"
	b := setUp(t, "in/a.csv", kit.Costing(10))
	b.Solve(t, "in")
	before := kit.Read(t, report)
	kit.Write(t, "in/a.csv", kit.Costing(12))
	expect(t, b.Solve(t, "in", report), "a.csv 12", "a.csv.report.xlsx/Input 10")
	if kit.Read(t, report) != before {
		t.Error("an input was overwritten")
	}
}

func TestOtherPeoplesFilesAreLeftAlone(t *testing.T) {
	mine := kit.Workbook(t, "Mine", "notes")
	theirs := []string{"out/summary.xlsx", "out/a.csv.report.xlsx", "out/a.tmp", "out/.hidden"}
	b := setUp(t, "in/a.csv", kit.Costing(10), "in/b.csv", kit.Costing(20))
	for _, path := range theirs {
		kit.Write(t, path, mine)
	}
	tally, err := b.Try(t.Context(), "in")
	kit.Must(t, err)
	expectLine(t, kit.Text(tally.Summary), "a.csv", "|10|")
	kit.Must(t, os.Remove("in/a.csv"))
	b.Solve(t, "in")
	for _, path := range theirs {
		if kit.Read(t, path) != mine {
			t.Error(path, "was changed")
		}
	}
}

func TestOneFileLeavesTheOthersResults(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10), "in/north/b.csv", kit.Costing(20), "lone.csv", kit.Costing(30))
	b.Solve(t, "in")
	kit.Write(t, "in/north/b.csv", kit.Costing(21))
	expect(t, b.Solve(t, "in/north/b.csv"), "b.csv 21")
	expect(t, b.Solve(t, "lone.csv"), "lone.csv 30")
	kit.Must(t, os.Remove("lone.csv"))
	expect(t, b.Solve(t, "in"), "a.csv 10 unchanged", "b.csv 21 unchanged")
	expectFiles(t, "out", "a.csv.report.xlsx", "lone.csv.report.xlsx", "north/b.csv.report.xlsx", "summary.xlsx")
	expectLine(t, summary(), "lone.csv", "no longer there")
}

func TestWholeProblemsThatLookLikeAGroupAreNamedApart(t *testing.T) {
	b := setUp(t, "in/north/cost.csv", kit.Costing(10), "in/north/supply.csv", kit.Costing(20))
	expect(t, b.Solve(t, "in"), "cost.csv 10", "supply.csv 20")
	expectFiles(t, "out", "north/cost.csv.report.xlsx", "north/supply.csv.report.xlsx", "summary.xlsx")
	kit.Must(t, os.Remove("in/north/cost.csv"))
	expect(t, b.Solve(t, "in"), "supply.csv 20")
	expectFiles(t, "out", "north/supply.csv.report.xlsx", "summary.xlsx")
}

func TestNamesThatAreNotUTF8AreRemembered(t *testing.T) {
	b := setUp(t, "in/.keep", "")
	if runtime.GOOS != "linux" || os.WriteFile("in/caf\xe8.csv", []byte(kit.Costing(10)), 0o666) != nil {
		t.Skip("this system takes no such names")
	}
	kit.Write(t, "in/caf\xe9.csv", kit.Costing(20))
	kit.Write(t, "in/\xff/a.csv", kit.Costing(30))
	b.Solve(t, "in")
	expect(t, b.Solve(t, "in"), "caf\ufffd.csv 10 unchanged", "caf\ufffd.csv 20 unchanged", "a.csv 30 unchanged")

	kit.Write(t, "in/caf\xe9.csv", kit.Costing(27))
	kit.Must(t, os.Remove("in/caf\xe8.csv"))
	expect(t, b.Solve(t, "in"), "caf\ufffd.csv 27", "a.csv 30 unchanged")
	expectLine(t, summary(), "|27|", "|20|", "|7|")
	if _, err := os.Stat("out/caf_.csv.report.xlsx"); err == nil {
		t.Error("the deleted file's report is still there")
	}
}
