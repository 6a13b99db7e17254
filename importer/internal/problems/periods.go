package problems

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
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
	return a.RunsOverPeriods() != b.RunsOverPeriods() && a.Title.Stated() && f.hasDemandsByPeriod()
}

// warnOfPeriods tells of a list whose role in a plan over periods is in some doubt.
func warnOfPeriods(r *reading.Reading, l *facts.Series, settings facts.Settings) {
	switch {
	case settings.Counted:
	case l.Form == facts.Inferred && l.Period != "":
		r.Warnf(l.Table.Spot(l.Table.First), "nothing says what the numbers in %s are, and they were read as the %s in each period: write %q in the table's corner to be sure",
			r.Where(l.Table.Area), l.Role.Noun(), l.Role)
	case l.Role == role.OpeningStock && l.Label.Stock() == label.BareStock && l.Reason != facts.IsPinned:
		r.Warnf(l.Table.Spot(l.Line.At), "%s was read as the stock at the start: head it \"Opening stock\" to be sure, or \"Supply\" if that much comes in each period", cell.Quote(l.Heading))
	}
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
