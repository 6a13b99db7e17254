package uncertain

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Bin is one bar of a histogram: values spread evenly from Low to High.
type Bin struct{ Low, High, Weight float64 }

// distribution is a histogram if it has bins, and otherwise normal.
type distribution struct {
	mean, deviation float64
	bins            []Bin
}

// Bands are the two central probability intervals that turn a distribution
// into a trapezoid: Outer gives its base and Inner its top.
type Bands struct{ Outer, Inner float64 }

// DefaultBands returns the 90% and 30% intervals.
func DefaultBands() Bands { return Bands{Outer: 0.9, Inner: 0.3} }

// Validate reports whether the bands describe a trapezoid.
func (b Bands) Validate() error {
	if b.Inner >= 0 && b.Inner <= b.Outer && b.Outer > 0 && b.Outer < 1 {
		return nil
	}
	return errors.New("the outer band must lie between 0% and 100%, and the inner band must be no wider")
}

// Normal returns the normal distribution with the given mean and standard deviation.
func Normal(mean, deviation float64) (Number, error) {
	switch {
	case !finite(mean, deviation):
		return Number{}, errNotFinite
	case deviation < 0:
		return Number{}, errors.New("the standard deviation is negative: write N(mean, deviation)")
	case deviation == 0:
		return Exact(mean), nil
	}
	n := Number{kind: KindNormal, dist: &distribution{mean: mean, deviation: deviation}}.WithBands(DefaultBands())
	if !finite(n.corners[:]...) {
		return Number{}, errNotFinite
	}
	return n, nil
}

// Histogram returns the distribution with the given bins, which must not overlap.
// Weights are counts or shares; they need not add up to one.
func Histogram(bins []Bin) (Number, error) {
	bins = slices.Clone(bins)
	slices.SortStableFunc(bins, func(a, b Bin) int { return cmp.Or(cmp.Compare(a.Low, b.Low), cmp.Compare(a.High, b.High)) })
	total := 0.0
	for i, bin := range bins {
		total += bin.Weight
		switch {
		case !finite(bin.Low, bin.High, bin.High-bin.Low, total):
			return Number{}, errNotFinite
		case bin.Low > bin.High:
			return Number{}, errOrder
		case bin.Weight < 0:
			return Number{}, errors.New("a histogram's counts cannot be negative")
		case i > 0 && bin.Low < bins[i-1].High:
			return Number{}, errors.New("the histogram's bins overlap: start each where the last one ends")
		}
	}
	if total == 0 {
		return Number{}, errors.New("a histogram needs a bin with a count above zero")
	}
	if bins[0].Low == bins[len(bins)-1].High {
		return Exact(bins[0].Low), nil
	}
	return Number{kind: KindHistogram, dist: &distribution{bins: bins}}.WithBands(DefaultBands()), nil
}

// Moments returns the mean and standard deviation of a normal number, and zeros for other kinds.
func (n Number) Moments() (mean, deviation float64) {
	if n.dist == nil {
		return 0, 0
	}
	return n.dist.mean, n.dist.deviation
}

// Bins returns the bins of a histogram in rising order, and nil for other kinds.
func (n Number) Bins() []Bin {
	if n.dist == nil {
		return nil
	}
	return slices.Clone(n.dist.bins)
}

// WithBands returns a distribution with its corners at other, valid bands.
// Numbers of the remaining kinds are returned as they are.
func (n Number) WithBands(b Bands) Number {
	if n.dist == nil {
		return n
	}
	for i, offset := range [4]float64{-b.Outer, -b.Inner, b.Inner, b.Outer} {
		n.corners[i] = n.dist.quantile((1 + offset) / 2)
	}
	return n
}

func (d *distribution) quantile(p float64) float64 {
	if d.bins == nil {
		return d.mean + float64(d.deviation*distuv.UnitNormal.Quantile(p))
	}
	total := 0.0
	for _, bin := range d.bins {
		total += bin.Weight
	}
	left := p * total
	for _, bin := range d.bins {
		if bin.Weight > 0 && left <= bin.Weight {
			return bin.Low + float64((bin.High-bin.Low)*(left/bin.Weight))
		}
		left -= bin.Weight
	}
	return d.bins[len(d.bins)-1].High
}
