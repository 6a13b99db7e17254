package plan

import (
	"context"
	"fmt"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Outcome is a checked plan.
type Outcome struct {
	// Plan is nil if the floors cannot be met.
	Plan *model.Plan
	// Gap is set when lane capacities bind across levels, so that the outcome is not proven.
	Gap *result.Gap
	// Solver holds the plan's basis, if the plan came from a single layer.
	Solver *transport.Solver
	// Instance is what Solver solved.
	Instance *transport.Instance
}

// Solve finds the ordered plan: shipments that rise from level to level, each level inside its own
// quantities, with the least shortage over all levels and then the least value of the goal.
// With exact quantities, or a goal with one level, the plan is one number a lane.
func Solve(ctx context.Context, p *model.Problem, goal Goal) (Outcome, error) {
	layers := min(len(goal.Levels), quantityLevels(p))
	instances := quantities(p, layers)
	for t, costs := range goal.layerCosts(p, layers) {
		instances[t].Cost = costs
	}
	if layers > 1 && p.Capacity.Len() > 0 {
		return solveCapacitated(ctx, p, goal, instances)
	}
	solver := transport.NewSolver(instances...)
	plan, err := optimise(ctx, p, goal, solver)
	if plan == nil {
		return Outcome{}, err
	}
	outcome := Outcome{Plan: plan}
	if layers == 1 {
		outcome.Solver, outcome.Instance = solver, instances[0]
	}
	return outcome, verify(p, plan)
}

// optimise solves, breaks ties and certifies. The plan is nil if the floors cannot be met.
func optimise(ctx context.Context, p *model.Problem, goal Goal, solver *transport.Solver) (*model.Plan, error) {
	if feasible, err := solver.Solve(ctx); !feasible {
		return nil, err
	}
	for _, next := range goal.tieBreakers(p) {
		if err := solver.BreakTies(ctx, func(layer, lane int) float64 { return next.laneCost(p, layer, lane) }); err != nil {
			return nil, err
		}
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

func verify(p *model.Problem, plan *model.Plan) error {
	if err := Check(p, plan); err != nil {
		return fmt.Errorf("%w: it %w", flow.ErrUnproven, err)
	}
	return nil
}
