package flow

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

// BreakTies is lexicographic optimisation: it moves to the flow that is cheapest under a second cost, among
// those that are optimal so far. It may be called repeatedly after a solve; the next solve forgets it.
// Once any link has been given a cost, it asks for the links' costs too, as those of the table [Links].
func (n *Network) BreakTies(ctx context.Context, cost func(table, lane int) float64) error {
	if n.proof == nil {
		n.shortlistAll(2*n.tolerance + 0x1p-1000)
		n.proof = n.Dual()
	}
	// The optimal flows are those that differ from this one only on arcs of zero reduced cost.
	dual := n.currentDual()
	n.residuals = slices.DeleteFunc(n.residuals, func(o residual) bool { return dual.lexicographic(o) > dual.Tolerance })
	n.sizes = scan.None()
	reprice := func(i int32) {
		a := &n.arcs[i]
		switch {
		case int(i) >= n.firstLane:
			a.cost = cost(int(a.table), int(a.lane))
		case i >= n.root() && n.linkCosts != nil:
			a.cost = cost(Links, int(i))
		}
		n.sizes.Add(a.cost)
	}
	for v := range n.root() {
		reprice(n.nodes[v].arc)
	}
	for k, o := range n.residuals {
		reprice(o.arc)
		n.residuals[k] = n.residualOf(o.arc)
	}
	n.fitTierUnit()
	if err := n.optimiseShortlist(ctx); err != nil {
		return err
	}
	return n.refine(ctx, false)
}
