package exporter_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
	"github.com/greyhaul/greyhaul/exporter/internal/jsonout"
	"github.com/greyhaul/greyhaul/exporter/internal/report"
)

// twoTowns costs 480 from Leeds and Lyon, which pays a rent of 100. Today Leeds serves both towns for 740, and ships 10 more than it may.
func twoTowns() *model.Problem {
	exact := uncertain.Exact
	lyon := model.Selection{Places: []string{"Lyon"}}
	return &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: exact(90)}, {Name: "Lyon", Supply: exact(70), FixedCost: new(exact(100))}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(exact(40))}, {Name: "Graz", Demand: new(exact(60))}},
		Lanes:        model.AllLanes(2, 2),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{5, 9, 8, 3})}},
		Today:        []model.ActualShipment{{From: "Leeds", To: "Cork", Quantity: 20, Paid: new(110.0)}, {From: "Leeds", To: "Graz", Quantity: 10, Paid: new(90.0)}},
		Scenarios: []model.Scenario{
			{Name: "Rent", Edits: []model.Edit{{What: "Fixed cost", Where: lyon, Value: exact(500)}, {What: "Supply", How: model.AddShare, Value: exact(1)}}},
			{Name: "Strike", Edits: []model.Edit{{What: model.SubjectStatus, Where: model.Selection{Places: []string{"Leeds"}}, Status: model.Closed}}},
			{Name: "Quota", Edits: []model.Edit{{What: "Min demand", Value: exact(500)}}},
		},
	}
}

func wantPhrases(t *testing.T, where, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%s lacks %q: %s", where, phrase, text)
		}
	}
}

func TestTheFirstPageLeadsWithTheSaving(t *testing.T) {
	r := analyze(t, twoTowns(), engine.Options{})
	book := reportOf(t, r)
	summary := book.text("Summary")
	wantPhrases(t, "the first page", summary, "The plan saves 260 (35%) against today", "To get there: open Lyon; serve 1 customer", "5% below the 200 that was paid")
	if strings.Index(summary, "The plan saves") > strings.Index(summary, "The cheapest plan") {
		t.Errorf("the saving does not lead: %s", summary)
	}
	wantPhrases(t, "Today", book.text("Today"), "Total cost 740 480 -260", "Leeds supply 90 100", "Graz Leeds Lyon 60")
	wantPhrases(t, "the terminal's line", report.Answer(r), "saves 260 (35%) against today", "Rent: +260, Strike: 30 units short and Quota: no plan")
}

func TestAScenarioThatLeavesMoreShortIsNoSaving(t *testing.T) {
	book := reportOf(t, analyze(t, twoTowns(), engine.Options{}))
	text := book.text("Scenarios")
	wantPhrases(t, "Scenarios", text, "No saving: 30 units more short", "More demand goes unmet under “Strike”", "Rent 0 740 880 140 1 Closes Lyon", "No plan is possible")
	if strings.Contains(text, "best scenario") || strings.Contains(text, "Better") {
		t.Errorf("a scenario passes for a saving: %s", text)
	}
	wantPhrases(t, "Customers", book.text("Customers"), "Graz Lyon 60 280", "All  100 480")
}

func TestAGreatCircleIsHeadedAsAStraightLine(t *testing.T) {
	p := twoTowns()
	p.Origin.Locations = []model.Location{{Name: "Leeds", Latitude: 53.8, Longitude: -1.5}, {Name: "Cork", Latitude: 51.9, Longitude: -8.5}}
	wantPhrases(t, "Customers", reportOf(t, analyze(t, p, engine.Options{})).text("Customers"), "Straight-line km")
}

func TestShipmentsWithNoRateLeaveNoSaving(t *testing.T) {
	p := twoTowns()
	p.Today = append(p.Today, model.ActualShipment{From: "Bern", To: "Graz", Quantity: 1})
	r := analyze(t, p, engine.Options{})
	summary := reportOf(t, r).text("Summary")
	if wantPhrases(t, "the first page", summary, "no total for today", "Bern → Graz"); strings.Contains(summary, "The plan saves") || r.Baseline.Priced != nil {
		t.Errorf("there is a saving or a price: %s", summary)
	}
}

func TestStudiesInJSONAndCSV(t *testing.T) {
	r := analyze(t, twoTowns(), engine.Options{})
	var text bytes.Buffer
	must(t, jsonout.Body(&text, r))
	var body struct{ Scenarios, Serving, Baseline json.RawMessage }
	must(t, json.Unmarshal(text.Bytes(), &body))
	wantPhrases(t, "scenarios", string(body.Scenarios),
		`"name":"Rent","status":"optimal","reason":null,"proven":true,"total":740,"shortage":0,"delivered":100,"open":[],"change":260,"saving":-260,"total_if_kept":880`,
		`"status":"short","reason":null,"proven":true,"total":360,"shortage":30,"delivered":70,"open":["Lyon"],"change":-120,"saving":null`,
		`"name":"Quota","status":"infeasible"`)
	wantPhrases(t, "baseline", string(body.Baseline), `"saving":260,"priced":190,"paid":200,"over_limits":[{"name":"Leeds","what":"supply","limit":90,"today":100}]`)
	wantPhrases(t, "serving", string(body.Serving), `"cost":200,"per_unit":5,"earned":null,"sources":["Leeds"],"distance":null,"next_from":"Lyon","next_extra":3`)

	var names []string
	for _, table := range exporter.CSVTables(r) {
		must(t, table.Write(&text))
		names = append(names, table.Name)
	}
	for _, name := range []string{"today", "today-over-limits", "today-shipments", "scenarios", "scenario-sites", "scenario-shipments", "customers"} {
		if !slices.Contains(names, name) {
			t.Errorf("there is no table %s among %v", name, names)
		}
	}
}
