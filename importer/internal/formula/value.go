package formula

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// scalar is a single value. Its kind is Blank, Number, Text, Bool or Error, and a Bool's number is 0 or 1.
type scalar struct {
	number float64
	text   string
	kind   grid.Kind
}

func number(v float64) scalar {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return errNum
	}
	return scalar{kind: grid.Number, number: v + 0} // which makes -0 into 0
}

func text(s string) scalar { return scalar{kind: grid.Text, text: s} }

func boolean(truth bool) scalar {
	if truth {
		return scalar{kind: grid.Bool, number: 1, text: "TRUE"}
	}
	return scalar{kind: grid.Bool, text: "FALSE"}
}

var (
	errDivide = scalar{kind: grid.Error, text: "#DIV/0!"}
	errNA     = scalar{kind: grid.Error, text: "#N/A"}
	errNum    = scalar{kind: grid.Error, text: "#NUM!"}
	errRef    = scalar{kind: grid.Error, text: "#REF!"}
	errValue  = scalar{kind: grid.Error, text: "#VALUE!"}
	// halt stands in for a value once the evaluator has halted. It is never a result.
	halt = scalar{kind: grid.Error}
)

func (s scalar) failed() bool { return s.kind == grid.Error }

func (s scalar) cell() grid.Cell {
	if s.kind == grid.Number {
		return grid.Cell{Kind: grid.Number, Number: s.number}
	}
	return grid.Cell{Kind: s.kind, Text: s.text}
}

// value is a scalar or a table.
type value struct {
	scalar
	*table
}

func one(s scalar) value { return value{scalar: s} }

// table is a range of cells, or an array of values.
type table struct {
	rows, cols int
	// area is set for a range, and items for an array.
	area  grid.Area
	items []scalar
	// endless is set if it comes from whole rows or columns. It then ends with one
	// line beyond the workbook's cells, which stands for all the rest.
	endless bool
}

func rangeOf(a grid.Area, endless bool) *table {
	rows, cols := a.Size()
	return &table{rows: rows, cols: cols, area: a, endless: endless}
}

func (t *table) size() int64 { return int64(t.rows) * int64(t.cols) }

func (t *table) isRange() bool { return t.area.Grid != nil }

// part returns some of the rows and columns.
func (t *table) part(row, col, rows, cols int) *table {
	if t.isRange() {
		first := grid.Pos{Row: t.area.First.Row + row, Col: t.area.First.Col + col}
		last := grid.Pos{Row: first.Row + rows - 1, Col: first.Col + cols - 1}
		return rangeOf(grid.Area{Grid: t.area.Grid, Rect: grid.Rect{First: first, Last: last}}, t.endless && (rows > 1 || cols > 1))
	}
	part := &table{rows: rows, cols: cols, endless: t.endless && (rows > 1 || cols > 1)}
	for r := row; r < row+rows; r++ {
		part.items = append(part.items, t.items[r*t.cols+col:][:cols]...)
	}
	return part
}

// asTable makes a scalar into an array of one.
func (v value) asTable() *table {
	if v.table != nil {
		return v.table
	}
	return &table{rows: 1, cols: 1, items: []scalar{v.scalar}}
}

var (
	plainNumber = regexp.MustCompile(`^[-+]?(\d+|\d*\.\d+)([eE][-+]?\d+)?%?$`)
	// neverNumber matches what no spreadsheet reads as a number or a date, such as [8, 12] or D12.
	neverNumber = regexp.MustCompile(`^\D*$|^\[|^\pL\d+$|\.\.|±`)
)

// readNumber reads a text as arithmetic would. It is not sure of 1,200 or 1-3, whose meaning depends on the computer's region.
func readNumber(s string) (v scalar, sure bool) {
	if s = strings.TrimSpace(s); !plainNumber.MatchString(s) {
		return errValue, neverNumber.MatchString(s)
	}
	digits, percent := strings.CutSuffix(s, "%")
	parsed, err := strconv.ParseFloat(digits, 64)
	if percent {
		parsed /= 100
	}
	return number(parsed), err == nil
}

func (e *Evaluator) toNumber(s scalar) scalar {
	switch s.kind {
	case grid.Error:
		return s
	case grid.Text:
		v, sure := readNumber(s.text)
		if p := (cell.Parser{Mark: cell.Point}); sure && !v.failed() {
			_, _, _ = p.Read(s.cell()) // only to learn whether it is two-faced
			sure = !p.TwoFaced()
		}
		if !sure {
			return e.refuse("it calculates with the text " + cell.Quote(s.text))
		}
		return v
	}
	return scalar{kind: grid.Number, number: s.number}
}

func (e *Evaluator) toText(s scalar) scalar {
	switch size := math.Abs(s.number); {
	case s.kind == grid.Error:
		return s
	case s.kind != grid.Number:
		return text(s.text)
	case size != 0 && (size < 1e-4 || size >= 1e15):
		return e.refuse("it makes text of a very large or small number")
	}
	return text(strconv.FormatFloat(significant(s.number), 'f', -1, 64))
}

func toBool(s scalar) scalar {
	switch {
	case s.kind == grid.Error:
		return s
	case s.kind != grid.Text:
		return boolean(s.number != 0)
	case strings.EqualFold(s.text, "TRUE"), strings.EqualFold(s.text, "FALSE"):
		return boolean(len(s.text) == len("TRUE"))
	}
	return errValue
}

// significant rounds to the 15 digits that a spreadsheet counts, so that 0.07 × 100 is 7.
func significant(v float64) float64 {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return v
	}
	var room [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], v, 'e', 14, 64)), 64)
	if err != nil {
		return v
	}
	return rounded
}

// nearlyEqual reports whether two numbers differ by no more than rounding.
func nearlyEqual(a, b float64) bool {
	const tolerance = 1.0 / (1 << 48)
	return a == b || math.Abs(a-b) < tolerance*min(math.Abs(a), math.Abs(b)) && (a != math.Trunc(a) || b != math.Trunc(b))
}

// add gives 0 where the sum is only rounding, as in 0.3 − 0.1 − 0.2.
func add(a, b float64) float64 {
	if nearlyEqual(a, -b) {
		return 0
	}
	return a + b
}

// equal compares two values that are no errors, as = does. A blank takes the other's kind.
func equal(a, b scalar) bool {
	switch {
	case a.kind != b.kind && a.kind != grid.Blank && b.kind != grid.Blank:
		return false
	case a.kind == grid.Text || b.kind == grid.Text:
		return strings.EqualFold(a.text, b.text)
	}
	return nearlyEqual(a.number, b.number)
}

// compare orders two values that are no errors: numbers, then texts, then truths.
func (e *Evaluator) compare(a, b scalar) int {
	switch {
	case equal(a, b):
		return 0
	case a.kind != b.kind && a.kind != grid.Blank && b.kind != grid.Blank:
		return cmp.Compare(a.kind, b.kind)
	case a.kind != grid.Text && b.kind != grid.Text:
		return cmp.Compare(a.number, b.number)
	}
	// Past the letters that they share, the order is certain only among plain letters, digits and spaces.
	x, y := strings.ToLower(a.text), strings.ToLower(b.text)
	e.spend(int64(len(x)+len(y)) / bytesPerStep)
	for x != "" && y != "" && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	const certain = " 0123456789abcdefghijklmnopqrstuvwxyz"
	if x != "" && y != "" && (!strings.Contains(certain, x[:1]) || !strings.Contains(certain, y[:1])) {
		e.refuse("it depends on the alphabetical order of " + cell.Quote(a.text) + " and " + cell.Quote(b.text))
	}
	return strings.Compare(x, y)
}
