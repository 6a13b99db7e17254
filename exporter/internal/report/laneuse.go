package report

import (
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// laneSpreads charts the histograms of the busiest lanes, added up from the left so that bins of different widths compare.
func (r *report) laneSpreads() *table.Chart {
	const most = 4
	lanes := r.Simulation.Lanes
	order := largest(len(lanes), func(i int) float64 {
		if h := lanes[i].Histogram; h == nil || len(h.Counts) < 2 {
			return 0
		}
		return lanes[i].Mean
	})
	if len(order) == 0 {
		return nil
	}
	chart := &table.Chart{
		Shape: table.Curves, Title: r.unit.Title() + " on the busiest lanes, over the simulated cases",
		Across: table.Axis{Title: r.unit.Title() + " on the lane", Kind: table.Quantity}, Up: table.Axis{Title: "Share of cases with no more", Kind: table.Percent, Unit: true},
	}
	for _, i := range order[:min(len(order), most)] {
		chart.Series = append(chart.Series, r.laneCurve(lanes[i]))
	}
	return chart
}

// laneCurve starts at the share of cases that leave the lane empty, and ends at the most that it carried.
func (r *report) laneCurve(use result.LaneUse) table.Series {
	h, curve := use.Histogram, table.Series{Name: r.laneName(use.Lane, 20), Stroke: table.Line}
	all := float64(max(sum(h.Counts), 1))
	for bin := range len(h.Counts) + 1 {
		curve.X = append(curve.X, min(h.Low+float64(bin)*h.Width, use.Max))
		curve.Y = append(curve.Y, max(float64(sum(h.Counts[:bin]))/all, 1-use.Share))
	}
	return curve
}

func (r *report) laneHistogramTable() *table.Table {
	var rows [][]table.Cell
	for _, use := range r.Simulation.Lanes {
		for i := 0; use.Histogram != nil && i < len(use.Histogram.Counts); i++ {
			rows = append(rows, appendBin(r.laneCells(use.Lane, nil), use.Histogram, i))
		}
	}
	return &table.Table{Name: "lane-histograms", Columns: r.laneHeader("At least", "Below", "Cases"), Rows: table.Fixed(rows...)}
}

func (r *report) laneUse() table.Section {
	const most = 5000
	lanes := r.Simulation.Lanes
	order, cut := largest(len(lanes), func(i int) float64 { return lanes[i].Share }), ""
	if !r.full && len(order) > most {
		order, cut = order[:most], "These are the "+words.Number(most)+" most used of "+words.Count(len(order), "lane")+". "+useCSV
	}
	var advice string
	if !r.hasSeveralObjectives() {
		advice = "A lane that nearly all of them use is safe to book now."
	}
	return table.Section{
		Heading: "How often each lane is used",
		Paragraphs: table.Notes(join("Over the "+r.countedCases()+", each planned afresh"+r.alone()+".",
			advice, "The average counts those that leave it empty."), cut),
		Table: &table.Table{
			Name: "lane-use", Columns: r.laneHeader("Share of cases", "Average "+r.unit.Plural(), "Most "+r.unit.Plural()), Filter: true, Labels: 2,
			Rows: table.Each(len(order), func(i int, cells []table.Cell) []table.Cell {
				use := lanes[order[i]]
				return append(r.laneCells(use.Lane, cells), percent(use.Share), table.Number(table.Estimate, use.Mean), table.Number(table.Estimate, use.Max))
			}),
		},
	}
}
