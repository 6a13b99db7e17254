package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// addPlaces gives the problem a destination and a source for each place, product and period, and pairs those of the hubs.
func (b *builder) addPlaces() {
	b.hasHubs = slices.ContainsFunc(b.sources.places, func(p place) bool { return p.hub })
	b.p.Sources = slices.Grow(b.p.Sources, len(b.sources.places)*b.periodCount())
	b.p.Destinations = slices.Grow(b.p.Destinations, len(b.destinations.places)*b.periodCount())
	for j := range b.destinations.places {
		p := &b.destinations.places[j]
		for _, product := range b.productsAt(p) {
			p.rows = append(p.rows, row{int32(len(b.p.Destinations)), product})
			for period := range b.periods() {
				b.p.Destinations = append(b.p.Destinations, b.destination(j, p.amountsOf(variant{product: product, period: period})))
			}
		}
	}
	for i := range b.sources.places {
		p := &b.sources.places[i]
		for _, product := range b.productsAt(p) {
			p.rows = append(p.rows, row{int32(len(b.p.Sources)), product})
			for period := range b.periods() {
				b.p.Sources = append(b.p.Sources, b.sourceOf(i, p.amountsOf(variant{product: product, period: period})))
			}
		}
		for k := range p.rows {
			for period := range b.periods() {
				b.addHub(p, k, period)
			}
		}
	}
	if len(b.p.Sources) == 0 || len(b.p.Destinations) == 0 {
		b.Failf(grid.Spot{Grid: b.Home, Pos: b.At}, "no place has an open lane or a quantity: fill in the rates, the supplies and the demands")
	}
}

// productsAt returns the products that a place has a row for: none if it is no place, and just 0 if it serves them all.
func (b *builder) productsAt(p *place) (products []int32) {
	if p.hub && len(b.products) > 0 {
		return b.products
	}
	declared := p.hub || p.quantified() || p.listed
	if !declared && !b.isOpen(p) && !p.any(quantity.stated) {
		return nil
	}
	for _, a := range p.amounts {
		isNew := a.product != 0 && !slices.Contains(products, a.product)
		if isNew && !p.hub && slices.ContainsFunc(a.quantities, quantity.stated) {
			products = append(products, a.product)
		}
	}
	for _, product := range p.stocked {
		isNew := product != 0 && !slices.Contains(products, product)
		if isNew && p.opensWithStock && (len(products) > 0 || !p.quantified()) {
			products = append(products, product) // it may have nothing of it but its opening stock
		}
	}
	if len(products) == 0 {
		return []int32{0}
	}
	return products
}

// attribute reads a place's price or cost for a product, or failing that for all.
func (b *builder) attribute(s *side, place int, r role.Role, v variant, test func(*facts.List) bool) quantity {
	q, p := b.quantity(s, place, r, v, test), &s.places[place]
	if v.product != 0 && !q.stated() {
		q = b.quantity(s, place, r, variant{period: v.period}, test)
	}
	if len(p.periodic) == 0 || !s.source && r != role.HoldingCost && !p.amountsOf(v).hasSome() {
		return q // a customer needs no price in a period in which it takes nothing
	}
	return b.required(q, p, r, v, test)
}

// hasSome reports whether one of the amounts is more than 0.
func (a amounts) hasSome() bool {
	return slices.ContainsFunc(a.quantities, func(q quantity) bool { return q.stated() && !q.isZero() })
}

func (q quantity) finite() *uncertain.Number {
	if q.meaning != cell.Number {
		return nil
	}
	return q.given()
}

// missing records that a place lacks its supply or demand.
func (b *builder) missing(s *side, p *place, r role.Role, q quantity) {
	hint := ""
	lanesBothWays := p.opposite != nil && b.isOpen(p) && b.isOpen(p.opposite)
	if lanesBothWays && !b.Hubs.None {
		hint = "; if it passes goods on, add the row \"hubs, all\""
	}
	switch {
	case q.faulty:
	case q.at.Grid != nil:
		b.Failf(q.at, "%s has no %s: write a number, 0 if there is none, or \"no limit\"%s", cell.Quote(p.name), r.Noun(), hint)
	case len(s.lists) == 0:
		b.Failf(p.at, "%s has no %s: add a list of the places with theirs%s", cell.Quote(p.name), r.Noun(), hint)
	default:
		i := slices.IndexFunc(s.lists, func(v joined) bool { return v.Role == r || r == role.Demand && v.Role.IsQuantity() })
		b.Failf(p.at, "%s has no %s: add it to the list at %s, or spell the name as it is there%s", cell.Quote(p.name), r.Noun(), b.Where(s.lists[max(i, 0)].Table.Area), hint)
	}
}

func (b *builder) sourceOf(i int, a amounts) model.Source {
	s, p := b.sources, &b.sources.places[i]
	supply, floor := a.of(role.Supply), a.of(role.MinSupply)
	source := model.Source{
		Name: p.name, Product: b.words[a.product], Period: periodIndex(a.period), Supply: reading.Unlimited(), MinSupply: floor.number, ShipAll: floor.meaning == cell.All,
		BuyPrice:  b.attribute(s, i, role.BuyPrice, a.variant, nil).number,
		FixedCost: b.attribute(s, i, role.FixedCost, variant{period: a.period}, nil).finite(),
		CoverCost: b.attribute(s, i, role.CoverCost, a.variant, nil).finite(),
	}
	source.ProductionCost, source.HandlingCost = b.sourceCosts(i, a.variant)
	if throughput := a.of(role.Throughput); !supply.stated() && !b.hasHubs && throughput.stated() {
		supply = throughput
	}
	switch n := supply.given(); {
	case p.hub && (n == nil || b.limitsThroughput(p, supply)), n == nil && p.opensWithStock:
		source.Supply = uncertain.Exact(0)
	case n == nil:
		b.missing(s, p, role.Supply, supply)
	case supply.relation == cell.AtLeast && supply.meaning == cell.Number:
		source.MinSupply = *n
	default:
		source.Supply = *n
		if supply.relation == cell.Equal && b.openDemand && supply.meaning == cell.Number {
			source.ShipAll = true
		}
	}
	b.checkSupply(p, source, supply, floor)
	return source
}

func (b *builder) checkSupply(p *place, source model.Source, supply, floor quantity) {
	stockAtHub := p.staged && source.Supply.High() > 0 && !b.Counted
	startsLaterStage := p.stages > 1 && p.stages&1 == 0 && !p.hub
	hasCapacity := func() bool { return supply.stated() && supply.list.IsCapacity() }
	switch {
	case stockAtHub && !b.told[supply.list] && b.holdsLanes(supply.list.Table):
		b.tell(supply.list)
		b.Warnf(supply.at, "%s was read as stock that the hubs have of their own: head it Capacity if it is the most that they can pass on", cell.Quote(supply.list.Heading))
	case source.ShipAll && supply.meaning == cell.Infinite:
		b.Failf(floor.at, "%s cannot ship all of a supply that has no limit: write a number", cell.Quote(p.name))
	case startsLaterStage && hasCapacity() && b.isFed(p):
		b.Warnf(p.at, "no lane leads to %s, so its capacity was read as a supply of its own: check how the name is spelt", cell.Quote(p.name))
	}
}

// isFed reports whether other sources of a place's stage are hubs.
func (b *builder) isFed(p *place) bool {
	return slices.ContainsFunc(b.sources.places, func(o place) bool { return o.staged && o.stages&p.stages != 0 })
}

func (b *builder) destination(j int, a amounts) model.Destination {
	s, p := b.destinations, &b.destinations.places[j]
	demand, floor, ceiling := a.of(role.Demand), a.of(role.MinDemand), a.of(role.MaxDemand)
	price := b.attribute(s, j, role.SellPrice, a.variant, nil)
	d := model.Destination{
		Name: p.name, Product: b.words[a.product], Period: periodIndex(a.period),
		Demand: demand.given(), MinDemand: floor.number, MaxDemand: ceiling.given(), SellPrice: price.number,
		ShortageCost: b.attribute(s, j, role.ShortageCost, a.variant, nil).finite(),
		SurplusCost:  b.attribute(s, j, role.SurplusCost, a.variant, nil).number,
	}
	if !p.hub {
		ships := p.opposite != nil && (p.opposite.quantified() || b.isOpen(p.opposite))
		d.HandlingCost = b.attribute(s, j, role.HandlingCost, a.variant, func(v *facts.List) bool { return v.Receiving || !ships && p.namesake == 0 }).number
	}
	blankPrice := price.at.Grid != nil && price.meaning == cell.Empty && !price.faulty
	if blankPrice && (a.hasSome() || a.period == 0 && !p.allZero()) {
		b.Failf(price.at, "the sell price of %s is blank: write a number, or 0", p.name)
	}
	b.checkShared(p, a)
	return b.settleDemand(d, p, a)
}

// settleDemand gives a destination the demand that its signs, or its lack of one, stand for.
func (b *builder) settleDemand(d model.Destination, p *place, a amounts) model.Destination {
	s := b.destinations
	demand, floor, ceiling := a.of(role.Demand), a.of(role.MinDemand), a.of(role.MaxDemand)
	switch lacks := d.Demand == nil && d.MaxDemand == nil && floor.meaning != cell.Number; {
	case lacks && p.hub, lacks && b.demandsByPeriod && !b.hasSupplyOnly(p):
		d.Demand = new(uncertain.Exact(0))
	case lacks && !floor.faulty && !ceiling.faulty:
		b.missing(s, p, role.Demand, firstFound(demand, ceiling, floor))
	case d.MaxDemand == nil && (demand.meaning == cell.Infinite || demand.relation == cell.AtMost):
		d.Demand, d.MaxDemand, b.openDemand = nil, d.Demand, true
	case demand.meaning == cell.Infinite:
		d.Demand = nil
	case demand.relation == cell.AtLeast:
		b.AtLeast, b.openDemand = append(b.AtLeast, len(b.p.Destinations)), true
	}
	return d
}

// hasSupplyOnly reports whether a place with no demand in any period is listed with a supply. Its lanes then lead the wrong way.
func (b *builder) hasSupplyOnly(p *place) bool {
	if len(p.amounts) > 0 || len(p.stocked) > 0 || p.opposite != nil {
		return false
	}
	return slices.ContainsFunc(b.Tables, func(t *facts.Table) bool {
		return slices.ContainsFunc(t.Lists, func(l *facts.Series) bool {
			i := l.Places.Find(p.id)
			return l.Role == role.Supply && i >= 0 && b.isNotZero(l.First(i))
		})
	})
}

func firstFound(quantities ...quantity) quantity {
	return quantities[max(0, slices.IndexFunc(quantities, func(q quantity) bool { return q.at.Grid != nil }))]
}

// checkShared refuses a demand for any product at a place that has a row for each.
func (b *builder) checkShared(p *place, a amounts) {
	for _, q := range p.amountsOf(variant{period: a.period}).quantities {
		if a.product != 0 && q.stated() && !q.isZero() {
			b.Failf(q.at, "this %s of %s names no product, though others do: say which product it is for", q.role.Noun(), cell.Quote(p.name))
		}
	}
}

// addHub pairs one of a place's sources with its destination. A source that is no hub gets
// an idle destination if it has a ceiling on all that it ships beside its supplies.
func (b *builder) addHub(p *place, k int, period int32) {
	ceiling := func(a amounts) *uncertain.Number {
		supply, throughput := a.of(role.Supply), a.of(role.Throughput)
		own := slices.ContainsFunc(p.rows, func(r row) bool { return r.product == a.product })
		limitable := p.hub || supply.stated() || !own
		switch {
		case throughput.stated() && limitable:
			return throughput.finite()
		case p.hub && b.limitsThroughput(p, supply), !p.hub && !own:
			return supply.finite()
		case !own && supply.stated() && !supply.isZero():
			b.Failf(supply.at, "this supply of the hub %s names no product, though others do: say which product it is for", cell.Quote(p.name))
		}
		return nil
	}
	r := p.rows[k]
	hub := model.Hub{Source: int(r.in(period)), Throughput: ceiling(p.amountsOf(variant{product: r.product, period: period}))}
	if shared := ceiling(p.amountsOf(variant{period: period})); r.product != 0 && shared != nil {
		if hub.Throughput != nil {
			b.Failf(p.at, "%s has a throughput for each product and one for all of them: keep one or the other", cell.Quote(p.name))
		}
		hub.Throughput, hub.Shared = shared, len(p.rows) > 1
	}
	switch {
	case p.hub:
		hub.Destination = int(p.opposite.rows[k].in(period))
	case hub.Throughput == nil:
		return
	case p.opposite != nil && len(p.opposite.rows) > 0:
		b.Failf(p.at, "%s has a supply, a demand and a ceiling on all that it ships: add the row \"hubs, %s\" if it passes goods on, or give its market another name", cell.Quote(p.name), p.name)
	default:
		hub.Destination = len(b.p.Destinations)
		b.p.Destinations = append(b.p.Destinations, model.Destination{Name: p.name, Product: b.words[r.product], Period: periodIndex(period), Demand: new(uncertain.Exact(0))})
	}
	b.p.Hubs = append(b.p.Hubs, hub)
}
