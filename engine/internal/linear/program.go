// Package linear solves small linear programs on a dense tableau. It serves where a problem
// is no network. Its optimum is only as good as floating point allows, so treat it as a proposal;
// its verdict that there is none comes with a proof.
package linear

import (
	"context"
	"errors"
	"math"
)

var (
	// ErrInfeasible reports a proof that no point keeps to the rows.
	ErrInfeasible = errors.New("the linear program has no solution")
	// ErrUndecided reports that the work ran out, or that rounding left the answer in doubt.
	ErrUndecided = errors.New("the linear program was not solved")
)

// Row keeps a sum of variables from Low to High. Either may be infinite.
type Row struct {
	Variables []int
	Low, High float64
}

// Program has variables that lie from 0 to their Upper, which may be +Inf.
type Program struct {
	Upper []float64
	Rows  []Row
	// Start is empty, or a value for each variable, within its bounds, to search from.
	Start []float64
}

// AddVariable adds a variable and returns its number.
func (p *Program) AddVariable(upper float64) int {
	p.Upper = append(p.Upper, upper)
	return len(p.Upper) - 1
}

// Minimise returns a point that is least under each cost in turn, among those that are least under
// the ones before. Work limits the entries that it may update; if that runs out after a point is found,
// the point is returned as it is.
func (p *Program) Minimise(ctx context.Context, work int, costs ...[]float64) ([]float64, error) {
	t := newTableau(p, work)
	if !t.descend(ctx, t.priceViolations) {
		return nil, errors.Join(ErrUndecided, ctx.Err())
	}
	if signs := t.violations(); signs != nil {
		if p.refutedBy(t.multipliers(signs), t.tolerance) {
			return nil, ErrInfeasible
		}
		return nil, ErrUndecided
	}
	for _, cost := range costs {
		// Pricing afresh sheds the rounding that huge costs left on their way through the basis.
		for range 2 {
			if t.price(cost); !t.descend(ctx, func() {}) {
				return t.value[:len(p.Upper)], ctx.Err()
			}
		}
		t.holdOptimum()
	}
	return t.value[:len(p.Upper)], ctx.Err()
}

// refutedBy reports whether the rows, each times its multiplier, add up to something that the variables
// cannot reach. It trusts nothing but the program itself.
func (p *Program) refutedBy(multipliers []float64, margin float64) bool {
	most := func(factor, low, high float64) float64 {
		if math.Abs(factor) < negligible {
			return 0
		}
		return max(factor*low, factor*high)
	}
	factors, reach := make([]float64, len(p.Upper)), 0.0
	for i, row := range p.Rows {
		reach += most(-multipliers[i], row.Low, row.High)
		for _, v := range row.Variables {
			factors[v] += multipliers[i]
		}
	}
	for v, factor := range factors {
		reach += most(factor, 0, p.Upper[v])
	}
	return reach < -margin
}
