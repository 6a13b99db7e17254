package sensitivity

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/result"
)

// throughputs finds what a unit more or less of each hub's throughput is worth: a shortest path between the hub's two nodes.
type throughputs struct {
	*analysis
	result *result.Sensitivity
	// searches is how many more searches of the whole network the work allows.
	searches int
	// thorough is set when it allows a search for every path.
	thorough bool
}

// findThroughputMarginals takes the full hubs first, since the work may run out.
func (a *analysis) findThroughputMarginals(sign float64, s *result.Sensitivity) {
	const work, nodeWork = 5e8, 200
	if len(a.hubs) == 0 {
		return
	}
	var full, others []int
	for h, hub := range a.in.Hubs {
		if spare := hub.Throughput - a.hubs[h].Passed; spare <= a.tiny {
			full = append(full, h)
		} else if !math.IsInf(spare, 1) {
			others = append(others, h)
		}
	}
	t := &throughputs{analysis: a, result: s, searches: max(work/(a.in.Lanes.Len()+nodeWork*len(a.potential)), 2)}
	t.thorough, s.Hubs = 2*len(full)+len(others) <= t.searches, make([]result.Marginal, len(a.hubs))
	for k, h := range slices.Concat(full, others) {
		hub, passed := &a.in.Hubs[h], a.hubs[h].Passed
		exit, entry := int32(hub.Source), a.sources+int32(hub.Destination)
		p, found := place{Bounds: transport.Bounds{Ceiling: hub.Throughput}, moved: passed, tiny: a.tiny, sign: sign}, true
		if k < len(full) {
			p.up, found = t.between(exit, entry)
		}
		if found && passed > a.tiny {
			p.down, found = t.between(entry, exit)
		}
		if found {
			s.Hubs[h] = result.Marginal{Of: "Throughput", More: p.raiseCeiling(), Less: p.lowerCeiling()}
		}
	}
}

// between returns the cheapest path, or false if that is too much work. Within
// a component it is the one through the tree, and only a tie can add to its room.
func (t *throughputs) between(from, to int32) (p path, found bool) {
	if t.component[from] == t.component[to] && (!t.result.Tied || !t.thorough) {
		t.result.HoldsAtLeast = t.result.HoldsAtLeast || t.result.Tied
		if p.cost = t.cleaned(t.potential[to].Plus(t.potential[from].Negated())); p.cost.Tier > 0 {
			p.cost = graph.Infinite
		}
		p.room = t.roomInTree(from, to)
		return p, true
	}
	if t.searches--; t.searches < 0 || t.ctx.Err() != nil {
		return path{}, false
	}
	paths, exact := t.findPaths(from, forward, to)
	t.result.HoldsAtLeast = t.result.HoldsAtLeast || !exact
	return paths[to], true
}

// roomInTree climbs from both ends to their common ancestor, and returns the least room on the way.
func (a *analysis) roomInTree(from, to int32) float64 {
	room := math.Inf(1)
	climb := func(v, other int32, d direction) {
		for ; !a.holds(v, other); v = a.parent[v] {
			if p := &a.pairs[a.via[v]]; p.tail == v {
				room = min(room, p.room[d])
			} else {
				room = min(room, p.room[d.opposite()])
			}
		}
	}
	climb(from, to, forward)
	climb(to, from, backward)
	return room
}
