// Package study answers what a manager asks of a plan: what if things were otherwise (whatif.go), what it saves against
// today (baseline.go), and why each customer is served from where it is (serving.go, nextsource.go).
//
// A what-if is one of a problem's [model.Scenario]s. It is no "scenario" of package scenario, which is a point
// among the uncertain numbers' values. What-ifs and the baseline are variants of the problem at central values,
// and are planned and checked like any other problem.
package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/choice"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// OutOfTime is the reason of an outcome that the deadline left without a plan.
const OutOfTime = "The time limit came before it had a plan."

// Planner plans variants of one problem. It is safe for concurrent use.
type Planner struct {
	// base is the problem at central values, with its statuses not yet applied.
	base *model.Problem
	// goal weighs the objectives as the base's plan does, at one level.
	goal     plan.Goal
	settings choice.Settings
}

// NewPlanner returns the planner of a valid problem. Like the base's plan, it sets aside the counts of sites where there are none.
func NewPlanner(p *model.Problem, goal plan.Goal, settings choice.Settings) *Planner {
	base := atCentre(p)
	if !hasSites(base) {
		base.MinOpen, base.MaxOpen = 0, nil
	}
	return &Planner{base: base, goal: goal, settings: settings}
}

// atCentre returns a copy of a problem in which every number is its central value.
func atCentre(p *model.Problem) *model.Problem {
	q := p.Copy()
	for o := range q.Objectives {
		q.Objectives[o].Rates = uncertain.ExactSeries(q.Objectives[o].Rates.Central())
	}
	for _, owner := range model.Owners() {
		for _, f := range owner.Fields() {
			if owner == model.OfLane {
				if series := f.Series(q); series.Len() > 0 {
					*series = uncertain.ExactSeries(series.Central())
				}
				continue
			}
			for i := range owner.Count(q) {
				if n, has := f.At(q, i); has {
					f.Set(q, i, uncertain.Exact(n.Central()))
				}
			}
		}
	}
	return q
}

// plan plans a variant with its statuses applied. Start may be nil, or have no plan.
func (pl *Planner) plan(ctx context.Context, variant *model.Problem, start *result.Outcome) result.Outcome {
	return pl.solve(ctx, plan.Compile(ApplyStatuses(variant)), start)
}

// solve turns every failure into an outcome with a reason, so that one variant does not cost the others their answers.
func (pl *Planner) solve(ctx context.Context, c plan.Compiled, start *result.Outcome) result.Outcome {
	outcome := result.Outcome{Problem: c.Problem}
	if ctx.Err() != nil {
		outcome.Reason = OutOfTime
		return outcome
	}
	c.Start = startFrom(c, start)
	answer, err := choice.Solve(ctx, c, pl.goal, pl.settings)
	if err == nil && answer.Plan != nil {
		err = plan.Unproven(plan.Check(c.Problem, answer.Plan))
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		outcome.Reason = OutOfTime
	case err != nil:
		outcome.Reason = "It could not be planned: " + err.Error() + "."
	case answer.Plan != nil:
		outcome.Plan, outcome.Gap = answer.Plan, answer.Gap
	case answer.Obstacle != "":
		outcome.Infeasible, outcome.Reason = true, answer.Obstacle
	default:
		outcome.Infeasible, outcome.Reason = true, unmetFloors(ctx, c)
	}
	return outcome
}

func unmetFloors(ctx context.Context, c plan.Compiled) string {
	causes, err := plan.ExplainFloors(ctx, c)
	if err != nil || len(causes) == 0 {
		return "No plan meets its floors."
	}
	messages := make([]string, len(causes))
	for i, cause := range causes {
		messages[i] = cause.Message
	}
	return strings.Join(messages, " ")
}

// startFrom returns another variant's plan as one of this, with its sites, and with its goods if it has one level and the same lanes.
func startFrom(c plan.Compiled, start *result.Outcome) *model.Plan {
	if start == nil || start.Plan == nil {
		return nil
	}
	p, lanes := c.Problem, start.Problem.Lanes
	goods := model.Plan{Shortage: []float64{0}, Stocks: slices.Repeat([][]float64{{0}}, len(p.Stocks))}
	if len(start.Plan.Shortage) == 1 && slices.Equal(lanes.First, p.Lanes.First) && slices.Equal(lanes.To, p.Lanes.To) {
		goods.Stocks = start.Plan.Stocks
		for _, s := range start.Plan.Shipments {
			goods.Shipments = append(goods.Shipments, model.Shipment{Lane: s.Lane, Quantity: s.Quantity})
		}
	}
	return c.Reopen(&goods, start.Plan.Open, start.Plan.Side)
}

// hasMoreShortage reports whether one plan leaves more unmet than another, by more than rounding.
func hasMoreShortage(one, other *result.Outcome) bool {
	const rounding = 1e-9
	return one.Shortage() > other.Shortage()+rounding*(other.Shortage()+other.Delivered())
}

// gain returns how much better one plan's total is than another's.
func gain(one, other *result.Outcome) float64 {
	if one.Problem.Maximizes(0) {
		return difference(one.Total(), other.Total())
	}
	return difference(other.Total(), one.Total())
}

// difference returns a − b, or 0 if they differ only by the rounding of their sums.
func difference(a, b float64) float64 {
	const rounding = 1e-12
	if math.Abs(a-b) <= rounding*math.Abs(a) {
		return 0
	}
	return a - b
}

func hubDestinations(p *model.Problem) []bool {
	isHub := make([]bool, len(p.Destinations))
	for _, hub := range p.Hubs {
		isHub[hub.Destination] = true
	}
	return isHub
}

func hasSites(p *model.Problem) bool {
	return slices.ContainsFunc(p.Sources, func(s model.Source) bool { return s.FixedCost != nil })
}

// centralAt returns a lane's central value in a series, or absent if that is empty.
func centralAt(series *uncertain.Series, lane int, absent float64) float64 {
	if series.Len() == 0 {
		return absent
	}
	return series.At(lane).Central()
}
