package lopsided

// balance moves load along shortest paths until every centre's fits, and reports whether it could.
func (g *centreGraph) balance() bool {
	root := g.root()
	for i, load := range g.excess[:root] {
		switch {
		case g.price[i] > 0:
			g.taken[i] = g.ceiling[i]
		case g.price[i] < 0:
			g.taken[i] = g.floor[i]
		default:
			g.taken[i] = min(max(load, g.floor[i]), g.ceiling[i])
		}
		g.excess[i] -= g.taken[i]
		g.excess[root] -= g.excess[i]
	}
	// Ties can make for many small steps, which the simplex has no trouble with.
	for from, steps := 0, 1<<g.portionBits; from <= root; steps-- {
		if g.excess[from] <= 0 {
			from++
			continue
		}
		to, found := g.shortestPath(int32(from))
		if !found || steps < 0 || len(g.portions)+g.width >= 1<<g.portionBits {
			return false
		}
		g.augment(int32(from), to)
	}
	return true
}

// shortestPath is Dijkstra's method, from a node with too much load to the nearest with too little.
// It changes the prices so that the path costs nothing at them.
func (g *centreGraph) shortestPath(from int32) (to int32, found bool) {
	g.open, g.settled = g.open[:0], g.settled[:0]
	for v := range int32(g.width) {
		if g.reached[v] = far; v != from {
			g.open = append(g.open, v)
		}
	}
	root := int32(g.root())
	g.reached[root], g.reached[from] = far, 0
	rootOpen := from != root
	for to = from; g.excess[to] >= 0; {
		g.settled = append(g.settled, to)
		nearest := g.relax(to)
		if rootOpen {
			g.reached[root] = min(g.reached[root], g.through(to, root))
		}
		for {
			if rootOpen && g.reached[root]|centreMask <= nearest|centreMask && g.reached[root] != far {
				to, rootOpen = root, false
				break
			}
			if nearest == far {
				return 0, false
			}
			at := nearest & centreMask
			if to = g.open[at]; g.isCurrent(to) {
				g.open[at] = g.open[len(g.open)-1]
				g.open = g.open[:len(g.open)-1]
				break
			}
			nearest = g.reachAgain(to)
		}
	}
	for _, v := range g.settled {
		g.price[v] += g.reached[to]>>centreBits - g.reached[v]>>centreBits
	}
	return to, true
}

// relax follows the arcs from a settled node to the open centres. It returns the
// least distance among them, with that centre's place in the list in the last bits.
func (g *centreGraph) relax(from int32) int64 {
	if int(from) == g.root() {
		for _, v := range g.open {
			g.reached[v] = min(g.reached[v], g.through(from, v))
		}
		return g.nearestOpen()
	}
	swaps, shift, longest := g.swapsFrom(from), g.portionBits&63, g.closed/2
	price, reached := g.price[:len(swaps)], g.reached[:len(swaps)]
	base, nearest := (reached[from]>>centreBits-price[from])<<centreBits|int64(from), int64(far)
	for at, v := range g.open {
		cost := swaps[v] >> shift
		distance := base + (cost+price[v])<<centreBits
		if cost > longest {
			distance = far
		}
		distance = min(distance, reached[v])
		reached[v], nearest = distance, min(nearest, distance&^centreMask|int64(at))
	}
	return farIfNone(nearest)
}

func farIfNone(nearest int64) int64 {
	if nearest|centreMask == far {
		return far
	}
	return nearest
}

func (g *centreGraph) nearestOpen() int64 {
	nearest := int64(far)
	for at, v := range g.open {
		nearest = min(nearest, g.reached[v]&^centreMask|int64(at))
	}
	return farIfNone(nearest)
}

// through returns a node's distance by way of a settled one.
func (g *centreGraph) through(from, to int32) int64 {
	var cost int64
	switch root := int32(g.root()); {
	case from != root && to != root:
		if cost = g.swapsFrom(from)[to] >> g.portionBits; cost > g.closed/2 {
			return far
		}
	case g.room(from, to) == 0:
		return far
	}
	return (g.reached[from]>>centreBits+cost+g.price[to]-g.price[from])<<centreBits | int64(from)
}

// room returns how much load the arc between two nodes can pass.
func (g *centreGraph) room(from, to int32) int64 {
	switch root := int32(g.root()); {
	case to == root:
		return g.ceiling[from] - g.taken[from]
	case from == root:
		return g.taken[to] - g.floor[to]
	}
	return g.portionOf(g.swapsFrom(from)[to]).amount
}

func (g *centreGraph) predecessor(v int32) int32 { return int32(g.reached[v] & centreMask) }

func (g *centreGraph) isCurrent(v int32) bool { return g.room(g.predecessor(v), v) > 0 }

// reachAgain renews the swap by which a centre was reached, and returns what relax does.
func (g *centreGraph) reachAgain(v int32) int64 {
	g.renew(g.predecessor(v), v)
	g.reached[v] = far
	for _, from := range g.settled {
		g.reached[v] = min(g.reached[v], g.through(from, v))
	}
	return g.nearestOpen()
}

// augment sends as much load along the last path as fits.
func (g *centreGraph) augment(start, end int32) {
	amount, root := min(g.excess[start], -g.excess[end]), int32(g.root())
	for to := end; to != start; to = g.predecessor(to) {
		amount = min(amount, g.room(g.predecessor(to), to))
	}
	g.excess[start] -= amount
	g.excess[end] += amount
	// Going backward, a swap is used before a new portion can take its place.
	for to := end; to != start; to = g.predecessor(to) {
		switch from := g.predecessor(to); {
		case to == root:
			g.taken[from] += amount
		case from == root:
			g.taken[to] -= amount
		default:
			p := g.portionOf(g.swapsFrom(from)[to])
			p.amount -= amount
			g.receive(p.order, to, amount)
		}
	}
}
