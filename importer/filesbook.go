package importer

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/delimited"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/workbook"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
)

// folderBook makes one book of the sheets of several files.
type folderBook struct {
	job
	opts  Options
	names map[*grid.Grid]string
	// apart holds the outcomes of the files that cannot be a part of it.
	apart []Sheet
}

// readAsOneBook reads text files and workbooks as the sheets of one book.
func readAsOneBook(ctx context.Context, files []File, opts Options) (sheets []Sheet) {
	if len(files) == 0 {
		return nil
	}
	defer contain(files[0].Name, &sheets)
	b := &folderBook{opts: opts, names: map[*grid.Grid]string{}}
	b.job = newJob(&grid.Book{Separator: ','}, opts, func(g *grid.Grid) string { return b.names[g] })
	for _, file := range files {
		if workbook.Recognizes(file.Data) {
			b.addWorkbook(ctx, file)
		} else {
			b.addText(ctx, file)
		}
	}
	if len(b.Sheets) == 0 {
		return b.apart
	}
	return append(b.readAndOutline(ctx, len(files) > 1), b.apart...)
}

func (b *folderBook) add(file File, g *grid.Grid, separator rune, guessed string) {
	if g.Fault == nil && (len(b.Sheets) == 0 || separator == ';') {
		b.Separator = separator
	}
	g.File, g.Separator = path.Base(file.Name), separator
	b.Sheets, b.names[g], b.guessed[g] = append(b.Sheets, g), file.Name, guessed
}

func (b *folderBook) addText(ctx context.Context, file File) {
	text, err := delimited.Read(ctx, path.Base(file.Name), file.Data, b.opts.Encoding, b.opts.Limits.Cells)
	if err != nil {
		b.apart = append(b.apart, damaged(file.Name, err))
		return
	}
	b.add(file, text.Grid, text.Separator, text.Guessed)
}

func (b *folderBook) addWorkbook(ctx context.Context, file File) {
	defer func() {
		if cause := recover(); cause != nil {
			b.apart = append(b.apart, damaged(file.Name, internalFault(fmt.Sprint(cause))))
		}
	}()
	options := workbookOptions(b.opts)
	options.EarlierMoneyFormats = b.MoneyFormats
	book, err := workbook.Read(ctx, file.Data, options)
	if err != nil {
		b.apart = append(b.apart, damaged(file.Name, err))
		return
	}
	used := slices.DeleteFunc(slices.Clone(book.Sheets), func(g *grid.Grid) bool { return g.Filled() == 0 && g.Fault == nil })
	// A name alone says too little to break up a workbook of several sheets, or one with a Solver model.
	if len(used) == 0 || !b.opts.Together && (len(used) > 1 || hasSolverModel(book)) {
		b.apart = append(b.apart, readBook(ctx, file, book, b.opts)...)
		return
	}
	for _, g := range used {
		for p := range g.Results() {
			g.Settled(p) // while the sheets still have the names that formulas know them by
		}
	}
	b.MoneyFormats = book.MoneyFormats
	for _, g := range used {
		g.Tab, g.Name = g.Name, nameInFolder(path.Base(file.Name), g.Name, len(used))
		b.add(file, g, '\t', book.Guessed)
	}
}

func hasSolverModel(book *grid.Book) bool {
	return book.SolverLost || slices.ContainsFunc(book.Names, func(n grid.Name) bool { return n.Name == load.SolverName })
}

// nameInFolder names a sheet after its file. Its own name comes first if the file has other sheets, or only the sheet's says what it holds.
func nameInFolder(file, sheet string, sheets int) string {
	_, part := label.FilePart(sheet)
	if sheets == 1 && (part == label.NoPart || label.ParseFileName(file).Part != label.NoPart) {
		return file
	}
	return sheet + " (" + file + ")"
}
