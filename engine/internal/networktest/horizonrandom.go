package networktest

import (
	"math/rand/v2"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// horizonMaker fills a horizon with random numbers.
type horizonMaker struct {
	maker
	*horizon
}

// RandomHorizon returns a small problem with periods and no choices. Any place may keep stock, and each further feature
// is in some of them: lead times, prices, production costs, two products that share limits. Every supply is finite.
func RandomHorizon(random *rand.Rand, shape Shape) *model.Problem {
	m := horizonMaker{maker: maker{random, shape}}
	periods, products := 1+m.IntN(3), []string{""}
	if m.chance(0.3) {
		periods, products = min(periods, 2), []string{"Tiles", "Bricks"}
	}
	m.horizon = newHorizon(periods, 1+m.IntN(2), m.IntN(3), 1+m.IntN(2), products...)
	m.Priced = m.chance(0.2)
	m.Problem.Objectives = make([]model.Objective, max(m.Shape.Objectives, 1))
	places := m.plants + m.depots + m.customers
	for place := range places {
		if place < m.plants+m.depots {
			m.fillSource(place)
		}
		if place >= m.plants {
			m.fillDestination(place)
		}
		if m.chance(0.6) {
			m.fillStock(place)
		}
	}
	m.fillThroughputs()
	var routes []route
	for from := range m.plants + m.depots {
		for to := m.plants; to < places; to++ {
			if from != to && m.chance(0.75) {
				routes = append(routes, route{from, to, m.IntN(5) / 4})
			}
		}
	}
	capacities := !m.Unlimited && m.chance(0.2)
	m.horizon.addLanes(routes, func(route) {
		for o := range m.Problem.Objectives {
			m.Problem.Objectives[o].Rates.Append(m.number(1, 12, m.Rates))
		}
		if capacities {
			m.Capacity.Append(m.quantity(4, 16, m.Shape.Limits))
		}
	})
	return m.Problem
}

func (m horizonMaker) fillSource(place int) {
	makes, paysToMake, handles := place < m.plants || m.chance(0.2), m.chance(0.5), m.chance(0.5)
	m.each(func(product, t int) {
		s := &m.Sources[m.source(place, product, t)]
		s.BuyPrice = m.number(0, 6, m.Rates)
		if makes {
			s.Supply = m.quantity(4, 24, m.Places)
			s.ShipAll = m.chance(0.03)
		}
		if paysToMake {
			s.ProductionCost = m.number(0, 12, m.Rates)
		}
		if handles {
			s.HandlingCost = m.number(0, 4, m.Rates)
		}
	})
}

func (m horizonMaker) fillDestination(place int) {
	isCustomer := place >= m.plants+m.depots
	consumes, paysShortage := isCustomer || m.chance(0.2), m.chance(0.25)
	m.each(func(product, t int) {
		d := &m.Destinations[m.horizon.destination(place, product, t)]
		d.SellPrice = m.number(10, 40, m.Rates)
		if consumes {
			d.Demand = new(m.quantity(0, 12, m.Places))
		}
		if consumes && paysShortage {
			d.ShortageCost = new(m.number(5, 40, m.Rates))
		}
		if isCustomer && m.chance(0.2) {
			d.HandlingCost = m.number(0, 3, m.Rates)
		}
	})
}

func (m horizonMaker) fillStock(place int) {
	sometimes := func(chance float64, least, most int) (n uncertain.Number) {
		if m.chance(chance) {
			return m.quantity(least, most, m.Shape.Limits)
		}
		return n
	}
	ceiling := func(chance float64, least, most int) *uncertain.Number {
		if m.Unlimited || !m.chance(chance) {
			return nil
		}
		return new(m.quantity(least, most, m.Shape.Limits))
	}
	last := len(m.Periods) - 1
	shared := make([]model.Stock, len(m.Periods))
	if len(m.products) > 1 {
		for t := range shared {
			shared[t].SharedMin, shared[t].SharedMax = sometimes(0.2, 1, 4), ceiling(0.5, 4, 14)
		}
		shared[last].SharedClosing = sometimes(0.2, 1, 6)
	}
	m.addStock(place, func(_, t int) model.Stock {
		stock := shared[t]
		stock.HoldingCost, stock.Min, stock.Max = m.number(0, 4, m.Rates), sometimes(0.2, 1, 3), ceiling(0.3, 3, 12)
		if t == 0 {
			stock.Opening = sometimes(0.5, 1, 12)
		}
		if t == last {
			stock.Closing = sometimes(0.25, 1, 5)
		}
		return stock
	})
}

// fillThroughputs keeps a throughput that products share exact, so that a scenario need not pick it once for all.
func (m horizonMaker) fillThroughputs() {
	for depot := range m.depots {
		if m.Unlimited || !m.chance(0.4) {
			continue
		}
		shares := len(m.products) > 1 && m.chance(0.6)
		m.each(func(product, t int) {
			hub := &m.Hubs[m.source(depot, product, t)]
			switch {
			case !shares:
				hub.Throughput = new(m.quantity(2, 16, m.Shape.Limits))
			case product == 0:
				hub.Throughput, hub.Shared = new(m.quantity(4, 20, 0)), true
			default:
				hub.Throughput, hub.Shared = m.Hubs[m.source(depot, 0, t)].Throughput, true
			}
		})
	}
}

// AddChoices gives some of a [RandomHorizon]'s sources a fixed cost that changes from period to period, and may ask for single sourcing.
func AddChoices(random *rand.Rand, shape Shape, p *model.Problem) {
	m := maker{random, shape}
	rents, sites := map[string][]*uncertain.Number{}, 0
	for i := range p.Sources {
		s := &p.Sources[i]
		if rents[s.Name] == nil {
			rents[s.Name] = make([]*uncertain.Number, len(p.Periods))
			if sites < 3 && m.chance(0.6) {
				sites++
				for t := range p.Periods {
					rents[s.Name][t] = new(m.number(0, 40, m.Rates))
				}
			}
		}
		s.FixedCost = rents[s.Name][s.Period]
	}
	p.SingleSource = p.Sources[0].Product == "" && m.chance(0.3)
	if sites > 1 && m.chance(0.3) {
		p.MinOpen = 1 + m.IntN(sites)
	} else if sites > 1 && m.chance(0.3) {
		p.MaxOpen = new(sites - 1)
	}
}
