package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) fitsPeriodsAcross() bool { return len(r.p.Periods) <= mostPeriods }

// addPlanByPeriod fills the Allocation sheet of a problem with periods.
func (r *report) addPlanByPeriod(pg *page, plan, central *model.Plan, lanes []listedLane, list table.Section) {
	if r.Status.HasPlan() {
		pg.purpose = "What to ship on each lane, in each period."
	}
	if !r.fitsPeriodsAcross() {
		list.Heading = ""
		pg.add(list)
		r.addPlaces(pg, plan, true)
		return
	}
	g := r.laneGrid(plan, central, lanes)
	long, note := g.isLong() || len(lanes) > longList, r.gridNote(plan)
	if central != nil {
		note += " The row “central” is the best plan if every uncertain number turns out at its central value."
	}
	if long {
		note += " The Shipments sheet has the same plan as a list, with its rates."
	}
	section := g.section("", note)
	section.Table.Name = list.Table.Name + "-by-period"
	pg.add(section)
	pg.addList(list, long, "Shipments")
	switch {
	case !r.Status.HasPlan():
	case r.full:
		r.addPlaces(pg, plan, true)
	default:
		for _, split := range r.costSplit(plan) {
			pg.addList(split, g.isLong(), "Costs")
		}
	}
}

// laneGrid has a row for each lane that is used in some period.
func (r *report) laneGrid(plan, central *model.Plan, lanes []listedLane) *periodGrid {
	flows := make([]flow, len(lanes))
	for i, lane := range lanes {
		flows[i].lane = lane.Lane
	}
	routes := r.routesOf(flows)
	g := &periodGrid{report: r, titles: r.routeTitles(), levels: r.planLevels(plan, central), addsAcross: true, addsDown: !r.hasHubs}
	for _, f := range routes.flows {
		g.rows = append(g.rows, g.newRow(r.routeCells(f.lane, nil)))
	}
	most := 0.0
	for i, lane := range lanes {
		row, period := &g.rows[routes.of[i]], r.p.LanePeriod(lane.Lane)
		for n, level := range g.levels {
			units := lane.central
			if level.plan == plan {
				units = lane.Quantity[level.k]
			}
			row.units[n*len(r.p.Periods)+period] += units
			most = max(most, units)
		}
	}
	g.look = func(units, _ float64) table.Look {
		if units <= 0 {
			return table.Plain
		}
		return shadeOf(units, most)
	}
	g.rows = r.inOrderOfPlaces(g.rows, routes, lanes)
	return g
}

// inOrderOfPlaces sorts the routes' rows by stage and then as the problem first names their ends, whatever the period of their first use.
func (r *report) inOrderOfPlaces(rows []periodRow, routes routes, lanes []listedLane) []periodRow {
	sources, destinations := map[string]int{}, map[string]int{}
	for i := range slices.Backward(r.p.Sources) {
		sources[r.p.Sources[i].Name] = i
	}
	for j := range slices.Backward(r.p.Destinations) {
		destinations[r.p.Destinations[j].Name] = j
	}
	type rank struct{ row, stage, from, to int }
	ranks := make([]rank, len(rows))
	for i, n := range routes.of {
		ranks[n] = rank{row: n, stage: lanes[i].stage}
	}
	for n, f := range routes.flows {
		from, to := r.p.Lanes.Ends(f.lane)
		ranks[n].from, ranks[n].to = sources[r.p.Sources[from].Name], destinations[r.p.Destinations[to].Name]
	}
	slices.SortStableFunc(ranks, func(a, b rank) int { return cmp.Or(a.stage-b.stage, a.from-b.from, a.to-b.to) })
	sorted := make([]periodRow, len(rows))
	for n, rank := range ranks {
		sorted[n] = rows[rank.row]
	}
	return sorted
}

// periods adds the sheet of demand, production and stock, and those that its long tables move to.
func (r *report) periods() {
	if !r.hasPeriods || !r.Status.HasPlan() {
		return
	}
	pg := r.newPage("Periods", "Period by period", "Demand, production and stock in each period.")
	pg.add(table.Section{Paragraphs: table.Paragraphs(table.Lead, r.stockSentence()), Chart: r.periodChart()}, r.periodTotalsSection())
	if r.full || !r.fitsPeriodsAcross() {
		r.addStockList(pg)
		r.publish(pg)
		return
	}
	central := r.Central
	if r.quantityLevels(r.Plan) == 1 {
		central = nil
	}
	levels := r.planLevels(r.Plan, central)
	add := func(g *periodGrid, sheet, heading, note string) {
		if len(g.rows) > 0 {
			pg.addList(g.section(heading, note), g.isLong(), sheet)
		}
	}
	add(r.productionGrid(levels), "Production", "What each source makes in each period", "Highlighted where it uses all its supply.")
	add(r.stockGrid(levels), "Stock", "The stock at the end of each period", "Highlighted where there is no room for more. A place that never has any is left out.")
	add(r.hubGrid(levels), "Hubs", "What each hub ships out in each period", join(r.inferredHubSentence(), "Highlighted where it reaches its limit."))
	add(r.useGrid(levels), "Destinations", "What each destination uses in each period", "In red where that is short of its demand.")
	add(r.shortageGrid(levels), "Shortage", "The demand that is not met in each period", "It is not carried over to the next.")
	r.publish(pg)
}

func (r *report) productionGrid(levels []planLevel) *periodGrid {
	g, isClosed := r.newPlaceGrid("Source", levels), r.closedIn(r.Plan)
	g.limitTitle = "Supply"
	for n, level := range levels {
		for i, balance := range level.plan.Sources {
			if !r.onlyPassesOn(i) && !isClosed(i) {
				g.add(r.sourceAt(i), n, balance.Moved[level.k], r.supply(i, level.count())[level.k])
			}
		}
	}
	return g
}

func (r *report) hubGrid(levels []planLevel) *periodGrid {
	g := r.newPlaceGrid("Hub", levels)
	if slices.ContainsFunc(r.p.Hubs, func(h model.Hub) bool { return h.Throughput != nil }) {
		g.limitTitle = "Limit"
	}
	g.addsDown = false // goods may pass several
	for n, level := range levels {
		for _, load := range r.hubLoads(level.plan) {
			limit := math.Inf(1)
			if load.limit != nil {
				limit = load.limit[level.k]
			}
			if !load.closed {
				g.add(load.placeAt, n, load.passed[level.k], limit)
			}
		}
	}
	return g
}

func (r *report) useGrid(levels []planLevel) *periodGrid {
	g := r.newPlaceGrid("Destination", levels)
	if r.hasDemand() {
		g.limitTitle = "Demand"
	}
	g.look = func(units, demand float64) table.Look {
		if units < demand && differ(units, demand) {
			return table.Bad
		}
		return table.Plain
	}
	for n, level := range levels {
		for j, balance := range level.plan.Destinations {
			if !r.usesNothing(j) {
				g.add(r.destinationAt(j), n, balance.Moved[level.k], r.demandAt(j, level))
			}
		}
	}
	return g
}

func (r *report) demandAt(j int, level planLevel) float64 {
	if r.p.Destinations[j].Demand == nil {
		return 0
	}
	return r.ceiling(j, level.count())[level.k]
}

func (r *report) shortageGrid(levels []planLevel) *periodGrid {
	g := r.newPlaceGrid("Destination", levels)
	for n, level := range levels {
		for j, balance := range level.plan.Destinations {
			if short := balance.Left[level.k]; words.Tidy(short) > 0 {
				g.add(r.destinationAt(j), n, short, math.Inf(1))
			}
		}
	}
	return g
}

// periodTotal is what happens in a period, over all places and products.
type periodTotal struct {
	demand, made, used, short float64
	// stock and underWay are at its end.
	stock, underWay float64
}

// periodTotals adds up a plan, mid-range if it has several levels.
func (r *report) periodTotals(plan *model.Plan) []periodTotal {
	totals := make([]periodTotal, len(r.p.Periods))
	for i, balance := range plan.Sources {
		totals[r.p.Sources[i].Period].made += Middle(balance.Moved)
	}
	for j, balance := range plan.Destinations {
		d := &r.p.Destinations[j]
		t := &totals[d.Period]
		t.used, t.short = t.used+Middle(balance.Moved), t.short+Middle(balance.Left)
		if d.Demand != nil {
			t.demand += Middle(r.ceiling(j, len(balance.Moved)))
		}
	}
	for s, units := range plan.Stocks {
		totals[r.stockAt(s).period].stock += Middle(units)
	}
	for _, s := range plan.Shipments {
		leaves := r.p.LanePeriod(s.Lane)
		for period := leaves; period < r.p.Destinations[r.p.Lanes.To[s.Lane]].Period; period++ {
			totals[period].underWay += Middle(s.Quantity)
		}
	}
	return totals
}

// periodBasis says which plan the totals by period are of, where there is more than one.
func (r *report) periodBasis() string {
	switch {
	case r.headline.basis == ofCentral:
		return "at central values"
	case r.quantityLevels(r.Plan) > 1:
		return "mid-range"
	}
	return ""
}

func (r *report) periodTotalsSection() table.Section {
	totals := r.periodTotals(cmp.Or(r.headline.plan, r.Plan))
	type column struct {
		title string
		value func(periodTotal) float64
		// always keeps a column of zeros, and summed gives it a total.
		always, summed bool
	}
	columns := slices.DeleteFunc([]column{
		{"Demand", func(t periodTotal) float64 { return t.demand }, false, true},
		{"Made", func(t periodTotal) float64 { return t.made }, true, true},
		{"Delivered", func(t periodTotal) float64 { return t.used }, true, true},
		{"Short", func(t periodTotal) float64 { return t.short }, false, true},
		{"In stock", func(t periodTotal) float64 { return t.stock }, len(r.p.Stocks) > 0, false},
		{"Under way", func(t periodTotal) float64 { return t.underWay }, false, false},
	}, func(c column) bool {
		isUsed := slices.ContainsFunc(totals, func(t periodTotal) bool { return words.Tidy(c.value(t)) != 0 })
		return !isUsed && !c.always && !r.full
	})
	titles, footer := []string{"Period"}, table.Strings("Total")
	for _, c := range columns {
		var sum float64
		for _, t := range totals {
			sum += c.value(t)
		}
		if titles, footer = append(titles, c.title), append(footer, table.Cell{}); c.summed {
			footer[len(footer)-1] = quantity(sum).From(table.SumColumn, 0, 0)
		}
	}
	return table.Section{
		Heading: qualified(r.unit.Title()+" in each period", r.periodBasis()), Paragraphs: table.Notes(r.openingSentence()),
		Table: &table.Table{
			Name: "periods", Columns: table.Header(1, titles...), Footer: [][]table.Cell{footer},
			Rows: table.Each(len(totals), func(period int, cells []table.Cell) []table.Cell {
				cells = append(cells, table.String(r.p.Periods[period]))
				for _, c := range columns {
					cells = append(cells, quantity(c.value(totals[period])))
				}
				return cells
			}),
		},
	}
}

// periodChart draws demand, production and stock. It is nil if there is one period.
func (r *report) periodChart() *table.Chart {
	if len(r.p.Periods) < 2 || r.full {
		return nil
	}
	demand, made, stock := table.Series{Name: "Demand"}, table.Series{Name: "Production"}, table.Series{Name: "Stock at the end"}
	hasDemand := r.hasDemand()
	for _, t := range r.periodTotals(cmp.Or(r.headline.plan, r.Plan)) {
		if !hasDemand {
			demand.Name, t.demand = "Delivered", t.used
		}
		demand.Y, made.Y, stock.Y = append(demand.Y, t.demand), append(made.Y, t.made), append(stock.Y, t.stock)
	}
	title, series := demand.Name+" and production", []table.Series{demand, made}
	if len(r.p.Stocks) > 0 {
		title, series = demand.Name+", production and stock", append(series, stock)
	}
	chart := &table.Chart{
		Shape: table.Timeline, Title: qualified(title, r.periodBasis()), Series: series,
		Across: table.Axis{Title: "Period"}, Up: table.Axis{Title: r.unit.Title(), Kind: table.Quantity},
	}
	for _, name := range r.p.Periods {
		chart.Categories = append(chart.Categories, words.Clip(name, 16))
	}
	return chart
}
