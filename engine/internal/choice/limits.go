package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// The limits here stand in for a "big M", so the tighter they are, the stronger the relaxations.

// reachAt bounds what some best plan sends over any lane at level k. Goods go from supply to demand or, where a minimum
// or a gain makes them, round a cycle. Where neither supply nor demand has a limit, a vertex of a network
// that is bounded moves no more than the sum of its finite numbers.
func (s *structure) reachAt(k int, bounded bool) float64 {
	var supply, demand, forced, ofPlaces, ofArcs float64
	finite := func(v float64) float64 {
		if math.IsInf(v, 1) {
			return 0
		}
		return v
	}
	in, top := s.layers[k], s.layers[s.top()]
	for i, b := range in.Sources {
		supply, ofPlaces = supply+b.Ceiling, ofPlaces+max(finite(b.Ceiling), top.Sources[i].Floor)
	}
	for j, b := range in.Destinations {
		demand, ofPlaces = demand+b.Ceiling, ofPlaces+max(finite(b.Ceiling), b.Want, top.Destinations[j].Floor)
	}
	for _, capacity := range top.Capacity {
		ofArcs += finite(capacity)
	}
	for _, hub := range top.Hubs {
		ofArcs += finite(hub.Throughput)
	}
	for lane := range s.p.Minimum.Len() {
		forced += s.at(s.p.Minimum.At(lane), s.top())
	}
	moved := min(supply, demand)
	if math.IsInf(moved, 1) && bounded && s.p.Side == nil {
		return ofPlaces + ofArcs + forced
	}
	if len(in.Hubs) < 2 {
		return moved
	}
	if slices.ContainsFunc(s.layers, func(in *transport.Instance) bool {
		return in.BetweenHubs(func(lane int) bool { return in.Cost[lane] < 0 })
	}) {
		moved += ofArcs
	}
	return moved + forced
}

// outLimit returns the most that a source may ship.
func (s *structure) outLimit(k, source int) float64 {
	if h := s.hubFrom[source]; h != none {
		return s.layers[k].Hubs[h].Throughput
	}
	return s.layers[k].Sources[source].Ceiling
}

// laneLimit returns the most that a lane may carry, by its own capacity and its two ends.
func (s *structure) laneLimit(k, lane int) float64 {
	in, to := s.layers[k], s.p.Lanes.To[lane]
	limit := in.Destinations[to].Ceiling
	if h := s.hubAt[to]; h != none {
		limit += in.Hubs[h].Throughput
	}
	if in.Capacity != nil {
		limit = min(limit, in.Capacity[lane])
	}
	return min(limit, s.outLimit(k, int(s.from[lane])))
}

// most is laneLimit, but no more than is ever worth carrying.
func (s *structure) most(k, lane int) float64 { return min(s.laneLimit(k, lane), s.reach[k]) }

// mostOut is most for the sum over those of a source's lanes that count.
func (s *structure) mostOut(k, source int, counts func(lane int) bool) float64 {
	sum := 0.0
	for lane, end := s.p.Lanes.Of(source); lane < end; lane++ {
		if counts == nil || counts(lane) {
			sum += s.laneLimit(k, lane)
		}
	}
	return min(sum, s.outLimit(k, source), s.reach[k])
}

// cover returns what the open sites must be able to deliver at the top level, and what each can deliver of that.
func (s *structure) cover(leeway float64) (cover float64, reach []float64) {
	k, wanted := s.top(), 0.0
	for j := range s.p.Destinations {
		if n := s.needAt(k, j); s.hubAt[j] == none {
			if cover += n.base - n.short; n.ranked {
				wanted += n.short
			}
		}
	}
	cover, reach = cover+max(wanted-leeway, 0), make([]float64, len(s.sites))
	for i, site := range s.siteOf {
		delivered := s.mostOut(k, i, func(lane int) bool { return s.hubAt[s.p.Lanes.To[lane]] == none })
		if site == none {
			cover -= delivered
		} else {
			reach[site] += delivered
		}
	}
	cover = max(cover-s.tolerance, 0)
	for site, sources := range s.sites {
		if !slices.ContainsFunc(sources, func(i int) bool { return s.hubFrom[i] == none || !s.p.Hubs[s.hubFrom[i]].Shared }) {
			reach[site] = min(reach[site], s.outLimit(k, sources[0]))
		}
		reach[site] = min(reach[site], cover+s.tolerance)
	}
	return cover, reach
}

func (s *structure) maxOpen() int {
	if s.p.MaxOpen == nil {
		return len(s.sites)
	}
	return min(*s.p.MaxOpen, len(s.sites))
}
