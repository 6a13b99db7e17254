package scenario

import (
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// ExactRange is [Range] for a problem with nothing uncertain, given its optimal plan. It solves nothing.
func ExactRange(p *model.Problem, optimal *model.Plan) *result.Range {
	r := &result.Range{LargestShortage: optimal.Shortage[0]}
	var point worst.Point
	for _, balances := range [...][]model.Balance{optimal.Sources, optimal.Destinations} {
		for _, balance := range balances {
			point.Moved = append(point.Moved, balance.Moved[0])
		}
	}
	c := cut{Problem: p}
	if plan.RankedShortage(p, optimal) > 0 {
		c.duty = shipSupply
	}
	for j, balance := range optimal.Destinations {
		if d := &p.Destinations[j]; c.costsShortage(d) {
			if c.duty == shipSupply && above(balance.Moved[0], d.MinDemand.Central()) {
				r.Empty = neitherDuty
				return r
			}
			point.Moved[len(p.Sources)+j] += balance.Left[0]
		}
	}
	places, _ := c.places()
	if places == nil || c.duty == shipSupply && !allows(places, point) {
		r.Empty = neitherDuty
		return r
	}
	total := optimal.Totals[0][0]
	r.Cut = result.Cut{Best: total, Worst: total, Bound: total, Proven: true}
	r.ShipsAllSupply, r.Scenario = c.duty == shipSupply, c.scenario(&worst.Box{Places: places}, point)
	return r
}

func allows(places []worst.Place, point worst.Point) bool {
	for v, moved := range point.Moved {
		if above(places[v].Floor.Low, moved) || above(moved, places[v].Ceiling.High) {
			return false
		}
	}
	return true
}
