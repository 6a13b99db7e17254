package grid

import (
	"errors"
	"fmt"
	"math"
	"sort"
	"strings"
)

// Texts stores the text of a file's cells in a few large strings.
type Texts struct {
	chunks []string
	open   strings.Builder
}

// TextID finds a text in [Texts]. The zero value is the empty text.
type TextID uint64

const (
	spanBits    = 20
	longestText = 1<<spanBits - 1
)

// Add stores a text. What passes a megabyte, far more than a spreadsheet's cell holds, is cut off.
func (t *Texts) Add(text []byte) TextID {
	if len(text) == 0 {
		return 0
	}
	text = text[:min(len(text), longestText)]
	if t.open.Len()+len(text) > min(t.open.Cap(), longestText) {
		size := max(min(2*t.open.Cap(), longestText), len(text), 1024)
		t.open.Reset()
		t.open.Grow(size)
		t.chunks = append(t.chunks, "")
	}
	chunk, start := len(t.chunks)-1, t.open.Len()
	t.open.Write(text)
	t.chunks[chunk] = t.open.String()
	return TextID(chunk)<<(2*spanBits) | TextID(start)<<spanBits | TextID(len(text))
}

// Get returns a text. It shares its memory with many others: clone it to keep it.
func (t *Texts) Get(id TextID) string {
	if id == 0 {
		return ""
	}
	start := id >> spanBits & longestText
	return t.chunks[id>>(2*spanBits)][start : start+id&longestText]
}

// Builder fills a grid row by row, from left to right.
type Builder struct {
	grid  *Grid
	limit int64
	money uint8
	err   error
}

// NewBuilder starts a grid that may hold up to limit filled cells.
func NewBuilder(name string, texts *Texts, limit int64) *Builder {
	return &Builder{grid: &Grid{Name: name, texts: texts}, limit: limit}
}

// ErrOrder reports cells that a file lists twice or out of order.
var ErrOrder = errors.New("its cells are out of order")

// Err returns the first fault. Nothing is added after one.
func (b *Builder) Err() error { return b.err }

// Grid returns the grid built so far.
func (b *Builder) Grid() *Grid { return b.grid }

// Number adds a number.
func (b *Builder) Number(p Pos, value float64) { b.add(p, uint8(Number), math.Float64bits(value)) }

// Money sets [Cell.Money] for the cells that are added next.
func (b *Builder) Money(format int) {
	if b.money = uint8(format); format > mostMoney {
		b.money = 0
	}
}

// Text adds a cell of any other kind.
func (b *Builder) Text(p Pos, kind Kind, text TextID) { b.add(p, uint8(kind), uint64(text)) }

func (b *Builder) add(p Pos, tag uint8, value uint64) {
	// A short gap costs less as blank slots than as a run of its own.
	const widestPadding = 3
	g := b.grid
	if b.err != nil {
		return
	}
	if g.filled >= b.limit {
		b.err = fmt.Errorf("the sheet has more than %d filled cells: raise the limit with --max-cells", b.limit)
		return
	}
	gap := math.MaxInt
	if n := len(g.runs); n > 0 && p.Row <= int(g.runs[n-1].row) {
		r := g.runs[n-1]
		if gap = p.Col - int(r.col+r.length); gap < 0 || p.Row < int(r.row) {
			b.err = ErrOrder
			return
		}
	}
	if gap > widestPadding {
		g.runs, gap = append(g.runs, run{row: int32(p.Row), col: int32(p.Col), slot: g.slots}), 0
	}
	g.runs[len(g.runs)-1].length += int32(gap + 1)
	g.slots += gap + 1
	if g.slots > len(g.pages)*pageSize {
		g.pages = append(g.pages, new(page))
	}
	g.store(g.slots-1, tag|b.money<<kindBits, value)
	g.filled++
	g.last = Pos{p.Row, max(g.last.Col, p.Col)}
}

func (g *Grid) store(slot int, tag uint8, value uint64) {
	pg := g.pages[slot/pageSize]
	pg.tags[slot%pageSize], pg.values[slot%pageSize] = tag, value
}

// Replace changes the content of a filled cell, and keeps its format.
func (g *Grid) Replace(p Pos, c Cell) {
	slot, ok := g.slot(p)
	if !ok {
		return
	}
	value := math.Float64bits(c.Number)
	if c.Kind != Number {
		value = uint64(g.texts.Add([]byte(c.Text)))
	}
	g.store(slot, uint8(c.Kind)|g.load(slot).Money<<kindBits, value)
}

// Formula is a cell's formula, without its "=".
type Formula struct {
	Text string
	// Shift is how far the cell lies from the one that Text was written for.
	Shift Pos
}

type formulaAt struct {
	row, col, homeRow, homeCol int32
	text                       TextID
}

// Formula records that the cell at p has the formula written for the cell at home.
func (b *Builder) Formula(p, home Pos, text TextID) {
	b.grid.formulas = append(b.grid.formulas, formulaAt{int32(p.Row), int32(p.Col), int32(home.Row), int32(home.Col), text})
}

// Formula returns the formula at p, if there is one.
func (g *Grid) Formula(p Pos) (Formula, bool) {
	i, found := sort.Find(len(g.formulas), func(i int) int {
		if f := g.formulas[i]; int(f.row) != p.Row {
			return p.Row - int(f.row)
		}
		return p.Col - int(g.formulas[i].col)
	})
	if !found {
		return Formula{}, false
	}
	f := g.formulas[i]
	return Formula{g.texts.Get(f.text), Pos{int(f.row - f.homeRow), int(f.col - f.homeCol)}}, true
}
