package plan

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

func breakTies(ctx context.Context, p *model.Problem, goals []Goal, solver *transport.Solver) error {
	for _, next := range goals {
		var places []*transport.Instance
		for _, in := range solver.Levels() {
			places = append(places, in.WithoutCosts())
		}
		valued := next.on(p)
		valued.addPlaceCosts(places)
		if err := solver.BreakTies(ctx, valued.laneCost, places...); err != nil {
			return err
		}
	}
	// Goods can go round a cycle that costs nothing, and no one would want them to.
	if slices.ContainsFunc(solver.Levels(), func(in *transport.Instance) bool {
		return len(in.Hubs) > 1 && in.BetweenHubs(func(lane int) bool { return in.Cost[lane] <= 0 })
	}) {
		return solver.BreakTies(ctx, func(int, int) float64 { return 1 })
	}
	return nil
}

// narrowFallingTotal serves a plan whose totals do not rise with the levels, as under a shortage cost. Its width is then
// the largest total less the least, so ties are broken again by those two levels, and the narrower plan is kept.
func narrowFallingTotal(ctx context.Context, p *model.Problem, goal Goal, solver *transport.Solver, plan *model.Plan) (*model.Plan, error) {
	totals := plan.Totals[0]
	least, most := slices.Min(totals), slices.Max(totals)
	if most-least <= totals[len(totals)-1]-totals[0]+sameTotal*math.Abs(most) {
		return plan, nil
	}
	width := make([]float64, len(totals))
	width[slices.Index(totals, least)], width[slices.Index(totals, most)] = -transport.Sign(p, 0), transport.Sign(p, 0)
	other, err := optimise(ctx, p, goal, append(goal.TieBreakers(p)[:len(p.Objectives)-1], Only(p, 0, width)), solver)
	if err != nil && !errors.Is(err, transport.ErrUnbounded) {
		return nil, err
	}
	if other != nil && slices.Max(other.Totals[0])-slices.Min(other.Totals[0]) < most-least && Check(p, other) == nil {
		return other, nil
	}
	return plan, nil
}
