package transport

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Small networks contract their hubs and start from a forest, so the other way needs a test of its own.
// Each solver then takes up new numbers, among them a throughput for a hub that had none.
func TestWarmNetworkSolvesMatchAnLP(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 20))
		p := networktest.Random(random, networktest.Shape{Levels: 2, Rates: 1, Places: 1, Limits: 1})
		in := Central(p)
		in.Cost = slices.Clone(in.Cost)
		solver := newSolver([]*Instance{in}, len(p.Hubs) > 0 && seed%2 == 0)
		anywhere := func(n uncertain.Number) float64 { return n.Low() + random.Float64()*(n.High()-n.Low()) }
		for round := range 4 {
			q := networktest.Scenario(p, networktest.Picks{Quantity: anywhere, Cost: anywhere, SellPrice: anywhere})
			if round == 2 && len(q.Hubs) > 0 {
				q.Hubs[0].Throughput = new(uncertain.Exact(1))
			}
			next, want := Central(q), networktest.Exact(q)
			copy(in.Cost, next.Cost)
			next.Cost = in.Cost
			*in = *next
			feasible, err := solver.Solve(t.Context())
			if err != nil || feasible != want.Feasible {
				t.Fatalf("seed %d, round %d: got %v, %v; want %+v", seed, round, feasible, err, want)
			}
			if feasible && (solver.Certify() != nil || math.Abs(solver.Total()-want.Cost) > 1e-6 || math.Abs(solver.Shortage()-want.Shortage) > 1e-6) {
				t.Fatalf("seed %d, round %d: got %v and %v short; want %+v", seed, round, solver.Total(), solver.Shortage(), want)
			}
		}
	}
}
