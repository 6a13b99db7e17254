package flow

import "math"

// A block of offers is blockFactor times the square root of their number, and at least leastBlock.
const (
	blockFactor = 1.3
	leastBlock  = 48
)

// offer is an arc outside the basis, turned the way in which its flow can change.
type offer struct {
	tail, head, arc int32
	// penalty is in tiers.
	penalty int32
	cost    float64
}

// pricing looks for entering arcs.
type pricing struct {
	offers []offer
	cursor int
	// offered is how many arcs there were when offers were last added.
	offered int
}

func (n *Network) makeOffers() {
	n.offers, n.offered = n.offers[:0], n.Root()
	if n.rough {
		n.offered = 0
	}
	n.offerNewArcs()
}

// offerNewArcs makes offers for the lanes listed since the last time.
func (n *Network) offerNewArcs() {
	for i := n.offered; i < len(n.arcs); i++ {
		if a := &n.arcs[i]; a.state != basic && a.capacity > 0 && (!a.penalised || !n.rough) {
			n.offers = append(n.offers, n.offerOf(int32(i)))
		}
	}
	n.offered = len(n.arcs)
}

func (n *Network) offerOf(i int32) offer {
	a := &n.arcs[i]
	if a.state == empty {
		return offer{a.from, a.to, i, n.penalty(i), a.cost}
	}
	return offer{a.to, a.from, i, -n.penalty(i), -a.cost}
}

// penalty returns an arc's tier. An artificial arc outweighs any path of penalised arcs.
func (n *Network) penalty(i int32) int32 {
	switch {
	case n.arcs[i].penalised:
		return 1
	case i < n.root() && !n.rough:
		return int32(len(n.nodes))
	default:
		return 0
	}
}

// findEntering returns the best offer in the first block that has a gain, or -1 if none has.
func (n *Network) findEntering() int {
	block := max(int(blockFactor*math.Sqrt(float64(len(n.offers)))), leastBlock)
	left := len(n.offers)
	for left > 0 {
		if n.cursor >= len(n.offers) {
			n.cursor = 0
		}
		start := n.cursor
		n.cursor = min(start+block, len(n.offers))
		left -= n.cursor - start
		n.work += n.cursor - start
		var best int
		if n.rough {
			best = bestByPrice(n.offers[start:n.cursor], n.price, -n.tolerance)
		} else {
			best = n.bestByTierAndPrice(n.offers[start:n.cursor])
		}
		if best >= 0 {
			return start + best
		}
	}
	return -1
}

// bestByPrice stays a function of its own so that its loop keeps every value in a register.
//
//go:noinline
func bestByPrice(offers []offer, price []float64, limit float64) int {
	best := -1
	for i := range offers {
		if reduced := offers[i].reduced(price); reduced < limit {
			best, limit = i, reduced
		}
	}
	return best
}

func (p *potentials) bestByTierAndPrice(offers []offer) int {
	price, tier, unit := p.price, p.tier[:len(p.price)], p.tierUnit
	best, limit := -1, -p.tolerance
	for i := range offers {
		o := &offers[i]
		reduced := o.reduced(price)
		if reduced += (tier[o.tail] - tier[o.head]) + float64(o.penalty)*unit; reduced < limit {
			best, limit = i, reduced
		}
	}
	return best
}

func (o *offer) reduced(price []float64) float64 { return (price[o.tail] - price[o.head]) + o.cost }
