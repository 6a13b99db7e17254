package importer

import (
	"context"
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/audit"
	"github.com/greyhaul/greyhaul/importer/internal/build"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/contracts"
	"github.com/greyhaul/greyhaul/importer/internal/excelsolver"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/problems"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/rules"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

const (
	// summaryMarker is the first cell of a run's summary.
	summaryMarker = "greyhaul summary"
	// asReadMarker is the first cell of a report's copy of the input, which may be abridged and must never be solved.
	asReadMarker = "The input as it was read"
)

// job is the reading of one book: a workbook, or a group of CSV files.
type job struct {
	*grid.Book
	fileOf func(*grid.Grid) string
	// guessed names the code page of each CSV file that did not declare one.
	guessed map[*grid.Grid]string
	strict  bool
	// balanced is set if the options give weights, or a method for several objectives.
	balanced bool
	// distancesWanted is set if the options give a maximum distance, and studiesDistance if a scenario does.
	distancesWanted, studiesDistance bool
	explains                         bool
	planFor                          string
	fill                             filler

	source    reading.Source
	overrules overrules
	tables    map[*grid.Grid][]*facts.Table
	// settings holds each sheet's own, and stored those for every sheet: a Settings sheet's, or a report's.
	settings map[*grid.Grid][]settingRow
	stored   []settingRow
	// elsewhere holds the settings for reading that stand on sheets with no whole table.
	elsewhere []settingRow
	studies   studies
	// contracts holds the tables that may be of contracts, and contractsRead those that have proved to be.
	contracts, contractsRead []*contracts.Table
	readings                 []*reading.Reading
	// whole is set if some tables have rates, supplies and demands, faulty or not.
	whole   bool
	account audit.Input
	audit   *audit.Audit
}

func (j *job) read(ctx context.Context) []Sheet {
	j.prepareFill(ctx)
	j.source = reading.Source{Book: j.Book, Mark: cell.Point, Ledger: new(reading.Ledger)}
	j.account.Book = &facts.Book{Source: j.source}
	var err error
	switch first := j.Sheets[0]; {
	case firstCell(first) == summaryMarker:
		err = errors.New("this is the summary of a run, and holds no problem: use one of its reports, or the original file")
	case len(j.Sheets) == 1 && isReportInput(first):
		err = j.readReport(ctx, first)
		j.explain(wholeOf(first), "it is part of the report that holds the problem")
	case slices.ContainsFunc(j.Sheets, func(g *grid.Grid) bool { return firstCell(g) == asReadMarker }):
		err = errors.New("this is a report with no Input sheet, and holds no problem: use the original file")
	default:
		err = j.readSheets(ctx)
	}
	if err != nil {
		return []Sheet{failure(j.fileOf(j.Sheets[0]), err)}
	}
	j.account.Readings = j.readings
	j.audit = audit.Run(ctx, j.account)
	sheets := j.withFills(ctx, j.outcomes())
	if j.explains {
		sheets[0].Explanation = j.explanation()
	}
	return sheets
}

// readSheets runs the stages that come before the audit.
func (j *job) readSheets(ctx context.Context) error {
	j.source.Mark, j.source.Presumed = cell.DecideMark(j.Book)
	j.findOverrules()
	sheets := slices.DeleteFunc(slices.Clone(j.Sheets), func(g *grid.Grid) bool {
		if excelsolver.IsReport(g) {
			j.explain(wholeOf(g), "it is a report of Excel Solver's")
		}
		return excelsolver.IsReport(g) || j.overrules.ignoresSheet(g)
	})
	models := j.readModels(ctx, slices.DeleteFunc(slices.Clone(sheets), j.overrules.pinsRates))
	j.readings = models.readings

	if err := j.findIgnoredHeadings(ctx, sheets); err != nil {
		return err
	}
	defer j.overrules.hide()()
	hidden := j.findScenarios(sheets)
	hidden = append(hidden, j.findContracts(sheets, hidden)...)
	show := hide(hidden)
	err := j.readTables(ctx, sheets, hidden, models)
	if show(); err != nil {
		return err
	}
	j.readContracts()
	j.readStudies()
	j.suspectStrayRows()
	j.explainModels(models)
	j.reportOverrules()
	return ctx.Err()
}

// readTables reads the sheets by their labels, but for some ranges that have been emptied.
func (j *job) readTables(ctx context.Context, sheets []*grid.Grid, hidden []grid.Area, models solverModels) error {
	book := j.account.Book
	book.Source, book.Pins, j.tables = j.source, j.overrules.pins, map[*grid.Grid][]*facts.Table{}
	var segments []*table.Table
	for _, g := range sheets {
		tables, err := table.Segment(ctx, j.Book, g, append(j.overrules.hiddenOn(g), rectsOn(g, hidden)...))
		if err != nil {
			return err
		}
		segments = append(segments, tables...)
	}
	for _, t := range j.baseOf(ctx, segments, models) {
		j.tables[t.Grid] = append(j.tables[t.Grid], book.Add(t))
	}
	if rules.Apply(ctx, book, models.aims); ctx.Err() != nil {
		return ctx.Err()
	}
	j.findSettings(sheets)
	j.account.Used = map[*reading.Reading][]*facts.Table{}
	for _, found := range problems.Find(ctx, book, j.readings, j.readingSettings) {
		j.build(ctx, book, found)
		j.readings, j.account.Used[found.Reading] = append(j.readings, found.Reading), found.Tables
		j.whole = j.whole || found.Whole
	}
	j.readVariants(ctx, models)
	return ctx.Err()
}

// build reads the cells of a problem that is not refused.
func (j *job) build(ctx context.Context, book *facts.Book, found problems.Found) {
	if found.Facts != nil {
		found.Facts.Tables = book.Tables
		j.studies.orders[found.Reading] = build.Problem(ctx, book.Source, found.Reading, found.Facts)
	}
}

func (j *job) explain(a grid.Area, reason string) {
	j.account.Known = append(j.account.Known, reading.Mark{Area: a, Class: model.Explained, Reason: reason})
}

func wholeOf(g *grid.Grid) grid.Area { return grid.Area{Grid: g, Rect: grid.Rect{Last: g.Last()}} }
