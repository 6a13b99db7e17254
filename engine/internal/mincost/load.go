package mincost

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// load passes the numbers to the simplex. It reports false if a floor lies above its own ceiling.
func (s *Solver) load() bool {
	s.scale.fit(s.levels)
	clear(s.supplies)
	for t, in := range s.levels {
		for link := range in.Bounds {
			b := &in.Bounds[link]
			switch {
			case b.Floor > b.Ceiling && b.Floor-b.Ceiling > s.scale.Tolerance():
				return false
			case s.Inner(link):
				s.loadInnerLink(t, link)
			default:
				s.loadRootLink(t, link, b)
			}
		}
		for arc, capacity := range in.Capacity {
			s.capacities[t][arc] = s.scale.Limit(capacity)
		}
	}
	s.loadLinkCosts()
	s.loadLevelCosts()
	s.forced = s.forced[:0]
	for t := range s.levels {
		if s.lowestIn(t) == t && !s.forceMinimums(t) {
			return false
		}
	}
	for v, supply := range s.supplies[:s.simplex.Root()] {
		s.simplex.SetSupply(v, supply)
	}
	return true
}

// inUnits returns a link's floor and its ceiling, which may be [flow.Unlimited].
func (s *Solver) inUnits(b *network.Bounds) (floor, ceiling int64) {
	ceiling = s.scale.Limit(b.Ceiling)
	return min(s.scale.Units(b.Floor), ceiling), ceiling
}

// room returns how far a ceiling, which may be [flow.Unlimited], lies above a quantity.
func room(quantity, ceiling int64) int64 {
	if ceiling == flow.Unlimited {
		return flow.Unlimited
	}
	return ceiling - quantity
}

// loadRootLink starts from a base that is likely to be carried: the want, or else all that can be.
func (s *Solver) loadRootLink(t, link int, b *network.Bounds) {
	l, p := &s.Links[link], s.piece(t, link)
	floor, ceiling := s.inUnits(b)
	switch {
	case b.Want > 0:
		p.base = min(max(s.scale.Units(b.Want), floor), ceiling)
	case ceiling == flow.Unlimited:
		p.base = floor
	default:
		p.base = ceiling
	}
	v, entering := l.To, p.base
	if s.Demands(link) {
		v, entering = l.From, -p.base
	}
	s.supplies[s.node(t, v)] += entering
	s.supplies[s.beyond(t, v)] -= entering

	below := p.base - floor
	// The table's flows are never negative, so the floor of zero on their sum needs no capacity to hold it.
	if floor == 0 && p.base > 0 && int(s.sole[v]) == link && !l.CostsShortage {
		below = flow.Unlimited
	}
	s.setCapacity(p.below, below, b.Want > 0 && !l.CostsShortage)
	s.setCapacity(p.above, room(p.base, ceiling), false)
}

// loadInnerLink bounds the increment by its level's ceiling, or the whole flow by both bounds.
func (s *Solver) loadInnerLink(t, link int) {
	l, p, b := &s.Links[link], s.piece(t, link), &s.levels[t].Bounds[link]
	if s.isContracted(link) {
		s.lacksArc = s.lacksArc || b.Floor > 0 || !math.IsInf(b.Ceiling, 1) || s.levels[t].OfLink(link) != 0
		return
	}
	floor, ceiling := s.inUnits(b)
	if s.lowestIn(t) == t {
		p.base = floor
	}
	s.setCapacity(p.above, room(p.base, ceiling), false)
	s.supplies[s.node(t, l.From)] -= p.base
	s.supplies[s.node(t, l.To)] += p.base
}

func (s *Solver) setCapacity(arc flow.Link, capacity int64, penalised bool) {
	if arc != noArc {
		s.simplex.SetLink(arc, capacity, penalised)
	} else if capacity > 0 {
		s.lacksArc = true
	}
}

// loadLevelCosts takes off each level's costs what they hold for the levels above.
func (s *Solver) loadLevelCosts() {
	for t, costs := range s.levelCosts {
		copy(costs, s.levels[t].Cost)
		if t == len(s.levels)-1 {
			break
		}
		for arc, above := range s.levels[t+1].Cost {
			costs[arc] -= above
		}
	}
}

func (s *Solver) loadLinkCosts() {
	costsAt := func(k int) *network.Costs { return &s.levels[k].Costs }
	priced := s.pricesLinks
	for _, in := range s.levels {
		priced = priced || in.LinkCost != nil || in.ShortageCost != nil
	}
	for t := 0; t < len(s.levels) && priced; t++ {
		for link := range s.Links {
			below, above := s.pieceCosts(t, link, costsAt)
			s.setCost(s.piece(t, link).below, below)
			s.setCost(s.piece(t, link).above, above)
		}
	}
}

// pieceCosts returns what a unit costs on the two arcs of a piece.
func (s *Solver) pieceCosts(t, link int, costsAt func(level int) *network.Costs) (below, above float64) {
	above = costsAt(t).OfLink(link)
	if s.Inner(link) && !s.apart {
		for k := t + 1; k < len(s.levels); k++ {
			above += costsAt(k).OfLink(link)
		}
	}
	if s.Links[link].CostsShortage && s.levels[t].Bounds[link].Want > 0 {
		return costsAt(t).OfShortage(link) - above, above
	}
	return -above, above
}

func (s *Solver) setCost(arc flow.Link, cost float64) {
	s.pricesLinks = s.pricesLinks || cost != 0
	if s.pricesLinks && arc != noArc {
		s.simplex.SetLinkCost(arc, cost)
	}
}

// forceMinimums is the usual substitution for lower bounds: each is shipped in advance, and the arc carries the rest.
// It reports false if one lies above its capacity.
func (s *Solver) forceMinimums(t int) bool {
	in, capacities := s.levels[t], s.capacities[t]
	for row := 0; row < s.Table.Rows() && in.Minimum != nil; row++ {
		for arc, end := s.Table.Of(row); arc < end; arc++ {
			if in.Minimum[arc] <= 0 {
				continue
			}
			units := s.scale.Units(in.Minimum[arc])
			if capacities != nil && capacities[arc] != flow.Unlimited {
				if in.Minimum[arc]-in.Capacity[arc] > s.scale.Tolerance() {
					return false
				}
				units = min(units, capacities[arc])
				capacities[arc] -= units
			}
			s.supplies[s.node(t, s.exit(int32(row)))] -= units
			s.supplies[s.node(t, s.Head(arc))] += units
			s.forced = append(s.forced, flow.LaneFlow{Table: t, Lane: arc, Row: row, Flow: units})
		}
	}
	return true
}
