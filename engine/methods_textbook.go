package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/published"
	"github.com/greyhaul/greyhaul/engine/internal/textbook"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// applyTextbook solves an exact problem with the chosen textbook solver. Any other
// problem is more than one table, so at most its steps at central values are shown.
func applyTextbook(ctx context.Context, r *Result) error {
	p := r.Problem
	if r.Options.Solver == Network {
		return nil
	}
	if features := feature.Of(p); features != 0 {
		r.warn(model.NoteLeftOut, "The solver %s was not used for the plan: it solves a plain table, and this problem has %v.", r.Options.Solver, features)
		return nil
	}
	table := published.Table{Title: p.Objectives[0].Name, Instance: transport.Central(p), Negated: p.Maximizes(0)}
	if p.Levels() > 1 {
		table.Title += " at central values"
	}
	if misfit := textbook.Fit(table.Instance); misfit != nil {
		r.warn(model.NoteLeftOut, "The solver %s was not used for the plan: %v.", r.Options.Solver, misfit)
		return nil
	}
	if p.Levels() > 1 || len(p.Objectives) > 1 {
		return showCentralSteps(ctx, r, table)
	}
	solution, err := solveByTextbook(ctx, r, table, r.Options.Steps)
	if err != nil || solution.Infeasible || r.Plan == nil {
		return err
	}
	made := plan.Build(p, 1, solution.Shipments())
	if fault := plan.Check(p, made); fault != nil {
		return fmt.Errorf("the plan of the solver %s %w: use the solver network", r.Options.Solver, fault)
	}
	same := func(a, b model.Shipment) bool {
		return a.Lane == b.Lane && math.Abs(a.Quantity[0]-b.Quantity[0]) <= solution.Scale.Tolerance()
	}
	if !slices.EqualFunc(made.Shipments, r.Plan.Shipments, same) {
		r.warn("", "Several plans tie. The solver %s found this one, and the sensitivity ranges are for another with the same total.", r.Options.Solver)
	}
	setPlan(r, made, nil)
	return nil
}

func showCentralSteps(ctx context.Context, r *Result, table published.Table) error {
	message := fmt.Sprintf("The solver %s was not used for the plan: it solves one table of exact numbers with one objective.", r.Options.Solver)
	if r.Options.Steps {
		if _, err := solveByTextbook(ctx, r, table, true); err != nil {
			return err
		}
	}
	if len(r.Steps) > 0 {
		message += fmt.Sprintf(" The steps are for %s alone.", table.Title)
	}
	r.warn(model.NoteLeftOut, "%s", message)
	return nil
}

// tableSolver returns what solves a published method's crisp tables. A method
// that runs only for comparison shows no steps, and is not held to a textbook solver's limits.
func tableSolver(r *Result, chosen bool) func(context.Context, published.Table) (*transport.Solution, error) {
	return func(ctx context.Context, table published.Table) (*transport.Solution, error) {
		misfit := textbook.Fit(table.Instance)
		switch {
		case r.Options.Solver == Network || (misfit != nil && !chosen):
			return transport.Solve(ctx, table.Instance)
		case misfit != nil:
			return nil, fmt.Errorf("%w: use the solver network, without steps", misfit)
		}
		return solveByTextbook(ctx, r, table, chosen && r.Options.Steps)
	}
}

// solveByTextbook solves a table, and holds the answer against the network solver's certified optimum.
func solveByTextbook(ctx context.Context, r *Result, table published.Table, withSteps bool) (*transport.Solution, error) {
	var labels *textbook.Labels
	if misfit := textbook.FitSteps(table.Instance); withSteps && misfit != nil {
		r.warn(model.NoteLeftOut, "The steps are left out: %v.", misfit)
	} else if withSteps {
		labels = labelsOf(r.Problem, table)
	}
	solution, steps, err := textbook.Solve(ctx, table.Instance, textbookAlgorithm(&r.Options), labels)
	if err != nil {
		return nil, err
	}
	if steps != nil {
		r.Steps = append(r.Steps, *steps)
	}
	optimum, err := transport.Solve(ctx, table.Instance)
	if err != nil {
		return nil, err
	}
	if !agree(table.Instance, solution, optimum) {
		return nil, fmt.Errorf("the solver %s ended at %s and not at the optimum, %s; the rates may differ too much in size for it: use the solver network",
			r.Options.Solver, words.Number(solution.Total), words.Number(optimum.Total))
	}
	return solution, nil
}

// agree reports whether two solutions differ by no more than the rounding of sums and of quantities.
func agree(in *transport.Instance, a, b *transport.Solution) bool {
	if a.Infeasible || b.Infeasible {
		return a.Infeasible == b.Infeasible
	}
	const summing = 1e-12
	nothing, slack := b.Scale.Tolerance(), 0.0
	for _, f := range slices.Concat(a.Flows, b.Flows) {
		slack += math.Abs(in.Cost[f.Lane]) * (summing*f.Quantity + nothing)
	}
	return math.Abs(a.Total-b.Total) <= slack && math.Abs(a.Shortage-b.Shortage) <= summing*b.Shortage+nothing*float64(len(in.Destinations))
}

func textbookAlgorithm(o *Options) textbook.Algorithm {
	switch {
	case o.Solver == ZeroPoint:
		return textbook.ZeroPoint
	case o.Start == Northwest:
		return textbook.Northwest
	case o.Start == LeastCost:
		return textbook.LeastCost
	}
	return textbook.Vogel
}

func labelsOf(p *model.Problem, table published.Table) *textbook.Labels {
	labels := &textbook.Labels{Title: table.Title, Negated: table.Negated}
	for _, source := range p.Sources {
		labels.Sources = append(labels.Sources, source.Name)
	}
	for _, destination := range p.Destinations {
		labels.Destinations = append(labels.Destinations, destination.Name)
	}
	return labels
}
