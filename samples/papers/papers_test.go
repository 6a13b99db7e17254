// Package papers_test holds each worked example against what its paper prints.
// Where a value differs from the paper's, docs/papers.md gives the reason.
package papers_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// solvers holds every way to solve a method's crisp tables.
var solvers = []string{"solver=network", "solver=zero-point", "start=northwest", "start=least-cost", "start=vogel"}

// solve analyzes a sample under settings like "method=separation".
func solve(t *testing.T, name string, settings ...string) *engine.Result {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	sheets := importer.Read(t.Context(), []importer.File{{Name: name, Data: data}}, importer.Options{})
	if len(sheets) != 1 || sheets[0].Problem == nil || len(sheets[0].Warnings) > 0 {
		t.Fatalf("%s reads as %+v", name, sheets)
	}
	var opts engine.Options
	for _, setting := range append([]string{"draws=0"}, settings...) {
		key, value, _ := strings.Cut(setting, "=")
		if err := opts.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	r, err := engine.Analyze(t.Context(), sheets[0].Problem, opts)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return r
}

func tidy(values []float64) []float64 {
	rounded := make([]float64, len(values))
	for i, v := range values {
		rounded[i] = math.Round(v*1e6) / 1e6
	}
	return rounded
}

// shipped writes a plan in the papers' notation, like "x11 [0 10], x12 [2 6]".
func shipped(r *engine.Result, plan *model.Plan) string {
	var parts []string
	for _, s := range plan.Shipments {
		i, j := r.Problem.Lanes.Ends(s.Lane)
		parts = append(parts, fmt.Sprintf("x%d%d %v", i+1, j+1, tidy(s.Quantity)))
	}
	return strings.Join(parts, ", ")
}

func expect[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s: got %s, want %s", what, text, want)
	}
}

func TestEverySampleSolvesByTheDefaultMethod(t *testing.T) {
	names, err := filepath.Glob("*.csv")
	if err != nil || len(names) == 0 {
		t.Fatalf("no samples: %v", err)
	}
	for _, name := range names {
		expect(t, name, solve(t, name).Status, "optimal")
	}
}

func TestGreySeparation(t *testing.T) {
	for _, solver := range solvers {
		r := solve(t, "grey-separation.csv", "method=separation", solver)
		expect(t, solver, shipped(r, r.Plan), "x11 [0 10], x12 [2 6], x21 [2 12], x24 [2 26], x33 [2 28], x34 [0 6]")
		expect(t, solver, r.Plan.Totals[0], "[14 594]")
		expect(t, solver, r.Status, "feasible")
		expect(t, solver, r.Methods[1].Reason, "as good as the exact plan")
	}
}

func TestGreySensitivity(t *testing.T) {
	for _, solver := range solvers {
		r := solve(t, "grey-sensitivity.csv", "method=separation", solver)
		expect(t, solver, shipped(r, r.Plan), "x12 [5 35], x13 [5 55], x21 [5 45], x23 [0 10]")
		expect(t, solver, r.Plan.Totals[0], "[30 850]")
	}
	limits := solve(t, "grey-sensitivity.csv").Sensitivity.Grey
	for lane, want := range []string{
		"{[2 4] [+Inf +Inf]}", "{[0 0] [3 9]}", "{[1 5] [4 10]}",
		"{[0 0] [4 8]}", "{[2 8] [+Inf +Inf]}", "{[0 2] [3 7]}",
	} {
		expect(t, fmt.Sprint("limits of lane ", lane), limits.At(lane), want)
	}
	r := solve(t, "grey-sensitivity.csv", "method=separation", "start=least-cost", "steps=yes")
	for k, want := range []string{"[{0 0} {0 0}] [{3 0} {5 0} {4 0}]", "[{0 0} {0 0}] [{1 0} {3 0} {2 0}]"} {
		last := r.Steps[k].Tableaus[len(r.Steps[k].Tableaus)-1]
		expect(t, r.Steps[k].Title, fmt.Sprint(last.RowPotentials, last.ColumnPotentials), want)
	}
}

func TestGreySituation(t *testing.T) {
	for _, c := range []struct{ name, weights, plan, cost, time, verdict string }{
		{"1", "[0.329003 0.679446]", "x12 [2 3], x13 [6 5], x21 [11 11], x23 [8 8], x32 [1 0], x33 [0 1], x34 [16 16]", "[146 241]", "[133 222]", ""},
		{"2", "[0.329003 0.679446]", "x12 [1 2], x13 [6 5], x21 [10 12], x23 [7 5], x32 [1 0], x33 [0 3], x34 [15 15]", "[137 225]", "[119 202]", ""},
		{"3", "[0.573084 0.573084]", "x12 [2 2], x13 [5 5], x21 [12 12], x23 [5 5], x33 [3 3], x34 [15 15]", "[168 168]", "[158 158]", ""},
		{"4", "[0.502076 0.488711]", "x11 [12 12], x22 [12 12], x23 [4 4], x31 [3 3], x33 [6 6], x34 [11 11]", "[58.8 76.8]", "[55.7 80.7]",
			"dominated at the low rates: another plan is better in both"},
		{"5", "[0.527453 0.702472]", "x11 [16 16], x12 [2 0], x13 [0 2], x23 [10 10], x32 [11 13], x33 [2 0], x34 [9 9]", "[388 526]", "[452 591]", ""},
	} {
		for _, solver := range solvers {
			r := solve(t, "grey-situation-"+c.name+".csv", "method=grey-situation", solver)
			what := "example " + c.name + ", " + solver
			expect(t, what, r.Status, "feasible")
			expect(t, what, tidy(r.Objectives[0].Weight), c.weights)
			expect(t, what, shipped(r, r.Plan), c.plan)
			expect(t, what, tidy(r.Objectives[0].Total), c.cost)
			expect(t, what, tidy(r.Objectives[1].Total), c.time)
			if !strings.HasPrefix(r.Methods[1].Reason, c.verdict) {
				t.Errorf("%s: the verdict is %q", what, r.Methods[1].Reason)
			}
		}
	}
}

func TestFullyFuzzyExample1(t *testing.T) {
	const weights = "fuzzy-weights=0.5,0.2,0.3"
	r := solve(t, "fully-fuzzy-1.csv", "method=three-table", weights, "start=northwest", "steps=yes")
	expect(t, "plan", shipped(r, r.Plan), "x11 [50 51 46], x12 [100 150 200], x21 [50 99 154]")
	expect(t, "total", r.Plan.Totals[0], "[3350 6609 9982]")
	expect(t, "status", r.Status, "invalid")
	expect(t, "verdict", r.Methods[1].Reason, "ships (50, 51, 46) on Warehouse 1 → Customer 1, which is out of order")
	pivot := r.Steps[0].Tableaus[1]
	expect(t, "first loop of the low table", pivot.Loop, "[{1 0} {1 1} {0 1} {0 0}]")
	expect(t, "its reduced cost", pivot.Cells[1][0].Reduced.Value, "-7.5")
	expect(t, "the model's optimum", solve(t, "fully-fuzzy-1.csv", weights).Plan.Totals[0], "[3350 6609 10167]")
}

func TestFullyFuzzyExample2(t *testing.T) {
	const weights = "fuzzy-weights=0.5,0.1,0.4"
	for _, solver := range solvers {
		r := solve(t, "fully-fuzzy-2.csv", "method=three-table", weights, solver)
		expect(t, solver, shipped(r, r.Plan), "x11 [6.2 7 7.8], x13 [1 1 1], x23 [4.2 5 5.8], x24 [7.8 9 10.2], x32 [8.9 10 11.1], x33 [1.3 2 2.7]")
		expect(t, solver, tidy(r.Plan.Totals[0]), "[241.98 352 433.46]")
		expect(t, solver, r.Methods[1].Reason, "as good as the exact plan")
	}
	r := solve(t, "fully-fuzzy-2.csv", "method=three-table", weights, "start=northwest", "steps=yes")
	for k, want := range []string{"{1 3} -5.1", "{1 3} -4.5", "{1 3} -2.82"} {
		pivot := r.Steps[k].Tableaus[1]
		expect(t, r.Steps[k].Title, fmt.Sprint(pivot.Loop[0], pivot.Cells[1][3].Reduced.Value), want)
	}
}

func TestDistributor(t *testing.T) {
	means := solve(t, "distributor-means.csv")
	expect(t, "plan at the means", shipped(means, means.Plan), "x11 [310], x12 [50], x22 [360], x33 [510]")
	expect(t, "profit at the means", means.Plan.Totals[0], "[645030]")

	r := solve(t, "distributor.csv", "method=fuzzy-simplex")
	expect(t, "status", r.Status, "feasible")
	expect(t, "verdict", r.Methods[1].Reason, "as good as the optimum at central values")
	if !slices.EqualFunc(r.Plan.Shipments, means.Plan.Shipments, func(fuzzy, crisp model.Shipment) bool {
		return fuzzy.Lane == crisp.Lane && math.Abs(fuzzy.Quantity[1]+fuzzy.Quantity[2]-2*crisp.Quantity[0]) < 1e-6
	}) {
		t.Errorf("the shipments %s are not centred on the plan at the means", shipped(r, r.Plan))
	}
	draws := solve(t, "distributor.csv", "draws=4000").Simulation
	if share := float64(draws.Infeasible) / float64(draws.Draws); math.Abs(share-0.39) > 0.03 {
		t.Errorf("%v of the draws are infeasible, want about 0.39", share)
	}
	if profit := r.Plan.Totals[0]; !slices.IsSorted([]float64{500_000, profit[0], profit[1], 645_030, profit[2], profit[3], 800_000}) {
		t.Errorf("the profit %v does not lie round the profit at the means", profit)
	}
}
