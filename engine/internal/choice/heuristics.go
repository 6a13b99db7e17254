package choice

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// These bound the rounds of slope scaling, and the passes that balance a single sourcing.
const slopeRounds, balancePasses = 40, 10

func sortedBy(items []int, key func(int) float64) []int {
	slices.SortStableFunc(items, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return items
}

// tryChoices offers the best flow for some choices. If that splits a destination that may not be, each keeps its main lane.
func (s *search) tryChoices(c *choices) error {
	for range 2 {
		shipped, err := s.ship(s.meter.Context(), c, nil)
		if s.meter.Spend(5 * s.flowSteps(s.p.Lanes.Len(), len(s.p.Destinations))); errors.Is(err, transport.ErrUnbounded) {
			return nil
		} else if shipped.Plan == nil || s.offer(shipped.Plan) != nil || !s.p.SingleSource {
			return err
		}
		s.serveBy(c, s.balance(s.mainLanes(shipped.Plan, c.barred), c.barred))
	}
	return nil
}

// balance moves destinations from one lane to another for as long as that lessens what their
// sources cannot supply. It tries the moves that cost least first.
func (s *structure) balance(lanes []int, barred []bool) []int {
	spare := make([][]float64, len(s.layers))
	load := func(lane int, sign float64) (lessened float64) {
		for k, spare := range spare {
			before, demand := spare[s.from[lane]], s.needAt(k, int(s.p.Lanes.To[lane])).base
			carried := min(demand, s.laneLimit(k, lane))
			spare[s.from[lane]] -= float64(sign * carried)
			lessened += max(-before, 0) - max(-spare[s.from[lane]], 0) - float64(sign*(demand-carried))
		}
		return lessened
	}
	for k := range spare {
		for i := range s.p.Sources {
			spare[k] = append(spare[k], s.outLimit(k, i))
		}
	}
	for to, lane := range lanes {
		if lane != none && s.hubAt[to] == none {
			load(lane, 1)
		}
	}
	byCost := make([]int, 0, len(barred))
	for lane, to := range s.p.Lanes.To {
		if !barred[lane] && s.hubAt[to] == none {
			byCost = append(byCost, lane)
		}
	}
	sortedBy(byCost, func(lane int) float64 { return s.layers[0].Cost[lane] - s.layers[0].Cost[lanes[s.p.Lanes.To[lane]]] })
	for pass, moved := 0, true; moved && pass < balancePasses; pass++ {
		moved = false
		for _, lane := range byCost {
			if at := &lanes[s.p.Lanes.To[lane]]; load(*at, -1)+load(lane, 1) > s.tolerance {
				*at, moved = lane, true
			} else {
				load(lane, -1)
				load(*at, 1)
			}
		}
	}
	return lanes
}

// tryQuickPlans makes plans from the network's, so that there is one however large the problem is.
func (s *search) tryQuickPlans(meter *effort.Meter) error {
	if s.relaxed == nil || (s.p.Side != nil && len(s.p.Side.Variables) > 0) {
		return nil
	}
	s.offer(s.relaxed)
	if s.features.Has(feature.Choices&^feature.SharedLimits) && !s.within() {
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
		if site := s.siteOf[s.from[shipment.Lane]]; site != none {
			shipped[site] += slices.Max(shipment.Quantity)
		}
	}
	for _, site := range sortedBy(sites, func(site int) float64 { return -shipped[site] })[:min(len(sites), s.maxOpen())] {
		open[site] = true
	}
	return open
}

// scaleSlopes is the dynamic slope scaling of Kim and Pardalos. Each link's charges are spread over a load, and added to
// its rate: first over the most that it can carry, which gives a bound, and then over what it carried in the last round.
func (s *search) scaleSlopes(meter *effort.Meter) error {
	layers := s.copyLayers()
	solver := transport.NewSolver(layers...)
	spread := func(lanes []int, slope float64) {
		for k, in := range layers {
			for _, lane := range lanes {
				in.Cost[lane] = s.layers[k].Cost[lane] + slope
			}
		}
	}
	for _, lanes := range s.links {
		spread(lanes, s.leastSlope(lanes))
	}
	for round, last := 0, math.NaN(); round < slopeRounds && (round == 0 || !meter.Spent()); round++ {
		before := solver.Pivots()
		if feasible, err := solver.Solve(meter.Context()); !feasible || solver.Total() == last {
			return err
		}
		meter.Spend(s.flowSteps(s.p.Lanes.Len(), solver.Pivots()-before))
		if last = solver.Total(); round == 0 {
			s.boundByFlow(solver)
			if len(s.links) == 0 {
				return nil
			} else if s.best != nil && len(s.sites) > 0 {
				s.openOnly(layers, s.openIn(s.best.Plan))
				last = math.NaN()
				continue
			}
		}
		shipments, carried := solver.Shipments(), map[int][]float64{}
		for i := range shipments {
			shipment := &shipments[i]
			for len(shipment.Quantity) < len(s.goal.Levels) {
				shipment.Quantity = append(shipment.Quantity, shipment.Quantity[0])
			}
			carried[shipment.Lane] = shipment.Quantity
		}
		s.offer(plan.Build(s.p, len(s.goal.Levels), shipments))
		for _, lanes := range s.links {
			load := func(k int) (sum float64) {
				for _, lane := range lanes {
					if quantity := carried[lane]; quantity != nil {
						sum += quantity[k]
					}
				}
				return sum
			}
			if top := load(s.top()); top > 0 && s.linkCharge(lanes[0], load) < inf {
				spread(lanes, s.linkCharge(lanes[0], load)/top)
			}
		}
		meter.Spend(50 * len(s.links))
	}
	return nil
}

// leastSlope returns the least that a link's charges come to for each unit.
func (s *structure) leastSlope(lanes []int) (slope float64) {
	first, most := lanes[0], 0.0
	for _, lane := range lanes {
		most += s.most(s.top(), lane)
	}
	if most <= 0 {
		return 0
	}
	if s.hasTrucks(first) {
		slope = s.charge(s.goal, &s.p.TruckCost, first) / min(s.p.TruckCapacity.At(first).High(), most)
	}
	return max(slope+s.charge(s.goal, &s.p.FixedCost, first)/most, 0)
}

// boundByFlow takes a bound from a network whose costs understate ours. A plan that may leave more short than it does could cost less.
func (s *search) boundByFlow(solver *transport.Solver) {
	if s.p.Side != nil || s.exceeds(s.allowance, solver.Shortage()) {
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
