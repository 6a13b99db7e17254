package plan

import (
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Outcome is a checked plan.
type Outcome struct {
	// Plan is nil if the floors cannot be met.
	Plan *model.Plan
	// Gap is set when the plan is not proven best.
	Gap *result.Gap
	// Solver holds the plan's basis, if the plan came from a single layer.
	Solver *transport.Solver
	// Instance is what Solver solved.
	Instance *transport.Instance
	// Held is the problem with the plan's choices turned into limits. It has the same lanes and places, and is nil if there are no choices.
	Held *model.Problem
}

// Solve finds the ordered plan: shipments that rise from level to level, each level inside its own
// quantities, with the least shortage over all levels and then the least value of the goal.
// With exact quantities, or a goal with one level, the plan is one number a lane.
// It is for a network alone: limits that bind across levels, like choices, need package choice.
func Solve(ctx context.Context, p *model.Problem, goal Goal) (Outcome, error) {
	outcome, err := Relax(ctx, p, goal, Layers(p, goal))
	if outcome.Plan == nil {
		return outcome, err
	}
	return outcome, Unproven(Check(p, outcome.Plan))
}

// SolveFunc is [Solve] for one problem, or a function that makes the problem's choices too.
type SolveFunc func(context.Context, Goal) (Outcome, error)

// LimitsSpanLevels reports whether the layers share a limit, which no arc can express.
func LimitsSpanLevels(p *model.Problem, layers []*transport.Instance) bool {
	return len(layers) > 1 && (p.Capacity.Len() > 0 || p.Minimum.Kinds().Levels() > 1 ||
		slices.ContainsFunc(p.Hubs, func(hub model.Hub) bool { return hub.Throughput != nil }))
}

// Relax solves the layers as a flow, in which each has the whole of every capacity, and the lowest alone has the
// lanes' minimums. That can only help, so if the plan passes [Check], which is left to the caller, it is optimal.
func Relax(ctx context.Context, p *model.Problem, goal Goal, layers []*transport.Instance) (Outcome, error) {
	layers = slices.Clone(layers)
	for t := 1; t < len(layers); t++ {
		layers[t] = new(*layers[t])
		layers[t].Minimum = nil
	}
	solver := transport.NewSolver(layers...)
	plan, err := optimise(ctx, p, goal, goal.TieBreakers(p), solver)
	if plan != nil && len(layers) > 1 {
		plan, err = narrowFallingTotal(ctx, p, goal, solver, plan)
	}
	outcome := Outcome{Plan: plan}
	if plan != nil && len(layers) == 1 {
		outcome.Solver, outcome.Instance = solver, layers[0]
	}
	return outcome, nameUnbounded(p, layers, err)
}

// optimise solves, breaks ties and certifies. The plan is nil if the floors cannot be met.
func optimise(ctx context.Context, p *model.Problem, goal Goal, tieBreakers []Goal, solver *transport.Solver) (*model.Plan, error) {
	if feasible, err := solver.Solve(ctx); !feasible {
		return nil, err
	}
	if err := breakTies(ctx, p, tieBreakers, solver); err != nil {
		return nil, err
	}
	if err := solver.Certify(); err != nil {
		return nil, err
	}
	shipments := solver.Shipments()
	for i := range shipments {
		for s := &shipments[i]; len(s.Quantity) < len(goal.Levels); {
			s.Quantity = append(s.Quantity, s.Quantity[0])
		}
	}
	return Build(p, len(goal.Levels), shipments), nil
}

// Unproven turns a fault that [Check] found in a solver's own plan, if it found one, into that solver's failure.
func Unproven(fault error) error {
	if fault == nil {
		return nil
	}
	return fmt.Errorf("%w: it %w", flow.ErrUnproven, fault)
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
