// Package scenarios reads what is to be studied beside a problem as it stands: its what-ifs, and the statuses of its sites and lanes.
//
// It works on a problem that has been built, by its names, so that it serves a Solver model as well as a table.
//
//   - A table of scenarios is known by its headings, and is hidden from the other stages (find.go).
//     Each row is one edit (table.go), of the number that its What names (subject.go).
//   - A Scenario column in any other table is hidden too. The tables are read once with the base's rows, and once
//     with each scenario's (column.go, variants.go). Where the two problems differ, the scenario has an edit (reread.go, difference.go).
//   - A column beside the base's, as under "Shop, Base, Peak", is written over that for such a reading (across.go).
//   - A Status column closes sites and lanes, or keeps sites open (status.go).
package scenarios

import (
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// none stands for a column that a table lacks.
const none = -1

// Table is a table of scenarios. Its Area has the row of headings, and then the others.
type Table struct {
	grid.Area
	rows []int
	// These hold the sheet's column for each heading.
	name, what, change, value, unit int
	selects                         [selection.Columns]int
	// subjects holds the columns of new values whose headings say what they are, in a table with no What.
	subjects []int
	// others holds the columns that are not known.
	others []int
}

// Find returns the tables of scenarios on some sheets, and the Scenario columns of their other tables.
func Find(sheets []*grid.Grid, titleOf func(*grid.Grid) string) (tables []*Table, columns []*Column) {
	for _, g := range sheets {
		namedForThem := label.HeadsScenarios(titleOf(g))
		for p, text := range g.Words() {
			at := grid.Spot{Grid: g, Pos: p}
			headsScenarios := label.HeadsScenarios(text)
			if !headsScenarios && (!namedForThem || !label.IsOneOf(text, label.Naming)) {
				continue
			}
			if slices.ContainsFunc(tables, func(t *Table) bool { return t.Grid == g && t.Contains(p) }) {
				continue
			}
			if t := tableAt(at); t != nil {
				tables = append(tables, t)
			} else if c := columnAt(at, titleOf(g)); c != nil && headsScenarios {
				columns = append(columns, c)
			}
		}
	}
	return tables, columns
}

// tableAt returns the table whose column of names has a heading, or nil if the headings beside it are not those of such a table.
func tableAt(heading grid.Spot) *Table {
	t := newTable(heading)
	for col := heading.Col + 1; t.takeColumn(col) || t.isSpacer(col); col++ {
		t.Last.Col = col
	}
	for col := heading.Col - 1; col >= 0 && t.takeColumn(col); col-- {
		t.First.Col = col
	}
	if t.what == none || t.change == none && t.value == none {
		return nil
	}
	t.findRows()
	// "Scenario, Parameter, Value" may as well be about interest rates.
	if label.Key(t.text(t.First.Row, t.what)) != "what" && !slices.ContainsFunc(t.rows, t.hasKnownSubject) {
		return nil
	}
	return t
}

func newTable(heading grid.Spot) *Table {
	t := &Table{Area: oneCell(heading), name: heading.Col, what: none, change: none, value: none, unit: none}
	for i := range t.selects {
		t.selects[i] = none
	}
	return t
}

// takeColumn reports whether a column is one of the table's. A heading that the table has already starts another table.
func (t *Table) takeColumn(col int) bool {
	heading := t.text(t.First.Row, col)
	if heading == "" {
		return false
	}
	known := t.columnFor(heading)
	switch {
	case known == nil:
		t.others = append(t.others, col)
	case *known != none:
		return false
	default:
		*known = col
	}
	return true
}

// isSpacer reports whether a column with no heading is followed by one that only such a table has, and that it lacks so far.
func (t *Table) isSpacer(col int) bool {
	next := t.text(t.First.Row, col+1)
	isOwn := label.HeadsWhere(next) || label.HeadsChange(next)
	return t.text(t.First.Row, col) == "" && isOwn && *t.columnFor(next) == none
}

func (t *Table) columnFor(heading string) *int {
	column, selects := selection.ColumnFor(heading)
	switch l := label.Parse(heading); {
	case label.HeadsScenarios(heading):
		return nil // it is the number of the scenario, or its name, beside the other
	case label.HeadsWhat(heading) && t.what == none:
		return &t.what
	case label.HeadsChange(heading), label.HeadsFactor(heading):
		return &t.change
	case label.HeadsNewValue(heading):
		return &t.value
	case selects:
		return &t.selects[column]
	case l.NamesUnits():
		return &t.unit
	}
	return nil
}

// findRows goes down to a blank row, and on if more of the table's rows follow it.
func (t *Table) findRows() {
	const widestGap = 3
	for row, gap := t.First.Row+1, 0; gap <= widestGap; row++ {
		switch {
		case (grid.Area{Grid: t.Grid, Rect: grid.Span(t.at(row, t.First.Col).Pos, t.at(row, t.Last.Col).Pos)}).IsEmpty():
			gap++
		case gap > 0 && !t.goesOnIn(row):
			return
		default:
			t.rows, t.Last.Row, gap = append(t.rows, row), row, 0
		}
	}
}

func (t *Table) goesOnIn(row int) bool {
	isValue := func(col int) bool {
		text := t.text(row, col)
		return col != none && cell.Classify(t.at(row, col).Cell()) == cell.Value || label.SaysClosed(text) || label.SaysOpen(text)
	}
	hasWhat := cell.Classify(t.at(row, t.what).Cell()) == cell.Word
	return hasWhat && (isValue(t.change) || isValue(t.value)) // the headings of another table have no value
}

func (t *Table) hasKnownSubject(row int) bool { return subjectIn(t.text(row, t.what)) != "" }

// at returns a cell, or the zero spot in a column that the table lacks.
func (t *Table) at(row, col int) grid.Spot {
	if col == none {
		return grid.Spot{}
	}
	return grid.Spot{Grid: t.Grid, Pos: grid.Pos{Row: row, Col: col}}
}

func (t *Table) text(row, col int) string { return textAt(t.at(row, col)) }

// column returns a column's cells, without its heading.
func (t *Table) column(col int) grid.Area {
	return grid.Area{Grid: t.Grid, Rect: grid.Span(t.at(min(t.First.Row+1, t.Last.Row), col).Pos, t.at(t.Last.Row, col).Pos)}
}

func textAt(at grid.Spot) string {
	if at.Grid == nil {
		return ""
	}
	return cell.Trim(at.Grid.Settled(at.Pos).String())
}

// plainNumber returns a cell's number, if it has nothing else in it.
func plainNumber(at grid.Spot) (n float64, ok bool) {
	n, err := strconv.ParseFloat(strings.Replace(textAt(at), ",", ".", 1), 64)
	return n, err == nil
}

func oneCell(at grid.Spot) grid.Area {
	return grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)}
}
