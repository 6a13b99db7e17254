package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// This file keeps the split locator's bound close where places keep stock.

// flowWithAllOpen returns nil if it finds no optimum. Any prices give a true bound, and the meter sees the end of the context, so an error needs no answer.
func (t *task) flowWithAllOpen(k int) *mincost.Solver {
	solver, _, _ := t.levelFlow(k, slices.Repeat([]bool{true}, len(t.sites)))
	return solver
}

// priceStores gives the present level's markets that only pass goods on their prices in a flow, for good.
// A stock can carry so much that the slightest move of those prices would cost the bound more than all the sites add to it.
func (r *splitRelaxation) priceStores(k int, flow *mincost.Solver) {
	if flow == nil {
		return
	}
	rootTier, rootPrice := flow.Potential(r.Root())
	for v := range int32(r.Nodes) {
		if r.market[v] == none || r.usesGoods(r.layers[k], v) {
			continue
		}
		if tier, price := flow.Potential(v); tier == rootTier {
			r.problem.Markets[r.market[v]].Price = new(price - rootPrice)
		}
	}
}

// usesGoods reports whether a node has a way to the root other than as a closing stock.
func (s *structure) usesGoods(in *network.Instance, v int32) bool {
	for link := range s.linksAt(v) {
		if s.Demands(link) && in.Bounds[link].Ceiling > 0 && !s.Network.Origin(s.ArcOf(link)).IsOfStock() {
			return true
		}
	}
	return false
}

// sitesOfStores returns, for each node, the site whose stock lies there, if all that it makes and keeps may be left out while it is closed. Else it is none.
func (s *structure) sitesOfStores() []int {
	sites := nones(s.Nodes)
	for i, site := range s.sites {
		var stocks []int
		for _, limit := range site.IfClosed {
			link, _ := s.LinkOf(int(limit.Arcs[0]))
			stocks = append(stocks, link)
		}
		if slices.ContainsFunc(stocks, s.servesClosedSite) {
			continue
		}
		for _, link := range stocks {
			sites[s.Links[link].From] = i
		}
	}
	return sites
}

// servesClosedSite reports whether a stock may be of use although nothing is shipped: it meets the place's own demand, or keeping it gains.
func (s *structure) servesClosedSite(stock int) bool {
	return slices.ContainsFunc(s.layers, func(in *network.Instance) bool {
		return in.OfLink(stock) < 0 || s.usesGoods(in, s.Links[stock].From)
	})
}
