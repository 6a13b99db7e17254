package build

import (
	"cmp"
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// view finds the cells of a series of lanes by the problem's own numbering of places.
type view struct {
	*facts.Lanes
	words *dictionary
	// sources and destinations hold each place's lines in the table.
	sources, destinations [][]int
	// routes holds a route list's rows, sorted by lane, and next is where the last search ended.
	routes []route
	next   int
	// shares is set if the numbers are by period. It holds a view of those for all periods, and of those for each, or nil.
	shares []*view
	// period is that of a share.
	period int32
}

// route is a lane, with its row if it is in a route list.
type route struct{ from, to, row int32 }

// stack is the series that give one number for each lane together.
type stack []*view

func compareLanes(a, b route) int {
	return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
}

// newView joins some lanes to the problem's places. Those that it has no place for are passed over.
func (b *builder) newView(l *facts.Lanes) *view {
	v := &view{Lanes: l, words: &b.dictionary}
	sourceOf, destinationOf := b.sources.find(l.From, l.Stage), b.destinations.find(l.To, l.Stage)
	v.sources, v.destinations = b.sources.linesIn(l.From, sourceOf), b.destinations.linesIn(l.To, destinationOf)
	defer v.sortByPeriod(&b.calendar)
	if l.IsMatrix() {
		return v
	}
	v.routes = make([]route, 0, len(l.Table.Routes.Rows))
	for _, row := range l.Table.Routes.Rows {
		from, to := l.From.Of(grid.Pos{Row: row}), l.To.Of(grid.Pos{Row: row})
		if from >= 0 && sourceOf[from] >= 0 && destinationOf[to] >= 0 {
			v.routes = append(v.routes, route{int32(sourceOf[from]), int32(destinationOf[to]), int32(row)})
		}
	}
	slices.SortStableFunc(v.routes, compareLanes)
	return v
}

func (s *side) linesIn(end *keys.Key, indexes []int) [][]int {
	lines := make([][]int, len(s.places))
	for k, i := range indexes {
		if i >= 0 {
			lines[i] = end.Names[k].Lines
		}
	}
	return lines
}

// checkedView is newView, and records what is wrong with the names.
func (b *builder) checkedView(l *facts.Lanes) *view {
	v := b.newView(l)
	b.checkNames(l.From)
	b.checkNames(l.To)
	if l.IsMatrix() {
		b.checkEnd(b.sources, v, v.sources)
		b.checkEnd(b.destinations, v, v.destinations)
	} else if len(v.routes) < len(l.Table.Routes.Rows) {
		b.checkRows(l)
	}
	return v
}

// checkRows points out the rows of a route list that are no lanes of the problem.
func (b *builder) checkRows(l *facts.Lanes) {
	const mostNamed = 10
	t, strays := l.Table, 0
	sourceOf, destinationOf := b.sources.find(l.From, l.Stage), b.destinations.find(l.To, l.Stage)
	for _, row := range t.Routes.Rows {
		from, to := l.From.Of(grid.Pos{Row: row}), l.To.Of(grid.Pos{Row: row})
		switch {
		case from < 0:
			b.Failf(t.MissingEnd(row), "the lane lacks a place at one end: name it as in the other rows, or delete the row")
		case sourceOf[from] >= 0 && destinationOf[to] >= 0:
		case strays < mostNamed:
			strays++
			b.Suspect(oneCell(l.At(row)), l.Heading, "this lane is not among the rates: check how its names are spelt")
		}
	}
}

// checkEnd records the faults of one axis of a matrix. Limits may leave places out; rates must be whole.
func (b *builder) checkEnd(s *side, v *view, lines [][]int) {
	end := v.End(s.source)
	hasColumnOfPeriods := v.shares != nil && v.Only(keys.Period) == ""
	if end.Across || !hasVariants(v.Lanes) && !hasColumnOfPeriods {
		b.checkUsedOnce(end)
	}
	if end.Named != s.isNamed() {
		b.Warnf(v.Spot(), "the block %s was matched to the rates by position, since one of them lacks names", v.Area().Rect)
	}
	for k, i := range s.find(end, v.Stage) {
		for _, line := range end.Names[k].Lines {
			if end.Named {
				b.Named(end.SpotIn(k, line))
			}
		}
		if i < 0 {
			b.Failf(end.Spot(k), "%s is not in the table at %s: spell the name as it is there", cell.Quote(end.Names[k].Text), b.Where(v.Lead.Area))
		}
	}
	if v.Role != role.Rate || v.Table == v.Lead || isOneOfSeveral(v.Lanes) {
		return
	}
	lead := b.Leads[slices.IndexFunc(b.Leads, func(l facts.Lanes) bool { return l.Table == v.Lead })]
	for _, i := range s.find(lead.End(s.source), v.Stage) {
		if i >= 0 && lines[i] == nil {
			b.Failf(s.places[i].at, "%s is missing from the block at %s: add it there", cell.Quote(s.places[i].name), b.Where(v.Table.Area))
		}
	}
}

// at returns the cell where a source's line crosses a destination's.
func (v *view) at(source, destination int) grid.Spot {
	return v.Table.Spot(v.From.Pos(source, destination))
}

func (v *view) part(at grid.Spot) part {
	return part{at, v.BoundOf(at.Pos), variant{v.words.wordAt(v.By[keys.Product], at.Pos), v.words.wordAt(v.By[keys.Carrier], at.Pos), v.period}}
}

// parts appends the cells of the lane from source i to destination j, in every period.
func (s stack) parts(i, j int, to []part) []part {
	for _, v := range s {
		to = v.parts(i, j, to)
	}
	return to
}

func (v *view) parts(i, j int, to []part) []part {
	if !v.IsMatrix() {
		return v.listedParts(route{from: int32(i), to: int32(j)}, to)
	}
	for _, source := range v.sources[i] {
		for _, destination := range v.destinations[j] {
			to = append(to, v.part(v.at(source, destination)))
		}
	}
	return to
}

// spans reports whether some table of the stack has both ends of a lane.
func (s stack) spans(i, j int) bool {
	return slices.ContainsFunc(s, func(v *view) bool { return v.sources[i] != nil && v.destinations[j] != nil })
}

func (v *view) listedParts(lane route, to []part) []part {
	k := v.next
	if k >= len(v.routes) || compareLanes(v.routes[k], lane) != 0 {
		k, _ = slices.BinarySearchFunc(v.routes, lane, compareLanes)
	}
	for ; k < len(v.routes) && compareLanes(v.routes[k], lane) == 0; k++ {
		to = append(to, v.part(v.At(int(v.routes[k].row))))
	}
	v.next = k
	return to
}

// listRoutes lists the lanes that may be open, unless the rates are one table that is mostly filled.
func (b *builder) listRoutes() {
	const small, sparse = 1 << 20, 8
	if len(b.leads) == 0 {
		return
	}
	first := b.leads[0]
	oneTable := first.IsMatrix() && !slices.ContainsFunc(b.leads, func(v *view) bool { return v.Lead != first.Lead })
	size := int64(len(b.sources.places)) * int64(len(b.destinations.places))
	mostlyBlank := oneTable && size >= small && size >= sparse*first.Sheet().Filled()
	if oneTable && !mostlyBlank {
		return
	}
	b.routes = []route{}
	for k, v := range b.leads {
		switch {
		case k > 0 && v.Table == b.leads[k-1].Table:
		case !v.IsMatrix():
			b.routes = append(b.routes, v.routes...)
		case mostlyBlank:
			b.routes = v.appendFilled(b.routes, b.sources.find(v.From, v.Stage), b.destinations.find(v.To, v.Stage))
		default:
			b.routes = v.appendAll(b.routes)
		}
	}
	if mostlyBlank {
		b.Warnf(first.Spot(), "most rates in %s are blank, so their lanes are closed", b.Where(first.Area()))
	}
	slices.SortFunc(b.routes, compareLanes)
	b.routes = slices.CompactFunc(b.routes, func(x, y route) bool { return compareLanes(x, y) == 0 })
}

// appendAll appends all the lanes of a matrix.
func (v *view) appendAll(routes []route) []route {
	for i, rows := range v.sources {
		for j := 0; rows != nil && j < len(v.destinations); j++ {
			if v.destinations[j] != nil {
				routes = append(routes, route{from: int32(i), to: int32(j)})
			}
		}
	}
	return routes
}

// appendFilled appends the lanes of a matrix whose cells are filled.
func (v *view) appendFilled(routes []route, sourceOf, destinationOf []int) []route {
	for at := range v.Sheet().In(v.Area().Rect) {
		from, to := v.From.Of(at), v.To.Of(at)
		if from < 0 || to < 0 {
			continue
		}
		if sourceOf[from] >= 0 && destinationOf[to] >= 0 {
			routes = append(routes, route{from: int32(sourceOf[from]), to: int32(destinationOf[to])})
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
		k, _ := slices.BinarySearchFunc(b.routes, route{from: int32(source)}, compareLanes)
		for k < len(b.routes) && int(b.routes[k].from) == source && yield(int(b.routes[k].to)) {
			k++
		}
	}
}
