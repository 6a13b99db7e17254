package exporter_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// season has a mill that makes 100 a month at 5, a depot that keeps goods at 1 and ships out at most 150, and two shops.
// The mill's lane costs 2, and the depot's cost 3 and 4.
func season(nice, caen []float64) *model.Problem {
	p := &model.Problem{Objectives: []model.Objective{{Name: "Cost"}}, Unit: "t", Lanes: model.Lanes{First: []int32{0}}}
	lanes := func(to ...int) {
		for _, j := range to {
			p.Lanes.To = append(p.Lanes.To, int32(j))
			p.Objectives[0].Rates.Append(uncertain.Exact(float64(2 + j%3)))
		}
		p.Lanes.First = append(p.Lanes.First, int32(len(p.Lanes.To)))
	}
	for t := range nice {
		p.Periods = append(p.Periods, []string{"Mar", "Apr", "May", "Jun"}[t])
		p.Sources = append(p.Sources,
			model.Source{Name: "Mill", Period: t, Supply: uncertain.Exact(100), ProductionCost: uncertain.Exact(5)}, model.Source{Name: "Lyon", Period: t})
		for j, demand := range []float64{0, nice[t], caen[t]} {
			p.Destinations = append(p.Destinations, model.Destination{Name: []string{"Lyon", "Nice", "Caen"}[j], Period: t, Demand: new(uncertain.Exact(demand))})
		}
		p.Hubs = append(p.Hubs, model.Hub{Source: 2*t + 1, Destination: 3 * t, Throughput: new(uncertain.Exact(150))})
		p.Stocks = append(p.Stocks, model.Stock{Place: 2*t + 1, HoldingCost: uncertain.Exact(1)})
		lanes(3 * t)
		lanes(3*t+1, 3*t+2)
	}
	return p
}

// peakInMay must make 10 t in March and 40 in April for May.
func peakInMay() *model.Problem { return season([]float64{40, 40, 100}, []float64{20, 20, 50}) }

func TestThePlanHasAColumnForEachPeriod(t *testing.T) {
	book := reportOf(t, analyze(t, peakInMay(), engine.Options{}))
	book.wantCells("1 source, 1 hub, 2 destinations, 3 periods and 3 open lanes",
		"The cheapest plan delivers 270 t on 3 lanes over 3 periods (Mar to May), for a total cost of 2,850.",
		"Stock peaks at 50 t at the end of Apr, kept at Lyon.", "Lyon reaches its limit in May.", "Transport 1,440; production 1,350; holding stock 60.")
	_, rows := book.table("Summary", "From", "To", "Tonnes")
	wantRows(t, rows, "Mill|Lyon|270|540", "Lyon|Nice|180|540", "Lyon|Caen|90|360")
	_, rows = book.table("Allocation", "From", "To", "Mar", "Apr", "May", "Total")
	wantRows(t, rows, "Mill|Lyon|70|100|100|270", "Lyon|Nice|40|40|100|180", "Lyon|Caen|20|20|50|90")
	_, rows = book.table("Periods", "Period", "Demand", "Made", "Delivered", "In stock")
	wantRows(t, rows, "Mar|60|70|60|10", "Apr|60|100|60|50", "May|150|100|150|0", "Total|270|270|270")
	_, rows = book.table("Periods", "Source", "Mar")
	wantRows(t, rows, "Mill|70|100|100|270|300")
	_, rows = book.table("Periods", "Place", "Mar")
	wantRows(t, rows, "Lyon|10|50")
	checkCharts(t, book)
}

func TestOneMoreUnitIsValuedInEachPeriod(t *testing.T) {
	book := reportOf(t, analyze(t, peakInMay(), engine.Options{}))
	book.wantCells("More supply would help most at Mill in May: each extra tonne would lower the total cost by 2, for the next 10 t.")
	_, rows := book.table("Worth by period", "Place", "Limit", "Mar", "Apr", "May")
	wantRows(t, rows, "Mill|Supply|0|1|2", "Lyon|Throughput|0|0|0")
}

func TestAShortageNamesEachPlaceOnceWithItsPeriods(t *testing.T) {
	r := analyze(t, season([]float64{90, 90, 90, 90}, []float64{30, 30, 30, 10}), engine.Options{})
	reportOf(t, r).wantCells("The plan falls short of demand by 60 t, at Caen (from Mar to May). All supply is used.")
	if line := exporter.Answer(r); !strings.Contains(line, "on 3 lanes over 4 periods (Mar to Jun); 60 t short from Mar to May") {
		t.Error(line)
	}
}

func TestWhatIsLeftInStockIsNotDelivered(t *testing.T) {
	p := peakInMay()
	p.Stocks[0].Opening, p.Stocks[2].Closing = uncertain.Exact(5), uncertain.Exact(20)
	if text := reportOf(t, analyze(t, p, engine.Options{})).text("Summary"); !strings.Contains(text, "delivers 270 t") {
		t.Error(text)
	}
}

func TestASitePaysInEveryPeriod(t *testing.T) {
	p := peakInMay()
	for period := range p.Periods {
		p.Sources[2*period+1].FixedCost = new(uncertain.Exact(float64(10 + period)))
	}
	_, rows := reportOf(t, analyze(t, p, engine.Options{})).table("Sites", "Site")
	if len(rows) != 1 || !slices.Equal(rows[0][:4], []string{"Lyon", "open", "33", "270"}) {
		t.Error(rows)
	}
}

func TestTheLastRunIsComparedOverAllPeriods(t *testing.T) {
	last := exporter.NewSnapshot(analyze(t, season([]float64{40, 40}, []float64{20, 20}), engine.Options{}))
	r := analyze(t, peakInMay(), engine.Options{})
	book := readBack(t, func(w io.Writer) error { return exporter.WorkbookSince(w, r, last) })
	_, rows := book.table("Summary", "From", "To", "Tonnes before")
	wantRows(t, rows, "Mill|Lyon|120|270|150", "Lyon|Nice|80|180|100", "Lyon|Caen|40|90|50")
	if text := book.text("Summary"); !strings.Contains(text, "That run planned over 2 periods (Mar to Apr).") {
		t.Error(text)
	}
}

func TestEveryCSVTableOfPlacesOrLanesNamesThePeriod(t *testing.T) {
	p := peakInMay()
	p.Destinations[7].Demand = new(uncertain.Must(uncertain.Triangle(80, 90, 100)))
	tables := map[string]string{}
	for _, table := range exporter.CSVTables(analyze(t, p, engine.Options{})) {
		var text strings.Builder
		must(t, table.Write(&text))
		tables[table.Name] = text.String()
	}
	for _, name := range strings.Fields("allocation sources hubs destinations stock periods sensitivity marginal-costs lane-use") {
		if header, _, _ := strings.Cut(tables[name], "\n"); !strings.Contains(header, "Period") {
			t.Errorf("%s is headed %q", name, header)
		}
	}
	for name, want := range map[string]string{"worst-scenario": "Nice (May),Demand,100", "allocation-by-period": "Lyon,Nice,likely,40,40,90,170", "stock": "Lyon,Apr,30,40,50"} {
		if !strings.Contains(tables[name], want) {
			t.Errorf("%s lacks %q: %s", name, want, tables[name])
		}
	}
}

func TestShipmentsEndWithTheirPeriodEvenIfStoredWithout(t *testing.T) {
	var body, all bytes.Buffer
	must(t, exporter.ShipmentsBody(&body, analyze(t, peakInMay(), engine.Options{})))
	bodies := [][]byte{body.Bytes(), []byte("\"Old, Mill\",Nice,,,1,1,1,1,,,2,2,2,2,2,2\n")}
	must(t, exporter.ShipmentsCSV(&all, make([]exporter.SummaryRow, 2), func(row int) ([]byte, error) { return bodies[row], nil }))
	lines := strings.Split(strings.TrimSpace(all.String()), "\n")
	if !strings.HasSuffix(lines[0], ",period") || !strings.HasSuffix(lines[1], ",140,Mar") || !strings.HasSuffix(lines[len(lines)-1], ",1,,,2,2,2,2,2,2,") {
		t.Error(fmt.Sprint(lines))
	}
}

func TestTheWorstCaseListsAnUncertainStock(t *testing.T) {
	p := peakInMay()
	p.Stocks[2].Closing = uncertain.Must(uncertain.Interval(5, 15))
	_, rows := reportOf(t, analyze(t, p, engine.Options{})).table("Cost interval", "Place", "Quantity")
	wantRows(t, rows, "Lyon (May)|Closing stock|15|5|15|high end")
}

func TestGoodsUnderWayAreShownInThePeriodTheyLeave(t *testing.T) {
	p := &model.Problem{
		Periods: []string{"Mar", "Apr"}, Lanes: model.Lanes{First: []int32{0, 1, 1}, To: []int32{1}},
		Objectives:   []model.Objective{{Name: "Cost", Rates: uncertain.ExactSeries([]float64{3})}},
		Sources:      []model.Source{{Name: "Mill", Supply: uncertain.Exact(50)}, {Name: "Mill", Period: 1, Supply: uncertain.Exact(50)}},
		Destinations: []model.Destination{{Name: "Nice", Demand: new(uncertain.Exact(0))}, {Name: "Nice", Period: 1, Demand: new(uncertain.Exact(20))}},
	}
	book := reportOf(t, analyze(t, p, engine.Options{}))
	_, rows := book.table("Allocation", "From", "To", "Period", "Arrives")
	wantRows(t, rows[:1], "Mill|Nice|Mar|Apr|20|3|60")
	_, rows = book.table("Periods", "Period", "Demand", "Made", "Delivered", "Under way")
	wantRows(t, rows, "Mar|0|20|0|20", "Apr|20|0|20|0", "Total|20|20|20")
}

func TestTheMapHasEachPlaceOnceForAllPeriods(t *testing.T) {
	p := peakInMay()
	p.Origin.Points = []model.Point{{Name: "Mill"}, {Name: "Lyon", X: 1}, {Name: "Nice", X: 2, Y: 1}, {Name: "Caen", X: 2, Y: -1}}
	paths, texts := map[string]int{}, []string{}
	for _, s := range mapOf(t, reportOf(t, analyze(t, p, engine.Options{}))) {
		paths[s.Properties.Name] += len(s.Paths)
		texts = append(texts, s.Text)
	}
	if paths["Customers"] != 2 || paths["Lyon"] != 1 || !slices.Contains(texts, "270 t") {
		t.Error(paths, texts)
	}
}

// The columns of a larger plan must keep the balance of goods: what was there, and is made, is delivered or still there.
func TestThePeriodsOfALargerPlanBalance(t *testing.T) {
	book := reportOf(t, analyze(t, horizon{20, 2, 3, 8, 2}.problem(), engine.Options{}))
	_, totals := book.table("Periods", "Period", "Demand", "Made", "Delivered", "In stock")
	_, made := book.table("Production", "Source")
	_, kept := book.table("Stock", "Place")
	number := func(row []string, column int) float64 {
		if column >= len(row) || row[column] == "" {
			return 0
		}
		v, err := strconv.ParseFloat(row[column], 64)
		must(t, err)
		return v
	}
	before := 0.0
	for period, row := range totals[:20] {
		after := number(kept[len(kept)-1], 1+period)
		if before+number(made[len(made)-1], 1+period)-number(row, 3) != after || after != number(row, 4) {
			t.Errorf("%v does not follow from %v in stock, or end with %v", row, before, after)
		}
		before = after
	}
}
