package layout

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// layer is one number for each lane: a table's body, or a column of a route list.
type layer struct {
	table *table.Table
	// column is the route list's column.
	column table.Line
	title  title
}

// ends returns the places of the rows and of the columns, or a route list's From and To.
func (l *layer) ends() (rows, cols *table.Places) {
	if routes := l.table.Routes; routes != nil {
		return routes.From, routes.To
	}
	return l.table.Rows.Places, l.table.Cols.Places
}

func (l *layer) area() grid.Area {
	if l.table.Routes == nil {
		return l.table.Body()
	}
	list := l.table.Routes.List
	first, last := grid.Pos{Row: int(list[0].Row), Col: l.column.Index}, grid.Pos{Row: int(list[len(list)-1].Row), Col: l.column.Index}
	return grid.Area{Grid: l.table.Grid, Rect: grid.Span(first, last)}
}

// block is a layer, or the low and high layers that make one together.
type block struct {
	*layer
	layers []*layer
	// index is the block's place among the book's.
	index int
	// leftOut, if set, says why the block is no part of any problem.
	leftOut string
	// plan is set if the block holds shipments.
	plan bool
}

func (b *block) sheet() *grid.Grid { return b.table.Grid }

func (b *block) holds(t *table.Table) bool {
	return slices.ContainsFunc(b.layers, func(l *layer) bool { return l.table == t })
}

// layersOf returns a table's layers.
func (f *finder) layersOf(t *table.Table) []*layer {
	sheet := table.SheetTitle(f.source.Book, t.Grid)
	switch {
	case t.Routes != nil:
		return routeLayers(t, sheet)
	case t.Rows.Places.Len() == 0 || t.Cols.Places.Len() == 0:
		return nil
	case t.Written:
		return []*layer{{table: t, title: writtenTitle(t.Titles[0].Text)}}
	}
	// A single line with no names across it is a list of something, or a lone figure.
	rows, cols := t.Rows.Places, t.Cols.Places
	if bordered := len(t.Rows.Labelled) > 0 && len(t.Cols.Labelled) > 0; !bordered && (rows.Len() == 1 || cols.Len() == 1) && (!rows.Named || !cols.Named) {
		return nil
	}
	return []*layer{{table: t, title: readTitle(append(slices.Clone(t.Titles), sheet))}}
}

func routeLayers(t *table.Table, sheet table.Title) []*layer {
	if len(t.Routes.List) == 0 {
		return nil
	}
	var layers []*layer
	headed := slices.ContainsFunc(t.Cols.Rates, func(l table.Line) bool {
		s := subjectOf(l.Label)
		return s == cost || s == profit
	})
	for _, column := range t.Cols.Rates {
		l := &layer{table: t, column: column, title: writtenTitle(column.Heading)}
		if !t.Written {
			texts := []table.Title{{Text: column.Heading, Label: column.Label}}
			// A heading such as "Value" or "Low" leaves the subject to the list's title, unless another column has the rates.
			if !headed && (column.Label.Only(0) || column.Label.IsBound()) || len(t.Cols.Rates) == 1 {
				texts = append(append(texts, t.Titles...), sheet)
			} else if sheet.Label.IsBound() {
				texts = append(texts, sheet)
			}
			l.title = readTitle(texts)
		}
		layers = append(layers, l)
	}
	return layers
}

// alike reports whether two layers are over the same places, for the most part.
func alike(a, b *layer) bool {
	if a.table == b.table {
		return true
	}
	straight, crossed := agreement(a, b)
	return straight > 0 || crossed > 0
}

// agreement counts the places that b shares with a as it stands, and transposed. It is 0 if they are too few.
func agreement(a, b *layer) (straight, crossed int) {
	rows, cols := a.ends()
	otherRows, otherCols := b.ends()
	both := func(x, y int) int {
		if x == 0 || y == 0 {
			return 0
		}
		return x + y
	}
	return both(shared(rows, otherRows), shared(cols, otherCols)), both(shared(rows, otherCols), shared(cols, otherRows))
}

// shared counts the places in common, if they are more than half of the shorter list.
func shared(a, b *table.Places) int {
	if _, found := a.Match(b); 2*found > min(a.Len(), b.Len()) {
		return found
	}
	return 0
}

// joinBounds makes one block of the layers whose titles differ only by low, likely and high.
func joinBounds(ctx context.Context, layers []*layer) []*block {
	var blocks []*block
	used := map[*layer]bool{}
	for i, l := range layers {
		if used[l] || ctx.Err() != nil {
			continue
		}
		b := &block{layer: l, layers: []*layer{l}, index: len(blocks)}
		for _, other := range layers[i+1 : min(len(layers), i+reach)] {
			if !used[other] && (l.title.bound != label.Whole || other.title.bound != label.Whole) && b.lacks(other) && alike(l, other) {
				b.layers = append(b.layers, other)
			}
		}
		b.settleBounds()
		for _, member := range b.layers {
			used[member] = true
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// lacks reports whether a layer has the block's title and a bound that it does not have yet.
func (b *block) lacks(l *layer) bool {
	t, o := b.title, l.title
	sameName := label.Parse(t.name).Stem == label.Parse(o.name).Stem
	switch unnamed := t.name == "" || o.name == ""; {
	case t.bound == label.Whole || o.bound == label.Whole:
		// "Cost" may be the middle of "Low" and "High"; a block with no title may be anything.
		sameName = sameName && !unnamed || unnamed && (t.bound == label.Whole && t.stated() || o.bound == label.Whole && o.stated()) && t.sameAs(o)
	case unnamed:
		sameName = sameName || t.sameAs(o) || b.sheet() == l.table.Grid && len(b.layers) == 1 && o.name == ""
	}
	return sameName && !b.table.Written && !slices.ContainsFunc(b.layers, func(member *layer) bool { return member.title.bound == o.bound })
}

// settleBounds keeps a layer without a bound only as the middle of the others.
func (b *block) settleBounds() {
	has := func(bound label.Bound) bool {
		return slices.ContainsFunc(b.layers, func(l *layer) bool { return l.title.bound == bound })
	}
	if has(label.Whole) && !has(label.Deviation) && (!has(label.Low) || !has(label.High) || has(label.Likely)) {
		if b.title.bound == label.Whole {
			b.layers = b.layers[:1]
		} else {
			b.layers = slices.DeleteFunc(b.layers, func(l *layer) bool { return l.title.bound == label.Whole })
		}
	}
	if len(b.layers) == 1 {
		return
	}
	first := *b.layer
	first.title.sense = label.Unstated // (min) and (max) were the ends, unless every title has the same
	if !slices.ContainsFunc(b.layers, func(l *layer) bool { return l.title.sense != b.title.sense }) {
		first.title.sense = b.title.sense
	}
	b.layer = &first
}
