// Package transport solves transportation problems whose numbers are all known:
// first the floors, then the least shortage, then the least cost.
package transport

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Instance is a transportation problem with exact numbers. Its cost is minimised.
type Instance struct {
	Lanes model.Lanes
	// Cost has an entry for each lane, and so has Capacity unless it is nil.
	Cost, Capacity        []float64
	Sources, Destinations []Bounds
}

// Bounds limits what a source ships or a destination receives.
type Bounds struct {
	// Floor is hard.
	Floor float64
	// Want is met as far as it can be. It is 0 for a source.
	Want float64
	// Ceiling may be +Inf.
	Ceiling float64
}

// Pick chooses one value of an uncertain number.
type Pick func(uncertain.Number) float64

// AtLevel picks level k of so many levels.
func AtLevel(k, levels int) Pick {
	return func(n uncertain.Number) float64 { return n.Level(k, levels) }
}

// Quantities returns p with its quantities picked and cut off at zero, and no costs yet.
// It calls pick once for each quantity.
func Quantities(p *model.Problem, pick Pick) *Instance {
	in := &Instance{Lanes: p.Lanes, Sources: make([]Bounds, len(p.Sources)), Destinations: make([]Bounds, len(p.Destinations))}
	for i := range p.Sources {
		in.Sources[i] = SourceBounds(&p.Sources[i], pick)
	}
	for j := range p.Destinations {
		in.Destinations[j] = DestinationBounds(&p.Destinations[j], pick)
	}
	if p.Capacity.Len() > 0 {
		in.Capacity = make([]float64, p.Capacity.Len())
		for lane := range in.Capacity {
			in.Capacity[lane] = ceiling(pick(p.Capacity.At(lane)))
		}
	}
	return in
}

// SourceBounds returns a source's bounds with its quantities picked and cut off at zero.
func SourceBounds(s *model.Source, pick Pick) Bounds {
	b := Bounds{Floor: max(pick(s.MinSupply), 0), Ceiling: ceiling(pick(s.Supply))}
	if s.ShipAll {
		b.Floor = max(b.Floor, b.Ceiling)
	}
	return b
}

// DestinationBounds returns a destination's bounds with its quantities picked and cut off at zero.
func DestinationBounds(d *model.Destination, pick Pick) Bounds {
	b := Bounds{Floor: max(pick(d.MinDemand), 0), Ceiling: math.Inf(1)}
	if d.Demand != nil {
		b.Want = max(pick(*d.Demand), 0)
		b.Ceiling = b.Want
	}
	if d.MaxDemand != nil {
		b.Ceiling = ceiling(pick(*d.MaxDemand))
	}
	return b
}

func ceiling(quantity float64) float64 {
	if quantity >= model.NoLimitFrom {
		return math.Inf(1)
	}
	return max(quantity, 0)
}

// Central returns p at central values, for its first objective.
func Central(p *model.Problem) *Instance {
	in := Quantities(p, uncertain.Number.Central)
	in.Cost = CentralCosts(p, 0)
	return in
}

// Level returns level k of p alone, for its first objective.
func Level(p *model.Problem, k, levels int) *Instance {
	in := Quantities(p, AtLevel(k, levels))
	in.Cost = toMinimise(p, 0, LevelValues(p, 0, k, levels))
	return in
}
