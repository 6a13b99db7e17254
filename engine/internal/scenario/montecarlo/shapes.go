package montecarlo

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// Past mostShapedPlaces, draws have too many shapes for any to come again.
	mostShapedPlaces = 16
	mostShapes       = 64
	// leastFlow is the flow below which it is for the solver to say whether a lane is used.
	leastFlow = 1e-6
)

// shapes remembers which lanes recent optimal plans used. The draws of a small problem come back to
// a few such shapes, and proving that one is optimal again takes a fraction of the time of a solve.
type shapes struct {
	in *transport.Instance
	// known is kept in order of falling hits.
	known        []*shape
	hits, misses int
	// Each place's limits, and scratch space. Places are numbered sources first.
	floor, ceiling, potential, left [mostShapedPlaces]float64
}

// shape is a forest of lanes. Each tree's root has a potential of zero, and takes up the tree's balance.
type shape struct {
	roots []uint8
	// branches lists each place after its parent, and unused the lanes outside the forest.
	branches []branch
	unused   []shapeLane
	hits     int
}

type shapeLane struct {
	lane     int32
	from, to uint8
}

type branch struct {
	shapeLane
	child, parent uint8
	// sign is 1 if the child is a destination, and else -1.
	sign float64
}

func (s *shapes) reset(in *transport.Instance) { *s = shapes{in: in} }

// worthwhile reports whether the problem is small, and its shapes have been coming again.
func (s *shapes) worthwhile() bool {
	return s.in.Capacity == nil && len(s.in.Sources)+len(s.in.Destinations) <= mostShapedPlaces && s.misses <= mostShapes+s.hits/2
}

// recall returns an optimal plan that meets demand, if a known shape gives one. It reuses the space of flows.
func (s *shapes) recall(flows []transport.Flow) ([]transport.Flow, bool) {
	v, crossed := 0, false
	for _, side := range [...][]transport.Bounds{s.in.Sources, s.in.Destinations} {
		for i := range side {
			s.floor[v], s.ceiling[v] = max(side[i].Floor, side[i].Want), side[i].Ceiling
			crossed = crossed || s.floor[v] > s.ceiling[v]
			v++
		}
	}
	for k := 0; k < len(s.known) && !crossed; k++ {
		found := s.known[k]
		if !s.prices(found) {
			continue
		}
		var fits bool
		if flows, fits = s.carries(found, flows[:0]); !fits {
			continue
		}
		if s.hits, found.hits = s.hits+1, found.hits+1; k > 0 && found.hits > s.known[k-1].hits {
			s.known[k-1], s.known[k] = found, s.known[k-1]
		}
		return flows, true
	}
	return flows, false
}

// prices works out a shape's potentials, and reports whether no other lane would gain at them.
func (s *shapes) prices(sh *shape) bool {
	cost := s.in.Cost
	for _, root := range sh.roots {
		s.potential[root] = 0
	}
	for i := range sh.branches {
		b := &sh.branches[i]
		s.potential[b.child] = s.potential[b.parent] + b.sign*cost[b.lane]
	}
	for _, u := range sh.unused {
		if cost[u.lane] < s.potential[u.to]-s.potential[u.from] {
			return false
		}
	}
	return true
}

// carries puts each place at the limit that its potential calls for, and works out the flows from the
// leaves up. If they are positive and the roots stay within their limits, the plan is optimal by duality.
func (s *shapes) carries(sh *shape, flows []transport.Flow) ([]transport.Flow, bool) {
	s.left = [mostShapedPlaces]float64{}
	for i := len(sh.branches) - 1; i >= 0; i-- {
		b := &sh.branches[i]
		moved := s.ceiling[b.child]
		if b.sign*s.potential[b.child] > 0 {
			moved = s.floor[b.child]
		}
		quantity := moved + s.left[b.child]
		if !(quantity > leastFlow && quantity < model.NoLimitFrom) {
			return flows, false
		}
		s.left[b.parent] -= quantity
		flows = append(flows, transport.Flow{Lane: int(b.lane), Source: int(b.from), Destination: int(b.to) - len(s.in.Sources), Quantity: quantity})
	}
	for _, root := range sh.roots {
		if moved := -s.left[root]; moved < s.floor[root] || moved > s.ceiling[root] {
			return flows, false
		}
	}
	return flows, true
}

// learn keeps the shape of an optimal plan for the draw that recall last missed.
func (s *shapes) learn(flows []transport.Flow) {
	s.misses++
	sh := s.shapeOf(flows)
	// A degenerate plan's lanes may not settle its potentials.
	if !s.prices(sh) {
		return
	}
	if _, fits := s.carries(sh, nil); fits {
		s.known = append(s.known[:min(len(s.known), mostShapes-1)], sh)
	}
}

func (s *shapes) shapeOf(flows []transport.Flow) *shape {
	sources, sh := len(s.in.Sources), &shape{}
	var moved [mostShapedPlaces]float64
	for _, f := range flows {
		moved[f.Source] += f.Quantity
		moved[sources+f.Destination] += f.Quantity
	}
	var reached [mostShapedPlaces]bool
	var grow func(parent uint8)
	grow = func(parent uint8) {
		reached[parent] = true
		for _, f := range flows {
			lane := shapeLane{int32(f.Lane), uint8(f.Source), uint8(sources + f.Destination)}
			b := branch{lane, lane.to, lane.from, 1}
			if lane.to == parent {
				b = branch{lane, lane.from, lane.to, -1}
			}
			if b.parent == parent && !reached[b.child] {
				sh.branches = append(sh.branches, b)
				grow(b.child)
			}
		}
	}
	// A place that is at neither of its limits must be a root.
	for _, anyPlace := range [...]bool{false, true} {
		for v := range uint8(sources + len(s.in.Destinations)) {
			if !reached[v] && (anyPlace || min(moved[v]-s.floor[v], s.ceiling[v]-moved[v]) > leastFlow) {
				sh.roots = append(sh.roots, v)
				grow(v)
			}
		}
	}
	for source := range sources {
		for lane, end := s.in.Lanes.Of(source); lane < end; lane++ {
			if !slices.ContainsFunc(sh.branches, func(b branch) bool { return int(b.lane) == lane }) {
				sh.unused = append(sh.unused, shapeLane{int32(lane), uint8(source), uint8(sources + int(s.in.Lanes.To[lane]))})
			}
		}
	}
	return sh
}
