package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// singleSourcesAll reports whether each demand that an arc leads to must come by one arc.
func (s *structure) singleSourcesAll() bool {
	maySplit := func(column int32) bool { return s.demandAt(column) != none && s.singleOf[column] == none }
	return len(s.singles) > 0 && !slices.ContainsFunc(s.Table.To, maySplit)
}

// assignmentProblem assigns each demand whole to an arc, with that arc's charges. It drops floors and shared limits, and lets a row get its
// goods by the cheapest route. It also returns the locator, without its search. Both are nil unless every demand is to be met exactly.
func (s *structure) assignmentProblem(allowance float64) (*location.Problem, *locator) {
	if s.Network.Side != nil {
		return nil, nil
	}
	leeway := s.leeway(allowance)
	problem := s.locationProblem(leeway)
	problem.Further = make([]location.Level, s.top())
	upstream, market := s.upstreamCosts(), s.addWholeMarkets(problem, leeway)
	if upstream == nil || market == nil {
		return nil, nil
	}
	for row := range int32(s.Table.Rows()) {
		problem.Suppliers = append(problem.Suppliers, location.Supplier{Site: s.siteOfRow(row), Draws: none, Capacity: s.passing[s.top()][row]})
		for k := range problem.Further {
			problem.Further[k].Capacity = append(problem.Further[k].Capacity, s.passing[k][row])
		}
	}
	charged, hasAllCharges := s.bundlesByArc()
	l := &locator{exact: hasAllCharges && s.isPlainAssignment()}
	for arc, column := range s.Table.To {
		if market[column] == none {
			continue
		}
		if cost, demand := s.wholeCost(arc, upstream, charged[int32(arc)]), problem.Markets[market[column]].Demand; cost < inf {
			l.arcs = append(l.arcs, arc)
			problem.Lanes = append(problem.Lanes, location.Lane{Supplier: s.from[arc], Market: int32(market[column]), Cost: cost / demand, Capacity: demand})
		}
	}
	return problem, l
}

// addWholeMarkets makes a market of each column with a demand, and returns each column's market.
// It returns nil if one is not to be met exactly, or if meeting it has a cost of its own.
func (s *structure) addWholeMarkets(problem *location.Problem, leeway float64) (market []int) {
	market = nones(s.Table.Columns)
	for column := range int32(len(market)) {
		link := s.demandAt(column)
		if link == none {
			continue
		}
		if !s.isExact(column, leeway) || s.Network.Terms[link].Cost.IsSet() {
			return nil
		}
		for k, in := range s.layers {
			if n := s.needAt(k, link); !n.ranked {
				problem.Constant += float64(in.OfShortage(link) * n.lost)
			}
		}
		if demand := s.needAt(s.top(), link).base; demand > 0 {
			market[column], problem.Markets = len(problem.Markets), append(problem.Markets, location.Market{Demand: demand, Size: demand})
			for k := range problem.Further {
				problem.Further[k].Demand = append(problem.Further[k].Demand, s.needAt(k, link).base)
			}
		}
	}
	return market
}

// bundlesByArc returns the bundle of each arc if every bundle is the charges of one arc, and else none.
func (s *structure) bundlesByArc() (byArc map[int32]*network.Group, complete bool) {
	byArc = make(map[int32]*network.Group, len(s.bundles))
	for _, b := range s.bundles {
		if len(b.Arcs) > 1 || b.IsLimit() || len(s.inTable(b.Group)) == 0 || byArc[b.Arcs[0]] != nil {
			return nil, false
		}
		byArc[b.Arcs[0]] = b.Group
	}
	return byArc, true
}

// isPlainAssignment reports whether the rows' ceilings, the sites and the single sourcing of each column are all the conditions that there are.
func (s *structure) isPlainAssignment() bool {
	top := s.layers[s.top()]
	if s.passesOn || top.Minimum != nil || len(s.limits) > 0 || s.otherCounts {
		return false
	}
	if len(s.stepped) > 0 || len(s.fleets) > 0 || len(s.sums) > 0 {
		return false
	}
	for link, b := range top.Bounds {
		if s.Supplies(link) && b.Floor > 0 {
			return false
		}
		if s.siteOfLink[link] != none && !s.isFeeder(link) {
			return false
		}
	}
	for _, g := range s.singles {
		arcs := s.inTable(g)
		if len(arcs) < len(g.Arcs) || slices.ContainsFunc(arcs, func(arc int32) bool { return s.Table.To[arc] != s.Table.To[arcs[0]] }) {
			return false
		}
	}
	return true
}

// wholeCost returns what it costs to meet all of a demand by one arc, or +Inf if the arc cannot. Its bundle may be nil.
func (s *structure) wholeCost(arc int, upstream [][]float64, bundle *network.Group) (cost float64) {
	demand := func(k int) float64 { return s.demandBy(k, arc) }
	below := 0.0
	for k, in := range s.layers {
		if demand(k) > s.arcLimit(k, arc)+s.tolerance {
			return inf
		}
		if added := demand(k) - below; added > 0 {
			cost, below = cost+float64(added*(in.Cost[arc]+upstream[k][s.from[arc]])), demand(k)
		}
	}
	if bundle != nil {
		cost += s.bundleCharge(bundle, demand)
	}
	return cost
}

// upstreamCosts returns the cheapest way to get a unit to each node in each layer. It returns nil unless all
// goods are made at rows and used at the columns that only receive, and no step on their way gains or may fall.
func (s *structure) upstreamCosts() (costs [][]float64) {
	for link, l := range s.Links {
		isAtEnd := s.Supplies(link) && s.isFeeder(link) || s.Demands(link) && int(s.sole[l.From]) == link
		if s.Inner(link) && l.MayFall && len(s.layers) > 1 {
			return nil
		}
		if !s.Inner(link) && !isAtEnd && s.layers[s.top()].Bounds[link].Ceiling > 0 {
			return nil
		}
	}
	for k := range s.layers {
		cheapest := s.cheapestRoutes(k)
		if cheapest == nil {
			return nil
		}
		costs = append(costs, cheapest)
	}
	return costs
}

// cheapestRoutes is the Bellman–Ford algorithm from the root, for a unit that is added in layer k. It returns nil if a step gains.
func (s *structure) cheapestRoutes(k int) []float64 {
	cheapest := append(slices.Repeat([]float64{inf}, s.Nodes), 0)
	changed, gains := true, false
	relax := func(from, to int32, cost float64) {
		gains = gains || cost < 0
		if cheapest[from]+cost < cheapest[to] {
			cheapest[to], changed = cheapest[from]+cost, true
		}
	}
	for changed && !gains {
		changed = false
		for link, l := range s.Links {
			if !s.Inner(link) && !s.isFeeder(link) {
				continue
			}
			cost := 0.0
			for _, above := range s.layers[k:] {
				cost += above.OfLink(link)
			}
			relax(l.From, l.To, cost)
		}
		for arc := 0; arc < s.Table.Len() && s.passesOn; arc++ {
			if !s.delivers(arc) {
				relax(s.from[arc], s.Head(arc), s.layers[k].Cost[arc])
			}
		}
	}
	if gains {
		return nil
	}
	return cheapest
}
