package grid

import (
	"strconv"
	"strings"
)

// Pos is a cell's position, counted from 0.
type Pos struct{ Row, Col int }

// String returns an address like "C4".
func (p Pos) String() string { return ColumnName(p.Col) + strconv.Itoa(p.Row+1) }

// ColumnName returns a column's letters.
func ColumnName(col int) string {
	name := ""
	for n := col + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// ParsePos reads an address like "C4".
func ParsePos[T string | []byte](address T) (Pos, bool) {
	const mostLetters, mostDigits = 3, 7
	i, col, row := 0, 0, 0
	for ; i < len(address) && address[i]|0x20 >= 'a' && address[i]|0x20 <= 'z'; i++ {
		col = col*26 + int(address[i]|0x20-'a') + 1
	}
	letters := i
	for ; i < len(address) && address[i] >= '0' && address[i] <= '9'; i++ {
		row = row*10 + int(address[i]-'0')
	}
	ok := i == len(address) && letters > 0 && letters <= mostLetters && i-letters <= mostDigits && row > 0
	return Pos{row - 1, col - 1}, ok
}

// Rect is the cells from First to Last, both included.
type Rect struct{ First, Last Pos }

// Span returns the smallest range that holds both cells.
func Span(a, b Pos) Rect { return Rect{a, a}.With(b) }

// ParseRect reads an address like "B2:E4" or "B2".
func ParseRect(address string) (Rect, bool) {
	first, last, found := strings.Cut(address, ":")
	if !found {
		last = first
	}
	a, okA := ParsePos(first)
	b, okB := ParsePos(last)
	return Span(a, b), okA && okB
}

// With returns the range grown to hold p.
func (r Rect) With(p Pos) Rect {
	return Rect{
		Pos{min(r.First.Row, p.Row), min(r.First.Col, p.Col)},
		Pos{max(r.Last.Row, p.Row), max(r.Last.Col, p.Col)},
	}
}

// Contains reports whether p lies in the range.
func (r Rect) Contains(p Pos) bool { return r.Overlaps(Rect{p, p}) }

// Overlaps reports whether the ranges share a cell.
func (r Rect) Overlaps(o Rect) bool {
	return r.First.Row <= o.Last.Row && o.First.Row <= r.Last.Row && r.First.Col <= o.Last.Col && o.First.Col <= r.Last.Col
}

// Size returns the number of rows and columns.
func (r Rect) Size() (rows, cols int) {
	return r.Last.Row - r.First.Row + 1, r.Last.Col - r.First.Col + 1
}

func (r Rect) String() string {
	if r.First == r.Last {
		return r.First.String()
	}
	return r.First.String() + ":" + r.Last.String()
}

// Spot is a cell of a given sheet. The zero value is no cell.
type Spot struct {
	Grid *Grid
	Pos
}

// Cell returns what the cell holds.
func (s Spot) Cell() Cell {
	if s.Grid == nil {
		return Cell{}
	}
	return s.Grid.At(s.Pos)
}

// Area is a range of a given sheet.
type Area struct {
	Grid *Grid
	Rect
}

// Meets reports whether the areas share a cell.
func (a Area) Meets(o Area) bool { return a.Grid == o.Grid && a.Overlaps(o.Rect) }
