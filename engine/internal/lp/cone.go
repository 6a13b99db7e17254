package lp

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

// Cone is the program of the directions in which an optimal solution can move: each bound that the solution
// touches is 0, and every other is infinite. Its answers are those of the solution, and not of one of its bases,
// so they are true under degeneracy. It is not safe for concurrent use.
type Cone struct {
	s       *Simplex
	columns []Column
	// These hold the optimal basis that questions start from.
	position        []position
	reduced, weight []float64
	dualTolerance   float64
	// factors is that basis for sparse solves, and rowOf gives each of its variables' rows. They are made when first needed.
	factors *sparseFactors
	rowOf   []int32

	values []float64
}

// Move gives a column other bounds for one question.
type Move struct {
	Column    int
	Low, High float64
}

// Ray is a direction, with what a unit step along it costs.
type Ray struct {
	Terms []Term
	Cost  float64
}

// blur is the most rounding in the duals, as a share of the smaller costs, with which an answer is still given.
const blur = 1e-5

// NewCone starts from the basis of a solved program, which may lack the last columns and rows.
// The status is Unbounded if the solution is no optimum, and Stopped if that cannot be told.
func NewCone(meter *effort.Meter, columns []Column, rows []Row, start *Simplex) (*Cone, Status) {
	s := New(columns, rows)
	s.SetBasis(start.BasicColumns(), func(row int) bool { return row < len(start.rows) && start.Tight(row) })
	if status := s.Solve(Limits{Meter: meter, Cutoff: math.Inf(1)}); status != Optimal {
		return nil, status
	}
	if s.dualTolerance > blur {
		return nil, Stopped
	}
	c := &Cone{s: s, columns: columns, values: make([]float64, len(columns))}
	c.keepBasis()
	return c, Optimal
}

// Cheapest returns the cheapest direction that keeps to the moves. It takes no pivot once the meter is spent.
// If its basis is optimal without the moves too, later questions start from there, since like questions need like pivots.
func (c *Cone) Cheapest(meter *effort.Meter, moves ...Move) (Ray, Status) {
	if ray, found := c.onBasis(meter, moves...); found {
		return ray, Optimal
	}
	if meter.Spent() {
		return Ray{}, Stopped
	}
	ray, status := c.solve(meter, moves...)
	if status == Optimal && c.isOptimal() {
		c.keepBasis()
	} else {
		c.restoreBasis()
	}
	return ray, status
}

// solve leaves the basis where it ends.
func (c *Cone) solve(meter *effort.Meter, moves ...Move) (Ray, Status) {
	s := c.s
	c.apply(moves)
	defer c.undo(moves)
	if status := s.Solve(Limits{Meter: meter, Cutoff: math.Inf(1)}); status != Optimal {
		return Ray{}, status
	}
	s.Values(c.values)
	var terms []Term
	for j, value := range c.values {
		if math.Abs(value) > tolerance {
			terms = append(terms, Term{j, value})
		}
	}
	ray := c.rayOf(terms)
	if s.dualTolerance > blur*(1+math.Abs(ray.Cost)/s.costUnit) {
		return Ray{}, Stopped
	}
	return ray, Optimal
}

func (c *Cone) apply(moves []Move) {
	for _, m := range moves {
		c.s.SetBounds(m.Column, m.Low, m.High)
	}
}

func (c *Cone) undo(moves []Move) {
	for _, m := range moves {
		c.s.SetBounds(m.Column, c.columns[m.Column].Low, c.columns[m.Column].High)
	}
}

// isOptimal reports whether the basis of a solve is optimal for the cone's own bounds.
func (c *Cone) isOptimal() bool {
	c.s.settleNonbasic()
	return c.s.dualTolerance <= blur && c.s.enteringColumn(nil) < 0
}

func (c *Cone) keepBasis() {
	s := c.s
	c.factors = nil
	c.position = append(c.position[:0], s.position...)
	c.reduced = append(c.reduced[:0], s.reduced...)
	c.weight = append(c.weight[:0], s.weight...)
	c.dualTolerance = s.dualTolerance
}

func (c *Cone) restoreBasis() {
	s := c.s
	copy(s.position, c.position)
	copy(s.reduced, c.reduced)
	copy(s.weight, c.weight)
	s.dualTolerance = c.dualTolerance
	s.factorise()
	c.factors = nil
}

// sparse returns the basis for a sparse solve, with a right-hand side of zero.
func (c *Cone) sparse(meter *effort.Meter) *sparseFactors {
	s := c.s
	if c.factors == nil {
		if s.limits.Meter = meter; !s.lu.fresh() {
			s.factorise()
		}
		c.factors, c.rowOf = newSparseFactors(&s.lu), sized(c.rowOf, len(s.position))
		for row, j := range s.head {
			c.rowOf[j] = int32(row)
		}
		meter.Spend(40*len(s.head) + 10*s.lu.size())
	}
	c.factors.reset()
	return c.factors
}

// onBasis returns the cheapest direction if the basis stays optimal under the moves. That takes no pass over the columns.
func (c *Cone) onBasis(meter *effort.Meter, moves ...Move) (ray Ray, found bool) {
	s, solved := c.s, c.sparse(meter)
	c.apply(moves)
	defer c.undo(moves)
	var terms []Term
	for _, m := range moves {
		j := m.Column
		if s.position[j] == basic {
			solved.add(c.rowOf[j], 0) // its bounds must be checked even if it stands still
			continue
		}
		value := c.restingValue(j)
		if math.IsInf(value, 0) || s.low[j] > s.high[j] {
			return Ray{}, false
		}
		if value != 0 {
			for _, a := range s.columns[j] {
				solved.add(a.index, -float64(a.value*value))
			}
			terms = append(terms, Term{j, value * s.unit[j]})
		}
	}
	solved.ftran()
	meter.Spend(solved.steps + 500)
	for _, row := range solved.nonzero {
		j, value := s.head[row], solved.x[row]
		if value < s.low[j]-tolerance || value > s.high[j]+tolerance {
			return Ray{}, false
		}
		if int(j) < s.n && math.Abs(value) > tolerance {
			terms = append(terms, Term{int(j), value * s.unit[j]})
		}
	}
	return c.rayOf(terms), true
}

// restingValue returns the bound that a nonbasic column's reduced cost favours, or else the one that it was on.
func (c *Cone) restingValue(j int) float64 {
	s := c.s
	switch {
	case s.reduced[j] > s.dualTolerance:
		return s.low[j]
	case s.reduced[j] < -s.dualTolerance:
		return s.high[j]
	case s.position[j] == atHigh && !math.IsInf(s.high[j], 0):
		return s.high[j]
	case !math.IsInf(s.low[j], 0):
		return s.low[j]
	}
	return min(0, s.high[j])
}

// Bound returns what no direction that keeps to the moves can beat, by weak duality. It may be -Inf.
func (c *Cone) Bound(moves ...Move) (least float64) {
	s := c.s
	c.apply(moves)
	defer c.undo(moves)
	for _, m := range moves {
		if reduced := s.reduced[m.Column]; math.Abs(reduced) > s.dualTolerance {
			least += float64(reduced * c.restingValue(m.Column))
		}
	}
	return least * s.costUnit
}

// rayOf adds up the cost from the terms, so that a huge cost on another column does not blur it.
func (c *Cone) rayOf(terms []Term) Ray {
	var total, gross float64
	for _, t := range terms {
		cost := float64(c.columns[t.Column].Cost * t.Factor)
		total, gross = total+cost, gross+math.Abs(cost)
	}
	if math.Abs(total) <= 1e-13*gross {
		total = 0
	}
	return Ray{terms, total}
}

// Estimate is what one basis says of the cost of moving a column by a unit, up or down. That
// cost is also how far the column's own cost can move the other way while the solution stays optimal.
// It can be refined until the next call of [Cone.Cheapest].
type Estimate struct {
	// Least is no more than that cost. If it is +Inf, the column cannot move.
	Least float64

	// asked is the move, and step the one of a nonbasic column that makes it for Least, unless a degenerate row is in the way.
	asked, step Move
}

// Estimate ranges a column's cost on the basis. The sign of the move is 1 or -1.
func (c *Cone) Estimate(meter *effort.Meter, column int, sign float64) Estimate {
	s, e := c.s, Estimate{Least: math.Inf(1), asked: Move{column, sign, sign}}
	if sign < c.columns[column].Low || sign > c.columns[column].High {
		return e
	}
	if s.position[column] != basic {
		e.Least, e.step = c.beyondRounding(sign*s.reduced[column])*s.costUnit/s.unit[column], e.asked
		return e
	}
	c.priceRowOf(meter, column)
	s.collectCandidates(-sign)
	for _, entering := range s.candidates {
		if cost := c.beyondRounding(entering.slack) / entering.alpha * s.costUnit / s.unit[column]; cost < e.Least {
			j := int(entering.variable)
			step := -sign / s.alpha[j] * s.unit[j] / s.unit[column]
			e.Least, e.step = cost, Move{j, step, step}
		}
	}
	return e
}

// priceRowOf is [Simplex.priceRow] for the row of a basic column.
func (c *Cone) priceRowOf(meter *effort.Meter, column int) {
	s, solved := c.s, c.sparse(meter)
	solved.add(c.rowOf[column], 1)
	solved.btran()
	s.clearPriced()
	for _, row := range solved.nonzero {
		if times := solved.x[row]; times != 0 {
			solved.steps += 8 * s.addPriced(int(row), times)
		}
	}
	meter.Spend(solved.steps + 200)
}

func (c *Cone) beyondRounding(reduced float64) float64 {
	if reduced <= c.dualTolerance {
		return 0
	}
	return reduced
}

// Refine returns the true cost of an estimate's move, which may be +Inf. If it cannot find that, it returns the estimate.
func (c *Cone) Refine(meter *effort.Meter, e Estimate) (cost float64, exact bool) {
	if math.IsInf(e.Least, 1) {
		return e.Least, true
	}
	if meter.Spent() {
		return e.Least, false
	}
	if ray, found := c.onBasis(meter, e.step); found {
		return max(ray.Cost, 0), true
	}
	defer c.restoreBasis() // the other estimates are on it
	switch ray, status := c.solve(meter, e.asked); status {
	case Optimal:
		return max(ray.Cost, 0), true
	case Infeasible:
		return math.Inf(1), true
	default:
		return e.Least, false
	}
}
