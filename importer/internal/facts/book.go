// Package facts turns an input's tables into facts: numbers with their keys, a heading and a cell.
//
// A [Series] is all the facts under one heading. It stores none of them: each is a cell, and the
// series' keys say which place, lane, product, carrier or period that cell is for. So a matrix and a
// list are the same thing from here on, and a table of a million rates takes no memory for them.
//
// Once the rules have told the headings that are names from those that say what their numbers are, [Book.Unpivot]
//
//  1. makes a key of each table's row names and column headings (keys.go);
//  2. chooses, of a list's columns of names and codes, the one that joins the lanes (joins.go);
//  3. finds out which keys are products, carriers or periods, and not places (kinds.go, periods.go);
//  4. gives each table its series (unpivot.go).
//
// A [Problem] is the series that belong together, as the builder takes them.
package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Book is the tables that are read together, and what was made of them.
type Book struct {
	reading.Source
	Tables []*Table
	Pins   []Pin
	// Lanes and Lists hold the series with a number for each lane, and for each place, in the order of the tables.
	Lanes, Lists []*Series

	// byPeriod is set if some series is for one period.
	byPeriod bool
}

// Pin is a role that the user has given to a range, or to whatever has a certain heading.
type Pin struct {
	grid.Area
	Heading string
	Role    role.Role
	// At is the setting's cell.
	At grid.Spot
}

// Table is a table with the roles of its lines, its keys and its series.
type Table struct {
	*table.Table
	// Rows has no lines in a route list.
	Rows, Cols *Axis
	// Names holds the columns of names before the body, the one that names the rows first.
	Names []*Line
	// From and To are the ends of a route list's lanes.
	From, To *keys.Key
	// By holds the keys other than places that tell the rows apart.
	By           [keys.Kinds]*keys.Key
	Lanes, Lists []*Series
	// Pinned is set for a range that the user has given a role.
	Pinned bool
	// KeepsStock is set if labels of stock and lead times are read as such.
	KeepsStock bool
	// Index is the table's place among the book's.
	Index int

	columns map[int]*keys.Key
	// periods holds the headings that each name a period.
	periods *keys.Key
	// firstLane and firstList are where its series start among the book's.
	firstLane, firstList int
}

// Axis is a table's rows, or its columns.
type Axis struct {
	*table.Axis
	Table *Table
	Other *Axis
	Lines []*Line
	// Key holds the lines whose headings are names.
	Key *keys.Key
}

// Line is a row or a column.
type Line struct {
	*table.Line
	Finding
	Axis *Axis
	// N is its place among the lines of its axis.
	N int
}

// Finding is what a rule has made of a line or a block.
type Finding struct {
	Role  role.Role
	Bound label.Bound
	Form  Form
	// Name, if set, is the name that the heading holds among other words, as "Cost to Lyon" holds Lyon.
	Name string
	// Period, if set, is the one period that the line is for, as its heading names it.
	Period string
	// Rule names the rule, and Reason is a clause for the user, such as "it holds shipments".
	Rule, Reason string
	// Harmless is set if the reason shows that leaving the cells out changes nothing.
	Harmless bool
	// Guessed is set if the user is to be told, since another reading is nearly as likely.
	Guessed bool
	// Refused names what the cells hold, if that would change the answer and cannot be modelled.
	Refused string
}

// IsPinned is the reason for a role that the user has given to a heading.
const IsPinned = "a Read setting names it"

// Form says more of what a line is, where its role does not say it all.
type Form uint8

// The forms.
const (
	// ByLanes is a column such as Supply/Demand, in which only the lanes can tell the two apart.
	ByLanes Form = iota + 1
	// ByType is a column whose rows are supplies or demands as another column says.
	ByType
	// ByName is a line that is for the one product that its heading holds, as "Demand_Tiles" does.
	ByName
	// BySize is the fixed cost of a plant of the low or of the high capacity.
	BySize
	// Codes is a column that numbers or names the rows.
	Codes
	// Totals is a line that a formula or a sign shows to add up its table.
	Totals
	// Inferred is a quantity that is known only from the kind of its places, as a customer's amount is taken for a demand.
	Inferred
	// Closing is a border that is known only by standing last.
	Closing
	// Today is a plan that is shipped today, and Paid what that was invoiced at. Shipped is one that is headed so, and no more.
	Today
	Paid
	Shipped
	// Current is a plan under a bare heading such as "Current", which may as well stand over rates.
	Current
)

// Add enters a table in the book, with no roles yet.
func (b *Book) Add(segment *table.Table) *Table {
	t := &Table{Index: len(b.Tables)}
	t.wrap(segment)
	b.Tables = append(b.Tables, t)
	return t
}

func (t *Table) wrap(segment *table.Table) {
	t.Table, t.columns = segment, nil
	t.Rows, t.Cols = &Axis{Axis: &segment.Rows, Table: t}, &Axis{Axis: &segment.Cols, Table: t}
	t.Rows.Other, t.Cols.Other = t.Cols, t.Rows
	t.Rows.Lines, t.Cols.Lines, t.Names = t.Rows.wrap(segment.Rows.Lines), t.Cols.wrap(segment.Cols.Lines), t.Cols.wrap(segment.Names)
	if t.Routes != nil {
		t.findEnds()
	}
}

func (a *Axis) wrap(segments []table.Line) []*Line {
	store, lines := make([]Line, len(segments)), make([]*Line, len(segments))
	for i := range segments {
		store[i] = Line{Line: &segments[i], Finding: Finding{Bound: segments[i].SubBound}, Axis: a, N: i}
		lines[i] = &store[i]
	}
	return lines
}

// Axes returns the columns and the rows.
func (t *Table) Axes() []*Axis { return []*Axis{t.Cols, t.Rows} }

// Columns returns the columns of names, and then the others.
func (t *Table) Columns() []*Line { return slices.Concat(t.Names, t.Cols.Lines) }

// Column returns the first column with a role, or nil.
func (t *Table) Column(r role.Role) *Line {
	columns := t.Columns()
	if i := slices.IndexFunc(columns, func(l *Line) bool { return l.Role == r }); i >= 0 {
		return columns[i]
	}
	return nil
}

// Has reports whether the table has a list whose role passes the test.
func (t *Table) Has(test func(role.Role) bool) bool {
	return slices.ContainsFunc(t.Lists, func(s *Series) bool { return test(s.Role) })
}

// Bordered reports whether the table has quantities of both sources and destinations.
func (t *Table) Bordered() bool {
	has := func(source bool) bool {
		return t.Has(func(r role.Role) bool { return r.IsQuantity() && r.OfSource() == source })
	}
	return has(true) && has(false)
}

// Has reports whether any line passes the test.
func (a *Axis) Has(test func(*Line) bool) bool { return slices.ContainsFunc(a.Lines, test) }

// Cells returns the line's cells, without its heading.
func (l *Line) Cells() grid.Area { return l.Axis.Table.Cells(l.Axis.Axis, l.Index) }

// Spot returns the cell where the line crosses a row or a column.
func (l *Line) Spot(cross int) grid.Spot { return l.Axis.Table.Spot(l.Axis.Pos(l.Index, cross)) }

// Remoteness ranks a heading among others for one quantity: "Supply" is plainer than "Total supply", and that than "Supply shipped".
func (l *Line) Remoteness() int {
	switch {
	case l.Sign != 0:
		return 0
	case l.Label.Has(label.Shipments) && !l.Label.Has(label.To):
		return 2
	case l.Label.Has(label.Total):
		return 1
	}
	return 0
}

// IsUnnamedCost reports whether a line is headed as a cost that a plan would pay, and has no role.
func (l *Line) IsUnnamedCost() bool {
	if l.Role != role.None && l.Role != role.Aside {
		return false
	}
	if l.Harmless || l.Textual {
		return false
	}
	return l.Label.NamesCostOfPlace()
}

// Class returns what the line has where it crosses another.
func (l *Line) Class(cross *Line) cell.Class { return cell.Classify(l.Spot(cross.Index).Cell()) }

// LanesNear returns the series of lanes that a table is compared with.
func (b *Book) LanesNear(t *Table) []*Series { return b.near(b.Lanes, t.firstLane) }

// ListsNear returns the lists that a table is compared with.
func (b *Book) ListsNear(t *Table) []*Series { return b.near(b.Lists, t.firstList) }

// near is [keys.Around], unless there is a series for each period: a year's weeks are more than that reaches, and none may be lost.
func (b *Book) near(all []*Series, first int) []*Series {
	if b.byPeriod {
		return all
	}
	return keys.Around(all, first)
}

// Number returns the central value of a cell, if it holds a number.
func (b *Book) Number(at grid.Spot) (float64, bool) {
	c := at.Cell()
	switch c.Kind {
	case grid.Number:
		return c.Number, true
	case grid.Blank:
		return 0, false
	}
	n, ok := b.Quiet(c)
	return n.Central(), ok
}

// Flag reads a cell that holds 0 or 1, or a word such as yes.
func Flag(c grid.Cell) (on, ok bool) {
	if c.Kind == grid.Number {
		return c.Number == 1, c.Number == 0 || c.Number == 1
	}
	return label.Flag(c.Text)
}

// Payload returns a lone figure that says what every truck holds: one on the given sheet, or else on any.
func (b *Book) Payload(g *grid.Grid) (at grid.Spot) {
	const lastRows = 16
	for _, t := range keys.Around(b.Tables, 0) {
		if len(t.Cols.Lines) == 0 || at.Grid != nil && t.Grid != g {
			continue
		}
		for _, l := range t.Rows.Lines[max(0, len(t.Rows.Lines)-lastRows):] {
			if l.Label.NamesPayload() {
				at = l.Spot(t.Cols.Lines[0].Index)
			}
		}
	}
	return at
}

// Pinned returns the cells that a pin names.
func (b *Book) Pinned(pin Pin) (areas []grid.Area) {
	if pin.Heading == "" {
		return []grid.Area{pin.Area}
	}
	for _, s := range slices.Concat(b.Lanes, b.Lists) {
		if s.Role == pin.Role && s.Reason == IsPinned {
			areas = append(areas, s.Area())
		}
	}
	return areas
}
