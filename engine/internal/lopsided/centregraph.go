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
