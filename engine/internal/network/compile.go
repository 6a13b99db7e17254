package network

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Compile lowers a valid problem to a network, which shares the storage of the lanes and their numbers.
//
// The lanes are the table, with a row for each source and a column for each destination. A link from the root
// is each source's supply, and one to the root each destination's demand. A hub's goods arrive at its
// column, where its own supply and demand meet too, and leave through a link from there to its row.
// The links are in that order: the sources', the destinations' and the hubs'. Those of stocks follow.
//
// A period needs nothing of its own, since the problem has its places and lanes once for each. Stock is what joins them.
func Compile(p *model.Problem) *Network {
	n := &Network{Money: p.MoneyObjective, Side: p.Side}
	n.Nodes = len(p.Sources) + len(p.Destinations)
	n.Table = Table{Lanes: p.Lanes, Columns: len(p.Destinations), Parallel: hasParallelLanes(p)}
	links := n.Nodes + len(p.Hubs) + len(p.Stocks)
	n.Links, n.Terms = make([]Link, 0, links), make([]Terms, 0, links)

	c := &compiler{Network: n, p: p, hubOf: nones(n.Nodes)}
	for h, hub := range p.Hubs {
		c.hubOf[hub.Source], c.hubOf[c.column(hub.Destination)] = int32(h), int32(h)
	}
	c.addStores()
	c.addLists()
	c.addSupplies()
	c.addDemands()
	c.addPassages()
	c.addPurchases()
	c.addOutlets()
	c.addStocks(c.addSites())
	c.addSharedThroughputs()
	c.addLaneGroups()
	c.addSingleSourcing()
	c.addContracts()
	return n
}

type compiler struct {
	*Network
	p *model.Problem
	// hubOf holds the hub of each row and column, or None.
	hubOf []int32
	lists
	stocks
}

func nones(count int) []int32 { return slices.Repeat([]int32{None}, count) }

// lists holds the numbers of the lists that the compiler refers to.
type lists struct {
	supplies, demands, buyPrices, sellPrices, throughputs, minimums, handling, shortageCosts int
	siteCharges, laneCharges, truckCosts, truckSizes, excessCosts                            int
	contractBounds                                                                           int
}

func (c *compiler) column(destination int) int32 { return int32(len(c.p.Sources) + destination) }

func hasParallelLanes(p *model.Problem) bool {
	for i := 0; i < len(p.Sources) && len(p.Modes) > 0; i++ {
		for lane, end := p.Lanes.Of(i); lane+1 < end; lane++ {
			if p.Lanes.To[lane] == p.Lanes.To[lane+1] {
				return true
			}
		}
	}
	return false
}

// addLists fixes the order of the draws, and so what a seed gives. A new list goes at the end.
func (c *compiler) addLists() {
	p := c.p
	var empty uncertain.Series
	c.supplies, c.demands = c.AddList(Supply, empty), c.AddList(Demand, empty)
	c.Lists[c.demands].Continues = true
	c.Lists[c.supplies].Numbers.Grow(len(p.Sources))
	c.Lists[c.demands].Numbers.Grow(len(p.Destinations))
	if capacities := closeFarLanes(p); capacities.Len() > 0 {
		c.Capacity = &PerArc{List: c.AddList(Supply, capacities)}
	}
	c.truckSizes = c.AddList(Supply, p.TruckCapacity) // they become capacities once the trucks are chosen
	c.addObjectives()
	c.buyPrices, c.sellPrices = c.AddList(Cost, empty), c.AddList(Earning, empty)
	c.Lists[c.sellPrices].Continues = true
	c.throughputs = c.AddList(Supply, empty)
	c.minimums = c.AddList(Supply, p.Minimum)
	if slices.ContainsFunc(p.Minimum.Level(1, 2), func(high float64) bool { return high > 0 }) {
		c.Minimum = &PerArc{List: c.minimums}
	}
	c.handling, c.shortageCosts = c.AddList(Cost, empty), c.AddList(Cost, empty)
	c.siteCharges, c.laneCharges = c.AddList(Cost, empty), c.AddList(Cost, p.FixedCost)
	c.truckCosts, c.excessCosts = c.AddList(Cost, p.TruckCost), c.AddList(BookingCost, empty)
}

func (c *compiler) addObjectives() {
	for o := range c.p.Objectives {
		priced, role := o == 0 && c.p.Priced, Cost
		if c.p.Maximizes(o) && !priced {
			role = Earning
		}
		c.Objectives = append(c.Objectives, Objective{
			Rates: PerArc{List: c.AddList(role, c.p.Objectives[o].Rates)}, Maximize: c.p.Maximizes(o),
			// The lanes into a hub lose and those out of it earn. A level's profit must not sell its own shipments and buy another's.
			// Nor may the level that a lane pays for depend on the band or the tier that it reaches.
			OwnLevel: priced && len(c.p.Hubs)+len(c.p.Stocks) > 0 || o == c.Money && c.p.HasTariffs(),
		})
	}
}

// addUnlessZero leaves out a number that is exactly 0.
func (c *compiler) addUnlessZero(list int, number uncertain.Number) Ref {
	if isZero(number) {
		return Ref{}
	}
	return c.AddNumber(list, number)
}

// addIfSet leaves out a number that is nil.
func (c *compiler) addIfSet(list int, number *uncertain.Number) Ref {
	if number == nil {
		return Ref{}
	}
	return c.AddNumber(list, *number)
}

func (c *compiler) addPrice(list int, price uncertain.Number) Ref {
	if !c.p.Priced {
		return Ref{}
	}
	return c.AddNumber(list, price)
}

func (c *compiler) setToll(node int32, toll Toll) {
	if toll == (Toll{}) {
		return
	}
	if c.Tolls == nil {
		c.Tolls = make([]Toll, c.Table.Rows()+c.Table.Columns)
	}
	c.Tolls[node] = toll
}

// addSupplies puts a plain source's price on its lanes, whose value is then that of a whole sale.
// A hub, and a source with a stock, pay only for what they make.
func (c *compiler) addSupplies() {
	for i := range c.p.Sources {
		s, row := &c.p.Sources[i], int32(i)
		terms := Terms{Origin: Origin{Source, row}, Full: s.ShipAll, ExcessCost: c.addIfSet(c.excessCosts, s.CoverCost)}
		terms.Floor = c.addUnlessZero(c.supplies, s.MinSupply)
		terms.Ceiling = c.AddNumber(c.supplies, s.Supply)
		toll := Toll{Handling: c.addUnlessZero(c.handling, s.HandlingCost)}
		terms.Cost = c.addUnlessZero(c.handling, s.ProductionCost)
		link := Link{From: c.Root(), To: c.madeAt(row)}
		switch {
		case !c.keepsGoods(row):
			toll.Price = c.addPrice(c.buyPrices, s.BuyPrice)
		case c.paysTwiceToMake(row):
			link.To = c.spareNode()
		case !terms.Cost.IsSet():
			terms.Cost = c.addPrice(c.buyPrices, s.BuyPrice)
		}
		c.setToll(row, toll)
		c.AddLink(link, terms)
	}
}

func (c *compiler) addDemands() {
	for j := range c.p.Destinations {
		d, column := &c.p.Destinations[j], c.column(j)
		terms := Terms{Origin: Origin{Destination, int32(j)}}
		terms.Floor = c.addUnlessZero(c.demands, d.MinDemand)
		terms.Want = c.addIfSet(c.demands, d.Demand)
		terms.Ceiling = terms.Want
		if d.MaxDemand != nil {
			terms.Ceiling = c.AddNumber(c.demands, *d.MaxDemand)
		}
		terms.ShortageCost = c.addIfSet(c.shortageCosts, d.ShortageCost)
		terms.ExcessCost = c.addUnlessZero(c.excessCosts, d.SurplusCost)
		toll := Toll{Handling: c.addUnlessZero(c.handling, d.HandlingCost), Price: c.addPrice(c.sellPrices, d.SellPrice)}
		if c.keepsGoods(column) {
			terms.Cost, toll.Price = toll.Price, Ref{} // it earns only on what it uses
		}
		if c.hubOf[column] != None {
			toll.Handling = Ref{} // a hub pays for handling once, on what it ships out
		}
		c.setToll(column, toll)
		c.AddLink(Link{From: column, To: c.Root()}, terms)
	}
}

func (c *compiler) addPassages() {
	for h, hub := range c.p.Hubs {
		terms := Terms{Origin: Origin{Hub, int32(h)}, Ceiling: c.addIfSet(c.throughputs, hub.Throughput)}
		c.AddLink(Link{From: c.column(hub.Destination), To: int32(hub.Source)}, terms)
	}
}

// passage returns the arc through a hub.
func (c *compiler) passage(hub int32) int32 {
	return int32(c.ArcOf(len(c.p.Sources)+len(c.p.Destinations))) + hub
}

// outlet returns the arc that carries all that a source ships.
func (c *compiler) outlet(source int) int32 {
	if h := c.hubOf[source]; h != None {
		return c.passage(h)
	}
	if arc, keepsStock := c.outlets[source]; keepsStock {
		return arc
	}
	return int32(c.ArcOf(source))
}
