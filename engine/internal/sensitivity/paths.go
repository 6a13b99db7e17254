package sensitivity

import "math"

// path is the cheapest way for flow to pass between a place and the root.
type path struct {
	// cost is the true cost of a unit. It is endless if the unit would add to the shortage, or cannot pass.
	cost length
	// room is how many units can pass at that cost.
	room float64
}

// findPaths returns each node's path from the root or, going backward, to it.
// It reports whether the rooms are the most that can pass, or only those of one route.
func (a *analysis) findPaths(d direction) (paths []path, exact bool) {
	distance, last := a.distancesFromRoot(d)
	paths = make([]path, len(a.part))
	// Under these potentials, the arcs on cheapest paths are those of no reduced cost.
	potential := make([]length, len(a.part))
	for v, part := range a.part {
		cost := a.potential[v]
		if d == backward {
			cost = cost.negated()
		}
		if cost = cost.plus(distance[part]); cost.tier > 0 {
			// No other path passes through here, so the sieve is made to skip this node's lanes.
			paths[v].cost, potential[v].tier = endless, endless.tier
			if v >= int(a.sources) {
				potential[v] = potential[v].negated()
			}
			continue
		}
		if paths[v].cost, potential[v] = a.cleaned(cost), cost; d == backward {
			potential[v] = cost.negated()
		}
	}
	routes, complete := a.cheapestRoutes(d, paths, distance, last, a.newSieve(potential))
	rooms, exact := routes.rooms(a.root)
	for v := range paths {
		paths[v].room = rooms[v]
	}
	return paths, exact && complete
}

// distancesFromRoot returns each part's reduced distance, and the lane by which its path arrives.
func (a *analysis) distancesFromRoot(d direction) (distance []length, last []int32) {
	f := newFrontier(int(a.parts()))
	last = filled[int32](int(a.parts()), noLane)
	settled := make([]bool, a.parts())
	relax := func(from int32, arcs []arc) {
		for i := range arcs {
			if to := a.part[arcs[i].to]; !settled[to] && f.offer(to, f.label[from].plus(arcs[i].length)) {
				last[to] = arcs[i].lane
			}
		}
	}
	f.offer(a.part[a.root], length{})
	for part, ok := f.next(); ok && a.ctx.Err() == nil; part, ok = f.next() {
		settled[part] = true
		if a.crossings != nil {
			relax(part, a.crossings.ofPart[d][part].arcs)
			continue
		}
		for _, v := range a.nodesOf(part) {
			a.buffer = a.appendArcs(a.buffer[:0], v, d, func(far int32) bool { return !settled[a.part[far]] })
			relax(part, a.buffer)
		}
	}
	return f.label, last
}

// cheapestRoutes returns the arcs on cheapest paths, pointing away from the root. Where ties make
// them too many it keeps some, with a route to every node, and reports that they are not complete.
func (a *analysis) cheapestRoutes(d direction, paths []path, distance []length, last []int32, s *sieve) (r *routes, complete bool) {
	r = &routes{nodes: len(a.part), tiny: a.tiny, pipes: make([]pipe, 0, 2*len(a.part))}
	add := func(near, far int32, room, roomBack float64) {
		if paths[near].cost != endless && paths[far].cost != endless {
			r.add(near, far, room, roomBack)
		}
	}
	for _, p := range a.pairs {
		add(p.tail, p.head, p.room[d], p.room[d.opposite()])
	}
	addIfCheapest := func(e edge) {
		near, far := e.ends[d], e.ends[d.opposite()]
		if a.cleaned(distance[a.part[near]].plus(e.length).plus(distance[a.part[far]].negated())) == (length{}) {
			add(near, far, e.room, 0)
		}
	}
	for _, e := range a.listed {
		addIfCheapest(e)
	}
	for _, lane := range last {
		if lane != noLane {
			source, _ := a.in.Lanes.Ends(int(lane))
			ends := [2]int32{int32(source), a.head(lane)}
			add(ends[d], ends[d.opposite()], a.capacity(lane), 0)
		}
	}
	const pipesPerNode, leastPipes = 8, 4096
	most, limit := len(r.pipes)+max(pipesPerNode*r.nodes, leastPipes), s.through(length{})
	for source := int32(0); source < a.sources && len(r.pipes) < most; source++ {
		s.sift(source, limit, func(head, lane int32) float64 {
			if ends := [2]int32{source, head}; last[a.part[ends[d.opposite()]]] != lane {
				addIfCheapest(edge{ends, a.laneLength(source, head, lane), a.capacity(lane)})
			}
			if len(r.pipes) >= most {
				return math.Inf(-1)
			}
			return limit
		})
	}
	return r, len(r.pipes) < most
}
