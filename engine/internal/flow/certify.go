package flow

import (
	"errors"
	"fmt"
	"slices"
)

// ErrUnproven reports a flow that fails its certificate. It means a fault in the solver.
var ErrUnproven = errors.New("the solver's answer failed its check")

// Certify proves the current flow optimal by duality, trusting nothing about the basis: flow
// is conserved and within bounds, every arc that could carry more has a reduced cost of zero
// or above, and every arc that could carry less has one of zero or below.
func (n *Network) Certify() error {
	dual := n.proof
	if dual == nil {
		dual = new(n.currentDual())
	}
	balance := slices.Clone(n.supply)
	for i := range n.arcs {
		a, flow := n.arcs[i], n.flow(i)
		if i >= n.firstLane {
			t := &n.tables[a.table]
			a.cost, a.capacity = t.Cost[a.lane], t.capacity(a.lane)
		} else {
			a.cost = n.linkCost(i)
		}
		balance[a.from] -= flow
		balance[a.to] += flow
		// An artificial arc that is gone need not come back: every real flow does without it.
		if i < n.Root() && flow == 0 {
			continue
		}
		o := residual{tail: a.from, head: a.to, penalty: n.penalty(int32(i)), cost: a.cost}
		if err := dual.checkArc(o, flow, a.capacity); err != nil {
			return err
		}
	}
	if v := slices.IndexFunc(balance[:n.Root()], func(b int64) bool { return b != 0 }); v >= 0 {
		return fmt.Errorf("%w: node %d is out of balance by %d", ErrUnproven, v, balance[v])
	}
	return n.certifyUnlisted(dual)
}

func (n *Network) certifyUnlisted(dual *Dual) (err error) {
	for table := range n.tables {
		t := &n.tables[table]
		// With no rounding to fear, the rough reduced costs settle most lanes.
		limit := dual.roughTolerance
		if dual.Tolerance == dual.roughTolerance {
			limit = -dual.Tolerance
		}
		t.search(dual.price, dual.tier, limit, func(c candidate) {
			if err == nil && !t.isListed(int(c.lane)) {
				o := residual{tail: t.nodeOf(int(c.row)), head: int32(t.ColumnNode) + c.column, cost: t.Cost[c.lane]}
				err = dual.checkArc(o, 0, t.capacity(c.lane))
			}
		})
	}
	return err
}

func (d *Dual) checkArc(o residual, flow, capacity int64) error {
	// The solver and this check round differently, so it allows a little more.
	worth, slack := d.lexicographic(o), 2*d.Tolerance
	switch {
	case flow < 0 || flow > capacity:
		return fmt.Errorf("%w: arc %d→%d carries %d of %d", ErrUnproven, o.tail, o.head, flow, capacity)
	case flow < capacity && !(worth >= -slack), flow > 0 && !(worth <= slack):
		return fmt.Errorf("%w: arc %d→%d carries %d at a reduced cost of %g", ErrUnproven, o.tail, o.head, flow, worth)
	}
	return nil
}
