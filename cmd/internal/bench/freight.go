package main

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/greyhaul/greyhaul/engine/model"
)

// towns is shaped like real freight: customers bunch in 40 towns of very uneven size, orders are
// lognormal, and a rate has a fixed part and a part that tapers with distance.
func towns(rng *rand.Rand, sources, destinations int) *instance {
	return townsWithSpare(rng, sources, destinations, 1)
}

// townsWithSpare is towns with so many times as much supply as demand.
func townsWithSpare(rng *rand.Rand, sources, destinations int, spare float64) *instance {
	const townCount, townRadius, paretoShape = 40, 0.02, 1.2
	centres, sizes := make([]location, townCount), make([]float64, townCount)
	for t := range centres {
		centres[t], sizes[t] = location{rng.Float64(), rng.Float64()}, math.Expm1(rng.ExpFloat64()/paretoShape)+0.2
	}
	in := &instance{lanes: model.AllLanes(sources, destinations), rates: make([]float64, 0, sources*destinations)}
	customers, town, total := make([]location, destinations), weighted(rng, sizes), 0.0
	for j := range customers {
		centre := centres[town()]
		customers[j] = location{centre.x + townRadius*rng.NormFloat64(), centre.y + townRadius*rng.NormFloat64()}
		in.demand = append(in.demand, math.Floor(math.Exp(3+1.2*rng.NormFloat64())+5))
		total += in.demand[j]
	}
	shares := make([]float64, sources)
	for i := range sources {
		depot := location{rng.Float64(), rng.Float64()}
		for _, c := range customers {
			in.rates = append(in.rates, math.Floor(300+10000*math.Pow(math.Hypot(c.x-depot.x, c.y-depot.y), 0.8)))
		}
		// Sums of four exponentials make the shares Dirichlet(4).
		shares[i] = rng.ExpFloat64() + rng.ExpFloat64() + rng.ExpFloat64() + rng.ExpFloat64()
		in.supply = append(in.supply, 1)
	}
	source := weighted(rng, shares)
	for range int(total*spare) - sources {
		in.supply[source()]++
	}
	return in
}

// weighted returns a function that draws an index in proportion to its weight.
func weighted(rng *rand.Rand, weights []float64) func() int {
	upTo, total := make([]float64, len(weights)), 0.0
	for i, weight := range weights {
		total += weight
		upTo[i] = total
	}
	return func() int { return sort.SearchFloat64s(upTo, total*rng.Float64()) }
}

// suppliers is towns transposed: many sources in towns ship to a few depots.
func suppliers(rng *rand.Rand, sources, destinations int) *instance {
	forward := towns(rng, destinations, sources)
	in := &instance{lanes: model.AllLanes(sources, destinations), supply: forward.demand, demand: forward.supply}
	for i := range sources {
		for j := range destinations {
			in.rates = append(in.rates, forward.rates[j*sources+i])
		}
	}
	return in
}

// zones is towns under a tariff of about eight rates, so that most lanes tie.
func zones(rng *rand.Rand, sources, destinations int) *instance {
	const zoneWidth = 1500
	in := towns(rng, sources, destinations)
	for lane, rate := range in.rates {
		in.rates[lane] = zoneWidth * math.Ceil(rate/zoneWidth)
	}
	return in
}
