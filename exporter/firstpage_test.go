package exporter_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

func TestFirstPageHasOneTotalAndOneRange(t *testing.T) {
	r := analyze(t, shape{sources: 4, destinations: 6, rates: uncertain.KindTriangle, quantities: uncertain.KindTriangle}.problem(1), engine.Options{})
	book := reportOf(t, r)
	total, below := book.table("Summary", "Total cost")
	wantNumber(t, "the headline", total[1], r.Central.Totals[0][0])
	if len(below) != 2 || below[0][0] != "For a budget" || below[1][0] != "Status" {
		t.Fatalf("under the total stand %q", below)
	}
	var low, high float64
	_, err := fmt.Sscanf(strings.ReplaceAll(below[0][1], ",", ""), "$%g to $%g", &low, &high)
	must(t, err)
	if s := r.Simulation.Together.Total; math.Abs(low-s.At(5)) > (high-low)/10 || math.Abs(high-s.At(95)) > (high-low)/10 {
		t.Errorf("the budget is %s, want about %v to %v", below[0][1], s.At(5), s.At(95))
	}
	_, lanes := book.table("Summary", "From", "To", "Units", "Cost")
	sum := 0.0
	for _, lane := range lanes {
		cost, err := strconv.ParseFloat(lane[3], 64)
		must(t, err)
		sum += cost
	}
	if !near(sum, r.Central.Totals[0][0]) {
		t.Errorf("the lanes add up to %v, and the headline is %s", sum, total[1])
	}
}

func TestBudgetNamesItsAssumption(t *testing.T) {
	const table = "Cost|A|B|Supply\nP|[4, 6]|[5, 9]|90\nDemand|30|20\n"
	for want, options := range map[string]engine.Options{
		"Nine in ten cases, at a correlation of 0.5 within each kind of number.":                        {Correlation: &engine.Correlation{Rates: 0.5, Supplies: 0.5, Demands: 0.5}},
		"Nine in ten cases, at a correlation of 1 among rates, 0 among supplies and 0.2 among demands.": {Correlation: &engine.Correlation{Rates: 1, Demands: 0.2}},
		"Nine in ten cases, if the numbers vary independently.":                                         {Correlation: &engine.Correlation{}},
		"This plan at the best and at the worst rates. Use it if you must commit now.":                  {Draws: new(int64)},
	} {
		if row, _ := reportOf(t, solved(t, table, options)).table("Summary", "For a budget"); row[2] != want {
			t.Errorf("got %q, want %q", row[2], want)
		}
	}
}

func TestShortIsReconciledWithNoChanceOfShortage(t *testing.T) {
	r := solved(t, "Cost|A|B|C|Supply\nP|1|2|3|149\nDemand|(10, 20, 50)|(10, 20, 50)|(10, 20, 50)\n", engine.Options{Correlation: &engine.Correlation{}})
	reportOf(t, r).wantCells("The plan falls short of demand by up to 1 unit, at C. " +
		"The status is short because the plan must also hold with every supply and demand at its high level at once; " +
		"the chance of shortage is 0% because none of 100 simulated cases fell short.")
}

func TestBookingLeadsTheReport(t *testing.T) {
	// The newsvendor books the quantile (10 − 2) / 10 of a demand from 100 to 200, and is short by 20² / 200 on average.
	r := analyze(t, networkOf(t, "source|Leeds|500\ndestination|Cork|[100, 200]|10\nlane|Leeds|Cork|2"), engine.Options{})
	reportOf(t, r).wantCells("Book 180 units on 1 lane, for an expected total cost of 380. That is 45 better than booking the plan for central values.",
		"On average, 2 units of demand will exceed what is booked. The chance of running short is highest at Cork: 20%.")
	wantRows(t, csvRecords(t, r, "booking"), "From|To|Units to book|Units at central values", "Leeds|Cork|180|150")
	wantRows(t, csvRecords(t, r, "booking-destinations")[1:], "Cork|180|100|200|0.2|2")
	booking := decodeJSON[struct {
		Booking struct {
			Basis    string
			Expected float64 `json:"expected_total"`
			P95      float64
		}
	}](t, r).Booking
	if booking.Basis != "expected-cost" || booking.Expected != 380 || !near(booking.P95, r.Booking.Total.At(95)) {
		t.Errorf("the JSON has %+v", booking)
	}
}

// storedSnapshot returns a result's snapshot as it comes back from the output folder.
func storedSnapshot(t *testing.T, r *engine.Result) (back *exporter.Snapshot) {
	stored, err := json.Marshal(exporter.NewSnapshot(r))
	must(t, err)
	if len(stored) > 10_000 {
		t.Errorf("the snapshot takes %d bytes", len(stored))
	}
	must(t, json.Unmarshal(stored, &back))
	return back
}

func reportSince(t *testing.T, r *engine.Result, previous *exporter.Snapshot) workbook {
	return readBack(t, func(w io.Writer) error { return exporter.WorkbookSince(w, r, previous) })
}

func TestSinceTheLastRun(t *testing.T) {
	before := solved(t, "Cost|A|B|Supply\nP|1|2|50\nQ|3|3|50\nDemand|30|10\n", engine.Options{})
	now := solved(t, "Cost|A|B|Supply\nP|1|4|50\nQ|3|3|50\nDemand|35|10\n", engine.Options{})
	last := storedSnapshot(t, before)
	last.Solved = time.Date(2025, time.March, 4, 0, 0, 0, 0, time.UTC)
	book := reportSince(t, now, last)
	book.wantCells("Since the last run, on 4 March 2025", "The total cost is up 15 (30%), from 50. These lanes moved:")
	_, rows := book.table("Summary", "From", "To", "Units before")
	wantRows(t, rows, "P|B|10|0|-10", "Q|B|0|10|10", "P|A|30|35|5")

	reportSince(t, before, last).wantCells("The total cost is unchanged. Every lane carries the same.")
	reportSince(t, now, exporter.SnapshotOfRow(exporter.NewSummaryRow(before))).wantCells("The plan's total cost is up 15 (30%), from 50.")
}

// A lane that was too small to be remembered is not taken for one that was empty.
func TestSinceTheLastRunOfALargeProblem(t *testing.T) {
	p := shape{sources: 1, destinations: 220}.problem(1)
	p.Destinations[7].Demand = new(uncertain.Exact(1))
	r := analyze(t, p, engine.Options{})
	last := storedSnapshot(t, r)
	reportSince(t, r, last).wantCells("The total cost is unchanged. The main lanes carry the same.")
	p.Destinations[7].Demand = new(uncertain.Exact(500))
	_, rows := reportSince(t, analyze(t, p, engine.Options{}), last).table("Summary", "From", "To", "Units before")
	wantRows(t, rows, fmt.Sprintf("Plant 1|Shop 8|at most %v|500", last.Rest))
}

// picture is the chart of the flows, read back.
type picture struct {
	lines  map[string]float64 // widths
	places map[string][2]float64
}

func pictureOf(t *testing.T, book workbook) picture {
	chart := decode[struct {
		Series []struct {
			Name string `xml:"tx>strRef>strCache>pt>v"`
			Line struct {
				Width float64 `xml:"w,attr"`
			} `xml:"spPr>ln"`
			Label *struct{} `xml:"dLbls"`
			X     []float64 `xml:"xVal>numRef>numCache>pt>v"`
			Y     []float64 `xml:"yVal>numRef>numCache>pt>v"`
		} `xml:"chart>plotArea>scatterChart>ser"`
	}](t, book.parts["xl/charts/chart1.xml"])
	if len(chart.Series) > 255 {
		t.Errorf("Excel cannot show %d series", len(chart.Series))
	}
	checkCharts(t, book)
	p := picture{map[string]float64{}, map[string][2]float64{}}
	for _, s := range chart.Series {
		if s.Label != nil {
			p.places[s.Name] = [2]float64{s.X[0], s.Y[0]}
		} else if strings.Contains(s.Name, "→") {
			p.lines[s.Name] = s.Line.Width
		}
	}
	return p
}

func TestPictureHasAColumnForEachStage(t *testing.T) {
	p := pictureOf(t, reportOf(t, analyze(t, networkOf(t, depots), engine.Options{})))
	for name, column := range map[string]float64{"Lille": 0, "Tours": 0, "Lyon": 1, "Paris": 1, "Nice": 2, "Caen": 2} {
		if at, shown := p.places[name]; !shown || at[0] != column {
			t.Errorf("%s is at %v, want column %v", name, at, column)
		}
	}
	if ratio := p.lines["Tours → Lyon: 50"] / p.lines["Lille → Lyon: 10"]; len(p.lines) != 6 || math.Abs(ratio-5) > 0.01 {
		t.Errorf("the lines are %v", p.lines)
	}
}

func TestPictureOfALargeProblemKeepsTheMainFlows(t *testing.T) {
	p := shape{sources: 5, destinations: 160}.problem(1)
	p.Destinations[123].Demand = new(uncertain.Exact(300))
	r := analyze(t, p, engine.Options{})
	if shown := pictureOf(t, reportOf(t, r)); len(shown.lines) < 20 || len(shown.lines) > 40 || shown.places["Shop 124"][0] != 1 {
		t.Errorf("the picture has %+v", shown)
	}
}
