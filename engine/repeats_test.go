package engine

import (
	"math"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// twoWaysEachPeriod has a customer that wants 10 in each of four periods, from Leeds at an uncertain rate or from York at 100.
func twoWaysEachPeriod(rateIn func(period int) uncertain.Number) *model.Problem {
	p := &model.Problem{Periods: []string{"Q1", "Q2", "Q3", "Q4"}, Lanes: model.Lanes{First: []int32{0}}, Objectives: make([]model.Objective, 1)}
	for period := range p.Periods {
		p.Destinations = append(p.Destinations, model.Destination{Name: "Cork", Period: period, Demand: new(uncertain.Exact(10))})
		for i, rate := range []uncertain.Number{rateIn(period), uncertain.Exact(100)} {
			p.Sources = append(p.Sources, model.Source{Name: []string{"Leeds", "York"}[i], Period: period, Supply: uncertain.Exact(50)})
			p.Lanes.To = append(p.Lanes.To, int32(period))
			p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
			p.Objectives[0].Rates.Append(rate)
		}
	}
	return p
}

func TestACostThatRepeatsIsDrawnOnce(t *testing.T) {
	interval := func(low, high float64) uncertain.Number { return uncertain.Must(uncertain.Interval(low, high)) }
	atLeeds := func(set func(*model.Source)) *model.Problem {
		p := twoWaysEachPeriod(func(int) uncertain.Number { return uncertain.Exact(5) })
		for i := 0; i < len(p.Sources); i += 2 {
			set(&p.Sources[i])
		}
		return p
	}
	// An even draw from an interval of width w has the deviation w/√12. Four periods give four times one period's, or twice if they are independent.
	const onePeriod = 10 * 6 / 3.4641016
	for name, c := range map[string]struct {
		p    *model.Problem
		want float64
	}{
		"one rate":        {twoWaysEachPeriod(func(int) uncertain.Number { return interval(4, 10) }), 4 * onePeriod},
		"a rate for each": {twoWaysEachPeriod(func(period int) uncertain.Number { return interval(float64(period), float64(period+6)) }), 2 * onePeriod},
		"handling":        {atLeeds(func(s *model.Source) { s.HandlingCost = interval(4, 10) }), 4 * onePeriod},
		"production":      {atLeeds(func(s *model.Source) { s.ProductionCost = interval(4, 10) }), 4 * onePeriod},
		"rent":            {atLeeds(func(s *model.Source) { s.FixedCost = new(interval(40, 100)) }), 4 * onePeriod},
	} {
		r, err := Analyze(t.Context(), c.p, Options{Draws: new(int64(4000))})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := r.Simulation.Total.Deviation; math.Abs(got/c.want-1) > 0.05 {
			t.Errorf("%s: the deviation is %v, want %v", name, got, c.want)
		}
	}
}

func TestARateThatRepeatsHasOneStake(t *testing.T) {
	p := twoWaysEachPeriod(func(int) uncertain.Number { return uncertain.Must(uncertain.Interval(80, 110)) })
	r, err := Analyze(t.Context(), p, Options{Draws: new(int64(0))})
	if err != nil {
		t.Fatal(err)
	}
	// At 110, each of the 40 units would cost 10 less from York.
	if stakes := r.Sensitivity.AtStake; len(stakes) != 1 || stakes[0].Amount != 400 || !stakes[0].Repeated {
		t.Errorf("got %+v, want one stake of 400", stakes)
	}
}
