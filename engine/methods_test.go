package engine_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// methodProblem returns a full table whose numbers are drawn at random and given a shape.
func methodProblem(m, n int, shape func(v, spread float64) uncertain.Number) *model.Problem {
	random := rand.New(rand.NewPCG(uint64(m), uint64(n)))
	draw := func(low, high int) uncertain.Number {
		return shape(float64(low+random.IntN(high-low)), float64(1+random.IntN(low-1)))
	}
	p := &model.Problem{Lanes: model.AllLanes(m, n), Objectives: []model.Objective{{Name: "Cost"}}}
	for i := range m {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("S", i+1), Supply: draw(100, 150)})
	}
	for j := range n {
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("D", j+1), Demand: new(draw(20, 100))})
	}
	for range m * n {
		p.Objectives[0].Rates.Append(draw(10, 500))
	}
	return p
}

func asExact(v, _ float64) uncertain.Number { return uncertain.Exact(v) }

func asInterval(v, spread float64) uncertain.Number {
	return uncertain.Must(uncertain.Interval(v-spread, v+spread))
}

func asTriangle(v, spread float64) uncertain.Number {
	return uncertain.Must(uncertain.Triangle(v-spread, v, v+spread))
}

func analyzeMethods(t *testing.T, p *model.Problem, opts engine.Options) *engine.Result {
	t.Helper()
	opts.Draws = new(int64(0))
	r, err := engine.Analyze(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func ExampleOptions_method() {
	grey := func(low, high float64) uncertain.Number { return uncertain.Must(uncertain.Interval(low, high)) }
	p := &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: grey(10, 20)}, {Name: "York", Supply: grey(10, 20)}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(grey(7, 13))}},
		Lanes:        model.AllLanes(2, 1),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.SeriesOf(grey(9, 11), grey(2, 8))}},
	}
	r, err := engine.Analyze(context.Background(), p, engine.Options{Method: engine.Separation})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(r.Status)
	for _, method := range r.Methods {
		fmt.Printf("%s: %s\n", method.Name, method.Reason)
	}
	// Output:
	// invalid
	// exact: proven best
	// separation: ships −3 on Leeds → Cork
}

func TestWhichMethodsAreCompared(t *testing.T) {
	for want, p := range map[string]*model.Problem{
		"":                                methodProblem(3, 3, asExact),
		"exact separation":                methodProblem(3, 3, asInterval),
		"exact three-table fuzzy-simplex": methodProblem(3, 3, asTriangle),
	} {
		r := analyzeMethods(t, p, engine.Options{})
		var names []string
		for _, method := range r.Methods {
			names = append(names, method.Name)
		}
		if got := strings.Join(names, " "); got != want || !r.Status.HasPlan() || (len(names) > 0 && r.Methods[0].Plan != r.Plan) {
			t.Errorf("got %q with the status %s, want %q beside the exact plan", got, r.Status, want)
		}
	}
}

func TestALargeProblemRunsOnlyTheChosenMethod(t *testing.T) {
	p := methodProblem(101, 100, asExact)
	p.Objectives = append(p.Objectives, p.Objectives[0])
	p.Objectives[1].Name = "Time"
	if r := analyzeMethods(t, p, engine.Options{}); len(r.Methods) != 0 {
		t.Errorf("%d methods ran unasked", len(r.Methods))
	}
	r := analyzeMethods(t, p, engine.Options{Method: engine.GreySituation})
	if len(r.Methods) != 2 || r.Status != engine.Feasible || r.Plan != r.Methods[1].Plan || r.Objectives[1].Weight[0] != 0.5 {
		t.Errorf("got %d methods, the status %s and the objectives %v", len(r.Methods), r.Status, r.Objectives)
	}
}

func TestAChosenMethodThatCannotRunIsAnError(t *testing.T) {
	for want, c := range map[string]struct {
		p    *model.Problem
		opts engine.Options
	}{
		"has triangles: use the default method": {methodProblem(2, 2, asTriangle), engine.Options{Method: engine.Separation}},
		"1,000 places":                          {methodProblem(1, 1000, asInterval), engine.Options{Method: engine.Separation, Solver: engine.MODI}},
	} {
		if _, err := engine.Analyze(t.Context(), c.p, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want it to say %q", err, want)
		}
	}
}

func TestATextbookSolverMakesThePlanOfAnExactProblem(t *testing.T) {
	p := methodProblem(6, 7, asExact)
	for _, maximise := range []bool{false, true} {
		want := analyzeMethods(t, p, engine.Options{Maximize: maximise})
		for _, opts := range []engine.Options{{}, {Start: engine.Northwest}, {Start: engine.LeastCost}, {Solver: engine.ZeroPoint}} {
			opts.Steps, opts.Maximize = true, maximise
			r := analyzeMethods(t, p, opts)
			if r.Status != engine.Optimal || r.Objectives[0].Total[0] != want.Plan.Totals[0][0] || len(r.Steps) != 1 || len(r.Warnings) != 0 {
				t.Fatalf("%+v: got %s at %v with %d steps and the warnings %v", opts, r.Status, r.Objectives, len(r.Steps), r.Warnings)
			}
		}
	}
}

func TestATiedPlanIsTheTextbookSolversOwn(t *testing.T) {
	p := methodProblem(5, 5, asExact)
	p.Objectives[0].Rates = uncertain.ExactSeries(slices.Repeat([]float64{1}, 25))
	r := analyzeMethods(t, p, engine.Options{Start: engine.Northwest, Steps: true})
	last := r.Steps[0].Tableaus[len(r.Steps[0].Tableaus)-1]
	for _, s := range r.Plan.Shipments {
		if i, j := p.Lanes.Ends(s.Lane); last.Cells[i][j].Quantity != s.Quantity[0] {
			t.Errorf("%s ships %v, but %v in the last tableau", p.LaneName(s.Lane), s.Quantity, last.Cells[i][j].Quantity)
		}
	}
}

func TestWhatATextbookSolverCannotTakeIsAWarning(t *testing.T) {
	capped := methodProblem(2, 2, asExact)
	capped.Capacity = uncertain.ExactSeries([]float64{90, 90, 90, 90})
	for want, c := range map[string]struct {
		p     *model.Problem
		steps int
	}{
		"no lane capacities": {capped, 0},
		"up to 900 cells":    {methodProblem(31, 31, asExact), 0},
		"The steps are for Cost at central values alone": {methodProblem(2, 2, asInterval), 1},
	} {
		r := analyzeMethods(t, c.p, engine.Options{Steps: true})
		if !r.Status.HasPlan() || len(r.Steps) != c.steps || !strings.Contains(fmt.Sprint(r.Warnings), want) {
			t.Errorf("got %s with %d steps and the warnings %v, want %q", r.Status, len(r.Steps), r.Warnings, want)
		}
	}
}
