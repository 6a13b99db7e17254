package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/greyhaul/greyhaul/engine/model"
)

func init() {
	register(section{name: "periods", footprint: writesLargeInputs, run: (*bench).periods})
	morePlans = append(morePlans, planCase{"Periods: 52 weeks of 6 plants, 20 depots and 500 customers", func() (*model.Problem, *network) {
		s := newSeason(seeded(seasonSeed), 500)
		return s.problem(), s.network()
	}})
}

const seasonSeed = 24

// periods measures whole runs on a year's plan.
func (b *bench) periods(ctx context.Context) error {
	printHeader("52 weeks, whole run, all cores", "greyhaul", "Peak memory", "HiGHS, the linear program alone", "Faster by")
	for _, customers := range []int{500, 5000} {
		if err := b.compareSeason(ctx, customers); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareSeason(ctx context.Context, customers int) error {
	// HiGHS needs minutes beyond this size.
	const mostForPeer = 500
	name, folder := fmt.Sprint(customers, " customers"), b.path("weeks"+strconv.Itoa(customers))
	s := newSeason(seeded(seasonSeed), customers)
	if err := s.writeFolder(folder); err != nil {
		return err
	}
	_, ours, err := b.solve(ctx, folder)
	if err != nil {
		return err
	}
	if customers > mostForPeer {
		printRow(name, showSeconds(ours.seconds), ours.memory(), "", "")
		return nil
	}
	optimum, theirs, err := b.highs(ctx, s.network())
	if err != nil {
		return err
	}
	printRow(name, showSeconds(ours.seconds), ours.memory(), showSeconds(theirs), showRatio(theirs/ours.seconds))

	answers, _, err := b.solve(ctx, folder, "--json")
	if err != nil {
		return err
	}
	if len(answers) != 1 {
		return fmt.Errorf("%s: %d answers", name, len(answers))
	}
	return agree(name+", HiGHS", answers[0].Plan.Total[0], optimum)
}

// highs returns the optimum that HiGHS finds for a network as a linear program, and its time.
func (b *bench) highs(ctx context.Context, n *network) (optimum, seconds float64, err error) {
	if err := writeFile(b.path(networkFile), n.write); err != nil {
		return 0, 0, err
	}
	answer, err := numbers(b.script(ctx, "highs", b.path(networkFile)), 2)
	if err != nil {
		return 0, 0, err
	}
	return answer[0] + n.paidInAdvance, answer[1], nil
}

// writeFolder writes the plan as an analyst would keep it: one CSV file for each table.
func (s *season) writeFolder(folder string) error {
	if err := os.Mkdir(folder, 0o755); err != nil {
		return err
	}
	return errors.Join(
		writeFile(filepath.Join(folder, "rates.csv"), s.writeRates),
		writeFile(filepath.Join(folder, "demand.csv"), s.writeDemand),
		writeFile(filepath.Join(folder, "plants.csv"), s.writePlants),
		writeFile(filepath.Join(folder, "depots.csv"), s.writeDepots),
	)
}

func (s *season) writeRates(w io.Writer) error {
	text := []byte("From,To,Cost,Lead time\n")
	for place, site := range s.sites {
		for _, r := range site.routes {
			text = fmt.Appendf(text, "%s,%s,%v,%d\n", seasonPlaceName(place), seasonPlaceName(r.to), r.rate, r.leadTime)
		}
	}
	_, err := w.Write(text)
	return err
}

func (s *season) writeDemand(w io.Writer) error {
	text := []byte("Customer,Week,Demand\n")
	for customer, weeks := range s.demand {
		for week, demand := range weeks {
			text = fmt.Appendf(text, "%s,%s,%v\n", seasonPlaceName(seasonSites+customer), weekName(week), demand)
		}
	}
	_, err := w.Write(text)
	return err
}

func (s *season) writePlants(w io.Writer) error {
	text := []byte("Plant,Capacity,Production cost,Holding cost\n")
	for place, site := range s.sites[:seasonPlants] {
		text = fmt.Appendf(text, "%s,%v,%v,%v\n", seasonPlaceName(place), site.capacity, site.production, site.holding)
	}
	_, err := w.Write(text)
	return err
}

func (s *season) writeDepots(w io.Writer) error {
	text := []byte("Depot,Handling cost,Holding cost,Opening stock,Min stock,Max stock\n")
	for depot, site := range s.sites[seasonPlants:] {
		text = fmt.Appendf(text, "%s,%v,%v,%v,%v,%v\n",
			seasonPlaceName(seasonPlants+depot), site.handling, site.holding, site.openingStock, site.minStock, site.maxStock)
	}
	_, err := w.Write(text)
	return err
}
