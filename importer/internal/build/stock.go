package build

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file reads what a place can keep from one period to the next.

// store is a place that may keep goods.
type store struct {
	*builder
	*place
	side  *side
	index int
}

// leaveOutStock takes the numbers of stock, and the lead times, out of a problem that has no periods.
func (b *builder) leaveOutStock() {
	needsPeriods := func(s *facts.Series) bool {
		if !s.Role.IsStock() && s.Role != role.LeadTime {
			return false
		}
		b.Suspect(s.Area(), s.Heading, "it is of use only in a plan over several periods")
		return true
	}
	b.Lists = slices.DeleteFunc(b.Lists, func(l facts.List) bool { return needsPeriods(&l.Series) })
	b.Terms = slices.DeleteFunc(b.Terms, func(l facts.Lanes) bool { return needsPeriods(&l.Series) })
}

// findStores marks the places that a list gives some number of stock.
func (b *builder) findStores() {
	for _, s := range []*side{b.sources, b.destinations} {
		for _, l := range s.lists {
			if !l.Role.IsStock() {
				continue
			}
			b.checkHoldingCost(l)
			for i, lines := range l.lines {
				if st := (store{b, &s.places[i], s, i}); st.isMeantBy(l.List) {
					st.note(l, lines)
				}
			}
		}
	}
}

// isMeantBy tells a plant from a market of the same name. A hub's stock is its source's.
func (st store) isMeantBy(l *facts.List) bool {
	switch {
	case st.hub:
		return st.side.source
	case st.opposite == nil || !st.opposite.quantified() && !st.isOpen(st.opposite):
		return st.namesake == 0 || l.Receiving != st.side.source
	}
	return l.Receiving != st.side.source
}

func (st store) note(l joined, lines []int) {
	for _, line := range lines {
		if class := cell.Classify(l.At(line).Cell()); class == cell.Blank || class == cell.Dash {
			continue
		}
		if product := st.productIn(l, line); !slices.Contains(st.stocked, product) {
			st.stocked = append(st.stocked, product)
		}
		if l.Role == role.OpeningStock && st.isNotZero(l.At(line)) {
			st.opensWithStock = true
		}
	}
}

// checkHoldingCost refuses one that is a share of what the goods are worth.
func (b *builder) checkHoldingCost(l joined) {
	if l.Role != role.HoldingCost {
		return
	}
	if at := l.First(0); strings.Contains(l.Heading, "%") || l.Label.Says(label.Percentage) || cell.IsPercentage(at) {
		b.Failf(at, "the holding cost in %s is a percentage, and what the goods are worth is not modelled: give the money that one unit costs in a period", b.Where(l.Area()))
	}
}

// addStocks gives the problem a stock for each product and period of the places that keep goods.
func (b *builder) addStocks() {
	for _, s := range []*side{b.sources, b.destinations} {
		for i := range s.places {
			st := store{b, &s.places[i], s, i}
			if len(st.stocked) == 0 {
				continue
			}
			for _, r := range st.rows {
				st.add(r)
			}
			st.checkProducts()
			st.checkLoneProducts()
		}
	}
}

func (st store) add(r row) {
	product := r.product
	if product == 0 && len(st.products) == 1 {
		product = st.products[0]
	}
	if !slices.Contains(st.stocked, product) && !slices.Contains(st.stocked, 0) {
		return
	}
	for period := range st.periods() {
		v := variant{product: product, period: period}
		stock := model.Stock{Place: int(r.in(period)), AtDestination: !st.side.source}
		stock.HoldingCost = st.attribute(st.side, st.index, role.HoldingCost, v, st.isMeantBy).number
		own, shared := st.limit(role.MinStock, v)
		stock.Min, stock.SharedMin = own.number, shared.number
		own, shared = st.limit(role.MaxStock, v)
		stock.Max, stock.SharedMax = own.finite(), shared.finite()
		if period == 1 {
			stock.Opening = st.opening(v)
		}
		if int(period) == st.periodCount() {
			own, shared = st.once(role.ClosingStock, v, "last")
			stock.Closing, stock.SharedClosing = own.number, shared.number
		}
		st.p.Stocks = append(st.p.Stocks, stock)
	}
}

// limit reads a bound on the stock of one product, and the bound on that of all together.
func (st store) limit(r role.Role, v variant) (own, shared quantity) {
	own = st.quantity(st.side, st.index, r, v, st.isMeantBy)
	if v.product == 0 {
		return own, quantity{}
	}
	shared = st.quantity(st.side, st.index, r, variant{period: v.period}, st.isMeantBy)
	if len(st.rows) == 1 && !own.stated() {
		return shared, quantity{}
	}
	return own, shared
}

// once is limit for a number of the first or the last period. A list by period may repeat it in the others, or leave it out.
func (st store) once(r role.Role, v variant, which string) (own, shared quantity) {
	own, shared = st.limit(r, v)
	for period := range st.periods() {
		otherOwn, otherShared := st.limit(r, variant{product: v.product, period: period})
		for _, pair := range [][2]quantity{{own, otherOwn}, {shared, otherShared}} {
			if other := pair[1]; other.stated() && !other.isZero() && !other.equal(pair[0].value) {
				st.Failf(other.at, "the %s of %s is for the %s period, %s, but here it has another: keep one, or add the row \"Ignore, %s\"",
					r.Noun(), cell.Quote(st.name), which, st.periodName(v.period), st.Address(other.list.Area()))
				return own, shared
			}
		}
	}
	return own, shared
}

func (st store) opening(v variant) uncertain.Number {
	own, shared := st.once(role.OpeningStock, v, "first")
	if shared.stated() && !shared.isZero() {
		st.Failf(shared.at, "this opening stock of %s names no product, though it has several: say which product it is", cell.Quote(st.name))
	}
	return own.number
}

// checkLoneProducts refuses a hub's opening stock of a product, where nothing that is supplied or wanted has one.
func (st store) checkLoneProducts() {
	namesProduct := func(r row) bool { return r.product != 0 }
	if st.hub && len(st.products) == 0 && slices.ContainsFunc(st.rows, namesProduct) {
		st.Failf(grid.Spot{}, "the opening stock of %s names a product, and no supply or demand does: give those a column Product, or remove that of the stock", cell.Quote(st.name))
	}
}

// checkProducts refuses a plant that makes its products on one capacity and keeps them apart, which takes two places.
func (st store) checkProducts() {
	if !st.side.source || st.hub || len(st.products) < 2 {
		return
	}
	supply := st.amountsOf(variant{period: 1}).of(role.Supply)
	keepsApart := slices.ContainsFunc(st.stocked, func(product int32) bool { return product != 0 })
	hasRowForEach := len(st.rows) > 0 && st.rows[0].product != 0
	if supply.meaning == cell.Number && (keepsApart || hasRowForEach) {
		st.Failf(supply.at, "%s has one supply for all its products and keeps them apart, which is not modelled in one place: give its stock to a place of its own, with a lane from %s at a rate of 0",
			cell.Quote(st.name), st.name)
	}
}

// sourceCosts reads what a source pays on a unit when it is made, and when it is shipped. With no periods, the two are one.
func (b *builder) sourceCosts(i int, v variant) (production, handling uncertain.Number) {
	s, p := b.sources, &b.sources.places[i]
	isOwn := func(l *facts.List) bool { return !l.Receiving || p.hub }
	if !b.hasPeriods() || p.hub && !p.makes {
		return production, b.attribute(s, i, role.HandlingCost, v, isOwn).number
	}
	isOfMaking := func(l *facts.List) bool { return l.CostKind() == label.Making || l.CostKind() == 0 && !p.hub }
	production = b.attribute(s, i, role.HandlingCost, v, func(l *facts.List) bool { return isOwn(l) && isOfMaking(l) }).number
	handling = b.attribute(s, i, role.HandlingCost, v, func(l *facts.List) bool { return isOwn(l) && !isOfMaking(l) }).number
	return production, handling
}

// findMakers marks the hubs that have a supply of their own. Any other pays its cost of production on what it passes on.
func (b *builder) findMakers() {
	if !b.hasPeriods() {
		return
	}
	for i := range b.sources.places {
		p := &b.sources.places[i]
		p.makes = p.hub && p.any(func(q quantity) bool {
			return q.role == role.Supply && q.stated() && !q.isZero() && !b.limitsThroughput(p, q)
		})
		if p.hub && !p.makes && len(p.stocked) > 0 {
			b.warnOfMakingAtHub(i)
		}
	}
}

func (b *builder) warnOfMakingAtHub(i int) {
	for _, l := range b.sources.lists {
		if l.CostKind() != label.Making || len(l.lines[i]) == 0 || b.Counted {
			continue
		}
		if at := l.At(l.lines[i][0]); b.isNotZero(at) {
			b.Warnf(grid.Spot{}, "the plants that are supplied by others keep goods as they arrive, and use their capacity and pay their production cost when they ship: to keep finished goods, give the stock to a place of its own after each, or add the row \"counted, yes\" to end this warning")
			return
		}
	}
}
