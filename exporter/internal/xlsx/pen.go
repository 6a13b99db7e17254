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
	// frozenRows is how far down a header can be and still leave room to scroll.
	frozenRows = 8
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
	const mostSqueeze = 1.35
	if p.onePage = p.y <= mostSqueeze*p.pageHeight(); p.onePage {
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
	if p.y-p.pageTop <= page {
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

func (p *pen) table(t *table.Table, m *tableMeasure) {
	filtered := t.Filter && p.filter == "" && m.rows > 1
	if !t.Headless {
		p.header(t, m.rows, filtered)
	}
	body := roleCell
	if t.Grid {
		body = roleGrid
	}
	joined := func(i int) bool { return (i+1)%max(t.Group, 1) != 0 }
	p.firstData, p.lastData = p.row, p.row+m.rows-1
	for cells := range t.Rows {
		p.tableRow(t, cells, style{role: body, joined: joined(p.row - p.firstData)}, m)
	}
	if filtered {
		p.filter = cellName(0, p.firstData-1) + ":" + cellName(len(t.Columns)-1, p.lastData)
		if len(t.Footer) > 0 { // Excel would sort a total that touched the list in with it
			p.skip(3)
		}
	}
	for i, cells := range t.Footer {
		p.tableRow(t, cells, style{role: roleFooter, joined: joined(i)}, m)
	}
}

func (p *pen) header(t *table.Table, rows int, filtered bool) {
	if p.isOnly(t) {
		if rows > screenRows {
			p.repeated = p.row
		}
		if p.row <= frozenRows {
			p.frozen.row = p.row
			if p.landscape() {
				p.frozen.column = t.Labels
			}
		}
	}
	cells := make([]table.Cell, len(t.Columns))
	for j, column := range t.Columns {
		cells[j] = table.String(column.Title)
	}
	p.tableRow(t, cells, style{role: roleHeader, wrap: true, filter: filtered}, nil)
}

// isOnly reports whether t's header is true of everything below it on the sheet.
func (p *pen) isOnly(t *table.Table) bool {
	seen := false
	for _, section := range p.sheet.Sections {
		if seen && section.Table != nil && !section.Table.Headless && !sameColumns(t, section.Table) {
			return false
		}
		seen = seen || section.Table == t
	}
	return p.repeated == 0
}

// sameColumns reports whether other has t's columns, or the first few of them, whatever its corner says.
func sameColumns(t, other *table.Table) bool {
	if len(other.Columns) > len(t.Columns) || !t.Grid || !other.Grid {
		return false
	}
	for j, column := range other.Columns[1:] {
		if column != t.Columns[j+1] {
			return false
		}
	}
	return true
}

func (p *pen) tableRow(t *table.Table, cells []table.Cell, base style, m *tableMeasure) {
	last := func(j int) int {
		if spans(t, j) {
			return max(j, p.textEnd)
		}
		return j
	}
	lines := 1
	for j, c := range cells {
		if c.Kind == table.Text {
			base.look = c.Look
			lines = max(lines, lineCount(c.Text, base.face(), p.span(j, last(j))-padding-buttonRoom(base.filter)))
		}
	}
	height := textHeight(lines, base.face())
	if lines == 1 && t.Group > 1 && base.role != roleHeader {
		height = closeHeight
	}
	p.beginRow(height)
	for j, column := range t.Columns {
		var c table.Cell
		if j < len(cells) {
			c = cells[j]
		}
		s := base
		s.look, s.right, s.link, s.typed = c.Look, column.Content == table.Figures, c.Link != "", p.sheet.Form
		if s.wrap = base.wrap || c.Kind == table.Text && (lines > 1 || column.Content == table.Prose); c.IsNumber() {
			s.number = m.precision.format(c, p.currency)
		}
		if c.Link != "" && p.out == nil {
			p.links = append(p.links, link{cellName(j, p.row), c.Link})
		}
		p.spread(c, s, j, last(j))
	}
	p.endRow()
	p.y += height
}
