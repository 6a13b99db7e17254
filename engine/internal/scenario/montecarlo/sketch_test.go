package montecarlo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSketchMatchesSortedValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() float64{
		"normal":         func() float64 { return 2 * random.NormFloat64() },
		"large offset":   func() float64 { return 1e12 + random.NormFloat64() },
		"heavy tails":    func() float64 { return random.NormFloat64() / random.Float64() / random.Float64() },
		"rare outliers":  func() float64 { return random.Float64() + 1e15*float64(random.IntN(1000)/999) },
		"few values":     func() float64 { return float64(random.IntN(4)) * 12.3 },
		"mostly nothing": func() float64 { return max(random.NormFloat64()-1, 0) },
		"constant":       func() float64 { return -5 },
	} {
		for _, count := range []int{1, 7, 1000, 4 * keptValues} {
			random = rand.New(rand.NewPCG(1, 2))
			s := sketch{fineBits: totalFineBits}
			values := make([]float64, count)
			for i := range values {
				values[i] = draw()
			}
			for chunk := range slices.Chunk(values, 999) {
				s.add(chunk)
			}
			slices.Sort(values)
			checkSketch(t, name, &s, values)
		}
	}
}

func checkSketch(t *testing.T, name string, s *sketch, sorted []float64) {
	ranked, count := s.ranking(), len(sorted)
	for _, percent := range []int{1, 5, 25, 50, 75, 95, 99} {
		want, allowed := sorted[(count*percent+99)/100-1], 0.0
		if count > keptValues && name != "few values" {
			allowed = math.Abs(want-s.centre) / 1000
		}
		if got := ranked.percentile(percent); math.Abs(got-want) > allowed {
			t.Errorf("%s, %d values: percentile %d is %v, want %v", name, count, percent, got, want)
		}
	}
	h, counted := ranked.histogram(totalBins), int64(0)
	for bin, n := range h.Counts {
		want, _ := slices.BinarySearch(sorted, h.Low+float64(bin+1)*h.Width)
		if counted += n; n < 0 || math.Abs(float64(counted)-float64(want)) > float64(count/5000) {
			t.Errorf("%s, %d values: %d up to bin %d, want %d", name, count, counted, bin, want)
		}
	}
	if counted != int64(count) || len(h.Counts) > totalBins+2 || h.Low > sorted[0] || len(s.kept) > keptValues {
		t.Errorf("%s, %d values: got %+v", name, count, h)
	}
}
