package importer

import (
	"context"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/baseline"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/problems"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/scenarios"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file finds a book's scenarios, statuses and shipments of today, and says which of its problems they are for.

// studies is what a book has beside its problems as they stand.
type studies struct {
	tables   []*scenarios.Table
	columns  []*scenarios.Column
	variants *scenarios.Variants
	// promised holds the ranges that seem to have scenarios.
	promised []grid.Area
	// sound lists the readings that have a problem, and of holds the study of each.
	sound []*reading.Reading
	of    map[*reading.Reading]*scenarios.Study
	// orders holds what the builder has learnt of each problem's orders and rate cards.
	orders map[*reading.Reading]baseline.Orders
}

// findScenarios finds the tables and the columns of scenarios, and returns their ranges, which the other stages must not see.
func (j *job) findScenarios(sheets []*grid.Grid) (hidden []grid.Area) {
	s := &j.studies
	s.orders = map[*reading.Reading]baseline.Orders{}
	s.tables, s.columns = scenarios.Find(sheets, func(g *grid.Grid) string { return table.SheetTitle(j.Book, g).Text })
	for _, g := range sheets {
		s.promised = append(s.promised, scenarios.Promised(wholeOf(g), table.SheetTitle(j.Book, g).Text)...)
	}
	for _, t := range s.tables {
		hidden = append(hidden, t.Area)
	}
	for _, c := range s.columns {
		if !c.NamesRows {
			hidden = append(hidden, c.Area)
		}
	}
	return hidden
}

// baseOf returns the tables without the rows that are for one scenario.
func (j *job) baseOf(ctx context.Context, tables []*table.Table, models solverModels) []*table.Table {
	s := &j.studies
	s.variants = scenarios.Split(tables, s.columns, func(tables []*table.Table) []*facts.Table { return j.trialBook(ctx, tables, models).Tables })
	s.tables = append(s.variants.Overrides, s.tables...)
	return s.variants.Union()
}

// trialBook names the values of some tables, in a book whose reading the audit does not see.
func (j *job) trialBook(ctx context.Context, tables []*table.Table, models solverModels) *facts.Book {
	book := &facts.Book{Source: j.source, Pins: j.overrules.pins}
	book.Ledger = new(reading.Ledger)
	for _, t := range tables {
		book.Add(t)
	}
	rules.Apply(ctx, book, models.aims)
	return book
}

// readVariants gives each problem its statuses, and the scenarios in its own tables. Their columns must still be hidden.
func (j *job) readVariants(ctx context.Context, models solverModels) {
	s := &j.studies
	s.of = map[*reading.Reading]*scenarios.Study{}
	for _, r := range j.readings {
		if r.Problem == nil {
			continue
		}
		study := scenarios.New(r, j.tablesNear(r), j.readingSettings(r.Home).Counted)
		s.sound, s.of[r] = append(s.sound, r), study
		study.ReadStatuses(j.account.Used[r])
		study.ReadColumns(s.variants, j.account.Used[r], func(tables []*table.Table) *reading.Reading { return j.reread(ctx, r, tables, models) })
	}
}

// tablesNear returns the tables that a problem is compared with.
func (j *job) tablesNear(r *reading.Reading) []*facts.Table {
	if own := j.account.Used[r]; len(own) > 0 {
		return keys.Around(j.account.Tables, own[0].Index)
	}
	return keys.Around(j.account.Tables, 0)
}

// reread reads one problem again from other tables. It returns nil if they have none in its place.
func (j *job) reread(ctx context.Context, r *reading.Reading, tables []*table.Table, models solverModels) *reading.Reading {
	book := j.trialBook(ctx, tables, models)
	found := problems.Find(ctx, book, models.readings, j.readingSettings)
	i := slices.IndexFunc(found, func(f problems.Found) bool { return f.Home == r.Home && f.At == r.At })
	if i < 0 {
		return nil
	}
	again := found[i]
	if j.build(ctx, book, again); again.Problem != nil {
		scenarios.New(again.Reading, book.Tables, true).ReadStatuses(again.Tables)
	} else if !again.Failed() {
		return nil
	}
	return again.Reading
}

// readStudies gives each problem the tables of scenarios and the shipments that are meant for it.
func (j *job) readStudies() {
	s := &j.studies
	for _, t := range s.tables {
		meant := j.meantBy(t)
		if len(meant) == 0 {
			j.explain(t.Area, "it holds scenarios, and there is no problem for them")
		}
		for _, r := range meant {
			j.readScenarios(r, t)
		}
	}
	shipments := slices.DeleteFunc(slices.Clone(j.account.Lanes), func(l *facts.Series) bool { return !baseline.Holds(l) })
	for _, r := range s.sound {
		if _, labelled := j.account.Used[r]; labelled {
			s.of[r].RefuseUnread(s.columns)
		}
		j.readToday(r, shipments)
		s.of[r].Finish()
	}
	j.warnOfUnreadScenarios()
}

// readScenarios passes over a file of scenarios that does not fit a whole problem beside it, since it may be for another.
func (j *job) readScenarios(r *reading.Reading, t *scenarios.Table) {
	isOfOtherFile := func(a grid.Area) bool { return a.Grid.File != r.Home.File }
	if isOfOtherFile(t.Area) && !slices.ContainsFunc(r.Areas, isOfOtherFile) {
		if faults := j.studies.of[r].Try(j.source, t); len(faults) > 0 {
			j.explain(t.Area, "it holds scenarios that do not fit the problem")
			r.Warnf(grid.Spot{}, "the scenarios in %s were not used: if they are not for this problem, move the file to another folder, and otherwise mend %v", t.Grid.Name, faults[0])
			return
		}
	}
	j.studies.of[r].ReadTable(t)
}

// hasOnlyScenarios reports whether a book has tables of scenarios, and no other table and no settings.
func (j *job) hasOnlyScenarios() bool {
	others := len(j.account.Tables) + len(j.stored) + len(j.overrules.rows) + len(j.contracts)
	for _, rows := range j.settings {
		others += len(rows)
	}
	return len(j.studies.tables) > 0 && others == 0
}

// warnOfUnreadScenarios is for the layouts that are not known, whose words and percentages the audit takes for remarks.
func (j *job) warnOfUnreadScenarios() {
	for _, a := range j.studies.promised {
		readsIt := func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, a.Meets) }
		if slices.ContainsFunc(j.readings, readsIt) || j.hasScenariosOn(a.Grid) {
			continue
		}
		for _, r := range j.studies.sound {
			r.Warnf(grid.Spot{Grid: a.Grid, Pos: a.First},
				"no scenario was read here: give each change a row under the headings Scenario, What, Where, Change and New value, or if these are none, add the row \"Ignore, %s\"", r.Address(a))
		}
	}
}

// readToday passes over the cells of a Solver model, whose plan is judged by itself, and the sheets of other problems.
func (j *job) readToday(r *reading.Reading, shipments []*facts.Series) {
	var own []*facts.Series
	for _, l := range shipments {
		isForIt := l.Sheet() == r.Home || slices.Contains(j.account.Used[r], l.Table) || !j.hasProblemOn(l.Sheet())
		if isForIt && !slices.ContainsFunc(r.Areas, l.Area().Meets) {
			own = append(own, l)
		}
	}
	assigning := slices.DeleteFunc(slices.Clone(j.tablesNear(r)), func(t *facts.Table) bool { return !baseline.MayAssign(t) })
	if len(own)+len(assigning) > 0 {
		reader := baseline.Reader{Reading: r, Source: j.source, Names: j.studies.of[r].Names(), Orders: j.studies.orders[r], Counted: j.readingSettings(r.Home).Counted}
		reader.Read(own)
		reader.ReadAssignments(assigning)
	}
	if len(r.Problem.Origin.SavedPlan) > 0 {
		baseline.TakeSavedPlan(r.Problem)
	}
}

func (j *job) hasProblemOn(g *grid.Grid) bool {
	return slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return r.Home == g })
}

// meantBy returns the problems on a table's sheet, or if there are none, the book's. Of several, those are meant that have all its names.
func (j *job) meantBy(t *scenarios.Table) []*reading.Reading {
	meant := slices.Clone(j.studies.sound)
	if j.hasProblemOn(t.Grid) {
		meant = slices.DeleteFunc(meant, func(r *reading.Reading) bool { return r.Home != t.Grid })
	}
	if len(meant) < 2 {
		return meant
	}
	if fitting := slices.DeleteFunc(slices.Clone(meant), func(r *reading.Reading) bool { return !j.studies.of[r].Fits(j.source, t) }); len(fitting) > 0 {
		return fitting
	}
	return meant
}

func (j *job) hasScenariosOn(g *grid.Grid) bool {
	return slices.ContainsFunc(j.studies.tables, func(t *scenarios.Table) bool { return t.Grid == g })
}

// scenarioHeadings explains the columns that were hidden from the rules.
func (j *job) scenarioHeadings() (headings []Heading) {
	for _, c := range j.studies.columns {
		text := c.Grid.At(c.First).Text
		headings = append(headings, Heading{Sheet: c.Grid.Name, Cells: c.Cells().String(), Text: strings.Clone(text), Role: "Scenario", Rule: "scenario-column"})
	}
	for _, t := range j.studies.tables {
		for _, h := range t.Headings() {
			heading := Heading{Sheet: t.Grid.Name, Cells: h.Cells.String(), Text: strings.Clone(h.Text), Role: h.Role, Rule: "table-of-scenarios"}
			if !slices.ContainsFunc(headings, func(o Heading) bool { return o.Sheet == heading.Sheet && o.Cells == heading.Cells }) {
				headings = append(headings, heading)
			}
		}
	}
	return headings
}
