package build

import (
	"cmp"
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// view finds a layer's cells by the problem's own numbering of places.
type view struct {
	*spec.Layer
	keys keys
	// sources and destinations hold each place's lines in a table.
	sources, destinations [][]table.Part
	// routes holds a route list's rows, sorted by lane, and next is where the last search ended.
	routes []table.Route
	next   int
}

// stack is the layers that give one number for each lane together.
type stack []*view

func compareLanes(a, b table.Route) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
}

// newStack joins layers to the problem's places. Limits may leave places out; rates must be whole.
func (b *builder) newStack(layers []spec.Layer, whole bool) (s stack) {
	for i := range layers {
		l := &layers[i]
		v := &view{Layer: l, keys: b.keysOf(l.Table, l.Product)}
		if l.Table.Routes == nil {
			v.sources, v.destinations = b.linesOf(b.sources, v, whole), b.linesOf(b.destinations, v, whole)
		} else {
			b.joinRoutes(v)
		}
		s = append(s, v)
	}
	return s
}

func (b *builder) joinRoutes(v *view) {
	const mostNamed = 10
	t := v.Table
	for _, at := range t.Routes.Nameless {
		b.Failf(t.Spot(at), "the lane lacks a place at one end: name it as in the other rows, or delete the row")
	}
	from, to := v.Ends()
	b.checkNames(from, false)
	b.checkNames(to, false)
	sourceOf, destinationOf, strays := b.sources.find(from, v.Stage), b.destinations.find(to, v.Stage), 0
	v.routes = make([]table.Route, 0, len(t.Routes.List))
	for _, r := range t.Routes.List {
		if v.Transposed {
			r.From, r.To = r.To, r.From
		}
		if r.From, r.To = int32(sourceOf[r.From]), int32(destinationOf[r.To]); r.From >= 0 && r.To >= 0 {
			v.routes = append(v.routes, r)
		} else if strays++; strays <= mostNamed {
			at := grid.Pos{Row: int(r.Row), Col: v.Column.Index}
			b.Suspect(t.Range(at, at), v.Heading, "this lane is not among the rates: check how its names are spelt")
		}
	}
	slices.SortStableFunc(v.routes, compareLanes)
}

// stageLead returns the first layer of a stage's rates.
func (b *builder) stageLead(stage int) *spec.Layer {
	lead := b.lead()
	return &lead[max(0, slices.IndexFunc(lead, func(l spec.Layer) bool { return l.Stage == stage }))]
}

func (b *builder) linesOf(s *side, v *view, whole bool) [][]table.Part {
	places, lead := endOf(v.Layer, s.source), b.stageLead(v.Stage)
	b.checkNames(places, places.Across || v.keys.product == nil && v.keys.carrier == nil && v.Table.Key(table.Period) == nil)
	if places.Named != s.names.Named {
		b.Warnf(v.Spot(), "the block %s was matched to the rates by position, since one of them lacks names", v.Area().Rect)
	}
	lines := make([][]table.Part, len(s.places))
	for k, i := range s.find(places, v.Stage) {
		if places.Named {
			b.Named(places.Spot(k))
		}
		switch e := places.List[k]; {
		case i < 0:
			b.Failf(places.Spot(k), "%s is not in the table at %s: spell the name as it is there", cell.Quote(e.Name), b.Where(lead.Table.Area))
		case lines[i] == nil:
			lines[i] = e.Parts
		case v.keys.any():
			lines[i] = slices.Concat(lines[i], e.Parts)
		}
	}
	for i, p := range s.places {
		if whole && lines[i] == nil && p.stages&(1<<v.Stage) != 0 && v.Product == "" && places != s.names && v.Table != lead.Table {
			b.Failf(p.at, "%s is missing from the block at %s: add it there", cell.Quote(p.name), b.Where(v.Table.Area))
		}
	}
	return lines
}

func (v *view) at(source, destination int) grid.Spot {
	if v.Transposed {
		source, destination = destination, source
	}
	return grid.Spot{Grid: v.Table.Grid, Pos: grid.Pos{Row: source, Col: destination}}
}

// parts appends the cells of the lane from source i to destination j.
func (s stack) parts(i, j int, to []part) []part {
	for _, v := range s {
		if v.Table.Routes != nil {
			to = v.listedParts(table.Route{From: int32(i), To: int32(j)}, to)
			continue
		}
		for _, from := range v.sources[i] {
			for _, onto := range v.destinations[j] {
				at := v.at(from.Index, onto.Index)
				to = append(to, part{at, cmp.Or(from.Bound, onto.Bound, v.Bound), v.keys.of(at.Row)})
			}
		}
	}
	return to
}

func (v *view) listedParts(lane table.Route, to []part) []part {
	k := v.next
	if k >= len(v.routes) || compareLanes(v.routes[k], lane) != 0 {
		k, _ = slices.BinarySearchFunc(v.routes, lane, compareLanes)
	}
	for ; k < len(v.routes) && compareLanes(v.routes[k], lane) == 0; k++ {
		row := int(v.routes[k].Row)
		to = append(to, part{v.Table.Spot(grid.Pos{Row: row, Col: v.Column.Index}), v.Bound, v.keys.of(row)})
	}
	v.next = k
	return to
}

// listRoutes lists the lanes that may be open, unless the rates are one table that is mostly filled.
func (b *builder) listRoutes() {
	const small, sparse = 1 << 20, 8
	lead := b.objectives[0]
	if len(lead) == 0 {
		lead = b.terms[spec.TruckCost]
	}
	if len(lead) == 0 {
		return
	}
	size := int64(len(b.sources.places)) * int64(len(b.destinations.places))
	mostlyBlank := size >= small && size >= sparse*lead[0].Table.Grid.Filled()
	if b.Stages == 1 && lead[0].Table.Routes == nil && !mostlyBlank {
		return
	}
	b.routes = []table.Route{}
	for k, v := range lead {
		switch {
		case k > 0 && v.Table == lead[k-1].Table:
		case v.Table.Routes != nil:
			b.routes = append(b.routes, v.routes...)
		default:
			b.routes = v.appendLanes(b.routes, mostlyBlank && b.Stages == 1)
		}
	}
	if mostlyBlank && b.Stages == 1 && lead[0].Table.Routes == nil {
		b.Warnf(lead[0].Spot(), "most rates in %s are blank, so their lanes are closed", b.Where(lead[0].Area()))
	}
	slices.SortFunc(b.routes, compareLanes)
	b.routes = slices.CompactFunc(b.routes, func(x, y table.Route) bool { return compareLanes(x, y) == 0 })
}

// appendLanes appends the lanes of a table, or just those whose cells are filled.
func (v *view) appendLanes(routes []table.Route, filledOnly bool) []table.Route {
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
	if !filledOnly {
		for _, i := range sourceAt {
			for _, j := range destinationAt {
				routes = append(routes, table.Route{From: i, To: j})
			}
		}
		return routes
	}
	for at := range v.Table.Grid.In(v.Area().Rect) {
		at = v.at(at.Row, at.Col).Pos
		i, isSource := sourceAt[at.Row]
		if j, isDestination := destinationAt[at.Col]; isSource && isDestination {
			routes = append(routes, table.Route{From: i, To: j})
		}
	}
	return routes
}

// lanesOf yields the destinations that a source may have a lane to.
func (b *builder) lanesOf(source int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for j := 0; b.routes == nil && j < len(b.destinations.places); j++ {
			if !yield(j) {
				return
			}
		}
		k, _ := slices.BinarySearchFunc(b.routes, table.Route{From: int32(source)}, compareLanes)
		for k < len(b.routes) && int(b.routes[k].From) == source && yield(int(b.routes[k].To)) {
			k++
		}
	}
}
