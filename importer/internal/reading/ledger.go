package reading

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// Ledger is the set of a book's cells that some problem has read. The zero value is empty.
type Ledger struct {
	sets map[*grid.Grid]*grid.Set
	// last is the sheet that was asked for last, and its set.
	last *grid.Grid
	set  *grid.Set
}

// Touch records that a cell was read.
func (l *Ledger) Touch(at grid.Spot) { l.Of(at.Grid).AddCell(at.Pos) }

// Of returns the cells of a sheet that have been read so far.
func (l *Ledger) Of(g *grid.Grid) *grid.Set {
	if g != l.last {
		l.turnTo(g)
	}
	return l.set
}

func (l *Ledger) turnTo(g *grid.Grid) {
	if l.sets == nil {
		l.sets = map[*grid.Grid]*grid.Set{}
	}
	if l.sets[g] == nil {
		l.sets[g] = g.NewSet()
	}
	l.last, l.set = g, l.sets[g]
}
