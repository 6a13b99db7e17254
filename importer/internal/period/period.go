// Package period reads the names of periods, and puts them in order.
//
// [Parse] reads one name, such as Jan, "Week 3", 2026-W41, Q3 or a date, in the languages of package label (parse.go).
// [Dates] reads a column, in which one date may show what another means (dates.go). [NewHorizon] finds
// which names of several tables are the same period, and the order in which the periods run (horizon.go).
package period

import (
	"cmp"
	"fmt"
	"strconv"
	"time"
)

// Span is how long a period is.
type Span uint8

// The spans. A period such as "Period 3" has an Unknown one.
const (
	Unknown Span = iota
	Day
	Week
	Month
	Quarter
	Year
)

var spanNames = [...]string{"period", "day", "week", "month", "quarter", "year"}

// String returns the span's name, as package unit spells it.
func (s Span) String() string { return spanNames[s] }

// Days returns the span's mean length, or 0 if that is unknown.
func (s Span) Days() float64 { return [...]float64{0, 1, 7, 365.0 / 12, 365.0 / 4, 365}[s] }

// Period is what a name says.
type Period struct {
	Span Span
	// Year is 0 if the name has none. A week's is that of ISO 8601.
	Year int
	// Number counts from the start of the year, if there is one. It is 0 for a whole year.
	Number int
}

// Of returns the period that a date lies in. The span must be known.
func Of(date time.Time, span Span) Period {
	p := Period{Span: span, Year: date.Year()}
	switch span {
	case Day:
		p.Number = date.YearDay()
	case Week:
		p.Year, p.Number = date.ISOWeek()
	case Month:
		p.Number = int(date.Month())
	case Quarter:
		p.Number = (int(date.Month()) + 2) / 3
	}
	return p
}

// IsDated reports whether the period has a place in the calendar.
func (p Period) IsDated() bool { return p.Year != 0 && p.Span != Unknown }

// First returns the first day of a dated period.
func (p Period) First() time.Time {
	date := func(month, day int) time.Time { return time.Date(p.Year, time.Month(month), day, 0, 0, 0, 0, time.UTC) }
	switch p.Span {
	case Day:
		return date(1, p.Number)
	case Week:
		const inFirstWeek = 4 // of January
		sinceMonday := (int(date(1, inFirstWeek).Weekday()) + 6) % 7
		return date(1, inFirstWeek-sinceMonday+7*(p.Number-1))
	case Month:
		return date(p.Number, 1)
	case Quarter:
		return date(3*p.Number-2, 1)
	}
	return date(1, 1)
}

// Last returns the last day of a dated period.
func (p Period) Last() time.Time { return p.Next().First().AddDate(0, 0, -1) }

// Next returns the period after a dated one.
func (p Period) Next() Period {
	if p.Span == Year {
		return Period{Span: Year, Year: p.Year + 1}
	}
	p.Number++
	return Of(p.First(), p.Span)
}

// Contains reports whether a date lies in the period. One with no year, such as Oct, comes again each year.
func (p Period) Contains(date time.Time) bool {
	return p.Span != Unknown && p.Matches(Of(date, p.Span))
}

// Matches reports whether two names may be the same period, as Jan and 2027-01 may, or 3 and "Week 3".
func (p Period) Matches(q Period) bool {
	if p.Span != q.Span && p.Span != Unknown && q.Span != Unknown {
		return false
	}
	return p.Number == q.Number && (p.Year == q.Year || p.Number != 0 && min(p.Year, q.Year) == 0)
}

// Compare orders two periods of one span.
func (p Period) Compare(q Period) int { return cmp.Or(p.Year-q.Year, p.Number-q.Number) }

// String returns a name that [Parse] reads back: 2026-10-05, 2026-W41, 2026-10, 2026-Q4, 2026, or with no year "week 41".
func (p Period) String() string {
	switch {
	case !p.IsDated():
		return fmt.Sprint(p.Span, " ", p.Number)
	case p.Span == Day:
		return p.First().Format(time.DateOnly)
	case p.Span == Week:
		return fmt.Sprintf("%d-W%02d", p.Year, p.Number)
	case p.Span == Month:
		return fmt.Sprintf("%d-%02d", p.Year, p.Number)
	case p.Span == Quarter:
		return fmt.Sprintf("%d-Q%d", p.Year, p.Number)
	}
	return strconv.Itoa(p.Year)
}
