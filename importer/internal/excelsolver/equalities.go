package excelsolver

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// settleBalance reads the supplies as ceilings if the model has = on every supply and
// every demand, as textbooks write it, and one of them is uncertain: they could never balance.
func (b *builder) settleBalance(p *model.Problem, from *side) {
	ceilings := b.allEqual(p) && hasUncertainQuantity(p)
	if ceilings {
		b.Warnf(from.limits[0][0].at, "the Solver model has = on every supply and every demand, which cannot balance once one of them is uncertain, "+
			"so the supplies were read as ceilings (<=)")
	}
	for i := range p.Sources {
		if s := &p.Sources[i]; ceilings {
			s.ShipAll = false
		} else if s.ShipAll {
			s.MinSupply = uncertain.Number{} // a floor adds nothing to =
		}
	}
}

func (b *builder) allEqual(p *model.Problem) bool {
	return len(b.AtLeast) == 0 && !slices.ContainsFunc(p.Sources, func(s model.Source) bool { return !s.ShipAll }) &&
		!slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.Demand == nil })
}

// hasUncertainQuantity needs every destination to have a demand.
func hasUncertainQuantity(p *model.Problem) bool {
	return slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.Supply.Low() < s.Supply.High() }) ||
		slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.Demand.Low() < d.Demand.High() })
}
