package sensitivity

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/scan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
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

// network is the residual network of a plan. Its nodes are the sources, the destinations and a
// root; what a place ships or receives passes along its link with the root. Both links of a
// hub are at its destination, and a third leads from there to its source. Unused lanes are
// never stored. Every other arc belongs to a free pair, or is listed.
type network struct {
	in            *transport.Instance
	flows         []transport.Flow
	sources, root int32
	potential     []length
	// moved is what each place ships or receives, or at a hub makes or uses.
	moved []float64
	hubs  []transport.HubFlow
	// hubOf gives each place's hub, or noHub. It is nil if there are none.
	hubOf []int32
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
	// flow is the lane's index among the plan's flows, or noLane for a link.
	flow int32
	room [2]float64
}

// edge is a residual arc with both its ends, and the most that it can carry.
type edge struct {
	ends [2]int32 // the near end in each direction: tail, head
	graph.Length
	room float64
}

func newNetwork(in *transport.Instance, solution *transport.Solution) *network {
	places := len(in.Sources) + len(in.Destinations)
	n := &network{
		in: in, flows: solution.Flows, sources: int32(len(in.Sources)), root: int32(places),
		potential: make([]length, places+1), moved: make([]float64, places), pairs: make([]pair, 0, places),
		taken: make([]uint64, in.Lanes.Len()/64+1),
	}
	for v := range n.potential {
		tier, price := solution.Dual.Potential(solution.DualNode(v))
		_, residue := solution.Dual.Reduced(solution.DualNode(v), places, -price)
		n.potential[v] = length{Hi: price, Tier: tier}.Plus(length{Hi: residue})
	}
	n.setTolerances(solution.Dual.Tolerance)
	total := 0.0
	for _, f := range n.flows {
		n.moved[f.Source] += f.Quantity
		n.moved[len(in.Sources)+f.Destination] += f.Quantity
		total += f.Quantity
	}
	const summing = 0x1p-50
	n.tiny = max(solution.Scale.Tolerance(), summing*total)
	n.addLanes()
	n.addHubs(solution.Hubs)
	for v := range n.root {
		n.addLink(v)
	}
	return n
}

// setTolerances starts from the solver's. That is too fine when one cost is itself only a
// rounding error, and too coarse when a rate like 1e30 has made it as large as the other rates.
func (n *network) setTolerances(solvers float64) {
	const decimalNoise, mostNoise, suspect, share = 0x1p-44, 1e-11, 1e-9, 0x1p-23
	sizes := scan.None()
	sizes.AddAll(n.in.Cost)
	n.allowed = max(2*solvers, min(decimalNoise*sizes.Largest, mostNoise))
	n.zero = min(n.allowed, max(share*sizes.Finest, suspect))
}

func (n *network) addLanes() {
	for lane, capacity := range n.in.Capacity {
		if capacity <= n.tiny {
			n.take(lane)
		}
	}
	for i, f := range n.flows {
		n.take(f.Lane)
		more := step{room: n.capacity(int32(f.Lane)) - f.Quantity, cost: length{Hi: n.in.Cost[f.Lane]}}
		less := step{room: f.Quantity - n.minimum(int32(f.Lane)), cost: more.cost.Negated()}
		n.connect(int32(f.Source), n.sources+int32(f.Destination), int32(i), more, less)
	}
}

// step is a change in what a lane or a link carries, at its true cost.
type step struct {
	room float64
	cost length
}

// connect records a free pair, or lists the steps that have room. It leaves out a
// step that gains, which in an optimal plan has room only by rounding.
func (n *network) connect(tail, head, flow int32, more, less step) {
	up := edge{[2]int32{tail, head}, n.reduced(tail, head, more.cost), more.room}
	down := edge{[2]int32{head, tail}, n.reduced(head, tail, less.cost), less.room}
	if up.room > n.tiny && down.room > n.tiny && up.Tier == 0 && down.Tier == 0 && max(math.Abs(up.Hi), math.Abs(down.Hi)) <= n.allowed {
		n.pairs = append(n.pairs, pair{tail, head, flow, [2]float64{up.room, down.room}})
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

// reduced returns an arc's reduced cost, with a price of exactly zero where only rounding is left.
func (n *network) reduced(from, to int32, cost length) length {
	tail, head := &n.potential[from], &n.potential[to]
	difference, lost := twosum.Add(tail.Hi, -head.Hi)
	sum, lostToo := twosum.Add(difference, cost.Hi)
	hi, lo := twosum.Add(sum, (lost+(tail.Lo-head.Lo))+(lostToo+cost.Lo))
	return n.cleaned(length{Hi: hi, Lo: lo, Tier: tail.Tier - head.Tier + cost.Tier})
}

func (n *network) cleaned(l length) length {
	if math.Abs(l.Hi) <= n.zero {
		return length{Tier: l.Tier}
	}
	return l
}

// laneLength returns the reduced cost of a plain lane.
func (n *network) laneLength(source, head, lane int32) length {
	return n.reduced(source, head, length{Hi: n.in.Cost[lane]}).OrZero()
}

func (n *network) head(lane int32) int32 { return n.sources + n.in.Lanes.To[lane] }

func (n *network) take(lane int) { n.taken[lane/64] |= 1 << (lane % 64) }

func (n *network) isTaken(lane int32) bool {
	return n.taken[uint32(lane)/64]&(1<<(uint32(lane)%64)) != 0
}

func (n *network) capacity(lane int32) float64 {
	if n.in.Capacity == nil {
		return math.Inf(1)
	}
	return n.in.Capacity[lane]
}

func (n *network) minimum(lane int32) float64 {
	if n.in.Minimum == nil {
		return 0
	}
	return n.in.Minimum[lane]
}

// atMinimum reports whether a lane can carry no less.
func (n *network) atMinimum(lane int32, quantity float64) bool {
	return quantity == 0 || n.minimum(lane) > 0 && quantity-n.minimum(lane) <= n.tiny
}

func (n *network) bounds(v int32) transport.Bounds {
	if v < n.sources {
		return n.in.Sources[v]
	}
	return n.in.Destinations[v-n.sources]
}
