package plan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

func TestEveryFailureIsExplainedByItsRealCause(t *testing.T) {
	g := newGenerator(5)
	seen := map[model.NoteKind]int{}
	for trial := range 4000 {
		p := g.problem(1, false)
		outcome, err := Solve(t.Context(), p, Only(p, 0, LevelWeights(p.Levels(), nil)))
		if err != nil {
			t.Fatal(err)
		}
		infeasibleAlone, shortAlone := false, 0.0
		for k := range p.Levels() {
			alone, err := transport.Solve(t.Context(), transport.Level(p, k, p.Levels()))
			if err != nil {
				t.Fatal(err)
			}
			infeasibleAlone, shortAlone = infeasibleAlone || alone.Infeasible, shortAlone+alone.Shortage
		}
		var notes []model.Note
		var byOrder bool
		kind := model.NoteUnmetFloor
		switch {
		case outcome.Plan == nil:
			notes, err = ExplainFloors(t.Context(), p)
			byOrder = !infeasibleAlone
		case slices.Max(outcome.Plan.Shortage) > 0:
			notes, err = ExplainShortage(t.Context(), p, outcome.Plan, outcome)
			notes, byOrder, kind = notes[1:], !near(sum(outcome.Plan.Shortage), shortAlone), model.NoteShortageCause
		default:
			continue
		}
		if err != nil || len(notes) == 0 || notes[0].Kind != kind || strings.Contains(fmt.Sprint(notes), "order") != byOrder {
			t.Fatalf("trial %d: %q, %v; the order is the cause: %v", trial, notes, err, byOrder)
		}
		if byOrder {
			kind += " by order"
		}
		seen[kind]++
	}
	if len(seen) != 4 {
		t.Errorf("saw only %v", seen)
	}
}

// Each bottleneck must be a cut: what its places need, less all that could reach them, is what they miss.
func TestBottlenecksAreCuts(t *testing.T) {
	g := newGenerator(6)
	for trial := range 2000 {
		in := transport.Central(g.problem(1, g.oneIn(2)))
		needs := make([]float64, len(in.Destinations))
		for j := range needs {
			needs[j] = in.Destinations[j].Want
			in.Destinations[j] = transport.Bounds{Want: needs[j], Ceiling: needs[j]}
		}
		for i := range in.Sources {
			in.Sources[i].Floor = 0
		}
		solution, err := transport.Solve(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		missing := 0.0
		found, err := findBottlenecks(t.Context(), in, destinations, needs)
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range found {
			reach := 0.0
			for _, i := range b.partners {
				reach += in.Sources[i].Ceiling
			}
			for lane := range in.Lanes.Len() {
				if from, to := in.Lanes.Ends(lane); slices.Contains(b.places, to) && !slices.Contains(b.partners, from) {
					reach += in.Capacity[lane]
				}
			}
			if missing += b.missing; !near(b.needed-reach, b.missing) {
				t.Fatalf("trial %d: %+v, but %v can reach it", trial, b, reach)
			}
		}
		if !near(missing, solution.Shortage) {
			t.Fatalf("trial %d: the bottlenecks miss %v of %v", trial, missing, solution.Shortage)
		}
	}
}
