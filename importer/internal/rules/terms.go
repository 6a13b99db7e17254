package rules

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules that find a lane's terms: its limits, its fixed cost and its trucks.

// pinnedBlock gives a block the role that the user has set, and leaves out what the search found in its place.
func pinnedBlock(b *block) (found *finding) {
	for _, pin := range b.book.Pins {
		switch {
		case !pin.Role.OfLane():
		case b.isNamedBy(pin):
			return &finding{Role: pin.Role, Reason: facts.IsPinned}
		case pin.Meets(b.Area()):
			found = aside("it lies outside the range that was given")
		case b.yieldsTo(pin):
			found = aside("another range was given for the rates")
		}
	}
	return found
}

func (b *block) isNamedBy(pin facts.Pin) bool {
	if pin.Heading != "" {
		return label.Key(pin.Heading) == label.Key(b.Heading)
	}
	return !b.IsMatrix() && pin.First.Col == pin.Last.Col && pin.Meets(b.Area())
}

// yieldsTo reports whether a block could only be the rates that the user has put elsewhere.
func (b *block) yieldsTo(pin facts.Pin) bool {
	if pin.Role != role.Rate || b.isBordered() {
		return false // a bordered table is a problem of its own
	}
	if b.Title.Subject != facts.Untold && !b.Title.IsMoney() {
		return false // it is a further objective
	}
	return pin.Grid == b.Sheet() || b.beside(func(o *block) bool { return o.isNamedBy(pin) })
}

// termTitle believes a title that names a limit or a fixed cost.
func termTitle(b *block) *finding {
	if b.Title.Subject != facts.Term {
		return nil
	}
	by := b.Title.By.Label
	f := b.as(facts.TermOf(by))
	hasLikelyValue := b.beside(func(o *block) bool { return o.Title.Bound == label.Likely && o.Title.By.Label.Stem == by.Stem })
	switch limit := f.Role == role.Capacity || f.Role == role.Minimum || f.Role == role.MinIfUsed; {
	case limit && hasLikelyValue && by.Has(label.Capacity):
		f.Role = role.Capacity // "Min capacity" is the low end of a triangle
	case limit && !hasLikelyValue && b.Title.BoundBy.Label.Extreme():
		f.Bound = label.Whole // in "Max quantity", max names the limit and not an end of it
	}
	return f
}

// onlyRates reads "Fixed freight per ton" as rates if there are no others, and so a bordered table under "Capacity study".
func onlyRates(b *block) *finding {
	by := b.Title.By.Label
	if b.beside((*block).holdsMoney) {
		return nil
	}
	switch b.Role {
	case role.LaneFixedCost:
		if !by.Has(label.Cost) {
			return nil
		}
		if !b.isBordered() && by.Plain && !by.Hints(label.Goods) {
			return nil // it is plainly a fixed cost
		}
	case role.Capacity:
		if !b.isBordered() || by.Is(label.Lane) || b.beside((*block).isRates) {
			return nil
		}
	default:
		return nil
	}
	return b.as(role.Rate)
}

// flags knows a block of zeros and ones. They are never rates, and open or close lanes if their heading says so.
func flags(b *block) *finding {
	if b.Title.Stated() || b.Title.Bound != label.Whole {
		return nil // its title says what it is
	}
	if b.isBordered() || !b.hasOnlyFlags() {
		return nil
	}
	says := func(t label.Topic) bool {
		return b.Label.Says(t) || len(b.Table.Lanes) == 1 && b.Table.Sheet.Label.Says(t)
	}
	switch {
	case says(label.Barring):
		return &finding{Role: role.Barred}
	case says(label.Allowing):
		return &finding{Role: role.Allowed}
	case b.isEmpty(), b.planSigns().likely():
		return nil // they are shipments
	}
	return aside("it holds nothing but 0 and 1: head it Allowed if 0 closes a lane")
}

func (b *block) hasOnlyFlags() bool {
	const fewest = 4
	count := 0
	for p, c := range b.Sheet().In(b.Area().Rect) {
		if b.From.Of(p) < 0 || b.To.Of(p) < 0 || cell.Classify(c) == cell.Dash {
			continue
		}
		if _, ok := facts.Flag(c); !ok {
			return false
		}
		count++
	}
	return count >= fewest || b.Label.Says(label.Allowing) || b.Label.Says(label.Barring)
}

// bareLimit reads "Upper bound", "Limit" or "Max" beside the rates as a limit on what a lane carries.
// A bare Min and Max are the ends of the rates instead, unless the lower one holds nothing but zeros.
func bareLimit(b *block) *finding {
	own := b.Label
	if b.Title.Subject != facts.Untold || b.isBordered() {
		return nil // its title or its borders say what it is
	}
	if !own.Plain || own.Hints(label.Per|label.Truck) {
		return nil // its heading is not bare
	}
	if !b.beside(func(o *block) bool { return o.holdsMoney() && o.Title.Bound == label.Whole }) {
		return nil // they are themselves the rates
	}
	lowRates := func(o *block) bool {
		return o.Title.Bound == label.Low && o.Title.Subject == facts.Untold && !o.isEmpty()
	}
	switch bound := own.Bound(); {
	case bound == label.Low && (own.BoundsQuantity() || own.Hints(label.Limit)):
		return &finding{Role: role.Minimum}
	case bound == label.Low && own.Extreme() && b.isEmpty():
		return &finding{Role: role.Minimum}
	case bound == label.High && own.BoundsQuantity():
		return &finding{Role: role.Capacity}
	case own.Hints(label.Limit), bound == label.High && own.Extreme() && !b.beside(lowRates):
		return guess(role.Capacity, "head it Lane capacity if it is that, or Cost high if it is a rate")
	}
	return nil
}

// perTruck reads a cost for each truck as such, if something says what a truck holds.
func perTruck(b *block) *finding {
	if b.Title.Subject != facts.Cost || !b.Title.By.Label.IsPerTruck() {
		return nil
	}
	if b.book.Payload(b.Sheet()).Grid == nil && !b.beside(func(o *block) bool { return o.Role == role.TruckCapacity }) {
		return nil
	}
	return b.as(role.TruckCost)
}
