// Package plan finds the ordered plan, weighs several objectives, checks any
// plan against its problem, and explains shortages and floors that cannot be met.
package plan

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Build works out the totals, balances and shortage of some shipments, which must be in rising
// order of lane. With one level it uses central values, whatever levels the problem has.
func Build(p *model.Problem, levels int, shipments []model.Shipment) *model.Plan {
	plan := &model.Plan{
		Shipments:    shipments,
		Shortage:     make([]float64, levels),
		Sources:      newBalances(len(p.Sources), levels),
		Destinations: newBalances(len(p.Destinations), levels),
	}
	for o := range p.Objectives {
		plan.Totals = append(plan.Totals, total(p, o, levels, shipments))
	}
	for _, s := range shipments {
		from, to := p.Lanes.Ends(s.Lane)
		for k, quantity := range s.Quantity {
			plan.Sources[from].Moved[k] += quantity
			plan.Destinations[to].Moved[k] += quantity
		}
	}
	instances := quantities(p, levels)
	scale := transport.ScaleOf(instances...)
	// Passing through units removes the noise of adding decimals as floats.
	settle := func(b *model.Balance, k int, limit float64) {
		if b.Moved[k] > 0 && b.Moved[k] <= limit {
			b.Moved[k] = tidy(scale, b.Moved[k])
		}
		if left := limit - b.Moved[k]; left > scale.Tolerance() {
			b.Left[k] = tidy(scale, left)
		}
	}
	for k, in := range instances {
		for i := range plan.Sources {
			settle(&plan.Sources[i], k, in.Sources[i].Ceiling)
		}
		for j := range plan.Destinations {
			settle(&plan.Destinations[j], k, in.Destinations[j].Want)
			plan.Shortage[k] += plan.Destinations[j].Left[k]
		}
		plan.Shortage[k] = tidy(scale, plan.Shortage[k])
	}
	return plan
}

func tidy(scale transport.Scale, quantity float64) float64 {
	if rounded := scale.Quantity(scale.Units(quantity)); math.Abs(rounded-quantity) <= scale.Tolerance() {
		return rounded
	}
	return quantity
}

func newBalances(places, levels int) []model.Balance {
	balances, numbers := make([]model.Balance, places), make([]float64, 2*places*levels)
	for i := range balances {
		balances[i] = model.Balance{Moved: numbers[:levels:levels], Left: numbers[levels : 2*levels : 2*levels]}
		numbers = numbers[2*levels:]
	}
	return balances
}

// quantities returns the bounds at each level, or at central values if there is one level.
func quantities(p *model.Problem, levels int) []*transport.Instance {
	if levels == 1 {
		return []*transport.Instance{transport.Quantities(p, uncertain.Number.Central)}
	}
	instances := make([]*transport.Instance, levels)
	for k := range instances {
		instances[k] = transport.Quantities(p, transport.AtLevel(k, levels))
	}
	return instances
}

// value is what a unit on a lane adds to an objective at level k, or centrally if there is one level.
func value(p *model.Problem, objective, lane, k, levels int) float64 {
	if levels > 1 {
		return transport.LevelValue(p, objective, lane, k, levels)
	}
	rate := p.Objectives[objective].Rates.At(lane).Central()
	if objective > 0 || !p.Priced {
		return rate
	}
	from, to := p.Lanes.Ends(lane)
	return transport.Margin(p.Destinations[to].SellPrice.Central(), p.Sources[from].BuyPrice.Central(), rate)
}

// multiplied returns which level of a shipment a level's value multiplies.
// A negative value takes the opposite one, as in interval multiplication.
func multiplied(value float64, k, levels int) int {
	if value < 0 {
		return levels - 1 - k
	}
	return k
}

func total(p *model.Problem, objective, levels int, shipments []model.Shipment) []float64 {
	totals := make([]float64, levels)
	for _, s := range shipments {
		for k := range totals {
			v := value(p, objective, s.Lane, k, levels)
			totals[k] += float64(v * s.Quantity[multiplied(v, k, levels)])
		}
	}
	return totals
}
