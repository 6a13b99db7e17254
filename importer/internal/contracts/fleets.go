package contracts

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// trucks reads a number of trucks for some lanes. It returns nil if there is no limit, and after a fault.
func (r *tableReader) trucks(at grid.Spot, of string, lanes []int) *uncertain.Number {
	n := r.quantity(at, trucks, of)
	if n == nil {
		return nil
	}
	sizes := &r.Problem.TruckCapacity
	goesByTruck := func(lane int) bool { return sizes.Len() > 0 && sizes.At(lane).High() > 0 }
	switch {
	case n.Kind() != uncertain.KindExact || n.Low() != math.Round(n.Low()):
		r.Failf(at, "%s is no number of trucks: write one whole number", cell.Quote(textAt(at)))
	case !slices.ContainsFunc(lanes, goesByTruck):
		r.Failf(at, "%s has trucks available, but none of its lanes goes by whole trucks: give the lanes a Cost per truck, which may be 0, and a Truck capacity, or add the row \"Ignore, %s\"",
			of, r.Address(grid.Area{Grid: at.Grid, Rect: grid.Span(r.t.at(r.t.First.Row, at.Col).Pos, r.t.at(r.t.Last.Row, at.Col).Pos)}))
	default:
		return n
	}
	return nil
}

// readFleets reads a column of trucks in a list of places, of carriers or of lanes. Rows that repeat a fleet must agree.
func (r *tableReader) readFleets() {
	if r.Problem.TruckCapacity.Len() == 0 {
		c := r.t.columns[slices.IndexFunc(r.t.columns, is(trucks))]
		r.Suspect(r.t.cells(c), c.heading, "it counts trucks, and no lane has a Cost per truck and a Truck capacity")
		return
	}
	owner, ok := r.ownerOfFleets()
	if !ok {
		return
	}
	first := map[string]grid.Spot{}
	for _, row := range r.rows() {
		at, cells := r.cell(row, trucks), r.fleetCells(row, owner)
		if textAt(at) == "" || r.isIdleCarrier(row) {
			continue
		}
		if earlier, seen := first[keyOf(cells)]; seen {
			if textAt(earlier) != textAt(at) {
				r.Failf(at, "%s gives another number for the same trucks: write the same in both", r.WhereIs(earlier))
			}
			continue
		}
		first[keyOf(cells)] = at
		if where, lanes, ok := r.lanes(cells, at); ok {
			if n := r.trucks(at, cell.Quote(where.String()), lanes); n != nil {
				r.Problem.Limits = append(r.Problem.Limits, model.Limit{Where: where, Trucks: n})
			}
		}
	}
}

// fleetCells returns the cells that say whose a row's trucks are, and for which period.
func (r *tableReader) fleetCells(row int, owner []selection.Column) (cells selection.Cells) {
	all := r.selecting(row)
	all[selection.From] = r.sourceOf(row, all)
	for _, kind := range owner {
		cells[kind] = all[kind]
	}
	if len(r.Problem.Periods) > 0 {
		cells[selection.Period] = all[selection.Period]
	}
	return cells
}

// sourceOf returns the first of a row's cells that names a place, or else the one that should.
func (r *tableReader) sourceOf(row int, cells selection.Cells) grid.Spot {
	if r.Names.Place(textAt(cells[selection.From])) != "" {
		return cells[selection.From]
	}
	for _, c := range r.t.columns {
		mayName := c.use == words || c.use == naming || selects(selection.Where)(c)
		if mayName && r.Names.Place(r.t.text(row, c.col)) != "" {
			return r.t.at(row, c.col)
		}
	}
	if cells[selection.From].Grid != nil {
		return cells[selection.From]
	}
	return cells[selection.Where]
}

// ownerOfFleets returns the columns that tell fleets apart. In a list of lanes, those are the ones for which the number is always the same.
func (r *tableReader) ownerOfFleets() (owner []selection.Column, ok bool) {
	source, carrier := []selection.Column{selection.From}, []selection.Column{selection.Carrier}
	if r.selectors[selection.To] == none {
		return slices.Concat(source, carrier), true
	}
	ofSources, ofCarriers := r.repeatsFor(source), r.selectors[selection.Carrier] != none && r.repeatsFor(carrier)
	heading, whose := r.cell(r.t.First.Row, trucks), "lane"
	switch {
	case ofSources && ofCarriers:
		r.Failf(heading, "%s may be those of each source or of each carrier: give them in a list of sources or of carriers", cell.Quote(textAt(heading)))
		return nil, false
	case ofSources:
		owner, whose = source, "source"
	case ofCarriers:
		owner, whose = carrier, "carrier"
	default:
		owner = []selection.Column{selection.From, selection.To, selection.Carrier}
	}
	if !r.Counted {
		r.Warnf(heading, "%s was read as those of each %s: if they are not, give them in a table of their own, and otherwise add the row \"counted, yes\" to end this warning", cell.Quote(textAt(heading)), whose)
	}
	return owner, true
}

// repeatsFor reports whether some owner has several rows, and all of each one's have the same number.
func (r *tableReader) repeatsFor(owner []selection.Column) bool {
	rows, numbers := r.rows(), map[string]string{}
	for _, row := range rows {
		key, text := keyOf(r.fleetCells(row, owner)), textAt(r.cell(row, trucks))
		if earlier, seen := numbers[key]; seen && earlier != text {
			return false
		}
		numbers[key] = text
	}
	return len(numbers) < len(rows)
}

// keyOf is the same for cells that hold the same names.
func keyOf(cells selection.Cells) (key string) {
	for _, at := range cells {
		key += label.Key(textAt(at)) + "\n"
	}
	return key
}
