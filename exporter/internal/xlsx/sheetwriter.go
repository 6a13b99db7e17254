package xlsx

import (
	"errors"
	"io"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

const (
	lastRow    = 1 << 20 // Excel's limits
	lastColumn = 1 << 14
	mostBreaks = 1000
	// No more than this stays in view, so that a laptop has room to scroll.
	frozenRows, frozenHeight, frozenWidth = 8, 210.0, 60.0
	// longestLink is within Excel's limit on an address, past which it refuses the workbook.
	longestLink = 2000
	// screenRows is how long a table has to be to run over a page.
	screenRows = 20
)

// sheetWriter walks down a sheet. With no output it only finds out where things go.
type sheetWriter struct {
	*layout
	rowWriter
	styles *styles
	// y is the height in points of the rows so far, and pageTop that of the rows on earlier pages.
	y, pageTop float64

	merges []merge
	breaks []int
	charts []placedChart
	links  []link
	filter string
	frozen struct{ row, column int }
	// repeated is the row that heads every printed page, or 0.
	repeated int
	// onePage is set when the sheet is short enough to be shrunk onto one.
	onePage bool
}

type merge struct{ row, first, last int }

type placedChart struct {
	*table.Chart
	row int
}

type link struct{ cell, target string }

func newSheetWriter(l *layout, styles *styles, out io.Writer) *sheetWriter {
	return &sheetWriter{layout: l, styles: styles, rowWriter: rowWriter{out: out, row: 1}}
}

func (w *sheetWriter) write() error {
	if w.sheet.Title != "" {
		w.line(w.sheet.Title, roleTitle)
		w.frozen.row = 1
	}
	if w.sheet.Subtitle != "" {
		w.line(w.sheet.Subtitle, roleSubtitle)
	}
	for i, section := range w.sheet.Sections {
		if w.row > 1 {
			w.skip(gapHeight)
		}
		row, top := w.row, w.y
		w.section(section, &w.tables[i])
		w.paginate(i, row, top)
	}
	const mostSqueeze, smallestPrint = 1.45, 0.66
	squeeze := w.y / w.pageHeight()
	if w.onePage = squeeze <= 1 || squeeze <= mostSqueeze && w.printScale()/squeeze >= smallestPrint; w.onePage {
		w.breaks = nil
	}
	if w.row-1 > lastRow || len(w.widths) > lastColumn {
		return errors.New("it has more rows or columns than Excel allows")
	}
	return w.flush()
}

// paginate starts a page with the section just written, if that keeps it or its chart whole.
func (w *sheetWriter) paginate(section, row int, top float64) {
	page := w.pageHeight()
	s := w.sheet.Sections[section]
	if isFootnote := s.Heading == "" && s.Table == nil && s.Chart == nil; isFootnote || w.y-w.pageTop <= page {
		return
	}
	const leastStart = 22 * rowHeight
	if section > 0 && len(w.breaks) < mostBreaks && (w.y-top <= page || top-w.pageTop > page-leastStart) {
		w.breaks, w.pageTop = append(w.breaks, row), top
	}
	// Where the pages of a longer section end is up to the printer, so the next section starts a new one.
}

func (w *sheetWriter) section(s table.Section, m *tableMeasure) {
	if s.Heading != "" {
		w.line(s.Heading, roleHeading)
	}
	for _, paragraph := range s.Paragraphs {
		w.line(paragraph.Text, toneRoles[paragraph.Tone])
	}
	if s.Chart != nil {
		w.skip(gapHeight / 4) // or its frame would show on the page before
		w.charts = append(w.charts, placedChart{s.Chart, w.row})
		for range chartRows(s.Chart) {
			w.skip(rowHeight)
		}
		if s.Table != nil {
			w.skip(gapHeight / 2)
		}
	}
	if s.Table != nil {
		w.table(s.Table, m)
	}
}

func (w *sheetWriter) skip(height float64) {
	w.beginRow(height)
	w.endRow()
	w.y += height
}

// line writes text across the sheet.
func (w *sheetWriter) line(text string, role role) {
	s := style{role: role, wrap: true}
	lines := lineCount(text, s.face(), w.span(0, w.textEnd)-padding)
	last := w.textEnd
	if lines == 1 && (role == roleTitle || role == roleHeading) { // it runs on over the empty cells
		s.wrap, last = false, 0
	}
	height := textHeight(lines, s.face())
	w.beginRow(height)
	w.mergedCell(table.String(text), s, 0, last)
	w.endRow()
	w.y += height
}

// mergedCell writes a cell merged over the columns from first to last.
func (w *sheetWriter) mergedCell(c table.Cell, s style, first, last int) {
	id := w.styles.id(s)
	w.cell(first, id, c)
	if last > first {
		w.merges = append(w.merges, merge{w.row, first, last})
	}
	for j := first + 1; j <= last; j++ {
		w.cell(j, id, table.Cell{})
	}
}
