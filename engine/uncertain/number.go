// Package uncertain holds the numbers of a transportation problem: exact
// values, intervals, triangular and trapezoidal fuzzy numbers, normal
// distributions and histograms. Each can be viewed as a trapezoid.
package uncertain

import (
	"errors"
	"math"
	"slices"
)

// Kind says how a number was given.
type Kind uint8

// The kinds of number.
const (
	KindExact Kind = iota
	KindInterval
	KindTriangle
	KindTrapezoid
	KindNormal
	KindHistogram
)

func (k Kind) String() string {
	return [...]string{"exact", "interval", "triangle", "trapezoid", "normal", "histogram"}[k]
}

// Number is an immutable, possibly uncertain number. The zero value is exactly 0.
// A number of any kind that has no width is exact.
type Number struct {
	corners [4]float64
	dist    *distribution
	kind    Kind
}

var (
	errOrder     = errors.New("the bounds are out of order: write them from low to high")
	errNotFinite = errors.New("the bounds must be finite numbers")
)

// Exact returns the number v. A ceiling of +Inf means no limit.
func Exact(v float64) Number { return Number{corners: [4]float64{v, v, v, v}} }

// Interval returns the grey number [low, high].
func Interval(low, high float64) (Number, error) {
	return fromCorners(KindInterval, [4]float64{low, low, high, high})
}

// Triangle returns the triangular fuzzy number (low, likely, high).
func Triangle(low, likely, high float64) (Number, error) {
	return fromCorners(KindTriangle, [4]float64{low, likely, likely, high})
}

// Trapezoid returns the fuzzy number that is possible from low to high and
// fully plausible from likelyLow to likelyHigh.
func Trapezoid(low, likelyLow, likelyHigh, high float64) (Number, error) {
	return fromCorners(KindTrapezoid, [4]float64{low, likelyLow, likelyHigh, high})
}

// Must returns n and panics on an error. It is for literals in programs.
func Must(n Number, err error) Number {
	if err != nil {
		panic(err)
	}
	return n
}

func fromCorners(kind Kind, corners [4]float64) (Number, error) {
	switch {
	case !finite(corners[:]...):
		return Number{}, errNotFinite
	case !slices.IsSorted(corners[:]):
		return Number{}, errOrder
	case corners[0] == corners[3]:
		return Exact(corners[0]), nil
	}
	return Number{corners: corners, kind: kind}, nil
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// Kind returns how the number was given.
func (n Number) Kind() Kind { return n.kind }

// Corners returns the number as a trapezoid, from low to high.
func (n Number) Corners() [4]float64 { return n.corners }

// Low returns the first corner.
func (n Number) Low() float64 { return n.corners[0] }

// High returns the last corner.
func (n Number) High() float64 { return n.corners[3] }

// Central returns the mean of the four corners.
func (n Number) Central() float64 {
	c := n.corners
	switch n.kind {
	case KindExact:
		return c[0]
	case KindNormal:
		return n.dist.mean // the corners are symmetric about it, but rounded
	default:
		return ((c[0] + c[3]) + (c[1] + c[2])) / 4
	}
}

// Cut returns the values that are at least alpha plausible, for alpha in [0, 1].
func (n Number) Cut(alpha float64) (low, high float64) {
	c := n.corners
	switch {
	case n.kind == KindExact || alpha <= 0:
		return c[0], c[3]
	case alpha >= 1:
		return c[1], c[2]
	}
	// The conversions forbid fused multiply-adds, which differ between processors.
	return c[0] + float64(alpha*(c[1]-c[0])), c[3] - float64(alpha*(c[3]-c[2]))
}

// Level returns the value at level k of a problem with the given number of levels:
// (low, high) of two, (low, likely, high) of three, and the corners of four.
func (n Number) Level(k, levels int) float64 { return n.corners[cornerOf(k, levels)] }

func cornerOf(k, levels int) int {
	if k > 0 && k == levels-1 {
		return 3
	}
	return k
}

// Equal reports whether n and other are the same number of the same kind.
func (n Number) Equal(other Number) bool {
	return n.kind == other.kind && n.corners == other.corners && slices.Equal(n.Bins(), other.Bins())
}

// KindSet is a set of kinds. The zero value is empty.
type KindSet uint8

// With returns the set with k added.
func (s KindSet) With(k Kind) KindSet { return s | 1<<k }

// Has reports whether k is in the set.
func (s KindSet) Has(k Kind) bool { return s&(1<<k) != 0 }

// Levels returns how many levels describe numbers of these kinds: 1 if all are exact,
// 2 if only intervals are uncertain, 3 if only triangles are, and otherwise 4.
func (s KindSet) Levels() int {
	switch s &^ (1 << KindExact) {
	case 0:
		return 1
	case 1 << KindInterval:
		return 2
	case 1 << KindTriangle:
		return 3
	default:
		return 4
	}
}
