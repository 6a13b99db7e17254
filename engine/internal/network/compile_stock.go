package network

import (
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// stocks says where the compiler has put the problem's stocks.
type stocks struct {
	// stockOf holds the stock of each row and column, or None. It is nil if there are no stocks.
	stockOf []int32
	// stores holds the node at which each stock's goods lie.
	stores []int32
	// outlets holds, by source, the arc from its store to its row.
	outlets map[int]int32
	// nextSpare is the first of the nodes that were counted for links in series, and are not yet in use.
	nextSpare int32
}

func isZero(n uncertain.Number) bool { return n.Low() == 0 && n.High() == 0 }

// addStores counts the nodes beyond the table's. A hub and a destination keep their goods at their column.
// A source gets a node before its row, so that what it ships is on one arc, as a site's choice needs.
func (c *compiler) addStores() {
	p := c.p
	if len(p.Stocks) > 0 {
		c.stockOf, c.stores = nones(c.Nodes), make([]int32, len(p.Stocks))
	}
	spares := 0
	for s := range p.Stocks {
		stock := &p.Stocks[s]
		place := int32(stock.Place)
		switch {
		case stock.AtDestination:
			place = c.column(stock.Place)
			c.stores[s] = place
		case c.hubOf[place] != None:
			c.stores[s] = c.column(p.Hubs[c.hubOf[place]].Destination)
		default:
			c.stores[s] = int32(c.Nodes)
			c.Nodes++
		}
		c.stockOf[place] = int32(s)
		if hasTwoFloors(stock) {
			spares++
		}
	}
	for i := range p.Sources {
		if c.paysTwiceToMake(int32(i)) {
			spares++
		}
	}
	c.nextSpare = int32(c.Nodes)
	c.Nodes += spares
}

func (c *compiler) spareNode() int32 {
	c.nextSpare++
	return c.nextSpare - 1
}

// keepsGoods reports whether what a row's or a column's lanes carry can differ from what is made or used there.
func (c *compiler) keepsGoods(node int32) bool {
	return c.hubOf[node] != None || c.stockOf != nil && c.stockOf[node] != None
}

// madeAt returns the node that a source's own supply enters.
func (c *compiler) madeAt(row int32) int32 {
	switch {
	case c.hubOf[row] != None:
		return c.column(c.p.Hubs[c.hubOf[row]].Destination)
	case c.keepsGoods(row):
		return c.stores[c.stockOf[row]]
	}
	return row
}

// paysTwiceToMake reports whether a source's supply has both a price and a production cost to pay, which takes two links.
func (c *compiler) paysTwiceToMake(row int32) bool {
	s := &c.p.Sources[row]
	return c.p.Priced && c.keepsGoods(row) && !isZero(s.ProductionCost) && !isZero(s.BuyPrice)
}

// addPurchases leads each supply that ends at a spare node on to its place, at its price.
func (c *compiler) addPurchases() {
	for row := range int32(len(c.p.Sources)) {
		if c.paysTwiceToMake(row) {
			terms := Terms{Origin: Origin{Purchase, row}, Cost: c.addPrice(c.buyPrices, c.p.Sources[row].BuyPrice)}
			c.AddLink(Link{From: c.Links[row].To, To: c.madeAt(row), MayFall: true}, terms)
		}
	}
}

func (c *compiler) addOutlets() {
	c.outlets = map[int]int32{}
	for s := range c.p.Stocks {
		if stock := &c.p.Stocks[s]; !stock.AtDestination && c.hubOf[stock.Place] == None {
			row := int32(stock.Place)
			c.outlets[stock.Place] = c.AddLink(Link{From: c.stores[s], To: row}, Terms{Origin: Origin{Outlet, row}})
		}
	}
}

// hasTwoFloors reports whether a stock takes two links in series, since a link has one floor.
func hasTwoFloors(s *model.Stock) bool { return !isZero(s.Min) && !isZero(s.Closing) }

// storeInPeriod is the stocks of all products at one place in one period.
type storeInPeriod struct {
	name          string
	period        int
	atDestination bool
}

// stockCompiler adds the links and the limits of the stocks.
type stockCompiler struct {
	*compiler
	// next is [model.Problem.NextStocks], and openings holds the opening stock of each stock's place and product.
	next     []int
	openings []Ref
	// siteOf holds the group of each place with a fixed cost.
	siteOf map[string]int
	// shared holds, in the order of their first stocks, the limits on all the products of a place.
	shared   []sharedStock
	sharedAt map[storeInPeriod]int
}

// sharedStock is a [Group] with a second floor.
type sharedStock struct {
	Group
	closing Ref
}

// addStocks makes each stock a link to its place in the next period or, from the last, to the root.
// An opening stock is a supply that must all be taken.
func (c *compiler) addStocks(siteOf map[string]int) {
	if len(c.p.Stocks) == 0 {
		return
	}
	sc := &stockCompiler{compiler: c, next: c.p.NextStocks(), siteOf: siteOf, sharedAt: map[storeInPeriod]int{}}
	c.Stocks = make([]StockNumbers, len(c.p.Stocks))
	sc.addOpenings()
	for s := range c.p.Stocks {
		sc.addStock(s)
	}
	for _, shared := range sc.shared {
		sc.addSharedLimits(shared)
	}
}

func (c *stockCompiler) addOpenings() {
	c.openings = make([]Ref, len(c.p.Stocks))
	for s := range c.p.Stocks {
		opening := c.addUnlessZero(c.supplies, c.p.Stocks[s].Opening)
		if !opening.IsSet() {
			continue
		}
		c.Stocks[s].Opening = opening
		c.AddLink(Link{From: c.Root(), To: c.stores[s]}, Terms{Origin: Origin{Opening, int32(s)}, Ceiling: opening, Full: true})
		for later := s; later != None; later = c.next[later] {
			c.openings[later] = opening
		}
	}
}

func (c *stockCompiler) addStock(s int) {
	stock, numbers, shared := &c.p.Stocks[s], &c.Stocks[s], c.sharedBy(s)
	numbers.Min, numbers.Closing = c.addUnlessZero(c.throughputs, stock.Min), c.addUnlessZero(c.throughputs, stock.Closing)
	numbers.Max = c.addIfSet(c.throughputs, stock.Max)
	numbers.SharedMin, numbers.SharedClosing, numbers.SharedMax = shared.Floor, shared.closing, shared.Ceiling
	link := Link{From: c.stores[s], To: c.Root()}
	switch {
	case c.next[s] != None:
		link.To, link.MayFall = c.stores[c.next[s]], true
	case hasTwoFloors(stock):
		link.To, link.MayFall = c.spareNode(), true
	}
	terms := Terms{Origin: Origin{Stock, int32(s)}, Cost: c.addUnlessZero(c.handling, stock.HoldingCost), Ceiling: numbers.Max}
	if !c.isLimit(terms.Ceiling) && shared.Ceiling.IsSet() {
		terms.Ceiling = shared.Ceiling // which the group implies, and brings a flow that relaxes it nearer
	}
	arc := c.AddLink(link, terms)
	shared.Arcs = append(shared.Arcs, arc)
	switch {
	case hasTwoFloors(stock):
		c.setFloor(arc, numbers.Min)
		c.setFloor(c.AddLink(Link{From: link.To, To: c.Root()}, Terms{Origin: Origin{Closing, int32(s)}}), numbers.Closing)
	case numbers.Closing.IsSet():
		c.setFloor(arc, numbers.Closing)
	default:
		c.setFloor(arc, numbers.Min)
	}
	if site := c.site(s); site != nil {
		// Closed, it keeps what it had at the start, and takes in no more.
		most := c.openings[s]
		if !most.IsSet() {
			most = c.AddNumber(c.throughputs, uncertain.Exact(0))
		}
		site.IfClosed = append(site.IfClosed, Group{Origin: terms.Origin, Arcs: []int32{arc}, Ceiling: most})
	}
}

// site returns the group that opens the place of a stock, or nil if that has no fixed cost.
func (c *stockCompiler) site(s int) *Group {
	stock := &c.p.Stocks[s]
	if stock.AtDestination || c.p.Sources[stock.Place].FixedCost == nil {
		return nil
	}
	return &c.Groups[c.siteOf[c.p.Sources[stock.Place].Name]]
}

// setFloor gives a stock's link a floor, which a site owes only if it is open.
func (c *stockCompiler) setFloor(arc int32, floor Ref) {
	link, _ := c.LinkOf(int(arc))
	terms := &c.Terms[link]
	site := c.site(int(terms.Origin.Index))
	if site == nil {
		terms.Floor = floor
	} else if floor.IsSet() {
		site.IfOpen = append(site.IfOpen, Group{Origin: terms.Origin, Arcs: []int32{arc}, Floor: floor})
	}
}

// sharedBy returns the limits that a stock shares with the other products of its place.
func (c *stockCompiler) sharedBy(s int) *sharedStock {
	stock := &c.p.Stocks[s]
	name, _, period := c.p.StockPlace(s)
	at := storeInPeriod{name, period, stock.AtDestination}
	number, known := c.sharedAt[at]
	if !known {
		shared := sharedStock{closing: c.addUnlessZero(c.throughputs, stock.SharedClosing)}
		shared.Origin, shared.Floor = Origin{Stock, int32(s)}, c.addUnlessZero(c.throughputs, stock.SharedMin)
		if ceiling := c.addIfSet(c.throughputs, stock.SharedMax); c.isLimit(ceiling) {
			shared.Ceiling = ceiling
		}
		number = len(c.shared)
		c.sharedAt[at], c.shared = number, append(c.shared, shared)
	}
	return &c.shared[number]
}

// addSharedLimits makes a group of each limit, so that each has a marginal cost of its own.
func (c *stockCompiler) addSharedLimits(shared sharedStock) {
	first := shared.Origin.Index
	if shared.Ceiling.IsSet() {
		c.Groups = append(c.Groups, Group{Origin: shared.Origin, Arcs: shared.Arcs, Ceiling: shared.Ceiling})
	}
	floors := []Group{
		{Origin: Origin{Stock, first}, Arcs: shared.Arcs, Floor: shared.Floor},
		{Origin: Origin{Closing, first}, Arcs: shared.Arcs, Floor: shared.closing},
	}
	for _, g := range floors {
		if !g.Floor.IsSet() {
			continue
		}
		if site := c.site(int(first)); site != nil {
			site.IfOpen = append(site.IfOpen, g)
		} else {
			c.Groups = append(c.Groups, g)
		}
	}
}
