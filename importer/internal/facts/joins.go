package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file finds out by which of its columns a list joins the rest of the input.

// FindLanes makes a route list of each list that has two keys of places, whatever its headings say.
func (b *Book) FindLanes() {
	for _, t := range b.Tables {
		if t.Routes != nil || t.Orders != nil {
			continue
		}
		if len(t.Names) < 2 || len(t.Cols.Tiers) == 0 {
			continue
		}
		if from, to := b.endsAmongNames(t); from != nil {
			t.AsRoutes(from.Index, to.Index)
			t.wrap(t.Table)
		}
		t.columns = nil // they were made before the rows had their roles
	}
}

// endsAmongNames returns two columns whose names come again, but never together, if they are places:
// they are the ends of other lanes, or the list has rates.
func (b *Book) endsAmongNames(t *Table) (from, to *Line) {
	columns := slices.DeleteFunc(slices.Clone(t.Names), func(l *Line) bool {
		return role.KeyIn(l.Heading, l.Label) != role.None || !t.column(l).Repeats()
	})
	arePairs := func(i, j int) bool {
		twoColumns := i >= 0 && j >= 0 && i != j
		return twoColumns && !repeatsPairs(t.column(columns[i]), t.column(columns[j]))
	}
	for _, other := range keys.Around(b.Tables, t.Index) {
		if other.Routes == nil || len(columns) < 2 {
			continue
		}
		columnFor := func(end *keys.Key) int {
			return slices.IndexFunc(columns, func(l *Line) bool { return t.column(l).Meets(end) })
		}
		if i, j := columnFor(other.From), columnFor(other.To); arePairs(i, j) {
			return columns[i], columns[j]
		}
	}
	isRates := func(l *Line) bool { return l.Label.NamesRates() && role.AttributeIn(l.Label) == role.None }
	if len(columns) != 2 || !t.Cols.Has(isRates) || !arePairs(0, 1) {
		return nil, nil
	}
	if columns[0].Index > columns[1].Index {
		return columns[1], columns[0]
	}
	return columns[0], columns[1]
}

// ends returns the keys that may be the ends of lanes, in a table that is more than a list.
func (t *Table) ends() []*keys.Key {
	if t.Routes != nil {
		return []*keys.Key{t.From, t.To}
	}
	ofPlaces := func(l *Line) bool { return l.Role.OfPlace() }
	if t.Cols.Key.Len() == 0 {
		return nil
	}
	if t.Cols.Has(ofPlaces) && !t.Rows.Has(ofPlaces) || t.Cols.Key.Len() == 1 {
		return []*keys.Key{t.Cols.Key} // its rows are a list's, whose columns may be anything
	}
	return []*keys.Key{t.Rows.Key, t.Cols.Key}
}

// targetsFor returns the keys that a list should join: the ends of lanes, or where there are none, the places with coordinates.
func (b *Book) targetsFor(t *Table) (targets []*keys.Key) {
	var located []*keys.Key
	for _, other := range keys.Around(b.Tables, t.Index) {
		if other == t {
			continue
		}
		targets = append(targets, other.ends()...)
		if other.Routes == nil && other.Column(role.Latitude) != nil {
			located = append(located, other.Rows.Key)
		}
	}
	if slices.ContainsFunc(t.NameColumns(), func(k *keys.Key) bool { return fit(k, targets) > 0 }) || fit(t.Rows.Key, targets) > 0 {
		return targets
	}
	return append(targets, located...)
}

// fit counts the names that a key shares with the target that it joins best. Of two equal counts, the one
// that is more of its target is a little higher: the depots' towns may well be among those of the customers.
func fit(k *keys.Key, targets []*keys.Key) (best float64) {
	for _, target := range targets {
		// A few numbers in common show nothing, but a few words do.
		bothNamed := k.Named && target.Named
		if k.Meets(target) || bothNamed && !k.Numbered() {
			shared := float64(k.Shared(target))
			best = max(best, shared+shared/float64(target.Len()+1))
		}
	}
	return best
}

// chooseKeys keys each list by the column that joins best, and then those that join nothing through a list that has their codes.
func (b *Book) chooseKeys() {
	var unjoined []*Table
	joined := map[*Table]bool{}
	for _, t := range b.Tables {
		if t.Routes != nil || t.Rows.Key.Len() == 0 || len(b.Tables) == 1 {
			continue
		}
		if joined[t] = b.chooseKey(t) || b.joinPadded(t); !joined[t] {
			unjoined = append(unjoined, t)
		}
	}
	for _, t := range unjoined {
		for _, other := range keys.Around(b.Tables, t.Index) {
			if joined[other] && t.joinThrough(other) {
				break
			}
		}
	}
}

// chooseKey reports whether a list joins anything.
func (b *Book) chooseKey(t *Table) bool {
	targets := b.targetsFor(t)
	best := fit(t.Rows.Key, targets)
	candidates := t.NameColumns()
	switch isMatrix := slices.Contains(t.ends(), t.Rows.Key); {
	case isMatrix && best > 0:
		return true
	case t.Orders != nil && t.Orders.Fields[t.Names[0].Index] == label.ShipTo && best > 0:
		return true // whoever has ordered them, that is where the goods go
	case !isMatrix && best == 0:
		candidates = append(candidates, b.keysToTheLeft(t)...)
	}
	for _, k := range candidates {
		// Row numbers would join any numbered places, so they do not win over names that do.
		if n := fit(k, targets); n > best && (best == 0 || !CountsLines(k)) {
			t.Rows.Key, best = k, n
		}
	}
	for _, k := range candidates {
		if best > 0 && fit(k, targets) == best && isBetterHeaded(k, t.Rows.Key, targets) {
			t.Rows.Key = k
		}
	}
	return t.chooseNumberedKey(targets, best) || best > 0
}

// isBetterHeaded decides between two columns that hold the same places in different rows.
// "Customer" names its row; "Bill to", "Backup plant" and a running number do not.
func isBetterHeaded(k, rival *keys.Key, targets []*keys.Key) bool {
	headsItsRows := func(k *keys.Key) bool {
		heading := label.Parse(k.Heading)
		if heading.NamesPlaces() && heading.Has(label.Origin|label.Target) {
			return true
		}
		isNamesake := func(end *keys.Key) bool { return label.Key(end.Heading) == label.Key(k.Heading) && k.Meets(end) }
		return k.Heading != "" && slices.ContainsFunc(targets, isNamesake)
	}
	if !k.Meets(rival) || !headsItsRows(k) || headsItsRows(rival) {
		return false
	}
	// "Name" and "City" may well name their rows too.
	return CountsLines(rival) || !label.Parse(rival.Heading).NamesPlaces()
}

// chooseNumberedKey keys a list by a column of numbers under a heading such as "Customer", if that joins better than its names do.
func (t *Table) chooseNumberedKey(targets []*keys.Key, best float64) bool {
	for _, l := range t.Cols.NamedLines() {
		if !l.Label.NamesPlaces() || t.Rows.Has(func(row *Line) bool { return row.Role.IsQuantity() }) {
			continue
		}
		k := t.column(l)
		joined := fit(k, targets)
		if int(joined) < k.Len() {
			continue
		}
		if joined > best || joined == best && isBetterHeaded(k, t.Rows.Key, targets) {
			l.Finding = Finding{Role: role.Aside, Form: Codes, Harmless: true, Rule: "joined-column", Reason: "it numbers or names the rows"}
			t.Rows.Key, t.Cols.Key = k, t.Cols.keyOf(t.Cols.NamedLines())
			return true
		}
	}
	return false
}

// keysToTheLeft returns the key of a table that adjoins this one in the very same rows: they are one list, cut at a column of words.
func (b *Book) keysToTheLeft(t *Table) []*keys.Key {
	if t.Index == 0 {
		return nil
	}
	left := b.Tables[t.Index-1]
	if left.Routes != nil || left.Last.Col+1 != t.First.Col || !left.Rows.Key.AlignedWith(t.Rows.Key) {
		return nil
	}
	isQuantity := func(l *Line) bool { return l.Role.IsQuantity() }
	if left.Cols.Has(isQuantity) && t.Cols.Has(isQuantity) {
		return nil // they are two lists that touch
	}
	return []*keys.Key{left.Rows.Key.Renamed(func(n keys.Name) string { return n.Text })}
}

// CountsLines reports whether a key is the numbers from 0 or 1 on, in order.
func CountsLines(k *keys.Key) bool {
	number := func(i int) float64 { return k.Spot(i).Cell().Number }
	for i := range k.Names {
		if k.Spot(i).Cell().Kind != grid.Number || number(i) != number(0)+float64(i) {
			return false
		}
	}
	return number(0) <= 1
}

// addsUpBy reports whether a list holds demands alone, and a key the zones that its customers lie in.
func (t *Table) addsUpBy(zones *keys.Key) bool {
	if t.Cols.Has(func(l *Line) bool { return l.Role.OfPlace() && l.Role != role.Demand }) {
		return false
	}
	return t.Column(role.Demand) != nil && label.Parse(zones.Heading).Says(label.Area)
}

// joinThrough keys a list by the names that another list pairs with its codes, and reports whether it could.
func (t *Table) joinThrough(pairs *Table) bool {
	names := pairs.Rows.Key
	if names.Repeats() && !t.addsUpBy(names) {
		return false
	}
	for _, codes := range pairs.NameColumns() {
		if codes.Repeats() || codes.Meets(names) {
			continue
		}
		for _, own := range t.NameColumns() {
			if !own.Meets(codes) {
				continue
			}
			if CountsLines(codes) && label.Key(own.Heading) != label.Key(codes.Heading) {
				continue // any rows may be numbered
			}
			t.Rows.Key = own.Renamed(func(n keys.Name) string {
				if i := codes.Find(n.ID); i >= 0 {
					return names.Names[names.Of(codes.Names[i].At)].Text
				}
				return n.Text
			})
			t.Rows.Key.Through = codes.Area()
			return true
		}
	}
	return false
}
