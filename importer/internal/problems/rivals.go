package problems

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file refuses to choose where other numbers could as well be the quantities, or a part of them.

// refuseCounts refuses a column such as "Quantity" or "Orders" beside one such as "Weight (kg)".
// The first may count pieces or orders, and the second may be the weight of one piece or of them all.
func refuseCounts(r *reading.Reading, p *problem) {
	for _, l := range p.lists {
		if !isBareCount(l) || p.bordersRates(l) {
			continue
		}
		for _, other := range l.Table.Cols.Lines {
			if p.couldReplace(other, l) && !r.Failed() {
				r.Failf(l.Table.Spot(other.At), "either %s or %s could be the %s: add the row \"Read %s, %s\", or the row \"Ignore, %s\"",
					cell.Quote(l.Heading), cell.Quote(other.Heading), l.Role.Noun(), l.Role.Noun(), other.Heading, other.Heading)
			}
		}
	}
}

func (p *problem) bordersRates(l *facts.Series) bool {
	return slices.ContainsFunc(p.stages, func(s *stage) bool { return s.holds(l.Table) })
}

// isBareCount reports whether nothing says what a column of supplies or demands counts.
func isBareCount(l *facts.Series) bool {
	if !l.Role.IsSupplyOrDemand() || l.Reason == facts.IsPinned || !l.Line.Axis.Across {
		return false
	}
	if unit.In(l.Heading).Of.Stated() || l.Table.Cols.Has(func(o *facts.Line) bool { return o.Label.NamesUnits() }) {
		return false
	}
	return !l.Line.Label.Has(label.Supply|label.Demand) || l.Line.Label.Says(label.Orders)
}

// couldReplace reports whether an unused column holds goods in a unit that suits the problem better than a count does.
func (p *problem) couldReplace(column *facts.Line, count *facts.Series) bool {
	isUnused := column.Role == role.None || column.Role == role.Aside && !column.Harmless
	if !isUnused || column.Textual {
		return false
	}
	own := unit.In(column.Heading)
	if own.Of.Dimension() != unit.Goods || own.PerGoods.Stated() {
		return false
	}
	if count.Line.Label.Says(label.Orders) && !count.Line.Label.Hints(label.Amount) {
		return true // a number of orders is no amount in any unit
	}
	converts := func(to unit.Measure) bool {
		_, cause := unit.Convert(own.Of, to)
		return to.Stated() && cause == unit.Convertible
	}
	suitsList := func(l *facts.Series) bool { return l.Role.IsAmount() && converts(unit.In(l.Heading).Of) }
	return converts(unit.In(p.first().Heading).PerGoods) || slices.ContainsFunc(p.lists, suitsList)
}

// checkSecondDemands looks at two lists that give the same places a demand. The builder counts it once if they agree.
func checkSecondDemands(r *reading.Reading, p *problem, settings facts.Settings) {
	demands := p.listsOf(role.Demand)
	for i, later := range demands {
		j := slices.IndexFunc(demands[:i], func(earlier *facts.Series) bool { return p.areParallel(earlier, later) })
		if j < 0 || r.Failed() || areDatedOrders(demands[j].Table) && areDatedOrders(later.Table) {
			continue
		}
		first, second := r.Where(demands[j].Area()), r.Where(later.Area())
		if haveOtherOrders(demands[j].Table, later.Table) {
			r.Failf(later.First(0), "%s and %s hold different orders of the same places: put them in one list if both are to be met, and else add the row \"Ignore, %s\"",
				first, second, r.Address(later.Table.Area))
		} else if !settings.Counted {
			r.Warnf(later.First(0), "%s and %s both give demands of the same places, which are counted once: put them in one list if they add up, and otherwise add the row \"counted, yes\" to end this warning",
				first, second)
		}
	}
}

// areDatedOrders reports whether a table is a list whose numbers and dates let the builder take it together with another.
func areDatedOrders(t *facts.Table) bool {
	return t.Orders != nil && t.Column(role.Date) != nil && t.Orders.Column(label.OrderNumber, label.DocumentNumber) >= 0
}

// areParallel reports whether two lists on sheets of their own give the same number of some place.
func (p *problem) areParallel(a, b *facts.Series) bool {
	if a.Sheet() == b.Sheet() || a.Bound != b.Bound || a.Form == facts.ByLanes {
		return false
	}
	if areOfOtherPeriods(a, b) || a.RunsOverPeriods() != b.RunsOverPeriods() {
		return false
	}
	if p.bordersRates(a) || p.bordersRates(b) {
		return false // a border of the rates may well repeat a list
	}
	if own, theirs := a.By[keys.Product], b.By[keys.Product]; own != nil && theirs != nil && own.Shared(theirs) == 0 {
		return false
	}
	return a.Places.Shared(b.Places) > 0
}

// haveOtherOrders reports whether two lists both number their orders, and have no number in common.
func haveOtherOrders(a, b *facts.Table) bool {
	own, theirs := orderNumbers(a), orderNumbers(b)
	return own != nil && theirs != nil && own.Shared(theirs) == 0
}

func orderNumbers(t *facts.Table) *keys.Key {
	if t.Orders != nil {
		return t.OrderNumbers()
	}
	for _, k := range t.NameColumns() {
		heading := label.Parse(k.Heading)
		if heading.Hints(label.Order) && (heading.Is(label.Demand) || heading.Hints(label.Code)) {
			return k
		}
	}
	return nil
}
