package engine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// stage is a step of the analysis that follows the plan.
type stage struct {
	run  func(context.Context, *Result) error
	took *time.Duration
	// applies is nil for a stage that every problem has.
	applies func() bool
	// honours holds the features that the stage can take into account. If the problem has another, even with the
	// plan's choices held fixed, the stage is left out under its name.
	honours feature.Set
	name    result.Stage
}

func (a *analysis) stages() []stage {
	var untimed time.Duration
	t, methodTime := &a.Timing, &untimed
	if a.Options.Method != Exact || a.Options.Solver != Network {
		methodTime = &t.Solve
	}
	hasCentral := func() bool { return a.Central != nil }
	// An exact plan that meets its demand is its own cost range, whatever went into it.
	rangeHonours := feature.Network
	if a.Plan != nil && len(a.Plan.Totals) == 1 && slices.Equal(a.Plan.Shortage, []float64{0}) {
		rangeHonours = feature.All
	}
	return []stage{
		{run: applyMethod, took: methodTime, honours: feature.All},
		{run: a.explain, took: &untimed, honours: feature.All},
		{run: a.solveCentral, took: &t.Sensitivity, honours: feature.All},
		{run: a.compareAtCentre, took: &untimed, applies: hasCentral, honours: feature.All},
		{a.rangeRates, &t.Sensitivity, a.mayHaveCentralPlan, feature.Network, result.StageSensitivity},
		{run: a.rankQuotes, took: &t.Range, honours: feature.All},
		{a.analyzeRange, &t.Range, a.someScenarioMayHavePlan, rangeHonours, result.StageRange},
		{a.simulate, &t.Simulate, a.wantsSimulation, feature.Network, result.StageSimulation},
		{run: a.book, took: &t.Simulate, applies: a.someScenarioMayHavePlan, honours: feature.All},
	}
}

func (a *analysis) runStages(ctx context.Context) error {
	features := feature.Of(a.network)
	for _, s := range a.stages() {
		if s.applies != nil && !s.applies() {
			continue
		}
		if beyond := features &^ s.honours; beyond != 0 {
			a.omit(s.name, beyond)
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		started := time.Now()
		if err := s.run(ctx, a.Result); err != nil {
			return err
		}
		*s.took += time.Since(started)
	}
	return nil
}

var stageTitles = map[result.Stage]string{
	result.StageMethods:     "The comparison with the papers' methods",
	result.StageTradeOff:    "The trade-off curve",
	result.StageSensitivity: "The sensitivity analysis",
	result.StageRange:       "The cost range",
	result.StageSimulation:  "The simulation",
	result.StageBooking:     "The booking",
}

// omit records that a stage is left out, since it cannot honour some features.
func (r *Result) omit(name result.Stage, features feature.Set) {
	r.omitFor(name, fmt.Sprintf("it cannot take account of %v", features))
}

func (r *Result) omitFor(name result.Stage, reason string) {
	r.Omitted = append(r.Omitted, result.Omission{Stage: name, Reason: reason})
	kind := model.NoteLeftOut
	if name == result.StageMethods {
		kind = model.NoteNotCompared
	}
	r.warn(kind, "%s is left out: %s.", stageTitles[name], reason)
}
