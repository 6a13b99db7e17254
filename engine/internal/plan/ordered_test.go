package plan

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 2e-4*(1+math.Abs(b)/100) }

// againstLP solves random problems both ways and hands the feasible ones to compare.
func againstLP(t *testing.T, trials int, draw func() (*model.Problem, Goal), stages func(*program, Goal) [][]float64,
	compare func(p *model.Problem, goal Goal, got Outcome, optima []float64) bool,
) {
	t.Helper()
	compared := 0
	for trial := range trials {
		p, goal := draw()
		got, err := Solve(t.Context(), p, goal)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		program := newProgram(p, len(goal.Levels))
		optima, err := program.minimise(stages(program, goal)...)
		if errors.Is(err, errOracle) {
			continue
		}
		compared++
		if (got.Plan == nil) != errors.Is(err, lp.ErrInfeasible) {
			t.Fatalf("trial %d: plan %+v, but the LP says %v", trial, got.Plan, err)
		}
		if got.Plan != nil && !compare(p, goal, got, optima) {
			t.Fatalf("trial %d: plan %+v is worth %v, but the LP finds %v", trial, got.Plan, goal.Value(p, got.Plan), optima)
		}
	}
	if compared < trials*95/100 {
		t.Errorf("only %d of %d trials were compared", compared, trials)
	}
}

func shortageThenCost(g *program, goal Goal) [][]float64 {
	return [][]float64{g.shortage(), g.cost(goal)}
}

func TestOrderedPlanEqualsTheLP(t *testing.T) {
	g := newGenerator(1)
	againstLP(t, 1200, func() (*model.Problem, Goal) {
		p := g.problem(1, false)
		return p, Only(p, 0, LevelWeights(p.Levels(), [][]float64{nil, {0.5, 0.2, 0.3}, {0.2, 0.6, 0.2}}[g.IntN(3)]))
	}, func(g *program, goal Goal) [][]float64 {
		return append(shortageThenCost(g, goal), combine(g.total(0, g.levels-1), 1, g.total(0, 0), -1))
	}, func(p *model.Problem, goal Goal, got Outcome, optima []float64) bool {
		total := got.Plan.Totals[0]
		return near(sum(got.Plan.Shortage), optima[0]) && near(goal.Value(p, got.Plan), optima[1]) &&
			near(total[len(total)-1]-total[0], optima[2]) && slices.IsSorted(total)
	})
}

func TestWeightedPlanIsBestForAnObjectiveWithNoWeight(t *testing.T) {
	g := newGenerator(2)
	againstLP(t, 300, func() (*model.Problem, Goal) {
		p := g.problem(3, false)
		return p, Goal{Levels: LevelWeights(p.Levels(), nil), Objectives: []float64{float64(1 + g.IntN(2)), 0, 1}}
	}, func(g *program, goal Goal) [][]float64 {
		return append(shortageThenCost(g, goal), g.cost(Only(g.p, 1, goal.Levels)))
	}, func(p *model.Problem, goal Goal, got Outcome, optima []float64) bool {
		return near(goal.Value(p, got.Plan), optima[1]) && near(Only(p, 1, goal.Levels).Value(p, got.Plan), optima[2])
	})
}

func TestCapacitatedPlanIsOptimalOrKnowsItsGap(t *testing.T) {
	g := newGenerator(3)
	gaps, optimalAnyway := 0, 0
	againstLP(t, 500, func() (*model.Problem, Goal) {
		p := g.problem(1, true)
		return p, Only(p, 0, LevelWeights(p.Levels(), nil))
	}, shortageThenCost, func(p *model.Problem, goal Goal, got Outcome, optima []float64) bool {
		value, shortage := goal.Value(p, got.Plan), sum(got.Plan.Shortage)
		optimal := near(shortage, optima[0]) && near(value, optima[1])
		if got.Gap == nil {
			return optimal
		}
		if gaps++; optimal {
			optimalAnyway++
		}
		if got.Gap.ExtraShortage > 1e-9 {
			return shortage-got.Gap.ExtraShortage <= optima[0]+1e-4 && math.IsInf(got.Gap.Bound, 0)
		}
		bound := got.Gap.Bound
		if p.Maximizes(0) {
			bound = -bound
		}
		return bound <= optima[1]+1e-3 && optima[1] <= value+1e-3
	})
	if gaps < 20 || optimalAnyway < gaps {
		t.Errorf("%d plans had a gap, and the search found the optimum of %d", gaps, optimalAnyway)
	}
}

func TestAnOverlookedShortageWinsNothing(t *testing.T) {
	p := newGenerator(4).problem(1, true)
	c := capacitated{p: p, layers: quantities(p, 4)}
	cheap, dear := score{0.5, 100}, score{0.5 - 3*transport.ScaleOf(c.layers...).Tolerance(), 101}
	if c.beats(dear, cheap) || !c.beats(cheap, dear) || !c.beats(score{0.499, 101}, cheap) {
		t.Error("shortage must rank first, but only beyond rounding")
	}
}

func TestSpreadingAloneMeetsTheFloors(t *testing.T) {
	g := newGenerator(5)
	feasible, found := 0, 0
	for range 1500 {
		p := g.problem(1, true)
		goal := Only(p, 0, LevelWeights(p.Levels(), nil))
		outcome, err := Solve(t.Context(), p, goal)
		if err != nil || outcome.Gap == nil {
			continue
		}
		layers := quantities(p, len(goal.Levels))
		for layer, costs := range goal.on(p).layerCosts(len(layers)) {
			layers[layer].Cost = costs
		}
		plan, err := newCapacitated(p, goal, layers).divideByFrankWolfe(t.Context(), nil)
		if feasible++; err != nil || plan != nil && Check(p, plan) != nil {
			t.Fatalf("got %+v, %v", plan, err)
		} else if plan != nil {
			found++
		}
	}
	if feasible < 100 || found < feasible*98/100 {
		t.Errorf("found %d of %d", found, feasible)
	}
}
