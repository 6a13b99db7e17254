package published

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func addTrade(random *rand.Rand, p *model.Problem, numbers shape) {
	p.Priced = random.IntN(2) == 0
	for i := range p.Sources {
		s := &p.Sources[i]
		s.BuyPrice, s.ShipAll = numbers(random, 20), random.IntN(8) == 0
		if random.IntN(3) == 0 {
			s.MinSupply = numbers(random, 20)
		}
	}
	for j := range p.Destinations {
		d := &p.Destinations[j]
		d.SellPrice = numbers(random, 50)
		switch random.IntN(6) {
		case 0:
			d.Demand, d.MaxDemand = nil, d.Demand
		case 1:
			d.MaxDemand = new(numbers(random, 70))
		case 2:
			d.Demand = nil
		}
		if random.IntN(3) == 0 {
			d.MinDemand = numbers(random, 20)
		}
	}
}

func fuzzyProblem(random *rand.Rand, trial int, numbers shape) *model.Problem {
	r := small(random, numbers, []shape{numbers, numbers, exact}[trial%3])
	if trial%40 == 0 {
		r.m, r.n = 15, 25
	}
	p := r.draw(random)
	if trial%2 == 0 {
		addTrade(random, p, numbers)
	}
	return p
}

// Between symmetric numbers, P(A > B) > ½ just when A's centre is the greater. So fuzzy
// pivots alone must end at the crisp optimum, which another solver gives.
func TestFuzzyPivotsReachTheCentralOptimumOfSymmetricNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	for trial := range 3000 {
		p := fuzzyProblem(random, trial, symmetric)
		want, err := transport.Solve(t.Context(), transport.Central(p))
		if err != nil {
			t.Fatal(err)
		}
		got, err := runFuzzy(t.Context(), p, newFuzzyNetwork(p), false)
		if err != nil || (got.fault != "") != want.Infeasible {
			t.Fatalf("trial %d: error %v, fault %v, infeasible %v", trial, err, got.fault, want.Infeasible)
		}
		if want.Infeasible {
			continue
		}
		total, shortage := got.central.Totals[0][0]*transport.Sign(p, 0), got.central.Shortage[0]
		if math.Abs(total-want.Total) > 1e-6 || math.Abs(shortage-want.Shortage) > 1e-6 {
			t.Fatalf("trial %d: total %v and shortage %v, want %v and %v", trial, total, shortage, want.Total, want.Shortage)
		}
	}
}

func TestSkewedNumbersAlwaysEndInASoundPlan(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	var guarded, worse int
	for trial := range 2000 {
		p := fuzzyProblem(random, trial, skewed)
		best, err := transport.Solve(t.Context(), transport.Central(p))
		if err != nil {
			t.Fatal(err)
		}
		got := run(t, "fuzzy-simplex", p, Settings{})
		if got.Valid == best.Infeasible {
			t.Fatalf("trial %d: valid is %v: %s", trial, got.Valid, got.Reason)
		}
		if !got.Valid {
			continue
		}
		if math.Abs(got.Plan.Shortage[0]-best.Shortage) > 1e-6 || !slices.IsSorted(got.Plan.Totals[0]) {
			t.Fatalf("trial %d: shortage %v, want %v; total %v", trial, got.Plan.Shortage, best.Shortage, got.Plan.Totals[0])
		}
		for _, s := range got.Plan.Shipments {
			if s.Quantity[0] < 0 || !slices.IsSorted(s.Quantity) {
				t.Fatalf("trial %d ships %v", trial, s.Quantity)
			}
		}
		guarded += strings.Count(got.Reason, "as a guard")
		worse += strings.Count(got.Reason, "% ")
	}
	if guarded == 0 || worse == 0 {
		t.Errorf("%d runs needed the guard and %d missed the optimum; want some of each", guarded, worse)
	}
}

// Leeds is dearer at central values, 12.5 against 12, but more probably the cheaper.
func TestPivotsFollowTheProbabilityAndNotTheCentralValue(t *testing.T) {
	ten := uncertain.Exact(10)
	p := toCork(uncertain.Must(uncertain.Triangle(10, 10, 20)), uncertain.Exact(12), ten, ten, ten)
	got := run(t, "fuzzy-simplex", p, Settings{})
	if want := "4.2% dearer than the optimum at central values"; got.Reason != want || !slices.Equal(got.Plan.Totals[0], []float64{100, 100, 200}) {
		t.Errorf("got %q with the total %v, want %q with Leeds's total", got.Reason, got.Plan.Totals[0], want)
	}
}

func TestShipmentsCountEachQuantityOnce(t *testing.T) {
	triangle := func(v float64) uncertain.Number { return uncertain.Must(uncertain.Triangle(v-1, v, v+1)) }
	p := toCork(triangle(3), triangle(8), triangle(10), triangle(30), triangle(25))
	got := run(t, "fuzzy-simplex", p, Settings{}).Plan.Shipments
	if !slices.Equal(got[0].Quantity, []float64{9, 10, 11}) || !slices.Equal(got[1].Quantity, []float64{13, 15, 17}) {
		t.Errorf("got %v, want Leeds's supply, and Cork's demand less that", got)
	}
}

func TestCancellingStopsThePivots(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := fuzzyProblem(rand.New(rand.NewPCG(12, 12)), 1, skewed)
	if _, err := runFuzzy(ctx, p, newFuzzyNetwork(p), false); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
