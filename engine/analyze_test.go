package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// bordered returns an exact problem. A NaN rate closes its lane.
func bordered(rates [][]float64, supply, demand []float64) *model.Problem {
	p := &model.Problem{Lanes: model.Lanes{First: []int32{0}}, Objectives: []model.Objective{{Name: "Cost"}}}
	for i, row := range rates {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("S", i+1), Supply: uncertain.Exact(supply[i])})
		for j, rate := range row {
			if !math.IsNaN(rate) {
				p.Lanes.To = append(p.Lanes.To, int32(j))
				p.Objectives[0].Rates.Append(uncertain.Exact(rate))
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(p.Lanes.Len()))
	}
	for j, quantity := range demand {
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("D", j+1), Demand: new(uncertain.Exact(quantity))})
	}
	return p
}

func with(p *model.Problem, change func(*model.Problem)) *model.Problem {
	change(p)
	return p
}

func twoByTwo() *model.Problem {
	return bordered([][]float64{{1, 4}, {3, 2}}, []float64{10, 10}, []float64{8, 9})
}

func TestAnswersAndWhatIsSaidOfThem(t *testing.T) {
	closed, third := math.NaN(), 100.0/3
	for name, c := range map[string]struct {
		problem *model.Problem
		status  engine.Status
		total   float64
		says    string
	}{
		"thirds balance":       {bordered([][]float64{{3}, {3}, {3}}, []float64{third, third, third}, []float64{100}), engine.Optimal, 300, ""},
		"one in a trillion":    {bordered([][]float64{{1}}, []float64{1e12 - 1}, []float64{1e12}), engine.Short, 1e12 - 1, "D1 goes without 1."},
		"a boundless supply":   {bordered([][]float64{{2}, {1}}, []float64{1e14, 0.001}, []float64{0.003}), engine.Optimal, 0.005, ""},
		"nothing to ship":      {bordered([][]float64{{1}}, []float64{0}, []float64{0}), engine.Optimal, 0, ""},
		"all lanes closed":     {bordered([][]float64{{closed}}, []float64{5}, []float64{3}), engine.Short, 0, "no lane is open"},
		"too little supply":    {bordered([][]float64{{1, 2}}, []float64{5}, []float64{3, 4}), engine.Short, 7, "Demand exceeds supply by 2"},
		"a bottleneck":         {bordered([][]float64{{1, 2}, {1, closed}}, []float64{3, 9}, []float64{3, 4}), engine.Short, 9, "4 is wanted at D2, but the open lanes can move only 3, from S1"},
		"a stand-in is used":   {bordered([][]float64{{4, 6}, {5, 999}}, []float64{3, 9}, []float64{3, 4}), engine.Optimal, 1032, "ships 1 on S2 → D2 at a rate of 999"},
		"a stand-in is spared": {bordered([][]float64{{4, 6}, {5, 999}}, []float64{4, 9}, []float64{3, 4}), engine.Optimal, 39, ""},
		"a floor out of reach": {with(twoByTwo(), func(p *model.Problem) { p.Sources[0].ShipAll, p.Sources[1].ShipAll = true, true }),
			engine.Infeasible, 0, "S1 and S2 must ship at least 20, but the open lanes can move only 17, to D1 and D2: 3 missing"},
		"a floor above its ceiling": {with(twoByTwo(), func(p *model.Problem) { p.Destinations[1].MinDemand = uncertain.Exact(12) }),
			engine.Infeasible, 0, "D2 has a floor of 12, which is 3 above its own limit of 9"},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := engine.Analyze(t.Context(), c.problem, engine.Options{})
			if err != nil {
				t.Fatal(err)
			}
			notes := slices.Concat(r.Errors, r.Warnings)
			if r.Status != c.status || !strings.Contains(fmt.Sprint(notes), c.says) || (c.says == "") != (len(notes) == 0) {
				t.Errorf("%s: %v", r.Status, notes)
			}
			if r.Status.HasPlan() && math.Abs(r.Plan.Totals[0][0]-c.total) > 1e-12*c.total {
				t.Errorf("the total is %v, want %v", r.Plan.Totals[0], c.total)
			}
		})
	}
}

func TestFaultyProblemsAreErrors(t *testing.T) {
	for says, change := range map[string]func(*model.Problem){
		"at least one source":    func(p *model.Problem) { p.Sources = nil },
		"needs an objective":     func(p *model.Problem) { p.Objectives = nil },
		"5 rates for 4 lanes":    func(p *model.Problem) { p.Objectives[0].Rates.Append(uncertain.Exact(1)) },
		"lanes of S2":            func(p *model.Problem) { p.Lanes.To[3] = 2 },
		`"S1" appears twice`:     func(p *model.Problem) { p.Sources[1].Name = "S1" },
		"supply of S1 is -1":     func(p *model.Problem) { p.Sources[0].Supply = uncertain.Exact(-1) },
		"demand of D2 is too":    func(p *model.Problem) { p.Destinations[1].Demand = new(uncertain.Exact(math.Inf(1))) },
		"rate of S2 → D1":        func(p *model.Problem) { p.Objectives[0].Rates = uncertain.ExactSeries([]float64{1, 2, math.NaN(), 4}) },
		"write - to close":       func(p *model.Problem) { p.Objectives[0].Rates = uncertain.ExactSeries([]float64{1, 2, 3, 1e30}) },
		"capacity of S1 → D2":    func(p *model.Problem) { p.Capacity = uncertain.ExactSeries([]float64{1, -2, 3, 4}) },
		"there are 2 objectives": func(p *model.Problem) { p.Objectives = append(p.Objectives, p.Objectives[0]) },
		"no best plan": func(p *model.Problem) {
			p.Objectives[0].Maximize, p.Sources[0].Supply, p.Destinations[0].Demand = true, uncertain.Exact(math.Inf(1)), nil
		},
	} {
		_, err := engine.Analyze(t.Context(), with(twoByTwo(), change), engine.Options{Weights: []float64{1, 2, 3}})
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want an error with %q", err, says)
		}
	}
	if _, err := engine.Analyze(t.Context(), twoByTwo(), engine.Options{Mu: 2}); err == nil {
		t.Error("a faulty option was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := engine.Analyze(ctx, twoByTwo(), engine.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestOptionsLeaveTheProblemAsItWas(t *testing.T) {
	flat := uncertain.Must(uncertain.Histogram([]uncertain.Bin{{Low: 0, High: 10, Weight: 1}}))
	p := with(twoByTwo(), func(p *model.Problem) {
		*p.Destinations[0].Demand, *p.Destinations[1].Demand = flat, uncertain.Exact(0)
	})
	r, err := engine.Analyze(t.Context(), p, engine.Options{Maximize: true, Bands: uncertain.Bands{Outer: 0.6, Inner: 0.2}, Draws: new(int64)})
	if err != nil {
		t.Fatal(err)
	}
	if want := []float64{6, 12, 18, 24}; !slices.Equal(r.Plan.Totals[0], want) {
		t.Errorf("the total is %v, want %v", r.Plan.Totals[0], want)
	}
	if p.Objectives[0].Maximize || !p.Destinations[0].Demand.Equal(flat) {
		t.Error("the problem was changed")
	}
}

func TestSavedPlanIsJudged(t *testing.T) {
	for _, c := range []struct {
		second float64
		total  float64
		fault  string
	}{{9, 60, ""}, {9.0000001, 60.0000004, ""}, {7, 52, "leaves 2 of the demand unmet"}, {11, 68, "ships 11 from S1"}} {
		p := twoByTwo()
		p.Origin.SavedPlan = []model.Shipment{{Lane: 2, Quantity: []float64{8}}, {Lane: 1, Quantity: []float64{c.second}}}
		r, err := engine.Analyze(t.Context(), p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s := r.Saved; s.Optimum != 26 || math.Abs(s.Total-c.total) > 1e-9 || !strings.HasPrefix(s.Fault, c.fault) || (s.Fault == "") != (c.fault == "") {
			t.Errorf("with %v saved: %+v", c.second, s)
		}
	}
}

// Both ends of a straight trade-off tie under equal weights, however large the part that they ship alike.
func TestTheFirstObjectiveBreaksATieBetweenLargeTotals(t *testing.T) {
	for step := range 40 {
		bulk := 1234567.8 + 98765.4*float64(step)
		p := bordered([][]float64{{17.31, 52.07}, {23.49, math.NaN()}}, []float64{2 * bulk, 3.7}, []float64{bulk, bulk})
		p.Objectives = append(p.Objectives, model.Objective{Name: "Time", Rates: uncertain.ExactSeries([]float64{71.13, 9.83, 64.91})})
		r, err := engine.Analyze(t.Context(), p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(r.Plan.Shipments) != 2 || !r.Sensitivity.Tied {
			t.Errorf("at %v the plan is %v, and tied is %v; want the cheaper end of a tie", bulk, r.Plan.Shipments, r.Sensitivity.Tied)
		}
	}
}

func TestTheFirstObjectiveDecidesWhenTheSecondIsItsOpposite(t *testing.T) {
	for step := range 20 {
		rates := []float64{17.31, 52.07, 23.49 + 0.37*float64(step), 8.93}
		p := bordered([][]float64{rates[:2], rates[2:]}, []float64{50, 60}, []float64{31, 42})
		revenue := model.Objective{Name: "Revenue", Maximize: true}
		for _, rate := range rates {
			revenue.Rates.Append(uncertain.Exact(1.3 * rate))
		}
		p.Objectives = append(p.Objectives, revenue)
		r, err := engine.Analyze(t.Context(), p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := r.Plan.Totals[0][0], 31*17.31+42*8.93; math.Abs(got-want) > 1e-9 {
			t.Errorf("with rates %v the cost is %v, want %v", rates, got, want)
		}
	}
}
