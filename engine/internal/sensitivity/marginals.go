package sensitivity

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// place is a source or a destination, with the cheapest ways for it to move more and less.
// Either way may be the place's own link, which leaves the plan as it is.
type place struct {
	transport.Bounds
	moved, tiny, sign float64
	up, down          path
	// shortage is the cost of a unit below its want.
	shortage length
	// zero is the largest cost that counts as nothing.
	zero float64
}

// findMarginals fills in the marginal costs of every source and destination.
func (a *analysis) findMarginals(p *model.Problem, s *result.Sensitivity) {
	fromRoot, exactFrom := a.findPaths(a.root, forward, everyNode)
	toRoot, exactTo := a.findPaths(a.root, backward, everyNode)
	s.HoldsAtLeast = !exactFrom || !exactTo
	sign := transport.Sign(p, 0)
	placeAt := func(v int32, up, down []path) *place {
		node, cost := a.linkOf(v)
		return &place{a.bounds(v), a.moved[v], a.tiny, sign, a.extended(up[node], cost), a.extended(down[node], cost.Negated()), a.shortageCost(v), a.zero}
	}
	s.Sources = make([]result.Marginal, len(p.Sources))
	for i := range s.Sources {
		s.Sources[i] = placeAt(int32(i), toRoot, fromRoot).ofSource(&p.Sources[i])
	}
	s.Destinations = make([]result.Marginal, len(p.Destinations))
	for j := range s.Destinations {
		s.Destinations[j] = placeAt(a.sources+int32(j), fromRoot, toRoot).ofDestination(&p.Destinations[j])
	}
	a.findThroughputMarginals(sign, s)
}

// extended returns a path with a cost more.
func (a *analysis) extended(p path, cost length) path {
	if cost != (length{}) && p.cost != graph.Infinite {
		p.cost = a.cleaned(p.cost.Plus(cost))
	}
	return p
}

func (p *place) ofSource(s *model.Source) result.Marginal {
	if s.ShipAll {
		spare := p.Ceiling - max(s.MinSupply.Central(), 0)
		return result.Marginal{Of: "Supply", More: p.forced(p.up, math.Inf(1)), Less: p.forced(p.down, spare)}
	}
	return result.Marginal{Of: "Supply", More: p.raiseCeiling(), Less: p.lowerCeiling()}
}

func (p *place) ofDestination(d *model.Destination) result.Marginal {
	switch {
	case d.Demand != nil && d.MaxDemand == nil:
		return result.Marginal{Of: "Demand", More: p.raiseWant(math.Inf(1)), Less: p.lowerDemand()}
	case d.Demand != nil && p.shortage == (length{}):
		return result.Marginal{Of: "Demand", More: p.free(math.Inf(1)), Less: p.free(p.Want)}
	case d.Demand != nil:
		return result.Marginal{Of: "Demand", More: p.raiseWant(p.Ceiling - p.Want), Less: p.lowerWant()}
	case !math.IsInf(p.Ceiling, 1):
		return result.Marginal{Of: "Max demand", More: p.raiseCeiling(), Less: p.lowerCeiling()}
	default:
		return result.Marginal{Of: "Min demand", More: p.raiseDuty(p.Floor, math.Inf(1)), Less: p.lowerFloor()}
	}
}

func (p *place) raiseCeiling() result.Slope {
	if p.Ceiling-p.moved > p.tiny || !p.up.cost.Less(length{}) {
		return p.free(math.Inf(1))
	}
	return p.forced(p.up, math.Inf(1))
}

func (p *place) lowerCeiling() result.Slope {
	if p.moved-p.Floor <= p.tiny || math.IsInf(p.Ceiling, 1) {
		return p.free(p.Ceiling - p.Floor)
	}
	return p.forced(p.down, p.Ceiling-p.Floor)
}

func (p *place) raiseWant(most float64) result.Slope {
	// The unit goes unmet if others do already, or if that is no dearer than bringing it.
	if p.Want-p.moved > p.tiny || p.moved-p.Want <= p.tiny && (most <= p.tiny || !p.up.cost.Plus(length{Hi: p.zero}).Less(p.shortage)) {
		return p.forced(path{p.shortage, math.Inf(1)}, math.Inf(1))
	}
	return p.raiseDuty(p.Want, most)
}

// raiseDuty raises a floor, or a demand that is met, by no more than most.
func (p *place) raiseDuty(duty, most float64) result.Slope {
	if p.moved-duty <= p.tiny {
		return p.forced(p.up, most)
	}
	if p.up.cost != (length{}) {
		return p.free(min(p.moved-duty, most))
	}
	// The path's room includes what the place receives above its floor.
	return p.free(min(max(p.Floor-duty, 0)+p.up.room, most))
}

// lowerDemand lowers a demand that is its own ceiling, or that is not met.
func (p *place) lowerDemand() result.Slope {
	if p.moved-p.Floor <= p.tiny {
		return p.forced(path{p.shortage.Negated(), math.Inf(1)}, p.Want-p.Floor)
	}
	return p.forced(p.down, p.Want-p.Floor)
}

// lowerWant lowers a demand under a ceiling that stays.
func (p *place) lowerWant() result.Slope {
	switch {
	case p.Want-p.Ceiling > p.tiny:
		// Demand above the ceiling is only a shortage, and goes first.
		s := p.forced(path{p.shortage.Negated(), math.Inf(1)}, p.Want-p.Ceiling)
		rest := *p
		rest.Want = p.Ceiling
		if then := rest.lowerWant(); !then.None && then.CutsShortage == s.CutsShortage && math.Abs(then.Change-s.Change) <= p.zero {
			s.Holds += then.Holds
		}
		return s
	case p.Want-p.moved > p.tiny:
		return p.lowerDemand()
	case p.Want-p.Floor <= p.tiny || p.moved-p.Want > p.tiny || !p.down.cost.Less(length{}):
		return p.free(p.Want)
	}
	return p.forced(p.down, p.Want-p.Floor)
}

func (p *place) lowerFloor() result.Slope {
	if p.moved-p.Floor > p.tiny || !p.down.cost.Less(length{}) {
		return p.free(p.Floor)
	}
	return p.forced(p.down, p.Floor)
}

// forced returns the slope of sending units along a path, no more than most.
func (p *place) forced(along path, most float64) result.Slope {
	if along.cost.Tier > 0 || most <= p.tiny {
		return result.Slope{None: true}
	}
	return result.Slope{Change: withSign(p.sign, along.cost.Hi), Holds: min(along.room, most), CutsShortage: along.cost.Tier < 0}
}

// free returns the slope of a change that costs nothing.
func (p *place) free(holds float64) result.Slope { return p.forced(path{room: holds}, holds) }
