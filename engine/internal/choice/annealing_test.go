package choice

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withChargesOnEveryLane gives a random network fixed costs, and perhaps trucks.
func withChargesOnEveryLane(random *rand.Rand, shape networktest.Shape) *model.Problem {
	shape.Size = 2
	p, trucks := networktest.Random(random, shape), random.IntN(3) == 0
	for range p.Lanes.Len() {
		p.FixedCost.Append(spread(float64(20+random.IntN(60)), shape.Levels))
		if trucks {
			p.TruckCost.Append(uncertain.Exact(float64(10 + random.IntN(20))))
			p.TruckCapacity.Append(uncertain.Exact(9))
		}
	}
	return p
}

// startedFromTheFlow returns a search whose only plan ignores the charges, or nil if that plan will not do.
func startedFromTheFlow(t *testing.T, p *model.Problem) *search {
	t.Helper()
	s := (&task{structure: structureOf(p, firstObjective(p)), meter: effort.New(t.Context(), 2e6)}).newSearch(nil)
	relaxed, err := plan.Relax(t.Context(), s.Compiled, s.goal, s.layers)
	if err != nil || s.offer(relaxed.Plan) == nil {
		return nil
	}
	s.allow(s.best.shortage)
	return s
}

func TestAnnealingAloneComesNearTheProvenOptimum(t *testing.T) {
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// These add up how far the plans are above the optimum.
			var before, after float64
			for seed := range uint64(networktest.Trials(150)) * *times {
				p := withChargesOnEveryLane(rand.New(rand.NewPCG(seed, 27)), shape)
				s := startedFromTheFlow(t, p)
				if s == nil {
					continue
				}
				proven, err := Solve(t.Context(), s.Compiled, s.goal, Settings{Effort: 0.01})
				if err != nil {
					t.Fatal(err)
				}
				if proven.Gap != nil {
					continue
				}
				optimum := s.goal.Value(p, proven.Plan)
				before += s.best.value - optimum
				if err := s.anneal(s.meter); err != nil || !s.within() || plan.Check(p, s.best.Plan) != nil {
					t.Fatalf("seed %d: %v, or the plan is short or not valid", seed, err)
				}
				if s.best.value < optimum && !near(s.best.value, optimum) {
					t.Errorf("seed %d: %v is below the optimum, %v", seed, s.best.value, optimum)
				}
				after += s.best.value - optimum
			}
			allowed := 0.05
			if shape.Places > 0 {
				allowed = 0.25 // only the top level is searched
			}
			t.Logf("from %v to %v", before, after)
			if before == 0 || after > allowed*before {
				t.Errorf("the plans went from %v to %v above the optimum", before, after)
			}
		})
	}
}

// twoCarriers is a square table whose lanes cost only their charge. Every other lane is by rail, and much cheaper.
func twoCarriers(rail model.Limit) *model.Problem {
	const size = 9
	random := rand.New(rand.NewPCG(1, 29))
	rail.Where.Carriers = []string{"Rail"}
	p := &model.Problem{Lanes: model.AllLanes(size, size), Objectives: make([]model.Objective, 1), Limits: []model.Limit{rail}}
	for i := range size {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("S", i), Supply: uncertain.Exact(float64(6 + i))})
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("D", i), Demand: new(uncertain.Exact(float64(6 + i)))})
	}
	for lane := range p.Lanes.Len() {
		p.Modes = append(p.Modes, []string{"Rail", "Road"}[lane%2])
		p.Objectives[0].Rates.Append(uncertain.Exact(0))
		p.FixedCost.Append(uncertain.Exact(float64(20 + 100*(lane%2) + random.IntN(60))))
	}
	return p
}

func TestAnnealingKeepsToACarriersLimit(t *testing.T) {
	for name, rail := range map[string]model.Limit{
		"a quantity": {Max: new(uncertain.Exact(27))},
		"a share":    {MaxShare: new(uncertain.Exact(0.3))},
	} {
		p := twoCarriers(rail)
		s := (&task{structure: structureOf(p, firstObjective(p)), settings: builtIn, meter: effort.New(t.Context(), 2e7)}).newSearch(nil)
		if err := s.tryChoices(s.opening(nil)); err != nil || !s.within() || !s.anneals() {
			t.Fatalf("%s: %v, or there is no plan to start from, or it does not anneal", name, err)
		}
		before := s.best.value
		if err := s.anneal(s.meter); err != nil || s.best.value > 0.8*before {
			t.Errorf("%s: the plan went from %v to %v: %v", name, before, s.best.value, err)
		}
	}
}

func TestAnnealingStandsAsideForWhatItCannotHonour(t *testing.T) {
	for name, c := range map[string]struct {
		change  func(*model.Problem)
		anneals bool
	}{
		"fixed costs":     {func(*model.Problem) {}, true},
		"sites too":       {func(p *model.Problem) { p.Sources[0].FixedCost, p.MinOpen = new(uncertain.Exact(9)), 1 }, true},
		"single sourcing": {func(p *model.Problem) { p.SingleSource = true }, false},
		"a Solver model":  {func(p *model.Problem) { p.Side = &model.Side{WholeLanes: []int{0}} }, false},
	} {
		p := withChargesOnEveryLane(rand.New(rand.NewPCG(1, 27)), shapes["exact"])
		c.change(p)
		if got := structureOf(p, firstObjective(p)).anneals(); got != c.anneals {
			t.Errorf("%s: anneals is %v", name, got)
		}
	}
}

func TestAnnealingStandsAsideForContracts(t *testing.T) {
	for name, change := range map[string]func(*network.Network){
		"a fleet": func(n *network.Network) { n.Fleets = make([]network.Fleet, 1) },
		"steps":   func(n *network.Network) { n.Groups[0].Steps = make([]network.Step, 2) },
	} {
		p := withChargesOnEveryLane(rand.New(rand.NewPCG(1, 27)), shapes["exact"])
		s := structureOf(p, firstObjective(p))
		change(s.Network)
		if s.anneals() {
			t.Errorf("it anneals in spite of %s", name)
		}
	}
}
