package rules

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that go by the names that tables share.

// bookNames is what the other tables say of each name, after the last round.
type bookNames struct {
	// despiteLabel holds the names that look like labels, as "Acme Supply" does, but are places
	// in some table: one that is a list of places, or that has a plain label for the same thing.
	despiteLabel map[string]bool
	// places says where each name is a place.
	places map[string]usage
	// rated and listed hold the lines that are named like labels, and have rates, or a quantity in a list.
	rated, listed map[string][]line
	products      map[string]string
}

// usage is the ways in which the tables use a name.
type usage struct {
	// axis is the first that has it. several is set if another table has it too.
	axis                               *axis
	several, inList, supplies, demands bool
	// headsSupply and headsDemand are set if it heads a line of a table with such a title.
	headsSupply, headsDemand bool
}

func (n *bookNames) gather(axes []*axis, round int) {
	switch round {
	case 1:
		n.despiteLabel = map[string]bool{}
		for _, a := range axes {
			n.addDespiteLabel(a)
		}
	case len(lineRules) - 1:
		n.places, n.rated, n.listed, n.products = map[string]usage{}, map[string][]line{}, map[string][]line{}, map[string]string{}
		listedRoles := map[table.Role]bool{}
		for _, a := range axes {
			n.addPlaces(a)
			for _, l := range a.quantities {
				listedRoles[l.Role] = listedRoles[l.Role] || a.other.isList()
			}
		}
		for _, a := range axes {
			n.addNamesakes(a, listedRoles)
		}
	}
}

func (n *bookNames) addDespiteLabel(a *axis) {
	if len(a.claimants) == 0 || a.t.Routes != nil {
		return
	}
	for _, l := range a.Lines {
		role := table.RoleOf(l.Label)
		plain := func(o line) bool { return o.Role == role }
		if role != table.Place && !l.Label.Plain && (a.isList() || slices.ContainsFunc(a.quantities, plain) || slices.ContainsFunc(a.other.quantities, plain)) {
			n.despiteLabel[label.Key(l.Heading)] = true
		}
	}
}

func (n *bookNames) addPlaces(a *axis) {
	if key := a.t.Key(table.Product); key != nil && a.Across {
		for _, c := range a.t.Grid.In(a.t.Cells(a.Axis, key.Index).Rect) {
			n.products[label.Key(c.String())] = c.String()
		}
	}
	if a.t.Routes != nil {
		return
	}
	titled := a.titledQuantity()
	own := usage{a, false, a.isList(), a.other.hasSide(true), a.other.hasSide(false), titled == table.Supply, titled == table.Demand}
	for i := range a.Lines {
		l := a.line(i)
		if l.Role != table.Place || l.Heading == "" {
			continue
		}
		key := label.Key(l.Heading)
		u, seen := n.places[key]
		if !seen {
			u.axis = a
		}
		u = usage{u.axis, u.several || u.axis.t != a.t, u.inList || own.inList, u.supplies || own.supplies, u.demands || own.demands,
			u.headsSupply || own.headsSupply, u.headsDemand || own.headsDemand}
		if n.places[key] = u; u.headsSupply && u.headsDemand {
			n.products[key] = l.Heading
		}
	}
}

func (n *bookNames) addNamesakes(a *axis, listedRoles map[table.Role]bool) {
	for i, tried := 0, 0; i < len(a.Lines) && tried < edge; i++ {
		l := a.line(i)
		stem := l.Label.Stem
		if l.Role == table.Place || !l.couldBeName() || len(n.listed[stem])+len(n.rated[stem]) >= edge {
			continue
		}
		// A column called Stock is the supply, unless a list gives that.
		if tried++; a.isList() {
			n.listed[stem] = append(n.listed[stem], l)
		} else if (l.Role == table.Aside || listedRoles[l.Role]) && l.hasOwnRates() {
			n.rated[stem] = append(n.rated[stem], l)
		}
	}
}

// elsewhere reports whether a line's name is that of a place in another table.
func (n *bookNames) elsewhere(l line) bool {
	u, ok := n.places[label.Key(l.Heading)]
	return ok && (u.several || u.axis.t != l.a.t)
}

func (a *axis) hasName(name string) bool {
	return a.Has(func(o table.Line) bool { return o.Role == table.Place && o.Heading == name })
}

// quantifies reports whether some table gives the first or the last place of an axis a supply, or a demand.
func (n *bookNames) quantifies(a *axis, role table.Role) bool {
	return a.first >= 0 && slices.ContainsFunc([]int{a.first, a.last}, func(i int) bool {
		u := n.places[label.Key(a.Lines[i].Heading)]
		return u.inList && (role == table.Supply && u.supplies || role == table.Demand && u.demands)
	})
}

// listedElsewhere keeps a line of rates that is named like a label, or stands beyond the borders, if a list has it as a place.
func listedElsewhere(l line) lineSays {
	a := l.a
	if l.Role == table.Place && l.i <= a.beyond && l.i < a.last || l.Harmless && l.Rule != "aside-word" || l.Textual || l.Sub != "" || a.other.places == 0 || a.first < 0 {
		return nothing
	}
	key := label.Key(l.Heading)
	listed := func(i int) bool { return a.names.places[label.Key(a.Lines[i].Heading)].inList }
	footing := l.Label.Has(label.Total) && !l.hasOwnRates() || slices.Contains([]string{"average", "avg", "mean"}, key)
	if !footing && listed(l.i) && (listed(a.first) || listed(a.last)) {
		return l.asPlace(evidence.Borne, "another table has it as a place")
	}
	return nothing
}

// titledQuantity returns Supply or Demand if the axis is several lines of a table that has nothing but its title to say so.
func (a *axis) titledQuantity() table.Role {
	if a.places < 2 || len(a.quantities)+len(a.other.quantities) > 0 {
		return table.Place
	}
	if title, sure := titleOfList(a.t); sure {
		return table.RoleOf(label.Parse(title))
	}
	return table.Place
}

// productColumn reads a table of supplies or demands that has a line for each product: other tables name the same products.
func productColumn(l line) lineSays {
	a := l.a
	isProduct := func(a *axis, i int) bool {
		return i >= 0 && a.names.products[label.Key(a.Lines[i].Heading)] != "" && !a.Lines[i].Label.Hints(label.Period|label.Month)
	}
	if len(a.names.products) == 0 || l.Role != table.Place || !isProduct(a, l.i) || isProduct(a.other, a.other.first) {
		return nothing
	}
	role := a.titledQuantity()
	if role == table.Place {
		return nothing
	}
	return lineSays{Role: claim{Role: role, Split: table.ByProduct}, Weight: evidence.Borne}
}
