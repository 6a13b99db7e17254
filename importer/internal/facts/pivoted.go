package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file reads the lists by period in which, as in a pivot table, a name is written once for the rows under it.

// keyColumn makes a key of a column of periods, products or the like. A blank stands for all of them, unless the list is pivoted.
func (t *Table) keyColumn(l *Line) *keys.Key {
	k := t.columnOf(l, t.Rows.Lines)
	isBlank := func(n keys.Name) bool { return n.Text == "" }
	if t.Column(role.Period) == nil || !slices.ContainsFunc(k.Names, isBlank) {
		return k
	}
	if t.groupsRows(k, l.Index) {
		return filledDown(k, func(int) bool { return true })
	}
	lacksPlace := map[int]bool{}
	for _, row := range t.Rows.Lines {
		lacksPlace[row.Index] = row.At.Row < row.Index
	}
	return filledDown(k, func(row int) bool { return lacksPlace[row] })
}

// groupsRows reports whether a column before the places has each name once, over a run of blanks that cannot stand for all its names.
func (t *Table) groupsRows(k *keys.Key, column int) bool {
	places := t.Rows.Key
	if t.Routes != nil {
		places = t.From
	}
	if places.Len() == 0 || column > places.Names[0].At.Col || k.Names[0].Text == "" {
		return false
	}
	isBlank := func(row int) bool {
		name := k.Of(grid.Pos{Row: row})
		return name >= 0 && k.Names[name].Text == ""
	}
	first, last := k.Extent()
	runs, previous := 0, -1
	for row := first; row <= last; row++ {
		name := k.Of(grid.Pos{Row: row})
		if name < 0 || isBlank(row) {
			continue
		}
		if name == previous {
			return false
		}
		if previous = name; isBlank(row + 1) {
			runs++
		}
	}
	if runs < 2 {
		return false
	}
	// No place or lane has two rows that are each for all periods.
	if t.Routes != nil {
		return repeatsPairs(t.From.Where(isBlank), t.To)
	}
	return places.Where(isBlank).Repeats()
}

// filledDown returns a key in which the blanks of some rows have the name above them.
func filledDown(k *keys.Key, goesOn func(row int) bool) *keys.Key {
	filled := &keys.Key{Grid: k.Grid, Heading: k.Heading}
	first, last := k.Extent()
	var above keys.Name
	for row := first; row <= last; row++ {
		at := grid.Pos{Row: row}
		i := k.Of(at)
		if i < 0 {
			continue
		}
		if own := k.Names[i]; own.Text != "" || above.Text == "" || !goesOn(row) {
			above = own
		}
		filled.Add(row, above.Text, above.At, k.BoundOf(at))
	}
	return filled
}
