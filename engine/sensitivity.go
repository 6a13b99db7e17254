package engine

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/sensitivity"
)

// analyzeSensitivity fills r.Sensitivity for the optimal solution of in, which is the held network at central
// values. The cost of in is the sum of the objectives by the goal's weights, of which the first is 1.
func (a *analysis) analyzeSensitivity(ctx context.Context, r *Result, in *network.Instance, solution *mincost.Solution) (err error) {
	r.Sensitivity, err = sensitivity.Analyze(ctx, &sensitivity.Optimum{
		Network: a.held, Instance: in, Weights: a.goal.Objectives, Solution: solution,
		Features: feature.Among(r.Problem, feature.Network|feature.Bands|feature.Discounts|feature.Lots), Name: network.NamesIn(r.Problem),
	})
	return err
}
