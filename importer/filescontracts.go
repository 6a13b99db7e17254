package importer

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/workbook"
)

// This file gives the files of limits, discounts or scenarios to the problems beside them, even to a workbook that is whole.

// isSupplement reports whether a file holds only what may be added to a problem that is whole.
func (s *sketch) isSupplement() bool { return s.Contracts || s.Scenarios }

// withContracts adds the files of contracts or scenarios, but for those that are named for another problem or month, or are copies.
func (c cluster) withContracts(all, unused []*member) cluster {
	for _, file := range unused {
		if !file.isSupplement() || slices.Contains(c, file) {
			continue
		}
		isNamesake := func(m *member) bool {
			isProblem := !m.isOutlined || m.hasRoles() && !m.Contracts
			return isProblem && m.stem() != "" && file.names[0].HasStem(m.stem())
		}
		switch {
		case file.names[0].IsCopy:
		case slices.ContainsFunc(all, isNamesake) && !c.has(isNamesake):
		case c.has(func(m *member) bool { return m.anyNames(file, label.FileName.IsOfAnotherMonth) }):
		default:
			c = append(c, file)
		}
	}
	return c
}

// wholeWithContracts returns a set for each whole problem in one file that some files of contracts or scenarios may be for.
func wholeWithContracts(all, unused []*member) (sets []Set) {
	for _, m := range all {
		if m.isOutlined || slices.ContainsFunc(all, m.isIgnoredBy) {
			continue
		}
		set := Set{}
		for _, part := range (cluster{m}).withContracts(all, unused) {
			set.Parts = append(set.Parts, part.index)
		}
		if len(set.Parts) > 1 {
			sets = append(sets, set)
		}
	}
	return sets
}

// holdOnlyContracts reports whether each of some files is a small one of limits, discounts or scenarios.
func holdOnlyContracts(ctx context.Context, files []File, opts Options) bool {
	const largest = 1 << 20 // they are read to find out
	opts.Together = false
	return !slices.ContainsFunc(files, func(file File) bool {
		if len(file.Data) > largest {
			return true
		}
		outline := readFiles(ctx, []File{file}, opts)[0].Outline
		return outline == nil || !outline.sketch.isSupplement()
	})
}

// readWithContracts reads some files as further sheets of a workbook, which keeps its own sheets' names and its Solver models.
func readWithContracts(ctx context.Context, host File, others []File, opts Options) (sheets []Sheet) {
	defer contain(host.Name, &sheets)
	book, err := workbook.Read(ctx, host.Data, workbookOptions(opts))
	if err != nil {
		return []Sheet{damaged(host.Name, err)}
	}
	if isOurs(book) {
		sheets = readBook(ctx, host, book, opts)
		for _, file := range others {
			sheets = append(sheets, Sheet{File: file.Name, Skipped: "a report holds its own limits, discounts and scenarios"})
		}
		return sheets
	}
	b := &folderBook{opts: opts, names: map[*grid.Grid]string{}}
	b.job = newJob(book, opts, func(g *grid.Grid) string { return b.names[g] })
	for _, g := range book.Sheets {
		b.names[g], b.guessed[g] = host.Name, book.Guessed
	}
	separator := book.Separator
	for _, file := range others {
		if workbook.Recognizes(file.Data) {
			b.addWorkbook(ctx, file)
		} else {
			b.addText(ctx, file)
		}
	}
	book.Separator = separator
	return append(b.readAndOutline(ctx, false), b.apart...)
}

// isOurs reports whether a workbook is a report or a summary.
func isOurs(book *grid.Book) bool {
	return slices.ContainsFunc(book.Sheets, func(g *grid.Grid) bool {
		return isReportInput(g) || firstCell(g) == summaryMarker || firstCell(g) == asReadMarker
	})
}
