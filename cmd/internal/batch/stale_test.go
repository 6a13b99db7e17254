package batch_test

import (
	"os"
	"strings"
	"testing"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func TestNoOldReportPassesForCurrent(t *testing.T) {
	b := setUp(t, "in/breaks.csv", kit.Costing(10), "in/goes.csv", kit.Costing(20),
		"in/book.xlsx", kit.Workbook(t, "May", kit.Costing(30), "June", kit.Costing(40)),
		"in/rots.xlsx", kit.Workbook(t, "May", kit.Costing(50)))
	b.Options.CSV = true
	b.Solve(t, "in")
	kit.Write(t, "in/breaks.csv", kit.Broken)
	kit.Must(t, os.Remove("in/goes.csv"))
	kit.Write(t, "in/book.xlsx", kit.Workbook(t, "June", kit.Costing(41)))
	kit.Write(t, "in/rots.xlsx", "PK")
	b.Options.CSV = false

	expect(t, b.Solve(t, "in"), "book.xlsx/June 41", "breaks.csv error", "rots.xlsx error")
	expectFiles(t, "out", "book.June.report.xlsx", "breaks.csv.report.xlsx", "rots.report.xlsx", "summary.xlsx")
	expectLine(t, kit.Text("out/breaks.csv.report.xlsx"), "C2")
	if text := summary(); strings.Contains(text, "goes.csv") || strings.Contains(text, "May") {
		t.Error(text)
	}
	if stored := kit.Files(t, "out/.greyhaul/json"); len(stored) != 1 {
		t.Errorf("stored JSON: %q", stored)
	}
}

func TestAnEditedReportIsRenamedAndNotDeleted(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10))
	b.Solve(t, "in")
	edited := kit.Workbook(t, "Mine", "notes")
	kit.Write(t, "out/a.csv.report.xlsx", edited)
	kit.Must(t, os.Remove("in/a.csv"))
	b.Prune = true
	b.Solve(t, "in")
	expectFiles(t, "out", "OUT OF DATE a.csv.report.xlsx", "summary.xlsx")
	if kit.Read(t, "out/OUT OF DATE a.csv.report.xlsx") != edited {
		t.Error("the edits are lost")
	}
}

func TestFilesThatJoinAGroupLoseTheirOwnReports(t *testing.T) {
	b := setUp(t, "in/supply.csv", "Plant,Supply\nLeeds,1\nGhent,1\n")
	expect(t, b.Solve(t, "in"), "supply.csv error")
	kit.Write(t, "in/cost.csv", ",Cork,Oslo\nLeeds,4,9\nGhent,8,1\n")
	kit.Write(t, "in/demand.csv", "Market,Demand\nCork,1\nOslo,1\n")
	expect(t, b.Solve(t, "in"), "cost.csv 5")
	expectFiles(t, "out", "cost.csv.report.xlsx", "summary.xlsx")
	kit.Write(t, "in/demand.csv", "Market,Demand\nCork,1\nOslo,0\n")
	expect(t, b.Solve(t, "in"), "cost.csv 4")
}

func TestAMistypedPathFailsAloneAndIsForgotten(t *testing.T) {
	b := setUp(t, "a.csv", kit.Costing(10))
	expect(t, b.Solve(t, "a.csv", "typo.csv"), "a.csv 10", "typo.csv error")
	expect(t, b.Solve(t, "a.csv"), "a.csv 10 unchanged")
	expectFiles(t, "out", "a.csv.report.xlsx", "summary.xlsx")
}

func TestReportsThatALostStateLeavesBehindAreNamed(t *testing.T) {
	b := setUp(t, "in/stays.csv", kit.Costing(10), "in/goes.csv", kit.Costing(20))
	b.Solve(t, "in")
	kit.Must(t, os.Remove("in/goes.csv"))
	kit.Must(t, os.Remove("out/.greyhaul/state"))
	b.Solve(t, "in")
	if logged := b.Logged.String(); !kit.HasLine(logged, "out of date", "goes.csv") || strings.Contains(logged, "stays.csv") {
		t.Error(logged)
	}
}
