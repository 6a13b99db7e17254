package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/sensitivity"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// hasOnlyLimits reports whether holding the plan's choices fixed leaves limits on groups of arcs, and no choice.
func (a *analysis) hasOnlyLimits() bool { return a.held.Class() == network.Linear }

func (a *analysis) centralGoal() plan.Goal {
	return plan.Goal{Levels: plan.LevelWeights(1, nil), Objectives: a.goal.Objectives}
}

// solveCentralWithLimits is [analysis.solveCentral] for a held network with limits, and several levels.
func (a *analysis) solveCentralWithLimits(ctx context.Context, r *Result, held plan.Compiled) error {
	central, err := a.centralPlanWithLimits(ctx, held)
	if err != nil && ctx.Err() == nil {
		r.omitFor(result.StageSensitivity, "no plan at central values could be proven best: "+err.Error())
		return nil
	}
	r.Central = central
	return err
}

// centralPlanWithLimits returns a checked plan, or nil if the floors cannot be met.
func (a *analysis) centralPlanWithLimits(ctx context.Context, held plan.Compiled) (*model.Plan, error) {
	var flows plan.Flows
	hasUsualWeights := slices.Equal(a.goal.Levels, plan.LevelWeights(len(a.goal.Levels), nil))
	// The levels' mean of a minimum charge or the freight, whichever is more, is not what is paid at central values.
	levelsAverageToCentre := hasUsualWeights && len(a.held.LeastFreights) == 0 && a.compiled.Network.QuantityKinds().Levels() == 1
	if a.ordered.Plan != nil && a.Gap == nil && levelsAverageToCentre {
		flows = firstLevel{held, a.ordered.Plan}
	} else {
		program, err := a.solveCentralProgram(ctx)
		if program == nil {
			return nil, err
		}
		flows = program
	}
	central := held.Build(flows, 1, nil, nil)
	if held.Chosen != nil {
		return held.Held(central)
	}
	return central, plan.Unproven(plan.Check(held.Problem, central))
}

// centralProgram returns the held network's linear program at central values, not yet solved.
func (a *analysis) centralProgram(ctx context.Context) (*linear.Program, error) {
	limits := linear.LimitsUnder(a.held, a.held.Central(), a.goal.Objectives[a.held.Money], nil)
	return linear.NewFromFlow(ctx, plan.Layers(a.held, a.centralGoal())[0], limits)
}

// solveCentralProgram breaks ties as a flow's plan does. It returns nil if the floors cannot be met.
func (a *analysis) solveCentralProgram(ctx context.Context) (*linear.Program, error) {
	program, err := a.centralProgram(ctx)
	if err != nil {
		return nil, err
	}
	goal, in := a.centralGoal(), program.Instance
	if feasible, err := program.Solve(ctx); !feasible {
		return nil, err
	}
	var preferences []*network.Instance
	for _, other := range goal.OtherObjectives() {
		preferences = append(preferences, plan.Layers(a.held, other)[0])
	}
	if in.SomeCycleMayCost(func(cost float64) bool { return cost <= 0 }) {
		leastMoved := *in
		leastMoved.Costs = network.Costs{Cost: slices.Repeat([]float64{1}, in.Table.Len())}
		preferences = append(preferences, &leastMoved)
	}
	for _, preference := range preferences {
		if err := program.Prefer(ctx, preference); err != nil {
			return nil, err
		}
	}
	return program, nil
}

// firstLevel is what a plan ships and keeps at its first level.
type firstLevel struct {
	compiled plan.Compiled
	plan     *model.Plan
}

func (f firstLevel) Loads() (loads []mincost.Load) {
	for i := range f.plan.Shipments {
		s := &f.plan.Shipments[i]
		loads = append(loads, mincost.Load{Arc: f.compiled.Arc(s), Quantity: []float64{s.Quantity[0]}})
	}
	return loads
}

func (f firstLevel) LinkLoad(link int) []float64 {
	return []float64{f.plan.Stocks[f.compiled.Network.Terms[link].Origin.Index][0]}
}

// rangeRatesWithLimits is [analysis.rangeRates] for a held network with limits.
func (a *analysis) rangeRatesWithLimits(ctx context.Context, r *Result) (err error) {
	carried := make([]float64, a.held.Table.Len(), a.held.Arcs())
	for _, load := range (firstLevel{a.compiled, r.Central}).Loads() {
		carried[load.Arc] = load.Quantity[0]
	}
	ranged, multiples := a.held.Around(carried)
	in := plan.Layers(ranged, a.centralGoal())[0]
	a.ordered, a.central, a.ranged = plan.Outcome{}, plan.Outcome{Instance: in}, ranged
	onLinks, _ := a.held.LinkFlows(r.Central)
	if r.Sensitivity, err = sensitivity.AnalyzeLimited(ctx, ranged, in, append(carried, onLinks...)); ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		r.Sensitivity = nil
		r.omitFor(result.StageSensitivity, err.Error())
	}
	a.restateRanges(r, multiples)
	return nil
}

// findStakes leaves the stakes out if a linear program does not settle, since the plan and its ranges stand without them.
func (a *analysis) findStakes(ctx context.Context, r *Result) error {
	err := a.rankQuotes(ctx, r)
	if errors.Is(err, linear.ErrUnsettled) {
		r.omitFor(result.StageStakes, err.Error())
		return nil
	}
	return err
}
