// Package build is the one builder of the importer: it reads the cells of a [facts.Problem] into a problem.
//
// It knows nothing of layouts: a matrix, a route list and a range that the user pinned are all
// series of facts, and so are a border and a list. It works in these steps:
//
//  0. Order lines are added up into ordinary demands (orders.go, ordersums.go), for the periods that are planned (planfor.go).
//  1. The sources and the destinations are those of the leading lanes. The lists are joined to them by name (sides.go).
//  2. Each place's numbers are read, for each product and period (quantities.go, periods.go). Bounds that stand apart are
//     made one number, repeats must agree, and order lines add up (value.go).
//  3. A name on both sides becomes a hub if the rules of hubs.go say so. A line with no lane and no quantity is dropped.
//  4. Each place gives a source or a destination for each of its products and periods (places.go), and perhaps a stock (stock.go).
//  5. The lanes are read in the problem's order, one for each carrier and period (lanes.go, terms.go, laneperiods.go), or measured on the globe (coordinates.go).
//     A rate card (cards.go, surcharge.go) gives a lane its rate by the shipments that it would carry (pricing.go).
//
// Every fault is recorded with its cell, and the work goes on, so that the user gets them all at once.
// Every cell that is used is entered in the book's ledger, from which the audit learns what was not.
package build

import (
	"cmp"
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/baseline"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

type builder struct {
	*facts.Problem
	reader
	ctx    context.Context
	source reading.Source
	p      *model.Problem

	sources, destinations *side
	// staged is set if some lanes follow others.
	staged bool

	leads, distances        stack
	objectives, information []stack
	terms                   [role.Count]stack
	lengths                 lengths
	// routes lists the lanes that may be open, in order. It is nil if all may be.
	routes []route

	orders *orders
	// cards holds the rates for money, and hasCards is set if some have bands, minimum charges or surcharges.
	cards     []*cardRates
	hasCards  bool
	actuals   actuals
	ofActuals baseline.Orders

	dictionary
	calendar
	// products lists those that some place has a quantity of.
	products []int32

	// parts and lots are room that is used again for each number.
	parts []part
	lots  []lotPart
	// checked holds the keys whose names have been checked.
	checked map[*keys.Key]bool
	// told holds the lists that a warning has spoken of, and limits those that are hubs' throughputs.
	told, limits map[*facts.List]bool
	// openDemand is set if a demand has the sign <= or >=. Only then does = on a supply say more than "balanced".
	openDemand bool
	// demandsByPeriod is set if a missing demand is 0, as it is by period and with orders.
	demandsByPeriod bool
	// negatedDemands is set if the demands are all written with a minus.
	negatedDemands bool
	// lanesSeen is set once the places with open lanes are marked.
	lanesSeen, hasHubs, nameUsedTwice bool
}

// Problem reads the facts of a problem. The problem, or the faults, are left in r.
// It returns what the orders and the rate cards say of today's shipments.
func Problem(ctx context.Context, source reading.Source, r *reading.Reading, given *facts.Problem) baseline.Orders {
	b := builder{
		Problem: given, reader: reader{Reading: r, ledger: source.Ledger}, ctx: ctx, source: source, p: &model.Problem{},
		checked: map[*keys.Key]bool{}, told: map[*facts.List]bool{}, limits: map[*facts.List]bool{},
	}
	b.build()
	return b.ofActuals
}

func (b *builder) build() {
	b.staged = slices.ContainsFunc(b.Leads, func(l facts.Lanes) bool { return l.Stage > 0 })
	b.settleMoney()
	b.findOrders()
	b.findCards()
	b.findActuals()
	b.findHorizon()
	b.Span = cmp.Or(b.spanOfOrders(), b.spanOfPeriods())
	b.SettleUnits(b.numbers(), b.Counted)
	ordersRead := b.sumOrders()
	b.checkPlanFor()
	if !b.hasPeriods() {
		b.leaveOutStock()
	}
	if b.checkHorizon(); b.horizon.Mixed != nil {
		return // every period would seem to lack most of its numbers
	}
	b.findWords()
	b.checkColumns()
	b.sources, b.destinations = b.newSide(true), b.newSide(false)
	b.partNamesakes()
	b.join(b.sources, b.destinations)
	b.join(b.destinations, b.sources)
	b.joinLanes()
	if !ordersRead {
		return // every demand would seem to be missing
	}
	if b.nameUsedTwice {
		return // its numbers would all seem to disagree
	}
	b.listRoutes()
	b.readQuantities()
	b.findHubs()
	b.findStores()
	b.findMakers()
	b.addPlaces()
	b.addStocks()
	b.findLengths()
	firstRate, rateCell := b.readLanes()
	b.recordLists()
	b.checkProducts()
	b.locate()
	b.measureRest()
	b.ofActuals = b.forActuals()
	b.Finish(b.p, firstRate, b.splitSizes(rateCell))
}

// settleMoney finds the objective that pays for places and choices. With none, their costs are left out.
func (b *builder) settleMoney() {
	b.p.Priced = b.has(role.BuyPrice) || b.has(role.SellPrice)
	if b.p.Priced && !b.has(role.SellPrice) {
		b.Warnf(grid.Spot{}, "there are buy prices but no sell prices, so the total is a profit of minus the cost")
	}
	money := slices.IndexFunc(b.Objectives, func(o facts.Objective) bool { return o.Money })
	if money >= 0 {
		b.p.MoneyObjective = money
		return
	}
	reason := "it is money, and the rates are " + cell.Quote(b.Objectives[0].Name) + ", which is not: give the rates as costs"
	isMoney := func(s *facts.Series) bool {
		if !s.Role.IsCost() && s.Role != role.LaneFixedCost {
			return false
		}
		b.Suspect(s.Area(), s.Heading, reason)
		return true
	}
	b.Lists = slices.DeleteFunc(b.Lists, func(l facts.List) bool { return isMoney(&l.Series) })
	b.Terms = slices.DeleteFunc(b.Terms, func(l facts.Lanes) bool { return isMoney(&l.Series) })
}

func (b *builder) has(r role.Role) bool {
	return slices.ContainsFunc(b.Lists, func(l facts.List) bool { return l.Role == r })
}

// joinLanes joins every series of lanes to the places.
func (b *builder) joinLanes() {
	for _, o := range b.Objectives {
		b.p.Objectives = append(b.p.Objectives, model.Objective{Name: o.Name, Maximize: o.Maximize})
		var s stack
		for i := range o.Lanes {
			s = append(s, b.checkedView(&o.Lanes[i]))
			b.recordLanes(o.Name, &o.Lanes[i])
		}
		b.objectives = append(b.objectives, s)
	}
	for i := range b.Terms {
		l := &b.Terms[i]
		b.terms[l.Role] = append(b.terms[l.Role], b.checkedView(l))
		b.recordLanes(l.Role.String(), l)
	}
	for i := range b.Distances {
		b.distances = append(b.distances, b.checkedView(&b.Distances[i]))
		b.recordLanes("Distance", &b.Distances[i])
	}
	for _, o := range b.Information {
		var s stack
		for i := range o.Lanes {
			s = append(s, b.newView(&o.Lanes[i]))
			b.Explain(o.Lanes[i].Area(), "it is reported, and not optimised")
		}
		b.information = append(b.information, s)
	}
	b.leads = slices.Concat(b.objectives[0], b.terms[role.TruckCost])
}
