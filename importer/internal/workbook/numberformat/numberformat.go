// Package numberformat reads what a number format's code, as in ECMA-376 §18.8.31, tells about a number:
// that it is a date or a duration, its currency and unit, its leading zeros, and whether it is shown at all.
package numberformat

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// BuiltIn returns a code of the same sort as one of Excel's numbered formats. The currency of
// such a format is that of the reader's computer, which the sign ¤ stands for.
func BuiltIn(id int) string {
	switch {
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58:
		return "yyyy-mm-dd"
	case id == 18 || id == 19:
		return "h:mm AM/PM"
	case id == 20, id == 21, id == 32, id == 33, id == 45, id == 47:
		return "h:mm"
	case id == 46:
		return "[h]:mm:ss"
	}
	return moneyCodes[id]
}

var moneyCodes = map[int]string{
	5: `"¤"#,##0`, 6: `"¤"#,##0`, 7: `"¤"#,##0.00`, 8: `"¤"#,##0.00`,
	41: `#,##0;(#,##0);"-"`, 42: `"¤"#,##0;("¤"#,##0);"-"`, 43: `#,##0.00;(#,##0.00);"-"`, 44: `"¤"#,##0.00;("¤"#,##0.00);"-"`,
}

// namedFormats gives the codes of the formats that go by name, where they tell anything.
var namedFormats = map[string]string{
	"General Date": "yyyy-mm-dd", "Long Date": "yyyy-mm-dd", "Medium Date": "yyyy-mm-dd", "Short Date": "yyyy-mm-dd",
	"Long Time": "h:mm:ss AM/PM", "Medium Time": "h:mm AM/PM", "Short Time": "h:mm", "Currency": `"¤"#,##0.00`, "Euro Currency": "[$€] #,##0.00",
	"General Number": "", "Fixed": "", "Standard": "", "Percent": "", "Scientific": "", "Yes/No": "", "True/False": "", "On/Off": "",
}

// Named returns the code of a format that Excel's XML and HTML files give by name. Any other code is returned as it is.
func Named(name string) string {
	if code, ok := namedFormats[name]; ok {
		return code
	}
	return name
}

// LocalCurrency is the currency of a built-in format.
const LocalCurrency = "¤"

// section is the part of a code for positive numbers, negative ones, zeros, or those that meet a condition.
type section struct {
	// symbols is the section in lower case, without its literal text and its brackets.
	symbols string
	// before and after are the text on either side of the digits, and pattern the digits with the text among them.
	before, pattern, after string
	currency, condition    string
	elapsed                bool
}

var (
	token    = regexp.MustCompile(`(?is)"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|standard|g/\pL+|am/pm|a/p|e[+-]|.`)
	elapsed  = regexp.MustCompile(`^(h+|m+|s+)$`)
	zeroCode = regexp.MustCompile(`^0[0 -]*0$`)
	// dollars names the currency of $ in some countries, by their Windows locale.
	dollars = map[string]string{"409": "USD", "en-us": "USD", "1009": "CAD", "c0c": "CAD", "en-ca": "CAD", "c09": "AUD", "en-au": "AUD", "80a": "MXN", "es-mx": "MXN", "1409": "NZD"}
)

func split(code string) []section {
	const longest = 1024 // four times what Excel allows
	sections := make([]section, 1, 4)
	for _, t := range token.FindAllString(code[:min(len(code), longest)], -1) {
		s, lower := &sections[len(sections)-1], strings.ToLower(t)
		switch {
		case t == ";":
			sections = append(sections, section{})
		case t[0] == '"':
			s.literal(strings.Trim(t, `"`))
		case t[0] == '\\':
			s.literal(t[1:])
		case t[0] == '_' || t[0] == '*':
		case t[0] == '[':
			s.bracket(strings.Trim(t, "[]"))
		case lower == "general" || lower == "standard" || strings.HasPrefix(lower, "g/") || t == "@":
			s.digit("#0")
		case t == "0", t == "#", t == "?", (t == "." || t == ",") && s.pattern != "" && s.after == "", lower == "e+", lower == "e-":
			s.digit(t)
		default:
			s.symbols += lower
			s.literal(t)
		}
	}
	return sections
}

func (s *section) literal(text string) {
	if s.pattern == "" {
		s.before += text
	} else {
		s.after += text
	}
}

func (s *section) digit(placeholder string) {
	s.symbols += placeholder
	s.pattern, s.after = s.pattern+s.after+placeholder, ""
}

func (s *section) bracket(inner string) {
	switch lower := strings.ToLower(inner); {
	case elapsed.MatchString(lower):
		s.elapsed = true
	case strings.HasPrefix(inner, "$"):
		sign, locale, _ := strings.Cut(inner[1:], "-")
		if code := dollars[strings.TrimLeft(strings.ToLower(locale), "0")]; sign == "$" && code != "" {
			sign = code
		}
		s.currency = cell.StandardCurrency(sign)
	case strings.ContainsAny(inner, "<=>"):
		s.condition = inner
	}
}

// showsDigit reports whether the section shows a zero as a number.
func (s section) showsDigit() bool {
	return strings.Contains(s.before+s.pattern+s.after, "0")
}

// takesZero reports whether a zero meets the section's condition.
func (s section) takesZero() bool {
	number := strings.TrimLeft(s.condition, "<=>")
	relation := strings.TrimSuffix(s.condition, number)
	limit, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	return err == nil && (limit > 0 && strings.Contains(relation, "<") || limit < 0 && strings.Contains(relation, ">") || limit == 0 && strings.Contains(relation, "="))
}

func zeroSection(sections []section) section {
	if sections[0].condition == "" {
		if len(sections) > 2 {
			return sections[2]
		}
		return sections[0]
	}
	for _, s := range sections {
		if s.condition == "" || s.takesZero() {
			return s
		}
	}
	return section{pattern: "0"}
}

// Parse returns the style that a code gives. Its Money is not set.
func Parse(code string) grid.Style {
	if code == "" {
		return grid.Style{}
	}
	sections := split(code)
	first := sections[0]
	if time := timeOf(first); time != grid.NoTime {
		return grid.Style{Time: time}
	}
	style := grid.Style{ZeroHidden: !zeroSection(sections).showsDigit(), NumberHidden: first.pattern == "" && first.condition == ""}
	if first.condition != "" && first.pattern == "" && len(sections) > 1 {
		first = sections[1]
	}
	if first.pattern == "" {
		return style
	}
	padding := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("()+-", r) }
	currency, unit := cell.Affix(strings.TrimFunc(first.before, padding), strings.TrimFunc(first.after, padding))
	style.Currency, style.Unit, style.Per = first.currency, unit.Of, unit.Per
	if style.Currency == "" {
		style.Currency = currency
	}
	if strings.HasSuffix(first.pattern, ",") && style.Unit != "" {
		style.Unit = "thousandths of a " + style.Unit // as when kilograms are shown as tonnes
	}
	if zeroCode.MatchString(first.pattern) && style.Currency+style.Unit == "" {
		style.Digits = first.pattern
	}
	return style
}

func timeOf(s section) grid.Time {
	switch {
	case s.elapsed:
		return grid.Elapsed
	case strings.ContainsAny(s.symbols, "#?") || strings.Contains(s.symbols, "0") && !strings.Contains(s.symbols, "s.0"):
		return grid.NoTime
	case strings.ContainsAny(s.symbols, "dy") || strings.Contains(s.symbols, "am/pm") || strings.Contains(s.symbols, "a/p"):
		return grid.Calendar
	case strings.ContainsAny(s.symbols, "hs"):
		return grid.Clock
	case strings.Contains(s.symbols, "m"):
		return grid.Calendar
	}
	return grid.NoTime
}
