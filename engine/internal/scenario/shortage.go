package scenario

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// What it costs to loosen a limit by one unit. A ceiling under its own demand is a sure shortage, so it weighs more.
const limitWeight, ceilingWeight = 2, 3

// floorWeights holds what it costs to loosen a floor, in each of a few tries.
var floorWeights = [...]float64{0, 1, 5}

// largestShortage returns the shortage with demands and floors high, and supplies, ceilings and capacities
// low. Where the floors then cannot be met, it loosens as little as will let them be.
func largestShortage(ctx context.Context, p *model.Problem) (largest float64, err error) {
	c := widestCut(p, floorsOnly)
	b, _ := c.box()
	if b == nil {
		return 0, nil
	}
	demands := make([]float64, len(p.Destinations))
	for j, d := range p.Destinations {
		if d.Demand != nil {
			demands[j] = c.quantity(*d.Demand).High
		}
	}
	if !slices.ContainsFunc(demands, func(demand float64) bool { return demand > 0 }) {
		return 0, nil
	}
	shortageCosts := c.priceShortage(b)
	responder := worst.NewResponder(b)
	for lane := range responder.CapacityPrice {
		responder.CapacityPrice[lane] = limitWeight
	}
	for lane := range responder.MinimumPrice {
		responder.MinimumPrice[lane] = -limitWeight
	}
	var tries [][]float64
	for _, floorWeight := range floorWeights {
		tries = append(tries, shortageWeights(b, demands, floorWeight))
	}
	for _, weights := range slices.CompactFunc(tries, slices.Equal) {
		point, found, err := responder.Respond(ctx, weights)
		if !found {
			return 0, err
		}
		in := b.At(point)
		for j, demand := range demands {
			in.Destinations[b.Transit+j].Want = demand
		}
		in.ShortageCost = shortageCosts
		solver := transport.NewSolver(in)
		feasible, err := solver.Solve(ctx)
		if feasible {
			largest, err = max(largest, solver.Shortage()+solver.CostedShortage()), solver.Certify()
		}
		if err != nil && !errors.Is(err, transport.ErrUnbounded) {
			return 0, err
		}
	}
	return largest, nil
}

// priceShortage gives the box its costs, and returns the shortage costs of its destinations if
// there are any. Most is then left unmet when shipping is dearest and going without is cheapest.
func (c cut) priceShortage(b *worst.Box) (shortageCosts []float64) {
	if feature.Among(c.Problem, feature.ShortageCosts) == 0 {
		// Any costs will do that cannot fall without limit. The real ones spare the solver a sea of ties.
		if b.Cost = c.expandCosts(c.Objectives[0].Rates.Level(0, 2), &transport.Tariff{}); slices.ContainsFunc(b.Cost, math.Signbit) {
			b.Cost = slices.Clone(b.Cost)
			for lane, rate := range b.Cost {
				b.Cost[lane] = math.Abs(rate)
			}
		}
		return nil
	}
	_, b.Cost = c.costs()
	shortageCosts = slices.Repeat([]float64{math.Inf(1)}, b.Transit+len(c.Destinations))
	for j := range c.Destinations {
		if cost := c.Destinations[j].ShortageCost; cost != nil && c.MoneyObjective == 0 {
			shortageCosts[b.Transit+j] = max(c.low(*cost), 0)
		} else if cost != nil {
			shortageCosts[b.Transit+j] = 0
		}
	}
	return shortageCosts
}

// shortageWeights returns potentials that hold each place at the limit which adds to a shortage.
func shortageWeights(b *worst.Box, demands []float64, floorWeight float64) []float64 {
	weights := slices.Repeat([]float64{limitWeight}, len(b.Places)-len(demands))
	for j, place := range b.Places[len(weights):] {
		weight := 0.0
		// A floor takes from other destinations only where it passes the place's own demand.
		switch floor := place.Floor; {
		case floorWeight > 0 && floor.High > max(demands[j], floor.Low):
			weight = floorWeight * (floor.High - max(demands[j], floor.Low)) / (floor.High - floor.Low)
		case place.Ceiling.Low < demands[j]:
			weight = -ceilingWeight
		}
		weights = append(weights, weight)
	}
	return weights
}
