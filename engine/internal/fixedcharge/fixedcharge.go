// Package fixedcharge improves a flow whose arcs have fixed charges, by simulated annealing over the pivots of a spanning tree.
//
// The model is a minimum-cost flow on any graph, with groups of arcs. A group may bound the sum that its arcs carry,
// pay a charge if that sum is above zero, and pay for it in whole batches. With charges alone the cost is concave, so some
// best flow is a vertex, and the network simplex's pivots lead from vertex to vertex. That is the neighbourhood of Sun, Aronson,
// McKeown and Drinka's tabu search, and of the later heuristics for the fixed-charge transportation problem.
//
// A move draws an arc outside the tree (candidates.go), sends flow round the cycle that it closes (tree.go) until an arc or a
// group reaches a bound or the end of a batch, and is priced exactly (move.go). The Metropolis rule takes or leaves it (anneal.go).
// A degenerate move is followed by a look for the arc that completes it (components.go).
// Every flow on the way keeps to all bounds. A move costs the depth of the tree, which has parents and no potentials.
//
// The search proves nothing. It counts its work and has its own seed, so its answer repeats on any machine.
package fixedcharge

import (
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// Problem is an instance with groups. An arc may be in several.
type Problem struct {
	*network.Instance
	Groups []Group
}

// Group is a set of arcs with bounds on their sum, and charges for it. No charge is below zero.
type Group struct {
	Arcs []int32
	// Ceiling may be +Inf.
	Floor, Ceiling float64
	// Charge is paid if the sum is above zero.
	Charge float64
	// BatchSize, unless it is 0, has the sum carried in whole batches, which cost BatchCharge each.
	BatchSize, BatchCharge float64
}

// Improve returns the cheapest flow that it finds before the meter is spent, or nil if none is cheaper than start.
// A flow has an entry for each arc. The shortage that comes before all costs stays that of start, in total.
// Where start breaks a bound, the result breaks it no further.
func Improve(p Problem, start []float64, meter *effort.Meter) []float64 {
	c := newCirculation(p, start)
	meter.Spend(setUpSteps * len(c.arcs))
	best := newAnnealer(c, meter).search()
	if best == nil {
		return nil
	}
	return c.flowsOf(best, start)
}
