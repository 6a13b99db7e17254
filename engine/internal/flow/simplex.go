package flow

import "context"

// Solve finds an optimal flow, starting from the last basis if there is one.
// Supplies, links, and the tables' costs and capacities may all have changed since.
// It allocates only while the shortlist grows.
func (n *Network) Solve(ctx context.Context) error {
	n.proof = nil
	if n.started {
		n.trimShortlist()
		n.reloadLanes()
	} else {
		n.start()
	}
	n.settleFlows()
	n.makeOffers()
	for {
		if err := n.optimiseShortlist(ctx); err != nil {
			return err
		}
		if !n.shortlistBest(laterRoundLanes, -n.tolerance) {
			return n.polish(ctx, true)
		}
	}
}

// optimiseShortlist pivots until fresh potentials show no better arc on the shortlist.
func (n *Network) optimiseShortlist(ctx context.Context) error {
	for {
		n.refreshPotentials()
		// Each pivot adds a rounding error to the potentials, so they are renewed this often.
		budget := max(len(n.nodes), 256)
		done := 0
		for ; done < budget; done++ {
			entering := n.findEntering()
			if entering < 0 {
				break
			}
			if err := n.pivot(entering); err != nil {
				return err
			}
		}
		if done == 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// pivot sends flow round the cycle that an offer closes, and swaps it for the arc that blocks.
func (n *Network) pivot(entering int) error {
	n.pivots++
	offer, a := n.offers[entering], &n.arcs[entering]
	c := n.findCycle(offer.tail, offer.head, a.capacity)
	if c.room > Unlimited/2 {
		return ErrUnbounded
	}
	n.push(&c)
	if c.blocked < 0 {
		a.state = full - a.state
		n.renewOffer(entering)
		return nil
	}
	n.retire(c.blocked)
	a.state = basic
	n.offers[entering] = noOffer
	n.exchange(&c, int32(entering), a.capacity)
	n.shiftPotentials(c.inside, offer)
	return nil
}

// retire takes the arc above node v, which is at one of its bounds, out of the basis.
func (n *Network) retire(v int32) {
	i := int(n.nodes[v].arc)
	if n.flow(i) == 0 {
		n.arcs[i].state = empty
	} else {
		n.arcs[i].state = full
	}
	n.renewOffer(i)
}
