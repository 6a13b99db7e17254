package ods

import (
	"bytes"
	"cmp"
	"errors"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

type sheetReader struct {
	*load.Sheet
	book    *reader
	tags    *xmlscan.Scanner
	columns []column
	row     int
	cells   []storedCell
	fault   error
}

// column is some columns with one style. They end before end.
type column struct {
	end   int
	style string
}

// storedCell is a cell of the current row. It is kept, since both it and its row may be repeated.
type storedCell struct {
	col, repeat            int
	kind, value, currency  string
	style, formula         string
	span, matrix           grid.Pos
	text                   []byte
	runs                   []load.Run
	isError, hasParagraphs bool
	formulaText            grid.TextID
	// first is where the cell was first added, if it is to be copied from there.
	first grid.Pos
	added bool
}

func (r *reader) readSheet(tags *xmlscan.Scanner) {
	s := sheetReader{Sheet: r.NewSheet(tags.String("name")), book: r, tags: tags}
	s.Grid().Hidden = r.named[[2]string{"table", tags.String("style-name")}].hidden
	linked := strings.Contains(s.Grid().Name, "'#") // a copy of another file's cells, which formulas refer to
	for depth := tags.Within(); tags.NextIn(depth); {
		switch {
		case tags.Closing:
		case s.fault != nil || s.Err() != nil || linked || tags.Opens("shapes") || tags.Opens("forms"):
			tags.Skip()
		case tags.Opens("table-column"):
			s.readColumn()
		case tags.Opens("table-row"):
			s.readRow()
		default:
			r.readName(tags, s.Grid())
		}
	}
	if !linked {
		r.Sheets = append(r.Sheets, s.Finish(s.fault))
	}
}

func (s *sheetReader) isHidden() bool {
	visibility := string(s.tags.Find("visibility"))
	s.Grid().Filtered = s.Grid().Filtered || visibility == "filter"
	return visibility == "filter" || visibility == "collapse"
}

func (s *sheetReader) readColumn() {
	first := 0
	if n := len(s.columns); n > 0 {
		first = s.columns[n-1].end
	}
	if first >= load.MostCols {
		return
	}
	c := column{first + max(1, s.tags.Int("number-columns-repeated", 1)), s.tags.String("default-cell-style-name")}
	if s.columns = append(s.columns, c); s.isHidden() {
		s.HideCols(first, c.end-1)
	}
}

func (s *sheetReader) readRow() {
	tags := s.tags
	repeat, rowStyle := max(1, tags.Int("number-rows-repeated", 1)), tags.String("default-cell-style-name")
	if s.isHidden() {
		s.HideRows(s.row, s.row+repeat-1)
	}
	s.cells = s.cells[:0]
	for depth, col := tags.Within(), 0; tags.NextIn(depth); {
		if !tags.Opens("table-cell") && !tags.Opens("covered-table-cell") {
			continue
		}
		c := s.readCell(col)
		c.style, col = cmp.Or(c.style, rowStyle), min(col+c.repeat, load.MostCols)
		if c.span != (grid.Pos{}) && s.row < load.MostRows && c.col < load.MostCols {
			s.Merge(grid.Rect{First: grid.Pos{Row: s.row, Col: c.col}, Last: grid.Pos{Row: s.row + c.span.Row, Col: c.col + c.span.Col}})
		}
		switch {
		case c.value == "" && c.formula == "" && len(c.text) == 0:
		case col >= load.MostCols || s.row+repeat >= load.MostRows:
			s.fault = load.Damaged(errors.New("it has cells beyond the edge of any sheet"))
		default:
			s.cells = append(s.cells, c)
		}
	}
	for i := 0; i < repeat && len(s.cells) > 0 && s.Err() == nil; i++ {
		for k := range s.cells {
			s.addRepeated(s.row+i, &s.cells[k])
		}
	}
	s.row = min(s.row+repeat, load.MostRows)
}

func (s *sheetReader) readCell(col int) storedCell {
	c := storedCell{col: col, repeat: 1}
	extent := func(value []byte) int { return min(max(1, xmlscan.Int(value, 1)), load.MostRows) }
	for name, value := s.tags.Attribute(); len(name) > 0; name, value = s.tags.Attribute() {
		switch string(xmlscan.Local(name)) {
		case "value-type":
			if bytes.HasPrefix(name, []byte("calcext")) {
				c.isError, s.book.Calculated = string(value) == "error", true
			} else {
				c.kind = string(value)
			}
		case "value", "date-value", "time-value", "boolean-value", "string-value":
			c.value = xmlscan.Decode(value)
		case "currency":
			c.currency = string(value)
		case "style-name":
			c.style = xmlscan.Decode(value)
		case "formula":
			c.formula = xmlscan.Decode(value)
		case "number-columns-repeated":
			c.repeat = extent(value)
		case "number-columns-spanned":
			c.span.Col = extent(value) - 1
		case "number-rows-spanned":
			c.span.Row = extent(value) - 1
		case "number-matrix-columns-spanned":
			c.matrix.Col = extent(value)
		case "number-matrix-rows-spanned":
			c.matrix.Row = extent(value)
		}
	}
	if c.value != "" && c.kind != "string" && !c.isError {
		s.tags.Skip()
		return c
	}
	c.hasParagraphs = s.readText()
	c.text, c.runs = bytes.Clone(s.book.runs.Text), s.book.runs.List()
	return c
}

// readText collects a cell's paragraphs, without its comment and drawings, and reports whether it has any.
func (s *sheetReader) readText() (found bool) {
	const mostSpaces = 64
	tags, runs := s.tags, &s.book.runs
	runs.Reset()
	var fonts []load.Font // one for each open element, from the paragraph inwards
	for depth := tags.Within(); tags.NextIn(depth); {
		var font load.Font
		if len(fonts) > 0 {
			font = fonts[len(fonts)-1]
			runs.Add(tags.Text, font)
		}
		switch name := string(tags.Name); {
		case tags.Closing:
			fonts = fonts[:max(0, len(fonts)-1)]
			continue
		case len(fonts) == 0 && name != "p" && name != "h", name == "annotation", len(fonts) > mostSpaces:
			tags.Skip()
			continue
		case name == "span":
			font = s.book.font(tags.String("style-name"), font)
		case name == "s":
			runs.Add(bytes.Repeat([]byte(" "), max(1, min(tags.Int("c", 1), mostSpaces))), font)
		case name == "line-break", name == "tab", len(fonts) == 0 && found:
			runs.Add([]byte("\n"), font)
		}
		if found = true; !tags.Empty {
			fonts = append(fonts, font)
		}
	}
	return found
}
