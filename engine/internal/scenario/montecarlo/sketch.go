package montecarlo

import (
	"math"
	"slices"
	"sort"

	"github.com/greyhaul/greyhaul/engine/result"
)

const (
	// keptValues is how many values a sketch keeps as they are.
	keptValues = 1 << 15
	// fractionBits is how many bits of a float follow its sign and exponent.
	fractionBits = 52
)

// sketch summarises any number of values in bounded memory. It keeps the first ones exactly.
// Past keptValues, it counts values in cells by their distance from the median so far. A cell's width is
// a small share of that distance, so neither outliers nor a large common offset blur the percentiles.
type sketch struct {
	// fineBits is the logarithm of how many cells lie between a distance and its double.
	fineBits uint
	count    int64
	kept     []float64
	centre   float64
	// pages has an entry for each sign and exponent of a distance, made when first needed.
	pages [][]cell
}

// cell counts values, and knows their extremes.
type cell struct {
	count       int64
	least, most float64
}

func (c *cell) add(v float64) {
	if v < c.least || c.count == 0 {
		c.least = v
	}
	if v > c.most || c.count == 0 {
		c.most = v
	}
	c.count++
}

func (s *sketch) add(values []float64) {
	s.count += int64(len(values))
	if s.pages == nil {
		if s.kept = append(s.kept, values...); len(s.kept) <= keptValues {
			return
		}
		slices.Sort(s.kept)
		s.centre, s.pages = s.kept[len(s.kept)/2], make([][]cell, 1<<12)
		values, s.kept = s.kept, nil
	}
	for _, v := range values {
		bits := math.Float64bits(v - s.centre)
		page := &s.pages[bits>>fractionBits]
		if *page == nil {
			*page = make([]cell, 1<<s.fineBits)
		}
		(*page)[bits%(1<<fractionBits)>>(fractionBits-s.fineBits)].add(v)
	}
}

// run stands for the values of ranks before+1 to upTo, spread evenly from low to high.
type run struct {
	low, high    float64
	before, upTo int64
}

// ranking is a sketch's values in rising order.
type ranking []run

func (s *sketch) ranking() ranking {
	runs := make(ranking, 0, len(s.kept))
	var rank int64
	add := func(low, high float64, count int64) {
		runs = append(runs, run{low, high, rank, rank + count})
		rank += count
	}
	slices.Sort(s.kept)
	for _, v := range s.kept {
		add(v, v, 1)
	}
	for i := range s.pages {
		// Negative distances fill the second half of the pages, from small to large.
		half := len(s.pages) / 2
		page, flip := i-half, 0
		if i < half {
			page, flip = len(s.pages)-1-i, 1<<s.fineBits-1
		}
		for k := range s.pages[page] {
			if c := s.pages[page][k^flip]; c.count > 0 {
				add(c.least, c.most, c.count)
			}
		}
	}
	return runs
}

// percentile returns the least value that the given share of values do not exceed.
func (r ranking) percentile(percent int) float64 {
	rank := max((r[len(r)-1].upTo*int64(percent)+99)/100, 1)
	at := r[sort.Search(len(r), func(i int) bool { return r[i].upTo >= rank })]
	return at.low + float64((at.high-at.low)*((float64(rank-at.before)-0.5)/float64(at.upTo-at.before)))
}

// below counts the values under a limit.
func (r ranking) below(limit float64) int64 {
	i := sort.Search(len(r), func(i int) bool { return r[i].high >= limit })
	switch {
	case i == len(r):
		return r[i-1].upTo
	case r[i].low >= limit:
		return r[i].before
	}
	return r[i].before + int64(math.Round(float64(r[i].upTo-r[i].before)*((limit-r[i].low)/(r[i].high-r[i].low))))
}

// histogram counts all values in at most about so many bins, with round edges.
func (r ranking) histogram(bins int) result.Histogram {
	least, most, count := r[0].low, r[len(r)-1].high, r[len(r)-1].upTo
	// Values that differ only by rounding share one bin.
	const rounding = 1e-12
	if size := max(math.Abs(least), math.Abs(most)); most-least <= rounding*size {
		return result.Histogram{Low: least, Width: roundUp(max(size/100, 0.01)), Counts: []int64{count}}
	}
	h := result.Histogram{Width: roundUp((most - least) / float64(bins))}
	h.Low = min(math.Floor(least/h.Width)*h.Width, least)
	for counted := int64(0); counted < count; {
		upTo := r.below(h.Low + float64(float64(len(h.Counts)+1)*h.Width))
		h.Counts, counted = append(h.Counts, upTo-counted), upTo
	}
	return h
}

// roundUp returns the next number that is 1, 2 or 5 times a power of ten.
func roundUp(v float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= v {
			return factor * power
		}
	}
	return max(10*power, v)
}
