package plan

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The mean plan gets so many rounds, and its division is tried after every few.
const frankWolfeRounds, roundsPerTry = 120, 8

// divideByFrankWolfe is the Frank–Wolfe algorithm. It looks for any division that meets the floors, at any size:
// it averages plans that each avoid the lanes where the mean so far is congested, and divides each lane as the mean uses it.
func (c *capacitated) divideByFrankWolfe(ctx context.Context, relaxed *model.Plan) (*model.Plan, error) {
	layers := quantities(c.p, len(c.layers))
	for _, in := range layers {
		in.Cost = make([]float64, c.p.Lanes.Len())
		for j := range in.Destinations {
			in.Destinations[j].Want = 0
		}
	}
	solver, mean := transport.NewSolver(layers...), c.increments(relaxed)
	for round := 1; round <= frankWolfeRounds; round++ {
		c.setCongestionGradient(mean, layers)
		if feasible, err := solver.Solve(ctx); !feasible {
			return nil, err
		}
		for t, added := range c.increments(&model.Plan{Shipments: solver.Shipments()}) {
			for lane, quantity := range added {
				mean[t][lane] += float64((quantity - mean[t][lane]) * (2 / float64(round+2)))
			}
		}
		if round%roundsPerTry == 0 {
			if plan, err := c.solveWithin(ctx, c.stretched(mean)); plan != nil || err != nil {
				return plan, err
			}
		}
	}
	return nil, nil
}

// setCongestionGradient sets each layer's costs to the slope of the fourth power of the lanes' loads, at its level and all above.
func (c *capacitated) setCongestionGradient(increments [][]float64, layers []*transport.Instance) {
	for lane := range c.p.Lanes.Len() {
		shipped := 0.0
		for k, in := range layers {
			shipped, in.Cost[lane] = shipped+increments[k][lane], 0
			if limit := c.limits[k][lane]; limit > 0 {
				load := shipped / limit
				for _, below := range layers[:k+1] {
					below.Cost[lane] += load * load * load / limit
				}
			}
		}
	}
}

// stretched returns the increments with each lane's scaled, up or down, until they just fit.
func (c *capacitated) stretched(increments [][]float64) [][]float64 {
	scaled := make([][]float64, len(increments))
	for t := range scaled {
		scaled[t] = slices.Clone(increments[t])
	}
	for lane := range c.p.Lanes.Len() {
		shipped, factor := 0.0, math.Inf(1)
		for k := range increments {
			if shipped += increments[k][lane]; shipped > 0 {
				factor = min(factor, c.limits[k][lane]/shipped)
			}
		}
		for t := 0; t < len(scaled) && !math.IsInf(factor, 1); t++ {
			scaled[t][lane] *= factor
		}
	}
	return scaled
}
