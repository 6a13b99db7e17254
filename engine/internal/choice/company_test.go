package choice

import (
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/cbc/cbctest"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// depotVariant adds single sourcing, a cost of shortage, or both to a depot network, by turns.
func depotVariant(seed uint64, depots, shops int) *model.Problem {
	p := depotNetwork(seed, depots, shops, 1+int(seed/4%2))
	p.SingleSource = seed%2 == 0
	for j := 0; j < len(p.Destinations) && seed%4 >= 2; j++ {
		p.Destinations[j].ShortageCost = new(uncertain.Exact(200))
	}
	return p
}

func TestTheLocatorsBracketCBCsOptimumUnderSharedThroughput(t *testing.T) {
	t.Parallel()
	solver := cbctest.Find(t)
	for seed := range uint64(max(networktest.Trials(16), 8)) * *times {
		a, _, _ := solved(t, seed, depotVariant(seed, 5, 10), Settings{Effort: 1e-4})
		s := a.search.newSearch(nil)
		s.allow(s.least)
		if err := s.locateAll(true, effort.New(t.Context(), 2e8)); err != nil || !s.within() {
			t.Fatalf("seed %d: the locators gave no plan that meets the demand: %v", seed, err)
		}
		f, err := s.formulation()
		if err != nil {
			t.Fatal(err)
		}
		best, err := solver.Solve(t.Context(), &f.Program, cbcNodes)
		if err != nil || !best.Proven {
			t.Fatalf("seed %d: CBC did not settle it: %v", seed, err)
		}
		if s.bound > best.Bound*(1+1e-6) || s.bound < 0.95*best.Bound || s.best.value > 1.05*best.Bound {
			t.Errorf("seed %d: got %v to %v, and CBC %v", seed, s.bound, s.best.value, best.Bound)
		}
	}
}

func TestManySmallDemandsGetAPlanWithinTwoPercent(t *testing.T) {
	t.Parallel()
	for seed := range uint64(max(networktest.Trials(8), 2)) {
		a, short, value := solved(t, seed, depotVariant(6*seed, 10, 200), Settings{Effort: 0.1})
		if short > 0 || a.Gap != nil && a.Gap.Bound < 0.98*value {
			t.Errorf("seed %d: %v with %v short and the gap %+v", seed, value, short, a.Gap)
		}
	}
}
