package published

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestTheExactPlanIsNeverWorseThanAValidPrintedOne(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for name, numbers := range map[string]shape{"separation": interval, "three-table": skewed} {
		var valid, invalid int
		for trial := range 1500 {
			p := small(random, numbers, numbers).draw(random)
			p.Objectives[0].Maximize = trial%4 == 0
			fuzzyWeights := [][]float64{nil, {0.5, 0.2, 0.3}, {0.5, 0.4, 0.1}}[trial%3]
			s := settingsFor(t, p, fuzzyWeights...)
			outcome := run(t, name, p, s)
			if !outcome.Valid {
				invalid++
				continue
			}
			valid++
			goal := plan.Only(p, 0, plan.LevelWeights(p.Levels(), fuzzyWeights))
			extraShort, extraCost := sumOf(outcome.Plan.Shortage)-sumOf(s.Exact.Shortage), goal.Value(p, outcome.Plan)-goal.Value(p, s.Exact)
			if extraShort < -1e-9 || (extraShort < 1e-9 && extraCost < -1e-6) {
				t.Fatalf("%s beats the exact plan on trial %d: %+v against %+v", name, trial, outcome.Plan, s.Exact)
			}
			if tie := extraShort < 1e-9 && extraCost < 1e-6; tie != strings.HasPrefix(outcome.Reason, "as good as") {
				t.Fatalf("%s leaves %v more short and costs %v more, but is called %q", name, extraShort, extraCost, outcome.Reason)
			}
		}
		if min(valid, invalid) < 100 {
			t.Errorf("%s gave %d valid and %d invalid plans, too few of one kind to test it", name, valid, invalid)
		}
	}
}

func grey(low, high float64) uncertain.Number { return uncertain.Must(uncertain.Interval(low, high)) }

// toCork returns a problem in which Leeds and York supply Cork.
func toCork(leedsRate, yorkRate, leeds, york, cork uncertain.Number) *model.Problem {
	return &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: leeds}, {Name: "York", Supply: york}},
		Destinations: []model.Destination{{Name: "Cork", Demand: &cork}},
		Lanes:        model.AllLanes(2, 1),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.SeriesOf(leedsRate, yorkRate)}},
	}
}

func TestVerdictsOnSeparation(t *testing.T) {
	unlimited := uncertain.Exact(math.Inf(1))
	for want, p := range map[string]*model.Problem{
		// The centre ships from York and the width from Leeds.
		"ships −3 on Leeds → Cork":                                 toCork(grey(9, 11), grey(2, 8), grey(10, 20), grey(10, 20), grey(7, 13)),
		"as good as the exact plan":                                toCork(grey(1, 3), grey(2, 8), unlimited, grey(10, 20), grey(7, 13)),
		"ships 10 to Cork at the low level, above its limit of 7":  toCork(grey(1, 3), grey(2, 8), uncertain.Exact(20), uncertain.Exact(20), grey(7, 13)),
		"ships 5 from York at the low level, above its limit of 1": toCork(grey(5, 7), grey(1, 7), grey(10, 20), grey(1, 9), grey(6, 14)),
	} {
		if got := run(t, "separation", p, settingsFor(t, p)); got.Reason != want {
			t.Errorf("got %q, want %q: %+v %+v", got.Reason, want, got.Plan, settingsFor(t, p).Exact)
		}
	}
}

func TestAMisfitSaysWhyAndWhatToUse(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for _, c := range []struct {
		method string
		recipe recipe
		change func(p *model.Problem)
		want   string
	}{
		{"separation", recipe{rate: skewed, quantity: skewed}, nil, "has triangles: use the default method, exact, or three-table, or fuzzy-simplex"},
		{"separation", recipe{rate: interval, quantity: exact}, nil, "width problem ships nothing"},
		{"separation", recipe{objectives: 2, rate: interval, quantity: interval}, nil, "one objective, and this problem has 2: use the default method, exact, or grey-situation"},
		{"separation", recipe{rate: interval, quantity: interval}, func(p *model.Problem) { p.Destinations[1].Demand = nil }, "needs a demand, and no maximum demand, for D2"},
		{"three-table", recipe{rate: skewed, quantity: interval}, nil, "has intervals and triangles: use the default method, exact, or fuzzy-simplex"},
		{"three-table", recipe{rate: skewed, quantity: exact}, func(p *model.Problem) { p.Priced = true }, "no buy or sell prices"},
		{"three-table", recipe{rate: skewed, quantity: exact}, func(p *model.Problem) { p.Sources[0].ShipAll = true }, "S1 has a minimum supply"},
		{"grey-situation", recipe{rate: exact, quantity: exact}, nil, "two or more objectives"},
		{"grey-situation", recipe{objectives: 2, rate: skewed, quantity: exact}, nil, "needs exact numbers or intervals"},
		{"grey-situation", recipe{objectives: 2, rate: exact, quantity: exact},
			func(p *model.Problem) { p.Objectives[1].Rates = uncertain.ExactSeries([]float64{1, 0, 1, 1}) }, "above zero, and the Time of S1 → D2 is 0"},
		{"fuzzy-simplex", recipe{rate: exact, quantity: exact}, nil, "has only exact numbers"},
		{"fuzzy-simplex", recipe{rate: skewed, quantity: exact},
			func(p *model.Problem) { p.Capacity = uncertain.ExactSeries([]float64{1, 1, 1, 1}) }, "no lane capacities"},
		{"fuzzy-simplex", recipe{n: 2000, rate: skewed, quantity: exact}, nil, "up to 2,000 places, and this problem has 2,002: use the default method, exact, or three-table"},
	} {
		c.recipe.m, c.recipe.n = 2, max(c.recipe.n, 2)
		p := c.recipe.draw(random)
		if c.change != nil {
			c.change(p)
		}
		if _, err := methodNamed(c.method).Run(t.Context(), p, Settings{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want it to say %q", c.method, err, c.want)
		}
	}
}
