// Package contracts reads limits, fleets and discounts.
//
// Like package scenarios, it works on a problem that has been built, by its names, so that it serves a Solver model as well as a table.
//
//   - A table is known by its headings (find.go, columns.go). Those that can be nothing else are hidden from the other stages.
//     The rest are read only if no problem has taken them for supplies or for the terms of lanes.
//   - A column of trucks or of discounts may also stand in a list of places or of lanes. Only that column is hidden.
//   - Each row selects lanes (rows.go), and gives them a limit (limits.go), a fleet (fleets.go) or a tier of a discount (discounts.go).
package contracts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// Table is a table with terms of contracts. Its Area has the row of headings, and then the others.
type Table struct {
	grid.Area
	// Tentative is set if its headings would also suit supplies or the terms of lanes, so that the other stages must see it first.
	Tentative bool
	// hosted is set if the terms are columns of a table that has other numbers too.
	hosted  bool
	title   grid.Spot
	columns []column
}

// Find returns the tables of contracts on some sheets. It passes over the ranges that are taken.
func Find(sheets []*grid.Grid, taken []grid.Area, titleOf func(*grid.Grid) string) (tables []*Table) {
	var book evidence
	for _, g := range sheets {
		var seen grid.Rect
		for at := range headingsOn(g) {
			l := label.Parse(textAt(at))
			book.note(at, l)
			if seen != (grid.Rect{}) && seen.Contains(at.Pos) || !mayHeadTerm(textAt(at), l) {
				continue
			}
			isTaken := func(a grid.Area) bool { return a.Grid == g && a.Contains(at.Pos) }
			if slices.ContainsFunc(taken, isTaken) || slices.ContainsFunc(tables, func(t *Table) bool { return isTaken(t.Area) }) {
				continue
			}
			t := tableAround(at)
			if seen = t.Rect; t.nameColumns(titleOf(g)) {
				tables = append(tables, t)
			}
		}
	}
	return slices.DeleteFunc(tables, func(t *Table) bool { return !t.settle(book) })
}

// headingsOn yields the words that are among the first two of a run down their column, which spares the names of a long list.
func headingsOn(g *grid.Grid) func(yield func(grid.Spot) bool) {
	type run struct{ nextRow, length int }
	return func(yield func(grid.Spot) bool) {
		runs := make([]run, g.Last().Col+1)
		for p := range g.Words() {
			r := &runs[p.Col]
			if r.nextRow != p.Row {
				r.length = 0
			}
			r.nextRow, r.length = p.Row+1, r.length+1
			if r.length <= 2 && !yield(grid.Spot{Grid: g, Pos: p}) {
				return
			}
		}
	}
}

// evidence is what the rest of a book says of a table that could be read in two ways.
type evidence struct {
	// paysByTruck is set if some heading gives what a truck holds, and lanesHaveCarriers if a list of lanes has a column of carriers.
	paysByTruck, lanesHaveCarriers bool
}

func (e *evidence) note(at grid.Spot, l label.Label) {
	e.paysByTruck = e.paysByTruck || l.NamesPayload()
	if !e.lanesHaveCarriers && l.Heads(label.Carrier) {
		t := headingsAround(at)
		t.nameSelectors()
		e.lanesHaveCarriers = t.countPlaceColumns() > 1
	}
}

// headingsAround returns the row of headings that a cell is in. A blank corner over names is one of them.
func headingsAround(at grid.Spot) *Table {
	t := &Table{Area: grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)}}
	isHeading := func(col int) bool { return col >= 0 && t.text(at.Row, col) != "" }
	for isHeading(t.First.Col - 1) {
		t.First.Col--
	}
	for isHeading(t.Last.Col + 1) {
		t.Last.Col++
	}
	if t.First.Col > 0 && t.class(at.Row+1, t.First.Col-1) == cell.Word {
		t.First.Col--
	}
	for col := t.First.Col; col <= t.Last.Col; col++ {
		t.columns = append(t.columns, column{col: col, heading: t.text(at.Row, col)})
	}
	return t
}

// tableAround goes down from a row of headings to a blank row, or to the headings of another table.
func tableAround(at grid.Spot) *Table {
	t := headingsAround(at)
	for t.isRow(t.Last.Row+1) || t.goesOnAfterGap() {
		t.Last.Row++
	}
	if above := t.at(t.First.Row-1, t.First.Col); t.First.Row > 0 && cell.Classify(above.Cell()) == cell.Word {
		t.title = above
	}
	return t
}

func (t *Table) isRow(row int) bool {
	return !grid.Area{Grid: t.Grid, Rect: grid.Span(t.at(row, t.First.Col).Pos, t.at(row, t.Last.Col).Pos)}.IsEmpty()
}

// goesOnAfterGap reports whether one blank row is followed by a row with a name and numbers that is neither a setting nor headings.
func (t *Table) goesOnAfterGap() bool {
	row := t.Last.Row + 2
	hasValue := slices.ContainsFunc(t.columns, func(c column) bool { return t.class(row, c.col) == cell.Value })
	name := t.text(row, t.First.Col)
	return hasValue && t.class(row, t.First.Col) == cell.Word && !isFigure(name) && t.Last.Row > t.First.Row
}

// settle decides which of the columns are read, and whether the table is hidden. It reports whether any are left.
func (t *Table) settle(book evidence) bool {
	isByContract := t.has(selects(selection.Carrier)) || t.has(headsWhere)
	if !book.paysByTruck && !isByContract && !t.has(givesSupply) {
		t.leave(trucks) // where the goods are trucks, those available are the supply
	}
	hasOwnCapacity := t.has(givesSupply) && t.countPlaceColumns() > 0 && !t.has(headsWhere)
	if hasOwnCapacity || t.hosted && !t.isListOfCarriers() && !t.has(headsWhere) {
		t.leave(floor, ceiling)
	}
	isPlain := t.has(func(c column) bool { return c.use > ceiling && c.use.isTerm() }) || t.has(headsWhere)
	if !isPlain {
		t.Tentative = !t.isListOfCarriers() || !book.lanesHaveCarriers
	}
	return t.has(func(c column) bool { return c.use.isTerm() })
}

// isListOfCarriers reports whether the rows name carriers, and no places.
func (t *Table) isListOfCarriers() bool {
	return t.has(selects(selection.Carrier)) && t.countPlaceColumns() == 0
}

// Hidden returns the ranges that the other stages must not see.
func (t *Table) Hidden() (areas []grid.Area) {
	switch {
	case t.Tentative:
		return nil
	case !t.hosted:
		return []grid.Area{t.Area}
	}
	for _, c := range t.columns {
		if c.use.isTerm() {
			areas = append(areas, grid.Area{Grid: t.Grid, Rect: grid.Span(t.heading(c).Pos, t.at(t.Last.Row, c.col).Pos)})
		}
	}
	return areas
}

// StandsAlone reports whether the table has nothing but terms of contracts.
func (t *Table) StandsAlone() bool { return !t.hosted }

// NamesNoQuantities reports whether the table is of use only for its terms, as a list of plants with their trucks and supplies is not.
func (t *Table) NamesNoQuantities() bool { return !t.hosted || t.isListOfCarriers() }

// Meets reports whether some range has any of the table's terms.
func (t *Table) Meets(a grid.Area) bool {
	return t.has(func(c column) bool { return c.use.isTerm() && t.cells(c).Meets(a) })
}

func (t *Table) at(row, col int) grid.Spot {
	return grid.Spot{Grid: t.Grid, Pos: grid.Pos{Row: row, Col: col}}
}

func (t *Table) text(row, col int) string      { return textAt(t.at(row, col)) }
func (t *Table) class(row, col int) cell.Class { return cell.Classify(t.at(row, col).Cell()) }
func (t *Table) heading(c column) grid.Spot    { return t.at(t.First.Row, c.col) }

// cells returns a column's cells, without its heading.
func (t *Table) cells(c column) grid.Area {
	return grid.Area{Grid: t.Grid, Rect: grid.Span(t.at(t.First.Row+1, c.col).Pos, t.at(t.Last.Row, c.col).Pos)}
}

func textAt(at grid.Spot) string {
	if at.Grid == nil {
		return ""
	}
	return cell.Trim(at.Grid.Settled(at.Pos).String())
}
