package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules for lists whose headings do not say which quantity they hold.

// bothSides finds the one column of a list that holds supplies and demands alike: "Supply/Demand", or a quantity with both signs.
func bothSides(l line) *finding {
	if !l.axis.Across || l.Textual {
		return nil // it is no column of numbers
	}
	if l.Harmless || l.otherQuantity() {
		return nil // it is worked out, or the sides have a column each
	}
	if !l.Label.NamesBothSides() && !l.isNet() {
		return nil
	}
	return &finding{Role: role.Supply, Form: facts.ByLanes}
}

func (l line) isNet() bool {
	a := l.axis
	switch {
	case len(a.other.quantities) > 0, a.Has(func(o *facts.Line) bool { return o.Label.NamesBothSides() }):
		return false
	case l.Role.IsSupplyOrDemand(), l.Label.Says(label.Net) && (l.Label.Plain || len(a.Lines) == 1):
	case l.isPlace() && l.Label.Only(0) && l.Label.Hints(label.Amount) && a.places == 1: // "Quantity"
	default:
		return false
	}
	var below, above bool
	for _, row := range a.other.Lines {
		n, _ := l.number(row)
		below, above = below || n < 0, above || n > 0
	}
	return below && above
}

// typedQuantity reads a list of all places, in which a column says of each whether its number is a supply or a demand.
func typedQuantity(l line) *finding {
	if !l.axis.Across || l.Textual || l.otherQuantity() {
		return nil
	}
	namesNoSide := l.Label.Only(0) || l.Label.IsBound() || l.Label.NamesBothSides()
	vague := l.isPlace() && (len(l.axis.Lines) == 1 || namesNoSide)
	capacity := l.Role == role.Supply && l.Label.Has(label.Capacity) && l.Label.Only(label.Supply|label.Capacity)
	if !vague && !capacity {
		return nil
	}
	if l.axis.Table.Types() == nil {
		return nil
	}
	return &finding{Role: role.Supply, Bound: l.Label.Bound(), Form: facts.ByType}
}

// listTitle reads a list whose title, sheet or file says what its numbers are.
func listTitle(l line) *finding {
	a := l.axis
	if len(a.Lines) > edge || len(a.quantities)+len(a.other.quantities) > 0 {
		return nil
	}
	if !l.isPlace() && (l.Role != role.Aside || l.Harmless) {
		return nil // its own heading says what it is
	}
	if a.Table.KeepsStock && a.other.Has(func(o *facts.Line) bool { return o.Role.IsStock() }) {
		return nil // it is the one place of a list of stock
	}
	title, sure := a.Table.ListTitle()
	if title == "" {
		return nil
	}
	ofAttribute := a.Table.RoleIn(label.Parse(title)).IsAttribute()
	isMeant := l.namesUnit() || sure && l.isOnlyNumber(ofAttribute)
	if !isMeant {
		return nil
	}
	heading := strings.TrimSpace(l.Heading + " " + l.Sub)
	if l.namesUnit() && (!ofAttribute || label.Parse(heading).IsBound()) {
		title += " " + heading // it may name a bound
	}
	f := l.claimBy(label.Parse(title))
	if !sure {
		f.Form = facts.Inferred
	}
	return f
}

// namesUnit reports whether a heading such as "Tons" or "Low" leaves it to the title to say what the numbers are. "Total" does if no other does.
func (l line) namesUnit() bool {
	own := l.Label
	if l.Sub != "" {
		own = label.Parse(l.Heading + " " + l.Sub)
	}
	if own.Has(label.Total) && l.axis.Has(func(o *facts.Line) bool { return o != l.Line && o.Label.Only(0) }) {
		return false
	}
	overSubheading := l.Sub != "" && l.Label.Only(0)
	return own.IsBound() || own.Only(label.Total) || overSubheading
}

// isOnlyNumber reports whether a line has the only numbers of a list.
func (l line) isOnlyNumber(mayBeCost bool) bool {
	a := l.axis
	if l.Textual || !a.Across && len(a.other.Lines) == 1 {
		return false
	}
	isBareMoney := l.Label.Has(label.Price) || mayBeCost && l.Label.Has(label.Cost)
	if !l.isPlace() && !isBareMoney {
		return false
	}
	return !a.Has(func(o *facts.Line) bool {
		counts := o.Role == role.None || o.Role.OfPlace()
		return o != l.Line && !o.Textual && counts
	})
}

// plantSize finds the fixed cost of a size of plant: "Low capacity" in a table of fixed costs, or one of two fixed costs that each stand before such a capacity.
func plantSize(l line) *finding {
	a := l.axis
	isSize := func(o *facts.Line) bool {
		atEnd := o.Bound == label.Low || o.Bound == label.High
		return o.Role == role.Supply && o.Label.Has(label.Capacity) && atEnd
	}
	if isSize(l.Line) && len(a.other.quantities) == 0 {
		if title, _ := a.Table.ListTitle(); role.AttributeIn(label.Parse(title)) == role.FixedCost {
			return &finding{Role: role.FixedCost, Bound: l.Bound, Form: facts.BySize}
		}
	}
	if l.Role != role.FixedCost || l.N+1 == len(a.Lines) || !isSize(a.Lines[l.N+1]) {
		return nil
	}
	if !a.Has(func(o *facts.Line) bool { return o.Role == role.FixedCost && o != l.Line }) {
		return nil // one fixed cost is that of a plant whose capacity is uncertain
	}
	return &finding{Role: role.FixedCost, Bound: a.Lines[l.N+1].Bound, Form: facts.BySize}
}

// unitCost reads "Cost per unit" in a list of plants or depots as what each pays on a unit that it ships.
func unitCost(l line) *finding {
	a, by := l.axis, l.Label
	if !a.Across || !by.Has(label.Cost) || !by.Only(label.Cost) {
		return nil
	}
	if !by.Hints(label.Per) && !by.Says(label.Apiece) && !strings.Contains(l.Heading, "/") {
		return nil // a bare "Cost" could be a fixed one
	}
	if by.Hints(label.Truck | label.Miles | label.Kilometres | label.Period) {
		return nil
	}
	if len(a.other.quantities) > 0 || a.hasSide(false) {
		return nil // it is no list of sources
	}
	headsSources := func(o *facts.Line) bool { return o.Label.Has(label.From|label.Origin) || o.Label.Hints(label.Depot) }
	if !a.hasSide(true) && !slices.ContainsFunc(a.Table.Names, headsSources) {
		return nil
	}
	return &finding{Role: role.HandlingCost}
}
