package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

// arcsPerNode is how many arcs into each column, and out of each row, join the working set in one round.
const arcsPerNode = 2

// sifts reports whether the program is linear, with nothing but the rows of nodes, links and sums to tie the table's arcs together.
func (t *task) sifts() bool { return t.class != network.MixedInteger && len(t.bundles) == 0 }

// linearPart is a structure with no groups but limits on links and sums: a whole network, or what some choices leave of one.
type linearPart struct {
	*structure
	// arcs is nil, or holds the network's number for each arc of a table that was restricted.
	arcs []int
}

func (p linearPart) inNetwork(arc int) int {
	if p.arcs == nil {
		return arc
	}
	return p.arcs[arc]
}

// siftingGoal says what to minimise: the shortage, or else the cost of the plans that keep to an allowance of shortage.
type siftingGoal struct {
	ofShortage bool
	allowance  float64
	// cutoff, if set, is the cost from which a bound is all that is wanted.
	cutoff *float64
}

func (g siftingGoal) rulesOut(bound float64) bool { return g.cutoff != nil && bound >= *g.cutoff }

// sift is column generation by sifting: it solves the linear program on a working set of the table's arcs, and lets in those
// that its duals price below zero. It returns the flows of the last round, or nil. The solution has no X.
func (s *search) sift(whole linearPart, goal siftingGoal, meter *effort.Meter) (plan.Flows, mip.Solution, error) {
	start := s.startSifting(whole, goal, meter)
	working, near, result := start.working, start.near, mip.Solution{Bound: start.bound}
	var flows plan.Flows
	released := make([]bool, whole.Table.Columns)
	for widening := arcsPerNode; !goal.rulesOut(result.Bound); {
		arcs, part := whole.restrict(working)
		if !s.fitsProgram(len(arcs)) {
			return flows, result, nil
		}
		f, err := formulate(part, goal.allowance, nil)
		if err != nil {
			return flows, result, err
		}
		if goal.ofShortage {
			f.setCosts(f.shortageCosts())
		}
		f.dropImpliedCeilings()
		point := f.pointOf(near, arcs)
		pinned := f.pinLoneArcs(point, released)
		solution := mip.Solve(&f.Program, mip.Options{Meter: meter, Ties: f.ties(), Near: point})
		switch {
		case solution.Unbounded && s.unbounded != nil:
			return flows, result, s.unbounded
		case solution.X == nil && !solution.Proven:
			return flows, result, meter.Context().Err()
		case solution.X == nil && f.releaseAll(pinned, released):
			continue
		case solution.X == nil:
			// With no duals to go by, the cheapest arcs are let in, ever more of them.
			if !whole.admit(working, whole.layers[0].Cost, inf, widening) {
				return nil, solution, nil
			}
			widening *= 3
			continue
		}
		near = f.guessFrom(programFlows{f, solution.X, arcs})
		flows = whole.flowsOf(f, solution.X, arcs)
		unpinned, anyReleased := f.settlePins(pinned, solution.Duals, released)
		reduced, saving := whole.price(f, solution.Duals, working, goal.ofShortage)
		meter.Spend(30 * len(s.layers) * len(working))
		result.Bound = max(result.Bound, solution.Bound-saving-unpinned)
		isLeast := goal.ofShortage && !s.exceeds(solution.Bound, s.least)
		if isLeast || !whole.admit(working, reduced, 0, arcsPerNode) && !anyReleased {
			return flows, mip.Solution{Bound: solution.Bound, Proven: true}, nil
		}
	}
	return flows, result, nil
}

// siftAll sifts a network that has no choices, and offers the plan.
func (s *search) siftAll(ofShortage bool, meter *effort.Meter) (mip.Solution, error) {
	flows, solution, err := s.sift(linearPart{structure: s.structure}, siftingGoal{ofShortage: ofShortage, allowance: s.allowance}, meter)
	if flows == nil {
		return solution, err
	}
	if chosen := s.Build(flows, len(s.goal.Levels), nil, nil); s.offer(chosen) == nil {
		return solution, plan.Unproven(plan.Check(s.Problem, chosen))
	}
	return solution, err
}

// flowsOf reads the solution of a program that has only some of the part's arcs.
func (p linearPart) flowsOf(f *formulation, x []float64, arcs []int) plan.Flows {
	inNetwork := make([]int, len(arcs))
	for i, arc := range arcs {
		inNetwork[i] = p.inNetwork(arc)
	}
	return programFlows{f, x, inNetwork}
}

// siftingStart is what the flows say of a linear program.
type siftingStart struct {
	// working marks the arcs that have a minimum, that the best plan uses, or that the flows use once the limits have about the right prices.
	working []bool
	// near is the last of those flows, or nil.
	near  *guess
	bound float64
}

func (s *search) startSifting(part linearPart, goal siftingGoal, meter *effort.Meter) siftingStart {
	start := siftingStart{working: s.arcsInUse(part), bound: -inf}
	markLoads := func() {
		if start.near == nil {
			return
		}
		for _, load := range start.near.loads {
			start.working[load.Arc] = true
		}
	}
	solver := mincost.NewSolver(part.copyLayers()...)
	rounds := part.roundsOfAscent()
	for round, bound := range part.newPricedLimits().ascend(solver, rounds, meter) {
		switch {
		case goal.ofShortage:
		case s.exceeds(solver.Shortage(), goal.allowance):
			start.bound = inf
		case !s.exceeds(goal.allowance, solver.Shortage()): // a plan that may leave more short than the flow could cost less
			start.bound = max(start.bound, bound)
		}
		if goal.rulesOut(start.bound) {
			break
		}
		if start.near = part.guessFrom(solver); round >= rounds/2 {
			markLoads()
		}
	}
	markLoads()
	return start
}

// roundsOfAscent gives a whole network with shared limits more rounds the larger it is: a round's work grows
// with the size, and the pivots that better prices save grow with its square.
func (p linearPart) roundsOfAscent() int {
	const columnsPerRound = 200
	if p.arcs != nil || len(p.limits) == 0 {
		return ascentRounds
	}
	return min(ascentRounds+p.Table.Columns/columnsPerRound, mostAscentRounds)
}

// arcsInUse marks a part's arcs that have a minimum, or that the best plan uses.
func (s *search) arcsInUse(part linearPart) []bool {
	inUse := make([]bool, part.Table.Len())
	for arc, minimum := range part.layers[s.top()].Minimum {
		inUse[arc] = minimum > 0
	}
	if s.best != nil {
		used := s.topLoads(s.best.Plan)
		for arc := range inUse {
			inUse[arc] = inUse[arc] || used[int32(part.inNetwork(arc))] > 0
		}
	}
	return inUse
}

// dropImpliedCeilings leaves the table's arcs no ceiling but their own capacity.
// A ceiling that the rows imply would take a share of their duals, and the arcs outside would be priced wrongly.
func (f *formulation) dropImpliedCeilings() {
	for k, in := range f.layers {
		for arc, flow := range f.flow[k] {
			f.Columns[flow.Column].High = in.BoundsOf(arc).Ceiling
		}
	}
}

// guess is flows that may be near the optimum.
type guess struct {
	loads []mincost.Load
	// links holds what some links carry: those that the loads do not settle, since some of them may fall.
	links map[int][]float64
}

func (s *structure) guessFrom(flows plan.Flows) *guess {
	g := &guess{loads: flows.Loads(), links: map[int][]float64{}}
	if !slices.ContainsFunc(s.Links, func(l network.Link) bool { return l.MayFall }) {
		return g
	}
	for link, l := range s.Links {
		isEnd := s.Demands(link) && int(s.sole[l.From]) == link
		if !isEnd && !s.isFeeder(link) {
			g.links[link] = flows.LinkLoad(link)
		}
	}
	return g
}

// pointOf returns the columns' values for a guess, or nil for none. The program's table has only the given arcs, in rising order.
func (f *formulation) pointOf(near *guess, arcs []int) []float64 {
	if near == nil {
		return nil
	}
	x := make([]float64, len(f.Columns))
	for link, load := range near.links {
		for k, carried := range load {
			if f.Demands(link) {
				carried = max(carried-f.needAt(k, link).base, 0)
			}
			if column := f.own[k][link]; column != none {
				x[column] = carried
			}
		}
	}
	for _, load := range near.loads {
		arc, _ := slices.BinarySearch(arcs, load.Arc)
		for k, quantity := range load.Quantity {
			x[f.flow[k][arc].Column] = quantity
		}
	}
	return x
}

// restrict returns the arcs of the working set, and the structure whose table has only those.
func (s *structure) restrict(working []bool) (arcs []int, part *structure) {
	g := *s.Graph
	g.Table.Lanes = model.Lanes{First: make([]int32, s.Table.Rows()+1)}
	for row := range s.Table.Rows() {
		for arc, end := s.Table.Of(row); arc < end; arc++ {
			if working[arc] {
				arcs = append(arcs, arc)
			}
		}
		g.Table.First[row+1] = int32(len(arcs))
	}
	g.Table.To = pick(s.Table.To, arcs)
	narrow := func(layers []*network.Instance) (narrowed []*network.Instance) {
		for _, whole := range layers {
			in := *whole
			in.Graph, in.Cost, in.Capacity, in.Minimum = &g, pick(in.Cost, arcs), pick(in.Capacity, arcs), pick(in.Minimum, arcs)
			narrowed = append(narrowed, &in)
		}
		return narrowed
	}
	part = new(*s)
	part.Graph, part.from, part.layers = &g, pick(s.from, arcs), narrow(s.layers)
	part.sums = restrictSums(s.sums, arcs)
	part.layersFor = func(goal plan.Goal) []*network.Instance { return narrow(s.layersFor(goal)) }
	return arcs, part
}

// pick returns some elements of a list that may be nil.
func pick[T any](all []T, indices []int) (some []T) {
	for i := 0; i < len(indices) && all != nil; i++ {
		some = append(some, all[indices[i]])
	}
	return some
}

// price returns the reduced cost of each arc outside the working set, for a unit that is added at the level where it
// gains most, and the most that all those arcs together could save. If free is set, nothing has a cost of its own.
func (s *structure) price(f *formulation, duals []float64, working []bool, free bool) (reduced []float64, saving float64) {
	worthAt, largest := s.worthAtNodes(f, duals, free), 0.0
	for _, dual := range duals[:len(f.Rows)] {
		largest = max(largest, math.Abs(dual))
	}
	inSums := s.worthInSums(f, duals)
	reduced = make([]float64, len(working))
	for arc, row := range s.from {
		worth, size := 0.0, 0.0
		for k := s.top(); k >= 0 && !working[arc]; k-- {
			from, to, cost := worthAt[k][row], worthAt[k][s.Head(arc)], s.layers[k].Cost[arc]
			worth, size = worth+from+to, size+math.Abs(from)+math.Abs(to)
			if inSums != nil {
				worth, size = worth+inSums[k][arc], size+math.Abs(inSums[k][arc])
			}
			if free {
				cost = 0
			}
			if cost-worth < float64(-1e-11*size)-float64(1e-14*largest) {
				reduced[arc] = min(reduced[arc], cost-worth)
			}
		}
		if reduced[arc] < 0 {
			saving -= float64(reduced[arc] * s.arcLimit(s.top(), arc))
		}
	}
	return reduced, saving
}

// worthAtNodes returns, by level, what the duals make of a unit on one of the table's arcs at each node, less the cost of feeding it.
func (s *structure) worthAtNodes(f *formulation, duals []float64, free bool) [][]float64 {
	worthAt := make([][]float64, len(s.layers))
	for k, in := range s.layers {
		worthAt[k] = make([]float64, s.Nodes)
		for link, cost := range in.LinkCost {
			if s.isFeeder(link) && !free {
				worthAt[k][s.Links[link].To] = -cost
			}
		}
	}
	for _, share := range f.shares {
		worthAt[share.level][share.node] += share.factor * duals[share.row]
	}
	return worthAt
}

// admit adds to the working set the arcs of each node whose keys are least and below a limit. It reports whether there were any.
func (s *structure) admit(working []bool, keys []float64, limit float64, most int) bool {
	var wanted []int
	for arc, key := range keys {
		if !working[arc] && key < limit {
			wanted = append(wanted, arc)
		}
	}
	ends := graph.NewAdjacency(s.Nodes, 2*len(wanted), func(end int) int32 {
		if end%2 == 1 {
			return s.Head(wanted[end/2])
		}
		return s.from[wanted[end/2]]
	})
	var arcs []int
	for v := range int32(s.Nodes) {
		arcs = arcs[:0]
		for _, end := range ends.Of(v) {
			arcs = append(arcs, wanted[end/2])
		}
		// Tied arcs are taken from a different one on at each node, or all nodes would take the same few.
		turn := int(v) * most % max(len(arcs), 1)
		byKey := sortedBy(slices.Concat(arcs[turn:], arcs[:turn]), func(arc int) float64 { return keys[arc] })
		for _, arc := range byKey[:min(most, len(arcs))] {
			working[arc] = true
		}
	}
	return len(wanted) > 0
}
