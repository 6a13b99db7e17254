package uncertain

import (
	"math"
	"slices"
	"testing"
)

func TestEachKindAsATrapezoid(t *testing.T) {
	const z95, z65 = 1.6448536269514722, 0.3853204664075676
	for _, c := range []struct {
		n       Number
		text    string
		corners [4]float64
		central float64
	}{
		{Exact(-2.5), "-2.5", [4]float64{-2.5, -2.5, -2.5, -2.5}, -2.5},
		{Must(Interval(1, 3)), "[1, 3]", [4]float64{1, 1, 3, 3}, 2},
		{Must(Interval(4, 4)), "4", [4]float64{4, 4, 4, 4}, 4},
		{Must(Triangle(1, 2, 7)), "(1, 2, 7)", [4]float64{1, 2, 2, 7}, 3},
		{Must(Trapezoid(1, 2, 4, 9)), "(1, 2, 4, 9)", [4]float64{1, 2, 4, 9}, 4},
		{Must(Normal(10, 2)), "N(10, 2)", [4]float64{10 - 2*z95, 10 - 2*z65, 10 + 2*z65, 10 + 2*z95}, 10},
		{Must(Histogram([]Bin{{20, 30, 1}, {0, 10, 1}})), "hist(0..10: 1, 20..30: 1)", [4]float64{1, 7, 23, 29}, 15},
		{Must(Histogram([]Bin{{0, 100, 5}})).WithBands(Bands{0.8, 0}), "hist(0..100: 5)", [4]float64{10, 50, 50, 90}, 50},
	} {
		corners := c.n.Corners()
		same := slices.EqualFunc(corners[:], c.corners[:], func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })
		if !same || c.n.String() != c.text || math.Abs(c.n.Central()-c.central) > 1e-12 {
			t.Errorf("%s is %v with corners %v and central value %v", c.text, c.n, corners, c.n.Central())
		}
	}
}

func TestFaultyNumbersAreRefused(t *testing.T) {
	refused := func(_ Number, err error) bool { return err != nil }
	for name, ok := range map[string]bool{
		"reversed interval": refused(Interval(3, 1)),
		"endless interval":  refused(Interval(0, math.Inf(1))),
		"peak outside":      refused(Triangle(1, 5, 3)),
		"not a number":      refused(Trapezoid(1, 2, math.NaN(), 4)),
		"negative spread":   refused(Normal(5, -1)),
		"no bins":           refused(Histogram(nil)),
		"overlapping bins":  refused(Histogram([]Bin{{0, 5, 1}, {4, 9, 1}})),
		"negative count":    refused(Histogram([]Bin{{0, 5, -1}, {5, 9, 3}})),
	} {
		if !ok {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestCutsAndLevels(t *testing.T) {
	if low, high := Must(Trapezoid(0, 4, 6, 14)).Cut(0.25); low != 1 || high != 12 {
		t.Errorf("the cut is [%v, %v]", low, high)
	}
	triangle := Must(Triangle(1, 2, 7))
	for levels, want := range map[int][]float64{2: {1, 7}, 3: {1, 2, 7}, 4: {1, 2, 2, 7}} {
		for k := range want {
			if got := triangle.Level(k, levels); got != want[k] {
				t.Errorf("level %d of %d is %v", k, levels, got)
			}
		}
	}
	exact := KindSet(0).With(KindExact)
	for kinds, want := range map[KindSet]int{
		exact: 1, exact.With(KindInterval): 2, exact.With(KindTriangle): 3,
		exact.With(KindInterval).With(KindTriangle): 4, exact.With(KindNormal): 4,
	} {
		if kinds.Levels() != want {
			t.Errorf("kinds %b have %d levels, want %d", kinds, kinds.Levels(), want)
		}
	}
}

func TestSeriesKeepsEveryKind(t *testing.T) {
	numbers := []Number{Exact(1), Exact(2), Must(Triangle(1, 2, 4)), Must(Normal(9, 1)), Exact(3), Must(Histogram([]Bin{{0, 5, 1}}))}
	series, bands := SeriesOf(numbers...), Bands{0.5, 0.1}
	banded := series.WithBands(bands)
	for i, n := range numbers {
		if !series.At(i).Equal(n) || !banded.At(i).Equal(n.WithBands(bands)) ||
			series.Central()[i] != n.Central() || series.Level(1, 2)[i] != n.High() {
			t.Errorf("number %d is %v, want %v", i, series.At(i), n)
		}
	}
}
