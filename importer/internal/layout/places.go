package layout

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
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
	// firstSigned is the side's first number other than 0 in a column for both sides.
	firstSigned float64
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
		if e.Doubtful {
			b.Warnf(t.Spot(e.At), "%s was read as a place, since it has rates and a quantity of its own: delete it if it is none", cell.Quote(e.Name))
		}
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
	opposite := b.onOtherSide(v)
	for k, e := range v.places.List {
		if opposite != nil && opposite[k] >= 0 {
			if indexes[k] >= 0 {
				b.Failf(v.table.Spot(e.At), "%s both receives and ships, and goods are not passed on: list the lanes from sources straight to destinations", cell.Quote(e.Name))
			}
			continue
		}
		if indexes[k] >= 0 || !slices.ContainsFunc(v.parts(k, nil), b.isNotZero) {
			continue
		}
		at, required := v.table.Spot(e.At), !v.line.BothSides && (v.role == table.Demand || v.role == table.MinDemand || v.role == table.MinSupply)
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

// onOtherSide finds the places of a column for both sides among those of the other side. It is nil for any other vector.
func (b *builder) onOtherSide(v *vector) []int {
	if !v.line.BothSides {
		return nil
	}
	other, destinations := b.places()
	if v.role.OfSource() {
		other = destinations
	}
	indexes, _ := v.places.Match(other)
	return indexes
}

func (b *builder) isNotZero(p part) bool {
	n, ok := b.source.Quiet(p.at.Cell())
	return ok && (n.High() > 0 || n.Low() < 0)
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
