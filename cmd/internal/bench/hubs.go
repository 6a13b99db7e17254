package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func init() {
	for _, c := range []struct {
		name  string
		build func(*rand.Rand) *hubNetwork
	}{
		{"Hubs: 50 plants, 200 hubs, 10,000 customers", func(rng *rand.Rand) *hubNetwork { return twoStages(rng, false) }},
		{"Hubs: the same with throughputs", func(rng *rand.Rand) *hubNetwork { return twoStages(rng, true) }},
		{"Hubs: 200,000 lanes through 1,000 linked depots", linkedDepots},
		{"Hubs: 200,000 lanes between 20,000 towns", roads},
		{"Hubs: 200,000 lanes at random between 20,000 places", randomLanes},
	} {
		morePlans = append(morePlans, planCase{c.name, func() (*model.Problem, *network) {
			n := c.build(seeded(15))
			return n.problem(), n.network()
		}})
	}
}

// hubNetwork is a network in whole numbers. A place that lanes both enter and leave is a hub.
type hubNetwork struct {
	places []hubPlace
}

type hubPlace struct {
	location
	// throughput is 0 for no limit.
	supply, demand, throughput, handling float64
	// to lists the places that its lanes lead to, in rising order.
	to []int32
}

// freightRate has a fixed part and a part that tapers with distance. Trunk lanes are cheaper.
func freightRate(from, to *hubPlace) float64 {
	tapered := math.Pow(math.Hypot(from.x-to.x, from.y-to.y), 0.8)
	if to.demand == 0 {
		return math.Floor(50 + 15*tapered)
	}
	return math.Floor(300 + 40*tapered)
}

// newHubNetwork places plants and depots anywhere on the map. Half the customers bunch in 40 towns,
// orders are lognormal, and the plants can make a fifth more than is ordered.
func newHubNetwork(rng *rand.Rand, plants, depots, customers int) (n *hubNetwork, ordered float64) {
	const townCount, townRadius = 40, 20
	n = &hubNetwork{}
	centres := scatter(rng, townCount)
	for v, at := range scatter(rng, plants+depots+customers) {
		place := hubPlace{location: at, handling: float64(rng.IntN(200))}
		if v >= plants+depots {
			if centre := centres[rng.IntN(townCount)]; v%2 == 0 {
				place.location = location{centre.x + townRadius*rng.NormFloat64(), centre.y + townRadius*rng.NormFloat64()}
			}
			place.demand, place.handling = math.Floor(math.Exp(3+1.2*rng.NormFloat64())+5), 0
		}
		n.places, ordered = append(n.places, place), ordered+place.demand
	}
	for i, supply := range split(rng, int(1.2*ordered), plants) {
		n.places[i].supply = supply
	}
	return n, ordered
}

func placesFrom(first, count int) (places []int32) {
	for v := range count {
		places = append(places, int32(first+v))
	}
	return places
}

// twoStages opens every lane from a plant to a hub and from a hub to a customer. Throughputs add up to 1.5 times the orders.
func twoStages(rng *rand.Rand, limited bool) *hubNetwork {
	const plants, hubs, customers = 50, 200, 10_000
	n, ordered := newHubNetwork(rng, plants, hubs, customers)
	for i := range plants {
		n.places[i].to = placesFrom(plants, hubs)
	}
	for h, throughput := range split(rng, int(1.5*ordered), hubs) {
		if n.places[plants+h].to = placesFrom(plants+hubs, customers); limited {
			n.places[plants+h].throughput = throughput
		}
	}
	return n
}

// nearest returns so many of some places, the nearest to v first, and never v itself.
func (n *hubNetwork) nearest(v int, among []int32, count int) []int32 {
	squared := func(w int32) float64 {
		across, down := n.places[w].x-n.places[v].x, n.places[w].y-n.places[v].y
		return across*across + down*down
	}
	var best []int32
	for _, w := range among {
		if int(w) != v && (len(best) < count || squared(w) < squared(best[count-1])) {
			at, _ := slices.BinarySearchFunc(best, w, func(a, b int32) int { return cmp.Compare(squared(a), squared(b)) })
			best = slices.Insert(best, at, w)[:min(len(best)+1, count)]
		}
	}
	return best
}

// linkedDepots has each plant reach 100 depots, each depot 10 others, and each customer served by its 5 nearest.
// Every second depot has a throughput.
func linkedDepots(rng *rand.Rand) *hubNetwork {
	const plants, depots, customers = 100, 1000, 36_000
	n, ordered := newHubNetwork(rng, plants, depots, customers)
	all := placesFrom(plants, depots)
	for i := range plants {
		n.places[i].to = n.nearest(i, all, 100)
	}
	for h, throughput := range split(rng, int(4*ordered), depots) {
		if n.places[plants+h].to = n.nearest(plants+h, all, 10); h%2 == 0 {
			n.places[plants+h].throughput = throughput
		}
	}
	for c := plants + depots; c < len(n.places); c++ {
		for _, h := range n.nearest(c, all, 5) {
			n.places[h].to = append(n.places[h].to, int32(c))
		}
	}
	return n
}

// roads is a jittered grid of towns that all pass goods on, each to its 10 nearest. One in 100 has a plant.
func roads(rng *rand.Rand) *hubNetwork {
	const plants, across, down, step = 200, 160, 125, 6
	n, _ := newHubNetwork(rng, plants, 0, across*down-plants)
	rng.Shuffle(len(n.places), func(a, b int) { n.places[a], n.places[b] = n.places[b], n.places[a] })
	for v := range n.places {
		n.places[v].location = location{step * (float64(v%across) + rng.Float64()), step * (float64(v/across) + rng.Float64())}
	}
	for v := range n.places {
		first := max(v-3*across-3, 0)
		n.places[v].to = n.nearest(v, placesFrom(first, min(v+3*across+4, len(n.places))-first), 10)
	}
	return n
}

// randomLanes is like NETGEN's networks: each place leads to the next and to 9 others anywhere. Every tenth has a throughput.
func randomLanes(rng *rand.Rand) *hubNetwork {
	const plants, count = 200, 20_000
	n, _ := newHubNetwork(rng, plants, 0, count-plants)
	for v := range n.places {
		place := &n.places[v]
		for w := (v + 1) % count; len(place.to) < 10; w = rng.IntN(count) {
			if w != v && !slices.Contains(place.to, int32(w)) {
				place.to = append(place.to, int32(w))
			}
		}
		if v >= plants && v%10 == 0 {
			place.throughput = float64(20 + rng.IntN(200))
		}
	}
	return n
}

func (n *hubNetwork) problem() *model.Problem {
	p := &model.Problem{Lanes: model.Lanes{First: []int32{0}}}
	entered, column := make([]bool, len(n.places)), make([]int32, len(n.places))
	for v := range n.places {
		slices.Sort(n.places[v].to)
		for _, w := range n.places[v].to {
			entered[w] = true
		}
	}
	for v, place := range n.places {
		if entered[v] = entered[v] || place.demand > 0; entered[v] {
			column[v] = int32(len(p.Destinations))
			p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("P", v), Demand: new(uncertain.Exact(place.demand))})
		}
	}
	var rates []float64
	for v, place := range n.places {
		if len(place.to) == 0 {
			continue
		}
		if hub := (model.Hub{Source: len(p.Sources), Destination: int(column[v])}); entered[v] {
			if place.throughput > 0 {
				hub.Throughput = new(uncertain.Exact(place.throughput))
			}
			p.Hubs = append(p.Hubs, hub)
		}
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("P", v), Supply: uncertain.Exact(place.supply), HandlingCost: uncertain.Exact(place.handling)})
		for _, w := range place.to {
			p.Lanes.To, rates = append(p.Lanes.To, column[w]), append(rates, freightRate(&place, &n.places[w]))
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(rates)))
	}
	p.Objectives = []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries(rates)}}
	return p
}

// network gives LEMON the smallest graph that will do: a node for each place, a second
// only for a hub with a throughput, and one that takes the spare supply.
func (n *hubNetwork) network() *network {
	spare := int32(len(n.places))
	g := &network{balance: make([]int32, spare+1)}
	for v, place := range n.places {
		g.balance[v] = int32(place.supply - place.demand)
		g.balance[spare] -= g.balance[v]
		if place.supply > 0 {
			g.arcs = append(g.arcs, arc{int32(v), spare, 0, noCapacity})
		}
		exit := int32(v)
		if place.throughput > 0 {
			exit, g.balance = int32(len(g.balance)), append(g.balance, 0)
			g.arcs = append(g.arcs, arc{int32(v), exit, 0, int32(place.throughput)})
		}
		for _, w := range place.to {
			g.arcs = append(g.arcs, arc{exit, w, int32(freightRate(&place, &n.places[w]) + place.handling), noCapacity})
		}
	}
	slices.SortStableFunc(g.arcs, func(a, b arc) int { return cmp.Compare(a.Tail, b.Tail) })
	return g
}
