package scenarios

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file finds the scenarios that have a column each, as under "Shop, Base, Peak".

// alternative is a column that holds a scenario's values for another column, which the base is read from.
type alternative struct {
	name      string
	own, base *facts.Line
}

func (a alternative) heading() grid.Spot { return a.own.Axis.Table.Spot(a.own.At) }

// alternativesIn returns those among the columns of a table that were not read.
func (s *Study) alternativesIn(t *facts.Table) (found []alternative) {
	isRead := func(l *facts.Line) bool { return slices.ContainsFunc(s.r.Areas, l.Cells().Meets) }
	var read []*facts.Line
	for _, series := range slices.Concat(t.Lists, t.Lanes) {
		if l := series.Line; l != nil && l.Axis == t.Cols && isRead(l) {
			read = append(read, l)
		}
	}
	for _, l := range t.Cols.Lines {
		if l.Textual || isRead(l) {
			continue
		}
		if a, ok := alternativeTo(read, l); ok {
			found = append(found, a)
		}
	}
	return found
}

// alternativeTo reports whether a column is a scenario for just one of those that were read.
func alternativeTo(read []*facts.Line, l *facts.Line) (alternative, bool) {
	var fitting []alternative
	for _, base := range read {
		name := label.BesideBase(l.Heading, base.Heading)
		if name == "" && len(read) == 1 && label.NamesOneScenario(l.Heading) {
			name = l.Heading
		}
		if a := (alternative{name, l, base}); name != "" && a.isLikeBase() {
			fitting = append(fitting, a)
		}
	}
	if len(fitting) != 1 {
		return alternative{}, false
	}
	return fitting[0], true
}

// isLikeBase tells new values from changes, surcharges and codes, by their unit and their size.
func (a alternative) isLikeBase() bool {
	const mostTimes = 2
	if stated := unit.In(a.own.Heading); stated != (unit.Unit{}) && stated != unit.In(a.base.Heading) {
		return false
	}
	var own, base float64
	for _, at := range a.cells() {
		old := a.base.Spot(at.Row)
		value, wasValue := at.Cell(), old.Cell()
		if cell.Classify(value) != cell.Value || cell.Classify(wasValue) != cell.Value || cell.IsPercentage(at) {
			return false
		}
		n, isNumber := plainNumber(at)
		was, wasNumber := plainNumber(old)
		if n < 0 {
			return false
		}
		if isNumber && wasNumber {
			own, base = own+n, base+was
		}
	}
	return own > 0 && own <= mostTimes*base && base <= mostTimes*own
}

// cells returns the column's filled cells.
func (a alternative) cells() (spots []grid.Spot) {
	area := a.own.Cells()
	for p := range area.Grid.In(area.Rect) {
		spots = append(spots, grid.Spot{Grid: area.Grid, Pos: p})
	}
	return spots
}

func (s *Study) recordAlternative(a alternative) {
	s.r.Marks = slices.DeleteFunc(s.r.Marks, func(m reading.Mark) bool { return m.Area == a.own.Cells() })
	s.r.Used("Scenario", a.own.Cells())
	s.r.Named(a.heading())
	if !s.counted {
		s.r.Warnf(a.heading(), "%s was read as a scenario with new values for %s: if it is none, add the row \"Ignore, %s\", and otherwise \"counted, yes\" to end this warning",
			cell.Quote(a.own.Heading), cell.Quote(a.base.Heading), s.r.Address(a.own.Cells()))
	}
}

// writeAlternatives writes a scenario's columns over the base's, until restore is called.
func writeAlternatives(alternatives []alternative, name string) (restore func()) {
	var overwritten []writtenCell
	for _, a := range alternatives {
		if label.Key(a.name) != label.Key(name) {
			continue
		}
		for _, at := range a.cells() {
			base := a.base.Spot(at.Row)
			overwritten = append(overwritten, writtenCell{base, base.Cell()})
			base.Grid.Replace(base.Pos, at.Grid.Settled(at.Pos))
		}
	}
	return func() { restoreCells(overwritten) }
}

func restoreCells(overwritten []writtenCell) {
	for _, c := range slices.Backward(overwritten) {
		c.Grid.Replace(c.Pos, c.was)
	}
}
