package excelsolver_test

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer"
)

var (
	models = flag.Uint64("models", 25, "how many models of each shape to generate")
	cbc    = flag.Bool("cbc", false, "solve the raw programs with CBC")
)

// optimum returns a problem's optimum, or NaN if it cannot meet every demand.
func optimum(t *testing.T, p *model.Problem, solver engine.MIP) float64 {
	t.Helper()
	r, err := engine.Analyze(t.Context(), p, engine.Options{Draws: new(int64(0)), MIP: solver})
	switch {
	case err != nil:
		t.Error(err)
	case r.Status == engine.Optimal:
		return r.Plan.Totals[0][0]
	case r.Status != engine.Short && r.Status != engine.Infeasible:
		t.Errorf("the status is %s: %v", r.Status, r.Errors)
	}
	return math.NaN()
}

// rawProblem states the program as it was generated, all in side variables and constraints, beside one idle lane.
func (s *sheet) rawProblem() *model.Problem {
	return &model.Problem{
		Sources: []model.Source{{Name: "none"}}, Destinations: []model.Destination{{Name: "none", Demand: new(uncertain.Exact(0))}}, Lanes: model.AllLanes(1, 1),
		Objectives: []model.Objective{{Name: "Total", Maximize: s.maximize, Rates: uncertain.ExactSeries([]float64{0})}}, Side: &s.raw,
	}
}

func TestGeneratedModelsKeepTheirOptimum(t *testing.T) {
	rawSolver := engine.BuiltIn
	if *cbc {
		rawSolver = engine.CBC
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			solved := uint64(0)
			for seed := range *models {
				s := newSheet(seed)
				x := shape(s)
				if len(x) > 1 && s.chance(3) {
					s.complicate(x)
				}
				whole := x != nil && s.chance(5)
				if whole {
					s.whole(x, integer)
				}
				file := s.file(t)
				fail := func(format string, args ...any) {
					t.Helper()
					path := filepath.Join(t.ArtifactDir(), "model.xlsx")
					must(t, os.WriteFile(path, file.Data, 0o600))
					t.Fatalf("seed %d, %s: "+format, append([]any{seed, path}, args...)...)
				}
				sheet := importer.Read(t.Context(), []importer.File{file}, importer.Options{})[0]
				p, want := sheet.Problem, optimum(t, s.rawProblem(), rawSolver)
				if p == nil && math.IsNaN(want) && !mentions(sheet.Errors[0], "Solver") {
					continue // its numbers contradict each other, and it says so
				} else if p == nil {
					fail("%v", sheet.Errors)
				}
				got := optimum(t, p, engine.BuiltIn)
				if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-6*(1+math.Abs(want)) || t.Failed() {
					fail("the optimum is %v, want %v", got, want)
				}
				if !s.beyond && p.Side != nil && len(p.Side.Variables)+len(p.Side.Constraints) > 0 {
					fail("a network needs no side constraints, but has %+v", *p.Side)
				}
				if !s.beyond && len(sheet.Warnings) > 0 && name != "nodes by nodes" {
					fail("%v", sheet.Warnings)
				}
				if !math.IsNaN(want) {
					solved++
				}
			}
			if 2*solved < *models {
				t.Errorf("only %d of %d models have a plan", solved, *models)
			}
		})
	}
}
