package build

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// hubSuffix tells a hub from a plant or a market of its name.
const hubSuffix = " (hub)"

// partNamesakes gives a hub a place of its own where the stage before it has a source of
// its name, or the stage after it a destination of its name with a demand.
func (b *builder) partNamesakes() {
	if !b.staged {
		return
	}
	demanded := map[int]bool{}
	for i := range b.Lists {
		if v := &b.Lists[i]; v.Role.IsDemand() && v.Implied == 0 {
			for k, j := range b.destinations.find(v.Places, v.Stage) {
				demanded[j] = demanded[j] || b.isNotZero(v.First(k))
			}
		}
	}
	for i, source := range slices.Clone(b.sources.places) {
		j, onBothSides := b.destinations.index[source.id]
		if !onBothSides {
			continue
		}
		ships, receives := b.sources.places[i].stages, b.destinations.places[j].stages
		first, last := ships&-ships, uint32(1)<<max(bits.Len32(receives)-1, 0)
		if receives&-receives >= uint32(1)<<max(bits.Len32(ships)-1, 0) {
			continue // it receives in no stage before one in which it ships
		}
		if first <= receives&-receives && ships != first {
			b.sources.part(i, first)
		}
		if last >= uint32(1)<<(bits.Len32(ships)-1) && demanded[j] {
			b.destinations.part(j, last)
		}
	}
}

// part keeps a place for one stage, and adds a namesake for its others.
func (s *side) part(i int, stage uint32) {
	hub := s.places[i]
	hub.stages &^= stage
	s.places[i].stages, s.places[i].namesake = stage, len(s.places)
	s.add(hub)
}

// pair links each name that is on both sides.
func (b *builder) pair() {
	if !b.sources.isNamed() || !b.destinations.isNamed() {
		return
	}
	receivers := make(map[string]*place, len(b.destinations.places))
	parted := map[string]bool{}
	for _, s := range []*side{b.destinations, b.sources} {
		for i := range s.places {
			switch p, key := &s.places[i], s.places[i].id; {
			case p.namesake > 0:
				parted[key] = true
			case !s.source:
				receivers[key] = p
			case receivers[key] != nil:
				p.opposite, receivers[key].opposite = receivers[key], p
				if in := p.opposite.stages; in != 0 && p.stages >= 2*(in&-in) {
					p.staged = true
				}
				if parted[key] {
					p.name += hubSuffix
					p.opposite.name = p.name
				}
			}
		}
	}
}

func (p *place) quantified() bool {
	return p.any(func(q quantity) bool { return q.role != role.Throughput && q.role != role.MinSupply && q.stated() })
}

func (p *place) allZero() bool {
	return !p.any(func(q quantity) bool { return q.role != role.Throughput && q.stated() && !q.isZero() })
}

// findHubs decides which of the names on both sides pass goods on.
func (b *builder) findHubs() {
	named := b.namedHubs()
	everyName := !slices.ContainsFunc(slices.Concat(b.sources.places, b.destinations.places), func(p place) bool { return p.opposite == nil })
	bothNumbered := func() bool { return b.sources.isNumbered() && b.destinations.isNumbered() }
	// In one table, 1 as a source and 1 as a destination need have nothing in common.
	numbered := !b.staged && bothNumbered() && !b.numbersNodes()
	for i := range b.sources.places {
		out := &b.sources.places[i]
		if out.opposite == nil || b.Hubs.None {
			continue
		}
		if out.staged {
			out.hub, out.opposite.hub = true, true
			continue
		}
		declared := b.Hubs.All || named[label.Key(out.name)]
		passesOn := declared || !numbered && out.seemsHub(everyName)
		if passesOn && b.isOpen(out) && b.isOpen(out.opposite) {
			out.hub, out.opposite.hub = true, true
		}
	}
	b.noteInferredHubs(named)
	for _, name := range b.Hubs.Listed {
		if !slices.ContainsFunc(b.sources.places, func(p place) bool {
			return p.hub && label.Key(strings.TrimSuffix(p.name, hubSuffix)) == label.Key(name)
		}) {
			b.Warnf(b.Hubs.At, "%s is listed as a hub, but has no open lanes both in and out: check how the name is spelt", cell.Quote(name))
		}
	}
}

// noteInferredHubs records the hubs that no setting, column or heading calls hubs or depots, so that the report can ask for a second look.
func (b *builder) noteInferredHubs(named map[string]bool) {
	called := map[string]bool{}
	for _, t := range b.listTables() {
		// A depot's row may have no number, and then it is none of the table's lines.
		for row := t.First.Row; row <= t.Last.Row && t.Rows.Key.Len() > 0; row++ {
			id := label.Key(t.Grid.At(grid.Pos{Row: row, Col: t.Rows.Key.Spot(0).Col}).Text)
			if k, ships := b.sources.index[id]; ships && b.sources.places[k].hub && callsDepot(t, row) {
				called[id] = true
			}
		}
	}
	for _, p := range b.sources.places {
		declared := b.Hubs.All || called[p.id]
		if p.hub && !declared && !named[label.Key(strings.TrimSuffix(p.name, hubSuffix))] {
			b.p.Origin.InferredHubs = append(b.p.Origin.InferredHubs, p.name)
		}
	}
}

// listTables returns the tables that list the places down their rows, with headings.
func (b *builder) listTables() (tables []*facts.Table) {
	for i := range b.Lists {
		l := &b.Lists[i]
		if l.Table == nil || l.Table.Routes != nil || l.Table.Pinned || l.Places.Across {
			continue
		}
		if !slices.Contains(tables, l.Table) {
			tables = append(tables, l.Table)
		}
	}
	return tables
}

// callsDepot reports whether a list calls the place in a row a hub or a depot: by the heading of its names, or in a column of words.
func callsDepot(t *facts.Table, row int) bool {
	isDepot := func(text string) bool { return label.Parse(text).Hints(label.Hub | label.Depot) }
	saysSo := func(column *facts.Line) bool { return column.Textual && isDepot(column.Spot(row).Cell().Text) }
	return isDepot(t.Rows.Key.Heading) || slices.ContainsFunc(t.Columns(), saysSo)
}

// seemsHub reports whether a source's quantities are a hub's: it lacks a supply or a demand, or both are 0, or it has no demand and a capacity.
func (p *place) seemsHub(everyNameOnBothSides bool) bool {
	capacity := p.any(func(q quantity) bool { return q.stated() && (q.role == role.Throughput || q.list.IsCapacity()) })
	if !p.quantified() || !p.opposite.quantified() {
		return true
	}
	if !p.opposite.allZero() {
		return false // it has a demand
	}
	return p.allZero() || capacity && !everyNameOnBothSides
}

func (b *builder) namedHubs() map[string]bool {
	named := map[string]bool{}
	for _, name := range slices.Concat(b.Hubs.Listed, b.TypedHubs) {
		named[label.Key(name)] = true
	}
	return named
}

// numbersNodes reports whether numbered places are the nodes of one network: those of a route list
// that has no lane from a number to itself, and whose supplies are in a separate list.
func (b *builder) numbersNodes() bool {
	if len(b.Leads) == 0 || b.Leads[0].IsMatrix() {
		return false
	}
	isListOfSupplies := func(l facts.List) bool { return l.Role == role.Supply && l.Table.Routes == nil }
	isLoop := func(r route) bool { return b.sources.places[r.from].opposite == &b.destinations.places[r.to] }
	return slices.ContainsFunc(b.Lists, isListOfSupplies) && !slices.ContainsFunc(b.routes, isLoop)
}

func (s *side) isNumbered() bool {
	return !slices.ContainsFunc(s.places, func(p place) bool { return strings.Trim(p.id, "0123456789") != "" })
}

// isOpen reports whether a place has an open lane to another. Most problems never ask, so the lanes are looked at only then.
func (b *builder) isOpen(p *place) bool {
	if !b.lanesSeen {
		b.lanesSeen = true
		b.findOpenLanes()
	}
	return p.open
}

func (b *builder) findOpenLanes() {
	rates := b.leads
	for i := range b.sources.places {
		from := &b.sources.places[i]
		for j := range b.lanesOf(i) {
			to := &b.destinations.places[j]
			if from.opposite == to || from.open && to.open {
				continue
			}
			b.parts = rates.parts(i, j, b.parts[:0])
			if len(rates) == 0 || slices.ContainsFunc(b.parts, func(p part) bool {
				class := cell.Classify(p.at.Cell())
				return class == cell.Value || class == cell.Word
			}) {
				from.open, to.open = true, true
			}
		}
	}
}

// limitsThroughput reports whether a hub's supply is headed as a capacity, and so is the most that it can pass on.
// It is what the hub makes after all where plants ship to each other, or where nothing else has a supply.
func (b *builder) limitsThroughput(p *place, supply quantity) bool {
	v := supply.list
	if !supply.stated() || !v.Label.Has(label.Capacity) {
		return false
	}
	if v.Form == facts.ByLanes || v.Form == facts.ByType {
		return false
	}
	limits, known := b.limits[v]
	if !known {
		ofPlants := !v.IsCapacity() || !b.holdsLanes(v.Table) && label.Parse(v.Places.Heading).Only(label.Origin)
		limits = slices.ContainsFunc(b.sources.places, func(o place) bool {
			return o.any(func(q quantity) bool {
				if q.role != role.Supply || !q.stated() || q.isZero() {
					return false
				}
				if o.hub && q.list.Label.Has(label.Capacity) {
					return false // another hub's capacity
				}
				return !ofPlants || q.list != v
			})
		})
		b.limits[v] = limits
	}
	return p.staged || limits
}
