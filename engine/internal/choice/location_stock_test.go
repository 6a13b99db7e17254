package choice

import (
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func seasonalSites(seed uint64, season networktest.Season, rent float64) *model.Problem {
	p := networktest.Seasonal(rand.New(rand.NewPCG(seed, 2)), season)
	for _, h := range p.Hubs {
		p.Sources[h.Source].FixedCost = new(uncertain.Exact(rent))
	}
	return p
}

// located returns a search that has run the locators alone.
func located(t *testing.T, seed uint64, p *model.Problem, steps float64) *search {
	t.Helper()
	a, _, _ := solved(t, seed, p, Settings{Effort: 1e-4})
	s := a.search.newSearch(nil)
	s.allow(a.search.allowance)
	if err := s.locateAll(true, effort.New(t.Context(), steps)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheLocatorsBoundCountsTheSitesOverAHorizon(t *testing.T) {
	t.Parallel()
	p := seasonalSites(0, networktest.Season{Periods: 12, Plants: 6, Depots: 20, Customers: 100, LanesEach: 6}, 1500)
	if s := located(t, 0, p, 3e8); s.bound < 0.98*s.best.value {
		t.Errorf("got a bound of %v for a plan of %v", s.bound, s.best.value)
	}
}

func TestTheLocatorsBoundHoldsWhereSitesKeepStock(t *testing.T) {
	t.Parallel()
	for seed := range uint64(max(networktest.Trials(24), 6)) {
		season := networktest.Season{Periods: 4, Plants: 2, Depots: 4, Customers: 8, LanesEach: 3, Spread: 0.1 * float64(seed%2)}
		p := seasonalSites(seed, season, float64(200+400*seed))
		for _, h := range p.Hubs {
			if seed%3 == 0 && p.Sources[h.Source].Name == p.Sources[p.Hubs[0].Source].Name {
				p.Destinations[h.Destination].Demand = new(uncertain.Exact(30)) // which its opening stock meets even if it is closed
			}
		}
		s := located(t, seed, p, 1e8)
		whole := s.newSearch(nil)
		if err := whole.solveProgram(effort.New(t.Context(), defaultSteps)); err != nil || !whole.settled() {
			t.Fatalf("seed %d: the whole program did not settle it: %v", seed, err)
		}
		if below(whole.best.value*(1+1e-7), s.bound) {
			t.Errorf("seed %d: the bound of %v is above the optimum of %v", seed, s.bound, whole.best.value)
		}
	}
}
