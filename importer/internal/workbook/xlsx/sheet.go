package xlsx

import (
	"bytes"
	"fmt"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/load"
	"github.com/greyhaul/greyhaul/importer/internal/workbook/xmlscan"
)

// sheetReader turns one sheet's XML into a grid, in one pass that gives each cell's type, format and formula.
type sheetReader struct {
	*load.Sheet
	book      *reader
	tags      *xmlscan.Scanner
	at        grid.Pos
	shared    map[string]sharedFormula
	value     []byte
	hasTables bool
}

type sharedFormula struct {
	home grid.Pos
	text grid.TextID
}

func (s *sheetReader) read(tags *xmlscan.Scanner) error {
	s.tags, s.at.Row = tags, -1
	for s.Err() == nil && tags.Next() {
		switch {
		case tags.Closing:
		case string(tags.Name) == "c" && tags.Depth <= 4:
			if err := s.readCell(); err != nil {
				return err
			}
		case string(tags.Name) == "row" && tags.Depth <= 3:
			s.readRow()
		default:
			s.readProperty()
		}
	}
	return nil
}

func (s *sheetReader) readRow() {
	s.at = grid.Pos{Row: min(s.at.Row+1, load.MostRows), Col: -1}
	if row := s.tags.Int("r", 0); row > 0 && row < load.MostRows {
		s.at.Row = row - 1
	}
	if s.isHidden("ht") {
		s.HideRows(s.at.Row, s.at.Row)
	}
}

// isHidden reports whether a row or column is hidden, or has no size.
func (s *sheetReader) isHidden(size string) bool {
	written := s.tags.Find(size)
	return s.tags.Bool("hidden", false) || len(written) > 0 && len(bytes.Trim(written, "0.")) == 0
}

func (s *sheetReader) readProperty() {
	switch tags := s.tags; string(tags.Name) {
	case "mergeCell":
		if r, ok := grid.ParseRect(string(tags.Find("ref"))); ok {
			s.Merge(r)
		}
	case "col":
		if s.isHidden("width") {
			s.HideCols(tags.Int("min", 0)-1, tags.Int("max", 0)-1)
		}
	case "sheetView":
		s.Grid().ZerosHidden = !tags.Bool("showZeros", true)
	case "sheetCalcPr":
		s.book.Stale = s.book.Stale || tags.Bool("fullCalcOnLoad", false)
	case "filterColumn":
		s.Grid().Filtered = true
	case "tablePart":
		s.hasTables = true
	case "customSheetViews", "extLst":
		tags.Skip()
	}
}

// cellType is a cell's t attribute.
type cellType uint8

const (
	numberType cellType = iota
	sharedType
	textType
	boolType
	errorType
	dateType
)

func typeOf(t []byte) cellType {
	switch string(t) {
	case "s":
		return sharedType
	case "str", "inlineStr":
		return textType
	case "b":
		return boolType
	case "e":
		return errorType
	case "d":
		return dateType
	}
	return numberType
}

func (s *sheetReader) readCellAttributes() (kind cellType, style int, err error) {
	s.at.Col++
	for name, value := s.tags.Attribute(); len(name) > 0; name, value = s.tags.Attribute() {
		switch string(name) {
		case "r":
			var ok bool
			if s.at, ok = grid.ParsePos(value); ok {
				continue
			}
			if s.at, ok = grid.ParsePos(bytes.ReplaceAll(bytes.TrimSpace(value), []byte("$"), nil)); !ok {
				return kind, style, load.Damaged(fmt.Errorf("it has a cell at %s", cell.Quote(string(value))))
			}
		case "t":
			kind = typeOf(value)
		case "s":
			style = xmlscan.Int(value, 0)
		}
	}
	return kind, style, nil
}

func (s *sheetReader) readCell() error {
	tags := s.tags
	kind, index, err := s.readCellAttributes()
	if err != nil || tags.Empty || s.at.Row < 0 || s.at.Col >= load.MostCols {
		return err
	}
	has := s.readContent()
	format, style := s.book.formats.At(s.book.Book, index)
	s.Look(style, 0)
	if kind != textType && len(s.value) > 0 && (s.value[0] <= ' ' || s.value[len(s.value)-1] <= ' ') {
		s.value = bytes.TrimSpace(s.value)
	}
	switch {
	case has.inline:
		s.Collected(s.at, format, &s.book.runs)
	case len(s.value) > 0 || has.formula && has.value && kind == textType:
		return s.add(kind, format)
	case has.formula:
		s.NoValue(s.at, style)
	}
	return nil
}

// content says which elements a cell has.
type content struct{ formula, value, inline bool }

// readContent puts a cell's value in s.value, or its inline text in the book's runs.
func (s *sheetReader) readContent() (has content) {
	tags := s.tags
	value, plain := tags.Enclosed("<v>", "</v></c>")
	s.value = append(s.value[:0], value...)
	for depth := tags.Depth; !plain && tags.NextIn(depth); {
		switch {
		case string(tags.Name) == "v":
			if has.value = true; tags.Closing {
				s.value = append(s.value[:0], tags.Text...)
			}
		case tags.Opens("is"):
			s.book.richText(tags)
			has.inline = len(s.book.runs.Text) > 0
		case tags.Opens("f") && !has.formula:
			has.formula = true
			s.readFormula()
		}
	}
	return has
}

func (s *sheetReader) readFormula() {
	kind, group := string(s.tags.Find("t")), string(s.tags.Find("si"))
	array := grid.Span(s.at, s.at)
	if r, ok := grid.ParseRect(string(s.tags.Find("ref"))); ok && r.First == s.at {
		array = r
	}
	f := sharedFormula{s.at, s.book.Texts.Add(s.tags.Content())}
	switch {
	case kind == "array":
		s.ArrayFormula(array, f.text)
		return
	case kind == "shared" && f.text != 0:
		s.shared[group] = f
	case kind == "shared":
		f = s.shared[group]
	case f.text == 0 && kind == "":
		return // a cell that an array formula fills
	}
	s.Formula(s.at, f.home, f.text)
}

func (s *sheetReader) add(kind cellType, format load.Format) error {
	switch kind {
	case numberType:
		s.Numeral(s.at, s.value)
	case sharedType:
		return s.Shared(s.at, format, &s.book.strings, xmlscan.Int(s.value, -1))
	case textType:
		s.book.scratch = unescapeOffice(s.book.scratch[:0], s.value)
		s.String(s.at, s.book.scratch)
	case boolType:
		s.Bool(s.at, string(s.value) != "0" && !bytes.EqualFold(s.value, []byte("false")))
	case errorType:
		s.Error(s.at, s.value)
	case dateType:
		s.Date(s.at, format, s.value)
	}
	return nil
}
