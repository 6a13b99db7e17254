package flow

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// firstRoundLanes is how many lanes each row and column lists at first, and
	// settledLanes how many a buyer lists once the sellers' markups are about right.
	firstRoundLanes = 5
	settledLanes    = 2
	// penaltyPhaseFrom is the number of nodes from which the penalty phase pays for itself.
	penaltyPhaseFrom = 100
	// The penalty starts at firstPenalty times the shortlist's mean reduced cost, and rises by penaltyGrowth.
	firstPenalty  = 0.5
	penaltyGrowth = 1.35
	// laneWork is the work of a lane in full pricing, where an arc of the shortlist is 1.
	laneWork = 0.6
)

// start draws up the first shortlist and the first basis. Only speed depends on how good they are.
func (n *Network) start(ctx context.Context) error {
	n.started = true
	for v := range n.root() {
		n.nodes[v] = node{parent: n.root(), arc: v}
		n.arcs[v] = arc{from: v, to: n.root(), capacity: Unlimited, state: basic}
	}
	n.reloadLanes()
	n.reserveShortlist()
	for table := range n.tables {
		perRow, perColumn := n.crashTable(table)
		if t := &n.tables[table]; t.whole {
			t.search(n.price, n.tier, math.Inf(1), func(c candidate) { n.list(table, c) })
		} else {
			n.listPicks(table, perRow, perColumn, math.Inf(1))
		}
	}
	n.rebuild()
	if len(n.nodes) < penaltyPhaseFrom {
		return nil
	}
	n.settleFlows()
	return n.solveWithPenalty(ctx)
}

// solveWithPenalty is the big-M method with an M that rises. It finds a basis at or near the optimum with prices
// alone: an artificial arc costs a penalty on top of its node's estimated price. Raising the penalty slowly routes
// the cheap flow first, and keeps the subtrees small for most of the pivots.
func (n *Network) solveWithPenalty(ctx context.Context) error {
	estimates, penalty := slices.Clone(n.price), n.openingPenalty()
	n.penaltyPhase = true
	defer func() {
		n.penaltyPhase = false
		for v := range n.root() {
			n.arcs[v].cost = 0
		}
	}()
	n.makeResiduals()
	for ; ; penalty *= penaltyGrowth {
		n.chargePenalty(penalty, estimates)
		before := n.pivots
		// A penalty that is too low can make a cycle through the root gain.
		err := n.optimiseByPartialPricing(ctx)
		if err != nil && !errors.Is(err, ErrUnbounded) {
			return err
		}
		if penalty > 4*n.sizes.Largest || (err == nil && n.Unrouted() <= n.deficit()) {
			return n.finishPenaltyPhase(ctx)
		}
		if float64(n.work) > laneWork*float64(n.lanes()) {
			n.shortlistBest(-n.tolerance)
		}
		if n.pivots-before < len(n.nodes)/50 {
			penalty *= penaltyGrowth
		}
	}
}

// finishPenaltyPhase lengthens the shortlist until so little changes that the exact solve may as well take over.
func (n *Network) finishPenaltyPhase(ctx context.Context) error {
	for added := len(n.nodes); added > len(n.nodes)/20; {
		added = n.shortlistBest(-n.tolerance)
		if err := n.optimiseByPartialPricing(ctx); err != nil && !errors.Is(err, ErrUnbounded) {
			return err
		}
	}
	return nil
}

func (n *Network) openingPenalty() float64 {
	sum := 0.0
	for _, a := range n.arcs[n.firstLane:] {
		sum += math.Abs(a.cost + n.price[a.from] - n.price[a.to])
	}
	// The floor bounds the number of raises, whatever the costs are.
	const leastShare = 0x1p-60
	if sum == 0 {
		return max(min(n.sizes.Finest, 1), leastShare*n.sizes.Largest) * firstPenalty
	}
	return max(firstPenalty*sum/float64(len(n.arcs)-n.firstLane), leastShare*n.sizes.Largest)
}

func (n *Network) chargePenalty(penalty float64, estimates []float64) {
	root := n.root()
	for v := range root {
		if a := &n.arcs[v]; a.from == v {
			a.cost = penalty - estimates[v]
		} else {
			a.cost = penalty + estimates[v]
		}
	}
	for i := range n.residuals {
		if o := &n.residuals[i]; o.arc < root {
			o.cost = n.arcs[o.arc].cost
		}
	}
}

// deficit returns the demand that no lane could meet.
func (n *Network) deficit() int64 {
	var balance int64
	for _, supply := range n.supply {
		balance += supply
	}
	return max(-balance, 0)
}

func (n *Network) lanes() int {
	lanes := 0
	for table := range n.tables {
		lanes += len(n.tables[table].Cost)
	}
	return lanes
}
