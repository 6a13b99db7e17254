package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

func init() {
	register(section{name: "sites", slow: true, run: (*bench).sitesBesideCBC})
	register(section{name: "sites-gaps", run: (*bench).siteGaps})
}

// siteCase is a capacitated facility location problem of the kind that Cornuéjols, Sridharan and Thizy generate: places
// lie at random in a square, a site's fixed cost grows with the root of its capacity, and all capacity is ratio times all demand.
type siteCase struct {
	sites, customers int
	ratio            float64
	single           bool

	demand, capacity, fixed []float64
	rates                   [][]float64
}

func newSiteCase(sites, customers int, ratio float64, single bool) *siteCase {
	c := &siteCase{sites: sites, customers: customers, ratio: ratio, single: single}
	random := rand.New(rand.NewPCG(uint64(sites*customers), uint64(10*ratio)))
	var demand, capacity float64
	points := make([][2]float64, customers)
	for j := range points {
		points[j], c.demand = [2]float64{random.Float64(), random.Float64()}, append(c.demand, float64(5+random.IntN(31)))
		demand += c.demand[j]
	}
	for range sites {
		size, x, y := 10+150*random.Float64(), random.Float64(), random.Float64()
		c.capacity, capacity = append(c.capacity, size), capacity+size
		c.fixed = append(c.fixed, math.Round(90*random.Float64()+(100+10*random.Float64())*math.Sqrt(size)))
		var rates []float64
		for _, point := range points {
			rates = append(rates, math.Round(1000*math.Hypot(point[0]-x, point[1]-y))/100)
		}
		c.rates = append(c.rates, rates)
	}
	for i := range c.capacity {
		c.capacity[i] = math.Ceil(c.capacity[i] * ratio * demand / capacity)
	}
	return c
}

func (c *siteCase) String() string {
	return fmt.Sprintf("%d×%d, capacity %v × demand", c.sites, c.customers, c.ratio)
}

func (c *siteCase) sheet() []byte {
	text := []byte("Cost")
	cells := func(numbers ...float64) {
		for _, v := range numbers {
			text = fmt.Appendf(text, ",%v", v)
		}
	}
	for j := range c.customers {
		text = fmt.Appendf(text, ",C%d", j+1)
	}
	text = append(text, ",Capacity,Fixed cost"...)
	for i, rates := range c.rates {
		text = fmt.Appendf(text, "\nW%d", i+1)
		cells(rates...)
		cells(c.capacity[i], c.fixed[i])
	}
	text = append(text, "\nDemand"...)
	cells(c.demand...)
	return append(text, '\n')
}

// strongFormulation is in the LP format, with x as the share of a customer's demand and a row x ≤ y for every lane.
func (c *siteCase) strongFormulation() []byte {
	var objective, rows, binaries []byte
	for i, rates := range c.rates {
		objective, binaries = fmt.Appendf(objective, " + %v y%d\n", c.fixed[i], i), fmt.Appendf(binaries, " y%d\n", i)
		for j, rate := range rates {
			objective, rows = fmt.Appendf(objective, " + %v x%d_%d\n", rate*c.demand[j], i, j), fmt.Appendf(rows, " x%d_%d - y%d <= 0\n", i, j, i)
		}
		for j, demand := range c.demand {
			rows = fmt.Appendf(rows, " + %v x%d_%d\n", demand, i, j)
		}
		rows = fmt.Appendf(rows, " - %v y%d <= 0\n", c.capacity[i], i)
	}
	for j := range c.customers {
		for i := range c.sites {
			rows = fmt.Appendf(rows, " + x%d_%d\n", i, j)
		}
		rows = append(rows, " = 1\n"...)
	}
	return fmt.Appendf(nil, "Minimize\n total:%sSubject To\n%sBinaries\n%sEnd\n", objective, rows, binaries)
}

// siteRun is a whole run of the command: reading, the plan, each site's reversal, the sensitivity and the report.
type siteRun struct {
	Status  string
	Plan    struct{ Total []float64 }
	Gap     struct{ Value, Bound float64 }
	Seconds struct{ Solve float64 }
	used    usage
}

func processorSeconds(state *os.ProcessState) float64 {
	return (state.UserTime() + state.SystemTime()).Seconds()
}

func (b *bench) solveSites(ctx context.Context, c *siteCase) (run siteRun, err error) {
	if err := os.WriteFile(b.path("sites.csv"), c.sheet(), 0o666); err != nil {
		return run, err
	}
	cmd := exec.CommandContext(ctx, b.binary, "solve", b.path("sites.csv"), "--out", b.path("sites"), "--force", "--quiet", "--json", "--jobs", "1",
		"--single-source="+strconv.FormatBool(c.single))
	out, err := output(cmd)
	if err != nil {
		return run, err
	}
	run.used = usage{processorSeconds(cmd.ProcessState), peakMemory(cmd.ProcessState)}
	return run, json.Unmarshal(out, &run)
}

var cbcOptimum = regexp.MustCompile(`Optimal solution found\s+Objective value:\s+(\S+)`)

func (b *bench) solveSitesByCBC(ctx context.Context, c *siteCase) (total, seconds float64, err error) {
	if err := os.WriteFile(b.path("sites.lp"), c.strongFormulation(), 0o666); err != nil {
		return 0, 0, err
	}
	cmd := exec.CommandContext(ctx, "cbc", b.path("sites.lp"), "-solve", "-quit")
	out, err := output(cmd)
	if err != nil {
		return 0, 0, err
	}
	match := cbcOptimum.FindSubmatch(out)
	if match == nil {
		return 0, 0, errors.New("CBC proved no optimum")
	}
	total, err = strconv.ParseFloat(string(match[1]), 64)
	return total, processorSeconds(cmd.ProcessState), err
}

func (b *bench) sitesBesideCBC(ctx context.Context) error {
	printHeader("Sites to open, split demand, proven", "greyhaul, whole run", "Of that, the plan", "CBC", "Faster by")
	logs, count := 0.0, 0.0
	for _, size := range [][2]int{{16, 50}, {30, 100}, {50, 200}} {
		for _, ratio := range []float64{3, 5, 10} {
			c := newSiteCase(size[0], size[1], ratio, false)
			if !strings.Contains(c.String(), b.match) {
				continue
			}
			ours, err := b.solveSites(ctx, c)
			if err != nil || ours.Status != "optimal" {
				return errors.Join(fmt.Errorf("%v: the status is %q", c, ours.Status), err)
			}
			total, seconds, err := b.solveSitesByCBC(ctx, c)
			if err = errors.Join(err, agree(c.String(), ours.Plan.Total[0], total)); err != nil {
				return err
			}
			logs, count = logs+math.Log(seconds/ours.used.seconds), count+1
			printRow(c.String(), showSeconds(ours.used.seconds), showSeconds(ours.Seconds.Solve), showSeconds(seconds), showRatio(seconds/ours.used.seconds))
		}
	}
	printRow("Geometric mean", "", "", "", showRatio(math.Exp(logs/count)))
	return nil
}

// siteGaps measures each plan against its own bound, so the plan is no further than that from the optimum.
func (b *bench) siteGaps(ctx context.Context) error {
	printHeader("Sites to open, at the default effort", "Gap", "Whole run", "Peak memory")
	for _, c := range []*siteCase{
		newSiteCase(10, 50, 2, true), newSiteCase(20, 100, 3, true), newSiteCase(30, 200, 1.5, true), newSiteCase(30, 200, 3, true), newSiteCase(30, 200, 5, true),
		newSiteCase(100, 1000, 3, false), newSiteCase(100, 1000, 10, false),
	} {
		name := c.String()
		if c.single {
			name += ", single sourcing"
		}
		if !strings.Contains(name, b.match) {
			continue
		}
		run, err := b.solveSites(ctx, c)
		if err != nil {
			return err
		}
		gap := "proven"
		if run.Status != "optimal" {
			gap = fmt.Sprintf("%.2f%%", 100*(run.Gap.Value-run.Gap.Bound)/run.Gap.Value)
		}
		printRow(name, gap, showSeconds(run.used.seconds), run.used.memory())
	}
	return nil
}
