package build

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// quantity is a place's number in one role.
type quantity struct {
	value
	role     table.Role
	vector   *spec.Vector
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

// amounts is a place's supplies or demands of one product, or with product 0 of any.
type amounts struct {
	product int32
	list    []quantity
}

func (a amounts) of(role table.Role) quantity {
	if i := slices.IndexFunc(a.list, func(q quantity) bool { return q.role == role }); i >= 0 {
		return a.list[i]
	}
	return quantity{}
}

// any reports whether a quantity of the place, for any product, passes the test.
func (p *place) any(test func(quantity) bool) bool {
	return slices.ContainsFunc(p.amounts, func(a amounts) bool { return slices.ContainsFunc(a.list, test) })
}

func (p *place) amountsOf(product int32) amounts {
	if i := slices.IndexFunc(p.amounts, func(a amounts) bool { return a.product == product }); i >= 0 {
		return p.amounts[i]
	}
	return amounts{product: product}
}

// readQuantities reads each place's supplies or demands, for each product that it has them for.
func (b *builder) readQuantities() {
	b.pair()
	for _, s := range []*side{b.destinations, b.sources} {
		roles := []table.Role{table.Demand, table.MinDemand, table.MaxDemand}
		if s.source {
			roles = []table.Role{table.Supply, table.MinSupply, table.Throughput}
		}
		for i := range s.places {
			for _, product := range b.productsOf(s, i, roles) {
				a := amounts{product: product}
				for _, role := range roles {
					if q := b.quantity(s, i, role, product, nil); q.vector != nil {
						a.list = append(a.list, q)
					}
				}
				if s.places[i].amounts = append(s.places[i].amounts, a); product != 0 && !slices.Contains(b.products, product) {
					b.products = append(b.products, product)
				}
			}
		}
	}
	b.settleSigns()
}

func (b *builder) productsOf(s *side, place int, roles []table.Role) (products []int32) {
	for _, v := range s.vectors {
		if !slices.Contains(roles, v.Role) {
			continue
		}
		for _, k := range v.entries[place] {
			for _, p := range v.Places.List[k].Parts {
				product := v.keys.of(p.Index).product
				if !slices.Contains(products, product) && (product == 0 || v.At(p.Index).Cell().Kind != grid.Blank) {
					products = append(products, product)
				}
				if !v.keys.any() {
					break
				}
			}
		}
	}
	return products
}

// quantity reads a place's number in one role, for just that product, from the vectors that pass the test.
// Order lines add up, and so do costs of different kinds.
func (b *builder) quantity(s *side, place int, role table.Role, product int32, test func(*spec.Vector) bool) (q quantity) {
	lots := b.lots[:0]
	for _, v := range s.vectors {
		if v.Role != role || test != nil && !test(v.Vector) {
			continue
		}
		for n, k := range v.entries[place] {
			if v.Implied != 0 {
				return implied(v.Vector)
			}
			own := lot{kind: v.CostKind()}
			if v.adds {
				own.line = n
			}
			for _, p := range v.Places.List[k].Parts {
				if v.keys.of(p.Index).product == product {
					lots, q.vector, q.relation = append(lots, lotPart{own, part{at: v.At(p.Index), bound: v.BoundOf(p)}}), v.Vector, max(q.relation, v.Relation(k))
				}
			}
		}
	}
	slices.SortStableFunc(lots, func(x, y lotPart) int { return cmp.Or(cmp.Compare(x.kind, y.kind), x.line-y.line) })
	for q.role, b.lots = role, lots; len(lots) > 0; {
		b.parts = b.parts[:0]
		for own := lots[0].lot; len(lots) > 0 && lots[0].lot == own; lots = lots[1:] {
			b.parts = append(b.parts, lots[0].part)
		}
		b.addLot(&q, b.parts, s.places[place].name)
	}
	return q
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

func implied(v *spec.Vector) quantity {
	q := quantity{role: v.Role, vector: v, value: value{meaning: cell.Infinite}}
	if v.Implied == spec.One {
		q.number, q.meaning = uncertain.Exact(1), cell.Number
	}
	return q
}

func (b *builder) addLot(q *quantity, parts []part, name string) {
	what := q.role.Noun()
	v, ok := b.read(parts, func() string { return "the " + what + " of " + name })
	isAmount := q.role <= table.Throughput && q.role != table.BuyPrice && q.role != table.SellPrice
	switch {
	case !ok:
	case v.meaning == cell.Number && q.vector.Line.Split != table.ByLanes && (isAmount || q.role == table.FixedCost || q.role == table.ShortageCost || q.role == table.CoverCost):
		b.CheckQuantity(v.at, v.number, what, name)
	case v.meaning == cell.All && q.role != table.MinSupply,
		v.meaning == cell.Infinite && (!isAmount && q.role != table.ShortageCost && q.role != table.CoverCost || q.role == table.MinSupply || q.role == table.MinDemand):
		b.Failf(v.at, "the %s of %s cannot be %s: write a number", what, name, cell.Quote(v.at.Cell().String()))
		ok = false
	}
	if q.vector.Scale != 0 {
		v.number = scale(v.number, uncertain.Exact(q.vector.Scale))
	}
	switch q.faulty = q.faulty || !ok; {
	case q.meaning == cell.Number && v.meaning == cell.Number:
		if q.number = sum(q.number, v.number); isAmount && !b.added[q.vector] {
			b.added[q.vector] = true
			b.Warnf(v.at, "%s has several lines in %s, and like every such place has their sum as its %s", cell.Quote(name), b.Where(q.vector.Area()), what)
		}
	case q.at.Grid == nil || v.meaning == cell.Infinite || v.meaning == cell.Number && q.meaning != cell.Infinite:
		q.value = v
	}
}

// settleSigns reads a column for both sides. Books differ on which side has the minus, but a side must agree
// with itself; and the sign of a place that both receives and ships says which of the two its number is.
func (b *builder) settleSigns() {
	signed := func(q *quantity) bool { return q.vector.Line.Split == table.ByLanes && q.meaning == cell.Number }
	each := func(s *side, visit func(p *place, q *quantity)) {
		for i := range s.places {
			for _, a := range s.places[i].amounts {
				for k := range a.list {
					if signed(&a.list[k]) {
						visit(&s.places[i], &a.list[k])
					}
				}
			}
		}
	}
	if !slices.ContainsFunc(b.Vectors, func(v spec.Vector) bool { return v.Line.Split == table.ByLanes }) {
		return
	}
	b.findOpenLanes()
	passes := func(p *place) bool { return p.opposite != nil && p.opposite.open }
	signs := map[*side]float64{}
	for _, s := range []*side{b.sources, b.destinations} {
		each(s, func(p *place, q *quantity) {
			if n := q.number.Central(); !passes(p) && n != 0 {
				signs[s] = cmp.Or(signs[s], math.Copysign(1, n))
			}
		})
	}
	signs[b.sources] = cmp.Or(signs[b.sources], -signs[b.destinations], 1)
	signs[b.destinations] = cmp.Or(signs[b.destinations], -signs[b.sources])
	for _, s := range []*side{b.sources, b.destinations} {
		each(s, func(p *place, q *quantity) {
			switch n := q.number.Central(); {
			case passes(p) && (!p.open || n*signs[s] < 0):
				q.number, q.meaning = uncertain.Number{}, cell.Empty
			case passes(p) && n != 0 && signs[b.sources] == signs[b.destinations]:
				b.Failf(q.at, "%s both receives and ships, so its number could be a supply or a demand: give the supplies and the demands opposite signs", cell.Quote(p.name))
			case n*signs[s] < 0:
				b.Failf(q.at, "%s is a %s by its lanes, but its sign differs from that of the first: give them all the same sign", cell.Quote(p.name), label.Key(s.kind()))
			case n < 0:
				q.number = q.number.Neg()
			}
		})
	}
}
