package flow

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

const (
	// firstRoundLanes and laterRoundLanes are how many lanes each row and each column may add at a time.
	firstRoundLanes = 5
	laterRoundLanes = 2
	// A table with at most this many lanes for each row and column is listed whole.
	smallTableLanes = 8
	// Warm starts let the shortlist grow to this many lanes for each node.
	mostLanesPerNode = 24
)

// shortlisted is a table with a record of which lanes are on the shortlist.
type shortlisted struct {
	Table
	listed []uint64
	whole  bool
	// rowBest and columnBest are scratch space for shortlistBest.
	rowBest, columnBest bestLanes
}

func (t *shortlisted) isListed(lane int) bool { return t.listed[lane>>6]&(1<<(lane&63)) != 0 }

// list puts a lane on the shortlist, unless it is there.
func (n *Network) list(table, row, lane int) {
	t := &n.tables[table]
	if t.isListed(lane) {
		return
	}
	t.listed[lane>>6] |= 1 << (lane & 63)
	n.arcs = append(n.arcs, arc{
		from: int32(t.RowNode + row), to: int32(t.ColumnNode) + t.Column[lane],
		cost: t.Cost[lane], capacity: t.capacity(int32(lane)), lane: int32(lane), table: uint8(table),
	})
}

// offerNewArcs makes offers for the lanes listed since the last time, and reports whether there were any.
func (n *Network) offerNewArcs() bool {
	old := len(n.offers)
	for i := old; i < len(n.arcs); i++ {
		n.offers = append(n.offers, noOffer)
		n.renewOffer(i)
	}
	return len(n.offers) > old
}

func (n *Network) listSmallTables() {
	for table := range n.tables {
		t := &n.tables[table]
		if t.whole = len(t.Column) <= smallTableLanes*(t.rows()+t.Columns); !t.whole {
			continue
		}
		for row := range t.rows() {
			for lane := t.First[row]; lane < t.First[row+1]; lane++ {
				n.list(table, row, int(lane))
			}
		}
	}
}

// reloadLanes takes up changes to the tables.
func (n *Network) reloadLanes() {
	for i := n.Root(); i < len(n.arcs); i++ {
		a := &n.arcs[i]
		if a.frozen = false; i >= n.firstLane {
			t := &n.tables[a.table]
			a.cost, a.capacity = t.Cost[a.lane], t.capacity(a.lane)
		}
	}
	n.sizes = scan.None()
	for table := range n.tables {
		n.sizes.AddAll(n.tables[table].Cost)
	}
}

// trimShortlist drops the empty lanes of a shortlist that earlier solves have made long.
func (n *Network) trimShortlist() {
	if len(n.arcs)-n.firstLane <= mostLanesPerNode*len(n.nodes) {
		return
	}
	kept := n.firstLane
	for i := n.firstLane; i < len(n.arcs); i++ {
		a := n.arcs[i]
		if t := &n.tables[a.table]; a.state == empty && !t.whole {
			t.listed[a.lane>>6] &^= 1 << (a.lane & 63)
			continue
		}
		for _, end := range [2]int32{a.from, a.to} {
			if int(n.nodes[end].arc) == i {
				n.nodes[end].arc = int32(kept)
			}
		}
		n.arcs[kept] = a
		kept++
	}
	n.arcs = n.arcs[:kept]
}

// shortlistBest lists, for each row and each column, the few lanes whose reduced
// costs are least and below limit. It reports whether there were any.
func (n *Network) shortlistBest(few int, limit float64) bool {
	for table := range n.tables {
		t := &n.tables[table]
		if t.whole {
			continue
		}
		t.rowBest.reset(t.rows(), few, limit)
		t.columnBest.reset(t.Columns, few, limit)
		for row := range t.rows() {
			t.search(row, n.price, n.tier, &t.rowBest.limits[row], t.columnBest.limits, func(lane int, reduced float64) {
				if !t.isListed(lane) {
					c := candidate{reduced, int32(row), int32(lane)}
					t.rowBest.consider(row, c)
					t.columnBest.consider(int(t.Column[lane]), c)
				}
			})
		}
		for _, best := range [2]*bestLanes{&t.columnBest, &t.rowBest} {
			for _, c := range best.slots {
				if c.lane >= 0 {
					n.list(table, int(c.row), int(c.lane))
				}
			}
		}
	}
	return n.offerNewArcs()
}

// shortlistAll lists every lane whose reduced cost is below limit.
func (n *Network) shortlistAll(limit float64) {
	for table := range n.tables {
		if t := &n.tables[table]; !t.whole {
			t.searchAll(n.price, n.tier, limit, func(row, lane int) { n.list(table, row, lane) })
		}
	}
	n.offerNewArcs()
}

// searchAll visits every lane whose reduced cost is below limit.
func (t *shortlisted) searchAll(price, tier []float64, limit float64, visit func(row, lane int)) {
	t.columnBest.reset(t.Columns, 0, math.Inf(-1))
	for row := range t.rows() {
		t.search(row, price, tier, &limit, t.columnBest.limits, func(lane int, _ float64) { visit(row, lane) })
	}
}

// search visits the lanes of a row whose reduced cost is below the row's limit or their column's.
// Visits may lower the limits.
func (t *Table) search(row int, price, tier []float64, rowLimit *float64, columnLimits []float64, visit func(lane int, reduced float64)) {
	first, end := int(t.First[row]), int(t.First[row+1])
	r := scan.Row{
		Costs: t.Cost[first:end], Prices: price[t.ColumnNode:], Tiers: tier[t.ColumnNode:], Limits: columnLimits,
		Price: price[t.RowNode+row], Tier: tier[t.RowNode+row],
	}
	if end-first == t.Columns {
		for j := r.Next(0, *rowLimit); j < t.Columns; j = r.Next(j+1, *rowLimit) {
			visit(first+j, r.Value(j))
		}
		return
	}
	for k, j := range t.Column[first:end] {
		reduced := (r.Tier - r.Tiers[j]) + ((r.Price - r.Prices[j]) + r.Costs[k])
		if reduced < *rowLimit || reduced < columnLimits[j] {
			visit(first+k, reduced)
		}
	}
}
