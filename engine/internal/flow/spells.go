package flow

import (
	"context"
	"math"
	"slices"
)

const (
	// A spell prices about leastSpell offers, plus spellPerLine for each line on
	// a table's shorter side, plus spellShare of all offers.
	leastSpell   = 200
	spellPerLine = 0.35
	spellShare   = 0.07
	// Subtrees sleep when a spell has fewer offers than this for each node.
	sleepBelow = 0.3
)

// optimiseInSpells pivots until no arc on the shortlist gains. Each spell prices only the offers nearest to entering.
func (n *Network) optimiseInSpells(ctx context.Context) error {
	all := n.offers
	defer func() {
		n.offers = all
		n.rethreadAll()
	}()
	n.refreshPotentials()
	for renewed := n.pivots; ; {
		near, gains := n.moveNearestFirst(all)
		if !gains {
			return nil
		}
		// A subtree that no offer touches lies on no cycle, so it can sleep outside the thread while
		// its prices wait. That pays when it is true of most nodes, as in a lopsided table.
		if n.offers = all[:near]; float64(near) < sleepBelow*float64(len(n.nodes)) {
			n.sleepOutside(n.offers)
		} else {
			n.rethreadAll()
		}
		_, err := n.pivotWhileGaining()
		if n.pivots-renewed >= len(n.nodes) {
			n.refreshPotentials()
			renewed = n.pivots
		}
		n.wakeAll()
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// rethreadAll brings nodes that have slept back into the thread.
func (t *tree) rethreadAll() {
	if int(t.nodes[t.root()].size) < len(t.nodes) {
		t.rebuild()
	}
}

// moveNearestFirst moves the offers with the least reduced costs to the front.
// It returns how many they are, and whether any of them gains.
func (n *Network) moveNearestFirst(offers []offer) (near int, gains bool) {
	if len(offers) == 0 {
		return 0, false
	}
	n.work += len(offers) + 4*len(n.nodes)
	const samples = 63
	var sample [samples]float64
	for i := range sample {
		sample[i] = offers[i*len(offers)/samples].reduced(n.price)
	}
	slices.Sort(sample[:])
	wanted := leastSpell + int(spellShare*float64(len(offers)))
	for i := range n.tables {
		wanted += int(spellPerLine * float64(min(n.tables[i].rows(), n.tables[i].Columns)))
	}
	price, limit, gain := n.price, max(sample[min(wanted*samples/len(offers), samples-1)], 0), -n.tolerance
	for i := range offers {
		if reduced := offers[i].reduced(price); reduced <= limit {
			if reduced < gain {
				gains = true
			}
			offers[near], offers[i] = offers[i], offers[near]
			near++
		}
	}
	return near, gains
}

// sleepOutside leaves in the thread only the ends of the given offers, and their ancestors.
func (t *tree) sleepOutside(offers []offer) {
	for v := range t.root() {
		t.asleep[v] = true
	}
	for i := range offers {
		for _, v := range [2]int32{offers[i].tail, offers[i].head} {
			for ; t.asleep[v]; v = t.nodes[v].parent {
				t.asleep[v] = false
			}
		}
	}
	t.rebuild()
}

// wakeAll prices the sleeping nodes from their parents. The thread must be rebuilt afterwards.
func (n *Network) wakeAll() {
	for v := range n.root() {
		if n.asleep[v] {
			n.wake(v)
		}
	}
}

func (n *Network) wake(v int32) {
	parent, a := n.nodes[v].parent, &n.arcs[n.nodes[v].arc]
	if n.asleep[parent] {
		n.wake(parent)
	}
	price := n.price[parent] + a.cost
	if a.from == v {
		price = n.price[parent] - a.cost
	}
	n.price[v], n.asleep[v] = price, false
	if grown := math.Abs(price) * noise; grown > n.tolerance {
		n.tolerance = grown
	}
}
