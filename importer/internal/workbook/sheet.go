package workbook

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// sheetReader turns one sheet's XML into a grid, in one pass that gives each
// cell's type, format and formula. excelize needs a pass for each of them.
type sheetReader struct {
	*scanner
	book    *reader
	builder *grid.Builder
	at      grid.Pos
	shared  map[string]sharedFormula
	value   []byte
	// unsolved lists the formulas with no stored value, and zeros those whose stored value is 0.
	unsolved, zeros []grid.Pos
	stored          bool // some formula has another value
	hasTables       bool
}

type sharedFormula struct {
	home grid.Pos
	text grid.TextID
}

func (s *sheetReader) read(ctx context.Context) error {
	const checkEvery = 1 << 12
	s.at.Row = -1
	for tags := 0; s.next(); tags++ {
		var err error
		switch {
		case tags%checkEvery == 0 && ctx.Err() != nil:
			return ctx.Err()
		case s.closing:
		case string(s.name) == "c" && s.depth <= 4:
			err = s.readCell()
		case string(s.name) == "row" && s.depth <= 3:
			s.at = grid.Pos{Row: s.at.Row + 1, Col: -1}
			if row, convErr := strconv.Atoi(string(s.find("r"))); convErr == nil && row > 0 && row < math.MaxInt32/2 {
				s.at.Row = row - 1
			}
		case string(s.name) == "mergeCell":
			if r, ok := grid.ParseRect(string(s.find("ref"))); ok && int64(len(s.builder.Grid().Merged)) <= s.builder.Grid().Filled() {
				s.builder.Grid().Merged = append(s.builder.Grid().Merged, r)
			}
		case string(s.name) == "tablePart":
			s.hasTables = true
		}
		if err != nil {
			return damaged(err)
		}
		if err := s.builder.Err(); errors.Is(err, grid.ErrOrder) {
			return damaged(err)
		} else if err != nil {
			return err
		}
	}
	return damaged(s.err)
}

// find returns the value of one of the tag's attributes.
func (s *scanner) find(wanted string) []byte {
	defer func(all []byte) { s.attributes = all }(s.attributes)
	for name, value := s.attribute(); len(name) > 0; name, value = s.attribute() {
		if string(name) == wanted {
			return value
		}
	}
	return nil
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

func (s *sheetReader) readCell() error {
	kind, style := numberType, 0
	s.at.Col++
	for name, value := s.attribute(); len(name) > 0; name, value = s.attribute() {
		switch string(name) {
		case "r":
			var ok bool
			if s.at, ok = grid.ParsePos(value); !ok {
				return fmt.Errorf("it has a cell at %s", cell.Quote(string(value)))
			}
		case "t":
			kind = typeOf(value)
		case "s":
			style, _ = strconv.Atoi(string(value))
		}
	}
	if s.empty || s.at.Row < 0 {
		return nil
	}
	formula, hasValue := false, false
	s.value = s.value[:0]
	for depth := s.depth; s.next() && s.depth >= depth; {
		switch {
		case string(s.name) == "v":
			if hasValue = true; s.closing {
				s.value = append(s.value, s.text...)
			}
		case s.opens("is"):
			s.value, hasValue = s.richText(s.value), true
		case s.opens("f"):
			formula = true
			s.readFormula()
		}
	}
	f := s.book.format(style)
	s.builder.Money(f.money)
	switch {
	case s.err != nil:
		return s.err
	case formula && len(s.value) == 0 && (kind != textType || !hasValue):
		s.builder.Text(s.at, grid.Pending, 0)
		s.unsolved = append(s.unsolved, s.at)
		return nil
	case formula && string(s.value) == "0":
		s.zeros = append(s.zeros, s.at)
	case formula:
		s.stored = true
	}
	return s.add(kind, f, formula)
}

func (s *sheetReader) readFormula() {
	group := ""
	if string(s.find("t")) == "shared" {
		group = string(s.find("si"))
	}
	f := sharedFormula{home: s.at}
	if !s.empty && s.next() {
		f.text = s.book.texts.Add(s.text)
	}
	if group != "" && f.text != 0 {
		s.shared[group] = f
	} else if group != "" {
		f = s.shared[group]
	}
	s.builder.Formula(s.at, f.home, f.text)
}

func (s *sheetReader) add(kind cellType, f format, formula bool) error {
	if len(s.value) == 0 {
		return nil
	}
	texts := s.book.texts
	switch kind {
	case sharedType:
		index, err := strconv.Atoi(string(s.value))
		if err != nil || index < 0 || index >= len(s.book.strings) {
			return fmt.Errorf("the text of %v is missing", s.at)
		}
		if id := s.book.strings[index]; cell.Trim(texts.Get(id)) != "" {
			s.builder.Text(s.at, grid.Text, id)
		}
	case textType:
		if formula {
			s.value = unescapeOffice(nil, s.value)
		}
		if len(bytes.TrimSpace(s.value)) > 0 {
			s.builder.Text(s.at, grid.Text, texts.Add(s.value))
		}
	case boolType:
		shown := "TRUE"
		if string(s.value) == "0" || string(s.value) == "false" {
			shown = "FALSE"
		}
		s.builder.Text(s.at, grid.Bool, texts.Add([]byte(shown)))
	case errorType:
		s.builder.Text(s.at, grid.Error, texts.Add(s.value))
	case dateType:
		s.builder.Text(s.at, grid.Date, texts.Add(s.value))
	case numberType:
		s.addNumber(f)
	}
	return nil
}

func (s *sheetReader) addNumber(f format) {
	value, ok := cell.Canonical(string(s.value))
	if !ok {
		var err error
		if value, err = strconv.ParseFloat(string(bytes.TrimSpace(s.value)), 64); err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			s.builder.Text(s.at, grid.Text, s.book.texts.Add(s.value))
			return
		}
	}
	if f.date {
		s.builder.Text(s.at, grid.Date, s.book.texts.Add([]byte(s.book.date(value))))
		return
	}
	s.builder.Number(s.at, value)
}
