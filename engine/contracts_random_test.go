package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/internal/cbc/cbctest"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// doubled has a network's places twice over, as two products that share its lanes or as two periods, the second with other demands.
func doubled(random *rand.Rand, one *model.Problem, asProducts bool) *model.Problem {
	p := &model.Problem{Priced: one.Priced, Objectives: make([]model.Objective, 1), Lanes: model.Lanes{First: []int32{0}}}
	products := []string{"", ""}
	if asProducts {
		products = []string{"Dry", "Cold"}
		for lane := range one.Lanes.Len() {
			p.SharedLanes = append(p.SharedLanes, []int{lane, lane + one.Lanes.Len()})
		}
	} else {
		p.Periods = []string{"May", "June"}
	}
	for half, product := range products {
		period := min(half, len(p.Periods))
		for i, s := range one.Sources {
			s.Product, s.Period = product, period
			p.Sources, p.Lanes.First = append(p.Sources, s), append(p.Lanes.First, int32(half*one.Lanes.Len())+one.Lanes.First[i+1])
		}
		for _, d := range one.Destinations {
			d.Product, d.Period, d.Demand = product, period, new(d.Demand.Scaled(1-float64(half*random.IntN(3))/4))
			p.Destinations = append(p.Destinations, d)
		}
		for _, hub := range one.Hubs {
			hub.Source, hub.Destination = hub.Source+half*len(one.Sources), hub.Destination+half*len(one.Destinations)
			p.Hubs = append(p.Hubs, hub)
		}
		for lane, to := range one.Lanes.To {
			p.Lanes.To = append(p.Lanes.To, to+int32(half*len(one.Destinations)))
			p.Objectives[0].Rates.Append(one.Objectives[0].Rates.At(lane).Scaled(1 + float64(half*random.IntN(2))/2))
		}
		p.Modes = append(p.Modes, one.Modes...)
	}
	return p
}

// withContracts returns a valid random network with contracts. One in four has products, and one in four periods.
func withContracts(seed uint64, shape networktest.Shape) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 26))
	for {
		p := networktest.Random(random, shape)
		// Without capacities, a loop through hubs could carry any amount.
		if lanes := p.Lanes.Len(); lanes < 2 || lanes > 12*max(shape.Size, 1) {
			continue
		}
		if seed%4 >= 2 {
			if p.Lanes.Len() > 6*max(shape.Size, 1) {
				continue
			}
			p = doubled(random, p, seed%4 == 2)
		}
		if networktest.AddContracts(random, p, shape); p.Validate() == nil {
			return p
		}
	}
}

func isNear(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func analyzed(t *testing.T, p *model.Problem, opts engine.Options) *engine.Result {
	t.Helper()
	r, err := engine.Analyze(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func noDraws() engine.Options { return engine.Options{Draws: new(int64(0))} }

// optimumOf returns a result's plan as the test's linear programs would.
func optimumOf(r *engine.Result) networktest.Optimum {
	if r.Plan == nil {
		return networktest.Optimum{}
	}
	p := r.Problem
	shortage := plan.RankedShortage(p, r.Plan)
	if p.QuantityKinds().Levels() == 1 {
		shortage /= float64(p.Levels())
	}
	return networktest.Optimum{Feasible: true, Shortage: shortage, Cost: plan.Only(p, 0, plan.LevelWeights(p.Levels(), nil)).Value(p, r.Plan)}
}

func sameOptimum(a, b networktest.Optimum) bool {
	return a.Feasible == b.Feasible && isNear(a.Shortage, b.Shortage) && isNear(a.Cost, b.Cost)
}

func shapeFor(seed uint64) networktest.Shape {
	return networktest.Shape{Levels: 1 + int(seed/4%3), Rates: 0.4, Places: float64(seed/12%2) * 0.4, Limits: float64(seed/24%2) * 0.3}
}

func eachSeed(t *testing.T, trials int, test func(t *testing.T, seed uint64)) {
	for seed := range uint64(networktest.Trials(trials)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed) })
	}
}

func TestContractsAgainstEnumeration(t *testing.T) {
	compared, saved := 0, 0
	eachSeed(t, 1000, func(t *testing.T, seed uint64) {
		p := withContracts(seed, shapeFor(seed))
		r := analyzed(t, p, engine.Options{Draws: new(int64(20))})
		if r.Plan != nil && len(r.Omitted) > 0 && slices.ContainsFunc(r.Omitted, isOfTheThreeWorkbooks) {
			t.Errorf("left out: %v", r.Omitted)
		}
		want, enumerated := networktest.Enumerate(p, plan.LevelWeights(p.Levels(), nil), 200/p.QuantityKinds().Levels())
		if !enumerated {
			return
		}
		if got := optimumOf(r); !sameOptimum(got, want) || r.Gap != nil && !discountsPartOfAMinCharge(p) {
			t.Errorf("got %+v with the gap %+v, want %+v", got, r.Gap, want)
		}
		if compared++; r.Plan != nil && slices.ContainsFunc(r.Plan.Shipments, func(s model.Shipment) bool { return s.Adjustment != nil }) {
			saved++
		}
	})
	if compared < networktest.Trials(600) || saved < compared/4 {
		t.Errorf("only %d problems were compared, and in %d a tariff counted", compared, saved)
	}
}

// discountsPartOfAMinCharge reports the one case in which the program's bound may stay below the optimum: a dearer band, whose
// rate the minimum charge absorbs, would earn one product a larger discount, but a plan pays the cheapest band that it reaches.
func discountsPartOfAMinCharge(p *model.Problem) bool {
	isForOneProduct := func(d model.Discount) bool { return len(d.Where.Products) > 0 }
	return p.MinCharge.Len() > 0 && len(p.Bands) > 0 && slices.ContainsFunc(p.Discounts, isForOneProduct)
}

// With stock, goods can be sent early to fill a band or a tier.
func TestContractsOverAHorizonAgainstEnumeration(t *testing.T) {
	compared := 0
	eachSeed(t, 300, func(t *testing.T, seed uint64) {
		random, shape := rand.New(rand.NewPCG(seed, 24)), shapeFor(seed)
		var p *model.Problem
		for p == nil || p.Validate() != nil {
			if p = networktest.RandomHorizon(random, shape); p.Lanes.Len() == 0 || p.Lanes.Len() > 12 {
				p = nil
				continue
			}
			networktest.AddContracts(random, p, shape)
		}
		r := analyzed(t, p, engine.Options{Draws: new(int64(20))})
		if r.Plan != nil && slices.ContainsFunc(r.Omitted, isOfTheThreeWorkbooks) {
			t.Errorf("left out: %v", r.Omitted)
		}
		want, enumerated := networktest.Enumerate(p, plan.LevelWeights(p.Levels(), nil), 60/p.QuantityKinds().Levels())
		if !enumerated {
			return
		}
		if compared++; !sameOptimum(optimumOf(r), want) {
			t.Errorf("got %+v, want %+v", optimumOf(r), want)
		}
	})
	if compared < networktest.Trials(100) {
		t.Errorf("only %d problems were compared", compared)
	}
}

// With all the weight on money, a second objective only breaks ties, whether it comes first or last.
func TestContractsWithASecondObjective(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, seed uint64) {
		p := withContracts(seed, shapeFor(seed))
		if p.Priced {
			return
		}
		want, money := optimumOf(analyzed(t, p, noDraws())), int(seed/4%2)
		hours := model.Objective{Name: "Hours"}
		for lane := range p.Lanes.Len() {
			hours.Rates.Append(uncertain.Exact(float64(1 + lane%3)))
		}
		p.Objectives, p.MoneyObjective = slices.Insert(p.Objectives, 1-money, hours), money
		opts := engine.Options{Draws: new(int64(20)), Weights: []float64{float64(1 - money), float64(money)}}
		r := analyzed(t, p, opts)
		if (r.Plan != nil) != want.Feasible {
			t.Fatalf("got %s, want %+v", r.Status, want)
		}
		if r.Plan == nil {
			return
		}
		if got := plan.Only(p, money, plan.LevelWeights(p.Levels(), nil)).Value(p, r.Plan); !isNear(got, want.Cost) {
			t.Errorf("got %v, want %v", got, want.Cost)
		}
		opts.Weights = nil
		if r := analyzed(t, p, opts); r.Gap != nil || slices.ContainsFunc(r.Omitted, isOfTheThreeWorkbooks) {
			t.Errorf("with equal weights, the gap is %+v, and %v is left out", r.Gap, r.Omitted)
		}
	})
}

func isOfTheThreeWorkbooks(o result.Omission) bool {
	return slices.Contains([]result.Stage{result.StageSensitivity, result.StageRange, result.StageSimulation, result.StageLimits}, o.Stage)
}

// CBC reads the program as MPS. The problems are too large to enumerate, and some have sites or single sourcing.
func TestContractsAgainstCBC(t *testing.T) {
	cbctest.Find(t)
	eachSeed(t, 120, func(t *testing.T, seed uint64) {
		shape := shapeFor(seed)
		shape.Size = 2
		p := withContracts(seed, shape)
		for i := range p.Sources {
			if s := &p.Sources[i]; seed%3 == 0 && s.Name != "P0" {
				s.FixedCost = new(uncertain.Exact(15))
			}
		}
		p.SingleSource = seed%5 == 0
		byCBC := noDraws()
		byCBC.MIP = engine.CBC
		if ours, theirs := analyzed(t, p, noDraws()), analyzed(t, p, byCBC); !sameOptimum(optimumOf(ours), optimumOf(theirs)) {
			t.Errorf("got %+v, and with CBC %+v", optimumOf(ours), optimumOf(theirs))
		}
	})
}

// withOnlyLimits leaves a problem no choices, so that solving it again is what the sensitivity speaks of.
func withOnlyLimits(seed uint64) *model.Problem {
	p := withContracts(seed, networktest.Shape{Levels: 1})
	p.Limits = slices.DeleteFunc(p.Limits, func(l model.Limit) bool { return l.Trucks != nil })
	p.Bands, p.Discounts = nil, nil
	p.MinCharge, p.MinIfUsed, p.TruckCost, p.TruckCapacity = uncertain.Series{}, uncertain.Series{}, uncertain.Series{}, uncertain.Series{}
	return p
}

// raised returns the problem with one bound a unit higher in one period, and as it was in the others.
func raised(p *model.Problem, l result.Limit) *model.Problem {
	q, old := *p, p.Limits[l.Limit]
	q.Limits = slices.Clone(p.Limits)
	changed, amount := &q.Limits[l.Limit], uncertain.Exact(l.Amount[0]+1)
	higher := model.Limit{Where: old.Where}
	var others model.Limit
	switch l.Bound {
	case result.LimitMin:
		higher.Min, others.Min, changed.Min = amount, old.Min, uncertain.Number{}
	case result.LimitMinShare:
		higher.Min, others.MinShare, changed.MinShare = amount, old.MinShare, uncertain.Number{}
	case result.LimitMax:
		higher.Max, others.Max, changed.Max = &amount, old.Max, nil
	case result.LimitMaxShare:
		higher.Max, others.MaxShare, changed.MaxShare = &amount, old.MaxShare, nil
	case result.LimitTrucks:
		changed.Trucks = &amount
		return &q
	}
	if len(p.Periods) > 0 {
		others.Where, higher.Where.Periods = old.Where, p.Periods[l.Period:l.Period+1]
		if others.Where.Periods = p.Periods[1-l.Period : 2-l.Period]; old.Where.Periods == nil {
			q.Limits = append(q.Limits, others)
		}
	}
	q.Limits = append(q.Limits, higher)
	return &q
}

func TestWorthOfALimitIsWhatSolvingAgainGives(t *testing.T) {
	binding := 0
	eachSeed(t, 1000, func(t *testing.T, seed uint64) {
		p := withOnlyLimits(seed)
		hasChoices := seed%3 == 0
		if hasChoices {
			p = withContracts(seed, networktest.Shape{Levels: 1})
		}
		r := analyzed(t, p, noDraws())
		for _, l := range r.Limits {
			if hasChoices && (l.Bound != result.LimitTrucks || !l.Reached) {
				continue
			}
			before, after := optimumOf(r), optimumOf(analyzed(t, raised(p, l), noDraws()))
			want := result.Worth{None: true}
			if after.Feasible && after.Shortage < before.Shortage+1e-7 {
				want = result.Worth{Change: after.Cost - before.Cost, Shortage: after.Shortage - before.Shortage}
			}
			if p.Priced {
				want.Change = -want.Change
			}
			if got := l.OneMore; got == nil || got.None != want.None || !isNear(got.Change, want.Change) || !isNear(got.Shortage, want.Shortage) {
				t.Errorf("%+v is worth %+v, want %+v", l, got, want)
			}
			if want.Change != 0 {
				binding++
			}
		}
	})
	if binding < networktest.Trials(100) {
		t.Errorf("only %d limits were worth anything", binding)
	}
}

// One more unit of demand also moves the limits that are shares of it.
func TestMarginalCostOfDemandUnderShares(t *testing.T) {
	eachSeed(t, 400, func(t *testing.T, seed uint64) {
		p := withOnlyLimits(seed)
		r := analyzed(t, p, noDraws())
		for j := 0; r.Sensitivity != nil && j < len(p.Destinations); j++ {
			more := r.Sensitivity.Destinations[j].More
			if more.None || r.Sensitivity.Destinations[j].Of != "Demand" {
				continue
			}
			q, step := *p, min(more.Holds, 1)
			q.Destinations = slices.Clone(p.Destinations)
			q.Destinations[j].Demand = new(p.Destinations[j].Demand.Add(uncertain.Exact(step)))
			again := analyzed(t, &q, noDraws())
			if again.Plan == nil || !isNear(again.Plan.Totals[0][0]-r.Plan.Totals[0][0], step*more.Change) {
				t.Errorf("%v more at %s is said to cost %+v a unit, but gives %+v after %+v", step, p.DestinationName(j), more, optimumOf(again), optimumOf(r))
			}
		}
	})
}

func TestRangeWithContractsHoldsTheDrawsAndTheCentralPlan(t *testing.T) {
	compared := 0
	eachSeed(t, 600, func(t *testing.T, seed uint64) {
		p := withContracts(seed, networktest.Shape{Levels: 2, Rates: 0.4, Places: 0.4, Limits: float64(seed/4%2) * 0.3})
		r := analyzed(t, p, engine.Options{Draws: new(int64(60))})
		if r.Range == nil || r.Range.Empty != "" || r.Range.ShipsAllSupply || r.Simulation == nil || r.Simulation.Total == nil || r.Plan == nil {
			return
		}
		low, high := min(r.Range.Best, r.Range.Bound), max(r.Range.Best, r.Range.Bound)
		totals := []float64{r.Simulation.Total.Min, r.Simulation.Total.Max}
		if r.Central != nil && plan.RankedShortage(p, r.Central) == 0 {
			totals = append(totals, r.Central.Totals[0][0])
		}
		if compared++; slices.Min(totals) < low-1e-6 || slices.Max(totals) > high+1e-6 {
			t.Errorf("%v are not all inside %+v", totals, r.Range.Cut)
		}
	})
	if compared < networktest.Trials(150) {
		t.Errorf("only %d ranges were compared", compared)
	}
}
