package engine

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/sensitivity"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// analyzeSensitivity fills r.Sensitivity for the optimal solution of in, which is p at central
// values. The cost of in is the sum of the objectives by weights, of which the first is 1 or 0.
func analyzeSensitivity(ctx context.Context, r *Result, p *model.Problem, in *transport.Instance, solution *transport.Solution, weights []float64) error {
	if weights[0] == 0 {
		r.warn(model.NoteLeftOut, "there is no sensitivity analysis: it is in the units of %s, which has no weight and only breaks ties; "+
			"give it a weight, or put another objective first", r.Problem.Objectives[0].Name)
		return nil
	}
	s, err := sensitivity.Analyze(ctx, p, in, solution, weights)
	if err != nil {
		return err
	}
	r.Sensitivity = s
	return nil
}
