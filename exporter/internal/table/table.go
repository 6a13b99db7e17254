// Package table describes a report apart from its file format: sheets of
// sections, each with sentences, a table or a chart.
package table

import (
	"iter"
	"slices"
)

// Book is a whole workbook.
type Book struct {
	Title string
	// MoneyFormat is the spreadsheet number format of the cells marked as money, or empty.
	MoneyFormat string
	Sheets      []Sheet
}

// Sheet is a title over a stack of sections.
type Sheet struct {
	Name, Title, Subtitle string
	Sections              []Section
	// Hidden keeps a sheet from being shown or printed.
	Hidden bool
	// Justified widens the columns until the tables reach the edge of the page.
	Justified bool
	// Appendix marks a sheet for look-up. If it is long, only its first page is printed.
	Appendix bool
}

// Section is printed on one page if it fits. Its parts are optional, and come in this order.
type Section struct {
	Heading    string
	Paragraphs []Paragraph
	Drawing    *Drawing
	Chart      *Chart
	Table      *Table
	// Beside puts the chart to the right of the table, which has to be narrow.
	Beside bool
}

// Paragraph is running text.
type Paragraph struct {
	Text string
	Tone Tone
}

// Tone says how much a paragraph stands out.
type Tone uint8

// The tones.
const (
	Note      Tone = iota // explains a table
	Body                  // ordinary prose
	Lead                  // the answer
	Attention             // the answer may be to another problem
	Caution               // a warning
	Alarm                 // there is no plan to ship
)

// Notes returns a note for each text that is not empty.
func Notes(texts ...string) []Paragraph { return Paragraphs(Note, texts...) }

// Paragraphs returns a paragraph for each text that is not empty.
func Paragraphs(tone Tone, texts ...string) []Paragraph {
	var paragraphs []Paragraph
	for _, text := range texts {
		if text != "" {
			paragraphs = append(paragraphs, Paragraph{text, tone})
		}
	}
	return paragraphs
}

// Table is a header over rows, which are made on demand so that millions need not be stored.
type Table struct {
	// Name names the table's CSV file. A table with no name is for the workbook alone.
	Name    string
	Columns []Column
	// Rows may be run more than once, and may reuse the slice that it yields.
	Rows iter.Seq[[]Cell]
	// Footer holds rows of totals, which are no part of a filter or a CSV file.
	Footer [][]Cell
	// Filter asks for filter buttons. The first such table of a sheet gets them.
	Filter bool
	// Grid marks a table of sources by destinations, ruled both ways.
	Grid bool
	// Labels is how many leading columns name a row, and stay in view.
	Labels int
	// Group is how many rows belong together, with no rule between them.
	Group int
	// Headless leaves out the header row.
	Headless bool
	// Replica marks a copy of a user's sheet. As there, numbers stand to the right and long text runs on.
	Replica bool
}

// Column is a table's column.
type Column struct {
	Title   string
	Content Content
}

// Content says what a column holds, and so how it is aligned and how wide it is.
type Content uint8

// The contents.
const (
	Names   Content = iota
	Figures         // numbers, or words in their place
	Prose           // sentences; a last column of them runs to the sheet's edge
)

// Columns returns a column of the given content for each title.
func Columns(content Content, titles ...string) []Column {
	columns := make([]Column, len(titles))
	for i, title := range titles {
		columns[i] = Column{title, content}
	}
	return columns
}

// Header returns columns of names followed by columns of figures.
func Header(names int, titles ...string) []Column {
	return append(Columns(Names, titles[:names]...), Columns(Figures, titles[names:]...)...)
}

// Fixed returns rows that are already made.
func Fixed(rows ...[]Cell) iter.Seq[[]Cell] { return slices.Values(rows) }

// Each returns n rows. The function appends the cells of row i to an empty slice.
func Each(n int, row func(i int, cells []Cell) []Cell) iter.Seq[[]Cell] {
	return func(yield func([]Cell) bool) {
		var cells []Cell
		for i := range n {
			if cells = row(i, cells[:0]); !yield(cells) {
				return
			}
		}
	}
}
