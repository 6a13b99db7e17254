package scan

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomValues(rng *rand.Rand, n int, draw func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		if rng.IntN(8) > 0 {
			values[i] = draw()
		}
	}
	return values
}

func TestNextFindsExactlyTheLanesBelowALimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := rng.IntN(70)
		r := Row{
			Costs: randomValues(rng, n, rng.NormFloat64), Prices: randomValues(rng, n, rng.NormFloat64),
			Tiers:  randomValues(rng, n, func() float64 { return float64(rng.IntN(20)/19) * 1024 }),
			Limits: randomValues(rng, n, func() float64 { return rng.NormFloat64() - 3 }), Price: rng.Float64(),
		}
		limit := rng.NormFloat64() - 2
		want := n
		for from := n; from >= 0; from-- {
			if from < n && r.Value(from) < max(limit, r.Limits[from]) {
				want = from
			}
			if got, portable := r.Next(from, limit), r.nextPortable(from, limit); got != want || portable != want {
				t.Fatalf("from %d of %d: got %d, portably %d, want %d", from, n, got, portable, want)
			}
		}
	}
}

func TestMagnitudes(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		values := randomValues(rng, rng.IntN(150), func() float64 { return rng.NormFloat64() * math.Pow10(rng.IntN(30)-15) })
		want := None()
		for _, v := range values {
			if want.Largest = max(want.Largest, math.Abs(v)); v != 0 {
				want.Finest = min(want.Finest, math.Abs(v))
			}
		}
		got := None()
		if got.AddAll(values); got != want {
			t.Fatalf("got %v, want %v for %v", got, want, values)
		}
		if len(values) > 0 {
			values[rng.IntN(len(values))] = math.NaN()
			if got.AddAll(values); !math.IsNaN(got.Largest) {
				t.Fatalf("missed the NaN in %v", values)
			}
		}
	}
}

func TestMinimaAreTheSameOnEveryProcessorAndLeadBackToTheLane(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 1000 {
		n, row := 1+rng.IntN(60), rng.IntN(64)
		r := Row{Costs: randomValues(rng, n, rng.NormFloat64), Prices: randomValues(rng, n, rng.NormFloat64), Tiers: make([]float64, n)}
		got := Minima{Row: [Strata]float64{9, 9, 9, 9, 9, 9, 9, 9}, Columns: randomValues(rng, n, rng.NormFloat64), Mask: 63}
		want := got
		want.Columns = slices.Clone(got.Columns)
		got.AddRow(&r, row)
		if want.addRowPortable(&r, row, 0); got.Row != want.Row || !slices.Equal(got.Columns, want.Columns) {
			t.Fatalf("got %v, want %v", got, want)
		}
		best := got.Partner(slices.Min(got.Row[:]), row)
		for j := range n {
			if r.Value(j) < r.Value(best) {
				t.Fatalf("lane %d beats the best, %d", j, best)
			}
		}
	}
}
