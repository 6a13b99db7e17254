package excelsolver

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// filledBy returns the range that is filled by the formula that fills a cell, if one does.
func (e *evaluator) filledBy(at grid.Spot) (grid.Rect, bool) {
	if e.arrays[at.Grid] == nil {
		e.arrays[at.Grid] = map[grid.Pos]grid.Rect{}
		for p := range at.Grid.All() {
			if f, ok := at.Grid.Formula(p); ok && f.Array != nil {
				rows, cols := f.Array.Size()
				for i := 0; i < rows*cols && e.spend(1) == nil; i++ {
					e.arrays[at.Grid][spotIn(grid.Area{Rect: *f.Array}, i).Pos] = *f.Array
				}
			}
		}
	}
	if r, inArray := e.arrays[at.Grid][at.Pos]; inArray {
		return r, true
	}
	_, hasFormula := at.Grid.Formula(at.Pos)
	return grid.Span(at.Pos, at.Pos), hasFormula
}

// varies reports whether anything in an area changes with the variables.
func (e *evaluator) varies(a grid.Area) bool {
	first, oneCell := grid.Spot{Grid: a.Grid, Pos: a.First}, a.First == a.Last
	if _, isVariable := e.variableAt(first); isVariable || !oneCell && slices.ContainsFunc(e.areas, a.Meets) {
		return true
	}
	home, hasFormula := e.filledBy(first)
	if oneCell && !hasFormula || e.depth > deepest {
		return false
	}
	if known, ok := e.depends[a]; ok {
		return known
	}
	e.depends[a] = false
	e.depth++
	defer func() { e.depth-- }()
	if oneCell {
		n, _ := formula.At(e.source.Book, grid.Spot{Grid: a.Grid, Pos: home.First})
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

// opaque returns the part of a formula that may reach cells which it does not name, or "".
func opaque(n formula.Node) string {
	if n.Kind == formula.Call && (n.Text == "OFFSET" || n.Text == "INDIRECT") {
		return "uses " + n.Text + ", which is not followed"
	}
	for _, arg := range n.Args {
		if part := opaque(arg); part != "" {
			return part
		}
	}
	if n.Kind == formula.Unknown {
		return "has a part that cannot be read"
	}
	return ""
}

// checkConstants refuses a cell that is added to a total as a constant, but may depend on the variables unseen.
func (e *evaluator) checkConstants(s sum) error {
	for _, t := range s {
		if t.variable != constant || t.at.Grid == nil {
			continue
		}
		if n, ok := formula.At(e.source.Book, t.at); ok && opaque(n) != "" {
			return inCell(t.at, errors.New(opaque(n)))
		}
	}
	return nil
}
