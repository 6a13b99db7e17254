package study

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// value is what has been spent on some goods, by kind, and what their lanes have earned where the rates are profits.
type value [earned + 1]float64

const (
	transport = iota
	handling
	fixed
	purchase
	holding
	earned
)

func (v value) times(factor float64) value {
	for k := range v {
		v[k] *= factor
	}
	return v
}

func (v value) plus(other value) value {
	for k := range v {
		v[k] += other[k]
	}
	return v
}

func (v value) cost() float64 {
	return v[transport] + v[handling] + v[fixed] + v[purchase] + v[holding]
}

// goods follows a plan's goods from pool to pool.
type goods struct {
	p    *model.Problem
	plan *model.Plan
	// pools has one for each source, and then one for each destination. A hub's goods are all in its source's.
	pools []pool
	// poolOf holds each destination's.
	poolOf []int
	// left holds the stocks at the end of the last period.
	left       []transfer
	unassigned result.Unassigned
}

// pool is all that a place has of a product in a period. Every unit that leaves it, or is used there, carries the same value.
type pool struct {
	// quantity includes fresh, which is what is made there or is opening stock.
	quantity, fresh float64
	// own is what is paid for the fresh goods.
	own     value
	in      []transfer
	out     []int
	perUnit value
}

// transfer is a shipment or a stock, with what is paid for it.
type transfer struct {
	from     int
	quantity float64
	paid     value
}

func newGoods(p *model.Problem, central *model.Plan) *goods {
	g := &goods{p: p, plan: central, pools: make([]pool, len(p.Sources)+len(p.Destinations)), poolOf: make([]int, len(p.Destinations))}
	for j := range g.poolOf {
		g.poolOf[j] = len(p.Sources) + j
	}
	for _, hub := range p.Hubs {
		g.poolOf[hub.Destination] = hub.Source
	}
	for i := range p.Sources {
		s, made := &p.Sources[i], central.Sources[i].Moved[0]
		g.pools[i].quantity, g.pools[i].fresh = made, made
		g.pools[i].own[handling] = made * s.ProductionCost.Central()
		if p.Priced {
			g.pools[i].own[purchase] = made * s.BuyPrice.Central()
		}
	}
	g.addShipments()
	g.addStocks()
	return g
}

func (g *goods) move(t transfer, to int) {
	g.pools[to].quantity += t.quantity
	g.pools[to].in = append(g.pools[to].in, t)
	g.pools[t.from].out = append(g.pools[t.from].out, to)
}

func (g *goods) addShipments() {
	p := g.p
	ofSites, ofLanes := g.spreadSites(), g.spreadLanes()
	rates, ratesEarn := &p.Objectives[p.MoneyObjective].Rates, p.Objectives[p.MoneyObjective].Maximize && (!p.Priced || p.MoneyObjective != 0)
	fixedCostsPassedOn := 0.0
	for k, s := range g.plan.Shipments {
		quantity := s.Quantity[0]
		if quantity == 0 {
			continue
		}
		from, to := p.Lanes.Ends(s.Lane)
		paid := ofLanes[k]
		if freight := quantity * rates.At(s.Lane).Central(); ratesEarn {
			paid[earned] = freight
		} else {
			paid[transport] += freight
		}
		paid[fixed] += quantity * ofSites[p.Sources[from].Name]
		paid[handling] = quantity * p.Sources[from].HandlingCost.Central()
		if isHub := g.poolOf[to] < len(p.Sources); !isHub {
			paid[handling] += quantity * p.Destinations[to].HandlingCost.Central()
		}
		fixedCostsPassedOn += paid[fixed]
		g.move(transfer{from, quantity, paid}, g.poolOf[to])
	}
	// What is left of the fixed costs is for a Solver model's side, and for lanes that only another level of the plan uses.
	g.unassigned.Other += difference(g.plan.Costs.Fixed[0], fixedCostsPassedOn+g.unassigned.IdleSites)
}

func adjustmentOf(s *model.Shipment) float64 {
	if s.Adjustment == nil {
		return 0
	}
	return s.Adjustment[0]
}

// spreadSites returns each open site's fixed costs of all periods, for each unit that it ships in them.
func (g *goods) spreadSites() map[string]float64 {
	p := g.p
	if len(g.plan.Open) == 0 {
		return nil
	}
	shipped := map[string]float64{}
	for _, s := range g.plan.Shipments {
		from, _ := p.Lanes.Ends(s.Lane)
		shipped[p.Sources[from].Name] += s.Quantity[0]
	}
	type siteInPeriod struct {
		name   string
		period int
	}
	perUnit, isPaid := map[string]float64{}, map[siteInPeriod]bool{}
	for _, i := range g.plan.Open {
		s := &p.Sources[i]
		key := siteInPeriod{s.Name, s.Period}
		switch {
		case isPaid[key]:
		case shipped[s.Name] > 0:
			perUnit[s.Name] += s.FixedCost.Central() / shipped[s.Name]
		default:
			g.unassigned.IdleSites += s.FixedCost.Central()
		}
		isPaid[key] = true
	}
	return perUnit
}

// spreadLanes returns each shipment's part of its lane's fixed cost, trucks, bands, minimum charge and discounts.
// The products on a lane share those by quantity.
func (g *goods) spreadLanes() []value {
	p, shipments := g.p, g.plan.Shipments
	parts := make([]value, len(shipments))
	if p.FixedCost.Len()+p.TruckCost.Len() == 0 && !p.HasTariffs() {
		return parts
	}
	groupOf := sharedGroups(p)
	physical := func(lane int) int {
		if group, isShared := groupOf[lane]; isShared {
			return p.SharedLanes[group][0]
		}
		return lane
	}
	freightOf := func(s *model.Shipment) float64 {
		return float64(s.Trucks)*centralAt(&p.TruckCost, s.Lane, 0) + adjustmentOf(s)
	}
	load, freight := map[int]float64{}, map[int]float64{}
	for _, s := range shipments {
		load[physical(s.Lane)] += s.Quantity[0]
		freight[physical(s.Lane)] += freightOf(&s)
	}
	for k, s := range shipments {
		lane := physical(s.Lane)
		if load[lane] == 0 {
			g.unassigned.Other += freightOf(&s)
			continue
		}
		share := s.Quantity[0] / load[lane]
		parts[k][transport], parts[k][fixed] = share*freight[lane], share*centralAt(&p.FixedCost, lane, 0)
	}
	return parts
}

func (g *goods) addStocks() {
	poolOf := func(stock *model.Stock) int {
		if stock.AtDestination {
			return g.poolOf[stock.Place]
		}
		return stock.Place
	}
	for s, next := range g.p.NextStocks() {
		stock := &g.p.Stocks[s]
		at, opening := &g.pools[poolOf(stock)], stock.Opening.Central()
		at.quantity, at.fresh = at.quantity+opening, at.fresh+opening
		kept := transfer{from: poolOf(stock), quantity: g.plan.Stocks[s][0]}
		kept.paid[holding] = kept.quantity * stock.HoldingCost.Central()
		switch {
		case kept.quantity == 0:
		case next < 0:
			g.left = append(g.left, kept)
		default:
			g.move(kept, poolOf(&g.p.Stocks[next]))
		}
	}
}

// passOnCosts finds each pool's value per unit. Where goods flow in a circle, it goes round until the values settle.
func (g *goods) passOnCosts() {
	const mostRounds, settled = 100_000, 1e-15
	order, isReached := g.downstreamOrder()
	for range mostRounds {
		change := 0.0
		for _, k := range order {
			at := &g.pools[k]
			total := at.own
			for _, t := range at.in {
				total = total.plus(g.valueOf(t))
			}
			perUnit := total.times(1 / at.quantity)
			for kind := range perUnit {
				change = max(change, math.Abs(perUnit[kind]-at.perUnit[kind])/(math.Abs(perUnit[kind])+math.SmallestNonzeroFloat64))
			}
			at.perUnit = perUnit
		}
		if change <= settled {
			break
		}
	}
	for k := range g.pools {
		for _, t := range g.pools[k].in {
			if !isReached[k] {
				g.unassigned.Other += t.paid.cost() - t.paid[earned]
			}
		}
	}
	for _, t := range g.left {
		left := g.valueOf(t)
		g.unassigned.StockLeft += left.cost() - left[earned]
	}
}

// valueOf returns what a transfer's goods are worth when they arrive.
func (g *goods) valueOf(t transfer) value {
	return g.pools[t.from].perUnit.times(t.quantity).plus(t.paid)
}

// downstreamOrder lists the pools that fresh goods reach. Unless goods flow in a circle, each comes after those that feed it.
func (g *goods) downstreamOrder() (order []int, isReached []bool) {
	isReached, order = make([]bool, len(g.pools)), make([]int, len(g.pools))
	first := len(order)
	var visit func(k int)
	visit = func(k int) {
		isReached[k] = true
		for _, next := range g.pools[k].out {
			if !isReached[next] {
				visit(next)
			}
		}
		first--
		order[first] = k
	}
	for k := range g.pools {
		if g.pools[k].fresh > 0 && !isReached[k] {
			visit(k)
		}
	}
	return order[first:], isReached
}
