package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

func randomHorizon(seed uint64, shape networktest.Shape) *model.Problem {
	return networktest.RandomHorizon(rand.New(rand.NewPCG(seed, 24)), shape)
}

func analyzeWithoutDraws(t *testing.T, seed uint64, p *model.Problem) *Result {
	t.Helper()
	r, err := Analyze(t.Context(), p, Options{Draws: new(int64(0)), Workers: 1})
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return r
}

// matchesOptimum compares a result's plan with an independent optimum, and reports whether there is a plan.
func matchesOptimum(t *testing.T, seed uint64, r *Result, want networktest.Optimum) bool {
	t.Helper()
	if (r.Plan != nil) != want.Feasible || r.Plan == nil && len(r.Errors) == 0 {
		t.Errorf("seed %d: got %s with %v, want %+v", seed, r.Status, r.Errors, want)
	}
	if r.Plan == nil {
		return false
	}
	p := r.Problem
	shortage := plan.RankedShortage(p, r.Plan)
	if p.QuantityKinds().Levels() == 1 {
		shortage /= float64(p.Levels())
	}
	value := plan.Only(p, 0, plan.LevelWeights(p.Levels(), nil)).Value(p, r.Plan)
	if math.Abs(value-want.Cost) > 1e-6 || math.Abs(shortage-want.Shortage) > 1e-6 || r.Gap != nil {
		t.Errorf("seed %d: got %v with %v short and the gap %+v, want %+v", seed, value, shortage, r.Gap, want)
	}
	return true
}

func TestAPlanOverPeriodsMatchesAnLP(t *testing.T) {
	trials, stocked := networktest.Trials(600), 0
	for seed := range uint64(trials) {
		p := randomHorizon(seed, networktest.Shape{Levels: 1 + int(seed%3), Rates: 0.3, Places: 0.3 * float64(seed%2), Limits: 0.15 * float64(seed%2)})
		r := analyzeWithoutDraws(t, seed, p)
		if !matchesOptimum(t, seed, r, networktest.Solve(p, plan.LevelWeights(p.Levels(), nil), []float64{1})) {
			continue
		}
		if slices.ContainsFunc(r.Plan.Stocks, func(kept []float64) bool { return slices.Max(kept) > 0 }) {
			stocked++
		}
		if central := networktest.Exact(p); r.Central != nil && math.Abs(plan.Only(p, 0, []float64{1}).Value(p, r.Central)-central.Cost) > 1e-6 {
			t.Errorf("seed %d: the central total is %v, want %+v", seed, r.Central.Totals, central)
		}
	}
	if stocked < trials/3 {
		t.Errorf("only %d plans keep any stock", stocked)
	}
}

func TestChoicesOverPeriodsMatchEnumeration(t *testing.T) {
	trials, closed := networktest.Trials(300), 0
	for seed := range uint64(trials) {
		shape := networktest.Shape{Levels: 1 + int(seed%4)/3, Rates: 0.3, Places: 0.3, Limits: 0.15}
		p := randomHorizon(seed, shape)
		networktest.AddChoices(rand.New(rand.NewPCG(seed, 25)), shape, p)
		r := analyzeWithoutDraws(t, seed, p)
		if !matchesOptimum(t, seed, r, networktest.EnumerateSites(p, plan.LevelWeights(p.Levels(), nil))) || r.Choices == nil {
			continue
		}
		for _, site := range r.Choices.Sites {
			if !site.Open {
				closed++
			}
		}
	}
	if closed < trials/10 {
		t.Errorf("only %d sites were closed", closed)
	}
}

func TestATradeOffOverPeriodsMatchesAnLP(t *testing.T) {
	trials, corners := networktest.Trials(200), 0
	for seed := range uint64(trials) {
		p := randomHorizon(seed, networktest.Shape{Levels: 1, Objectives: 2})
		r := analyzeWithoutDraws(t, seed, p)
		if r.Plan == nil {
			continue
		}
		goal := plan.Goal{Levels: []float64{1}, Objectives: plan.ObjectiveWeights([]float64{0.5, 0.5}, r.TradeOff)}
		if got, want := goal.Value(p, r.Plan), networktest.Solve(p, goal.Levels, goal.Objectives).Cost; math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
		corners += len(r.TradeOff.Frontier)
		for _, weight := range []float64{0.1, 1, 10} {
			best := math.Inf(1)
			for _, corner := range r.TradeOff.Frontier {
				best = min(best, plan.Goal{Levels: goal.Levels, Objectives: []float64{1, weight}}.Value(p, &model.Plan{Totals: [][]float64{{corner[0]}, {corner[1]}}}))
			}
			if want := networktest.Solve(p, goal.Levels, []float64{1, weight}).Cost; len(r.TradeOff.Frontier) > 0 && math.Abs(best-want) > 1e-6 {
				t.Errorf("seed %d, weight %v: got %v, want %v", seed, weight, best, want)
			}
		}
	}
	if corners < trials/2 {
		t.Errorf("only %d corners were found", corners)
	}
}
