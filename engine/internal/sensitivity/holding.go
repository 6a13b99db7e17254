package sensitivity

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// linkMoves is what it costs to put a unit more on a link, and a unit less. Either is +Inf if that cannot be done.
type linkMoves struct {
	carried, more, less float64
	atFloor, atCeiling  bool
}

// setHolding gives a stock the range of the holding cost that its link pays.
func setHolding(s *result.Sensitivity, n *network.Network, link int, m linkMoves) {
	terms, sign := &n.Terms[link], n.Objectives[0].Sign()
	cost := n.Number(terms.Cost)
	r := &result.LaneRange{Rate: cost.Central(), Quantity: m.carried, Min: cost.Central() - m.more, Max: cost.Central() + m.less}
	if m.atFloor {
		r.Reduced = withSign(sign, m.more)
	} else if m.atCeiling {
		r.Reduced = withSign(-sign, m.less)
	}
	if reach := max(r.Min-cost.Low(), cost.High()-r.Max); cost.Kind() != uncertain.KindExact && reach > 1e-12*math.Abs(r.Rate) {
		r.Reach = reach
	}
	s.Stocks[terms.Origin.Index].Holding = r
}

// addHolding ranges the costs of the links that were asked for, as those of the used lanes are.
func (r *ranges) addHolding(s *result.Sensitivity, n *network.Network) {
	for _, link := range n.HoldingLinks() {
		ends, b, cost := n.Links[link], r.in.Bounds[link], length{Hi: r.in.OfLink(link)}
		m := linkMoves{carried: r.carried[link], atFloor: r.carried[link]-b.Floor <= r.tiny, atCeiling: b.Ceiling-r.carried[link] <= r.tiny}
		free := r.ofLinks[int32(link)]
		switch {
		case m.atFloor && m.atCeiling:
			free = slack{graph.Infinite, graph.Infinite}
		case m.atCeiling:
			free = slack{graph.Infinite, r.cycle(ends.To, ends.From, r.reduced(ends.To, ends.From, cost.Negated()).OrZero())}
		case m.atFloor:
			free = slack{r.cycle(ends.From, ends.To, r.reduced(ends.From, ends.To, cost).OrZero()), graph.Infinite}
		}
		m.more, m.less = free.fall.Price(), free.rise.Price()
		setHolding(s, n, link, m)
	}
}
