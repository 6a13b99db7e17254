package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
)

// This file adds up order lines, in one pass. Each list is then replaced by an ordinary list of demands,
// which has just the first line of each place, product and period: reading that line's cell gives the sum.

// demandID is what a demand is for. The place and the product are numbered by [orderSummer.ids].
type demandID struct{ place, product, period int32 }

// demandSum is the lines of one demand.
type demandSum struct {
	demandID
	orderLine
	// exact and rest hold the sums of the plain and of the uncertain lines. For a typical period, history has each period's instead.
	exact   float64
	rest    uncertain.Number
	history []uncertain.Number
}

// orderLine is a line that has been read. Its place and its product are indexes of its own list's names.
type orderLine struct {
	list, row, placeName, productName int
	// placeRow is the row that names the place, and number the order's.
	placeRow int
	number   grid.Content
	date     period.Period
}

// lineCount counts the lines of some kind.
type lineCount struct {
	count int
	first grid.Spot
}

func (c *lineCount) add(at grid.Spot) {
	if c.count++; c.count == 1 {
		c.first = at
	}
}

// orderID tells one shipment from another.
type orderID struct {
	place, period int32
	number        grid.Content
}

type orderSummer struct {
	*builder
	ids     map[string]int32
	demands []demandSum
	sumOf   map[demandID]int
	// shipmentOf finds an order among its place's shipments, and listOf the first list that has an order number.
	shipmentOf map[orderID]int
	listOf     map[grid.Content]int
	// pooled is set if the products are added up, since nothing tells them apart.
	pooled bool

	planned, added, others, cancelled, negative, repeated, blank lineCount
	// addedPlace names the first place with several lines.
	addedPlace string
}

// sumOrders replaces each list of orders by the demands that it adds up to. It reports false if a fault has left the lines unread.
func (b *builder) sumOrders() bool {
	if b.orders == nil {
		return true
	}
	s := orderSummer{builder: b, ids: map[string]int32{}, sumOf: map[demandID]int{}, shipmentOf: map[orderID]int{}, listOf: map[grid.Content]int{}}
	s.pooled = s.poolsProducts()
	for i, l := range b.orders.lists {
		s.warnOfRivalPlaces(l)
		if s.recordOrders(l); !b.Failed() {
			s.readList(i, l)
		}
	}
	if len(s.demands) == 0 && !b.Failed() {
		b.Failf(b.orders.lists[0].First(0), "no order line is left to plan, since all are cancelled or blank: check the export, or choose another period with the setting Plan for")
	}
	s.settleSign()
	s.tell()
	b.sums = make(map[grid.Spot]uncertain.Number, len(s.demands))
	for i, l := range b.orders.lists {
		at := slices.IndexFunc(b.Lists, func(o facts.List) bool { return o.Line == l.Line })
		if b.Lists[at] = s.summed(i, l); b.Lists[at].Places.Len() == 0 {
			b.Lists = slices.Delete(b.Lists, at, at+1)
		}
	}
	b.ByPeriod = b.ByPeriod || b.orders.isByPeriod()
	b.findHorizon()
	return len(s.demands) > 0
}

// poolsProducts reports whether the orders have very many products, and no supply, rate or limit names any.
func (s *orderSummer) poolsProducts() bool {
	const many = 50
	pooled := false
	for _, series := range s.series() {
		k := series.By[keys.Product]
		if k != nil && !s.orders.areIn(series.Table) {
			return false
		}
		pooled = pooled || k != nil && k.Len() > many
	}
	return pooled
}

// recordOrders tells the audit of a list's columns.
func (s *orderSummer) recordOrders(l *orderList) {
	s.Listed("Orders", l.Area())
	s.Remainder(l.Area(), "the totals in it, and the lines that are not planned")
	s.Named(l.Table.Spot(l.Line.At))
	s.recordCodes(l.Places)
	s.Names = append(s.Names, l.Places.Area())
	for _, column := range l.Table.Columns() {
		switch {
		case column.Index == l.number && s.hasCards, column.Index == l.date && len(s.orders.periods) > 0:
			s.Names = append(s.Names, column.Cells())
			s.Named(l.Table.Spot(column.At))
		case column.Role == role.Description:
			s.Explain(column.Cells(), column.Reason)
		case column.Role == role.Product && s.pooled:
			s.Explain(column.Cells(), "nothing else tells the products apart")
		}
	}
}

// warnOfRivalPlaces tells of a second column that holds the same places in other rows, as "Customer city" and "Order city" may.
func (s *orderSummer) warnOfRivalPlaces(l *orderList) {
	if l.Table.Orders == nil || s.Counted {
		return
	}
	for _, rival := range l.Table.NameColumns() {
		differs := func(row *facts.Line) bool {
			own, theirs := l.Places.Of(grid.Pos{Row: row.Index}), rival.Of(grid.Pos{Row: row.Index})
			return own >= 0 && theirs >= 0 && l.Places.Names[own].ID != rival.Names[theirs].ID
		}
		if rival.Meets(l.Places) && l.Table.Rows.Has(differs) {
			s.Warnf(l.Places.Spot(0), "each order line was sent to the place under %s, though %s names such places too: add the row \"Ignore, %s\" if the goods go there, and otherwise \"counted, yes\" to end this warning",
				cell.Quote(l.Places.Heading), cell.Quote(rival.Heading), l.Places.Heading)
		}
	}
}

// nameFinder finds a key's name for any row of a list of orders, though the key has only some of the rows.
type nameFinder struct {
	key       *keys.Key
	byContent map[grid.Content]int
}

func newNameFinder(k *keys.Key) nameFinder {
	f := nameFinder{key: k, byContent: map[grid.Content]int{}}
	for i := 0; k != nil && i < k.Len(); i++ {
		for _, row := range k.Names[i].Lines {
			if k.Names[i].ID != "" {
				f.byContent[k.SpotIn(i, row).Cell().Content()] = i
			}
		}
	}
	return f
}

// in returns the index of a row's name, or −1 if it has none.
func (f nameFinder) in(row int) int {
	if f.key == nil || f.key.Len() == 0 {
		return -1
	}
	if i := f.key.Of(grid.Pos{Row: row}); i >= 0 && f.key.Names[i].ID != "" {
		return i
	}
	c := f.key.SpotIn(0, row).Cell()
	if i, known := f.byContent[c.Content()]; known && c.Kind != grid.Blank {
		return i
	}
	return -1
}

func (s *orderSummer) readList(index int, l *orderList) {
	places, products := newNameFinder(l.Places), newNameFinder(l.By[keys.Product])
	isCancelled, periodOf := cancellations(l), map[period.Period]int{}
	last := orderLine{placeName: -1}
	for n, row := range l.rows {
		if n%(1<<16) == 0 && s.ctx.Err() != nil {
			return
		}
		line := orderLine{list: index, row: row, placeRow: row, placeName: places.in(row), productName: -1}
		if !s.pooled {
			line.productName = products.in(row)
		}
		if l.number >= 0 {
			line.number = l.spot(row, l.number).Cell().Content()
		}
		if l.date >= 0 {
			line.date = l.at(l.spot(row, l.date))
		}
		line = l.continuing(line, last)
		last = line
		if _, known := periodOf[line.date]; !known {
			periodOf[line.date] = s.orders.indexOf(line.date)
		}
		switch at := l.At(row); {
		case isCancelled(row):
			s.cancelled.add(at)
		case line.date == period.Period{} && len(s.orders.periods) > 0:
			s.failUndated(l, row)
		case periodOf[line.date] < 0:
			s.others.add(at)
		case s.isRepeat(line):
			s.repeated.add(at)
		default:
			s.readLine(l, line, periodOf[line.date])
		}
	}
}

// continuing fills in a line from the one above, where an export gives an order's number, customer and date in its first line alone.
func (l *orderList) continuing(line, above orderLine) orderLine {
	var blank grid.Content
	isSameOrder := above.number != blank && (line.number == above.number || line.number == blank && line.placeName < 0)
	if !isSameOrder {
		return line
	}
	line.number = above.number
	if line.placeName < 0 {
		line.placeName, line.placeRow = above.placeName, above.placeRow
	}
	if l.date >= 0 && l.spot(line.row, l.date).Cell().Kind == grid.Blank {
		line.date = above.date
	}
	return line
}

// cancellations returns a test of whether a row's status, or a column such as Cancelled, takes it out.
func cancellations(l *orderList) func(row int) bool {
	var statuses, flags []int
	if o := l.Table.Orders; o != nil {
		statuses, flags = o.Columns(label.OrderStatus), o.Columns(label.CancelFlag)
	}
	says := map[string]bool{}
	return func(row int) bool {
		saysCancelled := func(col int) bool {
			text := l.spot(row, col).Cell().Text
			if _, known := says[text]; !known {
				says[text] = label.Parse(text).SaysCancelled()
			}
			return says[text]
		}
		isFlagged := func(col int) bool {
			c := l.spot(row, col).Cell()
			on, _ := facts.Flag(c)
			return on || strings.EqualFold(c.Text, "x") || saysCancelled(col)
		}
		return slices.ContainsFunc(statuses, saysCancelled) || slices.ContainsFunc(flags, isFlagged)
	}
}

func (s *orderSummer) failUndated(l *orderList, row int) {
	if l.date < 0 || !s.isNotZero(l.At(row)) {
		return
	}
	if at := l.spot(row, l.date); at.Cell().Kind == grid.Blank {
		s.Failf(at, "the order line has no date, so its period is unknown: fill it in, or delete the line")
	} else {
		s.Failf(at, "%s is no date: write it like 2026-10-04", cell.Quote(at.Cell().String()))
	}
}

// isRepeat reports whether an earlier list has a line's order, as two exports do whose periods overlap.
func (s *orderSummer) isRepeat(line orderLine) bool {
	if len(s.orders.lists) == 1 || line.number == (grid.Content{}) {
		return false
	}
	if _, known := s.listOf[line.number]; !known {
		s.listOf[line.number] = line.list
	}
	return s.listOf[line.number] != line.list
}

func (s *orderSummer) idOf(k *keys.Key, name int) int32 {
	if name < 0 {
		return 0
	}
	id := k.Names[name].ID
	if s.ids[id] == 0 {
		s.ids[id] = int32(len(s.ids) + 1)
	}
	return s.ids[id]
}

func (s *orderSummer) readLine(l *orderList, line orderLine, period int) {
	at := l.At(line.row)
	amount, meaning, ok := s.readCell(at)
	if ok && meaning == cell.Number && l.pieces >= 0 {
		var pieces uncertain.Number
		at = l.spot(line.row, l.pieces)
		pieces, meaning, ok = s.readCell(at)
		amount = scale(amount, pieces)
	}
	switch {
	case !ok:
		return
	case meaning == cell.Empty || meaning == cell.Closed:
		s.blank.add(at)
		return
	case meaning != cell.Number:
		s.Failf(at, "an order cannot be for %s: write a number", cell.Quote(at.Cell().String()))
		return
	case amount.Low() == 0 && amount.High() == 0:
		s.planned.add(at)
		return
	case line.placeName < 0:
		s.Failf(l.Places.SpotIn(0, line.row), "the order line has no customer: fill it in, or delete the line")
		return
	}
	if s.planned.add(at); amount.Central() < 0 {
		s.negative.add(at)
	}
	id := demandID{place: s.idOf(l.Places, line.placeName), product: s.idOf(l.By[keys.Product], line.productName)}
	if s.orders.isByPeriod() {
		id.period = int32(period)
	}
	s.addToDemand(id, line, period, amount)
	if s.hasCards {
		s.addToShipment(id, line, amount.Central())
	}
}

func (s *orderSummer) addToDemand(id demandID, line orderLine, period int, amount uncertain.Number) {
	i, known := s.sumOf[id]
	if !known {
		i = len(s.demands)
		s.sumOf[id], s.demands = i, append(s.demands, demandSum{demandID: id, orderLine: line})
	} else if l := s.orders.lists[line.list]; s.added.count == 0 {
		s.added.add(l.At(line.row))
		s.addedPlace = l.Places.Names[line.placeName].Text
	}
	switch d := &s.demands[i]; {
	case s.orders.typical:
		if d.history == nil {
			d.history = make([]uncertain.Number, len(s.orders.periods))
		}
		d.history[period] = d.history[period].Add(amount)
	case amount.Kind() == uncertain.KindExact:
		d.exact += amount.Low()
	default:
		d.rest = sum(d.rest, amount)
	}
}

func (s *orderSummer) addToShipment(id demandID, line orderLine, weight float64) {
	to := delivery{s.orders.lists[line.list].Places.Names[line.placeName].ID, int(id.period)}
	order, all := orderID{id.place, id.period, line.number}, s.orders.shipments[to]
	if i, known := s.shipmentOf[order]; known {
		all[i].weight += weight
		return
	}
	if line.number != (grid.Content{}) {
		s.shipmentOf[order] = len(all)
	}
	s.orders.shipments[to] = append(all, shipment{weight, int32(line.list), int32(line.row)})
}

// settleSign turns round an export that writes all that leaves with a minus.
func (s *orderSummer) settleSign() {
	if 2*s.negative.count <= s.planned.count {
		return
	}
	for i := range s.demands {
		d := &s.demands[i]
		d.exact, d.rest = -d.exact, d.rest.Neg()
		for k := range d.history {
			d.history[k] = d.history[k].Neg()
		}
	}
	for _, all := range s.orders.shipments {
		for i := range all {
			all[i].weight = -all[i].weight
		}
	}
	s.Warnf(s.negative.first, "most order lines are negative, so a minus was read as goods that leave, and any other line as a return")
	s.negative = lineCount{}
}

// total returns the demand. More may come back than is ordered, but nothing can be unsent.
func (d *demandSum) total() uncertain.Number {
	var nothing uncertain.Number
	if d.history == nil {
		all := sum(d.rest, uncertain.Exact(tariff.Round(d.exact)))
		if all.Kind() == uncertain.KindNormal && all.Central() > 0 {
			return all
		}
		return tariff.Larger(all, nothing)
	}
	least, most, central := d.history[0].Low(), 0.0, make([]float64, len(d.history))
	for i, n := range d.history {
		least, most, central[i] = min(least, n.Low()), max(most, n.High()), max(0, n.Central())
	}
	slices.Sort(central)
	median := (central[(len(central)-1)/2] + central[len(central)/2]) / 2
	least, median, most = tariff.Round(max(0, least)), tariff.Round(median), tariff.Round(most)
	if least == most {
		return uncertain.Exact(most)
	}
	return uncertain.Must(uncertain.Triangle(least, median, most))
}

// summed returns a list of the demands whose first line is in one list of orders.
func (s *orderSummer) summed(index int, l *orderList) facts.List {
	like := func(k *keys.Key) *keys.Key {
		return &keys.Key{Grid: k.Grid, Kind: k.Kind, Heading: k.Heading, Through: k.Through}
	}
	places, oldProducts := like(l.Places), l.By[keys.Product]
	var products, periods *keys.Key
	if oldProducts != nil && !s.pooled {
		products = like(oldProducts)
	}
	if s.orders.isByPeriod() {
		periods = &keys.Key{Grid: l.Sheet(), Kind: keys.Period, Heading: s.orders.span().String()}
		for _, p := range s.orders.periods {
			periods.Include(p.String(), grid.Pos{Row: l.rows[0], Col: max(0, l.date)})
		}
	}
	for i := range s.demands {
		d := &s.demands[i]
		if d.list != index {
			continue
		}
		s.sums[l.At(d.row)] = d.total()
		places.Add(d.row, l.Places.Names[d.placeName].Text, l.Places.SpotIn(0, d.placeRow).Pos, label.Whole)
		if products != nil && d.productName >= 0 {
			products.Add(d.row, oldProducts.Names[d.productName].Text, oldProducts.Names[d.productName].At, label.Whole)
		}
		if periods != nil {
			periods.Add(d.row, s.orders.periods[d.period].String(), grid.Pos{Row: d.row, Col: max(0, l.date)}, label.Whole)
		}
	}
	list := l.List
	list.Places, list.By[keys.Product], list.By[keys.Period] = places, products, periods
	if products != nil && products.Len() == 0 {
		list.By[keys.Product] = nil
	}
	return list
}

// tell says in the report, and in warnings until the sheet says that they are counted, what was made of the lines.
func (s *orderSummer) tell() {
	o, first := s.orders, s.orders.lists[0]
	say := func(at grid.Spot, format string, args ...any) {
		text := fmt.Sprintf(format, args...)
		if s.assume(strings.ToUpper(text[:1]) + text[1:] + "."); !s.Counted {
			s.Warnf(at, "%s: add the row \"counted, yes\" to end this warning", text)
		}
	}
	var dates grid.Spot
	var by string
	if column := first.Table.Column(role.Date); column != nil {
		dates, by = first.Table.Spot(column.At), cell.Quote(column.Heading)
	}
	switch {
	case s.Failed():
		return
	case o.typical:
		say(dates, "each demand is the least, the median and the most of its totals in the %d %ss from %s, whose orders run from %s to %s by %s",
			len(o.periods), o.span(), o.schedule, o.dates[0], o.dates[len(o.dates)-1], by)
	case o.isByPeriod():
		say(dates, "%s are planned %s by %s, from %s by %s", s.share(), o.span(), o.span(), o.schedule, by)
	case len(o.periods) == 1:
		say(dates, "%s are planned, those of %s by %s", s.share(), o.schedule, by)
	case len(o.dates) > 1:
		say(dates, "the orders from %s to %s were all added up, since the supplies are not for a week, a month or a quarter and there is no setting Plan for", o.dates[0], o.dates[len(o.dates)-1])
	case s.added.count > 0 && !s.Counted:
		s.Warnf(s.added.first, "%s has several lines in %s, and like every such place has their sum as its demand", cell.Quote(s.addedPlace), s.Where(first.Area()))
	}
	if c := s.cancelled; c.count > 0 {
		say(c.first, "the order lines that are cancelled were left out (%d of them)", c.count)
	}
	if c := s.negative; c.count > 0 {
		say(c.first, "the order lines that are negative were taken off their customers' demands, down to 0 at most (%d of them)", c.count)
	}
	if c := s.repeated; c.count > 0 {
		say(c.first, "the lines of orders that an earlier list has too were left out (%d of them)", c.count)
	}
	if first.pieces >= 0 {
		say(first.Table.Spot(first.Line.At), "each order line weighs its quantity times %s", cell.Quote(first.Heading))
	}
	if len(o.lists) > 1 {
		say(o.lists[1].First(0), "the orders of %d lists were taken together", len(o.lists))
	}
	if s.pooled {
		s.assume("The products of the orders were added up, since no supply or rate tells them apart.")
	}
	if c := s.blank; c.count > 0 {
		s.Warnf(c.first, "the order lines that have no amount were left out (%d of them): write 0 where nothing is ordered", c.count)
	}
}

// share says how many of the lines are planned.
func (s *orderSummer) share() string {
	if s.others.count == 0 {
		return fmt.Sprintf("all %d order lines", s.planned.count)
	}
	return fmt.Sprintf("%d of the %d order lines", s.planned.count, s.planned.count+s.others.count)
}
