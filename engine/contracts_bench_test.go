package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// onAMap returns plants and customers at random places, with a lane by each carrier. A carrier's rates follow the distance,
// at a level of its own and up to a tenth off it. It also returns all the demand, of which the plants have 30% to spare.
func onAMap(random *rand.Rand, plants, customers, carriers int) (p *model.Problem, demand float64) {
	p = &model.Problem{Objectives: []model.Objective{{Name: "Cost"}}, Lanes: model.Lanes{First: []int32{0}}}
	var places [][2]float64
	for j := range customers {
		own := float64(5 + random.IntN(120))
		p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("C", j), Demand: new(uncertain.Exact(own))})
		demand, places = demand+own, append(places, [2]float64{random.Float64(), random.Float64()})
	}
	for i := range plants {
		p.Sources = append(p.Sources, model.Source{Name: fmt.Sprint("P", i), Supply: uncertain.Exact(math.Round(1.3 * demand / float64(plants)))})
		x, y := random.Float64(), random.Float64()
		for j, at := range places {
			for c := range carriers {
				rate := (10 + 80*math.Hypot(at[0]-x, at[1]-y)) * (1 + 0.01*float64(c)) * (0.9 + 0.2*random.Float64())
				p.Lanes.To, p.Modes = append(p.Lanes.To, int32(j)), append(p.Modes, fmt.Sprint("Carrier ", c))
				p.Objectives[0].Rates.Append(uncertain.Exact(math.Round(100*rate) / 100))
			}
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	return p, demand
}

// tender has five carriers quote for every lane. Each has three tiers, and may have half of the demand.
func tender(plants, customers int) *model.Problem {
	const carriers = 5
	random := rand.New(rand.NewPCG(1, 26))
	p, demand := onAMap(random, plants, customers, carriers)
	for c := range carriers {
		where := model.Selection{Carriers: []string{fmt.Sprint("Carrier ", c)}}
		p.Limits = append(p.Limits, model.Limit{Where: where, MaxShare: new(uncertain.Exact(0.5))})
		for tier := 1.0; tier <= 3; tier++ {
			from, share := math.Round(demand*(0.1+0.1*tier+0.05*random.Float64())), (2*tier+float64(random.IntN(2)))/100
			p.Discounts = append(p.Discounts, model.Discount{Where: where, From: uncertain.Exact(from), Share: uncertain.Exact(share)})
		}
	}
	return p
}

// rateCard gives every lane four bands and a minimum charge.
func rateCard(plants, customers int) *model.Problem {
	p, _ := onAMap(rand.New(rand.NewPCG(2, 26)), plants, customers, 1)
	for lane := range p.Lanes.Len() {
		rate := p.Objectives[0].Rates.At(lane)
		p.MinCharge.Append(rate.Scaled(8))
		for band, from := range []float64{20, 50, 100} {
			p.Bands = append(p.Bands, model.Band{Lane: lane, From: uncertain.Exact(from), Rate: rate.Scaled(0.85 - 0.12*float64(band))})
		}
	}
	return p
}

// lots gives every lane a minimum if used.
func lots(plants, customers int) *model.Problem {
	random := rand.New(rand.NewPCG(3, 26))
	p, _ := onAMap(random, plants, customers, 1)
	for _, to := range p.Lanes.To {
		p.MinIfUsed.Append(uncertain.Exact(min(float64(10+random.IntN(40)), p.Destinations[to].Demand.Low())))
	}
	return p
}

// shared lets the cheapest of three carriers have a fifth of the demand. The plants are sites, if they have a fixed cost.
func shared(plants, customers int, fixedCost float64) *model.Problem {
	p, _ := onAMap(rand.New(rand.NewPCG(4, 26)), plants, customers, 3)
	p.Limits = []model.Limit{{Where: model.Selection{Carriers: []string{"Carrier 0"}}, MaxShare: new(uncertain.Exact(0.2))}}
	for i := 0; i < plants && fixedCost > 0; i++ {
		p.Sources[i].FixedCost, p.Sources[i].Supply = new(uncertain.Exact(fixedCost)), p.Sources[i].Supply.Scaled(4)
	}
	return p
}

// BenchmarkContracts reports how far from the best, in percent, each plan may be at the default effort.
func BenchmarkContracts(b *testing.B) {
	for _, c := range []struct {
		name string
		p    *model.Problem
	}{
		{"tender-400", tender(4, 100)},
		{"tender-2000", tender(10, 200)},
		{"bands-500", rateCard(5, 100)},
		{"bands-5000", rateCard(10, 500)},
		{"lots-2000", lots(10, 200)},
		{"limit-150000", shared(25, 2000, 0)},
		{"sites-and-limit-75000", shared(25, 1000, 60_000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				r, err := engine.Analyze(b.Context(), c.p, noDraws())
				if err != nil || r.Plan == nil {
					b.Fatal(r, err)
				}
				gap := 0.0
				if r.Gap != nil {
					gap = 100 * (r.Gap.Value - r.Gap.Bound) / r.Gap.Value
				}
				b.ReportMetric(gap, "%gap")
				b.ReportMetric(r.Plan.Totals[0][0], "total")
				b.ReportMetric(float64(len(r.Omitted)), "omitted")
			}
		})
	}
}
