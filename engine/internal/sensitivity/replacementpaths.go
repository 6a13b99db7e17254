package sensitivity

import "github.com/greyhaul/greyhaul/engine/internal/graph"

// replacementPaths solves the replacement paths problem: for each free pair, the shortest path that does
// without it, from the subtree below the pair to the rest of its component, perhaps by way of other components.
//
// Each subtree runs Dijkstra's method until it reaches the rest of its component, and then hands its
// queue to its parent, which goes on from there. The queue holds cursors into sorted lists of
// arcs, not the arcs themselves, so that most arcs are never looked at. Another component waits in
// the queue with its distance from home added, so that the search heads home as A* does.
type replacementPaths struct {
	*analysis
	direction  direction
	candidates []candidateList
	// exact is unset when a path ends wherever it leaves the subtree, which gives a lower bound.
	exact  bool
	bounds []pathBounds
	// entries holds, for each other component, its shortest arc to each node of the current one.
	entries []graph.LazySort
	// visits holds, for each other component, how it was last reached.
	visits []visit
	spare  *cursor
}

type visit struct {
	by       int32
	distance length
	// home is the distance on to the current component, if homeOf is that component.
	home   length
	homeOf int32
}

// findReplacementPaths returns the shortest replacement path for the pair above each node, or nil if that is too much work.
// With no bounds it returns lower bounds, and always finishes.
func (a *analysis) findReplacementPaths(d direction, candidates []candidateList, bounds []pathBounds) []length {
	s := &replacementPaths{
		analysis: a, direction: d, candidates: candidates, exact: bounds != nil, bounds: bounds,
		entries: make([]graph.LazySort, a.components()), visits: filled(int(a.components()), visit{distance: graph.Infinite, homeOf: -1}),
	}
	found, queues := make([]length, len(a.component)), make([]*cursor, len(a.component))
	for component := range a.components() {
		nodes := a.nodesOf(component)
		entered := s.listEntries(nodes)
		for i := len(nodes) - 1; i > 0; i-- {
			v := nodes[i]
			queue := merge(queues[v], s.open(&candidates[v].LazySort, length{}, length{}, v))
			if p := &a.pairs[a.via[v]]; p.flow != noLane || a.rangedLinks[p.link] {
				found[v], queue = s.leave(v, queue)
			}
			queues[v], queues[a.parent[v]] = nil, merge(queues[a.parent[v]], queue)
			if a.ctx.Err() != nil || (s.exact && a.components() > 1 && a.overspent()) {
				return nil
			}
		}
		s.recycle(queues[nodes[0]])
		for _, other := range entered {
			s.entries[other] = graph.LazySort{Arcs: s.entries[other].Arcs[:0]}
		}
	}
	return found
}

func (s *replacementPaths) listEntries(nodes []int32) (entered []int32) {
	if !s.exact || len(nodes) == 1 {
		return nil
	}
	s.landmarks.focus(s.component[nodes[0]], s.direction.opposite())
	for _, v := range nodes {
		for _, entering := range s.contracted.ofNode[s.direction.opposite()][v] {
			other := s.component[entering.To]
			if len(s.entries[other].Arcs) == 0 {
				entered = append(entered, other)
			}
			s.entries[other].Arcs = append(s.entries[other].Arcs, newArc(entering.Length, v, entering.ID))
		}
	}
	return entered
}

// leave returns the shortest way out of the subtree of v, and what is left of the queue.
func (s *replacementPaths) leave(v int32, queue *cursor) (length, *cursor) {
	byOthers := noPath
	if s.exact {
		byOthers = s.bounds[v]
	}
	enough := byOthers.high.Plus(length{Hi: -s.zero})
	for queue != nil && queue.key.Less(enough) {
		c := queue
		s.steps += stepsPerVisit
		if c.owner == noParent && c.key.Less(byOthers.low) {
			c.key = byOthers.low
			queue = merge(merge(c.left, c.right), s.settle(c))
			continue
		}
		if c.rank == len(c.list.Arcs) {
			s.refill(&s.candidates[c.owner], c.owner, s.direction, func(far int32) bool { return s.leadsOn(v, far, c.key) })
			c.rank = 0
			queue = merge(merge(c.left, c.right), s.settle(c))
			continue
		}
		next := c.list.At(c.rank)
		far, distance := next.To, c.base.Plus(next.Length)
		useful := s.leadsOn(v, far, distance)
		if useful && (!s.exact || s.component[far] == s.component[v]) {
			return distance, queue
		}
		c.rank++
		queue = merge(merge(c.left, c.right), s.settle(c))
		if other := s.component[far]; useful {
			queue = merge(s.enter(v, other, distance), queue)
		}
	}
	return byOthers.high, queue
}

// leadsOn reports whether the subtree of v gains anything by reaching a node at a distance.
func (s *replacementPaths) leadsOn(v, far int32, distance length) bool {
	own, other := s.component[v], s.component[far]
	if !s.exact || other == own {
		return !s.holds(v, far)
	}
	last := &s.visits[other]
	return !s.holds(v, last.by) || distance.Less(last.distance)
}

// enter records that the subtree of v has reached another component, and returns the ways on from there.
func (s *replacementPaths) enter(v, other int32, distance length) *cursor {
	last := &s.visits[other]
	last.by, last.distance = v, distance
	if last.homeOf != s.component[v] {
		last.home, last.homeOf = s.landmarks.distance(other), s.component[v]
	}
	if last.home == graph.Infinite {
		return nil
	}
	atLeast := distance.Plus(last.home)
	return merge(s.open(&s.entries[other], distance, atLeast, noParent),
		s.open(&s.contracted.ofComponent[s.direction][other], distance, atLeast, noParent))
}

func (s *replacementPaths) open(list *graph.LazySort, base, atLeast length, owner int32) *cursor {
	if len(list.Arcs) == 0 {
		return nil
	}
	if s.spare == nil {
		batch := make([]cursor, 32)
		for i := range batch {
			s.release(&batch[i])
		}
	}
	c := s.spare
	s.spare = c.left
	*c = cursor{key: atLeast, base: base, list: list, owner: owner}
	return s.settle(c)
}

// settle gives a cursor the key of its rank, or returns nil if it has run out.
func (s *replacementPaths) settle(c *cursor) *cursor {
	c.left, c.right = nil, nil
	if c.rank < len(c.list.Arcs) {
		if distance := c.base.Plus(c.list.At(c.rank).Length); c.key.Less(distance) {
			c.key = distance
		}
		if c.key.Tier == 0 {
			return c
		}
	} else if c.owner != noParent && s.candidates[c.owner].partial {
		return c
	}
	s.release(c)
	return nil
}
