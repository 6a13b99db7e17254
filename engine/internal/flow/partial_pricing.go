package flow

import (
	"context"
	"math"
	"slices"
)

const (
	// A candidate list holds about leastCandidates arcs, plus candidatesPerLine for each line on
	// a table's shorter side, plus candidateShare of all residual arcs.
	leastCandidates   = 200
	candidatesPerLine = 0.35
	candidateShare    = 0.07
	// Subtrees are pruned when the list has fewer arcs than this for each node.
	pruneBelow = 0.3
)

// optimiseByPartialPricing is partial pricing with a candidate list (Mulvey, 1978). It pivots until no arc on
// the shortlist gains, and each major iteration prices only the arcs nearest to entering.
func (n *Network) optimiseByPartialPricing(ctx context.Context) error {
	all := n.residuals
	defer func() {
		n.residuals = all
		n.rethreadAll()
	}()
	n.refreshPotentials()
	for renewed := n.pivots; ; {
		near, gains := n.moveNearestFirst(all)
		if !gains {
			return nil
		}
		// A subtree that no residual arc touches lies on no cycle, so it can be pruned from the thread while
		// its prices wait. That pays when it is true of most nodes, as in a lopsided table.
		if n.residuals = all[:near]; float64(near) < pruneBelow*float64(len(n.nodes)) {
			n.pruneOutside(n.residuals)
		} else {
			n.rethreadAll()
		}
		_, err := n.pivotWhileGaining()
		if n.pivots-renewed >= len(n.nodes) {
			n.refreshPotentials()
			renewed = n.pivots
		}
		n.pricePruned()
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// rethreadAll brings pruned nodes back into the thread.
func (t *tree) rethreadAll() {
	if int(t.nodes[t.root()].size) < len(t.nodes) {
		t.rebuild()
	}
}

// moveNearestFirst moves the residuals with the least reduced costs to the front.
// It returns how many they are, and whether any of them gains.
func (n *Network) moveNearestFirst(residuals []residual) (near int, gains bool) {
	if len(residuals) == 0 {
		return 0, false
	}
	n.work += len(residuals) + 4*len(n.nodes)
	const samples = 63
	var sample [samples]float64
	for i := range sample {
		sample[i] = residuals[i*len(residuals)/samples].reduced(n.price)
	}
	slices.Sort(sample[:])
	wanted := leastCandidates + int(candidateShare*float64(len(residuals)))
	for i := range n.tables {
		wanted += int(candidatesPerLine * float64(min(n.tables[i].rows(), n.tables[i].Columns)))
	}
	price, limit, gain := n.price, max(sample[min(wanted*samples/len(residuals), samples-1)], 0), -n.tolerance
	for i := range residuals {
		if reduced := residuals[i].reduced(price); reduced <= limit {
			if reduced < gain {
				gains = true
			}
			residuals[near], residuals[i] = residuals[i], residuals[near]
			near++
		}
	}
	return near, gains
}

// pruneOutside leaves in the thread only the ends of the given residuals, and their ancestors.
func (t *tree) pruneOutside(residuals []residual) {
	for v := range t.root() {
		t.pruned[v] = true
	}
	for i := range residuals {
		for _, v := range [2]int32{residuals[i].tail, residuals[i].head} {
			for ; t.pruned[v]; v = t.nodes[v].parent {
				t.pruned[v] = false
			}
		}
	}
	t.rebuild()
}

// pricePruned prices the pruned nodes from their parents. The thread must be rebuilt afterwards.
func (n *Network) pricePruned() {
	for v := range n.root() {
		if n.pruned[v] {
			n.priceFromParent(v)
		}
	}
}

func (n *Network) priceFromParent(v int32) {
	parent, a := n.nodes[v].parent, &n.arcs[n.nodes[v].arc]
	if n.pruned[parent] {
		n.priceFromParent(parent)
	}
	price := n.price[parent] + a.cost
	if a.from == v {
		price = n.price[parent] - a.cost
	}
	n.price[v], n.pruned[v] = price, false
	if grown := math.Abs(price) * noise; grown > n.tolerance {
		n.tolerance = grown
	}
}
