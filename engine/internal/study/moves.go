package study

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// customer is a place and a product, over all periods.
type customer struct{ name, product string }

func customerOf(d *model.Destination) customer { return customer{d.Name, d.Product} }

// suppliersOf returns, for each place and product that receives anything, who ships it how much, the most first.
func suppliersOf(p *model.Problem, chosen *model.Plan) map[customer][]result.Supplier {
	customers := min(len(p.Destinations), len(chosen.Shipments)) / max(len(p.Periods), 1)
	all := make(map[customer][]result.Supplier, customers)
	type pair struct {
		customer
		source string
	}
	placeOf := make(map[pair]int, customers)
	for _, s := range chosen.Shipments {
		if s.Quantity[0] == 0 {
			continue
		}
		from, to := p.Lanes.Ends(s.Lane)
		key := pair{customerOf(&p.Destinations[to]), p.Sources[from].Name}
		place, known := placeOf[key]
		if !known {
			place = len(all[key.customer])
			placeOf[key], all[key.customer] = place, append(all[key.customer], result.Supplier{Name: key.source})
		}
		all[key.customer][place].Quantity += s.Quantity[0]
	}
	for _, suppliers := range all {
		slices.SortStableFunc(suppliers, func(a, b result.Supplier) int { return cmp.Compare(b.Quantity, a.Quantity) })
	}
	return all
}

// moves lists the customers that get more from a new source than from the one that brought them most before.
func moves(before, after *result.Outcome) (list []result.Move) {
	was, is := suppliersOf(before.Problem, before.Plan), suppliersOf(after.Problem, after.Plan)
	p, seen := before.Problem, map[customer]bool{}
	for j, isHub := range hubDestinations(p) {
		c := customerOf(&p.Destinations[j])
		if isHub || seen[c] {
			continue
		}
		seen[c] = true
		move := result.Move{Customer: c.name, Product: c.product}
		if len(was[c]) > 0 {
			move.From, move.Quantity = was[c][0].Name, was[c][0].Quantity
		}
		if len(is[c]) > 0 {
			move.To, move.Quantity = is[c][0].Name, is[c][0].Quantity
		}
		stillLeads := slices.ContainsFunc(is[c], func(s result.Supplier) bool { return s.Name == move.From && s.Quantity == move.Quantity })
		if move.From != move.To && !stillLeads {
			list = append(list, move)
		}
	}
	return list
}

func (c customer) String() string {
	if c.product == "" {
		return c.name
	}
	return c.name + " (" + c.product + ")"
}
