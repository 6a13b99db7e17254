package montecarlo

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/distribution"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// sampler draws a list of numbers. It keeps each kind apart, so that its loops hardly branch.
// The float64 conversions forbid fused multiply-adds, which differ between processors.
type sampler struct {
	// central has an entry for every number; a draw overwrites the uncertain ones in a copy.
	central    []float64
	uniforms   []scaled
	normals    []scaled
	triangles  []triangle
	trapezoids []inverted
	histograms []inverted
}

// scaled is offset + scale × a standard variable.
type scaled struct {
	at            int
	offset, scale float64
}

type triangle struct {
	at              int
	low, rise, fall float64
}

// inverted is drawn through its quantile function.
type inverted struct {
	at int
	distribution.Distribution
}

func samplerOf(numbers *uncertain.Series) *sampler {
	s := &sampler{central: numbers.Central()}
	if numbers.Kinds().Levels() > 1 {
		for at := range numbers.Len() {
			s.add(at, numbers.At(at))
		}
	}
	return s
}

func (s *sampler) add(at int, n uncertain.Number) {
	switch c := n.Corners(); n.Kind() {
	case uncertain.KindExact:
	case uncertain.KindInterval:
		s.uniforms = append(s.uniforms, scaled{at, c[0], c[3] - c[0]})
	case uncertain.KindTriangle:
		s.triangles = append(s.triangles, triangle{at, c[0], c[1] - c[0], c[3] - c[1]})
	case uncertain.KindTrapezoid:
		s.trapezoids = append(s.trapezoids, inverted{at, distribution.Of(n)})
	case uncertain.KindNormal:
		mean, deviation := n.Moments()
		s.normals = append(s.normals, scaled{at, mean, deviation})
	case uncertain.KindHistogram:
		s.histograms = append(s.histograms, inverted{at, distribution.Of(n)})
	}
}

func (s *sampler) varies() bool {
	return len(s.uniforms)+len(s.normals)+len(s.triangles)+len(s.trapezoids)+len(s.histograms) > 0
}

// newValues returns a list for draw to fill.
func (s *sampler) newValues() []float64 {
	if !s.varies() {
		return s.central
	}
	return slices.Clone(s.central)
}

func (s *sampler) draw(random stream, values []float64) stream {
	var bits uint64
	for _, n := range s.uniforms {
		random, bits = random.next()
		values[n.at] = n.offset + float64(n.scale*unit(bits))
	}
	for _, n := range s.normals {
		random, bits = random.next()
		x, sure := proposeNormal(bits)
		if !sure {
			random, x = random.settleNormal(bits)
		}
		values[n.at] = n.offset + float64(n.scale*x)
	}
	for i := range s.triangles {
		// A blend of the greater and the lesser of two uniform numbers is triangular.
		random, bits = random.next()
		n, u, v := &s.triangles[i], uint32(bits), uint32(bits>>32)
		values[n.at] = n.low + float64((float64(n.rise*float64(max(u, v)))+float64(n.fall*float64(min(u, v))))*0x1p-32)
	}
	for _, numbers := range [...][]inverted{s.trapezoids, s.histograms} {
		for _, n := range numbers {
			random, bits = random.next()
			values[n.at] = n.Quantile(unit(bits))
		}
	}
	return random
}
