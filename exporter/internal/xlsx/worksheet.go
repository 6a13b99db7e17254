package xlsx

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// writePart writes the whole sheet, and returns how it is printed.
func (w *sheetWriter) writePart(out io.Writer, selected bool) (pageSetup, error) {
	// The part opens with its size and its frozen rows, which a pass over the sections alone finds.
	outline := newSheetWriter(w.layout, w.styles)
	outline.writeRows()
	if outline.row-1 > lastRow || len(w.widths) > lastColumn {
		return pageSetup{}, errors.New("it has more rows or columns than Excel allows")
	}
	w.out, w.above = out, make([]numberedStyle, len(w.widths))
	w.pending = append(w.pending, declaration+`<worksheet `+mainSpace+`><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:`...)
	w.pending = append(appendCellName(w.pending, len(w.widths)-1, max(outline.row-1, 1)), `"/>`...)
	outline.pending = w.pending
	outline.view(selected)
	w.pending = outline.pending
	w.columns()

	w.put("<sheetData>")
	w.writeRows()
	w.put("</sheetData>")

	if w.filter != "" {
		w.put(`<autoFilter ref="`, w.filter, `"/>`)
	}
	w.mergeCells()
	w.hyperlinks()
	setup := w.choosePages()
	w.pages(setup)
	// Names such as 101 are text on purpose.
	w.put(`<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>`)
	if w.hasPictures() {
		w.put(`<drawing r:id="`, drawingID, `"/>`)
	}
	w.put("</worksheet>")
	return setup, w.flush()
}

func (w *sheetWriter) view(selected bool) {
	w.put(`<sheetViews><sheetView showGridLines="0"`)
	if w.hasReplica { // its own letters and numbers are those of the user's sheet
		w.put(` showRowColHeaders="0"`)
	}
	if selected {
		w.put(` tabSelected="1"`)
	}
	w.put(` workbookViewId="0">`)
	if f := w.frozen; f.row > 0 {
		split, pane := "", "bottomLeft"
		if f.column > 0 {
			split, pane = ` xSplit="`+strconv.Itoa(f.column)+`"`, "bottomRight"
		}
		w.put(`<pane`, split, ` ySplit="`, strconv.Itoa(f.row), `" topLeftCell="`, cellName(f.column, f.row+1), `" activePane="`, pane, `" state="frozen"/>`)
	}
	w.put(`</sheetView></sheetViews><sheetFormatPr defaultRowHeight="`, strconv.Itoa(rowHeight), `" customHeight="1"/>`)
}

func (w *sheetWriter) columns() {
	run := func(first, last int, width float64) {
		w.put(`<col min="`, strconv.Itoa(first+1), `" max="`, strconv.Itoa(last+1), `" width="`, strconv.FormatFloat(width, 'f', 2, 64), `" customWidth="1"/>`)
	}
	w.put("<cols>")
	first := 0
	for j, width := range w.widths {
		if j+1 == len(w.widths) || w.widths[j+1] != width {
			run(first, j, width)
			first = j + 1
		}
	}
	w.put("</cols>")
}

func (w *sheetWriter) mergeCells() {
	if len(w.merges) == 0 {
		return
	}
	w.put(`<mergeCells count="`, strconv.Itoa(len(w.merges)), `">`)
	for _, m := range w.merges {
		w.put(`<mergeCell ref="`)
		w.pending = appendCellName(append(appendCellName(w.pending, m.first, m.row), ':'), m.last, m.row)
		w.put(`"/>`)
	}
	w.put("</mergeCells>")
}

func (w *sheetWriter) hyperlinks() {
	if len(w.links) == 0 {
		return
	}
	w.put("<hyperlinks>")
	for i, l := range w.links {
		if sheet, inside := strings.CutPrefix(l.target, "#"); inside {
			w.put(`<hyperlink ref="`, l.cell, `" location="'`, escape(sheet), `'!A1"/>`)
		} else {
			w.put(`<hyperlink ref="`, l.cell, `" r:id="link`, strconv.Itoa(i), `"/>`)
		}
	}
	w.put("</hyperlinks>")
}

func (w *sheetWriter) pages(setup pageSetup) {
	const a4, font = "9", `&amp;8&amp;K` + grey
	orientation, down := "portrait", "0" // as many pages as it takes
	if setup.landscape {
		orientation = "landscape"
	}
	if setup.down == 1 {
		down = "1"
	}
	footer := `Page &amp;P of &amp;N`
	if setup.area != "" {
		footer = "Only the start of this long sheet is printed. To print it all, clear its print area."
	}
	if setup.across == 1 {
		w.put(`<printOptions horizontalCentered="1"/>`)
	}
	side := strconv.FormatFloat(setup.margin/inch, 'f', 2, 64)
	w.put(`<pageMargins left="`, side, `" right="`, side, `" top="0.55" bottom="0.65" header="0.3" footer="0.35"/>`,
		`<pageSetup paperSize="`+a4+`" fitToWidth="`, strconv.Itoa(setup.across), `" fitToHeight="`, down, `" orientation="`, orientation, `"/>`,
		`<headerFooter><oddFooter>&amp;L`+font+`&amp;A&amp;R`+font, footer, `</oddFooter></headerFooter>`)
	if n := len(setup.breaks); n > 0 {
		w.pending = fmt.Appendf(w.pending, `<rowBreaks count="%d" manualBreakCount="%d">`, n, n)
		for _, row := range setup.breaks {
			w.put(`<brk id="`, strconv.Itoa(row-1), `" max="16383" man="1"/>`)
		}
		w.put("</rowBreaks>")
	}
}

// printTitles returns the address of the columns and the row that are printed on every page.
func (w *sheetWriter) printTitles(setup pageSetup) string {
	var titles []string
	if setup.across > 1 && w.labels > 0 {
		titles = append(titles, fmt.Sprintf("'%s'!$A:$%s", w.sheet.Name, columnName(w.labels-1)))
	}
	if w.repeated > 0 && setup.down > 1 {
		titles = append(titles, fmt.Sprintf("'%s'!$%d:$%d", w.sheet.Name, w.repeated, w.repeated))
	}
	return strings.Join(titles, ",")
}
