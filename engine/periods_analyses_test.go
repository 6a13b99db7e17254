package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// withNumberMoved returns a copy of an exact problem with one number of some places or stocks moved.
func withNumberMoved(p *model.Problem, owner model.Owner, title string, by float64, indices ...int) *model.Problem {
	q := *p
	q.Sources, q.Destinations, q.Stocks = slices.Clone(p.Sources), slices.Clone(p.Destinations), slices.Clone(p.Stocks)
	field := owner.Fields()[slices.IndexFunc(owner.Fields(), func(f model.Field) bool { return f.Title == title })]
	for _, i := range indices {
		n, _ := field.At(p, i)
		field.Set(&q, i, uncertain.Exact(n.Central()+by))
	}
	return &q
}

// stocksStating returns the stocks that state the number which a marginal of one of them is about.
func stocksStating(p *model.Problem, stock int, title string) (stocks []int) {
	if !slices.Contains([]string{"Shared min stock", "Shared closing stock", "Shared max stock"}, title) {
		return []int{stock}
	}
	name, _, period := p.StockPlace(stock)
	for other := range p.Stocks {
		if n, _, t := p.StockPlace(other); n == name && t == period {
			stocks = append(stocks, other)
		}
	}
	return stocks
}

func TestMarginalsOverPeriodsMatchAnLP(t *testing.T) {
	paying := map[string]int{}
	for seed := range uint64(networktest.Trials(400)) {
		p := randomHorizon(seed, networktest.Shape{Levels: 1})
		r := analyzeWithoutDraws(t, seed, p)
		if r.Plan == nil {
			continue
		}
		if r.Sensitivity == nil {
			t.Fatalf("seed %d: no sensitivity: %v", seed, r.Warnings)
		}
		base := networktest.Exact(p)
		check := func(m result.Marginal, owner model.Owner, indices ...int) {
			for i, slope := range [...]result.Slope{m.More, m.Less} {
				if m.Of == "" || slope.None {
					continue
				}
				step := min(slope.Holds, 0.25)
				moved := networktest.Exact(withNumberMoved(p, owner, m.Of, step*float64(1-2*i), indices...))
				if got := transport.Sign(p, 0) * (moved.Cost - base.Cost) / step; !moved.Feasible || math.Abs(got-slope.Change) > 1e-6 {
					t.Errorf("seed %d, %s of %v, side %d: got %+v, want %v (%+v)", seed, m.Of, indices, i, slope, got, moved)
				}
				if slope.Change != 0 {
					paying[m.Of]++
				}
			}
		}
		for i, m := range r.Sensitivity.Sources {
			check(m, model.OfSource, i)
		}
		for s, stock := range r.Sensitivity.Stocks {
			if (stock.Max.Of == "") != (p.Stocks[s].Max == nil && p.Stocks[s].SharedMax == nil) {
				t.Errorf("seed %d: the ceiling of stock %d has the marginal %+v", seed, s, stock.Max)
			}
			for _, m := range [...]result.Marginal{stock.Opening, stock.Min, stock.Max} {
				check(m, model.OfStock, stocksStating(p, s, m.Of)...)
			}
		}
	}
	for _, title := range []string{"Supply", "Opening stock", "Min stock", "Closing stock", "Max stock", "Shared min stock", "Shared max stock"} {
		if paying[title] == 0 {
			t.Errorf("no %s was worth anything", title)
		}
	}
}

// The plan stays best up to each end of a holding cost's range, and no further.
func TestHoldingCostRangesMatchAnLP(t *testing.T) {
	trials, ends := networktest.Trials(300), 0
	for seed := range uint64(trials) {
		p := randomHorizon(seed, networktest.Shape{Levels: 1})
		r := analyzeWithoutDraws(t, seed, p)
		if r.Plan == nil {
			continue
		}
		base := networktest.Exact(p)
		for s, stock := range r.Sensitivity.Stocks {
			h := stock.Holding
			staysBest := func(by float64) bool {
				return networktest.Exact(withNumberMoved(p, model.OfStock, "Holding cost", by, s)).Cost > base.Cost+by*h.Quantity-1e-7
			}
			for _, by := range [...]float64{h.Min - h.Rate, h.Max - h.Rate} {
				if math.IsInf(by, 0) && !staysBest(math.Copysign(1000, by)) || !math.IsInf(by, 0) && !staysBest(by) {
					t.Errorf("seed %d, stock %d: the range %+v is too wide", seed, s, *h)
				}
			}
			for i, by := range [...]float64{h.Min - h.Rate - 0.01, h.Max - h.Rate + 0.01} {
				if math.IsInf(by, 0) {
					continue
				}
				if ends++; staysBest(by) {
					t.Errorf("seed %d, stock %d: the range %+v is too narrow at end %d", seed, s, *h, i)
				}
			}
		}
	}
	if ends < trials {
		t.Errorf("only %d ranges had an end", ends)
	}
}

// inScenario returns a problem at its dearest costs, with the quantities that a range reports.
func inScenario(p *model.Problem, s *result.Scenario) *model.Problem {
	q := networktest.Scenario(p, networktest.Picks{Quantity: uncertain.Number.Central, Cost: uncertain.Number.High, SellPrice: uncertain.Number.Low})
	for i, supply := range s.Supply {
		q.Sources[i].Supply = uncertain.Exact(supply)
	}
	for j, demand := range s.Demand {
		q.Destinations[j].Demand = new(uncertain.Exact(demand))
	}
	for h, throughput := range s.Throughput {
		q.Hubs[h].Throughput = new(uncertain.Exact(throughput))
	}
	if s.Capacity != nil {
		q.Capacity = uncertain.ExactSeries(s.Capacity)
	}
	for i, values := range s.Stocks {
		stock := &q.Stocks[i]
		stock.Opening, stock.Min, stock.Closing = uncertain.Exact(values.Opening), uncertain.Exact(values.Min), uncertain.Exact(values.Closing)
		stock.SharedMin, stock.SharedClosing = uncertain.Exact(values.SharedMin), uncertain.Exact(values.SharedClosing)
		stock.Max, stock.SharedMax = new(uncertain.Exact(values.Max)), new(uncertain.Exact(values.SharedMax))
	}
	return q
}

func TestTheRangeOverPeriodsHoldsEveryScenario(t *testing.T) {
	trials, ranged, partlyShort := networktest.Trials(400), 0, 0
	for seed := range uint64(trials) {
		p := randomHorizon(seed, networktest.Shape{Levels: 2, Rates: 0.3, Places: 0.4, Limits: 0.3})
		r, err := Analyze(t.Context(), p, Options{Draws: new(int64(20)), Workers: 1})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if r.Range == nil || r.Range.Empty != "" {
			continue
		}
		ranged++
		sign, random := transport.Sign(p, 0), rand.New(rand.NewPCG(seed, 26))
		if worst := networktest.Exact(inScenario(p, r.Range.Scenario)); !worst.Feasible || math.Abs(sign*worst.Cost-r.Range.Worst) > 1e-5 {
			t.Errorf("seed %d: the worst scenario gives %+v, not %v", seed, worst, r.Range.Worst)
		}
		anEnd := func(n uncertain.Number) float64 { return n.Level(random.IntN(2), 2) }
		var costs []float64
		if r.Range.PartlyShort {
			partlyShort++
			costs = append(costs, networktest.Exact(p).Cost)
		}
		for range 12 {
			if o := networktest.Exact(networktest.Scenario(p, networktest.Picks{Quantity: anEnd, Cost: anEnd, SellPrice: anEnd})); o.Feasible && o.Shortage < 1e-7 {
				costs = append(costs, o.Cost)
			}
		}
		if s := r.Simulation; s != nil && s.Total != nil {
			costs = append(costs, sign*s.Total.Min, sign*s.Total.Max)
		}
		for _, cost := range costs {
			if cost < sign*r.Range.Best-1e-5 || cost > sign*r.Range.Bound+1e-5 {
				t.Errorf("seed %d: a total of %v lies outside %+v", seed, sign*cost, r.Range.Cut)
			}
		}
	}
	if ranged < trials/2 || partlyShort == 0 {
		t.Errorf("only %d problems have a range, %d of them partly short", ranged, partlyShort)
	}
}

// The stages are worked out apart, so they can check each other with choices and in units that no LP here could take.
func TestTheStagesOverPeriodsAgree(t *testing.T) {
	units := []float64{1, 0.1, 1.0 / 3, 1e-6, 1e9 / 7}
	trials, ranged := networktest.Trials(300), 0
	for seed := range uint64(trials) {
		shape := networktest.Shape{Levels: 1 + int(seed%3), Rates: 0.3, Places: 0.3, Limits: 0.3, Unit: units[seed%5]}
		p := randomHorizon(seed, shape)
		if seed%2 == 0 {
			networktest.AddChoices(rand.New(rand.NewPCG(seed, 25)), shape, p)
		}
		for lane := 0; lane < p.Lanes.Len() && seed%7 < 2; lane++ {
			p.TruckCapacity.Append(uncertain.Exact(5 * shape.Unit))
			p.TruckCost.Append(uncertain.Exact(float64(lane%4) * 3 * shape.Unit))
		}
		if seed%11 == 0 && !p.Sources[0].ShipAll && !p.Priced {
			p.Sources[0].Supply = uncertain.Exact(math.Inf(1))
		}
		r, err := Analyze(t.Context(), p, Options{Draws: new(int64(20)), Workers: 1, Effort: 0.01})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if r.Central == nil || r.Range == nil || r.Range.Empty != "" || r.Range.ShipsAllSupply {
			continue
		}
		ranged++
		var totals []float64
		if r.Range.PartlyShort || plan.RankedShortage(p, r.Central) == 0 {
			totals = append(totals, r.Central.Totals[0][0])
		}
		if s := r.Simulation; s != nil && s.Total != nil {
			totals = append(totals, s.Total.Min, s.Total.Max)
		}
		sign, slack := transport.Sign(p, 0), 1e-6*(shape.Unit+math.Abs(r.Range.Worst))
		for _, total := range totals {
			if sign*total < sign*r.Range.Best-slack || sign*total > sign*r.Range.Bound+slack {
				t.Errorf("seed %d: a total of %v lies outside %+v", seed, total, r.Range.Cut)
			}
		}
	}
	if ranged < trials/3 {
		t.Errorf("only %d problems have a range", ranged)
	}
}
