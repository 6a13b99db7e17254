// Package mip solves sparse mixed-integer programs by branch and cut, and writes them as MPS.
//
// [Solve] reduces the program (presolve.go), tightens its linear relaxation (relaxation.go) with lazy rows and
// mixed-integer rounding cuts (cuts.go, mir.go), and searches the tree (search.go, tree.go) with reliability
// branching (branching.go). Rounding and diving (rounding.go) and large neighbourhood search
// (neighbourhood.go) find solutions early. It knows nothing of transport.
package mip

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/lp"
)

// Program minimises Constant plus the columns' costs.
type Program struct {
	Columns []lp.Column
	// Whole marks the columns that take whole numbers.
	Whole []bool
	// Lazy rows hold like the others. Few of them bind, so each joins the relaxation only once it is violated.
	Rows, Lazy []lp.Row
	Constant   float64
}

// Add appends a column, and returns its number.
func (p *Program) Add(column lp.Column, whole bool) int {
	p.Columns, p.Whole = append(p.Columns, column), append(p.Whole, whole)
	return len(p.Columns) - 1
}

// Objective returns what x costs.
func (p *Program) Objective(x []float64) float64 {
	sum := p.Constant
	for j, c := range p.Columns {
		sum += float64(c.Cost * x[j])
	}
	return sum
}

// HasCrossedBounds reports whether a column's floor lies above its ceiling by more than rounding, so that there is no solution.
func (p *Program) HasCrossedBounds() bool { return slices.ContainsFunc(p.Columns, isCrossed) }

func isCrossed(c lp.Column) bool { return c.Low-c.High > conflictShare*math.Abs(c.High) }

// Holds reports whether x is a solution, to within a share of the numbers in each row.
func (p *Program) Holds(x []float64, share float64) bool {
	for j, c := range p.Columns {
		if slack := share * (1 + math.Abs(x[j])); !(x[j] >= c.Low-slack && x[j] <= c.High+slack) || (p.Whole[j] && x[j] != math.Round(x[j])) {
			return false
		}
	}
	broken := func(row lp.Row) bool {
		sum, size := 0.0, 0.0
		for _, t := range row.Terms {
			sum, size = sum+float64(t.Factor*x[t.Column]), size+float64(math.Abs(t.Factor)*(1+math.Abs(x[t.Column])))
		}
		return sum < row.Low-float64(share*size) || sum > row.High+float64(share*size)
	}
	return !slices.ContainsFunc(p.Rows, broken) && !slices.ContainsFunc(p.Lazy, broken)
}

// Options steers a solve.
type Options struct {
	Meter *effort.Meter
	// Start, if set, is tried first. Only its whole columns are read.
	Start []float64
	// Near, if set and no column is whole, is a point near the optimum, from which a basis is guessed. It need not be a solution.
	Near []float64
	// Known, if set, is what a solution that the caller has costs. Only cheaper ones are looked for.
	Known *float64
	// Bound, if set, is known to be no more than the optimum.
	Bound *float64
	// Ties is as for [Polish], and is used only if no column is whole. The solution then needs no polish.
	Ties [][]float64
}

// Solution is what a solve found.
type Solution struct {
	// X is nil if nothing was found.
	X []float64
	// No solution costs less than Bound.
	Bound float64
	// Proven says that nothing beats X, or the known solution; if there is neither, that the program is infeasible.
	Proven    bool
	Unbounded bool
	// Duals has an entry for each of the Rows, if no column is whole.
	Duals []float64
}

// Solve finds the best solution that the meter allows.
func Solve(p *Program, o Options) Solution {
	if !slices.Contains(p.Whole, true) {
		return solveLinear(p, p.Columns, o.Near, o.Meter, o.Ties)
	}
	g := goal{cutoff: math.Inf(1), floor: math.Inf(-1)}
	if o.Known != nil {
		g.cutoff = *o.Known - max(gapShare*math.Abs(*o.Known), math.SmallestNonzeroFloat64)
	}
	if o.Bound != nil {
		g.floor = *o.Bound
	}
	solution := solve(p, g, o.Start, o.Meter)
	if solution.Proven && solution.X == nil && o.Known != nil {
		solution.Bound = *o.Known
	}
	return solution
}

// goal says what a search is after.
type goal struct {
	// Only what costs less than cutoff is of use, and nothing costs less than floor.
	cutoff, floor float64
	// nested is set for the search of a neighbourhood, which starts none of its own.
	nested bool
}

func solve(p *Program, g goal, start []float64, meter *effort.Meter) Solution {
	r, feasible := presolve(p, meter)
	if !feasible {
		return Solution{Bound: math.Inf(1), Proven: true}
	}
	solution := newSearch(r.Program, g, meter).run(r.project(start))
	solution.X = r.restore(solution.X)
	return solution
}

// Polish returns the best vertex that has x's whole columns, free of what presolving and cuts have rounded.
// Each list of costs in ties then chooses among the optima so far. It returns nil if there is no such vertex.
func Polish(p *Program, x []float64, meter *effort.Meter, ties ...[]float64) []float64 {
	columns := slices.Clone(p.Columns)
	for j, whole := range p.Whole {
		if whole {
			columns[j].Low, columns[j].High = x[j], x[j]
		}
	}
	return solveLinear(p, columns, x, meter, ties).X
}

func solveLinear(p *Program, columns []lp.Column, start []float64, meter *effort.Meter, ties [][]float64) Solution {
	meter.Spend(30 * (len(columns) + len(p.Lazy)))
	r, feasible := reduce(p, boundByLazyRows(p, columns), false)
	if !feasible {
		return Solution{Bound: math.Inf(1), Proven: true}
	}
	relaxed := newRelaxation(r.Program, meter)
	if start != nil {
		relaxed.startAt(r.project(start))
	}
	switch relaxed.solve(math.Inf(1)) {
	case lp.Infeasible:
		return Solution{Bound: math.Inf(1), Proven: true}
	case lp.Unbounded:
		return Solution{Bound: math.Inf(-1), Unbounded: true}
	case lp.Stopped:
		return Solution{Bound: relaxed.bound()}
	}
	best := Solution{X: r.restore(relaxed.x), Bound: relaxed.objective(), Proven: true, Duals: make([]float64, len(p.Rows))}
	for row, original := range r.keptRows {
		best.Duals[original] = relaxed.Dual(row)
	}
	for _, costs := range ties {
		relaxed.keepOptimal(r.project(costs))
		if relaxed.solve(math.Inf(1)) != lp.Optimal {
			break
		}
		best.X = r.restore(relaxed.x)
	}
	return best
}
