package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func init() {
	register(section{name: "company", slow: true, run: (*bench).companiesBesideCBC})
	register(section{name: "shared-hubs", run: (*bench).sharedHubs})
}

// company has plants, depots whose throughput five products share, and shops, at random in a square of 1,000 km.
type company struct {
	seed  uint64
	shops int
	// throughput is that of all the depots together, as a multiple of all demand. The plants can make one and a half times that demand.
	throughput float64
	// chooses gives the depots a rent, has each demand come from one of them, and puts rates and demands within a tenth of their values.
	chooses bool
}

const companyPlants, companyDepots = 5, 25

var companyProducts = []string{"Tiles", "Bricks", "Sand", "Glass", "Timber"}

func (c company) number(value float64) string {
	if c.chooses {
		return fmt.Sprintf(`"[%.3f, %.3f]"`, 0.9*value, 1.1*value)
	}
	return fmt.Sprintf("%.2f", value)
}

func (c company) sheet() []byte {
	random := rand.New(rand.NewPCG(c.seed, 27))
	scatter := func(count int) (places []complex128) {
		for range count {
			places = append(places, complex(1000*random.Float64(), 1000*random.Float64()))
		}
		return places
	}
	plants, depots, shops := scatter(companyPlants), scatter(companyDepots), scatter(c.shops)
	text := []byte("From,To,Cost\n")
	for j, depot := range depots {
		for i, plant := range plants {
			text = fmt.Appendf(text, "Plant %d,Depot %d,%s\n", i+1, j+1, c.number(2+0.022*cmplx.Abs(plant-depot)))
		}
		for k, shop := range shops {
			text = fmt.Appendf(text, "Depot %d,Shop %d,%s\n", j+1, k+1, c.number(3+0.05*cmplx.Abs(depot-shop)))
		}
	}
	text = c.appendPlaces(append(text, '\n'), random)
	if c.chooses {
		return append(text, "\nCounted,yes\nSingle source,yes\n"...)
	}
	return append(text, "\nCounted,yes\n"...)
}

func (c company) appendPlaces(text []byte, random *rand.Rand) []byte {
	text = append(text, "Place,Product,Supply,Demand,Throughput,Fixed cost\n"...)
	total := 0.0
	for k := range c.shops {
		for _, product := range companyProducts {
			demand := float64(10 * (1 + random.IntN(7)))
			text, total = fmt.Appendf(text, "Shop %d,%s,,%s,,\n", k+1, product, c.number(demand)), total+demand
		}
	}
	for i := range companyPlants {
		for _, product := range companyProducts {
			text = fmt.Appendf(text, "Plant %d,%s,%.0f,,,\n", i+1, product, 1.5*total/companyPlants/float64(len(companyProducts)))
		}
	}
	for j := range companyDepots {
		text = fmt.Appendf(text, "Depot %d,,,,%.0f,", j+1, c.throughput*total/companyDepots*(0.65+0.7*random.Float64()))
		if c.chooses {
			text = fmt.Appendf(text, "%d", c.shops*(100+random.IntN(75)))
		}
		text = append(text, '\n')
	}
	return text
}

// companyRun is a whole run of the command, with the range, the simulation and the sensitivity.
type companyRun struct {
	Status  string
	Gap     *struct{ Value, Bound float64 }
	Choices struct{ Total float64 }
	Seconds struct{ Solve float64 }
	used    usage
}

func (b *bench) solveCompany(ctx context.Context, c company, flags ...string) (run companyRun, err error) {
	if err := os.WriteFile(b.path("company.csv"), c.sheet(), 0o666); err != nil {
		return run, err
	}
	args := []string{"solve", b.path("company.csv"), "--out", b.path("company"), "--force", "--quiet", "--json", "--jobs", "1"}
	cmd := exec.CommandContext(ctx, b.binary, append(args, flags...)...)
	out, err := output(cmd)
	if err != nil {
		return run, err
	}
	run.used = usage{processorSeconds(cmd.ProcessState), peakMemory(cmd.ProcessState)}
	return run, json.Unmarshal(out, &run)
}

// companiesBesideCBC gives CBC the program that --mps writes, and the processor time of our whole run.
func (b *bench) companiesBesideCBC(ctx context.Context) error {
	printHeader("25 depots to choose, 400 shops, 5 products", "Total", "Gap", "Whole run", "Peak memory", "CBC's total", "CBC's time")
	companies := []company{{seed: 6, shops: 400, throughput: 2, chooses: true}}
	for seed := range uint64(5) {
		companies = append(companies, company{seed: seed + 1, shops: 400, throughput: 4, chooses: true})
	}
	for _, c := range companies {
		name := fmt.Sprintf("Sheet %d, throughput %v × demand", c.seed, c.throughput)
		if !strings.Contains(name, b.match) {
			continue
		}
		ours, err := b.solveCompany(ctx, c, "--mps")
		if err != nil {
			return err
		}
		programs, _ := filepath.Glob(b.path("company/*.mps"))
		if len(programs) != 1 {
			return fmt.Errorf("%s: there are %d MPS files, and not one", name, len(programs))
		}
		theirs, seconds, err := bestByCBC(ctx, programs[0], ours.used.seconds)
		if err != nil {
			return err
		}
		gap, theirTotal := "proven", "no plan"
		if ours.Gap != nil {
			gap = fmt.Sprintf("%.2f%%", 100*(1-ours.Gap.Bound/ours.Gap.Value))
		}
		if !math.IsInf(theirs, 1) {
			theirTotal = fmt.Sprintf("%.0f", theirs)
		}
		printRow(name, fmt.Sprintf("%.0f", ours.Choices.Total), gap, showSeconds(ours.used.seconds), ours.used.memory(), theirTotal, showSeconds(seconds))
	}
	return nil
}

func (b *bench) sharedHubs(ctx context.Context) error {
	printHeader("5 products that share 25 depots, throughput 1.3 × demand", "The plan", "Whole run", "Peak memory")
	for _, shops := range []int{200, 2000} {
		run, err := b.solveCompany(ctx, company{seed: 1, shops: shops, throughput: 1.3})
		if err != nil {
			return err
		}
		if run.Status != "optimal" {
			return fmt.Errorf("%d shops: the status is %q", shops, run.Status)
		}
		printRow(fmt.Sprintf("%d shops", shops), showSeconds(run.Seconds.Solve), showSeconds(run.used.seconds), run.used.memory())
	}
	return nil
}
