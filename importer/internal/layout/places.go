package layout

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/reading"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// side is a problem's sources or its destinations, with the vectors that describe them.
type side struct {
	*table.Places
	// home holds the table that each place was taken from.
	home    []*table.Table
	kind    string
	vectors []*vector
	// indexes holds, for each vector, each place's index in it or −1.
	indexes [][]int
}

func (s *side) spot(i int) grid.Spot { return s.home[i].Spot(s.List[i].At) }

// newSide settles who the places of one side are.
func (b *builder) newSide(places *table.Places, source bool) *side {
	t := b.first().table
	s := &side{Places: places, home: slices.Repeat([]*table.Table{t}, places.Len()), kind: "Destination"}
	if source {
		s.kind = "Source"
	}
	for _, v := range b.vectors {
		if v.role.OfSource() == source {
			s.vectors = append(s.vectors, v)
		}
	}
	if v := s.vectors[0]; t.Written && t.Routes != nil {
		s.Places, s.home = v.places, slices.Repeat([]*table.Table{v.table}, v.places.Len())
	}
	b.checkNames(s.Places, s.home[0])
	if t.Routes != nil && !t.Written {
		b.warnOfNearNames(s)
	}
	for _, v := range s.vectors {
		if v.places != s.Places {
			b.checkNames(v.places, v.table)
			b.takeExtras(s, v)
		}
	}
	for _, v := range s.vectors {
		indexes, _ := s.Match(v.places)
		if s.indexes = append(s.indexes, indexes); v.places != places && v.places.Named != places.Named && !alignedWith(v, places) {
			b.Warnf(v.table.Spot(v.area().First), "%s was matched to the rates by position, since one of them has no names", strings.ToLower(v.role.String()))
		}
	}
	return s
}

func (b *builder) checkNames(places *table.Places, t *table.Table) {
	if !places.Named {
		return
	}
	b.CheckNames(places.Names(), func(i int) grid.Spot { return t.Spot(places.List[i].At) })
	for _, e := range places.List {
		if c := t.Grid.At(e.At); e.Name == "" {
			b.Failf(t.Spot(e.At), "the row or column of this cell has no name: name its place")
		} else if c.Kind == grid.Error {
			b.Failf(t.Spot(e.At), "the formula for this place's name gives an error: mend it, or write the name itself")
		}
	}
}

// warnOfNearNames points out a slip that a route list would hide: "Lyon." is a place of its own, with Lyon's supply again.
func (b *builder) warnOfNearNames(s *side) {
	first := make(map[string]int, s.Len())
	for i, e := range s.List {
		key := label.Key(strings.Join(strings.FieldsFunc(e.Name, func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSpace(r) }), " "))
		if earlier, seen := first[key]; seen {
			b.Warnf(s.spot(i), "%s and %s are read as two places: if they are one, spell them alike", cell.Quote(e.Name), cell.Quote(s.List[earlier].Name))
		} else {
			first[key] = i
		}
	}
}

// takeExtras deals with the places of a list that the rates do not mention. A route list leaves their lanes closed.
func (b *builder) takeExtras(s *side, v *vector) {
	indexes, _ := v.places.Match(s.Places)
	var extra []table.Entry
	for k, e := range v.places.List {
		if indexes[k] >= 0 || !slices.ContainsFunc(v.parts(k, nil), b.isAboveZero) {
			continue
		}
		at, required := v.table.Spot(e.At), v.role == table.Demand || v.role == table.MinDemand || v.role == table.MinSupply
		switch routes := b.first().table.Routes != nil; {
		case e.Loose || !required || b.sharesLists:
			b.Warnf(at, "%s has no rates, so its %s was left out: check how the name is spelt", cell.Quote(e.Name), strings.ToLower(v.role.String()))
		case routes:
			b.Warnf(at, "no lane is listed for %s: check how the name is spelt", cell.Quote(e.Name))
			extra = append(extra, e)
		default:
			b.Failf(at, "%s has a %s but no rates in %s: add them, or spell the name as it is there",
				cell.Quote(e.Name), strings.ToLower(v.role.String()), b.Where(b.first().table.Area))
		}
	}
	if len(extra) > 0 {
		s.Places = &table.Places{Named: true, List: slices.Concat(s.List, extra)}
		s.home = append(s.home, slices.Repeat([]*table.Table{v.table}, len(extra))...)
	}
}

func (b *builder) isAboveZero(p part) bool {
	n, ok := b.source.Quiet(p.at.Cell())
	return ok && n.High() > 0
}

// names returns the places' names, taken from a list or made up if the rates have none.
func (s *side) names() []string {
	if s.Named {
		return s.Names()
	}
	for _, v := range s.vectors {
		if v.places.Named {
			return v.places.Names()
		}
	}
	names := make([]string, s.Len())
	for i := range names {
		names[i] = fmt.Sprint(s.kind, " ", i+1)
	}
	return names
}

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
	b.parts = b.parts[:0]
	for k, v := range s.vectors {
		if index := s.indexes[k][place]; v.role == role && index >= 0 {
			b.parts, q.relation = v.parts(index, b.parts), max(q.relation, v.relation(index))
		}
	}
	if len(b.parts) == 0 {
		return q
	}
	what := strings.ToLower(role.String())
	v, ok := b.read(b.parts, func() string { return "the " + what + " of " + name })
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
