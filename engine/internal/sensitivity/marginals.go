package sensitivity

import (
	"math"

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
}

// findMarginals fills in the marginal costs of every source and destination.
func (a *analysis) findMarginals(p *model.Problem, s *result.Sensitivity) {
	fromRoot, exactFrom := a.findPaths(forward)
	toRoot, exactTo := a.findPaths(backward)
	s.HoldsAtLeast = !exactFrom || !exactTo
	sign := transport.Sign(p, 0)
	s.Sources = make([]result.Marginal, len(p.Sources))
	for i := range s.Sources {
		source := place{a.in.Sources[i], a.moved[i], a.tiny, sign, toRoot[i], fromRoot[i]}
		s.Sources[i] = source.ofSource(&p.Sources[i])
	}
	s.Destinations = make([]result.Marginal, len(p.Destinations))
	for j := range s.Destinations {
		v := len(p.Sources) + j
		destination := place{a.in.Destinations[j], a.moved[v], a.tiny, sign, fromRoot[v], toRoot[v]}
		s.Destinations[j] = destination.ofDestination(&p.Destinations[j])
	}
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
	if p.Want-p.moved > p.tiny {
		return result.Slope{None: true}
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
		return p.forced(path{length{Tier: -1}, math.Inf(1)}, p.Want-p.Floor)
	}
	return p.forced(p.down, p.Want-p.Floor)
}

// lowerWant lowers a demand under a ceiling that stays.
func (p *place) lowerWant() result.Slope {
	switch {
	case p.Want-p.Ceiling > p.tiny:
		// Demand above the ceiling is only a shortage, and goes first.
		s := result.Slope{Holds: p.Want - p.Ceiling, CutsShortage: true}
		rest := *p
		rest.Want = p.Ceiling
		if then := rest.lowerWant(); then.CutsShortage && then.Change == 0 {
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
