package contracts

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// tier is one row of a discount.
type tier struct {
	model.Discount
	row int
	// end is where the sheet says that it stops, or nil.
	end *uncertain.Number
}

// readDiscounts makes one discount of the rows that select the same lanes.
func (r *tableReader) readDiscounts() {
	if r.refuseMarginal() {
		return
	}
	var order []string
	tiers := map[string][]tier{}
	for _, row := range r.rows() {
		t, ok := r.readTier(row)
		if !ok {
			continue
		}
		key := t.Where.String()
		if tiers[key] == nil {
			order = append(order, key)
		}
		tiers[key] = append(tiers[key], t)
	}
	for _, key := range order {
		r.addDiscount(tiers[key])
	}
	if r.Failed() {
		return
	}
	if err := r.Problem.Validate(); err != nil {
		r.Failf(r.cell(r.t.First.Row, discount), "%v", err)
	}
}

// refuseMarginal looks for words, in the table or just around it, which say that a tier is only for the units above it.
func (r *tableReader) refuseMarginal() bool {
	const around = 2
	near := r.t.Rect
	near.First.Row, near.Last.Row = max(0, near.First.Row-around), near.Last.Row+around
	isSelector := func(p grid.Pos) bool { return r.t.Contains(p) && slices.Contains(r.selectors[:], p.Col) }
	for p, c := range r.t.Grid.In(near) {
		if c.Kind == grid.Text && !isSelector(p) && label.SaysMarginal(c.Text) {
			r.Failf(r.t.at(p.Row, p.Col), "%s speaks of tiers that apply only to the units above them, and those are not modelled: give the share that comes off all the freight once a tier is reached",
				cell.Quote(c.Text))
			return true
		}
	}
	return false
}

// readTier reports false for a row that has none, and after a fault.
func (r *tableReader) readTier(row int) (t tier, ok bool) {
	from, off := r.cell(row, tierStart), r.cell(row, discount)
	isBlank := func(at grid.Spot) bool { return textAt(at) == "" || label.IsDash(textAt(at)) }
	switch {
	case isBlank(from) && isBlank(off):
		return t, false
	case isBlank(from):
		r.Failf(from, "the discount has no quantity from which it applies: write one, or 0 if it always does")
		return t, false
	case textAt(off) == "":
		r.Failf(off, "the tier has no discount: write one, such as 5%%, or delete the row")
		return t, false
	}
	where, _, ok := r.lanes(r.selecting(row), off)
	if !ok {
		return t, false
	}
	t = tier{Discount: model.Discount{Name: r.name(row), Where: where}, row: row}
	of := cell.Quote(t.Title())
	start, share := r.quantity(from, tierStart, of), r.share(off, discount)
	t.end = r.quantity(r.cell(row, tierEnd), tierEnd, of)
	switch {
	case start == nil || share == nil:
		return t, false
	case start.Kind() != uncertain.KindExact:
		r.Failf(from, "%s is not one number: write the quantity at which the tier starts", cell.Quote(textAt(from)))
		return t, false
	case share.Low() == 1:
		r.Failf(off, "the discount is 100%%: write a smaller one with its percent sign, as in 1%%")
		return t, false
	}
	t.From, t.Share = *start, *share
	return t, true
}

// addDiscount takes its name from the tiers, unless each has its own, as Silver and Gold.
func (r *tableReader) addDiscount(tiers []tier) {
	slices.SortStableFunc(tiers, func(a, b tier) int { return cmp.Compare(a.From.Low(), b.From.Low()) })
	tiers = slices.CompactFunc(tiers, func(a, b tier) bool { return a.From.Equal(b.From) && a.Share.Equal(b.Share) })
	name := tiers[0].Name
	if slices.ContainsFunc(tiers, func(t tier) bool { return t.Name != name && t.Name != "" }) {
		name = ""
	}
	for i, t := range tiers {
		if i > 0 {
			r.checkStep(tiers[i-1], t)
		}
		t.Name = name
		r.Problem.Discounts = append(r.Problem.Discounts, t.Discount)
	}
	if last := tiers[len(tiers)-1]; last.end != nil {
		r.Warnf(r.cell(last.row, tierEnd), "the last tier's discount was taken to hold above this quantity too: if the lanes may carry no more, give them a limit, and otherwise leave the cell blank")
	}
}

func (r *tableReader) checkStep(below, above tier) {
	const wholeStep = 1.001 // 0 to 99, and then from 100
	switch {
	case below.From.Equal(above.From):
		r.Failf(r.cell(above.row, tierStart), "the tier in %s starts at the same quantity, with another discount: keep one", r.WhereIs(r.cell(below.row, tierStart)))
	case above.Share.Low() < below.Share.Low():
		r.Failf(r.cell(above.row, discount), "the discount is less than that in %s, for a smaller quantity, and the best tier that is reached applies: give each tier its whole discount",
			r.WhereIs(r.cell(below.row, discount)))
	case below.end != nil && (below.end.Low() > above.From.Low() || below.end.Low()+wholeStep < above.From.Low()):
		r.Failf(r.cell(below.row, tierEnd), "the tier does not end where the next starts, in %s: make the two meet", r.WhereIs(r.cell(above.row, tierStart)))
	}
}
