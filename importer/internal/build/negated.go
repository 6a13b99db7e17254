package build

import (
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// findNegatedDemands notes whether every demand has a minus, as where goods that leave a network are counted against those that enter.
// A minus among positive demands stays a fault.
func (b *builder) findNegatedDemands() {
	var first *facts.List
	for i := range b.Lists {
		l := &b.Lists[i]
		if !l.Role.IsDemand() || b.orders.holds(l) {
			continue
		}
		if l.Role != role.Demand || l.Implied != 0 || l.Form == facts.ByLanes {
			return
		}
		for _, place := range l.Places.Names {
			for _, line := range place.Lines {
				n, _ := b.source.Quiet(l.At(line).Cell())
				if n.High() > 0 {
					return
				}
				if n.Low() < 0 && first == nil {
					first = l
				}
			}
		}
	}
	b.negatedDemands = first != nil
	if b.negatedDemands && !b.Counted {
		b.Warnf(first.First(0), "no demand in %s is above 0, so each was read without its minus: add the row \"counted, yes\" to end this warning", b.Where(first.Area()))
	}
}
