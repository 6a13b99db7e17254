package plan

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestNetworkPlansMatchALinearProgram(t *testing.T) {
	for name, shape := range map[string]networktest.Shape{
		"exact":           {Levels: 1},
		"uncertain rates": {Levels: 3, Rates: 0.7},
		"intervals":       {Levels: 2, Rates: 0.5, Places: 0.6, Unlimited: true},
		"triangles":       {Levels: 3, Rates: 0.5, Places: 0.6, Unlimited: true},
		"two objectives":  {Levels: 2, Rates: 0.5, Places: 0.3, Unlimited: true, Objectives: 2},
	} {
		t.Run(name, func(t *testing.T) {
			planned := 0
			for seed := range uint64(300) {
				p := networktest.Random(rand.New(rand.NewPCG(seed, 15)), shape)
				if err := p.Validate(); err != nil {
					t.Fatal(err)
				}
				goal := Goal{Levels: LevelWeights(p.Levels(), nil), Objectives: []float64{1, float64(seed % 3)}[:len(p.Objectives)]}
				want := networktest.Solve(p, goal.Levels, goal.Objectives)
				outcome, err := Solve(t.Context(), Compile(p), goal)
				if err != nil || (outcome.Plan != nil) != want.Feasible {
					t.Fatalf("seed %d: got %+v, %v; want %+v", seed, outcome.Plan, err, want)
				}
				if !want.Feasible {
					continue
				}
				planned++
				shortage := RankedShortage(p, outcome.Plan) * float64(quantityLevels(p)) / float64(p.Levels())
				if cost := goal.Value(p, outcome.Plan); math.Abs(cost-want.Cost) > 1e-6 || math.Abs(shortage-want.Shortage) > 1e-6 {
					t.Fatalf("seed %d: cost %v and shortage %v, want %+v", seed, cost, shortage, want)
				}
			}
			if planned < 150 {
				t.Errorf("only %d networks have a plan", planned)
			}
		})
	}
}

func exactSeries(values ...float64) uncertain.Series { return uncertain.ExactSeries(values) }

// depots has the lanes Mill → North, Mill → South, North → South, North → Shop, South → North and South → Shop.
func depots() *model.Problem {
	none := new(uncertain.Exact(0))
	return &model.Problem{
		Sources:      []model.Source{{Name: "Mill", Supply: uncertain.Exact(50)}, {Name: "North"}, {Name: "South"}},
		Destinations: []model.Destination{{Name: "North", Demand: none}, {Name: "South", Demand: none}, {Name: "Shop", Demand: new(uncertain.Exact(30))}},
		Lanes:        model.Lanes{First: []int32{0, 2, 4, 6}, To: []int32{0, 1, 1, 2, 0, 2}},
		Objectives:   []model.Objective{{Name: "Cost", Rates: exactSeries(1, 2, 1, 3, 1, 4)}},
		Hubs:         []model.Hub{{Source: 1, Destination: 0}, {Source: 2, Destination: 1}},
	}
}

// shipping returns a plan with one level and a quantity for each lane.
func shipping(p *model.Problem, quantities ...float64) *model.Plan {
	var shipments []model.Shipment
	for lane, quantity := range quantities {
		if quantity != 0 {
			shipments = append(shipments, model.Shipment{Lane: lane, Quantity: []float64{quantity}})
		}
	}
	return Build(p, 1, shipments)
}

func TestCheckFindsEachFaultOfANetwork(t *testing.T) {
	ten := new(uncertain.Exact(10))
	for fault, change := range map[string]func(p *model.Problem){
		"above its throughput of 10": func(p *model.Problem) { p.Hubs[0].Throughput = ten },
		"30 from North, above its throughput of 25": func(p *model.Problem) {
			p.Sources[2].Name = "North"
			for h := range p.Hubs {
				p.Hubs[h].Throughput, p.Hubs[h].Shared = new(uncertain.Exact(25)), true
			}
		},
		"ships 0 on North → South, below its minimum of 2": func(p *model.Problem) { p.Minimum = exactSeries(0, 0, 2, 0, 0, 0) },
		"30 in all on Mill → North, above its limit of 25": func(p *model.Problem) {
			p.Capacity, p.SharedLanes = exactSeries(25, 25, 99, 99, 99, 99), [][]int{{0, 1}}
		},
		"30 in all on Mill → North, below its floor of 35": func(p *model.Problem) {
			p.Minimum, p.SharedLanes = exactSeries(35, 35, 0, 0, 0, 0), [][]int{{0, 1}}
		},
		"ships 0 to South, below its floor of 10": func(p *model.Problem) { p.Destinations[1].MinDemand, p.Destinations[1].Demand = *ten, ten },
		"ships from North, which is closed":       func(p *model.Problem) { p.Sources[1].FixedCost = ten },
		"below the min-open of 1":                 func(p *model.Problem) { p.MinOpen = 1 },
		"serves Shop by more than one lane":       func(p *model.Problem) { p.SingleSource = true },
		"Mill → North, and its trucks hold 0": func(p *model.Problem) {
			p.TruckCapacity, p.TruckCost = exactSeries(8, 0, 0, 0, 0, 0), exactSeries(1, 0, 0, 0, 0, 0)
		},
		"lacks the values of the Solver model": func(p *model.Problem) { p.Side = &model.Side{Variables: []model.Variable{{}}} },
		"breaks the constraint B7": func(p *model.Problem) {
			p.Side = &model.Side{Constraints: []model.Constraint{{Name: "B7", Lanes: []model.Term{{Index: 0, Factor: 1}, {Index: 1, Factor: -1}}, High: 9}}}
		},
		"adds up to 200, not the 140": func(p *model.Problem) { p.Sources[0].HandlingCost = uncertain.Exact(2) },
	} {
		p := depots()
		plan := shipping(p, 20, 10, 0, 20, 0, 10)
		if err := Check(p, plan); err != nil {
			t.Fatal(err)
		}
		change(p)
		if err := Check(p, plan); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want %q", err, fault)
		}
	}
	p := depots()
	if err := Check(p, shipping(p, 15, 10, 0, 20, 0, 10)); err == nil || !strings.Contains(err.Error(), "does not balance at North") {
		t.Errorf("a depot that makes goods: got %v", err)
	}
}

func TestCostsAreSplitByKind(t *testing.T) {
	p := depots()
	p.Sources[1].HandlingCost, p.Sources[1].FixedCost, p.Sources[2].FixedCost = uncertain.Exact(2), new(uncertain.Exact(100)), new(uncertain.Exact(70))
	p.Destinations[2].ShortageCost = new(uncertain.Exact(9))
	p.FixedCost, p.TruckCapacity, p.TruckCost = exactSeries(0, 1000, 0, 5, 0, 0), exactSeries(8, 0, 0, 0, 0, 0), exactSeries(11, 0, 0, 0, 0, 0)
	plan := shipping(p, 20, 0, 0, 20, 0, 0)
	want := model.Costs{
		Transport: []float64{20 + 60 + 3*11}, Handling: []float64{40}, Fixed: []float64{105}, Shortage: []float64{90}, Purchase: []float64{0}, Revenue: []float64{0},
		Holding: []float64{0}, Production: []float64{0},
	}
	if err := Check(p, plan); err != nil || !reflect.DeepEqual(plan.Costs, want) || plan.Totals[0][0] != 348 {
		t.Errorf("got %+v and a total of %v, %v", plan.Costs, plan.Totals, err)
	}
	if !slices.Equal(plan.Open, []int{1}) || plan.Shipments[0].Trucks != 3 || !reflect.DeepEqual(plan.Hubs, [][]float64{{20}, {0}}) {
		t.Errorf("got %+v", plan)
	}
	p.MaxOpen = new(1)
	if err := Check(p, BuildChosen(p, 1, plan.Shipments, []int{2}, nil)); err == nil || !strings.Contains(err.Error(), "above the max-open") {
		t.Errorf("a second open place: got %v", err)
	}
}

func TestWhatGainsWithoutLimitIsNamed(t *testing.T) {
	p := depots()
	p.Objectives[0].Rates = exactSeries(1, 2, 1, 3, -2, 4)
	goal := Only(p, 0, []float64{1})
	if _, err := Solve(t.Context(), Compile(p), goal); !errors.Is(err, mincost.ErrUnbounded) || !strings.Contains(err.Error(), "round North → South → North") {
		t.Errorf("a cycle: got %v", err)
	}
	// A limit far above all supply still binds on a cycle.
	p.Hubs[1].Throughput = new(uncertain.Exact(1e7))
	if outcome, err := Solve(t.Context(), Compile(p), goal); err != nil || outcome.Plan.Hubs[1][0] != 1e7 {
		t.Errorf("a limited cycle: got %+v, %v", outcome.Plan, err)
	}
	p = depots()
	p.Priced, p.Sources[0].Supply, p.Destinations[2] = true, uncertain.Exact(math.Inf(1)), model.Destination{Name: "Shop", SellPrice: uncertain.Exact(5)}
	if _, err := Solve(t.Context(), Compile(p), goal); err == nil || !strings.Contains(err.Error(), "route Mill → North → Shop") {
		t.Errorf("a route: got %v", err)
	}
}

// Shipping to Town ties with paying for its shortage, and narrows a total that falls with Shop's supply.
func TestAFallingTotalIsNarrowed(t *testing.T) {
	ten := uncertain.Exact(10)
	p := &model.Problem{
		Sources: []model.Source{{Name: "Mill", Supply: uncertain.Must(uncertain.Interval(0, 10))}, {Name: "Farm", Supply: ten}},
		Destinations: []model.Destination{
			{Name: "Shop", Demand: &ten, ShortageCost: new(uncertain.Exact(9))}, {Name: "Town", Demand: &ten, ShortageCost: new(uncertain.Exact(4))},
		},
		Lanes:      model.Lanes{First: []int32{0, 1, 2}, To: []int32{0, 1}},
		Objectives: []model.Objective{{Rates: uncertain.SeriesOf(uncertain.Exact(1), uncertain.Must(uncertain.Interval(2, 6)))}},
	}
	outcome, err := Solve(t.Context(), Compile(p), Only(p, 0, LevelWeights(2, nil)))
	if err != nil || !slices.Equal(outcome.Plan.Totals[0], []float64{110, 70}) {
		t.Errorf("got %+v, %v", outcome.Plan, err)
	}
}
