package engine

import (
	"math"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func spanning(low, high float64) uncertain.Number {
	return uncertain.Must(uncertain.Interval(low, high))
}

// With one source and rates that move as one, the total is linear in a single uniform number.
func TestRatesThatMoveTogetherDoNotCancelOut(t *testing.T) {
	const shops = 50
	p := &model.Problem{
		Sources: []model.Source{{Name: "Plant", Supply: uncertain.Exact(1000)}}, Lanes: model.AllLanes(1, shops), Objectives: []model.Objective{{Name: "Cost"}},
	}
	for j := range shops {
		p.Destinations = append(p.Destinations, model.Destination{Name: strconv.Itoa(j), Demand: new(uncertain.Exact(2))})
		p.Objectives[0].Rates.Append(spanning(10, 20))
	}
	analyze := func(o Options) *Result {
		o.Draws = new(int64(2000))
		r, err := Analyze(t.Context(), p, o)
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	standard, asOne := analyze(Options{Workers: 1}).Simulation, analyze(Options{Correlation: &Correlation{Rates: 1}}).Simulation
	for _, percent := range []int{5, 50, 95} {
		want := 1000 + 10*float64(percent)
		if a, b := standard.Together.Total.At(percent), asOne.Total.At(percent); math.Abs(a-want) > 3 || math.Abs(b-want) > 3 {
			t.Errorf("percentile %d is %v by default and %v at correlation 1, want %v", percent, a, b, want)
		}
	}
	if standard.Together.Draws != 1000 || asOne.Together != nil {
		t.Errorf("%d draws move together by default, and %v beside a given correlation", standard.Together.Draws, asOne.Together)
	}
	if diff := cmp.Diff(standard, analyze(Options{Workers: 3}).Simulation); diff != "" {
		t.Errorf("workers change the draws: %s", diff)
	}
	if diff := cmp.Diff(standard.Total, analyze(Options{Correlation: &Correlation{}}).Simulation.Total); diff != "" {
		t.Errorf("a correlation of 0 changes the draws: %s", diff)
	}
}

func TestRangeAndSimulationNeedNoCentralPlan(t *testing.T) {
	p := &model.Problem{
		Sources:      []model.Source{{Name: "Dairy", Supply: uncertain.Exact(100), MinSupply: spanning(40, 80)}},
		Destinations: []model.Destination{{Name: "Town", Demand: new(uncertain.Exact(50))}},
		Lanes:        model.AllLanes(1, 1), Objectives: []model.Objective{{Name: "Cost", Rates: uncertain.SeriesOf(spanning(2, 3))}},
	}
	r, err := Analyze(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != Infeasible || r.Range == nil || r.Range.Best != 100 || r.Range.Worst != 150 {
		t.Fatalf("status %s with the range %+v", r.Status, r.Range)
	}
	if share := r.Simulation.UnmetShare(); math.Abs(share-0.75) > 0.02 {
		t.Errorf("%v of the draws have no plan, want three in four", share)
	}
	p.Sources[0].MinSupply = spanning(60, 80)
	if r, err = Analyze(t.Context(), p, Options{}); err != nil || r.Range != nil || r.Simulation != nil {
		t.Errorf("with no scenario that has a plan: %+v, %+v, %v", r.Range, r.Simulation, err)
	}
}
