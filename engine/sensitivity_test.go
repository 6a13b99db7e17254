package engine_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// analyzeCostAndTime serves one town from a cheap, slow depot or a dear, quick one.
func analyzeCostAndTime(t *testing.T, weights ...float64) *engine.Result {
	r, err := engine.Analyze(t.Context(), &model.Problem{
		Sources:      []model.Source{{Name: "Slow", Supply: uncertain.Exact(20)}, {Name: "Quick", Supply: uncertain.Exact(20)}},
		Destinations: []model.Destination{{Name: "Town", Demand: new(uncertain.Exact(10))}},
		Lanes:        model.AllLanes(2, 1),
		Objectives: []model.Objective{
			{Name: "Cost", Rates: uncertain.ExactSeries([]float64{4, 10})},
			{Name: "Time", Rates: uncertain.ExactSeries([]float64{3, 1})},
		},
	}, engine.Options{Weights: weights})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The spreads are 60 and 20, so at weights of 3 and 1 a unit of time counts as 1 of cost.
func TestSensitivityIsOfTheWeightedTotalInTheFirstObjectivesUnits(t *testing.T) {
	s := analyzeCostAndTime(t, 3, 1).Sensitivity
	for name, pair := range map[string][2]float64{
		"the used lane's highest rate": {s.Lanes.At(0).Max, 8},
		"the other's lowest rate":      {s.Lanes.At(1).Min, 6},
		"its reduced cost":             {s.Lanes.At(1).Reduced, 4},
		"a unit more of demand":        {s.Destinations[0].More.Change, 7},
		"how far that holds":           {s.Destinations[0].More.Holds, 10},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
}

func TestNoSensitivityWhenTheFirstObjectiveHasNoWeight(t *testing.T) {
	r := analyzeCostAndTime(t, 0, 1)
	warned := slices.ContainsFunc(r.Warnings, func(n model.Note) bool { return strings.Contains(n.Message, "Cost, which has no weight") })
	if r.Sensitivity != nil || !warned {
		t.Errorf("got %+v and warnings %v", r.Sensitivity, r.Warnings)
	}
}
