// Package flow solves minimum-cost flow problems by the primal network simplex method.
//
// Model. Each node has a supply, negative for a demand; one more node, the root,
// takes up the balance. An arc carries between 0 and its capacity. The solver
// minimises, in this order: the flow that cannot be routed at all, the flow on
// penalised arcs, and the cost. The first two are tiers of the potentials, kept
// apart from the prices, so no cost can swamp them.
//
// Most arcs come in tables, which stay implicit. The simplex pivots on a
// shortlist, and passes over the tables only to lengthen it and to prove the optimum.
// A cold start first gets close with a rising penalty on artificial arcs; a warm start mends the last basis.
//
// Techniques. Only the exact solve that follows a start decides the answer, so a poor start costs time and nothing else.
//   - Shortlist: pivots use about four lanes a node, so full pricing is needed only to lengthen it and for the proof.
//   - Full pricing keeps the best lane in each of eight strata of every row and column. It has no branch
//     that depends on the data, and runs at the speed of memory.
//   - Multiscale: a cold start takes its prices from a smaller network, in which places with like costs are merged.
//     Each place of the long side then hangs from its cheapest partner, as a crash basis.
//   - It then slowly raises the artificial arcs' penalty, so that cheap flow is routed first, and most
//     pivots move small subtrees. Partial pricing keeps those pivots to the lanes nearest to entering.
//   - A network with transit starts from a shortest-path forest instead. If it is large and sparse, sifting
//     lists its lanes as they come near to entering, which about a third of them do.
//   - In a lopsided network the leaves of the tree have no potentials of their own, so that a pivot's
//     work depends on the short side alone.
//   - A warm start keeps the last tree, and hangs from the root whatever no longer fits, so that
//     a Monte Carlo draw takes a few pivots and no allocation. Where new costs have spoilt a large
//     tree, it keeps only the prices.
//
// Signs. An arc's reduced cost is cost + potential(from) − potential(to).
//
// Numbers. Flows are integers, so feasibility and the strongly feasible trees that
// rule out cycling are exact; supplies and finite capacities must total less than 2^58.
// Costs are floats. Where they span so many orders of magnitude that rounding could hide a better
// flow, the last pivots use twice the precision, which tells 1e-9 apart beside a cost of 1e20.
package flow

import (
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

// Unlimited is the capacity of an arc that has none.
const Unlimited int64 = 1 << 61

// ErrUnbounded reports a cycle of negative cost and unlimited capacity.
var ErrUnbounded = errors.New("the cost can fall without limit")

// Table is a sparse or full matrix of arcs, called lanes, from one run of nodes to
// another. Cost and Capacity may be changed in place between solves.
type Table struct {
	// Row r's lanes are First[r] up to First[r+1]. Column holds each lane's column, rising within a row.
	First, Column []int32
	Columns       int
	// RowNode and ColumnNode are the nodes of row 0 and column 0.
	RowNode, ColumnNode int
	// RowNodes, if set, gives each row's node, counted from RowNode. It needs [Shape.Transit].
	RowNodes []int32
	Cost     []float64
	// Capacity is nil if no lane has one.
	Capacity []int64
	// Parallel is set if a column may repeat within a row.
	Parallel bool
}

func (t *Table) rows() int { return len(t.First) - 1 }

func (t *Table) nodeOf(row int) int32 {
	if t.RowNodes != nil {
		return int32(t.RowNode) + t.RowNodes[row]
	}
	return int32(t.RowNode + row)
}

// isFull reports whether a row of so many lanes has one to each column.
func (t *Table) isFull(lanes int) bool { return lanes == t.Columns && !t.Parallel }

func (t *Table) capacity(lane int32) int64 {
	if t.Capacity == nil {
		return Unlimited
	}
	return t.Capacity[lane]
}

// Link identifies a single arc, which may be penalised. It costs nothing unless it is given a cost.
type Link int32

// Links stands for a table's number where [Network.BreakTies] asks for the cost of a link.
const Links = -1

type state uint8

const (
	empty state = iota
	full
	basic
)

// arc is an artificial arc, a link, or a lane on the shortlist, stored in that order.
type arc struct {
	from, to int32
	cost     float64
	capacity int64
	lane     int32
	table    uint8
	state    state
	// penalised arcs cost one tier a unit.
	penalised bool
}

// Network is a flow problem together with its last basis. It is not safe for concurrent use.
type Network struct {
	supply    []int64
	tables    []shortlisted
	arcs      []arc
	firstLane int
	// linkCosts is indexed like arcs, and is empty until a link is given a cost.
	linkCosts []float64

	tree
	potentials
	pricing
	// penaltyPhase is set while a cold start solves with a penalty in place of tiers.
	penaltyPhase bool
	// transit is [Shape.Transit]. If it is set, longestPath is the cost of the dearest shortest path from a supply.
	transit     bool
	longestPath float64
	// sifted is set if the tables are large and sparse, in a network with transit.
	sifted bool
	// coarse is set if only the prices of the penalty phase are wanted.
	coarse bool
	// work counts what pivoting has cost since the last full pricing, in arcs priced.
	work    int
	sizes   scan.Magnitudes
	started bool
	// partners is scratch space for restart.
	partners []int32
	// proof holds the potentials of the optimum while later ties are broken.
	proof *Dual

	pivots int
}

// New returns a network with the given number of nodes, numbered from 0, and the root after them.
func New(nodes int) *Network { return NewFor(Shape{Nodes: nodes, Links: 2 * nodes}) }

// Shape is what a network is expected to be like. Only speed depends on its Links and Lanes.
type Shape struct {
	Nodes, Links, Lanes int
	// Transit says that flow passes through many nodes on its way.
	Transit bool
}

// NewFor is [New] with room for the links and the shortlist, so that the arcs are seldom copied.
func NewFor(s Shape) *Network {
	n := &Network{supply: make([]int64, s.Nodes+1), firstLane: s.Nodes, transit: s.Transit, sifted: s.isSifted()}
	n.tree = newTree(s.Nodes)
	n.potentials = newPotentials(s.Nodes)
	n.arcs = make([]arc, s.Nodes, s.Nodes+s.Links+n.usualShortlist(s.Lanes))
	return n
}

// Root returns the node that takes up the balance of all supplies.
func (n *Network) Root() int { return len(n.supply) - 1 }

// AddLink adds a link with no capacity yet. It must precede the first solve.
func (n *Network) AddLink(from, to int) Link {
	n.arcs = append(n.arcs, arc{from: int32(from), to: int32(to)})
	n.firstLane = len(n.arcs)
	return Link(len(n.arcs) - 1)
}

// AddTable adds up to 256 tables, numbered from 0. It must precede the first solve.
func (n *Network) AddTable(t Table) {
	n.tables = append(n.tables, newShortlisted(t))
}

// SetLink sets a link's capacity, and whether its flow is penalised.
func (n *Network) SetLink(link Link, capacity int64, penalised bool) {
	a := &n.arcs[link]
	a.capacity, a.penalised = capacity, penalised
}

// SetLinkCost sets what a unit on a link costs, which may be negative.
func (n *Network) SetLinkCost(link Link, cost float64) {
	if missing := n.firstLane - len(n.linkCosts); missing > 0 {
		n.linkCosts = append(n.linkCosts, make([]float64, missing)...)
	}
	n.linkCosts[link] = cost
}

func (n *Network) linkCost(i int) float64 {
	if i < len(n.linkCosts) {
		return n.linkCosts[i]
	}
	return 0
}

// SetSupply sets what a node puts into the network.
func (n *Network) SetSupply(node int, supply int64) { n.supply[node] = supply }

// Pivots returns how many pivots all solves have taken.
func (n *Network) Pivots() int { return n.pivots }

// LaneFlow is the flow on one lane of a table.
type LaneFlow struct {
	Table, Lane, Row int
	Flow             int64
	Basic            bool
}

// AppendFlows appends the lanes that carry flow or are basic, in no useful order.
func (n *Network) AppendFlows(flows []LaneFlow) []LaneFlow {
	for i := n.firstLane; i < len(n.arcs); i++ {
		if a := &n.arcs[i]; a.state != empty {
			t := &n.tables[a.table]
			row := int(a.from) - t.RowNode
			if t.rowAt != nil {
				row = int(t.rowAt[row])
			}
			flows = append(flows, LaneFlow{int(a.table), int(a.lane), row, n.flow(i), a.state == basic})
		}
	}
	return flows
}

// LinkFlow returns the flow on a link.
func (n *Network) LinkFlow(link Link) int64 { return n.flow(int(link)) }

// Unrouted returns the flow left on artificial arcs, which is 0 if and only if the problem is feasible.
func (n *Network) Unrouted() int64 {
	var total int64
	for v := range n.Root() {
		if int(n.nodes[v].arc) == v {
			total += n.flow(v)
		}
	}
	return total
}

func (n *Network) flow(i int) int64 {
	switch a := &n.arcs[i]; {
	case a.state == empty:
		return 0
	case a.state == full:
		return a.capacity
	case int(n.nodes[a.from].arc) == i:
		return n.nodes[a.from].down
	default:
		return n.nodes[a.to].up
	}
}
