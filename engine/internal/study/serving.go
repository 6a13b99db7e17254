package study

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Serve shares what a plan at central values pays among its customers.
func Serve(p *model.Problem, central *model.Plan) *result.Serving {
	g := newGoods(p, central)
	g.passOnCosts()
	serving := &result.Serving{Unassigned: g.unassigned}
	serving.Unassigned.Shortage = central.Costs.Shortage[0]

	suppliers := suppliersOf(p, central)
	placeOf := make(map[customer]int, len(suppliers))
	serving.Customers = slices.Grow(serving.Customers, len(suppliers))
	for j := range p.Destinations {
		d, balance := &p.Destinations[j], central.Destinations[j]
		used := balance.Moved[0]
		if used == 0 && balance.Left[0] == 0 {
			continue
		}
		k, known := placeOf[customerOf(d)]
		if !known {
			k = len(serving.Customers)
			placeOf[customerOf(d)] = k
			serving.Customers = append(serving.Customers, result.Served{Name: d.Name, Product: d.Product, From: suppliers[customerOf(d)]})
		}
		served, value := &serving.Customers[k], g.pools[g.poolOf[j]].perUnit.times(used)
		served.Quantity += used
		served.Shortage += balance.Left[0]
		served.Earned += value[earned]
		if p.Priced {
			served.Earned += used * d.SellPrice.Central()
		}
		served.Cost.Transport += value[transport]
		served.Cost.Handling += value[handling]
		served.Cost.Fixed += value[fixed]
		served.Cost.Purchase += value[purchase]
		served.Cost.Holding += value[holding]
	}
	addUpstream(p, central, serving.Customers)
	addDistances(p, central, serving, placeOf)
	return serving
}

func addDistances(p *model.Problem, central *model.Plan, serving *result.Serving, placeOf map[customer]int) {
	distanceOf, straight := distances(p)
	customers := serving.Customers
	serving.StraightLines = straight
	carried, covered := make([]float64, len(customers)), make([]float64, len(customers))
	for _, s := range central.Shipments {
		if k, isCustomer := placeOf[customerOf(&p.Destinations[p.Lanes.To[s.Lane]])]; isCustomer && s.Quantity[0] > 0 {
			carried[k] += s.Quantity[0]
			covered[k] += s.Quantity[0] * distanceOf(s.Lane)
		}
	}
	for k := range customers {
		if distance := covered[k] / carried[k]; !math.IsNaN(distance) {
			customers[k].Distance = &distance
		}
	}
}
