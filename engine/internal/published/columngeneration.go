package published

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Dantzig–Wolfe column generation, as a test of Pareto dominance.
//
// A plan can be dominated by a mix of two or more corner plans when no single one dominates it.
// So the test is a small linear program with a column for each corner plan, and the
// transportation solver finds those columns as they are needed:
//
//	Σₚ λₚ lossₚₒ + gainₒ = 0 for each objective o,   Σₚ λₚ ≤ 1,   λ, gain ≥ 0.

const (
	// masterRounding is what counts as zero in the program, whose entries are shares of a total.
	masterRounding = 1e-10
	// masterPivots is the most pivots for each objective. A search takes about ten.
	masterPivots = 300
)

var errUnsettled = errors.New("the search for a better plan did not settle")

// pricingProblem returns each objective's loss under the plan whose weighted loss is least.
type pricingProblem func(ctx context.Context, weights []float64) ([]float64, error)

type masterColumn struct {
	entries []float64
	reward  float64
	isPlan  bool
}

// masterProgram is the revised simplex method. Each row holds its basic column's value, and then that row of the basis's inverse.
type masterProgram struct {
	fixed, basis []masterColumn
	rows         [][]float64
}

// bestCombination returns each objective's gain under the best mix of plans that loses in none:
// the one with the greatest sum of gains or, if even is set, the greatest least gain.
func bestCombination(ctx context.Context, objectives int, find pricingProblem, even bool) ([]float64, error) {
	m := newMasterProgram(objectives, even)
	for range masterPivots * objectives {
		duals := m.duals()
		improves := func(c masterColumn) bool { return c.reward-dot(duals, c.entries) > masterRounding }
		var entering masterColumn
		if i := slices.IndexFunc(m.fixed, improves); i >= 0 {
			entering = m.fixed[i]
		} else {
			losses, err := find(ctx, duals[:objectives])
			if err != nil {
				return nil, err
			}
			if entering = (masterColumn{entries: append(losses, 1), isPlan: true}); !improves(entering) {
				return m.gains()
			}
		}
		if !m.pivot(entering) {
			break
		}
	}
	return nil, errUnsettled
}

func newMasterProgram(objectives int, even bool) *masterProgram {
	m := &masterProgram{}
	for r := range objectives + 1 {
		slack := masterColumn{entries: make([]float64, objectives+1)}
		slack.entries[r] = 1
		if r < objectives && !even {
			slack.reward = 1
		}
		m.basis, m.rows = append(m.basis, slack), append(m.rows, append([]float64{slack.entries[objectives]}, slack.entries...))
	}
	m.fixed = slices.Clone(m.basis)
	if even {
		m.fixed = append(m.fixed, masterColumn{entries: append(slices.Repeat([]float64{1}, objectives), 0), reward: 1})
	}
	return m
}

func (m *masterProgram) duals() []float64 {
	duals := make([]float64, len(m.rows))
	for r, row := range m.rows {
		addScaled(duals, m.basis[r].reward, row[1:])
	}
	return duals
}

// pivot breaks ties in the ratio test lexicographically, since the program starts degenerate.
func (m *masterProgram) pivot(entering masterColumn) bool {
	direction := make([]float64, len(m.rows))
	leaving := -1
	var least []float64
	for r, row := range m.rows {
		if direction[r] = dot(row[1:], entering.entries); direction[r] > masterRounding {
			ratios := make([]float64, len(row))
			addScaled(ratios, 1/direction[r], row)
			if leaving < 0 || slices.CompareFunc(ratios, least, compareRatios) < 0 {
				leaving, least = r, ratios
			}
		}
	}
	if leaving < 0 {
		return false
	}
	for r, row := range m.rows {
		addScaled(row, -direction[r], least)
	}
	m.rows[leaving], m.basis[leaving] = least, entering
	return true
}

func compareRatios(a, b float64) int {
	if same(a, b) {
		return 0
	}
	return int(math.Copysign(1, a-b))
}

// gains works from the plans themselves, so that rounding in the pivots cannot claim a mix that is none.
func (m *masterProgram) gains() ([]float64, error) {
	sums := make([]float64, len(m.rows))
	for r, column := range m.basis {
		if column.isPlan {
			addScaled(sums, -max(m.rows[r][0], 0), column.entries)
		}
	}
	gains, shares := sums[:len(sums)-1], -sums[len(sums)-1]
	if slices.Min(gains) >= -sameShare && shares <= 1+sameShare {
		return gains, nil
	}
	return nil, errUnsettled
}

// gonum's dot and axpy round differently from one processor to another.

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

func addScaled(sum []float64, factor float64, values []float64) {
	for i, v := range values {
		sum[i] += float64(factor * v)
	}
}
