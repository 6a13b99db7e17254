package table

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Table is a block of values with its headings.
type Table struct {
	grid.Area
	// Rows is unused in a route list, whose Cols holds the columns other than its two ends.
	Rows, Cols Axis
	Routes     *Routes
	Orders     *Orders
	// Titles holds the texts in the corner, above and beside the table, the nearest first.
	Titles []Title
	// Sheet is the name of the sheet or file, as a title.
	Sheet Title
	// Names holds the columns of names before the body, the one that names the rows first.
	Names []Line
	// Continued holds the first cell of each repeat of the header, under which the table goes on.
	Continued []grid.Pos
}

// Title is a text that may say what a table holds.
type Title struct {
	Text  string
	Label label.Label
	// Distance is 0 in the corner, and otherwise counts the rows up to the title.
	Distance int
	// OfFile is set for the name of one CSV file of a group.
	OfFile bool
}

const (
	// Near is how far above a table its own title stands. Further off, a text may be about the whole sheet.
	Near = 2
	// SheetDistance is the Distance of a title that is the name of a sheet or file.
	SheetDistance = 100
)

// SheetTitle returns the name of a sheet or a CSV file as a title.
func SheetTitle(book *grid.Book, g *grid.Grid) Title {
	name := sheetName(book, g)
	l := label.Parse(name)
	if undated := label.Parse(strings.Trim(name, "0123456789-_. ")); undated.Plain && undated.Bound() != label.Whole {
		l = undated // low-2026
	}
	return Title{name, l, SheetDistance, book.Separator != 0 && len(book.Sheets) > 1}
}

// sheetName returns a sheet's own name, or its file's if that says more, as it does of "Sheet1".
func sheetName(book *grid.Book, g *grid.Grid) string {
	if book.Separator == 0 {
		return g.Name
	}
	file := cmp.Or(g.File, g.Name)
	file = strings.TrimSuffix(file, path.Ext(file))
	if g.Tab != "" && g.Name != g.File || label.Parse(g.Tab).IsKnown() {
		return g.Tab
	}
	return file
}

// AllTitles returns the titles, and last the sheet's name.
func (t *Table) AllTitles() []Title { return append(slices.Clone(t.Titles), t.Sheet) }

// Axis is a table's rows, or its columns.
type Axis struct {
	// Across is set for columns.
	Across bool
	Lines  []Line
	// Tiers lists the rows or columns that hold the headings, the nearest first.
	Tiers []int
}

// Pos returns the cell where a line of this axis crosses one of the other.
func (a *Axis) Pos(index, cross int) grid.Pos {
	if a.Across {
		return grid.Pos{Row: cross, Col: index}
	}
	return grid.Pos{Row: index, Col: cross}
}

// Cross returns p's index along the other axis.
func (a *Axis) Cross(p grid.Pos) int {
	if a.Across {
		return p.Row
	}
	return p.Col
}

// Has reports whether any line passes the test.
func (a *Axis) Has(test func(Line) bool) bool { return slices.ContainsFunc(a.Lines, test) }

// Axes returns the columns and the rows.
func (t *Table) Axes() []*Axis { return []*Axis{&t.Cols, &t.Rows} }

// Other returns the table's other axis.
func (t *Table) Other(a *Axis) *Axis {
	if a.Across {
		return &t.Rows
	}
	return &t.Cols
}

// Spot returns a cell of the table's sheet.
func (t *Table) Spot(p grid.Pos) grid.Spot { return grid.Spot{Grid: t.Grid, Pos: p} }

// Range returns the cells of the table's sheet between two corners.
func (t *Table) Range(a, b grid.Pos) grid.Area { return grid.Area{Grid: t.Grid, Rect: grid.Span(a, b)} }

// Cells returns a line's cells, without its heading.
func (t *Table) Cells(a *Axis, index int) grid.Area {
	first, last := a.Cross(t.First), a.Cross(t.Last)
	if other := t.Other(a).Lines; len(other) > 0 {
		first, last = other[0].Index, other[len(other)-1].Index
	} else if t.Routes != nil {
		first, last = t.Routes.Rows[0], t.Routes.Rows[len(t.Routes.Rows)-1]
	}
	return t.Range(a.Pos(index, first), a.Pos(index, last))
}

// Line is a row or a column.
type Line struct {
	Index   int
	Heading string
	// At is the heading's cell.
	At    grid.Pos
	Label label.Label
	// Sub is a heading such as "Low" under the heading proper, and SubBound the bound that it names.
	Sub      string
	SubBound label.Bound
	// Under is a heading such as "Rate" or "Tons" that comes again under each place's name.
	Under string
	// Sign is the index of a line of signs such as <= just before this one, or 0.
	Sign int
	// Loose is set after a blank line, and Textual if the line seems to hold no number.
	Loose, Textual bool
}

// Headed returns the whole table if it has a certain title of its own, and else its rows and columns with that heading.
func (t *Table) Headed(heading string) (areas []grid.Area) {
	is := func(text string) bool { return label.Key(text) == label.Key(heading) }
	for _, a := range t.Axes() {
		for _, l := range a.Lines {
			if is(l.Heading) {
				cells := t.Cells(a, l.Index)
				areas = append(areas, t.Range(l.At, cells.Last))
			}
		}
	}
	for _, l := range t.Names[min(1, len(t.Names)):] {
		if is(l.Heading) {
			areas = append(areas, t.Range(l.At, t.Cells(&t.Cols, l.Index).Last))
		}
	}
	if len(areas) == 0 && slices.ContainsFunc(t.Titles, func(title Title) bool { return title.Distance <= Near && is(title.Text) }) {
		return []grid.Area{t.Area}
	}
	return areas
}
