// Package grid holds a sheet's cells, whatever file they came from. A filled
// cell takes nine bytes beside its text, and an empty region takes none.
package grid

import (
	"iter"
	"math"
	"math/bits"
	"sort"
)

// Grid is one sheet. Looking up a cell moves a cursor, so it serves one goroutine.
type Grid struct {
	// Name is the sheet's name, or a CSV file's.
	Name string
	// File and Tab are set where the sheets of several files make one book: the file's name, and a workbook's own name for the sheet.
	File, Tab string
	// Separator is set with File, for a CSV file: what parts its own fields.
	Separator rune
	// Merged lists the merged ranges, whose content is in their first cell.
	Merged []Rect
	// HiddenRows and HiddenCols list the lines that are not shown, in rising order.
	HiddenRows, HiddenCols []Lines
	// Hidden is set for a hidden sheet, Filtered for one with a filter, and ZerosHidden for one that shows no zeros.
	Hidden, Filtered, ZerosHidden bool
	// Overlong lists the rows of a CSV file that run past their header, each by its first field too many.
	Overlong []Pos
	// Calculate works out a Pending cell and stores the result. Unless the cell is needed, it may leave a costly one as it is.
	Calculate func(p Pos, needed bool)
	// Fault, if set, is why the sheet could not be read. It then has no cells.
	Fault error

	texts    *Texts
	styles   []*Style
	formulas []formulaAt
	// nextFormula is where the last search for a formula ended.
	nextFormula int
	// arrays holds the ranges of the array formulas that fill several cells.
	arrays []Rect
	// underMerge holds the values that a merged range hides.
	underMerge map[Pos]Cell
	storage
}

// storage is a grid's cells.
type storage struct {
	runs   []run
	pages  []*page
	slots  int
	filled int64
	last   Pos
	cursor int
}

// run is a stretch of one row, stored in consecutive slots.
type run struct {
	row, col, length int32
	slot             int
}

const pageSize = 512

type page struct {
	kinds  [pageSize]Kind
	values [pageSize]uint64
	// looks is nil while no cell of the page has a style or a flag.
	looks *[pageSize]look
}

type look struct {
	style uint16
	flags Flags
}

// content is a cell as it is stored. The value is a number's bits or a TextID.
type content struct {
	value uint64
	kind  Kind
	look
}

func (s *storage) content(slot int) content {
	pg, i := s.pages[slot/pageSize], slot%pageSize
	if pg.looks == nil {
		return content{value: pg.values[i], kind: pg.kinds[i]}
	}
	return content{pg.values[i], pg.kinds[i], pg.looks[i]}
}

func (s *storage) store(slot int, c content) {
	pg, i := s.pages[slot/pageSize], slot%pageSize
	pg.kinds[i], pg.values[i] = c.kind, c.value
	if pg.looks == nil && c.look != (look{}) {
		pg.looks = new([pageSize]look)
	}
	if pg.looks != nil {
		pg.looks[i] = c.look
	}
}

// Last returns the last row and the last column that hold anything.
func (g *Grid) Last() Pos { return g.last }

// Filled returns the number of cells that hold something.
func (g *Grid) Filled() int64 { return g.filled }

// At returns the cell at p as a spreadsheet shows it. It may lie outside the sheet.
func (g *Grid) At(p Pos) Cell {
	slot, ok := g.slot(p)
	if !ok {
		return Cell{}
	}
	return g.load(slot, p)
}

// Settled is At, but works out a Pending cell first.
func (g *Grid) Settled(p Pos) Cell {
	if g.Calculate != nil && g.Stored(p).Flags&Doubts != 0 {
		g.Calculate(p, true)
	}
	return g.At(p)
}

func (g *Grid) slot(p Pos) (int, bool) {
	for i := g.cursor; i < min(g.cursor+2, len(g.runs)); i++ {
		if r := g.runs[i]; r.holds(p) {
			g.cursor = i
			return r.slot + p.Col - int(r.col), true
		}
	}
	if len(g.runs) == 0 {
		return 0, false
	}
	// Most rows are one run, so a run is likely to be as far from the cursor as its row is.
	from := min(g.cursor, len(g.runs)-1)
	i := from + p.Row - int(g.runs[from].row)
	if i < 0 || i >= len(g.runs) || !g.runs[i].holds(p) {
		if i = g.seek(p); i == len(g.runs) || !g.runs[i].holds(p) {
			return 0, false
		}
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
			for k := 0; k < s.length; k++ {
				if slot := s.slot + k; skip != nil && skip.holds(slot) {
					k += bits.TrailingZeros64(^(skip.bits[slot/64] >> (slot % 64))) - 1
					continue
				}
				p := Pos{s.first.Row, s.first.Col + k}
				if c := g.load(s.slot+k, p); c.Kind != Blank && !yield(p, c) {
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
		for slot, end := part.slot, part.slot+part.length; slot < end; {
			n := min(64-slot%64, end-slot)
			s.bits[slot/64] |= math.MaxUint64 >> (64 - n) << (slot % 64)
			slot += n
		}
	}
}

// AddCell puts one cell in the set. It is quickest for the cell that was looked up last.
func (s *Set) AddCell(p Pos) {
	if slot, ok := s.grid.slot(p); ok {
		s.bits[slot/64] |= 1 << (slot % 64)
	}
}

// Has reports whether the cell at p is filled and in the set.
func (s *Set) Has(p Pos) bool {
	slot, ok := s.grid.slot(p)
	return ok && s.holds(slot) && s.grid.load(slot, p).Kind != Blank
}

func (s *Set) holds(slot int) bool { return s.bits[slot/64]&(1<<(slot%64)) != 0 }

// Others yields the filled cells that are not in the set when their turn comes.
func (s *Set) Others() iter.Seq2[Pos, Cell] { return s.grid.cells(Rect{Last: s.grid.last}, s) }
