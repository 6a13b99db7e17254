package report

import (
	"math"
	"slices"
	"sort"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) destinationNames() []string {
	names := make([]string, len(r.p.Destinations))
	for j, d := range r.p.Destinations {
		names[j] = d.Name
	}
	return names
}

// grid returns a plan as a table of sources by destinations, shaded by quantity, with each place's balance at the edge.
func (r *report) grid(plan *model.Plan) *table.Table {
	levels, width := r.quantityLevels(plan), len(r.p.Destinations)
	balanced := len(plan.Sources) == len(r.p.Sources) && len(plan.Destinations) == width
	most := 0.0
	for _, s := range plan.Shipments {
		most = max(most, Middle(s.Quantity))
	}
	rows := make([][]table.Cell, len(r.p.Sources))
	for i := range rows {
		rows[i] = make([]table.Cell, 1+width, 4+width)
		rows[i][0] = table.String(r.p.Sources[i].Name).With(table.Strong)
		first, end := r.p.Lanes.Of(i)
		start := sort.Search(len(plan.Shipments), func(s int) bool { return plan.Shipments[s].Lane >= first })
		for _, s := range plan.Shipments[start:] {
			if s.Lane >= end {
				break
			}
			rows[i][1+r.p.Lanes.To[s.Lane]] = packed(s.Quantity).With(r.shade(plan, s.Quantity, most))
		}
		if balanced {
			moved := packed(plan.Sources[i].Moved).With(table.Strong)
			if levels == 1 {
				moved = moved.From(table.SumAcross, 1, width)
			}
			rows[i] = append(rows[i], moved, packed(r.supply(i, levels)), packed(plan.Sources[i].Left))
		}
	}
	grid := &table.Table{Columns: table.Header(1, append([]string{"From \\ To"}, r.destinationNames()...)...), Rows: table.Fixed(rows...), Grid: true, Labels: 1}
	if balanced {
		grid.Columns = append(grid.Columns, table.Columns(table.Figures, "Shipped", "Supply", "Unused")...)
		grid.Footer = r.gridFooter(plan, levels)
	}
	return grid
}

func (r *report) gridFooter(plan *model.Plan, levels int) [][]table.Cell {
	// Cells of text do not add up, so only plain quantities get formulas.
	sum := func(values []float64) table.Cell {
		return packed(values).From(either(levels == 1, table.SumColumn, table.None), 0, 0)
	}
	received, wanted, short := table.Strings("Received"), table.Strings(r.demandTitle()), table.Strings("Short")
	for j, balance := range plan.Destinations {
		received = append(received, sum(balance.Moved))
		if wanted = append(wanted, table.Cell{}); r.ceiling(j, levels) != nil {
			wanted[1+j] = packed(r.ceiling(j, levels))
		}
		short = append(short, packed(balance.Left).With(either(words.Tidy(slices.Max(balance.Left)) > 0, table.Bad, table.Plain)))
	}
	footer := [][]table.Cell{append(received, sum(shipped(plan))), wanted}
	if len(mostLeft(plan.Destinations)) > 0 {
		footer = append(footer, append(short, packed(plan.Shortage)))
	}
	return footer
}

// shade darkens with the quantity. A shipment that is impossible is marked instead.
func (r *report) shade(plan *model.Plan, levels []float64, most float64) table.Look {
	if r.isImpossible(plan, levels) {
		return table.Bad
	}
	const shades = 4
	if most <= 0 {
		return table.Shade1
	}
	return table.Shade1 + table.Look(max(0, min(math.Ceil(shades*Middle(levels)/most)-1, shades-1)))
}
