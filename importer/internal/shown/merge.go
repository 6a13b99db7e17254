package shown

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// checkMergedQuantities refuses a supply or a demand that is merged over several places, since it would count for each.
func (c *checker) checkMergedQuantities(r Range) {
	g, faults := r.Grid, 0
	for _, m := range g.Merged {
		if !m.Overlaps(r.Rect) || faults == mostListed {
			continue
		}
		var read []grid.Pos
		both := grid.Rect{
			First: grid.Pos{Row: max(m.First.Row, r.First.Row), Col: max(m.First.Col, r.First.Col)},
			Last:  grid.Pos{Row: min(m.Last.Row, r.Last.Row), Col: min(m.Last.Col, r.Last.Col)},
		}
		for p, own := range g.In(both) {
			if cell.Classify(own) == cell.Value {
				read = append(read, p)
			}
		}
		if len(read) > 1 && !c.ofOnePlace(g, read) {
			c.failf(grid.Spot{Grid: g, Pos: m.First},
				"the quantity is merged over several places (%v), and may be for each or for all together: unmerge it, and give each place its own", m)
			faults++
		}
	}
}

func (c *checker) isName(text string) bool {
	if c.names == nil {
		c.names = map[string]bool{}
		for _, r := range c.ranges {
			if r.Kind != Names {
				continue
			}
			for _, name := range r.Grid.In(r.Rect) {
				c.names[strings.ToLower(name.String())] = true
			}
		}
	}
	return c.names[strings.ToLower(text)]
}

// ofOnePlace reports whether the rows or the columns of some cells have one place's name: the same in each, or given for the first alone.
func (c *checker) ofOnePlace(g *grid.Grid, cells []grid.Pos) bool {
	first, across := cells[0], cells[0].Row == cells[len(cells)-1].Row
	line := grid.Rect{First: grid.Pos{Row: first.Row}, Last: grid.Pos{Row: first.Row, Col: g.Last().Col}}
	if across {
		line = grid.Rect{First: grid.Pos{Col: first.Col}, Last: grid.Pos{Row: g.Last().Row, Col: first.Col}}
	}
	for at, name := range g.In(line) {
		differs := func(p grid.Pos) bool {
			beside := grid.Pos{Row: p.Row, Col: at.Col}
			if across {
				beside = grid.Pos{Row: at.Row, Col: p.Col}
			}
			other := g.At(beside)
			return other.Kind != grid.Blank && !strings.EqualFold(other.String(), name.String())
		}
		if at != first && c.isName(name.String()) && !slices.ContainsFunc(cells[1:], differs) {
			return true
		}
	}
	return false
}
