package plan

import (
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The plan is built before the problem gains its contract, so it knows nothing of that.
func TestCheckHoldsAPlanToEachContract(t *testing.T) {
	number, rail := func(v float64) *uncertain.Number { return new(uncertain.Exact(v)) }, model.Selection{Carriers: []string{"Rail"}}
	for _, c := range []struct {
		want   string
		change func(*model.Problem)
	}{
		{"30 in all on Rail, above its limit of 29", func(p *model.Problem) { p.Limits = []model.Limit{{Where: rail, Max: number(29)}} }},
		{"below its floor of 31", func(p *model.Problem) { p.Limits = []model.Limit{{Where: rail, Min: *number(31)}} }},
		{"above its limit of 25", func(p *model.Problem) { p.Limits = []model.Limit{{Where: rail, MaxShare: number(0.25)}} }},
		{"below its floor of 50", func(p *model.Problem) { p.Limits = []model.Limit{{Where: rail, MinShare: *number(0.5)}} }},
		{"uses 3 trucks on all, which has 2", func(p *model.Problem) { p.Limits = []model.Limit{{Trucks: number(2)}} }},
		{"below its minimum if used of 40", func(p *model.Problem) { p.MinIfUsed = uncertain.ExactSeries([]float64{40, 40}) }},
		{"longer than the max-distance of 5", func(p *model.Problem) { p.Distances, p.MaxDistance = []float64{5, 6}, new(5.0) }},
		{"adds up to 880,", func(p *model.Problem) {
			p.Discounts = []model.Discount{{Where: rail, From: *number(30), Share: *number(0.5)}}
		}},
		{"adds up to 850,", func(p *model.Problem) { p.Bands = []model.Band{{Lane: 1, From: *number(30), Rate: *number(5)}} }},
		{"adds up to 1,200,", func(p *model.Problem) { p.MinCharge = uncertain.ExactSeries([]float64{500, 500}) }},
	} {
		p := &model.Problem{
			Sources: []model.Source{{Name: "Mill", Supply: *number(100)}}, Destinations: []model.Destination{{Name: "Town", Demand: number(100)}},
			Lanes: model.Lanes{First: []int32{0, 2}, To: []int32{0, 0}}, Modes: []string{"Road", "Rail"},
			Objectives: []model.Objective{{Rates: uncertain.ExactSeries([]float64{10, 12})}},
			TruckCost:  uncertain.ExactSeries([]float64{0, 0}), TruckCapacity: uncertain.ExactSeries([]float64{24, 0}),
		}
		plan := Build(p, 1, []model.Shipment{{Lane: 0, Quantity: []float64{70}}, {Lane: 1, Quantity: []float64{30}}})
		c.change(p)
		if err := Check(p, plan); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
