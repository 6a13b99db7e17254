package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// companyWithScenarios has plants, depots to choose and customers on a plane, and 20 scenarios.
func companyWithScenarios(plants, depots, customers int) *model.Problem {
	random, exact := rand.New(rand.NewPCG(25, 1)), uncertain.Exact
	p := &model.Problem{Lanes: model.Lanes{First: []int32{0}}, Objectives: []model.Objective{{Name: "Cost"}}}
	at, demand := make([]complex128, plants+depots+customers), 0.0
	for k := range at {
		at[k] = complex(700*random.Float64(), 700*random.Float64())
	}
	for j := range depots + customers {
		d := model.Destination{Name: fmt.Sprint("Place ", plants+j), Demand: new(exact(0))}
		if j >= depots {
			d.Demand = new(exact(float64(20 + random.IntN(140))))
		}
		p.Destinations, demand = append(p.Destinations, d), demand+d.Demand.Central()
	}
	for i := range plants + depots {
		s, first, end, perKm := model.Source{Name: fmt.Sprint("Place ", i), Supply: exact(math.Round(1.3 * demand / float64(plants)))}, 0, depots, 0.05
		if i >= plants {
			s.Supply, s.FixedCost, first, end, perKm = exact(0), new(exact(math.Round(demand*(2+2*random.Float64())))), depots, depots+customers, 0.14
			p.Hubs = append(p.Hubs, model.Hub{Source: i, Destination: i - plants, Throughput: new(exact(math.Round(demand / 3)))})
		}
		for j := first; j < end; j++ {
			p.Lanes.To = append(p.Lanes.To, int32(j))
			p.Objectives[0].Rates.Append(exact(math.Round(6 + perKm*math.Hypot(real(at[i]-at[plants+j]), imag(at[i]-at[plants+j])))))
		}
		p.Sources, p.Lanes.First = append(p.Sources, s), append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	for k := range 20 {
		place := model.Selection{Places: []string{p.Sources[k%len(p.Sources)].Name}}
		edit := [...]model.Edit{
			{What: model.SubjectStatus, Where: place, Status: model.Closed},
			{What: model.SubjectRate, Where: place, How: model.AddShare, Value: exact(0.3)},
			{What: "Demand", How: model.AddShare, Value: exact(float64(k-10) / 50)},
		}[k%3]
		p.Scenarios = append(p.Scenarios, model.Scenario{Name: fmt.Sprint("Scenario ", k), Edits: []model.Edit{edit}})
	}
	return p
}

func TestScenariosAreTheSameOnAnyNumberOfWorkers(t *testing.T) {
	p := companyWithScenarios(2, 5, 15)
	alone, err := Analyze(t.Context(), p, Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	together, err := Analyze(t.Context(), p, Options{Workers: 7})
	if err != nil || !reflect.DeepEqual(alone.WhatIfs, together.WhatIfs) {
		t.Errorf("seven workers give other answers than one (%v)", err)
	}
}

func TestADeadlineKeepsTheScenariosThatAreDone(t *testing.T) {
	r := analyzeWithin(t, 5*time.Second, "scenarios", companyWithScenarios(2, 5, 15), Options{})
	first, last := r.WhatIfs.Scenarios[0], r.WhatIfs.Scenarios[19]
	if !r.CutShort || first.Plan == nil || last.Plan != nil || last.Infeasible || last.Reason == "" {
		t.Errorf("cut short: %v; the first scenario has the plan %v, and the last %v (%s)", r.CutShort, first.Plan != nil, last.Plan != nil, last.Reason)
	}
}

func TestAScenarioMayChangeASettingOfTheOptions(t *testing.T) {
	p := companyWithScenarios(2, 5, 15)
	p.Scenarios = []model.Scenario{{Name: "One more", Edits: []model.Edit{{What: model.SubjectMaxOpen, How: model.AddAmount, Value: uncertain.Exact(1)}}}}
	r, err := Analyze(t.Context(), p, Options{MaxOpen: new(1)})
	if err != nil {
		t.Fatal(err)
	}
	if w := r.WhatIfs; len(w.Base.OpenSites()) != 1 || len(w.Scenarios[0].OpenSites()) != 2 || w.Scenarios[0].Kept != nil {
		t.Errorf("the base opens %v, and the scenario %v", w.Base.OpenSites(), w.Scenarios[0].OpenSites())
	}
}

func BenchmarkTwentyScenarios(b *testing.B) {
	for _, single := range []bool{false, true} {
		b.Run(fmt.Sprint("single-source=", single), func(b *testing.B) {
			p := companyWithScenarios(4, 8, 120)
			for b.Loop() {
				r, err := Analyze(b.Context(), p, Options{SingleSource: single, Workers: 2})
				if err != nil {
					b.Fatal(err)
				}
				unproven := 0.0
				for _, w := range r.WhatIfs.Scenarios {
					if w.Gap != nil {
						unproven++
					}
				}
				b.ReportMetric(unproven, "unproven")
			}
		})
	}
}

func TestTheNextBestSourceOfALargeTableIsTheCheapestOfAllItsLanes(t *testing.T) {
	p := companyWithScenarios(1, 30, 400)
	p.Scenarios = nil
	for i := range p.Sources {
		p.Sources[i].FixedCost = nil
	}
	r, err := Analyze(t.Context(), p, Options{Draws: new(int64(0))})
	if err != nil {
		t.Fatal(err)
	}
	least := map[string]float64{}
	for lane := range p.Lanes.Len() {
		name, found := p.Destinations[p.Lanes.To[lane]].Name, r.Sensitivity.Lanes.At(lane)
		if old, known := least[name]; found.Quantity == 0 && (!known || found.Reduced < old) {
			least[name] = found.Reduced
		}
	}
	for _, served := range r.Serving.Customers {
		if served.Quantity > 0 && (served.Next == nil || served.Next.Extra != least[served.Name]) {
			t.Errorf("the next source of %s is %+v, want an extra of %v", served.Name, served.Next, least[served.Name])
		}
	}
}
