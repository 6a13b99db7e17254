package scenarios

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// Column is a Scenario column in a table of any other kind. Its Area has the heading, and then the cells.
type Column struct {
	grid.Area
	// NamesRows is set if the places run across. The column is then needed to find its table, and is not to be hidden.
	NamesRows bool
	// onlyLabels is set if it names no base, and gives no place or lane two scenarios. All its rows are then the base's.
	onlyLabels bool
	// table is the range of the headings beside it, and of their rows.
	table grid.Rect
	// nameOf holds each row's scenario, as it is first written, and names each of those once. A row that says nothing has none.
	nameOf map[int]string
	names  []string
}

// columnAt returns the column under a heading, or nil if it stands in no table of places, or holds the ends of intervals.
func columnAt(heading grid.Spot, sheet string) *Column {
	c := &Column{Area: oneCell(heading), table: oneCell(heading).Rect, nameOf: map[int]string{}}
	c.findHeadings()
	rows := c.findRows()
	if len(rows) == 0 {
		return nil
	}
	if c.NamesRows = !c.hasPlaces(rows[0]); c.NamesRows && !c.hasPlacesAcross(sheet) {
		return nil
	}
	spelling := map[string]string{}
	for _, row := range rows {
		text := c.textIn(row)
		if label.IsAll(text) {
			continue
		}
		if spelling[label.Key(text)] == "" {
			spelling[label.Key(text)], c.names = text, append(c.names, text)
		}
		c.nameOf[row] = spelling[label.Key(text)]
	}
	if len(c.names) == 0 || label.AreBounds(c.names) {
		return nil
	}
	if c.namesEachBlockOnce(rows) {
		c.fillDown(rows)
	}
	return c
}

func (c *Column) at(row, col int) grid.Spot {
	return grid.Spot{Grid: c.Grid, Pos: grid.Pos{Row: row, Col: col}}
}

func (c *Column) cellsIn(row int) grid.Rect {
	return grid.Span(grid.Pos{Row: row, Col: c.table.First.Col}, grid.Pos{Row: row, Col: c.table.Last.Col})
}

// textIn returns a row's scenario, which may stand in a merged range.
func (c *Column) textIn(row int) string {
	at := c.at(row, c.First.Col)
	if i := slices.IndexFunc(c.Grid.Merged, func(r grid.Rect) bool { return r.Contains(at.Pos) }); i >= 0 {
		at.Pos = c.Grid.Merged[i].First
	}
	return textAt(at)
}

// findHeadings takes the headings on both sides. The corner of a table of rates has none, but has names under it.
func (c *Column) findHeadings() {
	belongs := func(col int) bool {
		return col >= 0 && textAt(c.at(c.First.Row, col))+textAt(c.at(c.First.Row+1, col)) != ""
	}
	for belongs(c.table.First.Col - 1) {
		c.table.First.Col--
	}
	for belongs(c.table.Last.Col + 1) {
		c.table.Last.Col++
	}
}

// findRows goes down to a blank row, and on if numbers follow it.
func (c *Column) findRows() (rows []int) {
	const widestGap = 2
	for row, gap := c.First.Row+1, 0; gap <= widestGap; row++ {
		filled, numbers := false, false
		for _, own := range c.Grid.In(c.cellsIn(row)) {
			filled, numbers = true, numbers || cell.Classify(own) == cell.Value
		}
		switch {
		case !filled:
			gap++
		case !numbers && (gap > 0 || len(rows) == 0 && c.textIn(row) == ""):
			return rows
		default:
			rows, c.Last.Row, c.table.Last.Row, gap = append(rows, row), row, row, 0
		}
	}
	return rows
}

// hasPlaces reports whether another column may name the rows. Without one, the table holds results, or its scenarios run across.
func (c *Column) hasPlaces(row int) bool {
	if c.table.Last.Col-c.table.First.Col < 2 {
		return false
	}
	for p, own := range c.Grid.In(c.cellsIn(row)) {
		heading := textAt(c.at(c.First.Row, p.Col))
		_, selects := selection.ColumnFor(heading)
		isName := cell.Classify(own) == cell.Word || cell.Classify(own) == cell.Either
		if p.Col != c.First.Col && (selects || isName) {
			return true
		}
	}
	return false
}

// hasPlacesAcross knows a row for each scenario under the names of places, on a sheet or under a title such as Demand.
func (c *Column) hasPlacesAcross(sheet string) bool {
	title := textAt(c.at(c.First.Row-1, c.table.First.Col))
	if role.In(label.Parse(sheet)) == role.None && role.In(label.Parse(title)) == role.None {
		return false
	}
	for p, heading := range c.Grid.In(c.cellsIn(c.First.Row)) {
		if l := label.Parse(heading.Text); p.Col != c.First.Col && (l.Plain || l.Has(label.Objective|label.Total) || label.IsBaseCase(heading.Text)) {
			return false
		}
	}
	return c.table.Last.Col-c.table.First.Col >= 2
}

// namesEachBlockOnce knows the layout of a pivot table: were its blank rows the base's, that would have the same row twice.
func (c *Column) namesEachBlockOnce(rows []int) bool {
	if len(c.nameOf) != len(c.names) || len(c.names) < 2 || c.nameOf[rows[0]] == "" {
		return false
	}
	if slices.ContainsFunc(c.names, label.IsBaseCase) && len(rows) > len(c.names) {
		return true // the base is named, so a blank need not stand for it
	}
	seen := map[string]bool{}
	for _, row := range rows {
		if words := c.wordsIn(row); c.nameOf[row] == "" {
			if seen[words] {
				return true
			}
			seen[words] = true
		}
	}
	return false
}

func (c *Column) wordsIn(row int) string {
	var words []string
	for _, own := range c.Grid.In(c.cellsIn(row)) {
		if cell.Classify(own) != cell.Value {
			words = append(words, own.Text)
		}
	}
	return strings.Join(words, "\x00")
}

func (c *Column) fillDown(rows []int) {
	for i, row := range rows[1:] {
		if c.nameOf[row] == "" {
			c.nameOf[row] = c.nameOf[rows[i]]
		}
	}
}

// Cells returns the column without its heading.
func (c *Column) Cells() grid.Area {
	return grid.Area{Grid: c.Grid, Rect: grid.Span(grid.Pos{Row: c.First.Row + 1, Col: c.First.Col}, c.Last)}
}
