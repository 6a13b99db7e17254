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
	checks := []func(*reading.Reading, *problem){refusePercentages, f.refuseCards, refuseKeys, refuseDatedSupplies, refuseStatus, f.refuseRecipes, f.refuseBackorders, f.refuseRowsOfMeasures}
	for _, check := range checks {
		if !r.Failed() {
			check(r, p)
		}
	}
}

func (f *finder) refuseCards(r *reading.Reading, p *problem) {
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
	r.Failf(s.Spot(), "the rates in %s would change the answer, but %s", r.Where(s.Area()), s.Refused)
}

// refuseKeys refuses numbers that are still for several scenarios, after those of the base have been picked out.
func refuseKeys(r *reading.Reading, p *problem) {
	for _, s := range slices.Concat(p.lanes(), p.lists) {
		if k := s.By[keys.Scenario]; k != nil && (k.IsConstant() || k.Len() > 1 && s.Table.RepeatsRows()) {
			r.Failf(k.Spot(0), "the numbers in %s are for several scenarios, in a layout that is not read: give each scenario its rows, with a column Scenario", r.Where(s.Table.Area))
			return
		}
	}
}

// refuseDatedSupplies refuses to add up the supplies of many dates against orders that have dates too.
func refuseDatedSupplies(r *reading.Reading, p *problem) {
	supply := slices.IndexFunc(p.lists, func(l *facts.Series) bool { return l.Role == role.Supply && isDated(l) })
	if supply < 0 || !slices.ContainsFunc(p.lists, func(l *facts.Series) bool { return l.Role.IsDemand() && (isDated(l) || l.RunsOverPeriods()) }) {
		return
	}
	t := p.lists[supply].Table
	dates := t.Column(role.Date)
	r.Failf(t.Spot(dates.At), "the supplies have dates, and the demands are for several too: head this column Period if each row is the supply of one of several periods, or add the row \"Ignore, %s\" if all is there from the start",
		r.Address(dates.Cells()))
}

func hasSpan(l *facts.Series) bool { return unit.In(l.Heading).Span.Stated() }

// isDated reports whether a list gives some place several numbers, on different dates.
func isDated(l *facts.Series) bool {
	dates := l.Table.Column(role.Date)
	return dates != nil && (l.Table.Orders != nil || l.Table.RepeatsRows()) && dates.Varies()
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
