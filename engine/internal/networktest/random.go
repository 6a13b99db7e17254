// Package networktest serves tests: it makes small random networks, and solves
// them as plain linear programs with code that the engine does not share.
package networktest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Shape says which of a random network's numbers are uncertain, and how.
type Shape struct {
	// Levels is 1 for exact numbers, 2 for intervals and 3 for triangles.
	Levels int
	// Rates, Places and Limits each give the chance that a number is uncertain: a rate or a cost;
	// a supply, demand or floor; a capacity, minimum or throughput.
	Rates, Places, Limits float64
	// Unlimited leaves out capacities and throughputs.
	Unlimited  bool
	Objectives int
	// Size multiplies the most places that there may be, and Unit every quantity. Both are 1 if they are not set.
	Size int
	Unit float64
}

type maker struct {
	*rand.Rand
	Shape
}

func (m maker) chance(p float64) bool { return m.Float64() < p }

func (m maker) quantity(least, most int, chanceUncertain float64) uncertain.Number {
	n := m.number(least, most, chanceUncertain)
	if m.Unit == 0 {
		return n
	}
	return n.Mul(uncertain.Exact(m.Unit))
}

func (m maker) number(least, most int, chanceUncertain float64) uncertain.Number {
	low := float64(least + m.IntN(most-least+1))
	switch {
	case m.Levels == 1 || !m.chance(chanceUncertain):
		return uncertain.Exact(low)
	case m.Levels == 2:
		return uncertain.Must(uncertain.Interval(low, low+float64(1+m.IntN(6))))
	}
	likely := low + float64(m.IntN(4))
	return uncertain.Must(uncertain.Triangle(low, likely, likely+float64(1+m.IntN(4))))
}

// Random returns a network with a few plants, hubs and customers, and cycles among the hubs. Each
// further feature is in some of them. All numbers are whole units, and every supply and demand is finite.
func Random(random *rand.Rand, shape Shape) *model.Problem {
	m := maker{random, shape}
	p := &model.Problem{Priced: m.chance(0.2)}
	size := max(m.Size, 1)
	plants, hubs, customers := 1+m.IntN(2*size), m.IntN(4*size), 1+m.IntN(3*size)
	handling, shortage, floors := m.chance(0.5), m.chance(0.4), m.chance(0.3)
	for i := range plants + hubs {
		s := model.Source{Name: fmt.Sprint("P", i), BuyPrice: m.number(0, 9, m.Rates)}
		if i < plants || m.chance(0.3) {
			s.Supply = m.quantity(4, 30, m.Places)
			if floors && m.chance(0.3) {
				s.MinSupply = m.quantity(0, 4, m.Places)
			}
			s.ShipAll = floors && m.chance(0.1)
		}
		if handling {
			s.HandlingCost = m.number(0, 5, m.Rates)
		}
		p.Sources = append(p.Sources, s)
	}
	for j := range hubs + customers {
		d := m.destination(j >= hubs || m.chance(0.4), shortage, floors)
		if d.Name = fmt.Sprint("C", j); j >= hubs && handling {
			d.HandlingCost = m.number(0, 3, m.Rates)
		}
		p.Destinations = append(p.Destinations, d)
	}
	for h := range hubs {
		hub := model.Hub{Source: plants + h, Destination: h}
		if !m.Unlimited && m.chance(0.4) {
			hub.Throughput = new(m.quantity(0, 20, m.Limits))
		}
		p.Sources[hub.Source].Name, p.Destinations[h].Name = fmt.Sprint("H", h), fmt.Sprint("H", h)
		p.Hubs = append(p.Hubs, hub)
	}
	m.addLanes(p, plants)
	return p
}

func (m maker) destination(consumes, shortage, floors bool) model.Destination {
	d := model.Destination{Demand: new(uncertain.Exact(0)), SellPrice: m.number(5, 40, m.Rates)}
	if !consumes {
		return d
	}
	d.Demand = new(m.quantity(0, 12, m.Places))
	if m.chance(0.25) {
		d.MaxDemand = new(m.quantity(8, 25, m.Places))
	}
	if floors && m.chance(0.3) {
		d.MinDemand = m.quantity(0, 3, m.Places)
	}
	if shortage && m.chance(0.6) {
		d.ShortageCost = new(m.number(0, 30, m.Rates))
	}
	return d
}

func (m maker) addLanes(p *model.Problem, plants int) {
	carriers, minimums, capacities := m.chance(0.3), m.chance(0.3), !m.Unlimited && m.chance(0.4)
	open := 0.65 / math.Sqrt(float64(max(m.Size, 1)))
	// Rates may be negative only where every cycle has a limit.
	leastRate := 0
	if capacities && m.chance(0.4) {
		leastRate = -5
	}
	p.Objectives, p.Lanes.First = make([]model.Objective, max(m.Objectives, 1)), []int32{0}
	for i := range p.Sources {
		for j := range p.Destinations {
			isLoop := i >= plants && j == i-plants
			for mode := 0; !isLoop && (mode == 0 && m.chance(open) || mode > 0 && carriers && m.chance(0.3)); mode++ {
				p.Lanes.To = append(p.Lanes.To, int32(j))
				for o := range p.Objectives {
					p.Objectives[o].Rates.Append(m.number(leastRate, 12, m.Rates))
				}
				if carriers {
					p.Modes = append(p.Modes, fmt.Sprint("M", mode))
				}
				if capacities {
					p.Capacity.Append(m.quantity(2, 14, m.Limits))
				}
				if minimums && m.chance(0.2) {
					p.Minimum.Append(m.quantity(0, 3, m.Limits))
				} else if minimums {
					p.Minimum.Append(uncertain.Exact(0))
				}
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
}
