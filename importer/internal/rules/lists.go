package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules for lists whose headings do not say which quantity they hold.

// bothSides finds the one column of a list that holds supplies and demands alike: "Supply/Demand", or a "Supply" with both signs.
func bothSides(l line) lineSays {
	a := l.a
	signable := strings.HasPrefix(l.Label.Stem, "net ") && l.Label.Is(label.Supply|label.Demand|label.Shipments) || (l.Role == table.Supply || l.Role == table.Demand) && a.places == 0
	net := signable && !l.Harmless && l.isSigned() && !a.Has(func(o table.Line) bool { return table.NamesBothSides(o.Label) })
	if !a.Across || l.Textual || !net && (l.Role != table.Place || !table.NamesBothSides(l.Label)) || slices.ContainsFunc(a.quantities, func(o line) bool { return o.i != l.i }) {
		return nothing
	}
	return lineSays{Role: claim{Role: table.Supply, Split: table.ByLanes}, Weight: evidence.Borne}
}

func (l line) isSigned() bool {
	var below, above bool
	for i := range l.a.other.Lines {
		n, _ := l.number(l.a.other.line(i))
		below, above = below || n < 0, above || n > 0
	}
	return below && above
}

// typedQuantity reads a list of all places, in which a column says of each whether its number is a supply or a demand.
func typedQuantity(l line) lineSays {
	a := l.a
	generic := l.Role == table.Place && (len(a.Lines) == 1 || l.Label.Only(0) || l.Label.IsBound() || table.NamesBothSides(l.Label))
	capacity := l.Role == table.Supply && l.Label.Only(label.Supply|label.Capacity) && l.Label.Has(label.Capacity)
	if !a.Across || l.Textual || !generic && !capacity || slices.ContainsFunc(a.quantities, func(o line) bool { return o.i != l.i }) || kindColumn(a.t) == nil {
		return nothing
	}
	return lineSays{Role: claim{Role: table.Supply, Bound: l.Label.Bound(), Split: table.ByKind}, Weight: evidence.Borne}
}

// listTitle reads a list whose title, sheet or file says what its numbers are.
func listTitle(l line) lineSays {
	a := l.a
	if len(a.Lines) > edge || len(a.quantities)+len(a.other.quantities) > 0 || l.Role != table.Place && (!l.looksAside() || l.Role != table.Aside || l.Harmless) {
		return nothing
	}
	title, sure := titleOfList(a.t)
	if title == "" {
		return nothing
	}
	heading, attribute := strings.TrimSpace(l.Heading+" "+l.Sub), table.AttributeOf(label.Parse(title)) != table.Place
	switch unit := l.namesUnit(); {
	case !unit && (!sure || !l.isAlone(attribute)):
		return nothing
	case !unit || attribute && !label.Parse(heading).IsBound():
		heading = ""
	}
	return lineSays{Role: l.claimBy(label.Parse(title + " " + heading)), Weight: evidence.Labelled + evidence.Clearly}
}

// namesUnit reports whether a heading such as "Tons" or "Low" leaves it to the title to say what the numbers are. "Total" does if no other does.
func (l line) namesUnit() bool {
	own := label.Parse(l.Heading + " " + l.Sub)
	if own.Has(label.Total) && l.a.Has(func(o table.Line) bool { return o.Index != l.Index && o.Label.Only(0) }) {
		return false
	}
	return own.IsBound() || own.Only(label.Total) || l.Sub != "" && l.Label.Only(0)
}

// isAlone reports whether a line has the only numbers of a list.
func (l line) isAlone(mayBeCost bool) bool {
	return !l.Textual && (l.Role == table.Place || l.Label.Has(label.Price) || mayBeCost && l.Label.Has(label.Cost)) && (l.a.Across || len(l.a.other.Lines) > 1) &&
		!l.a.Has(func(o table.Line) bool { return o.Index != l.Index && o.Role < table.Product && !o.Textual })
}

// titleOfList returns a title that names a role. It is not sure if it is only inferred, as supply is from "Plants".
func titleOfList(t *table.Table) (text string, sure bool) {
	titles := t.AllTitles()
	for _, title := range titles {
		switch t, sheet := title, t.Sheet; {
		case t.Distance == 0 && t.Label.Has(label.AnyPlace) && table.AttributeOf(sheet.Label) != table.Place: // "Supply region" heads the names
		case table.AttributeOf(t.Label) != table.Place && (t.Distance <= table.Near || t.Distance == table.SheetDistance):
			return t.Text, true
		case t.Label.Is(label.Objective | label.Lane):
			return "", false
		case table.RoleOf(t.Label) != table.Place:
			return t.Text, true
		}
	}
	for _, t := range titles {
		if source := t.Label.Is(label.From | label.Origin); source != t.Label.Is(label.To|label.Target) {
			if source {
				return "supply", false
			}
			return "demand", false
		}
	}
	return "", false
}

// plantSize finds the fixed cost of a size of plant: "Low capacity" in a table of fixed costs, or one of two fixed costs that each stand before such a capacity.
func plantSize(l line) lineSays {
	size := func(o *table.Line) bool {
		return o.Role == table.Supply && o.Label.Has(label.Capacity) && (o.Bound == label.Low || o.Bound == label.High)
	}
	says := lineSays{Role: claim{Role: table.FixedCost, Bound: l.Bound, Split: table.BySize}, Weight: evidence.Borne}
	if size(l.Line) && len(l.a.other.quantities) == 0 {
		if title, _ := titleOfList(l.a.t); table.AttributeOf(label.Parse(title)) == table.FixedCost {
			return says
		}
	}
	if l.Role != table.FixedCost || l.Bound != label.Whole || l.i+1 == len(l.a.Lines) || !size(&l.a.Lines[l.i+1]) ||
		!l.a.Has(func(o table.Line) bool { return o.Role == table.FixedCost && o.Index != l.Index }) {
		return nothing
	}
	says.Role.Bound = l.a.Lines[l.i+1].Bound
	return says
}

// unitCost reads "Cost per unit" in a list of plants or depots as what each pays on a unit that it ships.
func unitCost(l line) lineSays {
	a, by := l.a, l.Label
	perUnit := by.Hints(label.Per) || strings.Contains(l.Heading, "/") || strings.Contains(by.Stem, "unit")
	if !a.Across || l.Role != table.Aside || l.Harmless || !by.Has(label.Cost) || !by.Only(label.Cost) || !perUnit || by.Hints(label.Truck|label.Miles|label.Period) || a.places > 0 || len(a.other.quantities) > 0 {
		return nothing
	}
	ofSources := len(a.t.Names) > 0 && (a.t.Names[0].Label.Has(label.From|label.Origin) || a.t.Names[0].Label.Hints(label.Depot))
	if a.hasSide(false) || !ofSources && !a.hasSide(true) {
		return nothing
	}
	return lineSays{Role: claim{Role: table.HandlingCost}, Weight: evidence.Labelled + evidence.Clearly}
}
