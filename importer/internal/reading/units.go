package reading

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

var quantityRoles = []string{"supply", "demand", "lane capacity", "throughput", "quantity", "truck capacity"}

// unitAt is a unit and the first cell that has it.
type unitAt struct {
	cell.Unit
	at grid.Spot
}

// checkUnits records a fault wherever two numbers that are added or multiplied differ in their units, since none is converted.
func (r *Reading) checkUnits() {
	const goods = "" // stands for all the quantities, and for what rates and prices are charged on
	first := map[string]unitAt{}
	agree := func(role, unit string, own unitAt) {
		if earlier, seen := first[role]; seen && earlier.Of != unit {
			r.failUnits(own.at, earlier.at)
		} else if !seen {
			first[role] = unitAt{cell.Unit{Of: unit}, own.at}
		}
	}
	for i, a := range r.Areas {
		own, role := r.unitOf(a), label.Key(label.WithoutBound(r.ranges[i].Role))
		switch {
		case own.Unit == cell.Unit{}:
		case slices.Contains(quantityRoles, role):
			agree(goods, own.String(), own)
		case own.Per != "":
			agree(goods, own.Per, own)
			fallthrough
		default:
			agree(role, own.Of, own)
		}
	}
}

// unitOf returns the unit that all the numbers of a range must share. A zero needs none.
func (r *Reading) unitOf(a grid.Area) (first unitAt) {
	for p, c := range a.Grid.In(a.Rect) {
		n, meaning, err := r.parser.Read(c)
		if err != nil || meaning != cell.Number || n.Low() == 0 && n.High() == 0 {
			continue
		}
		own := unitAt{r.parser.Unit(), grid.Spot{Grid: a.Grid, Pos: p}}
		if first = cmp.Or(first, own); own.Unit != first.Unit {
			r.failUnits(own.at, first.at)
			return unitAt{}
		}
	}
	return first
}

func (r *Reading) failUnits(at, other grid.Spot) {
	r.Failf(at, "%s is not in the same unit as %s in %s, and units are not converted: use one unit throughout, or write the numbers alone",
		cell.Quote(at.Cell().String()), cell.Quote(other.Cell().String()), r.WhereIs(other))
}
