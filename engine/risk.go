package engine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/scenario"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/montecarlo"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

const unlimitedGain = "a lane with no limit at either end gains on every unit; give one of its ends a supply or a maximum demand"

const unsettled = "rounding kept a linear program from a proven optimum, which can happen when numbers differ very widely in size"

// analyzeRange fills in the cost range of the first objective.
func (a *analysis) analyzeRange(ctx context.Context, r *Result) (err error) {
	isExact := len(a.held.Objectives) == 1 && r.Problem.Levels() == 1 && r.Central != nil
	hasPeriods := len(r.Problem.Periods) > 0
	if isExact && (a.isFlow() || a.planIsItsOwnRange()) {
		r.Range = scenario.ExactRange(a.held, r.Central)
		if r.Range.Empty != "" && hasPeriods {
			r.Range = scenario.PartlyShortRange(a.held, r.Central)
		}
		return nil
	}
	settings := scenario.Settings{Charges: a.firstCharges(), Name: network.NamesIn(r.Problem), Workers: r.Options.Workers, Progress: r.progress("cost range")}
	settings.MayBePartlyShort = hasPeriods
	r.Range, err = scenario.Range(ctx, a.held.WithoutCopiedLimits(), settings)
	if errors.Is(err, linear.ErrUnsettled) {
		r.omitFor(result.StageRange, unsettled)
		return nil
	} else if err != nil {
		return fmt.Errorf("finding the cost range: %w", err)
	}
	if !a.mayHaveCentralPlan() && r.Range.Empty != "" {
		r.Range = nil
	} else if math.IsInf(r.Range.Best, 0) {
		r.warn("", "The best case has no limit: at some rates, %s.", unlimitedGain)
	}
	return a.boundRange(ctx, r, settings)
}

// firstCharges returns what the plan's choices add to the first objective.
func (a *analysis) firstCharges() []network.Charge {
	if a.Problem.MoneyObjective != 0 {
		return nil
	}
	return a.charges
}

// someScenarioMayHavePlan is false if the floors fail at the only quantities that there are.
func (r *Result) someScenarioMayHavePlan() bool {
	return r.Central != nil || r.Status.HasPlan() || r.Problem.QuantityKinds().Levels() > 1
}

// wantsSimulation goes by all the numbers that the first objective may depend on, whatever the plan has chosen.
func (a *analysis) wantsSimulation() bool {
	return a.drawSettings().Draws > 0 && a.compiled.Network.Kinds(0).Levels() > 1 && a.someScenarioMayHavePlan()
}

const mostDrawsTogether = 1000

// drawSettings returns what the options ask of a simulation.
func (a *analysis) drawSettings() montecarlo.Settings {
	s := montecarlo.Settings{Draws: montecarlo.DefaultDraws(a.held), Seed: a.Options.Seed, Workers: a.Options.Workers}
	if a.Options.Draws != nil {
		s.Draws = *a.Options.Draws
	}
	if c := a.Options.Correlation; c != nil {
		s.Correlation = [...]float64{c.Rates, c.Supplies, c.Demands}
	}
	return s
}

// simulationSettings adds what the plan brings to what the options ask.
func (a *analysis) simulationSettings() montecarlo.Settings {
	settings := a.drawSettings()
	if a.Central != nil {
		settings.Central = a.Central.Shipments
	}
	settings.Charges = a.firstCharges()
	return settings
}

// drawn returns the held network, in which each of the sheet's limits and costs is one number however many arcs it stands on.
func (a *analysis) drawn() *network.Network {
	return a.held.WithoutCopiedLimits().WithRepeatedCostsJoined(a.Problem)
}

// simulate fills in the Monte Carlo simulation of the first objective.
func (a *analysis) simulate(ctx context.Context, r *Result) (err error) {
	settings := a.simulationSettings()
	settings.Progress = r.progress("simulation")
	r.Simulation, err = montecarlo.Run(ctx, a.drawn(), settings)
	if errors.Is(err, linear.ErrUnsettled) {
		r.omitFor(result.StageSimulation, unsettled)
		return nil
	} else if err != nil {
		return fmt.Errorf("simulating: %w", err)
	}
	draws := r.Simulation.Draws
	if draws < settings.Draws {
		r.noteCut("The time limit ended the simulation after %s of its %s draws, so its figures are rougher.", words.Count(draws), words.Count(settings.Draws))
	}
	if !a.mayHaveCentralPlan() && r.Range == nil && r.Simulation.Infeasible == draws {
		r.Simulation = nil
		return nil
	}
	if n := r.Simulation.Unbounded; n > 0 {
		r.warn(model.NoteLeftOut, "The simulation leaves out %s of its %s draws: in them, %s.", words.Count(n), words.Count(draws), unlimitedGain)
	}
	return nil
}

func (r *Result) wantsDrawsTogether() bool {
	return r.Simulation != nil && r.Options.Correlation == nil
}

// simulateTogether adds the draws in which the numbers of each kind move as one.
func (a *analysis) simulateTogether(ctx context.Context, r *Result) (err error) {
	settings, simulation := a.simulationSettings(), *r.Simulation
	settings.Draws, settings.Correlation = min(settings.Draws, mostDrawsTogether), [...]float64{1, 1, 1}
	simulation.Together, err = montecarlo.Run(ctx, a.drawn(), settings)
	if errors.Is(err, linear.ErrUnsettled) {
		r.omitFor(result.StageTogether, unsettled)
		return nil
	} else if err != nil {
		return fmt.Errorf("simulating numbers that move together: %w", err)
	}
	simulation.Together.Lanes, r.Simulation = nil, &simulation
	return nil
}

// progress returns a function that reports on a stage, if anyone listens.
func (r *Result) progress(stage string) func(done, total int64) {
	if r.Options.Progress == nil {
		return nil
	}
	return func(done, total int64) { r.Options.Progress(stage, done, total) }
}
