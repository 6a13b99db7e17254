package table

import (
	"context"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// none stands for a missing header row or column of names.
const none = -1

// frame is a table while its extent is being found.
type frame struct {
	scanner
	// seed is the first value, and header the row of headings above it.
	seed   grid.Pos
	header int
	// probe lists the first rows of the body.
	probe []int
	t     *Table
}

// Segment returns a sheet's tables, from the top left. The ignored ranges must be empty.
func Segment(ctx context.Context, book *grid.Book, g *grid.Grid, ignored []grid.Rect) ([]*Table, error) {
	s, title := scanner{g: g, claimed: g.NewSet(), ignored: ignored, bandRows: map[int]bool{}}, SheetTitle(book, g)
	s.holdsOrders = title.Label.Plain && role.QuantityIn(title.Label) == role.Demand
	var tables []*Table
	for p, c := range s.claimed.Others() {
		if p.Col == 0 && ctx.Err() != nil {
			break
		}
		if c.Kind == grid.Text && cell.Classify(c) == cell.Value && s.startsBands(p) {
			s.bandRows[p.Row] = true
		}
		if s.classOf(p, c) != cell.Value || s.inSetting(p) || s.overSubheadings(p) {
			continue
		}
		if IsError(c) && s.class(at(p.Row, p.Col+1)) == cell.Word { // an error among names or headings
			continue
		}
		t, err := s.grow(ctx, p, title, tables)
		if err != nil {
			return nil, err
		}
		t.Sheet = title
		s.claimed.Add(t.Rect)
		tables = append(tables, t)
	}
	for p, c := range s.claimed.Others() {
		if t := s.listOfWords(p, c); t != nil {
			t.Sheet = title
			s.claimed.Add(t.Rect)
			tables = append(tables, t)
		}
	}
	// Of tables side by side, the left one is read first, even if it starts lower.
	for i := range tables {
		for k := i; k > max(0, i-probeSize) && tables[k].Last.Col < tables[k-1].First.Col && tables[k].First.Row <= tables[k-1].Last.Row; k-- {
			tables[k], tables[k-1] = tables[k-1], tables[k]
		}
	}
	return tables, ctx.Err()
}

func (s scanner) grow(ctx context.Context, seed grid.Pos, sheet Title, earlier []*Table) (*Table, error) {
	if orders := s.orderList(ctx, seed, sheet); orders != nil {
		return orders, ctx.Err()
	}
	window := s.window(seed)
	f := frame{scanner: s, seed: seed, header: s.headerAbove(seed, s.overClosed(seed, window)), t: &Table{Area: grid.Area{Grid: s.g, Rect: grid.Span(seed, seed)}}}
	f.t.Cols.Across = true
	if next := s.valueAfterNames(seed); f.header == none && next != seed {
		f.header = s.headerAbove(next, s.window(next)) // row numbers need no heading
	}
	if body := s.rowBelow(seed.Row, window); body != none && s.isNumberedHeader(seed, body, window, f.header != none, earlier) {
		f.header, f.seed.Row = seed.Row, body
	}
	if f.header != none && s.endsHeader(f.header+1, f.seed) {
		f.header++
	}
	f.probe = s.probeRows(f.seed.Row, window)
	if f.header != none {
		f.t.Cols.Tiers = []int{f.header}
	}
	if ends, ok := f.routeEnds(); ok && (!s.holdsOrders || f.label(at(f.header, ends.from)).Has(label.From|label.Origin|label.Lane)) {
		f.readRoutes(ends)
		return f.t, ctx.Err()
	}
	f.findColumns(f.findNames())
	if len(f.t.Cols.Lines) == 0 && len(f.t.Rows.Tiers) > 1 && f.header != none {
		f.findNamedRows()
	} else {
		f.findRows()
	}
	f.nameLines(&f.t.Cols)
	f.nameLines(&f.t.Rows)
	f.nameByCorner()
	f.headNames()
	f.enclose()
	return f.t, ctx.Err()
}

// enclose sets the table's range, and collects the titles around it.
func (f *frame) enclose() {
	t := f.t
	for _, a := range []*Axis{&t.Rows, &t.Cols} {
		for _, l := range a.Lines {
			if t.Rect = t.With(a.Pos(l.Index, a.Cross(f.seed))); l.Heading != "" {
				t.Rect = t.With(l.At)
			}
		}
	}
	for _, col := range t.Rows.Tiers {
		t.Rect = t.With(at(f.seed.Row, col))
	}
	left := t.First.Col
	if len(t.Cols.Lines) > 0 {
		left = t.Cols.Lines[0].Index
	}
	if f.header != none {
		t.Rect = t.With(at(f.header, f.seed.Col))
		for row := f.header; row >= t.First.Row; row-- {
			f.addTitle(row, t.First.Col, left-1, 0)
		}
		if len(t.Rows.Tiers) > 0 && t.Rows.Tiers[0] > left {
			f.addTitle(f.header, t.Rows.Tiers[0], t.Rows.Tiers[0], 0)
		}
	}
	f.addTitlesAbove()
	if len(t.Rows.Tiers) > 0 || f.header != none {
		f.addTitle(max(f.header, t.First.Row), t.First.Col-1, t.First.Col-1, 1)
	}
}

func (f *frame) addTitlesAbove() {
	t := f.t
	for distance := 1; distance <= farthestTitle; distance++ {
		if !f.addTitle(t.First.Row-distance, t.First.Col-1, t.Last.Col, distance) {
			return
		}
	}
}

// addTitle takes the first words in a stretch of a row. It returns false on meeting another table.
func (f *frame) addTitle(row, first, last, distance int) bool {
	if row < 0 || last < max(first, 0) {
		return true
	}
	found := 0
	for p, c := range f.g.In(grid.Rect{First: at(row, max(first, 0)), Last: at(row, last)}) {
		if f.claimed.Has(p) || f.inSetting(at(row, p.Col+1)) {
			return false
		}
		if text := cell.Trim(c.Text); cell.Classify(c) == cell.Word && found < 2 {
			f.t.Titles = append(f.t.Titles, Title{Text: text, Label: label.Parse(text), Distance: distance})
			found++
		}
	}
	return true
}
