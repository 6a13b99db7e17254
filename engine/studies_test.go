package engine_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withSomeSites returns a random network in which about half the sources have a fixed cost.
func withSomeSites(random *rand.Rand, shape networktest.Shape) *model.Problem {
	for {
		p := networktest.Random(random, shape)
		for i := range p.Sources {
			if random.IntN(2) == 0 {
				p.Sources[i].FixedCost = new(uncertain.Exact(float64(random.IntN(60))))
			}
		}
		if p.Lanes.Len() > 1 {
			return p
		}
	}
}

func centralByHand(p *model.Problem) *model.Problem {
	central := uncertain.Number.Central
	return networktest.Scenario(p, networktest.Picks{Quantity: central, Cost: central, SellPrice: central}).Copy()
}

// changeSeries sets some lanes' numbers in a series that may be empty.
func changeSeries(p *model.Problem, series *uncertain.Series, absent float64, change func(lane int, old float64) float64) {
	values := slices.Repeat([]float64{absent}, p.Lanes.Len())
	copy(values, series.Central())
	for lane := range values {
		values[lane] = change(lane, values[lane])
	}
	*series = uncertain.ExactSeries(values)
}

func laneEnds(p *model.Problem, lane int) (from, to string) {
	i, j := p.Lanes.Ends(lane)
	return p.Sources[i].Name, p.Destinations[j].Name
}

func closeLanesByHand(p *model.Problem, closes func(from, to string) bool) {
	zero := func(lane int, old float64) float64 {
		if closes(laneEnds(p, lane)) {
			return 0
		}
		return old
	}
	changeSeries(p, &p.Capacity, math.Inf(1), zero)
	changeSeries(p, &p.Minimum, 0, zero)
}

func isBetter(a, b networktest.Optimum) bool {
	switch {
	case !a.Feasible || !b.Feasible:
		return a.Feasible
	case !isNear(a.Shortage, b.Shortage):
		return a.Shortage < b.Shortage
	}
	return a.Cost < b.Cost
}

// bestOfAllSites solves the test's own linear program for each set of open sites that allows accepts.
func bestOfAllSites(p *model.Problem, allows func(open map[string]bool) bool) (best networktest.Optimum) {
	sites := slices.DeleteFunc(slices.Clone(p.Sources), func(s model.Source) bool { return s.FixedCost == nil })
	for set := range 1 << len(sites) {
		open, shut, fixed := map[string]bool{}, map[string]bool{}, 0.0
		for k, site := range sites {
			if set>>k&1 == 1 {
				open[site.Name], fixed = true, fixed+site.FixedCost.Central()
			} else {
				shut[site.Name] = true
			}
		}
		if p.MaxOpen != nil && len(open) > *p.MaxOpen || !allows(open) {
			continue
		}
		q := p.Copy()
		changeSeries(q, &q.Capacity, math.Inf(1), func(lane int, old float64) float64 {
			if from, _ := laneEnds(q, lane); shut[from] {
				return 0
			}
			return old
		})
		optimum := networktest.Exact(q)
		if optimum.Cost += fixed; isBetter(optimum, best) {
			best = optimum
		}
	}
	return best
}

func optimumOfOutcome(o *result.Outcome) networktest.Optimum {
	if o.Plan == nil {
		return networktest.Optimum{}
	}
	return networktest.Optimum{Feasible: true, Shortage: plan.RankedShortage(o.Problem, o.Plan), Cost: plan.Only(o.Problem, 0, []float64{1}).Value(o.Problem, o.Plan)}
}

// randomEdit returns an edit, and makes it by hand to q. It notes in kept the sites that must be open.
func randomEdit(random *rand.Rand, q *model.Problem, kept map[string]bool) model.Edit {
	source, exact := &q.Sources[random.IntN(len(q.Sources))], uncertain.Exact
	from, to := laneEnds(q, random.IntN(q.Lanes.Len()))
	switch customer := &q.Destinations[len(q.Destinations)-1]; random.IntN(7) {
	case 0:
		changeSeries(q, &q.Objectives[0].Rates, 0, func(lane int, old float64) float64 {
			if a, b := laneEnds(q, lane); a == from || b == from {
				return old * 1.5
			}
			return old
		})
		return model.Edit{What: model.SubjectRate, Where: model.Selection{Places: []string{from}}, How: model.AddShare, Value: exact(0.5)}
	case 1:
		customer.Demand = new(exact(customer.Demand.Central() + 7))
		return model.Edit{What: "Demand", Where: model.Selection{Groups: []string{"Last"}}, How: model.AddAmount, Value: uncertain.Must(uncertain.Interval(5, 9))}
	case 2:
		closeLanesByHand(q, func(a, b string) bool { return a == from && b == to })
		return model.Edit{What: model.SubjectStatus, Where: model.Selection{Routes: []model.Route{{From: from, To: to}}}, Status: model.Closed}
	case 3:
		closeLanesByHand(q, func(a, b string) bool { return a == source.Name || b == source.Name })
		*source = model.Source{Name: source.Name, Status: model.Closed}
		if j := slices.IndexFunc(q.Destinations, func(d model.Destination) bool { return d.Name == source.Name }); j >= 0 {
			q.Destinations[j].MinDemand = exact(0)
		}
		delete(kept, source.Name)
		return model.Edit{What: model.SubjectStatus, Where: model.Selection{Places: []string{source.Name}}, Status: model.Closed}
	}
	switch kind := random.IntN(3); {
	case source.FixedCost == nil:
		source.HandlingCost = exact(4)
		for j := range q.Destinations {
			if d := &q.Destinations[j]; d.Name == source.Name && d.HandlingCost.High() > 0 {
				d.HandlingCost = exact(4)
			}
		}
		return model.Edit{What: "Handling cost", Where: model.Selection{Places: []string{source.Name}}, Value: exact(4)}
	case kind == 0:
		kept[source.Name] = true
		return model.Edit{What: model.SubjectStatus, Where: model.Selection{Places: []string{source.Name}}, Status: model.KeptOpen}
	case kind == 1:
		q.MaxOpen = new(1)
		return model.Edit{What: model.SubjectMaxOpen, Value: exact(1)}
	default:
		source.FixedCost = new(exact(source.FixedCost.Central() * 9))
		return model.Edit{What: "Fixed cost", Where: model.Selection{Places: []string{source.Name}}, How: model.AddShare, Value: exact(8)}
	}
}

func includes(open, names map[string]bool) bool {
	for name := range names {
		if !open[name] {
			return false
		}
	}
	return true
}

func setOf(names []string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		set[name] = true
	}
	return set
}

func TestScenariosAreWhatEditingByHandAndEnumeratingGives(t *testing.T) {
	withKept := 0
	eachSeed(t, 400, func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 25))
		p := withSomeSites(random, shapeFor(seed))
		p.Groups = []model.PlaceGroup{{Name: "Last", Places: []string{p.Destinations[len(p.Destinations)-1].Name}}}
		var edited []*model.Problem
		var kept []map[string]bool
		for k := range 3 {
			scenario := model.Scenario{Name: fmt.Sprint("S", k)}
			edited, kept = append(edited, centralByHand(p)), append(kept, map[string]bool{})
			for range k {
				scenario.Edits = append(scenario.Edits, randomEdit(random, edited[k], kept[k]))
			}
			p.Scenarios = append(p.Scenarios, scenario)
		}
		r := analyzed(t, p, noDraws())
		base := &r.WhatIfs.Base
		for k, w := range r.WhatIfs.Scenarios {
			want := bestOfAllSites(edited[k], func(open map[string]bool) bool { return includes(open, kept[k]) })
			if got := optimumOfOutcome(&w.Outcome); !sameOptimum(got, want) || w.Infeasible == want.Feasible {
				t.Fatalf("%+v gives %+v (%s), want %+v", p.Scenarios[k], got, w.Reason, want)
			}
			if w.Plan == nil || base.Plan == nil {
				continue
			}
			if k == 0 && *w.Change != 0 {
				t.Errorf("a scenario with no edits changes the total by %v", *w.Change)
			}
			if isShorter := w.Shortage() > base.Shortage()+1e-6; isShorter != (w.Saving == nil) {
				t.Errorf("the shortage goes from %v to %v, and the saving is %v", base.Shortage(), w.Shortage(), w.Saving)
			}
			sites := setOf(base.OpenSites())
			want = bestOfAllSites(edited[k], func(open map[string]bool) bool { return includes(open, kept[k]) && reflect.DeepEqual(open, sites) })
			switch hasSites := slices.ContainsFunc(edited[k].Sources, func(s model.Source) bool { return s.FixedCost != nil }); {
			case w.Kept != nil:
				if withKept++; !sameOptimum(optimumOfOutcome(w.Kept), want) {
					t.Errorf("%+v with the sites kept gives %+v, want %+v", p.Scenarios[k], optimumOfOutcome(w.Kept), want)
				}
			case hasSites && want.Feasible && isNear(want.Shortage, w.Shortage()) && !hasShortageCosts(p):
				t.Errorf("%+v has no total with the sites kept, want %+v", p.Scenarios[k], want)
			}
		}
	})
	if withKept < 20 {
		t.Errorf("only %d scenarios could keep their sites", withKept)
	}
}

func hasShortageCosts(p *model.Problem) bool {
	return slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.ShortageCost != nil })
}

func TestTheBasesOwnStatusesAreWhatEditingByHandGives(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 26))
		p := withSomeSites(random, networktest.Shape{Levels: 1})
		p.Groups = []model.PlaceGroup{{Name: "Last", Places: []string{p.Destinations[len(p.Destinations)-1].Name}}}
		edited, kept := centralByHand(p), map[string]bool{}
		withStatuses, err := p.With(model.Scenario{Edits: []model.Edit{randomEdit(random, edited, kept), randomEdit(random, edited, kept), randomEdit(random, edited, kept)}})
		if err != nil {
			t.Fatal(err)
		}
		r := analyzed(t, centralWhereUncertain(withStatuses), noDraws())
		want := bestOfAllSites(edited, func(open map[string]bool) bool { return includes(open, kept) })
		if got := optimumOf(r); !sameOptimum(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
}

func centralWhereUncertain(p *model.Problem) *model.Problem {
	last := &p.Destinations[len(p.Destinations)-1]
	last.Demand = new(uncertain.Exact(last.Demand.Central()))
	return p
}

// withToday lists some deliveries, and returns the same problem with those fixed by hand, or nil if none is listed.
func withToday(random *rand.Rand, p *model.Problem) *model.Problem {
	isHub := func(name string) bool { return name[0] == 'H' }
	shipped, received := map[model.Route]float64{}, map[string]float64{}
	for lane := range p.Lanes.Len() {
		from, to := laneEnds(p, lane)
		if route := (model.Route{From: from, To: to}); !isHub(to) && random.IntN(2) == 0 {
			quantity := float64(1 + random.IntN(9))
			p.Today = append(p.Today, model.ActualShipment{From: from, To: to, Quantity: quantity})
			shipped[route], received[to] = shipped[route]+quantity, received[to]+quantity
		}
	}
	if len(p.Today) == 0 {
		return nil
	}
	q := centralByHand(p)
	out := map[string]float64{}
	fix := func(lane int, old float64) float64 {
		from, to := laneEnds(q, lane)
		if received[to] == 0 {
			return old
		}
		return q.Destinations[q.Lanes.To[lane]].Demand.Central() * shipped[model.Route{From: from, To: to}] / received[to]
	}
	changeSeries(q, &q.Capacity, math.Inf(1), fix)
	changeSeries(q, &q.Minimum, 0, fix)
	for lane := range q.Lanes.Len() {
		if from, to := laneEnds(q, lane); received[to] > 0 {
			out[from] += q.Capacity.At(lane).Central()
		}
	}
	for i := range q.Sources {
		if s := &q.Sources[i]; !isHub(s.Name) {
			s.Supply = uncertain.Exact(max(s.Supply.Central(), out[s.Name]))
		}
	}
	for h := range q.Hubs {
		if hub := &q.Hubs[h]; hub.Throughput != nil {
			hub.Throughput = new(uncertain.Exact(max(hub.Throughput.Central(), out[q.Sources[hub.Source].Name])))
		}
	}
	return q
}

// plainNetwork has one lane between two places, a firm demand at each customer, no floors, and a lane into each hub.
func plainNetwork(random *rand.Rand, shape networktest.Shape) *model.Problem {
	for {
		p := withSomeSites(random, shape)
		isFed := func(hub model.Hub) bool { return slices.Contains(p.Lanes.To, int32(hub.Destination)) }
		if p.Modes != nil || p.Priced || slices.ContainsFunc(p.Hubs, func(hub model.Hub) bool { return !isFed(hub) }) {
			continue
		}
		p.Minimum = uncertain.Series{}
		for i := range p.Sources {
			p.Sources[i].MinSupply, p.Sources[i].ShipAll = uncertain.Number{}, false
		}
		for j := range p.Destinations {
			d := &p.Destinations[j]
			if d.MinDemand, d.MaxDemand, d.ShortageCost = (uncertain.Number{}), nil, nil; j >= len(p.Hubs) {
				d.Demand = new(d.Demand.Add(uncertain.Exact(1)))
			}
		}
		return p
	}
}

// unlistedByHand names the sites that ship nothing today, have a lane to a hub that does, and are no hub with a lane to a listed customer.
func unlistedByHand(p *model.Problem) map[string]bool {
	ships, receives, feeds, rivals := map[string]bool{}, map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, s := range p.Today {
		ships[s.From], receives[s.To] = true, true
	}
	for lane := range p.Lanes.Len() {
		from, to := laneEnds(p, lane)
		feeds[from], rivals[from] = feeds[from] || ships[to], rivals[from] || from[0] == 'H' && receives[to]
	}
	unlisted := map[string]bool{}
	for _, s := range p.Sources {
		if s.FixedCost != nil && !ships[s.Name] && feeds[s.Name] && !rivals[s.Name] {
			unlisted[s.Name] = true
		}
	}
	return unlisted
}

// baselineWithFreeSites chooses among the unlisted sites, and among all if those leave a shortage.
func baselineWithFreeSites(p *model.Problem, ships, unlisted map[string]bool) networktest.Optimum {
	maps.Copy(unlisted, ships)
	own := bestOfAllSites(p, func(open map[string]bool) bool { return includes(open, ships) && includes(unlisted, open) })
	if own.Feasible && own.Shortage < 1e-6 {
		return own
	}
	return bestOfAllSites(p, func(open map[string]bool) bool { return includes(open, ships) })
}

func TestTheBaselineIsWhatFixingTodaysDeliveriesByHandGives(t *testing.T) {
	compared, raised := 0, 0
	eachSeed(t, 500, func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 27))
		p := plainNetwork(random, shapeFor(seed))
		byHand := withToday(random, p)
		if byHand == nil {
			return
		}
		ships, priced := map[string]bool{}, 0.0
		for _, s := range p.Today {
			i := slices.IndexFunc(p.Sources, func(source model.Source) bool { return source.Name == s.From })
			lane, _ := p.Lanes.Find(i, slices.IndexFunc(p.Destinations, func(d model.Destination) bool { return d.Name == s.To }))
			if priced += s.Quantity * p.Objectives[0].Rates.At(lane).Central(); p.Sources[i].FixedCost != nil {
				ships[s.From] = true
			}
		}
		b := analyzed(t, p, noDraws()).Baseline
		if !isNear(*b.Priced, priced) {
			t.Errorf("today's shipments are priced at %v, want %v", *b.Priced, priced)
		}
		// The least shortage comes first, then the fewest sites, and then the cost.
		var want networktest.Optimum
		for most := range len(p.Sources) + 1 {
			with := bestOfAllSites(byHand, func(open map[string]bool) bool { return includes(open, ships) && len(open) == most })
			if with.Feasible && (!want.Feasible || with.Shortage < want.Shortage-1e-6) {
				want = with
			}
		}
		if unlisted := unlistedByHand(p); len(unlisted) > 0 {
			want = baselineWithFreeSites(byHand, ships, unlisted)
		}
		if !want.Feasible || want.Shortage > 1e-6 {
			if b.Today.Shortage() == 0 {
				t.Errorf("the baseline has no shortage, want %+v", want)
			}
			return
		}
		compared, raised = compared+1, raised+len(b.OverLimits)
		if got := optimumOfOutcome(&b.Today); got.Shortage > 0 || math.Abs(got.Cost-want.Cost) > 1e-4 {
			t.Fatalf("the baseline is %+v (%s), want %+v", got, b.Today.Reason, want)
		}
		if isComparable := b.Planned.Shortage() == 0; isComparable != (b.Saving != nil) || isComparable && !isNear(*b.Saving, b.Today.Total()-b.Planned.Total()) {
			t.Errorf("the saving is %v, with %v against %v and a shortage of %v", b.Saving, b.Planned.Total(), b.Today.Total(), b.Planned.Shortage())
		}
	})
	if compared < 20 || raised == 0 {
		t.Errorf("only %d baselines were compared, with %d limits raised", compared, raised)
	}
}

// withEverything returns a random network with sites, and in turn contracts, products, periods with stock, and single sourcing.
func withEverything(seed uint64) *model.Problem {
	random := rand.New(rand.NewPCG(seed, 28))
	if seed%5 == 4 { // lead times, and every kind of stock
		p := networktest.RandomHorizon(random, shapeFor(seed))
		networktest.AddChoices(random, shapeFor(seed), p)
		return p
	}
	p := withContracts(seed, shapeFor(seed))
	if seed%8 < 4 {
		p.Limits, p.Discounts, p.Bands, p.MinCharge, p.MinIfUsed = nil, nil, nil, uncertain.Series{}, uncertain.Series{}
	}
	p.SingleSource = random.IntN(4) == 0
	fixedCosts := map[string]*uncertain.Number{"P0": new(uncertain.Exact(17)), "H0": new(uncertain.Exact(float64(random.IntN(30))))}
	for i := range p.Sources {
		s := &p.Sources[i]
		s.FixedCost, s.ProductionCost = fixedCosts[s.Name], uncertain.Exact(float64(random.IntN(3)+4*s.Period))
		if len(p.Periods) > 0 {
			p.Stocks = append(p.Stocks, model.Stock{Place: i, HoldingCost: uncertain.Exact(0.5), Min: uncertain.Exact(float64(random.IntN(4) / 3))})
			p.Stocks[i].Opening = uncertain.Exact(float64((1 - s.Period) * random.IntN(4)))
		}
	}
	for j, d := range p.Destinations {
		if len(p.Periods) > 0 && d.Name == p.Destinations[len(p.Destinations)-1].Name {
			p.Stocks = append(p.Stocks, model.Stock{Place: j, AtDestination: true, HoldingCost: uncertain.Exact(0.25)})
		}
	}
	return p
}

func TestTheCostsToServeAddUpToThePlans(t *testing.T) {
	var all result.Unassigned
	eachSeed(t, 400, func(t *testing.T, seed uint64) {
		p := withEverything(seed)
		r := analyzed(t, p, noDraws())
		if r.Central == nil {
			return
		}
		rest := r.Serving.Unassigned
		cost := rest.Shortage + rest.IdleSites + rest.StockLeft + rest.Other
		for _, served := range r.Serving.Customers {
			cost += served.Cost.Total() - served.Earned
		}
		if want := plan.Only(r.Problem, 0, []float64{1}).Value(r.Problem, r.Central); !isNear(cost, want) {
			t.Errorf("the customers and the rest (%+v) add up to %v, want %v", rest, cost, want)
		}
		all.Shortage, all.StockLeft = all.Shortage+rest.Shortage, all.StockLeft+rest.StockLeft
	})
	if all.Shortage == 0 || all.StockLeft == 0 {
		t.Errorf("no plan paid for a shortage, or none left stock: %+v", all)
	}
}

// TestAPlanAsTodaySavesNothing holds with every feature, since the plan itself keeps to its own deliveries.
func TestAPlanAsTodaySavesNothing(t *testing.T) {
	compared := 0
	eachSeed(t, 300, func(t *testing.T, seed uint64) {
		p := withEverything(seed)
		p.MinOpen = 0 // or the plan may open sites that ship nothing, which today does not
		p.Scenarios = []model.Scenario{{Name: "Same"}}
		same := analyzed(t, p, noDraws()).WhatIfs.Scenarios[0]
		mayChoose := func(d model.Destination) bool { return d.MaxDemand != nil }
		if same.Plan == nil || same.Shortage() > 0 || len(same.Plan.Shipments) == 0 || slices.ContainsFunc(p.Destinations, mayChoose) {
			return
		}
		p = same.Problem.Copy()
		for _, s := range same.Plan.Shipments {
			from, to := laneEnds(p, s.Lane)
			p.Today = append(p.Today, model.ActualShipment{
				From: from, To: to, Product: p.LaneProduct(s.Lane), Carrier: p.LaneMode(s.Lane), Period: p.PeriodName(p.LanePeriod(s.Lane)), Quantity: s.Quantity[0],
			})
		}
		b := analyzed(t, p, noDraws()).Baseline
		if compared++; b.Saving == nil || math.Abs(*b.Saving) > 1e-4 || len(b.OverLimits) > 0 {
			t.Errorf("today is %+v (%s) against %+v, over the limits %v", optimumOfOutcome(&b.Today), b.Today.Reason, optimumOfOutcome(&b.Planned), b.OverLimits)
		}
	})
	if compared < 5 {
		t.Errorf("only %d plans were compared", compared)
	}
}

// extraByPlanningAgain returns what a little on a lane adds for each unit, with the other lanes of single-sourced customers barred.
func extraByPlanningAgain(r *engine.Result, lane int) float64 {
	const little = 1.0 / 64
	p, q := r.Problem, r.Problem.Copy()
	isBarred := func(other int) bool {
		from, to := p.Lanes.Ends(other)
		isUsed := slices.ContainsFunc(r.Central.Shipments, func(s model.Shipment) bool { return s.Lane == other })
		isShut := p.Sources[from].FixedCost != nil && !slices.Contains(r.Central.Open, from)
		return isShut || p.SingleSource && to >= len(p.Hubs) && !isUsed && other != lane
	}
	changeSeries(q, &q.Capacity, math.Inf(1), func(other int, old float64) float64 {
		if isBarred(other) {
			return 0
		}
		return old
	})
	before := networktest.Exact(q)
	changeSeries(q, &q.Minimum, 0, func(other int, old float64) float64 {
		if other == lane {
			return little
		}
		return old
	})
	after := networktest.Exact(q)
	if !after.Feasible || after.Shortage > 1e-9 {
		return math.Inf(1)
	}
	if p.SingleSource {
		before.Cost = r.Central.Totals[0][0] - r.Central.Costs.Fixed[0]
		changeSeries(q, &q.Capacity, 0, func(other int, old float64) float64 {
			if other == lane {
				return little
			}
			return old
		})
		after = networktest.Exact(q)
	}
	return (after.Cost - before.Cost) / little
}

func TestTheNextBestSourceIsWhatPlanningAgainFinds(t *testing.T) {
	found := map[bool]int{}
	eachSeed(t, 500, func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 29))
		p := plainNetwork(random, networktest.Shape{Levels: 1, Size: 1 + int(seed%2)})
		p.SingleSource = seed%4 < 2
		r := analyzed(t, p, noDraws())
		if r.Status != engine.Optimal {
			return
		}
		for _, served := range r.Serving.Customers {
			extras := map[string]float64{"": math.Inf(1)}
			least := math.Inf(1)
			for lane := range p.Lanes.Len() {
				from, to := laneEnds(p, lane)
				if to == served.Name && !slices.ContainsFunc(served.From, func(s result.Supplier) bool { return s.Name == from }) {
					extras[from] = extraByPlanningAgain(r, lane)
					least = min(least, extras[from])
				}
			}
			switch next := served.Next; {
			case next == nil && math.IsInf(least, 1):
			case next == nil || !isNear(next.Extra, least) || !isNear(extras[next.Name], least):
				t.Errorf("the next source of %s is %+v, but planning again gives %v", served.Name, next, extras)
			default:
				found[p.SingleSource]++
			}
		}
	})
	if found[true] < 5 || found[false] < 5 {
		t.Errorf("too few next sources were found: %v", found)
	}
}
