package reading

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// Ledger is the set of a book's cells that some problem has read. The zero value is empty.
type Ledger struct {
	sets map[*grid.Grid]*grid.Set
	// run is the latest cells, which lie side by side and are not in a set yet.
	run grid.Area
}

// Touch records that a cell was read.
func (l *Ledger) Touch(at grid.Spot) {
	first, last := l.run.First, &l.run.Last
	if at.Grid == l.run.Grid && (at.Row == first.Row && at.Row == last.Row && at.Col == last.Col+1 || at.Col == first.Col && at.Col == last.Col && at.Row == last.Row+1) {
		*last = at.Pos
		return
	}
	l.flush()
	l.run = grid.Area{Grid: at.Grid, Rect: grid.Rect{First: at.Pos, Last: at.Pos}}
}

func (l *Ledger) flush() {
	if run := l.run; run.Grid != nil {
		l.run = grid.Area{}
		l.Of(run.Grid).Add(run.Rect)
	}
}

// Of returns the cells of a sheet that have been read so far.
func (l *Ledger) Of(g *grid.Grid) *grid.Set {
	l.flush()
	if l.sets == nil {
		l.sets = map[*grid.Grid]*grid.Set{}
	}
	if l.sets[g] == nil {
		l.sets[g] = g.NewSet()
	}
	return l.sets[g]
}
