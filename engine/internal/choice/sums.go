package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// tableSum is one of the problem's limits: a bound on what many of the table's arcs carry, with no charge.
// Unlike a bundle it stays when the table is restricted, so sifting and the prices on limits honour it.
type tableSum struct {
	*network.Group
	number int
	// arcs holds, in rising order, those of the group's that are in the structure's table, by their numbers there.
	arcs []int32
}

func isTableSum(g *network.Group) bool { return g.Origin.Kind == network.Limit }

func tableSumsOf(n *network.Network) (sums []tableSum) {
	for number := range n.Groups {
		if g := &n.Groups[number]; isTableSum(g) {
			sums = append(sums, tableSum{g, number, g.Arcs})
		}
	}
	return sums
}

// restrictSums returns the sums in a table that keeps only some arcs, which are in rising order.
func restrictSums(sums []tableSum, kept []int) []tableSum {
	restricted := slices.Clone(sums)
	for i, whole := range sums {
		restricted[i].arcs = nil
		next := 0
		for _, arc := range whole.arcs {
			for next < len(kept) && kept[next] < int(arc) {
				next++
			}
			if next < len(kept) && kept[next] == int(arc) {
				restricted[i].arcs = append(restricted[i].arcs, int32(next))
			}
		}
	}
	return restricted
}

// sumRow is the row that bounds one of the sums at a level.
type sumRow struct{ row, sum, level int }

func (f *formulation) addSums(k int) {
	for i, sum := range f.sums {
		terms := make([]lp.Term, len(sum.arcs))
		for a, arc := range sum.arcs {
			terms[a] = f.flow[k][arc]
		}
		add := func(kind string, low, high float64) {
			if f.row(label{kind, sum.number, k}, terms, low, high) {
				f.sumRows = append(f.sumRows, sumRow{len(f.Rows) - 1, i, k})
			}
		}
		add("limit_max", -inf, f.values[k].Ceiling(sum.Ceiling))
		if floor := f.values[k].Floor(sum.Floor); floor > 0 {
			add("limit_min", floor, inf)
		}
	}
}

// worthInSums returns, by level, what the duals of the sums make of a unit on each of the table's arcs. It is nil if there are no sums.
func (s *structure) worthInSums(f *formulation, duals []float64) (worth [][]float64) {
	if len(s.sums) == 0 {
		return nil
	}
	for range s.layers {
		worth = append(worth, make([]float64, s.Table.Len()))
	}
	for _, r := range f.sumRows {
		for _, arc := range s.sums[r.sum].arcs {
			worth[r.level][arc] += duals[r.row]
		}
	}
	return worth
}
