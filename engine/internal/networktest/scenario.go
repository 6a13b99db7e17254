package networktest

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Picks chooses a value for each number of a scenario, by what the number is.
type Picks struct {
	Quantity, Cost, SellPrice func(uncertain.Number) float64
}

// Scenario returns a copy of p with exact numbers. It asks for the quantities in the same order every time.
func Scenario(p *model.Problem, picks Picks) *model.Problem {
	type pick = func(uncertain.Number) float64
	one := func(by pick, numbers ...*uncertain.Number) {
		for _, n := range numbers {
			*n = uncertain.Exact(by(*n))
		}
	}
	optional := func(by pick, numbers ...**uncertain.Number) {
		for _, n := range numbers {
			if *n != nil {
				*n = new(uncertain.Exact(by(**n)))
			}
		}
	}
	series := func(by pick, s *uncertain.Series) {
		var picked uncertain.Series
		for i := range s.Len() {
			picked.Append(uncertain.Exact(by(s.At(i))))
		}
		*s = picked
	}
	q := *p
	q.Sources, q.Destinations, q.Hubs, q.Objectives = slices.Clone(p.Sources), slices.Clone(p.Destinations), slices.Clone(p.Hubs), slices.Clone(p.Objectives)
	for i := range q.Sources {
		s := &q.Sources[i]
		one(picks.Quantity, &s.Supply, &s.MinSupply)
		one(picks.Cost, &s.BuyPrice, &s.HandlingCost)
		if len(p.Periods) > 0 {
			one(picks.Cost, &s.ProductionCost)
		}
	}
	for j := range q.Destinations {
		d := &q.Destinations[j]
		optional(picks.Quantity, &d.Demand, &d.MaxDemand)
		one(picks.Quantity, &d.MinDemand)
		optional(picks.Cost, &d.ShortageCost)
		one(picks.Cost, &d.HandlingCost)
		one(picks.SellPrice, &d.SellPrice)
	}
	for h := range q.Hubs {
		optional(picks.Quantity, &q.Hubs[h].Throughput)
	}
	q.Stocks = pickedStocks(p, picks)
	series(picks.Quantity, &q.Capacity)
	series(picks.Quantity, &q.Minimum)
	for o := range q.Objectives {
		series(picks.Cost, &q.Objectives[o].Rates)
	}
	return &q
}
