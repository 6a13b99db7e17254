package facts

import (
	"cmp"
	"iter"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// Series is the facts under one heading: a number for each lane, or for each place.
type Series struct {
	Table *Table
	// Line is the row or column of the numbers. It is nil if they are a table's body.
	Line *Line
	Finding
	// Heading is how the user knows the numbers, and Label what it says together with the title that explains it.
	Heading string
	Label   label.Label
	// Title is what the texts around a series of lanes say.
	Title Title
	// Band is set for rates whose heading is one of a rate card's bands.
	Band *label.Band

	// LeftOut says why a series that has a role is no part of any problem, if that is known.
	LeftOut string

	// From and To key a series of lanes, and Places a list.
	From, To, Places *keys.Key
	// By holds its other keys.
	By [keys.Kinds]*keys.Key
}

// IsMatrix reports whether one end of the lanes runs down and the other across.
func (s *Series) IsMatrix() bool { return s.From != nil && s.Line == nil }

// Area returns the series' cells.
func (s *Series) Area() grid.Area {
	switch {
	case s.Places != nil:
		first, last := s.Places.Extent()
		return s.Table.Range(s.At(first).Pos, s.At(last).Pos)
	case s.Line != nil:
		return s.Line.Cells()
	}
	firstFrom, lastFrom := s.From.Extent()
	firstTo, lastTo := s.To.Extent()
	return s.Table.Range(s.From.Pos(firstFrom, firstTo), s.From.Pos(lastFrom, lastTo))
}

// Spot returns the series' first cell.
func (s *Series) Spot() grid.Spot { return s.Table.Spot(s.Area().First) }

// Sheet returns the sheet that the series is on.
func (s *Series) Sheet() *grid.Grid { return s.Table.Grid }

// At returns the cell where a list, or a route list's column, crosses a line of its keys.
func (s *Series) At(line int) grid.Spot { return s.Line.Spot(line) }

// First returns a list's first cell for a place.
func (s *Series) First(place int) grid.Spot { return s.At(s.Places.Names[place].Lines[0]) }

// LanesAt yields the first cell of each lane that has the given name of one of the two keys.
func (s *Series) LanesAt(end *keys.Key, name int) iter.Seq[grid.Spot] {
	return func(yield func(grid.Spot) bool) {
		lines := end.Names[name].Lines
		if !s.IsMatrix() {
			for _, row := range lines {
				if !yield(s.At(row)) {
					return
				}
			}
			return
		}
		for _, n := range s.OtherEnd(end).Names {
			if !yield(s.Table.Spot(end.Pos(lines[0], n.Lines[0]))) {
				return
			}
		}
	}
}

// End returns the sources, or the destinations.
func (s *Series) End(source bool) *keys.Key {
	if source {
		return s.From
	}
	return s.To
}

// OtherEnd returns the one of the two keys of lanes that is not given.
func (s *Series) OtherEnd(end *keys.Key) *keys.Key { return s.End(end != s.From) }

// BoundOf returns which value of its number a cell gives.
func (s *Series) BoundOf(p grid.Pos) label.Bound {
	if s.Places != nil {
		return cmp.Or(s.Places.BoundOf(p), s.Bound)
	}
	return cmp.Or(s.From.BoundOf(p), s.To.BoundOf(p), s.Bound)
}

// Only returns the one name of a kind that all the series' numbers are for, if a title or a heading gives it.
func (s *Series) Only(kind keys.Kind) string {
	if k := s.By[kind]; k != nil && k.IsConstant() {
		return k.Names[0].ID
	}
	return ""
}

// Relation returns the sign before a list's number in a line.
func (s *Series) Relation(line int) cell.Relation {
	if s.Line.Sign == 0 {
		return cell.NoRelation
	}
	return cell.RelationOf(s.Table.Grid.At(s.Line.Axis.Pos(s.Line.Sign, line)).Text)
}

// Agreement counts the places that two series of lanes share as they stand, and with one turned round. It is 0 if they are too few.
func (s *Series) Agreement(o *Series) (straight, crossed int) {
	both := func(from, to *keys.Key) int {
		sources, destinations := s.From.Overlap(from), s.To.Overlap(to)
		if sources == 0 || destinations == 0 {
			return 0
		}
		return sources + destinations
	}
	return both(o.From, o.To), both(o.To, o.From)
}

// Alike reports whether two series of lanes are over the same places, for the most part.
func (s *Series) Alike(o *Series) bool {
	straight, crossed := s.Agreement(o)
	return s.Table == o.Table || straight+crossed > 0
}

// HoldsMoney reports whether the numbers of some lanes are, or may well be, costs or profits.
func (s *Series) HoldsMoney() bool {
	return s.Title.IsMoney() || s.Title.Subject == Untold && s.IsMatrix()
}

// IsCapacity reports whether a supply is headed as a capacity, and not as one for making things. At a hub, that is its throughput.
func (s *Series) IsCapacity() bool {
	ofPlants := s.Label.Has(label.Origin) || s.Label.Hints(label.Making)
	headedCapacity := s.Role == role.Supply && s.Label.Has(label.Capacity)
	return headedCapacity && !ofPlants && s.Form != ByLanes
}

// CostKind tells a place's cost of making things from its cost of handling them. The two add up.
func (s *Series) CostKind() label.Hint {
	switch {
	case s.Role != role.HandlingCost:
		return 0
	case s.Label.Hints(label.Handling):
		return label.Handling
	case s.Label.Hints(label.Making):
		return label.Making
	}
	return 0
}

// Inputs returns what the formulas in the first and last cells of a series refer to.
func (b *Book) Inputs(s *Series) (inputs []grid.Area) {
	area := s.Area()
	for _, p := range []grid.Pos{area.First, area.Last} {
		n, _ := formula.At(b.Book, s.Table.Spot(p))
		inputs = append(inputs, n.Areas()...)
	}
	return inputs
}
