package importer

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/contracts"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/scenarios"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file finds a book's limits, discounts and maximum distance, and says which of its problems they are for.

// findContracts finds the tables of contracts outside some ranges, and returns the ranges that the other stages must not see.
func (j *job) findContracts(sheets []*grid.Grid, taken []grid.Area) (hidden []grid.Area) {
	j.studiesDistance = slices.ContainsFunc(j.studies.tables, func(t *scenarios.Table) bool { return t.Changes(model.SubjectMaxDistance) })
	j.contracts = contracts.Find(sheets, taken, func(g *grid.Grid) string { return table.SheetTitle(j.Book, g).Text })
	j.contracts = slices.DeleteFunc(j.contracts, func(t *contracts.Table) bool { return j.isPinned(t) || j.isReadAlready(t) })
	for _, t := range j.contracts {
		hidden = append(hidden, t.Hidden()...)
	}
	return hidden
}

// isPinned reports whether a row Read gives one of a table's terms another role.
func (j *job) isPinned(t *contracts.Table) bool {
	return slices.ContainsFunc(j.overrules.pins, func(pin facts.Pin) bool {
		isNamed := func(h contracts.Heading) bool { return label.Key(h.Text) == label.Key(pin.Heading) }
		return t.Meets(pin.Area) || pin.Heading != "" && slices.ContainsFunc(t.Headings(), isNamed)
	})
}

func (j *job) isReadAlready(t *contracts.Table) bool {
	return slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, t.Meets) })
}

// readContracts gives each problem the terms that are meant for it.
func (j *job) readContracts() {
	j.contracts = slices.DeleteFunc(j.contracts, func(t *contracts.Table) bool { return t.Tentative && j.isReadAlready(t) })
	for _, t := range j.contracts {
		parties := j.partiesTo(t)
		for _, r := range parties {
			j.contractReader(r).Read(t)
		}
		if len(parties) == 0 {
			for _, hidden := range t.Hidden() {
				j.explain(hidden, "it holds limits or discounts, and no problem here has their names")
			}
		}
		if len(parties) > 0 || !t.Tentative {
			j.contractsRead = append(j.contractsRead, t)
		}
	}
	for _, r := range j.studies.sound {
		j.readMaxDistance(r)
	}
}

func (j *job) contractReader(r *reading.Reading) contracts.Reader {
	return contracts.Reader{Reading: r, Source: j.source, Names: j.studies.of[r].Names(), Counted: j.readingSettings(r.Home).Counted}
}

// partiesTo returns the problems that use a table's other columns, or else those on its sheet, or else the book's.
// Of several, those are meant that have some of its names.
func (j *job) partiesTo(t *contracts.Table) []*reading.Reading {
	near := slices.Clone(j.studies.sound)
	usesTable := func(r *reading.Reading) bool { return slices.ContainsFunc(r.Areas, t.Area.Meets) }
	if slices.ContainsFunc(j.readings, usesTable) {
		return slices.DeleteFunc(near, func(r *reading.Reading) bool { return !usesTable(r) })
	}
	if j.hasProblemOn(t.Grid) {
		near = slices.DeleteFunc(near, func(r *reading.Reading) bool { return r.Home != t.Grid })
	}
	isOfOtherFile := !slices.ContainsFunc(near, func(r *reading.Reading) bool { return r.Home.File == t.Grid.File })
	mustFit := t.Tentative || isOfOtherFile || !t.StandsAlone()
	if len(near) < 2 && !mustFit {
		return near
	}
	fitting := slices.DeleteFunc(slices.Clone(near), func(r *reading.Reading) bool { return !j.contractReader(r).Knows(t) })
	switch {
	case len(fitting) > 0:
		return fitting
	case !mustFit:
		return near
	case isOfOtherFile || !t.Tentative:
		for _, r := range near {
			r.Warnf(grid.Spot{}, "the limits or discounts in %s were not used, since none of their names is in this problem: if they are for it, spell the names as it does, and if not, name them in a row \"Ignore\"", r.Address(t.Area))
		}
	}
	return nil
}

// needsDistances reports whether anything in the book or in the options may set a maximum distance.
func (j *job) needsDistances() bool {
	for _, rows := range j.settings {
		if slices.ContainsFunc(rows, isMaxDistance) {
			return true
		}
	}
	return j.distancesWanted || slices.ContainsFunc(j.stored, isMaxDistance) || j.studiesDistance
}

func isMaxDistance(row settingRow) bool { return row.Name == table.DistanceSetting }

func (j *job) readMaxDistance(r *reading.Reading) {
	if len(r.Problem.Distances) == 0 && !j.needsDistances() {
		return
	}
	rows := slices.DeleteFunc(j.settingsFor(r), func(row settingRow) bool { return !isMaxDistance(row) })
	switch {
	case len(rows) > 0:
		j.contractReader(r).ReadMaxDistance(rows[len(rows)-1].at)
	case j.distancesWanted:
		j.contractReader(r).CheckDistances(grid.Spot{})
	case !j.studiesDistance:
		r.Problem.Distances = nil // it was another problem's setting
	}
}

// hasOnlyContracts reports whether a book has tables of contracts, and no others but settings.
func (j *job) hasOnlyContracts() bool {
	isOther := func(t *facts.Table) bool {
		isOfContracts := func(c *contracts.Table) bool { return c.Area.Meets(t.Area) }
		return !isSettingsSheet(j.Book, t.Grid) && !slices.ContainsFunc(j.contracts, isOfContracts)
	}
	return slices.ContainsFunc(j.contracts, (*contracts.Table).NamesNoQuantities) && !slices.ContainsFunc(j.account.Tables, isOther)
}

func (j *job) hasContractsOn(g *grid.Grid) bool {
	return slices.ContainsFunc(j.contractsRead, func(t *contracts.Table) bool { return t.Grid == g && t.StandsAlone() })
}

// withContractHeadings explains the columns of contracts, in place of whatever the rules took them for.
func (j *job) withContractHeadings(headings []Heading) []Heading {
	for _, t := range j.contractsRead {
		for _, h := range t.Headings() {
			own := Heading{Sheet: t.Grid.Name, Cells: h.Cells.String(), Text: strings.Clone(h.Text), Role: h.Role, Rule: "table-of-contracts"}
			headings = slices.DeleteFunc(headings, func(o Heading) bool { return o.Sheet == own.Sheet && o.Cells == own.Cells })
			headings = append(headings, own)
		}
	}
	return headings
}
