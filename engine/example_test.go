package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// Two plants serve two cities. One rate and one demand are known only within bounds.
func ExampleAnalyze() {
	exact := uncertain.Exact
	between := func(low, high float64) uncertain.Number { return uncertain.Must(uncertain.Interval(low, high)) }
	problem := &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: exact(50)}, {Name: "Lyon", Supply: exact(60)}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(exact(40))}, {Name: "Graz", Demand: new(between(55, 65))}},
		Lanes:        model.AllLanes(2, 2),
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.SeriesOf(between(4, 6), exact(9), exact(8), exact(3))}},
	}
	result, err := engine.Analyze(context.Background(), problem, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "at", result.Plan.Totals[0])
	for _, shipment := range result.Plan.Shipments {
		fmt.Println(problem.LaneName(shipment.Lane), shipment.Quantity)
	}
	fmt.Println("best", result.Range.Best, "worst", result.Range.Worst, "proven", result.Range.Proven)
	// Output:
	// optimal at [325 465]
	// Leeds → Cork [40 40]
	// Leeds → Graz [0 5]
	// Lyon → Graz [55 60]
	// best 325 worst 465 proven true
}

// With two objectives, the result also holds the corners of the trade-off between them.
func ExampleAnalyze_twoObjectives() {
	problem := &model.Problem{
		Sources: []model.Source{
			{Name: "Barge", Supply: uncertain.Exact(10)}, {Name: "Rail", Supply: uncertain.Exact(10)}, {Name: "Road", Supply: uncertain.Exact(10)},
		},
		Destinations: []model.Destination{{Name: "Basel", Demand: new(uncertain.Exact(10))}},
		Lanes:        model.AllLanes(3, 1),
		Objectives: []model.Objective{
			{Name: "Cost", Rates: uncertain.ExactSeries([]float64{2, 3, 8})},
			{Name: "Days", Rates: uncertain.ExactSeries([]float64{7, 3, 1})},
		},
	}
	result, err := engine.Analyze(context.Background(), problem, engine.Options{Weights: []float64{2, 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("frontier", result.TradeOff.Frontier)
	fmt.Println("chosen", result.TradeOff.Chosen)
	// Output:
	// frontier [[20 70] [30 30] [80 10]]
	// chosen [30 30]
}
