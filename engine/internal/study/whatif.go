package study

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// PlanBase plans the base at central values, from the plan for all levels as a start.
func (pl *Planner) PlanBase(ctx context.Context, ordered *result.Outcome) result.Outcome {
	return pl.plan(ctx, pl.base, ordered)
}

// WhatIfs plans the base's scenarios side by side. Each depends on the base alone, so the number of workers changes no answer.
// Under a clock, each gets an even share of the time that is left when it begins. Progress is told how many are done.
func (pl *Planner) WhatIfs(ctx context.Context, base *result.Outcome, workers int, progress func(done, total int64)) []result.WhatIf {
	scenarios := pl.base.Scenarios
	whatIfs := make([]result.WhatIf, len(scenarios))
	workers = min(workers, len(scenarios))
	var (
		next  atomic.Int64
		group sync.WaitGroup
		mutex sync.Mutex
		done  int64
	)
	for range workers {
		group.Go(func() {
			for k := int(next.Add(1)) - 1; k < len(scenarios); k = int(next.Add(1)) - 1 {
				timed, clock := effort.WithShare(ctx, min(float64(workers)/float64(len(scenarios)-k), 1))
				whatIfs[k] = pl.whatIf(timed, scenarios[k], base)
				clock.Release()

				mutex.Lock()
				if done++; progress != nil {
					progress(done, int64(len(scenarios)))
				}
				mutex.Unlock()
			}
		})
	}
	group.Wait()
	return whatIfs
}

func (pl *Planner) whatIf(ctx context.Context, scenario model.Scenario, base *result.Outcome) result.WhatIf {
	w := result.WhatIf{Name: scenario.Name}
	variant, err := pl.variantOf(scenario)
	if err != nil {
		w.Reason = "It could not be planned: " + err.Error() + "."
		return w
	}
	// The plan that keeps the sites comes first, so that the free one starts from it, and is never the dearer.
	start, kept := base, pl.keepingSites(ctx, variant, base)
	if kept != nil {
		start = kept
	}
	if w.Outcome = pl.plan(ctx, variant, start); w.Plan == nil || base.Plan == nil {
		return w
	}
	switch {
	case kept == nil || hasMoreShortage(kept, &w.Outcome):
	case slices.Equal(kept.OpenSites(), w.OpenSites()):
		w.Kept = &w.Outcome
	default:
		w.Kept = kept
	}
	w.Change = new(difference(w.Total(), base.Total()))
	if !hasMoreShortage(&w.Outcome, base) {
		w.Saving = new(gain(&w.Outcome, base))
	}
	w.Moves = moves(base, &w.Outcome)
	return w
}

// variantOf returns the base as a scenario changes it. The scenario's own numbers may be uncertain too.
func (pl *Planner) variantOf(scenario model.Scenario) (*model.Problem, error) {
	variant, err := pl.base.With(scenario)
	if err != nil {
		return nil, err
	}
	return atCentre(variant), nil
}

// keepingSites plans a variant with the sites that another plan uses. It returns nil if there are no sites, or no such plan.
func (pl *Planner) keepingSites(ctx context.Context, variant *model.Problem, other *result.Outcome) *result.Outcome {
	if other.Plan == nil || !hasSites(variant) {
		return nil
	}
	p := withSites(variant, sitesInUse(variant, other))
	if p == nil {
		return nil
	}
	ctx, clock := effort.WithShare(ctx, 0.5)
	defer clock.Release()
	if kept := pl.solve(ctx, plan.Compile(p), other); kept.Plan != nil {
		return &kept
	}
	return nil
}

// sitesInUse names a plan's open sites, and the places that it ships from which only the variant makes sites of.
func sitesInUse(variant *model.Problem, o *result.Outcome) map[string]bool {
	inUse := map[string]bool{}
	for _, name := range o.OpenSites() {
		inUse[name] = true
	}
	for _, s := range o.Plan.Shipments {
		if from, _ := o.Problem.Lanes.Ends(s.Lane); slices.Max(s.Quantity) > 0 && variant.Sources[from].FixedCost != nil {
			inUse[variant.Sources[from].Name] = true
		}
	}
	return inUse
}
