package plan

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// settleHubs turns what each hub's lanes carry out and in into what is made and used there. The shipments fix
// only the difference, so it serves the hub's own demand from its own supply as far as that is best.
func settleHubs(p *model.Problem, plan *model.Plan, instances []*transport.Instance, scale mincost.Scale) {
	if len(p.Hubs) == 0 {
		return
	}
	levels, exact := len(instances), p.QuantityKinds().Levels() == 1
	plan.Hubs = make([][]float64, len(p.Hubs))
	passed := make([]float64, levels*len(p.Hubs))
	for h, hub := range p.Hubs {
		plan.Hubs[h] = append(passed[h*levels:][:0:levels], plan.Sources[hub.Source].Moved...)
	}
	for k, in := range instances {
		v := &transport.Tariff{}
		switch {
		case !p.Priced && feature.Among(p, feature.HandlingCosts) == 0:
		case exact: // one choice serves all levels
			v = transport.ValuationAt(p, p.MoneyObjective, 0, 1).Tariff
		default:
			v = transport.ValuationAt(p, p.MoneyObjective, k, levels).Tariff
		}
		for h, hub := range p.Hubs {
			i, j := hub.Source, hub.Destination
			supply, demand := in.Sources[i], in.Destinations[j]
			kept := plan.Destinations[j].Moved[k] - plan.Hubs[h][k]
			least, most := max(demand.Floor, kept+supply.Floor), min(demand.Ceiling, kept+supply.Ceiling)
			used, margin := least, ownMargin(v, i, j)
			if margin > 0 && !math.IsInf(most, 1) {
				used = most
			} else if margin >= 0 || p.Destinations[j].ShortageCost == nil || margin+v.Shortage[j] >= 0 {
				used = max(min(demand.Want, most), least)
			}
			// Shipments that the hub cannot balance leave it out of balance, for the check to find.
			used = max(min(used, demand.Ceiling), demand.Floor)
			made := max(min(used-kept, supply.Ceiling), supply.Floor)
			plan.Sources[i].Moved[k], plan.Destinations[j].Moved[k] = tidy(scale, made), tidy(scale, used)
			plan.Hubs[h][k] = tidy(scale, plan.Hubs[h][k])
		}
	}
}

// ownMargin returns what a hub gains on a unit that it makes at a source, and uses itself at a destination.
func ownMargin(v *transport.Tariff, source, destination int) float64 {
	var sell, buy, production float64
	if v.Buy != nil {
		sell, buy = v.Sell[destination], v.Buy[source]
	}
	if v.Production != nil {
		production = v.Production[source]
	}
	return transport.Margin(sell, buy, production)
}

// dropClosedSupplies leaves a closed site no unused supply. A closed hub can still make what it uses itself.
func dropClosedSupplies(p *model.Problem, plan *model.Plan) {
	hasSupply := make([]bool, len(p.Sources))
	for _, i := range plan.Open {
		hasSupply[i] = true
	}
	for _, hub := range p.Hubs {
		hasSupply[hub.Source] = true
	}
	for i := range p.Sources {
		if p.Sources[i].FixedCost != nil && !hasSupply[i] {
			clear(plan.Sources[i].Left)
		}
	}
}

// openPlaces returns the sources of the places with a fixed cost that ship anything, are kept open, or are listed as open.
func openPlaces(p *model.Problem, shipments []model.Shipment, listed []int) (open []int) {
	if feature.Among(p, feature.FixedCosts) == 0 {
		return nil
	}
	isOpen := map[string]bool{}
	for _, i := range listed {
		isOpen[p.Sources[i].Name] = true
	}
	for i := range p.Sources {
		if p.Sources[i].Status == model.KeptOpen {
			isOpen[p.Sources[i].Name] = true
		}
	}
	for from, s := range bySource(p, shipments) {
		if slices.Max(s.Quantity) > 0 {
			isOpen[p.Sources[from].Name] = true
		}
	}
	for i := range p.Sources {
		if s := &p.Sources[i]; s.FixedCost != nil && isOpen[s.Name] {
			open = append(open, i)
		}
	}
	return open
}

// countTrucks gives each lane the fewest trucks that carry its load at every level.
func countTrucks(p *model.Problem, shipments []model.Shipment, tolerance float64) {
	if p.TruckCapacity.Len() == 0 {
		return
	}
	for i := range shipments {
		shipments[i].Trucks = 0
	}
	for _, l := range loadsOf(p, shipments) {
		for k, quantity := range l.quantity {
			if capacity := network.AtLevel(k, len(l.quantity))(p.TruckCapacity.At(l.first.Lane)); capacity > 0 {
				l.first.Trucks = max(l.first.Trucks, int(math.Ceil((quantity-tolerance)/capacity)))
			}
		}
	}
}
