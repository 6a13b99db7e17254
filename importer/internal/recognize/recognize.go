// Package recognize finds the problems among a book's blocks and vectors, and gives a [spec.Spec] for each.
//
// The rules have said what each block holds. What is left is to say which belong together:
//
//  1. Blocks whose titles differ only by low and high, or by a product, make one group (group.go).
//  2. Groups over the same places make one draft: its objectives, capacities and other terms. A table
//     with different supplies and demands of its own starts another (gather.go). A matrix, a route
//     list and a pinned range all come this way, since each is a layer over named places.
//  3. Each draft takes the nearest vectors that match its places, and so learns which way it lies (vectors.go).
//  4. Drafts whose destinations are another's sources become the stages of one network (stages.go).
//  5. A draft that still lacks quantities may be an assignment, or have them under another name. Places
//     with coordinates make a problem with no block at all (implied.go).
//  6. A whole draft gives a spec (specify.go), and one that was meant to be whole a refusal that says what to add (refuse.go).
//
// No cell is read here, except to compare two lists. What no draft takes is left to the audit.
// Saved Solver models and the Input sheets of reports have recognisers of their own: packages excelsolver and inputsheet.
package recognize

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// Settings is what a sheet's settings say of how to read it.
type Settings struct {
	Hubs              spec.Hubs
	PerKm, RoadFactor grid.Spot
	Counted           bool
}

// Found is a problem to be built, or with no Spec a refusal.
type Found struct {
	*reading.Reading
	Spec *spec.Spec
	// Tables lists those that it takes something from.
	Tables []*table.Table
}

// Result is what was found in a book.
type Result struct {
	Found []Found
	// LeftOut says why some blocks of rates, and some vectors, are no part of any problem.
	LeftOut map[grid.Area]string
}

type finder struct {
	*rules.Book
	ctx      context.Context
	settings func(*grid.Grid) Settings
	// taken holds the tables that another recogniser has read.
	taken    map[*table.Table]bool
	drafts   []*draft
	draftsOn map[*grid.Grid][]*draft
	// quantified holds the sheets that have supplies or demands, and rated the tables that hold a draft's rates.
	quantified  map[*grid.Grid]bool
	rated       map[*table.Table]bool
	assigning   map[*grid.Grid]string
	leftOut     map[grid.Area]string
	perDistance []perDistance
}

// Find returns the problems of a judged book, but for the tables that the given readings have used.
func Find(ctx context.Context, book *rules.Book, others []*reading.Reading, settings func(*grid.Grid) Settings) Result {
	f := finder{
		Book: book, ctx: ctx, settings: settings, taken: map[*table.Table]bool{}, draftsOn: map[*grid.Grid][]*draft{},
		quantified: map[*grid.Grid]bool{}, rated: map[*table.Table]bool{}, assigning: map[*grid.Grid]string{}, leftOut: map[grid.Area]string{},
	}
	for _, t := range book.Tables {
		f.taken[t] = slices.ContainsFunc(others, func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, t.Meets) })
	}
	for _, v := range book.Vectors {
		f.quantified[v.Table.Grid] = f.quantified[v.Table.Grid] || v.Role.IsQuantity() && !f.taken[v.Table]
	}
	f.gatherDrafts(f.groups())
	for _, step := range []func(*draft){f.orient, f.joinStages, f.imply} {
		for _, d := range f.drafts {
			if ctx.Err() == nil && !d.absorbed {
				step(d)
			}
		}
	}
	f.drafts = slices.DeleteFunc(f.drafts, func(d *draft) bool { return d.absorbed })
	if ctx.Err() != nil {
		return Result{}
	}
	return Result{f.conclude(len(others)), f.leftOut}
}

func (f *finder) conclude(others int) (found []Found) {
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
		r := f.start(d)
		s := f.specify(r, d)
		if s != nil {
			s.SharesLists = slices.ContainsFunc(d.vectors, func(v *spec.Vector) bool { return users[v.Table] > 1 })
		}
		warnOfSiblings(r, d, complete)
		if half := otherHalf(d, incomplete); half != nil {
			users[half.first().Table]++
			r.Failf(half.first().Spot(), "%s and %s seem to be two parts of one table: join them, or give each its own supply and demand",
				r.Where(half.first().Area()), r.Where(d.first().Area()))
		}
		found = append(found, Found{r, s, d.tables()})
	}
	if len(found) == 0 {
		found = f.byCoordinates()
	}
	for _, d := range f.meantAsProblems(incomplete, complete, users, others+len(found) > 0) {
		r := f.start(d)
		f.refuse(r, d)
		found = append(found, Found{r, nil, d.tables()})
	}
	if others+len(found) == 0 {
		return f.refuseBare()
	}
	return found
}

func (f *finder) start(d *draft) *reading.Reading {
	t := d.first().Table
	return f.New(t.Grid, t.First)
}
