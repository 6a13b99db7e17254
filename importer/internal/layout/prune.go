package layout

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

const (
	isPlan     = "it holds shipments, not rates"
	isOverPlan = "it is worked out from the shipments"
	isInput    = "the rates are worked out from it"
	notRates   = "it holds no rates between these sources and destinations"
)

// prune leaves out the blocks that are not rates: shipments, what is worked out
// from them, what the rates are worked out from, and the other columns of a list.
func (f *finder) prune() {
	for _, b := range f.blocks {
		if b.table.Written {
			return
		}
	}
	for _, step := range []func(*block){f.pruneColumn, f.pruneExtra, f.prunePlan, f.pruneFormulas, f.pruneAttributes} {
		for _, b := range f.blocks {
			if b.leftOut == "" && f.ctx.Err() == nil {
				step(b)
			}
		}
	}
}

// pruneColumn keeps a route list's column with an unknown heading only if there is no better one.
func (f *finder) pruneColumn(b *block) {
	switch lone := len(b.layers) == 1; {
	case b.title.subject == unsupported, b.title.subject == capacity && lone && b.title.bound == label.Low && b.title.boundBy.Label.Extreme():
		b.leftOut = "fixed costs and floors on single lanes are not modelled"
	case b.table.Routes == nil:
	case b.title.subject == shipments:
		b.leftOut, b.plan = isPlan, true
	case !slices.ContainsFunc(f.byTable[b.table], func(o *block) bool {
		return o != b && o.title.stated() && !o.column.Label.Has(label.Total) && (!b.title.stated() || o.title.subject == b.title.subject)
	}):
	case b.column.Label.Has(label.Total) && b.title.stated():
		if !f.sumsColumns(b) && !f.replacesParts(b) {
			b.leftOut = "it is a total, not a rate"
		}
	case !b.title.stated() && b.title.subject != capacity:
		b.leftOut = "its heading names no objective; add (min) or (max) to it if it is one"
	}
}

// prunePlan leaves out a block that looks more like shipments than another one over the same places does.
func (f *finder) prunePlan(b *block) {
	if b.title.subject == capacity {
		return
	}
	own := f.planSigns(b)
	if !b.title.stated() && (own.titled && own.totalled || b.table.Summed && own.sparse) {
		b.leftOut, b.plan = isPlan, true // even if no rates are to be found
		return
	}
	for _, o := range f.blocksNear(b) {
		if own.score() == 0 {
			return
		}
		if o == b || o.leftOut != "" || o.title.subject == capacity || !own.outweigh(f.planSigns(o), b, o) || !alike(b.layer, o.layer) {
			continue
		}
		b.leftOut, b.plan = isPlan, true
		return
	}
}

// planSigns is what suggests that a block holds shipments.
type planSigns struct {
	// empty: nothing but zeros and blanks. totalled: its rows or columns are added up.
	// sparse: no more lanes are used than a corner solution has.
	empty, totalled, sparse, titled bool
	// used counts the cells that are not zero, up to one more than a corner solution has.
	used int
}

func (s planSigns) score() int {
	score := 0
	for _, sign := range []struct {
		seen   bool
		weight int
	}{{s.empty, 4}, {s.totalled, 2}, {s.titled, 2}, {s.sparse, 1}} {
		if sign.seen {
			score += sign.weight
		}
	}
	return score
}

func (s planSigns) outweigh(other planSigns, b, o *block) bool {
	if s.sparse && other.used <= s.used {
		s.sparse, other.sparse = false, false // both have the same lanes closed
	}
	switch {
	case s.score() <= other.score(), b.title.subject == measure, b.title.sense != label.Unstated:
		return false
	case b.title.stated() && b.title.by.Distance != table.SheetDistance:
		// "Cost" over zeros and sums is the cost of a plan, if there is another such block.
		return b.sheet() == o.sheet() && (s.empty || s.sparse || s.totalled) && (o.title.subject == b.title.subject || o.title.subject == untold)
	case b.sheet() == o.sheet():
		return true
	}
	return s.empty || s.totalled && (s.sparse || s.titled) || s.score() > 1 && (!bordered(b.table) || !bordered(o.table))
}

func bordered(t *table.Table) bool {
	side := func(source bool) func(table.Line) bool {
		return func(l table.Line) bool { return l.Role.OfSource() == source }
	}
	lines := slices.Concat(t.Rows.Labelled, t.Cols.Labelled)
	return slices.ContainsFunc(lines, side(true)) && slices.ContainsFunc(lines, side(false))
}

func (f *finder) planSigns(b *block) planSigns {
	if s, known := f.signs[b]; known {
		return s
	}
	rows, cols := b.ends()
	corner, lanes := rows.Len()+cols.Len()-1, rows.Len()*cols.Len()
	if b.table.Routes != nil {
		lanes = len(b.table.Routes.List)
	}
	used, zeros, area := 0, 0, b.area()
	for _, c := range area.Grid.In(area.Rect) {
		if c.Kind == grid.Number && c.Number == 0 {
			zeros++
		} else if n, ok := f.quiet(c); ok && n == 0 {
			zeros++
		} else if used++; used > corner {
			break
		}
	}
	s := planSigns{
		used:     used,
		empty:    used == 0,
		totalled: b.table.Summed || used <= lanes && f.addsUp(b),
		sparse:   used <= corner && corner < lanes && (zeros > 0 || !bordered(b.table)),
		titled:   b.title.subject == shipments,
	}
	// A long title counts where there are sums to bear it out.
	s.titled = s.titled || s.totalled && b.title.subject == untold && slices.ContainsFunc(b.table.Titles, func(t table.Title) bool {
		return t.Distance <= near && subjectOf(t.Label) == shipments
	})
	f.signs[b] = s
	return s
}

// addsUp reports whether some line holds the sums of the block's rows, or of its columns.
func (f *finder) addsUp(b *block) bool {
	if b.table.Routes != nil {
		return false
	}
	for _, a := range []*table.Axis{&b.table.Rows, &b.table.Cols} {
		for _, line := range slices.Concat(a.Labelled, a.Aside) {
			if f.holdsSums(b.table, a, line) && !f.drawsOnOthers(b.table, a, line) {
				return true
			}
		}
	}
	return false
}

// drawsOnOthers reports whether a line's formulas reach into another table: under a plan of ones, what a column costs is the sum of its rates.
func (f *finder) drawsOnOthers(t *table.Table, a *table.Axis, line table.Line) bool {
	n, _ := formula.At(f.source.Book, t.Spot(a.Pos(line.Index, t.Other(a).Places.List[0].Parts[0].Index)))
	return slices.ContainsFunc(n.Areas(), func(input grid.Area) bool { return !t.Meets(input) })
}

func (f *finder) holdsSums(t *table.Table, a *table.Axis, line table.Line) bool {
	const rounding = 1e-9
	for _, place := range t.Other(a).Places.List {
		cross := place.Parts[0].Index
		total, ok := f.quiet(t.Grid.At(a.Pos(line.Index, cross)))
		rest := total
		for _, along := range a.Places.List {
			n, _ := f.quiet(t.Grid.At(a.Pos(along.Parts[0].Index, cross)))
			rest -= n
		}
		if !ok || max(rest, -rest) > rounding*max(total, 1) {
			return false
		}
	}
	return t.Other(a).Places.Len() > 1 // a single sum may fit by chance
}

func (f *finder) quiet(c grid.Cell) (float64, bool) {
	n, ok := f.source.Quiet(c)
	return n.Central(), ok
}

// pruneFormulas looks at what a block's formulas refer to.
func (f *finder) pruneFormulas(b *block) {
	area := b.area()
	var inputs []grid.Area
	for _, p := range []grid.Pos{area.First, area.Last} {
		n, _ := formula.At(f.source.Book, grid.Spot{Grid: area.Grid, Pos: p})
		inputs = append(inputs, n.Areas()...)
	}
	if len(inputs) == 0 {
		return
	}
	var feeders []*block
	for _, o := range f.blocksNear(b) {
		if o != b && slices.ContainsFunc(inputs, o.area().Meets) {
			feeders = append(feeders, o)
		}
	}
	if slices.ContainsFunc(feeders, func(o *block) bool { return o.plan }) || slices.ContainsFunc(inputs, f.inBlankPlan(b)) {
		b.leftOut = isOverPlan
		return
	}
	isMoney := func(b *block) bool { return b.title.subject != measure && b.title.subject != capacity }
	for _, o := range feeders {
		apart := o.table != b.table && bordered(o.table) && (bordered(b.table) || o.sheet() != b.sheet() && !b.title.stated())
		if o.leftOut == "" && !apart && b.title.subject != capacity && (isMoney(b) || !isMoney(o)) && alike(b.layer, o.layer) {
			o.leftOut = isInput
		}
	}
}

// inBlankPlan tests for a reference to an empty cell from a block of zeros: a plan that is still to be filled in.
func (f *finder) inBlankPlan(b *block) func(grid.Area) bool {
	return func(a grid.Area) bool {
		return a.First == a.Last && a.Grid.At(a.First).Kind == grid.Blank && f.planSigns(b).empty
	}
}

// pruneAttributes leaves out the rest of a supply or demand list that another block needs, such as its latitudes.
func (f *finder) pruneAttributes(b *block) {
	t := b.table
	if t.Routes != nil || len(t.Rows.Labelled) > 0 && len(t.Cols.Labelled) > 0 {
		return
	}
	for _, v := range f.vectorsOf[t] {
		for _, o := range f.blocksNear(b) {
			if o.table == t || o.leftOut != "" || slices.ContainsFunc(f.vectorsOf[o.table], func(own *vector) bool { return own.role == v.role }) {
				continue
			}
			rows, cols := o.ends()
			if v.places.Named && rows.Named && shared(v.places, rows)+shared(v.places, cols) > 0 && !alike(b.layer, o.layer) && !f.hasOpposite(b, v) {
				b.leftOut = notRates
				return
			}
		}
	}
}

// hasOpposite reports whether some list gives the other side's quantities for a block's other axis.
func (f *finder) hasOpposite(b *block, own *vector) bool {
	other, cols := b.ends()
	if other == own.places {
		other = cols
	}
	return slices.ContainsFunc(f.vectorsNear(b), func(v *vector) bool {
		return v.role.OfSource() != own.role.OfSource() && v.places.Named && other.Named && shared(v.places, other) > 0
	})
}
