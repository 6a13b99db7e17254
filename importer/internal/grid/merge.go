package grid

import (
	"errors"
	"slices"
)

// SpreadMerges makes the cells under merged ranges what they look like. A value covers its range, and
// a different value under a merge is put aside. isValue tells a number or a mark from a name.
//
// Many sheets merge cells only to make them wider. So a value is copied only to a column with a heading
// of its own, and a row with a name of its own.
func (g *Grid) SpreadMerges(isValue func(Cell) bool, limit int64) error {
	const spareSteps, stepsPerCell = 1 << 22, 16
	slices.SortFunc(g.Merged, func(a, b Rect) int { return a.First.Compare(b.First) })
	s := spreader{Grid: g, isValue: isValue, steps: spareSteps + stepsPerCell*g.filled, walks: map[walk]walked{}}
	for _, r := range g.Merged {
		r.Last = Pos{min(r.Last.Row, g.last.Row), min(r.Last.Col, g.last.Col)}
		if s.spread(r); s.steps < 0 {
			return errors.New("the sheet's merged ranges overlap, or are far too large: unmerge them")
		}
		if g.filled+int64(len(s.changes)) > limit {
			return tooManyCells(limit)
		}
	}
	g.insert(s.changes)
	return nil
}

// UnderMerge returns the value that a merged range hides at p, if there is one.
func (g *Grid) UnderMerge(p Pos) (Cell, bool) {
	c, ok := g.underMerge[p]
	return c, ok
}

type spreader struct {
	*Grid
	isValue func(Cell) bool
	steps   int64
	changes []placed
	walks   map[walk]walked
}

// walk is a search for the heading of a line, beside the line in which a merged range starts.
type walk struct {
	first, line int
	upwards     bool
}

// walked is where a walk last started, and what it found.
type walked struct {
	from  int
	found bool
}

func (s *spreader) spread(r Rect) {
	var first content
	shown := s.At(r.First)
	if shown.Kind != Blank && s.isValue(shown) {
		s.Settled(r.First)
		slot, _ := s.slot(r.First)
		first = s.content(slot)
	}
	first.flags |= Covered
	kept := map[Pos]bool{}
	s.steps -= s.RunsOver(r)
	for p := range s.In(r) {
		s.steps--
		if own := s.Settled(p); own.Kind == shown.Kind && own.String() == s.At(r.First).String() {
			kept[p] = true
			continue
		}
		if s.underMerge == nil {
			s.underMerge = map[Pos]Cell{}
		}
		s.underMerge[p] = s.Stored(p)
		s.changes = append(s.changes, placed{int32(p.Row), int32(p.Col), content{look: look{flags: Covered}}})
	}
	if first.kind == Blank {
		return
	}
	cols := s.headed(r.First.Col, r.Last.Col, r.First.Row, true)
	for _, row := range s.headed(r.First.Row, r.Last.Row, r.First.Col, false) {
		for _, col := range cols {
			if s.steps--; s.steps < 0 {
				return
			}
			if !kept[Pos{row, col}] {
				s.changes = append(s.changes, placed{int32(row), int32(col), first})
			}
		}
	}
}

// headed returns those of the lines from first to last that have a heading before the position from.
// A range at the edge of the sheet is itself a heading, and has none.
func (s *spreader) headed(first, last, from int, upwards bool) (lines []int) {
	if from == 0 {
		return nil
	}
	lines = []int{first}
	for line := first + 1; line <= last && s.steps >= 0; line++ {
		w := walk{first, line, upwards}
		found := s.hasHeading(w, from)
		if s.walks[w] = (walked{from, found}); found {
			lines = append(lines, line)
		}
	}
	return lines
}

func (s *spreader) hasHeading(w walk, from int) bool {
	const widestGap = 4
	at := func(line, i int) Cell {
		if w.upwards {
			return s.At(Pos{i, line})
		}
		return s.At(Pos{line, i})
	}
	earlier, walkedBefore := s.walks[w]
	for i, gap := from-1, 0; i >= 0 && gap <= widestGap; i-- {
		s.steps--
		switch beside := at(w.first, i); {
		case at(w.line, i).Kind != Blank:
			return true
		case walkedBefore && i == earlier.from:
			return earlier.found
		case beside.Kind == Blank:
			gap++
		case !s.isValue(beside):
			return false
		default:
			gap = 0
		}
	}
	return false
}
