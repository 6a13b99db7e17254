package engine

import (
	"context"
	"fmt"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
)

// solve finds the plan that is best for a goal. Every plan of the problem as a whole comes from here.
func (a *analysis) solve(ctx context.Context, goal plan.Goal) (plan.Outcome, error) {
	if choices := feature.Among(a.Problem, feature.Choices); choices != 0 {
		return plan.Outcome{}, fmt.Errorf("a problem with %v cannot be solved as a network", choices)
	}
	return plan.Solve(ctx, a.Problem, goal)
}
