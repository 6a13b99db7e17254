// Package grid holds a sheet's cells, whatever file they came from. A filled
// cell takes nine bytes beside its text, and an empty region takes none.
package grid

import (
	"iter"
	"math"
	"sort"
	"strconv"
	"strings"
)

// Kind says what a cell holds.
type Kind uint8

// The kinds of cell. All but Blank, Number and Pending have text.
const (
	Blank Kind = iota
	Number
	Text
	Date
	Bool
	Error
	// Pending is a sum with no stored value; see [Grid.Settled].
	Pending
)

// Cell is a cell's content.
type Cell struct {
	Number float64
	Text   string
	Kind   Kind
	// Money is 0, or 1 plus the index of the cell's format in [Book.MoneyFormats].
	Money uint8
}

// String returns the content as a name or for a message.
func (c Cell) String() string {
	if c.Kind == Number {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	return strings.TrimSpace(c.Text)
}

// Grid is one sheet. Looking up a cell moves a cursor, so it serves one goroutine.
type Grid struct {
	// Name is the sheet's name, or a CSV file's.
	Name string
	// Merged lists the merged ranges, whose content is in their first cell.
	Merged []Rect
	// Calculate works out a Pending cell.
	Calculate func(Pos) Cell
	// Fault, if set, is why the sheet could not be read. It then has no cells.
	Fault error

	texts    *Texts
	runs     []run
	pages    []*page
	formulas []formulaAt
	slots    int
	filled   int64
	last     Pos
	cursor   int
}

// run is a stretch of one row, stored in consecutive slots.
type run struct {
	row, col, length int32
	slot             int
}

const (
	pageSize  = 512
	kindBits  = 3
	kindMask  = 1<<kindBits - 1
	mostMoney = 1<<(8-kindBits) - 1
)

type page struct {
	tags   [pageSize]uint8
	values [pageSize]uint64
}

// Last returns the last row and the last column that hold anything.
func (g *Grid) Last() Pos { return g.last }

// Filled returns the number of cells that hold something.
func (g *Grid) Filled() int64 { return g.filled }

// At returns the cell at p, which may lie outside the sheet.
func (g *Grid) At(p Pos) Cell {
	slot, ok := g.slot(p)
	if !ok {
		return Cell{}
	}
	return g.load(slot)
}

// Settled is At, but works out a Pending cell first.
func (g *Grid) Settled(p Pos) Cell {
	if g.At(p).Kind == Pending {
		g.Replace(p, g.Calculate(p))
	}
	return g.At(p)
}

func (g *Grid) load(slot int) Cell {
	pg := g.pages[slot/pageSize]
	tag, value := pg.tags[slot%pageSize], pg.values[slot%pageSize]
	c := Cell{Kind: Kind(tag & kindMask), Money: tag >> kindBits}
	switch c.Kind {
	case Blank, Pending:
	case Number:
		c.Number = math.Float64frombits(value)
	default:
		c.Text = g.texts.Get(TextID(value))
	}
	return c
}

func (g *Grid) slot(p Pos) (int, bool) {
	for i := g.cursor; i < min(g.cursor+2, len(g.runs)); i++ {
		if r := g.runs[i]; r.holds(p) {
			g.cursor = i
			return r.slot + p.Col - int(r.col), true
		}
	}
	i := g.seek(p)
	if i == len(g.runs) || !g.runs[i].holds(p) {
		return 0, false
	}
	g.cursor = i
	return g.runs[i].slot + p.Col - int(g.runs[i].col), true
}

func (r run) holds(p Pos) bool {
	return int(r.row) == p.Row && p.Col >= int(r.col) && p.Col < int(r.col+r.length)
}

// seek returns the first run that ends after p.
func (g *Grid) seek(p Pos) int {
	return sort.Search(len(g.runs), func(i int) bool {
		r := g.runs[i]
		return int(r.row) > p.Row || int(r.row) == p.Row && int(r.col+r.length) > p.Col
	})
}

// stretch is the part of a run that lies in some range.
type stretch struct {
	first        Pos
	slot, length int
}

func (g *Grid) stretches(in Rect) iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		for i := g.seek(in.First); i < len(g.runs) && int(g.runs[i].row) <= in.Last.Row; i++ {
			r := g.runs[i]
			first, last := max(int(r.col), in.First.Col), min(int(r.col+r.length)-1, in.Last.Col)
			if first <= last && !yield(stretch{Pos{int(r.row), first}, r.slot + first - int(r.col), last - first + 1}) {
				return
			}
			if int(r.col) > in.Last.Col {
				i = g.seek(Pos{int(r.row) + 1, in.First.Col}) - 1
			}
		}
	}
}

// All yields the filled cells, row by row.
func (g *Grid) All() iter.Seq2[Pos, Cell] { return g.In(Rect{Last: g.last}) }

// In yields the filled cells of a range, row by row.
func (g *Grid) In(r Rect) iter.Seq2[Pos, Cell] { return g.cells(r, nil) }

func (g *Grid) cells(r Rect, skip *Set) iter.Seq2[Pos, Cell] {
	return func(yield func(Pos, Cell) bool) {
		for s := range g.stretches(r) {
			for k := range s.length {
				if skip != nil && skip.holds(s.slot+k) {
					continue
				}
				if c := g.load(s.slot + k); c.Kind != Blank && !yield(Pos{s.first.Row, s.first.Col + k}, c) {
					return
				}
			}
		}
	}
}

// Set is a set of one grid's filled cells.
type Set struct {
	grid *Grid
	bits []uint64
}

// NewSet returns an empty set.
func (g *Grid) NewSet() *Set { return &Set{g, make([]uint64, g.slots/64+1)} }

// Add puts a range's cells in the set.
func (s *Set) Add(r Rect) {
	for part := range s.grid.stretches(r) {
		for slot := part.slot; slot < part.slot+part.length; slot++ {
			s.bits[slot/64] |= 1 << (slot % 64)
		}
	}
}

// Has reports whether the cell at p is filled and in the set.
func (s *Set) Has(p Pos) bool {
	slot, ok := s.grid.slot(p)
	return ok && s.holds(slot) && s.grid.load(slot).Kind != Blank
}

func (s *Set) holds(slot int) bool { return s.bits[slot/64]&(1<<(slot%64)) != 0 }

// Others yields the filled cells that are not in the set when their turn comes.
func (s *Set) Others() iter.Seq2[Pos, Cell] { return s.grid.cells(Rect{Last: s.grid.last}, s) }
