package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules that go by a line's heading.

// pinnedLine gives a line the role that the user has set for its heading, and takes out one whose cells were given by their range.
func pinnedLine(l line) *finding {
	for _, pin := range l.axis.book.Pins {
		if !pin.Role.OfPlace() {
			continue
		}
		if pin.Heading != "" && label.Key(pin.Heading) == label.Key(l.Heading) {
			return &finding{Role: pin.Role, Reason: facts.IsPinned}
		}
		if l.holds(pin.Area) && pin.First != pin.Last {
			return aside("it lies outside the range that was given")
		}
	}
	return nil
}

// holds reports whether a range lies along the line.
func (l line) holds(a grid.Area) bool {
	across := l.axis.other
	return across.Cross(a.First) == l.Index && across.Cross(a.Last) == l.Index && a.Meets(l.Cells())
}

// subColumn takes out the columns beside each place's rates, such as last month's tons.
func subColumn(l line) *finding {
	if l.Under == "" {
		return nil
	}
	under := label.Parse(l.Under)
	if under.NamesRates() {
		return nil
	}
	if under.Has(label.Shipments) && !under.Extreme() {
		return harmless(isPlan)
	}
	return aside("it holds " + cell.Quote(l.Under) + " and not the rates: give it as a table of its own")
}

// claimBy returns the role and the bound that a label names for a line.
func (l line) claimBy(by label.Label) *finding {
	f := &finding{Role: l.axis.Table.RoleIn(by), Bound: by.Bound()}
	if atEnd := f.Bound == label.Low || f.Bound == label.High; !by.Extreme() || !atEnd {
		return f
	}
	if f.Role.IsPrice() || f.Role.IsCost() {
		return f // money has no floor or ceiling
	}
	if f.Role.IsStock() {
		f.Bound = label.Whole // "Min stock" names the limit, and no end of it
		return f
	}
	// Min and Max make a floor and a ceiling, unless a likely value stands with them.
	likely := func(o *facts.Line) bool { return o.Label.Bound() == label.Likely && o.Label.Stem == l.Label.Stem }
	lines := l.axis.Lines
	switch {
	case !slices.ContainsFunc(lines[max(0, l.N-edge):min(len(lines), l.N+edge)], likely):
		f.Bound = label.Whole
	case by.Has(label.Supply):
		f.Role = role.Supply
	default:
		f.Role = role.Demand
	}
	return f
}

// labelled returns what a line's heading and subheading name together.
func (l line) labelled() *finding {
	f := l.claimBy(l.Label)
	if l.Sub == "" {
		return f
	}
	// Min and Max are an interval's ends only where the rates have such sub-columns too.
	ofInterval := func(o *facts.Line) bool {
		return o.Sub != "" && (role.QuantityIn(o.Label) == role.None || o.SubBound == label.Likely)
	}
	if !f.Role.IsSupplyOrDemand() || l.axis.Has(ofInterval) {
		return &finding{Role: f.Role, Bound: l.SubBound}
	}
	return l.claimBy(label.Parse(l.Heading + " " + l.Sub))
}

// attributeLabel reads a heading such as "Handling cost" or "Throughput".
func attributeLabel(l line) *finding {
	r := role.AttributeIn(l.Label)
	if r == role.None {
		return nil
	}
	isOtherCoordinate := func(o *facts.Line) bool { return o != l.Line && role.AttributeIn(o.Label).IsCoordinate() }
	if r.IsCoordinate() && (!l.nearEdge() || !l.axis.Has(isOtherCoordinate)) {
		return nil // "Long" by itself may be a town
	}
	return l.labelled()
}

// keyLabel finds a column that tells rows apart, such as Product or Week.
func keyLabel(l line) *finding {
	if !l.axis.Across {
		return nil
	}
	r := role.KeyIn(l.Heading, l.Label)
	if r == role.None {
		return nil
	}
	if l.Textual || r == role.Date || cell.Classify(l.firstCell()) != cell.Value {
		return &finding{Role: r}
	}
	if r == role.Kind || l.Label.IsBound() || l.Label.IsPlural() {
		return nil // over numbers, "Items" is a count, and "Mode" a likely value
	}
	if !l.holdsCodes() {
		return nil
	}
	return &finding{Role: r}
}

func (l line) firstCell() grid.Cell {
	cells := l.Cells()
	for _, c := range cells.Grid.In(cells.Rect) {
		return c
	}
	return grid.Cell{}
}

// holdsCodes reports whether a column has no fractions, and fewer different things than rows.
func (l line) holdsCodes() bool {
	cells, seen, rows := l.Cells(), map[string]bool{}, 0
	for _, c := range cells.Grid.In(cells.Rect) {
		if c.Kind == grid.Number && strings.Contains(c.String(), ".") {
			return false
		}
		seen[c.String()] = true
		rows++
	}
	return len(seen) < rows
}

// quantityLabel reads a heading such as "Supply (t)", in which every word is known.
func quantityLabel(l line) *finding {
	if !l.Label.Plain || role.QuantityIn(l.Label) == role.None {
		return nil
	}
	return l.labelled()
}

// codeColumn takes out a column such as "Order no" or "Customer ID". It may still be the key by which its list joins.
func codeColumn(l line) *finding {
	if !l.axis.Across || !l.Label.Heads(label.Code) {
		return nil
	}
	if strings.ContainsAny(l.Heading, "0123456789") {
		return nil // "No 1" is a name
	}
	if l.Label.Hints(label.Amount|label.Truck|label.Product) || l.Label.Has(label.Supply) {
		return nil // "No of pallets" is a count
	}
	if l.crosses() {
		return nil // it has a supply or a demand
	}
	return codes()
}

// asideWord takes out a line that is plainly no place and no quantity, as "Total" and "Notes" are.
func asideWord(l line) *finding {
	switch {
	case !isAsideWord(l.Label):
		return nil
	case l.Label.Is(label.Remark) && l.Textual:
		return harmless("it holds remarks")
	case l.Label.Has(label.Cost|label.Price) && !l.Label.Has(label.Total|label.Leftover):
		return aside("it does not say which cost or price it is: head it Handling cost, Fixed cost, Buy price or Sell price")
	}
	return aside(noRole)
}

func isAsideWord(l label.Label) bool {
	return l.Is(role.AsideWords) && role.QuantityIn(l) == role.None && !l.NamesBothSides()
}

// looseLabel accepts a heading with words of its own, like "Weekly beer demand", if nothing else has its role.
func looseLabel(l line) *finding {
	const mostLoose = 8
	a := l.axis
	if l.Textual || !slices.Contains(a.claimants, l) {
		return nil
	}
	if len(a.claimants) > mostLoose+len(a.quantities) {
		return nil // so many are names, such as "Demand 1" and "Demand 2"
	}
	r := role.QuantityIn(l.Label)
	if a.other.places == 0 || a.other.hasSide(r.OfSource()) {
		return nil // it heads no places, or it is itself one of those that have this quantity
	}
	if l.isNameElsewhere() {
		return nil // "Acme Supply" is a customer
	}
	if slices.ContainsFunc(a.claimants, l.isRivalledBy) {
		return nil
	}
	if l.isAmidPlaces() && l.crosses() {
		return nil
	}
	return l.labelled()
}

// isRivalledBy reports whether another line has the same role, or as good a claim to it.
func (l line) isRivalledBy(o line) bool {
	if o == l || o.Role == role.Aside || o.Role.IsStock() || role.QuantityIn(o.Label) != role.QuantityIn(l.Label) {
		return false
	}
	return o.Role != role.None || o.Label.Bound() == l.Label.Bound() && o.Sub == l.Sub
}

func (l line) isAmidPlaces() bool { return l.axis.first < l.N && l.N < l.axis.last }

// outranked keeps the plainest of the lines that claim one role: "Supply" before "Total supply" or "Supply shipped".
func outranked(l line) *finding {
	plainer := func(o line) bool { return o.Role == l.Role && o.Remoteness() < l.Remoteness() }
	if !slices.ContainsFunc(l.axis.quantities, plainer) {
		return nil
	}
	return aside("another line gives the " + l.Role.Noun())
}

// feedsQuantity takes out a line that another with its role is worked out from, as "Available" is from "On hand".
func feedsQuantity(l line) *finding {
	a := l.axis
	if a.other.first < 0 {
		return nil
	}
	cross := a.other.Lines[a.other.first].Index
	own := a.Table.Range(l.Spot(cross).Pos, l.Spot(cross).Pos)
	drawsOnIt := func(o line) bool {
		n, _ := formula.At(a.book.Book, o.Spot(cross))
		return o != l && o.Role == l.Role && o.Bound == l.Bound && slices.ContainsFunc(n.Areas(), own.Meets)
	}
	if !slices.ContainsFunc(a.quantities, drawsOnIt) {
		return nil
	}
	return harmless("the " + l.Role.Noun() + " is worked out from it")
}
