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
	for name, c := range map[string]struct {
		table       string
		options     engine.Options
		says, omits []string
	}{
		"no condition": {table: rates, says: []string{"at worst. In nine of ten simulated cases, it", "Use it for a budget"}, omits: []string{"as long as", " alone once"}},
		"several objectives": {
			table: rates + "\nTime|A|B\nP|9|2\nQ|1|8\n\nCO2|A|B\nP|3|2\nQ|5|8\n",
			says:  []string{"Planned again for cost alone", "no budget for this plan", "--weights 2,1,1."}, omits: []string{"Use it for a budget", "safe to book"},
		},
		"some cases are short": {table: tight, says: []string{"at worst, as long as demand can be met", "simulated cases that meet demand", "a mix can fall outside"}},
		"every case is short": {
			table: "Cost|A|B|Supply\nP|[1, 4]|2|10\nDemand|20|25\n",
			says:  []string{"with all supply shipped", "falls short of demand by 35 units", "Demand exceeds supply"}, omits: []string{"Not all demand is met"},
		},
		"floors but no demand": {
			table: floors, says: []string{"Chance of missing a minimum", "that meet the minimums", "The 5th percentile is the total profit"},
			omits: []string{"Chance of shortage", "meet demand", "Largest shortage"},
		},
		"floors that may be missed": {table: "Cost|A|Supply\nP|2|[20, 40]\nMin demand|[5, 25]\nDemand|20\n", options: engine.Options{Draws: new(int64)}, omits: []string{"No shortage can arise"}},
		"a distribution has tails":  {table: "Cost|A|Supply\nP|2|N(100, 10)\nDemand|90\n", says: []string{"would go unmet, with each distribution kept to its central 90%"}},
		"a trapezoid has no peak":   {table: "Cost|A|Supply\nP|(1, 2, 3, 5)|9\nDemand|3\n", omits: []string{"its most likely value"}},
		"one total only":            {table: "Cost|A|Supply\nP|[1, 2]|9\nQ|0.5|9\nDemand|4\n", says: []string{"would always be 2."}, omits: []string{"between about", "Outside by"}},
		"a ceiling is no demand":    {table: "Cost|A|B|Supply\nP|1|2|50\nDemand|30|\nMax demand||40\n", says: []string{"Demand or max"}},
		"fuzzy simplex": {
			table: triangles, options: engine.Options{Method: engine.FuzzySimplex},
			says: []string{"valid at central values only", "need not add up"}, omits: []string{"Each level says what to ship", "if you must commit now"},
		},
		"a closed lane in a tableau": {
			table: "Cost|A|B|Supply\nP|-|2|5\nQ|3|4|5\nDemand|5|5\n", options: engine.Options{Steps: true, Start: engine.Northwest},
			says: []string{"Total: 20, not counting 5 units on closed lanes."},
		},
	} {
		t.Run(name, func(t *testing.T) {
			book, text := reportOf(t, solved(t, c.table, c.options)), ""
			for _, sheet := range book.GetSheetList() {
				text += book.text(sheet)
			}
			for _, phrase := range c.says {
				if !strings.Contains(text, phrase) {
					t.Errorf("nothing says %q in %s", phrase, book.text("Summary"))
				}
			}
			for _, phrase := range c.omits {
				if strings.Contains(text, phrase) {
					t.Errorf("the report says %q", phrase)
				}
			}
		})
	}
}

// Rates and quantities that are high together put the middle of the plan's range far above the total at central values.
func TestMidRangeIsToldFromCentralValues(t *testing.T) {
	book := reportOf(t, solved(t, "Cost|A|Supply\nP|[1, 9]|100\nDemand|[10, 90]\n", engine.Options{}))
	for label, want := range map[string]float64{"Total cost, mid-range": (1*10 + 9*90) / 2, "At central values": 5 * 50} {
		row, _ := book.table("Summary", label)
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
