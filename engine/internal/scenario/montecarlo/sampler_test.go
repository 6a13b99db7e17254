package montecarlo

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// drawMany returns a list of draws for each number.
func drawMany(count int, numbers ...uncertain.Number) [][]float64 {
	series := uncertain.SeriesOf(numbers...)
	s, random, draws := samplerOf(&series), streamOf(1, 0), make([][]float64, len(numbers))
	values := s.newValues()
	for range count {
		random = s.draw(random, values)
		for i, v := range values {
			draws[i] = append(draws[i], v)
		}
	}
	return draws
}

func ramp(low, high, x float64) float64 { return min(max((x-low)/(high-low), 0), 1) }

func TestDrawsFollowTheirDistributions(t *testing.T) {
	const count = 100_000
	must := uncertain.Must
	tests := []struct {
		number uncertain.Number
		cdf    func(float64) float64
	}{
		{must(uncertain.Interval(-3, 5)), distuv.Uniform{Min: -3, Max: 5}.CDF},
		{must(uncertain.Triangle(1, 3, 9)), distuv.NewTriangle(1, 9, 3, nil).CDF},
		{must(uncertain.Triangle(1, 1, 9)), distuv.NewTriangle(1, 9, 1, nil).CDF},
		{must(uncertain.Triangle(1, 9, 9)), distuv.NewTriangle(1, 9, 9, nil).CDF},
		{must(uncertain.Trapezoid(2, 2, 7, 7)), distuv.Uniform{Min: 2, Max: 7}.CDF},
		{must(uncertain.Trapezoid(0, 2, 3, 9)), func(x float64) float64 {
			return (math.Pow(ramp(0, 2, x), 2) + ramp(2, 3, x) + 3*(1-math.Pow(1-ramp(3, 9, x), 2))) / 5
		}},
		{must(uncertain.Normal(10, 2)), distuv.Normal{Mu: 10, Sigma: 2}.CDF},
		{must(uncertain.Histogram([]uncertain.Bin{{Low: 0, High: 1, Weight: 0}, {Low: 1, High: 2, Weight: 3}, {Low: 5, High: 9, Weight: 1}})),
			func(x float64) float64 { return 0.75*ramp(1, 2, x) + 0.25*ramp(5, 9, x) }},
	}
	var numbers []uncertain.Number
	for _, test := range tests {
		numbers = append(numbers, test.number)
	}
	draws := drawMany(count, numbers...)
	for i, test := range tests {
		neighbour, lagged := stat.Correlation(draws[i], draws[(i+1)%len(draws)], nil), stat.Correlation(draws[i][1:], draws[i][:count-1], nil)
		if max(math.Abs(neighbour), math.Abs(lagged)) > 4/math.Sqrt(count) {
			t.Errorf("%v: correlations of %v with the next number and %v with the next draw", test.number, neighbour, lagged)
		}
		distance := 0.0
		for rank, x := range slices.Sorted(slices.Values(draws[i])) {
			distance = max(distance, math.Abs(test.cdf(x)-(float64(rank)+0.5)/count))
		}
		// Kolmogorov and Smirnov's test, at one in a thousand.
		if distance > 1.95/math.Sqrt(count) {
			t.Errorf("%v: the draws are %v from their distribution", test.number, distance)
		}
	}
}

// The wedges and the tail of the ziggurat are too rare for the test above.
func TestNormalsInDetail(t *testing.T) {
	const count, bins, reach = 8_000_000, 90, 4.5
	series := uncertain.SeriesOf(uncertain.Must(uncertain.Normal(0, 1)))
	s, random, value := samplerOf(&series), streamOf(2, 5), []float64{0}
	seen, expected := make([]float64, bins), make([]float64, bins)
	for range count {
		random = s.draw(random, value)
		seen[min(int(ramp(-reach, reach, value[0])*bins), bins-1)]++
	}
	below := 0.0
	for bin := range bins {
		upTo := distuv.UnitNormal.CDF(reach * (2*float64(bin+1)/bins - 1))
		if bin == bins-1 {
			upTo = 1
		}
		expected[bin], below = count*(upTo-below), upTo
	}
	if chi := stat.ChiSquare(seen, expected); chi > (distuv.ChiSquared{K: bins - 1}).Quantile(0.999) {
		t.Errorf("chi squared is %v with %d bins", chi, bins)
	}
}
