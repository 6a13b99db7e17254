package rules

import (
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that find a border of supplies or demands that has no proper label.

// hintedBorder takes the last line, headed "Production" or "bj", for the border that a table lacks.
func hintedBorder(l line) lineSays {
	a, other := l.a, l.a.other
	if l.i != len(a.Lines)-1 {
		return nothing
	}
	role := a.hintedRole()
	if role == table.Place || a.hasSide(role.OfSource()) || other.hasSide(role.OfSource()) {
		return nothing
	}
	if opposite := other.hintedRole(); other.hasSide(!role.OfSource()) || opposite != table.Place && opposite != role {
		return lineSays{Role: claim{Role: role}, Weight: l.narrowly(), Reason: "it closes a table that has no better label"}
	}
	return nothing
}

func (a *axis) hintedRole() table.Role {
	if len(a.Lines) < 2 {
		return table.Place
	}
	switch l := a.Lines[len(a.Lines)-1]; {
	case l.Role != table.Place || !l.Label.Only(label.Sell) || l.Label.Hints(label.Produced) == l.Label.Hints(label.Consumed):
		return table.Place
	case l.Label.Hints(label.Produced):
		return table.Supply
	}
	return table.Demand
}

// unlabelledBorder takes the last line for the quantity that a table lacks, if it stands opposite a labelled border, or if both borders are all ones.
func unlabelledBorder(l line) lineSays {
	a, other := l.a, l.a.other
	if len(a.quantities) > 0 || !l.nearEdge() || l != a.lastOfNumbers() || a.places < 2 || other.places == 0 {
		return nothing
	}
	role := table.Demand
	switch opposite := other.lastOfNumbers(); {
	case len(other.quantities) == 0:
		if other.places < 3 || a.places < 3 || opposite.Line == nil || !l.allOnes(opposite) || !opposite.allOnes(l) {
			return nothing
		}
		if a.Across {
			role = table.Supply
		}
	case other.hasSide(true) == other.hasSide(false), l.ownQuantity() > 0, l.filled() < other.places, l.Heading != "" && other.hasName(l.Heading), other.places < 2 && l.Heading != "":
		return nothing
	case other.hasSide(false):
		role = table.Supply
	}
	if a.names.elsewhere(l) || a.names.quantifies(other, role) {
		return nothing
	}
	return lineSays{Role: claim{Role: role}, Weight: l.narrowly(), Reason: "it closes a table that has no other " + role.Noun()}
}

// lastOfNumbers returns the last line that has no role yet and holds numbers.
func (a *axis) lastOfNumbers() line {
	for i := len(a.Lines) - 1; i >= max(0, len(a.Lines)-edge); i-- {
		if l := a.line(i); l.Role == table.Place && !l.Textual && l.filled() > 0 && (l.filled() > 1 || a.other.places < 2 || l.Heading != "" && !l.Loose) {
			return l
		}
	}
	return line{}
}

// filled counts the places of the other axis that have a number in the line.
func (l line) filled() (count int) {
	for i := range l.a.other.Lines {
		if o := l.a.other.line(i); o.Role == table.Place && l.class(o) == cell.Value {
			count++
		}
	}
	return count
}

func (l line) allOnes(but line) bool {
	for i := range l.a.other.Lines {
		o := l.a.other.line(i)
		if n, _ := l.number(o); o.Role == table.Place && o.i < but.i && n != 1 {
			return false
		}
	}
	corner, filled := l.number(but)
	return but.i > 1 && (!filled || corner > 1)
}
