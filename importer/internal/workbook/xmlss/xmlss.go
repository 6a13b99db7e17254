// Package xmlss reads Excel 2003's XML Spreadsheet (SpreadsheetML), which many business systems export under the name .xls.
package xmlss

import (
	"bytes"
	"cmp"
	"context"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/numberformat"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

// Format is the format.
type Format struct{}

// Recognizes knows the format's namespace.
func (Format) Recognizes(file load.Source) bool {
	head := file.Head()
	return strings.HasPrefix(head, "<") && strings.Contains(head, "urn:schemas-microsoft-com:office:spreadsheet") && !strings.Contains(head, "<html")
}

type reader struct {
	*load.Book
	tags    *xmlscan.Scanner
	formats map[string]load.Format
	runs    load.Runs
}

// Read fills the book.
func (Format) Read(ctx context.Context, file load.Source, book *load.Book) error {
	data := file.Data
	if head := file.Head(); !strings.Contains(head[:min(len(head), 128)], "encoding") || strings.Contains(head[:min(len(head), 128)], "utf-8") {
		var err error
		if data, err = book.Decode(data, ""); err != nil {
			return err
		}
	}
	return load.Scan(ctx, bytes.NewReader(data), uint64(len(data)), func(tags *xmlscan.Scanner) error {
		r := reader{Book: book, tags: tags, formats: map[string]load.Format{}}
		for tags.Next() {
			switch {
			case tags.Opens("Date1904"):
				r.Epoch1904 = true
			case tags.Opens("Uncalced"):
				r.Stale = true
			case tags.Opens("Style"):
				r.readStyle()
			case tags.Opens("NamedRange"):
				r.readName(nil)
			case tags.Opens("Worksheet"):
				r.readSheet()
				if err := r.Check(ctx); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (r *reader) readStyle() {
	tags := r.tags
	id, format := tags.String("ID"), r.formats[cmp.Or(tags.String("Parent"), "Default")]
	for depth := tags.Within(); tags.NextIn(depth); {
		switch {
		case tags.Opens("NumberFormat"):
			format.Code = numberformat.Named(tags.String("Format"))
		case tags.Opens("Font"):
			format.Struck = tags.Bool("StrikeThrough", false)
		}
	}
	r.formats[id] = format
}

func (r *reader) readName(scope *grid.Grid) {
	r.Names = append(r.Names, grid.Name{Name: r.tags.String("Name"), RefersTo: a1(r.tags.String("RefersTo"), grid.Pos{}), Scope: scope})
}

type sheetReader struct {
	*load.Sheet
	book *reader
	// columns holds the style of each column that has one, and rowStyle and tableStyle those of the current row and of all.
	columns              map[int]string
	rowStyle, tableStyle string
	// next is where a row, a cell and a column stand that do not give their index.
	next       grid.Pos
	nextColumn int
}

func (r *reader) readSheet() {
	tags := r.tags
	s := sheetReader{Sheet: r.NewSheet(tags.String("Name")), book: r, columns: map[int]string{}}
	for depth := tags.Within(); tags.NextIn(depth); {
		switch g := s.Grid(); {
		case tags.Opens("Table"):
			s.tableStyle = tags.String("StyleID")
		case tags.Opens("Column"):
			s.readColumn()
		case tags.Opens("Row"):
			s.readRow()
		case tags.Opens("NamedRange"):
			r.readName(g)
		case tags.Opens("Visible"):
			g.Hidden = bytes.HasSuffix(tags.Content(), []byte("Hidden"))
		case tags.Opens("DoNotDisplayZeros"):
			g.ZerosHidden = true
		case tags.Opens("FilterOn"):
			g.Filtered = true
		}
	}
	r.Sheets = append(r.Sheets, s.Finish(nil))
}

// lines returns the first and the last of the rows or columns that the tag stands for.
func (s *sheetReader) lines(next int, span string, most int) (first, last int) {
	first = min(max(s.book.tags.Int("Index", next+1)-1, 0), most)
	return first, min(first+max(s.book.tags.Int(span, 0), 0), most)
}

func (s *sheetReader) readColumn() {
	const mostStyled = 1 << 14
	tags := s.book.tags
	first, last := s.lines(s.nextColumn, "Span", load.MostCols)
	if tags.Bool("Hidden", false) {
		s.HideCols(first, last)
	}
	for col, style := max(first, s.nextColumn), tags.String("StyleID"); style != "" && col <= min(last, mostStyled); col++ {
		s.columns[col] = style
	}
	s.nextColumn = max(s.nextColumn, last+1)
}

func (s *sheetReader) readRow() {
	tags := s.book.tags
	first, last := s.lines(s.next.Row, "Span", load.MostRows)
	if tags.Bool("Hidden", false) {
		s.HideRows(first, last)
	}
	s.next, s.rowStyle = grid.Pos{Row: first}, tags.String("StyleID")
	for depth := tags.Within(); tags.NextIn(depth); {
		if tags.Opens("Cell") {
			s.readCell()
		}
	}
	s.next.Row = last + 1
}

func (s *sheetReader) readCell() {
	tags := s.book.tags
	first, last := s.lines(s.next.Col, "MergeAcross", load.MostCols)
	p := grid.Pos{Row: s.next.Row, Col: first}
	s.next.Col = last + 1
	merged := grid.Rect{First: p, Last: grid.Pos{Row: p.Row + max(0, min(tags.Int("MergeDown", 0), load.MostRows)), Col: last}}
	format := s.book.formats[cmp.Or(tags.String("StyleID"), s.rowStyle, s.columns[p.Col], s.tableStyle, "Default")]
	formula, array := tags.String("Formula"), tags.String("ArrayRange")
	style, filled := s.book.Style(format.Code, format.Struck), false
	s.Look(style, 0)
	for depth := tags.Within(); tags.NextIn(depth); {
		if tags.Opens("Data") && !filled {
			filled = s.readData(p, format, formula != "")
		} else if !tags.Closing {
			tags.Skip() // a comment has Data of its own
		}
	}
	if s.Merge(merged); formula == "" || s.Err() != nil {
		return
	}
	if !filled {
		s.NoValue(p, style)
	}
	text := s.book.Texts.Add([]byte(a1(formula, p)))
	if r, ok := grid.ParseRect(strings.ReplaceAll(a1(array, p), "$", "")); ok && r.First == p {
		s.ArrayFormula(r, text)
	} else {
		s.Formula(p, p, text)
	}
}

// readData adds a cell's value, and reports whether it has one.
func (s *sheetReader) readData(p grid.Pos, format load.Format, isResult bool) bool {
	tags, runs := s.book.tags, &s.book.runs
	kind := tags.String("Type")
	runs.Reset()
	var struck, raised int
	for depth := tags.Within(); tags.Depth >= depth && tags.Next(); {
		runs.Add(tags.Text, load.Font{Own: struck > 0, Struck: struck > 0, Raised: raised > 0})
		step := 1
		if tags.Closing {
			step = -1
		}
		switch name := string(tags.Name); {
		case tags.Empty:
		case name == "S":
			struck += step
		case name == "Sup":
			raised += step
		}
	}
	switch value := bytes.TrimSpace(runs.Text); {
	case len(value) == 0 && (kind != "String" || !isResult):
		return false
	case kind == "Number":
		s.Numeral(p, value)
	case kind == "DateTime":
		s.Date(p, format, value)
	case kind == "Boolean":
		s.Bool(p, string(value) != "0")
	case kind == "Error":
		s.Error(p, value)
	default:
		s.Collected(p, format, runs)
	}
	return true
}
