package montecarlo

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greyhaul/greyhaul/engine/internal/distribution"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Turned back into normal scores, the draws must be standard, with the group's correlation and none across groups.
func TestCopulaKeepsDistributionsAndGivesTheCorrelation(t *testing.T) {
	const count = 20_000
	must := uncertain.Must
	numbers := []uncertain.Number{
		must(uncertain.Interval(1, 5)), must(uncertain.Triangle(1, 3, 9)), must(uncertain.Normal(50, 2)), must(uncertain.Trapezoid(0, 2, 3, 9)),
		must(uncertain.Histogram([]uncertain.Bin{{Low: 1, High: 2, Weight: 3}, {Low: 5, High: 9, Weight: 1}})),
	}
	series := uncertain.SeriesOf(numbers...)
	correlation := [groups]float64{0.6, 0, 1}
	scores := make([][]float64, int(groups)*len(numbers))
	_, err := Evaluate(t.Context(), &Numbers{series, series, series}, Settings{Draws: count, Seed: 3, Correlation: correlation}, func(rates, supplies, demands []float64) float64 {
		for g, values := range [][]float64{rates, supplies, demands} {
			for i, v := range values {
				at := g*len(numbers) + i
				scores[at] = append(scores[at], distuv.UnitNormal.Quantile(1-distribution.Of(numbers[i]).Above(v)))
			}
		}
		return 0
	})
	if err != nil {
		t.Fatal(err)
	}
	const tolerance = 0.03
	for a := range scores {
		if mean, deviation := stat.MeanStdDev(scores[a], nil); !(math.Abs(mean) < tolerance && math.Abs(deviation-1) < tolerance) {
			t.Errorf("number %d has scores of mean %v and deviation %v", a, mean, deviation)
		}
		for b := range a {
			want := 0.0
			if a/len(numbers) == b/len(numbers) {
				want = correlation[a/len(numbers)]
			}
			if got := stat.Correlation(scores[a], scores[b], nil); !(math.Abs(got-want) < tolerance) {
				t.Errorf("numbers %d and %d have a correlation of %v, want %v", a, b, got, want)
			}
		}
	}
}
