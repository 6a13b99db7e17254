package build

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// laneReader reads the lanes, source by source.
type laneReader struct {
	*builder
	// i and j are the places of the lane in hand, and variant its product, its carrier and the period in which it leaves.
	i, j int
	variant
	rates    []value
	plain    []float64
	variants []variant
	// only is the first objective's table, if each objective is one table and the lanes have no terms.
	only *view
	// keyed is set if some rates are for one product or carrier.
	keyed, hasTerms bool
	// factors holds what multiplies each layer of the first objective, if they are distances.
	factors   []uncertain.Number
	firstRate grid.Spot
	cells     rateCells
	sharing   sharing
	pricer
	// listsExceptions is set if some flag under Allowed is 0.
	listsExceptions bool
	// reported holds the numbers that are only for information.
	reported []model.Objective
	// daysOfUnit keeps the length of the unit of time in each text.
	daysOfUnit map[string]float64
	// warnsOfClosedPeriod is set while that warning may be due, and the others once theirs is given.
	warnsOfClosedPeriod, toldOfLongLead, toldOfRounding bool
}

// readLanes reads the open lanes. It returns the cell of the first rate, and a function that gives each one's address.
func (b *builder) readLanes() (grid.Spot, func(lane int) string) {
	l := laneReader{builder: b, pricer: b.newPricer(), rates: make([]value, len(b.objectives)), cells: rateCells{home: b.Home.Name}, daysOfUnit: map[string]float64{}}
	b.p.Lanes.First = make([]int32, len(b.p.Sources)+1)
	if len(b.Leads) == 0 {
		return l.measureLanes()
	}
	b.ifRepeated = "; a column Carrier, Product or Period tells lanes apart, and the columns Min weight and Max weight make bands"
	l.prepare()
	l.checkRatesOfEachPeriod()
	for l.i = range b.sources.places {
		for _, from := range b.sources.places[l.i].rows {
			for period := range b.periods() {
				if b.ctx.Err() == nil {
					l.readFrom(from, period)
				}
				b.p.Lanes.First[from.in(period)+1] = int32(len(b.p.Lanes.To))
			}
		}
	}
	l.finishTerms()
	l.finishPricing()
	l.finishInformation()
	if l.only != nil {
		return l.firstRate, l.cellsOfTable()
	}
	return l.firstRate, l.cells.address
}

func (l *laneReader) prepare() {
	first := l.objectives[0]
	l.keyed = slices.ContainsFunc(l.leads, func(v *view) bool { return hasVariants(v.Lanes) })
	for _, v := range first {
		if v.Factor.Grid != nil {
			l.factors = append(l.factors, l.setting(v.Factor, "Rate per distance"))
		}
	}
	l.hasTerms, l.reported = len(l.Terms) > 0 || l.hasCards, make([]model.Objective, len(l.information))
	oneTableEach := !slices.ContainsFunc(l.objectives, func(s stack) bool { return len(s) != 1 || !s[0].IsMatrix() || hasVariants(s[0].Lanes) })
	l.listsExceptions = l.terms[role.Allowed].hasZero()
	ratesAlone := !l.hasTerms && len(l.information)+len(l.distances) == 0 && l.factors == nil
	if oneTableEach && ratesAlone && len(l.products) == 0 && !l.hasPeriods() {
		l.only, l.plain = first[0], make([]float64, len(l.objectives))
	}
	most := len(l.routes)
	if l.routes == nil {
		most = min(len(l.p.Sources)*len(l.p.Destinations), int(l.Leads[0].Sheet().Filled()))
	}
	if !l.isByPeriod(&l.Leads[0].Series) || l.routes != nil {
		most *= l.periodCount()
	}
	if l.p.Lanes.To = make([]int32, 0, most); l.only == nil {
		l.cells.cells = make([][2]int32, 0, most)
	}
	for o := range l.p.Objectives {
		l.p.Objectives[o].Rates.Grow(most)
	}
}

func (l *laneReader) readFrom(from row, period int32) {
	source := &l.sources.places[l.i]
	for j := range l.lanesOf(l.i) {
		destination := &l.destinations.places[j]
		if source.hub && source.opposite == destination {
			continue
		}
		l.j, l.period = j, period
		l.warnOfClosedPeriod()
		for _, to := range destination.rows {
			if l.only != nil && l.readPlain(to) || !source.serves(from, to) {
				continue
			}
			variants := l.variantsFor(cmp.Or(from.product, to.product))
			l.sortByArrival(variants)
			for _, l.variant = range variants {
				l.readLane(to, from.product+to.product == 0)
			}
		}
	}
}

// serves reports whether one of a place's sources has the product of a destination.
func (p *place) serves(from, to row) bool {
	if to.product == 0 {
		return true
	}
	if from.product == 0 {
		return p.only == nil || slices.Contains(p.only, to.product)
	}
	return from.product == to.product
}

// readPlain is the short way through the largest tables, for a lane that is one numeric cell of each.
func (l *laneReader) readPlain(to row) bool {
	for o, s := range l.objectives {
		rows, cols := s[0].sources[l.i], s[0].destinations[l.j]
		if len(rows) != 1 || len(cols) != 1 || l.firstRate.Grid == nil {
			return false
		}
		at := s[0].at(rows[0], cols[0])
		c := at.Grid.At(at.Pos)
		if c.Kind != grid.Number || max(c.Number, -c.Number) > model.LargestRate {
			return false
		}
		l.ledger.Touch(at)
		l.plain[o] = c.Number
	}
	for o, rate := range l.plain {
		l.p.Objectives[o].Rates.Append(uncertain.Exact(rate))
	}
	l.p.Lanes.To = append(l.p.Lanes.To, to.index)
	return true
}

// variantsFor returns the lanes between the places in hand that can carry a product: one for each carrier, and if any product will do, for each of those too.
func (l *laneReader) variantsFor(product int32) []variant {
	if l.variants = l.variants[:0]; !l.keyed {
		l.variants = append(l.variants, variant{product: product, period: l.period})
		return l.variants
	}
	l.parts = l.leads.partsIn(l.period, l.i, l.j, l.parts[:0])
	for _, p := range l.parts {
		if v := (variant{cmp.Or(product, p.product), p.mode, l.period}); l.covers(p.product, v.product) && !slices.Contains(l.variants, v) {
			l.variants = append(l.variants, v)
		}
	}
	return l.variants
}

// partsOf returns the cells that a stack has for the lane in hand.
func (l *laneReader) partsOf(s stack) []part {
	if l.parts = s.partsIn(l.period, l.i, l.j, l.parts[:0]); len(l.words) > 1 {
		l.parts = l.narrow(l.parts, l.variant)
	} else if l.period != 0 {
		l.parts = narrowToPeriod(l.parts)
	}
	return l.parts
}

func (l *laneReader) name() string {
	name := l.sources.places[l.i].name + " → " + l.destinations.places[l.j].name
	if apart := l.variantName(l.variant); apart != "" {
		name += " (" + apart + ")"
	}
	return name
}

func (l *laneReader) readLane(to row, anyProduct bool) {
	if l.hasTerms && l.isBarred() || !l.readRates() {
		l.checkClosed()
		return
	}
	arrival := l.period + l.leadTime()
	if int(arrival) > l.periodCount() {
		return // nothing leaves that would arrive after the end
	}
	if l.firstRate.Grid == nil {
		l.firstRate = l.rates[0].at
	}
	l.priceLane(arrival)
	for o := range l.rates {
		l.p.Objectives[o].Rates.Append(l.rates[o].number)
	}
	if l.keyed {
		mode := l.words[l.mode]
		if anyProduct && len(l.variants) > 1 && l.product != 0 {
			mode = strings.TrimSpace(l.words[l.product] + " " + mode)
			l.Warnf(grid.Spot{}, "the rates name products but the supplies and demands do not, so any product serves any demand: add a column Product to them")
		}
		l.p.Modes = append(l.p.Modes, mode)
	}
	if l.hasTerms {
		l.readTerms()
	}
	l.readInformation()
	if l.p.Lanes.To = append(l.p.Lanes.To, to.in(arrival)); l.only == nil {
		l.cells.add(l.rates[0].at)
	}
}

// applyDistance makes the first rate of a distance and a cost for each kilometre, if one of those is what it has read.
func (l *laneReader) applyDistance() {
	rate := &l.rates[0]
	for k, factor := range l.factors {
		if t := l.objectives[0][k].Table; t.Grid == rate.at.Grid && t.Contains(rate.at.Pos) {
			rate.number = scale(rate.number, factor)
			return
		}
	}
	if len(l.distances) == 0 {
		return
	}
	distance, ok := value{}, true
	if parts := l.partsOf(l.distances); len(parts) > 0 {
		distance, ok = l.read(parts, func() string { return "the distance of " + l.name() })
	}
	if ok && distance.meaning != cell.Number {
		l.Failf(rate.at, "%s has a cost for each kilometre or mile, but no distance: write one, or - for the cost to close the lane", l.name())
	}
	rate.number = scale(rate.number, distance.number)
}

// readRates reads a lane's rate for each objective, and reports whether the lane is open.
func (l *laneReader) readRates() bool {
	l.bands = l.bands[:0]
	for o, s := range l.objectives {
		if o == l.p.MoneyObjective && l.byTruckAlone(o) {
			continue
		}
		parts := l.partsOf(s)
		if len(parts) == 0 {
			if o > 0 && len(s) > 0 && !s[0].IsMatrix() {
				l.Failf(l.rates[0].at, "this lane is missing from the list at %s: add it there", l.Where(s[0].Table.Area))
			}
			return false
		}
		var ok bool
		if l.rates[o], ok = l.readRate(o, parts); !ok {
			continue // the other objectives' faults are wanted too
		}
		if v := &l.rates[o]; !l.IsRate(v.at, v.number, v.meaning) {
			if o > 0 && v.meaning != cell.Empty {
				l.Warnf(v.at, "the lane is closed here, so its rate in %s is not used", l.WhereIs(l.rates[0].at))
			}
			return false
		}
	}
	return true
}

// byTruckAlone reports whether the lane has a cost for each truck and none for each unit, which is then 0.
func (l *laneReader) byTruckAlone(o int) bool {
	filled := func(p part) bool {
		class := cell.Classify(p.at.Cell())
		return class == cell.Value || class == cell.Word
	}
	if len(l.terms[role.TruckCost]) == 0 || slices.ContainsFunc(l.partsOf(l.objectives[o]), filled) {
		return false
	}
	parts := l.partsOf(l.terms[role.TruckCost])
	if len(parts) == 0 {
		return false
	}
	l.rates[o] = value{part: parts[0], meaning: cell.Number}
	if parts[0].at.Cell().Kind == grid.Blank && len(l.objectives[o]) == 0 {
		return l.IsRate(parts[0].at, uncertain.Number{}, cell.Empty)
	}
	return slices.ContainsFunc(parts, filled)
}
