package rules

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file tells a place that is called Total, Rest or Stock from a line that is one, by its numbers.

// namesake keeps a line that has rates and a quantity, none of which is a sum. The quantity may be in its own table or in a list.
func namesake(l line) lineSays {
	const reason = "it has rates and a quantity of its own"
	if l.Role == table.Place || !l.couldBeName() {
		return nothing
	}
	stem, names := l.Label.Stem, l.a.names
	if l.a.isList() {
		if slices.ContainsFunc(names.rated[stem], l.completes) {
			return l.asPlace(evidence.Borne+2*evidence.Clearly, reason)
		}
		return nothing
	}
	own := l.Role == table.Aside && l.i < l.a.beyond && l.nearEdge() && l.isNamesake()
	if own || slices.ContainsFunc(names.rated[stem], func(o line) bool { return o == l }) && slices.ContainsFunc(names.listed[stem], func(o line) bool { return o.completes(l) }) {
		return l.asPlace(evidence.Labelled+evidence.Slightly, reason)
	}
	return nothing
}

// hasOwnQuantity keeps a place whose one-word name is that of a cost or a key, such as Rent or Day: it has a supply or a demand, which is not its own total.
func hasOwnQuantity(l line) lineSays {
	if l.Role <= table.SellPrice || l.Role == table.Aside || strings.Contains(l.Heading, " ") || l.Textual || !l.completes(l) {
		return nothing
	}
	return l.asPlace(evidence.Borne+evidence.Clearly, "it has a quantity of its own")
}

// completes reports whether a line of a list gives a quantity that is not merely the sum of a line of rates.
func (l line) completes(rates line) bool {
	n := l.ownQuantity()
	return n > 0 && !nearly(n, rates.bodySum())
}

// couldBeName reports whether a line's heading is one word, and the line is not set apart or worked out.
func (l line) couldBeName() bool {
	return !l.Harmless && !l.Textual && !l.Loose && l.Label.Plain && !strings.Contains(l.Heading, " ") && label.Key(l.Heading) == l.Label.Stem
}

func nearly(a, b float64) bool { return math.Abs(a-b) <= 1e-3*math.Abs(b) }

// isNamesake reports whether a line of a bordered table has rates and a quantity, none of which is a sum.
func (l line) isNamesake() bool {
	return l.Label.Only(label.Total|label.Shipments|label.Leftover|label.Supply) && l.hasOwnRates() && l.completes(l)
}

// hasOwnRates reports whether a line is filled like a place's, and not with the totals of the others.
func (l line) hasOwnRates() bool {
	return l.couldBeName() && l.bodySum() > 0 && (!l.Label.Has(label.Total) || l.belowSome())
}

// ownQuantity returns a line's supply or demand, or 0 if it has none or that is a sum of others.
func (l line) ownQuantity() float64 {
	for _, cross := range l.a.other.quantities {
		if n, ok := l.number(cross); ok && (cross.Role == table.Supply || cross.Role == table.Demand) && !l.isSum(cross) && (l.Label.Plain || !nearly(n, l.bodySum())) {
			return n
		}
	}
	return 0
}

// isSum reports whether a line's number in the cross line is the sum of a run of the places next to it.
func (l line) isSum(cross line) bool {
	own, _ := l.number(cross)
	for _, step := range []int{-1, 1} {
		sum, terms := 0.0, 0
		for k := l.i + step; k >= 0 && k < len(l.a.Lines); k += step {
			o := l.a.line(k)
			if n, ok := o.number(cross); ok && o.Role == table.Place {
				// Two places may well have the same quantity, but hardly the same rates too.
				if sum, terms = sum+n, terms+1; nearly(own, sum) && (terms > 1 || l.repeats(o)) {
					return true
				}
			}
		}
	}
	return false
}

// repeats reports whether a line could be the total of just one place.
func (l line) repeats(place line) bool {
	sum := l.bodySum()
	return sum > 0 && nearly(sum, place.bodySum()) || l.a.places == 1
}

// bodySum adds up a line's cells under the places of the other axis. It is 0 if half of them are blank.
func (l line) bodySum() (sum float64) {
	blanks := 0
	for i := range l.a.other.Lines {
		if cross := l.a.other.line(i); cross.Role == table.Place {
			n, _ := l.number(cross)
			if sum += n; l.a.t.Grid.At(l.a.Pos(l.Index, cross.Index)).String() == "" {
				blanks++
			}
		}
	}
	if 2*blanks >= l.a.other.places {
		return 0
	}
	return sum
}

// belowSome reports whether one of a line's numbers is less than a place's, as no total is.
func (l line) belowSome() bool {
	for c := range min(len(l.a.other.Lines), 2*edge) {
		cross := l.a.other.line(c)
		own, ok := l.number(cross)
		for i := 0; ok && cross.Role != table.Aside && i < min(len(l.a.Lines), 2*edge); i++ {
			if n, _ := l.a.line(i).number(cross); l.a.Lines[i].Role == table.Place && own < n {
				return true
			}
		}
	}
	return false
}
