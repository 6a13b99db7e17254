package twosum

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAddLosesNothing(t *testing.T) {
	exact := func(a, b float64) *big.Rat {
		return new(big.Rat).Add(new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		a := math.Ldexp(random.NormFloat64(), random.IntN(160)-80)
		b := math.Ldexp(random.NormFloat64(), random.IntN(160)-80)
		if sum, lost := Add(a, b); sum != a+b || exact(sum, lost).Cmp(exact(a, b)) != 0 {
			t.Fatalf("Add(%g, %g) = %g, %g", a, b, sum, lost)
		}
	}
}
