package flow

import (
	"math"
	"slices"
)

// Past this share of misplaced flow, of at most 2, nearly all buyers crowd round a few sellers.
const crowded = 1.3

// crash builds a crash basis for a table. As in an auction algorithm, the lines of one side are
// buyers, and each hangs from the line of the other side that sells to it cheapest.
type crash struct {
	*Network
	table  *shortlisted
	number int
	// sign is 1 if the buyers are the columns, and -1 if they are the rows.
	sign float64
}

// crashTable prices a table's buyers and hangs them from their sellers, whose prices may have been estimated.
func (n *Network) crashTable(table int, partners []int32) {
	t, estimated := &n.tables[table], partners != nil
	c := crash{n, t, table, 1}
	if float64(t.rows()) >= longSide*float64(t.Columns) && (estimated || !t.whole) {
		c.sign = -1
	}
	lanes := t.bestOfEach(n.price, n.tier, c.sign < 0)
	if !estimated && !t.whole && c.misplaced(lanes) > crowded {
		c.priceBuyers(lanes)
		c.reduceSellers()
		lanes = t.bestOfEach(n.price, n.tier, c.sign < 0)
	}
	if estimated && t.Capacity != nil {
		lanes = c.fillLanes(lanes)
	}
	c.priceBuyers(lanes)
	if estimated {
		c.preferLinks()
		c.breakTies(lanes, partners)
	}
	for _, lane := range lanes {
		// Tables may share nodes. Joining only children of the root cannot close a cycle.
		buyer, seller := c.ends(lane)
		if c.wants(buyer) > 0 && n.nodes[buyer].arc == buyer && n.nodes[seller].parent == n.root() {
			n.list(table, lane)
			n.hang(buyer, seller, int32(len(n.arcs)-1))
		}
	}
	if estimated {
		return
	}
	// The least price of a source is the root's, since unused supply is free.
	rows, columns := n.price[t.RowNode:][:t.rows()], n.price[t.ColumnNode:][:t.Columns]
	lowest := slices.Min(rows)
	for _, prices := range [2][]float64{rows, columns} {
		for i := range prices {
			prices[i] -= lowest
		}
	}
}

func (c *crash) ends(lane candidate) (buyer, seller int32) {
	row, column := int32(c.table.RowNode)+lane.row, int32(c.table.ColumnNode)+lane.column
	if c.sign < 0 {
		return row, column
	}
	return column, row
}

func (c *crash) wants(buyer int32) float64 { return max(-c.sign*float64(c.supply[buyer]), 0) }

func (c *crash) priceBuyers(lanes []candidate) {
	for _, lane := range lanes {
		buyer, seller := c.ends(lane)
		c.price[buyer] = c.price[seller] + c.sign*lane.cost
	}
}

// fillLanes lets each buyer fill its best lanes in turn, and returns the first that it cannot fill.
func (c *crash) fillLanes(lanes []candidate) (last []candidate) {
	// Each round is a pass over the table, so the last few buyers are left to the simplex.
	const mostRounds, fewBuyers = 24, 40
	carried, buyers := make([]float64, len(c.nodes)), len(lanes)
	done := make([]bool, len(c.nodes))
	for round := 1; ; round++ {
		filled := 0
		for _, lane := range lanes {
			buyer, _ := c.ends(lane)
			if done[buyer] {
				continue
			}
			carried[buyer] += float64(c.table.Capacity[lane.lane])
			if done[buyer] = carried[buyer] >= c.wants(buyer) || round == mostRounds; done[buyer] {
				last = append(last, lane)
				continue
			}
			c.list(c.number, lane)
			c.arcs[len(c.arcs)-1].state = full
			filled++
		}
		if filled == 0 {
			return last
		}
		if filled <= buyers/fewBuyers {
			round = mostRounds - 1
		}
		lanes = c.table.bestOfEach(c.price, c.tier, c.sign < 0)
	}
}

// breakTies sends a buyer to its partner wherever that is as cheap, since the partners have about enough for all.
func (c *crash) breakTies(lanes []candidate, partners []int32) {
	t := c.table
	for k, best := range lanes {
		buyer, seller := c.ends(best)
		row, column := int(partners[buyer])-t.RowNode, int(best.column)
		if c.sign < 0 {
			row, column = int(best.row), int(partners[buyer])-t.ColumnNode
		}
		if partners[buyer] == seller || row < 0 || row >= t.rows() || column < 0 || column >= t.Columns {
			continue
		}
		lane, open := t.find(row, column)
		if open && t.mayPick(lane) && math.Abs(c.price[t.RowNode+row]+t.Cost[lane]-c.price[t.ColumnNode+column]) <= noise*math.Abs(c.price[buyer]) {
			lanes[k] = candidate{int32(row), int32(column), int32(lane), t.Cost[lane]}
		}
	}
}

// preferLinks hangs a buyer from the root if its link there is cheaper than its best lane.
func (c *crash) preferLinks() {
	buyers := side{&c.table.Table, c.sign < 0}
	for i := c.root(); int(i) < c.firstLane; i++ {
		a := &c.arcs[i]
		buyer, seller := a.to, a.from
		if c.sign < 0 {
			buyer, seller = seller, buyer
		}
		if line := int(buyer) - buyers.firstNode(); seller != c.root() || line < 0 || line >= buyers.lines() {
			continue
		}
		if a.cost < c.sign*c.price[buyer] && float64(a.capacity) >= c.wants(buyer) && a.capacity > 0 {
			c.price[buyer] = c.sign * a.cost
			c.hang(buyer, seller, i)
		}
	}
}

// reduceSellers is the Hungarian method's row reduction. It takes out what makes a seller dear to all buyers alike, such as its buy price.
func (c *crash) reduceSellers() {
	for _, lane := range c.table.bestOfEach(c.price, c.tier, c.sign > 0) {
		buyer, seller := c.ends(lane)
		c.price[seller] = c.price[buyer] - c.sign*lane.cost
	}
}

// misplaced returns how far the sellers are from having what their buyers want, as a share of all that is wanted.
func (c *crash) misplaced(lanes []candidate) float64 {
	sellers := side{&c.table.Table, c.sign > 0}
	excess := make([]float64, sellers.lines())
	all, stock, off := 1.0, 0.0, 0.0
	for _, lane := range lanes {
		buyer, seller := c.ends(lane)
		excess[int(seller)-sellers.firstNode()] += c.wants(buyer)
		all += c.wants(buyer)
	}
	for line, drawn := range excess {
		has := max(c.sign*float64(c.supply[sellers.firstNode()+line]), 0)
		stock, off = stock+has, off+math.Abs(drawn-has)
	}
	return (off - math.Abs(stock-all)) / min(all, stock+1)
}
