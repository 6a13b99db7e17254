package excelsolver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// constant is the variable of a term that has none.
const constant = -1

// term is factor × the number in a cell × a variable. The cell is left unread, since it may be uncertain or closed.
type term struct {
	variable int
	factor   float64
	at       grid.Spot
}

// sum is a linear expression in the variable cells.
type sum []term

func number(v float64) sum { return sum{{variable: constant, factor: v}} }

func (s sum) varies() bool {
	return slices.ContainsFunc(s, func(t term) bool { return t.variable != constant })
}

func (s sum) scaled(by float64) sum {
	scaled := slices.Clone(s)
	for i := range scaled {
		scaled[i].factor *= by
	}
	return scaled
}

// array is the value of a range or of an expression over ranges, row by row.
type array struct {
	cols  int
	items []sum
}

func single(s sum) array { return array{1, []sum{s}} }

var (
	errNonlinear = errors.New("it multiplies or divides by shipments")
	errTooLarge  = errors.New("its formulas are too large to follow")
	errBroken    = errors.New("a formula or a name in it refers to cells that are gone")
)

// evaluator works out formulas as linear expressions in Solver's variable cells.
type evaluator struct {
	ctx    context.Context
	source reading.Source
	// areas holds the variable cells, which index numbers in order.
	areas []grid.Area
	index map[grid.Spot]int

	depends map[grid.Area]bool
	cells   map[grid.Spot]sum
	groups  map[grid.Area]map[string][]int
	// budget is how many more terms may be made, and depth how many formulas are open.
	budget, depth int
}

func (e *evaluator) spend(terms int) error {
	if e.budget -= terms; e.budget < 0 {
		return errTooLarge
	}
	return e.ctx.Err()
}

// deepest bounds a chain of formulas, and so ends a circular one.
const deepest = 2000

// varies reports whether anything in an area changes with the variables.
func (e *evaluator) varies(a grid.Area) bool {
	if slices.ContainsFunc(e.areas, a.Meets) {
		return true
	}
	if _, hasFormula := a.Grid.Formula(a.First); a.First == a.Last && !hasFormula || e.depth > deepest {
		return false
	}
	if known, ok := e.depends[a]; ok {
		return known
	}
	e.depends[a] = false
	e.depth++
	defer func() { e.depth-- }()
	if a.First == a.Last {
		n, _ := formula.At(e.source.Book, grid.Spot{Grid: a.Grid, Pos: a.First})
		e.depends[a] = slices.ContainsFunc(n.Areas(), e.varies)
		return e.depends[a]
	}
	for p := range a.Grid.In(a.Rect) {
		if e.spend(1) != nil || e.varies(areaOf(grid.Spot{Grid: a.Grid, Pos: p})) {
			e.depends[a] = true
			break
		}
	}
	return e.depends[a]
}

func areaOf(at grid.Spot) grid.Area { return grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)} }

// spotIn returns an area's cell by its number, counting row by row.
func spotIn(a grid.Area, i int) grid.Spot {
	_, cols := a.Size()
	return grid.Spot{Grid: a.Grid, Pos: grid.Pos{Row: a.First.Row + i/cols, Col: a.First.Col + i%cols}}
}

func (e *evaluator) cell(at grid.Spot) (sum, error) {
	if v, ok := e.index[at]; ok {
		return sum{{variable: v, factor: 1}}, nil
	}
	if !e.varies(areaOf(at)) {
		return sum{{variable: constant, factor: 1, at: at}}, nil
	}
	if s, ok := e.cells[at]; ok {
		return s, e.spend(len(s))
	}
	if e.depth++; e.depth > deepest {
		return nil, errTooLarge
	}
	defer func() { e.depth-- }()
	n, _ := formula.At(e.source.Book, at)
	value, err := e.evaluate(n)
	if err != nil {
		return nil, err
	}
	if len(value.items) != 1 {
		return nil, fmt.Errorf("the formula in %v gives a range", at.Pos)
	}
	e.cells[at] = value.items[0]
	return value.items[0], nil
}

func (e *evaluator) area(a grid.Area) (array, error) {
	rows, cols := a.Size()
	if err := e.spend(rows * cols); err != nil {
		return array{}, err
	}
	value := array{cols, make([]sum, rows*cols)}
	for i := range value.items {
		var err error
		if value.items[i], err = e.cell(spotIn(a, i)); err != nil {
			return array{}, err
		}
	}
	return value, nil
}

func (e *evaluator) evaluate(n formula.Node) (array, error) {
	switch n.Kind {
	case formula.Number:
		return single(number(n.Number)), nil
	case formula.Reference:
		return e.area(n.Area)
	case formula.Call:
		return e.call(n)
	case formula.Text:
		return array{}, fmt.Errorf("it calculates with the text %s", cell.Quote(n.Text))
	}
	return array{}, errBroken
}

// combine applies an operation item by item. A single row, column or item is repeated to fit.
func (e *evaluator) combine(a, b array, op func(x, y sum) (sum, error)) (array, error) {
	rowsA, rowsB := len(a.items)/a.cols, len(b.items)/b.cols
	rows, cols := max(rowsA, rowsB), max(a.cols, b.cols)
	if rowsA != rowsB && min(rowsA, rowsB) != 1 || a.cols != b.cols && min(a.cols, b.cols) != 1 {
		return array{}, errors.New("it combines ranges of different sizes")
	}
	if err := e.spend(rows * cols); err != nil {
		return array{}, err
	}
	value := array{cols, make([]sum, rows*cols)}
	for i := range value.items {
		row, col := i/cols, i%cols
		s, err := op(a.items[row%rowsA*a.cols+col%a.cols], b.items[row%rowsB*b.cols+col%b.cols])
		if err = errors.Join(err, e.spend(len(s))); err != nil {
			return array{}, err
		}
		value.items[i] = s
	}
	return value, nil
}

func (e *evaluator) multiply(a, b sum) (sum, error) {
	if a.varies() && b.varies() {
		return nil, errNonlinear
	}
	if err := e.spend(len(a) * len(b)); err != nil {
		return nil, err
	}
	if b.varies() {
		a, b = b, a
	}
	var product sum
	for _, x := range a {
		for _, y := range b {
			t := term{variable: x.variable, factor: x.factor * y.factor, at: x.at}
			if x.at.Grid == nil {
				t.at = y.at
			} else if v, ok := e.exact(term{factor: 1, at: y.at}); ok {
				t.factor *= v
			} else if v, ok := e.exact(term{factor: 1, at: x.at}); ok {
				t.factor, t.at = t.factor*v, y.at
			} else if _, isNumber := e.source.Quiet(x.at.Cell()); isNumber {
				if _, isNumber = e.source.Quiet(y.at.Cell()); isNumber {
					return nil, fmt.Errorf("it multiplies two uncertain numbers, in %v and %v", x.at.Pos, y.at.Pos)
				}
				t.at = y.at
			}
			if x.factor*y.factor != 0 {
				product = append(product, t)
			}
		}
	}
	return product, nil
}

// exact returns a term's coefficient, if that is a plain number.
func (e *evaluator) exact(t term) (float64, bool) {
	if t.at.Grid == nil {
		return t.factor, true
	}
	n, ok := e.source.Quiet(t.at.Grid.Settled(t.at.Pos))
	return t.factor * n.Low(), ok && n.Kind() == uncertain.KindExact
}

// plain returns the value of an expression that holds neither variables nor uncertain numbers.
func (e *evaluator) plain(s sum) (float64, bool) {
	total := 0.0
	for _, t := range s {
		v, ok := e.exact(t)
		if !ok || t.variable != constant {
			return 0, false
		}
		total += v
	}
	return total, true
}
