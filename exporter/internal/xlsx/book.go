// Package xlsx renders a table.Book as an Excel workbook.
//
// excelize builds the package: workbook, styles, page set-up and drawings. The rows
// and the charts are written here and put in as it is zipped, because excelize cuts
// numbers to 15 digits, holds rows in memory, and leaves a chart's values out.
package xlsx

import (
	"errors"
	"fmt"
	"io"
	"sort"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const properties = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">` +
	`<dc:title>%s</dc:title><dc:creator>greyhaul</dc:creator><cp:category>%s</cp:category></cp:coreProperties>`

// workbook is a book on its way out.
type workbook struct {
	file     *excelize.File
	currency words.Currency
	styles   styles
	charts   chartData
	archive  archive
}

// Write writes the book, with the category in its properties. The same book gives the same bytes.
func Write(out io.Writer, book table.Book, category string) (err error) {
	w := workbook{file: excelize.NewFile(), currency: words.ParseCurrency(book.MoneyFormat), archive: newArchive(out)}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	w.styles = newStyles(w.file, w.currency)
	w.file.Theme = nil // the stock theme is then copied and not encoded again
	w.file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return &w.archive })

	if err := w.addSheets(book); err != nil {
		return err
	}
	// SetDocProps would keep excelize's date of 2006.
	w.file.Pkg.Store("docProps/core.xml", fmt.Appendf(nil, properties, escape(words.Clip(book.Title, 250)), escape(category)))
	types := w.file.ContentTypes.Defaults // excelize adds them in the order of a map
	sort.Slice(types, func(i, j int) bool { return types[i].Extension < types[j].Extension })
	return w.file.Write(io.Discard) // the archive writes to out
}

func (w *workbook) addSheets(book table.Book) error {
	for i, sheet := range book.Sheets {
		if err := w.addSheet(i, sheet, false); err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
	}
	if len(w.charts.columns) > 0 {
		return w.addSheet(len(book.Sheets), w.charts.sheet(), true)
	}
	return nil
}

func (w *workbook) addSheet(index int, sheet table.Sheet, hidden bool) error {
	if err := w.createSheet(index, sheet.Name, hidden); err != nil {
		return err
	}
	l := measure(sheet, w.currency)
	// A first pass writes nothing. It finds the styles, and what stands round the rows.
	plan := newSheetWriter(l, &w.styles, nil)
	if err := plan.write(); err != nil {
		return err
	}
	if err := w.setUp(l, plan); err != nil {
		return err
	}
	w.archive.sheets["xl/worksheets/sheet"+strconv.Itoa(index+1)+".xml"] = sheetBody{
		rows:  func(out io.Writer) error { return newSheetWriter(l, &w.styles, out).write() },
		used:  cellName(len(l.widths)-1, max(plan.row-1, 1)),
		links: plan.links,
	}
	return nil
}

func (w *workbook) createSheet(index int, name string, hidden bool) error {
	if index == 0 {
		return w.file.SetSheetName("Sheet1", name)
	}
	if _, err := w.file.NewSheet(name); err != nil {
		return err
	}
	if hidden { // SetSheetVisible would parse every finished sheet again
		w.file.WorkBook.Sheets.Sheet[index].State = "hidden"
	}
	return nil
}

// cellName returns an address like "C4". Columns count from 0 and rows from 1.
func cellName(column, row int) string { return string(appendCellName(nil, column, row)) }

func appendCellName(text []byte, column, row int) []byte {
	return strconv.AppendInt(appendColumnName(text, column), int64(row), 10)
}

func appendColumnName(text []byte, column int) []byte {
	if column >= 26 {
		text = appendColumnName(text, column/26-1)
	}
	return append(text, byte('A'+column%26))
}
