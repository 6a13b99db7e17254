package model_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func series(values ...float64) uncertain.Series { return uncertain.ExactSeries(values) }

// millAndDepot has five lanes: Mill → Depot by Rail and Road, Mill → Cork by Road, and Depot → Cork and Graz by Van.
func millAndDepot() *model.Problem {
	exact := uncertain.Exact
	return &model.Problem{
		Sources:      []model.Source{{Name: "Mill", Supply: exact(100)}, {Name: "Depot", FixedCost: new(exact(50))}},
		Destinations: []model.Destination{{Name: "Depot", Demand: new(exact(0))}, {Name: "Cork", Demand: new(exact(10))}, {Name: "Graz", Demand: new(exact(110))}},
		Hubs:         []model.Hub{{Source: 1, Destination: 0, Throughput: new(exact(80))}},
		Lanes:        model.Lanes{First: []int32{0, 3, 5}, To: []int32{0, 0, 1, 1, 2}},
		Modes:        []string{"Rail", "Road", "Road", "Van", "Van"},
		Objectives:   []model.Objective{{Name: "Cost", Rates: series(2, 0, 11, 5, 6)}, {Name: "Days", Rates: series(3, 1, 1, 1, 1)}},
		Groups:       []model.PlaceGroup{{Name: "East", Places: []string{"Depot", "Graz"}}},
		// Road has a surcharge of a tenth, and goes to the depot by whole trucks.
		Surcharge: series(0, 0.1, 0.1, 0, 0), TruckCost: series(0, 110, 0, 0, 0), TruckCapacity: series(0, 20, 0, 0, 0), MinCharge: series(0, 0, 22, 0, 0),
		Bands:     []model.Band{{Lane: 2, From: exact(5), Rate: exact(8.8)}},
		Distances: []float64{100, 100, 300, 200, 50}, MaxDistance: new(250.0),
		Limits: []model.Limit{{Name: "Wagons", Where: model.Selection{Carriers: []string{"Rail"}}, Max: new(exact(40))}},
		Discounts: []model.Discount{
			{Where: model.Selection{Carriers: []string{"Van"}}, From: exact(90), Share: exact(0.1)},
			{Where: model.Selection{Carriers: []string{"Van"}}, From: exact(50), Share: exact(0.05)},
		},
	}
}

func places(names ...string) model.Selection   { return model.Selection{Places: names} }
func carriers(names ...string) model.Selection { return model.Selection{Carriers: names} }

func route(from, to string) model.Selection {
	return model.Selection{Routes: []model.Route{{From: from, To: to}}}
}

func TestSelections(t *testing.T) {
	east := []string{"East"}
	for _, c := range []struct {
		where                        model.Selection
		lanes, sources, destinations []int
	}{
		{model.Selection{}, []int{0, 1, 2, 3, 4}, []int{0, 1}, []int{0, 1, 2}},
		{places("Depot"), []int{0, 1, 3, 4}, []int{1}, []int{0}},
		{places("Cork", "Graz"), []int{2, 3, 4}, nil, []int{1, 2}},
		{model.Selection{Groups: east, Places: []string{"Cork"}}, []int{3}, nil, nil},
		{model.Selection{To: east}, []int{0, 1, 4}, nil, []int{0, 2}},
		{model.Selection{From: east}, []int{3, 4}, []int{1}, nil},
		{model.Selection{Places: []string{"Cork"}, Carriers: []string{"Road", "Rail"}}, []int{2}, nil, nil},
		{route("Mill", "East"), []int{0, 1}, nil, nil},
	} {
		p := millAndDepot()
		lanes, err := p.SelectLanes(c.where)
		sources, destinations, placesErr := p.SelectPlaces(c.where)
		if err != nil || placesErr != nil || !slices.Equal(lanes, c.lanes) || !slices.Equal(sources, c.sources) || !slices.Equal(destinations, c.destinations) {
			t.Errorf("%v selects the lanes %v and the places %v and %v (%v), want %+v", c.where, lanes, sources, destinations, err, c)
		}
	}
}

func TestWhatEachEditChanges(t *testing.T) {
	const replace, amount, share = model.Replace, model.AddAmount, model.AddShare
	freight := func(p *model.Problem) string {
		return fmt.Sprint(p.Objectives[0].Rates.Central(), p.TruckCost.At(1), p.MinCharge.At(2), p.Bands[0].Rate)
	}
	demands := func(p *model.Problem) string {
		return fmt.Sprint(p.Destinations[0].Demand, p.Destinations[1].Demand, p.Destinations[2].Demand)
	}
	capacities := func(p *model.Problem) string {
		return fmt.Sprint(p.Sources[0].Supply, p.Sources[1].Supply, p.Hubs[0].Throughput, p.Limits[len(p.Limits)-1].Max, p.Capacity.Central())
	}
	fixedCosts := func(p *model.Problem) string {
		return fmt.Sprint(p.Sources[0].FixedCost, p.Sources[1].FixedCost, p.FixedCost.Central())
	}
	tiers := func(p *model.Problem) string { return fmt.Sprint(p.Discounts[1].Share, p.Discounts[0].Share) }
	for _, c := range []struct {
		edit  model.Edit
		value float64
		read  func(*model.Problem) string
		want  string
	}{
		{model.Edit{What: model.SubjectRate, How: share}, 0.5, freight, "[3 0 16.5 7.5 9] 165 33 13.2"},
		{model.Edit{What: model.SubjectRate, Where: route("Mill", "Cork"), How: replace}, 5, freight, "[2 0 5.5 5 6] 110 22 5.5"},
		{model.Edit{What: model.SubjectRate, Where: route("Mill", "Depot"), How: amount}, 10, freight, "[12 0 11 5 6] 121 22 8.8"},
		{model.Edit{What: model.SubjectSurcharge, How: replace}, 0.2, freight, "[2 0 12 5 6] 120 24 9.6"},
		{model.Edit{What: model.SubjectSurcharge, Where: carriers("Van"), How: amount}, 0.2, freight, "[2 0 11 6 7.2] 110 22 8.8"},
		{model.Edit{What: model.SubjectObjective, Name: "Cost", Where: route("Mill", "Cork"), How: replace}, 5, freight, "[2 0 5 5 6] 110 22 8.8"},
		{model.Edit{What: "Band rate", Tier: 1, How: replace}, 7, freight, "[2 0 11 5 6] 110 22 7"},
		{model.Edit{What: "Demand", Where: model.Selection{Groups: []string{"East"}}, How: share}, 0.2, demands, "0 10 132"},
		{model.Edit{What: "Demand", How: amount}, 5, demands, "0 15 115"},
		{model.Edit{What: "Demand", Where: places("Depot", "Cork"), How: replace}, 5, demands, "5 5 110"},
		{model.Edit{What: model.SubjectCapacity, How: share}, -0.5, capacities, "50 0 40 40 []"},
		{model.Edit{What: model.SubjectCapacity, Where: carriers("Rail"), How: amount}, 5, capacities, "100 0 80 45 []"},
		{model.Edit{What: model.SubjectCapacity, Where: carriers("Van"), How: replace}, 5, capacities, "100 0 80 5 []"},
		{model.Edit{What: model.SubjectCapacity, Where: route("Depot", "Graz"), How: replace}, 5, capacities, "100 0 80 40 [+Inf +Inf +Inf +Inf 5]"},
		{model.Edit{What: "Max", Name: "Wagons", How: share}, 1, capacities, "100 0 80 80 []"},
		{model.Edit{What: "Fixed cost", How: amount}, 10, fixedCosts, "<nil> 60 []"},
		{model.Edit{What: "Fixed cost", Where: places("Mill"), How: replace}, 10, fixedCosts, "10 50 []"},
		{model.Edit{What: "Fixed cost", Where: carriers("Rail"), How: replace}, 10, fixedCosts, "<nil> 50 [10 0 0 0 0]"},
		{model.Edit{What: "Discount", Where: carriers("Van"), How: amount}, 0.02, tiers, "0.07 0.12"},
		{model.Edit{What: "Discount", Tier: 2, How: replace}, 0.3, tiers, "0.05 0.3"},
		{model.Edit{What: model.SubjectMaxDistance, How: amount}, -100, func(p *model.Problem) string { return fmt.Sprint(p.TooFar()) }, "[2 3]"},
		{model.Edit{What: model.SubjectMaxDistance, How: replace}, math.Inf(1), func(p *model.Problem) string { return fmt.Sprint(p.TooFar()) }, "[]"},
	} {
		p := millAndDepot()
		c.edit.Value = uncertain.Exact(c.value)
		q, err := p.With(model.Scenario{Edits: []model.Edit{c.edit}})
		if err != nil {
			t.Errorf("%s of %v: %v", c.edit.What, c.edit.Where, err)
		} else if got := c.read(q); got != c.want {
			t.Errorf("%s of %v gives %s, want %s", c.edit.What, c.edit.Where, got, c.want)
		}
		if !reflect.DeepEqual(p, millAndDepot()) {
			t.Errorf("%s of %v changed the base", c.edit.What, c.edit.Where)
		}
	}
}

func TestAnEditThatCannotBeMadeIsNamed(t *testing.T) {
	one := uncertain.Exact(1)
	for want, edit := range map[string]model.Edit{
		`no place "Atlantis"`:          {What: model.SubjectStatus, Where: places("Atlantis")},
		"selects no lane":              {What: model.SubjectRate, Where: route("Cork", "Mill")},
		"no place that can have":       {What: "Supply", Where: places("Cork")},
		"no place with a shortage":     {What: "Shortage cost", How: model.AddShare, Value: one},
		"nothing that a scenario can":  {What: "Weather"},
		"no max open to change":        {What: model.SubjectMaxOpen, How: model.AddAmount, Value: one},
		"setting of the whole problem": {What: model.SubjectMinOpen, Where: places("Mill"), Value: one},
		"has no prices":                {What: "Sell price", Value: one},
		"needs periods":                {What: model.SubjectLeadTime, Value: one},
		"has 2 tiers":                  {What: "Discount", Value: one},
		"no discount":                  {What: "Discount", Where: carriers("Rail"), Value: one},
		`no limit "Barges"`:            {What: "Max", Name: "Barges", Value: one},
	} {
		_, err := millAndDepot().With(model.Scenario{Name: "Odd", Edits: []model.Edit{{What: model.SubjectRate, How: model.AddShare}, edit}})
		if fault, is := errors.AsType[*model.ScenarioError](err); !is || fault.Edit != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q of the second edit", err, want)
		}
	}
	p := millAndDepot()
	p.Scenarios = []model.Scenario{{Name: "Slump", Edits: []model.Edit{{What: "Demand", How: model.AddAmount, Value: uncertain.Exact(-20)}}}}
	if err := p.Validate(); err == nil || !strings.Contains(err.Error(), `"Slump", the demand of Cork is -10`) {
		t.Errorf("a demand below zero gives %v", err)
	}
}

// withLeadTime has a mill and a shop in three periods, and a rate for each period in which goods can leave.
func withLeadTime(leadTime int, rates ...float64) *model.Problem {
	p := &model.Problem{Periods: []string{"May", "June", "July"}, Lanes: model.Lanes{First: []int32{0}}, Objectives: []model.Objective{{Rates: series(rates...)}}}
	for period := range p.Periods {
		p.Sources = append(p.Sources, model.Source{Name: "Mill", Period: period})
		p.Destinations = append(p.Destinations, model.Destination{Name: "Shop", Period: period})
		if period+leadTime < len(p.Periods) {
			p.Lanes.To = append(p.Lanes.To, int32(period+leadTime))
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	return p
}

func TestALeadTimeGivesTheLanesThatTheBaseWouldHaveHad(t *testing.T) {
	changedTo := func(p *model.Problem, leadTime float64) (*model.Problem, error) {
		return p.With(model.Scenario{Edits: []model.Edit{{What: model.SubjectLeadTime, Value: uncertain.Exact(leadTime)}}})
	}
	for _, c := range []struct {
		base, want *model.Problem
		leadTime   float64
	}{{withLeadTime(0, 1, 2, 3), withLeadTime(1, 1, 2), 1}, {withLeadTime(2, 4), withLeadTime(1, 4, 4), 1}, {withLeadTime(1, 4, 4), withLeadTime(0, 4, 4, 4), 0}} {
		got, err := changedTo(c.base, c.leadTime)
		if err != nil || !reflect.DeepEqual(got.Lanes, c.want.Lanes) || !slices.Equal(got.Objectives[0].Rates.Central(), c.want.Objectives[0].Rates.Central()) {
			t.Errorf("got %+v (%v), want the lanes %+v", got, err, c.want.Lanes)
		}
	}
	if _, err := changedTo(withLeadTime(1, 4, 5), 0); err == nil || !strings.Contains(err.Error(), "could leave in July") {
		t.Errorf("a departure with no known rate gives %v", err)
	}
}
