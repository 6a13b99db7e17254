package flow

import "math"

// noise is the rounding error that pricing allows, relative to the largest potential:
// a thousand times a float's, since errors add up between renewals.
const noise = 0x1p-42

// offer is an arc turned the way in which its flow can change. Arcs that cannot enter make noOffer.
type offer struct {
	tail, head int32
	cost       float64
	// tier is the penalty, in the same units as the tiers of the potentials.
	tier float64
}

var noOffer = offer{}

// pricing holds the potentials and looks for entering arcs.
type pricing struct {
	// A potential is price + residue within its tier. Only refreshPotentials keeps residue.
	price, residue, tier []float64
	// tierUnit is a power of two above any path's cost. Tiers are exact multiples of it,
	// so they cancel before they meet a price, and otherwise decide the sign.
	tierUnit  float64
	tolerance float64
	// offers has an entry for each arc.
	offers []offer
	cursor int
}

func newPricing(nodes int) pricing {
	return pricing{price: make([]float64, nodes+1), residue: make([]float64, nodes+1), tier: make([]float64, nodes+1)}
}

func (n *Network) makeOffers() {
	// Keeping only the exponent rounds down to a power of two.
	const exponent = 0x7ff << 52
	n.tierUnit = math.Float64frombits(math.Float64bits(max(8*float64(len(n.nodes))*n.sizes.Largest, 0x1p-500)) & exponent)
	if missing := len(n.arcs) - len(n.offers); missing > 0 {
		n.offers = append(n.offers, make([]offer, missing)...)
	}
	n.offers = n.offers[:len(n.arcs)]
	for i := n.Root(); i < len(n.arcs); i++ {
		n.renewOffer(i)
	}
}

func (n *Network) renewOffer(i int) {
	switch a := &n.arcs[i]; {
	case a.state == basic || a.frozen || a.capacity == 0 || i < n.Root():
		n.offers[i] = noOffer
	case a.state == empty:
		n.offers[i] = offer{a.from, a.to, a.cost, n.penalty(i)}
	default:
		n.offers[i] = offer{a.to, a.from, -a.cost, -n.penalty(i)}
	}
}

// penalty returns an arc's tier. An artificial arc outweighs any path of penalised arcs.
func (n *Network) penalty(i int) float64 {
	switch {
	case i < n.Root():
		return float64(len(n.nodes)) * n.tierUnit
	case n.arcs[i].penalised:
		return n.tierUnit
	default:
		return 0
	}
}

// findEntering returns the best offer in the first block that has a gain, or -1 if none has.
func (n *Network) findEntering() int {
	first, offers := n.Root(), n.offers
	price, tier := n.price, n.tier[:len(n.price)]
	block := blockSize(len(offers) - first)
	best, entering := -n.tolerance, -1
	for left := len(offers) - first; left > 0 && entering < 0; {
		if n.cursor < first || n.cursor >= len(offers) {
			n.cursor = first
		}
		start := n.cursor
		n.cursor = min(start+block, len(offers))
		left -= n.cursor - start
		for i, o := range offers[start:n.cursor] {
			reduced := (price[o.tail] - price[o.head]) + o.cost
			if reduced += (tier[o.tail] - tier[o.head]) + o.tier; reduced < best {
				best, entering = reduced, start+i
			}
		}
	}
	return entering
}

func blockSize(offers int) int { return max(int(math.Sqrt(float64(offers))), 48) }

// shiftPotentials makes the reduced cost of an offer that has just entered zero,
// by moving the subtree under it or, if that is less work, all the other nodes.
func (n *Network) shiftPotentials(top int32, o offer) {
	price := (n.price[o.tail] - n.price[o.head]) + o.cost
	tier := (n.tier[o.tail] - n.tier[o.head]) + o.tier
	if top == o.tail {
		price, tier = -price, -tier
	}
	first, last, count := top, n.nodes[top].last, int(n.nodes[top].size)
	if 2*count > len(n.nodes) {
		first, last, count = n.next[last], n.prev[first], len(n.nodes)-count
		price, tier = -price, -tier
	}
	n.addAlongThread(n.price, first, last, count, price)
	if tier != 0 {
		n.addAlongThread(n.tier, first, last, count, tier)
	}
	if grown := math.Abs(n.price[first]) * noise; grown > n.tolerance {
		n.tolerance = grown
	}
	if grown := math.Abs(price) * noise; grown > n.tolerance {
		n.tolerance = grown
	}
}

// addAlongThread works from both ends at once, since each step must wait for the one before.
func (t *tree) addAlongThread(values []float64, first, last int32, count int, amount float64) {
	next, prev := t.next[:len(values)], t.prev[:len(values)]
	for ; count > 1; count -= 2 {
		values[first] += amount
		values[last] += amount
		first, last = next[first], prev[last]
	}
	if count == 1 {
		values[first] += amount
	}
}

// refreshPotentials computes the potentials from the tree, with the root at zero.
func (n *Network) refreshPotentials() {
	root := n.root()
	n.price[root], n.residue[root], n.tier[root] = 0, 0, 0
	largest := 0.0
	for v := n.next[root]; v != root; v = n.next[v] {
		parent, i := n.nodes[v].parent, int(n.nodes[v].arc)
		cost, tier := n.arcs[i].cost, n.penalty(i)
		if n.arcs[i].from == v {
			cost, tier = -cost, -tier
		}
		sum, lost := twoSum(n.price[parent], cost)
		n.price[v], n.residue[v] = twoSum(sum, lost+n.residue[parent])
		n.tier[v] = n.tier[parent] + tier
		if size := math.Abs(sum); size > largest {
			largest = size
		}
	}
	n.tolerance = largest * noise
}

// twoSum returns a + b rounded, and what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}
