package choice

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

// balancePasses bounds the passes that balance a single sourcing.
const balancePasses = 10

// loading is what single-sourced columns ask of the ceilings of the rows and of their pools.
type loading struct {
	*structure
	// spare holds, by level, what each row and then each pool has left. poolOf gives a row's pool its place there, or none.
	spare  [][]float64
	poolOf []int
}

// balance returns one arc for each column. It starts with the main arcs of a plan, and moves single-sourced
// columns from one arc to another for as long as that lessens what their rows cannot supply. It tries the moves that cost least first.
func (s *structure) balance(split *model.Plan, barred []bool) []int {
	arcs, l := s.mainArcs(split, barred), s.newLoading()
	for column, arc := range arcs {
		if arc != none && s.singleOf[column] != none {
			l.load(arc, 1)
		}
	}
	byCost := make([]int, 0, s.Table.Len())
	for arc, column := range s.Table.To {
		if !barred[arc] && s.singleOf[column] != none {
			byCost = append(byCost, arc)
		}
	}
	costs := s.layers[0].Cost
	sortedBy(byCost, func(arc int) float64 { return costs[arc] - costs[arcs[s.Table.To[arc]]] })
	for pass, moved := 0, true; moved && pass < balancePasses; pass++ {
		moved = false
		for _, arc := range byCost {
			if at := &arcs[s.Table.To[arc]]; l.load(*at, -1)+l.load(arc, 1) > s.tolerance {
				*at, moved = arc, true
			} else {
				l.load(arc, -1)
				l.load(*at, 1)
			}
		}
	}
	return arcs
}

func (s *structure) newLoading() *loading {
	l, pools := &loading{structure: s, poolOf: nones(s.Table.Rows())}, s.sharedRows()
	for i, pool := range pools {
		for _, row := range pool.rows {
			l.poolOf[row] = s.Table.Rows() + i
		}
	}
	for k := range s.layers {
		spare := slices.Clone(s.passing[k][:s.Table.Rows()])
		for _, pool := range pools {
			spare = append(spare, s.values[k].Ceiling(pool.ceiling))
		}
		l.spare = append(l.spare, spare)
	}
	return l
}

// load puts a column on an arc, or takes it off if sign is -1. It returns by how much that lessens what cannot be supplied.
func (l *loading) load(arc int, sign float64) (lessened float64) {
	row := int(l.from[arc])
	for k, spare := range l.spare {
		wanted := l.demandBy(k, arc)
		carried := min(wanted, l.arcLimit(k, arc))
		lessened -= float64(sign * (wanted - carried))
		for _, ceiling := range [...]int{row, l.poolOf[row]} {
			if ceiling != none {
				before := spare[ceiling]
				spare[ceiling] -= float64(sign * carried)
				lessened += max(-before, 0) - max(-spare[ceiling], 0)
			}
		}
	}
	return lessened
}
