package report

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) costIntervalContents() string {
	var parts []string
	if r.Status.HasPlan() {
		parts = append(parts, "the plan's range")
	}
	if r.Range != nil {
		parts = append(parts, "the best and worst case")
	}
	if r.Simulation != nil && r.Simulation.Draws > 0 {
		parts = append(parts, "the simulation")
	}
	return words.Capital(strings.Join(parts, "; ")) + "."
}

func (r *report) costInterval() {
	if r.levels == 1 {
		return
	}
	pg := r.newPage("Cost interval", "How low and how high the "+r.total()+" can go", r.costIntervalContents())
	if r.Range != nil || r.Simulation != nil {
		note := join(r.heldFixed(), r.foresight())
		if r.hasSeveralObjectives() {
			note = join(note, "The best case, the worst case and the simulation plan for "+r.noun()+" alone, with no regard to the other objectives.")
		}
		pg.add(table.Section{Paragraphs: append(table.Paragraphs(table.Body, r.rangeSentence()), table.Notes(note)...)})
	}
	if ranges := r.ranges(); len(ranges) > 0 {
		pg.add(table.Section{Heading: "Which range to use", Chart: r.rangeChart(), Table: r.rangeTable(ranges)})
	}
	if r.Status.HasPlan() {
		pg.add(r.planTotals())
		if varies(r.Plan.Totals[0]) {
			single := figureTable("", r.totalFigures())
			single.Headless = true
			pg.add(table.Section{Table: single})
		}
	}
	if r.Range != nil {
		pg.add(r.bestAndWorst())
		r.addScenario(pg)
		if slices.ContainsFunc(r.Range.Cuts, func(c result.Cut) bool { return c.Empty == "" }) {
			pg.add(r.cuts())
		}
	}
	if r.Simulation != nil && r.Simulation.Draws > 0 {
		r.addSimulation(pg)
	}
	r.publish(pg)
}

func (r *report) planTotals() table.Section {
	names, moved := levelNames(r.levels), r.deliveredBy(r.Plan)
	var note string
	if r.quantitiesVary() && !r.byPaper() {
		note = "At each level, supplies and demands are low or high together. Mixed cases, such as low supply with high demand, can give other totals and larger shortages."
	}
	return table.Section{Heading: "This plan", Paragraphs: table.Notes(note), Table: &table.Table{
		Name: "totals", Columns: table.Header(1, "Level", r.totalTitle(), r.unit.Title()+" shipped", r.unit.Title()+" short"),
		Rows: table.Each(r.levels, func(k int, cells []table.Cell) []table.Cell {
			return append(cells, table.String(words.Capital(names[k])), amount(r.Plan.Totals[0][k]), quantity(moved[k]), quantity(r.Plan.Shortage[k]))
		}),
	}}
}

func (r *report) bestAndWorst() table.Section {
	g := r.Range
	section := table.Section{Heading: "Best and worst case"}
	var rows [][]table.Cell
	if g.Empty != "" {
		section.Paragraphs = table.Notes("There is no best or worst case: " + words.Sentence(words.Line(g.Empty)))
	} else {
		section.Paragraphs = table.Notes(r.bestAndWorstNote())
		rows = append(rows, figure("Best case", amount(g.Best), "Proven: no case is better."))
		switch {
		case g.Proven:
			rows = append(rows, figure("Worst case", amount(g.Worst), "Proven: no case is worse."))
		case math.IsInf(g.Bound, 0):
			rows = append(rows, figure("Worst case found", amount(g.Worst), "Not proven: a worse case may exist, and no limit to it is known."))
		default:
			gap := Difference(max(g.Bound, g.Worst), min(g.Bound, g.Worst))
			rows = append(rows, figure("Worst case found", amount(g.Worst), "Not proven: a worse case may exist."),
				figure("Proven limit", amount(g.Bound), "No case is worse than this."),
				figure("Gap", amount(gap), "The true worst case is at most this far from the one found."))
		}
	}
	if r.hasDemand() && (r.hasFirmDemand() || !r.paysForShortage()) {
		rows = append(rows, figure("Largest shortage", quantity(g.LargestShortage), r.largestShortageMeaning()))
	}
	if len(rows) > 0 {
		section.Table = figureTable("best-and-worst", rows)
	}
	return section
}

func (r *report) bestAndWorstNote() string {
	cases := "all cases"
	switch {
	case r.Range.ShipsAllSupply:
		cases = "the cases that ship all supply, since none meets demand"
	case r.Range.PartlyShort:
		cases = "the cases that are short only where the plan at central values is, since none meets all demand"
	case r.hasFirmDemand() || r.hasFloors():
		cases = "all the cases in which " + r.requirements() + " can be met"
	}
	note := "The " + r.total() + " of the best plan for the numbers as they turn out, over " + cases + "."
	if r.paysForShortage() {
		note += " It includes the cost of any shortage."
	}
	if r.Range.OverBands {
		note += " Each distribution is kept to its central " + words.Percent(r.Options.Bands.Outer) + ", so rarer cases can fall outside."
	}
	return note
}

func (r *report) largestShortageMeaning() string {
	meaning := "The most " + r.unit.Plural() + " of demand left unmet in any case"
	if r.paysForShortage() {
		meaning = "The most " + r.unit.Plural() + " of demand that cannot be met in any case"
	}
	if r.hasFloors() {
		meaning += " that meets the minimums"
	}
	return meaning + "."
}

// scenarioRows returns each uncertain quantity, with its value in the worst case.
func (r *report) scenarioRows(s *result.Scenario) (rows [][]table.Cell) {
	add := func(place, what string, n *uncertain.Number, values []float64, i int) {
		if n == nil || n.Kind() == uncertain.KindExact || i >= len(values) {
			return
		}
		low, high, v := words.Tidy(max(n.Low(), 0)), words.Tidy(max(n.High(), 0)), words.Tidy(values[i])
		where := "in between"
		switch {
		case v <= low:
			where = "low end"
		case v >= high:
			where = "high end"
		}
		rows = append(rows, []table.Cell{table.String(place), table.String(what), quantity(v).With(table.Strong), quantity(low), quantity(high), table.String(where)})
	}
	for i := range r.p.Sources {
		source := &r.p.Sources[i]
		add(r.sourceName(i), "Supply", &source.Supply, s.Supply, i)
		add(r.sourceName(i), "Min supply", &source.MinSupply, s.MinSupply, i)
	}
	for j := range r.p.Destinations {
		d := &r.p.Destinations[j]
		add(r.destinationName(j), "Demand", d.Demand, s.Demand, j)
		add(r.destinationName(j), "Min demand", &d.MinDemand, s.MinDemand, j)
		ceilings := s.MaxDemand
		if ceilings == nil && d.Demand == nil {
			ceilings = s.Demand
		}
		add(r.destinationName(j), "Max demand", d.MaxDemand, ceilings, j)
	}
	for lane := 0; lane < len(s.Capacity) && (r.full || len(rows) <= MostRows); lane++ {
		if capacity := r.p.Capacity.At(lane); capacity.Kind() != uncertain.KindExact {
			add(r.laneName(lane, longestKey), "Lane capacity", &capacity, s.Capacity, lane)
		}
	}
	for lane := 0; lane < len(s.Minimum) && (r.full || len(rows) <= MostRows); lane++ {
		if least := r.p.Minimum.At(lane); least.Kind() != uncertain.KindExact {
			add(r.laneName(lane, longestKey), "Lane minimum", &least, s.Minimum, lane)
		}
	}
	for h, hub := range r.p.Hubs {
		add(r.sourceName(hub.Source), "Throughput", hub.Throughput, s.Throughput, h)
	}
	for i, v := range s.Stocks {
		stock, name := &r.p.Stocks[i], r.p.StockName(i)
		values := []float64{v.Opening, v.Min, v.Closing, v.Max, v.SharedMin, v.SharedClosing, v.SharedMax}
		for n, q := range stockQuantities(stock) {
			add(name, q.title, q.number, values, n)
		}
	}
	return rows
}

func (r *report) addScenario(pg *page) {
	if r.Range.Scenario == nil || r.Range.Empty != "" {
		return
	}
	rows := r.scenarioRows(r.Range.Scenario)
	section := table.Section{Heading: "What leads to the " + foundUnless(r.Range.Proven, "worst case")}
	rates := "Every rate is at its worse end"
	switch {
	case r.p.Priced:
		rates = "Every rate and price is at its worse end"
	case r.Plan != nil && r.splitsByKind(r.Plan):
		rates = "Every rate and cost is at its worse end"
	}
	if len(rows) == 0 {
		section.Paragraphs = table.Notes(rates + ".")
		pg.add(section)
		return
	}
	shown, cut := r.kept(len(rows))
	note := "The uncertain quantities are as follows."
	if r.p.RateKinds().Levels() > 1 {
		note = rates + ", and the uncertain quantities are as follows."
	}
	section.Paragraphs = table.Notes(note, cut)
	section.Table = &table.Table{
		Name: "worst-scenario", Rows: table.Fixed(rows[:shown]...), Filter: true, Labels: 1,
		Columns: table.Header(2, "Place", "Quantity", "In the worst case", "Low", "High", "Position"),
	}
	pg.addList(section, len(rows) > longList, "Worst case")
}

func (r *report) cuts() table.Section {
	cuts := r.Range.Cuts
	proven := !slices.ContainsFunc(cuts, func(c result.Cut) bool { return c.Empty == "" && !c.Proven })
	worstTitle := foundUnless(proven, "Worst case")
	series := []table.Series{{Name: "Best case"}, {Name: worstTitle}, {Name: "Proven limit", Stroke: table.Dashed}}
	var rows [][]table.Cell
	for _, c := range cuts {
		if c.Empty != "" {
			rows = append(rows, []table.Cell{quantity(c.Alpha), {}, {}, {}, table.String(words.Sentence(words.Capital(c.Empty))).With(table.Muted)})
			continue
		}
		bound, proof := amount(c.Bound), "Not proven."
		if c.Proven {
			proof = "Proven."
		}
		if math.IsInf(c.Bound, 0) && !c.Proven {
			bound = table.String("not known").With(table.Muted)
		}
		rows = append(rows, []table.Cell{quantity(c.Alpha), amount(c.Best), amount(c.Worst), bound, table.String(proof).With(table.Muted)})
		for i, total := range [...]float64{c.Best, c.Worst, c.Bound} {
			if !math.IsInf(total, 0) {
				series[i].X, series[i].Y = append(series[i].X, total), append(series[i].Y, c.Alpha)
			}
		}
	}
	if proven { // the limit is the worst case itself
		series = series[:2]
	}
	chart := &table.Chart{
		Shape: table.Curves, Title: "Best and worst " + r.total() + " by plausibility",
		Series: slices.DeleteFunc(series, func(s table.Series) bool { return len(s.X) == 0 }),
		Across: r.totalAxis(), Up: table.Axis{Title: "Plausibility (α)", Kind: table.Quantity, Unit: true},
	}
	columns := append(table.Header(1, "Plausibility (α)", "Best case", worstTitle, "Proven limit"), table.Column{Title: "Note", Content: table.Prose})
	if proven && !r.full && !slices.ContainsFunc(cuts, func(c result.Cut) bool { return c.Empty != "" }) {
		columns = columns[:3]
	}
	if len(chart.Series) == 0 {
		chart = nil
	}
	core := "the most likely part of that range"
	if r.levels == 3 {
		core = "its most likely value"
	}
	return table.Section{
		Heading:    "From possible to most plausible",
		Paragraphs: table.Notes("At plausibility 0, every number may lie anywhere in its range. At 1, it is held to " + core + ". The best and the worst case close in between the two."),
		Chart:      chart, Beside: chart != nil && len(columns) == 3,
		Table: &table.Table{
			Name: "cuts", Columns: columns,
			Rows: table.Each(len(rows), func(i int, _ []table.Cell) []table.Cell { return slices.Clone(rows[i][:len(columns)]) }),
		},
	}
}
