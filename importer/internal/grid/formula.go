package grid

import (
	"errors"
	"iter"
	"math"
	"slices"
	"sort"
)

// Formula is a cell's formula, without its "=".
type Formula struct {
	Text string
	// Shift is how far the cell lies from the one that Text was written for.
	Shift Pos
	// Array is the range that an array formula fills, from this cell. It is nil for any other formula.
	Array *Rect
}

type formulaAt struct {
	row, col, homeRow, homeCol int32
	// rows and cols are an array formula's size, and otherwise 0.
	rows, cols int32
	text       TextID
}

func (f formulaAt) pos() Pos { return Pos{int(f.row), int(f.col)} }

func (f formulaAt) rect() Rect {
	return Rect{f.pos(), Pos{int(f.row + max(f.rows, 1) - 1), int(f.col + max(f.cols, 1) - 1)}}
}

// Formula records that the cell at p has the formula written for the cell at home.
func (b *Builder) Formula(p, home Pos, text TextID) {
	b.grid.formulas = append(b.grid.formulas, formulaAt{row: int32(p.Row), col: int32(p.Col), homeRow: int32(home.Row), homeCol: int32(home.Col), text: text})
}

// ArrayFormula records a formula that fills a range.
func (b *Builder) ArrayFormula(r Rect, text TextID) {
	b.Formula(r.First, r.First, text)
	rows, cols := r.Size()
	f := &b.grid.formulas[len(b.grid.formulas)-1]
	f.rows, f.cols = int32(rows), int32(cols)
}

var errArrays = errors.New("the sheet's array formulas fill too many cells: open the file in Excel and save it again, or raise the limit with --max-cells")

// finishFormulas adds the cells of array formulas that the file left out.
func (b *Builder) finishFormulas() {
	const largestArray = 1 << 22
	g := b.grid
	slices.SortStableFunc(g.formulas, func(a, b formulaAt) int { return a.pos().Compare(b.pos()) })
	var absent []placed
	room := min(b.limit, largestArray+b.added)
	for _, f := range g.formulas {
		r, size := f.rect(), int64(f.rows)*int64(f.cols)
		if size <= 1 {
			continue
		}
		if room -= size; room < 0 {
			b.err = errArrays
			return
		}
		g.arrays = append(g.arrays, r)
		for row := r.First.Row; row <= r.Last.Row; row++ {
			for col := r.First.Col; col <= r.Last.Col; col++ {
				if g.Stored(Pos{row, col}).Kind == Blank && b.room(1) {
					absent = append(absent, placed{int32(row), int32(col), content{kind: Pending, look: look{flags: Missing}}})
				}
			}
		}
	}
	g.insert(absent)
}

// Formula returns the formula at p, if there is one.
func (g *Grid) Formula(p Pos) (Formula, bool) {
	reached := func(i int) bool { return i >= len(g.formulas) || p.Compare(g.formulas[i].pos()) <= 0 }
	i := g.nextFormula
	if !reached(i) || i > 0 && reached(i-1) {
		i = sort.Search(len(g.formulas), reached)
		g.nextFormula = i
	}
	if i >= len(g.formulas) || g.formulas[i].pos() != p {
		return Formula{}, false
	}
	f := g.formulas[i]
	formula := Formula{Text: g.texts.Get(f.text), Shift: Pos{int(f.row - f.homeRow), int(f.col - f.homeCol)}}
	if f.rows > 0 {
		formula.Array = new(f.rect())
	}
	return formula, true
}

// Arrays returns the ranges of the array formulas that fill several cells.
func (g *Grid) Arrays() []Rect { return g.arrays }

// Results yields the stored cells that formulas fill.
func (g *Grid) Results() iter.Seq2[Pos, Cell] {
	return func(yield func(Pos, Cell) bool) {
		for _, f := range g.formulas {
			for p, c := range g.StoredIn(f.rect()) {
				if !yield(p, c) {
					return
				}
			}
		}
	}
}

// Stored returns the cell at p as a formula sees it: a date or a duration is a number of days, and
// a merged range has its value once. Nothing is worked out, so the caller must heed [Doubts].
func (g *Grid) Stored(p Pos) Cell {
	slot, ok := g.slot(p)
	if !ok {
		return Cell{}
	}
	return g.stored(slot, p)
}

func (g *Grid) stored(slot int, p Pos) Cell {
	c := g.content(slot)
	switch {
	case c.flags&Covered != 0:
		return g.underMerge[p]
	case c.flags&invisible != 0:
		c.kind = Text
	}
	return g.unpack(c)
}

// StoredIn is [Grid.In] for cells as a formula sees them.
func (g *Grid) StoredIn(r Rect) iter.Seq2[Pos, Cell] {
	return func(yield func(Pos, Cell) bool) {
		for s := range g.stretches(r) {
			for k := range s.length {
				p := Pos{s.first.Row, s.first.Col + k}
				if c := g.stored(s.slot+k, p); c.Kind != Blank && !yield(p, c) {
					return
				}
			}
		}
	}
}

// Flag adds flags to a filled cell.
func (g *Grid) Flag(p Pos, flags Flags) {
	if slot, ok := g.slot(p); ok {
		c := g.content(slot)
		c.flags |= flags
		g.store(slot, c)
	}
}

// Replace changes the content and the flags of a filled cell, and keeps its style.
func (g *Grid) Replace(p Pos, c Cell) {
	slot, ok := g.slot(p)
	if !ok {
		return
	}
	stored := content{math.Float64bits(c.Number), c.Kind, look{g.content(slot).style, c.Flags &^ invisible}}
	if c.Kind != Number {
		stored.value = uint64(g.texts.Add([]byte(c.Text)))
	}
	if c.Kind == Text && c.String() == "" {
		stored.kind, stored.flags = Blank, stored.flags|invisible
	}
	if g.content(slot).kind == Blank && stored.kind != Blank {
		g.filled++
	}
	g.store(slot, stored)
}

// RunsOver counts the stretches of cells in a range's rows, which bounds the work of finding the range's own.
func (g *Grid) RunsOver(r Rect) int64 {
	rows, _ := r.Size()
	return int64(max(0, min(2*rows, g.seek(Pos{Row: r.Last.Row + 1})-g.seek(r.First))))
}
