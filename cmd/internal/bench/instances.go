package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// instance is a balanced problem in whole numbers, which every peer can take.
type instance struct {
	lanes          model.Lanes
	rates          []float64
	supply, demand []float64
}

// family makes an instance of some kind and size.
type family func(rng *rand.Rand, sources, destinations int) *instance

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2026)) }

// table returns a full table with the given rates and random, balanced quantities.
func table(rng *rand.Rand, sources, destinations int, rate func(i, j int) float64) *instance {
	in := &instance{lanes: model.AllLanes(sources, destinations), rates: make([]float64, 0, sources*destinations)}
	for i := range sources {
		for j := range destinations {
			in.rates = append(in.rates, rate(i, j))
		}
	}
	total := 100 * max(sources, destinations)
	in.supply, in.demand = split(rng, total, sources), split(rng, total, destinations)
	return in
}

// split divides total into whole parts, the largest about ten times the smallest.
func split(rng *rand.Rand, total, parts int) []float64 {
	shares, sum := make([]float64, parts), 0.0
	for i := range shares {
		shares[i] = 0.1 + 0.9*rng.Float64()
		sum += shares[i]
	}
	left := total
	for i := range shares {
		shares[i] = math.Floor(shares[i] / sum * float64(total))
		left -= int(shares[i])
	}
	for i := range left {
		shares[i]++
	}
	return shares
}

// uniform has independent rates from 1 to 1,000.
func uniform(rng *rand.Rand, sources, destinations int) *instance {
	return table(rng, sources, destinations, func(_, _ int) float64 { return float64(1 + rng.IntN(1000)) })
}

type location struct{ x, y float64 }

func scatter(rng *rand.Rand, count int) []location {
	const mapSide = 1000
	places := make([]location, count)
	for i := range places {
		places[i] = location{mapSide * rng.Float64(), mapSide * rng.Float64()}
	}
	return places
}

func distance(a, b location) float64 { return math.Round(math.Hypot(a.x-b.x, a.y-b.y)) }

// onMap has the rounded distances between random places on a square of side 1,000.
func onMap(rng *rand.Rand, sources, destinations int) *instance {
	from, to := scatter(rng, sources), scatter(rng, destinations)
	return table(rng, sources, destinations, func(i, j int) float64 { return distance(from[i], to[j]) })
}

// assignment is uniform with every quantity 1.
func assignment(rng *rand.Rand, sources, destinations int) *instance {
	in := uniform(rng, sources, destinations)
	in.supply, in.demand = slices.Repeat([]float64{1}, sources), slices.Repeat([]float64{1}, destinations)
	return in
}

// onGrid has the squared distances between the cells of a square grid.
func onGrid(rng *rand.Rand, sources, destinations int) *instance {
	side := int(math.Sqrt(float64(sources)))
	return table(rng, sources, destinations, func(i, j int) float64 {
		across, down := i%side-j%side, i/side-j/side
		return float64(across*across + down*down)
	})
}

// product charges a source's factor times a destination's, so that all sources like the same destinations.
func product(rng *rand.Rand, sources, destinations int) *instance {
	factors := make([]float64, sources+destinations)
	for i := range factors {
		factors[i] = float64(1 + rng.IntN(300))
	}
	return table(rng, sources, destinations, func(i, j int) float64 { return factors[i] * factors[sources+j] })
}

// routeList opens 20 random lanes a source. The quantities are those of a random plan, so demand can be met.
func routeList(rng *rand.Rand, sources, destinations int) *instance {
	const lanesEach = 20
	in := &instance{lanes: model.Lanes{First: []int32{0}}, supply: make([]float64, sources), demand: make([]float64, destinations)}
	for i := range sources {
		var open []int32
		for len(open) < lanesEach {
			if j := rng.Int32N(int32(destinations)); !slices.Contains(open, j) {
				open = append(open, j)
			}
		}
		slices.Sort(open)
		for _, j := range open {
			quantity := float64(rng.IntN(11))
			in.supply[i] += quantity
			in.demand[j] += quantity
			in.rates = append(in.rates, float64(1+rng.IntN(1000)))
		}
		in.lanes.To = append(in.lanes.To, open...)
		in.lanes.First = append(in.lanes.First, int32(len(in.lanes.To)))
	}
	return in
}

// network returns the instance as the peers take it: the sources, and then the destinations.
func (in *instance) network() *network {
	n := &network{arcs: make([]arc, 0, len(in.rates))}
	for i, supply := range in.supply {
		n.balance = append(n.balance, int32(supply))
		for lane, end := in.lanes.Of(i); lane < end; lane++ {
			n.arcs = append(n.arcs, arc{int32(i), int32(len(in.supply)) + in.lanes.To[lane], int32(in.rates[lane]), noCapacity})
		}
	}
	for _, demand := range in.demand {
		n.balance = append(n.balance, -int32(demand))
	}
	return n
}

// problem returns the instance with each number passed through blur.
func (in *instance) problem(blur func(float64) uncertain.Number) *model.Problem {
	p := &model.Problem{Lanes: in.lanes, Objectives: []model.Objective{{Name: "Cost"}}}
	p.Objectives[0].Rates.Grow(len(in.rates))
	for _, rate := range in.rates {
		p.Objectives[0].Rates.Append(blur(rate))
	}
	for i, supply := range in.supply {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("S", i+1), Supply: blur(supply)})
	}
	for j, demand := range in.demand {
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("D", j+1), Demand: new(blur(demand))})
	}
	return p
}
