package plan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// sharingRounds bounds how often the layers take turns at the spare capacity.
	sharingRounds = 6
	// rounding is the share by which a plan must be better to count as better.
	rounding = 1e-9
)

// errNoSharing is no proof of infeasibility, and must not be reported as one.
var errNoSharing = errors.New("no plan was found that meets the floors and stays inside the lane capacities at every level, " +
	"though one may exist: raise the tightest capacities, or make the floors exact")

// capacitated is an ordered plan whose lanes have capacities. The layers share each lane's
// capacity, which no arc can express, so the search divides it among them.
type capacitated struct {
	p      *model.Problem
	goal   Goal
	layers []*transport.Instance
	solver *transport.Solver
	// limits holds each level's capacities.
	limits [][]float64
}

func newCapacitated(p *model.Problem, goal Goal, layers []*transport.Instance) *capacitated {
	c := &capacitated{p: p, goal: goal, layers: layers, solver: transport.NewSolver(layers...)}
	for _, in := range layers {
		c.limits = append(c.limits, slices.Clone(in.Capacity))
	}
	return c
}

func solveCapacitated(ctx context.Context, p *model.Problem, goal Goal, layers []*transport.Instance) (Outcome, error) {
	relax(layers)
	c := newCapacitated(p, goal, layers)
	// Giving every layer the whole capacity can only help, so if that plan fits, it is optimal.
	relaxed, err := optimise(ctx, p, goal, c.solver)
	if relaxed == nil || Check(p, relaxed) == nil {
		return Outcome{Plan: relaxed}, err
	}
	if has := feature.Among(p, feature.Hubs|feature.ShortageCosts|feature.LaneMinimums); has != 0 {
		return Outcome{}, fmt.Errorf("limits that bind across the levels cannot be divided in a problem with %v", has)
	}
	limit, feasible, err := c.levelsApart(ctx)
	if !feasible {
		return Outcome{}, err
	}
	if c.beats(limit, c.score(relaxed)) {
		limit = c.score(relaxed)
	}
	best, err := c.search(ctx, relaxed)
	if errors.Is(err, linear.ErrInfeasible) {
		return Outcome{}, nil
	} else if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Plan: best}
	if c.better(relaxed, best) {
		outcome.Gap = c.gap(best, limit)
	}
	return outcome, verify(p, best)
}

// search divides the capacities in several ways, improves each, and returns the best plan.
func (c *capacitated) search(ctx context.Context, relaxed *model.Plan) (*model.Plan, error) {
	var best *model.Plan
	seen := []*model.Plan{relaxed}
	divide := func(ctx context.Context, _ *model.Plan) (*model.Plan, error) {
		return c.divideByProgram(ctx, best, seen)
	}
	frankWolfe := func(ctx context.Context, relaxed *model.Plan) (*model.Plan, error) {
		if best != nil {
			return nil, nil
		}
		return c.divideByFrankWolfe(ctx, relaxed)
	}
	for _, start := range []func(context.Context, *model.Plan) (*model.Plan, error){c.fillUpward, c.fillDownward, frankWolfe, divide} {
		plan, err := start(ctx, relaxed)
		if plan != nil && err == nil {
			plan, err = c.improve(ctx, plan)
		}
		if err != nil {
			return nil, err
		}
		// Only the last way breaks ties across the whole problem, so it wins them.
		if seen = append(seen, plan); plan != nil && (best == nil || !c.better(best, plan)) {
			best = plan
		}
	}
	if best == nil {
		return nil, errNoSharing
	}
	return best, nil
}

func (c *capacitated) fillUpward(ctx context.Context, relaxed *model.Plan) (*model.Plan, error) {
	return c.fill(ctx, relaxed, func(step int) int { return step })
}

func (c *capacitated) fillDownward(ctx context.Context, relaxed *model.Plan) (*model.Plan, error) {
	return c.fill(ctx, relaxed, func(step int) int { return len(c.layers) - 1 - step })
}

// fill settles one layer after another: each keeps what it uses, and the rest solve again in what is left.
func (c *capacitated) fill(ctx context.Context, plan *model.Plan, layerAt func(step int) int) (*model.Plan, error) {
	kept := c.increments(nil)
	var err error
	for step := 0; step < len(c.layers)-1 && plan != nil; step++ {
		settled := layerAt(step)
		kept[settled] = c.increments(plan)[settled]
		copy(c.layers[settled].Capacity, kept[settled])
		for later := step + 1; later < len(c.layers); later++ {
			c.grantSpare(kept, layerAt(later))
		}
		plan, err = optimise(ctx, c.p, c.goal, c.solver)
	}
	return plan, err
}

// improve lets each layer in turn have all the capacity that the others do not use.
func (c *capacitated) improve(ctx context.Context, plan *model.Plan) (*model.Plan, error) {
	for turn, idle := 0, 0; turn < sharingRounds*len(c.layers) && idle < len(c.layers); turn++ {
		used := c.increments(plan)
		for t, in := range c.layers {
			copy(in.Capacity, used[t])
		}
		c.grantSpare(used, turn%len(c.layers))
		next, err := optimise(ctx, c.p, c.goal, c.solver)
		if err != nil {
			return nil, err
		}
		if idle++; next != nil && c.better(next, plan) {
			plan, idle = next, 0
		}
	}
	return plan, nil
}

// increments returns what each layer adds to each lane; all zeros if there is no plan.
func (c *capacitated) increments(plan *model.Plan) [][]float64 {
	added := make([][]float64, len(c.layers))
	for t := range added {
		added[t] = make([]float64, c.p.Lanes.Len())
	}
	if plan == nil {
		return added
	}
	for _, s := range plan.Shipments {
		below := 0.0
		for t, quantity := range s.Quantity {
			added[t][s.Lane], below = quantity-below, quantity
		}
	}
	return added
}

// grantSpare gives a layer its increments and whatever more fits at its level and all above.
func (c *capacitated) grantSpare(increments [][]float64, layer int) {
	for lane := range c.layers[layer].Capacity {
		shipped, spare := 0.0, math.Inf(1)
		for k := range c.layers {
			if shipped += increments[k][lane]; k >= layer {
				spare = min(spare, c.limits[k][lane]-shipped)
			}
		}
		c.layers[layer].Capacity[lane] = increments[layer][lane] + max(spare, 0)
	}
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
