package problems

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file says which series are the periods of one plan, and looks at what such a plan would leave out.

// areOfOtherPeriods reports whether two lists are for different periods. Of two tables that are only thought to hold quantities, one may be last year's.
func areOfOtherPeriods(a, b *facts.Series) bool {
	own, theirs := a.By[keys.Period], b.By[keys.Period]
	if own == nil || theirs == nil || a.Table != b.Table && (a.Form == facts.Inferred || b.Form == facts.Inferred) {
		return false
	}
	return own.Shared(theirs) == 0
}

// hasDemandsByPeriod reports whether the book's plans run over several periods, whatever else they take.
func (f *finder) hasDemandsByPeriod() bool {
	if f.demandsByPeriod == nil {
		f.demandsByPeriod = new(slices.ContainsFunc(f.Lists, func(l *facts.Series) bool { return l.Role.IsDemand() && l.RunsOverPeriods() }))
	}
	return *f.demandsByPeriod
}

// overrides reports whether a list by period goes before a nearer one that holds in each period, as a table of shutdowns does.
func (f *finder) overrides(l *facts.Series) bool {
	return !l.Role.IsDemand() && l.Form != facts.Inferred && f.hasDemandsByPeriod()
}

// arePartsByPeriod reports whether two series of lanes may give one number together: each for its own period, or one for all and the other for some.
func (f *finder) arePartsByPeriod(a, b *facts.Series) bool {
	if a.Title.CostKind() != b.Title.CostKind() || a.Title.Subject == facts.Measure && a.Title.By.Label.First != b.Title.By.Label.First {
		return false
	}
	if a.Only(keys.Period) != "" && b.Only(keys.Period) != "" {
		return true
	}
	if !a.Title.Stated() || !f.hasDemandsByPeriod() {
		return false
	}
	// A list of exceptions may have each lane once.
	return a.RunsOverPeriods() != b.RunsOverPeriods() || hasPeriods(a) != hasPeriods(b)
}

func hasPeriods(s *facts.Series) bool { return s.By[keys.Period] != nil }

// checkPeriods tells of a list whose role in a plan over periods is in some doubt.
func (p *problem) checkPeriods(r *reading.Reading, l *facts.Series, settings facts.Settings) {
	switch {
	case l.Role.IsStock() && l.Role != role.HoldingCost && isCover(l):
		r.Failf(l.Table.Spot(l.Line.At), "%s counts time or a share, and stock is modelled only as an amount of goods: give the units, or add the row \"Ignore, %s\"", cell.Quote(l.Heading), r.Address(l.Area()))
	case l.RunsOverPeriods() && isCumulative(l):
		r.Failf(l.Table.Spot(l.Line.At), "the numbers in %s are running totals, and each period needs its own amount: give those, or add the row \"Ignore, %s\"", r.Where(l.Table.Area), r.Address(l.Area()))
	case settings.Counted:
	case p.isTotalForEachPeriod(l):
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the %s in each period, and not in all of them together: divide it among them, or add the row \"counted, yes\" to end this warning",
			cell.Quote(l.Heading), l.Role.Noun())
	case l.Role.IsDemand() && l.RunsOverPeriods() && isHistory(l.Table):
		r.Failf(l.Table.Spot(l.Table.First), "the demands in %s are titled as history, and not as a forecast: add the row \"counted, yes\" to plan those periods all the same", r.Where(l.Table.Area))
	case mayBeRoom(l) && p.isFed(l):
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the most that these depots can pass on in each period: head it \"Max stock\" if it is the most that they can keep, and otherwise \"Throughput\"", cell.Quote(l.Heading))
	case mayBeRoom(l):
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as what these depots can supply anew in each period: head it \"Max stock\" if it is the most that they can keep, and otherwise \"Supply\"", cell.Quote(l.Heading))
	case l.Form == facts.Inferred && l.Period != "":
		r.Warnf(l.Table.Spot(l.Table.First), "nothing says what the numbers in %s are, and they were read as the %s in each period: write %q in the table's corner to be sure",
			r.Where(l.Table.Area), l.Role.Noun(), l.Role)
	case l.Reason == facts.IsBesideHoldingCost:
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the %s, since %s: head it %q to be sure", cell.Quote(l.Heading), l.Role.Noun(), l.Reason, l.Role)
	case l.Role == role.OpeningStock && l.Label.Stock() == label.BareStock && l.Reason != facts.IsPinned:
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the stock at the start: head it \"Opening stock\" to be sure, or \"Supply\" if that much comes in each period", cell.Quote(l.Heading))
	}
}

// refuseTotalsOfPeriods refuses to plan a year at once, from the Total beside months that have no title, unless the supplies are for no period.
func refuseTotalsOfPeriods(r *reading.Reading, p *problem) {
	isTotal := func(l *facts.Series) bool {
		return l.Line.Label.Has(label.Total) && isByPeriod(l.Table) && !l.Table.Bordered()
	}
	demand := slices.IndexFunc(p.lists, func(l *facts.Series) bool { return l.Role.IsDemand() && isTotal(l) })
	isSupplyOfSpan := func(l *facts.Series) bool {
		return l.Role == role.Supply && (isTotal(l) || hasSpan(l) || l.RunsOverPeriods())
	}
	if demand < 0 || !slices.ContainsFunc(p.lists, isSupplyOfSpan) {
		return
	}
	t := p.lists[demand].Table
	r.Failf(t.Spot(t.First), "the numbers in %s are for several periods, but only their total is headed as a demand: write \"Demand\" in the table's corner, or above it", r.Where(t.Area))
}

// isCover reports whether a stock is given in days or weeks of demand, or as a percentage.
func isCover(l *facts.Series) bool {
	if strings.Contains(l.Heading, "%") || l.Label.Says(label.Percentage) || cell.IsPercentage(l.First(0)) {
		return true
	}
	return period.SpanIn(unit.In(l.Heading).Of.Name) != period.Unknown || l.Label.Says(label.StockCover)
}

// refuseBackorders refuses the cost of demand that is met late. As a shortage cost, it would buy that demand off for good.
func (f *finder) refuseBackorders(r *reading.Reading, p *problem) {
	for _, l := range p.lists {
		if l.Role == role.ShortageCost && l.Label.Says(label.Backorder) && f.hasDemandsByPeriod() {
			r.Failf(l.Table.Spot(l.Line.At), "%s is the cost of demand that is met in a later period, and backorders are not modelled: head it \"Shortage cost\" if that demand is lost, or add the row \"Ignore, %s\"",
				cell.Quote(l.Heading), r.Address(l.Area()))
			return
		}
	}
}

// refuseRowsOfMeasures refuses a table by period that has a row for each place's Capacity, "Production cost" and so on, and would pass for lanes to those.
func (f *finder) refuseRowsOfMeasures(r *reading.Reading, _ *problem) {
	if !f.hasDemandsByPeriod() {
		return
	}
	for _, s := range f.Lanes {
		if s.IsMatrix() || !s.RunsOverPeriods() {
			continue
		}
		isPlace := func(n keys.Name) bool {
			l := label.Parse(n.Text)
			return s.Table.StockIn(l) == role.None && (!l.Plain || role.In(l) == role.None)
		}
		for _, end := range []*keys.Key{s.From, s.To} {
			if !slices.ContainsFunc(end.Names, isPlace) {
				r.Failf(end.Spot(0), "the rows in %s each say what their numbers are, and that layout is not read: give %s and each of the others a table of its own, with that title",
					r.Where(s.Table.Area), cell.Quote(end.Names[0].Text))
				return
			}
		}
	}
}

func isCumulative(l *facts.Series) bool {
	says := func(title table.Title) bool { return title.Label.Says(label.Cumulative) }
	return l.Label.Says(label.Cumulative) || slices.ContainsFunc(l.Table.OwnTitles(), says)
}

// isTotalForEachPeriod reports whether a quantity that is headed as a total, of no span of time, counts anew in each period of a plan.
func (p *problem) isTotalForEachPeriod(l *facts.Series) bool {
	isQuantity := l.Role == role.Supply || l.Role.IsDemand()
	if !isQuantity || !l.Label.Has(label.Total) || hasPeriods(l) || hasSpan(l) {
		return false
	}
	return slices.ContainsFunc(p.lists, (*facts.Series).RunsOverPeriods)
}

func isHistory(t *facts.Table) bool {
	return slices.ContainsFunc(t.OwnTitles(), func(title table.Title) bool { return title.Label.Says(label.History) })
}

// mayBeRoom reports whether a supply is the Capacity of depots that keep goods, and have no other limit on that.
func mayBeRoom(l *facts.Series) bool {
	if !l.IsCapacity() || !l.Table.Has(role.Role.IsStock) || l.Table.Has(is(role.MaxStock)) {
		return false
	}
	return label.Parse(l.Places.Heading).Hints(label.Depot)
}

// isFed reports whether lanes lead to a list's places.
func (p *problem) isFed(l *facts.Series) bool {
	return slices.ContainsFunc(p.stages, func(s *stage) bool { return l.Places.Shared(s.end(false)) > 0 })
}

// checkStock refuses a plan over periods whose sheets have a holding cost that is for no place, since no place could then keep goods.
func (f *finder) checkStock(r *reading.Reading, p *problem) {
	if !p.first().Table.KeepsStock || p.has(is(role.HoldingCost)) {
		return
	}
	for _, g := range f.Sheets {
		for at, text := range g.Words() {
			isValue := func(rows, cols int) bool {
				return cell.Classify(g.At(grid.Pos{Row: at.Row + rows, Col: at.Col + cols})) == cell.Value
			}
			if (isValue(0, 1) || isValue(1, 0)) && f.mayNameHoldingCost(text) {
				spot := grid.Spot{Grid: g, Pos: at}
				r.Failf(spot, "%s is for none of the places, so nothing says where goods can be kept: put it in a column beside their names, or add the row \"Ignore, %s\"",
					cell.Quote(text), r.Address(grid.Area{Grid: g, Rect: grid.Span(at, at)}))
				return
			}
		}
	}
}

// mayNameHoldingCost keeps what it has found, since a long list has the same few names again and again.
func (f *finder) mayNameHoldingCost(text string) bool {
	names, known := f.holdingTexts[text]
	if !known {
		names = label.Parse(text).Stock() == label.HoldingCost
		f.holdingTexts[text] = names
	}
	return names
}
