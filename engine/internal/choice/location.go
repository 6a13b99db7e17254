package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// locator is a facility location problem that relaxes ours: its bound holds for our plans, and its solutions suggest choices.
type locator struct {
	*location.Search
	// exact is set if nothing was relaxed, so that its solutions cost what it says.
	exact bool
	// lanes holds our number for each of its lanes, under single sourcing.
	lanes []int
	// overstated is set once a flow has left less short than is allowed: one that left more might have cost less.
	overstated bool
}

func (l *locator) solve(held []location.State, meter *effort.Meter) location.Result {
	found := l.Solve(held, meter)
	if l.overstated {
		found.Bound, l.exact = -inf, false
	}
	return found
}

func (s *structure) locationProblem(leeway float64) *location.Problem {
	problem := &location.Problem{MinOpen: s.p.MinOpen, MaxOpen: s.maxOpen()}
	var reach []float64
	problem.Cover, reach = s.cover(leeway)
	for site := range s.sites {
		problem.Sites = append(problem.Sites, location.Site{Cost: s.siteCost(s.goal, site), Reach: reach[site]})
	}
	return problem
}

// splitLocator drops single sourcing, the charges of lanes and the limits that lanes or levels share.
// Each level of each destination is a market, and demand that need not be met comes from a dummy supplier.
// It returns nil if there are no sites, or some quantity has no limit.
func (s *structure) splitLocator(allowance float64) *locator {
	if len(s.sites) == 0 || s.p.Side != nil || math.IsInf(s.reach[s.top()], 1) {
		return nil
	}
	const anyShortage, rankedShortage = 0, 1
	leeway := s.leeway(allowance)
	problem := s.locationProblem(leeway)
	problem.Suppliers = []location.Supplier{anyShortage: {Site: none, Draws: none, Capacity: inf}, rankedShortage: {Site: none, Draws: none, Capacity: leeway}}
	offer := func(supplier, market int, cost, capacity float64) {
		if capacity > 0 {
			problem.Lanes = append(problem.Lanes, location.Lane{Supplier: int32(supplier), Market: int32(market), Cost: cost, Capacity: capacity})
		}
	}
	for k, in := range s.layers {
		markets, suppliers := len(problem.Markets), len(problem.Suppliers)
		for j := range in.Destinations {
			n, useCost, passed := s.needAt(k, j), 0.0, 0.0
			n.extra = min(n.extra, s.reach[k])
			if h := s.hubAt[j]; h != none {
				hub := in.Hubs[h]
				useCost, passed = hub.UseCost, s.mostOut(k, hub.Source, nil)
				offer(anyShortage, markets+j, hub.MakeCost, min(in.Sources[hub.Source].Ceiling, s.reach[k]))
			}
			demand := n.base + n.extra
			problem.Markets, problem.Constant = append(problem.Markets, location.Market{Demand: demand, Size: max(demand+passed, s.tolerance)}), problem.Constant+float64(useCost*demand)
			if offer(anyShortage, markets+j, -useCost, n.extra); n.ranked {
				offer(rankedShortage, markets+j, -useCost, min(n.short, leeway))
			} else {
				offer(anyShortage, markets+j, in.ShortageCost[j]-useCost, n.short)
				problem.Constant += float64(in.ShortageCost[j] * n.lost)
			}
		}
		for i, site := range s.siteOf {
			supplier := location.Supplier{Site: site, Draws: none, Capacity: s.mostOut(k, i, nil)}
			if h := s.hubFrom[i]; h != none {
				supplier.Draws = markets + in.Hubs[h].Destination
			}
			problem.Suppliers = append(problem.Suppliers, supplier)
		}
		for lane, to := range s.p.Lanes.To {
			offer(suppliers+int(s.from[lane]), markets+int(to), levelCost(s.layers, k, lane), s.most(k, lane))
		}
	}
	spansLevels := len(s.layers) > 1 && (s.p.Capacity.Len() > 0 || s.features.Has(feature.Hubs|feature.LaneMinimums))
	l := &locator{exact: len(s.links) == 0 && !spansLevels && !s.features.Has(feature.SharedLimits|feature.SingleSource)}
	problem.Flow = s.flowCost(l, allowance)
	l.Search = location.New(problem)
	return l
}

// copyLayers returns layers whose bounds and costs can be changed, relaxed as for [plan.Relax].
func (s *structure) copyLayers() []*transport.Instance {
	layers := make([]*transport.Instance, len(s.layers))
	for k, original := range s.layers {
		in := *original
		in.Sources, in.Hubs, in.Cost, in.Capacity = slices.Clone(in.Sources), slices.Clone(in.Hubs), slices.Clone(in.Cost), slices.Clone(in.Capacity)
		if layers[k] = &in; k > 0 {
			in.Minimum = nil
		}
	}
	return layers
}

// flowSteps is the work of a solve of a network with so many lanes and pivots.
func (s *structure) flowSteps(lanes, pivots int) int {
	places := len(s.layers) * (len(s.p.Sources) + len(s.p.Destinations))
	return 20*len(s.layers)*lanes + 500*places + pivots*(300+places/4)
}

// openOnly closes the other sites in a copy of the layers.
func (s *structure) openOnly(layers []*transport.Instance, open []bool) {
	for k, in := range layers {
		for i, site := range s.siteOf {
			limit := &in.Sources[i].Ceiling
			if h := s.hubFrom[i]; h != none {
				limit = &in.Hubs[h].Throughput
			}
			if *limit = s.outLimit(k, i); site != none && !open[site] {
				*limit = 0
			}
		}
	}
}

// flowCost returns what the shipments cost with some sites open. A network of the open
// sites' lanes alone is solved afresh sooner than the whole one is from its last basis.
func (s *structure) flowCost(l *locator, allowance float64) func([]bool, *effort.Meter) float64 {
	layers := s.copyLayers()
	lanes := model.Lanes{First: make([]int32, len(s.siteOf)+1)}
	return func(open []bool, meter *effort.Meter) float64 {
		s.openOnly(layers, open)
		lanes.To = lanes.To[:0]
		for _, in := range layers {
			in.Cost, in.Capacity, in.Minimum = in.Cost[:0], in.Capacity[:0], nil
		}
		for i, site := range s.siteOf {
			first, end := s.p.Lanes.Of(i)
			// A lane with a minimum stays, to show that its site cannot close.
			if least := s.layers[0].Minimum; site != none && !open[site] && (least == nil || !slices.ContainsFunc(least[first:end], func(v float64) bool { return v > 0 })) {
				end = first
			}
			lanes.To = append(lanes.To, s.p.Lanes.To[first:end]...)
			lanes.First[i+1] = int32(len(lanes.To))
			for k, in := range layers {
				whole := s.layers[k]
				if in.Lanes, in.Cost = lanes, append(in.Cost, whole.Cost[first:end]...); whole.Capacity != nil {
					in.Capacity = append(in.Capacity, whole.Capacity[first:end]...)
				}
				if k == 0 && whole.Minimum != nil {
					in.Minimum = append(in.Minimum, whole.Minimum[first:end]...)
				}
			}
		}
		solver := transport.NewSolver(layers...)
		// Only the end of the context can make this fail, and the meter sees that too.
		feasible, _ := solver.Solve(meter.Context())
		if meter.Spend(s.flowSteps(len(lanes.To), solver.Pivots())); !feasible || s.exceeds(solver.Shortage(), allowance) {
			return inf
		}
		l.overstated = l.overstated || s.exceeds(allowance, solver.Shortage())
		return solver.Total()
	}
}
