package scenario

import (
	"context"
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// largestShortage returns the shortage with demands and floors high, and supplies, ceilings and capacities low.
// Where the floors then cannot be met, it takes the scenario that is tightest in sum among those in which they can.
func (o *limitedCut) largestShortage(ctx context.Context) (float64, error) {
	c := cut{Network: o.Network, duty: floorsOnly, pinned: map[network.Ref]bool{}}
	for link := range c.Terms {
		if want := c.Terms[link].Want; want.IsSet() {
			c.pinned[want] = true
		}
	}
	f := c.newLimitedForm(o.layout, o.start)
	problem, _ := c.intervalProgram(f)
	if problem == nil || len(c.pinned) == 0 {
		return 0, nil
	}
	// A quantity that must be moved exactly is tighter when it is low.
	const floorSlope, ceilingSlope = 1, -2
	tightest, slopes := problem.Tightest(), make([]float64, len(f.numbers))
	for k, p := range problem.Parameters {
		slopes[k] = floorSlope
		if len(p.Ceilings) > 0 {
			tightest[k], slopes[k] = p.Low, ceilingSlope
		}
	}
	shortage, feasible, err := c.shortageAt(ctx, f, tightest)
	if feasible || err != nil {
		return shortage, err
	}
	nearest, err := problem.Furthest(ctx, slopes)
	if nearest == nil {
		return 0, err
	}
	shortage, _, err = c.shortageAt(ctx, f, nearest)
	return shortage, err
}

// shortageAt returns all that a scenario's optimum leaves unmet, when shipping is dearest and going without is cheapest.
func (c cut) shortageAt(ctx context.Context, f *limitedForm, parameters []float64) (shortage float64, feasible bool, err error) {
	values := c.valuesAt(f, parameters)
	in := values.Quantities()
	in.Costs = c.costs(worse)
	in.ShortageCost = c.costs(better).ShortageCost
	p := linear.New(in, linear.LimitsAt(c.Network, values, nil))
	f.start.Start(p.Simplex)
	feasible, err = p.Solve(ctx)
	if errors.Is(err, mincost.ErrUnbounded) {
		// Any costs will do that cannot fall without limit.
		in.Cost, in.LinkCost = make([]float64, len(in.Cost)), nil
		feasible, err = p.Solve(ctx)
	}
	if !feasible {
		return 0, false, err
	}
	ranked, costed := p.Shortage()
	return ranked + costed, true, nil
}
