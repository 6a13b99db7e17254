package build

import (
	"maps"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file finds the lists of orders. ordersums.go makes ordinary demands of them.

// orders is a problem's order lines. A nil one has none.
type orders struct {
	lists []*orderList
	schedule
	// dates holds the different dates of all the lines, in order.
	dates []period.Period
	// shipments holds the weights that go to each place in each period, and sorted those that a lane has asked for.
	shipments map[delivery][]shipment
	sorted    map[delivery]*tariff.Shipments
	// periodsNamed finds one of the schedule's periods by the name that the problem gives it.
	periodsNamed map[string]int
}

// delivery is a place, by its name's ID, in one period of the schedule.
type delivery struct {
	place  string
	period int
}

// shipment is the lines that share an order number.
type shipment struct {
	weight float64
	// list and row are those of its first line.
	list, row int32
}

// orderList is one list of order lines.
type orderList struct {
	facts.List
	rows []int
	// number is the column of the order numbers, date that of the dates, and pieces one that multiplies the weight of a piece. Each may be −1.
	number, date, pieces int
	dateColumn
}

func (l *orderList) spot(row, col int) grid.Spot { return l.Table.Spot(grid.Pos{Row: row, Col: col}) }

// findOrders finds the lists of orders, and the periods that they are planned in. It comes before the units, which need the span of those.
func (b *builder) findOrders() {
	o := &orders{shipments: map[delivery][]shipment{}, sorted: map[delivery]*tariff.Shipments{}, periodsNamed: map[string]int{}}
	for i := range b.Lists {
		if l := &b.Lists[i]; b.holdsOrders(l) {
			o.lists = append(o.lists, newOrderList(l))
		}
	}
	if len(o.lists) == 0 {
		return
	}
	b.orders = o
	if o.findDates(); len(o.dates) > 0 {
		o.schedule = b.findSchedule(o.dates)
	}
	for _, l := range o.lists {
		if l.doubt != "" && len(o.periods) > 0 {
			b.Failf(l.doubtAt, "%s", l.doubt)
		}
		if l.date < 0 && len(o.periods) > 0 {
			b.Failf(l.First(0), "these orders have no dates, though others do: add a column Delivery date")
		}
	}
}

// holdsOrders reports whether a list's lines are orders: its header shows that, or they are dated, or a rate card needs shipments and they repeat their places.
func (b *builder) holdsOrders(l *facts.List) bool {
	if l.Role != role.Demand || l.Implied != 0 || l.Places.Across || b.holdsLanes(l.Table) {
		return false
	}
	if l.Table.Orders != nil {
		return true
	}
	isOnlyDemand := !slices.ContainsFunc(l.Table.Lists, func(o *facts.Series) bool { return o.Role.IsAmount() && o.Line != l.Line })
	if !isOnlyDemand || l.Form != 0 && l.Form != facts.Inferred || l.Line.Sign != 0 {
		return false
	}
	hasBounds := l.Table.Rows.Has(func(row *facts.Line) bool { return row.Bound != label.Whole })
	if hasBounds || l.By[keys.Period] != nil || l.By[keys.Scenario] != nil {
		return false
	}
	if l.Table.Column(role.Date) != nil {
		return l.Places.Repeats() || b.PlanFor.Text != ""
	}
	return b.needsShipments() && repeatsProducts(l)
}

// needsShipments reports whether what some lane pays for each unit depends on the size of its shipments.
func (b *builder) needsShipments() bool {
	return slices.ContainsFunc(b.series(), func(s *facts.Series) bool { return s.Band != nil || s.Role.OfCard() && s.Role != role.Surcharge })
}

// repeatsProducts reports whether a list has two lines for one place and product.
func repeatsProducts(l *facts.List) bool {
	products := l.By[keys.Product]
	return slices.ContainsFunc(l.Places.Names, func(n keys.Name) bool {
		seen := map[int]bool{}
		for _, row := range n.Lines {
			product := 0
			if products != nil {
				product = products.Of(grid.Pos{Row: row})
			}
			seen[product] = true
		}
		return len(seen) < len(n.Lines)
	})
}

func newOrderList(l *facts.List) *orderList {
	list := &orderList{List: *l, number: -1, date: -1, pieces: -1}
	if o := l.Table.Orders; o != nil {
		list.rows, list.number = o.Rows, o.Column(label.OrderNumber, label.DocumentNumber)
		if o.Fields[l.Line.Index] == label.OrderedWeight && l.Line.Label.WeighsOnePiece() {
			list.pieces = o.Column(label.OrderedQuantity)
		}
	} else {
		for _, n := range l.Places.Names {
			list.rows = append(list.rows, n.Lines...)
		}
		slices.Sort(list.rows)
		for _, column := range slices.Backward(l.Table.Columns()) {
			if label.OrderFieldIn(column.Heading) == label.OrderNumber && column != l.Line {
				list.number = column.Index
			}
		}
	}
	if column := l.Table.Column(role.Date); column != nil {
		list.date, list.dateColumn = column.Index, readDates(l.Sheet(), column.Index, list.rows)
	}
	return list
}

// findDates gathers the dates of all the lists. Periods that have no year, such as Nov and Jan, stay in the order of the lines.
func (o *orders) findDates() {
	all := map[period.Period]bool{}
	for _, l := range o.lists {
		for _, date := range l.dates {
			all[date] = true
		}
	}
	delete(all, period.Period{})
	o.dates = slices.SortedFunc(maps.Keys(all), period.Period.Compare)
	if slices.ContainsFunc(o.dates, period.Period.IsDated) {
		o.dates = slices.DeleteFunc(o.dates, func(p period.Period) bool { return !p.IsDated() })
	}
}

// spanOfOrders returns how long the periods are that the orders are planned in, as the units need it.
func (b *builder) spanOfOrders() unit.Statement {
	if b.orders == nil || b.orders.span() == period.Unknown {
		return unit.Statement{}
	}
	source := unit.Text{Text: b.orders.periods[0].String(), At: b.PlanFor.At}
	if first := b.orders.lists[0]; source.At.Grid == nil {
		source.At = first.spot(first.rows[0], max(0, first.date))
	}
	return unit.Statement{Measure: unit.Measure{Name: b.orders.span().String(), Times: 1}, Per: true, Source: source}
}

// holds reports whether a list is one of orders.
func (o *orders) holds(l *facts.List) bool {
	return o != nil && slices.ContainsFunc(o.lists, func(own *orderList) bool { return own.Line == l.Line })
}

// areIn reports whether a table is a list of orders.
func (o *orders) areIn(t *facts.Table) bool {
	return o != nil && slices.ContainsFunc(o.lists, func(own *orderList) bool { return own.Table == t })
}

// areNumbered reports whether the lines say which of them are one shipment.
func (o *orders) areNumbered() bool {
	return o != nil && slices.ContainsFunc(o.lists, func(l *orderList) bool { return l.number >= 0 })
}

// shipmentsTo returns a place's shipments in one of the problem's periods, or nil. A hub receives much that it has not ordered.
func (o *orders) shipmentsTo(p *place, periodName string) *tariff.Shipments {
	if o == nil || p.hub {
		return nil
	}
	to := delivery{p.id, o.periodNamed(periodName)}
	if _, known := o.sorted[to]; !known {
		var weights []float64
		for _, s := range o.shipments[to] {
			if weight := tariff.Round(s.weight); weight > 0 {
				weights = append(weights, weight)
			}
		}
		if o.sorted[to] = nil; len(weights) > 0 {
			o.sorted[to] = tariff.NewShipments(weights)
		}
	}
	return o.sorted[to]
}

func (o *orders) periodNamed(name string) int {
	if !o.isByPeriod() {
		return 0
	}
	if _, known := o.periodsNamed[name]; !known {
		p, _, _ := period.Range(name)
		o.periodsNamed[name] = slices.IndexFunc(o.periods, p.Matches)
	}
	return o.periodsNamed[name]
}

// firstOfWeight returns the first line of a place's shipment that has a certain weight.
func (o *orders) firstOfWeight(p *place, periodName string, weight float64) grid.Spot {
	all := o.shipments[delivery{p.id, o.periodNamed(periodName)}]
	s := all[slices.IndexFunc(all, func(s shipment) bool { return tariff.Round(s.weight) == weight })]
	return o.lists[s.list].At(int(s.row))
}
