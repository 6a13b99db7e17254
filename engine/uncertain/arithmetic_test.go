package uncertain_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func ExampleNumber_Mul() {
	rate := uncertain.Must(uncertain.Interval(2, 8))
	tonnes := uncertain.Must(uncertain.Interval(2, 26))
	fmt.Println(rate.Mul(tonnes).Add(uncertain.Exact(10)))
	// Output: [14, 218]
}

func ExampleNumber_Sub() {
	price := uncertain.Must(uncertain.Triangle(18, 20, 21))
	rate := uncertain.Must(uncertain.Triangle(8, 10, 14))
	fmt.Println(price.Sub(rate))
	// Output: (4, 10, 13)
}

func ExampleNumber_Width() {
	rate := uncertain.Must(uncertain.Interval(4, 14))
	fmt.Println(rate.Central(), "±", rate.Width())
	// Output: 9 ± 5
}

func TestArithmeticFollowsThePapers(t *testing.T) {
	grey := func(low, high float64) uncertain.Number { return uncertain.Must(uncertain.Interval(low, high)) }
	fuzzy := func(a, b, c float64) uncertain.Number { return uncertain.Must(uncertain.Triangle(a, b, c)) }
	for _, c := range []struct {
		got  uncertain.Number
		want string
	}{
		{grey(1, 3).Add(grey(2, 4)), "[3, 7]"},
		{grey(1, 3).Sub(grey(1, 3)), "[-2, 2]"},
		{grey(-1, 3).Mul(grey(-4, 2)), "[-12, 6]"},
		{grey(1, 3).Mul(uncertain.Exact(-2)), "[-6, -2]"},
		{grey(1, 3).Mul(uncertain.Exact(0)), "0"},
		{uncertain.Must(grey(1, 3).Div(grey(2, 4))), "[0.25, 1.5]"},
		{fuzzy(1, 2, 4).Neg(), "(-4, -2, -1)"},
		{fuzzy(1, 2, 4).Mul(fuzzy(2, 3, 5)), "(2, 6, 20)"},
		{fuzzy(-1, 2, 4).Mul(fuzzy(2, 3, 5)), "(-5, 6, 20)"},
		{fuzzy(-4, -2, -1).Mul(fuzzy(2, 3, 5)), "(-20, -6, -2)"},
		{fuzzy(1, 2, 4).Add(grey(0, 1)), "(1, 2, 3, 5)"},
	} {
		if c.got.String() != c.want {
			t.Errorf("got %v, want %s", c.got, c.want)
		}
	}
	if _, err := grey(1, 3).Div(grey(0, 1)); err == nil {
		t.Error("dividing by [0, 1] gave no error")
	}
}

func wholeTrapezoid(random *rand.Rand) uncertain.Number {
	var c [4]float64
	for i := range c {
		c[i] = float64(random.IntN(13) - 6)
	}
	slices.Sort(c[:])
	return uncertain.Must(uncertain.Trapezoid(c[0], c[1], c[2], c[3]))
}

func TestArithmeticSpansExactlyWhatCanHappen(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		a, b := wholeTrapezoid(random), wholeTrapezoid(random)
		for _, alpha := range []float64{0, 1} {
			var sums, differences, products []float64
			for x, xHigh := a.Cut(alpha); x <= xHigh; x++ {
				for y, yHigh := b.Cut(alpha); y <= yHigh; y++ {
					sums, differences, products = append(sums, x+y), append(differences, x-y), append(products, x*y)
				}
			}
			for i, got := range []uncertain.Number{a.Add(b), a.Sub(b), a.Mul(b)} {
				outcomes := [][]float64{sums, differences, products}[i]
				if low, high := got.Cut(alpha); low != slices.Min(outcomes) || high != slices.Max(outcomes) {
					t.Fatalf("%v %c %v = %v, but cut %v has the outcomes %v", a, "+-*"[i], b, got, alpha, outcomes)
				}
			}
		}
	}
}
