package sensitivity

// detours finds, for each free pair, the shortest path that does without it: from the subtree
// below the pair to the rest of its part, perhaps by way of other parts.
//
// Each subtree runs Dijkstra's method until it reaches the rest of its part, and then hands its
// queue to its parent, which goes on from there. The queue holds cursors into sorted lists of
// arcs, not the arcs themselves, so that most arcs are never looked at. Another part waits in
// the queue with its distance from home added, so that the search heads home as A* does.
type detours struct {
	*analysis
	direction  direction
	shortlists []shortlist
	// exact is unset when a path ends wherever it leaves the subtree, which gives a lower bound.
	exact    bool
	brackets []bracket
	// entries holds, for each other part, its shortest arc to each node of the current one.
	entries []ranking
	// visits holds, for each other part, how it was last reached.
	visits []visit
	spare  *cursor
}

type visit struct {
	by       int32
	distance length
	// home is the distance on to the current part, if homeOf is that part.
	home   length
	homeOf int32
}

// cursor is a place in a list of arcs, and a node of a skew heap.
type cursor struct {
	// base is the distance to the start of the list. key is a lower bound on any detour through the rest of it.
	key, base length
	list      *ranking
	rank      int
	// owner is the node whose shortlist this is, or noParent.
	owner       int32
	left, right *cursor
}

func merge(a, b *cursor) *cursor {
	var top *cursor
	slot := &top
	for a != nil && b != nil {
		if b.key.less(a.key) {
			a, b = b, a
		}
		*slot, slot = a, &a.left
		a, a.right = a.right, a.left
	}
	if *slot = a; a == nil {
		*slot = b
	}
	return top
}

// findDetours returns the shortest detour for the pair above each node, or nil if that is too much work.
// With no brackets it returns lower bounds, and always finishes.
func (a *analysis) findDetours(d direction, shortlists []shortlist, brackets []bracket) []length {
	s := &detours{
		analysis: a, direction: d, shortlists: shortlists, exact: brackets != nil, brackets: brackets,
		entries: make([]ranking, a.parts()), visits: filled(int(a.parts()), visit{distance: endless, homeOf: -1}),
	}
	found, queues := make([]length, len(a.part)), make([]*cursor, len(a.part))
	for part := range a.parts() {
		nodes := a.nodesOf(part)
		entered := s.listEntries(nodes)
		for i := len(nodes) - 1; i > 0; i-- {
			v := nodes[i]
			queue := merge(queues[v], s.open(&shortlists[v].ranking, length{}, length{}, v))
			// A link has no rate to range.
			if a.pairs[a.via[v]].flow != noLane {
				found[v], queue = s.leave(v, queue)
			}
			queues[v], queues[a.parent[v]] = nil, merge(queues[a.parent[v]], queue)
			if a.ctx.Err() != nil || (s.exact && a.parts() > 1 && a.overspent()) {
				return nil
			}
		}
		s.recycle(queues[nodes[0]])
		for _, other := range entered {
			s.entries[other] = ranking{arcs: s.entries[other].arcs[:0]}
		}
	}
	return found
}

func (s *detours) listEntries(nodes []int32) (entered []int32) {
	if !s.exact || len(nodes) == 1 {
		return nil
	}
	s.hubs.focus(s.part[nodes[0]], s.direction.opposite())
	for _, v := range nodes {
		for _, entering := range s.crossings.ofNode[s.direction.opposite()][v] {
			other := s.part[entering.to]
			if len(s.entries[other].arcs) == 0 {
				entered = append(entered, other)
			}
			s.entries[other].arcs = append(s.entries[other].arcs, arc{entering.length, v, entering.lane})
		}
	}
	return entered
}

// leave returns the shortest way out of the subtree of v, and what is left of the queue.
func (s *detours) leave(v int32, queue *cursor) (length, *cursor) {
	byOthers := noPath
	if s.exact {
		byOthers = s.brackets[v]
	}
	enough := byOthers.high.plus(length{hi: -s.zero})
	for queue != nil && queue.key.less(enough) {
		c := queue
		s.steps += stepsPerVisit
		if c.owner == noParent && c.key.less(byOthers.low) {
			c.key = byOthers.low
			queue = merge(merge(c.left, c.right), s.settle(c))
			continue
		}
		if c.rank == len(c.list.arcs) {
			s.refill(&s.shortlists[c.owner], c.owner, s.direction, func(far int32) bool { return s.leadsOn(v, far, c.key) })
			c.rank = 0
			queue = merge(merge(c.left, c.right), s.settle(c))
			continue
		}
		next := c.list.at(c.rank)
		far, distance := next.to, c.base.plus(next.length)
		useful := s.leadsOn(v, far, distance)
		if useful && (!s.exact || s.part[far] == s.part[v]) {
			return distance, queue
		}
		c.rank++
		queue = merge(merge(c.left, c.right), s.settle(c))
		if other := s.part[far]; useful {
			queue = merge(s.enter(v, other, distance), queue)
		}
	}
	return byOthers.high, queue
}

// leadsOn reports whether the subtree of v gains anything by reaching a node at a distance.
func (s *detours) leadsOn(v, far int32, distance length) bool {
	own, other := s.part[v], s.part[far]
	if !s.exact || other == own {
		return !s.holds(v, far)
	}
	last := &s.visits[other]
	return !s.holds(v, last.by) || distance.less(last.distance)
}

// enter records that the subtree of v has reached another part, and returns the ways on from there.
func (s *detours) enter(v, other int32, distance length) *cursor {
	last := &s.visits[other]
	last.by, last.distance = v, distance
	if last.homeOf != s.part[v] {
		last.home, last.homeOf = s.hubs.distance(other), s.part[v]
	}
	if last.home == endless {
		return nil
	}
	atLeast := distance.plus(last.home)
	return merge(s.open(&s.entries[other], distance, atLeast, noParent),
		s.open(&s.crossings.ofPart[s.direction][other], distance, atLeast, noParent))
}

func (s *detours) open(list *ranking, base, atLeast length, owner int32) *cursor {
	if len(list.arcs) == 0 {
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
func (s *detours) settle(c *cursor) *cursor {
	c.left, c.right = nil, nil
	if c.rank < len(c.list.arcs) {
		if distance := c.base.plus(c.list.at(c.rank).length); c.key.less(distance) {
			c.key = distance
		}
		if c.key.tier == 0 {
			return c
		}
	} else if c.owner != noParent && s.shortlists[c.owner].partial {
		return c
	}
	s.release(c)
	return nil
}

func (s *detours) release(c *cursor) { c.left, s.spare = s.spare, c }

func (s *detours) recycle(queue *cursor) {
	for c := queue; c != nil; {
		if left := c.left; left != nil {
			c.left, left.right = left.right, c
			c = left
			continue
		}
		next := c.right
		s.release(c)
		c = next
	}
}
