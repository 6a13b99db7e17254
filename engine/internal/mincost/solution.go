package mincost

import (
	"cmp"
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Flow is what one of the table's arcs carries. From and To are nodes.
type Flow struct {
	Arc      int
	From, To int32
	Quantity float64
}

// Solution is a certified optimum of one instance.
type Solution struct {
	// Infeasible is set when the floors cannot be met; nothing else is then.
	Infeasible bool
	// Flows holds the table's used arcs in rising order, and Basis its basic arcs, used or not.
	Flows []Flow
	Basis []int
	// Links holds what each link carries.
	Links []float64
	// Total is the cost, and Shortage the part of the wants that is not met where that has no cost.
	Total, Shortage float64
	// Dual holds the potentials, which [Solution.DualNode] numbers. A unit of Shortage is penalised one tier.
	Dual *flow.Dual
	// Scale gives the precision of the quantities.
	Scale Scale

	exits []int32
}

// DualNode returns the node of Dual whose potential is that of a node, or of the root.
func (s *Solution) DualNode(v int) int {
	if v < len(s.exits) {
		return int(s.exits[v])
	}
	return v
}

// Solve returns a certified optimum.
func Solve(ctx context.Context, in *network.Instance) (*Solution, error) {
	s := NewSolver(in)
	feasible, err := s.Solve(ctx)
	if err != nil {
		return nil, err
	}
	if !feasible {
		return &Solution{Infeasible: true}, nil
	}
	return s.Solution()
}

// Solution certifies and returns the current flow of a solver with one level.
func (s *Solver) Solution() (*Solution, error) {
	if !s.certified {
		if err := s.Certify(); err != nil {
			return nil, err
		}
	}
	sol := &Solution{
		Flows: s.AppendFlows(nil), Links: s.LinkFlows(0, nil), Total: s.Total(), Shortage: s.Shortage(),
		Dual: s.simplex.Dual(), Scale: s.scale, exits: s.exits,
	}
	slices.SortFunc(sol.Flows, func(a, b Flow) int { return cmp.Compare(a.Arc, b.Arc) })
	for _, f := range s.flows {
		if f.Basic {
			sol.Basis = append(sol.Basis, f.Lane)
		}
	}
	slices.Sort(sol.Basis)
	return sol, nil
}

// collectFlows reads the table's flows, and adds what was shipped in advance.
func (s *Solver) collectFlows() {
	s.flows = s.simplex.AppendFlows(s.flows[:0])
	if len(s.forced) == 0 {
		return
	}
	s.merged = slices.Grow(s.merged[:0], len(s.forced))[:len(s.forced)]
	clear(s.merged)
	for i := range s.flows {
		f := &s.flows[i]
		at, found := slices.BinarySearchFunc(s.forced, f, func(forced flow.LaneFlow, f *flow.LaneFlow) int {
			return cmp.Or(forced.Table-f.Table, forced.Lane-f.Lane)
		})
		if found {
			f.Flow, s.merged[at] = f.Flow+s.forced[at].Flow, true
		}
	}
	for at, f := range s.forced {
		if !s.merged[at] {
			s.flows = append(s.flows, f)
		}
	}
}

// AppendFlows appends the table's used arcs of a solver with one level, in no useful order.
func (s *Solver) AppendFlows(flows []Flow) []Flow {
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			flows = append(flows, Flow{f.Lane, int32(f.Row), s.Head(f.Lane), s.scale.Quantity(f.Flow)})
		}
	}
	return flows
}

// Load is what an arc carries at each level.
type Load struct {
	Arc      int
	Quantity []float64
}

// Loads returns the table's used arcs in rising order, with the increments added up level by level.
func (s *Solver) Loads() []Load {
	// Sorting plain numbers is several times as quick. Each holds two int32s: an arc, and a place in the flows.
	keys := make([]uint64, 0, len(s.flows))
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			keys = append(keys, uint64(f.Lane)<<32|uint64(i))
		}
	}
	slices.Sort(keys)
	levels := len(s.levels)
	loads, quantities := slices.Grow([]Load(nil), len(keys)), make([]float64, levels*len(keys))
	added := make([]int64, levels)
	for len(keys) > 0 {
		load := Load{Arc: int(keys[0] >> 32), Quantity: quantities[:levels:levels]}
		clear(added)
		for ; len(keys) > 0 && int(keys[0]>>32) == load.Arc; keys = keys[1:] {
			f := &s.flows[uint32(keys[0])]
			added[f.Table] = f.Flow
		}
		var units int64
		for k := range levels {
			if s.apart {
				units = 0
			}
			units += added[k]
			load.Quantity[k] = s.scale.Quantity(units)
		}
		loads, quantities = append(loads, load), quantities[levels:]
	}
	return loads
}

// LinkFlows returns what each link carries at a level. It fills into, which may be nil.
func (s *Solver) LinkFlows(level int, into []float64) []float64 {
	into = slices.Grow(into[:0], len(s.Links))[:len(s.Links)]
	for link := range into {
		into[link] = s.scale.Quantity(s.carried(level, link))
	}
	if s.exits == nil {
		return into
	}
	shipped := make([]int64, len(s.exits))
	for _, f := range s.flows {
		if s.lowestIn(level) <= f.Table && f.Table <= level {
			shipped[f.Row] += f.Flow
		}
	}
	for row, units := range shipped {
		if int(s.exits[row]) != row {
			into[s.sole[row]] = s.scale.Quantity(units)
		}
	}
	return into
}

// LinkLoad returns what a link carries at each level.
func (s *Solver) LinkLoad(link int) []float64 {
	load := make([]float64, len(s.levels))
	for level := range load {
		if s.isContracted(link) {
			load[level] = s.LinkFlows(level, nil)[link]
		} else {
			load[level] = s.scale.Quantity(s.carried(level, link))
		}
	}
	return load
}

// carried returns the units on a link at a level, or 0 if the link is contracted.
func (s *Solver) carried(level, link int) (units int64) {
	first := level
	if s.Inner(link) {
		first = s.lowestIn(level)
	}
	for t := first; t <= level; t++ {
		p := s.piece(t, link)
		units += p.base - s.flowOn(p.below) + s.flowOn(p.above)
	}
	return units
}

func (s *Solver) flowOn(arc flow.Link) int64 {
	if arc == noArc {
		return 0
	}
	return s.simplex.LinkFlow(arc)
}

// unmet returns the part of its want that a link does not carry, and exactly 0 for what is only rounding.
func (s *Solver) unmet(level, link int) float64 {
	want := s.levels[level].Bounds[link].Want
	if want <= 0 {
		return 0
	}
	if carried := s.carried(level, link); s.scale.Units(want)-carried > s.scale.Rounding {
		return want - s.scale.Quantity(carried)
	}
	return 0
}

// Total returns the cost of the current flow.
func (s *Solver) Total() float64 {
	return s.total(func(level int) *network.Costs { return &s.levels[level].Costs })
}

// TotalAt is [Solver.Total] at other costs, for a solver with one level.
func (s *Solver) TotalAt(costs *network.Costs) float64 {
	return s.total(func(int) *network.Costs { return costs })
}

func (s *Solver) total(costsAt func(level int) *network.Costs) (total float64) {
	for t := range s.levels {
		total += s.linkTotal(t, costsAt(t))
	}
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			cost := costsAt(f.Table).Cost[f.Lane]
			if s.apart {
				cost = s.levelCosts[f.Table][f.Lane]
			}
			total += float64(cost * s.scale.Quantity(f.Flow))
		}
	}
	return total
}

func (s *Solver) linkTotal(level int, costs *network.Costs) (total float64) {
	var flows []float64
	for link, cost := range costs.LinkCost {
		switch {
		case cost == 0:
		case s.isContracted(link):
			if flows == nil {
				flows = s.LinkFlows(level, nil)
			}
			total += float64(cost * flows[link])
		default:
			total += float64(cost * s.scale.Quantity(s.carried(level, link)))
		}
	}
	for link, cost := range costs.ShortageCost {
		if s.Links[link].CostsShortage {
			total += float64(cost * s.unmet(level, link))
		}
	}
	return total
}

// Shortage returns the part of the wants that the current flow does not meet where that has no cost,
// over all levels. It is exactly 0 when the totals differ only by rounding.
func (s *Solver) Shortage() float64 { return s.shortage(false) }

// CostedShortage is [Solver.Shortage] for the links that weigh their shortage as a cost.
func (s *Solver) CostedShortage() float64 { return s.shortage(true) }

func (s *Solver) shortage(costed bool) (shortage float64) {
	for t := range s.levels {
		for link := range s.Links {
			if s.Links[link].CostsShortage == costed {
				shortage += s.unmet(t, link)
			}
		}
	}
	return shortage
}

// Potential returns a node's potential in a solver with one level. An arc's reduced cost
// is its cost + its tail's price − its head's, where the two tiers are equal.
func (s *Solver) Potential(node int32) (tier int64, price float64) {
	return s.simplex.Potential(int(s.exit(node)))
}
