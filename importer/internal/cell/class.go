package cell

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Class is what a cell looks like, before its place in a table is known.
type Class uint8

// The classes.
const (
	Blank Class = iota
	// Value is a number, or a faulty attempt at one.
	Value
	// Word is a name, a label or prose.
	Word
	// Either can stand for a value or a name, as x, M and a date can.
	Either
	// Dash is a mark that is nobody's name.
	Dash
	// Sign is a relation such as <=.
	Sign
)

// Classify returns a cell's class.
func Classify(c grid.Cell) Class {
	switch c.Kind {
	case grid.Blank:
		return Blank
	case grid.Number, grid.Pending, grid.Error:
		return Value
	case grid.Date, grid.Bool:
		return Either
	}
	text := normalize(c.Text)
	if text == "" {
		return Blank
	}
	if _, ok := mark(text); ok {
		if strings.ContainsFunc(text, unicode.IsLetter) {
			return Either
		}
		return Dash
	}
	if RelationOf(text) != NoRelation {
		return Sign
	}
	if text[0] == '#' && errorLike.MatchString(text) {
		return Value
	}
	if _, _, _, ok := simple(text); ok {
		return Value
	}
	if !hasDigit(text) {
		if strings.Trim(text, "-=_*+|:. ") == "" {
			return Blank // a ruled line
		}
		return Word
	}
	if isMonthOfYear(text) {
		return Either
	}
	p := Parser{Mark: Point}
	if _, err := p.measured(text); !errors.Is(err, errNotNumber) || text[0] == '[' && !strings.ContainsFunc(text, unicode.IsLetter) {
		return Value
	}
	if isDigit(text[0]) && dateLike.MatchString(text) {
		return Either
	}
	return Word
}

var monthOfYear = regexp.MustCompile(`^(19|20)\d\d-(0[1-9]|1[0-2])$`)

// isMonthOfYear knows 2027-01, which as an interval would run backwards.
func isMonthOfYear(text string) bool {
	return len(text) == len("2027-01") && text[4] == '-' && monthOfYear.MatchString(text)
}

func hasDigit(text string) bool {
	for i := range len(text) {
		if isDigit(text[i]) {
			return true
		}
	}
	return false
}

// Relation is how a total must compare with its limit.
type Relation uint8

// The relations, numbered as Excel Solver does.
const (
	NoRelation Relation = iota
	AtMost
	Equal
	AtLeast
)

// RelationOf reads a sign such as <=.
func RelationOf(text string) Relation {
	switch strings.Trim(text, `'" `) {
	case "<=", "=<", "≤", "<", "≦", "⩽":
		return AtMost
	case "=", "==":
		return Equal
	case ">=", "=>", "≥", ">", "≧", "⩾":
		return AtLeast
	}
	return NoRelation
}

// Reversed returns the relation with its sides swapped.
func (r Relation) Reversed() Relation { return [...]Relation{NoRelation, AtLeast, Equal, AtMost}[r] }
