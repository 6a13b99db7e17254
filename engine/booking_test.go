package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func uncertainTable(random *rand.Rand, sources, destinations int) *model.Problem {
	p := &model.Problem{Lanes: model.AllLanes(sources, destinations), Objectives: []model.Objective{{Name: "Cost", Maximize: random.IntN(3) == 0}}}
	for i := range sources {
		p.Sources = append(p.Sources, model.Source{Name: strconv.Itoa(i), Supply: uncertain.Exact(float64(50 + random.IntN(200)))})
	}
	for j := range destinations {
		p.Destinations = append(p.Destinations, model.Destination{Name: strconv.Itoa(j), Demand: new(uncertain.Exact(float64(1 + random.IntN(120))))})
	}
	for range p.Lanes.Len() {
		low := float64(5 + random.IntN(30))
		p.Objectives[0].Rates.Append(spanning(low, low+float64(1+random.IntN(40))))
	}
	return p
}

// stakeByLinearProgram prices the central plan at each end of a rate, beside an independent optimum.
func stakeByLinearProgram(r *Result, lane int) (stake float64) {
	p, rates := *r.Problem, &r.Problem.Objectives[0].Rates
	costPerRate := 1.0
	if p.Maximizes(0) && !p.Priced {
		costPerRate = -1
	}
	optimum := func(shift float64) float64 {
		costs := slices.Clone(rates.Central())
		costs[lane] += shift
		for k := range costs {
			costs[k] *= costPerRate
		}
		p.Objectives = []model.Objective{{Rates: uncertain.ExactSeries(costs)}}
		return networktest.Exact(&p).Cost
	}
	for end := range 2 {
		shift := rates.At(lane).Level(end, 2) - rates.At(lane).Central()
		stake = max(stake, optimum(0)+costPerRate*shift*r.Sensitivity.Lanes.At(lane).Quantity-optimum(shift))
	}
	return stake
}

func TestStakesAreThoseOfALinearProgram(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(5, 17)), 0
	for trial := range 40 {
		p := uncertainTable(random, 3, 4)
		if trial%2 == 1 {
			p = networktest.Random(random, networktest.Shape{Levels: 2, Rates: 0.8, Objectives: 1})
		}
		r, err := Analyze(t.Context(), p, Options{Draws: new(int64)})
		if err != nil {
			t.Fatal(err)
		}
		if r.Sensitivity == nil {
			continue
		}
		stakes := r.Sensitivity.AtStake
		if len(stakes) != len(r.Sensitivity.Fragile) {
			t.Errorf("trial %d: %d stakes for %d fragile lanes", trial, len(stakes), len(r.Sensitivity.Fragile))
		}
		for k, stake := range stakes {
			if want := stakeByLinearProgram(r, stake.Lane); math.Abs(stake.Amount-want) > 1e-6 || k > 0 && stake.Amount > stakes[k-1].Amount {
				t.Errorf("trial %d: stake %d is %+v, want %v, in falling order", trial, k, stake, want)
			}
			compared++
		}
	}
	if compared < 100 {
		t.Errorf("only %d stakes were compared", compared)
	}
}

func TestBookingIsMadeOnlyWhenAskedFor(t *testing.T) {
	p := uncertainTable(rand.New(rand.NewPCG(1, 2)), 2, 2)
	p.Objectives[0].Maximize, p.Destinations[0].Demand, p.Destinations[0].SurplusCost = false, new(spanning(10, 30)), uncertain.Exact(2)
	analyze := func(o Options) *Result {
		r, err := Analyze(t.Context(), p, o)
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	leftOut := func(n model.Note) bool { return n.Kind == model.NoteLeftOut }
	if r := analyze(Options{}); r.Booking != nil || !slices.ContainsFunc(r.Warnings, leftOut) {
		t.Errorf("a surplus cost alone gives %+v and the warnings %v", r.Booking, r.Warnings)
	}
	if b := analyze(Options{ServiceLevel: 0.75}).Booking; b.Basis != result.ServiceLevel || b.Destinations[0].Booked != 25 || b.Total == nil || b.Together == nil {
		t.Errorf("a service level gives %+v", b)
	}
	p.Destinations[0].ShortageCost = new(uncertain.Exact(500))
	if b := analyze(Options{Draws: new(int64)}).Booking; b.Basis != result.ExpectedCost || b.Total != nil {
		t.Errorf("a shortage cost and no draws give %+v", b)
	}
	p.Sources[0].ShipAll, p.Sources[0].Supply = true, spanning(5, 8)
	if r := analyze(Options{}); r.Booking != nil || !slices.ContainsFunc(r.Omitted, func(o result.Omission) bool { return o.Stage == result.StageBooking }) {
		t.Errorf("all of an uncertain supply cannot be booked, but gives %+v and omits %v", r.Booking, r.Omitted)
	}
}
