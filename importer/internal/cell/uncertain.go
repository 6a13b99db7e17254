package cell

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// number reads normalized text as a number of any kind.
func (p *Parser) number(text string) (uncertain.Number, error) {
	if open := strings.IndexFunc(text, isOpening); open >= 0 {
		return p.bracketed(text[:open], text[open], text[open+1:])
	}
	value, err := p.exact(text)
	if !errors.Is(err, errNotNumber) {
		return uncertain.Exact(value), err
	}
	p.seen = 0
	for _, sign := range []string{"±", "+/-", "+-"} {
		if centre, margin, ok := strings.Cut(text, sign); ok {
			return p.plusMinus(centre, margin)
		}
	}
	low, high, err := p.span(text)
	if err != nil {
		return uncertain.Number{}, err
	}
	return uncertain.Interval(low, high)
}

func isOpening(r rune) bool { return r == '[' || r == '(' || r == '{' || r == '<' }
func isClosing(r rune) bool { return r == ']' || r == ')' || r == '}' || r == '>' }

type form uint8

const (
	noForm form = iota
	cornersForm
	normalForm
	histogramForm
)

func formOf(prefix string) form {
	switch prefix = strings.ToLower(strings.TrimSpace(prefix)); prefix {
	case "", "⊗", "⊗∈", "⊗ ∈", "tri", "tfn", "triangular", "trap", "uniform":
		return cornersForm
	case "n", "norm", "normal":
		return normalForm
	case "hist", "histogram":
		return histogramForm
	}
	if stripCurrency(prefix+"1") == "1" {
		return cornersForm
	}
	return noForm
}

// OpensList reports whether a bracket after this text starts a list of numbers.
func OpensList(prefix string) bool { return formOf(prefix) != noForm }

func (p *Parser) bracketed(prefix string, open byte, rest string) (uncertain.Number, error) {
	kind, end := formOf(prefix), strings.LastIndexFunc(rest, isClosing)
	if kind == noForm || end < 0 || stripCurrency("1"+rest[end+1:]) != "1" {
		return uncertain.Number{}, errNotNumber
	}
	p.withoutCurrency(prefix + "1" + rest[end+1:])
	inner := strings.TrimSpace(rest[:end])
	switch kind {
	case histogramForm:
		return p.histogram(inner)
	case normalForm:
		values, err := p.list(inner, func(v []float64) bool { return len(v) == 2 })
		if err != nil {
			return uncertain.Number{}, err
		}
		if len(values) != 2 {
			return uncertain.Number{}, errors.New("a normal number has two parts: write N(mean, deviation)")
		}
		return uncertain.Normal(values[0], values[1])
	}
	if open == '(' && strings.Count(inner, ",") < 2 && !strings.ContainsAny(inner, "; ") || open == '(' && stripCurrency(prefix+inner) != prefix+inner {
		if n, decided, err := p.debit(prefix, inner); decided {
			return n, err
		}
	}
	values, err := p.list(inner, func(v []float64) bool { return len(v) <= 4 && slices.IsSorted(v) })
	if errors.Is(err, errNotNumber) && !strings.ContainsAny(inner, "[({<") {
		return p.number(inner) // [1..3]
	}
	if err != nil {
		return uncertain.Number{}, err
	}
	return FromCorners(values)
}

// debit reads an accountant's (5) as −5, unless it is a pair such as (1,3).
func (p *Parser) debit(prefix, inner string) (n uncertain.Number, decided bool, err error) {
	trial := *p
	value, err := trial.exact(inner)
	if isAmount := err == nil && value >= 0; !isAmount {
		return n, false, nil
	}
	money := stripCurrency(prefix+inner) != prefix+inner
	if first, second, comma := strings.Cut(inner, ","); comma && !money && !strings.Contains(inner, ".") {
		low, _ := strconv.Atoi(first)
		high, _ := strconv.Atoi(second)
		single := p.Mark == Comma || trial.seen&sawTwoFaced != 0
		switch {
		case !single:
			return n, false, nil
		case low <= high && !strings.HasPrefix(second, "0"):
			return n, true, errors.New("the brackets may mean a negative number or an interval: write -" + inner + " or [" + first + "; " + second + "]")
		}
	}
	*p = trial
	return uncertain.Exact(0 - value), true, nil
}

// FromCorners returns the exact number, interval, triangle or trapezoid with these values.
func FromCorners(v []float64) (uncertain.Number, error) {
	switch len(v) {
	case 1:
		return uncertain.Exact(v[0]), nil
	case 2:
		return uncertain.Interval(v[0], v[1])
	case 3:
		return uncertain.Triangle(v[0], v[1], v[2])
	case 4:
		return uncertain.Trapezoid(v[0], v[1], v[2], v[3])
	}
	return uncertain.Number{}, errors.New("there are too many numbers: write two for an interval, three for a triangle or four for a trapezoid, with ; between them if they hold commas")
}

var errCommas = errors.New("commas seem to stand both inside and between the numbers: part them with ; as in [1,000; 2,000]")

// list reads the numbers between brackets. Where only some commas have a space after them,
// the others are taken to lie inside numbers, if that gives a list that fits.
func (p *Parser) list(text string, fits func([]float64) bool) ([]float64, error) {
	commas, spaced := 0, 0
	for i := range len(text) {
		if text[i] == ',' {
			if commas++; strings.HasPrefix(text[i+1:], " ") {
				spaced++
			}
		}
	}
	switch {
	case strings.Contains(text, ";"):
		return p.each(text, ";")
	case commas == 0:
		return p.each(strings.Join(strings.Fields(text), " "), " ")
	case spaced == 0 || spaced == commas:
		return p.each(text, ",")
	}
	wide, narrow := *p, *p
	whole, wholeErr := wide.each(text, ", ")
	split, splitErr := narrow.each(text, ",")
	splitFits := splitErr == nil && fits(split) && !hasZeroGroup(text)
	if wholeErr == nil && splitFits && fits(whole) && p.Mark != Comma && wide.seen&sawComma == 0 {
		return nil, errCommas
	}
	if wholeErr == nil && (!splitFits || fits(whole) && p.Mark == Comma) {
		if *p = wide; splitFits {
			p.seen &^= sawComma // it could be read either way, so it shows nothing
		}
		return whole, nil
	}
	if !splitFits {
		return nil, wholeErr
	}
	*p = narrow
	return split, nil
}

// hasZeroGroup finds the 000 of 1,000, which nobody writes as a number of its own.
func hasZeroGroup(text string) bool {
	for i := 0; i+2 < len(text); i++ {
		if text[i] == ',' && text[i+1] == '0' && isDigit(text[i+2]) {
			return true
		}
	}
	return false
}

func (p *Parser) each(text, separator string) ([]float64, error) {
	if separator == "," && hasZeroGroup(text) {
		return nil, errCommas
	}
	values := make([]float64, 0, 4)
	for part := range strings.SplitSeq(text, separator) {
		value, err := p.exact(part)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// span reads 1..3, 1 to 3 or 1-3.
func (p *Parser) span(text string) (low, high float64, err error) {
	text = strings.ToLower(strings.TrimSpace(text))
	for _, between := range []string{"...", "..", " to ", " bis ", " à ", "~", "-"} {
		for at := 1; at < len(text); at++ {
			if !strings.HasPrefix(text[at:], between) {
				continue
			}
			trial := *p
			low, lowErr := trial.exact(text[:at])
			high, highErr := trial.exact(text[at+len(between):])
			if !errors.Is(lowErr, errNotNumber) && !errors.Is(highErr, errNotNumber) {
				if *p = trial; lowErr != nil {
					return 0, 0, lowErr
				}
				return low, high, highErr
			}
			if at > longestNumber {
				break
			}
		}
	}
	return 0, 0, errNotNumber
}

// longestNumber ends the search for a separator in what can only be prose.
const longestNumber = 400

func (p *Parser) plusMinus(centreText, marginText string) (uncertain.Number, error) {
	centre, err := p.exact(centreText)
	if err != nil {
		return uncertain.Number{}, err
	}
	margin, err := p.exact(marginText)
	if err != nil {
		return uncertain.Number{}, err
	}
	if strings.HasSuffix(marginText, "%") && !strings.Contains(centreText, "%") {
		margin *= math.Abs(centre)
	}
	return uncertain.Interval(Tidy(centre-margin), Tidy(centre+margin))
}

// Tidy rounds to the 15 digits that a spreadsheet keeps, so that 4 less 10% is 3.6.
func Tidy(v float64) float64 {
	tidy, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64)
	if err != nil {
		return v
	}
	return tidy
}

func (p *Parser) histogram(text string) (uncertain.Number, error) {
	separator := ","
	if strings.Contains(text, ";") {
		separator = ";"
	} else if strings.Count(text, ", ") == strings.Count(text, ":")-1 {
		separator = ", "
	}
	errBin := errors.New("a bin cannot be read: write them like hist(60..80: 3, 80..100: 9)")
	var bins []uncertain.Bin
	for bar := range strings.SplitSeq(text, separator) {
		bounds, count, _ := strings.Cut(bar, ":")
		weight, weightErr := p.exact(count)
		low, high, err := p.span(bounds)
		if errors.Is(err, errNotNumber) {
			low, err = p.exact(bounds)
			high = low
		}
		if err != nil || weightErr != nil {
			return uncertain.Number{}, errBin
		}
		bins = append(bins, uncertain.Bin{Low: low, High: high, Weight: weight})
	}
	return uncertain.Histogram(bins)
}
