package transport

import (
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Tariff holds what a problem's places add to one objective, with a value picked for every number.
// A list that does not apply is nil.
type Tariff struct {
	// Buy and Sell hold each source's and each destination's price. Those of a hub, and of a place with a stock,
	// are paid on what is made and used there, and any other place's on what its lanes carry.
	Buy, Sell []float64
	// Outbound and Inbound hold the handling cost of each source and each destination.
	Outbound, Inbound []float64
	// Production holds each source's production cost, and Holding each stock's holding cost.
	Production, Holding []float64
	// Shortage holds each destination's shortage cost, or 0 if it has none.
	Shortage []float64

	p    *model.Problem
	sign float64
	// rowKeeps and columnKeeps mark the two halves of each hub, and the places with a stock.
	rowKeeps, columnKeeps, hubColumn []bool
	passesOn                         bool
}

// newTariff picks every cost and buy price by one rule, and the sell prices by another.
func newTariff(p *model.Problem, objective int, cost, revenue network.Pick) *Tariff {
	t := &Tariff{p: p, sign: Sign(p, objective), passesOn: len(p.Hubs)+len(p.Stocks) > 0}
	if objective != p.MoneyObjective {
		return t
	}
	has := feature.Among(p, feature.HandlingCosts|feature.ShortageCosts)
	if p.Priced {
		t.Buy = picked(p.Sources, func(s *model.Source) float64 { return cost(s.BuyPrice) })
		t.Sell = picked(p.Destinations, func(d *model.Destination) float64 { return revenue(d.SellPrice) })
	}
	if has.Has(feature.HandlingCosts) {
		t.Outbound = picked(p.Sources, func(s *model.Source) float64 { return cost(s.HandlingCost) })
		t.Inbound = picked(p.Destinations, func(d *model.Destination) float64 { return cost(d.HandlingCost) })
		t.Production = picked(p.Sources, func(s *model.Source) float64 { return cost(s.ProductionCost) })
	}
	t.Holding = picked(p.Stocks, func(s *model.Stock) float64 { return cost(s.HoldingCost) })
	if has.Has(feature.ShortageCosts) {
		t.Shortage = picked(p.Destinations, func(d *model.Destination) float64 {
			if d.ShortageCost == nil {
				return 0
			}
			return max(cost(*d.ShortageCost), 0)
		})
	}
	if !t.ratesAlone() {
		t.markPlaces()
	}
	return t
}

func (t *Tariff) markPlaces() {
	p := t.p
	t.rowKeeps, t.columnKeeps, t.hubColumn = make([]bool, len(p.Sources)), make([]bool, len(p.Destinations)), make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		t.rowKeeps[hub.Source], t.columnKeeps[hub.Destination], t.hubColumn[hub.Destination] = true, true, true
	}
	for s := range p.Stocks {
		if stock := &p.Stocks[s]; stock.AtDestination {
			t.columnKeeps[stock.Place] = true
		} else {
			t.rowKeeps[stock.Place] = true
		}
	}
}

// PricesOffLanes returns what a plan pays and earns at one level at the places whose lanes carry no price.
func (t *Tariff) PricesOffLanes(plan *model.Plan, k int) (bought, sold float64) {
	for i, price := range t.Buy {
		if t.rowKeeps[i] {
			bought += float64(price * plan.Sources[i].Moved[k])
		}
	}
	for j, price := range t.Sell {
		if t.columnKeeps[j] {
			sold += float64(price * plan.Destinations[j].Moved[k])
		}
	}
	return bought, sold
}

func picked[T any](places []T, value func(*T) float64) []float64 {
	values := make([]float64, len(places))
	for i := range places {
		values[i] = value(&places[i])
	}
	return values
}

// ratesAlone reports whether a unit on a lane is worth its rate and nothing else.
func (t *Tariff) ratesAlone() bool { return t.Buy == nil && t.Outbound == nil }

// Prices returns what a unit on a lane is bought and sold for.
func (t *Tariff) Prices(from, to int) (buy, sell float64) {
	if t.Buy != nil && !t.rowKeeps[from] {
		buy = t.Buy[from]
	}
	if t.Sell != nil && !t.columnKeeps[to] {
		sell = t.Sell[to]
	}
	return buy, sell
}

// Handling returns what a unit on a lane pays at its two ends.
func (t *Tariff) Handling(from, to int) float64 {
	switch {
	case t.Outbound == nil:
		return 0
	case t.hubColumn[to]:
		return t.Outbound[from]
	}
	return t.Outbound[from] + t.Inbound[to]
}

// Value returns what a unit on a lane adds to the objective: its rate and handling or, with prices, its margin.
func (t *Tariff) Value(from, to int, rate float64) float64 {
	switch {
	case t.Buy != nil:
		buy, sell := t.Prices(from, to)
		return Margin(sell, buy, rate+t.Handling(from, to))
	case t.Outbound != nil:
		return Margin(rate, 0, -t.sign*t.Handling(from, to))
	}
	return rate
}
