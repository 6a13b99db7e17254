package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// totalRange is one of the answers to "what will the total be?".
type totalRange struct {
	name      string
	low, high float64
	cell      func(float64) table.Cell
	meaning   string
}

func (r *report) ranges() []totalRange {
	var ranges []totalRange
	if r.Status.HasPlan() && varies(r.Plan.Totals[0]) {
		total := r.Plan.Totals[0]
		ranges = append(ranges, totalRange{"This plan", slices.Min(total), slices.Max(total), amount, r.planRangeMeaning()})
	}
	if g := r.Range; r.hasRange() {
		name := "Best to " + foundUnless(g.Proven, "worst")
		if r.maximizes() {
			name = foundUnless(g.Proven, "Worst") + " to best"
		}
		ranges = append(ranges, totalRange{name, min(g.Best, g.Worst), max(g.Best, g.Worst), amount,
			"The extremes if you plan again" + r.alone() + " once the numbers are known" + r.rangeProviso() + ". Use it as a stress test."})
	}
	if !r.hasSpread() {
		return ranges
	}
	simulated := func(name string, s *result.Simulation, assumption, use string) {
		switch {
		case r.hasSeveralObjectives():
			use = "It is no budget for this plan, which serves the other objectives too."
		case r.Booking != nil:
			use = "A booking has no such hindsight: take its budget from the Booking sheet."
		case mostAreUncounted(s):
			use = "It is no budget, since most cases are not among them."
		}
		ranges = append(ranges, totalRange{name, s.Total.At(5), s.Total.At(95), estimate,
			"The 5th to 95th percentile of the " + r.casesOf(s) + ", each planned afresh" + r.alone() + ", " + assumption + ". " + use})
	}
	simulated("Nine cases in ten", r.Simulation, r.drawnAs(), "Use it for a budget if that holds.")
	if s := r.Simulation.Together; s != nil && s.Total != nil {
		simulated("Nine in ten, together", s, movingTogether, "Use it for a budget if they may.")
	}
	return ranges
}

func (r *report) planRangeMeaning() string {
	switch {
	case r.Options.Method == engine.GreySituation:
		return "The method's plan for the low rates, and its plan for the high rates. Use it to compare methods."
	case r.Options.Method == engine.FuzzySimplex:
		return "The method's own range, whose ends need not keep to the supplies and demands. Use it to compare methods."
	case r.quantitiesVary():
		return "This plan with the numbers all at one end, then all at the other; a mix can fall outside. Use it if you must commit now."
	case hasDistribution(r.p.RateKinds()):
		return "This plan at the best and at the worst rates, with " + r.band() + ". Use it if you must commit now."
	case r.p.Priced:
		return "This plan at the best and at the worst rates and prices. Use it if you must commit now."
	}
	return "This plan at the best and at the worst rates. Use it if you must commit now."
}

func (r *report) rangeTable(ranges []totalRange) *table.Table {
	return &table.Table{
		Name:    "ranges",
		Columns: append(table.Header(1, r.totalTitle(), "From", "To"), table.Column{Title: "What it means, and when to use it", Content: table.Prose}),
		Rows: table.Each(len(ranges), func(i int, cells []table.Cell) []table.Cell {
			g := ranges[i]
			return append(cells, table.String(g.name), g.cell(g.low), g.cell(g.high), table.String(g.meaning).With(table.Muted))
		}),
	}
}

func (r *report) totalAxis() table.Axis {
	return table.Axis{Title: r.totalTitle(), Kind: table.Amount, Money: true}
}

// rangeChart sets the ranges side by side. It is nil if there is nothing to compare,
// or if a bar would have no end or start below zero, which stacked bars cannot show.
func (r *report) rangeChart() *table.Chart {
	ranges := r.ranges()
	if len(ranges) < 2 || !slices.ContainsFunc(ranges, func(g totalRange) bool { return varies([]float64{g.low, g.high}) }) ||
		slices.ContainsFunc(ranges, func(g totalRange) bool { return g.low < 0 || math.IsInf(g.high, 0) }) {
		return nil
	}
	chart := &table.Chart{
		Shape: table.Spans, Title: "The ranges of the " + r.total() + ", side by side", Across: r.totalAxis(), Up: table.Axis{Title: "Range"},
		Series: []table.Series{{Name: "From"}, {Name: "Width"}},
	}
	for _, g := range ranges {
		chart.Categories = append(chart.Categories, g.name)
		chart.Series[0].Y, chart.Series[1].Y = append(chart.Series[0].Y, g.low), append(chart.Series[1].Y, words.Tidy(g.high-g.low))
	}
	return chart
}
