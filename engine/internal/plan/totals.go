package plan

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// addUp returns each objective's totals, and those of the money objective by kind. It
// goes by the plan's shipments, what is made, kept and used at its places, its shortages, and what is paid for choices.
func addUp(p *model.Problem, plan *model.Plan, paid Paid) (totals [][]float64, costs model.Costs) {
	levels := len(plan.Shortage)
	for _, kind := range kindsOf(&costs) {
		*kind = make([]float64, levels)
	}
	for o := range p.Objectives {
		totals = append(totals, make([]float64, levels))
		for k := range levels {
			v := transport.ValuationAt(p, o, k, levels)
			for from, s := range bySource(p, plan.Shipments) {
				to, rate := int(p.Lanes.To[s.Lane]), v.Rate(s.Lane)
				value := v.Value(from, to, rate)
				quantity := s.Quantity[v.Multiplied(value)]
				totals[o][k] += float64(value * quantity)
				if o == p.MoneyObjective {
					buy, sell := v.Prices(from, to)
					costs.Transport[k] += float64(rate * quantity)
					costs.Handling[k] += float64(v.Handling(from, to) * quantity)
					costs.Purchase[k] += float64(buy * quantity)
					costs.Revenue[k] += float64(sell * quantity)
				}
			}
			if o == p.MoneyObjective {
				totals[o][k] += transport.Sign(p, o) * addPlaces(&costs, k, v, plan)
			}
		}
	}
	addCharges(p, paid, totals, &costs)
	return totals, costs
}

func kindsOf(c *model.Costs) []*[]float64 {
	return []*[]float64{&c.Transport, &c.Handling, &c.Fixed, &c.Shortage, &c.Purchase, &c.Revenue, &c.Holding, &c.Production}
}

// addPlaces adds the costs that no lane carries, and returns their sum.
func addPlaces(c *model.Costs, k int, v *transport.Valuation, plan *model.Plan) (cost float64) {
	bought, sold := v.PricesOffLanes(plan, k)
	c.Purchase[k], c.Revenue[k] = c.Purchase[k]+bought, c.Revenue[k]+sold
	cost = bought - sold + addKeeping(c, k, v, plan)
	for j, unit := range v.Shortage {
		c.Shortage[k] += float64(unit * plan.Destinations[j].Left[k])
	}
	return cost + c.Shortage[k]
}

// Paid lists what a plan's choices cost, however much is then shipped.
type Paid struct {
	// Fixed is for open places, used lanes and a Solver model's side costs.
	Fixed, Trucks []network.Charge
}

// All returns both kinds of charge. An uncertain one that is paid in several periods is one charge.
func (c Paid) All() []network.Charge {
	return slices.Concat(network.JoinRepeated(c.Fixed), network.JoinRepeated(c.Trucks))
}

// Charges returns what a plan pays for its choices.
func Charges(p *model.Problem, plan *model.Plan) (paid Paid) {
	seen := map[placeInPeriod]bool{}
	for _, i := range plan.Open {
		s := &p.Sources[i]
		if place := (placeInPeriod{s.Name, s.Period}); !seen[place] {
			seen[place], paid.Fixed = true, append(paid.Fixed, network.Charge{Cost: *s.FixedCost, Count: 1, Payee: network.SourcePayee(p, i)})
		}
	}
	if p.FixedCost.Len() > 0 || p.TruckCost.Len() > 0 {
		for _, l := range loadsOf(p, plan.Shipments) {
			payee := network.LanePayee(p, l.first.Lane)
			if p.FixedCost.Len() > 0 && slices.Max(l.quantity) > 0 {
				paid.Fixed = append(paid.Fixed, network.Charge{Cost: p.FixedCost.At(l.first.Lane), Count: 1, Payee: payee})
			}
			if l.trucks > 0 {
				paid.Trucks = append(paid.Trucks, network.Charge{Cost: p.TruckCost.At(l.first.Lane), Count: float64(l.trucks), Payee: payee})
			}
		}
	}
	if p.Side != nil {
		total := p.Side.Constant
		for i, value := range plan.Side {
			total += float64(p.Side.Variables[i].Rate * value)
		}
		paid.Fixed = append(paid.Fixed, network.Charge{Cost: uncertain.Exact(transport.Sign(p, 0) * total), Count: 1})
	}
	return paid
}

func addCharges(p *model.Problem, paid Paid, totals [][]float64, costs *model.Costs) {
	money, levels := p.MoneyObjective, len(costs.Fixed)
	for k := 0; k < levels && len(paid.Fixed)+len(paid.Trucks) > 0; k++ {
		pick := transport.ValuationAt(p, money, k, levels).PickCost
		fixed, trucks := network.TotalOf(paid.Fixed, pick), network.TotalOf(paid.Trucks, pick)
		totals[money][k] += transport.Sign(p, money) * (fixed + trucks)
		if p.Maximizes(money) && !p.Priced {
			trucks = -trucks // the rates are then profits
		}
		costs.Fixed[k], costs.Transport[k] = costs.Fixed[k]+fixed, costs.Transport[k]+trucks
	}
}

// payFor gives a plan that was made with another's choices held fixed their trucks and their costs.
func payFor(p *model.Problem, plan, chosen *model.Plan) {
	for i := range plan.Shipments {
		plan.Shipments[i].Trucks = 0
	}
	for _, s := range chosen.Shipments {
		if s.Trucks == 0 {
			continue
		}
		i, used := slices.BinarySearchFunc(plan.Shipments, s.Lane, func(s model.Shipment, lane int) int { return s.Lane - lane })
		if !used { // its trucks are paid for all the same
			plan.Shipments = slices.Insert(plan.Shipments, i, model.Shipment{Lane: s.Lane, Quantity: make([]float64, len(plan.Shortage))})
		}
		plan.Shipments[i].Trucks = s.Trucks
	}
	plan.Totals, plan.Costs = addUp(p, plan, Charges(p, chosen))
	payTariffs(p, plan, chosen)
	plan.Limits = limitUses(p, plan.Shipments, len(plan.Shortage))
	dropClosedSupplies(p, plan)
}

// load is what one physical lane carries: the sum over the products that share it.
type load struct {
	// first is the first of its shipments.
	first    *model.Shipment
	quantity []float64
	trucks   int
}

func loadsOf(p *model.Problem, shipments []model.Shipment) []load {
	groupOf := map[int]int{}
	for g, group := range p.SharedLanes {
		for _, lane := range group {
			groupOf[lane] = g
		}
	}
	loads, loadOf := make([]load, 0, len(shipments)), map[int]int{}
	for i := range shipments {
		s := &shipments[i]
		g, shared := groupOf[s.Lane]
		if at, seen := loadOf[g]; shared && seen {
			for k, quantity := range s.Quantity {
				loads[at].quantity[k] += quantity
			}
			loads[at].trucks += s.Trucks
			continue
		}
		if shared {
			loadOf[g] = len(loads)
		}
		loads = append(loads, load{s, slices.Clone(s.Quantity), s.Trucks})
	}
	return loads
}

// RankedShortage returns, added over the levels, the shortage that comes before any cost: that of the places with no shortage cost.
func RankedShortage(p *model.Problem, plan *model.Plan) float64 {
	if feature.Among(p, feature.ShortageCosts) == 0 {
		return sum(plan.Shortage)
	}
	total := 0.0
	for k := range plan.Shortage {
		total += rankedAt(p, plan, k)
	}
	return total
}

func rankedAt(p *model.Problem, plan *model.Plan, k int) (shortage float64) {
	for j := range p.Destinations {
		if p.Destinations[j].ShortageCost == nil {
			shortage += plan.Destinations[j].Left[k]
		}
	}
	return shortage
}
