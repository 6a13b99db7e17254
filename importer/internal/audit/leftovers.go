package audit

import (
	"cmp"
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// leftovers is a sheet's unread numbers, row by row.
type leftovers []leftover

type leftover struct {
	row, col int32
	// piece is nil until the number is accounted for.
	piece *Piece
}

func (l leftover) pos() grid.Pos { return grid.Pos{Row: int(l.row), Col: int(l.col)} }

func (all *leftovers) add(p grid.Pos) {
	*all = append(*all, leftover{row: int32(p.Row), col: int32(p.Col)})
}

func (all leftovers) seek(p grid.Pos) (int, bool) {
	return slices.BinarySearchFunc(all, p, func(l leftover, p grid.Pos) int { return cmp.Or(int(l.row)-p.Row, int(l.col)-p.Col) })
}

// in yields the numbers of a range that are not accounted for.
func (all leftovers) in(r grid.Rect) iter.Seq[*leftover] {
	return func(yield func(*leftover) bool) {
		for i, _ := all.seek(r.First); i < len(all) && int(all[i].row) <= r.Last.Row; {
			switch l := &all[i]; {
			case int(l.col) < r.First.Col:
				i, _ = all.seek(grid.Pos{Row: int(l.row), Col: r.First.Col})
			case int(l.col) > r.Last.Col:
				i, _ = all.seek(grid.Pos{Row: int(l.row) + 1, Col: r.First.Col})
			case l.piece == nil && !yield(l):
				return
			default:
				i++
			}
		}
	}
}

// every reports whether all the numbers that are left in a range pass the test.
func (all leftovers) every(r grid.Rect, test func(grid.Pos) bool) bool {
	for l := range all.in(r) {
		if !test(l.pos()) {
			return false
		}
	}
	return true
}

// count returns how many numbers are left in a range, up to most.
func (all leftovers) count(r grid.Rect, most int) (n int) {
	all.every(r, func(grid.Pos) bool { n++; return n < most })
	return n
}

// take gives the numbers that are left in a range to a piece, and returns the smallest range that holds them.
func (all leftovers) take(r grid.Rect, p *Piece) (extent grid.Rect, found bool) {
	for l := range all.in(r) {
		if !found {
			extent, found = grid.Span(l.pos(), l.pos()), true
		}
		l.piece, extent = p, extent.With(l.pos())
	}
	return extent, found
}

// pieceAt returns the piece that a number belongs to, or nil.
func (all leftovers) pieceAt(p grid.Pos) *Piece {
	if i, found := all.seek(p); found {
		return all[i].piece
	}
	return nil
}
