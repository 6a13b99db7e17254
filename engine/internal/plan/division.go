package plan

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// mostEntries and divisionWork hold the linear program to 64 MB and a few seconds.
	mostEntries  = 8_000_000
	divisionWork = 1_000_000_000
)

// division is the ordered plan on some of the lanes, as a linear program.
type division struct {
	linear.Program
	// Variable i×layers + t is what layer t adds to lanes[i]. The shortages follow.
	lanes []int
}

// divideByProgram lets a linear program divide the capacities, and solves within that division. A problem
// too large for that is cut down to the lanes of the given plans. The plan is nil if none was found.
// Start, if not nil, is a valid one among those plans.
func (c *capacitated) divideByProgram(ctx context.Context, start *model.Plan, plans []*model.Plan) (*model.Plan, error) {
	d := c.newDivision(plans)
	if d == nil {
		return nil, nil
	}
	added := c.increments(start)
	for v := range len(d.lanes) * len(c.layers) {
		d.Start = append(d.Start, min(added[v%len(c.layers)][d.lanes[v/len(c.layers)]], d.Upper[v]))
	}
	// No demand counts as met yet, which is always allowed.
	d.Start = append(d.Start, d.Upper[len(d.Start):]...)
	point, err := d.Minimise(ctx, divisionWork, c.stages(d)...)
	if errors.Is(err, linear.ErrInfeasible) && len(d.lanes) == c.p.Lanes.Len() {
		return nil, err
	} else if err != nil {
		return nil, ctx.Err()
	}
	for v, quantity := range point[:len(d.lanes)*len(c.layers)] {
		added[v%len(c.layers)][d.lanes[v/len(c.layers)]] = max(quantity, 0)
	}
	return c.solveWithin(ctx, added)
}

// solveWithin gives each layer the room for its increments, and shares out what is left. The plan is nil if that misses a floor.
func (c *capacitated) solveWithin(ctx context.Context, increments [][]float64) (*model.Plan, error) {
	// The increments may split a unit between layers. A division in whole units keeps whole shipments whole.
	for _, round := range []func(float64) float64{c.roundLikeQuantities(), func(v float64) float64 { return v }} {
		added := c.increments(nil)
		for lane := range c.p.Lanes.Len() {
			shipped, below := 0.0, 0.0
			for t := range c.layers {
				shipped += increments[t][lane]
				level := min(round(shipped), c.limits[t][lane])
				added[t][lane], below = level-below, level
			}
		}
		for t, in := range c.layers {
			c.grantSpare(added, t)
			copy(added[t], in.Capacity)
		}
		if plan, err := optimise(ctx, c.p, c.goal, c.solver); plan != nil || err != nil {
			return plan, err
		}
	}
	return nil, nil
}

// roundLikeQuantities returns a function that rounds to as many decimals as the quantities have, or can have.
func (c *capacitated) roundLikeQuantities() func(float64) float64 {
	const noise = 1e-14
	perUnit, finest := 1.0, 1000/transport.ScaleOf(c.layers...).Tolerance()
	fit := func(quantities ...float64) {
		for _, q := range quantities {
			for perUnit < finest && math.Abs(q*perUnit-math.Round(q*perUnit)) > noise*q*perUnit {
				perUnit *= 10
			}
		}
	}
	for t, in := range c.layers {
		fit(c.limits[t]...)
		for _, b := range slices.Concat(in.Sources, in.Destinations) {
			fit(b.Floor, b.Want, b.Ceiling)
		}
	}
	// A little over a half, so that halves with noise all go the same way.
	return func(v float64) float64 { return math.Floor(float64(v*perUnit)+0.501) / perUnit }
}

// newDivision returns the program on all lanes, or failing that on the plans' lanes, or nil if both are too large.
func (c *capacitated) newDivision(plans []*model.Plan) *division {
	layers, places := len(c.layers), len(c.p.Sources)+2*len(c.p.Destinations)
	fits := func(lanes int) bool { return lanes*layers*(lanes*(layers-1)+places*layers) <= mostEntries }
	d := &division{}
	if fits(min(c.p.Lanes.Len(), mostEntries)) {
		for lane := range c.p.Lanes.Len() {
			d.lanes = append(d.lanes, lane)
		}
	}
	for _, plan := range plans {
		for i := 0; plan != nil && i < len(plan.Shipments); i++ {
			d.lanes = append(d.lanes, plan.Shipments[i].Lane)
		}
	}
	slices.Sort(d.lanes)
	if d.lanes = slices.Compact(d.lanes); !fits(len(d.lanes)) {
		return nil
	}
	for _, lane := range d.lanes {
		for t := range layers {
			d.AddVariable(c.limits[t][lane])
		}
	}
	for k := range layers {
		c.addLevel(d, k)
	}
	return d
}

func (c *capacitated) addLevel(d *division, k int) {
	in := c.layers[k]
	shipped, received := make([][]int, len(in.Sources)), make([][]int, len(in.Destinations))
	for i, lane := range d.lanes {
		var carried []int
		for t := range k + 1 {
			carried = append(carried, i*len(c.layers)+t)
		}
		from, to := c.p.Lanes.Ends(lane)
		shipped[from], received[to] = append(shipped[from], carried...), append(received[to], carried...)
		// A capacity that is the same at the next level is kept there.
		if limit := c.limits[k][lane]; k > 0 && !math.IsInf(limit, 1) && (k == len(c.layers)-1 || limit < c.limits[k+1][lane]) {
			d.Rows = append(d.Rows, linear.Row{Variables: carried, High: limit})
		}
	}
	for i, b := range in.Sources {
		d.Rows = append(d.Rows, linear.Row{Variables: shipped[i], Low: min(b.Floor, b.Ceiling), High: b.Ceiling})
	}
	for j, b := range in.Destinations {
		d.Rows = append(d.Rows, linear.Row{Variables: received[j], Low: min(b.Floor, b.Ceiling), High: b.Ceiling})
		if b.Want > 0 {
			withShortage := append(slices.Clone(received[j]), d.AddVariable(b.Want))
			d.Rows = append(d.Rows, linear.Row{Variables: withShortage, Low: b.Want, High: math.Inf(1)})
		}
	}
}

// stages returns the costs to minimise in turn: the shortage, the goal, and what breaks its ties.
func (c *capacitated) stages(d *division) [][]float64 {
	shipments := len(d.lanes) * len(c.layers)
	stages := [][]float64{append(make([]float64, shipments), slices.Repeat([]float64{1}, len(d.Upper)-shipments)...)}
	for _, goal := range append([]Goal{c.goal}, c.goal.TieBreakers(c.p)...) {
		valued := goal.on(c.p)
		cost := make([]float64, shipments)
		for v := range cost {
			cost[v] = valued.laneCost(v%len(c.layers), d.lanes[v/len(c.layers)])
		}
		stages = append(stages, cost)
	}
	return stages
}
