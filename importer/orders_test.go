package importer_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer"
)

// exports is a folder of a small company, with what its orders come to, worked out as they are written.
type exports struct {
	files []importer.File
	// shipments holds the kilograms of each order, and kilos those of each product, by customer and month.
	shipments map[delivery][]int
	kilos     map[delivery]map[string]int
	// base holds each lane's rate for its first band, in € per tonne.
	base map[string]float64
	// paid holds the price of today's shipments in each month.
	paid [months + 1]float64
}

type delivery struct {
	customer string
	month    int
}

const months = 4

var (
	bandsFrom   = []int{0, 1000, 3000}
	bandFactors = []float64{1, 0.75, 0.5}
)

// price is the rule of the manual, for a minimum charge of 40 and a surcharge of 12%.
func price(base float64, kilos int) float64 {
	band := 0
	for band+1 < len(bandsFrom) && kilos >= bandsFrom[band+1] {
		band++
	}
	return max(40, float64(kilos)/1000*base*bandFactors[band]) * 1.12
}

func newExports(random *rand.Rand, down bool) *exports {
	e := &exports{shipments: map[delivery][]int{}, kilos: map[delivery]map[string]int{}, base: map[string]float64{}}
	towns, products := []string{"Cork", "Gent", "Graz", "Pisa"}, []string{"Lime", "Sand"}
	customers, card := "Customer no,Customer\n", "Tariff in €/t\nFuel surcharge,12%\n\nFrom,To,Min charge,0-999 kg,1000-2999 kg,3000+ kg\n"
	if down {
		card = "From,To,Min weight (kg),Max weight (kg),Min charge,Cost (€/t),Fuel surcharge (%)\n"
	}
	for i, town := range towns {
		customers += fmt.Sprintf("%d,%s\n", 70100+i, town)
		for _, plant := range []string{"Leeds", "Lyon"} {
			base := float64(4 * (10 + random.IntN(30)))
			if e.base[plant+town] = base; !down {
				card += fmt.Sprintf("%s,%s,40,%v,%v,%v\n", plant, town, base, base*bandFactors[1], base*bandFactors[2])
				continue
			}
			for band, upTo := range []string{"999", "2999", ""} {
				card += fmt.Sprintf("%s,%s,%d,%s,40,%v,12\n", plant, town, bandsFrom[band], upTo, base*bandFactors[band])
			}
		}
	}
	var lines []string
	actuals := "Delivery date,From,To,Weight (kg)\n"
	for order := range 40 {
		town := random.IntN(len(towns))
		to, weight := delivery{towns[town], 1 + order%months}, 0
		if e.kilos[to] == nil {
			e.kilos[to] = map[string]int{}
		}
		date := fmt.Sprintf("2026-%02d-%02d", to.month, 1+random.IntN(28))
		for line := range 1 + random.IntN(3) {
			product, kilos := products[random.IntN(len(products))], 100*(1+random.IntN(15))
			lines = append(lines, fmt.Sprintf("%d,%d,%s,%d,%s,%d\n", 9000+order, 10+10*line, date, 70100+town, product, kilos))
			e.kilos[to][product] += kilos
			weight += kilos
		}
		e.shipments[to] = append(e.shipments[to], weight)
		actuals += fmt.Sprintf("%s,Lyon,%s,%d\n", date, to.customer, weight)
		e.paid[to.month] += price(e.base["Lyon"+to.customer], weight)
	}
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	e.files = []importer.File{
		{Name: "actual shipments.csv", Data: []byte(actuals)},
		{Name: "customers.csv", Data: []byte(customers)},
		{Name: "export.csv", Data: []byte("Order no,Line,Delivery date,Customer no,Product,Weight (kg)\n" + strings.Join(lines, ""))},
		{Name: "sites.csv", Data: []byte("Plant,Capacity (t/month)\nLeeds,50\nLyon,50\n")},
		{Name: "tariff.csv", Data: []byte(card)},
	}
	return e
}

func (e *exports) read(t *testing.T, planFor string) *model.Problem {
	t.Helper()
	var faults []model.Note
	for _, s := range importer.ReadFolder(t.Context(), e.files, importer.Options{PlanFor: planFor, Strict: true}) {
		if s.Problem != nil {
			return s.Problem
		}
		faults = append(faults, s.Errors...)
	}
	t.Fatalf("for %q there is no problem: %v", planFor, faults)
	return nil
}

// checkRates compares each lane that may carry something with the price of the shipments of some months.
func (e *exports) checkRates(t *testing.T, p *model.Problem, monthsOf func(period int) []int) {
	t.Helper()
	for lane := range p.Lanes.Len() {
		i, j := p.Lanes.Ends(lane)
		to, freight, tonnes := p.Destinations[j], 0.0, 0.0
		for _, month := range monthsOf(to.Period) {
			for _, kilos := range e.shipments[delivery{to.Name, month}] {
				freight, tonnes = freight+price(e.base[p.Sources[i].Name+to.Name], kilos), tonnes+float64(kilos)/1000
			}
		}
		if got := p.Objectives[0].Rates.At(lane).Low(); tonnes > 0 && math.Abs(got-freight/tonnes) > 1e-8 {
			t.Errorf("%s costs %v, want %v", p.LaneName(lane), got, freight/tonnes)
		}
	}
	if len(p.Bands) > 0 {
		t.Errorf("the orders price the bands, so none is left to choose: %v", p.Bands)
	}
}

func TestOrdersAgainstPricingEachByItself(t *testing.T) {
	for seed := range uint64(6) {
		e := newExports(rand.New(rand.NewPCG(seed, 26)), seed%2 == 1)
		for planFor, planned := range map[string][]int{"2026-03": {3}, "2026-02..2026-03": {2, 3}, "": {1, 2, 3, 4}} {
			p := e.read(t, planFor)
			e.checkRates(t, p, func(period int) []int { return planned[period : period+1] })
			unmet, unpaid := 0.0, 0.0
			for _, month := range planned {
				unpaid += e.paid[month]
			}
			for to, kilos := range e.kilos {
				if slices.Contains(planned, to.month) {
					unmet += float64(kilos["Lime"]+kilos["Sand"]) / 1000
				}
			}
			for _, d := range p.Destinations {
				if want := float64(e.kilos[delivery{d.Name, planned[d.Period]}][d.Product]) / 1000; d.Demand.Low() != want {
					t.Errorf("for %q, %+v wants %v, not %v", planFor, d, d.Demand, want)
				}
				unmet -= d.Demand.Low()
			}
			for _, s := range p.Today {
				unpaid -= *s.Priced
			}
			if math.Abs(unmet) > 1e-9 || math.Abs(unpaid) > 1e-6 {
				t.Errorf("for %q, the demands lack %v t, and today's shipments %v of their price", planFor, unmet, unpaid)
			}
		}
	}
}

func TestTypicalMonth(t *testing.T) {
	e := newExports(rand.New(rand.NewPCG(7, 26)), false)
	p := e.read(t, "typical")
	e.checkRates(t, p, func(int) []int { return []int{1, 2, 3, 4} })
	for _, d := range p.Destinations {
		var totals []int
		for month := 1; month <= months; month++ {
			totals = append(totals, e.kilos[delivery{d.Name, month}][d.Product])
		}
		slices.Sort(totals)
		median := float64(totals[1]+totals[2]) / 2000
		if want := [4]float64{float64(totals[0]) / 1000, median, median, float64(totals[3]) / 1000}; d.Demand.Corners() != want {
			t.Errorf("%s wants %v of %s, not %v", d.Name, d.Demand, d.Product, want)
		}
	}
	if said := strings.Join(p.Origin.Assumptions, " "); !strings.Contains(said, "median") || !strings.Contains(said, "each order is one shipment") {
		t.Errorf("the report would say %q", said)
	}
}

func TestTheFlagLeavesUndatedSheetsAlone(t *testing.T) {
	got := read(t, importer.Options{PlanFor: "2026-10"}, textFile(",Cork,Supply\nLeeds,8,35\nDemand,20\n"))
	compare(t, "with the flag", got, outcome{problems: []string{"Leeds:35 -> Cork:20 | Cost 8"}})
	if importer.CheckPlanFor("soon") == nil || importer.CheckPlanFor("2026-11..2026-09") == nil || importer.CheckPlanFor("2026-W41") != nil {
		t.Error("the flag must be a period, a rising range, or typical")
	}
}
