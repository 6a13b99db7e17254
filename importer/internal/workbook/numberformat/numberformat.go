// Package numberformat reads what a number format's code, as in ECMA-376 §18.8.31, tells about a number:
// that it is a date or a duration, its currency and unit, the zeros and words that it keeps as a name, and whether it is shown at all.
package numberformat

import (
	"cmp"
	"regexp"
	"slices"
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
	case id == 9 || id == 10:
		return "0%"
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
	"General Number": "", "Fixed": "", "Standard": "", "Percent": "0%", "Scientific": "", "Yes/No": "", "True/False": "", "On/Off": "",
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

// Parse returns the style that a code gives. Its Money is not set.
func Parse(code string) grid.Style {
	if code == "" {
		return grid.Style{}
	}
	sections := split(code)
	positive, zero := positiveSections(sections), zeroSection(sections)
	style := grid.Style{Time: timeAmong(positive), ZeroHidden: !zero.showsDigit() && timeOf(zero) == grid.NoTime}
	if style.Time != grid.NoTime {
		return style
	}
	style.NumberHidden = sections[0].pattern == "" && sections[0].condition == ""
	if i := slices.IndexFunc(positive, func(s section) bool { return s.pattern != "" }); i >= 0 {
		positive[i].readMeasure(&style)
		positive[i].readName(&style)
	}
	if last := sections[len(sections)-1]; last.forText && hasLetter(last.before+last.after) {
		style.TextWords = grid.Words{Before: last.before, After: last.after}
	}
	return style
}

// affixes returns the currency and the unit that stand beside the digits.
func (s section) affixes() (currency string, unit cell.Unit) {
	padding := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("()+-", r) }
	currency, unit = cell.Affix(strings.TrimFunc(s.before, padding), strings.TrimFunc(s.after, padding))
	return cmp.Or(s.currency, currency), unit
}

func (s section) readMeasure(style *grid.Style) {
	currency, unit := s.affixes()
	style.Currency, style.Unit, style.Per = currency, unit.Of, unit.Per
	style.Percent = strings.Contains(s.symbols, "%") // a quoted one is mere text
	const trillions = 4
	style.ShownIn = uint8(min(len(s.pattern)-len(strings.TrimRight(s.pattern, ",")), trillions))
}

var (
	zeroCode    = regexp.MustCompile(`^0[0 -]*0$`)
	wholeNumber = regexp.MustCompile(`^[0#?]([0#? -]*[0#?])?$`)
)

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// readName reads what a number keeps if it is a name: the zeros of a postcode, or the words of "Store "000.
func (s section) readName(style *grid.Style) {
	isMeasure := style.Unit+style.Per != ""
	// A unit before the number, as in "Truck "0, is part of a name.
	isWorded := hasLetter(s.before) || strings.Contains(s.before, "#") || hasLetter(s.after) && !isMeasure
	switch {
	case style.Currency != "":
	case isWorded && wholeNumber.MatchString(s.pattern):
		style.NumberWords = grid.Words{Before: s.before, After: s.after}
		style.Digits = cmp.Or(strings.TrimLeft(strings.NewReplacer("#", "", "?", "").Replace(s.pattern), " -"), "0")
	case !isMeasure && zeroCode.MatchString(s.pattern):
		style.Digits = s.pattern
	}
}

// timeAmong returns how the sections for positive numbers show days, if they do.
func timeAmong(sections []section) grid.Time {
	shown, hasPlain := map[grid.Time]bool{}, false
	for _, s := range sections {
		time := timeOf(s)
		if time == grid.NoTime && s.pattern != "" {
			hasPlain = hasPlain || !s.countsDays()
		} else {
			shown[time] = true
		}
	}
	switch {
	case shown[grid.Elapsed] && !hasPlain:
		return grid.Elapsed
	case shown[grid.Clock] && slices.ContainsFunc(sections, section.countsDays):
		return grid.Elapsed
	case shown[grid.Elapsed], shown[grid.Clock]:
		return grid.Clock // under which a day or more is a fault, since it may be meant as hours
	case shown[grid.Calendar] && (!hasPlain || timeOf(sections[0]) == grid.Calendar):
		return grid.Calendar
	}
	return grid.NoTime
}

// countsDays reports whether the section shows a plain number of days, as 0.0" days" does.
func (s section) countsDays() bool {
	_, unit := s.affixes()
	return s.pattern != "" && (unit.Of == "day" || strings.TrimSpace(s.after) == "d")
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
