package choice

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// choices is what a plan has settled.
type choices struct {
	open []bool
	// barred marks the lanes that may carry nothing. trucks has each link's number, or is nil if they are left to follow the load.
	barred []bool
	trucks []int
}

func (c *choices) equal(other *choices) bool {
	return slices.Equal(c.open, other.open) && slices.Equal(c.barred, other.barred) && slices.Equal(c.trucks, other.trucks)
}

// opening returns the choice of some sites, and of nothing else.
func (s *structure) opening(open []bool) *choices {
	c := &choices{open: open, barred: make([]bool, s.p.Lanes.Len())}
	for lane, i := range s.from {
		c.barred[lane] = s.siteOf[i] != none && !open[s.siteOf[i]]
	}
	return c
}

func (s *structure) openIn(chosen *model.Plan) []bool {
	open := make([]bool, len(s.sites))
	for _, i := range chosen.Open {
		open[s.siteOf[i]] = true
	}
	return open
}

// serveBy bars, under single sourcing, every lane into a destination but the one given for it.
func (s *structure) serveBy(c *choices, lanes []int) {
	for lane, to := range s.p.Lanes.To {
		c.barred[lane] = c.barred[lane] || (s.p.SingleSource && s.hubAt[to] == none && lanes[to] != lane)
	}
}

// mainLanes returns the lane that brings each destination most; for one that gets nothing, the cheapest that is not barred.
func (s *structure) mainLanes(chosen *model.Plan, barred []bool) []int {
	lanes, most, costs := nones(len(s.p.Destinations)), make([]float64, len(s.p.Destinations)), s.layers[0].Cost
	for lane, to := range s.p.Lanes.To {
		if !barred[lane] && (lanes[to] == none || costs[lane] < costs[lanes[to]]) {
			lanes[to] = lane
		}
	}
	for _, shipment := range chosen.Shipments {
		if to, quantity := s.p.Lanes.To[shipment.Lane], slices.Max(shipment.Quantity); quantity > most[to] && !barred[shipment.Lane] {
			lanes[to], most[to] = shipment.Lane, quantity
		}
	}
	return lanes
}

func (s *structure) choicesOf(chosen *model.Plan) *choices {
	c := s.opening(s.openIn(chosen))
	trucks := map[int]int{}
	for _, shipment := range chosen.Shipments {
		trucks[shipment.Lane] = shipment.Trucks
	}
	c.trucks = make([]int, len(s.links))
	for l, lanes := range s.links {
		used := false
		for _, lane := range lanes {
			count, carries := trucks[lane]
			c.trucks[l], used = c.trucks[l]+count, used || carries
		}
		for _, lane := range lanes {
			c.barred[lane] = c.barred[lane] || (!used && (s.hasFixedCost(lane) || s.hasTrucks(lane)))
		}
	}
	s.serveBy(c, s.mainLanes(chosen, c.barred))
	return c
}

// hold returns the problem with the choices turned into limits, and without their costs.
// What cannot be turned into the limits of a network stays, so that the stages that need one are left out.
func (s *structure) hold(c *choices) *model.Problem {
	p, held := s.p, *s.p
	held.MinOpen, held.MaxOpen, held.SingleSource, held.SharedLanes = 0, nil, false, nil
	held.FixedCost, held.TruckCost, held.TruckCapacity = uncertain.Series{}, uncertain.Series{}, uncertain.Series{}
	held.Sources, held.Hubs = slices.Clone(p.Sources), slices.Clone(p.Hubs)
	for i, site := range s.siteOf {
		source := &held.Sources[i]
		if source.FixedCost = nil; site == none || c.open[site] {
			continue
		} else if h := s.hubFrom[i]; h != none {
			held.Hubs[h].Shared = false
		} else {
			source.Supply = uncertain.Exact(0)
		}
	}
	limits := s.holdLinks(c, &held)
	if len(limits) > 0 || slices.Contains(c.barred, true) {
		held.Capacity = uncertain.Series{}
		held.Capacity.Grow(len(c.barred))
		for lane, barred := range c.barred {
			limit, limited := limits[lane]
			if !limited && !barred {
				limit = s.capacity(lane)
			}
			held.Capacity.Append(limit)
		}
	}
	if s.sideIsIdle() {
		held.Side = nil
	}
	return &held
}

func (s *structure) capacity(lane int) uncertain.Number {
	if s.p.Capacity.Len() == 0 {
		return uncertain.Exact(inf)
	}
	return s.p.Capacity.At(lane)
}

// holdLinks keeps the groups of lanes that still share a limit, and returns the capacities that those and the trucks set.
func (s *structure) holdLinks(c *choices, held *model.Problem) map[int]uncertain.Number {
	limits := map[int]uncertain.Number{}
	for l, lanes := range s.links {
		first := lanes[0]
		usable := slices.DeleteFunc(slices.Clone(lanes), func(lane int) bool { return c.barred[lane] })
		limit, floor := s.capacity(first), s.p.Minimum.Len() > 0 && s.p.Minimum.At(first).High() > 0
		if c.trucks != nil && s.hasTrucks(first) && len(usable) > 0 {
			room := s.p.TruckCapacity.At(first).Mul(uncertain.Exact(float64(c.trucks[l])))
			if room.High() <= limit.Low() {
				limit = room
			} else if room.Low() < limit.High() {
				// The lesser of two numbers that overlap is no number that a lane can have.
				held.TruckCost, held.TruckCapacity = s.p.TruckCost, s.p.TruckCapacity
			}
		}
		if floor && len(lanes) > 1 {
			usable = lanes
		}
		if limited := limit.Low() < model.NoLimitFrom; limited || floor {
			for _, lane := range usable {
				limits[lane] = limit
			}
			if len(usable) > 1 {
				held.SharedLanes = append(held.SharedLanes, usable)
			}
		}
	}
	return limits
}

// sideIsIdle reports whether a Solver model asks nothing that a network would not give by itself: whole quantities give whole shipments.
func (s *structure) sideIsIdle() bool {
	side := s.p.Side
	if side == nil || len(side.Variables)+len(side.Constraints) > 0 {
		return side == nil
	}
	in := s.layers[0]
	numbers := slices.Concat(in.Capacity, in.Minimum)
	for _, b := range slices.Concat(in.Sources, in.Destinations) {
		numbers = append(numbers, b.Floor, b.Want, b.Ceiling)
	}
	for _, hub := range in.Hubs {
		numbers = append(numbers, hub.Throughput)
	}
	return len(side.WholeLanes) == 0 || (len(s.layers) == 1 && !s.features.Has(feature.Trucks) &&
		!slices.ContainsFunc(numbers, func(v float64) bool { return v != math.Round(v) }))
}

// ship finds the best flow for some choices. The plan is nil if there is none, and has not been checked.
func (s *structure) ship(ctx context.Context, c *choices, side []float64) (plan.Outcome, error) {
	held := s.hold(c)
	layers := make([]*transport.Instance, len(s.layers))
	for k, costed := range s.layers {
		in := transport.Quantities(held, transport.AtLevel(k, len(layers)))
		in.Cost, in.Hubs, in.ShortageCost, layers[k] = costed.Cost, costed.Hubs, costed.ShortageCost, in
	}
	outcome, err := plan.Relax(ctx, s.p, s.goal, layers)
	if outcome.Plan != nil {
		var open []int
		for site, sources := range s.sites {
			if c.open[site] {
				open = append(open, sources[0])
			}
		}
		outcome.Plan = plan.BuildChosen(s.p, len(s.goal.Levels), outcome.Plan.Shipments, open, side)
	}
	return outcome, err
}
