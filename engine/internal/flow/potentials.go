package flow

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/twosum"
)

// noise is the rounding error that pricing allows, relative to the largest potential:
// a thousand times a float's, since errors add up between renewals.
const noise = 0x1p-42

// potentials make the reduced cost of every basic arc zero.
type potentials struct {
	// A potential is price + residue within its tier. Only refreshPotentials keeps residue.
	price, residue, tier []float64
	// Between refreshes, a leaf's potential is known only through its anchor. It is nil if there are no leaves.
	anchors []anchor
	// tierUnit is a power of two above any path's cost. Tiers are exact multiples of it,
	// so they cancel before they meet a price, and otherwise decide the sign.
	tierUnit  float64
	tolerance float64
}

func newPotentials(nodes int) potentials {
	return potentials{price: make([]float64, nodes+1), residue: make([]float64, nodes+1), tier: make([]float64, nodes+1)}
}

func (n *Network) fitTierUnit() {
	// Keeping only the exponent rounds down to a power of two.
	const exponent = 0x7ff << 52
	n.tierUnit = math.Float64frombits(math.Float64bits(max(8*float64(len(n.nodes))*n.sizes.Largest, 0x1p-500)) & exponent)
}

// shiftPotentials makes the reduced cost of a residual arc that has just entered zero,
// by moving the subtree under it or, if that is less work, all the other nodes.
func (n *Network) shiftPotentials(top int32, o residual) {
	price := o.reduced(n.price, n.anchors)
	tier := (n.tier[o.tail] - n.tier[o.head]) + float64(o.penalty)*n.tierUnit
	if top == o.tail {
		price, tier = -price, -tier
	}
	first, last, count := top, n.nodes[top].last, int(n.nodes[top].size)
	if all := int(n.nodes[n.root()].size); 2*count > all {
		first, last, count = n.next[last], n.prev[first], all-count
		price, tier = -price, -tier
	}
	n.work += 2 * count
	n.addAlongThread(n.price, first, last, count, price)
	if tier != 0 {
		n.addAlongThread(n.tier, first, last, count, tier)
	}
	if grown := (math.Abs(n.price[first]) + math.Abs(price)) * (noise / 2); grown > n.tolerance {
		n.tolerance = grown
	}
}

// addAlongThread works from both ends at once, since each step must wait for the one before.
//
//go:noinline
func (t *tree) addAlongThread(values []float64, first, last int32, count int, amount float64) {
	next, prev := t.next[:len(values)], t.prev[:len(values)]
	for u, v := uint32(first), uint32(last); count > 0; count -= 2 {
		values[u] += amount
		if count > 1 {
			values[v] += amount
		}
		u, v = uint32(next[u]), uint32(prev[v])
	}
}

// refreshPotentials computes the potentials from the tree, with the root at zero.
func (n *Network) refreshPotentials() {
	root := n.root()
	n.price[root], n.residue[root], n.tier[root] = 0, 0, 0
	n.tolerance = 0
	for v := n.next[root]; v != root; v = n.next[v] {
		n.refreshPotential(v, n.anchorToParent(v))
	}
	for v := range int32(len(n.anchors)) {
		if n.anchors[v] = (anchor{node: v}); n.isLeaf(v) {
			n.anchors[v] = n.anchorToParent(v)
			n.refreshPotential(v, n.anchors[v])
		}
	}
}

func (n *Network) refreshPotential(v int32, a anchor) {
	sum, lost := twosum.Add(n.price[a.node], a.price)
	n.price[v], n.residue[v] = twosum.Add(sum, lost+n.residue[a.node])
	n.tier[v] = n.tier[a.node] + float64(a.tier)*n.tierUnit
	if grown := math.Abs(sum) * noise; grown > n.tolerance {
		n.tolerance = grown
	}
}
