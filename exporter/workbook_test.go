package exporter_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

func TestSummaryOpensWithTheAnswer(t *testing.T) {
	p := cannery()
	p.Origin = model.Origin{File: "in/cannery.csv", MoneyFormat: `#,##0.00\ "€"`}
	book := reportOf(t, analyze(t, p, engine.Options{}))
	rows := book.rows("Summary")
	if got, want := rows[3][0], "The cheapest plan ships 900 units on 3 lanes, for a total cost of 153.675 €."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if diff := cmp.Diff([]string{"Summary", "Allocation", "Customers", "Sensitivity", "Input", "Chart data"}, book.GetSheetList()); diff != "" {
		t.Error(diff)
	}
	if panes, err := book.GetPanes("Summary"); err != nil || panes.YSplit != 1 {
		t.Errorf("more than the title is frozen: %+v, %v", panes, err)
	}
	shown, err := book.GetRows("Summary")
	must(t, err)
	if !slices.ContainsFunc(shown, func(row []string) bool { return len(row) > 1 && row[0] == "Total cost" && row[1] == "153.675 €" }) {
		t.Errorf("the total is not shown in the input's currency: %q", shown)
	}
}

func TestShortageNamesWhoGoesWithout(t *testing.T) {
	book := reportOf(t, analyze(t, exactProblem([]float64{10}, []float64{8, 7}, 1, 2), engine.Options{}))
	if text := book.text("Summary"); !strings.Contains(text, "short of demand by 5 units, at Chicago") {
		t.Error(text)
	}
	if row, _ := book.table("Allocation", "Short"); !slices.Equal(row, []string{"Short", "0", "5"}) {
		t.Error(row)
	}
}

func TestWideTableIsTurned(t *testing.T) {
	r := analyze(t, shape{sources: 2, destinations: 30, rates: uncertain.KindInterval, quantities: uncertain.KindInterval}.problem(1), engine.Options{})
	book := reportOf(t, r)
	_, rows := book.table("Allocation", `To \ From`, "Level", "Plant 1", "Plant 2", "Received")
	for _, s := range r.Plan.Shipments {
		from, to := r.Problem.Lanes.Ends(s.Lane)
		for k, want := range s.Quantity {
			wantNumber(t, r.Problem.LaneName(s.Lane), rows[2*to+k][2+from], want)
		}
	}
	checkFormulas(t, book, r)
}

func TestWideTableHasItsSheetToItself(t *testing.T) {
	book := reportOf(t, analyze(t, shape{sources: 10, destinations: 20}.problem(1), engine.Options{}))
	book.table("Shipments", "From", "To", "Units")
	if panes, err := book.GetPanes("Allocation"); err != nil || panes.XSplit != 1 || panes.YSplit < 4 {
		t.Errorf("the places' names are not frozen: %+v, %v", panes, err)
	}
}

func TestNoPlanPassesForOneToShip(t *testing.T) {
	floored := cannery()
	floored.Destinations[0].MinDemand, floored.Destinations[0].Demand = uncertain.Exact(5000), new(uncertain.Exact(5000))
	separable := shape{sources: 6, destinations: 6, rates: uncertain.KindInterval, quantities: uncertain.KindInterval}.problem(1)
	results := map[engine.Status]*engine.Result{
		engine.Infeasible: analyze(t, floored, engine.Options{}),
		engine.Invalid:    analyze(t, separable, engine.Options{Method: engine.Separation}),
		engine.Failed:     exporter.Failure("bad.csv", "", []model.Note{{Cell: "C4", Message: "write the bounds from low to high"}}, nil),
	}
	for status, r := range results {
		book := reportOf(t, r)
		if r.Status != status || slices.Contains(book.GetSheetList(), "Allocation") {
			t.Errorf("%s: status %s with sheets %q", status, r.Status, book.GetSheetList())
		}
		text := book.text("Summary")
		if !strings.Contains(text, "There is no plan to ship") || !strings.Contains(text, r.Errors[0].Message) || !strings.Contains(text, r.Errors[0].Cell) {
			t.Errorf("%s: %s", status, text)
		}
		if slices.ContainsFunc(exporter.CSVTables(r), func(table exporter.CSVTable) bool { return table.Name == "allocation" }) {
			t.Errorf("%s has an allocation table", status)
		}
	}
}

func TestStepsShowEveryTableau(t *testing.T) {
	for _, options := range []engine.Options{{Steps: true, Start: engine.Northwest}, {Steps: true, Solver: engine.ZeroPoint}} {
		r := analyze(t, shape{sources: 3, destinations: 4, awkward: true}.problem(3), options)
		book := reportOf(t, r)
		for n, tableau := range r.Steps[0].Tableaus {
			_, rows := book.table("Steps", "Step "+strconv.Itoa(n+1), "Shop 1")
			for i, cells := range tableau.Cells {
				for j, cell := range cells {
					if cell.Basic {
						wantNumber(t, tableau.Caption, rows[i][1+j], cell.Quantity)
					}
				}
			}
		}
	}
}

func TestTradeOffListsTheFrontier(t *testing.T) {
	r := analyze(t, shape{sources: 4, destinations: 5, twoObjectives: true}.problem(1), engine.Options{})
	_, rows := reportOf(t, r).table("Trade-off", "Corner", "Total cost", "Total time")
	if len(rows) != len(r.TradeOff.Frontier) || len(rows) < 2 {
		t.Fatalf("%d corners, want %d", len(rows), len(r.TradeOff.Frontier))
	}
	for i, corner := range r.TradeOff.Frontier {
		wantNumber(t, "cost", rows[i][1], corner[0])
		wantNumber(t, "time", rows[i][2], corner[1])
	}
}

func TestLargeProblemIsAbridged(t *testing.T) {
	r := analyze(t, shape{sources: 200, destinations: 260}.problem(1), engine.Options{})
	book := reportOf(t, r)
	if marker := book.rows("Input")[0][0]; marker != "greyhaul input, format 1, abridged" {
		t.Errorf("the Input sheet starts with %q", marker)
	}
	if _, rows := book.table("Sensitivity", "From", "To"); len(rows) != len(r.Sensitivity.Notable) {
		t.Errorf("%d lanes are ranged, want %d", len(rows), len(r.Sensitivity.Notable))
	}
	for _, sheet := range []string{"Allocation", "Sensitivity"} {
		if panes, err := book.GetPanes(sheet); err != nil || panes.YSplit < 4 {
			t.Errorf("%s: the header is not frozen: %+v, %v", sheet, panes, err)
		}
	}
	if records := csvRecords(t, r, "sensitivity"); len(records) != 1+r.Problem.Lanes.Len() {
		t.Errorf("the CSV table has %d records", len(records))
	}
}

func TestSparseProblemIsEchoedAsLists(t *testing.T) {
	const places = 60
	p := shape{sources: places, destinations: places}.problem(1)
	p.Lanes, p.Objectives[0].Rates = model.Lanes{First: []int32{0}}, uncertain.Series{}
	for i := range int32(places) {
		p.Lanes.First, p.Lanes.To = append(p.Lanes.First, i+1), append(p.Lanes.To, i)
		p.Objectives[0].Rates.Append(uncertain.Exact(float64(i)))
	}
	book := reportOf(t, analyze(t, p, engine.Options{Seed: 7}))
	for _, header := range [][]string{{"From", "To", "Cost (min)"}, {"Source", "Supply"}, {"Destination", "Demand"}} {
		if _, rows := book.table("Input", header...); len(rows) != places {
			t.Errorf("%d rows under %q", len(rows), header)
		}
	}
	book.table("Input", "seed", "7")
}

func TestPricedRatesAreNotTitledProfit(t *testing.T) {
	p := shape{sources: 2, destinations: 2, priced: true}.problem(1)
	p.Objectives[0].Name = "Profit"
	book := reportOf(t, analyze(t, p, engine.Options{}))
	book.table("Input", "Rate (min)", "Shop 1", "Shop 2", "Supply", "Buy price")
	book.table("Input", "Sell price")
}

func TestRangeWithNoLimit(t *testing.T) {
	r := analyze(t, shape{sources: 2, destinations: 2, rates: uncertain.KindTriangle}.problem(1), engine.Options{})
	r.Range.Best, r.Range.Cuts[0].Best = math.Inf(-1), math.Inf(-1)
	book := reportOf(t, r)
	for name, part := range book.parts {
		if regexp.MustCompile(`Inf\b|NaN`).MatchString(part) {
			t.Errorf("%s holds a number that is not finite", name)
		}
	}
	if _, err := json.Marshal(exporter.NewSummaryRow(r)); err != nil || !strings.Contains(book.text("Cost interval"), "without limit at best") {
		t.Error(err, book.text("Cost interval"))
	}
}

func TestNamesStayText(t *testing.T) {
	long := strings.Repeat("Llanfair ", 33) + "PG"
	names := map[string]string{
		"=1+1": "=1+1", "007": "007", `<b>&"x"`: `<b>&"x"`, "a_x0041_b": "a_x0041_b", "東京": "東京", long: long,
		"bell\a\x1b[2J": "bell␇␛[2J", "two\nlines": "two\nlines", "bad\xff\uffff": "bad\ufffd\ufffd",
	}
	for name, want := range names {
		p := shape{sources: 2, destinations: 3, rates: uncertain.KindTriangle, twoObjectives: true}.problem(1)
		p.Sources[0].Name, p.Destinations[0].Name, p.Objectives[1].Name, p.Origin.File, p.Origin.Sheet = name, name, name, name, name
		r := analyze(t, p, engine.Options{})
		book := reportOf(t, r)
		header, rows := book.table("Input", "Cost (min)")
		if header[1] != want || rows[0][0] != want {
			t.Errorf("%q came back as %q and %q", name, header[1], rows[0][0])
		}
		if formula := regexp.MustCompile(`<f>[^<]*1\+1`); formula.MatchString(book.parts["xl/worksheets/sheet2.xml"]) {
			t.Errorf("%q became a formula", name)
		}
		if text := exporter.Answer(r) + strings.ReplaceAll(exporter.Describe(p), "\n", ""); strings.ContainsAny(text, "\a\x1b\n") {
			t.Errorf("the terminal gets %q", text)
		}
	}
}

func TestSameResultGivesSameBytes(t *testing.T) {
	r := analyze(t, shape{sources: 3, destinations: 4, rates: uncertain.KindTriangle, quantities: uncertain.KindTriangle}.problem(1), engine.Options{})
	var first bytes.Buffer
	must(t, exporter.Workbook(&first, r))
	for range 5 {
		var again bytes.Buffer
		if must(t, exporter.Workbook(&again, r)); !bytes.Equal(first.Bytes(), again.Bytes()) {
			t.Fatal("the bytes differ")
		}
	}
}

func TestWriteErrorsAreReturned(t *testing.T) {
	r := analyze(t, shape{sources: 30, destinations: 60}.problem(1), engine.Options{})
	for name, write := range map[string]func(io.Writer) error{
		"workbook": func(w io.Writer) error { return exporter.Workbook(w, r) },
		"JSON":     func(w io.Writer) error { return exporter.JSONBody(w, r) },
		"CSV":      exporter.CSVTables(r)[0].Write,
	} {
		var whole bytes.Buffer
		must(t, write(&whole))
		for _, room := range []int{0, whole.Len() / 2, whole.Len() - 1} {
			if err := write(&failingWriter{room}); !errors.Is(err, errFull) {
				t.Errorf("%s with room for %d bytes: %v", name, room, err)
			}
		}
	}
}

func TestSmallSheetsPrintOnOnePageAndWideOnesOnSeveral(t *testing.T) {
	small := reportOf(t, analyze(t, shape{sources: 4, destinations: 6, rates: uncertain.KindTriangle, quantities: uncertain.KindTriangle}.problem(1), engine.Options{}))
	for _, sheet := range []string{"Summary", "Allocation", "Sensitivity"} {
		if page, err := small.GetPageLayout(sheet); err != nil || *page.FitToWidth != 1 || *page.FitToHeight != 1 {
			t.Errorf("%s prints %d by %d pages, %v", sheet, *page.FitToWidth, *page.FitToHeight, err)
		}
	}
	small.table("Sensitivity", "Place", "Quantity")
	small.table("Marginal costs", "Place", "Quantity")
	if shown, err := small.GetSheetVisible("Marginal costs"); shown || err != nil {
		t.Errorf("the marginal costs are printed twice; %v", err)
	}
	wide := reportOf(t, analyze(t, shape{sources: 25, destinations: 45}.problem(1), engine.Options{}))
	if page, err := wide.GetPageLayout("Allocation"); err != nil || *page.FitToWidth != 3 || !strings.Contains(wide.parts["xl/workbook.xml"], ">'Allocation'!$A:$A") {
		t.Errorf("48 columns print on %d pages across, under %v; %v", *page.FitToWidth, wide.GetDefinedName(), err)
	}
}
