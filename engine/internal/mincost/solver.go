// Package mincost solves a network's instances, in decimal quantities, by the network simplex of package flow:
// first the floors, then the least shortage, then the least cost.
//
// Given several levels, it looks for flows x⁰, x¹, … with each xᵗ inside level t's bounds, that rise from level to level on
// every arc that may not fall. Layer t of the flow network carries the increment xᵗ − xᵗ⁻¹. What a link at the root carries
// beyond its base is one arc from its node in layer t to the same node in layer t+1, so its bounds hold exactly.
//
// The bounds of any other arc are on a sum over the layers, which no arc can express. They are relaxed: each increment has the
// level's whole ceiling, and only the lowest has a floor. [Relaxes] says whether that leaves anything out.
//
// If some link may fall, as stock does, its increment would need no floor at all, and goods would run backwards. The levels are then
// solved apart instead: layer t carries the whole of xᵗ, every bound holds, and it is their order that is relaxed.
package mincost

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// ErrUnbounded reports a problem with no best plan.
var ErrUnbounded = errors.New("there is no best plan: a lane gains on every unit, and neither of its ends has a limit; give one of them a supply or a maximum demand")

// Solver solves an instance again and again, each time from the last basis.
// It is not safe for concurrent use.
type Solver struct {
	*network.Graph
	levels []*network.Instance
	layout
	// apart is set if each layer carries its level's whole flow. levelCosts then holds what a unit on the table's arcs costs at each level alone.
	apart      bool
	levelCosts [][]float64
	scale      Scale
	// capacities holds, for each layer, the table's capacities in units. supplies has an entry for each node of each layer.
	capacities [][]int64
	supplies   []int64
	// forced holds the table's minimums, by layer and arc.
	forced []flow.LaneFlow
	// lacksArc is set when new numbers need an arc that was left out, and pricesLinks once a link has had a cost.
	lacksArc, pricesLinks bool

	flows []flow.LaneFlow
	// merged is scratch space for collectFlows.
	merged    []bool
	certified bool
}

// NewSolver returns a solver for levels that share their graph. Between solves, the caller may change their numbers in place.
//
// A level's costs are those of a unit at that level alone, but for the table's: its Cost is
// that of a unit which is added at that level, and so stays in all the levels above.
func NewSolver(levels ...*network.Instance) *Solver {
	return newSolver(levels, levels[0].InnerLinks() > 0)
}

// newSolver leaves out, if it is to presolve, the arcs and nodes that the present numbers do not need.
func newSolver(levels []*network.Instance, presolve bool) *Solver {
	s := &Solver{Graph: levels[0].Graph, levels: levels, apart: SolvesApart(levels)}
	s.supplies = make([]int64, s.Nodes*len(levels)+1)
	s.flows = make([]flow.LaneFlow, 0, s.Nodes*len(levels))
	s.layOut(presolve)
	return s
}

// Levels returns the instances that the solver was made for.
func (s *Solver) Levels() []*network.Instance { return s.levels }

// SolvesApart reports whether the solver's flows for these levels keep every bound, and may be out of order.
func SolvesApart(levels []*network.Instance) bool {
	return len(levels) > 1 && slices.ContainsFunc(levels[0].Links, func(l network.Link) bool { return l.MayFall })
}

// lowestIn returns the lowest of the layers whose flows add up to a level's.
func (s *Solver) lowestIn(level int) int {
	if s.apart {
		return level
	}
	return 0
}

// Relaxes reports whether the solver's flows for these levels may break a bound or their order, or gain without a limit that the levels have.
func Relaxes(levels []*network.Instance) bool {
	if len(levels) == 1 {
		return false
	}
	if SolvesApart(levels) {
		return true
	}
	lowest := levels[0]
	for _, in := range levels {
		if in.Capacity != nil || !slices.Equal(in.Minimum, lowest.Minimum) {
			return true
		}
		for link, b := range in.Bounds {
			if !in.Inner(link) {
				continue
			}
			if b.Floor != lowest.Bounds[link].Floor || !math.IsInf(b.Ceiling, 1) {
				return true
			}
		}
	}
	return false
}

// Solve finds an optimal flow and reports whether the floors can be met. If they cannot,
// nothing else may be asked of the solver until the next solve. Call Certify for a proof.
func (s *Solver) Solve(ctx context.Context) (feasible bool, err error) {
	s.certified = false
	loaded := s.load()
	if s.lacksArc {
		*s = *newSolver(s.levels, false)
		loaded = s.load()
	}
	if !loaded {
		return false, nil
	}
	err = s.simplex.Solve(ctx)
	if errors.Is(err, flow.ErrUnbounded) {
		return false, ErrUnbounded
	}
	s.collectFlows()
	return err == nil && s.simplex.Unrouted() <= 2*s.scale.Rounding*int64(len(s.levels)), err
}

// BreakTies moves to the flow that is cheapest under second costs, among those that are optimal so far.
// Those of the table come from a function. Those of the links are given for each level, or are zero.
func (s *Solver) BreakTies(ctx context.Context, cost func(level, arc int) float64, links ...*network.Costs) error {
	s.certified = false
	if added := cost; s.apart {
		cost = func(level, arc int) float64 {
			if level == len(s.levels)-1 {
				return added(level, arc)
			}
			return added(level, arc) - added(level+1, arc)
		}
	}
	arcCosts, rowCosts := map[flow.Link]float64{}, map[int]float64{}
	for t := range links {
		for link := range s.Links {
			piece := s.piece(t, link)
			below, above := s.pieceCosts(t, link, func(k int) *network.Costs { return links[k] })
			if s.isContracted(link) && above != 0 {
				rowCosts[s.node(t, s.Links[link].To)] = above
			}
			s.noteCost(arcCosts, piece.below, below)
			s.noteCost(arcCosts, piece.above, above)
		}
	}
	err := s.simplex.BreakTies(ctx, func(table, index int) float64 {
		switch {
		case table == flow.Links:
			return arcCosts[flow.Link(index)]
		case len(rowCosts) > 0:
			row, _ := s.Ends(index)
			return cost(table, index) + rowCosts[s.node(table, row)]
		}
		return cost(table, index)
	})
	s.collectFlows()
	if errors.Is(err, flow.ErrUnbounded) {
		return ErrUnbounded
	}
	return err
}

func (s *Solver) noteCost(costs map[flow.Link]float64, arc flow.Link, cost float64) {
	if cost == 0 || arc == noArc {
		return
	}
	costs[arc] = cost
	if !s.pricesLinks {
		s.pricesLinks = true
		s.simplex.SetLinkCost(arc, 0) // or the simplex would not ask for the links' second costs
	}
}

// Certify proves the current flow optimal by duality.
func (s *Solver) Certify() error {
	err := s.simplex.Certify()
	s.certified = err == nil
	return err
}

// Pivots returns how many pivots all solves have taken.
func (s *Solver) Pivots() int { return s.simplex.Pivots() }
