package montecarlo

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/distribution"
)

// group is a kind of number that moves together.
type group int

const (
	rateGroup   group = iota // rates, costs and prices
	supplyGroup              // supplies and capacities
	demandGroup
	groups
)

// strides holds the fractions of the golden ratio, √3 and √2, in 64 bits.
var strides = [groups]uint64{golden, 0xbb67ae8584caa73b, 0x6a09e667f3bcc909}

// source draws the numbers of one scenario after another. With a correlation it is a one-factor Gaussian
// copula for each group: a number's quantile is Φ(√ρ·F + √(1−ρ)·ε), with F common to the group.
//
// The factors F follow a randomly shifted Kronecker sequence, which covers their range evenly.
// That keeps percentiles steady on problems so large that they get few draws.
type source struct {
	random      stream
	correlation [groups]float64
	correlated  bool
	shifts      [groups]uint64
	factors     [groups]factor
}

// factor is a group's part in one draw.
type factor struct {
	// common is √ρ·F and own is √(1−ρ). share is Φ(common).
	common, own, share float64
}

func newSource(settings *Settings) source {
	s := source{correlation: settings.Correlation, correlated: settings.Correlation != [groups]float64{}}
	random := streamOf(settings.Seed, -1)
	for g := range s.shifts {
		random, s.shifts[g] = random.next()
	}
	return s
}

// begin starts the draw of the given number.
func (s *source) begin(draw int64) {
	if !s.correlated {
		return
	}
	for g, rho := range s.correlation {
		s.factors[g] = factorAt(max(unit(s.shifts[g]+uint64(draw)*strides[g]), 0x1p-53), rho)
	}
}

// factorAt returns the factor whose F is at a given quantile.
func factorAt(share, rho float64) factor {
	common := math.Sqrt(2*rho) * math.Erfinv(2*share-1)
	return factor{common, math.Sqrt(1 - rho), distribution.NormalShare(common)}
}

// draw fills values with numbers of one group.
func (s *source) draw(numbers *sampler, values []float64, g group) {
	s.fill(numbers, values, &twoFactors{&s.factors[g], nil, math.MaxInt})
}

// drawSplit fills values with supplies, and from the index firstDemand on with demands.
func (s *source) drawSplit(numbers *sampler, values []float64, firstDemand int) {
	s.fill(numbers, values, &twoFactors{&s.factors[supplyGroup], &s.factors[demandGroup], firstDemand})
}

// twoFactors gives the numbers before the index split one factor, and the rest another.
type twoFactors struct {
	before, after *factor
	split         int
}

func (f *twoFactors) at(index int) *factor {
	if index < f.split {
		return f.before
	}
	return f.after
}

func (s *source) fill(numbers *sampler, values []float64, factors *twoFactors) {
	if !s.correlated {
		s.random = numbers.draw(s.random, values)
		return
	}
	for _, n := range numbers.uniforms {
		values[n.at] = n.offset + float64(n.scale*s.share(factors.at(n.at)))
	}
	for _, n := range numbers.normals {
		values[n.at] = n.offset + float64(n.scale*s.score(factors.at(n.at)))
	}
	for i := range numbers.triangles {
		n := &numbers.triangles[i]
		values[n.at] = n.quantile(s.share(factors.at(n.at)))
	}
	for _, list := range [...][]inverted{numbers.trapezoids, numbers.histograms} {
		for _, n := range list {
			values[n.at] = n.Quantile(s.share(factors.at(n.at)))
		}
	}
}

// score returns a standard normal number that shares the factor.
func (s *source) score(f *factor) float64 {
	if f.own == 0 {
		return f.common
	}
	random, bits := s.random.next()
	random, x := random.settleNormal(bits)
	s.random = random
	return f.common + float64(f.own*x)
}

func (s *source) share(f *factor) float64 {
	if f.own == 0 {
		return f.share
	}
	return distribution.NormalShare(s.score(f))
}

func (t *triangle) quantile(share float64) float64 {
	width := t.rise + t.fall
	left := float64(share * width)
	if left < t.rise {
		return t.low + math.Sqrt(left*t.rise)
	}
	return t.low + width - math.Sqrt((width-left)*t.fall)
}
