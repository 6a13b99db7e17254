package sensitivity

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/scan"
	"github.com/greyhaul/greyhaul/engine/internal/twosum"
)

// direction says whether a search follows arcs or runs against them.
type direction int

const (
	forward direction = iota
	backward
)

var directions = [2]direction{forward, backward}

func (d direction) opposite() direction { return 1 - d }

// residual is the residual network of a flow. The table's arcs are called lanes, and lead from sources (its rows) to
// destinations (its columns). Unused lanes are never stored. Every other arc belongs to a free pair, or is listed.
type residual struct {
	in         *network.Instance
	flows      []mincost.Flow
	rows, root int32
	potential  []length
	// carried has an entry for each link.
	carried []float64
	// taken has a bit for each lane that is no plain arc: it is used, or can carry nothing.
	taken []uint64
	// zero is the largest reduced cost, and tiny the largest quantity, that counts as nothing.
	zero, tiny float64
	// allowed is how far the solver's own check lets a reduced cost stray.
	allowed float64
	// improvable is set when the potentials do not prove the plan optimal.
	improvable bool

	pairs    []pair
	listed   []edge
	listedAt [2]graph.Adjacency
	columns  graph.Adjacency
}

// pair is a used lane or a link that can carry both more and less.
type pair struct {
	tail, head int32
	// flow is the lane's index among the plan's flows, or noLane for a link. link is the link's number, or noLane for a lane.
	flow, link int32
	room       [2]float64
}

// edge is a residual arc with both its ends, and the most that it can carry.
type edge struct {
	ends [2]int32 // the near end in each direction: tail, head
	graph.Length
	room float64
}

func newResidual(in *network.Instance, solution *mincost.Solution) *residual {
	n := &residual{
		in: in, flows: solution.Flows, rows: int32(in.Table.Rows()), root: in.Root(),
		potential: make([]length, in.Nodes+1), pairs: make([]pair, 0, in.Nodes), taken: make([]uint64, in.Table.Len()/64+1),
	}
	for v := range n.potential {
		tier, price := solution.Dual.Potential(solution.DualNode(v))
		_, residue := solution.Dual.Reduced(solution.DualNode(v), in.Nodes, -price)
		n.potential[v] = length{Hi: price, Tier: tier}.Plus(length{Hi: residue})
	}
	n.setTolerances(solution.Dual.Tolerance)
	n.setCarried(solution)
	n.addLanes()
	for _, inner := range [...]bool{true, false} {
		for link := range in.Links {
			if in.Inner(link) == inner {
				n.addLink(link)
			}
		}
	}
	return n
}

// setCarried gives a supply or demand that has a node to itself the sum of that node's lanes, so that the two agree to the last bit.
func (n *residual) setCarried(solution *mincost.Solution) {
	onLanes, total := make([]float64, n.in.Nodes), 0.0
	for _, f := range n.flows {
		onLanes[f.From] += f.Quantity
		onLanes[f.To] += f.Quantity
		total += f.Quantity
	}
	n.carried = slices.Clone(solution.Links)
	for v, link := range n.in.SoleLinks() {
		if link != network.None && !n.in.Inner(int(link)) {
			n.carried[link] = onLanes[v]
		}
	}
	const summing = 0x1p-50
	n.tiny = max(solution.Scale.Tolerance(), summing*total)
}

// setTolerances starts from the solver's. That is too fine when one cost is itself only a
// rounding error, and too coarse when a rate like 1e30 has made it as large as the other rates.
func (n *residual) setTolerances(solvers float64) {
	const decimalNoise, mostNoise, suspect, share = 0x1p-44, 1e-11, 1e-9, 0x1p-23
	sizes := scan.None()
	sizes.AddAll(n.in.Cost)
	sizes.AddAll(n.in.LinkCost)
	n.allowed = max(2*solvers, min(decimalNoise*sizes.Largest, mostNoise))
	n.zero = min(n.allowed, max(share*sizes.Finest, suspect))
}

func (n *residual) addLanes() {
	for lane, capacity := range n.in.Capacity {
		if capacity <= n.tiny {
			n.take(lane)
		}
	}
	for i, f := range n.flows {
		n.take(f.Arc)
		more := step{room: n.capacity(int32(f.Arc)) - f.Quantity, cost: length{Hi: n.in.Cost[f.Arc]}}
		less := step{room: f.Quantity - n.minimum(int32(f.Arc)), cost: more.cost.Negated()}
		n.connect(pair{tail: f.From, head: f.To, flow: int32(i), link: noLane}, more, less)
	}
}

// shortageCost returns what each unit below a link's want costs: a tier, unless it has a price.
func (n *residual) shortageCost(link int) length {
	if n.in.Links[link].CostsShortage {
		return length{Hi: n.in.OfShortage(link)}
	}
	return length{Tier: 1}
}

// addLink adds the ways in which a link can carry more and less. Its cost has a kink at its want.
func (n *residual) addLink(link int) {
	b, carried := n.in.Bounds[link], n.carried[link]
	cost, shortage := length{Hi: n.in.OfLink(link)}, n.shortageCost(link)
	want := min(max(b.Want, b.Floor), b.Ceiling)
	if shortage == (length{}) {
		want = b.Floor
	}
	more, less := step{b.Ceiling - carried, cost}, step{carried - want, cost.Negated()}
	if want-carried > n.tiny {
		more = step{want - carried, cost.Plus(shortage.Negated())}
	}
	if less.room <= n.tiny {
		less = step{carried - b.Floor, shortage.Plus(cost.Negated())}
	}
	n.connect(pair{tail: n.in.Links[link].From, head: n.in.Links[link].To, flow: noLane, link: int32(link)}, more, less)
}

// step is a change in what a lane or a link carries, at its true cost.
type step struct {
	room float64
	cost length
}

// connect records a free pair, or lists the steps that have room. It leaves out a
// step that gains, which in an optimal plan has room only by rounding.
func (n *residual) connect(p pair, more, less step) {
	tail, head := p.tail, p.head
	up := edge{[2]int32{tail, head}, n.reduced(tail, head, more.cost), more.room}
	down := edge{[2]int32{head, tail}, n.reduced(head, tail, less.cost), less.room}
	if n.isFree(&up) && n.isFree(&down) {
		p.room = [2]float64{up.room, down.room}
		n.pairs = append(n.pairs, p)
		return
	}
	for _, e := range [2]edge{up, down} {
		switch {
		case e.room <= n.tiny:
		case e.Less(length{Hi: -n.allowed}):
			n.improvable = true
		default:
			e.Length = e.OrZero()
			n.listed = append(n.listed, e)
		}
	}
}

// isFree reports whether a step has room, and no reduced cost.
func (n *residual) isFree(e *edge) bool {
	return e.room > n.tiny && e.Tier == 0 && math.Abs(e.Hi) <= n.allowed
}

// reduced returns an arc's reduced cost, with a price of exactly zero where only rounding is left.
func (n *residual) reduced(from, to int32, cost length) length {
	tail, head := &n.potential[from], &n.potential[to]
	difference, lost := twosum.Add(tail.Hi, -head.Hi)
	sum, lostToo := twosum.Add(difference, cost.Hi)
	hi, lo := twosum.Add(sum, (lost+(tail.Lo-head.Lo))+(lostToo+cost.Lo))
	return n.cleaned(length{Hi: hi, Lo: lo, Tier: tail.Tier - head.Tier + cost.Tier})
}

func (n *residual) cleaned(l length) length {
	if math.Abs(l.Hi) <= n.zero {
		return length{Tier: l.Tier}
	}
	return l
}

// laneLength returns the reduced cost of a plain lane.
func (n *residual) laneLength(source, head, lane int32) length {
	return n.reduced(source, head, length{Hi: n.in.Cost[lane]}).OrZero()
}

func (n *residual) head(lane int32) int32 { return n.rows + n.in.Table.To[lane] }

func (n *residual) take(lane int) { n.taken[lane/64] |= 1 << (lane % 64) }

func (n *residual) isTaken(lane int32) bool {
	return n.taken[uint32(lane)/64]&(1<<(uint32(lane)%64)) != 0
}

func (n *residual) capacity(lane int32) float64 {
	if n.in.Capacity == nil {
		return math.Inf(1)
	}
	return n.in.Capacity[lane]
}

func (n *residual) minimum(lane int32) float64 {
	if n.in.Minimum == nil {
		return 0
	}
	return n.in.Minimum[lane]
}

// atMinimum reports whether a lane can carry no less.
func (n *residual) atMinimum(lane int32, quantity float64) bool {
	return quantity == 0 || n.minimum(lane) > 0 && quantity-n.minimum(lane) <= n.tiny
}
