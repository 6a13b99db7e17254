package facts

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file makes keys of a table's names.

// Keys returns the keys that a table has, of every kind.
func (t *Table) Keys() []*keys.Key {
	all := append([]*keys.Key{t.From, t.To, t.Rows.Key, t.Cols.Key, t.periods}, t.By[:]...)
	return slices.DeleteFunc(all, func(k *keys.Key) bool { return k == nil || k.Len() == 0 })
}

// findEnds makes the two keys of a route list. A row that lacks a name is in neither.
func (t *Table) findEnds() {
	r := t.Routes
	from, to := t.Ends(t.Cols.Tiers[0])
	t.From, t.To = &keys.Key{Grid: t.Grid, Heading: from}, &keys.Key{Grid: t.Grid, Heading: to}
	from, to = "", ""
	for _, row := range r.Rows {
		source, destination := t.Ends(row)
		// As in a pivot table, the left-hand name may be written once for all its rows.
		if source == "" && r.From < r.To {
			source = from
		} else if destination == "" && r.To < r.From {
			destination = to
		}
		if source != "" && destination != "" {
			from, to = source, destination
			t.From.Add(row, from, grid.Pos{Row: row, Col: r.From}, label.Whole)
			t.To.Add(row, to, grid.Pos{Row: row, Col: r.To}, label.Whole)
		}
	}
}

// MissingEnd returns the cell that should name an end of the lane in a row, and is blank.
func (t *Table) MissingEnd(row int) grid.Spot {
	if from, _ := t.Ends(row); from == "" {
		return t.Spot(grid.Pos{Row: row, Col: t.Routes.From})
	}
	return t.Spot(grid.Pos{Row: row, Col: t.Routes.To})
}

// NamedLines returns the lines whose headings are names.
func (a *Axis) NamedLines() []*Line {
	return slices.DeleteFunc(slices.Clone(a.Lines), func(l *Line) bool { return l.Role != role.None })
}

// withoutDescriptions takes out the headings that hold no name, among those that do: "Quality" beside "Cost to Lyon".
func withoutDescriptions(lines []*Line) []*Line {
	holdsName := func(l *Line) bool { return l.Name != "" }
	first := slices.IndexFunc(lines, holdsName)
	if first < 0 {
		return lines
	}
	words := label.Parse(strings.Replace(lines[first].Heading, lines[first].Name, "", 1)).First
	return slices.DeleteFunc(lines, func(l *Line) bool {
		if l.Label.First == words {
			return false
		}
		l.Finding = Finding{Role: role.Aside, Rule: "place-in-heading", Reason: "its heading names no place, as those of the rates do"}
		return true
	})
}

// keyOf makes a key of some lines of an axis. The lines that give the bounds of one place share its name.
func (a *Axis) keyOf(lines []*Line) *keys.Key {
	k := &keys.Key{Grid: a.Table.Grid, Across: a.Across}
	if names := a.Table.Names; len(names) > 0 && !a.Across {
		k.Heading = names[0].Heading
	}
	var (
		bounds []label.Bound
		name   int
		loose  bool
	)
	for i, l := range lines {
		text, known := cmp.Or(l.Name, l.Heading), k.Len()
		boundOfSameName := i > 0 && l.Bound != label.Whole && text == k.Names[name].Text
		if boundOfSameName && !table.StartsOver(bounds, l.Bound) {
			k.Extend(name, l.Index, l.Bound)
			bounds = append(bounds, l.Bound)
			continue
		}
		name, bounds = k.Add(l.Index, text, l.At, l.Bound), append(bounds[:0], l.Bound)
		loose = loose || l.Loose && i > 0
		if name == known {
			k.Names[name].Loose, k.Names[name].Guessed = loose, l.Guessed
		}
	}
	return k
}

// splitBounds reads headings like "Cork low" and "Cork high", if every place has such a set.
func splitBounds(lines []*Line) {
	var names []string
	for _, l := range lines {
		if l.Sub != "" || l.Label.Bound() == label.Whole {
			return
		}
		name := label.WithoutBound(l.Heading)
		if name == l.Heading || !strings.HasPrefix(l.Heading, name) {
			return // "Upper Hutt" is a town
		}
		names = append(names, name)
	}
	for i, name := range names {
		asBefore, asAfter := i > 0 && names[i-1] == name, i+1 < len(names) && names[i+1] == name
		if !asBefore && !asAfter {
			return
		}
	}
	for i, l := range lines {
		l.Name, l.Bound = names[i], l.Label.Bound()
	}
}

// splitLikely tells the two likely values of a trapezoid apart.
func splitLikely(lines []*Line) {
	for i := 1; i < len(lines); i++ {
		before, l := lines[i-1], lines[i]
		if l.Bound == label.Likely && before.Bound == label.Likely && before.Heading == l.Heading {
			before.Bound, l.Bound = label.LikelyLow, label.LikelyHigh
		}
	}
}

// column makes a key of a column's cells, in the rows that name places or lanes.
func (t *Table) column(l *Line) *keys.Key {
	if k := t.columns[l.Index]; k != nil {
		return k
	}
	if t.columns == nil {
		t.columns = map[int]*keys.Key{}
	}
	t.columns[l.Index] = t.columnOf(l, t.Rows.NamedLines())
	return t.columns[l.Index]
}

// columnOf makes a key of a column's cells in some rows, or in all those of a route list.
func (t *Table) columnOf(l *Line, rows []*Line) *keys.Key {
	k := &keys.Key{Grid: t.Grid, Heading: l.Heading}
	add := func(row int, bound label.Bound) {
		at := grid.Pos{Row: row, Col: l.Index}
		k.Add(row, t.textAt(at), at, bound)
	}
	for _, row := range rows {
		add(row.Index, row.Bound)
	}
	if t.Routes != nil {
		for _, row := range t.Routes.Rows {
			add(row, label.Whole)
		}
	}
	return k
}

// textAt returns the word in a cell, or in the merged range that the cell is part of.
func (t *Table) textAt(at grid.Pos) string {
	if t.Grid.At(at).Kind == grid.Blank {
		if i := slices.IndexFunc(t.Grid.Merged, func(r grid.Rect) bool { return r.Contains(at) }); i >= 0 {
			at = t.Grid.Merged[i].First
		}
	}
	return cell.Trim(t.Grid.Settled(at).String())
}

// WordColumns returns the columns that have no role, and hold words or codes.
func (t *Table) WordColumns() []*Line {
	return slices.DeleteFunc(t.Columns(), func(l *Line) bool {
		hasRole := l.Role != role.None && l.Role != role.Aside
		return hasRole || !l.Textual && l.Form != Codes
	})
}

// NameColumns returns a key for each of [Table.WordColumns].
func (t *Table) NameColumns() (columns []*keys.Key) {
	for _, l := range t.WordColumns() {
		columns = append(columns, t.column(l))
	}
	return columns
}

// SameForEach reports whether a column has one value for all the rows of each name, blanks apart.
func (l *Line) SameForEach(k *keys.Key) bool {
	for _, n := range k.Names {
		var first grid.Cell
		for _, row := range n.Lines {
			switch c := l.Spot(row).Cell(); {
			case first.Kind == grid.Blank:
				first = c
			case c.Kind != grid.Blank && c.String() != first.String():
				return false
			}
		}
	}
	return true
}

// Varies reports whether a column's cells differ.
func (l *Line) Varies() bool {
	cells, first := l.Cells(), ""
	for _, c := range cells.Grid.In(cells.Rect) {
		id := label.Key(c.String())
		if first = cmp.Or(first, id); id != first {
			return true
		}
	}
	return false
}

// RepeatsRows reports whether two rows of a table are for one place, or one lane.
func (t *Table) RepeatsRows() bool {
	if t.Routes == nil {
		return t.Rows.Key.Repeats()
	}
	return repeatsPairs(t.From, t.To)
}

// repeatsPairs reports whether two rows have the same names in both of two columns.
func repeatsPairs(first, second *keys.Key) bool {
	lastSeenWith := make([]int, second.Len())
	for i, n := range first.Names {
		for _, row := range n.Lines {
			j := second.Of(grid.Pos{Row: row})
			if lastSeenWith[j] == i+1 {
				return true
			}
			lastSeenWith[j] = i + 1
		}
	}
	return false
}

// Types returns what the number of each row is, if a column calls some rows sources, some
// destinations, and the others hubs. A hub's number is its throughput.
func (t *Table) Types() map[int]role.Role {
	const mostColumns = 24
	columns := t.Columns()
	for _, column := range columns[min(1, len(t.Names)):min(mostColumns, len(columns))] {
		if !column.Textual {
			continue
		}
		if types := t.typesIn(column); types != nil {
			return types
		}
	}
	return nil
}

func (t *Table) typesIn(column *Line) map[int]role.Role {
	types := map[int]role.Role{}
	var seen [role.Count]bool
	for _, row := range t.Rows.Lines {
		if row.Label.Has(label.Total) {
			continue
		}
		r := role.OfType(label.Parse(column.Spot(row.Index).Cell().Text))
		if r == role.None {
			return nil
		}
		types[row.Index], seen[r] = r, true
	}
	if !seen[role.Demand] || !seen[role.Supply] && !seen[role.Throughput] {
		return nil
	}
	for row, r := range types {
		if r == role.Throughput && !seen[role.Supply] {
			types[row] = role.Supply // the depots have nothing to pass on, so they are the sources
		}
	}
	return types
}

// TypedHubs returns the names that a column of a list calls hubs, and nothing else.
func (t *Table) TypedHubs() (names []string) {
	types, column := t.Types(), t.Column(role.Kind)
	if t.Routes != nil || types == nil && column == nil {
		return nil
	}
	isHub := func(row int) bool {
		return types[row] == role.Throughput || column != nil && label.Parse(column.Spot(row).Cell().Text).Heads(label.Hub)
	}
	for _, n := range t.Rows.Key.Names {
		if !slices.ContainsFunc(n.Lines, func(row int) bool { return !isHub(row) }) {
			names = append(names, n.Text)
		}
	}
	return names
}
