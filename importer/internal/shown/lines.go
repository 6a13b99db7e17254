package shown

import (
	"maps"
	"slices"
	"strconv"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// on returns the ranges on a sheet, with or without those of names.
func (c *checker) on(g *grid.Grid, names bool) (ranges []grid.Rect) {
	for _, r := range c.ranges {
		if r.Grid == g && (names || r.Kind != Names) {
			ranges = append(ranges, r.Rect)
		}
	}
	return ranges
}

// checkLines warns of a hidden sheet, and of hidden rows and columns, with cells that were read.
func (c *checker) checkLines(g *grid.Grid) {
	if !g.Hidden && len(g.HiddenRows)+len(g.HiddenCols) == 0 {
		return
	}
	ranges := c.on(g, true)
	if g.Hidden && ranges != nil {
		c.warnf(grid.Spot{Grid: g, Pos: ranges[0].First}, "the sheet is hidden, but was read like any other: delete it if it is no longer meant")
	}
	how := "hidden"
	if g.Filtered {
		how = "hidden or filtered out"
	}
	c.warnOfHidden(g, "row", how, g.HiddenRows, ranges, func(row int) string { return strconv.Itoa(row + 1) })
	c.warnOfHidden(g, "column", "hidden", g.HiddenCols, ranges, grid.ColumnName)
}

func (c *checker) warnOfHidden(g *grid.Grid, line, how string, hidden []grid.Lines, ranges []grid.Rect, name func(int) string) {
	if len(hidden) == 0 {
		return
	}
	first := map[int]grid.Pos{}
	for _, r := range ranges {
		for p := range g.In(r) {
			i := p.Row
			if line == "column" {
				i = p.Col
			}
			if _, known := first[i]; !known && len(grid.Lines{First: i, Last: i}.Among(hidden)) > 0 {
				first[i] = p
			}
		}
	}
	lines := slices.Sorted(maps.Keys(first))
	var names []string
	for _, i := range lines[:min(len(lines), mostListed)] {
		names = append(names, name(i))
	}
	switch len(lines) {
	case 0:
	case 1:
		c.warnf(grid.Spot{Grid: g, Pos: first[lines[0]]}, "%s %s is %s, but was read like any other: delete it if it is not meant", line, names[0], how)
	default:
		c.warnf(grid.Spot{Grid: g, Pos: first[lines[0]]}, "%d %ss are %s (%s), but were read like any other: delete them if they are not meant",
			len(lines), line, how, list(names, len(lines)))
	}
}

// checkOverlong refuses a row of a CSV file that runs past its header, unless what lies beyond was read too.
func (c *checker) checkOverlong(g *grid.Grid) {
	ranges, found := c.on(g, false), 0
	for _, p := range g.Overlong {
		if !spills(g, ranges, p) {
			continue
		}
		c.failf(grid.Spot{Grid: g, Pos: p}, "the row has more fields than its header has headings, so its numbers may be in the wrong columns: "+
			"put quotation marks round a number or a name with %s in it, or give the column a heading", cell.Quote(string(c.book.Separator)))
		if found++; found == mostListed {
			return
		}
	}
}

// spills reports whether the cells that were read in a row run on, in a number that was not, to its first field too many.
func spills(g *grid.Grid, ranges []grid.Rect, extra grid.Pos) bool {
	lastRead := -1
	for _, r := range ranges {
		if r.First.Row <= extra.Row && extra.Row <= r.Last.Row {
			lastRead = max(lastRead, r.Last.Col)
		}
	}
	if lastRead < 0 || lastRead >= extra.Col {
		return false
	}
	for p := (grid.Pos{Row: extra.Row, Col: lastRead + 1}); p.Col < extra.Col; p.Col++ {
		if g.At(p).Kind == grid.Blank {
			return false
		}
	}
	return lastRead < extra.Col-1 || cell.Classify(g.At(extra)) == cell.Value
}
