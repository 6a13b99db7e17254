// Package distribution gives each uncertain number the probability distribution that the simulation
// draws it from: uniform for an interval, a fuzzy number's own shape as its density, and a normal
// distribution or a histogram as it is.
//
// The float64 conversions forbid fused multiply-adds, which differ between processors.
package distribution

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Distribution describes one random number X.
type Distribution interface {
	Mean() float64
	// Quantile returns the least value that X stays within with the given probability.
	Quantile(share float64) float64
	// Above returns the probability that X exceeds y.
	Above(y float64) float64
	// Loss returns the mean of max(X − y, 0), which inventory theory calls the first-order loss function.
	Loss(y float64) float64
}

// Of returns a number's distribution.
func Of(n uncertain.Number) Distribution {
	switch n.Kind() {
	case uncertain.KindExact:
		return constant(n.Low())
	case uncertain.KindNormal:
		mean, deviation := n.Moments()
		return normal{mean, deviation}
	case uncertain.KindHistogram:
		return newHistogram(n.Bins())
	default:
		return trapezoid(n.Corners())
	}
}

// NormalShare returns the probability that a standard normal number is at most z.
func NormalShare(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

type constant float64

func (c constant) Mean() float64            { return float64(c) }
func (c constant) Quantile(float64) float64 { return float64(c) }
func (c constant) Loss(y float64) float64   { return max(float64(c)-y, 0) }

func (c constant) Above(y float64) float64 {
	if float64(c) > y {
		return 1
	}
	return 0
}

type normal struct{ mean, deviation float64 }

func (n normal) Mean() float64           { return n.mean }
func (n normal) Above(y float64) float64 { return NormalShare((n.mean - y) / n.deviation) }

func (n normal) Quantile(share float64) float64 {
	return n.mean + float64(n.deviation*math.Sqrt2*math.Erfinv(2*share-1))
}

func (n normal) Loss(y float64) float64 {
	z := (y - n.mean) / n.deviation
	return n.deviation * max(math.Exp(-z*z/2)/(math.Sqrt2*math.SqrtPi)-float64(z*NormalShare(-z)), 0)
}

// trapezoid has a density that rises, stays level and falls between its corners.
type trapezoid [4]float64

// parts returns the three widths, and the area under a trapezoid of height 1.
func (t trapezoid) parts() (rise, top, fall, area float64) {
	rise, top, fall = t[1]-t[0], t[2]-t[1], t[3]-t[2]
	return rise, top, fall, (rise+fall)/2 + top
}

func (t trapezoid) Mean() float64 { return t[0] + t.Loss(t[0]) }

func (t trapezoid) Quantile(share float64) float64 {
	rise, top, fall, area := t.parts()
	switch left := float64(share * area); {
	case left < rise/2:
		return t[0] + math.Sqrt(2*left*rise)
	case left <= rise/2+top:
		return t[1] + (left - rise/2)
	default:
		return t[3] - math.Sqrt(2*(area-left)*fall)
	}
}

func (t trapezoid) Above(y float64) float64 {
	rise, _, fall, area := t.parts()
	switch {
	case y >= t[3]:
		return 0
	case y > t[2]:
		return (t[3] - y) * (t[3] - y) / (2 * fall * area)
	case y >= t[1]:
		return (t[2] - y + fall/2) / area
	case y > t[0]:
		return 1 - (y-t[0])*(y-t[0])/(2*rise*area)
	}
	return 1
}

// Loss integrates Above from y upwards.
func (t trapezoid) Loss(y float64) float64 {
	rise, _, fall, area := t.parts()
	within := func(part int) float64 { return max(t[part+1]-max(y, t[part]), 0) }
	loss := max(t[0]-y, 0)
	if w := within(2); w > 0 {
		loss += w * w * w / (6 * fall * area)
	}
	if w := within(1); w > 0 {
		loss += w * (w + fall) / (2 * area)
	}
	if w := within(0); w > 0 {
		passed := rise - w
		loss += w - (float64(rise*rise*rise)-float64(passed*passed*passed))/(6*rise*area)
	}
	return loss
}
