package importer

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/scenarios"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file finds a book's scenarios, and says which of its problems they are for.

// findScenarios finds the tables of scenarios, and returns the ranges that the other stages must not see.
func (j *job) findScenarios(sheets []*grid.Grid) (hidden []grid.Area) {
	j.scenarios, _ = scenarios.Find(sheets, func(g *grid.Grid) string { return table.SheetTitle(j.Book, g).Text })
	for _, t := range j.scenarios {
		hidden = append(hidden, t.Area)
	}
	return hidden
}

// readScenarios gives each problem the scenarios that are meant for it.
func (j *job) readScenarios() {
	studies := map[*reading.Reading]*scenarios.Study{}
	var sound []*reading.Reading
	for _, r := range j.readings {
		if r.Problem != nil && len(j.scenarios) > 0 {
			sound, studies[r] = append(sound, r), scenarios.New(r, j.account.Tables, j.readingSettings(r.Home).Counted)
		}
	}
	for _, t := range j.scenarios {
		meant := j.meantBy(t, sound, studies)
		if len(meant) == 0 {
			j.explain(t.Area, "it holds scenarios, and there is no problem for them")
		}
		for _, r := range meant {
			studies[r].ReadTable(t)
		}
	}
	for _, r := range sound {
		studies[r].Finish()
	}
}

// meantBy returns the problems on a table's sheet, or if there are none, the book's. Of several, those are meant that have all its names.
func (j *job) meantBy(t *scenarios.Table, sound []*reading.Reading, studies map[*reading.Reading]*scenarios.Study) []*reading.Reading {
	isAtHome := func(r *reading.Reading) bool { return r.Home == t.Grid }
	meant := slices.Clone(sound)
	if slices.ContainsFunc(j.readings, isAtHome) {
		meant = slices.DeleteFunc(meant, func(r *reading.Reading) bool { return !isAtHome(r) })
	}
	if len(meant) < 2 {
		return meant
	}
	if fitting := slices.DeleteFunc(slices.Clone(meant), func(r *reading.Reading) bool { return !studies[r].Fits(j.source, t) }); len(fitting) > 0 {
		return fitting
	}
	return meant
}

func (j *job) hasScenariosOn(g *grid.Grid) bool {
	return slices.ContainsFunc(j.scenarios, func(t *scenarios.Table) bool { return t.Grid == g })
}

// scenarioHeadings explains the columns of the tables of scenarios.
func (j *job) scenarioHeadings() (headings []Heading) {
	for _, t := range j.scenarios {
		for _, h := range t.Headings() {
			headings = append(headings, Heading{Sheet: t.Grid.Name, Cells: h.Cells.String(), Text: h.Text, Role: h.Role, Rule: "table-of-scenarios"})
		}
	}
	return headings
}
