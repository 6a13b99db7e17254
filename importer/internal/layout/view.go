package layout

import (
	"cmp"
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// view finds a layer's cells by the problem's own numbering of places.
type view struct {
	*layer
	transposed bool
	// sources and destinations hold each place's lines in a table.
	sources, destinations [][]table.Part
	// routes holds a route list's rows, sorted by lane.
	routes []table.Route
}

func compareLanes(a, b table.Route) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
}

// newView joins a layer to the problem's places. Capacities may leave places out; rates may not.
func (b *builder) newView(l *layer, whole bool) *view {
	v := &view{layer: l, transposed: b.transposed}
	if l.table != b.first().table {
		straight, crossed := agreement(b.first().layer, l)
		v.transposed = b.transposed != (crossed > straight)
	}
	from, to := l.ends()
	if v.transposed {
		from, to = to, from
	}
	if l.table.Routes == nil {
		v.sources, v.destinations = b.linesOf(b.sources, from, l, whole), b.linesOf(b.destinations, to, l, whole)
		return v
	}
	for _, at := range l.table.Routes.Nameless {
		b.Failf(l.table.Spot(at), "the lane lacks a place at one end: name it as in the other rows, or delete the row")
	}
	sourceOf, _ := from.Match(b.sources.Places)
	destinationOf, _ := to.Match(b.destinations.Places)
	v.routes = make([]table.Route, 0, len(l.table.Routes.List))
	for _, r := range l.table.Routes.List {
		if v.transposed {
			r.From, r.To = r.To, r.From
		}
		if r.From, r.To = int32(sourceOf[r.From]), int32(destinationOf[r.To]); r.From >= 0 && r.To >= 0 {
			v.routes = append(v.routes, r)
		} else {
			b.Warnf(l.table.Spot(grid.Pos{Row: int(r.Row), Col: l.column.Index}), "this lane is not among the rates, so it was left out: check how its names are spelt")
		}
	}
	slices.SortStableFunc(v.routes, compareLanes)
	return v
}

func (b *builder) linesOf(s *side, places *table.Places, l *layer, whole bool) [][]table.Part {
	if places != s.Places {
		b.checkNames(places, l.table)
		if places.Named != s.Named {
			b.Warnf(l.table.Spot(l.area().First), "the block %s was matched to the rates by position, since one of them lacks names", l.area().Rect)
		}
		indexes, _ := places.Match(s.Places)
		for k, e := range places.List {
			if indexes[k] < 0 {
				b.Failf(l.table.Spot(e.At), "%s is not in the table at %s: spell the name as it is there", cell.Quote(e.Name), b.Where(b.first().table.Area))
			}
		}
	}
	lines := make([][]table.Part, s.Len())
	indexes, _ := s.Match(places)
	for i, k := range indexes {
		if k >= 0 {
			lines[i] = places.List[k].Parts
		} else if whole && s.home[i] == b.first().table {
			b.Failf(s.spot(i), "%s is missing from the block at %s: add it there", cell.Quote(s.List[i].Name), b.Where(l.table.Area))
		}
	}
	return lines
}

// parts appends the cells of the lane from source i to destination j.
func (v *view) parts(i, j int, to []part) []part {
	if v.table.Routes != nil {
		lane := table.Route{From: int32(i), To: int32(j)}
		for k, _ := slices.BinarySearchFunc(v.routes, lane, compareLanes); k < len(v.routes) && compareLanes(v.routes[k], lane) == 0; k++ {
			to = append(to, part{v.table.Spot(grid.Pos{Row: int(v.routes[k].Row), Col: v.column.Index}), v.title.bound})
		}
		return to
	}
	for _, row := range v.sources[i] {
		for _, col := range v.destinations[j] {
			at := grid.Pos{Row: row.Index, Col: col.Index}
			if v.transposed {
				at.Row, at.Col = at.Col, at.Row
			}
			to = append(to, part{v.table.Spot(at), cmp.Or(row.Bound, col.Bound, v.title.bound)})
		}
	}
	return to
}

// listFilled lists the lanes of a large table that is mostly blank, so that they alone are visited. It reports whether it did.
func (v *view) listFilled() bool {
	const small, sparse = 1 << 20, 8
	if size := int64(len(v.sources)) * int64(len(v.destinations)); size < small || size < sparse*v.table.Grid.Filled() {
		return false
	}
	placeAt := func(places [][]table.Part) map[int]int32 {
		index := map[int]int32{}
		for i, parts := range places {
			for _, p := range parts {
				index[p.Index] = int32(i)
			}
		}
		return index
	}
	sourceAt, destinationAt := placeAt(v.sources), placeAt(v.destinations)
	v.routes = []table.Route{}
	for at := range v.table.Grid.In(v.area().Rect) {
		if v.transposed {
			at.Row, at.Col = at.Col, at.Row
		}
		i, isSource := sourceAt[at.Row]
		if j, isDestination := destinationAt[at.Col]; isSource && isDestination {
			v.routes = append(v.routes, table.Route{From: i, To: j})
		}
	}
	slices.SortFunc(v.routes, compareLanes)
	return true
}

// lanes yields the lanes that the layer lists, in the problem's order, after telling how many there may be.
func (v *view) lanes() (most int, all iter.Seq2[int, int]) {
	if v.routes != nil {
		return len(v.routes), func(yield func(int, int) bool) {
			for k, r := range v.routes {
				if (k == 0 || compareLanes(v.routes[k-1], r) != 0) && !yield(int(r.From), int(r.To)) {
					return
				}
			}
		}
	}
	return min(len(v.sources)*len(v.destinations), int(v.table.Grid.Filled())), func(yield func(int, int) bool) {
		for i := range v.sources {
			for j := range v.destinations {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// plainRate is the short way through the largest tables, for a lane that is one numeric cell. The view may be nil.
func (v *view) plainRate(i, j int) (float64, bool) {
	if v == nil || len(v.sources[i]) != 1 || len(v.destinations[j]) != 1 {
		return 0, false
	}
	at := grid.Pos{Row: v.sources[i][0].Index, Col: v.destinations[j][0].Index}
	if v.transposed {
		at.Row, at.Col = at.Col, at.Row
	}
	c := v.table.Grid.At(at)
	return c.Number, c.Kind == grid.Number && max(c.Number, -c.Number) <= model.LargestRate
}

// rateCells returns a function from a lane to its rate's address that keeps no grid alive.
func (v *view) rateCells(lanes model.Lanes) func(lane int) string {
	if v.table.Routes != nil {
		routes, col := v.routes, v.column.Index
		return func(lane int) string {
			i, j := lanes.Ends(lane)
			k, _ := slices.BinarySearchFunc(routes, table.Route{From: int32(i), To: int32(j)}, compareLanes)
			return grid.Pos{Row: int(routes[k].Row), Col: col}.String()
		}
	}
	sources, destinations, transposed := v.sources, v.destinations, v.transposed
	return func(lane int) string {
		i, j := lanes.Ends(lane)
		if transposed {
			return grid.Pos{Row: destinations[j][0].Index, Col: sources[i][0].Index}.String()
		}
		return grid.Pos{Row: sources[i][0].Index, Col: destinations[j][0].Index}.String()
	}
}
