package delimited

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
)

// splitter parts text into records as in RFC 4180. Unlike encoding/csv, it lets no stray quotation mark swallow a row.
type splitter struct {
	rest      []byte
	separator []byte
	// padding is what may stand round a quoted field.
	padding string
	fields  []string
	// width is the number of fields in the last record that had several.
	width int
	// spaced is set if that record had spaces after its separators. Otherwise such a space is a sign of prose.
	spaced bool
}

// eachRecord visits the records with their rows as a spreadsheet would number them. The fields are valid during the visit.
func eachRecord(text []byte, separator rune, visit func(row int, fields []string) error) error {
	s := splitter{rest: text, separator: []byte(string(separator)), padding: strings.ReplaceAll(" \t\r", string(separator), "")}
	for row := 0; len(s.rest) > 0; row++ {
		start := s.rest
		if err := s.next(); err != nil {
			return fmt.Errorf("a quotation mark in row %d %w", row+1, err)
		}
		fields := s.fields
		if hasBracket(start[:len(start)-len(s.rest)]) {
			fields = joinBrackets(fields, string(separator))
		}
		if len(fields) > 1 {
			s.width, s.spaced = len(fields), strings.HasPrefix(fields[1], " ")
		}
		if err := visit(row, fields); err != nil {
			return err
		}
	}
	return nil
}

// hasBracket searches once for each bracket, which is quicker than bytes.ContainsAny.
func hasBracket(raw []byte) bool {
	return bytes.IndexByte(raw, '[') >= 0 || bytes.IndexByte(raw, '(') >= 0 || bytes.IndexByte(raw, '{') >= 0
}

// quoteError says what is wrong with a quotation mark.
type quoteError string

func (e quoteError) Error() string { return string(e) }

const (
	errUnclosed quoteError = "is never closed: close it or remove it"
	errSwallows quoteError = "is closed only in a later row, which would be lost: remove both marks, and write out what a ditto mark stands for"
)

func (s *splitter) next() error {
	s.fields = s.fields[:0]
	line, after, _ := bytes.Cut(s.rest, []byte("\n"))
	if len(s.separator) == 1 && bytes.IndexByte(line, '"') < 0 {
		text, start, separator := string(bytes.TrimSuffix(line, []byte("\r"))), 0, s.separator[0]
		for i := range len(text) {
			if text[i] == separator {
				s.fields, start = append(s.fields, text[start:i]), i+1
			}
		}
		s.fields, s.rest = append(s.fields, text[start:]), after
		return nil
	}
	for {
		field, err := s.field()
		if err != nil {
			return err
		}
		var more bool
		s.fields = append(s.fields, field)
		if s.rest, more = bytes.CutPrefix(s.rest, s.separator); !more {
			s.rest = bytes.TrimPrefix(s.rest, []byte("\n"))
			return nil
		}
	}
}

// fieldEnd returns the length of a field without quotation marks.
func (s *splitter) fieldEnd(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == s.separator[0] && bytes.HasPrefix(text[i:], s.separator) {
			return i
		}
	}
	return len(text)
}

// ends reports whether only padding stands between the start of text and the end of a field.
func (s *splitter) ends(text []byte) bool {
	text = bytes.TrimLeft(text, s.padding)
	return len(text) == 0 || text[0] == '\n' || bytes.HasPrefix(text, s.separator)
}

// field takes one field, and leaves the separator or the line break after it.
func (s *splitter) field() (string, error) {
	plain := s.rest[:s.fieldEnd(s.rest)]
	inner, quoted := bytes.CutPrefix(bytes.TrimLeft(s.rest, s.padding), []byte(`"`))
	if !quoted {
		s.rest = s.rest[len(plain):]
		return string(plain), nil
	}
	end := closingQuote(inner)
	if end < 0 || !s.ends(inner[end+1:]) {
		end = s.looseClosingQuote(inner)
	}
	switch {
	case end < 0 && bytes.Count(plain, []byte(`"`))%2 == 0: // "Nord" AG
		s.rest = s.rest[len(plain):]
		return string(plain), nil
	case end < 0:
		return "", errUnclosed
	}
	field := strings.ReplaceAll(strings.ReplaceAll(string(inner[:end]), `""`, `"`), "\r\n", "\n")
	s.rest = bytes.TrimLeft(inner[end+1:], s.padding)
	if s.swallowsRow(field) {
		return "", errSwallows
	}
	return field, nil
}

// closingQuote returns the first quotation mark that is not one of a pair, or -1.
func closingQuote(text []byte) int {
	for at := 0; ; at += 2 {
		i := bytes.IndexByte(text[at:], '"')
		if at += i; i < 0 {
			return -1
		}
		if at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

// looseClosingQuote finds the end of "a 5" pipe, bent" on its own line, or returns -1 if another field opens first.
func (s *splitter) looseClosingQuote(text []byte) int {
	for i, c := range text {
		switch {
		case c == '\n', c == '"' && bytes.HasSuffix(text[:i], s.separator):
			return -1
		case c == '"' && s.ends(text[i+1:]):
			return i
		}
	}
	return -1
}

// swallowsRow reports whether a field of several lines holds what looks like a row of the table: nearly as many fields, with a number among them.
func (s *splitter) swallowsRow(field string) bool {
	if !strings.Contains(field, "\n") || strings.Count(field, string(s.separator)) < max(s.width-2, 2) {
		return false
	}
	for part := range strings.FieldsFuncSeq(field, func(r rune) bool { return r == '\n' || string(r) == string(s.separator) }) {
		if (part[0] != ' ' || s.spaced) && isValue(part) {
			return true
		}
	}
	return false
}

// joinBrackets puts an unquoted [1,3] together again.
func joinBrackets(fields []string, separator string) []string {
	joined := fields[:0]
	for i := 0; i < len(fields); i++ {
		field := fields[i]
		if end := closedAt(fields, i); end > i {
			field, i = strings.Join(fields[i:end+1], separator), end
		}
		joined = append(joined, field)
	}
	return joined
}

// closedAt returns the field that closes the bracket of numbers which field i opens, or else i.
func closedAt(fields []string, i int) int {
	const mostParts = 200 // a histogram's bins
	open := strings.LastIndexAny(fields[i], "[({")
	if open < 0 || strings.ContainsAny(fields[i][open:], "])}") || !cell.OpensList(fields[i][:open]) {
		return i
	}
	for end := i + 1; end < min(len(fields), i+mostParts) && !strings.ContainsAny(fields[end], "[({"); end++ {
		if strings.ContainsAny(fields[end], "])}") {
			return end
		}
	}
	return i
}
