package flow

import "math"

// A block of arcs is blockFactor times the square root of their number, and at least leastBlock.
const (
	blockFactor = 1.3
	leastBlock  = 48
)

// residual is a residual arc: an arc outside the basis, turned the way in which its flow can change.
type residual struct {
	tail, head, arc int32
	// penalty is in tiers.
	penalty int32
	cost    float64
}

// pricing looks for entering arcs.
type pricing struct {
	residuals []residual
	cursor    int
	// covered is how many arcs there were when residuals were last added.
	covered int
}

func (n *Network) makeResiduals() {
	n.residuals, n.covered = n.residuals[:0], n.Root()
	n.addNewResiduals()
}

// addNewResiduals makes residual arcs for the lanes listed since the last time.
func (n *Network) addNewResiduals() {
	for i := n.covered; i < len(n.arcs); i++ {
		if a := &n.arcs[i]; a.state != basic && a.capacity > 0 {
			n.residuals = append(n.residuals, n.residualOf(int32(i)))
		}
	}
	n.covered = len(n.arcs)
}

func (n *Network) residualOf(i int32) residual {
	a := &n.arcs[i]
	if a.state == empty {
		return residual{a.from, a.to, i, n.penalty(i), a.cost}
	}
	return residual{a.to, a.from, i, -n.penalty(i), -a.cost}
}

// penalty returns an arc's tier. An artificial arc outweighs any path of penalised arcs.
func (n *Network) penalty(i int32) int32 {
	switch {
	case n.penaltyPhase:
		return 0
	case n.arcs[i].penalised:
		return 1
	case i < n.root():
		return int32(len(n.nodes))
	default:
		return 0
	}
}

// findEntering is block search pricing (Grigoriadis, 1986). It returns the best residual arc in the first block
// that has a gain, or -1 if none has.
func (n *Network) findEntering() int {
	block := max(int(blockFactor*math.Sqrt(float64(len(n.residuals)))), leastBlock)
	left := len(n.residuals)
	for left > 0 {
		if n.cursor >= len(n.residuals) {
			n.cursor = 0
		}
		start := n.cursor
		n.cursor = min(start+block, len(n.residuals))
		left -= n.cursor - start
		n.work += n.cursor - start
		var best int
		if n.penaltyPhase {
			best = bestByPrice(n.residuals[start:n.cursor], n.price, n.anchors, -n.tolerance)
		} else {
			best = n.bestByTierAndPrice(n.residuals[start:n.cursor])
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
func bestByPrice(residuals []residual, price []float64, anchors []anchor, limit float64) int {
	best := -1
	if anchors == nil {
		for i := range residuals {
			if reduced := residuals[i].reduced(price, nil); reduced < limit {
				best, limit = i, reduced
			}
		}
		return best
	}
	for i := range residuals {
		if reduced := residuals[i].reduced(price, anchors); reduced < limit {
			best, limit = i, reduced
		}
	}
	return best
}

func (p *potentials) bestByTierAndPrice(residuals []residual) int {
	price, tier, anchors, unit := p.price, p.tier[:len(p.price)], p.anchors, p.tierUnit
	best, limit := -1, -p.tolerance
	for i := range residuals {
		o := &residuals[i]
		tail, head, penalty, cost := o.tail, o.head, o.penalty, o.cost
		if anchors != nil {
			from, to := &anchors[tail], &anchors[head]
			tail, head, penalty, cost = from.node, to.node, penalty+from.tier-to.tier, cost+(from.price-to.price)
		}
		if reduced := (price[tail] - price[head]) + cost + ((tier[tail] - tier[head]) + float64(penalty)*unit); reduced < limit {
			best, limit = i, reduced
		}
	}
	return best
}

func (o *residual) reduced(price []float64, anchors []anchor) float64 {
	if anchors == nil {
		return (price[o.tail] - price[o.head]) + o.cost
	}
	tail, head := &anchors[o.tail], &anchors[o.head]
	return (price[tail.node] - price[head.node]) + (o.cost + (tail.price - head.price))
}
