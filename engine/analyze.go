// Package engine solves transportation problems and networks whose rates, supplies and demands
// may be uncertain. [Analyze] says what to ship, what it may cost, and which numbers
// matter. It knows nothing of files or spreadsheets.
package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/study"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Analyze solves a problem, which it does not change. The same problem and options always give
// the same result, unless [Options.Deadline] cuts it short, and every plan in it has been checked against the problem.
//
// A problem with no valid plan is a result, with the status [Infeasible] or [Invalid]. An error
// means that the problem or the options are faulty, that the chosen method does not fit, or that ctx ended.
func Analyze(ctx context.Context, p *model.Problem, opts Options) (*Result, error) {
	started := time.Now()
	if err := opts.validate(); err != nil {
		return nil, err
	}
	opts = opts.withDefaults()
	given, err := validWithOptions(p, &opts)
	if err != nil {
		return nil, err
	}
	a := &analysis{Result: &Result{Given: given, Problem: study.ApplyStatuses(given), Options: opts}}
	if err := a.solveInTime(ctx); err != nil {
		return nil, err
	}
	a.Timing.Solve = time.Since(started) - a.Timing.Sensitivity

	if err := a.runStages(ctx); err != nil {
		return nil, err
	}
	return a.Result, nil
}

// validWithOptions checks the scenarios last, since they may change a setting that the options give.
func validWithOptions(p *model.Problem, opts *Options) (*model.Problem, error) {
	base := *p
	base.Scenarios = nil
	if err := base.Validate(); err != nil {
		return nil, err
	}
	given := withOptions(p, opts)
	if len(p.Scenarios) == 0 {
		return given, nil
	}
	return given, given.Validate()
}

// withOptions returns p with the options' sense and bands, sharing what does not change.
func withOptions(p *model.Problem, opts *Options) *model.Problem {
	q := *p
	q.Objectives = slices.Clone(p.Objectives)
	q.Objectives[0].Maximize = p.Maximizes(0) || opts.Maximize
	q.MinOpen, q.MaxOpen = cmp.Or(opts.MinOpen, p.MinOpen), cmp.Or(opts.MaxOpen, p.MaxOpen)
	q.SingleSource = p.SingleSource || opts.SingleSource
	if opts.Bands != uncertain.DefaultBands() {
		withBands(&q, opts.Bands)
	}
	return &q
}
