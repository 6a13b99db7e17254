package table

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// Routes is the lanes of a route list.
type Routes struct {
	From, To *Places
	// List is in the order of the rows.
	List []Route
	// Nameless lists the cells that should name an end of a lane and are blank.
	Nameless []grid.Pos
}

// Route is a row of a route list. From and To are indexes of places.
type Route struct{ Row, From, To int32 }

// routeHeader is where a route list's columns are.
type routeHeader struct{ first, last, from, to int }

// endColumn is a column that may hold one end of each lane.
type endColumn struct {
	col int
	// source and destination rank the heading: 2 for From or To, 1 for a kind of place such as Plant.
	source, destination int
}

// routeEnds reports whether the table is a route list: one with two columns of places.
func (f *frame) routeEnds() (routeHeader, bool) {
	const widest = 64
	if f.header == none {
		return routeHeader{}, false
	}
	h := routeHeader{first: f.seed.Col}
	if f.heading(h.first) == "" {
		h.first++ // row numbers, as pandas writes them
	}
	for h.first > 0 && f.seed.Col-h.first < widest && f.heading(h.first-1) != "" {
		h.first--
	}
	var ends []endColumn
	rates := 0
	for col := h.first; col < h.first+widest && f.heading(col) != ""; col++ {
		l, t := label.Parse(f.heading(col)), f.column(col, f.probe)
		end, isEnd := asEnd(col, l, t)
		if isEnd && rates > 0 && len(ends) >= 2 && namesPlaces(l) && RoleOf(label.Parse(f.heading(col+1))) != Place && !f.repeats(col) {
			break // a list of places that adjoins the routes
		}
		if h.last = col; isEnd {
			ends = append(ends, end)
		} else if t.values+t.dashes > 0 && (RoleOf(l) == Place || l.Has(label.Capacity)) {
			rates++
		}
	}
	if rates == 0 || len(ends) < 2 {
		return h, false
	}
	return f.chooseEnds(h, ends)
}

func asEnd(col int, l label.Label, t tally) (endColumn, bool) {
	// Under a destination called Store, x and M are closed lanes; under To they are names.
	worded := t.dashes == 0 && (t.words > 0 && t.names() > t.values || t.eithers > 0 && t.values == 0 && l.Is(label.From|label.To))
	numbered := t.values > 0 && t.wholes == t.values && t.values+t.words == t.filled() && l.Has(label.AnyPlace) && l.Only(label.AnyPlace|label.Shipments)
	end := endColumn{col: col}
	if worded && label.Parse(t.cells[0].Text).IsBound() || !worded && !numbered {
		return end, false
	}
	rank := func(end, kind label.Concept) int {
		if l.Has(end) {
			return 2
		} else if l.Has(kind) {
			return 1
		}
		return 0
	}
	source, destination := rank(label.From, label.Origin|label.Supply), rank(label.To, label.Target|label.Demand)
	if source > destination {
		end.source = source
	} else if destination > source {
		end.destination = destination
	}
	return end, true
}

func (f *frame) chooseEnds(h routeHeader, ends []endColumn) (routeHeader, bool) {
	best := func(rank func(endColumn) int) endColumn {
		return slices.MaxFunc(ends, func(a, b endColumn) int { return rank(a) - rank(b) })
	}
	from, to := best(func(e endColumn) int { return e.source }), best(func(e endColumn) int { return e.destination })
	h.from, h.to = from.col, to.col
	if from.source > 0 && to.destination > 0 {
		explicit := from.source == 2 && to.destination == 2
		return h, explicit || f.hasObjective(h) || f.repeats(from.col) && f.repeats(to.col)
	}
	// Where the headings leave it open, the ends are the columns whose names come again.
	var open []int
	for _, e := range ends {
		if e.source+e.destination == 0 && f.repeats(e.col) {
			open = append(open, e.col)
		}
	}
	switch {
	case from.source > 0 && len(open) > 0:
		h.to = open[0]
		return h, f.repeats(h.from)
	case to.destination > 0 && len(open) > 0:
		h.from = open[0]
		return h, f.repeats(h.to)
	case len(open) > 1 && from.source+to.destination == 0:
		h.from, h.to = open[0], open[1]
		return h, true
	}
	return h, false
}

func (f *frame) hasObjective(h routeHeader) bool {
	for col := h.first; col <= h.last; col++ {
		if label.Parse(f.heading(col)).Has(label.Objective) {
			return true
		}
	}
	return false
}

func (f *frame) repeats(col int) bool {
	seen := map[string]bool{}
	for row := f.seed.Row; ; row++ {
		text := f.text(at(row, col))
		if text == "" || seen[text] {
			return text != ""
		}
		seen[text] = true
	}
}

func (f *frame) readRoutes(ctx context.Context, h routeHeader) error {
	t := f.t
	for col := h.first; col <= h.last; col++ {
		if cells := f.column(col, f.probe); col != h.from && col != h.to {
			t.Cols.lines = append(t.Cols.lines, Line{Index: col, textual: cells.words > cells.values})
		}
	}
	f.nameLines(&t.Cols)
	rows := f.routeRows(h)
	var err error
	if t.Routes, err = decodeRoutes(ctx, f.survey, rows, h.from, h.to); err != nil {
		return err
	}
	t.Rect = t.With(at(f.header, h.first)).With(at(rows[len(rows)-1], h.last))
	for i := range t.Cols.lines {
		if l := &t.Cols.lines[i]; l.sub != "" {
			l.Heading += " " + l.sub
			l.Label, t.Rect = label.Parse(l.Heading), t.With(l.At)
		}
	}
	sortRouteColumns(&t.Cols)
	f.addTitlesAbove()
	return nil
}

// routeRows returns the rows that hold a lane each. There is at least the seed's.
func (f *frame) routeRows(h routeHeader) []int {
	var rows, cols []int
	for _, l := range f.t.Cols.lines {
		if !l.textual {
			cols = append(cols, l.Index)
		}
	}
	for row, gap := f.header+1, 0; gap <= widestGap || row <= f.seed.Row; row++ {
		from, to := f.text(at(row, h.from)), f.text(at(row, h.to))
		whole := from != "" && to != ""
		switch t := f.row(row, cols); {
		case row == f.seed.Row, whole && gap == 0 && t.values > 0, whole && row < f.seed.Row:
		case !whole && (row < f.seed.Row || from+to == "" || t.filled() == 0 || label.Parse(from+to).Is(label.Total)):
			gap++
			continue
		case gap == 0 && from == f.text(at(f.header, h.from)) && to == f.text(at(f.header, h.to)):
			continue // the header again, where two exports were joined
		case f.endsRoutes(row, h, t, gap > 0):
			return rows
		}
		rows, gap = append(rows, row), 0
	}
	return rows
}

// endsRoutes reports whether a row belongs to a list or a setting under the routes.
func (f *frame) endsRoutes(row int, h routeHeader, t tally, parted bool) bool {
	from, to := f.text(at(row, h.from)), f.text(at(row, h.to))
	if !parted {
		_, isSetting := SettingName(f.text(at(row, h.first)))
		return t.values == 0 && (isSetting || isLabel(to))
	}
	numberedList := isCorner(from) && f.class(at(row, h.to)) == cell.Value || isLabel(from)
	return from == "" || to == "" || t.values+t.dashes == 0 || numberedList
}

// sortRouteColumns finds the supplies and demands that are repeated on each row. The other numbers belong to lanes.
func sortRouteColumns(a *Axis) {
	for i := range a.lines {
		l := &a.lines[i]
		switch role := RoleOf(l.Label); {
		case l.textual && !l.Label.Is(label.Objective|label.Supply|label.Demand), l.Label.Is(label.Remark), l.Label.Has(label.Place) && l.Label.Only(label.AnyPlace|label.Lane):
			l.Role, l.Derived = Aside, true
		case l.Label.Has(label.Capacity) && l.Label.Has(label.To|label.Target):
			l.Role = Aside
		case role != Place && (!l.Label.Has(label.Capacity) || l.Label.Has(label.AnyPlace) || strings.Contains(l.Label.Stem, "supply")):
			l.setRole(l.Label)
		}
	}
	triangleEnds(a.lines)
	dropOutranked(a.lines)
	for _, l := range a.lines {
		switch l.Role {
		case Aside:
			a.Aside = append(a.Aside, l)
		case Place:
			a.Rates = append(a.Rates, l)
		default:
			a.Labelled = append(a.Labelled, l)
		}
	}
}
