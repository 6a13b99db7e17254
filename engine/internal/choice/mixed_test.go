package choice

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// mixedProblem returns a valid problem with sites: a depot network, a random one or a horizon. Most have contracts too.
func mixedProblem(seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 27))
	shape := networktest.Shape{Levels: 1 + random.IntN(2), Rates: 0.3, Places: 0.4, Limits: 0.3}
	for {
		var p *model.Problem
		switch seed % 4 {
		case 0:
			p = randomChoices(random, shape)
		case 1:
			p = networktest.RandomHorizon(random, shape)
			networktest.AddChoices(random, shape, p)
		default:
			p = strainedDepots(random, shape.Levels)
		}
		if p.Lanes.Len() < 2 {
			continue
		}
		if random.IntN(3) > 0 {
			networktest.AddContracts(random, p, shape)
		}
		if random.IntN(3) == 0 {
			keepOpen(p, p.Sources[random.IntN(len(p.Sources))].Name)
		}
		if p.Validate() == nil {
			return p
		}
	}
}

// strainedDepots is a small depot network that may have prices, scarce supplies, few depots or costs of shortage.
func strainedDepots(random *rand.Rand, levels int) *model.Problem {
	chance := func(in int) bool { return random.IntN(in) == 0 }
	const depots, products = 3, 2
	p := depotNetwork(random.Uint64(), depots, 3+random.IntN(2), levels)
	p.SingleSource, p.Priced = chance(2), chance(4)
	if chance(4) {
		p.MaxOpen = new(2)
	}
	scarce, costsShortage := chance(3), chance(4)
	for i := range p.Sources {
		if source := &p.Sources[i]; scarce && source.FixedCost == nil {
			source.Supply = spread(float64(15+random.IntN(30)), levels)
		}
	}
	for j := depots * products; j < len(p.Destinations); j++ {
		if p.Priced {
			p.Destinations[j].SellPrice = uncertain.Exact(float64(20 + random.IntN(60)))
		}
		if costsShortage {
			p.Destinations[j].ShortageCost = new(uncertain.Exact(float64(20 + random.IntN(60))))
		}
	}
	return p
}

func keepOpen(p *model.Problem, name string) {
	for i := range p.Sources {
		if p.Sources[i].Name == name {
			p.Sources[i].Status = model.KeptOpen
		}
	}
}

// optimumOf solves the whole program of a search, which shares nothing with the locators and the prices on limits.
func optimumOf(t *testing.T, s *search) (optimum float64, proven bool) {
	t.Helper()
	f, err := s.formulation()
	if err != nil {
		return 0, false
	}
	whole := mip.Solve(&f.Program, mip.Options{Meter: effort.New(t.Context(), defaultSteps/10)})
	return whole.Bound, whole.Proven
}

func isAbove(a, b float64) bool { return a > b && !near(a, b) }

func TestNoBoundOfALocatorPassesTheOptimumWhateverTheFeatures(t *testing.T) {
	t.Parallel()
	bounded := 0
	for seed := range uint64(networktest.Trials(60)) * *times {
		p, random := mixedProblem(seed), rand.New(rand.NewPCG(seed, 1))
		a, err := Solve(t.Context(), plan.Compile(p), firstObjective(p), Settings{Effort: 1e-4})
		if err != nil || a.search == nil || len(a.search.sites) == 0 {
			continue
		}
		task := a.search.task
		a.search.allow(task.allowance + float64(3*random.IntN(2)*random.IntN(2)))
		// The later searches use what the locators have learnt in the earlier ones.
		for _, steps := range []float64{0, 1e5, 1e8} {
			held := task.noneHeld()
			if site := random.IntN(len(held)); held[site] == location.Free {
				held[site] = location.State(random.IntN(3))
			}
			s := task.newSearch(held)
			if err := s.locateAll(true, effort.New(t.Context(), steps)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			optimum, proven := optimumOf(t, s)
			if proven && isAbove(s.bound, optimum) {
				t.Errorf("seed %d, held %v, %v steps: the bound %v is above the optimum, %v", seed, held, steps, s.bound, optimum)
			}
			if proven && s.bound > -inf {
				bounded++
			}
		}
	}
	if bounded == 0 {
		t.Error("no locator gave a bound")
	}
}

func TestNoSearchClaimsTooMuchWhateverTheFeatures(t *testing.T) {
	t.Parallel()
	late, _ := effort.WithClock(t.Context(), time.Unix(1, 0))
	for seed := range uint64(networktest.Trials(40)) * *times {
		p := mixedProblem(seed)
		expectTrueClaims(late, t, fmt.Sprintf("seed %d with no time", seed), p, builtIn)
		for _, work := range []float64{1e-6, 1e-4, 1} {
			expectTrueClaims(t.Context(), t, fmt.Sprintf("seed %d at the effort %v", seed, work), p, Settings{Effort: work})
		}
	}
}

// expectTrueClaims holds a search's bound, its reversals and its least shortage against the whole program.
func expectTrueClaims(ctx context.Context, t *testing.T, name string, p *model.Problem, settings Settings) {
	t.Helper()
	a, err := Solve(ctx, plan.Compile(p), firstObjective(p), settings)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if a.search == nil {
		return
	}
	choices, err := a.Explain(ctx)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	best, s := a.search.best, a.search.newSearch(nil)
	sign, bound := s.Network.Objectives[0].Sign(), best.value
	if a.Gap != nil {
		bound = sign * a.Gap.Bound
	}
	s.allow(best.shortage)
	if optimum, proven := optimumOf(t, s); proven && isAbove(bound, optimum) {
		t.Errorf("%s: the bound %v is above the optimum, %v", name, bound, optimum)
	}
	if choices != nil {
		expectTrueReversals(t, name, s, choices.Sites)
	}
	if isLeast := a.Gap == nil || a.Gap.ExtraShortage == 0; isLeast && best.shortage > 0.01 {
		s.allow(best.shortage - 0.01)
		if optimum, proven := optimumOf(t, s); proven && optimum < inf && s.leeway(s.allowance) > 0 {
			t.Errorf("%s: a shortage of %v passes for the least", name, best.shortage)
		}
	}
}

func expectTrueReversals(t *testing.T, name string, s *search, sites []result.Site) {
	t.Helper()
	sign := s.Network.Objectives[0].Sign()
	for i, site := range sites {
		held := s.noneHeld()
		if held[i] != location.Free {
			continue
		}
		held[i] = location.Opened
		if site.Open {
			held[i] = location.Closed
		}
		optimum, proven := optimumOf(t, s.newSearch(held))
		if proven && isAbove(sign*site.Bound, optimum) {
			t.Errorf("%s: reversing site %d is bounded by %v, but comes to %v", name, i, site.Bound, optimum)
		}
		if proven && site.Reversed != nil && isAbove(optimum, sign**site.Reversed) {
			t.Errorf("%s: reversing site %d is given as %v, but comes to %v", name, i, *site.Reversed, optimum)
		}
	}
}
