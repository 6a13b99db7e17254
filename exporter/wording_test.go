package exporter_test

import (
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// numberOf reads a number written as on the Input sheet. A blank is nil.
func numberOf(t *testing.T, text string) *uncertain.Number {
	var v []float64
	for _, digits := range regexp.MustCompile(`[\d.]+`).FindAllString(text, -1) {
		value, err := strconv.ParseFloat(digits, 64)
		must(t, err)
		v = append(v, value)
	}
	switch {
	case len(v) == 0:
		return nil
	case len(v) == 1:
		return new(uncertain.Exact(v[0]))
	case text[0] == 'N':
		return new(uncertain.Must(uncertain.Normal(v[0], v[1])))
	case len(v) == 2:
		return new(uncertain.Must(uncertain.Interval(v[0], v[1])))
	case len(v) == 3:
		return new(uncertain.Must(uncertain.Triangle(v[0], v[1], v[2])))
	}
	return new(uncertain.Must(uncertain.Trapezoid(v[0], v[1], v[2], v[3])))
}

// solved solves a bordered table whose cells are parted by bars. Further blocks are further objectives.
func solved(t *testing.T, text string, options engine.Options) *engine.Result {
	t.Helper()
	p := &model.Problem{Lanes: model.Lanes{First: []int32{0}}}
	for o, block := range strings.Split(strings.TrimSpace(text), "\n\n") {
		rows := strings.Split(block, "\n")
		header := strings.Split(rows[0], "|")
		p.Objectives = append(p.Objectives, model.Objective{Name: header[0]})
		for j := 1; o == 0 && j < len(header)-1; j++ {
			p.Destinations = append(p.Destinations, model.Destination{Name: header[j]})
		}
		for _, row := range rows[1:] {
			addRow(t, p, o, strings.Split(row, "|"))
		}
	}
	return analyze(t, p, options)
}

func addRow(t *testing.T, p *model.Problem, objective int, cells []string) {
	for j := range p.Destinations {
		switch d, n := &p.Destinations[j], numberOf(t, cells[1+j]); {
		case n == nil:
		case cells[0] == "Demand":
			d.Demand = n
		case cells[0] == "Max demand":
			d.MaxDemand = n
		case cells[0] == "Min demand":
			d.MinDemand = *n
		case cells[0] == "Sell price":
			d.SellPrice, p.Priced = *n, true
		default:
			if p.Objectives[objective].Rates.Append(*n); objective == 0 {
				p.Lanes.To = append(p.Lanes.To, int32(j))
			}
		}
	}
	if supply := 1 + len(p.Destinations); supply < len(cells) {
		p.Sources = append(p.Sources, model.Source{Name: cells[0], Supply: *numberOf(t, cells[supply])})
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
}

func TestSentencesStateTheirConditions(t *testing.T) {
	const (
		rates     = "Cost|A|B|Supply\nP|[4, 6]|5|40\nQ|6|[3, 7]|50\nDemand|30|20\n"
		tight     = "Cost|A|B|Supply\nP|[1, 2]|2|[10, 40]\nQ|3|4|[10, 40]\nDemand|[10, 30]|[10, 30]\n"
		floors    = "Cost|A|Supply\nP|2|[10, 40]\nMin demand|[5, 30]\nMax demand|50\nSell price|20\n"
		triangles = "Cost|A|B|Supply\nP|(1, 2, 4)|2|(30, 40, 50)\nQ|3|(2, 4, 6)|(30, 40, 50)\nDemand|(20, 25, 30)|(25, 28, 30)\n"
	)
	// Each text is the whole of a cell, so that a condition can be neither lost nor added unnoticed.
	for name, c := range map[string]struct {
		table   string
		options engine.Options
		says    []string
	}{
		"no condition": {table: rates, says: []string{
			"The extremes if you plan again once the numbers are known. Use it as a stress test.",
			"The 5th to 95th percentile of the simulated cases, each planned afresh, if the numbers vary independently. Use it for a budget if that holds.",
			"Nine in ten cases, if the numbers of each kind move together, as rates do with fuel. If they vary independently, it is narrower: see Cost interval.",
		}},
		"several objectives": {table: rates + "\nTime|A|B\nP|9|2\nQ|1|8\n\nCO2|A|B\nP|3|2\nQ|5|8\n", says: []string{
			"The 5th to 95th percentile of the simulated cases, each planned afresh for cost alone, if the numbers vary independently. It is no budget for this plan, which serves the other objectives too.",
			"Over the simulated cases, each planned afresh for cost alone. The average counts those that leave it empty.",
			"To favour one objective, solve again with a higher weight for it, as in --weights 2,1,1.",
		}},
		"some cases are short": {table: tight, says: []string{
			"The extremes if you plan again once the numbers are known, as long as demand can be met. Use it as a stress test.",
			"A shortage arises in 23% of simulated cases. At worst, 40 units of demand would go unmet.",
			"This plan with the numbers all at one end, then all at the other; a mix can fall outside. Use it if you must commit now.",
		}},
		"every case is short": {table: "Cost|A|B|Supply\nP|[1, 4]|2|10000\nDemand|20000|25000\n", says: []string{
			"The extremes if you plan again once the numbers are known, with all supply shipped. Use it as a stress test.",
			"The plan falls short of demand by 35,000 units, at A (20,000) and B (15,000).",
			"Demand exceeds supply by 35,000: 45,000 is wanted and 10,000 is available.",
		}},
		"floors but no demand": {table: floors, says: []string{
			"Minimum missed", "The minimum quantities cannot be met in 25% of simulated cases.",
			"The 5th percentile is the total profit that 95% of the cases reach.",
		}},
		"floors that may be missed": {table: "Cost|A|Supply\nP|2|[20, 40]\nMin demand|[5, 25]\nDemand|20\n", options: engine.Options{Draws: new(int64)}, says: []string{
			"The most units of demand left unmet in any case that meets the minimums.",
		}},
		"a range but no plan": {table: "Cost|A|Supply\nP|[2, 3]|[5, 12]\nMin demand|[8, 20]\nMax demand|30\n", says: []string{
			"The best and worst case; the simulation.",
			"The 5th to 95th percentile of the simulated cases that meet the minimums, each planned afresh, if the numbers vary independently. It is no budget, since most cases are not among them.",
		}},
		"one skewed rate": {table: "Cost|A|Supply\nP|(1, 2, 9)|9\nDemand|3\n", says: []string{
			"At central values: every uncertain number mid-range, or nearer its most likely value if it has one.", "10.5",
		}},
		"one number moves alike either way": {table: "Cost|A|Supply\nP|[1, 9]|9\nDemand|3\n", says: []string{
			"Nine in ten cases, if the numbers of each kind move together, as rates do with fuel. If they vary independently, it is about as wide: see Cost interval.",
		}},
		"a correlation": {table: rates, options: engine.Options{Correlation: &engine.Correlation{Rates: 0.8, Demands: 0.5}}, says: []string{
			"Nine in ten cases, at a correlation of 0.8 among rates, 0 among supplies and 0.5 among demands.",
		}},
		"a distribution has tails": {table: "Cost|A|Supply\nP|2|N(100, 10)\nDemand|90\n", says: []string{
			"The plan falls short of demand by up to 6.45 units, at A. A shortage arises in 19% of simulated cases. " +
				"At worst, 6.45 units of demand would go unmet, with each distribution kept to its central 90%.",
		}},
		"a trapezoid has no peak": {table: "Cost|A|Supply\nP|(1, 2, 3, 5)|9\nDemand|3\n", says: []string{
			"At plausibility 0, every number may lie anywhere in its range. At 1, it is held to the most likely part of that range. The best and the worst case close in between the two.",
		}},
		"one total only": {table: "Cost|A|Supply\nP|[1, 2]|9\nQ|0.5|9\nDemand|4\n", says: []string{
			"Planned again once the numbers are known, the total cost would always be 2.",
		}},
		"a ceiling is no demand": {table: "Cost|A|B|Supply\nP|1|2|50\nDemand|30|\nMax demand||40\n", says: []string{"Demand or max"}},
		"fuzzy simplex": {table: triangles, options: engine.Options{Method: engine.FuzzySimplex}, says: []string{
			"Valid at central values only, and not proven best.",
			"The method's own range, whose ends need not keep to the supplies and demands. Use it to compare methods.",
			"Units from each source to each destination. The darker the cell, the more it carries. The levels give each lane's own range, and need not add up to the supplies and demands.",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			reportOf(t, solved(t, c.table, c.options)).wantCells(c.says...)
		})
	}
}

// wantCells wants each text to be the whole of some cell.
func (b workbook) wantCells(texts ...string) {
	b.t.Helper()
	var cells []string
	for _, sheet := range b.GetSheetList() {
		cells = append(cells, slices.Concat(b.rows(sheet)...)...)
	}
	for _, text := range texts {
		if !slices.Contains(cells, text) {
			b.t.Errorf("no cell says %q; the nearest are %q", text, slices.DeleteFunc(slices.Clone(cells), func(cell string) bool {
				return !strings.HasPrefix(cell, text[:min(len(text), 12)])
			}))
		}
	}
}

func TestTableauLeavesClosedLanesOutOfItsTotal(t *testing.T) {
	r := solved(t, "Cost|A|B|Supply\nP|-|2|5\nQ|3|4|5\nDemand|5|5\n", engine.Options{Steps: true, Start: engine.Northwest})
	if text := reportOf(t, r).text("Steps"); !strings.Contains(text, "Total: 20, not counting 5 units on closed lanes.") {
		t.Error(text)
	}
}

// The opening sentences say who goes without, so the warning of that kind is not shown again, whatever its words.
func TestWarningsAreToldApartByKind(t *testing.T) {
	r := solved(t, "Cost|A|Supply\nP|2|10\nDemand|20\n", engine.Options{})
	if len(r.Warnings) != 2 || r.Warnings[0].Kind != model.NoteUnmetDemand {
		t.Fatalf("the warnings are %+v", r.Warnings)
	}
	r.Warnings[0].Message, r.Warnings[1].Message = "Reworded.", "Not all demand is met: this is a cause."
	if _, shown := reportOf(t, r).table("Summary", "Warnings"); len(shown) != 1 || shown[0][0] != r.Warnings[1].Message {
		t.Errorf("the report warns %q", shown)
	}
}

// Rates and quantities that are high together put the middle of the plan's range far above the total at central values.
func TestMidRangeIsToldFromCentralValues(t *testing.T) {
	book := reportOf(t, solved(t, "Cost|A|Supply\nP|[1, 9]|100\nDemand|[10, 90]\n", engine.Options{}))
	for label, want := range map[string]float64{"Total cost, mid-range": (1*10 + 9*90) / 2, "At central values": 5 * 50} {
		row, _ := book.table("Cost interval", label)
		wantNumber(t, label, row[1], want)
	}
}

func TestLaneCurveKeepsToWhatWasSimulated(t *testing.T) {
	r := solved(t, "Cost|A|Supply\nP|[1, 3]|30\nQ|2|30\nDemand|30\n", engine.Options{})
	rows := reportOf(t, r).rows("Chart data")
	for _, use := range r.Simulation.Lanes {
		column := slices.Index(rows[0], r.Problem.LaneName(use.Lane))
		last := len(use.Histogram.Counts) + 1
		wantNumber(t, "the share with nothing", rows[1][column], 1-use.Share)
		wantNumber(t, "the most units", rows[last][column-1], 30)
	}
}

func TestAwkwardTextKeepsExcelsRules(t *testing.T) {
	huge := strings.Repeat("😀_x0041_", 5000)
	p := shape{sources: 2, destinations: 30}.problem(1)
	p.Sources[0].Name, p.Destinations[0].Name, p.Destinations[1].Name = strings.Repeat("😀", 20_000), "=1+1", "_x000D_"
	book := reportOf(t, analyze(t, p, engine.Options{}))
	if panes, err := book.GetPanes("Allocation"); err != nil || panes.YSplit > 1 {
		t.Errorf("a header as tall as the screen is frozen: %+v, %v", panes, err)
	}
	id, err := book.GetCellStyle("Allocation", "A6")
	must(t, err)
	if style, err := book.GetStyle(id); err != nil || style.NumFmt != 49 {
		t.Errorf("=1+1 would become a formula once edited: %+v, %v", style, err)
	}

	rows := []exporter.SummaryRow{{File: huge, Report: huge}, {File: "a", Report: `//host/a:b #1 %20?"<&>.xlsx`, Errors: []model.Note{{Message: huge}, {Message: "the end"}}}}
	summary := readBack(t, func(w io.Writer) error { return exporter.Summary(w, rows) })
	if links := strings.Count(summary.parts["xl/worksheets/sheet1.xml"], "<hyperlink "); links != 1 {
		t.Errorf("%d links, want only the one that Excel can hold", links)
	}
	if !strings.Contains(summary.text("Faults"), "The end.") {
		t.Error("a fault is not a sentence")
	}
}

// With hindsight, 5% of the cases are short. The booking is for nine cases in ten.
func TestTheSimulationsChanceOfShortageDoesNotPassForABookings(t *testing.T) {
	r := solved(t, "Cost|A|Supply\nP|2|195\nDemand|[100, 200]\n", engine.Options{ServiceLevel: 0.9})
	if got := exporter.Answer(r); !strings.HasSuffix(got, "; book 190 units at an expected cost of 380; most likely to run short: A (10%); best 200, worst 390") {
		t.Errorf("the terminal says %q", got)
	}
	readBack(t, func(w io.Writer) error { return exporter.Summary(w, []exporter.SummaryRow{exporter.NewSummaryRow(r)}) }).
		wantCells("Only the headline and the budget are the booking's; the report has its chance of running short. 1 warning in the report.")
}
