package distribution

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// histogram spreads each bin's weight evenly over the bin.
type histogram struct {
	bins []uncertain.Bin
	// upTo holds the weight of each bin and those before it.
	upTo []float64
}

func newHistogram(bins []uncertain.Bin) *histogram {
	h := &histogram{bins: slices.DeleteFunc(bins, func(b uncertain.Bin) bool { return b.Weight == 0 })}
	total := 0.0
	for _, bin := range h.bins {
		total += bin.Weight
		h.upTo = append(h.upTo, total)
	}
	return h
}

func (h *histogram) weight() float64 { return h.upTo[len(h.upTo)-1] }

func (h *histogram) Mean() float64 { return h.bins[0].Low + h.Loss(h.bins[0].Low) }

func (h *histogram) Quantile(share float64) float64 {
	weight := float64(share * h.weight())
	i, _ := slices.BinarySearch(h.upTo, weight)
	bin := &h.bins[i]
	return max(bin.Low, bin.High-float64((bin.High-bin.Low)*((h.upTo[i]-weight)/bin.Weight)))
}

// weightAbove returns how much of a bin lies above y.
func weightAbove(bin uncertain.Bin, y float64) float64 {
	switch {
	case y >= bin.High:
		return 0
	case y <= bin.Low:
		return bin.Weight
	}
	return bin.Weight * (bin.High - y) / (bin.High - bin.Low)
}

func (h *histogram) Above(y float64) float64 {
	above := 0.0
	for _, bin := range h.bins {
		above += weightAbove(bin, y)
	}
	return above / h.weight()
}

func (h *histogram) Loss(y float64) float64 {
	loss := 0.0
	for _, bin := range h.bins {
		loss += float64(weightAbove(bin, y) * ((max(bin.Low, y)+bin.High)/2 - y))
	}
	return loss / h.weight()
}
