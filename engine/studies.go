package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/study"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// The baseline and the what-ifs were asked for, so they get most of the time that the plan leaves. Their searches stop
// at the first share, and a variant that has no plan by the second goes without.
const studySearchShare, studyShare = 0.7, 0.85

func (a *analysis) hasStudies() bool { return len(a.Given.Scenarios) > 0 || len(a.Given.Today) > 0 }

// runStudies plans the baseline and the what-ifs.
func (a *analysis) runStudies(ctx context.Context, r *Result) error {
	timed := ctx
	if !r.Options.Deadline.IsZero() {
		var cancel context.CancelFunc
		timed, cancel = context.WithDeadline(ctx, r.shareOfTime(studyShare))
		defer cancel()
	}
	timed, clock := effort.WithClock(timed, r.shareOfTime(studySearchShare))
	defer clock.Release()

	planner := study.NewPlanner(r.Given, a.centralGoal(), a.choiceSettings())
	ordered := result.Outcome{Problem: r.Problem, Plan: a.ordered.Plan, Gap: a.ordered.Gap}
	// The base and the baseline come one after the other, and each counts as one more round of what-ifs.
	share := 1 / (2 + float64(len(r.Given.Scenarios))/float64(r.Options.Workers))
	base := ordered
	if ordered.Plan == nil || len(a.goal.Levels) > 1 {
		forBase, clock := effort.WithShare(timed, share)
		base = planner.PlanBase(forBase, &ordered)
		clock.Release()
	}
	if len(r.Given.Today) > 0 {
		a.announce("baseline")
		forBaseline, clock := effort.WithShare(timed, 2*share)
		r.Baseline = planner.Baseline(forBaseline, &base, &ordered)
		clock.Release()
		r.warnOfBaseline()
	}
	if len(r.Given.Scenarios) > 0 {
		a.announce("scenarios")
		r.WhatIfs = &result.WhatIfs{Base: base, Scenarios: planner.WhatIfs(timed, &base, r.Options.Workers, r.progress("scenarios"))}
		r.warnOfWhatIfs()
	}
	if clock.Stopped() || r.hasOutcomeOutOfTime() {
		r.noteCut("The time limit ended the planning of the scenarios or the baseline early. Each says so if it is not proven, or has no plan.")
	}
	return ctx.Err()
}

func (r *Result) hasOutcomeOutOfTime() bool {
	var reasons []string
	if b := r.Baseline; b != nil {
		reasons = append(reasons, b.Today.Reason, b.Planned.Reason)
	}
	if w := r.WhatIfs; w != nil {
		reasons = append(reasons, w.Base.Reason)
		for _, scenario := range w.Scenarios {
			reasons = append(reasons, scenario.Reason)
		}
	}
	return slices.Contains(reasons, study.OutOfTime)
}

func (r *Result) warnOfBaseline() {
	b := r.Baseline
	switch {
	case b.Today.Plan == nil:
		r.warn(model.NoteLeftOut, "There is no total for today, and so no saving. %s", b.Today.Reason)
	case b.Listed == 0:
		r.warn(model.NoteLeftOut, "Today's shipments list no delivery to a customer, so the baseline keeps only today's sites, and plans all deliveries at least cost.")
	}
	if b.Today.Gap != nil {
		r.warn(model.NoteUnproven, "Today's total is not proven to be the least that today's deliveries allow, so the saving may be overstated. A higher effort searches for longer.")
	}
}

func (r *Result) warnOfWhatIfs() {
	const mostNamed = 5
	var unproven []string
	for _, w := range r.WhatIfs.Scenarios {
		switch {
		case w.Gap != nil:
			unproven = append(unproven, fmt.Sprintf("%q", w.Name))
		case w.Plan == nil && !w.Infeasible && w.Reason != study.OutOfTime:
			r.warn(model.NoteLeftOut, "The scenario %q has no plan. %s", w.Name, w.Reason)
		}
	}
	if count := len(unproven); count > mostNamed {
		unproven = append(unproven[:mostNamed-1], words.Count(count-mostNamed+1)+" more")
	}
	if len(unproven) > 0 {
		r.warn(model.NoteUnproven, "The plans of these scenarios are valid, but not proven best: %s. A higher effort searches for longer.", words.List(unproven))
	}
}

// serve shares the central plan's total among its customers.
func (a *analysis) serve(_ context.Context, r *Result) error {
	r.Serving = study.Serve(r.Problem, r.Central)
	return nil
}

func (a *analysis) hasLaneRanges() bool { return a.Serving != nil && a.Sensitivity != nil }

func (a *analysis) findNextSources(ctx context.Context, r *Result) error {
	serving, err := study.WithNextSources(ctx, r.Serving, &study.Optimum{
		Compiled: a.compiled, Plan: r.Central, Held: a.held, Sensitivity: r.Sensitivity, Goal: a.centralGoal(),
	})
	if err == nil {
		r.Serving = serving
	}
	return err
}
