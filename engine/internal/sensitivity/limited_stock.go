package sensitivity

import (
	"slices"

	work "github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
)

// addStockMarginals adds to the marginal costs of the links' main bounds those of the stocks' other limits, and gives them all to s.
func (l *limited) addStockMarginals(s *result.Sensitivity, ofLinks []network.Marginal, needed, extending *work.Meter) error {
	n, settled := l.network, true
	marginal := func(bound network.Bound, q quantity) network.Marginal {
		slope := func(sign float64) result.Slope {
			found, exact, err := l.newWalk(q, sign).follow(needed, extending)
			settled, s.HoldsAtLeast = settled && err == nil, s.HoldsAtLeast || !exact
			return found
		}
		return network.Marginal{Of: bound, More: slope(1), Less: slope(-1)}
	}
	for link := range n.Terms {
		if t := &n.Terms[link]; t.Origin.IsOfStock() && t.Floor.IsSet() && ofLinks[link].Of == network.CeilingBound {
			ofLinks[link].Floor = new(marginal(network.FloorBound, l.quantityOf(link, network.FloorBound)))
		}
	}
	ofGroups, groupOf := map[int]network.Marginal{}, n.SharedCeilings()
	for g := range n.Groups {
		hasOwnCeiling := func(arc int32) bool { return groupOf[int(arc)-n.Table.Len()] != g }
		switch group := &n.Groups[g]; {
		case !group.Origin.IsOfStock():
		case group.Floor.IsSet():
			ofGroups[g] = marginal(network.FloorBound, quantity{lows: []int{l.Sum(g)}, room: l.Limits[g].Floor})
		case slices.ContainsFunc(group.Arcs, hasOwnCeiling):
			ofGroups[g] = marginal(network.CeilingBound, l.sharedCeiling(g, groupOf))
		}
	}
	if !settled || needed.Spent() {
		return errUnsettled
	}
	n.SetStockMarginals(s, ofLinks, ofGroups)
	return nil
}

// addHolding ranges the holding costs, for as long as the work allows.
func (l *limited) addHolding(s *result.Sensitivity, needed, refining *work.Meter) {
	for _, link := range l.network.HoldingLinks() {
		arc := l.Instance.ArcOf(link)
		move := func(sign float64) float64 {
			cost, exact := l.cost.Refine(refining, l.cost.Estimate(needed, arc, sign))
			s.AtLeast, s.Tied = s.AtLeast || !exact, s.Tied || exact && cost == 0
			return cost
		}
		carried, column := l.x[arc], l.Columns[arc]
		m := linkMoves{carried: carried, more: move(1), less: move(-1), atFloor: !l.hasRoom(column.Low, carried), atCeiling: !l.hasRoom(carried, column.High)}
		if needed.Spent() {
			return
		}
		setHolding(s, l.network, link, m)
	}
}
