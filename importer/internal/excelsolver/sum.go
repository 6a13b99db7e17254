package excelsolver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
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

// over divides, where scaling by the inverse would round twice.
func (s sum) over(divisor float64) sum {
	divided := slices.Clone(s)
	for i := range divided {
		divided[i].factor /= divisor
	}
	return divided
}

// total adds items up as SUM does, which passes over blanks and headings.
func total(items []sum) sum {
	all := slices.Grow(sum(nil), len(items))
	for _, item := range items {
		for _, t := range item {
			if t.variable == constant && t.at.Grid != nil && cell.Classify(t.at.Cell()) != cell.Value {
				continue
			}
			all = append(all, t)
		}
	}
	return all
}

var errNonlinear = errors.New("multiplies or divides by variable cells, so it is not linear")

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
					return nil, fmt.Errorf("multiplies two uncertain numbers, in %v and %v", x.at.Pos, y.at.Pos)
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

func (e *evaluator) divide(x, y sum) (sum, error) {
	if y.varies() {
		return nil, errNonlinear
	}
	divisor, ok := e.weigh(y)
	if !ok || divisor == 0 {
		return nil, errors.New("divides by zero, or by something that is not a plain number")
	}
	return x.over(divisor), nil
}

// exact returns a term's coefficient at central values, and whether that is a plain number.
func (e *evaluator) exact(t term) (float64, bool) {
	if t.at.Grid == nil {
		return t.factor, true
	}
	n, ok := e.source.Quiet(t.at.Grid.Settled(t.at.Pos))
	return t.factor * n.Central(), ok && n.Kind() == uncertain.KindExact
}

// weigh is exact for a whole sum, in which a blank counts as 0, as it does in Excel.
func (e *evaluator) weigh(s sum) (value float64, exact bool) {
	exact = true
	for _, t := range s {
		v, ok := e.exact(t)
		value, exact = value+v, exact && (ok || isBlank(t.at))
	}
	return value, exact
}

func isBlank(at grid.Spot) bool { return at.Grid != nil && cell.Classify(at.Cell()) == cell.Blank }
