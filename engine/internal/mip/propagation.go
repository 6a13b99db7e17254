package mip

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
)

// activity is the least or the most that a row can sum to: sum, but for so many infinite terms.
type activity struct {
	sum, size float64
	infinite  int
}

func (a *activity) add(term float64) {
	if math.IsInf(term, 0) {
		a.infinite++
	} else {
		a.sum, a.size = a.sum+term, a.size+math.Abs(term)
	}
}

// without returns the sum of the other terms, if it is finite.
func (a *activity) without(term float64) (sum float64, finite bool) {
	if math.IsInf(term, 0) {
		return a.sum, a.infinite == 1
	}
	return a.sum - term, a.infinite == 0
}

// withoutDust makes zero of what is left when numbers of the given size cancel. The scaling would take it for a quantity.
func withoutDust(v, size float64) float64 {
	if math.Abs(v) <= 1e-14*size {
		return 0
	}
	return v
}

func termRange(t lp.Term, columns []lp.Column) (least, most float64) {
	if c := &columns[t.Column]; t.Factor > 0 {
		return t.Factor * c.Low, t.Factor * c.High
	} else if t.Factor < 0 {
		return t.Factor * c.High, t.Factor * c.Low
	}
	return 0, 0
}

func activities(terms []lp.Term, columns []lp.Column) (least, most activity) {
	for _, t := range terms {
		low, high := termRange(t, columns)
		least.add(low)
		most.add(high)
	}
	return least, most
}

// propagate narrows each column to what the row leaves it, given the bounds of the others.
func propagate(row *lp.Row, columns []lp.Column, whole []bool) (changed bool) {
	least, most := activities(row.Terms, columns)
	for _, t := range row.Terms {
		if c := columns[t.Column]; t.Factor == 0 || c.Low >= c.High {
			continue
		}
		own, ownMost := termRange(t, columns)
		if rest, finite := least.without(own); finite && row.High-rest < ownMost {
			changed = narrow(&columns[t.Column], whole[t.Column], t.Factor > 0, (row.High-rest)/t.Factor, least.size/math.Abs(t.Factor)) || changed
		}
		if rest, finite := most.without(ownMost); finite && row.Low-rest > own {
			changed = narrow(&columns[t.Column], whole[t.Column], t.Factor < 0, (row.Low-rest)/t.Factor, most.size/math.Abs(t.Factor)) || changed
		}
	}
	return changed
}

// narrow sets a bound that was worked out from numbers of the given size. It never passes
// the other bound: a row that cannot hold is found out when the program is reduced.
func narrow(c *lp.Column, whole, upper bool, bound, size float64) bool {
	sign, own, other := 1.0, &c.High, c.Low
	if !upper {
		sign, own, other = -1, &c.Low, -c.High
	}
	bound, old := sign*withoutDust(bound, size), sign**own
	if whole {
		bound = math.Floor(bound + wholeTolerance + float64(conflictShare*size))
	} else if bound > other && (old-bound < 0.05*(bound-other) || roundingShare*size > 1e-6*(bound-other)) {
		return false // too little gain, or too much cancellation
	}
	if bound = max(bound, other); bound >= old {
		return false
	}
	*own = sign * bound
	return true
}
