package mip

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
)

const (
	// wholeTolerance is how near a whole number a value must be to count as one.
	wholeTolerance = 1e-6
	// roundingShare is the share of a sum's terms that rounding is taken to reach.
	roundingShare = 1e-11
	// conflictShare is the share by which bounds must cross to prove that there is no solution.
	conflictShare     = 1e-9
	propagationPasses = 6
)

// reduction is a program without its fixed columns and its redundant rows.
type reduction struct {
	*Program
	// kept holds the original number of each column, and fixed a value for each original column.
	kept  []int
	fixed []float64
	// keptRows holds the original number of each of the Rows.
	keptRows []int
}

func (r *reduction) project(x []float64) []float64 {
	if x == nil {
		return nil
	}
	part := make([]float64, len(r.kept))
	for j, original := range r.kept {
		part[j] = x[original]
	}
	return part
}

func (r *reduction) restore(x []float64) []float64 {
	if x == nil {
		return nil
	}
	all := slices.Clone(r.fixed)
	for j, original := range r.kept {
		all[original] = x[j]
	}
	return all
}

// presolve propagates bounds, tightens coefficients and drops what is fixed or redundant, as in
// Savelsbergh's preprocessing. It reports false if that shows the program infeasible.
func presolve(p *Program, meter *effort.Meter) (*reduction, bool) {
	columns, mixed := slices.Clone(p.Columns), slices.Contains(p.Whole, true)
	for j, whole := range p.Whole {
		if c := &columns[j]; whole {
			c.Low, c.High = math.Ceil(c.Low-wholeTolerance), math.Floor(c.High+wholeTolerance)
		}
	}
	for pass, changed := 0, mixed; changed && pass < propagationPasses; pass++ {
		changed = false
		for _, rows := range [][]lp.Row{p.Rows, p.Lazy} {
			for i := range rows {
				changed = propagate(&rows[i], columns, p.Whole) || changed
				meter.Spend(15 + 15*len(rows[i].Terms))
			}
		}
	}
	meter.Spend(100 * len(columns))
	return reduce(p, columns, mixed)
}

// boundByLazyRows turns each lazy row with only one column left into a bound, which saves finding it out the slow way.
func boundByLazyRows(p *Program, columns []lp.Column) []lp.Column {
	columns = slices.Clone(columns)
	for _, row := range p.Lazy {
		var fixed activity
		var last lp.Term
		left := 0
		for _, t := range row.Terms {
			if c := &columns[t.Column]; c.Low >= c.High {
				fixed.add(float64(t.Factor * c.Low))
			} else if t.Factor != 0 {
				last, left = t, left+1
			}
		}
		if left == 1 {
			c := &columns[last.Column]
			a, b := withoutDust(row.Low-fixed.sum, fixed.size)/last.Factor, withoutDust(row.High-fixed.sum, fixed.size)/last.Factor
			c.Low, c.High = min(max(c.Low, min(a, b)), c.High), max(min(c.High, max(a, b)), c.Low)
		}
	}
	return columns
}

// reduce returns the program within the given columns' bounds.
func reduce(p *Program, columns []lp.Column, tighten bool) (*reduction, bool) {
	r := &reduction{Program: &Program{Constant: p.Constant}, fixed: make([]float64, len(columns))}
	number := make([]int, len(columns))
	for j, c := range columns {
		switch {
		case isCrossed(c) || math.IsInf(c.Low, 1) || math.IsInf(c.High, -1):
			return nil, false
		case c.Low >= c.High:
			number[j], r.fixed[j], r.Constant = -1, c.Low, r.Constant+float64(c.Cost*c.Low)
		default:
			number[j], r.kept = r.Add(c, p.Whole[j]), append(r.kept, j)
		}
	}
	var feasible bool
	r.Rows, r.keptRows, feasible = r.reduceRows(p.Rows, number, tighten)
	if feasible {
		r.Lazy, _, feasible = r.reduceRows(p.Lazy, number, tighten)
	}
	return r, feasible
}

func (r *reduction) reduceRows(rows []lp.Row, number []int, tighten bool) (reduced []lp.Row, kept []int, feasible bool) {
	var terms []lp.Term
	for i, row := range rows {
		var fixed activity
		terms = terms[:0]
		for _, t := range row.Terms {
			if number[t.Column] < 0 {
				fixed.add(t.Factor * r.fixed[t.Column])
			} else if t.Factor != 0 {
				terms = append(terms, lp.Term{Column: number[t.Column], Factor: t.Factor})
			}
		}
		row.Low, row.High = withoutDust(row.Low-fixed.sum, fixed.size), withoutDust(row.High-fixed.sum, fixed.size)
		least, most := activities(terms, r.Columns)
		if (least.infinite == 0 && least.sum-row.High > conflictShare*(least.size+fixed.size)) ||
			(most.infinite == 0 && row.Low-most.sum > conflictShare*(most.size+fixed.size)) {
			return nil, nil, false
		}
		lowHolds := math.IsInf(row.Low, -1) || (least.infinite == 0 && least.sum >= row.Low)
		highHolds := math.IsInf(row.High, 1) || (most.infinite == 0 && most.sum <= row.High)
		if len(terms) == 0 || (lowHolds && highHolds) {
			continue
		}
		row.Terms = slices.Clone(terms)
		if tighten && lowHolds {
			r.tightenCoefficients(&row, 1, most)
		} else if tighten && highHolds {
			r.tightenCoefficients(&row, -1, least)
		}
		reduced, kept = append(reduced, row), append(kept, i)
	}
	return reduced, kept, true
}

// tightenCoefficients shrinks each "big M" of a row with one side that can bind: the upper if sign is 1.
// The factor of a whole column need be no more than the most by which the row can be passed.
func (r *reduction) tightenCoefficients(row *lp.Row, sign float64, extreme activity) {
	side, other := &row.High, &row.Low
	if sign < 0 {
		side, other = other, side
	}
	excess := sign * (extreme.sum - *side)
	if extreme.infinite > 0 || excess < 1e-6*extreme.size {
		return
	}
	for i := range row.Terms {
		t := &row.Terms[i]
		if !r.Whole[t.Column] || math.Abs(t.Factor) <= 1.001*excess {
			continue
		}
		at := r.Columns[t.Column].Low
		if sign*t.Factor > 0 {
			at = r.Columns[t.Column].High
		}
		factor := math.Copysign(excess, t.Factor)
		*side, *other = withoutDust(*side+float64((factor-t.Factor)*at), extreme.size), -sign*math.Inf(1)
		t.Factor = factor
	}
}
