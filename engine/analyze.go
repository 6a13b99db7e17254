// Package engine solves transportation problems and networks whose rates, supplies and demands
// may be uncertain. [Analyze] says what to ship, what it may cost, and which numbers
// matter. It knows nothing of files or spreadsheets.
package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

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
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := refuseStudies(p); err != nil {
		return nil, err
	}
	opts = opts.withDefaults()
	a := &analysis{Result: &Result{Problem: withOptions(p, &opts), Options: opts}}
	if err := a.solveInTime(ctx); err != nil {
		return nil, err
	}
	a.Timing.Solve = time.Since(started) - a.Timing.Sensitivity

	if err := a.runStages(ctx); err != nil {
		return nil, err
	}
	return a.Result, nil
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
