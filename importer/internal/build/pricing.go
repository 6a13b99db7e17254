package build

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file makes a lane's rate of its rate card and of the shipments that it would carry.

// basis is what a lane's shipments are taken to be.
type basis uint8

const (
	byOrders basis = iota
	bySize
	byTotal
	bases
)

// pricer is what the reader of lanes keeps for rate cards.
type pricer struct {
	// bands holds those of the lane in hand, and sharedCard its first rate, if they count for all its products together.
	bands      []cardBand
	sharedCard []grid.Spot
	// first holds, for each basis, the first rate that was priced on it.
	first [bases]grid.Spot
	// surcharges and minCharges have a number for each lane.
	surcharges, minCharges uncertain.Series
	// lastPriced is the latest card, if it holds for every product of its lane.
	lastPriced     pricedCard
	cardsByProduct bool
	// allWanted is the sum of all the demands, once it has been asked for.
	allWanted float64

	measures  map[string]unit.Measure
	edgeUnits map[*facts.Lanes]string
	// shares holds the surcharges that have been read, by their cells.
	shares map[grid.Spot]uncertain.Number
	// figures holds the one surcharge of each series of rates that has no column of them.
	figures map[*facts.Lanes]uncertain.Number
}

func (b *builder) newPricer() pricer {
	isByProduct := func(s *facts.Series) bool {
		return s.By[keys.Product] != nil && (s.Role.OfLane() || s.Role == role.ShipmentSize)
	}
	return pricer{
		cardsByProduct: slices.ContainsFunc(b.series(), isByProduct),

		measures: map[string]unit.Measure{}, edgeUnits: map[*facts.Lanes]string{},
		shares: map[grid.Spot]uncertain.Number{}, figures: map[*facts.Lanes]uncertain.Number{},
	}
}

// priceLane gives the lane in hand its rate for money, with the surcharge in it.
func (l *laneReader) priceLane(arrival int32) {
	if !l.hasCards {
		l.applyDistance()
		return
	}
	if l.p.MoneyObjective != 0 {
		l.applyDistance()
	}
	rate, surcharge := l.rates[l.p.MoneyObjective], l.readSurcharge()
	var minCharge uncertain.Number
	l.sharedCard = l.sharedCard[:0]
	if len(l.bands) > 0 { // a lane that pays by the truck alone has none
		priced := l.priceCard(surcharge, arrival)
		rate.number, minCharge = priced.rate, priced.minCharge
	}
	l.rates[l.p.MoneyObjective], l.bands = rate, l.bands[:0]
	l.surcharges.Append(surcharge)
	l.minCharges.Append(minCharge)
}

// pricedCard is a lane's card with what it comes to.
type pricedCard struct {
	// The lane is known by all but its product.
	source, destination   int
	mode, period, arrival int32

	card            tariff.Card
	rate, minCharge uncertain.Number
}

// priceCard prices the lane in hand. The products of a lane follow one another, and most cards are the same for all.
func (l *laneReader) priceCard(surcharge uncertain.Number, arrival int32) pricedCard {
	priced, last := pricedCard{source: l.i, destination: l.j, mode: l.mode, period: l.period, arrival: arrival}, l.lastPriced
	samePlaces := last.source == l.i && last.destination == l.j
	sameJourney := last.mode == l.mode && last.period == l.period && last.arrival == arrival
	if last.card != nil && samePlaces && sameJourney {
		l.keepCard(last.card)
		return last
	}
	if priced.card = l.arrangeCard(surcharge); priced.card == nil {
		return priced
	}
	priced.rate, priced.minCharge = l.rateOf(priced.card, arrival)
	l.keepCard(priced.card)
	if leavesChoices := len(l.sharedCard) > 0; !leavesChoices && !l.cardsByProduct {
		l.lastPriced = priced
	}
	return priced
}

// rateOf returns the lane's rate, and the minimum charge that is left for the plan to pay.
func (l *laneReader) rateOf(card tariff.Card, arrival int32) (rate, minCharge uncertain.Number) {
	first := card[slices.IndexFunc(card, func(b tariff.Band) bool { return !b.Closed })]
	if card.IsOneRate() {
		return first.Rate, minCharge
	}
	at := l.bands[first.Index].value.at
	place := &l.destinations.places[l.j]
	if slices.ContainsFunc(card, func(b tariff.Band) bool { return b.Rate.Low() < 0 }) {
		l.Failf(at, "%s has bands or a minimum charge, so its rates cannot be negative: write numbers of 0 or more", l.name())
		return first.Rate, minCharge
	}
	periodName := ""
	if l.hasPeriods() {
		periodName = l.periodName(arrival)
	}
	ordered, size := l.orders.shipmentsTo(place, periodName), l.shipmentSize(at)
	switch {
	case ordered != nil && (l.orders.areNumbered() || size.meaning != cell.Number):
		l.first[byOrders] = cmp.Or(l.first[byOrders], at)
		rate, unpriced := card.Rate(ordered)
		l.checkPriced(card, unpriced, func() string {
			return "the order in " + l.WhereIs(l.orders.firstOfWeight(place, periodName, unpriced))
		})
		return rate, minCharge
	case size.meaning == cell.Number:
		l.first[bySize] = cmp.Or(l.first[bySize], at)
		rate, unpriced := card.Rate(tariff.NewShipments([]float64{tariff.Round(size.number.Central())}))
		l.checkPriced(card, unpriced, func() string { return "the shipment size in " + l.WhereIs(size.at) })
		return rate, minCharge
	case l.mostReceived(place, arrival) == 0 && !first.Flat:
		return first.Rate, minCharge // nothing will be sent, so there is nothing to choose
	case l.mostReceived(place, arrival) == 0:
		return l.rateOfFullBand(first), minCharge
	}
	l.first[byTotal] = cmp.Or(l.first[byTotal], at)
	l.addChoices(card, at, l.mostReceived(place, arrival))
	return first.Rate, first.MinCharge
}

// rateOfFullBand spreads a flat price over the heaviest shipment that it is for.
func (l *laneReader) rateOfFullBand(b tariff.Band) uncertain.Number {
	weight := b.To
	if math.IsInf(weight, 1) {
		weight = max(b.From, 1)
	}
	return scale(b.MinCharge, uncertain.Exact(1/weight))
}

func (l *laneReader) checkPriced(card tariff.Card, unpriced float64, shipment func() string) {
	if unpriced == 0 || l.Overwhelmed() {
		return
	}
	near := card[max(0, slices.IndexFunc(card, func(b tariff.Band) bool { return b.To >= unpriced }))]
	if unpriced > card[len(card)-1].To {
		near = card[len(card)-1]
	}
	l.Failf(l.bands[near.Index].value.at, "%s has no price for %s, which is %s: add a band for that weight, or widen this one", l.name(), l.amountOf(unpriced), shipment())
}

// shipmentSize reads the lane's size of shipment, or else its destination's, or else the setting.
func (l *laneReader) shipmentSize(rate grid.Spot) value {
	size := l.cardTerm(role.LaneShipmentSize, rate)
	if size.meaning != cell.Number {
		size = l.attribute(l.destinations, l.j, role.ShipmentSize, variant{product: l.product, period: l.period}, nil).value
	}
	if size.meaning != cell.Number && l.ShipmentSize.Grid != nil {
		size = value{part{at: l.ShipmentSize}, l.setting(l.ShipmentSize, role.ShipmentSize.String()), cell.Number}
	}
	if size.meaning == cell.Number && size.number.Central() <= 0 {
		l.Failf(size.at, "a shipment size must be above 0: write what one shipment weighs")
		size.number = uncertain.Exact(1)
	}
	return size
}

// mostReceived bounds what a place can take in one period, of all its products. A hub or a store may take all that is wanted anywhere.
func (l *laneReader) mostReceived(p *place, arrival int32) (most float64) {
	wanted := func(d model.Destination) float64 {
		switch {
		case d.MaxDemand != nil:
			return d.MaxDemand.High()
		case d.Demand != nil:
			return d.Demand.High()
		}
		return math.Inf(1)
	}
	isStore := func(s model.Stock) bool { return s.AtDestination && s.Place == int(p.rows[0].index) }
	if p.hub || slices.ContainsFunc(l.p.Stocks, isStore) {
		if l.allWanted == 0 {
			for _, d := range l.p.Destinations {
				l.allWanted += wanted(d)
			}
		}
		return l.allWanted
	}
	for _, r := range p.rows {
		most += wanted(l.p.Destinations[r.in(arrival)])
	}
	return most
}

// addChoices hands the bands to the plan, which takes all that the lane carries for one shipment.
func (l *laneReader) addChoices(card tariff.Card, at grid.Spot, most float64) {
	const fix = "add the orders, or a row \"Shipment size\" with what one shipment weighs"
	if from, to, found := card.Gap(most); found {
		l.Failf(at, "%s has no price %s, and without orders all that it carries is one shipment: add a band for that weight, or %s", l.name(), l.describe(from, to), fix)
		return
	}
	for _, b := range card[1:] {
		switch {
		case b.Closed || card[0].Flat:
		case b.Flat || !b.MinCharge.Equal(card[0].MinCharge):
			l.Failf(l.bands[b.Index].value.at, "the bands of %s differ in their flat or minimum charges, so it can be priced only by its shipments: %s", l.name(), fix)
		default:
			l.p.Bands = append(l.p.Bands, model.Band{Lane: len(l.p.Lanes.To), From: uncertain.Exact(b.From), Rate: b.Rate})
		}
	}
	if card[0].Flat {
		l.Failf(at, "%s has a flat price for a band, so it can be priced only by its shipments: %s", l.name(), fix)
	}
	l.sharedCard = append(l.sharedCard, at)
}

// amountOf writes a quantity with the problem's unit. One in lots of 100 kg is written in kg.
func (b *builder) amountOf(x float64) string {
	goods := b.Goods()
	if goods.Name == "" {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(tariff.Round(x*goods.Times), 'f', -1, 64) + " " + unit.Measure{Name: goods.Name, Times: 1}.Plural()
}

// finishPricing puts the surcharge on the trucks, and says how the rates were priced.
func (l *laneReader) finishPricing() {
	if !l.hasCards {
		l.suspectUnusedSizes()
		return
	}
	if isAnyAboveZero(&l.minCharges) {
		l.p.MinCharge = l.minCharges
	}
	l.finishSurcharges()
	sentences := [bases]string{
		byOrders: "each order is one shipment, and a lane's rate is the price of its customer's orders over their weight",
		bySize:   "every shipment is of the Shipment size, and a lane's rate is the price of one over its weight",
		byTotal:  "all that a lane carries in a period is one shipment, and the plan chooses its band",
	}
	if !l.orders.areNumbered() {
		sentences[byOrders] = strings.Replace(sentences[byOrders], "each order", "each order line", 1)
	}
	for basis, at := range l.first {
		if at.Grid == nil {
			continue
		}
		l.assume("The rate card in " + at.Grid.Name + " was priced as if " + sentences[basis] + ".")
		if !l.Counted {
			l.Warnf(at, "the rate card is counted, as if %s: add the row \"counted, yes\" to end this warning", sentences[basis])
		}
	}
	if l.first[bySize].Grid == nil {
		l.suspectUnusedSizes()
	}
}

func (l *laneReader) suspectUnusedSizes() {
	const reason = "no rate depends on it, since the lanes have no bands or minimum charges, or the orders price them"
	for _, s := range l.builder.series() {
		if s.Role == role.ShipmentSize || s.Role == role.LaneShipmentSize {
			l.Suspect(s.Area(), s.Heading, reason)
		}
	}
}

// assume records, for the report, something that the numbers rest on.
func (b *builder) assume(sentence string) {
	if !slices.Contains(b.p.Origin.Assumptions, sentence) {
		b.p.Origin.Assumptions = append(b.p.Origin.Assumptions, sentence)
	}
}

func isAnyAboveZero(s *uncertain.Series) bool { return s.Len() > 0 && slices.Max(s.Level(1, 2)) > 0 }
