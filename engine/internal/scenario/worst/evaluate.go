package worst

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// evaluator solves scenarios, each from the last basis, and remembers the worst.
// After an error every solve fails, so loops need only check it to stop early.
type evaluator struct {
	*Box
	budget
	ctx     context.Context
	err     error
	current *transport.Instance
	solver  *transport.Solver
	flows   []transport.Flow

	worst     Point
	worstCost float64
}

func newEvaluator(ctx context.Context, b *Box) *evaluator {
	in := b.Widest()
	in.Capacity, in.Minimum = slices.Clone(b.LowCapacity), slices.Clone(b.tightestMinimum())
	return &evaluator{Box: b, ctx: ctx, current: in, solver: transport.NewSolver(in), worstCost: math.Inf(-1)}
}

// fail keeps the first error, and reports whether there is one.
func (e *evaluator) fail(err error) bool {
	if e.err == nil {
		e.err = err
	}
	return e.err != nil
}

// solveNet solves the scenario with the given net demands and the tightest lanes.
func (e *evaluator) solveNet(limits func(v int) Span) (cost float64, feasible bool) {
	for v := range e.Places {
		s := limits(v)
		if v < e.sources() {
			s = s.mirrored()
		}
		setLimits(e.current, v, s)
	}
	if e.HighCapacity != nil {
		copy(e.current.Capacity, e.LowCapacity)
	}
	copy(e.current.Minimum, e.HighMinimum)
	return e.solve()
}

func (e *evaluator) solveAt(p Point) (cost float64, feasible bool) {
	e.load(e.current, p)
	return e.solve()
}

func (e *evaluator) solve() (cost float64, feasible bool) {
	if e.fail(e.ctx.Err()) {
		return 0, false
	}
	pivots := e.solver.Pivots()
	feasible, err := e.solver.Solve(e.ctx)
	e.charge(e.Box, e.solver.Pivots()-pivots)
	if e.fail(err) || !feasible {
		return 0, false
	}
	if cost = e.solver.Total(); cost > e.worstCost {
		e.flows = e.solver.AppendFlows(e.flows[:0])
		e.worst, e.worstCost = e.PointOf(e.flows), cost
	}
	return cost, true
}

// potentials reads the last solve's potentials. One that is a tier above the root's is higher by tierWorth.
func (e *evaluator) potentials(into []float64, tierWorth float64) {
	for v := range into {
		var tier int64
		if v < e.sources() {
			tier, into[v] = e.solver.SourcePotential(v)
		} else {
			tier, into[v] = e.solver.DestinationPotential(v - e.sources())
		}
		if tier != 0 {
			into[v] += math.Copysign(tierWorth, float64(tier))
		}
	}
}

// meets reports whether a bound leaves nothing but rounding above the worst cost so far.
func (e *evaluator) meets(bound float64) bool {
	return bound <= e.worstCost+Tolerance*math.Abs(e.worstCost)
}
