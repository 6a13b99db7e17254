package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strconv"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

type planCase struct {
	name                  string
	family                family
	sources, destinations int
}

// headlineCases are the ones behind the geometric mean. The others keep tuning from serving one family.
var (
	headlineCases = []planCase{
		{"Random rates", uniform, 1000, 1000}, {"Random rates", uniform, 100, 10000}, {"Random rates", uniform, 2000, 2000},
		{"Map distances", onMap, 1000, 1000}, {"Map distances", onMap, 100, 10000}, {"Map distances", onMap, 2000, 2000},
	}
	otherCases = []planCase{
		{"Assignment", assignment, 1000, 1000}, {"Squared distances on a grid", onGrid, 1024, 1024},
		{"Map distances", onMap, 10000, 100}, {"Weight × distance", product, 1000, 1000},
		{"Route list of 200,000 lanes", routeList, 10000, 10000},
	}
)

func (b *bench) plans(ctx context.Context) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	printHeader("The plan, one thread", "greyhaul", "LEMON", "Faster by", "POT", "Faster by")
	logRatios := 0.0
	for _, c := range headlineCases {
		ratio, err := b.comparePlan(ctx, c)
		if err != nil {
			return err
		}
		logRatios += math.Log(ratio)
	}
	printRow("**Geometric mean of the six above**", "", "", "**"+showRatio(math.Exp(logRatios/float64(len(headlineCases))))+"**", "", "")
	for _, c := range otherCases {
		if _, err := b.comparePlan(ctx, c); err != nil {
			return err
		}
	}
	return b.withoutPeers(ctx)
}

func (b *bench) comparePlan(ctx context.Context, c planCase) (ratio float64, err error) {
	name := fmt.Sprintf("%s, %d×%d", c.name, c.sources, c.destinations)
	in, file := c.family(seeded(1), c.sources, c.destinations), b.path("lanes.bin")
	if err := writeFile(file, in.writeLanes); err != nil {
		return 0, err
	}
	total, timing, err := analyze(ctx, in.problem(uncertain.Exact), b.runs)
	if err != nil {
		return 0, err
	}
	lemon, err := numbers(exec.CommandContext(ctx, b.path("lemon"), file, strconv.Itoa(b.runs)), 2)
	if err != nil {
		return 0, err
	}
	ours := timing.Solve.Seconds()
	row := []string{name, showSeconds(ours), showSeconds(lemon[1]), showRatio(lemon[1] / ours), "", ""}
	err = agree(name+", LEMON", total, lemon[0])
	if len(in.rates) == c.sources*c.destinations { // POT takes only full tables
		pot, potErr := numbers(b.script(ctx, "pot", file, "2"), 2)
		if potErr != nil {
			return 0, potErr
		}
		row[4], row[5] = showSeconds(pot[1]), showRatio(pot[1]/ours)
		err = errors.Join(err, agree(name+", POT", total, pot[0]))
	}
	printRow(row...)
	return lemon[1] / ours, err
}

// withoutPeers measures the work that no peer does.
func (b *bench) withoutPeers(ctx context.Context) error {
	printHeader("No peer, one thread", "The plan", "All rate ranges", "Ranges ÷ plan")
	rng := seeded(2)
	for _, c := range []struct {
		name    string
		problem *model.Problem
		runs    int
	}{
		{"Random rates, 1000×1000, not degenerate", uniform(rng, 1000, 1000).problem(func(v float64) uncertain.Number {
			return uncertain.Exact(v + rng.Float64())
		}), b.runs},
		{"Triangles, 500×500", uniform(rng, 500, 500).problem(func(v float64) uncertain.Number {
			return uncertain.Must(uncertain.Triangle(v*(1-0.2*rng.Float64()), v, v*(1+0.2*rng.Float64())))
		}), 1},
	} {
		_, timing, err := analyze(ctx, c.problem, c.runs)
		if err != nil {
			return err
		}
		plan, ranges := timing.Solve.Seconds(), timing.Sensitivity.Seconds()
		printRow(c.name, showSeconds(plan), showSeconds(ranges), showRatio(ranges/plan))
	}
	return nil
}

// analyze returns the plan's first total and the fastest times, which are the JSON's "seconds".
func analyze(ctx context.Context, p *model.Problem, runs int) (total float64, fastest engine.Timing, err error) {
	fastest = engine.Timing{Solve: math.MaxInt64, Sensitivity: math.MaxInt64}
	for range runs {
		debug.FreeOSMemory() // each run pays for fresh memory, as a new process would
		r, err := engine.Analyze(ctx, p, engine.Options{Draws: new(int64)})
		if err != nil {
			return 0, fastest, err
		}
		if !r.Status.HasPlan() {
			return 0, fastest, fmt.Errorf("the status is %s", r.Status)
		}
		total = r.Plan.Totals[0][0]
		fastest.Solve, fastest.Sensitivity = min(fastest.Solve, r.Timing.Solve), min(fastest.Sensitivity, r.Timing.Sensitivity)
	}
	return total, fastest, nil
}
