package grid

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Builder fills a grid row by row, from left to right.
type Builder struct {
	// AnyOrder lets cells come in any order. Of two at one place, the later counts.
	AnyOrder bool

	grid   *Grid
	limit  int64
	added  int64
	look   look
	style  *Style
	styles map[*Style]uint16
	late   []placed
	err    error
}

type placed struct {
	row, col int32
	content
}

func (c placed) pos() Pos { return Pos{int(c.row), int(c.col)} }

// Compare orders positions row by row.
func (p Pos) Compare(o Pos) int { return cmp.Or(cmp.Compare(p.Row, o.Row), cmp.Compare(p.Col, o.Col)) }

// NewBuilder starts a grid that may hold up to limit filled cells.
func NewBuilder(name string, texts *Texts, limit int64) *Builder {
	return &Builder{grid: &Grid{Name: name, texts: texts}, limit: limit, styles: map[*Style]uint16{}}
}

// ErrOrder reports cells that a file lists twice or out of order.
var ErrOrder = errors.New("its cells are out of order")

// Err returns the first fault. Nothing is added after one.
func (b *Builder) Err() error { return b.err }

// Grid returns the grid built so far. Cells that came out of order are missing until [Builder.Finish].
func (b *Builder) Grid() *Grid { return b.grid }

// Added returns the number of cells that count towards the limit.
func (b *Builder) Added() int64 { return b.added }

// Look sets the style, which may be nil, and the flags of the cells that are added next.
func (b *Builder) Look(style *Style, flags Flags) {
	if b.look.flags = flags; style == b.style {
		return
	}
	index, known := b.styles[style]
	if !known && style != nil {
		if len(b.grid.styles) == math.MaxUint16 {
			b.err = errors.New("the sheet has more number formats than a spreadsheet can")
			return
		}
		b.grid.styles = append(b.grid.styles, style)
		index = uint16(len(b.grid.styles))
		b.styles[style] = index
	}
	b.style, b.look.style = style, index
}

// Number adds a number.
func (b *Builder) Number(p Pos, value float64) {
	b.add(p, content{math.Float64bits(value), Number, b.look})
}

// Text adds a cell of any other kind.
func (b *Builder) Text(p Pos, kind Kind, text TextID) { b.add(p, content{uint64(text), kind, b.look}) }

// Invisible adds a text that shows nothing. It is a blank to all but formulas.
func (b *Builder) Invisible(p Pos, text TextID) {
	b.add(p, content{uint64(text), Blank, look{b.look.style, b.look.flags | invisible}})
}

// Repeat adds a copy of an earlier cell.
func (b *Builder) Repeat(p, earlier Pos) {
	if slot, ok := b.grid.slot(earlier); ok {
		b.add(p, b.grid.content(slot))
	}
}

// room counts cells against the limit.
func (b *Builder) room(cells int64) bool {
	if b.added += cells; b.added > b.limit && b.err == nil {
		b.err = tooManyCells(b.limit)
	}
	return b.err == nil
}

func tooManyCells(limit int64) error {
	return fmt.Errorf("the sheet has more than %s filled cells: raise the limit with --max-cells", model.FormatNumber(float64(limit), 0))
}

func (b *Builder) add(p Pos, c content) {
	switch {
	case !b.room(1) || b.grid.append(p, c):
	case b.AnyOrder:
		b.late = append(b.late, placed{int32(p.Row), int32(p.Col), c})
	default:
		b.err = ErrOrder
	}
}

// append stores a cell, unless it does not come after all the others.
func (s *storage) append(p Pos, c content) bool {
	// A short gap costs less as blank slots than as a run of its own.
	const widestPadding = 3
	gap := math.MaxInt
	if n := len(s.runs); n > 0 && p.Row <= int(s.runs[n-1].row) {
		r := s.runs[n-1]
		if gap = p.Col - int(r.col+r.length); gap < 0 || p.Row < int(r.row) {
			return false
		}
	}
	if gap > widestPadding {
		if len(s.runs) == cap(s.runs) {
			s.runs = slices.Grow(s.runs, len(s.runs)) // append would grow a long list by quarters
		}
		s.runs, gap = append(s.runs, run{row: int32(p.Row), col: int32(p.Col), slot: s.slots}), 0
	}
	s.runs[len(s.runs)-1].length += int32(gap + 1)
	s.slots += gap + 1
	if s.slots > len(s.pages)*pageSize {
		s.pages = append(s.pages, new(page))
	}
	s.store(s.slots-1, c)
	if c.kind != Blank {
		s.filled++
	}
	s.last = Pos{p.Row, max(s.last.Col, p.Col)}
	return true
}

// Finish puts everything in order, and returns the grid.
func (b *Builder) Finish() *Grid {
	g := b.grid
	g.insert(b.late)
	b.late = nil
	b.finishFormulas()
	g.HiddenRows, g.HiddenCols = joined(g.HiddenRows), joined(g.HiddenCols)
	return g
}

// insert lays the cells out anew with some more, which replace those at the same places.
func (g *Grid) insert(more []placed) {
	if len(more) == 0 {
		return
	}
	slices.SortStableFunc(more, func(a, b placed) int { return a.pos().Compare(b.pos()) })
	var all storage
	takeUpTo := func(p Pos) {
		for ; len(more) > 0 && more[0].pos().Compare(p) <= 0; more = more[1:] {
			if len(more) == 1 || more[1].pos() != more[0].pos() {
				all.append(more[0].pos(), more[0].content)
			}
		}
	}
	for _, r := range g.runs {
		for k := range int(r.length) {
			p := Pos{int(r.row), int(r.col) + k}
			takeUpTo(p)
			if c := g.content(r.slot + k); c != (content{}) {
				all.append(p, c) // refused if its place was just taken
			}
		}
	}
	takeUpTo(Pos{Row: math.MaxInt})
	g.storage = all
}

// Lines is the rows or columns from First to Last, both included.
type Lines struct{ First, Last int }

// joined sorts stretches of lines, and joins those that touch.
func joined(all []Lines) []Lines {
	slices.SortFunc(all, func(a, b Lines) int { return a.First - b.First })
	kept := all[:0]
	for _, l := range all {
		if n := len(kept); n > 0 && l.First <= kept[n-1].Last+1 {
			kept[n-1].Last = max(kept[n-1].Last, l.Last)
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}

// Among returns the stretches of a sorted list that reach into l.
func (l Lines) Among(all []Lines) []Lines {
	from, _ := slices.BinarySearchFunc(all, l.First, func(s Lines, first int) int { return s.Last - first })
	to, _ := slices.BinarySearchFunc(all, l.Last+1, func(s Lines, end int) int { return s.First - end })
	return all[from:max(from, to)]
}
