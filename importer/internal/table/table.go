// Package table finds the tables on a sheet, and tells which of their rows and
// columns are places and which are labelled quantities. A bordered table, a
// supply list and a bare block of rates are all tables; so is a route list.
package table

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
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
	// Continued holds the first cell of each repeat of the header, under which the table goes on.
	Continued []grid.Pos
	// Summed is set if a row or column has formulas that add up the body, as a plan's totals do.
	Summed bool
	// Written marks a table of a report's Input sheet, whose title is its name, word for word.
	Written bool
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

// Axis is a table's rows, or its columns.
type Axis struct {
	// Across is set for columns.
	Across bool
	Places *Places
	// Labelled lists the lines that hold a quantity or price for each place of the other axis.
	Labelled []Line
	// Aside lists the lines that are neither, such as totals.
	Aside []Line
	// Rates lists a route list's columns that hold a number for each lane.
	Rates []Line

	lines []Line
	// tiers lists the rows or columns that hold the headings, the nearest first.
	tiers []int
}

// Pos returns the cell where a line of this axis crosses one of the other.
func (a *Axis) Pos(index, cross int) grid.Pos {
	if a.Across {
		return grid.Pos{Row: cross, Col: index}
	}
	return grid.Pos{Row: index, Col: cross}
}

// Other returns the table's other axis.
func (t *Table) Other(a *Axis) *Axis {
	if a.Across {
		return &t.Rows
	}
	return &t.Cols
}

// Spot returns a cell of the table's sheet.
func (t *Table) Spot(p grid.Pos) grid.Spot { return grid.Spot{Grid: t.Grid, Pos: p} }

// Body returns the cells where places cross places. Both axes must have some.
func (t *Table) Body() grid.Area {
	top, bottom := t.Rows.Places.Extent()
	left, right := t.Cols.Places.Extent()
	return grid.Area{Grid: t.Grid, Rect: grid.Span(grid.Pos{Row: top, Col: left}, grid.Pos{Row: bottom, Col: right})}
}

// Line is a row or a column.
type Line struct {
	Index   int
	Heading string
	// At is the heading's cell.
	At    grid.Pos
	Label label.Label
	Role  Role
	Bound label.Bound
	// Sign is the index of a line of signs such as <= just before this one, or 0.
	Sign int
	// Places, if set, is the only places that the line holds its role for.
	Places *Places
	// Doubtful is set if the heading could as well be a place's name as a label.
	Doubtful bool
	// BothSides is set for a column such as Supply/Demand, in which only the lanes can tell the two apart.
	BothSides bool
	// Derived is set if the line is worked out from the table's body.
	Derived bool

	// sub is a heading such as "Low" under the heading proper.
	sub string
	// loose is set after a blank line, and textual if the line seems to hold no number.
	loose, textual bool
}

// Numeric reports whether the line holds numbers, and not remarks.
func (l Line) Numeric() bool { return !l.textual }

// Role is what a line holds.
type Role uint8

// The roles. Those of sources come before those of destinations.
const (
	Place Role = iota
	Supply
	MinSupply
	BuyPrice
	Demand
	MinDemand
	MaxDemand
	SellPrice
	Aside
)

func (r Role) String() string {
	return [...]string{"Place", "Supply", "Min supply", "Buy price", "Demand", "Min demand", "Max demand", "Sell price", "Aside"}[r]
}

// OfSource reports whether the role is one of a source's.
func (r Role) OfSource() bool { return r >= Supply && r <= BuyPrice }

func (r Role) labelled() bool { return r != Place && r != Aside }

// Find returns the tables of each of a book's sheets, from the top left.
func Find(ctx context.Context, book *grid.Book, sheets []*grid.Grid, mark cell.Mark) ([]*Table, error) {
	var tables []*Table
	for _, g := range sheets {
		found, err := outline(ctx, g)
		if err != nil {
			return nil, err
		}
		tables = append(tables, found...)
	}
	listed := listedNames(tables)
	var sorters []sorter
	for _, t := range tables {
		if s := (sorter{t, book, listed, mark}); t.Routes == nil && !s.byTypeColumn() {
			s.assignRoles()
			sorters = append(sorters, s)
		}
	}
	restoreNamesakes(sorters)
	places := placesInLists(sorters)
	for _, s := range sorters {
		for _, a := range []*Axis{&s.Cols, &s.Rows} {
			s.restoreListed(a, places)
			s.collect(a)
		}
	}
	return tables, ctx.Err()
}
