package scenario

import (
	"context"
	"math"
	"slices"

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
	c := cut{Problem: p, duty: floorsOnly}
	b, _ := c.box()
	if b == nil {
		return 0, nil
	}
	// Any costs will do that cannot fall without limit. The real ones spare the solver a sea of ties.
	if b.Cost = p.Objectives[0].Rates.Level(0, 2); slices.ContainsFunc(b.Cost, math.Signbit) {
		b.Cost = slices.Clone(b.Cost)
		for lane, rate := range b.Cost {
			b.Cost[lane] = math.Abs(rate)
		}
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
	responder := worst.NewResponder(b)
	for lane := range responder.CapacityPrice {
		responder.CapacityPrice[lane] = limitWeight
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
			in.Destinations[j].Want = demand
		}
		solution, err := transport.Solve(ctx, in)
		if err != nil {
			return 0, err
		}
		largest = max(largest, solution.Shortage)
	}
	return largest, nil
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
