package excelsolver

import (
	"context"
	"errors"
	"fmt"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// array is the value of a range or of an expression over ranges, row by row.
type array struct {
	cols  int
	items []sum
}

func single(s sum) array { return array{1, []sum{s}} }

func (a array) rows() int { return len(a.items) / a.cols }

var (
	errTooLarge = errors.New("its formulas are too large to follow")
	errBroken   = errors.New("refers to cells that are gone")
)

// evaluator works out formulas as linear expressions in Solver's variable cells.
// What has no variable in it, and is no plain arithmetic, it leaves to constants.
type evaluator struct {
	ctx       context.Context
	source    reading.Source
	constants *formula.Evaluator
	// areas holds the variable cells, which index numbers in order, for each row of the sheet.
	areas []grid.Area
	index map[int][]variableRun

	depends map[grid.Area]bool
	// cells holds the formulas that depend on variables, and inputs the ranges that they calculate with.
	cells      map[grid.Spot]sum
	inputs     map[grid.Area]bool
	inputCells map[*grid.Grid]*grid.Set
	// keys holds the ranges by which formulas pick shipments or look numbers up.
	keys map[grid.Area]bool
	// arrays gives each cell of an array formula the range that it fills.
	arrays map[*grid.Grid]map[grid.Pos]grid.Rect
	// budget is how many more terms may be made, and depth how many formulas are open.
	budget, depth int
}

func newEvaluator(ctx context.Context, source reading.Source) *evaluator {
	return &evaluator{
		ctx: ctx, source: source, constants: formula.NewEvaluator(ctx, source.Book), budget: int(1<<22 + 32*filled(source)),
		index: map[int][]variableRun{}, depends: map[grid.Area]bool{}, cells: map[grid.Spot]sum{}, inputs: map[grid.Area]bool{}, inputCells: map[*grid.Grid]*grid.Set{},
		keys: map[grid.Area]bool{}, arrays: map[*grid.Grid]map[grid.Pos]grid.Rect{},
	}
}

func (e *evaluator) spend(terms int) error {
	if e.budget -= terms; e.budget < 0 {
		return errTooLarge
	}
	return e.ctx.Err()
}

// variableRun is variable cells that stand side by side, and are numbered in turn from first.
type variableRun struct{ col, length, first int }

func (e *evaluator) variableAt(at grid.Spot) (v int, ok bool) {
	if len(e.areas) > 0 && at.Grid == e.areas[0].Grid {
		for _, r := range e.index[at.Row] {
			if at.Col >= r.col && at.Col < r.col+r.length {
				return r.first + at.Col - r.col, true
			}
		}
	}
	return 0, false
}

func (e *evaluator) numberVariable(p grid.Pos, v int) {
	runs := e.index[p.Row]
	if n := len(runs) - 1; n >= 0 && runs[n].col+runs[n].length == p.Col && runs[n].first+runs[n].length == v {
		runs[n].length++
	} else {
		e.index[p.Row] = append(runs, variableRun{p.Col, 1, v})
	}
}

func (e *evaluator) noteInput(a grid.Area) {
	if e.inputCells[a.Grid] == nil {
		e.inputCells[a.Grid] = a.Grid.NewSet()
	}
	if _, isVariable := e.variableAt(spotIn(a, 0)); !e.inputs[a] && (!isVariable || a.First != a.Last) {
		e.inputs[a] = true
		e.inputCells[a.Grid].Add(a.Rect)
	}
}

// isInput reports whether the model calculates with a cell.
func (e *evaluator) isInput(at grid.Spot) bool {
	return e.inputCells[at.Grid] != nil && e.inputCells[at.Grid].Has(at.Pos)
}

// deepest bounds a chain of formulas, and so ends a circular one.
const deepest = 2000

func areaOf(at grid.Spot) grid.Area { return grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)} }

// spotIn returns an area's cell by its number, counting row by row.
func spotIn(a grid.Area, i int) grid.Spot {
	_, cols := a.Size()
	return grid.Spot{Grid: a.Grid, Pos: grid.Pos{Row: a.First.Row + i/cols, Col: a.First.Col + i%cols}}
}

// inCell makes a sentence of what is wrong with a formula, unless a cell that it refers to is at fault.
func inCell(at grid.Spot, err error) error {
	switch {
	case errors.As(err, new(refusal)) || errors.Is(err, errTooLarge):
		return err
	case errors.Is(err, errBroken):
		return stale{refuse(at, "the formula in %v %v", at.Pos, errBroken)}
	}
	return refuse(at, "the formula in %v %v", at.Pos, err)
}

func (e *evaluator) cell(at grid.Spot) (sum, error) {
	if v, ok := e.variableAt(at); ok {
		return sum{{variable: v, factor: 1}}, nil
	}
	if !e.varies(areaOf(at)) {
		return sum{{variable: constant, factor: 1, at: at}}, nil
	}
	if s, ok := e.cells[at]; ok {
		return s, e.spend(len(s))
	}
	if e.depth++; e.depth > deepest {
		return nil, refuse(at, "the formula in %v refers to itself, or through too many others", at.Pos)
	}
	defer func() { e.depth-- }()
	r, _ := e.filledBy(at)
	home := grid.Area{Grid: at.Grid, Rect: r}
	n, _ := formula.At(e.source.Book, spotIn(home, 0))
	if _, inArray := e.arrays[at.Grid][at.Pos]; !inArray {
		n = intersected(n, at.Pos)
	}
	value, err := e.evaluate(n, spotIn(home, 0))
	if err != nil {
		return nil, inCell(at, err)
	}
	if rows, cols := r.Size(); value.rows() != rows || value.cols != cols {
		return nil, inCell(at, errors.New("gives a range of another size than it fills"))
	}
	for i, item := range value.items {
		e.cells[spotIn(home, i)] = item
	}
	return e.cells[at], nil
}

func (e *evaluator) area(a grid.Area) (array, error) {
	rows, cols := a.Size()
	if err := e.spend(rows * cols); err != nil {
		return array{}, err
	}
	e.noteInput(a)
	value := array{cols, make([]sum, rows*cols)}
	for i := range value.items {
		var err error
		if value.items[i], err = e.cell(spotIn(a, i)); err != nil {
			return array{}, err
		}
	}
	return value, nil
}

// evaluate works out a part of the formula at a cell.
func (e *evaluator) evaluate(n formula.Node, at grid.Spot) (array, error) {
	switch n.Kind {
	case formula.Number, formula.Bool, formula.Omitted:
		return single(number(n.Number)), nil
	case formula.Reference:
		return e.area(n.Area)
	case formula.Call:
		return e.call(n, at)
	case formula.Unknown:
		return array{}, errBroken
	}
	return e.constant(n, at)
}

// constant works out what has no variable in it.
func (e *evaluator) constant(n formula.Node, at grid.Spot) (array, error) {
	if part := opaque(n); part != "" {
		return array{}, errors.New(part)
	}
	values, err := e.constants.Values(n, at)
	if err != nil {
		return array{}, fmt.Errorf("cannot be worked out (%w)", err)
	}
	for _, a := range n.Areas() {
		e.keys[a] = true
	}
	value := array{values.Cols, make([]sum, len(values.Cells))}
	for i, c := range values.Cells {
		switch {
		case c.Kind == grid.Bool && c.Text == "TRUE":
			value.items[i] = number(1)
		case c.Kind == grid.Number && c.Number != 0:
			value.items[i] = number(c.Number)
		case c.Kind != grid.Number && c.Kind != grid.Bool && c.Text != "":
			return array{}, fmt.Errorf("calculates with %s", cell.Quote(c.Text))
		}
	}
	return value, e.spend(len(value.items))
}
