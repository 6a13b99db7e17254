package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// side is the sources or the destinations, with what a plan does at each.
type side struct {
	place string
	names []string
	// titles names what is moved, its limit, and what is left.
	titles   [3]string
	balances []model.Balance
	// limit returns a place's supply or demand at each level, or nil.
	limit func(i, levels int) []float64
	// leftLook marks what is left, if that is bad news.
	leftLook table.Look
}

func (r *report) sides(plan *model.Plan) (sources, destinations side) {
	return side{"Source", r.sourceNames(), [3]string{"Shipped", "Supply", "Unused"}, plan.Sources, r.supply, table.Plain},
		side{"Destination", r.destinationNames(), [3]string{"Received", r.demandTitle(), "Short"}, plan.Destinations, r.ceiling, table.Bad}
}

// only returns the side with the given places alone.
func (s side) only(places []int) side {
	part := side{place: s.place, titles: s.titles, leftLook: s.leftLook, limit: func(i, levels int) []float64 { return s.limit(places[i], levels) }}
	for _, i := range places {
		part.names, part.balances = append(part.names, s.names[i]), append(part.balances, s.balances[i])
	}
	return part
}

func (r *report) sourceNames() []string {
	names := make([]string, len(r.p.Sources))
	for i, s := range r.p.Sources {
		names[i] = s.Name
	}
	return names
}

func (r *report) destinationNames() []string {
	names := make([]string, len(r.p.Destinations))
	for j, d := range r.p.Destinations {
		names[j] = d.Name
	}
	return names
}

// figures returns a cell for each of the side's titles.
func (s side) figures(i, k, levels int) [3]table.Cell {
	cells := [3]table.Cell{quantity(s.balances[i].Moved[k]), {}, quantity(s.balances[i].Left[k])}
	if limit := s.limit(i, levels); limit != nil {
		cells[1] = quantity(limit[k])
	}
	if cells[2].Value > 0 {
		cells[2].Look = s.leftLook
	}
	return cells
}

// isTurned reports whether the plan's table has its destinations down the side, because it would otherwise be too wide to read.
func (r *report) isTurned() bool {
	const wide = 24
	return len(r.p.Destinations) > max(wide, 2*len(r.openSources))
}

func (r *report) placesAcross() int {
	if r.isTurned() {
		return len(r.openSources)
	}
	return len(r.p.Destinations)
}

func (r *report) placesDown() int {
	return len(r.openSources) + len(r.p.Destinations) - r.placesAcross()
}

func (r *report) fitsGrid() bool {
	return !r.isNetwork() && r.placesAcross() <= mostColumns && len(r.openSources)*len(r.p.Destinations) <= mostCells
}

// grid is a plan as a table of sources by destinations, with a row for each level of a place.
type grid struct {
	*report
	plan         *model.Plan
	down, across side
	// turned is set when the destinations are down the side.
	turned bool
	// used holds the shipments of each place down the side.
	used [][]gridCell
	// levelNames is a single empty name if there is no column for the level.
	levelNames []string
	// most is the largest shipment, which gets the darkest shade.
	most float64
}

type gridCell struct {
	column   int
	quantity []float64
}

func (r *report) newGrid(plan *model.Plan, levelNames []string) grid {
	g := grid{report: r, plan: plan, levelNames: levelNames}
	g.down, g.across = r.sides(plan)
	if len(r.openSources) < len(g.down.balances) {
		g.down = g.down.only(r.openSources)
	}
	g.used = make([][]gridCell, len(g.down.names))
	for _, s := range plan.Shipments {
		row, column := r.p.Lanes.Ends(s.Lane)
		row, _ = slices.BinarySearch(r.openSources, row)
		g.used[row], g.most = append(g.used[row], gridCell{column, s.Quantity}), max(g.most, slices.Max(s.Quantity))
	}
	if r.isTurned() {
		g.turn()
	}
	return g
}

// turn swaps the rows and the columns.
func (g *grid) turn() {
	used := make([][]gridCell, len(g.across.names))
	for row, cells := range g.used {
		for _, c := range cells {
			used[c.column] = append(used[c.column], gridCell{row, c.quantity})
		}
	}
	g.down, g.across, g.used, g.turned = g.across, g.down, used, !g.turned
}

// label starts the row of a name at level k.
func (g grid) label(cells []table.Cell, name string, k int) []table.Cell {
	if k > 0 {
		name = ""
	}
	cells = append(cells, table.String(name).With(table.Strong))
	if g.levelNames[0] != "" {
		cells = append(cells, table.String(g.levelNames[k]).With(table.Muted))
	}
	return cells
}

// shipments returns the table without the places' balances.
func (g grid) shipments() *table.Table {
	labels := []string{`From \ To`}
	if g.turned {
		labels[0] = `To \ From`
	}
	if g.levelNames[0] != "" {
		labels = append(labels, "Level")
	}
	levels := len(g.levelNames)
	return &table.Table{
		Columns: table.Header(len(labels), slices.Concat(labels, g.across.names)...), Grid: true, Labels: len(labels), Group: levels,
		Rows: table.Each(levels*len(g.down.names), func(n int, cells []table.Cell) []table.Cell { return g.row(cells, n/levels, n%levels) }),
	}
}

func (g grid) row(cells []table.Cell, i, k int) []table.Cell {
	cells = g.label(cells, g.down.names[i], k)
	labels := len(cells)
	cells = append(cells, make([]table.Cell, len(g.across.names))...)
	for _, c := range g.used[i] {
		cells[labels+c.column] = quantity(c.quantity[k]).With(g.shade(c.quantity, k))
	}
	return cells
}

// shade darkens with the quantity. A shipment that is impossible is marked instead.
func (g grid) shade(levels []float64, k int) table.Look {
	switch {
	case g.isImpossible(g.plan, levels):
		return table.Bad
	case words.Tidy(levels[k]) <= 0:
		return table.Muted
	}
	return shadeOf(levels[k], g.most)
}

func shadeOf(units, most float64) table.Look {
	const shades = 4
	return table.Shade1 + table.Look(min(math.Ceil(shades*units/most), shades)-1)
}

// summedDown gives a column's total its formula: over the rows of its own level, if there are several.
func (g grid) summedDown(total table.Cell) table.Cell {
	const levelColumn = 1
	if len(g.levelNames) == 1 {
		return total.From(table.SumColumn, levelColumn, 0)
	}
	return total.From(table.SumLevel, levelColumn, 0)
}

// balanced returns the table with each place's balance at its edge.
func (g grid) balanced() *table.Table {
	t, levels := g.shipments(), len(g.levelNames)
	if len(g.down.balances) == 0 {
		return t
	}
	last := len(t.Columns) - 1
	t.Columns = append(t.Columns, table.Columns(table.Figures, g.down.titles[:]...)...)
	t.Rows = table.Each(levels*len(g.down.names), func(n int, cells []table.Cell) []table.Cell {
		figures := g.down.figures(n/levels, n%levels, levels)
		figures[0] = figures[0].With(table.Strong).From(table.SumAcross, t.Labels, last)
		return append(g.row(cells, n/levels, n%levels), figures[:]...)
	})
	const moved, left = 0, 2
	for f, title := range g.across.titles {
		if f == left && len(mostLeft(g.across.balances)) == 0 {
			break
		}
		for k := range levels {
			cells := g.label(nil, title, k)
			for j := range g.across.names {
				cell := g.across.figures(j, k, levels)[f]
				if f == moved {
					cell = g.summedDown(cell)
				}
				cells = append(cells, cell)
			}
			if f == moved {
				cells = append(cells, quantity(shipped(g.plan)[k]).From(table.SumAcross, t.Labels, last))
			}
			t.Footer = append(t.Footer, cells)
		}
	}
	return t
}
