// Package plan finds the ordered plan, weighs several objectives, checks any
// plan against its problem, and explains shortages and floors that cannot be met.
package plan

import (
	"iter"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Build works out the totals, balances and shortage of some shipments, which must be in rising
// order of lane. With one level it uses central values, whatever levels the problem has.
// It opens the places that ship, and pays for the fewest trucks. A problem with stocks needs [Compiled.Build].
func Build(p *model.Problem, levels int, shipments []model.Shipment) *model.Plan {
	return BuildChosen(p, levels, shipments, nil, nil)
}

// BuildChosen is [Build] with sources that are open even if they ship nothing, and the values of the side variables.
func BuildChosen(p *model.Problem, levels int, shipments []model.Shipment, open []int, side []float64) *model.Plan {
	return buildWithStocks(p, levels, shipments, nil, open, side)
}

func buildWithStocks(p *model.Problem, levels int, shipments []model.Shipment, stocks [][]float64, open []int, side []float64) *model.Plan {
	instances := stated(p, levels)
	scale := transport.ScaleOf(instances...)
	tidyStocks(stocks, scale)
	open = slices.Concat(open, stockingSites(p, stocks, instances, scale.Tolerance()))
	plan := &model.Plan{
		Shipments:    shipments,
		Shortage:     make([]float64, levels),
		Sources:      newBalances(len(p.Sources), levels),
		Destinations: newBalances(len(p.Destinations), levels),
		Open:         openPlaces(p, shipments, open),
		Side:         side,
		Stocks:       stocks,
	}
	for from, s := range bySource(p, shipments) {
		to := p.Lanes.To[s.Lane]
		for k, quantity := range s.Quantity {
			plan.Sources[from].Moved[k] += quantity
			plan.Destinations[to].Moved[k] += quantity
		}
	}
	settleStocks(p, plan, instances, scale)
	settleHubs(p, plan, instances, scale)
	countTrucks(p, shipments, scale.Tolerance())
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
	plan.Totals, plan.Costs = addUp(p, plan, Charges(p, plan))
	payTariffs(p, plan, plan)
	plan.Limits = limitUses(p, shipments, levels)
	return plan
}

// bySource yields each shipment with its source. It is quickest if they are in rising order of lane.
func bySource(p *model.Problem, shipments []model.Shipment) iter.Seq2[int, *model.Shipment] {
	return func(yield func(int, *model.Shipment) bool) {
		from := 0
		for i := range shipments {
			s := &shipments[i]
			if s.Lane < int(p.Lanes.First[from]) {
				from, _ = p.Lanes.Ends(s.Lane)
			}
			for int(p.Lanes.First[from+1]) <= s.Lane {
				from++
			}
			if !yield(from, s) {
				return
			}
		}
	}
}

func tidy(scale mincost.Scale, quantity float64) float64 {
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

// stated returns the problem's own bounds at each level, or at central values if there is one level.
func stated(p *model.Problem, levels int) []*transport.Instance {
	instances := make([]*transport.Instance, levels)
	for k := range instances {
		instances[k] = transport.Quantities(p, network.AtLevel(k, levels))
	}
	return instances
}
