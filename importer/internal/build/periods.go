package build

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file finds a problem's periods. Like products they are numbered from 1, and 0 stands for all.

// unplanned is the period of a number that lies before or after the plan, or is a total of several.
const unplanned = -1

// calendar is the periods of a problem. The zero value has none.
type calendar struct {
	horizon period.Horizon
	// periodsOf holds the period of each name of a key. A key that is not in it only describes its rows.
	periodsOf map[*keys.Key][]int32
	// periodCells holds a cell that names each period.
	periodCells []grid.Spot
}

func (c *calendar) hasPeriods() bool { return len(c.horizon.Names) > 0 }

// periodCount is how many sources or destinations a place has for each product.
func (c *calendar) periodCount() int { return max(1, len(c.horizon.Names)) }

// periods yields each period, or just 0 if there are none.
func (c *calendar) periods() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		last := int32(len(c.horizon.Names))
		for period := min(1, last); period <= last; period++ {
			if !yield(period) {
				return
			}
		}
	}
}

// periodIndex returns a period's number in the model.
func periodIndex(period int32) int { return int(max(0, period-1)) }

func (c *calendar) periodName(period int32) string { return c.horizon.Names[period-1] }

// isByPeriod reports whether a series gives some of its numbers for one period.
func (c *calendar) isByPeriod(s *facts.Series) bool { return c.periodsOf[s.By[keys.Period]] != nil }

// periodAt returns the period that a cell of a series is for.
func (c *calendar) periodAt(s *facts.Series, p grid.Pos) int32 {
	k := s.By[keys.Period]
	if k == nil || c.periodsOf[k] == nil || k.Of(p) < 0 {
		return 0
	}
	return c.periodsOf[k][k.Of(p)]
}

// findHorizon joins the periods of all the series, and puts them in order.
func (b *builder) findHorizon() {
	b.calendar, b.p.Periods = calendar{}, nil
	all := b.series()
	if !b.ByPeriod && !facts.AreByPeriod(all) {
		return
	}
	var sure, doubtful []*facts.Series
	for _, s := range all {
		switch {
		case s.By[keys.Period] == nil:
		case s.RunsOverPeriods() || s.Role.IsDemand() && s.By[keys.Period].Len() > 1:
			sure = append(sure, s)
		default:
			doubtful = append(doubtful, s)
		}
	}
	c := newCalendar(sure)
	for _, s := range doubtful {
		// A column Year beside the rates, or beside the plants, may say nothing of the plan.
		if with := newCalendar(append(sure, s)); with.horizon.Mixed == nil && len(with.horizon.Names) == len(c.horizon.Names) {
			c, sure = with, append(sure, s)
		}
	}
	if len(c.horizon.Names) < 2 {
		return
	}
	b.calendar = c
	b.keepPlannedPeriods()
	b.keepPeriodsOfQuantities()
	for _, name := range b.horizon.Names {
		b.p.Periods = append(b.p.Periods, strings.Clone(name))
	}
}

// newCalendar joins the periods of some series. The headings of one table are one list, which gives their order.
func newCalendar(series []*facts.Series) calendar {
	type origin struct {
		key  *keys.Key
		name int
	}
	var (
		lists    []period.List
		origins  [][]origin
		headings = map[*facts.Table]int{}
	)
	c := calendar{periodsOf: map[*keys.Key][]int32{}}
	for _, s := range series {
		k := s.By[keys.Period]
		if c.periodsOf[k] != nil {
			continue
		}
		c.periodsOf[k] = make([]int32, k.Len())
		list, known := headings[s.Table]
		if !known || !k.IsConstant() {
			list, lists, origins = len(lists), append(lists, period.List{Heading: k.Heading}), append(origins, nil)
			headings[s.Table] = list
		}
		for i, n := range k.Names {
			switch {
			case label.IsAll(n.Text):
			case label.Parse(n.Text).Has(label.Total):
				c.periodsOf[k][i] = unplanned // it sums up other rows
			default:
				lists[list].Names, origins[list] = append(lists[list].Names, n.Text), append(origins[list], origin{k, i})
			}
		}
	}
	c.horizon = period.NewHorizon(lists)
	c.periodCells = make([]grid.Spot, len(c.horizon.Names))
	for list, indexes := range c.horizon.Of {
		for i, index := range indexes {
			o := origins[list][i]
			c.periodsOf[o.key][o.name] = int32(index + 1)
			c.periodCells[index] = cmp.Or(c.periodCells[index], o.key.Spot(o.name))
		}
	}
	return c
}

// keepPeriodsOfQuantities cuts the horizon to the supplies and demands, if they are by period: a tariff may well run longer than a plan.
func (b *builder) keepPeriodsOfQuantities() {
	first, last := int32(len(b.horizon.Names)), int32(0)
	for _, l := range b.Lists {
		for _, period := range b.periodsOf[l.By[keys.Period]] {
			if period > 0 && (l.Role == role.Supply || l.Role.IsDemand()) {
				first, last = min(first, period), max(last, period)
			}
		}
	}
	if last <= first || int(last-first) == len(b.horizon.Names)-1 || b.horizon.Mixed != nil {
		return
	}
	if left := slices.Concat(b.periodCells[:first-1], b.periodCells[last:]); !b.Counted {
		b.Warnf(left[0], "the plan runs from %s to %s, as the supplies and demands do, so the numbers of other periods, such as %s, are not used: add the row \"counted, yes\" to end this warning",
			b.periodName(first), b.periodName(last), cell.Quote(left[0].Cell().String()))
	}
	b.keepPeriods(first, last)
}

// keepPeriods cuts the horizon down to a run of its periods.
func (c *calendar) keepPeriods(first, last int32) {
	c.horizon.Names, c.periodCells = c.horizon.Names[first-1:last], c.periodCells[first-1:last]
	if c.horizon.Periods != nil {
		c.horizon.Periods = c.horizon.Periods[first-1 : last]
	}
	for _, periods := range c.periodsOf {
		for i, period := range periods {
			switch {
			case period <= 0:
			case period < first || period > last:
				periods[i] = unplanned
			default:
				periods[i] -= first - 1
			}
		}
	}
}

// spanOfPeriods returns how long a period is, as the units need it.
func (b *builder) spanOfPeriods() unit.Statement {
	if !b.hasPeriods() || b.horizon.Span == period.Unknown {
		return unit.Statement{}
	}
	source := unit.Text{Text: b.horizon.Names[0], At: b.periodCells[0]}
	return unit.Statement{Measure: unit.Measure{Name: b.horizon.Span.String(), Times: 1}, Per: true, Source: source}
}

// checkHorizon records what is wrong with the periods, and that their names were read.
func (b *builder) checkHorizon() {
	if !b.hasPeriods() {
		return
	}
	h := b.horizon
	if h.Mixed != nil {
		b.Failf(b.periodCells[max(0, slices.Index(h.Names, h.Mixed[1]))], "%s and %s are periods of different lengths: give all numbers by the same periods", cell.Quote(h.Mixed[0]), cell.Quote(h.Mixed[1]))
		return
	}
	if h.Doubtful {
		b.Failf(b.periodCells[0], "nothing shows whether dates such as %s have their day or their month first: write them like 2027-01-31", cell.Quote(b.periodCells[0].Cell().String()))
	}
	b.checkSecondYear()
	if gap := h.Gap(); gap > 0 && !b.Counted {
		b.Warnf(b.periodCells[gap], "no table names the time between %s and %s, so the one directly follows the other: add a demand of 0 for each period between them, or the row \"counted, yes\" to end this warning",
			h.Names[gap-1], h.Names[gap])
	}
	for _, s := range b.series() {
		if k := s.By[keys.Period]; b.isByPeriod(s) && !k.IsConstant() {
			b.ledger.Of(k.Grid).Add(k.Area().Rect)
		}
	}
}

// checkSecondYear refuses headings that run on past a whole year, and do not say which January is which.
func (b *builder) checkSecondYear() {
	const monthsOfYear = 12
	if b.horizon.Span != period.Month || len(b.horizon.Names) != monthsOfYear {
		return
	}
	for i := monthsOfYear; i < len(b.Lists); i++ {
		first, l := &b.Lists[i-monthsOfYear], &b.Lists[i]
		if l.Only(keys.Period) == "" || l.Table != first.Table || l.Role != first.Role {
			continue
		}
		isAlike := l.Bound == first.Bound && l.Heading == first.Heading && l.Only(keys.Product) == first.Only(keys.Product)
		if isAlike && l.Places == first.Places {
			b.Failf(l.Table.Spot(l.Line.At), "%s comes a second time: give the months their years, as in Jan 2027", cell.Quote(l.Heading))
			return
		}
	}
}

// periodic is a number that a place has by period.
type periodic struct {
	list    *facts.List
	product int32
}

// sortByPeriod shares a side's lists out among the periods, so that each number is found without a search through the others.
func (b *builder) sortByPeriod(s *side) {
	s.listsIn = make([][]joined, len(b.horizon.Names)+1)
	for _, l := range s.lists {
		if !b.isByPeriod(&l.Series) || l.Role.IsCoordinate() {
			s.listsIn[0] = append(s.listsIn[0], l)
			continue
		}
		for period, lines := range b.linesByPeriod(&l.Series, l.lines, func(line int) grid.Pos { return l.At(line).Pos }) {
			if share := l; lines != nil {
				share.lines = lines
				s.listsIn[period] = append(s.listsIn[period], share)
				b.checkRepeats(share)
			}
		}
		for i, lines := range l.lines {
			for _, line := range lines {
				b.notePeriodic(&s.places[i], l, line)
			}
		}
		if slices.Contains(b.periodsOf[l.By[keys.Period]], unplanned) {
			b.Remainder(l.Area(), "its period is not planned")
		}
	}
}

// linesByPeriod splits each place's lines in a table by their period. A period that has none gets nil.
func (c *calendar) linesByPeriod(s *facts.Series, linesOf [][]int, cellIn func(line int) grid.Pos) [][][]int {
	split := make([][][]int, len(c.horizon.Names)+1)
	for place, lines := range linesOf {
		for k, line := range lines {
			period := c.periodAt(s, cellIn(line))
			if period == unplanned {
				continue
			}
			if split[period] == nil {
				split[period] = make([][]int, len(linesOf))
			}
			if own := &split[period][place]; *own == nil {
				*own = lines[k : k+1 : k+1]
			} else {
				*own = append(*own, line)
			}
		}
	}
	return split
}

func (b *builder) notePeriodic(p *place, l joined, line int) {
	at := l.At(line)
	if class := cell.Classify(at.Cell()); class == cell.Blank || class == cell.Dash || b.periodAt(&l.Series, at.Pos) == 0 {
		return
	}
	product := b.productIn(l, line)
	if !slices.ContainsFunc(p.periodic, func(known periodic) bool {
		return known.product == product && known.list.Role == l.Role && known.list.CostKind() == l.CostKind()
	}) {
		p.periodic = append(p.periodic, periodic{l.List, product})
	}
}

// listByPeriod returns a list that gives a place a number by period, for a product or for all, or nil.
func (p *place) listByPeriod(r role.Role, product int32, test func(*facts.List) bool) *facts.List {
	for _, own := range p.periodic {
		isMeant := own.list.Role == r && (own.product == product || own.product == 0 && !r.IsAmount())
		if isMeant && (test == nil || test(own.list)) {
			return own.list
		}
	}
	return nil
}

// required records a fault if a place lacks in one period a number that it has in others, since that could mean 0 or the same again.
func (b *builder) required(q quantity, p *place, r role.Role, v variant, test func(*facts.List) bool) quantity {
	if len(p.periodic) == 0 || q.stated() || q.meaning == cell.All {
		return q
	}
	l := p.listByPeriod(r, v.product, test)
	if l == nil || l.Form == facts.ByLanes {
		return q
	}
	at := cmp.Or(q.at, l.Places.Spot(max(0, l.Places.Find(p.id))))
	b.Failf(at, "%s has a %s by period, but none for %s: write one, if only 0", cell.Quote(p.name), r.Noun(), b.variantName(v))
	q.role, q.list, q.faulty = r, l, true
	return q
}

// checkDemandOfAllPeriods refuses a demand for no period beside those by period. It could be their total, or hold where they are blank.
func (b *builder) checkDemandOfAllPeriods(place int) {
	s, p := b.destinations, &b.destinations.places[place]
	i := slices.IndexFunc(p.periodic, func(own periodic) bool { return own.list.Role == role.Demand })
	if i < 0 {
		return
	}
	for _, l := range s.listsIn[0] {
		if l.Role != role.Demand || b.isByPeriod(&l.Series) || len(l.lines[place]) == 0 {
			continue
		}
		if at := l.At(l.lines[place][0]); b.isNotZero(at) {
			b.Failf(at, "%s has this demand, and others by period in %s: keep one or the other, or add the row \"Ignore, %s\"", cell.Quote(p.name), b.Where(p.periodic[i].list.Table.Area), b.Address(l.Area()))
		}
	}
}

// hasDemandsByPeriod reports whether a missing demand is 0.
func (b *builder) hasDemandsByPeriod() bool {
	return slices.ContainsFunc(b.Lists, func(l facts.List) bool { return l.Role.IsDemand() && b.isByPeriod(&l.Series) })
}
