package rules

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Book is the tables that are read together, and what was made of them.
type Book struct {
	reading.Source
	Tables []*table.Table
	Pins   []spec.Pin
	Aims   []reading.Aim

	// Blocks and Vectors are set by [Book.Judge], in the order of the tables.
	Blocks  []*Block
	Vectors []*spec.Vector

	parts map[*table.Table]*parts
	// products holds the keys of the products that some table names.
	products map[string]string
}

// parts is what one table gives.
type parts struct {
	blocks  []*Block
	vectors []*spec.Vector
	// firstVector is where its vectors start among the book's.
	firstVector int
	// bordered is set if it has quantities for both sides.
	bordered, pinned bool
}

// Judge gives every line and block its role.
func (k *Book) Judge(ctx context.Context) {
	k.judgeLines(ctx)
	k.parts = make(map[*table.Table]*parts, len(k.Tables))
	for _, t := range k.Tables {
		k.add(t, k.blocksOf(t), vectorsOf(t), false)
	}
	for _, pin := range k.Pins {
		k.addPinned(pin)
	}
	k.judgeBlocks(ctx)
}

func (k *Book) add(t *table.Table, blocks []*Block, vectors []*spec.Vector, pinned bool) {
	has := func(source bool) bool {
		return slices.ContainsFunc(vectors, func(v *spec.Vector) bool { return v.Role.IsQuantity() && v.Role.OfSource() == source })
	}
	k.parts[t] = &parts{blocks, vectors, len(k.Vectors), has(true) && has(false), pinned}
	for _, b := range blocks {
		b.Index, k.Blocks = len(k.Blocks), append(k.Blocks, b)
	}
	k.Vectors = append(k.Vectors, vectors...)
}

// addPinned makes a table of a range that the user has given a role, unless it is a column of a route list.
func (k *Book) addPinned(pin spec.Pin) {
	if slices.ContainsFunc(k.Tables, func(t *table.Table) bool {
		return t.Routes != nil && t.Meets(pin.Area) && pin.First.Col == pin.Last.Col
	}) {
		return
	}
	t := table.Around(pin.Area)
	if t.Rows.Places.Len() == 0 || t.Cols.Places.Len() == 0 {
		return
	}
	if pin.Role == table.Place {
		title := readTitle(t.Titles)
		if i := slices.IndexFunc(k.Blocks, func(b *Block) bool { return b.Area().Meets(pin.Area) }); i >= 0 {
			title = k.Blocks[i].Title
		}
		k.add(t, []*Block{{Layer: spec.Layer{Table: t}, Title: title}}, nil, true)
		return
	}
	line, places := t.Cols.Lines[0], t.Rows.Places
	if len(t.Cols.Lines) > 1 {
		line, places = t.Rows.Lines[0], t.Cols.Places
	}
	line.Heading = pin.Role.String()
	k.add(t, nil, []*spec.Vector{{Table: t, Line: line, Places: places, Role: pin.Role}}, true)
}

// BlocksOf returns a table's blocks.
func (k *Book) BlocksOf(t *table.Table) []*Block { return k.parts[t].blocks }

// VectorsOf returns a table's vectors.
func (k *Book) VectorsOf(t *table.Table) []*spec.Vector { return k.parts[t].vectors }

// Bordered reports whether a table has quantities for both sources and destinations.
func (k *Book) Bordered(t *table.Table) bool { return k.parts[t].bordered }

// Pinned reports whether a table is a range that the user has given a role.
func (k *Book) Pinned(t *table.Table) bool { return k.parts[t].pinned }

// Reach is how many blocks or lists, before and after one, are compared with it. So the
// work stays in line with the cells even where a book holds thousands of tables.
const Reach = 48

// Around returns the items within Reach of index i, and those at both ends, where shared lists are kept.
func Around[T any](items []T, i int) []T {
	if len(items) <= 4*Reach {
		return items
	}
	i = min(max(i, 2*Reach), len(items)-2*Reach)
	return slices.Concat(items[:Reach], items[i-Reach:i+Reach], items[len(items)-Reach:])
}

// VectorsNear returns the vectors that a table is compared with.
func (k *Book) VectorsNear(t *table.Table) []*spec.Vector {
	return Around(k.Vectors, k.parts[t].firstVector)
}

// Number returns the central value of a cell, if it holds a number.
func (k *Book) Number(at grid.Spot) (float64, bool) {
	c := at.Cell()
	switch c.Kind {
	case grid.Number:
		return c.Number, true
	case grid.Blank:
		return 0, false
	}
	n, ok := k.Quiet(c)
	return n.Central(), ok
}
