package problems

import (
	"cmp"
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
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file says what was understood of an input that has no whole problem, and what is missing.

// diagnose returns the one refusal of a book that has no problem, or none if it has nothing like rates.
func (f *finder) diagnose(partial []*problem) []Found {
	if i := slices.IndexFunc(f.Lanes, func(s *facts.Series) bool { return s.Refused != "" }); i >= 0 {
		r := f.New(f.Lanes[i].Sheet(), f.Lanes[i].Table.First)
		refuseSeries(r, f.Lanes[i])
		return []Found{{Reading: r}}
	}
	if len(partial) > 0 {
		return []Found{f.refuse(slices.MaxFunc(partial, compareLikelihood))}
	}
	if len(f.Lists) > 0 || len(f.Tables) == 0 {
		return nil
	}
	t := f.Tables[0]
	if t.Routes != nil || t.Cols.Key.Named || t.Last.Row == t.First.Row {
		return nil
	}
	r := f.New(t.Grid, t.First)
	refuseBare(r, t)
	return []Found{{Reading: r}}
}

// compareLikelihood orders problems by how much of one each has.
func compareLikelihood(a, b *problem) int {
	score := func(p *problem) (score int) {
		m := p.first()
		for _, sign := range []bool{m.isTableOfRates(), m.isTableOfRates(), m.title.IsMoney(), m.title.Stated(), p.hasSupply() || p.hasDemand(), !isByPeriod(m.Table)} {
			if sign {
				score++
			}
		}
		return score
	}
	size := func(p *problem) int {
		rows, cols := p.first().Area().Size()
		return rows * cols
	}
	return cmp.Or(score(a)-score(b), size(a)-size(b))
}

// refuseUnfinished refuses the tables that were meant as problems beside those that are. A table of something else, such as stock by month, is no fault.
func (f *finder) refuseUnfinished(partial []*problem, found []Found) (refused []Found) {
	used := map[*facts.Table]bool{}
	for _, other := range found {
		for _, t := range other.Tables {
			used[t] = true
		}
	}
	for _, p := range partial {
		m := p.first()
		if used[m.Table] || !m.isTableOfRates() || isByPeriod(m.Table) {
			continue
		}
		if !slices.ContainsFunc(p.lists, func(l *facts.Series) bool {
			spareQuantity := l.Role.IsQuantity() && !used[l.Table]
			return spareQuantity && !l.Guessed && l.Sheet() == m.Sheet()
		}) {
			continue // it has no quantities of its own
		}
		isCopy := slices.ContainsFunc(f.stagesNear(p.stages[0]), func(o *stage) bool { return used[o.first().Table] && sameLanes(o.first(), m) })
		if isCopy || len(m.Table.Lists) > 0 && hasCornerOfRates(m) {
			refused = append(refused, f.refuse(p))
		}
	}
	return refused
}

// hasCornerOfRates reports whether a table's corner names rates or places, or is empty. "Item" heads a table of something else.
func hasCornerOfRates(m *measure) bool {
	if !m.IsMatrix() {
		return m.title.Stated() && m.From.Len() > 1 && m.To.Len() > 1
	}
	isForeign := func(t table.Title) bool {
		return t.Distance == 0 && !t.Label.Has(label.From|label.To|label.Origin|label.Target)
	}
	return m.title.Stated() && m.title.By.Distance == 0 || !slices.ContainsFunc(m.Table.Titles, isForeign)
}

// refuse says what a problem has, what it lacks, and where to write that.
func (f *finder) refuse(p *problem) Found {
	r, m := f.start(p), p.first()
	found := Found{Reading: r, Tables: p.tables()}
	named := m.From.Named && m.To.Named
	noQuantities := !p.hasSupply() && !p.hasDemand()
	if noQuantities && !named && !m.Table.Pinned {
		refuseBare(r, m.Table)
		return found
	}
	markRead(r, p)
	if f.refuseUnmodelled(r, p); r.Failed() {
		return found
	}
	s, lacking := p.stages[0], role.Supply
	if p.hasSupply() {
		s, lacking = p.stages[len(p.stages)-1], role.Demand
	}
	if !f.refusePeriods(r, s, lacking) && !f.refuseMismatch(r, p, s, lacking) {
		refuseLack(r, p, s, lacking)
	}
	return found
}

// markRead keeps the audit from suspecting what was understood of a refused problem.
func markRead(r *reading.Reading, p *problem) {
	for _, s := range slices.Concat(p.lanes(), p.lists) {
		r.Used(s.Role.String(), s.Area())
	}
}

// isByPeriod reports whether a table's rows or columns are headed by weeks or months.
func isByPeriod(t *facts.Table) bool {
	return facts.NamesPeriods(t.Rows.Key) || facts.NamesPeriods(t.Cols.Key)
}

// refusePeriods finds a table of the places by period, which may be the missing quantity.
func (f *finder) refusePeriods(r *reading.Reading, s *stage, lacking role.Role) bool {
	end := s.end(lacking.OfSource())
	for _, t := range keys.Around(f.Tables, s.first().Table.Index) {
		for _, a := range t.Axes() {
			if facts.NamesPeriods(a.Key) && (t == s.first().Table || a.Other.Key.Meets(end)) {
				r.Failf(a.Key.Spot(0), "the numbers in %s are for several periods, such as %s, but nothing says what they are: write %q in the table's corner, or above it, if they are that",
					r.Where(t.Area), cell.Quote(a.Key.Names[0].Text), lacking)
				return true
			}
		}
	}
	return false
}

// refuseMismatch finds a list of the missing quantity whose names are not those of the rates.
func (f *finder) refuseMismatch(r *reading.Reading, p *problem, s *stage, lacking role.Role) bool {
	for _, l := range f.ListsNear(s.first().Table) {
		if l.Role == lacking && f.scopeOf(p.stages, l) != foreign && l.Places != s.end(!lacking.OfSource()) {
			r.Failf(l.First(0), "the %s in %s does not match the places of the rates in %s, such as %s: use the same names in both",
				lacking.Noun(), r.Where(l.Area()), r.Where(s.first().Area()), cell.Quote(s.end(lacking.OfSource()).Names[0].Text))
			return true
		}
	}
	return false
}

func refuseLack(r *reading.Reading, p *problem, s *stage, lacking role.Role) {
	t := s.first().Table
	at, lines := grid.Pos{Row: t.First.Row, Col: t.Last.Col + 1}, t.Cols.Lines
	fix := fmt.Sprintf("add a column headed %q", lacking)
	if s.end(lacking.OfSource()).Across {
		at, lines = grid.Pos{Row: t.Last.Row + 1, Col: t.First.Col}, t.Rows.Lines
		fix = fmt.Sprintf("add a row labelled %q", lacking)
	}
	missing := "no " + lacking.Noun()
	if !p.hasSupply() && !p.hasDemand() {
		missing, fix = "no supply and no demand", fix+` and likewise a "Demand"`
	}
	otherwise := fmt.Sprintf("if it is there already, give its heading or its range in a row \"Read %s\"", lacking.Noun())
	isTotal := func(l *facts.Line) bool {
		return l.Role == role.Aside && !l.Harmless && l.Label.Has(label.Total|label.Shipments)
	}
	if i := slices.IndexFunc(lines, isTotal); i >= 0 {
		otherwise = fmt.Sprintf("if %s holds it, rename that to %q", cell.Quote(lines[i].Heading), lacking)
	}
	r.Failf(t.Spot(at), "%s, but %s: %s, or a list of the places with theirs; %s", understood(r, p), missing, fix, otherwise)
}

// understood says what was found of a problem.
func understood(r *reading.Reading, p *problem) string {
	var parts []string
	for _, s := range p.stages {
		parts = append(parts, fmt.Sprintf("rates from %s to %s in %s", count(s.end(true)), count(s.end(false)), r.Where(s.first().Area())))
	}
	if i := slices.IndexFunc(p.lists, func(l *facts.Series) bool { return l.Role.IsQuantity() }); i >= 0 {
		parts = append(parts, fmt.Sprintf("a %s in %s", p.lists[i].Role.Noun(), r.Where(p.lists[i].Area())))
	}
	return "there are " + strings.Join(parts, ", and ")
}

func count(places *keys.Key) string {
	if places.Len() == 1 {
		return "1 place"
	}
	return fmt.Sprintf("%d places", places.Len())
}

// refuseBare proposes the rows to paste, for the usual convention: supplies in the last column, and demands in the last row.
func refuseBare(r *reading.Reading, t *facts.Table) {
	proposal := ""
	rows, cols := t.Table.Rows.Lines, t.Table.Cols.Lines
	if cell.Classify(t.Grid.At(t.First)) == cell.Value { // what seemed to number the places may be rates
		if len(rows) > 0 && rows[0].Index > t.First.Row {
			rows = slices.Concat([]table.Line{{Index: t.First.Row}}, rows)
		}
		cols = slices.Concat(t.Table.Names, cols)
	}
	if len(rows) > 1 && len(cols) > 1 {
		cells := func(top, left, bottom, right int) grid.Rect {
			return grid.Span(grid.Pos{Row: rows[top].Index, Col: cols[left].Index}, grid.Pos{Row: rows[bottom].Index, Col: cols[right].Index})
		}
		m, n := len(rows)-1, len(cols)-1
		proposal = fmt.Sprintf("; or, if the supplies are the last column and the demands the last row, paste these three rows under the table: "+
			"\"Read rates, %s\", \"Read supply, %s\", \"Read demand, %s\"", cells(0, 0, m-1, n-1), cells(0, n, m-1, n), cells(m, 0, m, n-1))
	}
	r.Failf(t.Spot(t.First), "the numbers in %s have no labels, so supply cannot be told from demand: write \"Supply\" above the column of supplies, "+
		"and \"Demand\" to the left of the row of demands%s", r.Where(t.Area), proposal)
}
