package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) bookingSentence() string {
	b, h := r.Booking, &r.headline
	text := "Book " + r.unit.Count(r.delivered(h.flows)) + " on " + words.Count(len(b.Lanes), "lane")
	if len(b.Lanes) == 0 {
		text = "Book nothing"
	}
	text += ", for an expected " + r.totalOf(h.objective) + " of " + r.headlineAmount(h.objective, h.total) + "."
	if b.Basis == result.ServiceLevel {
		return text + " " + r.serviceLevelSentence()
	}
	if gain, known := r.bookingGain(); known && gain > 0 {
		text += " That is " + r.headlineAmount(h.objective, gain) + " better than booking the plan for central values."
	}
	return text
}

func (r *report) serviceLevelSentence() string {
	level := words.Percent(r.Options.ServiceLevel)
	switch {
	case r.Booking.HeldBack > 0:
		return "That misses the service level of " + level + ", since the booking keeps to the plan's choices."
	case r.Booking.Unbooked > 0:
		return "That is the cheapest booking for a service level of " + level + ", as far as supply allows."
	}
	return "That is the cheapest booking for a service level of " + level + "."
}

// bookingGain returns how much better the booking is expected to do than the central plan, if that can be booked.
func (r *report) bookingGain() (gain float64, known bool) {
	b := r.Booking
	if b.CentralExpectedTotal == nil {
		return 0, false
	}
	if !differ(*b.CentralExpectedTotal, b.ExpectedTotal) {
		return 0, true
	}
	return Difference(*b.CentralExpectedTotal, b.ExpectedTotal) * r.costSign(r.p.MoneyObjective), true
}

// bookedRiskSentence says how far demand may exceed the booking.
func (r *report) bookedRiskSentence() string {
	b, short := r.Booking, 0.0
	for _, d := range b.Destinations {
		short += d.ExpectedShort
	}
	unbooked := r.unbookedSentence()
	name, chance := r.likeliestShort()
	if len(b.Destinations) == 0 {
		return unbooked
	}
	if chance == 0 {
		return join(unbooked, "The booking covers every demand, however it turns out.")
	}
	return join(unbooked, "On average, "+r.unit.Count(rough(short))+" of demand will exceed what is booked. The chance of running short is highest at "+
		name+": "+words.Percent(chance)+".")
}

func (r *report) unbookedSentence() string {
	switch b := r.Booking; {
	case words.Tidy(b.Unbooked) <= 0:
		return ""
	case b.HeldBack > 0:
		return "The service level asks for " + r.unit.Count(b.Unbooked) + " more than can be booked with the plan's choices."
	default:
		return "The service level asks for " + r.unit.Count(b.Unbooked) + " more than can be booked."
	}
}

// likeliestShort returns the destination whose booking is most likely to run short. The chance is 0 if none can.
func (r *report) likeliestShort() (name string, chance float64) {
	served := r.Booking.Destinations
	order := largest(len(served), func(i int) float64 { return words.Tidy(served[i].ChanceShort) })
	if len(order) == 0 {
		return "", 0
	}
	worst := served[order[0]]
	return words.Name(r.destinationName(worst.Destination)), worst.ChanceShort
}

// rough keeps three significant digits, and all the whole ones.
func rough(v float64) float64 {
	scale := math.Pow10(words.RoughDecimals(v))
	return math.Round(v*scale) / scale
}

func (r *report) booking() {
	b := r.Booking
	if b == nil {
		return
	}
	pg := r.newPage("Booking", "What to book today", "One number a lane to book now, its expected total, and the chance of running short.")
	basis := "It gives the best expected " + r.totalOf(r.p.MoneyObjective) + ", with the costs of running short and of booking too much counted in."
	switch level := r.Options.ServiceLevel; {
	case b.Basis == result.ServiceLevel:
		basis = "Each destination is booked what covers its demand in " + words.Percent(level) + " of cases, and each source no more than it has as often."
	case level > 0:
		basis += " The service level of " + words.Percent(level) + " is a floor."
	}
	pg.add(table.Section{Paragraphs: table.Notes(join("The booking is fixed before the uncertain numbers are known, and is not planned again.", basis, r.heldFixed())), Table: r.bookingFigures()})
	if b.Total != nil {
		pg.add(table.Section{Heading: "For a budget", Table: r.bookingRanges()})
	}
	pg.addList(r.bookedLanes(), len(b.Lanes) > longList, "Booked lanes")
	if len(b.Destinations) > 0 {
		pg.addList(r.bookedDestinations(), len(b.Destinations) > longList, "Service")
	}
	r.publish(pg)
}

func (r *report) bookingFigures() *table.Table {
	b, o := r.Booking, r.p.MoneyObjective
	money := func(v float64) table.Cell { return table.Number(table.Estimate, v).InMoney(o == 0) }
	rest := b.ExpectedTotal - b.Freight - b.ShortageCost - b.SurplusCost - b.CoverCost
	rows := [][]table.Cell{
		figure("Expected "+r.totalOf(o), money(b.ExpectedTotal).With(table.Strong), "Worked out exactly, over all that the uncertain numbers can be."),
		figure("Freight", money(b.Freight), "Each lane's average rate times its booking."),
	}
	part := func(label string, v float64, meaning string) {
		if math.Abs(v) > 1e-9*math.Abs(b.ExpectedTotal) {
			rows = append(rows, figure(label, money(v), meaning))
		}
	}
	part("Shortage", b.ShortageCost, "The expected cost of demand above what is booked.")
	part("Surplus", b.SurplusCost, "The expected cost of bookings above demand, less any salvage.")
	part("Cover", b.CoverCost, "The expected cost of bookings above supply.")
	if !r.p.Maximizes(o) {
		part("Handling and fixed costs", rest, "What the places cost.")
	}
	if gain, known := r.bookingGain(); known {
		meaning := "The expected " + r.totalOf(o) + " if you booked the best plan for central values instead"
		if gain < 0 && r.Options.ServiceLevel > 0 {
			meaning += ", and gave up the service level"
		}
		rows = append(rows, figure("Booking the central plan", money(*b.CentralExpectedTotal), meaning+"."))
	}
	return figureTable("booking-totals", rows)
}

func (r *report) bookingRanges() *table.Table {
	b, o := r.Booking, r.p.MoneyObjective
	var ranges []totalRange
	add := func(name string, s *result.Spread, assumption string) {
		if s != nil {
			ranges = append(ranges, totalRange{name, s.At(5), s.At(95), func(v float64) table.Cell { return table.Number(table.Estimate, v).InMoney(o == 0) },
				"The 5th to 95th percentile of the booking as it stands, " + assumption + "."})
		}
	}
	add("Nine cases in ten", b.Total, r.drawnAs())
	add("Nine in ten, together", b.Together, movingTogether)
	t := r.rangeTable(ranges)
	t.Name, t.Columns[0].Title = "booking-ranges", words.Capital(r.totalOf(o))
	return t
}

// centralUnits returns what the best plan at central values ships on each lane.
func (r *report) centralUnits() map[int]float64 {
	units := map[int]float64{}
	for _, s := range r.Central.Shipments {
		units[s.Lane] = s.Quantity[0]
	}
	return units
}

func (r *report) bookedLanes() table.Section {
	lanes, titles := r.Booking.Lanes, []string{r.unit.Title() + " to book"}
	var central map[int]float64
	if r.Central != nil {
		central, titles = r.centralUnits(), append(titles, r.unit.Title()+" at central values")
	}
	rows, cut := r.kept(len(lanes))
	total := 0.0
	for _, lane := range lanes {
		total += lane.Quantity
	}
	return table.Section{Heading: "The booking, lane by lane", Paragraphs: table.Notes(cut), Table: &table.Table{
		Name: "booking", Columns: r.laneHeader(titles...), Filter: true, Labels: 2,
		Footer: [][]table.Cell{append(r.laneFooter("Total"), quantity(total).From(sumOfShown(cut), 0, 0))},
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			if cells = append(r.laneCells(lanes[i].Lane, cells), quantity(lanes[i].Quantity).With(table.Strong)); central != nil {
				cells = append(cells, quantity(central[lanes[i].Lane]).With(table.Muted))
			}
			return cells
		}),
	}}
}

func (r *report) bookedDestinations() table.Section {
	served := slices.DeleteFunc(slices.Clone(r.Booking.Destinations), func(d result.BookedDestination) bool { return r.usesNothing(d.Destination) })
	rows, cut := r.kept(len(served))
	names := r.withProductTitle("Destination")
	return table.Section{Heading: "How well each destination is served", Paragraphs: table.Notes(cut), Table: &table.Table{
		Name: "booking-destinations", Filter: true, Labels: 1,
		Columns: table.Header(len(names), append(names, "Booked", "Demand (low)", "Demand (high)", "Chance of running short", "Expected "+r.unit.Plural()+" short")...),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			booked, d := served[i], &r.p.Destinations[served[i].Destination]
			cells = append(r.placeCells(cells, d.Name, d.Product), quantity(booked.Booked).With(table.Strong), table.Cell{}, table.Cell{})
			if d.Demand != nil {
				cells[len(cells)-2], cells[len(cells)-1] = quantity(max(d.Demand.Low(), 0)), quantity(max(d.Demand.High(), 0))
			}
			short := booked.ExpectedShort
			if !r.full {
				short = math.Round(100*short) / 100
			}
			return append(cells, percent(booked.ChanceShort), quantity(short))
		}),
	}}
}
