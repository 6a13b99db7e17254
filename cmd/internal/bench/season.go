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

const (
	seasonWeeks, seasonPlants, seasonDepots = 52, 6, 20
	// seasonSites are the places that ship and keep stock: the plants, and then the depots.
	seasonSites = seasonPlants + seasonDepots
)

// season is a year's plan in whole numbers. Its demand has a peak that the plants can meet only by building up stock.
type season struct {
	sites []seasonSite
	// demand has a row of weeks for each customer.
	demand [][]float64
}

// seasonSite is a plant or a depot. Its numbers hold in every week.
type seasonSite struct {
	capacity, production, handling float64
	// maxStock is 0 for no limit.
	holding, openingStock, minStock, maxStock float64
	// routes are in the order of the places that they lead to.
	routes []seasonRoute
}

// seasonRoute leads to a place: a site, or past those a customer.
type seasonRoute struct {
	to, leadTime int
	rate         float64
}

func newSeason(rng *rand.Rand, customers int) *season {
	s := &season{}
	usual := s.addDemand(rng, customers)
	between := func(least, most int) float64 { return float64(least + rng.IntN(most-least+1)) }
	for range seasonPlants {
		s.sites = append(s.sites, seasonSite{
			capacity: math.Round(1.15 * usual / seasonPlants), production: between(2000, 2600), holding: between(20, 40),
		})
	}
	share := math.Round(usual / seasonDepots)
	for range seasonDepots {
		s.sites = append(s.sites, seasonSite{
			handling: between(100, 200), holding: between(10, 40),
			openingStock: share, minStock: math.Round(share / 5), maxStock: 3 * share,
		})
	}
	s.addRoutes(scatter(rng, seasonSites+customers))
	return s
}

// addDemand returns what all the customers take in an average week.
func (s *season) addDemand(rng *rand.Rand, customers int) (usual float64) {
	for range customers {
		size := 10 + 90*rng.Float64()
		usual += size
		weeks := make([]float64, seasonWeeks)
		for week := range weeks {
			swing := 1 - 0.4*math.Sin(2*math.Pi*float64(week)/seasonWeeks)
			weeks[week] = math.Round(size * swing * (0.8 + 0.4*rng.Float64()))
		}
		s.demand = append(s.demand, weeks)
	}
	return usual
}

// addRoutes leads from each plant to every depot, and to each customer from the nearest depots.
func (s *season) addRoutes(places []location) {
	const depotsPerCustomer, distancePerWeek = 6, 700
	distance := func(a, b int) float64 { return math.Hypot(places[a].x-places[b].x, places[a].y-places[b].y) }
	var depots []int
	for depot := seasonPlants; depot < seasonSites; depot++ {
		depots = append(depots, depot)
		for plant := range seasonPlants {
			far := distance(plant, depot)
			s.sites[plant].routes = append(s.sites[plant].routes, seasonRoute{depot, int(far / distancePerWeek), math.Round(200 + 2*far)})
		}
	}
	for customer := seasonSites; customer < len(places); customer++ {
		slices.SortFunc(depots, func(a, b int) int { return cmp.Compare(distance(a, customer), distance(b, customer)) })
		for _, depot := range depots[:depotsPerCustomer] {
			route := seasonRoute{to: customer, rate: math.Round(200 + 5*distance(depot, customer))}
			s.sites[depot].routes = append(s.sites[depot].routes, route)
		}
	}
}

func seasonPlaceName(place int) string {
	switch {
	case place < seasonPlants:
		return fmt.Sprint("Plant ", place+1)
	case place < seasonSites:
		return fmt.Sprint("Depot ", place-seasonPlants+1)
	}
	return fmt.Sprint("Shop ", place-seasonSites+1)
}

func weekName(week int) string { return fmt.Sprint("W", week+1) }

func (s *season) problem() *model.Problem {
	p := &model.Problem{Lanes: model.Lanes{First: []int32{0}}}
	for week := range seasonWeeks {
		p.Periods = append(p.Periods, weekName(week))
	}
	var rates []float64
	for place, site := range s.sites {
		for week := range seasonWeeks {
			site.addTo(p, place, week)
			for _, r := range site.routes {
				if arrival := week + r.leadTime; arrival < seasonWeeks {
					p.Lanes.To = append(p.Lanes.To, int32((r.to-seasonPlants)*seasonWeeks+arrival))
					rates = append(rates, r.rate)
				}
			}
			p.Lanes.First = append(p.Lanes.First, int32(len(rates)))
		}
	}
	for customer, weeks := range s.demand {
		name := seasonPlaceName(seasonSites + customer)
		for week, demand := range weeks {
			p.Destinations = append(p.Destinations, model.Destination{Name: name, Period: week, Demand: new(uncertain.Exact(demand))})
		}
	}
	p.Objectives = []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries(rates)}}
	return p
}

// addTo gives a problem the site's source and stock in one week, and makes a depot a hub.
func (site *seasonSite) addTo(p *model.Problem, place, week int) {
	name, source := seasonPlaceName(place), len(p.Sources)
	p.Sources = append(p.Sources, model.Source{
		Name: name, Period: week, Supply: uncertain.Exact(site.capacity),
		ProductionCost: uncertain.Exact(site.production), HandlingCost: uncertain.Exact(site.handling),
	})
	stock := model.Stock{Place: source, HoldingCost: uncertain.Exact(site.holding), Min: uncertain.Exact(site.minStock)}
	if week == 0 {
		stock.Opening = uncertain.Exact(site.openingStock)
	}
	if site.maxStock > 0 {
		stock.Max = new(uncertain.Exact(site.maxStock))
	}
	p.Stocks = append(p.Stocks, stock)
	if place >= seasonPlants {
		p.Hubs = append(p.Hubs, model.Hub{Source: source, Destination: len(p.Destinations)})
		p.Destinations = append(p.Destinations, model.Destination{Name: name, Period: week, Demand: new(uncertain.Number)})
	}
}

// network gives the peers the smallest graph that will do: a node for each place and week, and one for the world outside.
// The least stock is kept in advance.
func (s *season) network() *network {
	node := func(place, week int) int32 { return int32(place*seasonWeeks + week) }
	outside := node(seasonSites+len(s.demand), 0)
	g := &network{balance: make([]int32, outside+1)}
	carry := func(from, to int32, units float64) {
		g.balance[from] -= int32(units)
		g.balance[to] += int32(units)
	}
	for place, site := range s.sites {
		carry(outside, node(place, 0), site.openingStock)
		for week := range seasonWeeks {
			here, later := node(place, week), node(place, week+1)
			if week == seasonWeeks-1 {
				later = outside
			}
			if site.capacity > 0 {
				g.arcs = append(g.arcs, arc{outside, here, int32(site.production), int32(site.capacity)})
			}
			stock := arc{here, later, int32(site.holding), noCapacity}
			if site.maxStock > 0 {
				stock.Capacity = int32(site.maxStock - site.minStock)
			}
			g.arcs = append(g.arcs, stock)
			carry(here, later, site.minStock)
			g.paidInAdvance += site.holding * site.minStock
			for _, r := range site.routes {
				if arrival := week + r.leadTime; arrival < seasonWeeks {
					g.arcs = append(g.arcs, arc{here, node(r.to, arrival), int32(r.rate + site.handling), noCapacity})
				}
			}
		}
	}
	for customer, weeks := range s.demand {
		for week, demand := range weeks {
			carry(node(seasonSites+customer, week), outside, demand)
		}
	}
	slices.SortStableFunc(g.arcs, func(a, b arc) int { return cmp.Compare(a.Tail, b.Tail) })
	return g
}
