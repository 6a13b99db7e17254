// Package lp solves sparse linear programs by the bounded dual simplex method.
//
// Model. It minimises c·x with each column x and each row's sum a·x between two bounds, which
// may be infinite. Row i has a logical variable s with a·x + s = 0, so every constraint is a bound.
//
// A solve starts from the last basis. It makes that dual feasible by moving variables to their other
// bound or by shifting their costs, runs the dual simplex (dual.go), takes the shifts back, and lets the
// primal simplex (primal.go) finish. The basis is a sparse LU factorisation (markowitz.go) with
// Forrest–Tomlin updates (lu.go). All of it works on a copy that is scaled by powers of two (scale.go).
package lp

import (
	"math"
	"math/rand/v2"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

// Column is a variable.
type Column struct{ Low, High, Cost float64 }

// Term is a column with its factor.
type Term struct {
	Column int
	Factor float64
}

// Row keeps a sum of terms from Low to High. No column stands in it twice.
type Row struct {
	Terms     []Term
	Low, High float64
}

// Sum returns the row's sum at x.
func (r *Row) Sum(x []float64) float64 {
	sum := 0.0
	for _, t := range r.Terms {
		sum += float64(t.Factor * x[t.Column])
	}
	return sum
}

// Status is how a solve ended.
type Status int

// The ends of a solve.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
	// CutOff means that the optimum is no lower than [Limits.Cutoff].
	CutOff
	// Stopped means that the pivots or the work ran out, or that rounding kept the solve from settling.
	Stopped
	// again asks for another round, from a fresh factorisation.
	again
)

// Limits ends a solve early.
type Limits struct {
	Meter *effort.Meter
	// Cutoff is +Inf if there is none.
	Cutoff float64
	// Pivots is 0 if there is no limit.
	Pivots int
}

type position int8

const (
	atLow position = iota
	atHigh
	atZero // a nonbasic variable with no bounds
	basic
)

type entry struct {
	index int32
	value float64
}

// Simplex is a program together with its last basis. It is not safe for concurrent use.
type Simplex struct {
	// The variables are the n columns, and then a logical for each row.
	n             int
	rows, columns [][]entry
	columnStore   []entry
	nonzeros      int
	scaling

	low, high []float64
	// cost is the true cost, and shifted the one that the dual simplex works with.
	cost, shifted  []float64
	value, reduced []float64
	position       []position
	// weight holds the steepest-edge weight of each basic variable.
	weight []float64

	// head holds the basic variable of each row, and the next three its value and bounds.
	head                            []int32
	headValue, headLow, headHigh    []float64
	lu                              factors
	columnsStale, luStale, hasShift bool

	primalTolerance, dualTolerance float64
	// Scratch: rho is a row of the inverse, alpha that row times the matrix, and touched where alpha may not be zero.
	rho, column, tau, alpha []float64
	touched                 []int32
	isTouched               []bool
	candidates              []candidate

	limits            Limits
	pivots, lastPivot int
	random            *rand.Rand
}

// New returns a program with the basis of all logicals. Rows that may be added later can be
// given as expected, so that the scaling suits them too.
func New(columns []Column, rows []Row, expected ...Row) *Simplex {
	s := &Simplex{n: len(columns), scaling: newScaling(columns, rows, expected), random: rand.New(rand.NewPCG(1, 2))}
	costs := make([]float64, s.n)
	for j, c := range columns {
		s.addVariable(c.Low/s.unit[j], c.High/s.unit[j], atLow)
		costs[j] = c.Cost
	}
	s.SetCosts(costs)
	s.AddRows(rows)
	return s
}

func (s *Simplex) addVariable(low, high float64, at position) {
	s.low, s.high, s.position = append(s.low, low), append(s.high, high), append(s.position, at)
	s.cost, s.shifted, s.weight = append(s.cost, 0), append(s.shifted, 0), append(s.weight, 1)
	s.value, s.reduced = append(s.value, 0), append(s.reduced, 0)
}

// AddRows appends rows, with their logicals basic.
func (s *Simplex) AddRows(rows []Row) {
	for i := range rows {
		scaled, unit := s.scaleRow(&rows[i])
		s.rows, s.unit, s.nonzeros = append(s.rows, scaled), append(s.unit, unit), s.nonzeros+len(scaled)
		s.addVariable(-rows[i].High/unit, -rows[i].Low/unit, basic)
	}
	s.columnsStale, s.luStale = true, true
}

// RemoveRows takes out the rows for which drop is true, and keeps the order of the rest.
// It is asked once about each row, in order.
func (s *Simplex) RemoveRows(drop func(row int) bool) {
	kept := 0
	for i, row := range s.rows {
		if drop(i) {
			s.nonzeros -= len(row)
			continue
		}
		from, to := s.n+i, s.n+kept
		s.rows[kept], s.unit[to], s.position[to], s.weight[to] = row, s.unit[from], s.position[from], s.weight[from]
		s.low[to], s.high[to], s.value[to], s.reduced[to] = s.low[from], s.high[from], s.value[from], s.reduced[from]
		kept++
	}
	if kept == len(s.rows) {
		return
	}
	s.rows, s.position = s.rows[:kept], s.position[:s.n+kept]
	for _, numbers := range []*[]float64{&s.unit, &s.low, &s.high, &s.cost, &s.shifted, &s.weight, &s.value, &s.reduced} {
		*numbers = (*numbers)[:s.n+kept]
	}
	s.columnsStale, s.luStale = true, true
}

// SetBounds changes a column's bounds.
func (s *Simplex) SetBounds(column int, low, high float64) {
	s.low[column], s.high[column] = low/s.unit[column], high/s.unit[column]
}

// SetCosts replaces the cost of every column.
func (s *Simplex) SetCosts(costs []float64) {
	for j, c := range costs {
		s.cost[j] = c * s.unit[j]
	}
	s.costUnit = smallUnit(s.cost[:s.n])
	for j := range costs {
		s.cost[j] /= s.costUnit
	}
}

// KeepOptimal fixes whatever would raise the cost if it left its bound, so that only
// the optimal solutions remain for other costs to choose among.
func (s *Simplex) KeepOptimal() {
	for j, d := range s.reduced {
		if s.position[j] != basic && math.Abs(d) > 10*s.dualTolerance {
			s.low[j], s.high[j] = s.value[j], s.value[j]
		}
	}
}

// Values writes the value of each column to x.
func (s *Simplex) Values(x []float64) {
	for j := range s.n {
		x[j] = min(max(s.value[j], s.low[j]), s.high[j]) * s.unit[j]
	}
}

// Objective returns the cost of the values.
func (s *Simplex) Objective() float64 {
	sum := 0.0
	for j, c := range s.cost[:s.n] {
		sum += float64(c * s.value[j])
	}
	return sum * s.costUnit
}

// ReducedCost returns what the optimum rises by, at the least, for each unit that a column rises.
func (s *Simplex) ReducedCost(column int) float64 {
	return s.reduced[column] * s.costUnit / s.unit[column]
}

// Dual returns what the optimum rises by for each unit that a row's bounds rise.
func (s *Simplex) Dual(row int) float64 { return -s.ReducedCost(s.n + row) }

// Tight reports whether a row holds the solution in place, in that its logical is not basic.
func (s *Simplex) Tight(row int) bool { return s.position[s.n+row] != basic }

// Pivots returns how many pivots all solves have taken.
func (s *Simplex) Pivots() int { return s.pivots }

// BasicColumns returns the columns of the basis.
func (s *Simplex) BasicColumns() []int32 {
	columns := make([]int32, 0, len(s.rows))
	for j, at := range s.position[:s.n] {
		if at == basic {
			columns = append(columns, int32(j))
		}
	}
	return columns
}

// SetBasis makes the columns basic, and the logicals of the rows that are not tight.
// If those are too few, too many or dependent, the next solve mends that.
func (s *Simplex) SetBasis(columns []int32, tight func(row int) bool) {
	for j, at := range s.position {
		if j >= s.n && !tight(j-s.n) {
			s.position[j] = basic
		} else if at == basic {
			s.position[j] = atLow
		}
	}
	for _, j := range columns {
		s.position[j] = basic
	}
	s.luStale = true
}
