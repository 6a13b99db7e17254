// Package sensitivity says how far each number of a network can move before its optimal plan changes.
//
// It works in the plan's residual network, at reduced costs. A lane's cost can move until a cycle
// through the lane gains, and the marginal cost of a bound is a shortest path between the ends of its link.
// Lanes and links that can carry both more and less join the nodes into trees, called components. Inside
// a component nothing costs anything, so searches run over the components, of which most plans have few.
//
// A network with limits on groups of arcs has no such cycles. The files limited*.go ask the same of its linear program.
package sensitivity

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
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
	*residual
	*forest
	ctx    context.Context
	filter *laneFilter
	// contracted is nil when it would have too many arcs.
	contracted *contractedGraph
	landmarks  *landmarks
	effort     effort
	steps      int
	buffer     []arc
	// rangedLinks holds the links whose costs are ranged, as the lanes' are.
	rangedLinks map[int32]bool
}

func newAnalysis(ctx context.Context, in *network.Instance, solution *mincost.Solution, e effort) *analysis {
	n := newResidual(in, solution)
	a := &analysis{residual: n, forest: newForest(n), ctx: ctx, filter: n.newLaneFilter(n.potential), effort: e}
	a.contracted = a.contract(e.arcs)
	return a
}

func (a *analysis) overspent() bool { return a.steps > a.effort.steps || a.ctx.Err() != nil }

// Optimum is a network's optimal flow at central values.
type Optimum struct {
	Network *network.Network
	// Instance has as its cost the sum of the network's objectives by Weights, of which the first is 1.
	Instance *network.Instance
	Weights  []float64
	Solution *mincost.Solution
	// Features and Name word the reason why there are no grey limits.
	Features feature.Set
	Name     network.Namer
}

// Analyze returns the sensitivity of the optimum of a network that has no groups.
func Analyze(ctx context.Context, o *Optimum) (*result.Sensitivity, error) {
	if o.Network.Class() != network.Flow {
		return nil, network.ErrNoFlow
	}
	return analyze(ctx, o, effortFor(o.Network.Table.Len()))
}

func analyze(ctx context.Context, o *Optimum, e effort) (*result.Sensitivity, error) {
	a := newAnalysis(ctx, o.Instance, o.Solution, e)
	a.rangedLinks = map[int32]bool{}
	for _, link := range o.Network.HoldingLinks() {
		a.rangedLinks[int32(link)] = true
	}
	r, err := a.findRanges()
	if err != nil {
		return nil, err
	}
	lanes := newLaneRanges(r, o.Network, o.Weights)
	s := &result.Sensitivity{
		Lanes: lanes, AtLeast: r.returnPaths == nil, Tied: a.isTied(),
		Notable: lanes.notable(a.filter, notableUnused), Fragile: lanes.fragile(a.filter),
	}
	marginals := a.findMarginals(o.Network, s)
	o.Network.SetMarginals(s, marginals)
	o.Network.SetStockMarginals(s, marginals, nil)
	r.addHolding(s, o.Network)
	if err := addGrey(ctx, s, lanes, o); err != nil {
		return nil, err
	}
	return s, ctx.Err()
}
