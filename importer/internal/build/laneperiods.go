package build

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file reads the lanes' numbers by period, and their lead times.

// sortByPeriod gives a view of numbers by period a narrower view for each, so that a lane's cell is found without a search through the others.
func (v *view) sortByPeriod(c *calendar) {
	if !c.isByPeriod(&v.Series) {
		return
	}
	v.shares = make([]*view, len(c.horizon.Names)+1)
	share := func(period int32) *view {
		if v.shares[period] == nil {
			v.shares[period] = &view{Lanes: v.Lanes, words: v.words, sources: v.sources, destinations: v.destinations, period: period}
		}
		return v.shares[period]
	}
	switch k := v.By[keys.Period]; {
	case k.IsConstant():
		if period := c.periodAt(&v.Series, grid.Pos{}); period != unplanned {
			share(period).routes = v.routes
		}
	case !v.IsMatrix():
		for _, r := range v.routes {
			if period := c.periodAt(&v.Series, grid.Pos{Row: int(r.row)}); period != unplanned {
				share(period).routes = append(share(period).routes, r)
			}
		}
	default:
		rowsOf := func(of *view) *[][]int {
			if v.From.Across {
				return &of.destinations
			}
			return &of.sources
		}
		for period, rows := range c.linesByPeriod(&v.Series, *rowsOf(v), func(row int) grid.Pos { return grid.Pos{Row: row} }) {
			if rows != nil {
				*rowsOf(share(int32(period))) = rows
			}
		}
	}
}

// partsIn appends the cells of a lane that are for one period, and those that are for all.
func (s stack) partsIn(period int32, i, j int, to []part) []part {
	for _, v := range s {
		if v.shares == nil {
			to = v.parts(i, j, to)
			continue
		}
		if all := v.shares[0]; all != nil {
			to = all.parts(i, j, to)
		}
		if own := v.shares[period]; own != nil {
			to = own.parts(i, j, to)
		}
	}
	return to
}

// checkRatesOfEachPeriod refuses a period for which one stage has no rates at all. They may be meant to hold until further notice.
func (l *laneReader) checkRatesOfEachPeriod() {
	for _, first := range l.leads {
		if first.shares == nil {
			continue
		}
		for period := range l.periods() {
			hasRates := func(v *view) bool {
				return v.Lead == first.Lead && (v.shares == nil || v.shares[0] != nil || v.shares[period] != nil)
			}
			if !slices.ContainsFunc(l.leads, hasRates) {
				l.Failf(first.Spot(), "the rates in %s are by period, but none is for %s: add them, or give rates with no period, which hold in each", l.Where(first.Table.Area), l.periodName(period))
			}
		}
		l.warnsOfClosedPeriod = !l.Counted && !l.Failed()
		return
	}
}

// warnOfClosedPeriod points out the first lane that is listed for some periods, and not for the one in hand.
func (l *laneReader) warnOfClosedPeriod() {
	if !l.warnsOfClosedPeriod || len(l.leads.partsIn(l.period, l.i, l.j, l.parts[:0])) > 0 {
		return
	}
	if l.parts = l.leads.parts(l.i, l.j, l.parts[:0]); len(l.parts) > 0 {
		l.warnsOfClosedPeriod = false
		l.Warnf(l.parts[0].at, "%s → %s has no rate for %s, so it is closed then, like every such lane: add the row \"counted, yes\" to end this warning",
			l.sources.places[l.i].name, l.destinations.places[l.j].name, l.periodName(l.period))
	}
}

// sortByArrival puts the lanes between the places in hand in the order of their destinations.
func (l *laneReader) sortByArrival(variants []variant) {
	if len(variants) < 2 || len(l.terms[role.LeadTime]) == 0 {
		return
	}
	leadTimeOf := func(v variant) int32 {
		l.variant = v
		return l.leadTime()
	}
	slices.SortStableFunc(variants, func(a, b variant) int { return cmp.Compare(leadTimeOf(a), leadTimeOf(b)) })
}

// leadTime returns how many periods the goods on the lane in hand are under way.
func (l *laneReader) leadTime() int32 {
	times := l.terms[role.LeadTime]
	if len(times) == 0 {
		return 0
	}
	parts := l.partsOf(times)
	if len(parts) == 0 {
		return 0
	}
	v, ok := l.read(parts, func() string { return "the lead time of " + l.name() })
	if !ok || v.meaning == cell.Empty || v.meaning == cell.Closed {
		return 0
	}
	if v.meaning != cell.Number || v.number.Kind() != uncertain.KindExact || v.number.Low() < 0 {
		l.Failf(v.at, "a lead time must be one plain number of 0 or more")
		return 0
	}
	lead := l.inPeriods(v)
	if lead >= float64(l.periodCount()) && !l.toldOfLongLead {
		l.toldOfLongLead = true
		l.Warnf(v.at, "this lead time is %v periods, so nothing can arrive within the plan: if it counts days or weeks, say so in its heading", lead)
	}
	return int32(min(lead, float64(l.periodCount())))
}

// inPeriods converts a lead time to a whole number of periods.
func (l *laneReader) inPeriods(v value) float64 {
	count, span := v.number.Low(), l.horizon.Span
	days := l.daysOfLeadTime(v.at)
	if days > 0 && span == period.Unknown && days <= period.Day.Days() {
		l.Failf(v.at, "the lead times are in days or hours, and nothing says how long a period is: give them in periods, or name the periods like W1 or Jan")
		return 0
	}
	if days > 0 && span != period.Unknown {
		count = count * days / span.Days()
	}
	whole := math.Round(count)
	if math.Abs(count-whole) > 1e-9 && !l.toldOfRounding && !l.Counted {
		l.toldOfRounding = true
		l.Warnf(v.at, "this lead time is %.3g %ss, and like all others was rounded to whole ones: add the row \"counted, yes\" to end this warning", count, span)
	}
	return whole
}

// daysOfLeadTime returns the length of the unit that a cell or its heading states, or 0.
func (l *laneReader) daysOfLeadTime(at grid.Spot) float64 {
	c := at.Cell()
	text := at.Grid.Style(c).Unit
	if c.Kind == grid.Text {
		text = c.Text
	}
	times := l.terms[role.LeadTime]
	heading := times[max(0, slices.IndexFunc(times, func(v *view) bool { return v.Table.Grid == at.Grid && v.Table.Contains(at.Pos) }))].Heading
	return cmp.Or(l.daysIn(text), l.daysIn(heading))
}

func (l *laneReader) daysIn(text string) float64 {
	const hoursADay = 24
	days, known := l.daysOfUnit[text]
	if known {
		return days
	}
	days = period.SpanIn(text).Days()
	if unit.In(text).Of.Name == "hour" || unit.In("("+strings.TrimLeft(text, "0123456789., ")+")").Of.Name == "hour" {
		days = 1.0 / hoursADay
	}
	l.daysOfUnit[text] = days
	return days
}
