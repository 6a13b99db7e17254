package flow

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

// BreakTies moves to the flow that is cheapest under a second cost, among those that
// are optimal so far. It may be called repeatedly after a solve; the next solve forgets it.
func (n *Network) BreakTies(ctx context.Context, cost func(table, lane int) float64) error {
	if n.proof == nil {
		n.shortlistAll(2*n.tolerance + 0x1p-1000)
		n.proof = n.Dual()
	}
	// The optimal flows are those that differ from this one only on arcs of zero reduced cost.
	dual := n.currentDual()
	n.sizes = scan.None()
	for i := n.Root(); i < len(n.arcs); i++ {
		a := &n.arcs[i]
		if dual.worth(n.offers[i]) > dual.Tolerance {
			a.frozen = true
		}
		if i >= n.firstLane && !a.frozen {
			a.cost = cost(int(a.table), int(a.lane))
			n.sizes.Add(a.cost)
		}
	}
	n.makeOffers()
	if err := n.optimiseShortlist(ctx); err != nil {
		return err
	}
	return n.polish(ctx, false)
}
