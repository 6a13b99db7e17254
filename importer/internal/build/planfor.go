package build

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file decides, by the setting Plan for, which dated lines are planned and in which periods.

// mostPeriods keeps a mistyped year from making thousands of periods.
const mostPeriods = 400

// schedule says which period each dated line counts in. In the zero value, all the lines are added up.
type schedule struct {
	// periods holds those that are planned, in order and all of one span.
	periods []period.Period
	// typical is set if they are a history, of which one typical period is planned.
	typical bool
}

// indexOf returns the period that a line's date, or its own period, lies in. It is −1 if the line is not planned.
func (s schedule) indexOf(date period.Period) int {
	if len(s.periods) == 0 {
		return 0
	}
	if date.IsDated() && s.span() != period.Unknown {
		date = period.Of(date.First(), s.span())
	}
	return slices.IndexFunc(s.periods, date.Matches)
}

func (s schedule) span() period.Span {
	if len(s.periods) == 0 {
		return period.Unknown
	}
	return s.periods[0].Span
}

// isByPeriod reports whether the plan has several periods.
func (s schedule) isByPeriod() bool { return len(s.periods) > 1 && !s.typical }

func (s schedule) String() string {
	if len(s.periods) == 1 {
		return s.periods[0].String()
	}
	return s.periods[0].String() + " to " + s.periods[len(s.periods)-1].String()
}

// pace is the span of time that the supplies are for.
type pace struct {
	span period.Span
	// keyed is set if they, or any other numbers, are given period by period, and clock if they are for a day or less.
	keyed, clock bool
	source       unit.Text
}

func (b *builder) findPace() (found pace) {
	for _, s := range b.series() {
		if k := s.By[keys.Period]; s.RunsOverPeriods() && !b.orders.areIn(s.Table) {
			span := period.NewHorizon([]period.List{{Heading: k.Heading, Names: k.Texts()}}).Span
			return pace{span: span, keyed: true, source: unit.Text{Text: k.Names[0].Text, At: k.Spot(0)}}
		}
	}
	for i := range b.Lists {
		l := &b.Lists[i]
		if l.Role != role.Supply && l.Role != role.Throughput || l.Implied != 0 {
			continue
		}
		stated := numbersOf(&l.Series, unit.Quantity, "").PerSpan(b.source.Mark)
		if stated.Stated() && found.source.Text == "" {
			found = pace{span: period.SpanIn(stated.Name), clock: stated.Dimension() == unit.Clock, source: stated.Source}
		}
	}
	return found
}

// isRegular reports whether orders are planned at this pace when no setting says otherwise.
func (p pace) isRegular() bool { return p.keyed || p.span >= period.Week && p.span <= period.Quarter }

// findSchedule applies Plan for to the dates that the lines have, which are in order.
func (b *builder) findSchedule(dates []period.Period) (s schedule) {
	pace, wish := b.findPace(), b.PlanFor
	span, isTypical := period.Typical(wish.Text)
	switch {
	case isTypical && span == period.Unknown && pace.isRegular():
		span = pace.span
	case isTypical && span == period.Unknown:
		span = period.Month
	case isTypical:
	case wish.Text != "":
		return b.chosenSchedule(dates, pace)
	case pace.isRegular():
		span = pace.span
	case len(dates) > 1 && dates[0].Span != period.Day:
		return schedule{periods: dates} // a column of periods is a key, as in any list
	case len(dates) > 1 && pace.clock:
		b.Failf(pace.source.At, "the orders are of several days, and %s is for a day or less: give it for a week or a month, or add a row such as \"Plan for, %s\" or \"Plan for, typical day\"",
			cell.Quote(pace.source.Text), dates[0])
		return s
	default:
		return s
	}
	if !dates[0].IsDated() {
		return schedule{periods: dates, typical: isTypical}
	}
	if span == period.Unknown {
		b.Failf(pace.source.At, "the orders have dates, and nothing says which days %s is: name the periods like 2026-10 or 2026-W41", cell.Quote(pace.source.Text))
		return s
	}
	span = max(span, dates[0].Span) // months cannot be cut into weeks
	return schedule{b.periodsBetween(period.Of(dates[0].First(), span), period.Of(dates[len(dates)-1].First(), span)), isTypical}
}

func (b *builder) periodsBetween(first, last period.Period) (periods []period.Period) {
	for p := first; p.Compare(last) <= 0; p = p.Next() {
		if periods = append(periods, p); len(periods) > mostPeriods {
			b.Failf(b.PlanFor.At, "from %s to %s there are more than %d periods: check the first and the last date, or choose fewer with a row such as \"Plan for, %s\"", first, last, mostPeriods, last)
			return periods[:1]
		}
	}
	return periods
}

// chosenSchedule reads a period, or a range of them.
func (b *builder) chosenSchedule(dates []period.Period, pace pace) schedule {
	first, last, ok := b.chosenRange()
	if !ok {
		return schedule{}
	}
	if !dates[0].IsDated() {
		start, end := period.Within(dates, first, last)
		return b.ifAnySelected(schedule{periods: dates[start:end]}, dates)
	}
	if !first.IsDated() {
		if first, last, ok = b.inYearOfDates(first, last, dates); !ok {
			return schedule{}
		}
	}
	span := first.Span
	isWhole := func(s period.Span) bool {
		return period.Of(first.First(), s).First().Equal(first.First()) && period.Of(last.Last(), s).Last().Equal(last.Last())
	}
	fitsSupplies := pace.isRegular() && pace.span != period.Unknown && isWhole(pace.span)
	if fitsSupplies && (pace.keyed || span == period.Day) {
		span = pace.span // 1 to 31 October is a month
	}
	if span < dates[0].Span {
		b.Failf(b.PlanFor.At, "Plan for is %s, but the orders are given only by the %s: choose one such as %s", cell.Quote(b.PlanFor.Text), dates[0].Span, dates[0])
		return schedule{}
	}
	return b.ifAnySelected(schedule{periods: b.periodsBetween(period.Of(first.First(), span), period.Of(last.Last(), span))}, dates)
}

func (b *builder) chosenRange() (first, last period.Period, ok bool) {
	if first, last, ok = period.Range(b.PlanFor.Text); !ok {
		b.Failf(b.PlanFor.At, "Plan for cannot be %s: write a period such as 2026-10 or 2026-W41, a range such as \"2026-09 to 2026-11\", or typical", cell.Quote(b.PlanFor.Text))
		return first, last, false
	}
	// A spreadsheet makes the first of October of a typed "Oct 2026".
	if at := b.PlanFor.At; at.Grid != nil && at.Cell().Kind == grid.Date && first.First().Day() == 1 && last.First().Day() == 1 {
		first, last = period.Of(first.First(), period.Month), period.Of(last.First(), period.Month)
	}
	return first, last, true
}

// inYearOfDates gives a range such as "Sep to Nov" the one year in which it has orders.
func (b *builder) inYearOfDates(first, last period.Period, dates []period.Period) (period.Period, period.Period, bool) {
	var years []string
	from, to := first, last
	for year := dates[0].Year - 1; first.Span != period.Unknown && year <= dates[len(dates)-1].Year; year++ {
		start, end := first, last
		if start.Year, end.Year = year, year; last.Number < first.Number {
			end.Year++
		}
		isInside := func(d period.Period) bool { return d.IsBetween(start, end) }
		if slices.ContainsFunc(dates, isInside) {
			from, to, years = start, end, append(years, start.String())
		}
	}
	switch len(years) {
	case 0:
		b.ifAnySelected(schedule{}, dates)
	case 1:
		return from, to, true
	default:
		b.Failf(b.PlanFor.At, "Plan for is %s, which may start in %s: add the year", cell.Quote(b.PlanFor.Text), strings.Join(years, " or "))
	}
	return from, to, false
}

// ifAnySelected returns a schedule, and records a fault if it selects no line.
func (b *builder) ifAnySelected(s schedule, dates []period.Period) schedule {
	if len(s.periods) > 0 && slices.ContainsFunc(dates, func(d period.Period) bool { return s.indexOf(d) >= 0 }) {
		return s
	}
	example := dates[len(dates)-1]
	if example.Span == period.Day && example.IsDated() {
		example = period.Of(example.First(), period.Month)
	}
	b.Failf(b.PlanFor.At, "Plan for is %s, which selects nothing, since the orders run from %s to %s: choose a period among those, such as %s",
		cell.Quote(b.PlanFor.Text), dates[0], dates[len(dates)-1], example)
	return schedule{}
}

// keepPlannedPeriods cuts the horizon of the tables that are by period down to what Plan for selects, or to the one period that has orders.
func (b *builder) keepPlannedPeriods() {
	var first, last period.Period
	_, isTypical := period.Typical(b.PlanFor.Text)
	switch o := b.orders; {
	case isTypical || b.horizon.Mixed != nil:
		return
	case o != nil && (len(o.periods) == 1 || len(o.periods) > 1 && b.PlanFor.Text != ""):
		first, last = o.periods[0], o.periods[len(o.periods)-1]
	case b.PlanFor.Text == "":
		return
	default:
		if i := slices.IndexFunc(b.horizon.Names, func(name string) bool { return label.Key(name) == label.Key(b.PlanFor.Text) }); i >= 0 {
			b.keepPeriods(int32(i+1), int32(i+1))
			return
		}
		var ok bool
		if first, last, ok = b.chosenRange(); !ok {
			return
		}
	}
	start, end := period.Within(b.horizon.Periods, first, last)
	if start < end {
		b.keepPeriods(int32(start+1), int32(end))
		return
	}
	if b.orders != nil && b.orders.isByPeriod() {
		return // the orders will bring their periods, and what the other tables lack is then told
	}
	names := b.horizon.Names
	b.Failf(cmp.Or(b.PlanFor.At, b.periodCells[0]), "%s is to be planned, but the numbers that are by period run from %s to %s: add those of that period, or choose another with the setting Plan for",
		cmp.Or(b.PlanFor.Text, first.String()), names[0], names[len(names)-1])
}

// checkPlanFor refuses a setting that has nothing to choose among. The flag is for every file of a run, and is passed over.
func (b *builder) checkPlanFor() {
	_, isTypical := period.Typical(b.PlanFor.Text)
	hasDates := b.orders != nil && len(b.orders.dates) > 0 || len(b.actuals.dates) > 0 && !isTypical
	if b.PlanFor.At.Grid == nil || hasDates || b.hasPeriods() && !isTypical {
		return
	}
	b.Failf(b.PlanFor.At, "Plan for is %s, which selects nothing, since no order has a date: add a column Delivery date to the orders, or delete the setting", cell.Quote(b.PlanFor.Text))
}
