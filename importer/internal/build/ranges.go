package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file records which ranges were read, and tells of those that a sheet may not have meant to count.

const ifIncluded = "if the rates include it already"

func (b *builder) recordLanes(name string, l *facts.Lanes) {
	goesOn := b.record(withBound(name, l.Bound), &l.Series)
	if b.hasPeriods() {
		b.Remainder(l.Area(), "its lane is closed, or cannot carry that product, or its goods would not arrive within the plan")
	} else {
		b.Remainder(l.Area(), "its lane is closed, or cannot carry that product")
	}
	if !l.IsMatrix() {
		b.Named(l.Table.Spot(l.Line.At))
	}
	if goesOn {
		return // its first period has had the warning
	}
	switch l.Role {
	case role.LaneFixedCost:
		b.warnOfCounting(&l.Series, "paid for each lane that carries anything", ifIncluded)
	case role.Minimum:
		b.warnOfCounting(&l.Series, "the least that each lane must carry", "if it is not")
	case role.MinIfUsed:
		b.warnOfCounting(&l.Series, "the least that each lane carries if it carries anything", "if it is not")
	case role.Surcharge:
		b.warnOfCounting(&l.Series, "a percentage on top of the freight", ifIncluded)
	case role.Allowed:
		b.warnOfCounting(&l.Series, "the flags that say which lanes may be used", "if it is not")
	case role.Barred:
		b.warnOfCounting(&l.Series, "the flags that close lanes", "if it is not")
	}
}

func (b *builder) recordLists() {
	for i := range b.Lists {
		switch l := &b.Lists[i]; {
		case b.orders.holds(l):
		case l.Implied != 0, !l.Role.IsQuantity() && l.Area().IsEmpty():
		case l.Role.IsCoordinate() && len(b.Leads) > 0:
			b.Explain(l.Area(), "coordinates are for the map and for distances, where there are rates")
		default:
			b.recordList(l)
		}
	}
}

func (b *builder) recordList(l *facts.List) {
	bound := label.Whole
	if slices.ContainsFunc(b.Lists, func(o facts.List) bool { return o.Role == l.Role && o.Bound != l.Bound }) {
		bound = l.Bound
	}
	goesOn := b.record(withBound(l.Role.String(), bound), &l.Series)
	if l.Heading != "" {
		b.Named(l.Table.Spot(l.Line.At))
	}
	if l.Bound > label.Low || goesOn {
		return // its low end, or its first period, has had the warning
	}
	switch l.Role {
	case role.HandlingCost:
		b.warnOfCounting(&l.Series, "paid on each unit", ifIncluded)
	case role.FixedCost:
		if b.hasPeriods() {
			b.warnOfCounting(&l.Series, "paid in every period for each place that is open", "if it is paid only once, divide it among the periods; "+ifIncluded)
		} else {
			b.warnOfCounting(&l.Series, "paid for each place that is open", ifIncluded)
		}
	case role.ShortageCost:
		b.warnOfCounting(&l.Series, "paid on each unit of demand that is not met", ifIncluded)
	}
}

// record lists the range of a series, and reports whether that only lengthens the range of the period before it.
func (b *builder) record(name string, s *facts.Series) (goesOn bool) {
	if s.Only(keys.Period) != "" && b.Lengthen(name, s.Area()) {
		return true
	}
	b.Listed(name, s.Area())
	return false
}

// recordCodes lists the column through which a key was joined, if there is one.
func (b *builder) recordCodes(k *keys.Key) {
	if k.Through.Grid != nil && !slices.Contains(b.Areas, k.Through) {
		b.Listed("Codes", k.Through)
	}
}

// warnOfCounting tells of a column that an earlier release left out, since a sheet made for that may count it twice.
func (b *builder) warnOfCounting(s *facts.Series, meaning, unless string) {
	if b.Counted || s.Reason == facts.IsPinned {
		return
	}
	if isFlags := s.Role == role.Allowed || s.Role == role.Barred; !isFlags && !b.hasNumbers(s.Area()) {
		return
	}
	what := s.Area().String()
	if s.Heading != "" {
		what = cell.Quote(s.Heading) + " in " + what
	}
	b.Warnf(s.Spot(), "%s is counted, as %s: %s, add the row \"Ignore, %s\", and otherwise \"counted, yes\" to end this warning", what, meaning, unless, b.Address(s.Area()))
}

// hasNumbers reports whether a range has a number other than 0.
func (b *builder) hasNumbers(a grid.Area) bool {
	for p := range a.Grid.In(a.Rect) {
		if b.isNotZero(grid.Spot{Grid: a.Grid, Pos: p}) {
			return true
		}
	}
	return false
}

func (b *builder) isNotZero(at grid.Spot) bool {
	n, ok := b.source.Quiet(at.Cell())
	return ok && (n.High() > 0 || n.Low() < 0)
}

func withBound(name string, bound label.Bound) string {
	return name + [...]string{"", " low", " likely low", " likely", " likely high", " high", " SD"}[bound]
}

func oneCell(at grid.Spot) grid.Area {
	return grid.Area{Grid: at.Grid, Rect: grid.Span(at.Pos, at.Pos)}
}
