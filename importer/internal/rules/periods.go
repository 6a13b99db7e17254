package rules

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules for the lines that are each for one period.

const (
	isOfPeriod    = "it is for one of several periods"
	sumsUpPeriods = "it sums up the periods beside it"
)

// dating is what the heading of a line says, if it names a period.
type dating struct {
	name string
	period.Period
	// rest holds the heading's other words, and role what they name.
	rest label.Label
	bare bool
	role role.Role
}

// datings returns what each heading of an axis says of a period. Of a long list of rows, which are mostly places, the first few and the last must show it.
func (a *axis) datings() map[*facts.Line]dating {
	if a.dated != nil {
		return a.dated
	}
	a.dated = map[*facts.Line]dating{}
	for _, l := range a.Lines {
		if len(a.dated) == 0 && !(line{l, a}).nearEdge() || l.Label.Plain {
			continue
		}
		name, rest, found := period.Split(l.Heading)
		if !found {
			continue
		}
		p, _ := period.Parse(name)
		words := label.Parse(rest + " " + l.Sub)
		a.dated[l] = dating{name, p, words, rest == "" || words.IsBound() || words.Only(0), a.Table.RoleIn(words)}
	}
	return a.dated
}

// dated returns what a line's heading says of its period, if another line says the same of another.
func (l line) dated() (dating, bool) {
	all := l.axis.datings()
	own, found := all[l.Line]
	if !found || l.Textual {
		return own, false
	}
	isSibling := func(o *facts.Line) bool {
		other, found := all[o]
		return found && other.role == own.role && other.rest.Stem == own.rest.Stem && other.Span == own.Span && other.name != own.name
	}
	return own, l.axis.Has(isSibling) && !l.axis.namesLaneEnds()
}

// namesLaneEnds reports whether the periods along an axis are places after all, as W1 and W2 may be.
func (a *axis) namesLaneEnds() bool {
	if a.ofLaneEnds == nil {
		first := a.Lines[slices.IndexFunc(a.Lines, func(l *facts.Line) bool { _, found := a.dated[l]; return found })]
		a.ofLaneEnds = new(a.book.IsLaneEnd(a.dated[first].name, a.Table))
	}
	return *a.ofLaneEnds
}

// isLonger reports whether a line's period is longer than those of most others, as Q1 is among the months.
func (l line) isLonger(own dating) bool {
	for _, other := range l.axis.dated {
		if other.role == own.role && other.Span != period.Unknown && other.Span < own.Span {
			return true
		}
	}
	return false
}

// leaveOutLonger takes out a year beside its quarters or months, or a quarter beside its months. One that follows them is missed.
func (l line) leaveOutLonger(own dating) *finding {
	const monthsOfQuarter = 3
	for _, other := range l.axis.dated {
		inYear := own.Span == period.Year && other.Span < period.Year && (other.Year == 0 || other.Year == own.Year)
		inQuarter := own.Span == period.Quarter && other.Span == period.Month && (other.Number-1)/monthsOfQuarter == own.Number-1
		if inYear || inQuarter {
			return harmless(sumsUpPeriods)
		}
	}
	return aside("it is for a longer time than the periods beside it: split it into such periods")
}

// onePeriod reads one of several lines such as "Demand week 1" and "Demand week 2".
func onePeriod(l line) *finding {
	if l.axis.Table.RoleIn(l.Label) == role.None {
		return nil
	}
	own, ok := l.dated()
	if !ok || own.role == role.None || l.isLonger(own) {
		return nil
	}
	if l.axis.other.hasPlainLabel(own.role) || len(l.axis.other.datings()) > 1 {
		return nil // "Supply week 1" is a source that has a supply of its own, or ships to "Demand week 2"
	}
	if l.axis.Table.Routes != nil && facts.TermOf(own.rest) != role.None {
		return nil // a bare Capacity or Fixed cost is the lane's
	}
	f := l.claimBy(own.rest)
	f.Period, f.Reason = own.name, isOfPeriod
	return f
}

func (a *axis) hasPlainLabel(r role.Role) bool {
	return slices.ContainsFunc(a.claimants, func(l line) bool { return l.Label.Plain && role.QuantityIn(l.Label) == r })
}

// titledPeriod reads one of several lines such as Jan and Feb, in a table whose title says what its numbers are.
func titledPeriod(l line) *finding {
	a := l.axis
	title := a.titleOfPeriods()
	if title.Role == role.None {
		return nil
	}
	own, found := a.datings()[l.Line]
	if !found || !own.bare || l.Textual {
		return nil
	}
	if l.isLonger(own) {
		return l.leaveOutLonger(own)
	}
	if _, ok := l.dated(); !ok {
		return nil
	}
	f := title
	f.Period, f.Reason = own.name, "its table's title says so, and "+isOfPeriod
	if bound := own.rest.Bound(); bound != label.Whole {
		f.Bound = bound
	}
	return &f
}

// titleOfPeriods returns what a title says of the numbers in the lines that are headed by periods alone.
func (a *axis) titleOfPeriods() finding {
	if a.titled == nil {
		a.titled = new(a.readTitleOfPeriods())
	}
	return *a.titled
}

func (a *axis) readTitleOfPeriods() (none finding) {
	title, sure := a.Table.ListTitle()
	if !sure && len(a.claimants) > 0 {
		return none // a heading says where the quantities are
	}
	if !sure {
		title = hintedTitle(a.Table, title)
	}
	if title == "" || len(a.datings()) < 2 || len(a.other.datings()) > 1 {
		return none
	}
	if !a.other.Has(func(l *facts.Line) bool { return l.Heading != "" && !l.Label.Plain }) {
		return none // there are no places across it
	}
	isBorder := func(l line) bool { return l.Label.Plain && !l.Label.Has(label.Total) }
	if slices.ContainsFunc(a.other.claimants, isBorder) {
		return none // the periods have quantities, as places do
	}
	f := *a.line(0).claimBy(label.Parse(title))
	if !sure {
		f.Form = facts.Inferred
	}
	return f
}

// hintedTitle returns the quantity that a title such as Forecast hints at, or else the one that the kind of places does. Any other word rules out both.
func hintedTitle(t *facts.Table, ofPlaces string) string {
	for _, title := range t.OwnTitles() {
		l := title.Label
		switch {
		case title.Distance == table.SheetDistance && label.IsUnnamedSheet(title.Text):
		case !label.Parse(l.WithoutNumbers()).Only(label.AnyPlace | label.Sell):
			return ""
		case l.Hints(label.Consumed):
			ofPlaces = role.Demand.Noun()
		case l.Hints(label.Produced):
			ofPlaces = role.Supply.Noun()
		}
	}
	return ofPlaces
}

// sumOfPeriods takes out a line such as "Annual demand" beside the demands of the months.
func sumOfPeriods(l line) *finding {
	if l.Period != "" || !l.Label.IsOfWholeYear() && !label.HasYear(l.Heading) {
		return nil
	}
	if !l.axis.Has(func(o *facts.Line) bool { return o.Period != "" && o.Role == l.Role }) {
		return nil
	}
	return harmless(sumsUpPeriods)
}

// sumsUpPeriods reports whether an axis has periods, and a quantity that is their sum in a line across it.
func (a *axis) sumsUpPeriods(across line) bool {
	total, ok := across.number(a.quantities[0].Line)
	return ok && len(a.datings()) > 1 && nearly(total, across.bodySum())
}

// ratesOfPeriod finds one of a route list's columns such as Jan and Feb, or "Cost week 1" and "Cost week 2". "Cost 2025" and "Cost 2026" are two problems.
func ratesOfPeriod(l line) *finding {
	own, ok := l.dated()
	if !ok || own.Span == period.Year && label.HasYear(own.name) {
		return nil
	}
	if l.isLonger(own) {
		return l.leaveOutLonger(own)
	}
	return &finding{Period: own.name, Reason: isOfPeriod}
}
