package importer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/delimited"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

// Read reads one file, or several of one folder, such as a group from [Group]. CSV files are read as one input.
// A workbook is read alone if it is a whole problem, and else with the files that [Join] finds for it.
//
// The result has a Sheet for each problem and each sheet without one, in the files' order, and is never empty:
// a file that cannot be read, or that holds no problem, is one Sheet with Errors. So is a reading cut short by ctx.
func Read(ctx context.Context, files []File, opts Options) []Sheet {
	if len(files) == 0 {
		return []Sheet{failure("", errors.New("there is no file to read"))}
	}
	opts.Limits = opts.Limits.withDefaults()
	if opts.Together {
		return readParts(ctx, [][]File{files}, opts)
	}
	var (
		parts   [][]File
		grouped []File
	)
	for _, file := range files {
		if workbook.Recognizes(file.Data) && !isGrouped(file.Name) {
			parts = append(parts, []File{file})
		} else {
			grouped = append(grouped, file)
		}
	}
	if len(grouped) > 0 {
		parts = append(parts, grouped)
	}
	return inOrderOf(files, readParts(ctx, parts, opts))
}

// ReadFolder reads all the files of a folder as the command does: grouped by their names, and then joined by their keys.
// Its result is like that of [Read].
func ReadFolder(ctx context.Context, files []File, opts Options) []Sheet {
	if len(files) < 2 {
		return Read(ctx, files, opts)
	}
	opts.Limits, opts.Together = opts.Limits.withDefaults(), false
	var names []string
	byName := map[string]File{}
	for _, file := range files {
		names, byName[file.Name] = append(names, file.Name), file
	}
	var parts [][]File
	for _, group := range Group(names) {
		var part []File
		for _, name := range group {
			part = append(part, byName[name])
		}
		parts = append(parts, part)
	}
	return inOrderOf(files, readParts(ctx, parts, opts))
}

// readParts reads each part alone, and then once more those that make problems together.
func readParts(ctx context.Context, parts [][]File, opts Options) []Sheet {
	alone, outlined := make([][]Sheet, len(parts)), make([]Part, len(parts))
	for i, files := range parts {
		alone[i] = readFiles(ctx, files, opts)
		outlined[i].Outline = alone[i][0].Outline
		for _, file := range files {
			outlined[i].Files = append(outlined[i].Files, file.Name)
		}
	}
	var sheets []Sheet
	for _, set := range Join(outlined) {
		var files []File
		for _, i := range set.Parts {
			files, alone[i] = append(files, parts[i]...), nil
		}
		sheets = append(sheets, readFiles(ctx, files, set.Options(outlined, opts))...)
	}
	if ctx.Err() != nil {
		return []Sheet{failure(parts[0][0].Name, fmt.Errorf("the reading was stopped: %w", context.Cause(ctx)))}
	}
	return append(sheets, slices.Concat(alone...)...)
}

// readFiles reads one input. Its outline and its explanation go on the first Sheet.
func readFiles(ctx context.Context, files []File, opts Options) []Sheet {
	var (
		failed []Sheet
		sound  []File
	)
	for _, file := range files {
		switch err, isWorkbook := check(file, opts.Limits), workbook.Recognizes(file.Data); {
		case opts.keepsOut(file.Name):
			failed = append(failed, Sheet{File: file.Name, Skipped: "it seems to be another version of a file that was read"})
		case err != nil:
			failed = append(failed, damaged(file.Name, err))
		case isWorkbook && len(files) == 1:
			return readWorkbook(ctx, file, opts)
		case isWorkbook || isDelimited(file.Name) || delimited.Resembles(file.Data, opts.Encoding):
			sound = append(sound, file)
		default:
			failed = append(failed, damaged(file.Name, workbook.ErrUnknown))
		}
	}
	var sheets []Sheet
	if opts.Together && len(sound) > 1 && workbook.Recognizes(sound[0].Data) && holdOnlyContracts(ctx, sound[1:], opts) {
		sheets = readWithContracts(ctx, sound[0], sound[1:], opts)
	} else {
		sheets = readAsOneBook(ctx, sound, opts)
	}
	sheets = append(sheets, failed...)
	warnOfDamagedFiles(sheets)
	if opts.Together {
		warnOfDoubtfulJoins(sheets, files, opts)
	}
	outline, explanation := sheets[0].Outline, sheets[0].Explanation
	for i := range sheets {
		sheets[i].Outline = nil
	}
	sheets[0].Explanation = nil
	sheets = inOrderOf(files, sheets)
	sheets[0].Outline, sheets[0].Explanation = outline, explanation
	return sheets
}

func inOrderOf(files []File, sheets []Sheet) []Sheet {
	index := map[string]int{}
	for i, file := range slices.Backward(files) {
		index[file.Name] = i
	}
	slices.SortStableFunc(sheets, func(a, b Sheet) int { return index[a.File] - index[b.File] })
	return sheets
}

// damaged is the failure of a file of which nothing is known.
func damaged(file string, err error) Sheet {
	s := failure(file, err)
	s.Outline = damagedOutline()
	return s
}

func failure(file string, err error) Sheet {
	return Sheet{File: file, Errors: []model.Note{{Message: err.Error()}}}
}

func check(file File, limits Limits) error {
	switch {
	case int64(len(file.Data)) > limits.FileBytes:
		return fmt.Errorf("the file is larger than %d bytes: raise the limit with --max-file-size", limits.FileBytes)
	case len(bytes.TrimSpace(file.Data)) == 0:
		return errors.New("the file is empty: it needs rates, supplies and demands")
	}
	return nil
}

// contain turns a panic into the file's failure, since a damaged file can provoke one in a library.
func contain(file string, sheets *[]Sheet) {
	if cause := recover(); cause != nil {
		*sheets = []Sheet{damaged(file, internalFault(fmt.Sprint(cause)))}
	}
}

func internalFault(cause string) error {
	return fmt.Errorf("internal fault (%s): the file may be damaged; if Excel opens it, please report this", cause)
}

func workbookOptions(opts Options) load.Options {
	return load.Options{
		Limits:   load.Limits{UnzippedBytes: opts.Limits.UnzippedBytes, Cells: opts.Limits.Cells},
		Alone:    load.Alone{Name: "Input", Test: isReportInput},
		Encoding: opts.Encoding,
	}
}

func readWorkbook(ctx context.Context, file File, opts Options) (sheets []Sheet) {
	defer contain(file.Name, &sheets)
	book, err := workbook.Read(ctx, file.Data, workbookOptions(opts))
	if err != nil {
		return []Sheet{damaged(file.Name, err)}
	}
	return readBook(ctx, file, book, opts)
}

func readBook(ctx context.Context, file File, book *grid.Book, opts Options) []Sheet {
	j := newJob(book, opts, func(*grid.Grid) string { return file.Name })
	for _, g := range book.Sheets {
		j.guessed[g] = book.Guessed
	}
	return j.readAndOutline(ctx, false)
}

func newJob(book *grid.Book, opts Options, fileOf func(*grid.Grid) string) job {
	return job{Book: book, strict: opts.Strict, balanced: opts.Balanced, distancesWanted: opts.Distances, explains: opts.Explain, planFor: opts.PlanFor, fill: filler{wanted: opts.Fill}, fileOf: fileOf, guessed: map[*grid.Grid]string{}}
}

// readAndOutline gives the first Sheet an outline, unless one file alone has a whole problem.
func (j *job) readAndOutline(ctx context.Context, severalFiles bool) []Sheet {
	sheets := j.read(ctx)
	switch {
	case ctx.Err() != nil:
	case !slices.ContainsFunc(j.Sheets, func(g *grid.Grid) bool { return g.Fault == nil }):
		sheets[0].Outline = damagedOutline()
	case severalFiles && !slices.ContainsFunc(sheets, isFromOneSheet), !j.isWhole():
		sheets[0].Outline = j.outline().sketched()
	}
	return sheets
}

func isFromOneSheet(s Sheet) bool {
	if s.Problem == nil {
		return false
	}
	ranges := s.Problem.Origin.Ranges
	return !slices.ContainsFunc(ranges, func(r model.Range) bool { return r.Sheet != ranges[0].Sheet })
}

func firstCell(g *grid.Grid) string { return cell.Trim(g.At(grid.Pos{}).Text) }
