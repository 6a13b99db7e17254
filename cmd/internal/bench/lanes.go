package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
)

func init() {
	register(section{name: "lanes", slow: true, run: (*bench).lanesBesideCBC})
}

// laneCase is a fixed-charge transportation problem in which supply just meets demand. Each number is drawn evenly from its range.
type laneCase struct {
	sources, destinations int
	demands, rates        [2]int
	charges               [2]int
}

// The first two have the ranges of Roberti, Bartolini and Mingozzi's instances, and the last two about those of Sun and others'.
var laneCases = []laneCase{
	{sources: 30, destinations: 30, demands: [2]int{1, 20}, charges: [2]int{200, 800}},
	{sources: 70, destinations: 70, demands: [2]int{1, 20}, charges: [2]int{200, 800}},
	{sources: 50, destinations: 100, demands: [2]int{1, 1000}, rates: [2]int{3, 8}, charges: [2]int{400, 1600}},
	{sources: 50, destinations: 100, demands: [2]int{1, 1000}, rates: [2]int{3, 8}, charges: [2]int{6400, 25600}},
}

func (c laneCase) String() string {
	return fmt.Sprintf("%d×%d, fixed costs from %d to %d", c.sources, c.destinations, c.charges[0], c.charges[1])
}

// laneTable holds the numbers of a laneCase.
type laneTable struct {
	supply, demand []int
	lanes          []chargedLane
}

type chargedLane struct{ from, to, rate, charge int }

func (c laneCase) draw() (t laneTable) {
	random := rand.New(rand.NewPCG(uint64(c.sources*c.destinations), uint64(c.charges[0])))
	within := func(ends [2]int) int { return ends[0] + random.IntN(ends[1]-ends[0]+1) }
	total := 0
	for j := range c.destinations {
		t.demand = append(t.demand, within(c.demands))
		total += t.demand[j]
	}
	// Each source takes up to twice its even share of what is left, and leaves something for the others.
	for left := c.sources; left > 1; left-- {
		supply := within([2]int{1, min(2*total/left-1, total-left+1)})
		t.supply, total = append(t.supply, supply), total-supply
	}
	t.supply = append(t.supply, total)
	for i := range c.sources {
		for j := range c.destinations {
			t.lanes = append(t.lanes, chargedLane{i, j, within(c.rates), within(c.charges)})
		}
	}
	return t
}

func (t laneTable) sheet() []byte {
	text := []byte("From,To,Cost,Fixed cost\n")
	for _, l := range t.lanes {
		text = fmt.Appendf(text, "S%d,D%d,%d,%d\n", l.from+1, l.to+1, l.rate, l.charge)
	}
	text = append(text, "\nPlace,Supply,Demand\n"...)
	for i, supply := range t.supply {
		text = fmt.Appendf(text, "S%d,%d,\n", i+1, supply)
	}
	for j, demand := range t.demand {
		text = fmt.Appendf(text, "D%d,,%d\n", j+1, demand)
	}
	return append(text, "\nCounted,yes\n"...)
}

// formulation is in the LP format. A lane that is paid for carries up to the lesser of its supply and its demand.
func (t laneTable) formulation() []byte {
	var objective, rows, binaries []byte
	out, in := make([][]byte, len(t.supply)), make([][]byte, len(t.demand))
	for k, l := range t.lanes {
		objective = fmt.Appendf(objective, " + %d x%d + %d y%d\n", l.rate, k, l.charge, k)
		rows = fmt.Appendf(rows, " x%d - %d y%d <= 0\n", k, min(t.supply[l.from], t.demand[l.to]), k)
		binaries = fmt.Appendf(binaries, " y%d\n", k)
		out[l.from] = fmt.Appendf(out[l.from], " + x%d\n", k)
		in[l.to] = fmt.Appendf(in[l.to], " + x%d\n", k)
	}
	for i, supply := range t.supply {
		rows = fmt.Appendf(rows, "%s = %d\n", out[i], supply)
	}
	for j, demand := range t.demand {
		rows = fmt.Appendf(rows, "%s = %d\n", in[j], demand)
	}
	return fmt.Appendf(nil, "Minimize\n total:%sSubject To\n%sBinaries\n%sEnd\n", objective, rows, binaries)
}

// laneRun is a whole run of the command. Gap is nil if the plan is proven best.
type laneRun struct {
	Plan    struct{ Total []float64 }
	Gap     *struct{ Bound float64 }
	seconds float64
}

func (r *laneRun) total() float64 { return r.Plan.Total[0] }

func (r *laneRun) bound() float64 {
	if r.Gap == nil {
		return r.total()
	}
	return r.Gap.Bound
}

func (b *bench) solveLanes(ctx context.Context, t laneTable) (run laneRun, err error) {
	if err := os.WriteFile(b.path("lanes.csv"), t.sheet(), 0o666); err != nil {
		return run, err
	}
	cmd := exec.CommandContext(ctx, b.binary, "solve", b.path("lanes.csv"), "--out", b.path("lanes"), "--force", "--quiet", "--json", "--jobs", "1")
	out, err := output(cmd)
	if err != nil {
		return run, err
	}
	run.seconds = processorSeconds(cmd.ProcessState)
	return run, json.Unmarshal(out, &run)
}

// lanesBesideCBC gives CBC the processor time of our whole run.
func (b *bench) lanesBesideCBC(ctx context.Context) error {
	printHeader("Fixed costs on lanes, at the default effort", "greyhaul's total", "Gap", "Whole run", "CBC's total", "CBC's time", "CBC is dearer by")
	for _, c := range laneCases {
		if !strings.Contains(c.String(), b.match) {
			continue
		}
		table := c.draw()
		ours, err := b.solveLanes(ctx, table)
		if err != nil {
			return err
		}
		if err := os.WriteFile(b.path("lanes.lp"), table.formulation(), 0o666); err != nil {
			return err
		}
		theirs, seconds, err := bestByCBC(ctx, b.path("lanes.lp"), ours.seconds)
		if err != nil {
			return err
		}
		if theirs < ours.bound()*(1-1e-6) {
			return fmt.Errorf("%v: CBC's total of %v is below our bound of %v", c, theirs, ours.bound())
		}
		theirTotal, dearer := "no plan", ""
		if !math.IsInf(theirs, 1) {
			theirTotal, dearer = fmt.Sprintf("%.0f", theirs), fmt.Sprintf("%.1f%%", 100*(theirs/ours.total()-1))
		}
		gap := fmt.Sprintf("%.1f%%", 100*(1-ours.bound()/ours.total()))
		printRow(c.String(), fmt.Sprintf("%.0f", ours.total()), gap, showSeconds(ours.seconds), theirTotal, showSeconds(seconds), dearer)
	}
	return nil
}
