package lopsided

import (
	"math"
	"math/bits"
)

const (
	// A length is compared with a centre's number in its last bits, so that finding the least needs no branch.
	centreBits = 8
	centreMask = 1<<centreBits - 1
	// mostUnits is more than all quantities together.
	mostUnits = 1 << 53
	far       = math.MaxInt64
)

// portion is the part of an order that one centre serves.
type portion struct {
	order, centre int32
	// next is the order's next portion, or 0. Order j's first is portion j.
	next   int32
	amount int64
}

// centreGraph is the residual network with the orders contracted. Load passes from one centre to another by
// moving the portion for which that costs least. After the centres come one that takes what optional orders
// leave unserved, and the root, to which each centre passes as much load as it takes.
type centreGraph struct {
	// width counts the centres, with the one for what is unserved.
	width int
	// costs holds, order by order, the cost at each centre, or closed.
	costs  []int64
	closed int64

	portions    []portion
	portionBits int
	members     [][]int32
	// swaps holds, for each two centres, the least that it costs to move a portion, with its number in the last bits.
	// One whose portion has since run out is a lower bound, and is renewed when a path would use it.
	swaps []int64

	floor, ceiling, taken, excess, price []int64
	// reached holds each node's distance, with its predecessor in the last bits. open lists the centres that are not settled.
	reached []int64
	open    []int32
	settled []int32
}

func newCentreGraph(centres, orders int) centreGraph {
	width := centres + 1
	nodes := func() []int64 { return make([]int64, width+1) }
	return centreGraph{
		width: width, costs: make([]int64, width*orders), portionBits: bits.Len(uint(8 * (orders + width))),
		members: make([][]int32, width), swaps: make([]int64, width*width),
		floor: nodes(), ceiling: nodes(), taken: nodes(), excess: nodes(), price: nodes(), reached: nodes(),
	}
}

func (g *centreGraph) unserved() int { return g.width - 1 }

func (g *centreGraph) root() int { return g.width }

func (g *centreGraph) costsOf(order int32) []int64 { return g.costs[int(order)*g.width:][:g.width] }

func (g *centreGraph) swapsFrom(centre int32) []int64 { return g.swaps[int(centre)*g.width:][:g.width] }

func (g *centreGraph) portionOf(swap int64) *portion { return &g.portions[swap&(1<<g.portionBits-1)] }

func (g *centreGraph) clear() {
	g.portions = g.portions[:0]
	for i := range g.members {
		g.members[i] = g.members[i][:0]
	}
	for i := range g.swaps {
		g.swaps[i] = far
	}
	clear(g.excess)
	clear(g.price)
	g.ceiling[g.unserved()] = mostUnits
}

func (g *centreGraph) addPortion(order, centre int32, amount int64) {
	number := int32(len(g.portions))
	g.portions = append(g.portions, portion{order: order, centre: centre, amount: amount})
	g.members[centre] = append(g.members[centre], number)
	if g.excess[centre] += amount; amount > 0 {
		g.offer(number)
	}
}

// offer takes a portion into account in the swaps from its centre.
func (g *centreGraph) offer(number int32) {
	p := &g.portions[number]
	costs := g.costsOf(p.order)
	swaps, shift := g.swapsFrom(p.centre)[:len(costs)], g.portionBits&63
	base := int64(number) - costs[p.centre]<<shift
	for k, cost := range costs {
		swaps[k] = min(swaps[k], cost<<shift+base)
	}
}

// renew finds the cheapest swap between two centres.
func (g *centreGraph) renew(from, to int32) {
	best, shift := int64(far), g.portionBits&63
	for _, number := range g.members[from] {
		if p := &g.portions[number]; p.amount > 0 {
			at := int(p.order) * g.width
			best = min(best, (g.costs[at+int(to)]-g.costs[at+int(from)])<<shift|int64(number))
		}
	}
	g.swapsFrom(from)[to] = best
}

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

// receive adds to an order's portion at a centre.
func (g *centreGraph) receive(order, centre int32, amount int64) {
	number := order
	for g.portions[number].centre != centre {
		if g.portions[number].next == 0 {
			g.portions[number].next = int32(len(g.portions))
			g.members[centre] = append(g.members[centre], int32(len(g.portions)))
			g.portions = append(g.portions, portion{order: order, centre: centre})
		}
		number = g.portions[number].next
	}
	if g.portions[number].amount += amount; g.portions[number].amount == amount {
		g.offer(number)
	}
}
