package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) addSimulation(pg *page) {
	s := r.Simulation
	share := func(n int64) table.Cell { return percent(float64(n) / float64(s.Draws)) }
	rows := [][]table.Cell{
		figure("Cases", count(s.Draws), r.seedRemark()),
	}
	if r.paysForShortage() {
		rows = append(rows, figure("Shortage paid for", share(s.ShortAtCost), "Cases that leave demand unmet only where it has a shortage cost. Their totals include that cost."))
	}
	if r.hasFirmDemand() {
		meaning := "Cases in which some demand cannot be met."
		if s.Infeasible > 0 {
			meaning = "Cases in which some demand cannot be met, though the minimums can."
		}
		rows = append(rows, figure("Short of demand", share(s.Short), meaning))
	}
	if r.hasFloors() {
		rows = append(rows, figure("Minimum missed", share(s.Infeasible), "Cases in which a minimum quantity cannot be met."))
	}
	if s.Together != nil && r.isAtRisk() {
		rows = append(rows, figure("Unmet, together", percent(s.Together.UnmetShare()),
			"The chance of "+r.risk()+" in "+words.Count(s.Together.Draws, "further case")+", where the numbers of each kind move together."))
	}
	if s.Unbounded > 0 {
		rows = append(rows, figure("No best plan", share(s.Unbounded), "Cases in which a lane with no limit gains on every "+r.unit.One()+"."))
	}
	section := table.Section{Heading: "Simulation"}
	drawn := r.drawnAs()
	if r.isIndependent() {
		drawn = "independently of the others"
	}
	method := join("Each case draws every uncertain number at random, "+drawn+", and finds the best plan for them.", r.foresight())
	if s.Total == nil {
		cause := "No case met " + r.requirements()
		if s.Unbounded > 0 {
			cause = "No case that met " + r.requirements() + " had a best plan"
		}
		section.Paragraphs, section.Table = table.Notes(join(method, cause+", so there is no "+r.total()+" to describe.")), figureTable("simulation", rows)
		pg.add(section)
		return
	}
	rows = append(rows,
		figure("Average", estimate(s.Total.Mean).With(table.Strong), "The "+r.total()+" to expect if you plan again"+r.alone()+" each time."),
		figure("Standard error", estimate(s.Total.StandardError), "How far the average may be off by chance."),
		figure("Standard deviation", estimate(s.Total.Deviation), "How far a typical case is from the average."))
	if uncountedShare(s) > 0 || s.Unbounded > 0 {
		method = join(method, "The totals are for the "+r.countedCases()+".")
	}
	section.Paragraphs = table.Notes(join(method, join(r.drawnOnce()...)))
	section.Table = figureTable("simulation", rows)
	percentiles := r.percentiles()
	percentiles.Chart = r.histogram(s.Total.Histogram)
	percentiles.Beside = percentiles.Chart != nil
	pg.add(section, percentiles)
	if r.full {
		pg.add(table.Section{Table: r.histogramTable()}, table.Section{Table: r.laneHistogramTable()})
	}
	if chart := r.laneSpreads(); chart != nil {
		pg.add(table.Section{Heading: "How much the main lanes carry", Chart: chart,
			Paragraphs: table.Notes("Each line shows how often a lane carries no more than a given amount. Where it nears the top is the capacity to reserve.")})
	}
	if len(s.Lanes) > 0 {
		pg.addList(r.laneUse(), len(s.Lanes) > longList, "Lane use")
	}
}

func (r *report) percentiles() table.Section {
	s := r.Simulation
	spreads, titles := []*result.Spread{s.Total}, []string{"Percentile", r.totalTitle()}
	if s.Together != nil && s.Together.Total != nil {
		spreads, titles = append(spreads, s.Together.Total), append(titles, "Moving together")
	}
	var rows [][]table.Cell
	add := func(label string, value func(*result.Spread) float64) {
		cells := table.Strings(label)
		for _, spread := range spreads {
			cells = append(cells, estimate(value(spread)))
		}
		rows = append(rows, cells)
	}
	add("Lowest drawn", func(s *result.Spread) float64 { return s.Min })
	for _, p := range s.Total.Percentiles {
		add(percentileName(p), func(s *result.Spread) float64 { return s.At(p.Percent) })
	}
	add("Highest drawn", func(s *result.Spread) float64 { return s.Max })
	note := "The 95th percentile is the " + r.total() + " that 95% of the cases do not exceed."
	if r.maximizes() {
		note = "The 5th percentile is the " + r.total() + " that 95% of the cases reach."
	}
	return table.Section{
		Heading: "Percentiles", Paragraphs: table.Notes(note),
		Table: &table.Table{Name: "percentiles", Columns: table.Header(1, titles...), Rows: table.Fixed(rows...)},
	}
}

func percentileName(p result.Percentile) string {
	switch p.Percent {
	case 1:
		return "1st"
	case 50:
		return "50th (median)"
	}
	return fmt.Sprint(p.Percent, "th")
}

// histogram charts the simulated totals and, if both can be seen on one scale, how plausible each is under the plan.
func (r *report) histogram(h result.Histogram) *table.Chart {
	const mostBars, fewestBars = 70, 5
	if len(h.Counts) < 2 || h.Width <= 0 {
		return nil
	}
	// The bars run from bin first to bin end, which may lie outside the histogram, taking group bins each.
	first, end, group := 0, len(h.Counts), 1
	var plan []float64
	if r.Status.HasPlan() && varies(r.Plan.Totals[0]) && slices.IsSorted(r.Plan.Totals[0]) {
		total := r.Plan.Totals[0]
		low, high := min(math.Floor((total[0]-h.Low)/h.Width), 0), max(math.Ceil((total[len(total)-1]-h.Low)/h.Width), float64(end))
		if needed := math.Ceil((high - low) / mostBars); needed == 1 || float64(end)/needed >= fewestBars {
			group, plan = int(needed), total
			first, end = int(low)-group, int(high)+group
		}
	}
	chart := &table.Chart{
		Shape: table.Histogram, Title: "Simulated " + r.total(),
		Across: r.totalAxis(), Up: table.Axis{Title: "Share of cases", Kind: table.Percent}, Second: table.Axis{Title: "Plausibility", Kind: table.Quantity, Unit: true},
	}
	shares, plausible := table.Series{Name: "Simulated cases"}, table.Series{Name: "This plan's range (right axis)"}
	all, step := float64(sum(h.Counts)), float64(group)*h.Width
	decimals := max(words.Decimals(words.Tidy(step)), words.Decimals(words.Tidy(h.Low+float64(first)*h.Width+step/2)))
	if decimals > 0 {
		decimals = r.currency.Decimals(decimals)
	}
	for bin := first; bin < end; bin += group {
		clamp := func(i int) int { return max(0, min(i, len(h.Counts))) }
		centre := h.Low + float64(bin)*h.Width + step/2
		chart.Categories = append(chart.Categories, r.currency.Fixed(centre, decimals))
		shares.Y = append(shares.Y, float64(sum(h.Counts[clamp(bin):clamp(bin+group)]))/max(all, 1))
		if plan != nil {
			plausible.Y = append(plausible.Y, plausibility(corners(plan), centre))
		}
	}
	chart.Series = []table.Series{shares}
	if plan != nil {
		chart.Title += ", beside the range of this plan"
		chart.Series = append(chart.Series, plausible)
	}
	return chart
}

// plausibility is the height of a trapezoid at v.
func plausibility(c [4]float64, v float64) float64 {
	switch {
	case v < c[0] || v > c[3]:
		return 0
	case v < c[1]:
		return (v - c[0]) / (c[1] - c[0])
	case v > c[2]:
		return (c[3] - v) / (c[3] - c[2])
	}
	return 1
}

func sum(counts []int64) (total int64) {
	for _, n := range counts {
		total += n
	}
	return total
}

func appendBin(cells []table.Cell, h *result.Histogram, i int) []table.Cell {
	return append(cells, quantity(h.Low+float64(i)*h.Width), quantity(h.Low+float64(i+1)*h.Width), count(h.Counts[i]))
}

func (r *report) histogramTable() *table.Table {
	h := &r.Simulation.Total.Histogram
	return &table.Table{
		Name: "histogram", Columns: table.Header(0, "At least", "Below", "Cases"),
		Rows: table.Each(len(h.Counts), func(i int, cells []table.Cell) []table.Cell { return appendBin(cells, h, i) }),
	}
}

// seedRemark promises the same figures again only if no time limit had a say in them.
func (r *report) seedRemark() string {
	if r.CutShort {
		return fmt.Sprintf("Drawn with seed %d.", r.Options.Seed)
	}
	return fmt.Sprintf("Drawn with seed %d. The same seed gives the same figures.", r.Options.Seed)
}
