package exporter_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// horizon describes a company whose demand peaks in the middle of its periods, and whose depots keep stock.
type horizon struct{ periods, plants, depots, customers, lanesEach int }

func (h horizon) problem() *model.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	p := &model.Problem{Objectives: []model.Objective{{Name: "Cost"}}, Unit: "t", Lanes: model.Lanes{First: []int32{0}}}
	served := make([][]int, h.depots)
	for c := range h.customers {
		for _, d := range random.Perm(h.depots)[:h.lanesEach] {
			served[d] = append(served[d], h.depots+c)
		}
	}
	everyDepot := slices.Sorted(slices.Values(random.Perm(h.depots)))
	addSource := func(s model.Source, to []int) {
		rates := rand.New(rand.NewPCG(uint64(len(p.Sources)%(h.plants+h.depots)), 2)) // the same in every period
		for _, j := range to {
			p.Lanes.To = append(p.Lanes.To, int32(s.Period*(h.depots+h.customers)+j))
			p.Objectives[0].Rates.Append(uncertain.Exact(float64(300+rates.IntN(2000)) / 100))
		}
		p.Sources, p.Lanes.First = append(p.Sources, s), append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	usual := 20 * float64(h.customers)
	for t := range h.periods {
		p.Periods = append(p.Periods, fmt.Sprintf("W%02d", t+1))
		for i := range h.plants {
			supply := uncertain.Exact(math.Round(1.12 * usual / float64(h.plants)))
			addSource(model.Source{Name: fmt.Sprint("Plant ", i+1), Period: t, Supply: supply, ProductionCost: uncertain.Exact(float64(20 + i))}, everyDepot)
		}
		share := math.Round(usual / float64(h.depots))
		for d := range h.depots {
			name := fmt.Sprint("Depot ", d+1)
			p.Hubs = append(p.Hubs, model.Hub{Source: len(p.Sources), Destination: len(p.Destinations), Throughput: new(uncertain.Exact(1.8 * share))})
			p.Stocks = append(p.Stocks, model.Stock{Place: len(p.Sources), HoldingCost: uncertain.Exact(float64(30+d) / 100), Max: new(uncertain.Exact(5 * share))})
			p.Destinations = append(p.Destinations, model.Destination{Name: name, Period: t, Demand: new(uncertain.Exact(0))})
			addSource(model.Source{Name: name, Period: t}, served[d])
		}
		season := 1 - 0.4*math.Cos(2*math.Pi*float64(t)/float64(h.periods))
		for c := range h.customers {
			demand := uncertain.Exact(math.Round(season * float64(10+random.IntN(21))))
			p.Destinations = append(p.Destinations, model.Destination{Name: fmt.Sprint("Customer ", c+1), Period: t, Demand: &demand})
		}
	}
	return p
}

func BenchmarkWorkbookOfAYearInWeeks(b *testing.B) {
	for _, customers := range []int{500, 1000} {
		b.Run(fmt.Sprint(customers, " customers"), func(b *testing.B) {
			r := analyze(b, horizon{52, 6, 20, customers, 6}.problem(), engine.Options{})
			b.ReportAllocs()
			for b.Loop() {
				must(b, exporter.Workbook(io.Discard, r))
			}
		})
	}
}
