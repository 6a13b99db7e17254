// Package engine solves transportation problems whose rates, supplies and demands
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
// the same result, and every plan in it has been checked against the problem.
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
	opts = opts.withDefaults()
	a := &analysis{Result: &Result{Problem: withOptions(p, &opts), Options: opts}}
	if err := a.solveExactly(ctx); err != nil {
		return nil, err
	}
	a.Timing.Solve = time.Since(started)

	var untimed time.Duration
	methodTime := &untimed
	if opts.Method != Exact || opts.Solver != Network {
		methodTime = &a.Timing.Solve
	}
	for _, stage := range []struct {
		run  func(context.Context, *Result) error
		took *time.Duration
		// central stages need a plan at central values.
		central bool
	}{
		{applyMethod, methodTime, false},
		{a.explain, &untimed, false},
		{a.solveCentral, &a.Timing.Sensitivity, false},
		{a.compareAtCentre, &untimed, true},
		{a.rangeRates, &a.Timing.Sensitivity, true},
		{analyzeRange, &a.Timing.Range, false},
		{simulate, &a.Timing.Simulate, false},
	} {
		if stage.central && a.Central == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		started = time.Now()
		if err := stage.run(ctx, a.Result); err != nil {
			return nil, err
		}
		*stage.took += time.Since(started)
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
	if kinds := p.Kinds(); !kinds.Has(uncertain.KindNormal) && !kinds.Has(uncertain.KindHistogram) || opts.Bands == uncertain.DefaultBands() {
		return &q
	}
	bands := opts.Bands
	optional := func(n *uncertain.Number) *uncertain.Number {
		if n == nil {
			return nil
		}
		return new(n.WithBands(bands))
	}
	for o := range q.Objectives {
		q.Objectives[o].Rates = q.Objectives[o].Rates.WithBands(bands)
	}
	q.Capacity = p.Capacity.WithBands(bands)
	q.Sources, q.Destinations = slices.Clone(p.Sources), slices.Clone(p.Destinations)
	for i := range q.Sources {
		s := &q.Sources[i]
		s.Supply, s.MinSupply, s.BuyPrice = s.Supply.WithBands(bands), s.MinSupply.WithBands(bands), s.BuyPrice.WithBands(bands)
	}
	for j := range q.Destinations {
		d := &q.Destinations[j]
		d.Demand, d.MaxDemand = optional(d.Demand), optional(d.MaxDemand)
		d.MinDemand, d.SellPrice = d.MinDemand.WithBands(bands), d.SellPrice.WithBands(bands)
	}
	return &q
}
