package facts

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file finds out which keys are not places.

// kindRoles holds the role of a column of each kind.
var kindRoles = [keys.Kinds]role.Role{keys.Product: role.Product, keys.Carrier: role.Carrier, keys.Period: role.Period, keys.Scenario: role.Scenario}

// kindOf returns the kind of a column with some role.
func kindOf(r role.Role) keys.Kind { return keys.Kind(max(0, slices.Index(kindRoles[:], r))) }

// keyBy makes a column one of the keys that tell a table's rows apart. A row of demands may have its product there too.
func (t *Table) keyBy(l *Line) {
	if kind := kindOf(l.Role); kind != keys.Place && t.By[kind] == nil {
		t.By[kind] = t.keyColumn(l)
		t.By[kind].Kind = kind
	}
}

// findSortingColumns gives a kind to the columns of words that tell apart the rows of one place or lane, though no heading says how.
func (b *Book) findSortingColumns() {
	sorting := map[*Table][]*Line{}
	for _, t := range b.Tables {
		sorting[t] = t.sortingColumns()
	}
	for _, t := range b.Tables {
		for _, l := range sorting[t] {
			if kind := b.kindOfColumn(t, l, sorting); kind != keys.Place && t.By[kind] == nil {
				l.Finding = Finding{Role: kindRoles[kind], Rule: "sorting-column", Reason: "it tells apart the rows of one place or lane"}
				t.keyBy(l)
			}
		}
	}
}

func (t *Table) sortingColumns() []*Line {
	columns := t.WordColumns()
	if len(columns) == 0 || !t.RepeatsRows() {
		return nil
	}
	places := t.Rows.Key
	if t.Routes != nil {
		places = t.From
	}
	return slices.DeleteFunc(columns, func(l *Line) bool {
		if !l.Textual || l.Label.Has(label.AnyPlace|label.Remark) {
			return true
		}
		return !t.column(l).Repeats() || l.SameForEach(places) // it names the rows, or describes the places
	})
}

func (b *Book) kindOfColumn(t *Table, l *Line, sorting map[*Table][]*Line) keys.Kind {
	own := t.column(l)
	if b.IsLaneEnd(own.Names[0].Text, t) {
		return keys.Place
	}
	if NamesPeriods(own) || t.KeepsStock && l.Label.Says(label.Season) {
		return keys.Period
	}
	if kind := b.kindJoined(t, own); kind != keys.Place {
		return kind
	}
	// What both the supplies and the demands are sorted by is the product.
	has := func(t *Table, r role.Role) bool { return t.Column(r) != nil }
	for _, other := range keys.Around(b.Tables, t.Index) {
		suppliesFor := func(first, second *Table) bool { return has(first, role.Supply) && has(second, role.Demand) }
		opposite := suppliesFor(t, other) || suppliesFor(other, t)
		if other != t && opposite && slices.ContainsFunc(sorting[other], func(o *Line) bool { return own.Meets(other.column(o)) }) {
			return b.productOrPeriod(own)
		}
	}
	return keys.Place
}

// kindJoined returns the kind of a column of another table that has a key's names. Any things may be numbered, so numbers show nothing.
func (b *Book) kindJoined(t *Table, k *keys.Key) keys.Kind {
	for _, other := range keys.Around(b.Tables, t.Index) {
		for _, by := range other.By {
			if by == nil || other == t {
				continue
			}
			if k.Meets(by) && !k.Numbered() {
				return by.Kind
			}
		}
	}
	return keys.Place
}

// kindOfAxis returns what the names of a table's rows or columns stand for.
func (b *Book) kindOfAxis(a *Axis) keys.Kind {
	t := a.Table
	ofPlaces := func(l *Line) bool { return l.Role.IsQuantity() }
	if t.Rows.Has(ofPlaces) && t.Cols.Has(ofPlaces) {
		return keys.Place // months may well be the sources and destinations of a table that has both borders
	}
	titled, joined := t.titledRole(), b.kindJoined(t, a.Key)
	if joined == keys.Period && (titled == role.None || b.IsLaneEnd(a.Key.Names[0].Text, t)) {
		return keys.Place // W1 may be both a week and a warehouse
	}
	if joined != keys.Place {
		return joined
	}
	if titled == role.None || a.Key.Len() < 2 || a.Other.Key.Len() < 2 {
		return keys.Place
	}
	if a.countsPeriods() {
		return keys.Period
	}
	if kind := kindOf(a.captioned()); kind != keys.Place {
		return kind
	}
	if b.headsOppositeList(a, titled) {
		return b.productOrPeriod(a.Key)
	}
	if t.KeepsStock && titled.IsDemand() && namesSeasons(a.Key) {
		return keys.Period
	}
	return keys.Place
}

// productOrPeriod returns the kind of a key that the supplies and the demands share, and that nothing names.
// Codes such as 1, 2, 3 or P1, P2, P3 are periods where goods are kept at a cost.
func (b *Book) productOrPeriod(k *keys.Key) keys.Kind {
	isCode := func(n keys.Name) bool {
		return strings.ContainsAny(n.ID, "0123456789") && len(strings.Trim(n.ID, "0123456789 ")) <= 1
	}
	isHolding := func(l label.Label) bool { return l.Has(label.Cost) && l.Says(label.Holding) }
	holds := func(t *Table) bool {
		return isHolding(t.Sheet.Label) || t.Cols.Has(func(l *Line) bool { return isHolding(l.Label) })
	}
	if isCode(k.Names[0]) && slices.ContainsFunc(keys.Around(b.Tables, 0), holds) {
		return keys.Period
	}
	return keys.Product
}

// titledRole returns the role that a table's title gives to all its numbers, if no line of it has one.
func (t *Table) titledRole() role.Role {
	ofPlaces := func(l *Line) bool { return l.Role.OfPlace() }
	title, sure := t.ListTitle()
	if !sure || t.Rows.Has(ofPlaces) || t.Cols.Has(ofPlaces) {
		return role.None
	}
	return t.RoleIn(label.Parse(title))
}

// captioned returns the key that a corner such as "Plant / week" names for an axis.
func (a *Axis) captioned() role.Role {
	if len(a.Table.Names) == 0 {
		return role.None
	}
	caption, columns, _ := strings.Cut(strings.ReplaceAll(a.Table.Names[0].Heading, `\`, "/"), "/")
	if a.Across {
		caption = columns
	}
	return role.KeyIn(caption, label.Parse(caption))
}

// headsOppositeList reports whether a table of supplies and one of demands both have an axis's names, and no lane does.
func (b *Book) headsOppositeList(a *Axis, titled role.Role) (found bool) {
	for _, other := range keys.Around(b.Tables, a.Table.Index) {
		if other == a.Table || !slices.ContainsFunc(other.ends(), a.Key.Meets) {
			continue
		}
		theirs := other.titledRole()
		if theirs == role.None {
			return false
		}
		if titled.IsQuantity() && theirs.IsQuantity() && titled.OfSource() != theirs.OfSource() {
			found = true
		}
	}
	return found
}

// findKinds gives every key its kind.
func (b *Book) findKinds() {
	for _, t := range b.Tables {
		t.keyByPeriod()
		for _, l := range t.Columns() {
			t.keyBy(l)
		}
		t.boundByScenario()
	}
	b.findSortingColumns()
	for _, t := range b.Tables {
		for _, a := range t.Axes() {
			if a.Key.Named {
				a.Key.Kind = b.kindOfAxis(a)
			}
		}
	}
}

// productNames returns the products that some key names, by their IDs.
func (b *Book) productNames() map[string]string {
	products := map[string]string{}
	for _, t := range b.Tables {
		for _, l := range t.Cols.Lines {
			if l.Form == ByName {
				products[label.Key(l.Name)] = l.Name
			}
		}
		for _, k := range t.Keys() {
			for i := 0; k.Kind == keys.Product && i < k.Len(); i++ {
				products[k.Names[i].ID] = k.Names[i].Text
			}
		}
	}
	return products
}
