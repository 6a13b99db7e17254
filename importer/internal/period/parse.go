package period

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// longestName keeps prose from being parsed.
const longestName = 40

// parts is the words of a name, sorted by kind.
type parts struct {
	// numbers holds the runs of digits other than a year of four.
	numbers              []number
	year, month, weekday int
	// yearFirst is set if the year stands before all other numbers.
	yearFirst bool
	// spans holds those that words name, and hasSpanWord is set by "period" too.
	spans       []Span
	hasSpanWord bool
}

type number struct{ value, digits int }

// Parse reads a name that is plainly a period's, or a year. A bare number is none.
// A date such as 03/04/2027 is read with its day first; see [Dates].
func Parse(name string) (Period, bool) {
	p, ok := partsOf(name)
	if !ok {
		return Period{}, false
	}
	switch {
	case p.weekday > 0 && len(p.numbers)+p.year+p.month == 0:
		return Period{Span: Day, Number: p.weekday}, !p.hasSpanWord
	case p.month > 0:
		return p.withMonthName()
	case p.year > 0 && len(p.numbers) >= 2:
		return p.date(false)
	case p.hasSpanWord:
		return p.withSpanWord()
	case p.year > 0 && len(p.numbers) == 1:
		return Period{Month, p.year, p.numbers[0].value}.checked()
	}
	return Period{Span: Year, Year: p.year}, p.year > 0 && len(p.numbers) == 0
}

func partsOf(name string) (p parts, ok bool) {
	if len(name) > longestName {
		return p, false
	}
	words := label.TimeWords(withoutClock(name))
	for _, w := range words {
		switch n, err := strconv.Atoi(w.Text); {
		case err == nil && isYear(n) && p.year == 0:
			p.year, p.yearFirst = n, len(p.numbers) == 0
		case err == nil:
			p.numbers = append(p.numbers, number{n, len(w.Text)})
		case w.Month > 0 && p.month == 0:
			p.month = w.Month
		case w.Weekday > 0 && p.weekday == 0:
			p.weekday = w.Weekday
		case w.Span != "":
			p.spans, p.hasSpanWord = append(p.spans, Span(slices.Index(spanNames[:], w.Span))), true
		default:
			return p, false
		}
	}
	return p, len(words) > 0
}

// withoutClock cuts off the time of day that follows a date.
func withoutClock(name string) string {
	date, _, hasClock := strings.Cut(name, ":")
	if i := strings.LastIndexAny(date, " T"); hasClock && i > 0 {
		return date[:i]
	}
	return name
}

func isYear(n int) bool { return n >= 1970 && n <= 2099 }

// shortYear returns the year that two digits stand for, or 0.
func (n number) shortYear() int {
	const earliest, latest = 10, 60
	if n.digits != 2 || n.value < earliest || n.value > latest {
		return 0
	}
	return 2000 + n.value
}

// withMonthName reads Oct, "Oct 2026", Oct-26, "5 Oct 2026" and 05-Oct-26.
func (p parts) withMonthName() (Period, bool) {
	if last := len(p.numbers) - 1; p.year == 0 && last >= 0 {
		p.year, p.numbers = p.numbers[last].shortYear(), p.numbers[:last]
		if p.year == 0 {
			return Period{}, false
		}
	}
	switch len(p.numbers) {
	case 0:
		return Period{Month, p.year, p.month}, true
	case 1:
		return day(p.year, p.month, p.numbers[0].value)
	}
	return Period{}, false
}

// date reads a year and two more numbers.
func (p parts) date(monthFirst bool) (Period, bool) {
	if len(p.numbers) != 2 {
		return Period{}, false
	}
	first, second := p.numbers[0].value, p.numbers[1].value
	if p.yearFirst || second > 12 || monthFirst && first <= 12 {
		return day(p.year, first, second)
	}
	return day(p.year, second, first)
}

func day(year, month, dayOfMonth int) (Period, bool) {
	date := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	return Of(date, Day), int(date.Month()) == month && date.Day() == dayOfMonth
}

// withSpanWord reads "Week 3", 2026-W41, Q3, "Q3 26", FY27 and 2027年1月. Of several spans, the shortest is meant.
func (p parts) withSpanWord() (Period, bool) {
	span := slices.Min(p.spans)
	if p.year == 0 && len(p.numbers) == 2 {
		p.year, p.numbers = p.numbers[1].shortYear(), p.numbers[:1]
		if p.year == 0 {
			return Period{}, false
		}
	}
	switch {
	case len(p.numbers) == 0:
		return Period{Span: Year, Year: p.year}, p.year > 0 && (span == Year || span == Unknown)
	case len(p.numbers) > 1, span == Year && p.year > 0:
		return Period{}, false
	}
	return Period{span, p.year, p.numbers[0].value}.checked()
}

// checked returns the period, and whether its year has it. With no year, weeks and months may be counted on.
func (p Period) checked() (Period, bool) {
	return p, !p.IsDated() || Of(p.First(), p.Span) == p
}

// Numbered reads a name that only its place shows to be a period's: 3, 202701, or a letter and a number, as in P3 and t3.
func Numbered(name string) (Period, bool) {
	words := label.TimeWords(strings.TrimSuffix(name, ".0"))
	if len(words) == 2 && len([]rune(words[0].Text)) == 1 {
		if _, err := strconv.Atoi(words[0].Text); err != nil {
			words = words[1:]
		}
	}
	if len(words) != 1 {
		return Period{}, false
	}
	n, err := strconv.Atoi(words[0].Text)
	if isYear(n / 100) {
		return Period{Year: n / 100, Number: n % 100}, true
	}
	return Period{Number: n}, err == nil
}

// SpanIn returns the span that a heading such as "Week", "Plant / month" or "Lead time (days)" names last.
func SpanIn(heading string) (span Span) {
	for _, w := range label.TimeWords(heading) {
		if i := slices.Index(spanNames[:], w.Span); i > 0 {
			span = Span(i)
		}
	}
	return span
}

// Split finds a period at either end of a heading such as "Demand Jan" or "Week 3 - supply". It returns the period's name and the other words.
func Split(heading string) (name, rest string, found bool) {
	const around = " _-–:,()[]"
	if len(heading) > 3*longestName {
		return "", "", false
	}
	if _, ok := Parse(heading); ok {
		return strings.Trim(heading, around), "", true
	}
	if i := strings.IndexAny(heading, "(["); i > 0 { // "Demand Jan (t)"
		if name, rest, found = Split(strings.TrimSpace(heading[:i])); found {
			return name, strings.TrimSpace(rest + " " + heading[i:]), true
		}
	}
	for words, half := range label.Halves(heading) {
		if _, ok := Parse(half); ok && len(half) > len(name) {
			name, rest = half, words
		}
	}
	if strings.ContainsAny(name, ")]") {
		rest = strings.TrimRight(rest, "([")
	}
	return strings.Trim(name, around), strings.Trim(rest, " _-–:,"), name != ""
}
