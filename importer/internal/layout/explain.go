package layout

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// failures picks the incomplete drafts that were meant as problems. Beside real
// problems, a table of something else, such as stock by month, is no fault.
func (f *finder) failures(incomplete, complete []*draft, users map[*table.Table]int, solved []*reading.Reading) []*draft {
	var failed []*draft
	for _, d := range incomplete {
		b := d.first()
		if users[b.table] > 0 || !d.hasSupply() && !d.hasDemand() || !f.isRates(b) && len(solved) > 0 {
			continue
		}
		meant := b.title.stated() && b.title.by.Distance == 0 || !slices.ContainsFunc(b.table.Titles, func(t table.Title) bool {
			return t.Distance == 0 && !t.Label.Has(label.From|label.To|label.Origin|label.Target)
		})
		if len(solved) == 0 || meant && len(f.vectorsOf[b.table]) > 0 || slices.ContainsFunc(around(complete, b.index), func(o *draft) bool {
			return alike(o.first().layer, b.layer) && f.quantified[b.sheet()]
		}) {
			failed = append(failed, d)
		}
	}
	if len(failed)+len(solved) > 0 || len(incomplete) == 0 {
		return failed
	}
	return []*draft{slices.MaxFunc(incomplete, func(a, b *draft) int { return a.first().size() - b.first().size() })}
}

func (l *layer) size() int {
	rows, cols := l.area().Size()
	return rows * cols
}

// explain says what a draft lacks, and where to write it.
func (f *finder) explain(r *reading.Reading, d *draft) {
	t, body := d.first().table, d.first().area()
	sources, destinations := d.places()
	if t.Routes == nil && !d.hasSupply() && !d.hasDemand() && (!sources.Named || !destinations.Named) {
		explainBare(r, t)
		return
	}
	for _, need := range []struct {
		met    bool
		role   table.Role
		places *table.Places
		across bool
	}{{d.hasSupply(), table.Supply, sources, d.transposed}, {d.hasDemand(), table.Demand, destinations, !d.transposed}} {
		if need.met {
			continue
		}
		name, what := need.role.String(), strings.ToLower(need.role.String())
		at, fix := grid.Pos{Row: t.First.Row, Col: t.Last.Col + 1}, "add a column headed \""+name+"\""
		if need.across && t.Routes == nil {
			at, fix = grid.Pos{Row: t.Last.Row + 1, Col: t.First.Col}, "add a row labelled \""+name+"\""
		}
		nearby := f.vectorsNear(d.first())
		if i := slices.IndexFunc(nearby, func(v *vector) bool { return v.role == need.role && f.nearness(d, v) != foreign }); i >= 0 {
			v := nearby[i]
			r.Failf(v.table.Spot(v.area().First), "the %s in %s does not match the places of the rates in %s, such as %s: use the same names in both",
				what, r.Where(v.area()), r.Where(body), cell.Quote(need.places.List[0].Name))
			continue
		}
		r.Failf(t.Spot(at), "the rates in %s have no %s: %s, or a list of places with their %s%s", r.Where(body), what, fix, what, totalHint(t, need.across, name))
	}
}

func totalHint(t *table.Table, across bool, name string) string {
	lines := t.Cols.Aside
	if across {
		lines = t.Rows.Aside
	}
	for _, l := range lines {
		if l.Label.Has(label.Total|label.Shipments) && !l.Derived {
			return "; if " + cell.Quote(l.Heading) + " holds it, rename that to \"" + name + "\""
		}
	}
	return ""
}

// warnOfLines names the rows and columns of a problem's table that were not read.
func (f *finder) warnOfLines(r *reading.Reading, t *table.Table, d *draft) {
	if len(t.Continued) > 0 {
		r.Warnf(t.Spot(t.Continued[0]), "the header comes again here, over other rows, so %s was read as one table", t.Rect)
	}
	for _, b := range f.byTable[t] {
		if !slices.Contains(d.blocks(), b) && b != d.rival && (b.leftOut != "" || !d.holds(t)) {
			warnOfBlock(r, b)
		}
	}
	for _, v := range f.vectorsOf[t] {
		if !slices.Contains(d.vectors, v) && (!d.has(v.role) || len(f.byTable[t]) == 0 && fit(v, d.placesOf(v.role), d.first().table) == 0) {
			r.Warnf(t.Spot(v.line.At), "%s was left out: its places are not those that have a %s", cell.Quote(v.line.Heading), strings.ToLower(v.role.String()))
		}
	}
	if slices.ContainsFunc(f.byTable[t], func(b *block) bool { return b.plan && t.Routes == nil }) {
		return
	}
	f.warnOfAsides(r, t)
}

func (f *finder) warnOfAsides(r *reading.Reading, t *table.Table) {
	for _, a := range []*table.Axis{&t.Cols, &t.Rows} {
		for _, l := range a.Aside {
			if t.Routes != nil && l.Label.Hints(label.Condition) && varies(t, l) {
				r.Warnf(t.Spot(l.At), "%s differs from lane to lane but was not read: every listed lane is open, at its rate as written", cell.Quote(l.Heading))
			}
			if l.Derived || l.Label.Is(label.Remark) || !l.Numeric() || l.Label.Has(label.Total) && f.isTotal(t, a, l) {
				continue
			}
			what := cell.Quote(l.Heading)
			if l.Heading == "" {
				what = "the line of numbers with no heading"
			}
			r.Warnf(t.Spot(l.At), "%s was left out: it is neither a place nor a supply, a demand or a price%s", what, priceHint(l.Label))
		}
	}
}

// priceHint says how to make a place's own cost or price for each unit count.
func priceHint(l label.Label) string {
	if !l.Has(label.Cost|label.Price) || l.Has(label.Fixed|label.Total|label.Leftover) {
		return ""
	}
	return "; the plan and its total ignore it; to count it for each unit, add it to the rates, or head it Buy price or Sell price"
}

// varies reports whether a route list's column holds different things.
func varies(t *table.Table, column table.Line) bool {
	text := func(r table.Route) string {
		return label.Key(t.Grid.At(grid.Pos{Row: int(r.Row), Col: column.Index}).String())
	}
	return slices.ContainsFunc(t.Routes.List, func(r table.Route) bool { return text(r) != text(t.Routes.List[0]) })
}

// isTotal reports whether a line headed Total is one: the foot of a list, a lone figure, or the sums of the body.
func (f *finder) isTotal(t *table.Table, a *table.Axis, l table.Line) bool {
	if t.Routes != nil || t.Other(a).Places.Len() < 2 {
		return true
	}
	last := t.Other(a).Places.List[t.Other(a).Places.Len()-1].Parts[0].Index
	return t.Grid.At(a.Pos(l.Index, last)).Kind == grid.Blank || f.holdsSums(t, a, l)
}

func warnOfBlock(r *reading.Reading, b *block) {
	a, named := b.area(), ""
	if text := b.title.by.Text; text != "" && b.title.by.Distance != table.SheetDistance {
		named = " (" + cell.Quote(text) + ")"
	} else if b.table.Routes != nil {
		named = " (" + cell.Quote(b.column.Heading) + ")"
	}
	reason := b.leftOut
	if reason == "" {
		reason = "it is not among the problem's rates"
	}
	r.Warnf(grid.Spot{Grid: a.Grid, Pos: a.First}, "the block %s%s was left out: %s", a.Rect, named, reason)
}

// warnOfTable names a table that no problem read, to the problems on its sheet or over its places.
func (f *finder) warnOfTable(solved []*reading.Reading, complete []*draft, t *table.Table) {
	blocks := f.byTable[t]
	models := len(solved) - len(complete)
	for i, r := range solved {
		onSheet := r.Home == t.Grid
		if len(blocks)+len(f.vectorsOf[t]) == 0 && (t.Routes != nil || !t.Rows.Places.Named || len(solved) > reach) {
			return
		}
		if len(solved) > reach && (!onSheet || max(r.At.Row-t.First.Row, t.First.Row-r.At.Row) > reach) {
			continue
		}
		switch {
		case len(blocks) > 0 && (onSheet || i >= models && !f.quantified[t.Grid] && alike(complete[i-models].first().layer, blocks[0].layer)):
			warnOfBlock(r, blocks[0])
		case onSheet && i >= models && len(blocks)+len(f.vectorsOf[t]) == 0 && complete[i-models].mentions(t.Rows.Places):
			r.Warnf(t.Spot(t.First), "the numbers in %s were left out: no heading says what they are", t.Rect)
		case f.isList(t) && (onSheet || i >= models && f.listsPlacesOfOnly(complete, t)):
			r.Warnf(t.Spot(t.First), "the list %s was left out: it does not match the places, or they have these numbers already", t.Rect)
		}
	}
}

func (f *finder) isList(t *table.Table) bool {
	return len(f.vectorsOf[t]) > 0 && f.vectorsOf[t][0].places.Len() > 1
}

// listsPlacesOfOnly reports whether there is one problem, and a list of nothing but quantities is over its places.
func (f *finder) listsPlacesOfOnly(complete []*draft, t *table.Table) bool {
	return len(complete) == 1 && len(f.byTable[t]) == 0 && complete[0].mentions(f.vectorsOf[t][0].places)
}

func explainBare(r *reading.Reading, t *table.Table) {
	r.Failf(t.Spot(t.First), "the numbers in %s have no labels, so supply cannot be told from demand: write \"Supply\" above the column of supplies, "+
		"and \"Demand\" to the left of the row of demands, inserting a row and a column for them", r.Where(t.Area))
}

// warnOfRest points out rates that were added beside a Solver model's ranges, and so are no part of it.
func warnOfRest(r *reading.Reading, t *table.Table) {
	if t.Routes != nil || t.Rows.Places.Len() < 2 || t.Cols.Places.Len() < 2 || !t.Rows.Places.Named || !t.Cols.Places.Named {
		return
	}
	body := t.Body()
	last := grid.Area{Grid: t.Grid, Rect: grid.Span(body.Last, body.Last)}
	if len(r.Areas) > 0 && r.Areas[0].Meets(body) && t.Grid.At(body.Last).Kind != grid.Blank && !slices.ContainsFunc(r.Areas, last.Meets) {
		r.Warnf(t.Spot(body.Last), "the Solver model covers only part of the table %s: widen its ranges in Solver to take in the rest", body.Rect)
	}
}

// explainSkipping says, by its first unread table, why a sheet may hold no problem.
func (f *finder) explainSkipping(t *table.Table, skipped map[*grid.Grid]string) {
	blocks := f.byTable[t]
	if _, told := skipped[t.Grid]; !told && len(blocks) > 0 {
		skipped[t.Grid] = "its table at " + t.String() + " has no supplies and demands"
		if blocks[0].leftOut != "" {
			skipped[t.Grid] = "its table at " + t.String() + " was left out: " + blocks[0].leftOut
		}
	}
}
