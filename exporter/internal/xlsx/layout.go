package xlsx

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const (
	padding          = 3.0   // a cell's indent and margins
	narrowest        = 9.0   // of a column
	narrowestCrowded = 6.0   // in a table of many
	widestName       = 42.0  // longer names wrap
	widestFigure     = 34.0  // and so do longer uncertain numbers
	proseWidth       = 46.0  // the least room for sentences in a table
	widestCopy       = 26.0  // of a column in a copy of a user's sheet
	chartWidth       = 58.0  // the least room for a chart beside a table
	pageWidth        = 96.0  // fills an upright page, and is a readable length of line
	widestPage       = 118.0 // wider sheets print on their side

	screenPoints = 5.25 // in a unit of width

	rowHeight   = 16   // points
	closeHeight = 14.0 // of the rows of a group
	gapHeight   = 10.0
)

// layout is what has to be known of a whole sheet before its first row is written.
type layout struct {
	sheet    table.Sheet
	currency words.Currency
	widths   []float64
	// textStart and textEnd are the first and last columns under a paragraph.
	textStart, textEnd int
	// labels is how many columns name the rows of the widest table.
	labels     int
	hasReplica bool
	// hasManyColumns lets titles wrap, so that the sheet prints larger.
	hasManyColumns bool
	// tables holds each section's measures.
	tables []tableMeasure
}

type tableMeasure struct {
	precision precision
	rows      int
	// whole marks the columns of a list whose quantities are all whole, and need none of the others' decimals.
	whole []bool
	// headlines holds the numbers in large type.
	headlines []placedCell
}

type placedCell struct {
	column int
	table.Cell
}

func (m *tableMeasure) format(column int, c table.Cell, currency words.Currency) numberFormat {
	f := m.precision.format(c, currency)
	if c.Kind == table.Quantity && m.whole[column] {
		f.decimals = 0
	}
	return f
}

func measure(sheet table.Sheet, currency words.Currency) *layout {
	l := &layout{sheet: sheet, currency: currency, tables: make([]tableMeasure, len(sheet.Sections))}
	const many = 9
	l.hasManyColumns = slices.ContainsFunc(sheet.Sections, func(s table.Section) bool { return s.Table != nil && len(s.Table.Columns) > many })
	least := pageWidth
	for i, section := range sheet.Sections {
		if t := section.Table; t != nil {
			if len(t.Columns) > len(l.widths) {
				l.labels = t.Labels
			}
			l.tables[i], l.hasReplica = l.measureTable(t), l.hasReplica || t.Replica
		}
	}
	l.evenGrids()
	for _, section := range sheet.Sections {
		if t := section.Table; t != nil && spans(t, len(t.Columns)-1) {
			least = max(least, l.span(0, len(t.Columns)-2)+proseWidth)
		} else if section.Beside {
			least = max(least, l.span(0, len(t.Columns)-1)+chartWidth)
		} else if section.Drawing != nil {
			l.makeRoomFor(section.Drawing)
		}
	}
	l.stretch(least)
	l.partTitles()
	for l.span(0, l.labels-1) > frozenWidth {
		l.labels--
	}
	for _, section := range sheet.Sections {
		if section.Beside && len(section.Table.Columns) == len(l.widths) {
			l.widths = append(l.widths, chartWidth)
		}
	}
	l.clearLabels()
	for l.textEnd < len(l.widths)-1 && l.span(0, l.textEnd+1) <= max(widestPage*1.15, least) || l.span(0, l.textEnd) < pageWidth {
		l.textEnd++
	}
	return l
}

// makeRoomFor adds narrow columns under a drawing. A single one, wider than the page, would keep the sheet from shrinking to fit.
func (l *layout) makeRoomFor(d *table.Drawing) {
	for l.span(0, len(l.widths)-1)*screenPoints <= d.Width {
		l.widths = append(l.widths, narrowestCrowded)
	}
}

// clearLabels keeps text out of the columns that are printed on every page across, where only its first letters would show.
func (l *layout) clearLabels() {
	const longest = 24
	title := math.Ceil(textWidth(l.sheet.Title, roleFaces[roleTitle]))
	if l.labels > 0 && !l.hasReplica && title <= longest && l.printsAcrossPages() {
		l.widths[0] += max(0, title-l.span(0, l.labels-1))
		l.textStart = l.labels
	}
}

// spans reports whether a column runs on to the edge of the sheet.
func spans(t *table.Table, column int) bool {
	return column == len(t.Columns)-1 && t.Columns[column].Content == table.Prose
}

// extent holds the numbers of a kind in a column that may be the widest: the least,
// the greatest, the nearest to zero, and one that is written with an exponent. Zero stands for none.
type extent struct {
	low, high, small, extreme float64
	money, seen               bool
}

func (e *extent) note(c *table.Cell) {
	e.money, e.seen = e.money || c.Money, true
	if needsExponent(*c) {
		e.extreme = c.Value
		return
	}
	if c.Value < e.low {
		e.low = c.Value
	} else if c.Value > e.high {
		e.high = c.Value
	}
	if c.Value != 0 && (e.small == 0 || math.Abs(c.Value) < math.Abs(e.small)) {
		e.small = c.Value
	}
}

func (l *layout) measureTable(t *table.Table) (m tableMeasure) {
	least := narrowest
	if isCrowded(t) {
		least = narrowestCrowded
	}
	for len(l.widths) < len(t.Columns) {
		l.widths = append(l.widths, least)
	}
	m.whole = slices.Repeat([]bool{!t.Grid}, len(t.Columns))
	extents := make([][table.Kinds]extent, len(t.Columns))
	note := func(cells []table.Cell, role role) {
		for j := range cells {
			if c := &cells[j]; c.IsNumber() {
				m.precision.note(*c)
				extents[j][c.Kind].note(c)
				m.whole[j] = m.whole[j] && (c.Kind != table.Quantity || c.Value == math.Trunc(c.Value))
				if c.Look == table.Headline {
					m.headlines = append(m.headlines, placedCell{j, *c})
				}
			} else if c.Kind == table.Text && t.Replica {
				l.widths[j] = max(l.widths[j], min(math.Ceil(textWidth(c.Text, roleFaces[roleFooter])+padding), replicaRoom(cells, j)))
			} else if c.Kind == table.Text && !spans(t, j) {
				l.widen(j, t.Columns[j].Content, textWidth(c.Text, style{role: role, look: c.Look}.lettering()))
			}
		}
	}
	for cells := range t.Rows {
		note(cells, roleCell)
		m.rows++
	}
	for _, cells := range t.Footer {
		note(cells, roleFooter)
	}
	for j := range t.Columns {
		l.fitNumbers(j, extents[j][:], &m.precision)
		if !t.Headless && !spans(t, j) {
			l.fitTitle(j, t)
		}
	}
	for _, c := range m.headlines {
		l.fitNumber(c.column, c.Cell, &m.precision, lookFaces[table.Headline])
	}
	return m
}

// replicaRoom returns the most width that a copied text may claim: none if it can run on to the right, as a title does.
func replicaRoom(cells []table.Cell, j int) float64 {
	if j+1 == len(cells) || cells[j+1].Kind != table.Blank || cells[j].Look != table.Muted {
		return widestCopy
	}
	return 0
}

func (l *layout) fitNumbers(j int, extents []extent, p *precision) {
	for kind, e := range extents {
		for i, v := range [...]float64{e.high, e.low, e.small, e.extreme} {
			// Only a number below 1 can have more decimals than the others.
			if e.seen && (i == 0 || v != 0 && (i != 2 || math.Abs(v) < 1)) {
				l.fitNumber(j, table.Cell{Kind: table.Kind(kind), Money: e.money, Value: v}, p, roleFaces[roleFooter])
			}
		}
	}
}

// fitNumber leaves a little to spare, since a number that does not fit shows as ####.
func (l *layout) fitNumber(j int, c table.Cell, p *precision, f face) {
	sample := p.format(c, l.currency).sample(c.Value, l.currency)
	l.widths[j] = max(l.widths[j], math.Ceil(textWidth(sample, f)+padding-1))
}

// fitTitle widens a column until its title breaks only between words, on two lines or so.
func (l *layout) fitTitle(j int, t *table.Table) {
	column, button, header := t.Columns[j], buttonRoom(t.Filter), roleFaces[roleHeader]
	const short = 14
	if whole := textWidth(column.Title, header); whole+3*button <= short && !isCrowded(t) && !l.hasManyColumns {
		l.widen(j, column.Content, whole+button)
	}
	l.widen(j, column.Content, widestWord(column.Title, header)+button)
	for l.widths[j] < widestFigure && lineCount(column.Title, header, l.widths[j]-padding-button) > 2 {
		l.widths[j]++
	}
}

// isCrowded reports whether a table has so many columns that each should be as narrow as it can, or it will print too small.
func isCrowded(t *table.Table) bool { return t.Replica || t.Grid && len(t.Columns) > 14 }
