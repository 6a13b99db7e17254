package cell

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

var errNotNumber = errors.New("not a number")

// Canonical reads a number that means the same under either decimal mark and
// that prints back as it was written, so that nothing is lost if it is a name.
func Canonical(text string) (float64, bool) {
	value, digits, point, ok := simple(text)
	if !ok || digits[0] == '0' && len(text) > 1 && point != 1 {
		return 0, false
	}
	return value, point < 0 || digits[len(digits)-1] != '0' && !twoFaced(digits, point)
}

// simple reads digits with perhaps a minus sign and a point, whose index among the digits it returns.
func simple(text string) (value float64, digits string, point int, ok bool) {
	const mostDigits = 15 // such an integer and its power of ten are exact, so their quotient is rightly rounded
	digits, point = strings.TrimPrefix(text, "-"), -1
	if digits == "" || len(digits) > mostDigits {
		return 0, digits, point, false
	}
	whole := int64(0)
	for i := range len(digits) {
		switch c := digits[i]; {
		case isDigit(c):
			whole = whole*10 + int64(c-'0')
		case c == '.' && point < 0 && i > 0 && i < len(digits)-1:
			point = i
		default:
			return 0, digits, point, false
		}
	}
	if len(digits) < len(text) {
		whole = -whole
	}
	if value = float64(whole); point >= 0 {
		value /= math.Pow10(len(digits) - 1 - point)
	}
	return value, digits, point, true
}

// quick reads the commonest spelling of a number without the search for others.
func (p *Parser) quick(text string) (float64, bool) {
	value, digits, point, ok := simple(text)
	switch {
	case !ok || point < 0:
	case twoFaced(digits, point):
		if ok = p.Mark == Point; ok {
			p.sawTwoFaced(digits)
		}
	default:
		p.seen |= sawPoint
	}
	return value, ok
}

func (p *Parser) sawTwoFaced(digits string) {
	if p.seen |= sawTwoFaced; !strings.HasSuffix(digits, "0") {
		p.seen |= sawUnround
	}
}

// twoFaced reports whether the only mark in digits could as well part thousands as decimals.
func twoFaced(digits string, mark int) bool {
	return mark >= 1 && mark <= 3 && len(digits)-mark == 4 && digits[0] != '0'
}

// exact reads one number, with its sign, currency, thousands and percent sign.
func (p *Parser) exact(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if value, ok := p.quick(text); ok {
		return value, nil
	}
	text = p.withoutCurrency(text)
	scale := 1.0
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		text, scale = p.withoutCurrency(rest), -1
	} else {
		text = strings.TrimPrefix(text, "+")
	}
	if rest, ok := strings.CutSuffix(text, "%"); ok {
		text, scale = strings.TrimSpace(rest), scale*100
	}
	text = strings.TrimSuffix(strings.TrimSuffix(text, ",-"), ".-")
	exponent := ""
	if e := strings.IndexAny(text, "eE"); e > 0 {
		text, exponent = text[:e], text[e:]
	}
	digits, err := p.plainDigits(text, exponent != "")
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(digits+exponent, 64)
	if err != nil || strings.Contains(exponent, "_") {
		return 0, errNotNumber
	}
	if value == 0 {
		return 0, nil
	}
	return value / scale, nil
}

// plainDigits drops the marks between thousands, and writes the decimal mark as a point.
func (p *Parser) plainDigits(text string, scientific bool) (string, error) {
	if text == "" || strings.Trim(text, "0123456789., '") != "" {
		return "", errNotNumber
	}
	last := strings.LastIndexAny(text, ".,")
	if last < 0 {
		return ungroup(text)
	}
	mark := text[last]
	decimal := strings.IndexByte(text, mark) == last
	switch {
	case decimal && !scientific && twoFaced(text, last) && !strings.ContainsAny(text[:last], "., '"):
		p.sawTwoFaced(text)
		switch p.Mark {
		case Point, Comma:
			decimal = mark == byte(p.Mark)
		case Thousands:
			decimal = false
		default:
			return "", fmt.Errorf("%s can be read in two ways, and the file does not show which is its decimal mark: write %s, or %s0",
				text, text[:last]+text[last+1:], text)
		}
	case decimal == (mark == '.'):
		p.seen |= sawPoint
	default:
		p.seen |= sawComma
	}
	if !decimal {
		return ungroup(text)
	}
	whole, err := ungroup(text[:last])
	if strings.ContainsAny(text[last+1:], " '") {
		return "", errNotNumber
	}
	return whole + "." + text[last+1:], err
}

// ungroup returns the digits of 1,234,567, or of 12,34,567 as India writes it.
func ungroup(text string) (string, error) {
	first := strings.IndexAny(text, "., '")
	if first < 0 {
		return text, nil
	}
	groups := strings.Split(text, text[first:first+1])
	for i, group := range groups {
		fits := len(group) == 3 || len(group) == 2 && i < len(groups)-1 && text[first] == ','
		if i == 0 {
			fits = len(group) >= 1 && len(group) <= 3 && group[0] != '0'
		}
		if !fits || strings.ContainsAny(group, "., '") {
			return "", errNotNumber
		}
	}
	return strings.Join(groups, ""), nil
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
