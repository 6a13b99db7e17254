package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func init() {
	register(section{name: "plans", footprint: solvesInProcess, run: (*bench).plans})
	register(section{name: "ranges", footprint: solvesInProcess, run: (*bench).withoutPeers})
}

// sized is a family at one size.
type sized struct {
	name                  string
	family                family
	sources, destinations int
}

var (
	freightFamilies = []sized{
		{"Towns", towns, 8, 25000}, {"Towns", towns, 40, 20000}, {"Towns", towns, 250, 6000}, {"Towns", towns, 900, 1200},
		{"Towns, transposed", suppliers, 20000, 40}, {"Zone tariffs", zones, 60, 8000}, {"Weight × distance", product, 800, 800},
	}
	otherFamilies = []sized{
		{"Random rates", uniform, 1000, 1000}, {"Random rates", uniform, 100, 10000}, {"Random rates", uniform, 2000, 2000},
		{"Map distances", onMap, 1000, 1000}, {"Map distances", onMap, 100, 10000}, {"Map distances", onMap, 2000, 2000},
		{"Map distances", onMap, 10000, 100}, {"Assignment", assignment, 1000, 1000}, {"Squared distances on a grid", onGrid, 1024, 1024},
		{"Weight × distance", product, 1000, 1000}, {"Route list of 200,000 lanes", routeList, 10000, 10000},
	}
	// morePlans holds rows that are no plain tables. Other files add to it from their init.
	morePlans []planCase
)

// planCase is a row of the table of plans: one problem, as greyhaul and as the peers take it.
type planCase struct {
	name  string
	build func() (*model.Problem, *network)
}

func planCases(families []sized) (cases []planCase) {
	for _, f := range families {
		cases = append(cases, planCase{fmt.Sprintf("%s, %d×%d", f.name, f.sources, f.destinations), func() (*model.Problem, *network) {
			in := f.family(seeded(1), f.sources, f.destinations)
			return in.problem(uncertain.Exact), in.network()
		}})
	}
	return cases
}

// ratios sums up how many times faster than LEMON some rows are.
type ratios struct {
	logs, least float64
	count       int
	worst       string
}

func (r *ratios) add(name string, ratio float64) {
	if r.count == 0 || ratio < r.least {
		r.worst, r.least = name, ratio
	}
	r.logs += math.Log(ratio)
	r.count++
}

func printSummary(label string, ratio float64) {
	printRow("**"+label+"**", "", "", "**"+showRatio(ratio)+"**", "", "")
}

func (b *bench) plans(ctx context.Context) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	printHeader("The plan, one thread", "greyhaul", "LEMON", "Faster by", "POT", "Faster by")
	var all ratios
	for _, group := range []struct {
		name  string
		cases []planCase
	}{{"the freight shapes above", planCases(freightFamilies)}, {"all rows", append(planCases(otherFamilies), morePlans...)}} {
		for _, c := range group.cases {
			if !strings.Contains(c.name, b.match) {
				continue
			}
			ratio, err := b.comparePlan(ctx, c)
			if err != nil {
				return err
			}
			all.add(c.name, ratio)
		}
		if b.match == "" {
			printSummary("Geometric mean of "+group.name, math.Exp(all.logs/float64(all.count)))
		}
	}
	if b.match == "" {
		printSummary("The worst: "+all.worst, all.least)
	}
	return nil
}

func (b *bench) comparePlan(ctx context.Context, c planCase) (ratio float64, err error) {
	problem, network := c.build()
	total, timing, err := analyze(ctx, problem, b.runs)
	if err != nil {
		return 0, err
	}
	optimum, lemon, err := b.lemon(ctx, network)
	if err != nil {
		return 0, err
	}
	ours := timing.Solve.Seconds()
	row := []string{c.name, showSeconds(ours), showSeconds(lemon), showRatio(lemon / ours), "", ""}
	err = agree(c.name+", LEMON", total, optimum)
	// POT takes only full tables.
	if len(problem.Hubs) == 0 && len(network.arcs) == len(problem.Sources)*len(problem.Destinations) {
		pot, potErr := numbers(b.script(ctx, "pot", b.path(networkFile), "1"), 2)
		if potErr != nil {
			return 0, potErr
		}
		row[4], row[5] = showSeconds(pot[1]), showRatio(pot[1]/ours)
		err = errors.Join(err, agree(c.name+", POT", total, pot[0]))
	}
	printRow(row...)
	return lemon / ours, err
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

// patience is how long one problem is solved again and again, once it has been solved twice.
const patience = 2 * time.Second

// analyze returns the plan's first total and the fastest times, which are the JSON's "seconds".
func analyze(ctx context.Context, p *model.Problem, runs int) (total float64, fastest engine.Timing, err error) {
	fastest = engine.Timing{Solve: math.MaxInt64, Sensitivity: math.MaxInt64}
	for run, started := 0, time.Now(); run < runs && (run < 2 || time.Since(started) < patience); run++ {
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
