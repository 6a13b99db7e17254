package load

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// The bounds of a cell's position, beyond what any spreadsheet allows.
const (
	MostRows = 1 << 28
	MostCols = 1 << 20
)

// StoredText adds a text that is already among the book's.
func (s *Sheet) StoredText(p grid.Pos, id grid.TextID) {
	if cell.Trim(s.book.Texts.Get(id)) == "" {
		s.Invisible(p, id)
	} else {
		s.Text(p, grid.Text, id)
	}
}

// String adds a text.
func (s *Sheet) String(p grid.Pos, text []byte) { s.StoredText(p, s.book.Texts.Add(text)) }

// Numeral adds a number that is written with a decimal point. Anything else stays text, and is a fault if it is read as a number.
func (s *Sheet) Numeral(p grid.Pos, text []byte) {
	value, ok := cell.Canonical(string(text))
	if !ok {
		var err error
		if value, err = strconv.ParseFloat(string(bytes.TrimSpace(text)), 64); err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			s.String(p, text)
			return
		}
	}
	s.Number(p, value)
}

// Bool adds TRUE or FALSE.
func (s *Sheet) Bool(p grid.Pos, truth bool) {
	s.Text(p, grid.Bool, s.book.Texts.Add([]byte(strings.ToUpper(strconv.FormatBool(truth)))))
}

// Error adds an error value such as #N/A.
func (s *Sheet) Error(p grid.Pos, text []byte) { s.Text(p, grid.Error, s.book.Texts.Add(text)) }

// NoValue adds a formula's cell for which the file has no value.
func (s *Sheet) NoValue(p grid.Pos, style *grid.Style) {
	s.Look(style, grid.Missing)
	s.Text(p, grid.Pending, 0)
}

// Date adds a date or a time that is written as in ISO 8601.
func (s *Sheet) Date(p grid.Pos, format Format, text []byte) {
	const secondsADay = 86400
	written := strings.TrimSuffix(strings.TrimSpace(string(text)), "Z")
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly} {
		t, err := time.Parse(layout, written)
		if err != nil {
			continue
		}
		days := float64(t.Unix()-grid.Epoch.Unix()) / secondsADay
		switch {
		case layout == time.TimeOnly:
			days -= math.Floor(days)
		case s.book.Epoch1904:
			days -= grid.DaysTo1904
		case days >= 1 && days < 61: // before Excel's 29 February 1900
			days--
		}
		style := s.book.Style(format.Code, format.Struck)
		if style == nil || style.Time == grid.NoTime {
			style = s.book.Style("yyyy-mm-dd", format.Struck)
		}
		s.Look(style, 0)
		s.Number(p, days)
		return
	}
	s.Text(p, grid.Date, s.book.Texts.Add(text))
}
