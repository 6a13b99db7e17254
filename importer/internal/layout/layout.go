// Package layout makes problems of a book's tables, in a few steps that serve every layout:
//
//  1. Each table gives layers, with a number for each lane, and vectors, with one for each place.
//  2. Layers titled low and high are joined into one block.
//  3. Blocks that hold no rates, such as shipments, are left out.
//  4. The other blocks are shared out among problems, as objectives and capacities.
//  5. Each problem takes the nearest supplies and demands that match its places by name.
//  6. The cells are read.
package layout

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Result is what was found in a book.
type Result struct {
	// Readings holds the problems and the failed attempts at one.
	Readings []*reading.Reading
	// Skipped says, for some sheets that have tables, why they hold no problem.
	Skipped map[*grid.Grid]string
}

type finder struct {
	ctx     context.Context
	source  reading.Source
	tables  []*table.Table
	blocks  []*block
	vectors []*vector
	drafts  []*draft

	byTable   map[*table.Table][]*block
	vectorsOf map[*table.Table][]*vector
	// firstVector is where each table's vectors start in vectors.
	firstVector map[*table.Table]int
	draftsOn    map[*grid.Grid][]*draft
	quantified  map[*grid.Grid]bool
	signs       map[*block]planSigns
}

// Read finds the problems in the tables. Those that a Solver model has read
// already are given in models, which get warnings of what else is on their sheets.
func Read(ctx context.Context, source reading.Source, tables []*table.Table, models []*reading.Reading) Result {
	f := finder{
		ctx: ctx, source: source,
		byTable: map[*table.Table][]*block{}, vectorsOf: map[*table.Table][]*vector{}, draftsOn: map[*grid.Grid][]*draft{},
		quantified: map[*grid.Grid]bool{}, signs: map[*block]planSigns{}, firstVector: map[*table.Table]int{},
	}
	f.tables = slices.DeleteFunc(slices.Clone(tables), func(t *table.Table) bool {
		return slices.ContainsFunc(models, func(r *reading.Reading) bool {
			return r.Failed() && r.Home == t.Grid || slices.ContainsFunc(r.Areas, t.Meets)
		})
	})
	for _, t := range tables {
		for _, r := range models {
			warnOfRest(r, t)
		}
	}
	var layers []*layer
	for _, t := range f.tables {
		layers = append(layers, f.layersOf(t)...)
		f.vectorsOf[t], f.firstVector[t] = f.tableVectors(t), len(f.vectors)
		f.vectors = append(f.vectors, f.vectorsOf[t]...)
		f.quantified[t.Grid] = f.quantified[t.Grid] || len(f.vectorsOf[t]) > 0
	}
	f.retitle(layers)
	f.blocks = joinBounds(ctx, layers)
	for _, b := range f.blocks {
		for _, l := range b.layers {
			f.byTable[l.table] = append(f.byTable[l.table], b)
		}
	}
	f.prune()
	f.gatherDrafts()
	for _, d := range f.drafts {
		if ctx.Err() != nil {
			return Result{}
		}
		f.joinVectors(d)
	}
	return f.conclude(models)
}

func (f *finder) conclude(models []*reading.Reading) Result {
	result := Result{Skipped: map[*grid.Grid]string{}}
	users := map[*table.Table]int{}
	var complete, incomplete []*draft
	for _, d := range f.drafts {
		if !d.complete() {
			incomplete = append(incomplete, d)
			continue
		}
		complete = append(complete, d)
		for _, t := range d.tables() {
			users[t]++
		}
	}
	for _, d := range complete {
		b := builder{draft: d, reader: reader{Reading: f.start(d)}, ctx: f.ctx, source: f.source}
		b.sharesLists = slices.ContainsFunc(d.vectors, func(v *vector) bool { return users[v.table] > 1 })
		if half := f.otherHalf(d, incomplete); half != nil {
			users[half.first().table]++
			b.Failf(half.first().table.Spot(half.first().area().First), "%s and %s seem to be two parts of one table: join them, or give each its own supply and demand",
				b.Where(half.first().area()), b.Where(d.first().area()))
		}
		b.build()
		for _, t := range d.tables() {
			f.warnOfLines(b.Reading, t, d)
		}
		result.Readings = append(result.Readings, b.Reading)
	}
	solved := slices.Concat(models, result.Readings)
	for _, d := range f.failures(incomplete, complete, users, solved) {
		r := f.start(d)
		f.explain(r, d)
		result.Readings, users[d.first().table] = append(result.Readings, r), 1
	}
	if len(result.Readings)+len(models)+len(f.vectors) == 0 && len(f.tables) > 0 && f.tables[0].Cols.Places != nil && !f.tables[0].Cols.Places.Named {
		if t := f.tables[0]; t.Last.Row > t.First.Row {
			result.Readings = append(result.Readings, f.source.New(t.Grid, t.First))
			explainBare(result.Readings[0], t)
		}
	}
	for _, t := range f.tables {
		if users[t] == 0 {
			f.warnOfTable(solved, complete, t)
			f.explainSkipping(t, result.Skipped)
		}
	}
	return result
}

func (f *finder) start(d *draft) *reading.Reading {
	t := d.first().table
	return f.source.New(t.Grid, t.First)
}

// tables returns the tables that a problem reads from.
func (d *draft) tables() []*table.Table {
	var tables []*table.Table
	add := func(t *table.Table) {
		if !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	for _, b := range d.blocks() {
		for _, l := range b.layers {
			add(l.table)
		}
	}
	for _, v := range d.vectors {
		add(v.table)
	}
	if d.rival != nil {
		add(d.rival.table)
	}
	return tables
}

// reach is how many blocks or lists, before and after one, are compared with it. So the
// work stays in line with the cells even where a book holds thousands of tables.
const reach = 48

// around returns the items within reach of index i, and those at both ends, where shared lists are kept.
func around[T any](items []T, i int) []T {
	if len(items) <= 4*reach {
		return items
	}
	i = min(max(i, 2*reach), len(items)-2*reach)
	return slices.Concat(items[:reach], items[i-reach:i+reach], items[len(items)-reach:])
}

func (f *finder) blocksNear(b *block) []*block { return around(f.blocks, b.index) }

func (f *finder) vectorsNear(b *block) []*vector { return around(f.vectors, f.firstVector[b.table]) }
