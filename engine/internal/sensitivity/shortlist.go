package sensitivity

import "slices"

// shortlistSize is how many arcs each node starts with in each direction. Few nodes ever need more.
const shortlistSize = 3

// shortlist holds a node's shortest arcs that add no shortage.
type shortlist struct {
	ranking
	// partial is set when the node may have longer arcs too.
	partial bool
}

// add keeps the arcs sorted as a ranking does, the shortest last.
func (s *shortlist) add(a arc) {
	switch {
	case a.tier > 0:
		return
	case !s.partial:
		s.arcs = append(s.arcs, a)
		s.sorted, s.partial = len(s.arcs), len(s.arcs) == shortlistSize
		for i := len(s.arcs) - 1; i > 0 && s.arcs[i-1].less(a.length); i-- {
			s.arcs[i-1], s.arcs[i] = a, s.arcs[i-1]
		}
	case a.less(s.arcs[0].length):
		i := 0
		for ; i+1 < len(s.arcs) && a.less(s.arcs[i+1].length); i++ {
			s.arcs[i] = s.arcs[i+1]
		}
		s.arcs[i] = a
	}
}

func (s *shortlist) limit(by *sieve) float64 {
	if s.partial {
		return by.under(s.arcs[0].length)
	}
	return tierWeight / 2
}

// makeShortlists takes one pass over the lanes.
func (a *analysis) makeShortlists() (lists [2][]shortlist) {
	nodes := len(a.part)
	for _, d := range directions {
		lists[d] = make([]shortlist, nodes)
		store := make([]arc, nodes*shortlistSize)
		for v := range lists[d] {
			lists[d][v].arcs = store[v*shortlistSize : v*shortlistSize : (v+1)*shortlistSize]
		}
		for _, e := range a.listed {
			lists[d][e.ends[d]].add(arc{e.length, e.ends[d.opposite()], noLane})
		}
	}
	s := *a.sieve
	s.columnLimits = filled(len(s.columnLimits), tierWeight/2)
	for source := range a.scatteredSources {
		row := &lists[forward][source]
		s.sift(source, row.limit(&s), func(head, lane int32) float64 {
			l, column := a.laneLength(source, head, lane), &lists[backward][head]
			row.add(arc{l, head, lane})
			column.add(arc{l, source, lane})
			s.columnLimits[head-a.sources] = column.limit(&s)
			return row.limit(&s)
		})
	}
	return lists
}

// scatteredSources yields every source once, far apart, so that limits tighten early on a sorted table.
func (n *network) scatteredSources(yield func(int32) bool) {
	const prime = 2654435761
	for i := range int64(n.sources) {
		if !yield(int32(i * prime % int64(n.sources))) {
			return
		}
	}
}

// refill replaces a spent shortlist with a longer one, of arcs whose far end is still wanted.
func (a *analysis) refill(s *shortlist, v int32, d direction, wanted func(far int32) bool) {
	a.buffer = a.appendArcs(a.buffer[:0], v, d, wanted)
	a.steps += len(a.buffer)
	all := ranking{arcs: slices.DeleteFunc(a.buffer, func(a arc) bool { return a.tier > 0 })}
	size := min(len(all.arcs), 4*len(s.arcs))
	all.sortThrough(size - 1)
	*s = shortlist{ranking{slices.Clone(all.arcs[len(all.arcs)-size:]), size}, size < len(all.arcs)}
}
