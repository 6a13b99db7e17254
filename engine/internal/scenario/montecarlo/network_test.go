package montecarlo

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The test makes draws of its own, and solves each as a linear program.
func TestNetworkSimulationMatchesIndependentDraws(t *testing.T) {
	const draws, ownDraws = 3000, 150
	compared := 0
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 17))
		p := networktest.Random(random, networktest.Shape{Levels: 2, Rates: 0.8, Places: 0.6, Limits: 0.6})
		fixed := transport.Charge{Cost: uncertain.Must(uncertain.Interval(10, 20)), Count: 2}
		got, err := Run(t.Context(), p, Settings{Draws: draws, Seed: seed, Workers: 1, Charges: []transport.Charge{fixed}})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		uniform := func(n uncertain.Number) float64 { return n.Low() + random.Float64()*(n.High()-n.Low()) }
		var counted, sum float64
		for range ownDraws {
			if o := networktest.Exact(networktest.Scenario(p, networktest.Picks{Quantity: uniform, Cost: uniform, SellPrice: uniform})); o.Feasible && o.Shortage < 1e-7 {
				counted, sum = counted+1, sum+transport.Sign(p, 0)*(o.Cost+2*uniform(fixed.Cost))
			}
		}
		share := 1 - float64(got.Short+got.Infeasible)/draws
		if math.Abs(share-counted/ownDraws) > 4.5*math.Sqrt(share*(1-share)/ownDraws)+0.01 {
			t.Errorf("seed %d: %v of the draws count, want about %v", seed, share, counted/ownDraws)
		}
		if counted < 30 {
			continue
		}
		if compared++; math.Abs(got.Total.Mean-sum/counted) > 4.5*got.Total.Deviation/math.Sqrt(counted) {
			t.Errorf("seed %d: the mean is %v, want about %v", seed, got.Total.Mean, sum/counted)
		}
	}
	if compared < 20 {
		t.Errorf("only %d means were compared", compared)
	}
}

func TestShortageAtACostCountsInTheTotalAndAsUnmet(t *testing.T) {
	p := &model.Problem{
		Sources:      []model.Source{{Name: "Mill", Supply: uncertain.Exact(10)}},
		Destinations: []model.Destination{{Name: "Shop", Demand: new(uncertain.Must(uncertain.Interval(0, 20))), ShortageCost: new(uncertain.Exact(5))}},
		Lanes:        model.AllLanes(1, 1), Objectives: []model.Objective{{Rates: uncertain.ExactSeries([]float64{1})}},
	}
	got, err := Run(t.Context(), p, Settings{Draws: 20_000, Workers: 1})
	// 7.5 are shipped on average, and 2.5 are short.
	if err != nil || got.Short != 0 || math.Abs(got.UnmetShare()-0.5) > 0.02 || math.Abs(got.Total.Mean-20) > 0.5 {
		t.Errorf("got %+v, %v", got, err)
	}
}
