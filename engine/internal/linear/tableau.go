package linear

import (
	"context"
	"math"
	"slices"
)

const (
	// negligible is the size below which an entry is rounding. Rows are sums, so true entries are simple fractions.
	negligible = 1e-9
	// roundingShare is the part of the largest quantity, or of a reduced cost's terms, that is put down to rounding.
	roundingShare = 1e-11
	// mostStalls is how many steps of no length may follow each other before Bland's rule, which cannot cycle, takes over.
	mostStalls = 5000
	// mostSteepness keeps the estimates, which only grow, from running away.
	mostSteepness = 1e6
)

// tableau gives each basic variable as a sum of multiples of the others.
// Each row of the program is a variable too, numbered after the true ones.
type tableau struct {
	entries          [][]float64
	basic, nonbasic  []int
	low, high, value []float64
	// reduced holds the cost of raising each nonbasic variable, and noise how much of it may be rounding.
	reduced, noise []float64
	// steepness estimates the squared length of each column, as in Harris's devex pricing.
	steepness []float64
	tolerance float64
	work      int
}

func newTableau(p *Program, work int) *tableau {
	n := len(p.Upper)
	t := &tableau{
		low: make([]float64, n), high: slices.Clone(p.Upper), value: make([]float64, n+len(p.Rows)),
		reduced: make([]float64, n), noise: make([]float64, n), steepness: slices.Repeat([]float64{1}, n), work: work,
	}
	copy(t.value, p.Start)
	for v := range n {
		t.nonbasic = append(t.nonbasic, v)
	}
	for i, row := range p.Rows {
		entries := make([]float64, n)
		for _, v := range row.Variables {
			entries[v]++
			t.value[n+i] += t.value[v]
		}
		t.entries, t.basic = append(t.entries, entries), append(t.basic, n+i)
		t.low, t.high = append(t.low, row.Low), append(t.high, row.High)
		t.tolerance = max(t.tolerance, roundingShare*row.Low)
	}
	return t
}

// violations returns 1 for each basic variable above its bounds and -1 for each below, or nil if there are none.
func (t *tableau) violations() []float64 {
	signs, violated := make([]float64, len(t.basic)), false
	for i, v := range t.basic {
		if t.value[v] > t.high[v]+t.tolerance {
			signs[i], violated = 1, true
		} else if t.value[v] < t.low[v]-t.tolerance {
			signs[i], violated = -1, true
		}
	}
	if !violated {
		return nil
	}
	return signs
}

func (t *tableau) priceViolations() {
	cost := make([]float64, len(t.value))
	for i, sign := range t.violations() {
		cost[t.basic[i]] = sign
	}
	t.price(cost)
}

// multipliers returns the factor of each of the program's rows in the sum of violations, once that is least.
func (t *tableau) multipliers(signs []float64) []float64 {
	all := make([]float64, len(t.value))
	for i, v := range t.basic {
		all[v] = -signs[i]
	}
	for j, v := range t.nonbasic {
		all[v] = t.reduced[j]
	}
	return all[len(t.nonbasic):]
}

// price works out the reduced costs. Variables past the end of cost are free of charge.
func (t *tableau) price(cost []float64) {
	cost = append(slices.Clone(cost), make([]float64, len(t.value)-len(cost))...)
	for j, v := range t.nonbasic {
		t.reduced[j], t.noise[j] = cost[v], roundingShare*math.Abs(cost[v])
	}
	for i, v := range t.basic {
		if cost[v] != 0 {
			t.charge(t.entries[i], cost[v])
		}
	}
}

func (t *tableau) charge(row []float64, cost float64) {
	t.work -= len(row)
	for j, entry := range row {
		if entry != 0 {
			term := float64(cost * entry)
			t.reduced[j], t.noise[j] = t.reduced[j]+term, max(t.noise[j], roundingShare*math.Abs(term))
		}
	}
}

// holdOptimum fixes every variable whose move would cost something.
func (t *tableau) holdOptimum() {
	for j, v := range t.nonbasic {
		if math.Abs(t.reduced[j]) > t.noise[j] {
			t.low[v], t.high[v] = t.value[v], t.value[v]
		}
	}
}

// descend is the primal simplex method. It reports whether it reached an optimum.
func (t *tableau) descend(ctx context.Context, reprice func()) bool {
	for stalls := 0; t.work > 0 && ctx.Err() == nil; stalls++ {
		reprice()
		column := t.entering(stalls > mostStalls)
		if column < 0 {
			return true
		}
		direction := -math.Copysign(1, t.reduced[column])
		row, length, end := t.leaving(column, direction, stalls > mostStalls)
		if math.IsInf(length, 1) {
			return false
		}
		if length > t.tolerance {
			stalls = 0
		}
		for i, v := range t.basic {
			t.value[v] += float64(direction * length * t.entries[i][column])
		}
		t.value[t.nonbasic[column]] += float64(direction * length)
		if row >= 0 {
			t.pivot(row, column)
		}
		t.value[t.nonbasic[column]] = end
		t.work -= 8 * (len(t.basic) + len(t.nonbasic))
	}
	return false
}

// entering returns the column that gains most, or the gaining one with the first variable, or -1.
func (t *tableau) entering(first bool) int {
	best := -1
	for j, v := range t.nonbasic {
		cost := t.reduced[j]
		if gains := cost < -t.noise[j] && t.value[v] < t.high[v] || cost > t.noise[j] && t.value[v] > t.low[v]; !gains {
			continue
		}
		if best < 0 || first && v < t.nonbasic[best] || !first && cost*cost*t.steepness[best] > t.reduced[best]*t.reduced[best]*t.steepness[j] {
			best = j
		}
	}
	return best
}

// leaving returns how far a column can move, the row that stops it or -1 if its own bound does, and that bound.
func (t *tableau) leaving(column int, direction float64, first bool) (row int, length, end float64) {
	own := t.nonbasic[column]
	if row, length, end = -1, t.high[own]-t.value[own], t.high[own]; direction < 0 {
		length, end = t.value[own]-t.low[own], t.low[own]
	}
	for i, v := range t.basic {
		rate := direction * t.entries[i][column]
		if rate == 0 {
			continue
		}
		// A variable outside its bounds stops where it comes in, and never if it moves away.
		above, below := t.value[v] > t.high[v]+t.tolerance, t.value[v] < t.low[v]-t.tolerance
		if above && rate > 0 || below && rate < 0 {
			continue
		}
		bound := t.low[v]
		if above || rate > 0 && !below {
			bound = t.high[v]
		}
		if room := max((bound-t.value[v])/rate, 0); room < length || room == length && row >= 0 && t.ratherLeaves(i, row, column, first) {
			row, length, end = i, room, bound
		}
	}
	return row, length, end
}

// ratherLeaves breaks a tie between two rows: by the first variable, or else by the larger entry, which is the safer to divide by.
func (t *tableau) ratherLeaves(row, other, column int, first bool) bool {
	if first {
		return t.basic[row] < t.basic[other]
	}
	return math.Abs(t.entries[row][column]) > math.Abs(t.entries[other][column])
}

// pivot swaps a row's variable for a column's. It touches only the entries that change, which are few.
func (t *tableau) pivot(row, column int) {
	solved, divisor := t.entries[row], t.entries[row][column]
	solved[column] = -1
	var filled []int
	steepness := min(t.steepness[column], mostSteepness)
	t.steepness[column] = 1
	for j, entry := range solved {
		if entry != 0 {
			solved[j], filled = -entry/divisor, append(filled, j)
			t.steepness[j] = max(t.steepness[j], solved[j]*solved[j]*steepness)
		}
	}
	for i, other := range t.entries {
		factor := other[column]
		if i == row || factor == 0 {
			continue
		}
		other[column] = 0
		for _, j := range filled {
			if other[j] += float64(factor * solved[j]); math.Abs(other[j]) < negligible {
				other[j] = 0
			}
		}
		t.work -= len(filled)
	}
	cost := t.reduced[column]
	t.reduced[column], t.noise[column] = 0, 0
	t.charge(solved, cost)
	t.basic[row], t.nonbasic[column] = t.nonbasic[column], t.basic[row]
}
