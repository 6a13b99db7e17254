package table

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file tells a place that is called Total, Rest or Stock from a line that is one, by its numbers.

// number returns the number where a line crosses one of the other axis.
func (s sorter) number(a *Axis, l, cross Line) (float64, bool) {
	parser := cell.Parser{Mark: s.mark}
	n, meaning, err := parser.Read(s.Grid.At(a.Pos(l.Index, cross.Index)))
	return n.Central(), err == nil && meaning == cell.Number
}

func isPlainPlace(l Line) bool { return isPlace(l) && !looksAside(l) }

// couldBeName reports whether a line's heading is one word, and the line is not set apart or worked out.
func (l Line) couldBeName() bool {
	return !l.Derived && !l.textual && !l.loose && l.Label.Plain && label.Key(l.Heading) == l.Label.Stem && !strings.Contains(l.Heading, " ")
}

func nearly(a, b float64) bool { return math.Abs(a-b) <= 1e-3*math.Abs(b) }

// isSum reports whether a line's number in the cross line is the sum of a run of the places next to it.
func (s sorter) isSum(a *Axis, l, cross Line) bool {
	own, _ := s.number(a, l, cross)
	i := slices.IndexFunc(a.lines, func(o Line) bool { return o.Index == l.Index })
	for _, step := range []int{-1, 1} {
		sum, terms := 0.0, 0
		for k := i + step; k >= 0 && k < len(a.lines); k += step {
			if n, ok := s.number(a, a.lines[k], cross); ok && isPlainPlace(a.lines[k]) {
				// Two places may well have the same quantity, but hardly the same rates too.
				if sum, terms = sum+n, terms+1; nearly(own, sum) && (terms > 1 || s.repeats(a, l, a.lines[k])) {
					return true
				}
			}
		}
	}
	return false
}

// repeats reports whether a line could be the total of just one place.
func (s sorter) repeats(a *Axis, l, place Line) bool {
	sum := s.bodySum(a, l)
	return sum > 0 && nearly(sum, s.bodySum(a, place)) || !a.has(func(o Line) bool { return isPlainPlace(o) && o.Index != place.Index && o.Index != l.Index })
}

// bodySum adds up a line's cells under the places of the other axis. It is 0 if half of them are blank.
func (s sorter) bodySum(a *Axis, l Line) (sum float64) {
	places, blanks := 0, 0
	for _, cross := range s.Other(a).lines {
		if !isPlainPlace(cross) {
			continue
		}
		if places++; s.Grid.At(a.Pos(l.Index, cross.Index)).String() == "" {
			blanks++
		}
		n, _ := s.number(a, l, cross)
		sum += n
	}
	if 2*blanks >= places {
		return 0
	}
	return sum
}

// belowSome reports whether one of a line's numbers is less than a place's, as no total is.
func (s sorter) belowSome(a *Axis, l Line) bool {
	return slices.ContainsFunc(s.Other(a).edges(), func(cross Line) bool {
		own, ok := s.number(a, l, cross)
		return ok && !looksAside(cross) && slices.ContainsFunc(a.edges(), func(o Line) bool {
			n, _ := s.number(a, o, cross)
			return isPlainPlace(o) && own < n
		})
	})
}

// hasOwnRates reports whether a line is filled like a place's, and not with the totals of the others.
func (s sorter) hasOwnRates(a *Axis, l Line) bool {
	return l.couldBeName() && s.bodySum(a, l) > 0 && (!l.Label.Has(label.Total) || s.belowSome(a, l))
}

// ownQuantity returns a line's supply or demand, or 0 if it has none or that is a sum of the others'.
func (s sorter) ownQuantity(a *Axis, l Line) float64 {
	for _, cross := range s.Other(a).edges() {
		if n, ok := s.number(a, l, cross); ok && (cross.Role == Supply || cross.Role == Demand) && !s.isSum(a, l, cross) {
			return n
		}
	}
	return 0
}

// isNamesake reports whether a line of a bordered table has rates and a quantity, none of which is a sum.
func (s sorter) isNamesake(a *Axis, l Line) bool {
	if !l.Label.Only(label.Total|label.Shipments|label.Leftover|label.Supply) || !s.hasOwnRates(a, l) {
		return false
	}
	n := s.ownQuantity(a, l)
	return n > 0 && !nearly(n, s.bodySum(a, l))
}

// listing is a line of a list of quantities that was taken for no place, though its number is no sum.
type listing struct {
	line     *Line
	quantity float64
}

// restoreNamesakes makes places of the lines that have both rates in one table and a quantity in a list.
func restoreNamesakes(tables []sorter) {
	listings, listedRoles := map[string][]listing{}, map[Role]bool{}
	for _, s := range tables {
		for _, a := range s.listAxes() {
			for _, cross := range s.Other(a).lines {
				listedRoles[cross.Role] = true
			}
			s.addListings(a, listings)
		}
	}
	for _, s := range tables {
		for _, a := range []*Axis{&s.Rows, &s.Cols} {
			for i := range a.lines {
				// A column called Stock is the supply, unless a list gives that.
				if l := &a.lines[i]; l.Role == Aside || l.Role == Place && l.Doubtful || l.Role != Place && listedRoles[l.Role] {
					s.restoreWith(a, l, listings[l.Label.Stem])
				}
			}
		}
	}
}

func (s sorter) addListings(a *Axis, listings map[string][]listing) {
	for i, tried := 0, 0; i < len(a.lines) && tried < probeSize; i++ {
		l := &a.lines[i]
		if !l.couldBeName() || isPlainPlace(*l) || len(listings[l.Label.Stem]) >= probeSize {
			continue
		}
		tried++
		if n := s.ownQuantity(a, *l); n > 0 {
			listings[l.Label.Stem] = append(listings[l.Label.Stem], listing{l, n})
		}
	}
}

func (s sorter) restoreWith(a *Axis, l *Line, listings []listing) {
	for _, listed := range listings {
		if s.hasOwnRates(a, *l) && !nearly(listed.quantity, s.bodySum(a, *l)) {
			l.Role, l.Bound, l.Doubtful = Place, label.Whole, true
			listed.line.Role, listed.line.Bound = Place, label.Whole
		}
	}
}

// listAxes returns the axis of places, if the table is a list that holds nothing but their quantities.
func (s sorter) listAxes() []*Axis {
	return slices.DeleteFunc([]*Axis{&s.Rows, &s.Cols}, func(a *Axis) bool {
		other := s.Other(a)
		return other.has(isPlace) || !other.hasSide(true) && !other.hasSide(false)
	})
}
