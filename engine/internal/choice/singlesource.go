package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// singleLocator assigns each destination whole to a lane, with that lane's charges. It drops floors and shared limits,
// and lets a hub get its goods by the cheapest route. It returns nil unless every demand is to be met exactly.
func (s *structure) singleLocator(allowance float64) *locator {
	upstream := s.upstreamCosts()
	if !s.p.SingleSource || s.p.Side != nil || upstream == nil {
		return nil
	}
	leeway, market := s.leeway(allowance), nones(len(s.p.Destinations))
	problem := s.locationProblem(leeway)
	problem.Further = make([]location.Level, s.top())
	for j := range market {
		if s.hubAt[j] == none && !s.isExact(j, leeway) {
			return nil
		}
		for k := range s.layers {
			if n := s.needAt(k, j); !n.ranked {
				problem.Constant += float64(s.layers[k].ShortageCost[j] * n.lost)
			}
		}
		if demand := s.needAt(s.top(), j).base; demand > 0 {
			market[j], problem.Markets = len(problem.Markets), append(problem.Markets, location.Market{Demand: demand, Size: demand})
			for k := range problem.Further {
				problem.Further[k].Demand = append(problem.Further[k].Demand, s.needAt(k, j).base)
			}
		}
	}
	for i, site := range s.siteOf {
		problem.Suppliers = append(problem.Suppliers, location.Supplier{Site: site, Draws: none, Capacity: s.outLimit(s.top(), i)})
		for k := range problem.Further {
			problem.Further[k].Capacity = append(problem.Further[k].Capacity, s.outLimit(k, i))
		}
	}
	l := &locator{exact: len(s.p.SharedLanes) == 0 && !s.features.Has(feature.Hubs|feature.LaneMinimums) &&
		!slices.ContainsFunc(s.layers[s.top()].Sources, func(b transport.Bounds) bool { return b.Floor > 0 })}
	for lane, to := range s.p.Lanes.To {
		if market[to] == none {
			continue
		}
		if cost, demand := s.wholeCost(lane, upstream), problem.Markets[market[to]].Demand; cost < inf {
			l.lanes = append(l.lanes, lane)
			problem.Lanes = append(problem.Lanes, location.Lane{Supplier: s.from[lane], Market: int32(market[to]), Cost: cost / demand, Capacity: demand})
		}
	}
	l.Search = location.New(problem)
	return l
}

// wholeCost returns what it costs to meet all of a destination's demand by one lane, or +Inf if the lane cannot.
func (s *structure) wholeCost(lane int, upstream [][]float64) (cost float64) {
	demand := func(k int) float64 { return s.needAt(k, int(s.p.Lanes.To[lane])).base }
	below := 0.0
	for k, in := range s.layers {
		if demand(k) > s.laneLimit(k, lane)+s.tolerance {
			return inf
		}
		if added := demand(k) - below; added > 0 {
			cost, below = cost+float64(added*(in.Cost[lane]+upstream[k][s.from[lane]])), demand(k)
		}
	}
	if len(s.p.SharedLanes) == 0 {
		cost += s.linkCharge(lane, demand)
	}
	return cost
}

// upstreamCosts returns the cheapest way to get a unit to each source in each layer, by the Bellman–Ford algorithm.
// It returns nil unless every hub is a plain depot that costs something to reach.
func (s *structure) upstreamCosts() [][]float64 {
	var costs [][]float64
	for _, in := range s.layers {
		cheapest := make([]float64, len(in.Sources))
		for _, hub := range in.Hubs {
			if cheapest[hub.Source] = inf; in.Sources[hub.Source].Ceiling > 0 || in.Destinations[hub.Destination].Ceiling > 0 {
				return nil
			}
		}
		for changed := len(in.Hubs) > 0; changed; {
			changed = false
			for lane, to := range s.p.Lanes.To {
				if h := s.hubAt[to]; h != none && in.Cost[lane] < 0 {
					return nil
				} else if cost := cheapest[s.from[lane]] + in.Cost[lane]; h != none && cost < cheapest[in.Hubs[h].Source] {
					cheapest[in.Hubs[h].Source], changed = cost, true
				}
			}
		}
		costs = append(costs, cheapest)
	}
	return costs
}
