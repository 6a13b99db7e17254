package table

import (
	"context"
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

var errEdited = errors.New("the Input sheet is no longer as it was written: copy its tables to a new workbook, or solve the original file")

// Written returns the tables on a report's Input sheet. Their places may bear
// any name, even Supply or Total, so it goes by position.
func Written(ctx context.Context, g *grid.Grid) (tables []*Table, end int, err error) {
	s := survey{g, g.NewSet()}
	for row := 1; row <= g.Last().Row; row++ {
		first := s.text(at(row, 0))
		if first == "Read from" {
			return tables, row, nil
		}
		if _, isSetting := SettingName(first); isSetting || s.isBlank(row) {
			continue
		}
		t := &Table{Area: grid.Area{Grid: g, Rect: grid.Span(at(row, 0), at(row, 0))}, Written: true}
		for t.Cols.Across = true; s.text(at(row, t.Last.Col+1)) != ""; t.Last.Col++ {
			t.Cols.lines = append(t.Cols.lines, s.writtenLine(t.Last.Col+1, at(row, t.Last.Col+1)))
		}
		for ; !s.isBlank(t.Last.Row + 1); t.Last.Row++ {
			t.Rows.lines = append(t.Rows.lines, s.writtenLine(t.Last.Row+1, at(t.Last.Row+1, 0)))
		}
		if len(t.Cols.lines) == 0 {
			row = t.Last.Row
			continue
		}
		if err := s.sortWritten(ctx, t, first, len(tables) == 0); err != nil {
			return nil, 0, err
		}
		tables, row = append(tables, t), t.Last.Row
	}
	return tables, g.Last().Row + 1, nil
}

func (s survey) isBlank(row int) bool { return s.text(at(row, 0)) == "" && s.text(at(row, 1)) == "" }

func (s survey) writtenLine(index int, heading grid.Pos) Line {
	return Line{Index: index, At: heading, Heading: s.text(heading)}
}

func writtenRole(heading string) Role {
	for role := Supply; role < Aside; role++ {
		if role.String() == heading {
			return role
		}
	}
	return Place
}

func (s survey) sortWritten(ctx context.Context, t *Table, corner string, first bool) (err error) {
	switch {
	case corner == "From":
		rows := make([]int, len(t.Rows.lines))
		for i, l := range t.Rows.lines {
			rows[i] = l.Index
		}
		t.Cols.Rates = t.Cols.lines[1:]
		t.Routes, err = decodeRoutes(ctx, s, rows, routeHeader{from: 0, to: 1})
		return err
	case corner == "Source" || corner == "Destination":
		for i := range t.Cols.lines {
			t.Cols.lines[i].Role = writtenRole(t.Cols.lines[i].Heading)
		}
	case first:
		if !s.sortBorders(t) {
			return errEdited
		}
	}
	t.Titles = []Title{{Text: corner}}
	sorter{Table: t}.collect(&t.Rows)
	sorter{Table: t}.collect(&t.Cols)
	return nil
}

// sortBorders finds the labelled lines of the bordered table: the last rows have no supply, and the last columns no demand.
func (s survey) sortBorders(t *Table) bool {
	cols, rows := t.Cols.lines, t.Rows.lines
	supply := len(cols) - 1
	if writtenRole(cols[supply].Heading) == BuyPrice && supply > 0 {
		cols[supply].Role = BuyPrice
		supply--
	}
	cols[supply].Role = Supply
	sources := len(rows)
	for sources > 0 && s.text(at(rows[sources-1].Index, cols[supply].Index)) == "" && writtenRole(rows[sources-1].Heading) != Place {
		sources--
		rows[sources].Role = writtenRole(rows[sources].Heading)
	}
	if supply > 1 && writtenRole(cols[supply-1].Heading) == MinSupply &&
		!slices.ContainsFunc(rows[sources:], func(l Line) bool { return s.text(at(l.Index, cols[supply-1].Index)) != "" }) {
		cols[supply-1].Role = MinSupply
	}
	return writtenRole(cols[supply].Heading) == Supply
}
