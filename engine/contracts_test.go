package engine_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

var (
	byRoad = model.Selection{Carriers: []string{"Road"}}
	byRail = model.Selection{Carriers: []string{"Rail"}}
)

func exactly(v float64) *uncertain.Number { return new(uncertain.Exact(v)) }

func interval(low, high float64) *uncertain.Number {
	return new(uncertain.Must(uncertain.Interval(low, high)))
}

// roadAndRail has one mill serve one town, at 10 by road and 12 by rail.
func roadAndRail(demand *uncertain.Number) *model.Problem {
	return &model.Problem{
		Sources:      []model.Source{{Name: "Mill", Supply: uncertain.Exact(1000)}},
		Destinations: []model.Destination{{Name: "Town", Demand: demand}},
		Lanes:        model.Lanes{First: []int32{0, 2}, To: []int32{0, 0}}, Modes: []string{"Road", "Rail"},
		Objectives: []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{10, 12})}},
	}
}

func railDiscount(from, share float64) model.Discount {
	return model.Discount{Where: byRail, From: uncertain.Exact(from), Share: uncertain.Exact(share)}
}

func TestTheBestTierComesOffAllTheFreight(t *testing.T) {
	p := roadAndRail(exactly(100))
	p.Discounts = []model.Discount{railDiscount(150, 0.5), railDiscount(40, 0.1), railDiscount(80, 0.25)}
	r := analyzed(t, p, noDraws())
	if use := r.Plan.Discounts[0]; r.Plan.Costs.Transport[0] != 900 || use.Reached != 2 || p.NextTier(use) != 0 || use.Saved[0] != 300 {
		t.Errorf("got %+v, with %+v", r.Plan.Costs, use)
	}
	// The range is of the rate on the sheet: 13.33 less a quarter is the road's 10.
	if g := r.Sensitivity.Lanes.At(1); g.Rate != 12 || !isNear(g.Max, 40.0/3) {
		t.Errorf("the rail's range is %+v", g)
	}
}

func TestTheLowestLevelMustReachABand(t *testing.T) {
	for low, want := range map[float64][]float64{60: {480, 800}, 59: {590, 1000}} {
		p := roadAndRail(interval(low, 100))
		p.Bands = []model.Band{{Lane: 1, From: uncertain.Exact(60), Rate: uncertain.Exact(8)}}
		if r := analyzed(t, p, noDraws()); !slices.Equal(r.Plan.Totals[0], want) || r.Range.Best != want[0] || r.Range.Worst != want[1] || !r.Range.Proven {
			t.Errorf("from %v: got %v and %+v, want %v", low, r.Plan.Totals[0], r.Range.Cut, want)
		}
	}
}

// The demand is normal, so one draw in forty falls below 80.4. It then pays 10 by road, and not 9 or 6 by rail.
func TestADrawBelowABandOrATierPaysTheDearerRate(t *testing.T) {
	const mean, deviation, from = 100, 10, 80.4
	const z = (mean - from) / deviation
	below := 0.5 * math.Erfc(z/math.Sqrt2)
	carriedBelow := mean*below - deviation*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
	for rate, change := range map[float64]func(*model.Problem){
		9: func(p *model.Problem) { p.Discounts = []model.Discount{railDiscount(from, 0.25)} },
		6: func(p *model.Problem) {
			p.Bands = []model.Band{{Lane: 1, From: uncertain.Exact(from), Rate: uncertain.Exact(6)}}
		},
	} {
		p := roadAndRail(new(uncertain.Must(uncertain.Normal(mean, deviation))))
		change(p)
		s := analyzed(t, p, engine.Options{Draws: new(int64(20_000))}).Simulation
		if want := rate*mean + (10-rate)*carriedBelow; s.Infeasible+s.Short > 0 || math.Abs(s.Total.Mean-want) > 1 {
			t.Errorf("at %v: the mean is %v, want %v, in %+v", rate, s.Total.Mean, want, s)
		}
	}
}

func TestADrawBelowAMinimumIfUsedMissesAFloor(t *testing.T) {
	p := roadAndRail(new(uncertain.Must(uncertain.Normal(100, 10))))
	p.MinIfUsed = uncertain.ExactSeries([]float64{80.4, 0})
	if s := analyzed(t, p, engine.Options{Draws: new(int64(4000))}).Simulation; s.Infeasible < 70 || s.Infeasible > 130 {
		t.Errorf("%d draws miss a floor, want about 100", s.Infeasible)
	}
}

func TestAMinimumChargeCountsInEveryCase(t *testing.T) {
	p := roadAndRail(interval(10, 50))
	p.MinCharge = uncertain.ExactSeries([]float64{300, 1000})
	r := analyzed(t, p, engine.Options{Draws: new(int64(4000))})
	if !slices.Equal(r.Plan.Totals[0], []float64{300, 500}) || !isNear(r.Range.Best, 300) || !isNear(r.Range.Worst, 500) || !r.Range.Proven {
		t.Errorf("got %v and %+v", r.Plan.Totals[0], r.Range.Cut)
	}
	if mean := r.Simulation.Total.Mean; math.Abs(mean-350) > 4 {
		t.Errorf("the mean is %v, want 350", mean)
	}
	p.Destinations[0].Demand = exactly(20)
	s := analyzed(t, p, noDraws()).Sensitivity
	if more, g := s.Destinations[0].More, s.Lanes.At(0); more.Change != 0 || !isNear(more.Holds, 10) || g.Rate != 10 || !isNear(g.Max, 15) {
		t.Errorf("within the minimum charge, a unit more gives %+v, and the range is %+v", more, g)
	}
}

// The road may have half of whatever the demand turns out to be, so every unit costs 11.
func TestAShareFollowsTheDemandOfEachCase(t *testing.T) {
	p := roadAndRail(interval(100, 200))
	p.Limits = []model.Limit{{Where: byRoad, MaxShare: exactly(0.5)}}
	r := analyzed(t, p, engine.Options{Draws: new(int64(500))})
	if total := r.Simulation.Total; !isNear(r.Range.Best, 1100) || !isNear(r.Range.Worst, 2200) || total.Min < 1100 || total.Max > 2200 {
		t.Errorf("got %+v, and draws from %v to %v", r.Range.Cut, total.Min, total.Max)
	}
}

// Without choices, the worst case is at a corner of the intervals, and each corner can be solved alone.
func TestWorstCaseUnderSharesAgainstEveryCorner(t *testing.T) {
	compared := 0
	eachSeed(t, 300, func(t *testing.T, seed uint64) {
		p := withOnlyLimits(seed)
		varying := min(len(p.Destinations), 3)
		last := p.Destinations[len(p.Destinations)-varying:]
		stated, best, worst := slices.Clone(last), math.Inf(1), math.Inf(-1)
		for corner := range 1 << varying {
			for j := range last {
				last[j].Demand = exactly(stated[j].Demand.Low() + float64(3*(corner>>j&1)))
			}
			optimum, _ := networktest.Enumerate(p, []float64{1}, 1)
			if !optimum.Feasible || optimum.Shortage > 1e-9 {
				return
			}
			best, worst = min(best, optimum.Cost), max(worst, optimum.Cost)
		}
		for j := range last {
			last[j].Demand = interval(stated[j].Demand.Low(), stated[j].Demand.Low()+3)
		}
		c := analyzed(t, p, noDraws()).Range.Cut
		if p.Priced {
			c.Best, c.Worst = -c.Best, -c.Worst
		}
		if compared++; !isNear(c.Worst, worst) || c.Best > best+1e-6 {
			t.Errorf("got %+v, but the corners run from %v to %v", c, best, worst)
		}
	})
	if compared < networktest.Trials(60) {
		t.Errorf("only %d ranges were compared", compared)
	}
}

func TestALimitIsNamedAsTheCause(t *testing.T) {
	trucks := func(p *model.Problem) {
		p.TruckCost, p.TruckCapacity = uncertain.ExactSeries([]float64{5, 5}), uncertain.ExactSeries([]float64{24, 24})
		p.Limits = []model.Limit{{Name: "The fleet", Trucks: exactly(3)}}
	}
	far := func(p *model.Problem) { p.Distances, p.MaxDistance = []float64{500, 520}, new(400.0) }
	limits := func(limits ...model.Limit) func(*model.Problem) {
		return func(p *model.Problem) { p.Limits = limits }
	}
	mustReceive := func(change func(*model.Problem)) func(*model.Problem) {
		return func(p *model.Problem) { change(p); p.Destinations[0].MinDemand = uncertain.Exact(100) }
	}
	for _, c := range []struct {
		change func(*model.Problem)
		status engine.Status
		want   string
	}{
		{limits(model.Limit{Where: byRoad, Max: exactly(30)}, model.Limit{Where: byRail, MaxShare: exactly(0.5)}, model.Limit{Max: exactly(90)}), engine.Short,
			"The limits cause 20 of the shortage: Road may carry at most 30 and Rail may carry at most 50 (50% of the demand)."},
		{trucks, engine.Short, "The fleet has no truck to spare: its trucks available are 3."},
		{far, engine.Short, "The max-distance of 400 causes 100 of the shortage"},
		{mustReceive(far), engine.Infeasible, "The max-distance of 400 closes lanes that the floors need"},
		{limits(model.Limit{Where: byRail, Min: uncertain.Exact(130)}), engine.Infeasible, "Rail must carry at least 130, but 30 of that cannot be sent there."},
		{limits(model.Limit{Where: byRail, Min: uncertain.Exact(30), Max: exactly(20)}), engine.Infeasible, "Rail must carry at least 30, but may carry at most 20."},
		{mustReceive(limits(model.Limit{Name: "The gate", Max: exactly(70)})), engine.Infeasible, "The gate may carry at most 70, but the floors need 30 more there."},
		{mustReceive(trucks), engine.Infeasible, "the trucks available"},
	} {
		p := roadAndRail(exactly(100))
		c.change(p)
		if r := analyzed(t, p, noDraws()); r.Status != c.status || !says(slices.Concat(r.Errors, r.Warnings), c.want) {
			t.Errorf("got %s with %v and %v, want %q", r.Status, r.Errors, r.Warnings, c.want)
		}
	}
}

func TestMaxDistanceAsAnOption(t *testing.T) {
	p, opts := roadAndRail(exactly(100)), noDraws()
	if err := opts.Set("max-distance", "400"); err != nil {
		t.Fatal(err)
	}
	if r := analyzed(t, p, opts); r.Plan.Totals[0][0] != 1000 || !says(r.Warnings, "max-distance was not used") {
		t.Errorf("with no distances, got %v and %v", r.Plan.Totals, r.Warnings)
	}
	p.Distances = []float64{401, 400}
	if r := analyzed(t, p, opts); r.Plan.Totals[0][0] != 1200 || p.MaxDistance != nil {
		t.Errorf("got %v", r.Plan.Totals)
	}
}

func TestStagesThatCannotHonourContractsSaySo(t *testing.T) {
	p := roadAndRail(interval(100, 120))
	p.Discounts, p.Destinations[0].ShortageCost = []model.Discount{railDiscount(80, 0.25)}, exactly(50)
	p.Limits = []model.Limit{{Where: byRoad, Min: uncertain.Exact(5)}}
	r := analyzed(t, p, noDraws())
	isBooking := func(o result.Omission) bool {
		return o.Stage == result.StageBooking && strings.Contains(o.Reason, "limits")
	}
	if r.Booking != nil || !slices.ContainsFunc(r.Omitted, isBooking) {
		t.Errorf("got %+v and %v", r.Booking, r.Omitted)
	}
	if r := analyzed(t, p, engine.Options{Solver: engine.MODI, Draws: new(int64(0))}); !says(r.Warnings, "modi was not used") {
		t.Errorf("got %v", r.Warnings)
	}
	for _, opts := range []engine.Options{{Method: engine.GreySituation}, {Maximize: true}} {
		if _, err := engine.Analyze(t.Context(), p, opts); err == nil || !strings.Contains(err.Error(), "discounts") {
			t.Errorf("%+v gives %v", opts, err)
		}
	}
}

func TestMPSNamesEachRowAndColumnOnce(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, seed uint64) {
		opts := noDraws()
		opts.MPS = true
		var text strings.Builder
		if err := analyzed(t, withContracts(seed, shapeFor(seed)), opts).MPS(&text); err != nil {
			t.Fatal(err)
		}
		seen, section, last := map[string]bool{}, "", ""
		for line := range strings.Lines(text.String()) {
			fields, name := strings.Fields(line), ""
			switch {
			case line[0] != ' ':
				section = fields[0]
			case section == "ROWS":
				name = "row " + fields[1]
			case section == "COLUMNS" && !strings.Contains(line, "MARKER") && fields[0] != last:
				name, last = "column "+fields[0], fields[0]
			}
			if name != "" && seen[name] {
				t.Errorf("the %s appears twice", name)
			}
			seen[name] = true
		}
	})
}

func TestFaultyContractsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*model.Problem){
		`no carrier "Barge"`: func(p *model.Problem) {
			p.Limits = []model.Limit{{Where: model.Selection{Carriers: []string{"Barge"}}}}
		},
		"selects no lane": func(p *model.Problem) { p.Limits = []model.Limit{{Where: model.Selection{From: []string{"Town"}}}} },
		"from 0% to 100%": func(p *model.Problem) { p.Limits = []model.Limit{{MaxShare: exactly(15)}} },
		"whole trucks":    func(p *model.Problem) { p.Limits = []model.Limit{{Trucks: exactly(2)}} },
		"a whole number":  func(p *model.Problem) { p.Limits = []model.Limit{{Trucks: exactly(2.5)}} },
		"an exact number": func(p *model.Problem) { p.Discounts = []model.Discount{{From: *interval(1, 2)}} },
		"100% or more": func(p *model.Problem) {
			p.Discounts = []model.Discount{railDiscount(1, 0.6), {Share: uncertain.Exact(0.4)}}
		},
		"each above the last": func(p *model.Problem) { p.Bands = []model.Band{{From: uncertain.Exact(5)}, {From: uncertain.Exact(5)}} },
		"distance of Mill":    func(p *model.Problem) { p.Distances, p.MaxDistance = []float64{1, math.NaN()}, new(5.0) },
	} {
		p := roadAndRail(exactly(100))
		if change(p); p.Validate() == nil || !strings.Contains(p.Validate().Error(), want) {
			t.Errorf("got %v, want %q", p.Validate(), want)
		}
	}
}
