package published

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// fuzzyNetwork is the distributor's linear program as a network. Its nodes are the sources,
// the destinations and a root. Its arcs are the lanes and then one for each place, from the
// root to a source or from a destination to the root, which carries the place's total.
type fuzzyNetwork struct {
	lanes, root int
	tail, head  []int
	// cost holds each lane's rate or margin, negated if it is maximised.
	cost   []uncertain.Number
	limits []limits
	// rounding is the quantity that counts as nothing.
	rounding float64
}

// limits divides a place's total into stretches. Stretch s runs from marks[s]
// to marks[s+1], and each unit in it adds tiers[s] to a penalty that outranks all cost.
type limits struct {
	marks []uncertain.Number
	tiers []int
}

// A loop passes at most two places' arcs, so each tier outweighs any two below it.
const (
	tierOutside = 16
	tierFloor   = 4
	tierDemand  = 1
)

func newFuzzyNetwork(p *model.Problem) *fuzzyNetwork {
	sources := len(p.Sources)
	n := &fuzzyNetwork{lanes: p.Lanes.Len(), root: sources + len(p.Destinations)}
	n.rounding = transport.ScaleOf(transport.Quantities(p, uncertain.Number.Central)).Tolerance()
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			j := int(p.Lanes.To[lane])
			cost := p.Objectives[0].Rates.At(lane)
			if p.Priced {
				cost = p.Destinations[j].SellPrice.Sub(p.Sources[i].BuyPrice).Sub(cost)
			}
			if p.Maximizes(0) {
				cost = cost.Neg()
			}
			n.tail, n.head, n.cost = append(n.tail, i), append(n.head, sources+j), append(n.cost, cost)
		}
	}
	for i, s := range p.Sources {
		floor := s.MinSupply
		if s.ShipAll {
			floor = s.Supply
		}
		n.addPlace(n.root, i, floor, uncertain.Number{}, s.Supply)
	}
	for j, d := range p.Destinations {
		demand, ceiling := uncertain.Number{}, uncertain.Exact(math.Inf(1))
		if d.Demand != nil {
			demand, ceiling = *d.Demand, *d.Demand
		}
		if d.MaxDemand != nil {
			ceiling = *d.MaxDemand
		}
		n.addPlace(sources+j, n.root, d.MinDemand, demand, ceiling)
	}
	return n
}

func (n *fuzzyNetwork) addPlace(tail, head int, floor, demand, ceiling uncertain.Number) {
	endless := uncertain.Exact(math.Inf(1))
	if ceiling.Low() >= model.NoLimitFrom {
		ceiling = endless
	}
	l := limits{marks: []uncertain.Number{endless.Neg(), {}}, tiers: []int{-tierOutside}}
	extend := func(mark uncertain.Number, tier int) {
		if mark.Central() > l.marks[len(l.marks)-1].Central() {
			l.marks, l.tiers = append(l.marks, mark), append(l.tiers, tier)
		}
	}
	upToCeiling := func(mark uncertain.Number) uncertain.Number {
		if mark.Central() > ceiling.Central() {
			return ceiling
		}
		return mark
	}
	extend(upToCeiling(floor), -tierFloor)
	extend(upToCeiling(demand), -tierDemand)
	extend(ceiling, 0)
	extend(endless, tierOutside)
	n.tail, n.head, n.limits = append(n.tail, tail), append(n.head, head), append(n.limits, l)
}
