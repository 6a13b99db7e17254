// Package formula parses spreadsheet formulas, finds the cells that they refer to, and works them out.
//
// A formula is worked out only when its cell is looked at and the file has no value to trust. The
// [Evaluator] follows one cell to the next on a stack of its own, so no chain is too long for it,
// and it counts its steps against a limit. It knows only functions that have been compared with
// LibreOffice (see testdata). Where spreadsheet programs or locales disagree, it gives no value.
package formula

import "github.com/greyhaul/greyhaul/importer/internal/grid"

// Kind says what a node is.
type Kind uint8

// The kinds of node.
const (
	// Unknown is an error value, or a reference that leads nowhere.
	Unknown Kind = iota
	Number
	Text
	Reference
	// Call is a function or an operator, named by Text. The comma of a union is the operator ",".
	Call
	// Bool is TRUE or FALSE, with a Number of 1 or 0.
	Bool
	// Omitted is an argument that was left empty.
	Omitted
	// Array is a constant like {1,2;3,4}. Args holds its items row by row, and Number counts its columns.
	Array
)

// Node is a part of a formula.
type Node struct {
	Kind Kind
	// AllRows marks a reference like A:B, and AllCols one like 1:2. Its Area ends where its sheet does.
	AllRows, AllCols bool
	Text             string
	Number           float64
	Area             grid.Area
	Args             []Node
}

// Areas returns every range that the formula refers to.
func (n Node) Areas() []grid.Area {
	if n.Kind == Reference {
		return []grid.Area{n.Area}
	}
	var areas []grid.Area
	for _, arg := range n.Args {
		areas = append(areas, arg.Areas()...)
	}
	return areas
}

// At returns the formula in a cell, if it has one. One that cannot be parsed is Unknown.
func At(book *grid.Book, at grid.Spot) (Node, bool) {
	f, ok := at.Grid.Formula(at.Pos)
	if !ok {
		return Node{}, false
	}
	return parse(scope{book: book, at: at, shift: f.Shift, names: new(int)}, f.Text), true
}

// Named returns what a defined name stands for, as seen from a sheet.
func Named(book *grid.Book, name string, from *grid.Grid) (Node, bool) {
	return scope{book: book, at: grid.Spot{Grid: from}, names: new(int)}.named(name)
}
