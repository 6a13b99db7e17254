package study

import (
	"cmp"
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

	suppliers, placeOf := suppliersOf(p, central), map[customer]int{}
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
	addDistances(p, central, serving.Customers, placeOf)
	return serving
}

// addUpstream names the places behind each supplier. A place stands in the tier nearest to the customer.
func addUpstream(p *model.Problem, central *model.Plan, customers []result.Served) {
	into := map[string][]model.Shipment{}
	for _, s := range central.Shipments {
		if name := p.Destinations[p.Lanes.To[s.Lane]].Name; s.Quantity[0] > 0 {
			into[name] = append(into[name], s)
		}
	}
	isHub := map[string]bool{}
	for _, hub := range p.Hubs {
		isHub[p.Sources[hub.Source].Name] = true
	}
	known := map[customer][][]string{}
	for _, served := range customers {
		for k := range served.From {
			key := customer{served.From[k].Name, served.Product}
			if _, isKnown := known[key]; !isKnown {
				known[key] = tiersBehind(p, key, into, isHub)
			}
			served.From[k].Upstream = known[key]
		}
	}
}

func tiersBehind(p *model.Problem, place customer, into map[string][]model.Shipment, isHub map[string]bool) (tiers [][]string) {
	seen := map[string]bool{place.name: true}
	for tier := []string{place.name}; ; {
		var behind []string
		quantities := map[string]float64{}
		for _, name := range tier {
			for _, s := range into[name] {
				from, _ := p.Lanes.Ends(s.Lane)
				source := p.Sources[from].Name
				if !isHub[name] || seen[source] || !agree(place.product, p.LaneProduct(s.Lane)) {
					continue
				}
				if quantities[source] == 0 {
					behind = append(behind, source)
				}
				quantities[source] += s.Quantity[0]
			}
		}
		if len(behind) == 0 {
			return tiers
		}
		for _, name := range behind {
			seen[name] = true
		}
		slices.SortStableFunc(behind, func(a, b string) int { return cmp.Compare(quantities[b], quantities[a]) })
		tiers, tier = append(tiers, behind), behind
	}
}

func addDistances(p *model.Problem, central *model.Plan, customers []result.Served, placeOf map[customer]int) {
	distanceOf := distances(p)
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
