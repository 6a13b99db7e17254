package table

import "slices"

// RowIndexes returns the sheet's rows that the table's body has.
func (t *Table) RowIndexes() []int {
	if t.Routes != nil {
		return t.Routes.Rows
	}
	rows := make([]int, len(t.Rows.Lines))
	for i, l := range t.Rows.Lines {
		rows[i] = l.Index
	}
	return rows
}

// DropRowNames leaves the rows of a table known by their position alone.
func (t *Table) DropRowNames() {
	t.Names, t.Rows.Tiers = nil, nil
	t.Titles = slices.DeleteFunc(t.Titles, func(title Title) bool { return title.Distance == 0 })
	for i, l := range t.Rows.Lines {
		t.Rows.Lines[i] = Line{Index: l.Index, At: l.At}
	}
}

// Filtered returns a table with the rows that pass a test, of which there must be some. Reading it changes nothing in t.
func (t *Table) Filtered(keep func(row int) bool) *Table {
	c := *t
	c.Titles, c.Names, c.Cols.Lines = slices.Clone(t.Titles), slices.Clone(t.Names), slices.Clone(t.Cols.Lines)
	c.Rows.Lines = slices.DeleteFunc(slices.Clone(t.Rows.Lines), func(l Line) bool { return !keep(l.Index) })
	for i := range c.Rows.Lines {
		c.Rows.Lines[i].Loose = c.Rows.Lines[i].Loose && len(c.Rows.Lines) == len(t.Rows.Lines) // a blank row may part one scenario from the next
	}
	if t.Routes != nil {
		c.Routes = new(*t.Routes)
		c.Routes.Rows = slices.DeleteFunc(slices.Clone(t.Routes.Rows), func(row int) bool { return !keep(row) })
	}
	return &c
}
