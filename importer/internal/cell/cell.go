// Package cell reads the numbers in a cell's text, in all their spellings.
package cell

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// Meaning says what a cell stands for. What "no number" amounts to depends on where the cell is.
type Meaning uint8

// The meanings.
const (
	Empty Meaning = iota
	Number
	// Closed is a mark such as - or n/a.
	Closed
	// Infinite is a closed lane as a rate, and no limit as a quantity.
	Infinite
	// All is the word for a floor that equals the supply.
	All
)

var marks = map[string]Meaning{
	"-": Closed, "--": Closed, "---": Closed, "x": Closed, "×": Closed, "n/a": Closed, "na": Closed, "n.a.": Closed, "closed": Closed,
	"none": Closed, "no route": Closed, "blocked": Closed,
	"n/d": Closed, "n.d.": Closed, "n/v": Closed, "n.v.": Closed, "k.a.": Closed, "s/o": Closed, "s/d": Closed, "no aplica": Closed, "cerrado": Closed,
	"entfällt": Closed, "gesperrt": Closed, "fermé": Closed, "нет": Closed, "无": Closed, "無": Closed, "なし": Closed,
	"m": Infinite, "big m": Infinite, "inf": Infinite, "+inf": Infinite, "infinity": Infinite, "∞": Infinite, "+∞": Infinite,
	"no limit": Infinite, "unlimited": Infinite,
	"all": All,
}

// Parser reads the cells of one file.
type Parser struct {
	Mark Mark
	seen evidence
	unit Unit
	// The rest of what stood beside the last number.
	currency, footnote string
	clock              bool
}

// Read returns what a cell means, or an error that says how to mend it.
func (p *Parser) Read(c grid.Cell) (uncertain.Number, Meaning, error) {
	var none uncertain.Number
	*p = Parser{Mark: p.Mark}
	switch c.Kind {
	case grid.Blank:
		return none, Empty, nil
	case grid.Number:
		return uncertain.Exact(c.Number), Number, nil
	case grid.Date:
		return none, Empty, dateError(c.Text)
	case grid.Bool:
		return none, Empty, fmt.Errorf("%s is not a number: write the number itself", c.Text)
	case grid.Error, grid.Pending:
		if c.Flags&grid.Unsolved != 0 {
			return none, Empty, errors.New(c.Text)
		}
		return none, Empty, formulaError(c.Text)
	}
	if value, ok := p.quick(c.Text); ok {
		return uncertain.Exact(value), Number, nil
	}
	text := normalize(c.Text)
	if text == "" {
		return none, Empty, nil
	}
	if meaning, ok := mark(text); ok {
		return none, meaning, nil
	}
	n, err := p.measured(text)
	switch {
	case err == nil && numbersOnTwoLines(c.Text):
		return none, Empty, fmt.Errorf("%s has numbers on two lines: keep one of them, or write an interval like [8, 12]", Quote(c.Text))
	case err == nil:
		return n, Number, nil
	case dateLike.MatchString(text):
		return none, Empty, dateError(text)
	case errorLike.MatchString(text):
		return none, Empty, formulaError(text)
	case errors.Is(err, errNotNumber) && stripCurrency(text) == "-":
		return none, Empty, fmt.Errorf("%s is how an accounting format shows zero, but a dash closes a lane: write 0 or -", Quote(text))
	case errors.Is(err, errNotNumber):
		return none, Empty, fmt.Errorf("%s is not a number: write one like 12.5, [8, 12] or (8, 10, 12), or - for a closed lane", Quote(text))
	}
	return none, Empty, fmt.Errorf("in %s, %w", Quote(text), err)
}

func mark(text string) (Meaning, bool) {
	if len(text) > len("unlimited") || isDigit(text[len(text)-1]) || text[0] == '[' || text[0] == '(' {
		return Empty, false
	}
	meaning, ok := marks[strings.ToLower(text)]
	return meaning, ok
}

const months = `(jan|feb|mar|mär|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)[a-z]*\.?`

var (
	dateLike  = regexp.MustCompile(`(?i)^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T][\d:]+)?|\d{1,2}[-/. ]+` + months + `([-/ ]\d{2,4})?|` + months + `[-/ ]\d{1,4})$`)
	errorLike = regexp.MustCompile(`^(#[\p{Lu}/0_]+[!?]|#N/A|#NV|Err:\d+|#{3,})$`)
)

func dateError(shown string) error {
	return fmt.Errorf("the cell holds a date (%s), which is what Excel makes of a typed 1-3: write an interval as [1, 3], and give the cell a number format", shown)
}

func formulaError(shown string) error {
	if shown == "" {
		return errors.New("the formula has no stored value and cannot be worked out here: open the file in Excel and save it again")
	}
	return fmt.Errorf("the formula gives %s: mend it, or write the number itself", shown)
}

// Quote returns a cell's text for a message, in quotation marks and not too long.
func Quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		text = string([]rune(text)[:longest]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

// Trim removes spaces and invisible characters from both ends.
func Trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isPrintableASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// normalize writes the typographic and full-width forms of digits, dashes and spaces in ASCII.
func normalize(text string) string {
	if isPrintableASCII(text) {
		return strings.TrimPrefix(strings.TrimSpace(text), "'")
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		case r == '−' || unicode.Is(unicode.Pd, r) && r != '〜':
			return '-'
		case r == '〜':
			return '~'
		case r == '’':
			return '\''
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, strings.ReplaceAll(text, "…", "..")))
}
