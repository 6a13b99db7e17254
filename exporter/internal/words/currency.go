package words

import (
	"math"
	"regexp"
	"strings"
)

// Currency is a spreadsheet's format for money. The zero value shows bare numbers.
type Currency struct {
	format string
	// before and after stand round a number in a sentence.
	before, after string
	decimals      int
}

// formatToken matches, in turn: quoted text, a bracket, an escape or a filler, a number's digits, and anything else.
var formatToken = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|[#0][#0,]*(?:\.[#0]*)?|.`)

// ParseCurrency reads a number format such as `#,##0.00\ "€"`. One with no digits gives the zero value.
func ParseCurrency(format string) Currency {
	c := Currency{format: format}
	side := &c.before
	for _, token := range formatToken.FindAllString(format, -1) {
		if token == ";" {
			break
		}
		if !isDigits(token) {
			*side += literal(token)
			continue
		}
		_, fraction, _ := strings.Cut(token, ".")
		c.decimals, side = strings.Count(fraction, "0"), &c.after
	}
	if side != &c.after || Line(format) != format || len(format) > 200 {
		return Currency{}
	}
	c.before, c.after = strings.TrimLeft(c.before, " "), strings.TrimRight(c.after, " ")
	return c
}

func isDigits(token string) bool { return token[0] == '#' || token[0] == '0' }

// literal returns what a token of a format prints.
func literal(token string) string {
	switch token[0] {
	case '"':
		return strings.Trim(token, `"`)
	case '\\':
		return token[1:]
	case '_', '*':
		return ""
	case '[':
		if symbol, ok := strings.CutPrefix(strings.TrimSuffix(token, "]"), "[$"); ok {
			symbol, _, _ = strings.Cut(symbol, "-")
			return symbol
		}
		return ""
	}
	return token
}

// Symbols returns the text that stands beside a number.
func (c Currency) Symbols() string { return c.before + c.after }

// Decimals returns the decimals to show where a bare number would have the given ones.
func (c Currency) Decimals(bare int) int {
	if bare == 1 {
		bare = 2
	}
	return max(bare, c.decimals)
}

// Format returns the spreadsheet format with the given decimals.
func (c Currency) Format(decimals int) string {
	digits := "#,##0"
	if decimals > 0 {
		digits += "." + strings.Repeat("0", decimals)
	}
	if c.format == "" {
		return digits
	}
	return formatToken.ReplaceAllStringFunc(c.format, func(token string) string {
		if isDigits(token) {
			return digits
		}
		return token
	})
}

// Amount returns a sum for a sentence, like "$1,250.50".
func (c Currency) Amount(v float64) string {
	v = Tidy(v)
	decimals := Decimals(v)
	if decimals > 0 {
		decimals = c.Decimals(decimals)
	}
	return c.Fixed(v, decimals)
}

// Rough returns a simulated sum for a sentence, rounded so that a tenth of spread still shows.
func (c Currency) Rough(v, spread float64) string {
	if spread <= 1e-9*math.Abs(v) {
		return c.Amount(v)
	}
	exponent := int(math.Floor(math.Log10(spread / 10)))
	if exponent < 0 {
		return c.Fixed(v, c.Decimals(-exponent))
	}
	unit := math.Pow10(exponent)
	return c.Fixed(unit*math.Round(v/unit), 0)
}

// Fixed returns a sum with the given decimals.
func (c Currency) Fixed(v float64, decimals int) string {
	text := Fixed(v, decimals)
	if text == NoLimit {
		return text
	}
	if size, negative := strings.CutPrefix(text, "−"); negative {
		return "−" + c.before + size + c.after
	}
	return c.before + text + c.after
}
