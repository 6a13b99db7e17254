package engine

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/result"
)

// analyzeRange fills in the cost range of the first objective.
func analyzeRange(ctx context.Context, r *Result) error {
	if r.Problem.Levels() == 1 && len(r.Problem.Objectives) == 1 && r.Central.Shortage[0] == 0 {
		total := r.Central.Totals[0][0]
		r.Range = &result.Range{Cut: result.Cut{Best: total, Worst: total, Bound: total, Proven: true}}
	}
	return ctx.Err()
}

// simulate fills in the Monte Carlo simulation of the first objective.
func simulate(ctx context.Context, _ *Result) error {
	return ctx.Err()
}
