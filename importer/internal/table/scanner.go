package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

const (
	// widestGap is the most blank rows or columns inside one table.
	widestGap = 3
	// farthestTitle is how many rows above a table may hold its titles.
	farthestTitle = 4
	// probeSize is how many cells of a row or column show what kind it is.
	probeSize = 16
	// titleWords make a row that has no numbers the title of another table.
	titleWords = label.Supply | label.Demand | label.Objective | label.Shipments
)

// scanner answers questions about the cells of a sheet that no table has claimed yet.
type scanner struct {
	g       *grid.Grid
	claimed *grid.Set
	// ignored lists the ranges that were emptied at the user's wish. They leave no gap in a table.
	ignored []grid.Rect
	// holdsOrders is set if the sheet is named for demands. Its lists are then of lanes only if they name the sources as such.
	holdsOrders bool
	// bandRows holds the headers of rate cards, in which a text such as "0-999 kg" is a heading and no interval.
	bandRows map[int]bool
}

func (s scanner) ignores(p grid.Pos) bool {
	return slices.ContainsFunc(s.ignored, func(r grid.Rect) bool { return r.Contains(p) })
}

func at(row, col int) grid.Pos { return grid.Pos{Row: row, Col: col} }

func (s scanner) class(p grid.Pos) cell.Class { return s.classOf(p, s.g.At(p)) }

func (s scanner) classOf(p grid.Pos, c grid.Cell) cell.Class {
	if c.Kind == grid.Text && len(s.bandRows) > 0 && s.bandRows[p.Row] {
		return cell.Word
	}
	return cell.Classify(c)
}

// startsBands reports whether a cell is the first of several bands of weight, after the headings of a route list.
func (s scanner) startsBands(p grid.Pos) bool {
	bandAt := func(col int) (label.Band, bool) { return label.ParseBand(s.g.At(at(p.Row, col)).Text) }
	headsEnd := func(col int) bool {
		l := s.label(at(p.Row, col))
		return l.Is(label.AnyPlace|label.Lane) || l.Says(label.Area) && !strings.Contains(l.Stem, " ")
	}
	named := false
	for col := max(0, p.Col-probeSize); col < p.Col; col++ {
		if s.class(at(p.Row, col)) == cell.Value {
			return false
		}
		named = named || headsEnd(col)
	}
	if !named {
		return false
	}
	first, isBand := bandAt(p.Col)
	if before, follows := bandAt(p.Col - 1); follows && isBand {
		return before.Leads(first)
	}
	second, isFollowed := bandAt(p.Col + 1)
	return isBand && isFollowed && first.Leads(second)
}

// text returns an unclaimed cell as a heading.
func (s scanner) text(p grid.Pos) string {
	c := s.g.At(p)
	if c.Kind == grid.Blank || s.claimed.Has(p) {
		return ""
	}
	return cell.Trim(c.String())
}

func (s scanner) label(p grid.Pos) label.Label {
	if c := s.g.At(p); c.Kind == grid.Text {
		return label.Parse(c.Text)
	}
	return label.Label{}
}

// window returns the filled columns from p up to the next word or gap, other than a spacer.
func (s scanner) window(p grid.Pos) []int {
	var cols []int
	for col, gap := p.Col, 0; gap <= 1 && len(cols) < probeSize; col++ {
		switch class := s.class(at(p.Row, col)); {
		case class == cell.Word || s.claimed.Has(at(p.Row, col)):
			return cols
		case gap > 0 && s.class(at(p.Row, col-1)) == cell.Blank && s.text(at(p.Row+1, col-1)) != "": // the gap is no spacer
			return cols
		case class == cell.Blank && len(cols) > 1 && cols[1] == cols[0]+1:
			return cols
		case class == cell.Blank || class == cell.Sign:
			gap++
		default:
			cols, gap = append(cols, col), 0
		}
	}
	return cols
}

// probeRows returns the first rows of the body that starts at the given row.
func (s scanner) probeRows(first int, window []int) []int {
	rows := []int{first}
	for row, gap := first+1, 0; gap <= widestGap && len(rows) < probeSize; row++ {
		switch t, name := s.row(row, window), s.nameBeside(at(row, window[0])); {
		case t.taken > 0:
			return rows
		case t.filled() == 0 && len(rows) > 1 && name == "": // a blank row
			return rows
		case t.filled() == 0 && label.Parse(name).Has(titleWords): // the next table's title
			return rows
		case t.wordy() && (t.words > 0 || gap > 0): // the next table's header
			return rows
		case t.filled() == t.signs:
			gap++
		default:
			rows, gap = append(rows, row), 0
		}
	}
	return rows
}

// nameBeside returns the nearest text to the left of p.
func (s scanner) nameBeside(p grid.Pos) string { return s.text(s.filledBeside(p)) }

func (s scanner) filledBeside(p grid.Pos) grid.Pos {
	for col := p.Col - 1; col >= max(0, p.Col-probeSize); col-- {
		if s.g.At(at(p.Row, col)).Kind != grid.Blank {
			return at(p.Row, col)
		}
	}
	return at(p.Row, none)
}

// isCorner reports whether a text is of the sort that heads a column of names.
func isCorner(text string) bool {
	l := label.Parse(text)
	if l.Is(label.AnyPlace|label.Objective|label.Shipments|label.Lane) && role.QuantityIn(l) == role.None {
		return true
	}
	if l.IsBound() || l.Sense != label.Unstated || l.Is(label.Lane) {
		return true
	}
	return strings.Contains(text, `\`) || text == "#"
}

// isLabel reports whether a text plainly names a quantity or a price.
func isLabel(text string) bool {
	l := label.Parse(text)
	return l.Plain && role.QuantityIn(l) != role.None
}

// valueAfterNames returns the first value after the names that follow p directly, or else p.
func (s scanner) valueAfterNames(p grid.Pos) grid.Pos {
	next := at(p.Row, p.Col+1)
	for next.Col < p.Col+probeSize && (s.class(next) == cell.Word || s.class(next) == cell.Either) {
		next.Col++
	}
	freeValue := next.Col != p.Col+1 && s.class(next) == cell.Value && !s.claimed.Has(next)
	if !freeValue || s.nameBeside(p) != "" {
		return p
	}
	return next
}

// hasName reports whether a row has a text to the left of p: nearby, or however far if the cells between are blank.
func (s scanner) hasName(p grid.Pos) bool {
	name := s.filledBeside(p)
	if name.Col == none && p.Col > 0 {
		for filled := range s.g.In(grid.Rect{First: at(p.Row, 0), Last: at(p.Row, p.Col-1)}) {
			name = filled
		}
	}
	return s.text(name) != ""
}

// IsError reports whether a cell holds what a faulty formula gives, which a CSV file has as text.
func IsError(c grid.Cell) bool {
	return c.Kind == grid.Error || strings.HasPrefix(c.Text, "#") && cell.Classify(c) == cell.Value
}
