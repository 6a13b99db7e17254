package plan

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// stocksIn returns what some flows keep in each of the problem's stocks, at each of so many levels.
func (c Compiled) stocksIn(flows Flows, levels int) [][]float64 {
	if len(c.Problem.Stocks) == 0 {
		return nil
	}
	stocks := make([][]float64, len(c.Problem.Stocks))
	for link := range c.Network.Terms {
		if origin := c.Network.Terms[link].Origin; origin.Kind == network.Stock {
			stocks[origin.Index] = atAllLevels(flows.LinkLoad(link), levels)
		}
	}
	return stocks
}

// atAllLevels repeats a quantity that has one level.
func atAllLevels(quantity []float64, levels int) []float64 {
	for len(quantity) < levels {
		quantity = append(quantity, quantity[0])
	}
	return quantity
}

// tidyStocks removes the noise of a linear program.
func tidyStocks(stocks [][]float64, scale mincost.Scale) {
	for _, stock := range stocks {
		for k, kept := range stock {
			if kept < scale.Tolerance()/100 && kept > -scale.Tolerance() {
				kept = 0
			}
			stock[k] = tidy(scale, kept)
		}
	}
}

// drawnFromStock returns, for one level, how much less each source and each destination has in stock at the end
// of its period than at the start. A hub's counts at its destination, where its goods arrive.
func drawnFromStock(p *model.Problem, stocks [][]float64, in *transport.Instance, k int) (atSources, atDestinations []float64) {
	drawn := slices.Clone(in.Opening)
	for s, next := range p.NextStocks() {
		drawn[s] -= stocks[s][k]
		if next >= 0 {
			drawn[next] += stocks[s][k]
		}
	}
	atSources, atDestinations = make([]float64, len(p.Sources)), make([]float64, len(p.Destinations))
	for s := range p.Stocks {
		if stock := &p.Stocks[s]; stock.AtDestination {
			atDestinations[stock.Place] = drawn[s]
		} else {
			atSources[stock.Place] = drawn[s]
		}
	}
	for _, hub := range p.Hubs {
		atDestinations[hub.Destination], atSources[hub.Source] = atSources[hub.Source], 0
	}
	return atSources, atDestinations
}

// settleStocks turns what the lanes of each place with a stock carry into what is made or used there.
func settleStocks(p *model.Problem, plan *model.Plan, instances []*transport.Instance, scale mincost.Scale) {
	if len(plan.Stocks) == 0 {
		return
	}
	settle := func(moved *float64, change float64) {
		if change == 0 {
			return
		}
		*moved += change
		if *moved < scale.Tolerance()/100 && *moved > -scale.Tolerance() {
			*moved = 0
		}
		*moved = tidy(scale, *moved)
	}
	for k, in := range instances {
		atSources, atDestinations := drawnFromStock(p, plan.Stocks, in, k)
		for i, drawn := range atSources {
			settle(&plan.Sources[i].Moved[k], -drawn)
		}
		for j, drawn := range atDestinations {
			settle(&plan.Destinations[j].Moved[k], drawn)
		}
	}
}

// stockingSites returns the sources with a fixed cost that hold more than their opening stock at some level, which only an open site may.
func stockingSites(p *model.Problem, stocks [][]float64, instances []*transport.Instance, tolerance float64) (sources []int) {
	if len(stocks) == 0 || !slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.FixedCost != nil }) {
		return nil
	}
	next := p.NextStocks()
	for first := range p.Stocks {
		stock := &p.Stocks[first]
		if stock.AtDestination || p.Sources[stock.Place].FixedCost == nil || p.Sources[stock.Place].Period > 0 {
			continue
		}
		for k, in := range instances {
			for s := first; s >= 0; s = next[s] {
				if stocks[s][k] > in.Opening[first]+tolerance {
					sources = append(sources, stock.Place)
					break
				}
			}
		}
	}
	return sources
}

// addKeeping adds what is paid for making goods and for holding them, and returns the sum.
func addKeeping(c *model.Costs, k int, v *transport.Valuation, plan *model.Plan) (cost float64) {
	for i, unit := range v.Production {
		c.Production[k] += float64(unit * plan.Sources[i].Moved[k])
	}
	for s, stock := range plan.Stocks {
		c.Holding[k] += float64(v.Holding[s] * stock[k])
	}
	c.Handling[k] += c.Production[k]
	return c.Production[k] + c.Holding[k]
}
