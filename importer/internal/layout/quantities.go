package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// quantity is a place's number in one role.
type quantity struct {
	value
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
		return &q.number
	}
	return nil
}

func (b *builder) quantity(s *side, place int, name string, role table.Role) quantity {
	var q quantity
	signed := false
	b.parts = b.parts[:0]
	for k, v := range s.vectors {
		if index := s.indexes[k][place]; v.role == role && index >= 0 {
			b.parts, q.relation = v.parts(index, b.parts), max(q.relation, v.relation(index))
			signed = v.line.BothSides
		}
	}
	if len(b.parts) == 0 {
		return q
	}
	what := strings.ToLower(role.String())
	v, ok := b.read(b.parts, func() string { return "the " + what + " of " + name })
	if signed && v.number.Kind() == uncertain.KindExact {
		v.number = b.unsigned(s, v, name)
	}
	q.value, q.faulty = v, !ok
	isPrice := role == table.BuyPrice || role == table.SellPrice
	switch {
	case !ok:
	case v.meaning == cell.Number && !isPrice:
		b.CheckQuantity(v.at, v.number, what, name)
	case v.meaning == cell.All && role != table.MinSupply, v.meaning == cell.Infinite && (isPrice || role == table.MinSupply || role == table.MinDemand):
		b.Failf(v.at, "the %s of %s cannot be %s: write a number", what, name, cell.Quote(v.at.Cell().String()))
		q.faulty = true
	case v.meaning == cell.Empty && role == table.SellPrice:
		b.Failf(v.at, "the sell price of %s is blank: write a number, or 0", name)
	}
	return q
}

// unsigned drops the sign of a number in a column for both sides. Books differ on which side has the minus, but a side must agree with itself.
func (b *builder) unsigned(s *side, v value, name string) uncertain.Number {
	n := v.number.Low()
	if s.firstSigned = cmp.Or(s.firstSigned, n); n*s.firstSigned < 0 {
		b.Failf(v.at, "%s is a %s by its lanes, but its sign differs from that of the first: give them all the same sign", cell.Quote(name), strings.ToLower(s.kind))
	}
	return uncertain.Exact(math.Abs(n))
}

// missing records that a place lacks its supply or demand.
func (b *builder) missing(s *side, place int, name string, role table.Role, q quantity) {
	what := strings.ToLower(role.String())
	switch {
	case q.faulty:
	case q.at.Grid != nil:
		b.Failf(q.at, "%s has no %s: write a number, 0 if there is none, or \"no limit\"", cell.Quote(name), what)
	default:
		i := slices.IndexFunc(s.vectors, func(v *vector) bool { return v.role == role })
		b.Failf(s.spot(place), "%s has no %s: add it to the list at %s, or spell the name as it is there", cell.Quote(name), what, b.Where(s.vectors[max(i, 0)].table.Area))
	}
}

func (b *builder) readSources(s *side) []model.Source {
	sources := make([]model.Source, s.Len())
	for i, name := range s.names() {
		supply, floor := b.quantity(s, i, name, table.Supply), b.quantity(s, i, name, table.MinSupply)
		source := model.Source{Name: name, Supply: reading.Unlimited(), MinSupply: floor.number, ShipAll: floor.meaning == cell.All}
		source.BuyPrice = b.quantity(s, i, name, table.BuyPrice).number
		switch n := supply.given(); {
		case n == nil:
			b.missing(s, i, name, table.Supply, supply)
		case supply.relation == cell.AtLeast && supply.meaning == cell.Number:
			source.MinSupply = *n
		default:
			source.Supply = *n
			source.ShipAll = source.ShipAll || supply.relation == cell.Equal && b.openDemand && supply.meaning == cell.Number
		}
		if source.ShipAll && supply.meaning == cell.Infinite {
			b.Failf(floor.at, "%s cannot ship all of a supply that has no limit: write a number", cell.Quote(name))
		}
		sources[i] = source
	}
	return sources
}

func (b *builder) readDestinations(s *side) []model.Destination {
	destinations := make([]model.Destination, s.Len())
	for j, name := range s.names() {
		demand, floor, ceiling := b.quantity(s, j, name, table.Demand), b.quantity(s, j, name, table.MinDemand), b.quantity(s, j, name, table.MaxDemand)
		d := model.Destination{Name: name, Demand: demand.given(), MinDemand: floor.number, MaxDemand: ceiling.given()}
		d.SellPrice = b.quantity(s, j, name, table.SellPrice).number
		switch {
		case d.Demand == nil && d.MaxDemand == nil && floor.meaning != cell.Number && !b.first().table.Written:
			if !floor.faulty && !ceiling.faulty {
				b.missing(s, j, name, table.Demand, firstFound(demand, ceiling, floor))
			}
		case d.MaxDemand == nil && (demand.meaning == cell.Infinite || demand.relation == cell.AtMost):
			d.Demand, d.MaxDemand, b.openDemand = nil, d.Demand, true
		case demand.meaning == cell.Infinite:
			d.Demand = nil
		case demand.relation == cell.AtLeast:
			b.AtLeast, b.openDemand = append(b.AtLeast, j), true
		}
		destinations[j] = d
	}
	return destinations
}

func firstFound(quantities ...quantity) quantity {
	return quantities[max(0, slices.IndexFunc(quantities, func(q quantity) bool { return q.at.Grid != nil }))]
}

// warnOfHubs points out a place that seems to pass goods on, which a transportation problem cannot do.
func (b *builder) warnOfHubs(p *model.Problem, sources *side) {
	receives := map[string]bool{}
	for _, d := range p.Destinations {
		if d.Demand != nil && d.Demand.High() == 0 {
			receives[label.Key(d.Name)] = true
		}
	}
	for i, s := range p.Sources {
		if len(receives) > 0 && s.Supply.High() == 0 && receives[label.Key(s.Name)] {
			b.Warnf(sources.spot(i), "%s is a source with no supply and a destination with no demand: goods are not passed on through it", cell.Quote(s.Name))
		}
	}
}
