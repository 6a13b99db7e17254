package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// analysis is a result in the making, with what its stages hand on to each other.
type analysis struct {
	*Result
	goal             plan.Goal
	ordered, central plan.Outcome
	// compiled is the problem with its network.
	compiled plan.Compiled
	// held is that network with the plan's choices held fixed, and charges what those
	// add to the money objective. The stages that follow the plan work on these.
	held    *network.Network
	charges []network.Charge
	// ranged, once it is set, is the held network as the sensitivity takes it: see [network.Network.Around].
	ranged *network.Network
	// searchCutShort is set if the deadline ended the search for the plan.
	searchCutShort bool
}

// warn adds a warning, unless the result has it already.
func (r *Result) warn(kind model.NoteKind, format string, args ...any) {
	if note := (model.Note{Message: fmt.Sprintf(format, args...), Kind: kind}); !slices.Contains(r.Warnings, note) {
		r.Warnings = append(r.Warnings, note)
	}
}

// solveExactly finds the ordered plan, or says why there is none.
func (a *analysis) solveExactly(ctx context.Context) error {
	p := a.Problem
	a.dropIdleCounts()
	if err := a.applyOptionsToContracts(); err != nil {
		return err
	}
	a.compiled = plan.Compile(p)
	shares, err := objectiveShares(p, a.Options.Weights)
	if err != nil {
		return err
	}
	if len(p.Objectives) > 1 {
		if a.TradeOff, err = plan.Payoff(ctx, p, a.solve); err != nil {
			return err
		}
	}
	levels := p.Levels()
	a.goal = plan.Goal{Levels: plan.LevelWeights(levels, a.Options.FuzzyWeights), Objectives: plan.ObjectiveWeights(shares, a.TradeOff)}
	if err := a.choose(ctx); err != nil {
		return err
	}
	a.Plan, a.Gap = a.ordered.Plan, a.ordered.Gap
	a.held = cmp.Or(a.ordered.Held, a.compiled.Network)
	if a.ordered.Held != nil {
		a.charges = plan.HeldCharges(p, a.Plan)
	}
	switch {
	case a.Status == Infeasible:
		return nil
	case a.Plan == nil:
		causes, err := plan.ExplainFloors(ctx, a.compiled)
		a.Status, a.Errors = Infeasible, causes
		return err
	case slices.Max(a.Plan.Shortage) > 0:
		a.Status = Short
	case a.Gap != nil:
		a.Status = Feasible
	default:
		a.Status = Optimal
	}
	for o := range p.Objectives {
		a.Objectives = append(a.Objectives, result.Objective{
			Name: p.Objectives[o].Name, Maximize: p.Maximizes(o), Weight: slices.Repeat(shares[o:o+1], levels), Total: a.Plan.Totals[o],
		})
	}
	return nil
}

// objectiveShares returns the weights as shares of 1. A lone objective ignores
// them, since one flag serves a whole folder of sheets.
func objectiveShares(p *model.Problem, weights []float64) ([]float64, error) {
	count := len(p.Objectives)
	if count == 1 || len(weights) == 0 {
		weights = slices.Repeat([]float64{1}, count)
	}
	if len(weights) != count {
		names := make([]string, count)
		for o := range names {
			names[o] = p.Objectives[o].Name
		}
		return nil, fmt.Errorf("weights has %d numbers, but there are %d objectives: give one each for %s", len(weights), count, words.List(names))
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	shares := make([]float64, count)
	for o, w := range weights {
		shares[o] = w / total
	}
	return shares, nil
}

// solveCentral finds the plan at central values. With exact quantities and the usual
// level weights that is the ordered plan, which is kept so that the two agree where plans tie.
func (a *analysis) solveCentral(ctx context.Context, r *Result) (err error) {
	levels, held := len(a.goal.Levels), plan.Compiled{Problem: r.Problem, Network: a.held}
	if a.ordered.Held != nil {
		held.Chosen = a.ordered.Plan
	}
	switch {
	case a.hasOnlyLimits() && levels > 1:
		return a.solveCentralWithLimits(ctx, r, held)
	case !a.isFlow():
		if levels == 1 {
			r.Central = a.ordered.Plan
		}
		return nil
	case a.ordered.Solver != nil && levels == 1:
		a.central = a.ordered
	case a.ordered.Solver != nil && slices.Equal(a.goal.Levels, plan.LevelWeights(levels, nil)):
		a.central = a.ordered
		a.central.Plan, err = held.Held(held.Build(a.ordered.Solver, 1, nil, nil))
	default:
		a.central, err = plan.Solve(ctx, held, a.centralGoal())
	}
	r.Central = a.central.Plan
	return err
}

// isFlow reports whether holding the plan's choices fixed leaves nothing that a flow cannot honour.
func (a *analysis) isFlow() bool { return a.held.Class() == network.Flow }

func (a *analysis) mayHaveCentralPlan() bool {
	return a.Central != nil || a.Plan != nil && a.held.Class() == network.MixedInteger
}

func (a *analysis) rangeRates(ctx context.Context, r *Result) error {
	if a.goal.Objectives[0] == 0 {
		r.warn(model.NoteLeftOut, "there is no sensitivity analysis: it is in the units of %s, which has no weight and only breaks ties; "+
			"give it a weight, or put another objective first", r.Problem.Objectives[0].Name)
		a.ordered, a.central = plan.Outcome{}, plan.Outcome{}
		return nil
	}
	if a.hasOnlyLimits() {
		return a.rangeRatesWithLimits(ctx, r)
	}
	solution, err := a.central.Solver.Solution()
	if err != nil {
		return err
	}
	instance := a.central.Instance
	a.ordered, a.central = plan.Outcome{}, plan.Outcome{Instance: instance} // the later stages can use their memory
	err = a.analyzeSensitivity(ctx, r, instance, solution)
	a.restateRanges(r, nil)
	return err
}

// compareAtCentre sets the central plan beside the trade-off and beside a saved plan.
func (a *analysis) compareAtCentre(_ context.Context, r *Result) error {
	p := r.Problem
	if len(p.Origin.SavedPlan) > 0 {
		r.Saved = plan.JudgeSaved(p, p.Origin.SavedPlan, r.Central)
	}
	if r.TradeOff != nil {
		r.TradeOff.Chosen = plan.CentralTotals(r.Central)
	}
	return nil
}

func (r *Result) hasTradeOffCurve() bool {
	return r.Central != nil && r.TradeOff != nil && len(r.Problem.Objectives) == 2
}

// traceTradeOff finds the corners of the trade-off between two objectives.
func (a *analysis) traceTradeOff(ctx context.Context, r *Result) error {
	if choices := feature.BeyondFlow(a.compiled.Network); choices != 0 {
		r.omit(result.StageTradeOff, choices)
		return nil
	}
	tradeOff := *r.TradeOff
	err := plan.AddFrontier(ctx, a.compiled.Network, &tradeOff)
	r.TradeOff = &tradeOff
	if tradeOff.Partial {
		a.warn(model.NoteLeftOut, "The trade-off has too many corners to list them all. The %s shown are efficient plans, spread along its whole length.",
			words.Count(len(tradeOff.Frontier)))
	}
	return err
}
