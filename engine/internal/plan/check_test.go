package plan

import (
	"fmt"
	"math"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func TestCheckNamesEachFault(t *testing.T) {
	exact := uncertain.Exact
	p := &model.Problem{
		Sources:      []model.Source{{Name: "Leeds", Supply: exact(10), MinSupply: exact(2)}},
		Destinations: []model.Destination{{Name: "Cork", Demand: new(uncertain.Must(uncertain.Interval(4, 8)))}, {Name: "Gent", Demand: new(exact(6))}},
		Lanes:        model.AllLanes(1, 2),
		Objectives:   []model.Objective{{Rates: uncertain.ExactSeries([]float64{1, 2})}},
		Capacity:     uncertain.ExactSeries([]float64{9, 5}),
	}
	ship := func(cork, gent [2]float64) *model.Plan {
		return Build(p, 2, []model.Shipment{{Lane: 0, Quantity: cork[:]}, {Lane: 1, Quantity: gent[:]}})
	}
	altered := func(alter func(*model.Plan)) *model.Plan {
		plan := ship([2]float64{4, 5}, [2]float64{5, 5})
		alter(plan)
		return plan
	}
	for want, plan := range map[string]*model.Plan{
		"<nil>":                     altered(func(*model.Plan) {}),
		"ships −3 on Leeds → Cork":  ship([2]float64{-3, 5}, [2]float64{5, 5}),
		"ships NaN on Leeds → Cork": ship([2]float64{math.NaN(), 5}, [2]float64{5, 5}),
		"ships [4, 3] on Leeds → Cork, which is out of order":                ship([2]float64{4, 3}, [2]float64{5, 5}),
		"ships 6 on Leeds → Gent at the high level, above its capacity of 5": ship([2]float64{4, 4}, [2]float64{5, 6}),
		"ships 13 from Leeds at the high level, above its limit of 10":       ship([2]float64{4, 8}, [2]float64{5, 5}),
		"ships 1 from Leeds at the low level, below its floor of 2":          ship([2]float64{1, 5}, [2]float64{0, 5}),
		"ships 5 to Cork at the low level, above its limit of 4":             ship([2]float64{5, 5}, [2]float64{5, 5}),
		"leaves 4 short, not the 0 it claims":                                altered(func(plan *model.Plan) { plan.Shortage[1] = 0 }),
		"adds up to 14, not the 13 it claims":                                altered(func(plan *model.Plan) { plan.Totals[0][0]-- }),
		"lists lane 2, which is closed, repeated or lacks a level":           altered(func(plan *model.Plan) { plan.Shipments[1].Lane = 2 }),
	} {
		if got := fmt.Sprint(Check(p, plan)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
