package flow

import (
	"cmp"
	"math"
	"slices"
)

// start draws up the first shortlist and a greedy basis on it.
func (n *Network) start() {
	n.started = true
	for v := range n.root() {
		n.nodes[v] = node{parent: n.root(), arc: v}
		n.arcs[v] = arc{from: v, to: n.root(), capacity: Unlimited, state: basic}
	}
	n.listSmallTables()
	n.reloadLanes()
	n.shortlistBest(firstRoundLanes, math.Inf(1))
	n.allotGreedily()
	n.rebuild()
}

// allotGreedily fills the cheapest lanes first. Each allotment uses up one of
// its two nodes, which becomes a child of the other, so the lanes form a forest.
func (n *Network) allotGreedily() {
	type choice struct {
		cost float64
		arc  int32
	}
	order := make([]choice, 0, len(n.arcs)-n.firstLane)
	for i := n.firstLane; i < len(n.arcs); i++ {
		order = append(order, choice{n.arcs[i].cost, int32(i)})
	}
	slices.SortFunc(order, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	left := n.excess
	copy(left, n.supply)
	for _, c := range order {
		a := &n.arcs[c.arc]
		amount := min(left[a.from], -left[a.to], a.capacity)
		if amount <= 0 {
			continue
		}
		left[a.from] -= amount
		left[a.to] += amount
		switch {
		case amount == a.capacity:
			a.state = full
		case left[a.to] == 0:
			n.hang(a.to, a.from, c.arc)
		default:
			n.hang(a.from, a.to, c.arc)
		}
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
	for v := n.prev[root]; v != root; v = n.prev[v] {
		child := &n.nodes[v]
		if child.arc != v {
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
				continue
			}
			n.hang(v, root, v)
			if cut = true; carried != 0 {
				a.state = full
			}
		}
		n.settleArtificial(v, excess[v])
	}
	if cut {
		n.rebuild()
	}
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
