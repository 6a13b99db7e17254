// Package transport reads a problem's own numbers, as the table that the sheet shows: the bounds of its places and lanes,
// and what a unit on a lane is worth. The papers' methods, and the totals and the check of a plan, go by that.
// It takes nothing from [network.Compile], so that they do not share its mistakes.
package transport

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Instance is a table of sources and destinations with exact numbers. Its cost is minimised.
type Instance struct {
	Lanes model.Lanes
	// Cost has an entry for each lane, and so has Capacity unless it is nil.
	Cost, Capacity        []float64
	Sources, Destinations []Bounds

	// Minimum is nil, or holds the least that each lane must carry.
	Minimum []float64

	// Stocks and Opening have an entry for each of the problem's stocks. They are for checking a plan: a table cannot be solved with them.
	Stocks  []Bounds
	Opening []float64
	isLast  []bool
}

// Bounds limits what a source ships or a destination receives. At a hub they are on what is made and used there.
type Bounds = network.Bounds

// Quantities returns p with its quantities picked and cut off at zero, and no costs yet.
// It calls pick once for each quantity. Limits that products share are relaxed: each has the whole ceiling, and no floor.
func Quantities(p *model.Problem, pick network.Pick) *Instance {
	in := &Instance{Lanes: p.Lanes, Sources: make([]Bounds, len(p.Sources)), Destinations: make([]Bounds, len(p.Destinations))}
	for i := range p.Sources {
		in.Sources[i] = sourceBounds(&p.Sources[i], pick)
	}
	for j := range p.Destinations {
		in.Destinations[j] = destinationBounds(&p.Destinations[j], pick)
	}
	if p.Capacity.Len() > 0 {
		in.Capacity = make([]float64, p.Capacity.Len())
		for lane := range in.Capacity {
			in.Capacity[lane] = ceiling(pick(p.Capacity.At(lane)))
		}
	}
	if feature.Among(p, feature.LaneMinimums) != 0 {
		in.Minimum = minimums(p, pick)
	}
	in.pickStocks(p, pick)
	return in
}

func minimums(p *model.Problem, pick network.Pick) []float64 {
	least := make([]float64, p.Minimum.Len())
	for lane := range least {
		least[lane] = max(pick(p.Minimum.At(lane)), 0)
	}
	for _, group := range p.SharedLanes {
		for k := 0; k < len(group) && len(group) > 1; k++ {
			least[group[k]] = 0
		}
	}
	return least
}

// sourceBounds returns a source's bounds with its quantities picked and cut off at zero.
func sourceBounds(s *model.Source, pick network.Pick) Bounds {
	b := Bounds{Floor: max(pick(s.MinSupply), 0), Ceiling: ceiling(pick(s.Supply))}
	if s.ShipAll {
		b.Floor = max(b.Floor, b.Ceiling)
	}
	return b
}

// destinationBounds returns a destination's bounds with its quantities picked and cut off at zero.
func destinationBounds(d *model.Destination, pick network.Pick) Bounds {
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
func Central(p *model.Problem) *Instance { return Level(p, 0, 1) }

// Level returns level k of p alone, for its first objective.
func Level(p *model.Problem, k, levels int) *Instance {
	in := Quantities(p, network.AtLevel(k, levels))
	in.Cost = ValuationAt(p, 0, k, levels).laneCosts()
	return in
}
