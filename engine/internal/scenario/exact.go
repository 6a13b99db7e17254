package scenario

import (
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// ExactRange is [Range] for a network with nothing uncertain, given its optimal plan. It solves nothing, so the network may have groups.
func ExactRange(n *network.Network, optimal *model.Plan) *result.Range {
	r := &result.Range{LargestShortage: optimal.Shortage[0]}
	c := cut{Network: n}
	carried, unmet := n.LinkFlows(optimal)
	for link, l := range n.Links {
		if unmet[link] > 0 && !l.CostsShortage {
			c.duty = shipSupply
		}
	}
	for link := range n.Links {
		if !n.Inner(link) && !c.fulfilsDuty(link, carried[link], unmet[link]) {
			r.Empty = neitherDuty
			return r
		}
	}
	total := optimal.Totals[0][0]
	r.Cut = result.Cut{Best: total, Worst: total, Bound: total, Proven: true}
	r.ShipsAllSupply, r.Scenario = c.duty == shipSupply, n.Central().Scenario(false)
	return r
}

// PartlyShortRange is [ExactRange] for a plan that fulfils neither duty, as [Settings.MayBePartlyShort] asks.
func PartlyShortRange(n *network.Network, optimal *model.Plan) *result.Range {
	total := optimal.Totals[0][0]
	return &result.Range{
		Cut:      result.Cut{Best: total, Worst: total, Bound: total, Proven: true},
		Scenario: n.Central().Scenario(false), PartlyShort: true, LargestShortage: optimal.Shortage[0],
	}
}

// fulfilsDuty reports whether what an optimal plan has on a link at the root is part of a range.
func (c cut) fulfilsDuty(link int, carried, unmet float64) bool {
	allows := func(b bounds, quantity float64) bool {
		node, possible := c.node(b)
		if c.duty == meetDemand {
			return possible // the plan has been checked against these very bounds
		}
		return possible && !above(node.Floor.Low, quantity) && !above(quantity, node.Ceiling.High)
	}
	switch t := &c.Terms[link]; {
	case c.Supplies(link):
		return allows(c.duty.atSource(t), carried)
	case c.duty.paysShortage(t):
		return allows(c.duty.atSink(t), carried+unmet) && allows(c.duty.onGoods(t), carried)
	default:
		return allows(c.duty.atSink(t), carried)
	}
}
