package recognize

import (
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// meantAsProblems picks the incomplete drafts that deserve a refusal. Beside real
// problems, a table of something else, such as stock by month, is no fault.
func (f *finder) meantAsProblems(incomplete, complete []*draft, users map[*table.Table]int, solved bool) (failed []*draft) {
	for _, d := range incomplete {
		g := d.first()
		if users[g.Table] > 0 || !d.hasSupply() && !d.hasDemand() || !f.isRates(g) && solved {
			continue
		}
		titled := g.title.Stated() && g.title.By.Distance == 0 || !slices.ContainsFunc(g.Table.Titles, func(t table.Title) bool {
			return t.Distance == 0 && !t.Label.Has(label.From|label.To|label.Origin|label.Target)
		})
		if !solved || titled && len(f.VectorsOf(g.Table)) > 0 || f.quantified[g.sheet()] && slices.ContainsFunc(rules.Around(complete, g.Index), func(o *draft) bool { return sameLanes(o.first(), g) }) {
			failed = append(failed, d)
		}
	}
	if likely := slices.DeleteFunc(slices.Clone(failed), func(d *draft) bool { return !f.isRates(d.first()) || byPeriod(d.first().Table) != nil }); len(likely) > 0 {
		return likely
	}
	if len(failed) > 0 || solved || len(incomplete) == 0 {
		return failed
	}
	size := func(d *draft) int { rows, cols := d.first().Area().Size(); return rows * cols }
	return []*draft{slices.MaxFunc(incomplete, func(a, b *draft) int { return size(a) - size(b) })}
}

// refuse says what a draft lacks, and where to write it.
func (f *finder) refuse(r *reading.Reading, d *draft) {
	t, body := d.first().Table, d.first().Area()
	if t.Routes == nil && !d.hasSupply() && !d.hasDemand() && (!d.side(true).Named || !d.side(false).Named) && !f.Pinned(t) {
		refuseBare(r, t)
		return
	}
	for _, s := range d.stages {
		r.Used("Rates", s.first().Area())
	}
	for _, v := range d.vectors {
		r.Used(v.Role.String(), v.Area())
	}
	if !d.hasSupply() {
		f.refuseLack(r, d.stages[0], table.Supply, body)
	}
	if !d.hasDemand() {
		f.refuseLack(r, d.stages[len(d.stages)-1], table.Demand, body)
	}
}

func (f *finder) refuseLack(r *reading.Reading, d *draft, role table.Role, body grid.Area) {
	t, places := d.first().Table, d.side(role.OfSource())
	for _, o := range rules.Around(f.Tables, d.first().Index) {
		if l := byPeriod(o); l != nil && (o == t || o.Routes == nil && (o.Rows.Places.SharesNames(places) || o.Cols.Places.SharesNames(places))) {
			r.Failf(o.Spot(l.At), "the numbers in %s are for several periods, such as %s, and periods are not modelled: keep one period, headed %q", r.Where(o.Area), cell.Quote(l.Heading), role)
			return
		}
	}
	nearby := f.VectorsNear(t)
	if i := slices.IndexFunc(nearby, func(v *spec.Vector) bool {
		return v.Role == role && f.nearness(d, v) != foreign && v.Places != d.side(!role.OfSource())
	}); i >= 0 {
		r.Failf(nearby[i].First(0), "the %s in %s does not match the places of the rates in %s, such as %s: use the same names in both",
			role.Noun(), r.Where(nearby[i].Area()), r.Where(body), cell.Quote(places.List[0].Name))
		return
	}
	at, fix, lines := grid.Pos{Row: t.First.Row, Col: t.Last.Col + 1}, "add a column headed", t.Cols.Lines
	if places.Across {
		at, fix, lines = grid.Pos{Row: t.Last.Row + 1, Col: t.First.Col}, "add a row labelled", t.Rows.Lines
	}
	hint := fmt.Sprintf("; or, if it is there already, give its range in a row \"Read %s\"", role.Noun())
	if i := slices.IndexFunc(lines, func(l table.Line) bool {
		return l.Role == table.Aside && l.Label.Has(label.Total|label.Shipments) && !l.Harmless
	}); i >= 0 {
		hint = fmt.Sprintf("; if %s holds it, rename that to %q", cell.Quote(lines[i].Heading), role)
	}
	r.Failf(t.Spot(at), "the rates in %s have no %s: %s %q, or a list of places with their %s%s", r.Where(body), role.Noun(), fix, role, role.Noun(), hint)
}

// byPeriod returns the first of a table's lines that are headed by weeks or months, if there are several.
func byPeriod(t *table.Table) *table.Line {
	dated := func(l table.Line) bool {
		return l.Reason == rules.OfPeriod || l.Role == table.Place && (l.Label.Hints(label.Period|label.Month) || t.Grid.At(l.At).Kind == grid.Date)
	}
	for _, a := range t.Axes() {
		if i := slices.IndexFunc(a.Lines, dated); i >= 0 && i+1 < len(a.Lines) && dated(a.Lines[i+1]) {
			return &a.Lines[i]
		}
	}
	return nil
}

// refuseBare refuses a book whose first table is numbers with no labels at all.
func (f *finder) refuseBare() []Found {
	if len(f.Vectors) > 0 || len(f.Tables) == 0 {
		return nil
	}
	t := f.Tables[0]
	if t.Routes != nil || t.Cols.Places.Named || t.Last.Row == t.First.Row {
		return nil
	}
	r := f.New(t.Grid, t.First)
	refuseBare(r, t)
	return []Found{{Reading: r}}
}

// refuseBare proposes the rows to paste, for the usual convention: supplies in the last column, and demands in the last row.
func refuseBare(r *reading.Reading, t *table.Table) {
	proposal := ""
	rows, cols := t.Rows.Lines, t.Cols.Lines
	if cell.Classify(t.Grid.At(t.First)) == cell.Value { // what seemed to number the places may be rates
		if len(rows) > 0 && rows[0].Index > t.First.Row {
			rows = slices.Concat([]table.Line{{Index: t.First.Row}}, rows)
		}
		cols = slices.Concat(t.Names, cols)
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

// otherHalf returns a draft that seems to be cut off from a problem's table: it has the same places on
// one side and none of them on the other, and lacks the very quantities that the problem has for them.
func otherHalf(d *draft, incomplete []*draft) *draft {
	for _, o := range rules.Around(incomplete, d.first().Index) {
		g := o.first()
		if g.sheet() != d.first().sheet() || o.hasSupply() == o.hasDemand() || !g.title.SameAs(d.first().title) && g.title.Subject != rules.Untold ||
			!slices.ContainsFunc(o.vectors, func(v *spec.Vector) bool { return v.Role.IsQuantity() && !slices.Contains(d.vectors, v) }) {
			continue
		}
		common := o.hasDemand()
		ours, theirs := d.side(common), o.side(common)
		if _, overlap := d.side(!common).Match(o.side(!common)); ours.SharesNames(theirs) && ours.Shared(theirs) == max(ours.Len(), theirs.Len()) && overlap == 0 {
			return o
		}
	}
	return nil
}

// warnOfSiblings points out another problem that may be part of this one: it has the very same supplies and other
// destinations, or the very same demands and either supplies of its own or costs of another kind.
func warnOfSiblings(r *reading.Reading, d *draft, complete []*draft) {
	for _, o := range rules.Around(complete, d.first().Index) {
		shares := func(role table.Role) bool {
			return slices.ContainsFunc(d.vectors, func(v *spec.Vector) bool { return v.Role == role && slices.Contains(o.vectors, v) })
		}
		own, other := d.first(), o.first()
		switch {
		case o == d:
			continue
		case !shares(table.Demand):
			if !shares(table.Supply) || d.side(false).SharesNames(o.side(false)) {
				continue
			}
			r.Warnf(own.Spot(), "this table and %s serve different destinations from the same supplies, and were solved apart, each with all of the supply: if they are one problem, put their rates in one table", r.Where(other.Area()))
		case !shares(table.Supply) && own.sheet() == other.sheet():
			r.Warnf(own.Spot(), "this table and %s serve the same demands from different supplies, and were solved apart: if they are one problem, put their rates in one table", r.Where(other.Area()))
		case shares(table.Supply) && own.HoldsMoney() && other.HoldsMoney() && own.title.Kind() != other.title.Kind():
			r.Warnf(own.Spot(), "%s in %s is for the same lanes, and was solved as a problem of its own: if both are to be paid, add them up in one table", cell.Quote(other.title.Name), r.Where(other.Area()))
		default:
			continue
		}
		return
	}
}
