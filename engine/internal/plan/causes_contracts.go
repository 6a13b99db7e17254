package plan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// noise is the share of a quantity, or the size of a dual value, that counts as nothing.
const noise = 1e-7

// ExplainContractShortage names the limits, the trucks available and the maximum distance that cause a plan's shortage.
func ExplainContractShortage(ctx context.Context, c Compiled, plan *model.Plan) ([]model.Note, error) {
	if len(c.Problem.Limits) == 0 && c.Problem.MaxDistance == nil {
		return nil, nil
	}
	var causes []string
	instances, unexplained := quantities(c.Network, len(plan.Shortage)), false
	for k, in := range instances {
		ranked := rankedAt(c.Problem, plan, k)
		if ranked == 0 {
			continue
		}
		e := newLimitExplainer(c, in, k, len(instances))
		found, least, err := e.shortageCauses(ctx)
		if err != nil {
			return nil, err
		}
		causes, unexplained = append(causes, found...), unexplained || ranked-least > noise*ranked
	}
	if unexplained {
		causes = append(causes, fullFleets(c.Problem, plan)...)
	}
	return notes(model.NoteShortageCause, abridge(causes)...), nil
}

// ExplainContractFloors names the limits and the maximum distance that leave no plan, at the first level that fails alone.
func ExplainContractFloors(ctx context.Context, c Compiled) ([]model.Note, error) {
	if len(c.Problem.Limits) == 0 && c.Problem.MaxDistance == nil {
		return nil, nil
	}
	instances := quantities(c.Network, c.Problem.Levels())
	for k, in := range instances {
		causes, err := newLimitExplainer(c, in, k, len(instances)).floorCauses(ctx)
		if err != nil || len(causes) > 0 {
			return notes(model.NoteUnmetFloor, abridge(causes)...), err
		}
	}
	return nil, nil
}

// limitExplainer looks at one level alone, at no cost and without the choices.
type limitExplainer struct {
	explainer
	level, levels int
	// limits holds those of groups, which are all the groups with a limit.
	limits []linear.Limit
	groups []*network.Group
}

func newLimitExplainer(c Compiled, in *network.Instance, k, levels int) *limitExplainer {
	in.Cost = make([]float64, in.Table.Len())
	e := &limitExplainer{explainer: explainer{Compiled: c, in: in, atLevel: words.AtLevel(k, levels)}, level: k, levels: levels}
	values := c.Network.Level(0, k, levels)
	for i := range c.Network.Groups {
		if g := &c.Network.Groups[i]; g.IsLimit() {
			floor, ceiling := values.Limits(g)
			e.limits, e.groups = append(e.limits, linear.Limit{Arcs: g.Arcs, Floor: floor, Ceiling: ceiling}), append(e.groups, g)
		}
	}
	return e
}

// leastShortageOf returns +Inf if an instance cannot meet its floors.
func leastShortageOf(ctx context.Context, in *network.Instance) (float64, error) {
	solver := mincost.NewSolver(in)
	if feasible, err := solver.Solve(ctx); !feasible {
		return math.Inf(1), err
	}
	return solver.Shortage(), nil
}

// atAnyDistance returns the level's instance without the maximum distance.
func (e *limitExplainer) atAnyDistance() *network.Instance {
	free := *e.Problem
	free.MaxDistance = nil
	in := network.Compile(&free).Level(0, e.level, e.levels).Quantities()
	in.Cost = e.in.Cost
	return in
}

// distanceCause returns the shortage of the flow, and how much of it the maximum distance causes. Either is +Inf for a floor that fails.
func (e *limitExplainer) distanceCause(ctx context.Context) (shortage, caused float64, err error) {
	shortage, err = leastShortageOf(ctx, e.in)
	if err != nil || shortage == 0 || e.Problem.MaxDistance == nil {
		return shortage, 0, err
	}
	without, err := leastShortageOf(ctx, e.atAnyDistance())
	if without >= shortage*(1-noise) {
		return shortage, 0, err
	}
	return shortage, shortage - without, err
}

// shortageCauses also returns the least shortage that the limits allow.
func (e *limitExplainer) shortageCauses(ctx context.Context) (causes []string, least float64, err error) {
	alone, byDistance, err := e.distanceCause(ctx)
	if byDistance > 0 {
		causes = append(causes, fmt.Sprintf("The max-distance of %s causes %s of the shortage%s: it closes lanes that could bring that. Raise it, or add a place that is nearer.",
			words.Number(*e.Problem.MaxDistance), words.Number(byDistance), e.atLevel))
	}
	if err != nil || len(e.limits) == 0 {
		return causes, alone, err
	}
	program, err := linear.NewFromFlow(ctx, e.in, e.limits)
	if err != nil {
		return nil, 0, err
	}
	if feasible, err := program.LessenShortage(ctx); !feasible {
		return causes, alone, unlessUnsettled(err)
	}
	least, _ = program.Shortage()
	if binding := e.bindingLimits(program); len(binding) > 0 && least-alone > noise*least {
		causes = append(causes, fmt.Sprintf("The limits cause %s of the shortage%s: %s.", words.Number(least-alone), e.atLevel, words.List(binding)))
	}
	return causes, least, nil
}

// unlessUnsettled lets a plan do without a cause that rounding hides.
func unlessUnsettled(err error) error {
	if errors.Is(err, linear.ErrUnsettled) {
		return nil
	}
	return err
}

// bindingLimits words the problem's limits that have a dual value in a program's last solve, and that it keeps to.
func (e *limitExplainer) bindingLimits(program *linear.Program) (binding []string) {
	for i, g := range e.groups {
		limit, dual := program.Limits[i], program.Simplex.ReducedCost(program.Sum(i))
		switch {
		case g.Origin.Kind != network.Limit:
		case dual < -noise:
			binding = append(binding, g.Origin.Name(e.Problem)+" may carry at most "+amountOf(g, limit.Ceiling, false))
		case dual > noise && limit.Floor > 0 && !isMissed(program, i):
			binding = append(binding, g.Origin.Name(e.Problem)+" must carry at least "+amountOf(g, limit.Floor, true))
		}
	}
	return binding
}

func isMissed(program *linear.Program, limit int) bool {
	return program.Limits[limit].Fee > 0 && program.X[program.Lack(limit)] > noise*program.Limits[limit].Floor
}

// amountOf words a group's floor or ceiling, like "72.3 (15% of the demand)".
func amountOf(g *network.Group, amount float64, isFloor bool) string {
	if g.Share == nil {
		return words.Number(amount)
	}
	share := g.Share.Most
	if isFloor {
		share = g.Share.Least
	}
	return fmt.Sprintf("%s (%s%% of the demand)", words.Number(amount), words.Number(100*share))
}

func fullFleets(p *model.Problem, plan *model.Plan) (causes []string) {
	for _, use := range plan.Limits {
		if trucks := p.Limits[use.Limit].Trucks; trucks != nil && float64(use.Trucks) >= trucks.Low() {
			causes = append(causes, fmt.Sprintf("%s has no truck to spare: its trucks available are %v.", words.Limit(p, use.Limit, use.Period), trucks))
		}
	}
	return causes
}

func (e *limitExplainer) floorCauses(ctx context.Context) (causes []string, err error) {
	alone, byDistance, err := e.distanceCause(ctx)
	if math.IsInf(byDistance, 1) {
		causes = append(causes, fmt.Sprintf("The max-distance of %s closes lanes that the floors need%s. Raise it, or lower the floors.",
			words.Number(*e.Problem.MaxDistance), e.atLevel))
	}
	if err != nil || math.IsInf(alone, 1) {
		return causes, err
	}
	for i, g := range e.groups {
		if limit := e.limits[i]; g.Origin.Kind == network.Limit && limit.Floor > limit.Ceiling {
			causes = append(causes, fmt.Sprintf("%s must carry at least %s%s, but may carry at most %s. Lower the minimum, or raise the maximum.",
				g.Origin.Name(e.Problem), amountOf(g, limit.Floor, true), e.atLevel, amountOf(g, limit.Ceiling, false)))
		}
	}
	if len(causes) > 0 || len(e.limits) == 0 {
		return causes, nil
	}
	if causes, err = e.missedFloors(ctx); len(causes) > 0 || err != nil {
		return causes, err
	}
	return e.passedCeilings(ctx)
}

// missedFloors comes as near to the limits' floors as the rest allows, and names those that it misses.
func (e *limitExplainer) missedFloors(ctx context.Context) (causes []string, err error) {
	limits := slices.Clone(e.limits)
	for i, g := range e.groups {
		if g.Origin.Kind == network.Limit && limits[i].Floor > 0 {
			limits[i].Fee = 1
		}
	}
	program := linear.New(e.in, limits)
	if feasible, err := program.MeetFloors(ctx); !feasible {
		return nil, unlessUnsettled(err)
	}
	while := ""
	if binding := e.bindingLimits(program); len(binding) > 0 {
		while = " while " + words.List(binding)
	}
	for i, g := range e.groups {
		if isMissed(program, i) {
			causes = append(causes, fmt.Sprintf("%s must carry at least %s%s, but %s of that cannot be sent there%s. Lower the minimum, or add supply, demand or lanes.",
				g.Origin.Name(e.Problem), amountOf(g, limits[i].Floor, true), e.atLevel, words.Number(program.X[program.Lack(i)]), while))
		}
	}
	return causes, nil
}

// passedCeilings keeps as near to the limits' ceilings as the other floors allow, and names those that it passes.
func (e *limitExplainer) passedCeilings(ctx context.Context) (causes []string, err error) {
	limits := slices.Clone(e.limits)
	for i, g := range e.groups {
		if limit := &limits[i]; g.Origin.Kind == network.Limit && !math.IsInf(limit.Ceiling, 1) {
			*limit = linear.Limit{Arcs: g.Arcs, Weights: slices.Repeat([]float64{-1}, len(g.Arcs)), Floor: -limit.Ceiling, Ceiling: math.Inf(1), Fee: 1}
		}
	}
	program := linear.New(e.in, limits)
	if feasible, err := program.MeetFloors(ctx); !feasible {
		return nil, unlessUnsettled(err)
	}
	for i, g := range e.groups {
		if limits[i].Weights == nil {
			continue
		}
		if ceiling, excess := e.limits[i].Ceiling, program.X[program.Lack(i)]; excess > noise*max(ceiling, 1) {
			causes = append(causes, fmt.Sprintf("%s may carry at most %s%s, but the floors need %s more there. Raise the maximum, or lower the floors.",
				g.Origin.Name(e.Problem), amountOf(g, ceiling, false), e.atLevel, words.Number(excess)))
		}
	}
	return causes, nil
}
