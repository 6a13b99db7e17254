package batch_test

import (
	"os"
	"path/filepath"
	"testing"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func link(t *testing.T, target, name string) {
	t.Helper()
	if os.Symlink(target, name) != nil {
		t.Skip("this system makes no links")
	}
}

func TestAnInputThatIsAwayKeepsItsReportsUntilTheyArePruned(t *testing.T) {
	for name, c := range map[string]struct {
		input, report, leaves string
		mountPoint            bool
	}{
		"behind a link":         {"share/a.csv", "out/linked/a.csv.report.xlsx", "share", false},
		"under a mount point":   {"in/mount/deep/a.csv", "out/mount/deep/a.csv.report.xlsx", "in/mount", true},
		"with the entire inbox": {"in/a.csv", "out/a.csv.report.xlsx", "in", true},
	} {
		t.Run(name, func(t *testing.T) {
			b := setUp(t, c.input, kit.Costing(10), "in/b.csv", kit.Costing(20))
			if c.leaves == "share" {
				link(t, "../share", "in/linked")
			}
			leave := func() {
				if kit.Must(t, os.Rename(c.leaves, "away")); c.mountPoint {
					kit.Must(t, os.Mkdir(c.leaves, 0o777))
				}
			}
			b.Solve(t, "in")
			before := kit.Read(t, c.report)
			leave()
			b.Solve(t, "in")
			expectLine(t, b.Logged.String(), "WARN", "are kept", "--prune")
			expectLine(t, summary(), "a.csv", "no longer there")

			_ = os.Remove(c.leaves)
			kit.Must(t, os.Rename("away", c.leaves))
			if tally, err := b.Try(t.Context(), "in"); err != nil || tally.Unchanged != 2 || kit.Read(t, c.report) != before {
				t.Fatal(tally, err)
			}

			leave()
			b.Prune = true
			b.Solve(t, "in")
			if _, err := os.Stat(c.report); err == nil {
				t.Error("the report was not pruned")
			}
		})
	}
}

func TestAnUnreadableInputKeepsItsReports(t *testing.T) {
	b := setUp(t, "share/a.xlsx", kit.Workbook(t, "May", kit.Costing(10)), "in/b.csv", kit.Costing(20))
	link(t, "../share/a.xlsx", "in/a.xlsx")
	b.Solve(t, "in")
	kit.Must(t, os.Rename("share", "away"))
	expect(t, b.Solve(t, "in"), "a.xlsx error", "b.csv 20 unchanged")
	expect(t, b.Solve(t, "in/b.csv"), "b.csv 20 unchanged")
	expectLine(t, summary(), "a.xlsx", "cannot read", "are kept")
	expectFiles(t, "out", "a.May.report.xlsx", "b.csv.report.xlsx", "summary.xlsx")
	kit.Must(t, os.Rename("away", "share"))
	expect(t, b.Solve(t, "in"), "a.xlsx/May 10", "b.csv 20 unchanged")
}

func TestOneInboxDoesNotTakeOverAnother(t *testing.T) {
	for name, c := range map[string]struct {
		total int
		known bool
	}{"a known inbox": {90, true}, "even with the same content": {10, true}, "a new inbox": {90, false}} {
		t.Run(name, func(t *testing.T) {
			b := setUp(t, "share/north/plan.csv", kit.Costing(10), "south/other.csv", kit.Costing(20))
			b.Solve(t, "share/north")
			if c.known {
				b.Solve(t, "south")
			}
			kit.Must(t, os.Rename("share", "away"))
			kit.Write(t, "south/plan.csv", kit.Costing(c.total))
			if answer := b.Solve(t, "south")[1]; filepath.Base(answer.Report) != "plan.csv~2.report.xlsx" || answer.Row.Previous != nil {
				t.Errorf("%+v", answer)
			}
			b.Prune = true
			b.Solve(t, "south")
			expectFiles(t, "out", "other.csv.report.xlsx", "plan.csv.report.xlsx", "plan.csv~2.report.xlsx", "summary.xlsx")
			b.Solve(t, "share/north")
			expectFiles(t, "out", "other.csv.report.xlsx", "plan.csv~2.report.xlsx", "summary.xlsx")
		})
	}
}

func TestAMovedInboxIsKnownByMostOfItsFiles(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10), "in/b.csv", kit.Costing(20), "in/north/c.csv", kit.Costing(30))
	b.Solve(t, "in")
	kit.Must(t, os.Rename("in", "moved"))
	kit.Write(t, "moved/a.csv", kit.Costing(11))
	b.Options.Settings = nil
	expect(t, b.Solve(t, "moved"), "a.csv 11", "b.csv 20", "c.csv 30")
	expectFiles(t, "out", "a.csv.report.xlsx", "b.csv.report.xlsx", "north/c.csv.report.xlsx", "summary.xlsx")
}
