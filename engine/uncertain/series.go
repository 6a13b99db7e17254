package uncertain

import (
	"maps"
	"slices"
)

// Series is a list of numbers stored by corner, so that millions of exact
// rates take eight bytes each. The zero value is empty. Copies share storage.
type Series struct {
	corners [4][]float64 // only the first until a number is uncertain
	kinds   []Kind
	dists   map[int]*distribution
	seen    KindSet
}

// SeriesOf returns a series of the given numbers.
func SeriesOf(numbers ...Number) Series {
	var s Series
	s.Grow(len(numbers))
	for _, n := range numbers {
		s.Append(n)
	}
	return s
}

// ExactSeries returns a series of exact numbers. It keeps values, which must not change afterwards.
func ExactSeries(values []float64) Series {
	return Series{corners: [4][]float64{values}, seen: KindSet(0).With(KindExact)}
}

// Len returns how many numbers the series holds.
func (s *Series) Len() int { return len(s.corners[0]) }

// Kinds returns the kinds of number in the series.
func (s *Series) Kinds() KindSet { return s.seen }

// Grow makes room for n more numbers.
func (s *Series) Grow(n int) { s.corners[0] = slices.Grow(s.corners[0], n) }

// Append adds a number at the end.
func (s *Series) Append(n Number) {
	s.seen = s.seen.With(n.kind)
	if s.kinds == nil {
		if n.kind == KindExact {
			s.corners[0] = append(s.corners[0], n.corners[0])
			return
		}
		s.widen()
	}
	if n.dist != nil {
		if s.dists == nil {
			s.dists = map[int]*distribution{}
		}
		s.dists[s.Len()] = n.dist
	}
	s.kinds = append(s.kinds, n.kind)
	for c, v := range n.corners {
		s.corners[c] = append(s.corners[c], v)
	}
}

func (s *Series) widen() {
	exact := s.corners[0]
	s.kinds = make([]Kind, len(exact), cap(exact))
	for c := 1; c < len(s.corners); c++ {
		s.corners[c] = append(make([]float64, 0, cap(exact)), exact...)
	}
}

// At returns the number at index i.
func (s *Series) At(i int) Number {
	if s.kinds == nil {
		return Exact(s.corners[0][i])
	}
	n := Number{kind: s.kinds[i], corners: [4]float64{s.corners[0][i], s.corners[1][i], s.corners[2][i], s.corners[3][i]}}
	if n.kind == KindNormal || n.kind == KindHistogram {
		n.dist = s.dists[i]
	}
	return n
}

// Level returns [Number.Level] of every number. The slice is shared: do not change it.
func (s *Series) Level(k, levels int) []float64 {
	if s.kinds == nil {
		return s.corners[0]
	}
	return s.corners[cornerOf(k, levels)]
}

// Central returns the central value of every number. The slice may be shared: do not change it.
func (s *Series) Central() []float64 {
	if s.kinds == nil {
		return s.corners[0]
	}
	central := make([]float64, s.Len())
	for i := range central {
		central[i] = s.At(i).Central()
	}
	return central
}

// WithBands returns the series with [Number.WithBands] applied to every number.
func (s *Series) WithBands(b Bands) Series {
	banded := *s
	if len(s.dists) == 0 {
		return banded
	}
	banded.dists = maps.Clone(s.dists)
	for c := range banded.corners {
		banded.corners[c] = slices.Clone(s.corners[c])
	}
	for i := range s.dists {
		for c, v := range s.At(i).WithBands(b).corners {
			banded.corners[c][i] = v
		}
	}
	return banded
}
