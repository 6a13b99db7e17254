package published

import (
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// sometimes replaces one number in six by an extreme one, or by the same number scaled far up or down.
func sometimes(usual shape, extremes, factors []float64) shape {
	return func(random *rand.Rand, v float64) uncertain.Number {
		switch random.IntN(12) {
		case 0:
			return uncertain.Exact(extremes[random.IntN(len(extremes))])
		case 1:
			return usual(random, v).Mul(uncertain.Exact(factors[random.IntN(len(factors))]))
		}
		return usual(random, v)
	}
}

func TestExtremeNumbersGiveAVerdictAndNeverNaN(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 16))
	nonsense := regexp.MustCompile(`NaN|Inf| 0 against`)
	ran := map[string]int{}
	for trial := range 4000 {
		numbers := []shape{interval, skewed}[trial%2]
		r := small(random, sometimes(numbers, []float64{0, -7, 0.01, 1e12, 1e100}, []float64{-1, 1e-9, 1e12}),
			sometimes(numbers, []float64{0, 1.0 / 3, 1e9}, []float64{1e-3, 1e6}))
		r.objectives = 1 + trial/2%2
		p := r.draw(random)
		if p.Objectives[0].Maximize = trial%5 == 0; trial%7 == 0 {
			p.Sources[0].Supply = uncertain.Exact(1e30)
		}
		for _, m := range Methods() {
			if !m.Fits(p) {
				continue
			}
			ran[m.Name]++
			got := run(t, m.Name, p, settingsFor(t, p))
			if got.Reason == "" || nonsense.MatchString(got.Reason) || (m.Name == "fuzzy-simplex" && !got.Valid) {
				t.Fatalf("trial %d: %s says %q", trial, m.Name, got.Reason)
			}
		}
	}
	for _, m := range Methods() {
		if ran[m.Name] < 100 {
			t.Errorf("%s ran only %d times", m.Name, ran[m.Name])
		}
	}
}
