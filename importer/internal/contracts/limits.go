package contracts

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// readLimits gives each row that bounds something a limit.
func (r *tableReader) readLimits() {
	for _, row := range r.rows() {
		if at := r.firstBound(row); at.Grid != nil && !r.isIdleCarrier(row) {
			r.readLimit(row, at)
		}
	}
	if !r.Counted {
		r.warnOfOtherMeanings()
	}
}

// warnOfOtherMeanings tells how a heading was read that could mean something else beside other numbers.
func (r *tableReader) warnOfOtherMeanings() {
	const confirm = "add the row \"counted, yes\" to end this warning"
	for _, c := range r.t.columns {
		switch heading := cell.Quote(c.heading); {
		case !r.t.hosted && !r.t.has(is(trucks)):
		case c.use == ceiling && label.Parse(c.heading).Has(label.Capacity):
			r.Warnf(r.t.heading(c), "%s was read as the most that a carrier takes in all, and not as what one truck holds: %s", heading, confirm)
		case (c.use == minShare || c.use == maxShare) && r.t.hosted:
			r.Warnf(r.t.heading(c), "%s was read as a share of all the demand: %s", heading, confirm)
		}
	}
}

// firstBound returns the first of a row's cells that gives a limit, or the zero spot.
func (r *tableReader) firstBound(row int) grid.Spot {
	for u := floor; u <= trucks; u++ {
		if at := r.cell(row, u); textAt(at) != "" && (u != trucks || !r.t.hosted) {
			return at
		}
	}
	return grid.Spot{}
}

// isIdleCarrier reports, with a warning, whether a row only caps a carrier that has no lanes here, as a list of all a firm's carriers may.
func (r *tableReader) isIdleCarrier(row int) bool {
	at := r.selecting(row)[selection.Carrier]
	name := textAt(at)
	if !r.t.isListOfCarriers() || name == "" || r.Names.Carrier(name) != "" || label.IsEverything(name) || len(label.Listed(name)) > 1 {
		return false
	}
	isListed := func(carrier string) bool {
		return slices.ContainsFunc(r.rows(), func(other int) bool { return r.Names.Carrier(textAt(r.selecting(other)[selection.Carrier])) == carrier })
	}
	for _, carrier := range slices.Compact(slices.Sorted(slices.Values(r.Problem.Modes))) {
		if !isListed(carrier) {
			return false // the name may be this one's, misspelt
		}
	}
	if len(r.Problem.Modes) == 0 {
		return false
	}
	if least, ok := r.quietly(row, floor); ok && least > 0 {
		return false
	}
	if least, ok := r.quietly(row, minShare); ok && least > 0 {
		return false
	}
	r.Warnf(at, "%s has no lane with a rate, so its limit was not used", cell.Quote(name))
	return true
}

// quietly returns the high end of a row's number, if it has one, and records nothing.
func (r *tableReader) quietly(row int, u use) (float64, bool) {
	at := r.cell(row, u)
	if at.Grid == nil {
		return 0, false
	}
	n, ok := r.Source.Quiet(at.Grid.Settled(at.Pos))
	return n.High(), ok
}

func (r *tableReader) readLimit(row int, at grid.Spot) {
	cells := r.selecting(row)
	if r.t.has(is(trucks)) && !r.t.has(headsWhere) && cells[selection.From].Grid == nil && r.Names.Place(textAt(cells[selection.Where])) != "" {
		cells[selection.From], cells[selection.Where] = cells[selection.Where], grid.Spot{} // a depot's trucks are those that leave it
	}
	where, lanes, ok := r.lanes(cells, at)
	if !ok {
		return
	}
	limit := model.Limit{Name: r.name(row), Where: where}
	of := cell.Quote(limit.Title())
	if least := r.quantity(r.cell(row, floor), floor, of); least != nil {
		limit.Min = *least
	}
	if least := r.share(r.cell(row, minShare), minShare); least != nil {
		limit.MinShare = *least
	}
	limit.Max, limit.MaxShare = r.quantity(r.cell(row, ceiling), ceiling, of), r.share(r.cell(row, maxShare), maxShare)
	if !r.t.hosted {
		limit.Trucks = r.trucks(r.cell(row, trucks), of, lanes)
	}
	if limit.Max != nil && limit.Min.Low() > limit.Max.High() {
		r.Failf(at, "the minimum of %s is above its maximum in %s: lower the one, or raise the other", of, r.WhereIs(r.cell(row, ceiling)))
	}
	if limit.MaxShare != nil && limit.MinShare.Low() > limit.MaxShare.Low() {
		r.Failf(r.cell(row, minShare), "the min share of %s is above its max share: lower the one, or raise the other", of)
	}
	hasFloor := limit.Min.High() > 0 || limit.MinShare.High() > 0
	if hasFloor || limit.Max != nil || limit.MaxShare != nil || limit.Trucks != nil {
		r.Problem.Limits = append(r.Problem.Limits, limit)
	}
}
