package formula

import (
	"cmp"
	"iter"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// mode says what becomes of a range that stands where one value is expected.
type mode uint8

const (
	// single takes the range's cell in the formula's own row or column: implicit intersection.
	single mode = iota
	// disputed is inside SUM(A1:A9*B1:B9) and the like, which is single in some programs and an array in others.
	disputed
	// forced is inside SUMPRODUCT and its kin, and works on each cell.
	forced
	// entered is inside an array formula, and works on each cell.
	entered
)

func (e *Evaluator) evaluate(n Node, m mode) value {
	if !e.spend(stepsPerNode) {
		return one(halt)
	}
	switch n.Kind {
	case Number:
		return one(number(n.Number))
	case Text:
		return one(text(n.Text))
	case Bool:
		return one(boolean(n.Number != 0))
	case Omitted:
		return value{}
	case Reference:
		if n.AllRows {
			n.Area.Last.Row = e.edge.Row
		}
		if n.AllCols {
			n.Area.Last.Col = e.edge.Col
		}
		return value{table: rangeOf(n.Area, n.AllRows || n.AllCols)}
	case Array:
		t := &table{rows: len(n.Args) / int(n.Number), cols: int(n.Number)}
		for _, item := range n.Args {
			t.items = append(t.items, e.evaluate(item, m).scalar)
		}
		return value{table: t}
	case Call:
		return e.call(n, m)
	}
	if errorValue.FindString(n.Text) == n.Text && n.Text != "" {
		return one(scalar{kind: grid.Error, text: n.Text})
	}
	return one(e.refuse("it has " + cell.Quote(n.Text) + ", which is not in this workbook or is not understood"))
}

// read returns a cell's value. If that is not yet known, it notes the need.
func (e *Evaluator) read(at grid.Spot, c grid.Cell) scalar {
	switch {
	case c.Flags&grid.Doubts != 0 && e.waiting[at]:
		e.fault = cmp.Or(e.fault, "the formula in "+e.where(at)+" is circular, since it needs its own value: mend it, or write the number itself")
		return halt
	case c.Flags&grid.Doubts != 0:
		if e.spend(stepsPerNeed) && len(e.needs) <= mostItems {
			e.needs = append(e.needs, at)
		}
		return halt
	case c.Flags&grid.Unsolved != 0:
		e.fault = cmp.Or(e.fault, c.Text)
		return halt
	case c.Flags&grid.Unverified != 0:
		e.unverified = true
	}
	switch c.Kind {
	case grid.Bool:
		return boolean(c.Text == "TRUE")
	case grid.Date:
		return e.refuse("it uses the date " + cell.Quote(c.Text))
	case grid.Text:
		e.steps -= int64(len(c.Text)) / (4 * bytesPerStep)
	}
	return scalar{c.Number, c.Text, c.Kind}
}

func (e *Evaluator) item(t *table, row, col int) scalar {
	if !t.isRange() {
		return t.items[row*t.cols+col]
	}
	at := grid.Spot{Grid: t.area.Grid, Pos: grid.Pos{Row: t.area.First.Row + row, Col: t.area.First.Col + col}}
	return e.read(at, at.Grid.Stored(at.Pos))
}

// repeated is item, but repeats a single row or column to any size.
func (e *Evaluator) repeated(t *table, row, col int) scalar {
	if t.rows == 1 {
		row = 0
	}
	if t.cols == 1 {
		col = 0
	}
	if row >= t.rows || col >= t.cols {
		return errNA
	}
	return e.item(t, row, col)
}

// filled yields a table's values that are not blank, by their numbers row by row. Empty regions cost nothing.
// A caller that leaves early may miss needs, so it goes on to the end unless its result is settled.
func (e *Evaluator) filled(t *table) iter.Seq2[int, scalar] {
	return func(yield func(int, scalar) bool) {
		if !t.isRange() {
			for i, s := range t.items {
				if !e.spend(1) || s.kind != grid.Blank && !yield(i, s) {
					return
				}
			}
			return
		}
		g, first := t.area.Grid, t.area.First
		e.spend(g.RunsOver(t.area.Rect))
		for p, c := range g.StoredIn(t.area.Rect) {
			s := e.read(grid.Spot{Grid: g, Pos: p}, c)
			if !e.spend(1) || s != halt && !yield((p.Row-first.Row)*t.cols+p.Col-first.Col, s) {
				return
			}
		}
	}
}

// scalarOf returns the one value that a formula outside an array takes from v.
func (e *Evaluator) scalarOf(v value) scalar {
	t := v.table
	switch {
	case t == nil:
		return v.scalar
	case !t.isRange():
		return t.items[0]
	}
	row, col := 0, 0
	if t.rows > 1 {
		row = e.at.Row - t.area.First.Row
	}
	if t.cols > 1 {
		col = e.at.Col - t.area.First.Col
	}
	if row < 0 || row >= t.rows || col < 0 || col >= t.cols || t.rows > 1 && t.cols > 1 {
		return e.refuse("it needs one value where it has a range, and is not marked as an array formula")
	}
	return e.item(t, row, col)
}

// operand evaluates an argument that takes one value. The result is a table only if the function is to work on each of its items.
func (e *Evaluator) operand(n Node, m mode) value {
	v := e.evaluate(n, m)
	switch {
	case v.table == nil:
	case v.size() == 1, v.isRange() && m == single:
		return one(e.scalarOf(v))
	case v.isRange() && m == disputed:
		return one(e.refuse("it calculates with whole ranges, and is not marked as an array formula"))
	}
	return v
}

func (e *Evaluator) allocate(items int64) bool {
	if e.items += items; e.items > mostItems {
		e.refuse("its ranges are too large")
	}
	return !e.halted() && e.spend(items)
}

// elementwise applies f to each item of the tables among the operands, whose places in args are listed.
func (e *Evaluator) elementwise(args []value, operands []int, f func(args []value) scalar) value {
	result := &table{}
	for _, i := range operands {
		t := args[i].table
		result.rows, result.cols, result.endless = max(result.rows, t.rows), max(result.cols, t.cols), result.endless || t.endless
	}
	if !e.allocate(result.size()) {
		return one(halt)
	}
	result.items = make([]scalar, result.size())
	items := make([]value, len(args))
	for k := 0; k < len(result.items) && e.spend(int64(len(args))) && e.fault == ""; k++ {
		copy(items, args)
		for _, i := range operands {
			items[i] = one(e.repeated(args[i].table, k/result.cols, k%result.cols))
		}
		result.items[k] = f(items)
	}
	return value{table: result}
}
