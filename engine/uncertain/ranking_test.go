package uncertain_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func ExampleCompareGrey() {
	quotes := []uncertain.Number{
		uncertain.Must(uncertain.Interval(4, 6)),
		uncertain.Must(uncertain.Interval(2, 8)),
		uncertain.Exact(4.5),
	}
	slices.SortFunc(quotes, uncertain.CompareGrey)
	fmt.Println(quotes)
	// Output: [4.5 [2, 8] [4, 6]]
}

func ExampleCompareTriangles() {
	quotes := []uncertain.Number{
		uncertain.Must(uncertain.Triangle(4, 5, 7)),
		uncertain.Must(uncertain.Triangle(3, 5, 6)),
		uncertain.Must(uncertain.Triangle(4, 5, 9)),
		uncertain.Must(uncertain.Triangle(3, 4, 20)),
	}
	slices.SortFunc(quotes, uncertain.CompareTriangles)
	fmt.Println(quotes)
	// Output: [(3, 4, 20) (4, 5, 9) (3, 5, 6) (4, 5, 7)]
}

func ExampleProbabilityGreater() {
	road := uncertain.Must(uncertain.Interval(9, 11))
	rail := uncertain.Must(uncertain.Interval(8, 10))
	fmt.Println(uncertain.ProbabilityGreater(road, rail))
	// Output: 0.875
}

// gridChance finds P(a > b) by comparing evenly spaced points of each cut.
func gridChance(a, b uncertain.Number) float64 {
	const points = 150
	sum, weights := 0.0, 0.0
	for cut := 1.0; cut <= 10; cut++ {
		aLow, aHigh := a.Cut(cut / 10)
		bLow, bHigh := b.Cut(cut / 10)
		for i := 0.5; i < points; i++ {
			for j := 0.5; j < points; j++ {
				sum += cut * float64(1+cmp.Compare(aLow+(aHigh-aLow)*i/points, bLow+(bHigh-bLow)*j/points)) / 2
				weights += cut
			}
		}
	}
	return sum / weights
}

func TestProbabilityGreaterAgreesWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	pairs := [][2]uncertain.Number{{uncertain.Exact(3), uncertain.Exact(3)}, {uncertain.Exact(3), uncertain.Exact(2)}}
	for range 100 {
		a := wholeTrapezoid(random)
		pairs = append(pairs, [2]uncertain.Number{a, wholeTrapezoid(random)}, [2]uncertain.Number{a, uncertain.Exact(1)})
	}
	for _, pair := range pairs {
		a, b := pair[0], pair[1]
		got := uncertain.ProbabilityGreater(a, b)
		if want := gridChance(a, b); !(math.Abs(got-want) < 0.004) {
			t.Errorf("P(%v > %v) = %v, want about %v", a, b, got, want)
		}
		if both := got + uncertain.ProbabilityGreater(b, a); math.Abs(both-1) > 1e-15 {
			t.Errorf("the two chances of %v and %v add up to %v", a, b, both)
		}
	}
}
