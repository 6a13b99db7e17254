package flow

import (
	"context"
	"slices"
)

const (
	// In a network of fewer nodes than restartFrom, the last basis is always the best start.
	restartFrom = 1000
	// Once costs have moved by slightChange and staleShare of the listed lanes gain, a crash basis is nearer
	// the optimum than the last one. Past greatChange, the last prices are of no use either.
	slightChange, greatChange = 0.005, 0.4
	staleShare                = 0.04
)

// resume takes up changes to the problem, and keeps as much of the last solve as still helps.
func (n *Network) resume(ctx context.Context) error {
	// Breaking ties leaves the costs and the prices of another objective.
	tiesBroken := n.proof != nil
	n.proof = nil
	n.trimShortlist()
	change := n.reloadLanes()
	switch {
	case len(n.nodes) < restartFrom || tiesBroken || change < slightChange || !n.basisIsStale():
		return nil
	case change > greatChange:
		n.forgetLanes()
		clear(n.price)
		clear(n.tier)
		return n.start(ctx)
	case n.lopsided && !n.transit && slices.ContainsFunc(n.tables, func(t shortlisted) bool { return t.mergeable() }):
		return n.restart(ctx)
	}
	return nil
}

// basisIsStale reports whether many of a sample of the listed lanes gain at the last prices.
func (n *Network) basisIsStale() bool {
	const samples = 128
	lanes, gaining := len(n.arcs)-n.firstLane, 0
	price := func(v int32) float64 {
		if !n.isLeaf(v) {
			return n.price[v]
		}
		a := n.anchorToParent(v)
		return n.price[a.node] + a.price
	}
	for k := range samples {
		if a := &n.arcs[n.firstLane+k*lanes/samples]; a.state == empty && a.capacity > 0 && a.cost+price(a.from)-price(a.to) < -n.tolerance {
			gaining++
		}
	}
	return float64(gaining) > staleShare*samples
}

// restart drops the basis and the shortlist, and keeps only the prices.
func (n *Network) restart(ctx context.Context) error {
	if n.partners == nil {
		n.partners = make([]int32, len(n.nodes))
	}
	for v := range n.nodes {
		n.price[v] += max(min(n.tier[v]/n.tierUnit, 1), -1) * n.shortagePrice()
		n.tier[v], n.partners[v] = 0, n.nodes[v].parent
	}
	n.forgetLanes()
	return n.startFromPrices(ctx, n.partners)
}

// forgetLanes empties the shortlist and the links.
func (n *Network) forgetLanes() {
	for table := range n.tables {
		clear(n.tables[table].listed)
	}
	n.arcs = n.arcs[:n.firstLane]
	for i := range n.arcs {
		n.arcs[i].state = empty
	}
}

// hang makes v a child of parent through the given arc. The thread must be rebuilt afterwards.
func (n *Network) hang(v, parent, through int32) {
	n.arcs[n.nodes[v].arc].state = empty
	n.arcs[through].state = basic
	n.nodes[v].parent, n.nodes[v].arc = parent, through
}

// settleFlows works out the flows that the basis implies, from the leaves up. Where an
// arc cannot take its flow, it stays at the nearer bound, and the subtree under it hangs
// from the root by an artificial arc. That is all a warm start needs.
func (n *Network) settleFlows() {
	excess, root := n.excess, n.root()
	copy(excess, n.supply)
	for i := int(root); i < len(n.arcs); i++ {
		switch a := &n.arcs[i]; {
		case a.state != full:
		case a.capacity == Unlimited:
			a.state = empty
		default:
			excess[a.from] -= a.capacity
			excess[a.to] += a.capacity
		}
	}
	cut := false
	for v := range root {
		if n.isLeaf(v) && !n.settle(v) {
			cut = true
		}
	}
	for v := n.prev[root]; v != root; v = n.prev[v] {
		if !n.settle(v) {
			cut = true
		}
	}
	if cut {
		n.rebuild()
	}
}

// settle passes a node's excess on to its parent, and reports whether it stays under that parent.
func (n *Network) settle(v int32) bool {
	child, excess := &n.nodes[v], n.excess
	if child.arc == v {
		n.settleArtificial(v, excess[v])
		return true
	}
	a := &n.arcs[child.arc]
	// The arc can carry between least and most toward the parent.
	least, most := int64(0), a.capacity
	if a.from != v {
		least, most = -a.capacity, 0
	}
	carried := min(max(excess[v], least), most)
	excess[child.parent] += carried
	excess[v] -= carried
	if excess[v] == 0 && carried < most {
		child.up, child.down = most-carried, carried-least
		return true
	}
	n.hang(v, n.root(), v)
	if carried != 0 {
		a.state = full
	}
	n.settleArtificial(v, excess[v])
	return false
}

func (n *Network) settleArtificial(v int32, excess int64) {
	a, child := &n.arcs[v], &n.nodes[v]
	if excess >= 0 {
		a.from, a.to = v, n.root()
		child.up, child.down = Unlimited-excess, excess
	} else {
		a.from, a.to = n.root(), v
		child.up, child.down = -excess, Unlimited+excess
	}
}
