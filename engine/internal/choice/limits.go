package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// The limits here stand in for a "big M", so the tighter they are, the stronger the relaxations.

func finite(v float64) float64 {
	if math.IsInf(v, 1) {
		return 0
	}
	return v
}

// reachAt bounds what some best plan sends over any arc at level k. Goods go from supply to demand or, where a floor
// or a gain makes them, round a cycle. Where neither supply nor demand has a limit, a vertex of a network
// that is bounded moves no more than the sum of its finite numbers.
func (s *structure) reachAt(k int, bounded bool) float64 {
	var supply, demand, atRoot float64
	in, top := s.layers[k], s.layers[s.top()]
	for link, b := range in.Bounds {
		if s.Supplies(link) {
			supply += b.Ceiling
		}
		if s.Demands(link) {
			demand += b.Ceiling
		}
		if !s.Inner(link) {
			atRoot += max(finite(b.Ceiling), b.Want, top.Bounds[link].Floor)
		}
	}
	moved := min(supply, demand)
	floors, ceilings := s.innerBounds()
	if math.IsInf(moved, 1) && bounded && s.Network.Side == nil {
		return atRoot + ceilings + floors
	}
	if !in.SomeCycleMayCost(func(float64) bool { return true }) {
		return moved
	}
	for _, layer := range s.layers {
		if layer.SomeCycleMayCost(func(cost float64) bool { return cost < 0 }) {
			return moved + ceilings + floors
		}
	}
	return moved + floors
}

// innerBounds adds up the floors and the finite ceilings, at the top level, of the groups and of the arcs between nodes.
func (s *structure) innerBounds() (floors, ceilings float64) {
	top, values := s.layers[s.top()], s.values[s.top()]
	floors = s.floorsIfOpen()
	for _, minimum := range top.Minimum {
		floors += minimum
	}
	for _, capacity := range top.Capacity {
		ceilings += finite(capacity)
	}
	for link, b := range top.Bounds {
		if s.Inner(link) {
			floors, ceilings = floors+b.Floor, ceilings+finite(b.Ceiling)
		}
	}
	for i := range s.Network.Groups {
		g := &s.Network.Groups[i]
		floors += values.Floor(g.Floor) + highestFloor(g, values)
		if limitsUnlimitedArc(g, top) {
			ceilings += finite(values.Ceiling(g.Ceiling))
		}
	}
	return floors, ceilings
}

// limitsUnlimitedArc reports whether a group has a ceiling, and one of its arcs has none of its own.
func limitsUnlimitedArc(g *network.Group, in *network.Instance) bool {
	return g.Ceiling.IsSet() && slices.ContainsFunc(g.Arcs, func(arc int32) bool { return math.IsInf(in.BoundsOf(int(arc)).Ceiling, 1) })
}

// passingAt returns the most that links can bring to each row, and take from each column.
func (s *structure) passingAt(k int) []float64 {
	passing := make([]float64, s.Table.Rows()+s.Table.Columns)
	for v := range passing {
		isRow := v < s.Table.Rows()
		for link, enters := range s.linksAt(int32(v)) {
			if enters == isRow {
				passing[v] += s.layers[k].Bounds[link].Ceiling
			}
		}
	}
	return passing
}

// arcLimit returns the most that one of the table's arcs may carry, by its own capacity and its two ends.
func (s *structure) arcLimit(k, arc int) float64 {
	limit := min(s.passing[k][s.from[arc]], s.passing[k][s.Head(arc)])
	if capacity := s.layers[k].Capacity; capacity != nil {
		return min(limit, capacity[arc])
	}
	return limit
}

// most returns the most that any arc may carry, but no more than is ever worth carrying.
func (s *structure) most(k, arc int) float64 {
	link, isLink := s.LinkOf(arc)
	switch {
	case !isLink:
		return min(s.arcLimit(k, arc), s.reach[k])
	case s.isFeeder(link):
		return s.mostOut(k, s.Links[link].To, nil)
	}
	return min(s.layers[k].Bounds[link].Ceiling, s.reach[k])
}

// mostOut is most for the sum over those of a row's arcs that count.
func (s *structure) mostOut(k int, row int32, counts func(arc int) bool) float64 {
	sum := 0.0
	for arc, end := s.Table.Of(int(row)); arc < end; arc++ {
		if counts == nil || counts(arc) {
			sum += s.arcLimit(k, arc)
		}
	}
	return min(sum, s.passing[k][row], s.reach[k])
}

// delivers reports whether one of the table's arcs leads straight to a demand, and nowhere else.
func (s *structure) delivers(arc int) bool { return s.demandAt(s.Table.To[arc]) != none }

// cover returns what the open sites must be able to deliver at the top level, and what each can deliver of that.
func (s *structure) cover(leeway float64) (cover float64, reach []float64) {
	k, wanted := s.top(), 0.0
	for column := range int32(s.Table.Columns) {
		link := s.demandAt(column)
		if link == none {
			continue
		}
		n := s.needAt(k, link)
		cover += n.base - n.short
		if n.ranked {
			wanted += n.short
		}
	}
	cover, reach = cover+max(wanted-leeway, 0), make([]float64, len(s.sites))
	for row := range int32(s.Table.Rows()) {
		delivered := s.mostOut(k, row, s.delivers)
		if site := s.siteOfRow(row); site == none {
			cover -= delivered
		} else {
			reach[site] += delivered
		}
	}
	cover = max(cover-s.tolerance, 0)
	for _, limit := range s.limits {
		if site := s.siteOfAll(limit); site != none && len(limit.links) == len(s.sites[site].links) {
			reach[site] = min(reach[site], s.values[k].Ceiling(limit.Ceiling))
		}
	}
	for site := range reach {
		reach[site] = min(reach[site], cover+s.tolerance)
	}
	return cover, reach
}
