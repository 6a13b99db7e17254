// Package xlsx renders a table.Book as an Excel workbook (SpreadsheetML, ECMA-376).
//
// It writes the parts itself. A library would cut numbers to 15 digits, hold the rows in memory,
// leave a chart's values out, and take longer over a small report than reading and solving do.
// Excel insists on the schema's order of elements, which the tests check.
package xlsx

import (
	"fmt"
	"io"
	"strconv"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// workbook is a book on its way out.
type workbook struct {
	*archive
	currency words.Currency
	styles   styles
	charts   chartData
	sheets   []sheetEntry
}

// sheetEntry is what the workbook's own part says of a sheet.
type sheetEntry struct {
	name   string
	hidden bool
	// filter, titles and area are addresses, or empty: of the filtered table, of what is printed on every page, and of all that is printed.
	filter, titles, area string
}

// Write writes the book, with the category in its properties. The same book gives the same bytes.
func Write(out io.Writer, book table.Book, category string) error {
	w := workbook{archive: newArchive(out), currency: words.ParseCurrency(book.MoneyFormat)}
	w.add("[Content_Types].xml", contentTypes(book))
	w.add("_rels/.rels", packageRelationships)
	w.add("docProps/core.xml", fmt.Sprintf(properties, escape(words.Clip(book.Title, 250)), escape(category)))
	for _, sheet := range book.Sheets {
		w.addSheet(sheet)
	}
	if w.charts.charts > 0 {
		w.addSheet(w.charts.sheet())
	}
	w.add("xl/styles.xml", w.styles.part(w.currency))
	w.add("xl/theme/theme1.xml", theme)
	w.add("xl/workbook.xml", workbookPart(w.sheets))
	w.add("xl/_rels/workbook.xml.rels", workbookRelationships(len(w.sheets)))
	return w.close()
}

func (w *workbook) addSheet(sheet table.Sheet) {
	number := strconv.Itoa(len(w.sheets) + 1)
	l := measure(sheet, w.currency)
	rows := newSheetWriter(l, &w.styles)
	var setup pageSetup
	w.write("xl/worksheets/sheet"+number+".xml", w.packer, func(out io.Writer) (err error) {
		rows.pending = w.buffer[:0]
		if setup, err = rows.writePart(out, len(w.sheets) == 0); err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
		w.buffer = rows.pending
		return nil
	})
	w.sheets = append(w.sheets, sheetEntry{sheet.Name, sheet.Hidden, rows.filter, rows.printTitles(setup), setup.area})

	related := linkRelationships(rows.links)
	if rows.hasPictures() {
		related += relationship(drawingID, "drawing", "../drawings/drawing"+number+".xml")
		w.addDrawing(number, rows.charts, rows.drawings)
	}
	if related != "" {
		w.add("xl/worksheets/_rels/sheet"+number+".xml.rels", relationships(related))
	}
}

// cellName returns an address like "C4". Columns count from 0 and rows from 1.
func cellName(column, row int) string { return string(appendCellName(nil, column, row)) }

func appendCellName(text []byte, column, row int) []byte {
	return strconv.AppendInt(table.AppendColumnName(text, column), int64(row), 10)
}

func columnName(column int) string { return string(table.AppendColumnName(nil, column)) }
