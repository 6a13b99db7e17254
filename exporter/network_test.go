package exporter_test

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

// networkOf builds a problem from lines whose cells are parted by bars. A name may end in /product.
//
//	source|name|supply|handling|fixed cost
//	hub|name|throughput|handling|fixed cost
//	destination|name|demand|shortage cost
//	lane|from|to|rate|carrier|capacity
func networkOf(t *testing.T, text string) *model.Problem {
	p := &model.Problem{Objectives: []model.Objective{{Name: "Cost"}}, Origin: model.Origin{File: "network.xlsx", Sheet: "Rates"}}
	or := func(cell string, missing float64) uncertain.Number {
		return *cmp.Or(numberOf(t, cell), new(uncertain.Exact(missing)))
	}
	sources, destinations := map[string]int{}, map[string]int{}
	var lanes [][]string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		c := append(strings.Split(strings.TrimSpace(line), "|"), "", "", "")
		name, product, _ := strings.Cut(c[1], "/")
		source := model.Source{Name: name, Product: product}
		destination := model.Destination{Name: name, Product: product, Demand: new(uncertain.Exact(0))}
		switch c[0] {
		case "lane":
			lanes = append(lanes, c[1:])
			continue
		case "source":
			source.Supply = or(c[2], 0)
		case "destination":
			destination.Demand, destination.ShortageCost = numberOf(t, c[2]), numberOf(t, c[3])
		case "hub":
			p.Hubs = append(p.Hubs, model.Hub{Source: len(p.Sources), Destination: len(p.Destinations), Throughput: numberOf(t, c[2])})
		}
		if c[0] != "destination" {
			source.HandlingCost, source.FixedCost = or(c[3], 0), numberOf(t, c[4])
			sources[c[1]], p.Sources = len(p.Sources), append(p.Sources, source)
		}
		if c[0] != "source" {
			destinations[c[1]], p.Destinations = len(p.Destinations), append(p.Destinations, destination)
		}
	}
	slices.SortStableFunc(lanes, func(a, b []string) int {
		return cmp.Or(sources[a[0]]-sources[b[0]], destinations[a[1]]-destinations[b[1]])
	})
	p.Lanes.First = make([]int32, len(p.Sources)+1)
	for _, c := range lanes {
		for i := sources[c[0]] + 1; i <= len(p.Sources); i++ {
			p.Lanes.First[i]++
		}
		p.Lanes.To = append(p.Lanes.To, int32(destinations[c[1]]))
		if p.Objectives[0].Rates.Append(or(c[2], 0)); slices.ContainsFunc(lanes, func(c []string) bool { return c[3] != "" }) {
			p.Modes = append(p.Modes, c[3])
			p.Capacity.Append(or(c[4], 1e6))
		}
	}
	return p
}

// depots is best served by 60 units through Lyon, which is then full, and 40 through Paris.
const depots = `
source|Lille|70|1
source|Tours|50
hub|Lyon|60|2
hub|Paris||3
destination|Nice|55
destination|Caen|45
lane|Lille|Lyon|4
lane|Lille|Paris|2
lane|Tours|Lyon|3
lane|Tours|Paris|9
lane|Lyon|Nice|2
lane|Lyon|Caen|1
lane|Paris|Nice|9
lane|Paris|Caen|5`

func wantRows(t *testing.T, got [][]string, want ...string) {
	t.Helper()
	lines := make([]string, len(got))
	for i, row := range got {
		lines[i] = strings.Join(row, "|")
	}
	if !slices.Equal(lines, want) {
		t.Errorf("got rows\n%s\nwant\n%s", strings.Join(lines, "\n"), strings.Join(want, "\n"))
	}
}

func decodeJSON[T any](t *testing.T, r *engine.Result) (decoded T) {
	t.Helper()
	must(t, json.Unmarshal(jsonLine(t, exporter.Run{}, r), &decoded))
	return decoded
}

func TestHubsAreReportedStageByStage(t *testing.T) {
	r := analyze(t, networkOf(t, depots), engine.Options{})
	if text := reportOf(t, r).text("Summary"); strings.Contains(text, "read as") {
		t.Errorf("hubs that were called so are said to be inferred: %s", text)
	}
	r.Problem.Origin.InferredHubs = []string{"Lyon", "Paris"}
	book := reportOf(t, r)
	book.wantCells("network.xlsx, sheet Rates: 2 sources, 2 hubs, 2 destinations and 8 open lanes",
		"The cheapest plan delivers 100 units on 6 lanes, for a total cost of 875.",
		"Lyon and Paris were read as hubs, which pass goods on. Lyon reaches its limit.",
		"Transport 585; handling and production 290.")
	_, rows := book.table("Allocation", "Stage 1: sources to hubs")
	wantRows(t, rows, `From \ To|Lyon|Paris|Shipped`, "Lille|10|40|50", "Tours|50||50", "Received|60|40|100")
	_, rows = book.table("Allocation", "Stage 2: hubs to destinations")
	wantRows(t, rows, `From \ To|Nice|Caen|Shipped`, "Lyon|55|5|60", "Paris||40|40", "Received|55|45|100")
	wantRows(t, csvRecords(t, r, "hubs"), "Hub|Passed on|Limit|Load", "Lyon|60|60|1", "Paris|40||")
	wantRows(t, csvRecords(t, r, "sources"), "Source|Shipped|Supply|Unused", "Lille|50|70|20", "Tours|50|50|0")
	if got, want := exporter.Answer(r), "cost 875 on 6 lanes; through 2 hubs (Lyon full)"; got != want {
		t.Errorf("the terminal says %q, want %q", got, want)
	}
	plan := decodeJSON[struct {
		Plan struct {
			Costs struct{ Transport, Handling, Fixed []float64 }
			Hubs  []struct {
				Name   string
				Passed []float64
			}
		}
	}](t, r).Plan
	if plan.Costs.Transport[0] != 585 || plan.Costs.Handling[0] != 290 || plan.Costs.Fixed[0] != 0 || plan.Hubs[1].Name != "Paris" || plan.Hubs[1].Passed[0] != 40 {
		t.Errorf("the JSON has %+v", plan)
	}
}

// Whatever the signs and the levels, the kinds of cost add up to the plan's total, and the formulas to their values.
func TestKindsOfCostAddUp(t *testing.T) {
	uncertainDepots := strings.NewReplacer("Nice|55", "Nice|(40, 55, 58)|30", "Caen|45", "Caen|(35, 45, 90)|(11, 12, 14)", "Lyon|4", "Lyon|(3, 4, 6)", "Lyon|60|2", "Lyon||(1, 2, 3)").Replace(depots)
	for name, change := range map[string]func(*model.Problem){
		"cost":   func(*model.Problem) {},
		"profit": func(p *model.Problem) { p.Objectives[0].Maximize = true },
		"prices": func(p *model.Problem) {
			p.Priced, p.Sources[0].BuyPrice = true, *numberOf(t, "(4, 5, 7)")
			p.Destinations[2].SellPrice, p.Destinations[3].SellPrice = *numberOf(t, "(30, 32, 40)"), uncertain.Exact(25)
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := networkOf(t, uncertainDepots)
			change(p)
			r := analyze(t, p, engine.Options{})
			for k, want := range r.Plan.Totals[0] {
				sum := 0.0
				for _, kind := range csvRecords(t, r, "costs")[1:] {
					v, err := strconv.ParseFloat(kind[1+k], 64)
					must(t, err)
					sum += v
				}
				if !near(sum, want) {
					t.Errorf("level %d adds up to %v, want %v", k, sum, want)
				}
			}
			book := reportOf(t, r)
			recalculate(t, book)
			checkCharts(t, book)
		})
	}
}

func TestParallelLanesHaveRowsOfTheirOwn(t *testing.T) {
	r := analyze(t, networkOf(t, "source|Leeds|50\ndestination|Cork|30\nlane|Leeds|Cork|2|Rail|20\nlane|Leeds|Cork|5|Road"), engine.Options{})
	book := reportOf(t, r)
	_, rows := book.table("Allocation", `From \ To`)
	wantRows(t, rows, "Leeds (Rail)|20|20", "Leeds (Road)|10|10", "Received|30|30")
	wantRows(t, csvRecords(t, r, "allocation"), "From|To|Carrier|Units|Rate|Cost", "Leeds|Cork|Rail|20|2|40", "Leeds|Cork|Road|10|5|50")
	for _, sheet := range []string{"Summary", "Sensitivity"} {
		if _, rows = book.table(sheet, "From", "To", "Carrier"); rows[0][2] != "Rail" || rows[1][2] != "Road" {
			t.Errorf("%s lists %q", sheet, rows)
		}
	}
	if lanes := decodeJSON[struct {
		Plan struct{ Lanes []struct{ Mode string } }
	}](t, r).Plan.Lanes; lanes[0].Mode != "Rail" || lanes[1].Mode != "Road" {
		t.Errorf("the JSON has %+v", lanes)
	}
}

const twoProducts = `
source|Leeds|50
destination|Cork/Salt|30
destination|Cork/Sand|25
lane|Leeds|Cork/Salt|2
lane|Leeds|Cork/Sand|3`

func TestProductsAreToldApart(t *testing.T) {
	r := analyze(t, networkOf(t, twoProducts), engine.Options{})
	book := reportOf(t, r)
	for product, want := range map[string]string{"Salt": "Leeds|30|30", "Sand": "Leeds|20|20"} {
		_, rows := book.table("Allocation", product)
		wantRows(t, rows[1:2], want)
	}
	book.wantCells("The plan falls short of demand by 5 units, at Cork (Sand). All supply is used.", "network.xlsx, sheet Rates: 1 source, 1 destination, 2 products and 2 open lanes")
	wantRows(t, csvRecords(t, r, "destinations"), "Destination|Product|Received|Demand|Short", "Cork|Salt|30|30|0", "Cork|Sand|20|25|5")
}

func TestTheSimulationSaysThatARateForAllProductsIsDrawnOnce(t *testing.T) {
	p := networkOf(t, strings.Replace(twoProducts, "50", "80", 1))
	p.Objectives[0].Rates = uncertain.SeriesOf(uncertain.Must(uncertain.Interval(2, 4)), uncertain.Must(uncertain.Interval(2, 4)))
	text := reportOf(t, analyze(t, p, engine.Options{Draws: new(int64(20))})).text("Cost interval")
	if !strings.Contains(text, "is drawn once for them all") {
		t.Errorf("the sheet does not say so:\n%s", text)
	}
}

// Goods that go round a cycle, as minimums can force them to, still get a stage and a picture.
func TestACycleIsDrawn(t *testing.T) {
	p := networkOf(t, "source|S|10\nhub|A\nhub|B\ndestination|D|10\nlane|S|A|1\nlane|A|B|1\nlane|B|A|1\nlane|B|D|1")
	for _, least := range []float64{0, 0, 4, 0} {
		p.Minimum.Append(uncertain.Exact(least))
	}
	r := analyze(t, p, engine.Options{})
	wantRows(t, csvRecords(t, r, "allocation"), "From|To|Stage|Units|Rate|Cost", "S|A|1|10|1|10", "A|B|2|14|1|14", "B|A|3|4|1|4", "B|D|3|10|1|10")
	if lines := pictureOf(t, reportOf(t, r)).lines; len(lines) != 4 {
		t.Errorf("the picture has %+v", lines)
	}
}
