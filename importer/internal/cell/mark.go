package cell

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Mark says how to read 1,200 and 1.200. Every other number shows its own decimal mark.
type Mark byte

// The readings.
const (
	// Undecided makes such a number a fault.
	Undecided Mark = 0
	Point     Mark = '.'
	Comma     Mark = ','
	// Thousands reads both as 1200.
	Thousands Mark = 'k'
)

// evidence is what the numbers of a cell or file show about the decimal mark.
type evidence uint8

const (
	sawPoint evidence = 1 << iota
	sawComma
	sawTwoFaced
	// sawUnround is a two-faced number that does not end in 0.
	sawUnround
)

// TwoFaced reports whether the last cell that was read depended on the decimal mark.
func (p *Parser) TwoFaced() bool { return p.seen&sawTwoFaced != 0 }

// DecideMark finds a file's decimal mark from all its cells. It is presumed
// if no cell shows it and the file is not comma-separated.
func DecideMark(book *grid.Book) (mark Mark, presumed bool) {
	var inSemicolonFiles, elsewhere evidence
	for _, g := range book.Sheets {
		seen := &elsewhere
		if g.Separator == ';' {
			seen = &inSemicolonFiles
		}
		if book.Separator != 0 && g.Calculate == nil && g.HasFraction() { // a workbook's numbers show no mark
			*seen |= sawPoint
		}
		for text := range g.StoredTexts() {
			*seen |= evidenceIn(text, *seen)
		}
	}
	// Files with semicolons come from another program than those beside them, whose points say nothing of their numbers.
	if inSemicolonFiles&(sawTwoFaced|sawPoint) == sawTwoFaced && elsewhere&sawPoint != 0 {
		return Undecided, false
	}
	seen := inSemicolonFiles | elsewhere
	switch seen & (sawPoint | sawComma) {
	case sawPoint:
		return Point, false
	case sawComma:
		return Comma, false
	case sawPoint | sawComma:
		return Undecided, false
	}
	switch {
	case book.Separator != ';':
		return Point, book.Separator != ','
	case seen&sawUnround == 0:
		return Thousands, true // a spreadsheet would have written 1,2 and not 1,200
	}
	return Undecided, false
}

// evidenceIn returns what a text adds to the evidence so far.
func evidenceIn(text string, seen evidence) evidence {
	point, comma := betweenDigits(text, '.'), betweenDigits(text, ',')
	if !point && !comma || !comma && seen&sawPoint != 0 && strings.Count(text, ".") == 1 {
		return 0
	}
	p := Parser{Mark: Point}
	if _, err := p.measured(normalize(text)); err != nil {
		if p = (Parser{Mark: Comma}); !comma {
			return 0
		}
		if _, err := p.measured(normalize(text)); err != nil || text[0] == '(' && !strings.ContainsAny(text, "; ") {
			return 0
		}
	}
	return p.seen
}

func betweenDigits(text string, mark byte) bool {
	for i := 1; i < len(text)-1; i++ {
		if text[i] == mark && isDigit(text[i-1]) && isDigit(text[i+1]) {
			return true
		}
	}
	return false
}
