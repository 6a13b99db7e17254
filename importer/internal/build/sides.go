package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// side is a problem's sources or its destinations.
type side struct {
	source bool
	places []place
	// index finds a place by its name's ID. It is empty if the places are known by position alone.
	index map[string]int
	// first is the key that gave the first places.
	first *keys.Key
	lists []joined
	// listsIn holds, for each period, the lists with just their lines for it. Those for all periods come first.
	listsIn [][]joined
}

// place is a source or a destination, for all its products and periods.
type place struct {
	name, id string
	at       grid.Spot
	// stages has a bit for each stage in which the place is on this side.
	stages uint32
	// namesake is the index of a hub that has the same name, and is the one meant in the other stages; or 0.
	namesake int
	// opposite is the place of the same name on the other side, or nil.
	opposite *place
	// amounts holds those of each product, for one period after another.
	amounts []amounts
	// periodic lists the numbers that it has by period.
	periodic []periodic
	// stocked lists the products that it has some number of stock for, with 0 for all.
	stocked []int32
	// makes is set for a hub that has a supply of its own.
	makes, opensWithStock bool
	// only lists the products that it is limited to, if its supply is for several together.
	only []int32
	// open is set if it has an open lane to another place, and listed if only a list names it.
	open, listed, hub, staged bool
	// rows holds its sources, or its destinations, in the problem.
	rows []row
}

// row is a source or a destination of the problem. Those of its further periods follow it.
type row struct{ index, product int32 }

// in returns the number of a row's source or destination in a period.
func (r row) in(period int32) int32 { return r.index + int32(periodIndex(period)) }

// joined is a list with its lines for each place of a side.
type joined struct {
	*facts.List
	lines [][]int
	// product is the key that says which product each line is for, or nil.
	product *keys.Key
	// adds is set if several lines for one place are order lines, and not repeats.
	adds bool
}

func (s *side) kind() string {
	if s.source {
		return "Source"
	}
	return "Destination"
}

func (s *side) isNamed() bool { return len(s.index) > 0 }

// newSide settles who the places of one side are: those of each stage, in their order.
func (b *builder) newSide(source bool) *side {
	s := &side{source: source, index: map[string]int{}}
	if len(b.Leads) == 0 {
		b.addListed(s)
		return s
	}
	s.first = b.Leads[0].End(source)
	s.places = make([]place, 0, s.first.Len())
	for i := range b.Leads {
		// The further bounds of some rates must have the same places, but another product or period need not.
		if l := &b.Leads[i]; l.Table == l.Lead || isOneOfSeveral(l) {
			s.addEnd(l.End(source), l.Stage)
		}
	}
	if !b.Leads[0].IsMatrix() {
		b.warnOfNearNames(s)
	}
	return s
}

func (s *side) addEnd(end *keys.Key, stage int) {
	for k, n := range end.Names {
		i, known := s.index[n.ID]
		if !end.Named {
			i, known = k, k < len(s.places)
		}
		if !known {
			if end == s.first && k < len(s.places) {
				continue
			}
			i = s.add(place{name: n.Text, id: n.ID, at: end.Spot(k)})
		}
		s.places[i].stages |= 1 << stage
	}
}

// add appends a place, and returns its index.
func (s *side) add(p place) int {
	if _, known := s.index[p.id]; !known && p.id != "" {
		s.index[p.id] = len(s.places)
	}
	s.places = append(s.places, p)
	return len(s.places) - 1
}

// find returns, for each name of a key of some stage, its index on this side or −1.
func (s *side) find(k *keys.Key, stage int) []int {
	indexes := make([]int, k.Len())
	for n, name := range k.Names {
		i, known := s.index[name.ID]
		if k == s.first || !k.Named || !s.isNamed() {
			i, known = n, k == s.first || k.Len() == len(s.places)
		}
		switch {
		case !known:
			i = -1
		case s.places[i].namesake > 0 && s.places[i].stages&(1<<stage) == 0:
			i = s.places[i].namesake
		}
		indexes[n] = i
	}
	return indexes
}

// join finds each place's lines in the lists of its side.
func (b *builder) join(s, other *side) {
	var lists []*facts.List
	for i := range b.Lists {
		if l := &b.Lists[i]; l.Role.OfEither() || l.Role.OfSource() == s.source {
			lists = append(lists, l)
			b.takeExtras(s, other, l)
		}
	}
	for _, l := range lists {
		byName := l.Places.Named && s.isNamed()
		if !l.Role.OfEither() || byName || l.Receiving != s.source {
			s.lists = append(s.lists, b.joinList(s, l))
		}
	}
	s.nameAll()
	b.sortByPeriod(s)
}

func (b *builder) joinList(s *side, l *facts.List) joined {
	j := joined{List: l, lines: make([][]int, len(s.places)), product: productKeyOf(l)}
	isOwnTable := !b.holdsLanes(l.Table)
	// Stock may be listed lot by lot, where a further column numbers the lots.
	isLots := l.Role == role.Supply && !l.Label.Has(label.Capacity) && len(l.Table.WordColumns()) > 1
	j.adds = isOwnTable && (l.Role == role.Demand || isLots)
	found := s.find(l.Places, l.Stage)
	for k, i := range found {
		if i >= 0 {
			j.lines[i] = l.Places.Names[k].Lines
		}
	}
	if l.Implied == 0 && l.Places.Named {
		b.recordNames(s, l, found)
	}
	b.recordCodes(l.Places)
	b.checkNames(l.Places)
	if !l.Role.IsQuantity() || l.Implied != 0 || b.orders.holds(l) {
		return j
	}
	if !b.isByPeriod(&l.Series) {
		b.checkRepeats(j)
	}
	if s.first != nil && l.Places.Named != s.isNamed() && !l.Places.AlignedWith(s.first) {
		b.Warnf(l.First(0), "the %s was matched to the rates by position, since one of them has no names", l.Role.Noun())
	}
	return j
}

// checkRepeats looks at the places that have several lines in a list of quantities, for one period.
func (b *builder) checkRepeats(l joined) {
	if !l.Role.IsQuantity() || !slices.ContainsFunc(l.lines, func(lines []int) bool { return len(lines) > 1 }) {
		return
	}
	if l.adds {
		b.checkOrderLines(l)
	} else if l.product == nil && !b.holdsLanes(l.Table) {
		b.checkListedOnce(l)
	}
}

// recordNames counts as read those names of a list that were found among a side's places.
// A number does not count where changing it would change nothing.
func (b *builder) recordNames(s *side, l *facts.List, found []int) {
	first, last := l.Places.Extent()
	for line := first; line <= last; line++ {
		name := l.Places.Of(l.Places.Pos(line, 0))
		if name < 0 || found[name] < 0 {
			continue
		}
		at, sameID := l.Places.SpotIn(name, line), l.Places.Names[name].ID == s.places[found[name]].id
		if at.Cell().Kind != grid.Number || sameID && b.isNotZero(l.At(line)) {
			b.Named(at)
		}
	}
}

// productKeyOf returns the key that gives each number of a list its product, or nil if they are for all.
func productKeyOf(l *facts.List) *keys.Key {
	k := l.By[keys.Product]
	switch {
	case k == nil || k.IsConstant():
	case l.Role == role.FixedCost:
		return nil // a site opens for all its products
	case l.Table.Routes != nil && l.Label.Has(label.Capacity) && l.Line.SameForEach(l.Places):
		return nil // a plant's capacity comes again on the lanes of each product
	}
	return k
}

// takeExtras deals with the places of a list that the rates do not mention. A route list leaves their lanes closed.
func (b *builder) takeExtras(s, other *side, l *facts.List) {
	const mostNamed = 10
	if l.Places == s.first || len(b.Leads) == 0 {
		return // there is nothing to compare the list with
	}
	if l.Role.OfEither() || l.Implied != 0 {
		return
	}
	own, opposite := s.find(l.Places, l.Stage), other.find(l.Places, l.Stage)
	lead, named := &b.Leads[0], 0
	mustBeMet := l.Role == role.Demand || l.Role == role.MinDemand || l.Role == role.MinSupply
	required := l.Form != facts.ByLanes && mustBeMet
	for k, n := range l.Places.Names {
		if own[k] >= 0 || l.Form == facts.ByLanes && opposite[k] >= 0 {
			continue
		}
		if !slices.ContainsFunc(n.Lines, func(line int) bool { return b.isNotZero(l.At(line)) }) {
			continue
		}
		switch at := l.Places.Spot(k); {
		case b.orders.holds(l) && !b.SharesLists:
			b.Failf(at, "this order is for %s, and no lane leads to such a customer: spell the name or the number as the rates or the list of customers do, add its rates, or delete its orders",
				cell.Quote(n.Text))
		case n.Loose || !required || b.SharesLists:
			if named++; named <= mostNamed {
				b.Suspect(oneCell(l.First(k)), n.Text, "the place has no rates to go with its "+l.Role.Noun()+": check how the name is spelt")
			}
		case lead.IsMatrix():
			b.Failf(at, "%s has a %s but no rates in %s: add them, or spell the name as it is there", cell.Quote(n.Text), l.Role.Noun(), b.Where(lead.Table.Area))
		default:
			b.Warnf(at, "no lane is listed for %s: check how the name is spelt", cell.Quote(n.Text))
			s.add(place{name: n.Text, id: n.ID, at: at, listed: true})
		}
	}
}

// nameAll gives the places their names for good: copies, taken from a list or made up if the rates have none.
func (s *side) nameAll() {
	for i := range s.places {
		p := &s.places[i]
		for _, l := range s.lists {
			if p.name == "" && !s.isNamed() && len(l.lines[i]) > 0 {
				p.name = l.Places.Names[i].Text
			}
		}
		if p.name == "" && !s.isNamed() {
			p.name = fmt.Sprint(s.kind(), " ", i+1)
		}
		p.name = strings.Clone(p.name)
	}
}
