package transport

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// pickStocks gives an instance the problem's stocks, each with its own limits and none of those that products share.
func (in *Instance) pickStocks(p *model.Problem, pick network.Pick) {
	for s := range p.Stocks {
		stock := &p.Stocks[s]
		b := Bounds{Floor: max(pick(stock.Min), pick(stock.Closing), 0), Ceiling: math.Inf(1)}
		if stock.Max != nil {
			b.Ceiling = ceiling(pick(*stock.Max))
		}
		_, _, period := p.StockPlace(s)
		in.Stocks, in.Opening = append(in.Stocks, b), append(in.Opening, max(pick(stock.Opening), 0))
		in.isLast = append(in.isLast, period == len(p.Periods)-1)
	}
}

// withStockQuantities adds the stocks to a flow problem, so that a scale counts them. Where they lie does not matter to that.
func (in *Instance) withStockQuantities(flow *network.Instance) *network.Instance {
	if len(in.Stocks) == 0 {
		return flow
	}
	g := *flow.Graph
	g.Links = slices.Clone(g.Links)
	for s, b := range in.Stocks {
		kept := network.Link{}
		if in.isLast[s] {
			kept.To = g.Root()
		}
		g.Links = append(g.Links, kept, network.Link{From: g.Root()})
		flow.Bounds = append(flow.Bounds, b, Bounds{Floor: in.Opening[s], Ceiling: in.Opening[s]})
	}
	flow.Graph = &g
	return flow
}
