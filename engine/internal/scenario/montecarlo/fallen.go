package montecarlo

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// solveFallen solves a draw that cannot both meet its demand and reach all the bands and tiers that are held.
// It keeps as near to them as it can, gives up those that it misses for the next dearer, and goes on until it misses none.
func (d *drawer) solveFallen(ctx context.Context, into *optimum) (outcome, error) {
	fallen := d.network.Concessions.NewCase()
	for {
		p, err := d.fallenProgram(ctx, fallen)
		if err != nil {
			return undecided, err
		}
		isMet, err := p.MeetDemand(ctx)
		if errors.Is(err, mincost.ErrUnbounded) {
			return unbounded, nil
		} else if err != nil {
			return undecided, err
		}
		if !isMet {
			return shortOrInfeasible(ctx, p)
		}
		missed := missedFloors(p, fallen)
		if len(missed) > 0 {
			fallen.Fall(missed)
			continue
		}
		o := readOptimum(p, into)
		if d.network.Money == 0 {
			into.cost += fallen.LostOnBatches()
		}
		return o, nil
	}
}

// fallenProgram returns the draw at the rates that are left to a case. Its last limits are
// the case's floors, each with a fee that is far above what a unit can cost on any path.
func (d *drawer) fallenProgram(ctx context.Context, fallen *network.Case) (*linear.Program, error) {
	const feePerCost = 1000
	n, in := d.network, d.instance.Clone()
	limits := linear.LimitsAt(n, d.values, nil)
	if n.Money == 0 {
		d.reprice(in, limits[len(n.Groups):], fallen)
	}
	fee := 1.0
	for _, cost := range slices.Concat(in.Cost, in.LinkCost, in.ShortageCost) {
		fee = max(fee, feePerCost*math.Abs(cost))
	}
	for _, f := range fallen.Floors {
		if f.Group == network.None {
			in.Minimum[f.Arcs[0]] = 0
		} else {
			limits[f.Group].Floor = 0
		}
		limits = append(limits, linear.Limit{Arcs: f.Arcs, Floor: fallen.Floor(f), Ceiling: math.Inf(1), Fee: fee})
	}
	return linear.NewFromFlow(ctx, in, limits)
}

// reprice gives the table's arcs, and the limits of the least freights, the rates that are left to a case.
func (d *drawer) reprice(in *network.Instance, leastFreights []linear.Limit, fallen *network.Case) {
	heldRate := func(arc int32) float64 { return d.values.At(d.network.Objectives[0].Rates.Ref(int(arc))) }
	for arc := range int32(len(in.Cost)) {
		in.Cost[arc] += float64(fallen.Paid(arc)*fallen.Rate(arc, heldRate(arc))) - heldRate(arc)
	}
	for i := range leastFreights {
		limit := &leastFreights[i]
		limit.Fee = fallen.Paid(limit.Arcs...)
		for a, arc := range limit.Arcs {
			limit.Weights[a] = fallen.Rate(arc, heldRate(arc))
		}
	}
}

func missedFloors(p *linear.Program, fallen *network.Case) (missed []network.HeldFloor) {
	const rounding = 1e-9
	first := len(p.Limits) - len(fallen.Floors)
	for i, f := range fallen.Floors {
		if floor := fallen.Floor(f); floor > 0 && p.X[p.Lack(first+i)] > rounding*floor {
			missed = append(missed, f)
		}
	}
	return missed
}
