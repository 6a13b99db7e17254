package engine

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withBands cuts the distributions of p at the given bands. It changes nothing that p shares with another problem.
func withBands(p *model.Problem, bands uncertain.Bands) {
	p.Objectives, p.Hubs = slices.Clone(p.Objectives), slices.Clone(p.Hubs)
	p.Sources, p.Destinations = slices.Clone(p.Sources), slices.Clone(p.Destinations)
	series := []*uncertain.Series{&p.Capacity, &p.Minimum, &p.FixedCost, &p.TruckCost, &p.TruckCapacity}
	for o := range p.Objectives {
		series = append(series, &p.Objectives[o].Rates)
	}
	for _, s := range series {
		*s = s.WithBands(bands)
	}
	always := func(numbers ...*uncertain.Number) {
		for _, n := range numbers {
			*n = n.WithBands(bands)
		}
	}
	ifSet := func(numbers ...**uncertain.Number) {
		for _, n := range numbers {
			if *n != nil {
				*n = new((*n).WithBands(bands))
			}
		}
	}
	for i := range p.Sources {
		s := &p.Sources[i]
		always(&s.Supply, &s.MinSupply, &s.BuyPrice, &s.HandlingCost)
		ifSet(&s.FixedCost, &s.CoverCost)
	}
	for j := range p.Destinations {
		d := &p.Destinations[j]
		always(&d.MinDemand, &d.SellPrice, &d.HandlingCost, &d.SurplusCost)
		ifSet(&d.Demand, &d.MaxDemand, &d.ShortageCost)
	}
	for h := range p.Hubs {
		ifSet(&p.Hubs[h].Throughput)
	}
}
