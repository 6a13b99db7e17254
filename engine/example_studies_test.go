package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Today, Leeds serves both cities. The result says what the plan saves, what two scenarios would change, and what each city costs.
func ExampleAnalyze_scenarios() {
	exact := uncertain.Exact
	problem := &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: exact(100)}, {Name: "Lyon", Supply: exact(70)}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(exact(40))}, {Name: "Graz", Demand: new(exact(60))}},
		Lanes:        model.AllLanes(2, 2),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{5, 9, 8, 3})}},
		Today:        []model.ActualShipment{{From: "Leeds", To: "Cork", Quantity: 38}, {From: "Leeds", To: "Graz", Quantity: 61}},
		Scenarios: []model.Scenario{
			{Name: "Fuel", Edits: []model.Edit{{What: model.SubjectRate, How: model.AddShare, Value: exact(0.1)}}},
			{Name: "Leeds closes", Edits: []model.Edit{{What: model.SubjectStatus, Where: model.Selection{Places: []string{"Leeds"}}, Status: model.Closed}}},
		},
	}
	result, err := engine.Analyze(context.Background(), problem, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("today", result.Baseline.Today.Total(), "saving", *result.Baseline.Saving)
	for _, whatIf := range result.WhatIfs.Scenarios {
		fmt.Println(whatIf.Name, "total", whatIf.Total(), "short", whatIf.Shortage(), "comparable", whatIf.Saving != nil)
	}
	for _, served := range result.Serving.Customers {
		fmt.Println(served.Name, "costs", served.Cost.Total(), "and a unit from", served.Next.Name, "would add", served.Next.Extra)
	}
	// Output:
	// today 740 saving 360
	// Fuel total 418 short 0 comparable true
	// Leeds closes total 260 short 30 comparable false
	// Cork costs 200 and a unit from Lyon would add 3
	// Graz costs 180 and a unit from Leeds would add 6
}
