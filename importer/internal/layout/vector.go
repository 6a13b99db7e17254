package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// vector is a quantity or a price for each of some places.
type vector struct {
	table  *table.Table
	axis   *table.Axis
	line   table.Line
	places *table.Places
	role   table.Role
	bound  label.Bound
}

// parts appends the cells of one place.
func (v *vector) parts(place int, to []part) []part {
	for _, p := range v.places.List[place].Parts {
		to = append(to, part{v.table.Spot(v.axis.Pos(v.line.Index, p.Index)), cmp.Or(p.Bound, v.bound)})
	}
	return to
}

func (v *vector) relation(place int) cell.Relation {
	if v.line.Sign == 0 {
		return cell.NoRelation
	}
	return cell.RelationOf(v.table.Grid.At(v.axis.Pos(v.line.Sign, v.places.List[place].Parts[0].Index)).Text)
}

func (v *vector) area() grid.Area {
	first, last := v.places.Extent()
	return grid.Area{Grid: v.table.Grid, Rect: grid.Span(v.axis.Pos(v.line.Index, first), v.axis.Pos(v.line.Index, last))}
}

// tableVectors returns a table's labelled lines.
func (f *finder) tableVectors(t *table.Table) []*vector {
	var (
		vectors []*vector
		bound   label.Bound
	)
	for _, text := range append(slices.Clone(t.Titles), table.SheetTitle(f.source.Book, t.Grid)) {
		if bound == label.Whole && (!text.Label.Extreme() || table.RoleOf(text.Label) == table.Place) && (text.Label.Plain || text.Distance <= near || text.OfFile) {
			bound = text.Label.Bound()
		}
	}
	for _, a := range []*table.Axis{&t.Cols, &t.Rows} {
		for _, line := range a.Labelled {
			v := &vector{table: t, axis: a, line: line, places: cmp.Or(line.Places, t.Other(a).Places), role: line.Role, bound: cmp.Or(line.Bound, bound)}
			if t.Routes != nil {
				if v.places = t.Routes.To; line.Role.OfSource() {
					v.places = t.Routes.From
				}
			}
			if v.places.Len() > 0 {
				vectors = append(vectors, v)
			}
			if demands := *v; line.BothSides && v.places.Len() > 0 {
				demands.role = table.Demand
				vectors = append(vectors, &demands)
			}
		}
	}
	return vectors
}

// nearness ranks where a vector stands, as seen from a problem. The nearest one of each role is used.
type nearness uint8

const (
	ownTable nearness = iota
	ownSheet
	besidePlan
	otherSheet
	foreign
)

func (f *finder) nearness(d *draft, v *vector) nearness {
	blocks := f.byTable[v.table]
	switch {
	case d.holds(v.table):
		return ownTable
	case slices.ContainsFunc(blocks, func(b *block) bool { return b.leftOut == "" && b.title.subject != capacity && f.isRates(b) }):
		return foreign
	case !d.touches(v.table.Grid):
		if slices.ContainsFunc(latest(f.draftsOn[v.table.Grid]), func(o *draft) bool { return alike(o.first().layer, d.first().layer) }) {
			return foreign
		}
		return otherSheet
	case slices.ContainsFunc(blocks, func(b *block) bool { return b.leftOut != notRates }):
		return besidePlan
	}
	return ownSheet
}

// isRates reports whether a block is more than the spare columns of a list.
func (f *finder) isRates(b *block) bool {
	rows, cols := b.ends()
	return bordered(b.table) || b.table.Routes != nil || rows.Len() > 1 && cols.Len() > 1
}

// fit counts the places that a vector gives a number for, or is 0 if it is a list of other places.
func fit(v *vector, places *table.Places, t *table.Table) int {
	if v.table == t && v.places != places && (!v.places.Named || !places.Named) || v.line.BothSides && t.Routes == nil {
		return 0
	}
	_, found := places.Match(v.places)
	if 2*found < places.Len() && 2*found <= v.places.Len() {
		return 0
	}
	return found
}

// joinVectors finds a problem's supplies and demands, and with them which way its table lies.
func (f *finder) joinVectors(d *draft) {
	var byNearness [foreign + 1][]*vector
	for _, v := range f.vectorsNear(d.first()) {
		// A table with both its borders needs nothing from other sheets, of which there may be hundreds.
		if len(f.drafts) == 1 || !bordered(d.first().table) || d.touches(v.table.Grid) {
			n := f.nearness(d, v)
			byNearness[n] = append(byNearness[n], v)
		}
	}
	straight, straightScore := f.choose(d, byNearness[:foreign])
	d.transposed = true
	crossed, crossedScore := f.choose(d, byNearness[:foreign])
	if d.vectors = crossed; crossedScore < straightScore || crossedScore == straightScore && !saysTransposed(d.first().table) || d.first().table.Routes != nil && len(straight) > 0 {
		d.transposed, d.vectors = false, straight
	}
	f.capacityAsSupply(d)
}

// choose picks the nearest vectors of each role for the draft as it lies, and scores how well they fit.
func (f *finder) choose(d *draft, byNearness [][]*vector) (chosen []*vector, score int) {
	for role := table.Supply; role < table.Aside; role++ {
		places := d.placesOf(role)
		for _, vectors := range byNearness {
			fitting := slices.DeleteFunc(slices.Clone(vectors), func(v *vector) bool { return v.role != role || fit(v, places, d.first().table) == 0 })
			if fitting = f.ownShare(d, fitting); len(fitting) == 0 {
				continue
			}
			v := fitting[0]
			found := fit(v, places, d.first().table)
			if score += 4 * (3*found - v.places.Len()); v.places == places {
				score += 2
			} else if (!v.places.Named || !places.Named) && alignedWith(v, places) {
				score++
			}
			chosen = append(chosen, fitting...)
			break
		}
	}
	return chosen, score
}

// ownShare narrows down several vectors of one role: a named one is better than a bare one, a whole list better
// than a part of it, and where a sheet has as many lists as problems, each problem takes the one of its turn.
func (f *finder) ownShare(d *draft, vectors []*vector) []*vector {
	if slices.ContainsFunc(vectors, func(v *vector) bool { return v.places.Named }) {
		vectors = slices.DeleteFunc(vectors, func(v *vector) bool { return !v.places.Named })
	}
	var tables []*table.Table
	for _, v := range vectors {
		if !slices.Contains(tables, v.table) {
			tables = append(tables, v.table)
		}
	}
	if len(tables) < 2 || d.holds(tables[0]) {
		return vectors
	}
	peers := slices.DeleteFunc(slices.Clone(around(f.drafts, d.first().index)), func(o *draft) bool { return bordered(o.first().table) || !alike(o.first().layer, d.first().layer) })
	if turn := slices.Index(peers, d); len(peers) == len(tables) && turn >= 0 && vectors[0].bound == vectors[len(vectors)-1].bound {
		return slices.DeleteFunc(vectors, func(v *vector) bool { return v.table != tables[turn] })
	}
	return vectors
}

// alignedWith reports whether a vector's cells stand in the very rows or columns of the places.
func alignedWith(v *vector, places *table.Places) bool {
	return slices.EqualFunc(v.places.List, places.List, func(a, b table.Entry) bool { return a.Parts[0].Index == b.Parts[0].Index })
}

// saysTransposed reads a corner like "To \ From", for when the same names stand on both sides.
func saysTransposed(t *table.Table) bool {
	for _, text := range t.Titles {
		if rows, _, ok := strings.Cut(strings.ReplaceAll(text.Text, "/", `\`), `\`); text.Distance == 0 && (ok || !label.Parse(rows).Has(label.From)) {
			return label.Parse(rows).Is(label.To|label.Target) && (ok || len(t.Titles) == 1)
		}
	}
	return false
}

// capacityAsSupply takes a route list's Capacity for the sources' own, if they have no other supply.
func (f *finder) capacityAsSupply(d *draft) {
	if d.capacity == nil || d.hasSupply() || d.capacity.table.Routes == nil || d.capacity.column.Label.Has(label.Lane) {
		return
	}
	for _, l := range d.capacity.layers {
		d.vectors = append(d.vectors, &vector{table: l.table, axis: &l.table.Cols, line: l.column, places: l.table.Routes.From, role: table.Supply, bound: l.title.bound})
	}
	d.capacity = nil
}
