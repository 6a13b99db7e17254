package engine

import (
	"context"
	"fmt"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/scenario"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/montecarlo"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

const unlimitedGain = "a lane with no limit at either end gains on every unit; give one of its ends a supply or a maximum demand"

// analyzeRange fills in the cost range of the first objective.
func analyzeRange(ctx context.Context, r *Result) (err error) {
	p := r.Problem
	if len(p.Objectives) == 1 && p.Levels() == 1 {
		r.Range = scenario.ExactRange(p, r.Central)
		return nil
	}
	if r.Range, err = scenario.Range(ctx, p, r.progress("cost range")); err != nil {
		return fmt.Errorf("finding the cost range: %w", err)
	}
	if math.IsInf(r.Range.Best, 0) {
		r.warn("", "The best case has no limit: at some rates, %s.", unlimitedGain)
	}
	return nil
}

// simulate fills in the Monte Carlo simulation of the first objective.
func simulate(ctx context.Context, r *Result) (err error) {
	draws := montecarlo.DefaultDraws(r.Problem)
	if r.Options.Draws != nil {
		draws = *r.Options.Draws
	}
	if draws == 0 || scenario.Kinds(r.Problem).Levels() == 1 {
		return nil
	}
	r.Simulation, err = montecarlo.Run(ctx, r.Problem, montecarlo.Settings{
		Draws: draws, Seed: r.Options.Seed, Workers: r.Options.Workers, Central: r.Central.Shipments, Progress: r.progress("simulation"),
	})
	if err != nil {
		return fmt.Errorf("simulating: %w", err)
	}
	if n := r.Simulation.Unbounded; n > 0 {
		r.warn(model.NoteLeftOut, "The simulation leaves out %s of its %s draws: in them, %s.", words.Count(n), words.Count(draws), unlimitedGain)
	}
	return nil
}

// progress returns a function that reports on a stage, if anyone listens.
func (r *Result) progress(stage string) func(done, total int64) {
	if r.Options.Progress == nil {
		return nil
	}
	return func(done, total int64) { r.Options.Progress(stage, done, total) }
}
