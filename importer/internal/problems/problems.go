// Package problems says which facts belong together. A problem is what the keys connect, but a table or a sheet that is a whole problem stays one.
//
//  1. Series that differ only by a bound, a product or a period are one measure (measures.go).
//  2. Measures over the same lanes are one stage: its objectives and its terms (stages.go).
//  3. Each stage takes the nearest lists that join its ends, and so learns which way it lies (lists.go).
//  4. Stages that share places are one network, unless each is whole (networks.go).
//  5. A problem that still lacks quantities may have them under another name, or need none (implied.go, coordinates.go).
//  6. A whole problem needs evidence of its own that its numbers are rates (doubts.go, lookalikes.go) and quantities (rivals.go), and nothing that cannot be modelled (unmodelled.go).
//  7. It is then handed to the builder (specify.go). If there is none, the input gets one diagnosis (diagnosis.go).
//
// No cell is read here, except to compare two lists. What no problem takes is left to the audit.
package problems

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// Found is a problem to be built, or with no Facts a refusal.
type Found struct {
	*reading.Reading
	Facts *facts.Problem
	// Tables lists those that it takes something from.
	Tables []*facts.Table
	// Whole is set if it has rates, supplies and demands, whether or not it is refused.
	Whole bool
}

// problem is the stages of one network, or a single one, and the lists that go with them.
type problem struct {
	stages []*stage
	lists  []*facts.Series
	// implied holds the quantities that no cell gives.
	implied []facts.List
	// stepAfter is the problem of which this is what remains after one shipment.
	stepAfter *problem
}

type finder struct {
	*facts.Book
	ctx      context.Context
	settings func(*grid.Grid) facts.Settings
	// others holds what other readers have found, and taken the tables that they have read.
	others []*reading.Reading
	taken  map[*facts.Table]bool

	stages   []*stage
	stagesOn map[*grid.Grid][]*stage
	// quantified holds the sheets that have supplies or demands, and rated the tables that hold a stage's rates.
	quantified map[*grid.Grid]bool
	rated      map[*facts.Table]bool

	// What takes a search of whole sheets is kept.
	assigning       map[*grid.Grid]string
	perDistance     []figure
	holdingTexts    map[string]bool
	demandsByPeriod *bool
}

// Find returns the problems of a book whose facts have their roles, but for the tables that other readings have used.
// A series that is no part of any problem may be given a reason for that.
func Find(ctx context.Context, book *facts.Book, others []*reading.Reading, settings func(*grid.Grid) facts.Settings) []Found {
	f := finder{
		Book: book, ctx: ctx, settings: settings, others: others, taken: map[*facts.Table]bool{}, stagesOn: map[*grid.Grid][]*stage{},
		quantified: map[*grid.Grid]bool{}, rated: map[*facts.Table]bool{}, assigning: map[*grid.Grid]string{}, holdingTexts: map[string]bool{},
	}
	for _, t := range book.Tables {
		f.taken[t] = slices.ContainsFunc(others, func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, t.Meets) })
		if !f.taken[t] && t.Has(role.Role.IsQuantity) {
			f.quantified[t.Grid] = true
		}
	}
	f.findStages(f.measures())
	for _, s := range f.stages {
		if ctx.Err() == nil {
			f.orient(s)
		}
	}
	var whole, partial []*problem
	for _, p := range f.connect() {
		if f.imply(p); p.isWhole() {
			whole = append(whole, p)
		} else {
			partial = append(partial, p)
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	whole = f.withoutBorrowers(whole)
	f.markSteps(whole)
	found := f.specifyAll(whole)
	if len(found) == 0 {
		found = f.byCoordinates()
	}
	if len(found)+len(others) == 0 {
		return f.diagnose(partial)
	}
	return append(found, f.refuseUnfinished(partial, found)...)
}

func (p *problem) first() *measure { return p.stages[0].first() }

func (p *problem) has(test func(role.Role) bool) bool {
	return slices.ContainsFunc(p.lists, func(l *facts.Series) bool { return test(l.Role) }) ||
		slices.ContainsFunc(p.implied, func(l facts.List) bool { return test(l.Role) })
}

func is(want role.Role) func(role.Role) bool { return func(r role.Role) bool { return r == want } }

func (p *problem) hasSupply() bool { return p.has(is(role.Supply)) || p.has(is(role.OpeningStock)) }
func (p *problem) hasDemand() bool { return p.has(role.Role.IsDemand) }
func (p *problem) isWhole() bool   { return p.hasSupply() && p.hasDemand() }

// lanes returns the series of lanes of every stage.
func (p *problem) lanes() (all []*facts.Series) {
	for _, s := range p.stages {
		for _, m := range slices.Concat(s.objectives, s.terms) {
			all = append(all, m.members...)
		}
	}
	return all
}

// tables returns the tables that a problem reads from.
func (p *problem) tables() (tables []*facts.Table) {
	for _, s := range slices.Concat(p.lanes(), p.lists) {
		if !slices.Contains(tables, s.Table) {
			tables = append(tables, s.Table)
		}
	}
	return tables
}

func (f *finder) start(p *problem) *reading.Reading {
	t := p.first().Table
	return f.New(t.Grid, t.First)
}
