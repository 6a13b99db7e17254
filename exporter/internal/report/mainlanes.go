package report

import (
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// mainLanes lists what to ship or book on the lanes that carry most, over all periods.
func (r *report) mainLanes() []table.Section {
	routes := r.routesOf(r.headline.flows)
	order, shown := r.mainFlows(routes.flows)
	if len(order) == 0 {
		return nil
	}
	columns := r.mainLaneColumns()
	titles, values := r.routeTitles(), make([][]float64, len(columns))
	names := len(titles)
	for j, column := range columns {
		titles, values[j] = append(titles, column.title), make([]float64, len(order))
		for i, route := range routes.of {
			values[j][route] += column.value(i)
		}
	}
	t := &table.Table{Columns: table.Header(names, titles...), Rows: table.Each(shown, func(n int, cells []table.Cell) []table.Cell {
		cells = r.routeCells(routes.flows[order[n]].lane, cells)
		for j, column := range columns {
			cells = append(cells, column.cell(values[j][order[n]]))
		}
		return cells
	})}
	if rest := order[shown:]; len(rest) > 0 {
		footer := make([]table.Cell, names)
		footer[0] = table.String(words.Number(float64(len(rest))) + " more lanes")
		for j, column := range columns {
			total := 0.0
			for _, route := range rest {
				total += values[j][route]
			}
			footer = append(footer, column.cell(total))
		}
		t.Footer = [][]table.Cell{footer}
	}
	return []table.Section{{Heading: r.mainLanesHeading(shown < len(order)), Table: t}}
}

func (r *report) mainLanesHeading(isPart bool) string {
	h, heading := &r.headline, "What to ship"
	if h.basis == ofBooking {
		heading = "What to book"
	}
	if isPart {
		heading += " on the main lanes"
	}
	if r.hasPeriods {
		heading += ", over all periods"
	}
	switch {
	case h.basis == ofCentral:
		heading += ", at central values"
	case h.basis == ofPlan && r.quantityLevels(r.Plan) > 1:
		heading += ", mid-range"
	}
	return heading
}

// mainFlows returns the indexes of some flows, with those that are shown first. Each stage has its share of them,
// or the few large lanes into the depots would crowd out all those to customers.
func (r *report) mainFlows(flows []flow) (order []int, shown int) {
	const few = 8
	order = busiest(flows)
	if shown = len(order); shown > few+2 {
		shown = few
	}
	if !r.hasHubs {
		return order, shown
	}
	g := r.graphOf(flows)
	rank, ahead := make([]int, len(flows)), map[int]int{}
	for _, i := range order {
		rank[i] = ahead[g.stage(i)]
		ahead[g.stage(i)]++
	}
	slices.SortStableFunc(order, func(a, b int) int { return rank[a] - rank[b] })
	slices.SortStableFunc(order[:shown], func(a, b int) int { return g.stage(a) - g.stage(b) })
	return order, shown
}

// flowColumn is a figure that each of the headline's flows has.
type flowColumn struct {
	title string
	value func(flow int) float64
	cell  func(float64) table.Cell
}

func (r *report) mainLaneColumns() []flowColumn {
	h := &r.headline
	columns := []flowColumn{{r.unit.Title(), func(i int) float64 { return h.flows[i].units }, func(v float64) table.Cell { return quantity(v).With(table.Strong) }}}
	if h.plan == nil && r.Central != nil {
		central := r.centralUnits()
		return append(columns, flowColumn{r.unit.Title() + " at central values", func(i int) float64 { return central[h.flows[i].lane] }, quantity})
	}
	if h.plan == nil {
		return columns
	}
	if r.p.TruckCost.Len() > 0 {
		columns = append(columns, flowColumn{"Trucks", func(i int) float64 { return float64(h.plan.Shipments[i].Trucks) }, func(v float64) table.Cell { return count(int(v)) }})
	}
	if !r.addsUp(h.plan) {
		return columns
	}
	return append(columns, flowColumn{r.laneAmountTitle(h.plan), func(i int) float64 {
		return Middle(r.lanePayments(h.plan.Shipments[i]))
	}, func(v float64) table.Cell { return r.headlineCell(0, v).With(table.Plain) }})
}
