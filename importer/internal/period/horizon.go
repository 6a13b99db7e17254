package period

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// List is the periods of one table, each once and in the table's order.
type List struct {
	// Heading says what bare numbers count, if it is one such as "Week".
	Heading string
	Names   []string
}

// Horizon is the periods that some tables name, in the order in which they run.
type Horizon struct {
	Names []string
	// Periods holds what each name says. It is nil unless all of them say something.
	Periods []Period
	// Span is how long each period is.
	Span Span
	// Of holds, for each name of each list, the index of its period.
	Of [][]int
	// Mixed holds two names whose spans differ, if there are such.
	Mixed []string
	// Doubtful is set if the order depends on whether dates have their day first, as they were taken to.
	Doubtful bool
}

// entry is a period while the horizon is being found.
type entry struct {
	name string
	Period
	parsed bool
	index  int
}

// identity is the same for two spellings of one period.
type identity struct {
	Period
	id string
}

// NewHorizon joins the periods of some lists. Dates and numbers run in their own order, and other names in that of the lists.
func NewHorizon(lists []List) Horizon {
	var h Horizon
	entries := h.read(lists)
	all := slices.Concat(entries...)
	allDates := !slices.ContainsFunc(all, func(e *entry) bool { return e.Span != Day || !e.IsDated() })
	groupDays(all)
	h.settleSpan(all)
	lendYears(all)
	ordered := merge(entries)
	allParsed := !slices.ContainsFunc(ordered, func(e *entry) bool { return !e.parsed })
	if len(ordered) > 0 && allParsed && h.Mixed == nil {
		ordered = inTimeOrder(ordered, h.Span)
		for _, e := range ordered {
			h.Periods = append(h.Periods, e.Period)
		}
	}
	for i, e := range ordered {
		e.index, h.Names = i, append(h.Names, e.name)
	}
	for _, list := range entries {
		indexes := make([]int, len(list))
		for i, e := range list {
			indexes[i] = e.index
		}
		h.Of = append(h.Of, indexes)
	}
	if allDates && len(h.Periods) > 1 {
		h.Span = spanOfSteps(h.Periods, h.Span)
	}
	return h
}

func (h *Horizon) read(lists []List) [][]*entry {
	var names []string
	for _, list := range lists {
		names = append(names, list.Names...)
	}
	periods, doubtful := Dates(names)
	h.Doubtful = doubtful
	entries := make([][]*entry, len(lists))
	for i, list := range lists {
		for _, name := range list.Names {
			e := &entry{name: name, Period: periods[0], parsed: periods[0] != Period{}}
			if periods = periods[1:]; !e.parsed {
				e.Period, e.parsed = Numbered(name)
				e.Span = SpanIn(list.Heading)
			}
			entries[i] = append(entries[i], e)
		}
	}
	return entries
}

// groupDays takes dates for the weeks, months or quarters that other names give, or for months if each is the first or the last of one.
func groupDays(all []*entry) {
	var dates []*entry
	span, atEnds := Unknown, true
	for _, e := range all {
		if e.Span != Day || !e.IsDated() {
			span = max(span, e.Span)
			continue
		}
		month := Of(e.First(), Month)
		dates, atEnds = append(dates, e), atEnds && (e.First().Equal(month.First()) || e.First().Equal(month.Last()))
	}
	if span == Unknown && atEnds {
		span = Month
	}
	if span <= Day {
		return
	}
	dayOf := map[Period]Period{}
	for _, e := range dates {
		group := Of(e.First(), span)
		if other, seen := dayOf[group]; seen && other != e.Period {
			return // they are days after all
		}
		dayOf[group] = e.Period
	}
	for _, e := range dates {
		e.Period = Of(e.First(), span)
		e.name = e.String()
	}
}

// settleSpan gives every period the span that some have.
func (h *Horizon) settleSpan(all []*entry) {
	var first *entry
	for _, e := range all {
		switch {
		case e.Span == Unknown:
		case first == nil:
			first, h.Span = e, e.Span
		case e.Span != first.Span:
			h.Mixed = []string{first.name, e.name}
			return
		}
	}
	for _, e := range all {
		e.Span = h.Span
	}
}

// lendYears makes Jan the one January that other names have a year for.
func lendYears(all []*entry) {
	const several = -1
	years := map[int]int{}
	for _, e := range all {
		if known := years[e.Number]; e.Year != 0 && known != e.Year {
			years[e.Number] = e.Year
			if known != 0 {
				years[e.Number] = several
			}
		}
	}
	for _, e := range all {
		if e.parsed && e.Year == 0 {
			e.Year = max(0, years[e.Number])
		}
	}
}

// merge returns each period once: those of the longest list, and any other after the one that it follows in its own.
// It replaces each entry of the lists by the one that stands for its period.
func merge(lists [][]*entry) (ordered []*entry) {
	known := map[identity]*entry{}
	longestFirst := slices.Clone(lists)
	slices.SortStableFunc(longestFirst, func(a, b []*entry) int { return len(b) - len(a) })
	for _, list := range longestFirst {
		var previous *entry
		var waiting []*entry
		for i, e := range list {
			id := identity{Period: e.Period}
			if !e.parsed {
				id = identity{id: label.Key(e.name)}
			}
			if known[id] == nil {
				known[id], waiting = e, append(waiting, e)
				continue
			}
			list[i] = known[id]
			if at := slices.Index(ordered, known[id]); at >= 0 {
				ordered, waiting, previous = slices.Insert(ordered, at, waiting...), nil, known[id]
			}
		}
		at := len(ordered)
		if previous != nil {
			at = slices.Index(ordered, previous) + 1
		}
		ordered = slices.Insert(ordered, at, waiting...)
	}
	return ordered
}

// inTimeOrder sorts periods. Those with no year may run over the end of one, as Nov, Dec, Jan do.
func inTimeOrder(written []*entry, span Span) []*entry {
	sorted := slices.Clone(written)
	if !slices.ContainsFunc(written, func(e *entry) bool { return e.Year == 0 }) {
		slices.SortFunc(sorted, func(a, b *entry) int { return a.Compare(b.Period) })
		return sorted
	}
	slices.SortStableFunc(sorted, func(a, b *entry) int { return a.Number - b.Number })
	cycle := cycleOf(span, sorted[len(sorted)-1].Number)
	if cycle == 0 {
		return sorted
	}
	gapBefore := func(i int) int {
		return (sorted[i].Number - sorted[(i+len(sorted)-1)%len(sorted)].Number + cycle) % cycle
	}
	from := func(i int) []*entry { return slices.Concat(sorted[i:], sorted[:i]) }
	afterPause := 0
	for i := range sorted {
		if gapBefore(i) > gapBefore(afterPause) {
			afterPause = i
		}
	}
	start := slices.Index(sorted, written[0])
	switch {
	case slices.Equal(written, from(start)) && (start == 0 || gapBefore(start) == gapBefore(afterPause)):
		return written
	case gapBefore(0) == 1:
		return from(afterPause) // the last of one year and the first of the next are both there
	}
	return sorted
}

// cycleOf returns after how many periods their numbers start again, or 0 if they do not.
func cycleOf(span Span, highest int) int {
	cycle := [...]int{Day: 7, Week: 52, Month: 12, Quarter: 4, Year: 0}[span]
	if span == Week && highest == cycle+1 {
		return highest
	}
	if highest > cycle {
		return 0
	}
	return cycle
}

// spanOfSteps returns the span that dates lie apart by: each Monday stands for a week, and every third month for a quarter.
func spanOfSteps(days []Period, own Span) Span {
	shortest := 0
	for i := 1; i < len(days); i++ {
		step := daysBetween(days[i-1], days[i])
		shortest = min(cmp.Or(shortest, step), step)
	}
	for span := Day; span <= Year; span++ {
		if length := span.Days(); float64(shortest) > 0.9*length && float64(shortest) < 1.1*length {
			return span
		}
	}
	if own == Day {
		return Unknown
	}
	return own
}

func daysBetween(a, b Period) int { return int(b.First().Sub(a.First()).Hours() / 24) }

// Gap returns the index of the first period that lies further after the one before it than others do, or 0.
func (h Horizon) Gap() int {
	steps := make([]int, max(0, len(h.Periods)-1))
	for i := range steps {
		steps[i] = h.step(h.Periods[i], h.Periods[i+1])
	}
	if len(steps) == 0 {
		return 0
	}
	usual := slices.Min(steps)
	return 1 + slices.IndexFunc(steps, func(step int) bool { return step > usual })
}

// step counts the spans from one period to a later one.
func (h Horizon) step(a, b Period) int {
	if a.IsDated() && b.IsDated() && h.Span != Unknown {
		return int(float64(daysBetween(a, b))/h.Span.Days() + 0.5)
	}
	if b.Number <= a.Number {
		return b.Number + cycleOf(h.Span, a.Number) - a.Number
	}
	return b.Number - a.Number
}
