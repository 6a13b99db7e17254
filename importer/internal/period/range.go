package period

import (
	"regexp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

var rangeMarks = regexp.MustCompile(`(?i)\s+(to|through|until|bis|à|au|a|hasta|tot)\s+|\.\.+|[-–—:;/]`)

// Range reads one period, or a first and a last such as "2026-09 to 2026-11" and "Sep - Nov 2026".
func Range(text string) (first, last Period, ok bool) {
	text = strings.TrimSpace(text)
	for _, mark := range rangeMarks.FindAllStringIndex(text, -1) {
		first, firstOK := Parse(strings.TrimSpace(text[:mark[0]]))
		last, lastOK := Parse(strings.TrimSpace(text[mark[1]:]))
		if !firstOK || !lastOK || first.Span != last.Span {
			continue
		}
		first, last = shareYear(first, last)
		return first, last, !first.IsDated() || first.Compare(last) <= 0
	}
	if first, ok = Parse(text); !ok {
		first, ok = Numbered(text)
	}
	return first, first, ok
}

// shareYear gives the year of one end of a range to the other, if that has none.
func shareYear(first, last Period) (Period, Period) {
	turn := 0
	if last.Number < first.Number {
		turn = 1
	}
	switch {
	case first.Year == 0 && last.Year != 0:
		first.Year = last.Year - turn
	case first.Year != 0 && last.Year == 0:
		last.Year = first.Year + turn
	}
	return first, last
}

// Within returns the half-open run of some periods, which are in order, that a range selects. It may be empty.
func Within(periods []Period, first, last Period) (start, end int) {
	if len(periods) > 0 && periods[0].IsDated() && first.IsDated() {
		for _, p := range periods {
			if p.First().Before(first.First()) {
				start++
			}
			if !p.Last().After(last.Last()) {
				end++
			}
		}
		return start, max(start, end)
	}
	start = slices.IndexFunc(periods, first.Matches)
	if start < 0 {
		return 0, 0
	}
	return start, start + 1 + slices.IndexFunc(periods[start:], last.Matches)
}

// IsBetween reports whether a dated period starts within a range. One that has no year comes again each year.
func (p Period) IsBetween(first, last Period) bool {
	if first.IsDated() {
		return !p.First().Before(first.First()) && !p.First().After(last.Last())
	}
	if first.Span == Unknown {
		return false
	}
	n := Of(p.First(), first.Span).Number
	if last.Number < first.Number {
		return n >= first.Number || n <= last.Number
	}
	return n >= first.Number && n <= last.Number
}

// Typical reports whether a text asks for a typical period. The span is Unknown unless it says which, as "typical week" does.
func Typical(text string) (Span, bool) {
	words := strings.Fields(label.Key(text))
	isTypical := func(word string) bool {
		return slices.Contains([]string{"typical", "typisch", "typischer", "typische", "typique", "típico", "típica", "tipico"}, word)
	}
	return SpanIn(text), slices.ContainsFunc(words, isTypical)
}
