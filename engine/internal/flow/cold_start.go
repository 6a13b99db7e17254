package flow

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// firstRoundLanes is how many lanes each row and column lists at first, and
	// settledLanes how many a line of the long side lists if the short side's prices are about right.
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
	n.reloadLanes()
	if n.transit {
		return n.startFromForest(ctx)
	}
	partners, err := n.estimatePrices(ctx)
	if err != nil {
		return err
	}
	n.reserveShortlist()
	n.chooseLeaves()
	return n.startFromPrices(ctx, partners)
}

// startFromPrices builds a basis from the present prices, which are estimates if there are partners. The shortlist must be empty.
func (n *Network) startFromPrices(ctx context.Context, partners []int32) error {
	for v := range n.root() {
		n.nodes[v] = node{parent: n.root(), arc: v}
		n.arcs[v] = arc{from: v, to: n.root(), capacity: Unlimited, state: basic}
	}
	n.setPenaltyPhase(true)
	defer n.setPenaltyPhase(false)
	for table := range n.tables {
		// Beside a table that was merged, a slight one must not upset the estimates.
		large := n.tables[table].mergeable()
		if partners == nil || large {
			n.crashTable(table, partners)
		}
		n.listFirstLanes(table, partners != nil && large)
	}
	n.rebuild()
	if len(n.nodes) < penaltyPhaseFrom && !n.coarse {
		return nil
	}
	n.settleFlows()
	return n.solveWithPenalty(ctx)
}

// listFirstLanes lists the lanes that look best at the starting prices. A small table is listed whole, unless those are good.
func (n *Network) listFirstLanes(table int, estimated bool) {
	t := &n.tables[table]
	if t.whole = t.whole && !estimated; t.whole {
		t.search(n.price, n.tier, math.Inf(1), func(c candidate) { n.list(table, c) })
		return
	}
	switch {
	case !estimated || !t.lopsided():
		n.listPicks(table, firstRoundLanes, firstRoundLanes, math.Inf(1))
	case t.rows() > t.Columns:
		n.listPicks(table, settledLanes, firstRoundLanes, math.Inf(1))
	default:
		n.listPicks(table, firstRoundLanes, settledLanes, math.Inf(1))
	}
}

// shortagePrice is what stands for a tier during the penalty phase.
func (n *Network) shortagePrice() float64 { return 4 * max(n.sizes.Largest, n.longestPath) }

// setPenaltyPhase trades the tiers for costs, or back.
func (n *Network) setPenaltyPhase(on bool) {
	n.penaltyPhase = on
	for i := range n.arcs[:n.firstLane] {
		a := &n.arcs[i]
		a.cost = n.linkCost(i)
		if on && a.penalised {
			a.cost += n.shortagePrice()
		}
	}
}

// solveWithPenalty is the big-M method with an M that rises. It finds a basis at or near the optimum with prices
// alone: an artificial arc costs a penalty on top of its node's estimated price. Raising the penalty slowly routes
// the cheap flow first, and keeps the subtrees small for most of the pivots.
func (n *Network) solveWithPenalty(ctx context.Context) error {
	estimates, penalty := slices.Clone(n.price), n.openingPenalty()
	n.makeResiduals()
	for ; ; penalty *= penaltyGrowth {
		n.chargePenalty(penalty, estimates)
		before := n.pivots
		// A penalty that is too low can make a cycle through the root gain.
		err := n.optimiseByPartialPricing(ctx)
		if err != nil && !errors.Is(err, ErrUnbounded) {
			return err
		}
		// Rounding may leave a unit at each node unrouted.
		if penalty >= 2*n.shortagePrice() || (err == nil && n.Unrouted() <= int64(len(n.nodes))) {
			return n.finishPenaltyPhase(ctx)
		}
		if !n.sifted && float64(n.work) > laneWork*float64(n.lanes()) {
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
}

func (n *Network) lanes() int {
	lanes := 0
	for table := range n.tables {
		lanes += len(n.tables[table].Cost)
	}
	return lanes
}
