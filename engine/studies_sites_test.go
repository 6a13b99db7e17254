package engine_test

import (
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// twoChains has two plants, two depots and two shops, which are cheap to serve each along its own chain, for 220 in all.
func twoChains() *model.Problem {
	exact := uncertain.Exact
	p := &model.Problem{
		Sources: []model.Source{
			{Name: "Leeds", Supply: exact(100), FixedCost: new(exact(10))}, {Name: "Lyon", Supply: exact(100), FixedCost: new(exact(10))},
			{Name: "Hull", FixedCost: new(exact(20))}, {Name: "Metz", FixedCost: new(exact(20))},
		},
		Destinations: []model.Destination{
			{Name: "Hull", Demand: new(exact(0))}, {Name: "Metz", Demand: new(exact(0))}, {Name: "Cork", Demand: new(exact(40))}, {Name: "Graz", Demand: new(exact(40))},
		},
		Hubs:       []model.Hub{{Source: 2, Destination: 0}, {Source: 3, Destination: 1}},
		Objectives: []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{1, 9, 9, 1, 1, 9, 9, 1})}},
	}
	p.Lanes.First, p.Lanes.To = append(p.Lanes.First, 0, 2, 4, 6, 8), append(p.Lanes.To, 0, 1, 0, 1, 2, 3, 2, 3)
	return p
}

func TestALegThatIsNotListedMakesNoSaving(t *testing.T) {
	ship := func(from, to string) model.ActualShipment {
		return model.ActualShipment{From: from, To: to, Quantity: 40}
	}
	for name, c := range map[string]struct {
		today  []model.ActualShipment
		saving float64
	}{
		"deliveries alone":        {[]model.ActualShipment{ship("Hull", "Cork"), ship("Metz", "Graz")}, 0},
		"the way in alone":        {[]model.ActualShipment{ship("Leeds", "Hull"), ship("Lyon", "Metz")}, 0},
		"one of two deliveries":   {[]model.ActualShipment{ship("Leeds", "Hull"), ship("Lyon", "Metz"), ship("Hull", "Cork")}, 0},
		"one depot serves both":   {[]model.ActualShipment{ship("Hull", "Cork"), ship("Hull", "Graz")}, 290},
		"one plant supplies both": {[]model.ActualShipment{ship("Leeds", "Hull"), ship("Leeds", "Metz"), ship("Hull", "Cork"), ship("Metz", "Graz")}, 310},
	} {
		p := twoChains()
		p.Today = c.today
		r, err := engine.Analyze(t.Context(), p, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if b := r.Baseline; b.Saving == nil || *b.Saving != c.saving || len(b.ExtraSites) > 0 {
			t.Errorf("%s: today costs %v with the extra sites %v, want %v more than 220 with none", name, b.Today.Total(), b.ExtraSites, c.saving)
		}
	}
}
