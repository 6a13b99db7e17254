package choice

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

// stepped is a group with steps, such as a lane's bands or a discount's tiers. Its arcs are in the table.
type stepped struct {
	*network.Group
	number int
}

// loadOn returns what some shipments have on a group's arcs at each layer.
func (s *structure) loadOn(g *network.Group, byArc map[int32]*model.Shipment) []float64 {
	load := make([]float64, len(s.layers))
	for _, arc := range g.Arcs {
		for k := 0; k < len(load) && byArc[arc] != nil; k++ {
			load[k] += byArc[arc].Quantity[k]
		}
	}
	return load
}

// stepOf returns the cheapest of a group's steps that some shipments keep to, or none.
func (s *structure) stepOf(g stepped, byArc map[int32]*model.Shipment) int {
	load, cheapest, least := s.loadOn(g.Group, byArc), none, inf
	for t := range g.Steps {
		step := &g.Steps[t]
		if step.Closed && slices.Max(load) == 0 {
			return t
		}
		if step.Closed || !s.keepsTo(step, load) {
			continue
		}
		price := -step.Rebate
		for i, rate := range step.Rates {
			for k := 0; k < len(load) && byArc[g.Arcs[i]] != nil; k++ {
				price += float64(s.Network.Number(rate).Central() * byArc[g.Arcs[i]].Quantity[k])
			}
		}
		if price < least {
			cheapest, least = t, price
		}
	}
	return cheapest
}

func (s *structure) keepsTo(step *network.Step, load []float64) bool {
	tolerance := plan.ReachTolerance(s.tolerance, len(s.goal.Levels))
	for k, carried := range load {
		if carried < s.values[k].Floor(step.Floor)-tolerance || carried > s.values[k].Ceiling(step.Ceiling)+tolerance {
			return false
		}
	}
	return true
}

// takeSteps adds to some choices the steps that some shipments take. Of a group whose steps they all miss, it takes the last.
func (s *structure) takeSteps(c *choices, byArc map[int32]*model.Shipment) {
	if len(s.stepped) == 0 {
		return
	}
	c.Steps = make([]int, len(s.Network.Groups))
	for _, g := range s.stepped {
		step := s.stepOf(g, byArc)
		if step == none {
			step = len(g.Steps) - 1
		}
		c.take(g, step)
	}
}

func (c *choices) take(g stepped, step int) {
	c.Steps[g.number] = step
	if g.Steps[step].Closed {
		for _, arc := range g.Arcs {
			c.Barred[arc] = true
		}
	}
}

// shipWithSteps is [structure.ship] for choices with steps, whose held network has rates of its own.
func (s *structure) shipWithSteps(ctx context.Context, c *choices, held *network.Network, side []float64) (plan.Outcome, error) {
	outcome, err := plan.Relax(ctx, plan.Compiled{Problem: s.Problem, Network: held}, s.goal, plan.Layers(held, s.goal))
	if outcome.Plan != nil {
		outcome.Plan = s.Reopen(outcome.Plan, s.sourcesOf(c.open), side)
	}
	return outcome, err
}

// highestFloor returns the most that any of a group's steps asks it to carry.
func highestFloor(g *network.Group, values *network.Values) (floor float64) {
	for _, step := range g.Steps {
		floor = max(floor, values.Floor(step.Floor))
	}
	return floor
}
