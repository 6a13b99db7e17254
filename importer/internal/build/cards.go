package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file reads a lane's rate card: its bands, each with its rate and its minimum charge. pricing.go makes a rate of it.

// cardRates is a series of rates on a rate card.
type cardRates struct {
	*facts.Lanes
	area grid.Area
	// from, to and named are the columns that give each row's band, where the bands run down. Each may be nil.
	from, to, named *facts.Lanes
	// unit is that of the bands' figures, where a heading or a cell gives none of its own.
	unit unit.Measure
	// flat is set if the numbers are prices of whole shipments, and perUnit if something says which unit they are for.
	flat, perUnit bool
	// checked is set once a lane has shown that the numbers can be what they are taken for.
	checked bool
}

func (c *cardRates) hasBands() bool { return c.Band != nil || cmp.Or(c.from, c.to, c.named) != nil }

// cardBand is the cells of one band of the lane in hand.
type cardBand struct {
	tariff.Band
	rates *cardRates
	parts []part
	value value
	// coarse is set if the figures are tonnes, so that a first band from 1 does not start at nothing.
	coarse bool
}

// findCards notes which rates are on rate cards. It comes before the units are settled, since a flat price has no unit of goods.
func (b *builder) findCards() {
	money := b.Objectives[b.p.MoneyObjective]
	if !money.Money || money.Maximize {
		b.leaveOutCards()
		return
	}
	b.findSurchargeNotes()
	isCard := len(b.Surcharges) > 0 || slices.ContainsFunc(b.Terms, func(l facts.Lanes) bool { return l.Role.OfCard() })
	var all []*cardRates
	for i := range money.Lanes {
		c := b.newCardRates(&money.Lanes[i])
		all, isCard = append(all, c), isCard || c.hasBands() || c.flat
	}
	b.cards, b.hasCards = all, isCard
}

// leaveOutCards leaves out the charges of a rate card where the rates are no costs.
func (b *builder) leaveOutCards() {
	b.Terms = slices.DeleteFunc(b.Terms, func(l facts.Lanes) bool {
		if l.Role.OfCard() {
			b.Suspect(l.Area(), l.Heading, "it is a part of a rate card, and the rates are no costs")
		}
		return l.Role.OfCard()
	})
}

func (b *builder) newCardRates(l *facts.Lanes) *cardRates {
	c := &cardRates{Lanes: l, area: l.Area(), from: b.termIn(l.Table, role.BandFrom), to: b.termIn(l.Table, role.BandTo), named: b.termIn(l.Table, role.Band)}
	if !c.hasBands() {
		c.flat = b.orders.areNumbered() && label.IsCostPerShipment(l.Heading) && !unit.In(l.Heading).PerGoods.Stated()
		return c
	}
	numbers := c.numbers(unit.Rate, "")
	c.perUnit = numbers.PerGoods(b.source.Mark).Stated()
	saysFlat := func(t unit.Text) bool { return label.IsPerShipment(t.Text) }
	ownHeading := saysFlat(numbers.Heading) && !unit.In(numbers.Heading.Text).PerGoods.Stated()
	c.flat = ownHeading || !c.perUnit && slices.ContainsFunc(numbers.Titles, saysFlat)
	c.unit = b.unitOfBands(c, numbers.Titles)
	return c
}

// termIn returns the column of a table that has a role, or nil.
func (b *builder) termIn(t *facts.Table, r role.Role) *facts.Lanes {
	if i := slices.IndexFunc(b.Terms, func(l facts.Lanes) bool { return l.Table == t && l.Role == r }); i >= 0 {
		return &b.Terms[i]
	}
	return nil
}

// numbers describes the rates to package unit. The band in a heading is no unit of theirs.
func (c *cardRates) numbers(r unit.Role, name string) unit.Numbers {
	if c.flat {
		r = unit.TruckCost
	}
	n := numbersOf(&c.Series, r, name)
	if c.Band != nil {
		n.Heading.Text = c.Band.Rest
		n.Titles = slices.DeleteFunc(n.Titles, func(t unit.Text) bool { return label.IsBand(t.Text) })
	}
	n.Titles = append(n.Titles, textsAbove(c.Table)...)
	return n
}

// numbersOfRates is numbersOf for a series of an objective, which may be on a rate card.
func (b *builder) numbersOfRates(l *facts.Lanes, r unit.Role, name string) unit.Numbers {
	for _, c := range b.cards {
		if b.hasCards && c.Lanes == l {
			return c.numbers(r, name)
		}
	}
	return numbersOf(&l.Series, r, name)
}

// textsAbove returns the lines of words over a table, the nearest first. A card's title often stands above figures such as its surcharge.
func textsAbove(t *facts.Table) (texts []unit.Text) {
	const farthest, widestFigure = 8, 3
	for row := t.First.Row - 1; row >= max(0, t.First.Row-farthest); row-- {
		var words []unit.Text
		filled := 0
		for p, c := range t.Grid.In(grid.Span(grid.Pos{Row: row}, grid.Pos{Row: row, Col: t.Last.Col})) {
			if filled++; cell.Classify(c) == cell.Word {
				words = append(words, unit.Text{Text: c.Text, At: t.Spot(p)})
			}
		}
		if filled > widestFigure {
			break // another table
		}
		if filled == len(words) {
			texts = append(texts, words...)
		}
	}
	return texts
}

// unitOfBands returns the unit that some band of a card, a heading of its edges or a title states.
func (b *builder) unitOfBands(c *cardRates, titles []unit.Text) unit.Measure {
	var texts []string
	for _, s := range c.Table.Lanes {
		if s.Band != nil {
			texts = append(texts, "("+s.Band.Unit+")")
		}
	}
	for _, edge := range []*facts.Lanes{c.from, c.to, c.named} {
		if edge != nil {
			texts = append(texts, edge.Heading)
		}
	}
	for _, title := range titles {
		texts = append(texts, title.Text)
	}
	for _, text := range texts {
		if of := unit.In(text).Of; of.Dimension() == unit.Goods {
			return of
		}
	}
	return unit.Measure{}
}

func (l *laneReader) ratesAt(at grid.Spot) *cardRates {
	return l.cards[slices.IndexFunc(l.cards, func(c *cardRates) bool { return c.area.Grid == at.Grid && c.area.Contains(at.Pos) })]
}

// readRate reads the lane's rate for one objective. On a rate card it reads all the bands, and returns the first that has a price.
func (l *laneReader) readRate(o int, parts []part) (value, bool) {
	what := func() string { return "the rate of " + l.name() }
	if !l.hasCards || o != l.p.MoneyObjective {
		return l.read(parts, what)
	}
	l.bands = l.bands[:0]
	ok := true
	for _, p := range parts {
		ok = l.addToBand(p) && ok
	}
	for i := range l.bands {
		band := &l.bands[i]
		var readable bool
		band.value, readable = l.read(band.parts, what)
		ok = ok && readable
	}
	if !ok {
		l.bands = l.bands[:0]
		return value{part: parts[0]}, false
	}
	return l.bands[max(0, slices.IndexFunc(l.bands, func(b cardBand) bool { return b.value.meaning == cell.Number }))].value, true
}

// addToBand puts a cell among those of its band, and reports whether the band could be read.
func (l *laneReader) addToBand(p part) bool {
	band, ok := l.bandAt(p.at)
	if !ok {
		return false
	}
	for i := range l.bands {
		if known := &l.bands[i]; cmp.Compare(known.From, band.From) == 0 && cmp.Compare(known.To, band.To) == 0 {
			known.parts = append(known.parts, p)
			return true
		}
	}
	band.Index, band.parts = len(l.bands), []part{p}
	l.bands = append(l.bands, band)
	return true
}

// bandAt returns the band that a rate is for, in the problem's unit.
func (l *laneReader) bandAt(at grid.Spot) (band cardBand, ok bool) {
	c := l.ratesAt(at)
	band = cardBand{rates: c, Band: tariff.Band{From: math.NaN(), To: math.NaN()}}
	if !c.hasBands() {
		return band, true
	}
	written, where, ok := l.writtenBand(c, at.Row)
	if !ok {
		return band, false
	}
	own := c.unit
	if written.Unit != "" {
		own = l.measureOf(written.Unit)
	}
	factor, ok := l.ToGoods(own, where)
	band.From, band.To, band.Step = tariff.Round(factor.Of(written.Low)), tariff.Round(factor.Of(written.High)), factor.Of(1)
	band.coarse = cmp.Or(own, l.Goods()).IsTonnes()
	return band, ok
}

func (l *laneReader) measureOf(written string) unit.Measure {
	if _, known := l.measures[written]; !known {
		l.measures[written] = unit.In("Weight (" + written + ")").Of
	}
	return l.measures[written]
}

// writtenBand returns a band as a heading or a row gives it, and the cell that does.
func (l *laneReader) writtenBand(c *cardRates, row int) (band label.Band, at grid.Spot, ok bool) {
	switch {
	case c.Band != nil && c.IsMatrix():
		return *c.Band, c.Spot(), true
	case c.Band != nil:
		return *c.Band, c.Table.Spot(c.Line.At), true
	case c.named != nil:
		at = c.named.At(row)
		l.ledger.Touch(at)
		if band, ok = label.ParseBand(at.Cell().Text); !ok {
			l.Failf(at, "%s has no band here: write one such as \"0-999 kg\"", l.name())
		}
		return band, at, ok
	}
	low, lowOK := l.readEdge(c.from, row)
	high, highOK := l.readEdge(c.to, row)
	band = label.Band{Low: low.figure, High: high.figure, Unit: cmp.Or(low.unit, high.unit)}
	at = cmp.Or(c.from, c.to).At(row)
	switch {
	case band.Low > band.High:
		l.Failf(at, "this band of %s ends at %v, before it starts: put the lower figure first", l.name(), band.High)
	case low.unit != "" && high.unit != "" && low.unit != high.unit:
		l.Failf(at, "this band of %s starts in %s and ends in %s: use one unit for both", l.name(), low.unit, high.unit)
	default:
		return band, at, lowOK && highOK
	}
	return band, at, false
}

// edge is one end of a band. Its figure is NaN if the band is open there.
type edge struct {
	figure float64
	unit   string
}

func (l *laneReader) readEdge(column *facts.Lanes, row int) (edge, bool) {
	open := edge{figure: math.NaN()}
	if column == nil {
		return open, true
	}
	at, parser := column.At(row), cell.Parser{Mark: l.source.Mark}
	c := at.Grid.Settled(at.Pos)
	l.ledger.Touch(at)
	n, meaning, err := parser.Read(c)
	switch {
	case err == nil && meaning != cell.Number, label.IsOpenEnd(c.Text):
		return open, true
	case err != nil, n.Kind() != uncertain.KindExact, n.Low() < 0:
		l.Failf(at, "%s is no edge of a band: write one number of 0 or more, or leave the last band's upper edge blank", cell.Quote(c.String()))
		return open, false
	}
	return edge{n.Low(), cmp.Or(parser.Unit().Of, at.Grid.Style(c).Unit, l.unitInHeading(column))}, true
}

func (l *laneReader) unitInHeading(column *facts.Lanes) string {
	if _, known := l.edgeUnits[column]; !known {
		l.edgeUnits[column] = ""
		if of := unit.In(column.Heading).Of; of.Dimension() == unit.Goods && of.Times == 1 {
			l.edgeUnits[column] = of.Name
		}
	}
	return l.edgeUnits[column]
}

// arrangeCard makes a card of the lane's bands, with the surcharge in every price. It returns nil after a fault.
func (l *laneReader) arrangeCard(surcharge uncertain.Number) tariff.Card {
	bands := make([]tariff.Band, len(l.bands))
	for i := range l.bands {
		b := &l.bands[i]
		bands[i] = b.Band
		if bands[i].Closed = b.value.meaning != cell.Number; bands[i].Closed {
			continue
		}
		rate, least := l.timesDistance(b.value), l.minChargeFor(b.value.at)
		if b.rates.flat {
			rate, least, bands[i].Flat = uncertain.Number{}, tariff.Larger(rate, least), true
		}
		bands[i].Rate, bands[i].MinCharge = withSurcharge(rate, surcharge), withSurcharge(least, surcharge)
	}
	card, overlap := tariff.Arrange(bands)
	if overlap != nil {
		first, second := l.bands[overlap.First], l.bands[overlap.Second]
		l.Failf(l.edgeCell(second), "the band %s overlaps the band %s in %s: let each band start where the one before it ends, or tell them apart by a column Carrier",
			l.describe(second.From, second.To), l.describe(first.From, first.To), l.WhereIs(l.edgeCell(first)))
		return nil
	}
	if first := &card[0]; first.From <= first.Step && !l.bands[first.Index].coarse {
		first.From = 0 // "1-999 kg"
	}
	l.checkUnitOfRates(card)
	return card
}

// edgeCell returns the cell that says where a band lies.
func (l *laneReader) edgeCell(b cardBand) grid.Spot {
	if !b.rates.hasBands() {
		return b.value.at
	}
	_, at, _ := l.writtenBand(b.rates, b.value.at.Row)
	return at
}

// describe words a range of weights in the problem's unit.
func (l *laneReader) describe(from, to float64) string {
	switch {
	case math.IsNaN(from) && math.IsNaN(to):
		return "for any weight"
	case math.IsNaN(from):
		return "up to " + l.amountOf(to)
	case math.IsNaN(to) || math.IsInf(to, 1):
		return "from " + l.amountOf(from)
	}
	return fmt.Sprintf("from %s to %s", l.amountOf(from), l.amountOf(to))
}

// timesDistance returns a band's rate, which may be given for each kilometre.
func (l *laneReader) timesDistance(v value) uncertain.Number {
	if l.p.MoneyObjective != 0 {
		return v.number
	}
	l.rates[0] = v
	l.applyDistance()
	return l.rates[0].number
}

// minChargeFor reads the minimum charge that goes with a rate: the one in its row, or else the lane's.
func (l *laneReader) minChargeFor(rate grid.Spot) uncertain.Number {
	return l.cardTerm(role.MinCharge, rate).number
}

// cardTerm reads a number of the lane's card. Where the bands run down, each row may have its own.
func (l *laneReader) cardTerm(use role.Role, rate grid.Spot) value {
	parts := l.partsOf(l.terms[use])
	isInRow := func(p part) bool {
		return p.at.Grid == rate.Grid && p.at.Row == rate.Row && p.at.Cell().Kind != grid.Blank
	}
	if i := slices.IndexFunc(parts, isInRow); i >= 0 {
		parts = parts[i : i+1]
	}
	if len(parts) == 0 {
		return value{}
	}
	v, ok := l.read(parts, func() string { return "the " + use.Noun() + " of " + l.name() })
	if !ok || v.meaning == cell.Empty || v.meaning == cell.Closed {
		return value{}
	}
	if v.meaning != cell.Number || v.number.Low() < 0 {
		l.Failf(v.at, "the %s of %s cannot be %s: write a number of 0 or more", use.Noun(), l.name(), cell.Quote(v.at.Cell().String()))
		return value{}
	}
	return v
}

// checkUnitOfRates refuses bands that do not say what their numbers are for, if more than one reading is likely.
func (l *laneReader) checkUnitOfRates(card tariff.Card) {
	const clearRise = 1.5
	open := slices.DeleteFunc(slices.Clone(card), func(b tariff.Band) bool { return b.Closed })
	first, last := open[0], open[len(open)-1]
	band := l.bands[first.Index]
	c := band.rates
	if c.checked || c.perUnit || c.flat || !c.hasBands() {
		return
	}
	c.checked = true
	const fix = "add their unit to the headings or to a title, such as \"€/t\", \"€/100 kg\" or \"€ per shipment\""
	switch {
	case last.Rate.Central() > clearRise*first.Rate.Central():
		l.Failf(band.value.at, "the numbers of %s rise with the weight, so they may be prices of whole shipments and no rates: %s", l.name(), fix)
	case l.ConvertsGoods() || first.Step != 1:
		l.Failf(band.value.at, "the rate card does not say which unit its rates are for, and the quantities are in several: %s", fix)
	}
}
