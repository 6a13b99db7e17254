package importer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/delimited"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

// Read reads one file, or one group from [Group]. The result has a Sheet for each problem and
// each sheet without one, in the file's order, and is never empty: a file that cannot be read,
// or that holds no problem, is one Sheet with Errors. So is a reading cut short by ctx.
func Read(ctx context.Context, files []File, opts Options) []Sheet {
	if len(files) == 0 {
		return []Sheet{failure("", errors.New("there is no file to read"))}
	}
	opts.Limits = opts.Limits.withDefaults()
	var (
		sheets []Sheet
		texts  []File
	)
	for _, file := range files {
		switch err := check(file, opts.Limits); {
		case err != nil:
			sheets = append(sheets, failure(file.Name, err))
		case workbook.Recognizes(file.Data):
			sheets = append(sheets, readWorkbook(ctx, file, opts)...)
		case isDelimited(file.Name) || delimited.Resembles(file.Data, opts.Encoding):
			texts = append(texts, file)
		default:
			sheets = append(sheets, failure(file.Name, workbook.ErrUnknown))
		}
	}
	sheets = append(sheets, readDelimited(ctx, texts, opts)...)
	if err := ctx.Err(); err != nil {
		return []Sheet{failure(files[0].Name, fmt.Errorf("the reading was stopped: %w", context.Cause(ctx)))}
	}
	slices.SortStableFunc(sheets, func(a, b Sheet) int {
		index := func(s Sheet) int { return slices.IndexFunc(files, func(f File) bool { return f.Name == s.File }) }
		return index(a) - index(b)
	})
	return sheets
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
		*sheets = []Sheet{failure(file, fmt.Errorf("internal fault (%v): the file may be damaged; if Excel opens it, please report this", cause))}
	}
}

func readWorkbook(ctx context.Context, file File, opts Options) (sheets []Sheet) {
	defer contain(file.Name, &sheets)
	book, err := workbook.Read(ctx, file.Data, load.Options{
		Limits:   load.Limits{UnzippedBytes: opts.Limits.UnzippedBytes, Cells: opts.Limits.Cells},
		Alone:    load.Alone{Name: "Input", Test: isReportInput},
		Encoding: opts.Encoding,
	})
	if err != nil {
		return []Sheet{failure(file.Name, err)}
	}
	return (&job{Book: book, strict: opts.Strict, fileOf: func(*grid.Grid) string { return file.Name }}).read(ctx)
}

func readDelimited(ctx context.Context, files []File, opts Options) (sheets []Sheet) {
	if len(files) == 0 {
		return nil
	}
	defer contain(files[0].Name, &sheets)
	names := map[*grid.Grid]string{}
	j := job{Book: &grid.Book{Separator: ','}, strict: opts.Strict, fileOf: func(g *grid.Grid) string { return names[g] }, guessed: map[*grid.Grid]string{}}
	for _, file := range files {
		text, err := delimited.Read(ctx, path.Base(file.Name), file.Data, opts.Encoding, opts.Limits.Cells)
		if err != nil {
			text.Grid = &grid.Grid{Name: path.Base(file.Name), Fault: err}
		} else if len(j.Sheets) == 0 || text.Separator == ';' {
			j.Separator = text.Separator
		}
		j.Sheets, names[text.Grid], j.guessed[text.Grid] = append(j.Sheets, text.Grid), file.Name, text.Guessed
	}
	return j.read(ctx)
}

func firstCell(g *grid.Grid) string { return cell.Trim(g.At(grid.Pos{}).Text) }
