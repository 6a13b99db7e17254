package problems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file refuses by name what would change the answer and cannot be modelled.

// refuseUnmodelled records the first such thing that a problem has, as its one fault.
func (f *finder) refuseUnmodelled(r *reading.Reading, p *problem) {
	checks := []func(*reading.Reading, *problem){refusePercentages, f.refuseSteps, refuseKeys, refuseDatedSupplies, refuseTotalsOfPeriods, refuseStatus, f.refuseRecipes}
	for _, check := range checks {
		if !r.Failed() {
			check(r, p)
		}
	}
}

func (f *finder) refuseSteps(r *reading.Reading, p *problem) {
	for _, s := range p.stages {
		for _, o := range f.LanesNear(s.first().Table) {
			if o.Refused != "" && o.Alike(s.first().Series) {
				refuseSeries(r, o)
				return
			}
		}
	}
}

func refuseSeries(r *reading.Reading, s *facts.Series) {
	r.Failf(s.Spot(), "%s in %s would change the answer, but %s are not modelled: give each band one rate for the whole shipment", cell.Quote(s.Heading), r.Where(s.Area()), s.Refused)
}

// refuseKeys refuses numbers that are given for several periods or scenarios.
func refuseKeys(r *reading.Reading, p *problem) {
	all := slices.Concat(p.lanes(), p.lists)
	for _, kind := range []keys.Kind{keys.Period, keys.Scenario} {
		for _, s := range all {
			switch k := s.By[kind]; {
			case k == nil:
			case k.IsConstant():
				r.Failf(k.Spot(0), "the numbers in %s are for several %s, such as %s, and %s are not modelled: keep one, headed %q",
					r.Where(s.Table.Area), kind, cell.Quote(k.Names[0].Text), kind, s.Role)
				return
			case k.Len() > 1 && s.Table.RepeatsRows():
				heading := grid.Spot{Grid: k.Grid, Pos: grid.Pos{Row: max(0, k.Area().First.Row-1), Col: k.Area().First.Col}}
				r.Failf(heading, "the column %s gives several %s, and %s are not modelled: keep the rows of one, or put each on a sheet of its own", cell.Quote(k.Heading), kind, kind)
				return
			}
		}
	}
}

// refuseDatedSupplies refuses to add up the supplies of many dates against orders that have dates too.
func refuseDatedSupplies(r *reading.Reading, p *problem) {
	supply := slices.IndexFunc(p.lists, func(l *facts.Series) bool { return l.Role == role.Supply && isDated(l) })
	if supply < 0 || !slices.ContainsFunc(p.lists, func(l *facts.Series) bool { return l.Role.IsDemand() && isDated(l) }) {
		return
	}
	t := p.lists[supply].Table
	dates := t.Column(role.Date)
	r.Failf(t.Spot(dates.At), "the supplies and the orders both have dates: head this column Period if each row is the supply of one of several periods, or add the row \"Ignore, %s\" if all is there from the start",
		r.Address(dates.Cells()))
}

func hasSpan(l *facts.Series) bool { return unit.In(l.Heading).Span.Stated() }

// isDated reports whether a list gives some place several numbers, on different dates.
func isDated(l *facts.Series) bool {
	dates := l.Table.Column(role.Date)
	return dates != nil && (l.Table.Orders != nil || l.Table.RepeatsRows()) && dates.Varies()
}

// refuseTotalsOfPeriods refuses to plan a year at once, from the Total beside the months, unless the supplies are for no period.
func refuseTotalsOfPeriods(r *reading.Reading, p *problem) {
	isTotal := func(l *facts.Series) bool {
		return l.Line.Label.Has(label.Total) && isByPeriod(l.Table) && !l.Table.Bordered()
	}
	demand := slices.IndexFunc(p.lists, func(l *facts.Series) bool { return l.Role.IsDemand() && isTotal(l) })
	isSupplyOfSpan := func(l *facts.Series) bool { return l.Role == role.Supply && (isTotal(l) || hasSpan(l)) }
	if demand < 0 || !slices.ContainsFunc(p.lists, isSupplyOfSpan) {
		return
	}
	t := p.lists[demand].Table
	r.Failf(t.Spot(t.First), "the numbers in %s are for several periods, and periods are not modelled: keep one, headed \"Demand\"", r.Where(t.Area))
}

// refuseStatus refuses to plan with rows that a column such as Status calls closed or cancelled.
func refuseStatus(r *reading.Reading, p *problem) {
	for _, t := range p.tables() {
		for _, l := range t.WordColumns() {
			if !l.Label.Heads(label.Condition) || slices.ContainsFunc(t.Lanes, func(s *facts.Series) bool { return s.Line == l }) {
				continue
			}
			if cells := endedCells(l); len(cells) > 0 && l.Varies() {
				refuseRows(r, l, cells)
				return
			}
		}
	}
}

// endedCells returns the cells of a column that say of their rows that they no longer count.
func endedCells(l *facts.Line) (cells []grid.Spot) {
	a, isEnded := l.Cells(), map[string]bool{}
	for p, c := range a.Grid.In(a.Rect) {
		if _, known := isEnded[c.Text]; !known {
			isEnded[c.Text] = label.Parse(c.Text).Says(label.Ended)
		}
		if isEnded[c.Text] {
			cells = append(cells, grid.Spot{Grid: a.Grid, Pos: p})
		}
	}
	return cells
}

func refuseRows(r *reading.Reading, l *facts.Line, cells []grid.Spot) {
	const mostNamed = 5
	t, fix := l.Axis.Table, fmt.Sprintf("delete those %d rows", len(cells))
	if len(cells) <= mostNamed {
		var rows []string
		for _, at := range cells {
			rows = append(rows, r.Address(t.Range(grid.Pos{Row: at.Row, Col: t.First.Col}, grid.Pos{Row: at.Row, Col: t.Last.Col})))
		}
		fix = fmt.Sprintf("add the row \"Ignore, %s\"", strings.Join(rows, "; "))
	}
	r.Failf(cells[0], "%s says %s, and a status is not modelled: if such rows are not to count, %s; if they are, add the row \"Ignore, %s\"",
		cell.Quote(l.Heading), cell.Quote(cells[0].Cell().Text), fix, r.Address(l.Cells()))
}

// refuseRecipes refuses a problem whose products are made of one another.
func (f *finder) refuseRecipes(r *reading.Reading, p *problem) {
	const message = "%s, so some products seem to be made of others, and bills of materials are not modelled: give the supplies in the products that are ordered"
	var supplied, demanded []*keys.Key
	for _, l := range p.lists {
		if k := l.By[keys.Product]; k != nil && l.Role == role.Supply {
			supplied = append(supplied, k)
		} else if k != nil && l.Role == role.Demand {
			demanded = append(demanded, k)
		}
	}
	if len(demanded) == 0 {
		return
	}
	isSupplied := func(k *keys.Key) bool {
		return slices.ContainsFunc(supplied, func(o *keys.Key) bool {
			return k.Shared(o) > 0 || slices.ContainsFunc(o.Names, func(n keys.Name) bool { return label.IsAll(n.Text) || len(label.Listed(n.Text)) > 1 })
		})
	}
	if len(supplied) > 0 && !slices.ContainsFunc(demanded, isSupplied) {
		r.Failf(demanded[0].Spot(0), message, "no source has any product that is ordered")
		return
	}
	for _, t := range keys.Around(f.Tables, p.lists[0].Table.Index) {
		for _, title := range t.AllTitles() {
			if title.Label.NamesRecipes() {
				r.Failf(t.Spot(t.First), message, "there is a table titled "+cell.Quote(title.Text))
				return
			}
		}
	}
}
