package networktest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// horizon lays out a problem with periods. Its places are the plants, then the depots, then the customers.
type horizon struct {
	*model.Problem
	plants, depots, customers int
	products                  []string
}

// route is a lane for all products and periods.
type route struct{ from, to, lead int }

func newHorizon(periods, plants, depots, customers int, products ...string) *horizon {
	h := &horizon{&model.Problem{Objectives: []model.Objective{{Name: "Cost"}}}, plants, depots, customers, products}
	for t := range periods {
		h.Periods = append(h.Periods, fmt.Sprint("W", t+1))
	}
	for place := range plants + depots + customers {
		h.each(func(product, t int) {
			name := h.name(place)
			if place < plants+depots {
				h.Sources = append(h.Sources, model.Source{Name: name, Product: products[product], Period: t})
			}
			if place >= plants {
				h.Destinations = append(h.Destinations, model.Destination{Name: name, Product: products[product], Period: t, Demand: new(uncertain.Number)})
			}
			if plants <= place && place < plants+depots {
				h.Hubs = append(h.Hubs, model.Hub{Source: len(h.Sources) - 1, Destination: len(h.Destinations) - 1})
			}
		})
	}
	return h
}

func (h *horizon) name(place int) string {
	switch {
	case place < h.plants:
		return fmt.Sprint("Plant ", place+1)
	case place < h.plants+h.depots:
		return fmt.Sprint("Depot ", place-h.plants+1)
	}
	return fmt.Sprint("Customer ", place-h.plants-h.depots+1)
}

// each visits the products and the periods, in the order in which a place has them.
func (h *horizon) each(visit func(product, t int)) {
	for product := range h.products {
		for t := range h.Periods {
			visit(product, t)
		}
	}
}

func (h *horizon) source(place, product, t int) int {
	return (place*len(h.products)+product)*len(h.Periods) + t
}

func (h *horizon) destination(place, product, t int) int { return h.source(place-h.plants, product, t) }

// addStock gives a place a stock of each product in each period.
func (h *horizon) addStock(place int, numbers func(product, t int) model.Stock) {
	h.each(func(product, t int) {
		stock := numbers(product, t)
		stock.Place = h.source(place, product, t)
		if place >= h.plants+h.depots {
			stock.Place, stock.AtDestination = h.destination(place, product, t), true
		}
		h.Stocks = append(h.Stocks, stock)
	})
}

// addLanes opens each route in the periods from which goods arrive in time, and has each lane's numbers appended.
func (h *horizon) addLanes(routes []route, appendNumbers func(r route)) {
	slices.SortFunc(routes, func(a, b route) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	h.Lanes.First = []int32{0}
	for place := range h.plants + h.depots {
		count := 0
		for count < len(routes) && routes[count].from == place {
			count++
		}
		h.each(func(product, t int) {
			for _, r := range routes[:count] {
				if t+r.lead < len(h.Periods) {
					h.Lanes.To = append(h.Lanes.To, int32(h.destination(r.to, product, t+r.lead)))
					appendNumbers(r)
				}
			}
			h.Lanes.First = append(h.Lanes.First, int32(h.Lanes.Len()))
		})
		routes = routes[count:]
	}
}

// Season is the size of a company's plan for a year.
type Season struct {
	Periods, Plants, Depots, Customers int
	// LanesEach is how many of the nearest depots can serve a customer.
	LanesEach int
	// Spread makes each demand an interval, so far to either side as a share of it.
	Spread float64
}

// Seasonal returns a problem whose demand has a peak that the plants can meet only by building up stock. Its places lie
// at random in a square, rates follow the distance, and the lanes from a plant to a far depot take a period.
func Seasonal(random *rand.Rand, s Season) *model.Problem {
	h := newHorizon(s.Periods, s.Plants, s.Depots, s.Customers, "")
	points := make([]complex128, s.Plants+s.Depots+s.Customers)
	for place := range points {
		points[place] = complex(1000*random.Float64(), 1000*random.Float64())
	}
	distance := func(a, b int) float64 { return math.Hypot(real(points[a]-points[b]), imag(points[a]-points[b])) }
	cents := func(amount float64) uncertain.Number { return uncertain.Exact(math.Round(100*amount) / 100) }

	usual := h.addSeasonalDemand(random, s.Spread)
	var routes []route
	for plant := range s.Plants {
		making := cents(20 + 6*random.Float64())
		h.each(func(_, t int) {
			source := &h.Sources[h.source(plant, 0, t)]
			source.Supply, source.ProductionCost = uncertain.Exact(math.Round(1.15*(1+s.Spread)*usual/float64(s.Plants))), making
		})
		holding := cents(0.2 + 0.2*random.Float64())
		h.addStock(plant, func(int, int) model.Stock { return model.Stock{HoldingCost: holding} })
		for depot := s.Plants; depot < s.Plants+s.Depots; depot++ {
			routes = append(routes, route{plant, depot, int(distance(plant, depot) / 700)})
		}
	}
	depots := make([]int, s.Depots)
	for d := range depots {
		depots[d] = s.Plants + d
		h.stockDepot(depots[d], usual/float64(s.Depots), cents(0.1+0.3*random.Float64()), cents(1+random.Float64()))
	}
	for customer := s.Plants + s.Depots; customer < len(points); customer++ {
		slices.SortFunc(depots, func(a, b int) int { return cmp.Compare(distance(a, customer), distance(b, customer)) })
		for _, depot := range depots[:min(s.LanesEach, s.Depots)] {
			routes = append(routes, route{depot, customer, 0})
		}
	}
	h.addLanes(routes, func(r route) {
		perKilometre := 0.05
		if r.from < s.Plants {
			perKilometre = 0.02
		}
		h.Objectives[0].Rates.Append(cents(2 + perKilometre*distance(r.from, r.to)))
	})
	return h.Problem
}

// addSeasonalDemand returns what all the customers take in an average period.
func (h *horizon) addSeasonalDemand(random *rand.Rand, spread float64) (usual float64) {
	for customer := range h.customers {
		size := 10 + 90*random.Float64()
		usual += size
		h.each(func(_, t int) {
			season := 1 - 0.4*math.Sin(2*math.Pi*float64(t)/float64(len(h.Periods)))
			units := size * season * (0.8 + 0.4*random.Float64())
			demand := uncertain.Exact(math.Round(units))
			if spread > 0 {
				demand = uncertain.Must(uncertain.Interval(math.Floor(units*(1-spread)), math.Ceil(units*(1+spread))))
			}
			h.Destinations[h.destination(h.plants+h.depots+customer, 0, t)].Demand = &demand
		})
	}
	return usual
}

// stockDepot gives a depot its costs, and limits that suit what it ships in an average period.
func (h *horizon) stockDepot(depot int, usual float64, holding, handling uncertain.Number) {
	share := func(factor float64) uncertain.Number { return uncertain.Exact(math.Round(factor * usual)) }
	h.addStock(depot, func(_, t int) model.Stock {
		h.Sources[h.source(depot, 0, t)].HandlingCost = handling
		stock := model.Stock{HoldingCost: holding, Min: share(0.2), Max: new(share(3))}
		if t == 0 {
			stock.Opening = share(1)
		}
		return stock
	})
}
