package batch_test

import (
	"encoding/csv"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

const shipmentColumns = "\ufefffile,sheet,from,to,mode,product,quantity_low,quantity,quantity_high,central_quantity,booked,trucks," +
	"rate_low,rate,rate_high,total_low,total,total_high,period\n"

func TestTheFolderTablesHoldEveryProblem(t *testing.T) {
	b := setUp(t, "in/a, b.csv", ",Cork,Oslo,Supply\n\"=Leeds, \"\"UK\"\"\",3..5,90,10\nGhent,80,1,10\nDemand,4..8,10,\n",
		"in/bad.csv", kit.Broken, "in/book.xlsx", kit.Workbook(t, "May", kit.Costing(30)))
	b.Options.CSV = true
	b.Solve(t, "in")
	kit.Write(t, "in/book.xlsx", kit.Workbook(t, "May", kit.Costing(31)))
	b.Solve(t, "in")

	want := shipmentColumns + `"a, b.csv",,"'=Leeds, ""UK""",Cork,,,4,6,8,6,,,3,4,5,12,26,40,
"a, b.csv",,Ghent,Oslo,,,10,10,10,10,,,1,1,1,10,10,10,
book.xlsx,May,Leeds,Cork,,,1,1,1,1,,,30,30,30,30,30,30,
book.xlsx,May,Ghent,Oslo,,,1,1,1,1,,,1,1,1,1,1,1,
`
	if diff := cmp.Diff(want, kit.Read(t, "out/shipments.csv")); diff != "" {
		t.Error(diff)
	}
	records, err := csv.NewReader(strings.NewReader(kit.Read(t, "out/summary.csv"))).ReadAll()
	kit.Must(t, err)
	var got []string
	for _, record := range records {
		got = append(got, strings.Join(record[:9], "|"))
	}
	if diff := cmp.Diff([]string{"\ufefffile|sheet|status|objective|total_low|total|total_high|previous_total|change",
		"a, b.csv||optimal|Cost|22|36|50||", "bad.csv||error||||||", "book.xlsx|May|optimal|Cost|31|31|31|30|1"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheFolderTablesKeepTheirColumnsWithNoPlan(t *testing.T) {
	b := setUp(t, "in/bad.csv", kit.Broken)
	b.Options.CSV = true
	b.Solve(t, "in")
	if got := kit.Read(t, "out/shipments.csv"); got != shipmentColumns {
		t.Error(got)
	}
}

func TestTheFolderTablesAreNeverInputs(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10), "in/shipments.csv", kit.Costing(20))
	b.Out, b.Options.CSV = "in", true
	b.Solve(t, "in")
	kit.Write(t, "in/copy.csv", strings.ReplaceAll(strings.TrimPrefix(kit.Read(t, "in/shipments~2.csv"), "\ufeff"), ",", ";"))
	expect(t, b.Solve(t, "in", "in/summary.csv"), "a.csv 10 unchanged", "shipments.csv 20 unchanged")
}

func TestLostShipmentsAreSolvedAgainOrOwnedUpTo(t *testing.T) {
	b := setUp(t, "in/a.csv", kit.Costing(10), "other/b.csv", kit.Costing(20))
	b.Solve(t, "other")
	b.Options.CSV = true
	b.Solve(t, "in")
	expectLine(t, kit.Read(t, "out/summary.csv"), "b.csv", "not in shipments.csv")
	kit.Must(t, os.RemoveAll("out/.greyhaul/json"))
	expect(t, b.Solve(t, "in"), "a.csv 10")
	expectLine(t, kit.Read(t, "out/shipments.csv"), "a.csv,,Leeds,Cork")
}
