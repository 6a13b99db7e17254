package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/spec"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// side is a problem's sources or its destinations.
type side struct {
	// names is what other tables are matched with. It has an entry for each of the places.
	names   *table.Places
	places  []place
	source  bool
	vectors []joined
}

// place is a source or a destination, for all its products.
type place struct {
	name string
	at   grid.Spot
	// stages has a bit for each stage in which the place is on this side.
	stages uint32
	// namesake is the index of a hub that has the same name, and is the one meant in the other stages; or 0.
	namesake int
	// opposite is the place of the same name on the other side, or nil.
	opposite *place

	amounts []amounts
	// open is set if it has an open lane to another place, and listed if only a list names it.
	open, listed, hub, staged bool
	// rows holds its sources, or its destinations, in the problem.
	rows []row
}

// row is a source or a destination of the problem.
type row struct{ index, product int32 }

// joined is a vector with, for each place of a side, the entries that are for it.
type joined struct {
	*spec.Vector
	entries [][]int
	keys    keys
	// adds is set if several entries for one place are order lines, and not repeats.
	adds bool
}

func (s *side) kind() string {
	if s.source {
		return "Source"
	}
	return "Destination"
}

func endOf(l *spec.Layer, source bool) *table.Places {
	from, to := l.Ends()
	if source {
		return from
	}
	return to
}

// newSide settles who the places of one side are: those of each stage, in their order.
func (b *builder) newSide(source bool) *side {
	s := &side{source: source}
	lead := b.lead()
	if len(lead) == 0 {
		return b.sideOfLists(s)
	}
	first := endOf(&lead[0], source)
	if b.Stages == 1 && !b.keysOf(lead[0].Table, lead[0].Product).any() {
		s.names, s.places = first, slices.Grow(s.places, len(first.List))
		for i, e := range first.List {
			s.places = append(s.places, place{name: e.Name, at: first.Spot(i), stages: 1})
		}
	} else {
		s.names = &table.Places{Named: first.Named}
		known := map[string]int{}
		for i := range lead {
			if l := &lead[i]; i == 0 || l.Stage != lead[i-1].Stage || l.Product != lead[i-1].Product {
				s.add(endOf(l, source), l.Stage, known)
			}
		}
	}
	if lead[0].Table.Routes != nil {
		b.warnOfNearNames(s)
	}
	return s
}

func (s *side) add(places *table.Places, stage int, known map[string]int) {
	for k, e := range places.List {
		key := label.Key(e.Name)
		if !places.Named {
			key = fmt.Sprint(k)
		}
		if _, seen := known[key]; !seen {
			known[key] = len(s.places)
			s.append(place{name: e.Name, at: places.Spot(k)})
		}
		s.places[known[key]].stages |= 1 << stage
	}
}

// append adds a place. A new list of names is made, since the old one may be a table's, or have been indexed.
func (s *side) append(p place) {
	s.places = append(s.places, p)
	s.names = s.names.With(table.Entry{Name: p.name, At: p.at.Pos, Parts: []table.Part{{}}})
}

// find returns, for each of some places of a stage, its index on this side or −1.
func (s *side) find(places *table.Places, stage int) []int {
	indexes, _ := places.Match(s.names)
	indexes = slices.Clone(indexes)
	for k, i := range indexes {
		if i >= 0 && s.places[i].namesake > 0 && s.places[i].stages&(1<<stage) == 0 {
			indexes[k] = s.places[i].namesake
		}
	}
	return indexes
}

// join finds each place's entries in the vectors of its side.
func (b *builder) join(s, other *side) {
	if s.source {
		b.partNamesakes()
	}
	var vectors []*spec.Vector
	for i := range b.Vectors {
		if v := &b.Vectors[i]; v.Role.OfEither() || v.Role.OfSource() == s.source {
			vectors = append(vectors, v)
			b.takeExtras(s, other, v)
		}
	}
	tables, ofLanes := b.tables()
	for _, v := range vectors {
		if !v.Role.OfEither() || v.Places.Named && s.names.Named || v.Receiving != s.source {
			s.vectors = append(s.vectors, b.joinVector(s, v, !slices.Contains(tables[:ofLanes], v.Table)))
		}
	}
	s.nameAll()
}

// joinVector joins a vector, which is a list of its own or stands beside the rates.
func (b *builder) joinVector(s *side, v *spec.Vector, isList bool) joined {
	j := joined{Vector: v, entries: make([][]int, len(s.places)), keys: b.keysOf(v.Table, v.Product)}
	// Stock may be listed lot by lot, where a further column numbers the lots.
	j.adds = isList && (v.Role == table.Demand || v.Role == table.Supply && !v.Line.Label.Has(label.Capacity) && v.Places.HasCodes())
	if v.Places.Across && v.Role != table.FixedCost {
		j.keys.all = j.keys.of(v.Line.Index).product // a row of demands may name its product as the rows of rates do
	}
	if j.keys.carrier = nil; v.Places.Across || v.Role == table.FixedCost || v.Table.Routes != nil && v.Line.Label.Has(label.Capacity) && v.Table.SameForEach(v.Line.Index, v.Places) {
		j.keys.product = nil
	}
	for k, i := range s.find(v.Places, v.Stage) {
		if i < 0 {
			continue
		}
		j.entries[i] = append(j.entries[i], k)
		if at := v.Places.Spot(k); v.Places.Named && (at.Cell().Kind != grid.Number || v.Places.List[k].Name == s.places[i].name && b.isNotZero(v.First(k))) {
			b.Named(at)
		}
	}
	b.checkNames(v.Places, false)
	if v.Role.IsQuantity() {
		b.checkJoin(s, j, isList)
	}
	return j
}

func (b *builder) checkJoin(s *side, v joined, isList bool) {
	if v.adds {
		b.checkOrderLines(v)
	} else if isList && v.keys.product == nil && v.Table.Key(table.Period) == nil {
		b.checkEntries(v)
	}
	if v.Places != s.names && v.Places.Named != s.names.Named && !v.Places.AlignedWith(s.names) {
		b.Warnf(v.First(0), "the %s was matched to the rates by position, since one of them has no names", v.Role.Noun())
	}
}

// takeExtras deals with the places of a list that the rates do not mention. A route list leaves their lanes closed.
func (b *builder) takeExtras(s, other *side, v *spec.Vector) {
	const mostNamed = 10
	if v.Places == s.names || v.Role.OfEither() || len(b.lead()) == 0 {
		return
	}
	indexes, _ := v.Places.Match(s.names)
	opposite, _ := v.Places.Match(other.names)
	names := v.Places.NamesFor(s.names)
	lead, named, added := b.lead()[0].Table, 0, map[string]bool{}
	for k, e := range v.Places.List {
		if indexes[k] >= 0 || v.Line.Split == table.ByLanes && opposite[k] >= 0 || !slices.ContainsFunc(e.Parts, func(p table.Part) bool { return b.isNotZero(v.At(p.Index)) }) {
			continue
		}
		name := names[k]
		at, required := v.Places.Spot(k), v.Line.Split != table.ByLanes && (v.Role == table.Demand || v.Role == table.MinDemand || v.Role == table.MinSupply)
		switch {
		case e.Loose || !required || b.SharesLists:
			if named++; named <= mostNamed {
				b.Suspect(v.Table.Range(v.First(k).Pos, v.At(e.Parts[len(e.Parts)-1].Index).Pos), name, "the place has no rates to go with its "+v.Role.Noun()+": check how the name is spelt")
			}
		case lead.Routes == nil:
			b.Failf(at, "%s has a %s but no rates in %s: add them, or spell the name as it is there", cell.Quote(name), v.Role.Noun(), b.Where(lead.Area))
		case !added[label.Key(name)]:
			b.Warnf(at, "no lane is listed for %s: check how the name is spelt", cell.Quote(name))
			s.append(place{name: name, at: at, listed: true})
			added[label.Key(name)] = true
		}
	}
}

// nameAll gives the places their names for good: copies, taken from a list or made up if the rates have none.
func (s *side) nameAll() {
	for i := range s.places {
		p := &s.places[i]
		for _, v := range s.vectors {
			if p.name == "" && !s.names.Named && len(v.entries[i]) > 0 {
				p.name = v.Places.List[v.entries[i][0]].Name
			}
		}
		if p.name = strings.Clone(p.name); p.name == "" && !s.names.Named {
			p.name = fmt.Sprint(s.kind(), " ", i+1)
		}
	}
}
