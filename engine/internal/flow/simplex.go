package flow

import "context"

// Solve finds an optimal flow, starting from the last basis if there is one.
// Supplies, links, and the tables' costs and capacities may all have changed since.
// It allocates only while the shortlist grows.
func (n *Network) Solve(ctx context.Context) error {
	begin := n.resume
	if !n.started {
		begin = n.start
	}
	if err := begin(ctx); err != nil {
		return err
	}
	n.settleFlows()
	n.fitTierUnit()
	n.makeResiduals()
	for {
		if err := n.optimiseShortlist(ctx); err != nil {
			return err
		}
		if n.shortlistBest(-n.tolerance) == 0 {
			return n.refine(ctx, true)
		}
	}
}

// optimiseShortlist pivots until fresh potentials show no better arc on the shortlist.
func (n *Network) optimiseShortlist(ctx context.Context) error {
	for {
		n.refreshPotentials()
		if pivots, err := n.pivotWhileGaining(); pivots == 0 || err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// pivotWhileGaining pivots until no residual arc gains, or until the potentials
// are due for renewal, since each pivot adds a rounding error to them.
func (n *Network) pivotWhileGaining() (pivots int, err error) {
	for ; pivots < max(len(n.nodes), 256) && err == nil; pivots++ {
		entering := n.findEntering()
		if entering < 0 {
			break
		}
		err = n.pivot(entering)
	}
	return pivots, err
}

// pivot sends flow round the cycle that a residual arc closes, and swaps it for the arc that blocks.
func (n *Network) pivot(entering int) error {
	n.pivots++
	o := n.residuals[entering]
	a := &n.arcs[o.arc]
	c := n.findCycle(o.tail, o.head, a.capacity)
	if c.room > Unlimited/2 {
		return ErrUnbounded
	}
	n.push(&c)
	if c.blocked < 0 {
		a.state = full - a.state
		n.residuals[entering] = n.residualOf(o.arc)
		return nil
	}
	n.retire(c.blocked, entering)
	a.state = basic
	n.threadLeaf(c.outside)
	if c.blocked == c.inside && n.isLeaf(c.inside) {
		n.moveLeaf(&c, o.arc, a.capacity)
		return nil
	}
	n.threadLeaf(c.inside)
	above := n.nodes[c.blocked].parent
	n.exchange(&c, o.arc, a.capacity)
	n.shiftPotentials(c.inside, o)
	n.unthreadLeaf(c.blocked)
	n.unthreadLeaf(above)
	return nil
}

// retire takes the arc above node v, which is at one of its bounds, out of
// the basis. It takes the place of the entering arc, unless it is artificial.
func (n *Network) retire(v int32, entering int) {
	i := n.nodes[v].arc
	if n.flow(int(i)) == 0 {
		n.arcs[i].state = empty
	} else {
		n.arcs[i].state = full
	}
	if i >= n.root() {
		n.residuals[entering] = n.residualOf(i)
		return
	}
	last := len(n.residuals) - 1
	n.residuals[entering] = n.residuals[last]
	n.residuals = n.residuals[:last]
}
