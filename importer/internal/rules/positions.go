package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that go by where a line stands, and by its formulas and signs.

const addsBody = "it adds up the table"

// formulaOverBody takes out a line that totals or averages the body, whatever its heading says.
func formulaOverBody(l line) lineSays {
	a, t := l.a, l.a.t
	if a.book.Separator != 0 || len(a.other.Lines) == 0 {
		return nothing
	}
	cross := a.other.Lines[max(0, slices.IndexFunc(a.other.Lines[:min(edge, len(a.other.Lines))], func(o table.Line) bool {
		return !o.Label.Plain || table.RoleOf(o.Label) == table.Place && !o.Label.Has(table.AsideWords)
	}))].Index
	n, _ := formula.At(a.book.Book, t.Spot(a.Pos(l.Index, cross)))
	inputs, ranged := 0, false
	for _, area := range n.Areas() {
		if area.Grid == t.Grid && t.Contains(area.First) && t.Contains(area.Last) && a.Cross(area.First) == cross && a.Cross(area.Last) == cross {
			inputs, ranged = inputs+1, ranged || area.First != area.Last
		}
	}
	switch adds := n.Text == "SUM" || n.Text == "+" && inputs > 1; {
	case inputs == 0 || !ranged && (!adds || l.Heading != "" && !l.looksAside() && plainLabel(l) == nothing):
		return nothing
	case adds && inputs == len(n.Areas()):
		return harmless(evidence.Proven, addsBody)
	}
	return harmless(evidence.Proven, "it is worked out from the table")
}

// beforeSigns takes out a plan's totals, which stand before a line of signs, or after it if the labelled limits come first.
func beforeSigns(l line) lineSays {
	totalsFirst := func(before, after line) bool {
		return plainLabel(after) != nothing || plainLabel(before) == nothing && !after.Label.Is(label.Total|label.Shipments) && formulaOverBody(after) == nothing
	}
	if next := l.i + 1; next < len(l.a.Lines) && l.a.Lines[next].Sign != 0 && totalsFirst(l, l.a.line(next)) || l.Sign != 0 && l.i > 0 && !totalsFirst(l.a.line(l.i-1), l) {
		return harmless(evidence.Proven, addsBody)
	}
	return nothing
}

// afterSigns tells unlabelled supplies from demands by their signs.
func afterSigns(l line) lineSays {
	other := l.a.other
	// "Required" may head both borders of an assignment.
	twice := l.Sign != 0 && (l.Role == table.Supply || l.Role == table.Demand) && slices.ContainsFunc(other.quantities, func(o line) bool { return o.Sign != 0 && o.Role == l.Role })
	if l.Sign == 0 || l.i == 0 || !twice && l.Role != table.Place && (l.Role != table.Aside || l.Harmless) {
		return nothing
	}
	role, ships := table.Demand, l.signedAsSupply()
	if twice && ships || !twice && !other.hasSide(true) && (other.hasSide(false) || ships) {
		role = table.Supply
	}
	weight := l.narrowly()
	if l.Role != table.Place {
		weight = evidence.Labelled + evidence.Slightly
	}
	return lineSays{Role: claim{Role: role}, Weight: weight, Reason: "signs stand before it"}
}

// signedAsSupply reports whether a line's signs are more like a ceiling than those of the other axis. Of equals, the column is the supply.
func (l line) signedAsSupply() bool {
	own, opposite := l.relation(), cell.NoRelation
	if i := slices.IndexFunc(l.a.other.Lines, func(o table.Line) bool { return o.Sign != 0 }); i >= 0 {
		opposite = l.a.other.line(i).relation()
	}
	return own == opposite && l.a.Across || own < opposite && own != cell.NoRelation || own == cell.AtMost && opposite == cell.NoRelation
}

func (l line) relation() cell.Relation {
	for _, o := range l.a.other.Lines {
		if r := cell.RelationOf(l.a.t.Grid.At(l.a.Pos(l.Sign, o.Index)).Text); r != cell.NoRelation {
			return r
		}
	}
	return cell.NoRelation
}

// misplacedLabel finds a place that bears a label's name, such as a source called Stock: it has a quantity of its own, and the label has no business there.
func misplacedLabel(l line) lineSays {
	a, other := l.a, l.a.other
	if !l.Role.IsQuantity() || l.Label.Has(label.Total) || !l.crosses() {
		return nothing
	}
	source := l.Role.OfSource()
	twin := slices.ContainsFunc(a.quantities, func(o line) bool {
		return o.i > l.i && o.Claim == l.Claim && o.Sign == 0 && !o.crosses() && (!o.Label.Has(label.Total) || l.isNamesake())
	})
	inList := !a.Across && other.places == 0
	if twin || other.hasSide(source) && (a.hasSide(!source) && !other.hasSide(!source) || inList) || inList && a.last > l.i {
		return l.asPlace(evidence.Borne, "it has a quantity of its own")
	}
	return nothing
}

// loneFigure takes out a labelled line with one number in it, such as "Total supply, 600" under a table.
func loneFigure(l line) lineSays {
	other := l.a.other
	twice := l.Role.IsQuantity() && other.hasSide(l.Role.OfSource())
	apart := l.Role.IsCost() && !l.a.Across && l.Loose
	if !l.Role.IsNumber() || !l.Label.Has(label.Total) && !twice && !apart || other.places == 1 || other.places == 0 && l.a.Across || l.filled() > 1 {
		return nothing
	}
	return aside(evidence.Labelled+2*evidence.Clearly, "it is a lone figure")
}

// beyondPlaces takes out a line that has no quantity of its own and stands where no place does.
func beyondPlaces(l line) lineSays {
	amid := l.i <= l.a.beyond && l.i < l.a.last && l.Heading != "" && !l.Textual && !l.Label.Has(label.Total) && !l.isRaised()
	if l.Role != table.Place || amid || !l.standsOutside() || unlabelledBorder(l) != nothing || productColumn(l) != nothing {
		return nothing
	}
	return aside(evidence.Likely+evidence.Clearly, noRole)
}

func (l line) standsOutside() bool {
	a := l.a
	afterPlaces, atEnd, beyond, quantified := l.i > a.last, l.i >= a.last, l.i > a.beyond, l.crosses()
	switch {
	case l.Heading == "" && (a.last >= 0 || beyond):
		return !quantified || afterPlaces || l.filled() == 0 && a.other.places > 0
	case l.isFooting(atEnd):
		return !quantified || afterPlaces || !l.Label.Has(label.Total) || !l.tooSmallForTotal()
	case quantified:
		return false
	case l.Textual && a.Across:
		return beyond || afterPlaces || len(a.other.quantities) > 0
	}
	return beyond || l.isRaised() || atEnd && (l.isAverage() || l.Label.Has(label.Total|label.Fixed))
}

// isRaised reports whether a column's heading stands a row above the names of the places.
func (l line) isRaised() bool {
	return l.a.Across && l.a.last >= 0 && l.At.Row < l.a.Lines[l.a.last].At.Row && l.Sub == "" && len(l.a.other.quantities) > 0
}

// isFooting knows a subtotal such as "North total", and a closing line such as "Freight bill:".
func (l line) isFooting(atEnd bool) bool {
	lastWord := l.Heading[strings.LastIndexByte(l.Heading, ' ')+1:]
	return l.Label.Has(label.Total) && label.Parse(lastWord).Is(label.Total) || atEnd && l.Loose && strings.HasSuffix(l.Heading, ":")
}

func (l line) isAverage() bool {
	return l.Label.IsBound() && l.Label.Bound() == label.Likely && l.i > 0 && !l.a.Has(func(o table.Line) bool { return o.Label.Bound() == label.Low })
}

// amidPlaces keeps a place that is called Plan or Total, if it has a quantity and other places follow it.
func amidPlaces(l line) lineSays {
	if l.Role != table.Aside || l.Harmless || !l.looksAside() || !l.crosses() {
		return nothing
	}
	if total := l.Label.Has(label.Total); total && l.i < l.a.last && l.tooSmallForTotal() || !total && (l.i < l.a.last || l.a.other.places == 0) {
		return l.asPlace(evidence.Borne, "it has a quantity of its own")
	}
	return nothing
}

// tooSmallForTotal tells a supplier called Total from a total, which exceeds the line before it, or if it is first the line after.
func (l line) tooSmallForTotal() bool {
	neighbour := l.a.line(min(1, len(l.a.Lines)-1))
	if l.i > 0 {
		neighbour = l.a.line(l.i - 1)
	}
	return slices.ContainsFunc(l.a.other.quantities, func(o line) bool {
		own, ok := l.number(o)
		beside, _ := neighbour.number(o)
		return ok && (own < beside || l.i == 0 && own == beside)
	})
}
