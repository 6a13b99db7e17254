package engine

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/cbc/cbctest"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// millAndShop makes up to 10 a month for 5 each, keeps them for 1 a month, and ships them for 2.
func millAndShop(demands ...float64) *model.Problem {
	p := &model.Problem{Periods: []string{"Jan", "Feb", "Mar", "Apr"}[:len(demands)], Objectives: []model.Objective{{Name: "Cost"}}}
	p.Lanes.First = []int32{0}
	for t, demand := range demands {
		p.Sources = append(p.Sources, model.Source{Name: "Mill", Period: t, Supply: uncertain.Exact(10), ProductionCost: uncertain.Exact(5)})
		p.Destinations = append(p.Destinations, model.Destination{Name: "Shop", Period: t, Demand: new(uncertain.Exact(demand))})
		p.Stocks = append(p.Stocks, model.Stock{Place: t, HoldingCost: uncertain.Exact(1)})
		p.Lanes.First, p.Lanes.To = append(p.Lanes.First, int32(t+1)), append(p.Lanes.To, int32(t))
		p.Objectives[0].Rates.Append(uncertain.Exact(2))
	}
	return p
}

func TestCausesNameTheirPeriods(t *testing.T) {
	for want, change := range map[string]func(p *model.Problem){
		"The bottleneck in Jan to Mar: 38 is wanted at Shop, but the open lanes can move only 30, from Mill.": func(*model.Problem) {},
		"The bottleneck in Mar: 30 is wanted at Shop, but only 13 can move, from Mill and with the stock at Mill (Feb) at its maximum.": func(p *model.Problem) {
			p.Stocks[1].Max = new(uncertain.Exact(3))
		},
		"The opening stock at Mill (Jan) must ship at least 20, but only 7 can move, to Shop (Jan) and with the stock at Mill (Jan) at its maximum: " +
			"13 missing. Lower the floor, raise a maximum stock, or open another lane.": func(p *model.Problem) {
			p.Stocks[0].Opening, p.Stocks[0].Max = uncertain.Exact(20), new(uncertain.Exact(3))
		},
	} {
		p := millAndShop(4, 4, 30, 1)
		change(p)
		r := analyzeWithoutDraws(t, 0, p)
		if said := slices.Concat(r.Errors, r.Warnings); !slices.ContainsFunc(said, func(n model.Note) bool { return n.Message == want }) {
			t.Errorf("got %v, want %s", said, want)
		}
	}
}

func TestMoreDemandCanBeCheaperWithOpeningStock(t *testing.T) {
	p := millAndShop(0, 0, 0)
	p.Stocks[0].Opening, p.Destinations[0].Demand = uncertain.Exact(10), new(uncertain.Must(uncertain.Interval(2, 6)))
	if r := analyzeWithoutDraws(t, 0, p).Range; r.Best != 6*2+4*3 || r.Worst != 2*2+8*3 || r.Scenario.Demand[0] != 2 {
		t.Errorf("got %+v", r)
	}
}

func TestAHorizonThatIsShortInOnePeriodHasARange(t *testing.T) {
	p := millAndShop(15, 0)
	p.Destinations[1].Demand = new(uncertain.Must(uncertain.Interval(2, 6)))
	if r := analyzeWithoutDraws(t, 0, p).Range; !r.PartlyShort || r.Best != 12*7 || r.Worst != 16*7 || !r.Proven || r.LargestShortage != 5 {
		t.Errorf("got %+v", r)
	}
	if r := analyzeWithoutDraws(t, 0, millAndShop(15, 3)).Range; !r.PartlyShort || r.Best != 13*7 || r.Worst != 13*7 {
		t.Errorf("with exact numbers, got %+v", r)
	}
}

func TestTheBookingAndThePapersAreLeftOutOverPeriods(t *testing.T) {
	p := millAndShop(4, 4)
	p.Objectives[0].Rates = uncertain.SeriesOf(uncertain.Must(uncertain.Interval(1, 2)), uncertain.Exact(2))
	r, err := Analyze(t.Context(), p, Options{ServiceLevel: 0.9})
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Omitted) != 1 || r.Omitted[0].Stage != result.StageBooking || !strings.Contains(r.Omitted[0].Reason, "periods") {
		t.Errorf("got %+v", r.Omitted)
	}
	if _, err := Analyze(t.Context(), p, Options{Method: FuzzySimplex}); err == nil || !strings.Contains(err.Error(), "periods") {
		t.Errorf("a published method gives %v", err)
	}
}

func TestTheCheckFindsFaultsInStock(t *testing.T) {
	for want, change := range map[string]func(p *model.Problem, made *model.Plan){
		"lacks a stock":                 func(_ *model.Problem, made *model.Plan) { made.Stocks = nil },
		"keeps 4 at Mill (Jan), above":  func(p *model.Problem, _ *model.Plan) { p.Stocks[0].Max = new(uncertain.Exact(3)) },
		"keeps 0 at Mill (Feb), below":  func(p *model.Problem, _ *model.Plan) { p.Stocks[1].Closing = uncertain.Exact(1) },
		"keeps 4 in all at Mill (Jan)":  func(p *model.Problem, _ *model.Plan) { p.Stocks[0].SharedMin = uncertain.Exact(5) },
		"ships 11 from Mill (Feb)":      func(_ *model.Problem, made *model.Plan) { made.Stocks[1][0] = 1 },
		"takes 7 from Mill (Jan), not ": func(p *model.Problem, _ *model.Plan) { p.Stocks[0].Opening = uncertain.Exact(1) },
		"adds up to":                    func(p *model.Problem, _ *model.Plan) { p.Stocks[0].HoldingCost = uncertain.Exact(2) },
	} {
		p := millAndShop(4, 14)
		made := analyzeWithoutDraws(t, 0, p).Plan
		change(p, made)
		if err := plan.Check(p, made); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheMPSFileOverPeriodsHasThePlansOptimum(t *testing.T) {
	cbctest.Find(t)
	objective := regexp.MustCompile(`(?:Objective value:|Optimal - objective value)\s+(\S+)`)
	for seed := range uint64(networktest.Trials(60)) {
		shape := networktest.Shape{Levels: 1 + int(seed%2), Rates: 0.3, Places: 0.3}
		p := randomHorizon(seed, shape)
		networktest.AddChoices(rand.New(rand.NewPCG(seed, 25)), shape, p)
		r, err := Analyze(t.Context(), p, Options{MPS: true, Draws: new(int64(0))})
		if err != nil {
			t.Fatal(err)
		}
		if r.Plan == nil {
			continue
		}
		var text strings.Builder
		path := filepath.Join(t.TempDir(), "plan.mps")
		if err := r.MPS(&text); err != nil || os.WriteFile(path, []byte(text.String()), 0o666) != nil {
			t.Fatal(err)
		}
		log, err := exec.CommandContext(t.Context(), "cbc", path, "-preprocess", "off", "-solve", "-quit").Output()
		match := objective.FindSubmatch(log)
		if err != nil || match == nil || strings.Contains(string(log), "uplicate") {
			t.Fatalf("seed %d: %v\n%s", seed, err, log)
		}
		want := plan.Only(p, 0, plan.LevelWeights(p.Levels(), nil)).Value(p, r.Plan)
		if got, _ := strconv.ParseFloat(string(match[1]), 64); math.Abs(got-want) > 1e-4 {
			t.Errorf("seed %d: the file's optimum is %v, want %v", seed, got, want)
		}
	}
}
