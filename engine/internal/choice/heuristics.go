package choice

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// slopeRounds bounds the rounds of slope scaling.
const slopeRounds = 40

func sortedBy(items []int, key func(int) float64) []int {
	slices.SortStableFunc(items, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return items
}

// tryQuickPlans makes plans from the flow's, so that there is one however large the problem is.
func (s *search) tryQuickPlans(meter *effort.Meter) error {
	if side := s.Network.Side; s.relaxed == nil || side != nil && len(side.Variables) > 0 {
		return nil
	}
	s.offer(s.relaxed)
	if s.class == network.MixedInteger && !s.within() {
		if err := s.tryChoices(s.opening(s.busiestSites(s.relaxed))); err != nil {
			return err
		}
	}
	return s.scaleSlopes(meter)
}

// busiestSites opens as many sites as may be, starting with those that ship most in a plan.
func (s *search) busiestSites(chosen *model.Plan) []bool {
	shipped, open := make([]float64, len(s.sites)), make([]bool, len(s.sites))
	var sites []int
	for site, state := range s.held {
		if state == location.Opened {
			shipped[site] = inf
		}
		if state != location.Closed {
			sites = append(sites, site)
		}
	}
	for _, shipment := range chosen.Shipments {
		if site := s.siteOfRow(s.from[s.Arc(&shipment)]); site != none {
			shipped[site] += slices.Max(shipment.Quantity)
		}
	}
	for _, site := range sortedBy(sites, func(site int) float64 { return -shipped[site] })[:min(len(sites), s.maxOpen)] {
		open[site] = true
	}
	return open
}

// scaleSlopes is the dynamic slope scaling of Kim and Pardalos. Each bundle's charges are spread over a load, and added to
// its rates: first over the most that it can carry, which gives a bound, and then over what it carried in the last round.
func (s *search) scaleSlopes(meter *effort.Meter) error {
	layers := s.copyLayers()
	solver := mincost.NewSolver(layers...)
	for _, b := range s.bundles {
		s.spread(layers, b, s.leastSlope(b))
	}
	for round, last := 0, math.NaN(); round < slopeRounds && (round == 0 || !meter.Spent()); round++ {
		before := solver.Pivots()
		if feasible, err := solver.Solve(meter.Context()); !feasible || solver.Total() == last {
			return err
		}
		meter.Spend(s.flowSteps(s.Table.Len(), solver.Pivots()-before))
		last = solver.Total()
		if round == 0 {
			s.boundByFlow(solver)
			if len(s.bundles) == 0 {
				return nil
			}
			if s.best != nil && len(s.sites) > 0 {
				s.openOnly(layers, s.openIn(s.best.Plan))
				last = math.NaN()
				continue
			}
		}
		shipped := s.Build(solver, len(s.goal.Levels), nil, nil)
		s.offer(shipped)
		s.spreadOverLoads(layers, s.shipmentsByArc(shipped.Shipments))
		meter.Spend(50 * len(s.bundles))
	}
	return nil
}

// spread adds a slope to the costs of a bundle's arcs in a copy of the layers.
func (s *structure) spread(layers []*network.Instance, b bundle, slope float64) {
	if !b.IsCharged() {
		return // a limit may overlap the bundles that are
	}
	for k, in := range layers {
		for _, arc := range s.inTable(b.Group) {
			in.Cost[arc] = s.layers[k].Cost[arc] + slope
		}
	}
}

func (s *structure) spreadOverLoads(layers []*network.Instance, byArc map[int32]*model.Shipment) {
	for _, b := range s.bundles {
		load := func(k int) (sum float64) {
			for _, arc := range b.Arcs {
				if shipment := byArc[arc]; shipment != nil {
					sum += shipment.Quantity[k]
				}
			}
			return sum
		}
		if top := load(s.top()); top > 0 && s.bundleCharge(b.Group, load) < inf {
			s.spread(layers, b, s.bundleCharge(b.Group, load)/top)
		}
	}
}

// leastSlope returns the least that a bundle's charges come to for each unit.
func (s *structure) leastSlope(b bundle) (slope float64) {
	most := 0.0
	for _, arc := range b.Arcs {
		most += s.most(s.top(), int(arc))
	}
	if most <= 0 {
		return 0
	}
	if b.BatchSize.IsSet() {
		slope = s.charge(s.goal, b.BatchCharge) / min(s.Network.Number(b.BatchSize).High(), most)
	}
	return max(slope+s.charge(s.goal, b.Charge)/most, 0)
}

// boundByFlow takes a bound from a flow whose costs understate ours. A plan that may leave more short than it does could cost less.
func (s *search) boundByFlow(solver *mincost.Solver) {
	if s.Network.Side != nil || s.exceeds(s.allowance, solver.Shortage()) {
		return
	}
	bound := solver.Total()
	for site := range s.sites {
		if cost := s.siteCost(s.goal, site); cost < 0 || s.held[site] == location.Opened {
			bound += cost
		}
	}
	s.bound = max(s.bound, bound)
}
