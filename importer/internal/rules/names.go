package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules that go by the names that tables share.

// nameIndex lists, for each heading, the first lines that have it.
type nameIndex map[string][]line

func indexNames(book *facts.Book, axes []*axis) {
	if len(book.Tables) < 2 {
		return
	}
	index := nameIndex{}
	for _, a := range axes {
		a.names = index
		for _, l := range a.Lines {
			id := label.Key(l.Heading)
			known := index[id]
			again := len(known) > 0 && known[len(known)-1].axis == a
			if id != "" && len(known) < keys.Reach && !again {
				index[id] = append(known, line{l, a})
			}
		}
	}
}

// elsewhere reports whether a line of another table has the given heading, and passes the test.
func (a *axis) elsewhere(heading string, test func(line) bool) bool {
	if a.names == nil {
		return false
	}
	return slices.ContainsFunc(a.names[label.Key(heading)], func(o line) bool { return o.axis.Table != a.Table && test(o) })
}

func (l line) isPlace() bool  { return l.Role == role.None }
func (l line) isListed() bool { return l.isPlace() && l.axis.isList() }

// isNameElsewhere reports whether a heading with the words of a quantity is a place in a table that leaves no doubt of it.
func (l line) isNameElsewhere() bool {
	r := role.QuantityIn(l.Label)
	return l.axis.elsewhere(l.Heading, func(o line) bool {
		roleIsTaken := o.axis.hasRole(r) || o.axis.other.hasRole(r)
		return o.isPlace() && (o.axis.isList() || roleIsTaken)
	})
}

// placeInHeading reads a heading such as "Cost_To_Lyon", if another table has that place.
func placeInHeading(l line) *finding {
	if !l.axis.Across || !l.Label.Has(label.Objective) || l.Label.Plain {
		return nil
	}
	if own, ok := l.dated(); ok && own.role != role.None {
		return nil // Jan is no place in "Production cost Jan"
	}
	anyLine := func(line) bool { return true }
	if l.axis.elsewhere(l.Heading, anyLine) {
		return nil // the whole heading is a name
	}
	for rest, name := range label.Halves(l.Heading) {
		if words := label.Parse(rest); words.Is(label.Objective) && l.axis.elsewhere(name, anyLine) {
			return &finding{Name: name, Reason: "its heading names a place, and says what the numbers are"}
		}
	}
	return nil
}

// oneProduct reads a column such as "Demand_Tiles", if some list has the opposite quantity for the same name.
func oneProduct(l line) *finding {
	if !l.axis.Across || !slices.Contains(l.axis.claimants, l) {
		return nil
	}
	r, name := role.QuantityIn(l.Label), l.nameInLabel()
	if name == "" || len(l.axis.other.claimants) > 0 {
		return nil // "Demand 1" over the rows "Supply 1" and "Supply 2" is a place
	}
	isOpposite := func(o *facts.Line) bool {
		theirs := role.QuantityIn(o.Label)
		return theirs.IsSupplyOrDemand() && theirs != r && label.Key(line{Line: o}.nameInLabel()) == label.Key(name)
	}
	if !slices.ContainsFunc(keys.Around(l.axis.book.Tables, l.axis.Table.Index), func(t *facts.Table) bool { return t.Cols.Has(isOpposite) }) {
		return nil
	}
	if !slices.ContainsFunc(l.axis.claimants, func(o line) bool { return o != l && role.QuantityIn(o.Label) == r && o.nameInLabel() != "" }) {
		return nil // "Beer demand" is a label
	}
	return &finding{Role: r, Form: facts.ByName, Name: name, Reason: "it is for one of several products"}
}

// nameInLabel returns the shortest part of a heading without which it is a plain label.
func (l line) nameInLabel() (shortest string) {
	for rest, name := range label.Halves(l.Heading) {
		if isQuantityLabel(label.Parse(rest)) && (shortest == "" || len(name) < len(shortest)) {
			shortest = name
		}
	}
	return shortest
}

// listedElsewhere keeps a line of rates that is named like a label, or stands beyond the borders, if a list has it as a place.
func listedElsewhere(l line) *finding {
	a := l.axis
	if l.Textual || l.Sub != "" {
		return nil // it is no line of rates
	}
	if a.other.places == 0 || a.first < 0 {
		return nil // its table has no rates
	}
	if l.Label.Has(label.Total) && !l.hasOwnRates() || l.Label.IsAverage(l.Heading) {
		return nil // a list may have such a footing too
	}
	if !a.elsewhere(l.Heading, line.isListed) {
		return nil
	}
	if !a.elsewhere(a.Lines[a.first].Heading, line.isListed) && !a.elsewhere(a.Lines[a.last].Heading, line.isListed) {
		return nil // that list is of other places
	}
	return l.place("another table has it as a place")
}

// misplacedLabel finds a place that bears a label's name, such as a source called Stock: it has a quantity of its own, and the label has no business there.
func misplacedLabel(l line) *finding {
	a, other, source := l.axis, l.axis.other, l.Role.OfSource()
	if l.Label.Has(label.Total) || !l.crosses() {
		return nil
	}
	trueBorder := func(o line) bool {
		if o.N <= l.N || o.Role != l.Role || o.Bound != l.Bound {
			return false
		}
		if o.Sign != 0 || o.crosses() {
			return false // it limits a plan, or may be a place itself
		}
		return !o.Label.Has(label.Total) || l.isNamesake()
	}
	inList := !a.Across && other.places == 0
	switch {
	case slices.ContainsFunc(a.quantities, trueBorder):
	case other.hasSide(source) && a.hasSide(!source) && !other.hasSide(!source): // the table has both borders without it
	case inList && (other.hasSide(source) || a.last > l.N):
	default:
		return nil
	}
	return l.place("it has a quantity of its own")
}

// ownQuantity keeps a place whose one-word name is that of a cost or a key, such as Rent or Day.
func ownQuantity(l line) *finding {
	if !l.Role.IsAttribute() && !l.Role.IsKey() {
		return nil
	}
	if strings.Contains(l.Heading, " ") || l.Textual {
		return nil
	}
	if !l.completes(l) {
		return nil
	}
	return l.place("it has a quantity of its own")
}

// amidPlaces keeps a place that is called Plan or Total, if it has a quantity and other places follow it.
func amidPlaces(l line) *finding {
	a := l.axis
	if l.Harmless || !isAsideWord(l.Label) || !l.crosses() {
		return nil
	}
	total := l.Label.Has(label.Total)
	if l.N > a.last && (total || a.other.places > 0) {
		return nil // it closes the table
	}
	if total && !l.tooSmallForTotal() {
		return nil
	}
	return l.place("it has a quantity of its own")
}

// namesake keeps a place that is called Total, Rest or Stock: it has rates and a quantity, none of which is a sum. The quantity may be in a list.
func namesake(l line) *finding {
	const reason = "it has rates and a quantity of its own"
	a := l.axis
	if !l.couldBeName() || !l.nearEdge() {
		return nil
	}
	if a.isList() {
		if a.elsewhere(l.Heading, func(o line) bool { return o.mayHoldRates() && l.completes(o) }) {
			return l.place(reason)
		}
		return nil
	}
	bordered := l.Role == role.Aside && l.N < a.beyond && l.isNamesake()
	listed := func(o line) bool { return o.axis.isList() && o.couldBeName() && o.completes(l) }
	besideList := l.mayHoldRates() && a.elsewhere(l.Heading, listed)
	if !bordered && !besideList {
		return nil
	}
	f := l.place(reason)
	f.Guessed = true
	return f
}

// mayHoldRates reports whether a line with a label's name is filled like a place's, and is not needed in its role.
func (l line) mayHoldRates() bool {
	if l.isPlace() || l.axis.isList() || !l.hasOwnRates() {
		return false
	}
	return l.Role == role.Aside || l.axis.other.isQuantifiedElsewhere(l.Role)
}

// isQuantifiedElsewhere reports whether a list gives the first or the last place of an axis a supply, or a demand.
func (a *axis) isQuantifiedElsewhere(r role.Role) bool {
	gives := func(o line) bool { return o.isListed() && o.axis.other.hasSide(r.OfSource()) }
	return a.first >= 0 && (a.elsewhere(a.Lines[a.first].Heading, gives) || a.elsewhere(a.Lines[a.last].Heading, gives))
}
