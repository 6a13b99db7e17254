package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file points out the columns of words that tell rows apart, and that the problem has no place for.

const tellsApart = "it tells rows apart that were read together: head it Product or Carrier if it is one, or keep the rows of one kind"

func (b *builder) checkColumns() {
	seen := map[*facts.Table]bool{}
	for _, s := range b.series() {
		t := s.Table
		if seen[t] || b.orders.areIn(t) {
			continue
		}
		seen[t] = true
		if t.Routes != nil {
			b.checkRouteWords(t)
		}
		for _, l := range t.Columns()[min(1, len(t.Names)):] {
			if reason := b.whyUnread(l); reason != "" && l.Varies() {
				b.Suspect(l.Cells(), l.Heading, "it differs from row to row, but "+reason)
			}
		}
	}
}

// whyUnread says why a column that may change what its rows mean was passed over. It is empty for any other.
func (b *builder) whyUnread(l *facts.Line) string {
	switch l.Role {
	case role.Period, role.Date:
		if b.periodsOf[l.Axis.Table.By[keys.Period]] == nil {
			return "it makes no periods of the plan: all the rows were taken together"
		}
	case role.Scenario:
		return "it stands in no table of places, so all the rows were taken together"
	case role.Carrier:
		if !b.holdsLanes(l.Axis.Table) {
			return "only lanes have carriers"
		}
	case role.None, role.Aside, role.Kind:
		if !l.Textual {
			break
		}
		qualifiesRows := l.Label.Heads(label.Condition) || l.Label.NamesUnits()
		if qualifiesRows && !b.reads(l) {
			return "every row was read as it is written"
		}
	}
	return ""
}

func (b *builder) reads(l *facts.Line) bool {
	return slices.ContainsFunc(b.Terms, func(term facts.Lanes) bool { return term.Line == l })
}

// sortingColumns returns a table's columns that have a few different words that come again, as kinds do and remarks and references do not.
func sortingColumns(t *facts.Table) []*facts.Line {
	const few = 3
	return slices.DeleteFunc(t.Columns(), func(l *facts.Line) bool {
		hasOtherUse := l.Role != role.None && l.Role != role.Aside && l.Role != role.Kind
		if !l.Textual || hasOtherUse {
			return true
		}
		if l.Label.Has(label.Remark|label.Lane) || l.Label.Hints(label.Code|label.Condition) {
			return true
		}
		cells, words, rows := l.Cells(), map[string]bool{}, 0
		for _, c := range cells.Grid.In(cells.Rect) {
			words[c.Text] = true
			rows++
		}
		return len(words) < 2 || 2*len(words) > rows && rows > few
	})
}

// checkOrderLines points out a column of words that differs among the lines that are added up for one place.
func (b *builder) checkOrderLines(l joined) {
	if l.Places.Across || l.product != nil || !l.Places.Repeats() {
		return
	}
	for _, column := range sortingColumns(l.Table) {
		if !column.SameForEach(l.Places) {
			b.Suspect(column.Cells(), column.Heading, tellsApart)
		}
	}
}

// checkRouteWords points out a column of words that sorts a route list's lanes, and is not merely about the places at one end.
func (b *builder) checkRouteWords(t *facts.Table) {
	for _, l := range sortingColumns(t) {
		describes := func(end *keys.Key) bool { return end.Len() > 1 && end.Repeats() && l.SameForEach(end) }
		if l.Label.Has(label.AnyPlace) || b.reads(l) {
			continue
		}
		if !describes(t.From) && !describes(t.To) {
			b.Suspect(l.Cells(), l.Heading, tellsApart)
		}
	}
}
