package rules

import (
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules for a route list's columns.

// pinnedColumn gives a column the role of a place that the user has set, or keeps it for the role of a lane.
func pinnedColumn(l line) *finding {
	for _, pin := range l.axis.book.Pins {
		if !l.holds(pin.Area) && (pin.Heading == "" || label.Key(pin.Heading) != label.Key(l.Heading)) {
			continue
		}
		if pin.Role.OfLane() {
			return l.place(facts.IsPinned)
		}
		return &finding{Role: pin.Role, Reason: facts.IsPinned}
	}
	return nil
}

// namesNumbers reports whether a heading names rates, limits or a quantity.
func namesNumbers(l label.Label) bool {
	return facts.SubjectOf(l) != facts.Untold || role.QuantityIn(l) != role.None || l.IsMoneyPerUnit()
}

// columnOfDates finds dates under any heading but that of rates: Excel makes a date of a typed interval.
func columnOfDates(l line) *finding {
	if len(l.axis.Lines) == 1 || namesNumbers(l.Label) || l.firstCell().Kind != grid.Date {
		return nil
	}
	return &finding{Role: role.Date}
}

// columnOfFlags keeps a column such as Active for a number of each lane, if it says yes of some and no of the others.
func columnOfFlags(l line) *finding {
	if !l.Label.Says(label.Allowing) && !l.Label.Says(label.Barring) {
		return nil
	}
	if !l.Textual || !l.Varies() {
		return nil // zeros and ones are numbers already, and one word for all tells no lanes apart
	}
	cells := l.Cells()
	for _, c := range cells.Grid.In(cells.Rect) {
		if _, ok := facts.Flag(c); !ok {
			return nil
		}
	}
	return l.place("it says yes or no of each lane")
}

// columnOfWords takes out remarks, and codes such as "Lane ID".
func columnOfWords(l line) *finding {
	switch by := l.Label; {
	case l.Textual && by.NamesUnits():
		return harmless("it gives the unit of the rates")
	case l.Textual && !by.Is(label.Objective|label.Supply|label.Demand), by.Is(label.Remark):
		return harmless("it holds remarks")
	case by.Has(label.Place) && by.Only(label.AnyPlace|label.Lane), by.Has(label.From|label.To) && by.NamesPlaces():
		return codes()
	}
	return nil
}

// rowNumbers takes out a first column that goes up by one from row to row.
func rowNumbers(l line) *finding {
	const fewestRows = 4
	rows := l.axis.Table.Routes.Rows
	if l.N > 0 || len(l.axis.Lines) == 1 || namesNumbers(l.Label) {
		return nil
	}
	if len(rows) < fewestRows && l.Heading != "#" {
		return nil // so few rates may rise by one
	}
	for i := 1; i < len(rows); i++ {
		if l.Spot(rows[i]).Cell().Number != l.Spot(rows[i-1]).Cell().Number+1 {
			return nil
		}
	}
	return harmless("it numbers the rows")
}

// coordinateColumn takes out the latitudes and longitudes of a lane's ends.
func coordinateColumn(l line) *finding {
	if !role.AttributeIn(l.Label).IsCoordinate() {
		return nil
	}
	return harmless("coordinates are not needed where there are rates")
}

// repeatedQuantity finds the supplies and demands that come again on each row.
func repeatedQuantity(l line) *finding {
	by, t := l.Label, l.axis.Table
	r := role.In(by)
	if !r.IsQuantity() {
		return nil
	}
	if by.Hints(label.Order) && by.Extreme() {
		return nil // "Min order" is the lane's
	}
	if by.Says(label.Truckloads) && t.Cols.Has(func(o *facts.Line) bool { return o.Label.NamesPayload() }) {
		return aside("it counts trucks, and not goods: head it Trucks available if it limits them")
	}
	if by.Has(label.Capacity) && by.Has(label.To|label.Target) {
		return aside("a destination has no capacity: head it Max demand, or Throughput for a hub")
	}
	ofPlace := by.Has(label.AnyPlace) || by.Hints(label.Making) || by.Says(label.OwnSupply)
	if by.Has(label.Capacity) && !ofPlace {
		return nil // a bare Capacity is the lane's
	}
	hasRates := t.Cols.Has(func(o *facts.Line) bool { return o.Role == role.None && !role.In(o.Label).IsQuantity() })
	if !hasRates && !l.SameForEach(t.From) && !l.SameForEach(t.To) {
		return aside("it differs from lane to lane, as shipments do, so it is no " + r.Noun())
	}
	return l.claimBy(by)
}

// repeatedAttribute finds a place's cost or throughput that comes again on each of its rows.
func repeatedAttribute(l line) *finding {
	t, r := l.axis.Table, role.AttributeIn(l.Label)
	if r == role.None {
		return nil
	}
	if r == role.FixedCost && !l.Label.Has(label.AnyPlace) {
		return nil // a bare Fixed cost is the lane's
	}
	if r == role.HandlingCost && !l.isCostOfPlace() {
		return nil
	}
	if !l.SameForEach(t.From) && !l.SameForEach(t.To) {
		return nil
	}
	return l.claimBy(l.Label)
}

// isCostOfPlace reports whether a cost of handling or making stands beside the rates, and is not itself the rate or a part of it.
func (l line) isCostOfPlace() bool {
	isRates := func(o *facts.Line) bool {
		return o.Label.Has(label.Cost|label.Profit) && role.AttributeIn(o.Label) == role.None
	}
	isTotal := func(o *facts.Line) bool { return o.Label.Has(label.Total) && o.Label.Has(label.Cost) }
	return l.Label.Hints(label.Handling|label.Making) && l.axis.Has(isRates) && !l.axis.Has(isTotal)
}
