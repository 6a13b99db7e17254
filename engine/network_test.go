package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The stages are worked out apart, so they can check each other at sizes and in units that no LP here could take.
func TestTheStagesOfANetworkAgree(t *testing.T) {
	units := []float64{1, 0.1, 1.0 / 3, 1e-6, 1e9 / 7}
	planned := 0
	for seed := range uint64(100) {
		shape := networktest.Shape{Levels: 1 + int(seed%3), Rates: 0.5, Places: 0.4, Limits: 0.2, Unit: units[seed%5], Size: 1}
		if seed%7 == 0 {
			shape.Size, shape.Unlimited, shape.Limits = 25, shape.Levels > 1, 0
			shape.Levels = min(shape.Levels, 2)
		}
		p := networktest.Random(rand.New(rand.NewPCG(seed, 21)), shape)
		r, err := Analyze(t.Context(), p, Options{Draws: new(int64(40)), Workers: 1})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if r.Plan == nil || r.Central == nil {
			if r.Plan == nil && len(r.Errors) == 0 {
				t.Errorf("seed %d: no plan, and no cause", seed)
			}
			continue
		}
		if r.Sensitivity == nil || r.Range == nil {
			t.Fatalf("seed %d: a stage is missing: %v", seed, r.Warnings)
		}
		if r.Range.Empty != "" || r.Range.ShipsAllSupply {
			continue
		}
		planned++
		var totals []float64
		if plan.RankedShortage(p, r.Central) == 0 {
			totals = append(totals, r.Central.Totals[0][0])
		}
		if s := r.Simulation; s != nil && s.Total != nil {
			totals = append(totals, s.Total.Min, s.Total.Max)
		}
		sign, slack := transport.Sign(p, 0), 1e-6*(shape.Unit+math.Abs(r.Range.Bound))
		for _, total := range totals {
			if sign*total < sign*r.Range.Best-slack || sign*total > sign*r.Range.Bound+slack {
				t.Errorf("seed %d: a total of %v lies outside %+v", seed, total, r.Range.Cut)
			}
		}
	}
	if planned < 20 {
		t.Errorf("only %d networks have a range", planned)
	}
}

// Under any weights, the best corner of the trade-off is the optimum of the weighted sum.
func TestANetworksTradeOffMatchesAnLP(t *testing.T) {
	corners := 0
	for seed := range uint64(150) {
		p := networktest.Random(rand.New(rand.NewPCG(seed, 22)), networktest.Shape{Levels: 1, Objectives: 2})
		r, err := Analyze(t.Context(), p, Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if r.Plan == nil {
			continue
		}
		corners += len(r.TradeOff.Frontier)
		for _, weight := range []float64{0.01, 0.3, 1, 2.5, 100} {
			best := math.Inf(1)
			for _, corner := range r.TradeOff.Frontier {
				best = min(best, transport.Sign(p, 0)*corner[0]+weight*corner[1])
			}
			if want := networktest.Solve(p, []float64{1}, []float64{1, weight}).Cost; math.Abs(best-want) > 1e-6 {
				t.Errorf("seed %d, weight %v: got %v, want %v", seed, weight, best, want)
			}
		}
	}
	if corners < 200 {
		t.Errorf("only %d corners were found", corners)
	}
}

// throughDepot ships 30 from Mill to Shop by way of Depot, which charges 2 for each unit.
func throughDepot() *model.Problem {
	return &model.Problem{
		Sources:      []model.Source{{Name: "Mill", Supply: uncertain.Exact(50)}, {Name: "Depot", HandlingCost: uncertain.Exact(2)}},
		Destinations: []model.Destination{{Name: "Depot", Demand: new(uncertain.Exact(0))}, {Name: "Shop", Demand: new(uncertain.Exact(30))}},
		Lanes:        model.Lanes{First: []int32{0, 1, 2}, To: []int32{0, 1}},
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{3, 4})}},
		Hubs:         []model.Hub{{Source: 1, Destination: 0}},
	}
}

func TestCostsOfPlacesGoToTheObjectiveThatIsMoney(t *testing.T) {
	p := throughDepot()
	p.Sources[1].HandlingCost = uncertain.Must(uncertain.Interval(1, 2))
	hours := model.Objective{Name: "Hours", Rates: uncertain.ExactSeries([]float64{1, 1})}
	p.Objectives, p.MoneyObjective = []model.Objective{hours, {Name: "Profit", Maximize: true, Rates: p.Objectives[0].Rates}}, 1
	r, err := Analyze(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(r.Plan.Totals, [][]float64{{60, 60}, {150, 180}}) || r.Range.Worst != 60 || r.Simulation != nil {
		t.Errorf("got %v, %+v and %+v", r.Plan.Totals, r.Range, r.Simulation)
	}
}

func TestPapersAndTextbooksSayThatTheyDoNotFitANetwork(t *testing.T) {
	p := throughDepot()
	r, err := Analyze(t.Context(), p, Options{Solver: MODI, Steps: true})
	if err != nil || r.Plan.Totals[0][0] != 270 || len(r.Steps) > 0 || !strings.Contains(fmt.Sprint(r.Warnings), "this problem has hubs") {
		t.Errorf("a textbook solver: got %+v, %v", r, err)
	}
	p.Destinations[1].Demand = new(uncertain.Must(uncertain.Triangle(20, 30, 35)))
	if _, err = Analyze(t.Context(), p, Options{Method: ThreeTable}); err == nil || !strings.Contains(err.Error(), "this problem has hubs") {
		t.Errorf("a chosen method: got %v", err)
	}
	if r, err = Analyze(t.Context(), p, Options{}); err != nil || len(r.Methods) > 0 || len(r.Omitted) != 1 || r.Omitted[0].Stage != result.StageMethods {
		t.Errorf("the comparison: got %+v, %v", r, err)
	}
}

func TestBandsReachTheNumbersOfANetwork(t *testing.T) {
	p, normal := throughDepot(), uncertain.Must(uncertain.Normal(100, 10))
	p.Hubs[0].Throughput, p.Sources[1].HandlingCost, p.Destinations[1].ShortageCost = new(normal), normal, new(normal)
	bands := uncertain.Bands{Outer: 0.5, Inner: 0.1}
	r, err := Analyze(t.Context(), p, Options{Bands: bands, Draws: new(int64)})
	if err != nil {
		t.Fatal(err)
	}
	q := r.Problem
	for i, n := range []uncertain.Number{*q.Hubs[0].Throughput, q.Sources[1].HandlingCost, *q.Destinations[1].ShortageCost} {
		if n.Corners() != normal.WithBands(bands).Corners() {
			t.Errorf("number %d has the corners %v", i, n.Corners())
		}
	}
	if p.Hubs[0].Throughput.Corners() != normal.Corners() {
		t.Error("the caller's problem was changed")
	}
}

func TestFaultyNetworksAreRefused(t *testing.T) {
	minus := new(uncertain.Exact(-1))
	for want, change := range map[string]func(p *model.Problem){
		"there is no such place":          func(p *model.Problem) { p.Hubs[0].Source = 2 },
		"Depot is in two hubs":            func(p *model.Problem) { p.Hubs = append(p.Hubs, p.Hubs[0]) },
		"Depot has a lane to itself":      func(p *model.Problem) { p.Lanes.To[1] = 0 },
		"the throughput of Depot is -1":   func(p *model.Problem) { p.Hubs[0].Throughput = minus },
		"the shortage cost of Shop is -1": func(p *model.Problem) { p.Destinations[1].ShortageCost = minus },
		"two handling costs":              func(p *model.Problem) { p.Destinations[0].HandlingCost = uncertain.Exact(7) },
		"1 carriers for 2 lanes":          func(p *model.Problem) { p.Modes = []string{"Rail"} },
		"minimum quantity of Depot → Shop (Road) is -1": func(p *model.Problem) {
			p.Modes, p.Minimum = []string{"Rail", "Road"}, uncertain.ExactSeries([]float64{0, -1})
		},
		"must lead to different destinations": func(p *model.Problem) { p.Lanes = model.Lanes{First: []int32{0, 2, 2}, To: []int32{1, 1}} },
		"from Mill (Tiles) to Depot: goods keep their product": func(p *model.Problem) {
			p.Sources[0].Product, p.Destinations[1].Product = "Tiles", "Bricks"
		},
		"must state the same capacity": func(p *model.Problem) {
			p.SharedLanes, p.Capacity = [][]int{{0, 1}}, uncertain.ExactSeries([]float64{5, 6})
		},
		"lane 2, which is closed": func(p *model.Problem) { p.SharedLanes = [][]int{{1, 2}} },
		"needs a truck capacity":  func(p *model.Problem) { p.TruckCost = uncertain.ExactSeries([]float64{1, 1}) },
		"MoneyObjective is 1":     func(p *model.Problem) { p.MoneyObjective = 1 },
		"the constraint B7": func(p *model.Problem) {
			p.Side = &model.Side{Constraints: []model.Constraint{{Name: "B7", Variables: []model.Term{{}}}}}
		},
	} {
		p := throughDepot()
		change(p)
		if _, err := Analyze(t.Context(), p, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
