package build

import (
	"cmp"
	"iter"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// quantity is a place's number in one role.
type quantity struct {
	value
	role     role.Role
	list     *facts.List
	relation cell.Relation
	// faulty is set if a fault has been recorded for it.
	faulty bool
}

// given returns the quantity, or nil if none is given.
func (q quantity) given() *uncertain.Number {
	switch q.meaning {
	case cell.Infinite:
		return new(reading.Unlimited())
	case cell.Number:
		return new(q.number)
	}
	return nil
}

func (q quantity) stated() bool {
	return q.meaning == cell.Number || q.meaning == cell.Infinite || q.faulty
}

func (q quantity) isZero() bool { return q.meaning == cell.Number && q.number.High() == 0 }

// amounts is a place's supplies or demands in one period, of one product or with product 0 of any.
type amounts struct {
	variant
	quantities []quantity
}

func (a amounts) of(r role.Role) quantity {
	if i := slices.IndexFunc(a.quantities, func(q quantity) bool { return q.role == r }); i >= 0 {
		return a.quantities[i]
	}
	return quantity{}
}

// any reports whether a quantity of the place, for any product, passes the test.
func (p *place) any(test func(quantity) bool) bool {
	return slices.ContainsFunc(p.amounts, func(a amounts) bool { return slices.ContainsFunc(a.quantities, test) })
}

func (p *place) amountsOf(v variant) amounts {
	stride := 1
	if len(p.amounts) > 0 {
		stride = periodIndex(p.amounts[len(p.amounts)-1].period) + 1
	}
	for i := periodIndex(v.period); i < len(p.amounts); i += stride {
		if p.amounts[i].product == v.product {
			return p.amounts[i]
		}
	}
	return amounts{variant: v}
}

// readQuantities reads each place's supplies or demands, for each product that it has them for, and each period.
func (b *builder) readQuantities() {
	b.pair()
	b.findNegatedDemands()
	b.demandsByPeriod = b.hasDemandsByPeriod() || b.orders != nil
	for j := range b.destinations.places {
		b.readAmounts(b.destinations, j, []role.Role{role.Demand, role.MinDemand, role.MaxDemand})
		b.checkDemandOfAllPeriods(j)
	}
	for i := range b.sources.places {
		b.readAmounts(b.sources, i, []role.Role{role.Supply, role.MinSupply, role.Throughput})
	}
	b.settleSigns()
}

func (b *builder) readAmounts(s *side, place int, roles []role.Role) {
	p, products := &s.places[place], b.productsOf(s, place, roles)
	p.amounts = make([]amounts, 0, len(products)*b.periodCount())
	for _, product := range products {
		for period := range b.periods() {
			a := amounts{variant: variant{product: product, period: period}}
			for _, r := range roles {
				q := b.amount(s, place, r, a.variant)
				if r == role.Supply || r == role.Throughput {
					q = b.required(q, p, r, a.variant, nil)
				}
				if q.list != nil {
					a.quantities = append(a.quantities, q)
				}
			}
			p.amounts = append(p.amounts, a)
		}
		if product != 0 && !slices.Contains(b.products, product) {
			b.products = append(b.products, product)
		}
	}
}

// listsFor yields the lists that hold in a period: those for all periods, and then its own, with the period of each.
func (s *side) listsFor(period int32) iter.Seq2[*joined, int32] {
	return func(yield func(*joined, int32) bool) {
		for _, own := range []int32{0, period}[:min(period+1, 2)] {
			for i := range s.listsIn[own] {
				if !yield(&s.listsIn[own][i], own) {
					return
				}
			}
		}
	}
}

// amount reads a supply or a demand. A place on both sides that has a Supply and a different Capacity has the latter as its throughput.
func (b *builder) amount(s *side, place int, r role.Role, v variant) quantity {
	if s.places[place].opposite == nil || r != role.Supply && r != role.Throughput {
		return b.quantity(s, place, r, v, nil)
	}
	var supply, capacity grid.Cell
	for _, l := range s.lists {
		if l.Role != role.Supply || len(l.lines[place]) == 0 || l.Implied != 0 {
			continue
		}
		if c := l.At(l.lines[place][0]).Cell(); l.IsCapacity() {
			capacity = cmp.Or(capacity, c)
		} else {
			supply = cmp.Or(supply, c)
		}
	}
	hasBoth := supply.Kind != grid.Blank && capacity.Kind != grid.Blank
	if !hasBoth || supply.String() == capacity.String() {
		return b.quantity(s, place, r, v, nil)
	}
	q := b.quantity(s, place, role.Supply, v, func(l *facts.List) bool { return l.IsCapacity() == (r == role.Throughput) })
	q.role = r
	return q
}

// productsOf returns the products that a place has a number in some role for, with 0 for all.
func (b *builder) productsOf(s *side, place int, roles []role.Role) (products []int32) {
	for _, l := range s.lists {
		if !slices.Contains(roles, l.Role) {
			continue
		}
		lines := l.lines[place]
		if l.product == nil {
			lines = lines[:min(1, len(lines))]
		}
		for _, line := range lines {
			product := b.productIn(l, line)
			if !slices.Contains(products, product) && (product == 0 || l.At(line).Cell().Kind != grid.Blank) {
				products = append(products, product)
			}
			b.limitProducts(s, place, l, line)
		}
	}
	return products
}

// productIn returns the product of a list's line. A number that is for several together is for all that its place has.
func (b *builder) productIn(l joined, line int) int32 {
	if l.product == nil {
		return 0
	}
	if word := b.wordAt(l.product, l.At(line).Pos); b.listed[word] == nil {
		return word
	}
	return 0
}

// limitProducts keeps a source to the products that its line lists.
func (b *builder) limitProducts(s *side, place int, l joined, line int) {
	if l.product == nil {
		return
	}
	at, p := l.At(line), &s.places[place]
	switch listed := b.listed[b.wordAt(l.product, at.Pos)]; {
	case listed == nil || !b.isGiven(at):
	case s.source:
		p.only = append(p.only, listed...)
	default:
		b.Failf(at, "this %s of %s is for several products together: give each its own", l.Role.Noun(), cell.Quote(p.name))
	}
}

// quantity reads a place's number in one role, for just that product, from the lists that pass the test.
// Order lines add up, and so do costs of different kinds. A number for the period goes before one for all periods.
func (b *builder) quantity(s *side, place int, r role.Role, v variant, test func(*facts.List) bool) (q quantity) {
	lots := b.lots[:0]
	for l, period := range s.listsFor(v.period) {
		if l.Role != r || len(l.lines[place]) == 0 {
			continue
		}
		if test != nil && !test(l.List) {
			continue
		}
		if l.Implied != 0 {
			return implied(l.List)
		}
		own, firstBound := lot{kind: l.CostKind()}, l.BoundOf(l.At(l.lines[place][0]).Pos)
		for n, line := range l.lines[place] {
			at := l.At(line)
			if l.adds && n > 0 && l.BoundOf(at.Pos) == firstBound {
				own.line++
			}
			if b.productIn(*l, line) == v.product {
				lots = append(lots, lotPart{own, part{at, l.BoundOf(at.Pos), variant{period: period}}})
				q.list, q.relation = l.List, max(q.relation, l.Relation(line))
			}
		}
	}
	slices.SortStableFunc(lots, func(x, y lotPart) int { return cmp.Or(cmp.Compare(x.kind, y.kind), x.line-y.line) })
	for q.role, b.lots = r, lots; len(lots) > 0; {
		b.parts = b.parts[:0]
		for own := lots[0].lot; len(lots) > 0 && lots[0].lot == own; lots = lots[1:] {
			b.parts = append(b.parts, lots[0].part)
		}
		b.addLot(&q, narrowToPeriod(b.parts), s.places[place].name)
	}
	return q
}

// tell notes that a warning has spoken of a list, and so of the other periods in its table.
func (b *builder) tell(list *facts.List) {
	b.told[list] = true
	for i := range b.Lists {
		if l := &b.Lists[i]; l.Table == list.Table && l.Role == list.Role && b.isByPeriod(&l.Series) {
			b.told[l] = true
		}
	}
}

// lot is one of the numbers that add up to a place's: an order line, or a kind of cost.
type lot struct {
	kind label.Hint
	line int
}

type lotPart struct {
	lot
	part
}

func implied(v *facts.List) quantity {
	q := quantity{role: v.Role, list: v, value: value{meaning: cell.Infinite}}
	if v.Implied == facts.One {
		q.number, q.meaning = uncertain.Exact(1), cell.Number
	}
	return q
}

// check records a fault if a value cannot stand in its role, and reports whether it can.
func (b *builder) check(q *quantity, v value, name string) bool {
	penalty := q.role == role.ShortageCost || q.role == role.CoverCost
	floor := slices.Contains([]role.Role{role.MinSupply, role.MinDemand, role.OpeningStock, role.MinStock, role.ClosingStock}, q.role)
	neverNegative := q.role.IsAmount() || penalty || q.role == role.FixedCost
	mustBeFinite := floor || !q.role.IsAmount() && !penalty
	switch {
	case v.meaning == cell.Number && q.list.Form != facts.ByLanes && neverNegative:
		b.CheckQuantity(v.at, v.number, q.role.Noun(), name)
	case v.meaning == cell.All && q.role != role.MinSupply, v.meaning == cell.Infinite && mustBeFinite:
		b.Failf(v.at, "the %s of %s cannot be %s: write a number", q.role.Noun(), name, cell.Quote(v.at.Cell().String()))
		return false
	}
	return true
}

func (b *builder) addLot(q *quantity, parts []part, name string) {
	v, ok := b.read(parts, func() string { return "the " + q.role.Noun() + " of " + name })
	if b.negatedDemands && q.role == role.Demand && v.number.Low() < 0 {
		v.number = v.number.Neg()
	}
	ok = ok && b.check(q, v, name)
	switch q.faulty = q.faulty || !ok; {
	case q.meaning == cell.Number && v.meaning == cell.Number:
		if q.number = sum(q.number, v.number); q.role.IsAmount() && !b.told[q.list] {
			b.tell(q.list)
			b.Warnf(v.at, "%s has several lines in %s, and like every such place has their sum as its %s", cell.Quote(name), b.Where(q.list.Area()), q.role.Noun())
		}
	case q.at.Grid == nil, v.meaning == cell.Infinite: // the first value, or no limit
		q.value = v
	case v.meaning == cell.Number && q.meaning != cell.Infinite:
		q.value = v
	}
}
