package xlsx

import (
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

const (
	lastRow    = 1 << 20 // Excel's limits
	lastColumn = 1 << 14
	mostLinks  = 65_530
	// No more than this stays in view, so that a laptop has room to scroll.
	frozenRows, frozenHeight, frozenWidth = 8, 210.0, 60.0
	// longestLink is within Excel's limit on an address, past which it refuses the workbook.
	longestLink = 2000
	// screenRows is how long a table has to be to run over a page.
	screenRows = 20
)

// sheetWriter walks down a sheet. With no output it only counts the rows and finds what is frozen.
type sheetWriter struct {
	*layout
	rowWriter
	styles *styles
	// y is the height in points of the rows so far.
	y float64

	// above holds the last style in each column, which the next cell most often shares.
	above    []numberedStyle
	merges   []merge
	blocks   []block
	charts   []placedChart
	drawings []placedDrawing
	links    []link
	filter   string
	frozen   struct{ row, column int }
	// repeated is the row that heads every printed page, or 0.
	repeated int
}

type numberedStyle struct {
	style
	id int
}

type merge struct{ row, first, last int }

// placedChart is a chart with the cells that it covers, and its size in points.
type placedChart struct {
	*table.Chart
	left, right, top, bottom int
	width, height            float64
	// reach is how far it goes into its last column. It stops short of the edge, or the next column would be printed too.
	reach float64
}

type link struct{ cell, target string }

func newSheetWriter(l *layout, styles *styles) *sheetWriter {
	return &sheetWriter{layout: l, styles: styles, rowWriter: rowWriter{row: 1}}
}

func (w *sheetWriter) writeRows() {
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
		w.section(section, &w.tables[i])
	}
}

func (w *sheetWriter) section(s table.Section, m *tableMeasure) {
	b := block{row: w.row, top: w.y}
	if s.Heading != "" {
		w.line(s.Heading, roleHeading)
	}
	for _, paragraph := range s.Paragraphs {
		w.line(paragraph.Text, toneRoles[paragraph.Tone])
	}
	if d := s.Drawing; d != nil {
		w.drawings = append(w.drawings, placedDrawing{d, w.row})
		for bottom := w.y + d.Height; w.y <= bottom; {
			w.skip(rowHeight)
		}
	}
	if s.Chart != nil {
		w.skip(gapHeight / 4) // or its frame would show on the page before
	}
	row, top := w.row, w.y
	if s.Chart != nil && !s.Beside {
		if w.placeChart(s.Chart, 0, row, top); s.Table != nil {
			w.skip(gapHeight / 2)
			b.bottom, b.start = w.y, w.y-b.top
			w.blocks, b = append(w.blocks, b), block{row: w.row, top: w.y}
		}
	}
	const leastRows = 10
	b.start = w.y - b.top + leastRows*rowHeight
	if s.Table != nil {
		w.table(s.Table, m)
		b.splits = w.repeated >= b.row
	}
	if s.Chart != nil && s.Beside {
		w.placeChart(s.Chart, len(s.Table.Columns), row, top)
	}
	b.bottom = w.y
	w.blocks = append(w.blocks, b)
}

// placeChart puts a chart's corner in a column and a row, whose top is given, and adds the rows that it lacks.
func (w *sheetWriter) placeChart(c *table.Chart, left, row int, top float64) {
	for w.row < row+chartRows(c) {
		w.skip(rowHeight)
	}
	right := max(left, w.textEnd)
	w.charts = append(w.charts, placedChart{c, left, right, row, w.row - 1, pointsPerUnit * w.span(left, right), w.y - top, screenPoints*w.widths[right] - 2})
}

func (w *sheetWriter) hasPictures() bool { return len(w.charts)+len(w.drawings) > 0 }

func (w *sheetWriter) skip(height float64) {
	w.beginRow(height)
	w.endRow()
	w.y += height
}

// line writes text across the sheet.
func (w *sheetWriter) line(text string, role role) {
	s := style{role: role, wrap: true}
	first, last := w.textStart, w.textEnd
	if role == roleTitle {
		first = 0
	}
	lines := lineCount(text, s.face(), w.span(first, last)-padding)
	if lines == 1 && (role == roleTitle || role == roleHeading) { // it runs on over the empty cells
		s.wrap, last = false, first
	}
	height := textHeight(lines, s.face())
	w.beginRow(height)
	w.mergedCell(table.String(text), s, first, last)
	w.endRow()
	w.y += height
}

// mergedCell writes a cell merged over the columns from first to last.
func (w *sheetWriter) mergedCell(c table.Cell, s style, first, last int) {
	if w.out == nil {
		return
	}
	above := &w.above[first]
	if above.id == 0 || above.style != s {
		above.style, above.id = s, w.styles.id(s)
	}
	id := above.id
	w.cell(first, id, c)
	if last > first {
		w.merges = append(w.merges, merge{w.row, first, last})
	}
	// A merged cell takes its fill from its first cell, but each has its own rule.
	for j := first + 1; j <= last && s.border().bottom; j++ {
		w.cell(j, id, table.Cell{})
	}
}
