package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// placeInPeriod is what the products of a place have in common.
type placeInPeriod struct {
	name   string
	period int
}

// stocks holds each stock, and the sum over each place's products, against their limits. A site that is closed owes no floor.
func (c *checker) stocks() error {
	lacksLevel := func(stock []float64) bool { return len(stock) != len(c.instances) }
	if len(c.plan.Stocks) != len(c.p.Stocks) || slices.ContainsFunc(c.plan.Stocks, lacksLevel) {
		return errors.New("lacks a stock")
	}
	if len(c.p.Stocks) == 0 {
		return nil
	}
	open := map[string]bool{}
	for _, i := range c.plan.Open {
		if i >= 0 && i < len(c.p.Sources) {
			open[c.p.Sources[i].Name] = true
		}
	}
	for _, i := range stockingSites(c.p, c.plan.Stocks, c.instances, c.tolerance) {
		if name := c.p.Sources[i].Name; !open[name] {
			return fmt.Errorf("adds to the stock at %s, which is closed", name)
		}
	}
	for k := range c.instances {
		if err := c.stocksAt(k, open); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) stocksAt(k int, open map[string]bool) error {
	type store struct {
		placeInPeriod
		atDestination bool
	}
	stores, sums := make([]store, len(c.p.Stocks)), map[store]float64{}
	for s := range c.p.Stocks {
		name, _, period := c.p.StockPlace(s)
		stores[s] = store{placeInPeriod{name, period}, c.p.Stocks[s].AtDestination}
		sums[stores[s]] += c.plan.Stocks[s][k]
	}
	for s, at := range stores {
		stock := &c.p.Stocks[s]
		own := c.instances[k].Stocks[s]
		shared := transport.Bounds{Floor: max(c.at(stock.SharedMin, k), c.at(stock.SharedClosing, k)), Ceiling: math.Inf(1)}
		if stock.SharedMax != nil && stock.SharedMax.Low() < model.NoLimitFrom {
			shared.Ceiling = c.at(*stock.SharedMax, k)
		}
		if !stock.AtDestination && c.p.Sources[stock.Place].FixedCost != nil && !open[at.name] {
			own.Floor, shared.Floor = 0, 0
		}
		if fault := c.breach(c.plan.Stocks[s][k], own); fault != "" {
			return fmt.Errorf("keeps %s at %s%s, %s", words.Number(c.plan.Stocks[s][k]), c.p.StockName(s), c.atLevel(k), fault)
		}
		if fault := c.breach(sums[at], shared); fault != "" {
			return fmt.Errorf("keeps %s in all at %s (%s)%s, %s", words.Number(sums[at]), at.name, c.p.Periods[at.period], c.atLevel(k), fault)
		}
	}
	return nil
}

// allowForStock takes what each place draws from its stock off what it ships, or adds it to what it receives.
func (c *checker) allowForStock(k int, shipped, received []float64) {
	if len(c.p.Stocks) == 0 {
		return
	}
	atSources, atDestinations := drawnFromStock(c.p, c.plan.Stocks, c.instances[k], k)
	for i, drawn := range atSources {
		shipped[i] -= drawn
	}
	for j, drawn := range atDestinations {
		received[j] += drawn
	}
}

// claimedBalances holds what the plan says is made and used, which some costs are paid on, against what its shipments and stocks come to.
func (c *checker) claimedBalances(k int, made, used []float64) error {
	differs := func(a, b float64) bool { return c.exceeds(a, b) || c.exceeds(b, a) }
	if len(c.plan.Sources) != len(made) || len(c.plan.Destinations) != len(used) {
		return errors.New("lacks a place")
	}
	for i, quantity := range made {
		if claimed := c.plan.Sources[i].Moved[k]; differs(claimed, quantity) {
			return fmt.Errorf("takes %s from %s, not the %s it claims", words.Number(quantity), c.p.SourceName(i), words.Number(claimed))
		}
	}
	for j, quantity := range used {
		if claimed := c.plan.Destinations[j].Moved[k]; differs(claimed, quantity) {
			return fmt.Errorf("gives %s to %s, not the %s it claims", words.Number(quantity), c.p.DestinationName(j), words.Number(claimed))
		}
	}
	return nil
}

// sameLaneThroughout holds each single-sourced place to one lane over all periods.
func (c *checker) sameLaneThroughout() error {
	if !c.p.SingleSource || len(c.p.Periods) == 0 {
		return nil
	}
	isHub := make([]bool, len(c.p.Destinations))
	for _, hub := range c.p.Hubs {
		isHub[hub.Destination] = true
	}
	type customer struct{ name, product string }
	type supplier struct{ name, product, carrier string }
	servedBy := map[customer]supplier{}
	for from, s := range bySource(c.p, c.plan.Shipments) {
		to := c.p.Lanes.To[s.Lane]
		if isHub[to] || !c.exceeds(slices.Max(s.Quantity), 0) {
			continue
		}
		served := customer{c.p.Destinations[to].Name, c.p.Destinations[to].Product}
		by := supplier{c.p.Sources[from].Name, c.p.Sources[from].Product, c.p.LaneMode(s.Lane)}
		if first, seen := servedBy[served]; seen && first != by {
			return fmt.Errorf("serves %s by more than one lane over the periods", c.p.DestinationName(int(to)))
		}
		servedBy[served] = by
	}
	return nil
}
