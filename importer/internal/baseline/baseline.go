// Package baseline reads today's shipments, from which a plan's saving is measured.
//
// The rules have found them: a list, a block, or a column beside the rates. They are read by their names, once the
// problem is built, since they may use lanes that have no rate. They change no plan, so what is wrong with them is never a fault.
package baseline

import (
	"iter"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// Orders is what a problem's orders and rate cards say of its shipments. Either function may be nil.
type Orders struct {
	// Keeps reports whether a date is among those that are planned, and in which of the problem's periods, if it has any.
	Keeps func(date grid.Spot) (period string, kept bool)
	// Price returns the freight of one shipment, if its lane has a rate card.
	Price func(lane int, quantity float64) (price float64, ok bool)
}

// Reader reads the shipments of one problem.
type Reader struct {
	*reading.Reading
	Source  reading.Source
	Names   *selection.Names
	Orders  Orders
	Counted bool
}

// Holds reports whether a series holds today's shipments.
func Holds(s *facts.Series) bool { return saysToday(s) || s.Form == facts.Shipped }

func saysToday(s *facts.Series) bool { return s.Form == facts.Today || s.Form == facts.Current }

// Read gives the problem the shipments in those of some series that are about its places.
func (r *Reader) Read(series []*facts.Series) {
	var taken []*facts.Series
	for _, s := range r.inOrderOfTrust(series) {
		turned, joins := r.orientation(s)
		switch earlier := slices.IndexFunc(taken, func(o *facts.Series) bool { return repeats(s, o) }); {
		case !joins && saysToday(s) && r.hasSomePlace(s):
			r.Suspect(s.Area(), s.Heading, "it seems to hold today's shipments, but most of its places are not the problem's: check how they are spelt")
		case !joins:
		case earlier >= 0 && taken[earlier].Table == s.Table:
			r.Explain(s.Area(), "today's shipments are read from "+cell.Quote(taken[earlier].Heading))
		case earlier >= 0 && saysToday(s):
			r.Suspect(s.Area(), s.Heading, "today's shipments on these lanes are read from "+r.Where(taken[earlier].Area()))
		case earlier < 0 && r.readSeries(s, turned):
			taken = append(taken, s)
		}
	}
	if len(taken) > 0 {
		r.Amend()
	}
}

// repeats reports whether two series are for the same lanes, products and periods.
func repeats(s, o *facts.Series) bool {
	return s.Alike(o) && s.Only(keys.Product) == o.Only(keys.Product) && s.Only(keys.Period) == o.Only(keys.Period)
}

// orientation reports whether a series has the problem's places at both ends, and whether its From is the destinations.
func (r *Reader) orientation(s *facts.Series) (turned, joins bool) {
	ships, receives := map[string]bool{}, map[string]bool{}
	for _, source := range r.Problem.Sources {
		ships[source.Name] = true
	}
	for _, destination := range r.Problem.Destinations {
		receives[destination.Name] = true
	}
	known := func(k *keys.Key, among map[string]bool) (count int) {
		for _, n := range k.Names {
			if among[r.Names.PlaceOrCode(n.Text)] {
				count++
			}
		}
		return count
	}
	fit := func(from, to *keys.Key) int {
		sources, destinations := known(from, ships), known(to, receives)
		if sources == 0 || 2*destinations < min(to.Len(), len(receives)) {
			return 0
		}
		return sources + destinations
	}
	straight, crossed := fit(s.From, s.To), fit(s.To, s.From)
	return crossed > straight, straight+crossed > 0
}

func (r *Reader) hasSomePlace(s *facts.Series) bool {
	return slices.ContainsFunc(slices.Concat(s.From.Names, s.To.Names), func(n keys.Name) bool { return r.Names.Place(n.Text) != "" })
}

// cellsOf yields a series' filled cells.
func cellsOf(s *facts.Series) iter.Seq[grid.Spot] {
	return func(yield func(grid.Spot) bool) {
		for p := range s.Sheet().In(s.Area().Rect) {
			if s.From.Of(p) >= 0 && s.To.Of(p) >= 0 && !yield(s.Table.Spot(p)) {
				return
			}
		}
	}
}

// readSeries reports whether it took a series for today's shipments.
func (r *Reader) readSeries(s *facts.Series, turned bool) bool {
	if s.Area().IsEmpty() || !r.convert(s, goodsOf(s)) {
		return false
	}
	paid := paidBeside(s)
	if paid != nil && !r.convert(paid, moneyOf(paid)) {
		paid = nil
	}
	sums, cancelled := totals{index: map[route]int{}}, r.cancelledRows(s)
	for at := range cellsOf(s) {
		if cancelled[at.Row] {
			continue
		}
		if shipment, ok := r.shipmentAt(s, at, turned); ok {
			r.addFreight(&shipment, paid, at.Row)
			sums.add(shipment, at)
		}
	}
	if len(sums.shipments) == 0 && saysToday(s) && (s.Table.Column(role.Date) != nil || s.By[keys.Period] != nil) {
		r.Suspect(s.Area(), s.Heading, "none of these shipments lies in the time that is planned, so there is no baseline")
	}
	if len(sums.shipments) == 0 || s.Form == facts.Shipped && !r.seemsShipped(s, sums.shipments) {
		return false
	}
	if !r.isPlausible(s, sums.shipments, sums.cells[0]) {
		return false
	}
	r.Problem.Today = append(r.Problem.Today, sums.shipments...)
	r.record("Today's shipments", s, sums.cells)
	if paid != nil {
		for i, at := range sums.cells {
			sums.cells[i] = paid.At(at.Row)
		}
		r.record("Freight paid", paid, sums.cells)
	}
	return true
}

func (r *Reader) record(name string, s *facts.Series, cells []grid.Spot) {
	r.Listed(name, s.Area())
	r.Explain(s.Area(), "nothing was shipped there, or not in the time that is planned")
	for _, at := range cells {
		r.Source.Ledger.Touch(at)
	}
	if s.IsMatrix() {
		return
	}
	r.Named(s.Table.Spot(s.Line.At))
	for _, k := range s.Table.Keys() {
		if !k.IsConstant() {
			r.Source.Ledger.Of(k.Grid).Add(k.Area().Rect)
		}
	}
}

func paidBeside(s *facts.Series) *facts.Series {
	if i := slices.IndexFunc(s.Table.Lanes, func(o *facts.Series) bool { return o.Form == facts.Paid }); i >= 0 && s.Only(keys.Period) == "" {
		return s.Table.Lanes[i]
	}
	return nil
}

// shipmentAt reports false if a cell holds no shipment in the time that is planned.
func (r *Reader) shipmentAt(s *facts.Series, at grid.Spot, turned bool) (shipment model.ActualShipment, ok bool) {
	quantity, ok := r.number(at)
	if quantity < 0 {
		r.Warnf(at, "today's shipment is negative, as a return is, so it was left out of the baseline")
	}
	if !ok || quantity <= 0 || quantity >= model.NoLimitFrom {
		return shipment, false
	}
	variant, _ := r.Names.VariantAt(s.By, at.Pos)
	if dates := s.Table.Column(role.Date); dates != nil && variant.Period == "" {
		if variant.Period, ok = r.periodOf(dates.Spot(at.Row)); !ok {
			return shipment, false
		}
	}
	if variant.Period != "" && !slices.Contains(r.Problem.Periods, variant.Period) {
		return shipment, false
	}
	from, to := r.place(s.From, at), r.place(s.To, at)
	if saysToday(s) && s.IsMatrix() && (r.isBorder(from) || r.isBorder(to)) {
		return shipment, false
	}
	if turned {
		from, to = to, from
	}
	return model.ActualShipment{From: from, To: to, Product: variant.Product, Carrier: variant.Carrier, Period: variant.Period, Quantity: quantity}, true
}

// periodOf returns the problem's period for a date, and reports whether the date is one that is planned.
func (r *Reader) periodOf(date grid.Spot) (string, bool) {
	if r.Orders.Keeps != nil {
		if name, kept := r.Orders.Keeps(date); !kept || name != "" {
			return name, kept
		}
	}
	if name := r.Names.PeriodOf(date.Cell().String()); name != "" {
		return name, true
	}
	return "", !r.hasCalendar() || date.Cell().Kind == grid.Blank
}

// hasCalendar reports whether the problem's periods are such that a date lies in one of them or in none.
func (r *Reader) hasCalendar() bool {
	if len(r.Problem.Periods) == 0 {
		return false
	}
	_, known := period.Parse(r.Problem.Periods[0])
	return known
}

// isBorder reports whether a line of a block is headed as its sums or its limits are, and not by a place.
func (r *Reader) isBorder(name string) bool {
	if r.Names.Place(name) != "" {
		return false
	}
	l := label.Parse(name)
	return l.Has(label.Supply|label.Demand|label.Capacity|label.Total) || l.Hints(label.Amount)
}

func (r *Reader) place(end *keys.Key, at grid.Spot) string {
	text := end.Names[end.Of(at.Pos)].Text
	if name := r.Names.PlaceOrCode(text); name != "" {
		return name
	}
	return text
}

// number returns a cell's central value in the problem's units.
func (r *Reader) number(at grid.Spot) (float64, bool) {
	c := at.Grid.Settled(at.Pos)
	if _, isNumber := r.Source.Quiet(c); !isNumber {
		if class := cell.Classify(c); class == cell.Value || class == cell.Word {
			r.Warnf(at, "%s is no number, so it was left out of the baseline", cell.Quote(c.String()))
		}
		return 0, false
	}
	n, _, ok := r.Reading.Read(at)
	return n.Central(), ok
}

func (r *Reader) addFreight(s *model.ActualShipment, paid *facts.Series, row int) {
	if paid != nil {
		if amount, ok := r.number(paid.At(row)); ok && max(amount, -amount) < model.NoLimitFrom {
			s.Paid = &amount
		}
	}
	if r.Orders.Price == nil {
		return
	}
	if lanes := r.Names.Lanes(s.From, s.To, selection.Variant{Product: s.Product, Carrier: s.Carrier, Period: s.Period}); len(lanes) > 0 {
		if price, ok := r.Orders.Price(lanes[0], s.Quantity); ok {
			s.Priced = &price
		}
	}
}

// route is what the rows that add up have in common.
type route struct{ from, to, product, carrier, period string }

// totals holds a shipment for each route, and the cells that they came from.
type totals struct {
	shipments []model.ActualShipment
	index     map[route]int
	cells     []grid.Spot
}

func (t *totals) add(s model.ActualShipment, at grid.Spot) {
	t.cells = append(t.cells, at)
	key := route{s.From, s.To, s.Product, s.Carrier, s.Period}
	i, known := t.index[key]
	if !known {
		s.From, s.To, s.Product, s.Carrier = strings.Clone(s.From), strings.Clone(s.To), strings.Clone(s.Product), strings.Clone(s.Carrier)
		t.index[key], t.shipments = len(t.shipments), append(t.shipments, s)
		return
	}
	sum := &t.shipments[i]
	sum.Quantity += s.Quantity
	sum.Paid, sum.Priced = plus(sum.Paid, s.Paid), plus(sum.Priced, s.Priced)
}

func plus(a, b *float64) *float64 {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return new(*a + *b)
}
