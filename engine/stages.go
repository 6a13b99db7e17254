package engine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// stage is a step of the analysis that follows the plan.
type stage struct {
	// run may set the result's fields, but must not change what they point to: a stage that runs out of time is undone.
	run  func(context.Context, *Result) error
	name result.Stage
	took *time.Duration
	// applies is nil for a stage that every problem has.
	applies func() bool
	// needsLinear leaves the stage out, under its name, if the network is more than a linear program even with the plan's choices held fixed.
	needsLinear bool
	// optional says whether the deadline may leave the stage out. It is nil if the plan is not whole without the stage.
	optional func() bool
}

func always() bool { return true }

func (a *analysis) stages() []stage {
	var untimed time.Duration
	t, methodTime := &a.Timing, &untimed
	if a.Options.Method != Exact || a.Options.Solver != Network {
		methodTime = &t.Solve
	}
	hasCentral := func() bool { return a.Central != nil }
	solvesCentral := func() bool { return a.held.Class() != network.MixedInteger && len(a.goal.Levels) > 1 }
	ownRange, solvesRange := a.planIsItsOwnRange(), always
	if ownRange {
		solvesRange = nil
	}
	return []stage{
		{run: a.applyMethod, name: result.StageMethods, took: methodTime, optional: a.onlyCompares},
		{run: a.explain, took: &untimed},
		{run: a.explainContracts, took: &untimed},
		{run: listLimits, took: &untimed, applies: a.hasLimits},
		{run: a.solveCentral, name: result.StageSensitivity, took: &t.Sensitivity, optional: solvesCentral},
		{run: a.compareAtCentre, took: &untimed, applies: hasCentral},
		{run: a.serve, took: &untimed, applies: hasCentral},
		{run: a.runStudies, took: &t.Solve, applies: a.hasStudies},
		{run: a.traceTradeOff, name: result.StageTradeOff, took: &untimed, applies: a.hasTradeOffCurve, optional: always},
		{run: a.rangeRates, name: result.StageSensitivity, took: &t.Sensitivity, applies: a.mayHaveCentralPlan, needsLinear: true, optional: always},
		{run: a.findNextSources, took: &t.Sensitivity, applies: a.hasLaneRanges},
		{run: a.findStakes, name: result.StageStakes, took: &t.Range, optional: a.hasFragileLanes},
		{run: a.valueLimits, name: result.StageLimits, took: &t.Sensitivity, applies: a.hasLimits, needsLinear: true, optional: always},
		{run: a.analyzeRange, name: result.StageRange, took: &t.Range, applies: a.someScenarioMayHavePlan, needsLinear: !ownRange, optional: solvesRange},
		{run: a.simulate, name: result.StageSimulation, took: &t.Simulate, applies: a.wantsSimulation, needsLinear: true, optional: always},
		{run: a.book, name: result.StageBooking, took: &t.Simulate, applies: a.someScenarioMayHavePlan, optional: a.asksForBooking},
		{run: a.simulateTogether, name: result.StageTogether, took: &t.Simulate, applies: a.wantsDrawsTogether, optional: always},
	}
}

// planIsItsOwnRange is true of an exact plan that meets its demand, whatever went into it.
func (a *analysis) planIsItsOwnRange() bool {
	if a.searchCutShort && a.Gap != nil && !a.isFlow() {
		return false // even with its choices held, there may be a better one
	}
	return a.Plan != nil && len(a.Plan.Totals) == 1 && slices.Equal(a.Plan.Shortage, []float64{0})
}

func (a *analysis) runStages(ctx context.Context) error {
	for _, s := range a.stages() {
		if s.applies != nil && !s.applies() {
			continue
		}
		if s.needsLinear && a.held.Class() == network.MixedInteger {
			a.omit(s.name, feature.BeyondFlow(a.held)&^feature.SharedLimits)
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		started := time.Now()
		if err := a.runStage(ctx, s); err != nil {
			return err
		}
		*s.took += time.Since(started)
	}
	return nil
}

func (a *analysis) runStage(ctx context.Context, s stage) error {
	if s.optional == nil || !s.optional() {
		return s.run(ctx, a.Result)
	}
	a.announce(stageActivities[s.name])
	if a.Options.Deadline.IsZero() {
		return s.run(ctx, a.Result)
	}
	return a.runInTime(ctx, s)
}

// announce tells whoever listens that a stage begins.
func (r *Result) announce(activity string) {
	if r.Options.Progress != nil {
		r.Options.Progress(activity, 0, 1)
	}
}

// stageActivities names the stages for [Options.Progress].
var stageActivities = map[result.Stage]string{
	result.StageMethods:     "comparison",
	result.StageTradeOff:    "trade-off",
	result.StageSensitivity: "sensitivity",
	result.StageStakes:      "sensitivity",
	result.StageLimits:      "sensitivity",
	result.StageRange:       "cost range",
	result.StageSimulation:  "simulation",
	result.StageBooking:     "booking",
	result.StageTogether:    "joint simulation",
}

var stageTitles = map[result.Stage]string{
	result.StageMethods:     "The comparison with the papers' methods",
	result.StageTradeOff:    "The trade-off curve",
	result.StageSensitivity: "The sensitivity analysis",
	result.StageRange:       "The cost range",
	result.StageSimulation:  "The simulation",
	result.StageBooking:     "The booking",
	result.StageStakes:      "The money at stake on each rate",
	result.StageLimits:      "The worth of each limit",
	result.StageTogether:    "The simulation of numbers that move together",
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
