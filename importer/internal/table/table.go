package table

import (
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
	name := g.Name
	if dot := strings.LastIndexByte(name, '.'); book.Separator != 0 && dot > 0 {
		name = name[:dot]
	}
	l := label.Parse(name)
	if undated := label.Parse(strings.Trim(name, "0123456789-_. ")); undated.Plain && undated.Bound() != label.Whole {
		l = undated // low-2026
	}
	return Title{name, l, SheetDistance, book.Separator != 0 && len(book.Sheets) > 1}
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
	// Places is set once the lines have their roles.
	Places *Places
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

// Body returns the cells where places cross places. Both axes must have some.
func (t *Table) Body() grid.Area {
	top, bottom := t.Rows.Places.Extent()
	left, right := t.Cols.Places.Extent()
	return t.Range(at(top, left), at(bottom, right))
}

// Cells returns a line's cells, without its heading.
func (t *Table) Cells(a *Axis, index int) grid.Area {
	first, last := a.Cross(t.First), a.Cross(t.Last)
	if other := t.Other(a).Lines; len(other) > 0 {
		first, last = other[0].Index, other[len(other)-1].Index
	} else if t.Routes != nil && len(t.Routes.List) > 0 {
		first, last = int(t.Routes.List[0].Row), int(t.Routes.List[len(t.Routes.List)-1].Row)
	}
	return t.Range(a.Pos(index, first), a.Pos(index, last))
}

// Key returns the column with a role that tells rows apart, or nil.
func (t *Table) Key(role Role) *Line {
	for _, lines := range [][]Line{t.Names[min(1, len(t.Names)):], t.Cols.Lines} {
		for i := range lines {
			if lines[i].Role == role {
				return &lines[i]
			}
		}
	}
	return nil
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
	Finding
}

// Finding is what the rules made of a line.
type Finding struct {
	Claim
	// Rule names the rule that decided. Reason says why, and Harmless that this shows the line to add nothing.
	Rule, Reason string
	Harmless     bool
	// Doubtful is set if the evidence for Rival was nearly as strong.
	Doubtful bool
	Rival    Role
}

// Claim is a role, with the details that go with it.
type Claim struct {
	Role  Role
	Bound label.Bound
	Split Split
}

// Split says how a line of quantities is shared out.
type Split uint8

// The splits.
const (
	// ByLanes is a column such as Supply/Demand, in which only the lanes can tell the two apart.
	ByLanes Split = iota + 1
	// ByKind is a column whose rows are supplies or demands as another column says.
	ByKind
	// ByProduct is a line that is for the one product that its heading names.
	ByProduct
	// BySize is the fixed cost of a plant of the low or of the high capacity.
	BySize
)
