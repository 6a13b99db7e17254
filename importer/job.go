package importer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/excelsolver"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/layout"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// summaryMarker is the first cell of a run's summary.
const summaryMarker = "greyhaul summary"

// job is the reading of one book: a workbook, or a group of CSV files.
type job struct {
	*grid.Book
	fileOf func(*grid.Grid) string
	// guessed names the code page of each CSV file that did not declare one.
	guessed map[*grid.Grid]string

	source reading.Source
	tables []*table.Table
	// end is the row at which a report's input ends.
	end      int
	readings []*reading.Reading
	skipped  map[*grid.Grid]string
	// stored holds the settings of an Input sheet whose reader has found them itself.
	stored []settingRow
}

func (j *job) read(ctx context.Context) []Sheet {
	j.source, j.end = reading.Source{Book: j.Book, Mark: cell.Point}, math.MaxInt
	var err error
	switch first := j.Sheets[0]; {
	case firstCell(first) == summaryMarker:
		err = errors.New("this is the summary of a run, and holds no problem: use one of its reports, or the original file")
	case len(j.Sheets) == 1 && isReportInput(first):
		err = j.readReport(ctx, first)
	default:
		err = j.readSheets(ctx)
	}
	if err != nil {
		return []Sheet{failure(j.fileOf(j.Sheets[0]), err)}
	}
	return j.outcomes()
}

// readFormat1 reads the Input sheet of a report of format 1.
func (j *job) readFormat1(ctx context.Context, g *grid.Grid) (err error) {
	if j.tables, j.end, err = table.Written(ctx, g); err == nil {
		j.readings = layout.Read(ctx, j.source, j.tables, nil).Readings
	}
	return err
}

func (j *job) readSheets(ctx context.Context) (err error) {
	j.source.Mark, j.source.Presumed = cell.DecideMark(j.Book)
	sheets := slices.DeleteFunc(slices.Clone(j.Sheets), excelsolver.IsReport)
	if j.tables, err = table.Find(ctx, j.Book, sheets, j.source.Mark); err != nil {
		return err
	}
	models := j.readModels(ctx, sheets)
	j.readings = models.readings
	found := layout.Read(ctx, j.source, j.tables, j.readings)
	j.readings, j.skipped = append(j.readings, found.Readings...), found.Skipped
	j.explainModels(models)
	return nil
}

// outcomes returns a Sheet for each problem, each fault and each sheet that was passed over.
func (j *job) outcomes() []Sheet {
	var shared []settingRow
	for _, g := range j.Sheets {
		if isSettingsSheet(j.Book, g) {
			shared = append(shared, findSettings(j.Book, g, j.tables, j.end)...)
		}
	}
	on, partOf := map[*grid.Grid][]*reading.Reading{}, map[*grid.Grid]*grid.Grid{}
	for _, r := range j.readings {
		on[r.Home] = append(on[r.Home], r)
		for _, a := range r.Areas {
			partOf[a.Grid] = cmp.Or(partOf[a.Grid], r.Home)
		}
	}
	var sheets []Sheet
	for _, g := range j.Sheets {
		s := Sheet{File: j.fileOf(g)}
		if j.Separator == 0 {
			s.Name = g.Name
		}
		switch unusedFile := partOf[g] == nil && j.Separator != 0 && !isSettingsSheet(j.Book, g); {
		case g.Fault != nil:
			s.Errors = []model.Note{{Message: g.Fault.Error()}}
		case len(on[g]) > 0:
			sheets = append(sheets, j.problems(s, on[g], shared)...)
			continue
		case unusedFile && j.skipped[g] == "" && len(j.readings) == 0 && len(sheets) == 0:
			s.Errors = []model.Note{{Message: j.whatIsMissing()}}
		case unusedFile && len(j.readings) > 0 && !slices.ContainsFunc(j.readings, func(r *reading.Reading) bool { return r.AccountsFor(g) }):
			s.Errors = []model.Note{{Message: "the file holds no problem, and no other file's problem uses it: " + j.whySkipped(g, nil)}}
		default:
			s.Skipped = j.whySkipped(g, partOf[g])
		}
		sheets = append(sheets, s)
	}
	if !slices.ContainsFunc(sheets, func(s Sheet) bool { return s.Skipped == "" }) {
		return []Sheet{failure(sheets[0].File, errors.New(j.whatIsMissing()))}
	}
	return sheets
}

func (j *job) problems(base Sheet, readings []*reading.Reading, shared []settingRow) []Sheet {
	g := readings[0].Home
	rows := slices.Concat(shared, j.stored)
	if !isSettingsSheet(j.Book, g) {
		rows = slices.Concat(rows, findSettings(j.Book, g, j.tables, j.end))
	}
	slices.SortStableFunc(readings, func(a, b *reading.Reading) int { return cmp.Or(a.At.Row-b.At.Row, a.At.Col-b.At.Col) })
	sheets := make([]Sheet, len(readings))
	for i, r := range readings {
		s := base
		if len(readings) > 1 {
			s.Name = strings.TrimSpace(s.Name + " " + r.At.String())
		}
		settings, options := applySettings(r, rows, j.Book)
		if page := j.guessed[g]; page != "" && page != "windows-1252" {
			r.Warnf(grid.Spot{}, "the file does not say what its encoding is, and was read as %s: if names look wrong, give --encoding", page)
		}
		if len(readings) == 1 && !r.Failed() && !r.SenseStated && minimizedByDefault(r.Problem, rows) {
			warnOfMaximizing(r, j.tables)
		}
		checkShown(j.Book, r)
		if s.Errors, s.Warnings = r.Errors(), r.Warnings(); !r.Failed() {
			r.OpenCeilings(options.Maximize)
			s.Problem, s.Settings = r.Problem, settings
			s.Problem.Origin.File, s.Problem.Origin.Sheet = s.File, s.Name
		}
		sheets[i] = s
	}
	return sheets
}

func (j *job) whySkipped(g, partOf *grid.Grid) string {
	switch {
	case partOf != nil:
		return "it is part of the problem in " + partOf.Name
	case excelsolver.IsReport(g):
		return "it is a report of Excel Solver's"
	case isSettingsSheet(j.Book, g):
		return "it holds settings"
	case g.Filled() == 0:
		return "it is empty"
	}
	return cmp.Or(j.skipped[g], "it has no table of rates")
}

func (j *job) whatIsMissing() string {
	const example = "a table with a row for each source and a column for each destination, or a list with the columns From, To and Cost"
	if slices.ContainsFunc(j.tables, func(t *table.Table) bool { return len(t.Rows.Labelled)+len(t.Cols.Labelled) > 0 }) {
		return "there is a list of supply or demand, but no rates: add " + example + "; CSV files are read together if their names differ only by cost, supply and demand"
	}
	return "no rates, supply or demand were found: write " + example + ", with a column \"Supply\" and a row or column \"Demand\""
}
