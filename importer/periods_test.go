package importer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer"
)

// byPeriod gathers some numbers, each under a name and for a period.
type byPeriod struct {
	periods int
	names   []string
	numbers map[string][]string
}

func (b *byPeriod) add(name string, period int, number string) {
	if b.numbers[name] == nil {
		b.names, b.numbers[name] = append(b.names, name), slices.Repeat([]string{"-"}, b.periods)
	}
	b.numbers[name][period] = number
}

// addFields adds the numbers other than 0 that an owner has, each under its title.
func (b *byPeriod) addFields(p *model.Problem, owner model.Owner, i int, name string, period int) {
	for _, f := range owner.Fields() {
		n, has := f.At(p, i)
		switch isMain := f.Title == "Supply" || f.Title == "Demand"; {
		case has && isMain:
			b.add(name, period, n.String())
		case has && (f.Optional() || !n.Equal(uncertain.Number{})):
			b.add(name+"."+strings.ReplaceAll(f.Title, " ", ""), period, n.String())
		}
	}
}

// flush writes each name with its number, or with that of each period if they differ.
func (b *byPeriod) flush() (text string) {
	for _, name := range b.names {
		numbers := b.numbers[name]
		if len(slices.Compact(slices.Clone(numbers))) == 1 {
			numbers = numbers[:1]
		}
		text += " " + name + ":" + strings.Join(numbers, "/")
	}
	b.names, b.numbers = nil, map[string][]string{}
	return text
}

// describeByPeriod is describe for a problem with periods: periods | sources -> destinations | lanes, with +n for a lead time | hubs and stocks.
func describeByPeriod(p *model.Problem) string {
	b := byPeriod{periods: len(p.Periods), numbers: map[string][]string{}}
	text := strings.Join(p.Periods, ", ") + " |"
	for i, s := range p.Sources {
		b.addFields(p, model.OfSource, i, named(s.Name, s.Product), s.Period)
	}
	text += b.flush() + " ->"
	for j, d := range p.Destinations {
		b.addFields(p, model.OfDestination, j, named(d.Name, d.Product), d.Period)
	}
	text += b.flush() + " |"
	for lane := range p.Lanes.Len() {
		from, to := p.Lanes.Ends(lane)
		name := named(named(p.Sources[from].Name+">"+p.Destinations[to].Name, p.LaneProduct(lane)), p.LaneMode(lane))
		if lead := p.LeadTime(lane); lead > 0 {
			name += fmt.Sprint("+", lead)
		}
		b.add(name, p.LanePeriod(lane), p.Objectives[0].Rates.At(lane).String())
		b.addFields(p, model.OfLane, lane, name, p.LanePeriod(lane))
	}
	text += b.flush() + " |"
	for h, hub := range p.Hubs {
		s := p.Sources[hub.Source]
		b.addFields(p, model.OfHub, h, named(s.Name, s.Product), s.Period)
	}
	for s := range p.Stocks {
		name, product, period := p.StockPlace(s)
		b.addFields(p, model.OfStock, s, named(name, product), period)
	}
	if text += b.flush(); len(p.SharedLanes) > 0 {
		text += fmt.Sprint(" shared ", p.SharedLanes)
	}
	return strings.TrimSuffix(text, " |")
}

// weeklyPlan is a year of 6 plants, 20 depots and some customers with six lanes each. The weeks stand across, or down with the rates by week too.
func weeklyPlan(customers int, across bool) []importer.File {
	const weeks, plants, depots = 52, 6, 20
	var rates, demand, supply, stock strings.Builder
	lane := func(from, to string, rate int) {
		if across {
			fmt.Fprintf(&rates, "%s,%s,%d\n", from, to, rate)
		}
		for week := 1; !across && week <= weeks; week++ {
			fmt.Fprintf(&rates, "%s,%s,%d,W%d\n", from, to, rate+week%3, week)
		}
	}
	if across {
		rates.WriteString("From,To,Cost\n")
		demand.WriteString("Customer")
		for week := 1; week <= weeks; week++ {
			fmt.Fprintf(&demand, ",W%d", week)
		}
	} else {
		rates.WriteString("From,To,Cost,Week\n")
		demand.WriteString("Customer,Week,Demand")
	}
	supply.WriteString("Plant,Capacity\n")
	stock.WriteString("Depot,Holding cost,Max stock\n")
	for plant := range plants {
		fmt.Fprintf(&supply, "Plant %d,%d\n", plant, 5*customers)
		for depot := range depots {
			lane(fmt.Sprint("Plant ", plant), fmt.Sprint("Depot ", depot), 5+plant*depot%17)
		}
	}
	for depot := range depots {
		fmt.Fprintf(&stock, "Depot %d,1,%d\n", depot, 10*customers)
	}
	for customer := range customers {
		for k := range 6 {
			lane(fmt.Sprint("Depot ", (customer+3*k)%depots), fmt.Sprint("Customer ", customer), 3+(customer+k)%29)
		}
		if across {
			fmt.Fprintf(&demand, "\nCustomer %d", customer)
		}
		for week := 1; week <= weeks; week++ {
			if !across {
				fmt.Fprintf(&demand, "\nCustomer %d,W%d", customer, week)
			}
			fmt.Fprintf(&demand, ",%d", week+customer%7)
		}
	}
	return []importer.File{
		{Name: "rates.csv", Data: []byte(rates.String())}, {Name: "demand.csv", Data: []byte(demand.String())},
		{Name: "plants.csv", Data: []byte(supply.String())}, {Name: "depots.csv", Data: []byte(stock.String())},
	}
}

func TestAYearOfWeeksLosesNone(t *testing.T) {
	const customers = 30
	for _, across := range []bool{true, false} {
		sheets := importer.Read(t.Context(), weeklyPlan(customers, across), importer.Options{})
		p := sheets[0].Problem
		if p == nil || len(sheets[0].Warnings) > 0 {
			t.Fatalf("across %v: got %v and %v", across, sheets[0].Errors, sheets[0].Warnings)
		}
		if len(p.Periods) != 52 || p.Lanes.Len() != 52*(6*20+6*customers) || len(p.Stocks) != 52*20 {
			t.Errorf("across %v: got %d periods, %d lanes and %d stocks", across, len(p.Periods), p.Lanes.Len(), len(p.Stocks))
		}
		for _, d := range p.Destinations {
			if d.Name == "Customer 7" && d.Demand.Low() != float64(d.Period+1) {
				t.Errorf("across %v: the demand in %s is %v", across, p.Periods[d.Period], d.Demand)
			}
		}
	}
}

func BenchmarkAYearOfWeeks(b *testing.B) {
	for _, customers := range []int{500, 5000} {
		for name, across := range map[string]bool{"demands across": true, "all by week": false} {
			b.Run(fmt.Sprint(name, "/", customers), func(b *testing.B) {
				files := weeklyPlan(customers, across)
				b.ReportAllocs()
				for b.Loop() {
					if sheets := importer.Read(b.Context(), files, importer.Options{}); sheets[0].Problem == nil {
						b.Fatal(sheets[0].Errors)
					}
				}
			})
		}
	}
}
