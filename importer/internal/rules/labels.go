package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that go by a line's heading.

const noRole = "it is neither a place nor a supply, a demand, a price or a cost that is known"

// pinnedLine keeps a line that the user has given a role from having another.
func pinnedLine(l line) lineSays {
	for _, pin := range l.a.book.Pins {
		cells := l.a.t.Cells(l.a.Axis, l.Index)
		along := l.a.other.Cross(pin.First) == l.Index && l.a.other.Cross(pin.Last) == l.Index && pin.Meets(cells)
		switch {
		case !along:
		case l.a.t.Routes != nil:
			return lineSays{Role: claim{Role: pin.Role}, Weight: evidence.Ordered}
		case pin.Role != table.Place && (pin.First != pin.Last || l.Role != table.Place):
			return aside(evidence.Ordered, "it lies outside the range that was given")
		}
	}
	return nothing
}

// claimBy returns the role and the bound that a label names for a line. Min and Max make
// a floor and a ceiling, unless a likely value stands with them.
func (l line) claimBy(by label.Label) claim {
	c := claim{Role: table.RoleOf(by), Bound: by.Bound()}
	if c.Role == table.Place {
		c.Role = table.AttributeOf(by)
	}
	priced := c.Role == table.BuyPrice || c.Role == table.SellPrice || c.Role.IsCost()
	if !by.Extreme() || priced || c.Bound != label.Low && c.Bound != label.High {
		return c
	}
	if !slices.ContainsFunc(l.a.Lines[max(0, l.i-edge):min(len(l.a.Lines), l.i+edge)], func(o table.Line) bool {
		return o.Label.Bound() == label.Likely && o.Label.Stem == l.Label.Stem
	}) {
		c.Bound = label.Whole
	} else if c.Role = table.Demand; by.Has(label.Supply) {
		c.Role = table.Supply
	}
	return c
}

// labelled returns what a line's heading and subheading name together.
func (l line) labelled() claim {
	c := l.claimBy(l.Label)
	if l.Sub == "" {
		return c
	}
	// Min and Max are an interval's ends only where the rates have such sub-columns too.
	if c.Role != table.Supply && c.Role != table.Demand || l.a.Has(func(o table.Line) bool {
		return o.Sub != "" && (table.RoleOf(o.Label) == table.Place || o.SubBound == label.Likely)
	}) {
		return claim{Role: c.Role, Bound: l.SubBound}
	}
	return l.claimBy(label.Parse(l.Heading + " " + l.Sub))
}

// plainLabel reads a heading such as "Supply (t)", in which every word is known.
func plainLabel(l line) lineSays {
	if !l.Label.Plain || table.RoleOf(l.Label) == table.Place || table.AttributeOf(l.Label) != table.Place {
		return nothing
	}
	return lineSays{Role: l.labelled(), Weight: evidence.Labelled}
}

// attributeLabel reads a heading such as "Handling cost" or "Throughput". A coordinate counts only beside the other.
func attributeLabel(l line) lineSays {
	role := table.AttributeOf(l.Label)
	if role == table.Place || role >= table.Latitude && (!l.nearEdge() || !l.a.Has(func(o table.Line) bool {
		return table.AttributeOf(o.Label) == table.Latitude+table.Longitude-role
	})) {
		return nothing
	}
	c := l.labelled()
	c.Role = role
	return lineSays{Role: c, Weight: evidence.Labelled + evidence.Clearly}
}

// keyLabel finds a column that tells rows apart, such as Product or Week, or a route list's column of dates.
func keyLabel(l line) lineSays {
	role := table.Place
	switch {
	case l.a.t.Routes != nil && len(l.a.Lines) > 1 && !l.namesNumbers() && l.firstCell().Kind == grid.Date:
		role = table.Date
	case l.a.Across && l.Label.Hints(label.Product|label.Carrier|label.Period|label.Date|label.Kind):
		role = table.KeyOf(l.Heading, l.Label)
	}
	if role == table.Place {
		return nothing
	}
	// Over numbers, "Items" is a count, and "Mode" a likely value.
	words := l.Textual || role == table.Date || cell.Classify(l.firstCell()) != cell.Value
	if !words && (role == table.Kind || l.Label.IsBound() || strings.HasSuffix(l.Label.Stem, "s") || !l.holdsCodes()) {
		return nothing
	}
	return lineSays{Role: claim{Role: role}, Weight: evidence.Labelled + evidence.Clearly}
}

// namesNumbers reports whether a heading names rates, limits or a quantity.
func (l line) namesNumbers() bool {
	return subjectOf(l.Label) != Untold || table.RoleOf(l.Label) != table.Place || l.Label.IsMoneyPerUnit()
}

func (l line) firstCell() grid.Cell {
	for _, c := range l.a.t.Grid.In(l.a.t.Cells(l.a.Axis, l.Index).Rect) {
		return c
	}
	return grid.Cell{}
}

// holdsCodes reports whether a column has no fractions, and fewer different things than rows.
func (l line) holdsCodes() bool {
	seen, rows := map[string]bool{}, 0
	for _, c := range l.a.t.Grid.In(l.a.t.Cells(l.a.Axis, l.Index).Rect) {
		if rows, seen[c.String()] = rows+1, true; c.Kind == grid.Number && strings.Contains(c.String(), ".") {
			return false
		}
	}
	return len(seen) < rows
}

// asideWord takes out a line that is plainly no place and no quantity, as "Total" and "Notes" are.
func asideWord(l line) lineSays {
	switch {
	case l.a.Across && l.Label.Heads(label.Code) && !strings.ContainsAny(l.Heading, "0123456789") && l.Label.Stem != "line" && !l.Label.Hints(label.Amount|label.Truck|label.Product) && !l.Label.Has(label.Supply|label.Demand):
		return harmless(evidence.Likely-evidence.Clearly, "it numbers or names the rows")
	case !l.looksAside():
		return nothing
	case l.Label.Is(label.Remark) && l.Textual:
		return harmless(evidence.Labelled, "it holds remarks")
	case l.Label.Has(label.Cost|label.Price) && !l.Label.Has(label.Total|label.Leftover):
		return aside(evidence.Labelled, "it does not say which cost or price it is: head it Handling cost, Fixed cost, Buy price or Sell price")
	}
	return aside(evidence.Labelled, noRole)
}

func (l line) looksAside() bool {
	return l.Label.Is(table.AsideWords) && table.RoleOf(l.Label) == table.Place && !table.NamesBothSides(l.Label)
}

// subColumn takes out the columns beside each place's rates, such as last month's tons.
func subColumn(l line) lineSays {
	switch under := label.Parse(l.Under); {
	case l.Under == "" || table.IsRates(under):
		return nothing
	case under.Has(label.Shipments) && !under.Extreme():
		return harmless(evidence.Borne+evidence.Clearly, isPlan)
	}
	return aside(evidence.Borne+evidence.Clearly, "it holds "+cell.Quote(l.Under)+" and not the rates: give it as a table of its own")
}

// looseLabel accepts a heading like "Weekly beer demand" at the table's edge, if nothing else has its role.
func looseLabel(l line) lineSays {
	const mostLoose = 8
	a, role := l.a, table.RoleOf(l.Label)
	if role == table.Place || l.Role != table.Place || l.Textual || a.other.places == 0 || a.other.hasSide(role.OfSource()) ||
		len(a.claimants) > mostLoose+len(a.quantities) || a.names.despiteLabel[label.Key(l.Heading)] {
		return nothing
	}
	rivalled := slices.ContainsFunc(a.claimants, func(o line) bool {
		return o.i != l.i && table.RoleOf(o.Label) == role && o.Role != table.Aside && (o.Role != table.Place || o.Label.Bound() == l.Label.Bound() && o.Sub == l.Sub)
	})
	plain := func(o table.Line) bool {
		return o.Role == table.Place && o.Heading != "" && !o.Textual && (table.RoleOf(o.Label) == table.Place || a.names.despiteLabel[label.Key(o.Heading)])
	}
	inside := slices.ContainsFunc(a.Lines[:l.i], plain) && slices.ContainsFunc(a.Lines[l.i+1:], plain)
	if rivalled || inside && (l.crosses() || !a.other.hasSide(!role.OfSource())) {
		return nothing
	}
	return lineSays{Role: l.labelled(), Weight: evidence.Likely + evidence.Slightly, Reason: "its heading says so"}
}

// OfPeriod is the reason for leaving out one of several lines such as "Demand week 1" and "Demand week 2".
const OfPeriod = "it is for one of several periods"

// periods takes out the lines that give one quantity for several weeks or months.
func periods(l line) lineSays {
	dated := func(o line) bool {
		return o.Role == table.Place && o.Label.Hints(label.Period|label.Month) && !o.crosses()
	}
	role := table.RoleOf(l.Label)
	if role == table.Place || !dated(l) || !slices.ContainsFunc(l.a.claimants, func(o line) bool {
		return o.i != l.i && table.RoleOf(o.Label) == role && dated(o) && o.Label.Stem != l.Label.Stem
	}) {
		return nothing
	}
	return aside(evidence.Labelled, OfPeriod)
}

// outranked keeps the plainest of the lines that claim one role: "Supply" before "Total supply" or "Supply shipped".
func outranked(l line) lineSays {
	rank := func(l line) int {
		switch {
		case l.Label.Has(label.Shipments) && !l.Label.Has(label.To) && l.Sign == 0:
			return 2
		case l.Label.Has(label.Total) && l.Sign == 0:
			return 1
		}
		return 0
	}
	if l.Role.IsQuantity() && rank(l) > 0 && slices.ContainsFunc(l.a.quantities, func(o line) bool { return o.Role == l.Role && rank(o) < rank(l) && misplacedLabel(o) == nothing }) {
		return aside(evidence.Labelled+evidence.Clearly, "another line gives the "+l.Role.Noun())
	}
	return nothing
}

// feedsQuantity takes out a line that another with its role is worked out from, as "Available" is from "On hand".
func feedsQuantity(l line) lineSays {
	a := l.a
	if !l.Role.IsQuantity() || a.other.first < 0 || a.book.Separator != 0 {
		return nothing
	}
	cross := a.other.Lines[a.other.first].Index
	own := a.t.Range(a.Pos(l.Index, cross), a.Pos(l.Index, cross))
	if slices.ContainsFunc(a.quantities, func(o line) bool {
		n, _ := formula.At(a.book.Book, a.t.Spot(a.Pos(o.Index, cross)))
		return o.i != l.i && o.Claim == l.Claim && !o.Label.Has(label.Total) && outranked(o) == nothing && slices.ContainsFunc(n.Areas(), own.Meets)
	}) {
		return harmless(evidence.Proven, "the "+l.Role.Noun()+" is worked out from it")
	}
	return nothing
}
