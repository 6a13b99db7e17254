package engine_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// threeSites serves two shops of 10 each. North alone costs 100 + 10 + 40, South alone 90 + 50 + 20, and both 190 + 10 + 20.
// Far has room for one shop only, at 5 + 80.
func threeSites() *model.Problem {
	site := func(name string, supply, cost float64) model.Source {
		return model.Source{Name: name, Supply: uncertain.Exact(supply), FixedCost: new(uncertain.Exact(cost))}
	}
	ten := new(uncertain.Exact(10))
	return &model.Problem{
		Sources:      []model.Source{site("North", 25, 100), site("South", 25, 90), site("Far", 10, 5)},
		Destinations: []model.Destination{{Name: "Oslo", Demand: ten}, {Name: "Rome", Demand: ten}},
		Lanes:        model.AllLanes(3, 2),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{1, 4, 5, 2, 8, 8})}},
	}
}

func chosen(t *testing.T, p *model.Problem, opts engine.Options) *engine.Result {
	t.Helper()
	r, err := engine.Analyze(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func says(notes []model.Note, text string) bool {
	return slices.ContainsFunc(notes, func(note model.Note) bool { return strings.Contains(note.Message, text) })
}

func TestChoicesSayWhatTheySaveAndWhatReversingCosts(t *testing.T) {
	r := chosen(t, threeSites(), engine.Options{})
	want := &result.Choices{Solver: "built-in", Total: 150, AllOpen: new(225.0), Sites: []result.Site{
		{Source: 0, Open: true, Reversed: new(160.0), Bound: 160, Proven: true},
		{Source: 1, Reversed: new(160.0), Bound: 160, Proven: true},
		{Source: 2, Reversed: new(155.0), Bound: 155, Proven: true},
	}}
	if r.Status != engine.Optimal || !reflect.DeepEqual(r.Choices, want) {
		t.Errorf("got %s and %+v", r.Status, r.Choices)
	}
}

func TestTheLaterStagesHoldTheChoicesAndCountTheirCost(t *testing.T) {
	p := threeSites()
	p.Sources[0].FixedCost = new(uncertain.Must(uncertain.Interval(96, 104)))
	// At 9, South alone would be cheaper than North.
	p.Objectives[0].Rates = uncertain.SeriesOf(uncertain.Exact(1), uncertain.Must(uncertain.Interval(0, 9)), uncertain.Exact(5), uncertain.Exact(2), uncertain.Exact(8), uncertain.Exact(8))
	r := chosen(t, p, engine.Options{Draws: new(int64(2000))})
	if !slices.Equal(r.Plan.Open, []int{0}) || r.Range.Best != 106 || r.Range.Worst != 204 || r.Central.Totals[0][0] != 155 {
		t.Errorf("opened %v, with the range %+v and the central total %v", r.Plan.Open, r.Range.Cut, r.Central.Totals)
	}
	if spread := r.Simulation.Total; math.Abs(spread.Mean-155) > 3 || spread.Max < 190 || r.Sensitivity == nil {
		t.Errorf("the simulation gives %+v, and the sensitivity is %v", spread, r.Sensitivity)
	}
}

func TestAStageThatCannotHonourASideConstraintIsLeftOut(t *testing.T) {
	p := threeSites()
	p.Sources[0].Supply = uncertain.Must(uncertain.Interval(24, 26))
	p.Side = &model.Side{Constraints: []model.Constraint{{Name: "B9", Lanes: []model.Term{{Index: 1, Factor: 1}}, High: 5}}}
	r := chosen(t, p, engine.Options{})
	if r.Plan.Totals[0][0] != 160 || r.Range != nil || r.Simulation != nil || r.Sensitivity != nil || !says(r.Warnings, "Solver model") {
		t.Errorf("got %v, leaving out %v", r.Plan.Totals, r.Omitted)
	}
	p.Sources[0].Supply = uncertain.Exact(25)
	if r := chosen(t, p, engine.Options{}); r.Range == nil || r.Range.Worst != 160 {
		t.Errorf("with exact numbers, the range is %+v", r.Range)
	}
}

func TestLimitsOnTheNumberOpen(t *testing.T) {
	if r := chosen(t, threeSites(), engine.Options{MinOpen: 3}); r.Plan.Totals[0][0] != 225 || !r.Choices.Sites[2].Impossible {
		t.Errorf("with all open, got %+v", r.Choices)
	}
	if r := chosen(t, threeSites(), engine.Options{MaxOpen: new(0)}); r.Status != engine.Short || r.Plan.Shortage[0] != 20 {
		t.Errorf("with none open, got %s", r.Status)
	}
	if r := chosen(t, threeSites(), engine.Options{MinOpen: 4}); r.Status != engine.Infeasible || !says(r.Errors, "min-open is 4") {
		t.Errorf("with too many open, got %s, %v", r.Status, r.Errors)
	}
	p := threeSites()
	p.Destinations[0].MinDemand = uncertain.Exact(1)
	if r := chosen(t, p, engine.Options{MaxOpen: new(0)}); r.Status != engine.Infeasible || !says(r.Errors, "max-open of 0") {
		t.Errorf("with a floor and none open, got %s, %v", r.Status, r.Errors)
	}
	for i := range p.Sources {
		p.Sources[i].FixedCost = nil
	}
	if r := chosen(t, p, engine.Options{MinOpen: 2}); r.Status != engine.Optimal || !says(r.Warnings, "were not used") {
		t.Errorf("with nothing to count, got %s, %v", r.Status, r.Warnings)
	}
}

func TestThePlanForAnotherObjectivePaysNoNeedlessFixedCost(t *testing.T) {
	p := threeSites()
	p.Objectives = append(p.Objectives, model.Objective{Name: "Hours", Rates: uncertain.ExactSeries([]float64{3, 3, 1, 1, 1, 1})})
	if got := chosen(t, p, engine.Options{}).TradeOff.Payoff; !reflect.DeepEqual(got, [][]float64{{150, 60}, {160, 20}}) {
		t.Errorf("the payoff table is %v", got)
	}
}

func TestFixedCostsComeOffAProfit(t *testing.T) {
	// Taken as profits, the rates earn 80 + 50 from Far and South, for 95; Far's 80 alone leaves a shop short.
	r := chosen(t, threeSites(), engine.Options{Maximize: true})
	if r.Choices.Total != 35 || !slices.Equal(r.Plan.Open, []int{1, 2}) || *r.Choices.Sites[1].Reversed != 15 {
		t.Errorf("got %+v", r.Choices)
	}
}

func TestTrucksCanStopWhatWouldGainWithoutLimit(t *testing.T) {
	p := &model.Problem{
		Sources: []model.Source{{Name: "Mill", Supply: uncertain.Exact(math.Inf(1))}}, Destinations: []model.Destination{{Name: "Shop", MinDemand: uncertain.Exact(15)}},
		Lanes: model.AllLanes(1, 1), Objectives: []model.Objective{{Name: "Profit", Maximize: true, Rates: uncertain.ExactSeries([]float64{2})}},
		TruckCost: uncertain.ExactSeries([]float64{30}), TruckCapacity: uncertain.ExactSeries([]float64{10}),
	}
	if r := chosen(t, p, engine.Options{}); r.Plan.Totals[0][0] != -20 || r.Plan.Shipments[0].Trucks != 2 {
		t.Errorf("got %+v", r.Plan)
	}
	p.TruckCost = uncertain.ExactSeries([]float64{10})
	if _, err := engine.Analyze(t.Context(), p, engine.Options{}); err == nil || !strings.Contains(err.Error(), "no best plan") {
		t.Errorf("with cheap trucks, got %v", err)
	}
}

func TestChoicesStopWithTheContextAndNeedTheSolverNamed(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := engine.Analyze(ctx, threeSites(), engine.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := engine.Analyze(t.Context(), threeSites(), engine.Options{MIP: engine.CBC, CBCPath: "no-such-cbc"}); err == nil || !strings.Contains(err.Error(), "coinor-cbc") {
		t.Errorf("got %v", err)
	}
}
