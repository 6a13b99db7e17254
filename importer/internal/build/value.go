package build

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
)

// part is a cell that gives a number, or one bound of it.
type part struct {
	at    grid.Spot
	bound label.Bound
	variant
}

// value is what some cells say together.
type value struct {
	part
	number  uncertain.Number
	meaning cell.Meaning
}

// reader reads numbers that may be spread over several cells, or repeated in them.
type reader struct {
	*reading.Reading
	ledger *reading.Ledger
	values []value
	// sums holds the demands that order lines add up to, each by the cell of its first line.
	sums map[grid.Spot]uncertain.Number
	// ifRepeated ends the message about a repeat that differs.
	ifRepeated string
}

// read returns the value of one or more cells. After a fault, ok is false. what names the number for a message.
func (r *reader) read(parts []part, what func() string) (v value, ok bool) {
	if len(parts) == 1 {
		v.part = parts[0]
		v.number, v.meaning, ok = r.readCell(v.at)
		return v, ok
	}
	ok, r.values = true, r.values[:0]
	var blank []part
	for _, p := range parts {
		v := value{part: p}
		var readable bool
		v.number, v.meaning, readable = r.readCell(p.at)
		switch {
		case !readable:
			ok = false
		case v.meaning == cell.Empty:
			blank = append(blank, p)
		default:
			ok = r.keep(v, what) && ok
		}
	}
	if len(r.values) == 0 || !ok {
		return value{part: parts[0]}, ok
	}
	for _, p := range blank {
		if slices.ContainsFunc(r.values, func(v value) bool { return v.bound == p.bound }) || r.values[0].meaning != cell.Number {
			continue
		}
		loneBound := len(r.values) == 1 && r.values[0].bound != label.Whole
		if loneBound && p.bound != label.Deviation && !merged(p.at) {
			r.Warnf(p.at, "a bound of %s is blank, so it is taken to be exactly %v", what(), r.values[0].number)
		} else if len(r.values) > 1 && p.bound != label.Whole {
			r.Failf(p.at, "a bound of %s is blank: fill it in", what())
			return value{part: p}, false
		}
	}
	return r.combine(what)
}

func (r *reader) readCell(at grid.Spot) (n uncertain.Number, meaning cell.Meaning, ok bool) {
	if total, isSum := r.sums[at]; isSum {
		return total, cell.Number, true
	}
	if n, meaning, ok = r.Read(at); meaning != cell.Empty || !ok {
		r.ledger.Touch(at)
	}
	return n, meaning, ok
}

func merged(at grid.Spot) bool {
	return slices.ContainsFunc(at.Grid.Merged, func(r grid.Rect) bool { return r.Contains(at.Pos) })
}

func (v value) equal(o value) bool { return v.meaning == o.meaning && v.number.Equal(o.number) }

// keep adds a value, unless it repeats one. A repeat that differs is a fault.
func (r *reader) keep(v value, what func() string) bool {
	i := slices.IndexFunc(r.values, func(o value) bool { return o.bound == v.bound })
	switch {
	case i < 0:
		r.values = append(r.values, v)
	case !r.values[i].equal(v):
		r.Failf(v.at, "%s is %s here but %s in %s: make them agree, or give it once%s",
			what(), v.at.Cell(), r.values[i].at.Cell(), r.WhereIs(r.values[i].at), r.ifRepeated)
		return false
	}
	return true
}

// combine makes one number of bounds that were given apart.
func (r *reader) combine(what func() string) (value, bool) {
	result := r.values[0]
	normal := slices.ContainsFunc(r.values, func(v value) bool { return v.bound == label.Deviation })
	if !normal && !slices.ContainsFunc(r.values, func(v value) bool { return !v.equal(result) }) {
		return result, true
	}
	for i, v := range r.values {
		if v.meaning != cell.Number || v.number.Kind() != uncertain.KindExact {
			r.Failf(v.at, "the bounds of %s are given apart, so each must be one plain number, or all the same mark", what())
			return result, false
		}
		r.values[i].bound = cmp.Or(v.bound, label.Likely)
	}
	slices.SortStableFunc(r.values, func(a, b value) int { return int(a.bound) - int(b.bound) })
	var room [8]float64
	corners := room[:0]
	for _, v := range r.values {
		corners = append(corners, v.number.Low())
	}
	first, last := r.values[0], r.values[len(r.values)-1]
	var err error
	lowToHigh := first.bound == label.Low && last.bound == label.High
	switch {
	case normal && len(corners) == 2 && first.bound == label.Likely:
		result.number, err = uncertain.Normal(corners[0], corners[1])
	case lowToHigh && (len(corners) != 3 || r.values[1].bound == label.Likely):
		result.number, err = cell.FromCorners(corners)
	default:
		r.Failf(first.at, "the bounds of %s, here and in %s, are not a whole set: give low and high, with likely between them or not, or mean and SD", what(), r.WhereIs(last.at))
		return result, false
	}
	if err != nil {
		r.Failf(first.at, "for %s, from here to %s, %v", what(), r.WhereIs(last.at), err)
	}
	return result, err == nil
}

// scale multiplies two numbers, and keeps a normal distribution one if the other is exact.
func scale(a, b uncertain.Number) uncertain.Number {
	if a.Kind() == uncertain.KindExact {
		a, b = b, a
	}
	if mean, deviation := a.Moments(); a.Kind() == uncertain.KindNormal && b.Kind() == uncertain.KindExact {
		if n, err := uncertain.Normal(mean*b.Low(), deviation*math.Abs(b.Low())); err == nil {
			return n
		}
	}
	return a.Mul(b)
}

// sum adds two numbers. That of independent normal distributions, or of one and an exact number, is normal.
func sum(a, b uncertain.Number) uncertain.Number {
	normal := func(n uncertain.Number) bool { return n.Kind() == uncertain.KindNormal }
	normalOrExact := func(n uncertain.Number) bool { return normal(n) || n.Kind() == uncertain.KindExact }
	someNormal := normal(a) || normal(b)
	if someNormal && normalOrExact(a) && normalOrExact(b) {
		meanA, deviationA := a.Moments()
		meanB, deviationB := b.Moments()
		if n, err := uncertain.Normal(meanA+meanB, math.Hypot(deviationA, deviationB)); err == nil {
			return n
		}
	}
	return a.Add(b)
}
