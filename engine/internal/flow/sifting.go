package flow

import (
	"math"
	"slices"
)

// Sifting keeps most lanes of a large sparse network with transit off the shortlist. Such a network has
// a few lanes to a node, so a pass over them is cheap, and it lists all whose reduced costs are below a margin.

const (
	// siftFrom is the number of lanes from which sifting pays.
	siftFrom = 20_000
	// The shortlist starts with firstShare of the lanes, and usually comes to siftedShare.
	firstShare, siftedShare = 0.2, 0.35
	// Later passes list the lanes within marginShare of the first one's limit.
	marginShare = 0.3
	// A pass is due once pivoting has cost siftWork for each lane, where pricing an arc costs 1.
	siftWork = 2
)

func (s Shape) isSifted() bool {
	return s.Transit && s.Lanes >= siftFrom && s.Lanes <= smallTableLanes*s.Nodes
}

// startSifting lists the lanes that look best at the starting prices.
func (n *Network) startSifting(table int) {
	t := &n.tables[table]
	if len(t.Cost) == 0 {
		return
	}
	limit := max(t.quantile(n.price, firstShare), 0)
	t.whole, t.margin = false, marginShare*limit
	n.listWithin(table, limit)
}

// quantile estimates the reduced cost below which a share of the lanes lie.
func (t *Table) quantile(price []float64, share float64) float64 {
	const samples = 255
	var sample [samples]float64
	row := 0
	for i := range sample {
		lane := i * len(t.Cost) / samples
		for int(t.First[row+1]) <= lane {
			row++
		}
		sample[i] = t.Cost[lane] + price[t.nodeOf(row)] - price[t.ColumnNode+int(t.Column[lane])]
	}
	slices.Sort(sample[:])
	return sample[int(share*samples)]
}

// siftIfDue lists the lanes that have come near to entering, once the pivots have cost enough to pay for the pass.
func (n *Network) siftIfDue() {
	if !n.sifted || n.work < siftWork*n.lanes() {
		return
	}
	n.work = 0
	for table := range n.tables {
		n.listWithin(table, n.tables[table].margin)
	}
	n.addNewResiduals()
}

// listWithin lists every lane whose reduced cost is below limit. It ignores the tiers.
func (n *Network) listWithin(table int, limit float64) {
	t := &n.tables[table]
	for row := t.nextRowWithin(0, n.price, limit); row < t.rows(); row = t.nextRowWithin(row+1, n.price, limit) {
		room := limit - n.price[t.nodeOf(row)]
		for lane := t.First[row]; lane < t.First[row+1]; lane++ {
			if column := t.Column[lane]; t.Cost[lane]-n.price[t.ColumnNode+int(column)] < room {
				n.list(table, candidate{int32(row), column, lane, t.Cost[lane]})
			}
		}
	}
}

// nextRowWithin returns the first row from the given one on that has an unlisted lane below limit, or else the number of rows.
// It does not branch on a lane, since no processor can predict which are listed.
func (t *shortlisted) nextRowWithin(row int, price []float64, limit float64) int {
	costs, columns, heads, listed := t.Cost, t.Column[:len(t.Cost)], price[t.ColumnNode:], t.listed
	for ; row < t.rows(); row++ {
		room := limit - price[t.nodeOf(row)]
		var found uint64
		for lane, end := uint(t.First[row]), uint(t.First[row+1]); lane < end; lane++ {
			// The sign bit is set if the lane is below the limit.
			below := math.Float64bits(costs[lane]-heads[columns[lane]]-room) >> 63
			found |= below &^ (listed[lane>>6] >> (lane & 63))
		}
		if found != 0 {
			break
		}
	}
	return row
}
