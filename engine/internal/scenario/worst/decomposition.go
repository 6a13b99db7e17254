package worst

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// boundByDecomposition decomposes the box along a minimum cut, as Dulmage and Mendelsohn do a bipartite graph.
// It serves a box with floors on one side only, some of which the tightest scenario cannot meet.
//
// The bottlenecks are the places with such floors, all their neighbours, the places that those neighbours serve
// in the tightest scenario, and so on. Close the lanes from these neighbours to the rest. No scenario loses its
// plan: the rest manage without them even at the tightest, and the bottlenecks keep every lane that they draw on.
// No optimum falls either, so the worst case of the pieces is a bound. Their worst scenario is shown to the evaluator.
func (e *evaluator) boundByDecomposition(effort Effort) float64 {
	sourcesNeed := slices.ContainsFunc(e.Places[:e.sources()], Place.hasFloor)
	if e.open() || !e.twoSided() || sourcesNeed && slices.ContainsFunc(e.Places[e.sources():], Place.hasFloor) {
		return math.Inf(1)
	}
	inside := e.bottlenecks(func(v int) bool { return v < e.sources() == sourcesNeed })
	if inside == nil {
		return math.Inf(1)
	}
	pieces, lanes := e.withLanes(func(_, from, to int) bool { return inside[from] == inside[to] })
	if len(lanes) == e.Lanes.Len() {
		return math.Inf(1)
	}
	answer, err := Find(e.ctx, pieces, effort, Point{e.worst.Moved, gather(e.worst.Carried, lanes)})
	if err != nil {
		e.fail(e.ctx.Err())
		return math.Inf(1)
	}
	point := e.newPoint()
	copy(point.Moved, answer.Point.Moved)
	scatter(answer.Point.Carried, lanes, point.Carried)
	e.solveAt(point)
	return answer.Bound
}

// bottlenecks marks the places inside the bottlenecks, given which side has the floors. It returns nil after an error.
func (e *evaluator) bottlenecks(needy func(v int) bool) []bool {
	missing, all := make([]float64, len(e.Places)), 0.0
	for v, p := range e.Places {
		missing[v], all = p.Floor.High, all+p.Floor.High
	}
	in := e.Widest()
	in.Capacity = e.LowCapacity
	for v, p := range e.Places {
		limit := min(p.Ceiling.Low, all)
		if needy(v) {
			limit = p.Floor.High
		}
		if setLimits(in, v, Span{0, limit}); v >= e.sources() {
			in.Destinations[v-e.sources()].Want = limit
		}
	}
	most, err := transport.Solve(e.ctx, in)
	if e.fail(err) || most.Infeasible {
		return nil
	}
	used := make([]bool, e.Lanes.Len())
	for _, f := range most.Flows {
		used[f.Lane] = true
		missing[f.Source] -= f.Quantity
		missing[e.sources()+f.Destination] -= f.Quantity
	}
	// The residual network, reversed so that it leads from a place in need to those that could give.
	var tails, heads []int32
	e.eachLane(func(lane, needs, gives int) {
		if !needy(needs) {
			needs, gives = gives, needs
		}
		if tails, heads = append(tails, int32(needs)), append(heads, int32(gives)); used[lane] {
			tails, heads = append(tails, int32(gives)), append(heads, int32(needs))
		}
	})
	next := graph.NewAdjacency(len(e.Places), len(tails), func(i int) int32 { return tails[i] })
	next.Relabel(func(i int32) int32 { return heads[i] })
	inside := make([]bool, len(e.Places))
	var open []int32
	for v := range inside {
		if missing[v] > most.Scale.Tolerance() {
			open = append(open, int32(v))
		}
	}
	for len(open) > 0 {
		v := open[len(open)-1]
		if open = open[:len(open)-1]; !inside[v] {
			inside[v], open = true, append(open, next.Of(v)...)
		}
	}
	return inside
}

// withLanes returns the box with only some of its lanes, and the numbers that those have here.
func (b *Box) withLanes(keep func(lane, from, to int) bool) (part *Box, lanes []int) {
	part = &Box{Places: b.Places, Transit: b.Transit, Parallel: b.Parallel, Lanes: model.Lanes{First: []int32{0}}}
	for source := range b.rows() {
		for lane, end := b.Lanes.Of(source); lane < end; lane++ {
			if to := b.Lanes.To[lane]; keep(lane, source, b.sources()+int(to)) {
				lanes, part.Lanes.To = append(lanes, lane), append(part.Lanes.To, to)
			}
		}
		part.Lanes.First = append(part.Lanes.First, int32(len(lanes)))
	}
	part.gatherLanes(b, lanes)
	return part, lanes
}
