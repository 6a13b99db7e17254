// Package sensitivity says how far each number of a problem can move before its optimal plan changes.
//
// It works in the plan's residual network, at reduced costs. A lane's cost can move until a cycle
// through the lane gains, and a marginal cost is a shortest path between a place and the root.
// Lanes and links that can carry both more and less join the nodes into trees, called components. Inside
// a component nothing costs anything, so searches run over the components, of which most plans have few.
package sensitivity

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// effort bounds the work on the ranges of a degenerate plan by counts, so that answers repeat.
type effort struct {
	// arcs and labels are the most arcs between components, and labels of landmarks, to keep.
	arcs, labels int
	// steps is the most arcs and labels to look at.
	steps int
}

// stepsPerVisit is what a turn of a priority queue counts for, beside following one arc.
const stepsPerVisit = 16

func effortFor(lanes int) effort {
	const smallProblem, mostArcs, mostLabels = 250_000, 2_500_000, 4_000_000
	if lanes <= smallProblem {
		return effort{mostArcs, mostLabels, 2e9}
	}
	return effort{mostArcs, mostLabels, 256 << 20}
}

// analysis holds what is needed only while the ranges and marginal costs are worked out.
type analysis struct {
	*network
	*forest
	ctx    context.Context
	filter *laneFilter
	// contracted is nil when there are too many.
	contracted *contractedGraph
	landmarks  *landmarks
	effort     effort
	steps      int
	buffer     []arc
}

func newAnalysis(ctx context.Context, in *transport.Instance, solution *transport.Solution, e effort) *analysis {
	n := newNetwork(in, solution)
	a := &analysis{network: n, forest: newForest(n), ctx: ctx, filter: n.newLaneFilter(n.potential), effort: e}
	a.contracted = a.contract(e.arcs)
	return a
}

func (a *analysis) overspent() bool { return a.steps > a.effort.steps || a.ctx.Err() != nil }

// Analyze returns the sensitivity of an optimal solution of in, which is p at central values.
// The cost of in is the sum of p's objectives by weights, of which the first is 1.
func Analyze(ctx context.Context, p *model.Problem, in *transport.Instance, solution *transport.Solution, weights []float64) (*result.Sensitivity, error) {
	return analyze(ctx, p, in, solution, weights, effortFor(in.Lanes.Len()))
}

func analyze(ctx context.Context, p *model.Problem, in *transport.Instance, solution *transport.Solution, weights []float64, e effort) (*result.Sensitivity, error) {
	a := newAnalysis(ctx, in, solution, e)
	r, err := a.findRanges()
	if err != nil {
		return nil, err
	}
	lanes := newLaneRanges(r, p, weights)
	s := &result.Sensitivity{
		Lanes: lanes, AtLeast: r.returnPaths == nil, Tied: a.isTied(),
		Notable: lanes.notable(a.filter, notableUnused), Fragile: lanes.fragile(a.filter),
	}
	a.findMarginals(p, s)
	if err := addGrey(ctx, s, lanes, solution); err != nil {
		return nil, err
	}
	return s, ctx.Err()
}
