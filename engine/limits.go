package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/choice"
	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

const (
	// sameQuantity is the share by which a sum may miss a bound and still be at it.
	sameQuantity = 1e-9
	// fleetEffort is the share of the effort that all the plans with a truck more may take together.
	fleetEffort = 0.5
	// valuedColumns bounds the solves that value the limits, each counted by the columns of its program.
	valuedColumns = 2e7
)

func (r *Result) hasLimits() bool { return r.Plan != nil && len(r.Plan.Limits) > 0 }

// listLimits sets each bound of each limit beside the plan's use of it.
func listLimits(_ context.Context, r *Result) error {
	for _, use := range r.Plan.Limits {
		l, levels := &r.Problem.Limits[use.Limit], len(use.Carried)
		add := func(bound result.LimitBound, used []float64, amount func(k int) float64) {
			row := result.Limit{Limit: use.Limit, Period: use.Period, Bound: bound, Used: used}
			for k := range levels {
				row.Amount = append(row.Amount, max(amount(k), 0))
				row.Reached = row.Reached || math.Abs(used[k]-row.Amount[k]) <= sameQuantity*row.Amount[k]
			}
			r.Limits = append(r.Limits, row)
		}
		if l.Min.High() > 0 {
			add(result.LimitMin, use.Carried, func(k int) float64 { return network.AtLevel(k, levels)(l.Min) })
		}
		if l.Max != nil && l.Max.Low() < model.NoLimitFrom {
			add(result.LimitMax, use.Carried, func(k int) float64 { return network.AtLevel(k, levels)(*l.Max) })
		}
		if l.MinShare.High() > 0 {
			add(result.LimitMinShare, use.Carried, func(k int) float64 { return l.MinShare.Low() * use.Demand[k] })
		}
		if l.MaxShare != nil {
			add(result.LimitMaxShare, use.Carried, func(k int) float64 { return l.MaxShare.Low() * use.Demand[k] })
		}
		if l.Trucks != nil {
			add(result.LimitTrucks, slices.Repeat([]float64{float64(use.Trucks)}, levels), func(int) float64 { return l.Trucks.Low() })
		}
	}
	return nil
}

// valueLimits finds what one more unit of each bound is worth, by solving again.
func (a *analysis) valueLimits(ctx context.Context, r *Result) error {
	if a.goal.Objectives[0] == 0 {
		r.omitFor(result.StageLimits, "it is in the units of "+r.Problem.Objectives[0].Name+", which has no weight")
		return nil
	}
	limits := slices.Clone(r.Limits)
	err := a.valueQuantities(ctx, limits)
	if errors.Is(err, linear.ErrUnsettled) || errors.Is(err, mincost.ErrUnbounded) {
		r.omitFor(result.StageLimits, err.Error())
		return nil
	} else if err != nil {
		return err
	}
	if err := a.valueFleets(ctx, limits); err != nil {
		return err
	}
	r.Limits = limits
	return nil
}

// valueQuantities raises each floor and ceiling in turn, in the held network's linear program at central values.
func (a *analysis) valueQuantities(ctx context.Context, limits []result.Limit) error {
	if !slices.ContainsFunc(limits, func(l result.Limit) bool { return l.Bound != result.LimitTrucks }) {
		return nil
	}
	program, err := a.centralProgram(ctx)
	if err != nil {
		return err
	}
	if feasible, err := program.Solve(ctx); !feasible {
		return err
	}
	total, x := program.Total(), slices.Clone(program.X)
	shortage, _ := program.Shortage()
	groupOf, solves := a.heldLimits(), valuedColumns/program.Width
	for i := range limits {
		l := &limits[i]
		if l.Bound == result.LimitTrucks {
			continue
		}
		isShare := l.Bound == result.LimitMinShare || l.Bound == result.LimitMaxShare
		g, isHeld := groupOf[heldLimit{network.LimitOrigin(a.Problem, l.Limit, l.Period), isShare}]
		if !isHeld || !wouldMatter(program.Limits[g], x[program.Sum(g)], l.Bound) {
			l.OneMore = &result.Worth{}
			continue
		}
		if solves--; solves < 0 {
			continue
		}
		before := program.Limits[g]
		if l.Bound.IsFloor() {
			program.Limits[g].Floor++
		} else {
			program.Limits[g].Ceiling++
		}
		feasible, err := program.Solve(ctx)
		if err != nil {
			return err
		}
		program.Limits[g], l.OneMore = before, &result.Worth{None: true}
		if after, _ := program.Shortage(); feasible && difference(after, shortage) <= 0 {
			l.OneMore = &result.Worth{Change: a.inFirstUnits(program.Total(), total), Shortage: difference(after, shortage)}
		}
	}
	return nil
}

// heldLimit tells apart the groups that come from the problem's limits.
type heldLimit struct {
	origin  network.Origin
	isShare bool
}

// heldLimits gives their numbers in the held network, which lacks those that can no longer bind.
func (a *analysis) heldLimits() map[heldLimit]int {
	groupOf := map[heldLimit]int{}
	for number := range a.held.Groups {
		if g := &a.held.Groups[number]; g.Origin.Kind == network.Limit {
			groupOf[heldLimit{g.Origin, g.Share != nil}] = number
		}
	}
	return groupOf
}

// wouldMatter reports whether an optimum that carries so much may no longer be one if a bound rises by a unit.
func wouldMatter(limit linear.Limit, carried float64, bound result.LimitBound) bool {
	if bound.IsFloor() {
		return carried < limit.Floor+1
	}
	return carried >= limit.Ceiling*(1-sameQuantity)
}

// difference returns a − b, and exactly 0 where they differ only by rounding.
func difference(a, b float64) float64 {
	const rounding = 1e-11
	if math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b), 1) {
		return 0
	}
	return a - b
}

// inFirstUnits returns the change from one value of the goal to another, as a change in the first objective's total.
func (a *analysis) inFirstUnits(after, before float64) float64 {
	return a.held.Objectives[0].Sign()*difference(after, before)/a.goal.Objectives[0] + 0
}

// valueFleets plans again with a truck more, for each limit whose trucks are all in use.
func (a *analysis) valueFleets(ctx context.Context, limits []result.Limit) error {
	var full []int
	for _, l := range limits {
		if l.Bound == result.LimitTrucks && l.Reached && !slices.Contains(full, l.Limit) {
			full = append(full, l.Limit)
		}
	}
	worths := map[int]*result.Worth{}
	for _, limit := range full {
		var err error
		if worths[limit], err = a.withTruckMore(ctx, limit, fleetEffort/float64(len(full))); err != nil {
			return err
		}
	}
	for i := range limits {
		switch l := &limits[i]; {
		case l.Bound != result.LimitTrucks:
		case l.Reached:
			l.OneMore = worths[l.Limit]
		default:
			l.OneMore = &result.Worth{}
		}
	}
	return nil
}

// withTruckMore returns nil if a share of the effort finds no plan that is as good as ours.
func (a *analysis) withTruckMore(ctx context.Context, limit int, effortShare float64) (*result.Worth, error) {
	p := *a.Problem
	p.Limits = slices.Clone(p.Limits)
	p.Limits[limit].Trucks = new(p.Limits[limit].Trucks.Add(uncertain.Exact(1)))
	settings := a.choiceSettings()
	settings.Effort *= effortShare
	compiled := plan.Compile(&p)
	compiled.Start = a.Plan
	answer, err := choice.Solve(ctx, compiled, a.goal, settings)
	if err != nil || answer.Plan == nil {
		return nil, ctx.Err() // the plan stands without this figure
	}
	levels := float64(len(a.goal.Levels))
	after, before := a.goal.Value(&p, answer.Plan), a.goal.Value(&p, a.Plan)
	shortage := difference(plan.RankedShortage(&p, answer.Plan), plan.RankedShortage(&p, a.Plan)) / levels
	if shortage > 0 || shortage == 0 && difference(after, before) > 0 {
		return nil, nil
	}
	return &result.Worth{Change: a.inFirstUnits(after, before), Shortage: shortage, Unproven: a.Gap != nil || answer.Gap != nil}, nil
}
