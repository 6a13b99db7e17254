package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestBottlenecksAccountForWhatAnLPCannotMeet(t *testing.T) {
	infeasible, short := 0, 0
	for seed := range uint64(1500) {
		p := networktest.Random(rand.New(rand.NewPCG(seed, 19)), networktest.Shape{Levels: 1})
		want, e := networktest.Exact(p), explainer{Compiled: Compile(p), in: quantities(network.Compile(p), 1)[0]}
		causes, err := ExplainFloors(t.Context(), Compile(p))
		if err != nil || strings.HasPrefix(causes[0].Message, "Each level") != want.Feasible {
			t.Fatalf("seed %d: got %v, %v; want %+v", seed, causes, err, want)
		}
		if !want.Feasible {
			infeasible++
			continue
		}
		found, shortage, err := e.shortage(t.Context(), false)
		if err != nil || math.Abs(shortage-want.Shortage) > 1e-6 || (len(found) > 0) != (shortage > 0) {
			t.Fatalf("seed %d: got %v for %v, %v; want %v", seed, found, shortage, err, want.Shortage)
		}
		if shortage > 0 {
			short++
		}
	}
	if infeasible < 100 || short < 100 {
		t.Errorf("only %d networks are infeasible and %d short", infeasible, short)
	}
}

func TestCausesNameHubsAndLanes(t *testing.T) {
	exact, none := uncertain.Exact, math.Inf(1)
	throughputs := func(p *model.Problem) { p.Hubs[0].Throughput, p.Hubs[1].Throughput = new(exact(8)), new(exact(12)) }
	for want, change := range map[string]func(p *model.Problem){
		"The bottleneck: 30 is wanted at Shop, but only 20 can move, through North and South at full throughput.": throughputs,
		"only 13 can move, through North at full throughput and over South → Shop at full capacity.": func(p *model.Problem) {
			throughputs(p)
			p.Capacity = exactSeries(none, none, none, none, none, 5)
		},
		"Shop must receive at least 25, but only 20 can move, through North and South at full throughput: 5 missing. Lower the floor, raise a throughput": func(p *model.Problem) {
			throughputs(p)
			p.Destinations[2].MinDemand = exact(25)
		},
		"North → Shop and South → Shop must carry at least 36, but the open lanes can move only 30, to Shop: 6 missing.": func(p *model.Problem) {
			p.Minimum = exactSeries(0, 0, 0, 16, 0, 20)
		},
		"Mill → North has a minimum of 9, which is 2 above its own capacity of 7.": func(p *model.Problem) {
			p.Minimum, p.Capacity = exactSeries(9, 0, 0, 0, 0, 0), exactSeries(7, none, none, none, none, none)
		},
		"The total counts 90 for the shortage at Shop.": func(p *model.Problem) { p.Destinations[2].ShortageCost = new(exact(3)) },
		"through North and South at full throughput. The total counts 900": func(p *model.Problem) {
			throughputs(p)
			p.Destinations[2].ShortageCost = new(exact(90))
		},
	} {
		p := depots()
		change(p)
		outcome, err := Solve(t.Context(), Compile(p), Only(p, 0, []float64{1}))
		if err != nil {
			t.Fatal(err)
		}
		causes, err := ExplainFloors(t.Context(), Compile(p))
		if outcome.Plan != nil {
			causes, err = ExplainShortage(t.Context(), Compile(p), outcome.Plan, outcome)
		}
		if said := fmt.Sprint(causes); err != nil || !strings.Contains(said, want) {
			t.Errorf("got %s, %v\nwant %s", said, err, want)
		}
	}
}
