package montecarlo

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// Past mostCachedPlaces, draws have too many bases for any to come again.
	mostCachedPlaces = 16
	mostBases        = 64
	// leastFlow is the flow below which it is for the solver to say whether a lane is used.
	leastFlow = 1e-6
)

// basisCache is what stochastic programming calls bunching (Wets, 1983). The draws of a small problem come back to
// a few optimal bases, and proving that one is optimal again takes a fraction of the time of a solve.
type basisCache struct {
	in *transport.Instance
	// known is kept in order of falling hits.
	known        []*basis
	hits, misses int
	// Each place's limits, and scratch space. Places are numbered sources first.
	floor, ceiling, potential, left [mostCachedPlaces]float64
}

// basis is a forest of lanes. Each tree's root has a potential of zero, and takes up the tree's balance.
type basis struct {
	roots []uint8
	// branches lists each place after its parent, and unused the lanes outside the forest.
	branches []branch
	unused   []basisLane
	hits     int
}

type basisLane struct {
	lane     int32
	from, to uint8
}

type branch struct {
	basisLane
	child, parent uint8
	// sign is 1 if the child is a destination, and else -1.
	sign float64
}

func (s *basisCache) reset(in *transport.Instance) { *s = basisCache{in: in} }

// worthwhile reports whether the problem is small, and its bases have been coming again.
func (s *basisCache) worthwhile() bool {
	return s.in.Capacity == nil && len(s.in.Sources)+len(s.in.Destinations) <= mostCachedPlaces && s.misses <= mostBases+s.hits/2
}

// lookUp returns an optimal plan that meets demand, if a known basis gives one. It reuses the space of flows.
func (s *basisCache) lookUp(flows []transport.Flow) ([]transport.Flow, bool) {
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
		if !s.dualFeasible(found) {
			continue
		}
		var fits bool
		if flows, fits = s.primalFeasible(found, flows[:0]); !fits {
			continue
		}
		if s.hits, found.hits = s.hits+1, found.hits+1; k > 0 && found.hits > s.known[k-1].hits {
			s.known[k-1], s.known[k] = found, s.known[k-1]
		}
		return flows, true
	}
	return flows, false
}

// dualFeasible works out a basis's potentials, and reports whether no other lane would gain at them.
func (s *basisCache) dualFeasible(tree *basis) bool {
	cost := s.in.Cost
	for _, root := range tree.roots {
		s.potential[root] = 0
	}
	for i := range tree.branches {
		b := &tree.branches[i]
		s.potential[b.child] = s.potential[b.parent] + b.sign*cost[b.lane]
	}
	for _, u := range tree.unused {
		if cost[u.lane] < s.potential[u.to]-s.potential[u.from] {
			return false
		}
	}
	return true
}

// primalFeasible puts each place at the limit that its potential calls for, and works out the flows from the
// leaves up. If they are positive and the roots stay within their limits, the plan is optimal by duality.
func (s *basisCache) primalFeasible(tree *basis, flows []transport.Flow) ([]transport.Flow, bool) {
	s.left = [mostCachedPlaces]float64{}
	for i := len(tree.branches) - 1; i >= 0; i-- {
		b := &tree.branches[i]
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
	for _, root := range tree.roots {
		if moved := -s.left[root]; moved < s.floor[root] || moved > s.ceiling[root] {
			return flows, false
		}
	}
	return flows, true
}

// store keeps the basis of an optimal plan for the draw that lookUp last missed.
func (s *basisCache) store(flows []transport.Flow) {
	s.misses++
	tree := s.basisOf(flows)
	// A degenerate plan's lanes may not settle its potentials.
	if !s.dualFeasible(tree) {
		return
	}
	if _, fits := s.primalFeasible(tree, nil); fits {
		s.known = append(s.known[:min(len(s.known), mostBases-1)], tree)
	}
}

func (s *basisCache) basisOf(flows []transport.Flow) *basis {
	sources, tree := len(s.in.Sources), &basis{}
	var moved [mostCachedPlaces]float64
	for _, f := range flows {
		moved[f.Source] += f.Quantity
		moved[sources+f.Destination] += f.Quantity
	}
	var reached [mostCachedPlaces]bool
	var grow func(parent uint8)
	grow = func(parent uint8) {
		reached[parent] = true
		for _, f := range flows {
			lane := basisLane{int32(f.Lane), uint8(f.Source), uint8(sources + f.Destination)}
			b := branch{lane, lane.to, lane.from, 1}
			if lane.to == parent {
				b = branch{lane, lane.from, lane.to, -1}
			}
			if b.parent == parent && !reached[b.child] {
				tree.branches = append(tree.branches, b)
				grow(b.child)
			}
		}
	}
	// A place that is at neither of its limits must be a root.
	for _, anyPlace := range [...]bool{false, true} {
		for v := range uint8(sources + len(s.in.Destinations)) {
			if !reached[v] && (anyPlace || min(moved[v]-s.floor[v], s.ceiling[v]-moved[v]) > leastFlow) {
				tree.roots = append(tree.roots, v)
				grow(v)
			}
		}
	}
	for source := range sources {
		for lane, end := s.in.Lanes.Of(source); lane < end; lane++ {
			if !slices.ContainsFunc(tree.branches, func(b branch) bool { return int(b.lane) == lane }) {
				tree.unused = append(tree.unused, basisLane{int32(lane), uint8(source), uint8(sources + int(s.in.Lanes.To[lane]))})
			}
		}
	}
	return tree
}
