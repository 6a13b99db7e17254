package recognize

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file deals with numbers that are not for one unit of goods: trucks, thousands and sizes of plant.

// settleTrucks pairs the cost of a truck with what it holds. Either alone cannot be used as it stands.
func (f *finder) settleTrucks(r *reading.Reading, s *spec.Spec, d *draft) {
	costs, sizes := s.Terms[spec.TruckCost], s.Terms[spec.TruckCapacity]
	if len(costs) > 0 && len(sizes) == 0 {
		s.TruckCapacity = f.TruckCapacity(r.Home)
	}
	if len(costs) == 0 {
		for _, l := range sizes {
			f.leftOut[l.Area()] = "there is no Cost per truck to go with it, so the lanes carry any amount at their rates"
		}
		s.Terms[spec.TruckCapacity] = nil
	}
	g := d.first()
	if by := g.title.By; g.Use() != spec.Rate || g.title.Subject != rules.Cost || !rules.IsPerTruck(by.Label) || !by.Label.Hints(label.Per) && !strings.Contains(by.Text, "/") {
		return
	}
	states := func(unit label.Hint) bool {
		return slices.ContainsFunc(d.vectors, func(v *spec.Vector) bool { return v.Role.IsQuantity() && v.Line.Label.Hints(unit) })
	}
	if states(label.Goods) && !states(label.Truck) {
		r.Failf(g.Spot(), "%s is for each truck, but the supplies and demands are not in trucks: add a column or a row \"Truck capacity\"", cell.Quote(g.Heading))
	} else if !states(label.Truck) {
		r.Warnf(g.Spot(), "%s is for each truck, so the supplies and demands were read as truckloads: if they are not, add a column or a row \"Truck capacity\"", cell.Quote(g.Heading))
	}
}

// scaleFixedCosts counts fixed costs in thousands or millions as such, if nothing else is headed so.
func (f *finder) scaleFixedCosts(r *reading.Reading, s *spec.Spec, d *draft) {
	const scaled = label.Thousands | label.Millions
	if d.any(func(g *group) bool {
		return g.Use() != spec.FixedCost && (g.title.By.Label.Hints(scaled) || slices.ContainsFunc(g.Table.Titles, func(t table.Title) bool { return t.Label.Hints(scaled) }))
	}) {
		return
	}
	scaleOf := func(role table.Role) label.Hint {
		for _, unit := range []label.Hint{label.Thousands, label.Millions} {
			if slices.ContainsFunc(s.Vectors, func(v spec.Vector) bool { return v.Role == role && v.Line.Label.Hints(unit) }) {
				return unit
			}
		}
		return 0
	}
	for i, v := range s.Vectors {
		if title := v.Table.Titles; len(title) > 0 && title[0].Label.Hints(scaled) && !f.rated[v.Table] {
			s.Vectors[i].Line.Label = label.Parse(v.Line.Heading + " " + title[0].Text)
		}
	}
	supply, demand := scaleOf(table.Supply), scaleOf(table.Demand)
	for i := range s.Vectors {
		switch v := &s.Vectors[i]; {
		case !v.Line.Label.Hints(scaled):
		case v.Role == table.FixedCost && supply|demand == 0:
			if v.Scale = 1e3; v.Line.Label.Hints(label.Millions) {
				v.Scale = 1e6
			}
			r.Warnf(v.Table.Spot(v.Line.At), "%s was multiplied by %.0f, since the rates and quantities are not headed so: if they are on that scale too, say so in their headings", cell.Quote(v.Line.Heading), v.Scale)
		case supply != demand && (v.Role == table.Supply || v.Role == table.Demand):
			r.Warnf(v.Table.Spot(v.Line.At), "%s is on a scale of its own, and units are not converted: check that the supplies and the demands are in one unit", cell.Quote(v.Line.Heading))
		}
	}
}

// warnOfSizes points out that a low and a high capacity, each with its fixed cost, are more often two sizes of a plant than an interval.
func warnOfSizes(r *reading.Reading, s *spec.Spec) {
	high := func(role table.Role) int {
		return slices.IndexFunc(s.Vectors, func(v spec.Vector) bool { return v.Role == role && v.Bound == label.High })
	}
	if i := high(table.FixedCost); i >= 0 && high(table.Supply) >= 0 && s.Vectors[i].Line.Split != table.BySize && !s.Counted {
		r.Warnf(s.Vectors[i].First(0), "the low and high capacities and fixed costs were read as the ends of intervals: if they are sizes to choose from, head the fixed costs Low capacity and High capacity")
	}
}
