package sensitivity

import "math"

// crossings is the graph of the parts: what is left when each is shrunk to a point.
type crossings struct {
	// ofNode holds each node's shortest arc to (or, backward, from) each other part.
	ofNode [2][][]arc
	// ofPart holds the same for each part.
	ofPart [2][]ranking
}

// gathering keeps the shortest arc under each key.
type gathering struct {
	best []arc
	// limit lets through the lanes that may beat the best.
	limit []float64
	keys  []int32
}

func newGathering(keys int) *gathering {
	return &gathering{best: filled(keys, arc{length: endless}), limit: filled(keys, math.Inf(1))}
}

func (g *gathering) offer(key int32, a arc) bool {
	best := &g.best[key]
	if !a.less(best.length) {
		return false
	}
	if best.tier == endless.tier {
		g.keys = append(g.keys, key)
	}
	*best = a
	return true
}

// drain hands over what was gathered, and starts afresh.
func (g *gathering) drain(take func(key int32, a arc)) {
	for _, key := range g.keys {
		take(key, g.best[key])
		g.best[key].length, g.limit[key] = endless, math.Inf(1)
	}
	g.keys = g.keys[:0]
}

func (g *gathering) drainTo(arcs []arc) []arc {
	if arcs == nil {
		arcs = make([]arc, 0, len(g.keys))
	}
	g.drain(func(_ int32, a arc) { arcs = append(arcs, a) })
	return arcs
}

// findCrossings takes one pass over the lanes. It returns nil if it would keep more than most arcs.
func (a *analysis) findCrossings(most int) *crossings {
	c := &crossings{}
	for _, d := range directions {
		c.ofNode[d] = make([][]arc, len(a.part))
	}
	if a.lanesCross() && !a.crossLanes(c, most) {
		return nil
	}
	for i := range a.listed {
		if e := &a.listed[i]; a.part[e.ends[0]] != a.part[e.ends[1]] {
			for _, d := range directions {
				c.ofNode[d][e.ends[d]] = append(c.ofNode[d][e.ends[d]], arc{e.length, e.ends[d.opposite()], noLane})
			}
		}
	}
	byPart := newGathering(int(a.parts()))
	for _, d := range directions {
		c.ofPart[d] = make([]ranking, a.parts())
		for part := range a.parts() {
			for _, v := range a.nodesOf(part) {
				for _, crossing := range c.ofNode[d][v] {
					byPart.offer(a.part[crossing.to], crossing)
				}
			}
			c.ofPart[d][part].arcs = byPart.drainTo(nil)
		}
	}
	return c
}

func (a *analysis) lanesCross() bool {
	for _, part := range a.part[:a.root] {
		if part != a.part[0] {
			return true
		}
	}
	return false
}

// crossLanes goes through the sources part by part, so that a destination needs only one best arc at a time.
func (a *analysis) crossLanes(c *crossings, most int) bool {
	byPart, byColumn := newGathering(int(a.parts())), newGathering(len(a.in.Destinations))
	kept := 0
	for part := range a.parts() {
		for _, v := range a.nodesOf(part) {
			if v >= a.sources {
				continue
			}
			a.crossRow(v, byPart, byColumn)
			c.ofNode[forward][v] = byPart.drainTo(nil)
			if kept += len(c.ofNode[forward][v]); kept > most || a.ctx.Err() != nil {
				return false
			}
		}
		kept += len(byColumn.keys)
		byColumn.drain(func(column int32, best arc) {
			c.ofNode[backward][a.sources+column] = append(c.ofNode[backward][a.sources+column], best)
		})
	}
	return true
}

func (a *analysis) crossRow(source int32, byPart, byColumn *gathering) {
	s, first, end := a.sieve, a.in.Lanes.First[source], a.in.Lanes.First[source+1]
	price, tier, costs := s.price[source], s.tier[source], a.in.Cost[first:end]
	prices, tiers, parts := s.price[a.sources:], s.tier[a.sources:], a.part[a.sources:]
	own := a.part[source]
	for k, j := range a.in.Lanes.To[first:end] {
		value, part := (tier-tiers[j])+((price-prices[j])+costs[k]), parts[j]
		if part == own || (value >= byPart.limit[part] && value >= byColumn.limit[j]) {
			continue
		}
		lane := first + int32(k)
		if a.isTaken(lane) {
			continue
		}
		l := a.laneLength(source, a.sources+j, lane)
		if byPart.offer(part, arc{l, a.sources + j, lane}) {
			byPart.limit[part] = s.under(l)
		}
		if byColumn.offer(j, arc{l, source, lane}) {
			byColumn.limit[j] = s.under(l)
		}
	}
}
