package rules

import (
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds the rules that find a border of supplies or demands that has no proper label.

// hintedBorder takes the last line, headed "Production" or "bj", for the border that a table lacks.
func hintedBorder(l line) *finding {
	a, other := l.axis, l.axis.other
	if l.N != len(a.Lines)-1 {
		return nil
	}
	r := a.hintedRole()
	if r == role.None || a.hasSide(r.OfSource()) || other.hasSide(r.OfSource()) {
		return nil
	}
	opposite := other.hintedRole()
	if !other.hasSide(!r.OfSource()) && (opposite == role.None || opposite == r) {
		return nil // nothing shows the table to have borders at all
	}
	return guess(r, "it closes a table that has no better label")
}

// hintedRole returns the quantity that the heading of an axis's last line hints at.
func (a *axis) hintedRole() role.Role {
	if len(a.Lines) < 2 {
		return role.None
	}
	last := a.Lines[len(a.Lines)-1]
	produced, consumed := last.Label.Hints(label.Produced), last.Label.Hints(label.Consumed)
	switch {
	case last.Role != role.None, !last.Label.Only(label.Sell), produced == consumed:
		return role.None
	case produced:
		return role.Supply
	}
	return role.Demand
}

// bordersOfOnes takes a last column and a last row that are all ones for the supplies and the demands of an assignment.
func bordersOfOnes(l line) *finding {
	const fewestLines = 3
	a, other := l.axis, l.axis.other
	if len(a.quantities)+len(other.quantities) > 0 || min(a.places, other.places) < fewestLines {
		return nil
	}
	if !l.nearEdge() || l != a.lastOfNumbers() {
		return nil
	}
	opposite := other.lastOfNumbers()
	if opposite.Line == nil || !l.isOnesUpTo(opposite) || !opposite.isOnesUpTo(l) {
		return nil
	}
	if a.Across {
		return closing(role.Supply)
	}
	return closing(role.Demand)
}

// isOnesUpTo reports whether a line has a 1 for each place before a border, and nothing or their sum in the corner.
func (l line) isOnesUpTo(border line) bool {
	for _, o := range l.axis.other.Lines[:border.N] {
		if n, _ := l.number(o); o.Role == role.None && n != 1 {
			return false
		}
	}
	corner, filled := l.number(border.Line)
	return !filled || corner > 1
}

// unlabelledBorder takes the last line for the quantity that a table lacks, if it stands opposite a labelled border.
func unlabelledBorder(l line) *finding {
	a, other := l.axis, l.axis.other
	if len(a.quantities) > 0 || other.hasSide(true) == other.hasSide(false) {
		return nil // the table does not lack just this border
	}
	if opposite := other.quantities[0]; role.QuantityIn(opposite.Label) == role.None && opposite.Sign == 0 {
		return nil // only a title says what that border is, as it does of a list
	}
	if !l.nearEdge() || l != a.lastOfNumbers() || a.places < 2 {
		return nil
	}
	if other.places == 0 || other.places == 1 && l.Heading != "" {
		return nil // it is the last place of a list
	}
	if l.Heading != "" && other.sumsUpPeriods(l) {
		return nil // it is the last customer of a list by month
	}
	if l.quantity() > 0 || l.filled() < other.places {
		return nil // a border has no quantity of its own, and no gaps
	}
	sameName := func(o *facts.Line) bool { return o.Role == role.None && o.Heading == l.Heading }
	if l.Heading != "" && (other.Has(sameName) || a.elsewhere(l.Heading, line.isPlace)) {
		return nil
	}
	r := role.Demand
	if other.hasSide(false) {
		r = role.Supply
	}
	if other.isQuantifiedElsewhere(r) {
		return nil
	}
	return closing(r)
}

func closing(r role.Role) *finding {
	f := guess(r, "it closes a table that has no other "+r.Noun())
	f.Form = facts.Closing
	return f
}

// lastOfNumbers returns the last line that has no role yet and holds more than a lone figure.
func (a *axis) lastOfNumbers() line {
	for i := len(a.Lines) - 1; i >= max(0, len(a.Lines)-edge); i-- {
		l := a.line(i)
		if !l.isPlace() || l.Textual {
			continue
		}
		lone := a.other.places > 1 && (l.Heading == "" || l.Loose)
		if filled := l.filled(); filled > 1 || filled == 1 && !lone {
			return l
		}
	}
	return line{}
}
