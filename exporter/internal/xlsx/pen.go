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

// pen walks down a sheet. With no output it only finds out where things go.
type pen struct {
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

func newPen(l *layout, styles *styles, out io.Writer) *pen {
	return &pen{layout: l, styles: styles, rowWriter: rowWriter{out: out, row: 1}}
}

func (p *pen) draw() error {
	if p.sheet.Title != "" {
		p.line(p.sheet.Title, roleTitle)
		p.frozen.row = 1
	}
	if p.sheet.Subtitle != "" {
		p.line(p.sheet.Subtitle, roleSubtitle)
	}
	for i, section := range p.sheet.Sections {
		if p.row > 1 {
			p.skip(gapHeight)
		}
		row, top := p.row, p.y
		p.section(section, &p.tables[i])
		p.paginate(i, row, top)
	}
	const mostSqueeze, smallestPrint = 1.45, 0.66
	squeeze := p.y / p.pageHeight()
	if p.onePage = squeeze <= 1 || squeeze <= mostSqueeze && p.printScale()/squeeze >= smallestPrint; p.onePage {
		p.breaks = nil
	}
	if p.row-1 > lastRow || len(p.widths) > lastColumn {
		return errors.New("it has more rows or columns than Excel allows")
	}
	return p.flush()
}

// paginate starts a page with the section just drawn, if that keeps it or its chart whole.
func (p *pen) paginate(section, row int, top float64) {
	page := p.pageHeight()
	s := p.sheet.Sections[section]
	if isFootnote := s.Heading == "" && s.Table == nil && s.Chart == nil; isFootnote || p.y-p.pageTop <= page {
		return
	}
	const leastStart = 22 * rowHeight
	if section > 0 && len(p.breaks) < mostBreaks && (p.y-top <= page || top-p.pageTop > page-leastStart) {
		p.breaks, p.pageTop = append(p.breaks, row), top
	}
	// Where the pages of a longer section end is up to the printer, so the next section starts a new one.
}

func (p *pen) section(s table.Section, m *tableMeasure) {
	if s.Heading != "" {
		p.line(s.Heading, roleHeading)
	}
	for _, paragraph := range s.Paragraphs {
		p.line(paragraph.Text, toneRoles[paragraph.Tone])
	}
	if s.Chart != nil {
		p.skip(gapHeight / 4) // or its frame would show on the page before
		p.charts = append(p.charts, placedChart{s.Chart, p.row})
		for range chartRows(s.Chart) {
			p.skip(rowHeight)
		}
		if s.Table != nil {
			p.skip(gapHeight / 2)
		}
	}
	if s.Table != nil {
		p.table(s.Table, m)
	}
}

func (p *pen) skip(height float64) {
	p.beginRow(height)
	p.endRow()
	p.y += height
}

// line writes text across the sheet.
func (p *pen) line(text string, role role) {
	s := style{role: role, wrap: true}
	lines := lineCount(text, s.face(), p.span(0, p.textEnd)-padding)
	last := p.textEnd
	if lines == 1 && (role == roleTitle || role == roleHeading) { // it runs on over the empty cells
		s.wrap, last = false, 0
	}
	height := textHeight(lines, s.face())
	p.beginRow(height)
	p.spread(table.String(text), s, 0, last)
	p.endRow()
	p.y += height
}

// spread writes a cell merged over the columns from first to last.
func (p *pen) spread(c table.Cell, s style, first, last int) {
	id := p.styles.id(s)
	p.cell(first, id, c)
	if last > first {
		p.merges = append(p.merges, merge{p.row, first, last})
	}
	for j := first + 1; j <= last; j++ {
		p.cell(j, id, table.Cell{})
	}
}
