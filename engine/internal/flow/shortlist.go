package flow

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

const (
	// laterRoundLanes is how many lanes each row and each column may add in a round.
	laterRoundLanes = 2
	// A table with at most this many lanes for each row and column is listed whole.
	smallTableLanes = 6
	// usualLanesPerNode is about what a shortlist comes to. Warm starts let it grow to mostLanesPerNode,
	// or in a lopsided network, whose leaves need few lanes, to mostLopsidedLanes.
	usualLanesPerNode                   = 5
	mostLanesPerNode, mostLopsidedLanes = 12, 4
)

// shortlisted is a table with a record of which lanes are on the shortlist, the restricted problem of
// column generation (Gottschlich and Schuhmacher's shortlist method, 2014).
type shortlisted struct {
	Table
	listed []uint64
	whole  bool
	// margin is the reduced cost below which sifting lists a lane.
	margin float64
	// rowAt is the inverse of RowNodes.
	rowAt []int32
	fullPricing
}

func newShortlisted(t Table) shortlisted {
	s := shortlisted{Table: t, listed: make([]uint64, (len(t.Column)+63)/64), whole: len(t.Column) <= smallTableLanes*(t.rows()+t.Columns)}
	if len(t.RowNodes) > 0 {
		s.rowAt = make([]int32, slices.Max(t.RowNodes)+1)
		for row, v := range t.RowNodes {
			s.rowAt[v] = int32(row)
		}
	}
	return s
}

func (t *shortlisted) isListed(lane int) bool { return t.listed[lane>>6]&(1<<(lane&63)) != 0 }

// usualShortlist returns about how many of so many lanes come to be listed.
func (n *Network) usualShortlist(lanes int) int {
	if n.sifted {
		return int(siftedShare * float64(lanes))
	}
	return min(lanes, usualLanesPerNode*len(n.nodes))
}

func (n *Network) reserveShortlist() {
	lanes := n.usualShortlist(n.lanes())
	n.arcs = slices.Grow(n.arcs, lanes)
	n.residuals = make([]residual, 0, lanes+len(n.nodes))
}

// list puts a lane on the shortlist, unless it is there.
func (n *Network) list(table int, c candidate) {
	t := &n.tables[table]
	if t.isListed(int(c.lane)) {
		return
	}
	t.listed[c.lane>>6] |= 1 << (c.lane & 63)
	n.arcs = append(n.arcs, arc{
		from: t.nodeOf(int(c.row)), to: int32(t.ColumnNode) + c.column,
		cost: c.cost, capacity: t.capacity(c.lane), lane: c.lane, table: uint8(table),
	})
}

// listPicks lists a few of each row's and column's best lanes below limit.
func (n *Network) listPicks(table, perRow, perColumn int, limit float64) {
	for _, c := range n.tables[table].pick(n.price, n.tier, perRow, perColumn, limit) {
		n.list(table, c)
	}
}

// shortlistBest lists, for each row and each column, a few of the lanes whose reduced
// costs are least and below limit, or all of them if the tables are sifted. It returns how many it listed; none means that no lane is below limit.
func (n *Network) shortlistBest(limit float64) int {
	n.work = 0
	before := len(n.arcs)
	if n.sifted {
		n.shortlistAll(limit)
		return len(n.arcs) - before
	}
	for table := range n.tables {
		if t := &n.tables[table]; !t.whole {
			n.listPicks(table, laterRoundLanes, laterRoundLanes, limit)
		}
	}
	n.addNewResiduals()
	return len(n.arcs) - before
}

// shortlistAll lists every lane whose reduced cost is below limit.
func (n *Network) shortlistAll(limit float64) {
	for table := range n.tables {
		if t := &n.tables[table]; !t.whole {
			t.search(n.price, n.tier, limit, func(c candidate) { n.list(table, c) })
		}
	}
	n.addNewResiduals()
}

// reloadLanes takes up changes to the tables and to the links' costs. It returns by what share the listed lanes' costs have moved.
func (n *Network) reloadLanes() (change float64) {
	size := math.SmallestNonzeroFloat64
	for i := n.firstLane; i < len(n.arcs); i++ {
		a := &n.arcs[i]
		t := &n.tables[a.table]
		change, size = change+math.Abs(a.cost-t.Cost[a.lane]), size+math.Abs(a.cost)
		a.cost, a.capacity = t.Cost[a.lane], t.capacity(a.lane)
	}
	n.sizes = scan.None()
	if n.linkCosts != nil {
		for i := n.Root(); i < n.firstLane; i++ {
			n.arcs[i].cost = n.linkCost(i)
		}
		n.sizes.AddAll(n.linkCosts)
	}
	for table := range n.tables {
		n.sizes.AddAll(n.tables[table].Cost)
	}
	return change / size
}

// trimShortlist drops the empty lanes of a shortlist that earlier solves have made long.
func (n *Network) trimShortlist() {
	most := mostLanesPerNode
	if n.lopsided {
		most = mostLopsidedLanes
	}
	if len(n.arcs)-n.firstLane <= most*len(n.nodes) {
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
