package flow

import (
	"context"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// forest is a shortest-path forest grown from the nodes with a supply, by Dijkstra's algorithm.
type forest struct {
	*Network
	// links lists the links with room by their tails, and rows each table's rows by their nodes.
	links graph.Adjacency
	rows  []graph.Adjacency
	// via holds the last arc of each node's path.
	via     []lastArc
	settled []bool
	// passes marks the nodes that an arc with room leaves. No other needs to be queued.
	passes []bool
	queue  graph.Heap
}

// lastArc is a lane of a table or, if the table is Links, an arc's number.
type lastArc struct{ from, table, row, index int32 }

// startFromForest is the crash basis for a network with transit: each node is served by its shortest path from any
// supply, as if supplies and capacities had no limit. The penalty phase then relieves those that are overdrawn.
func (n *Network) startFromForest(ctx context.Context) error {
	n.reserveShortlist()
	for v := range n.root() {
		n.nodes[v] = node{parent: n.root(), arc: v}
		n.arcs[v] = arc{from: v, to: n.root(), capacity: Unlimited, state: basic}
	}
	f := newForest(n)
	f.grow()
	f.hangNodes()
	n.setPenaltyPhase(true)
	defer n.setPenaltyPhase(false)
	for table := range n.tables {
		if n.sifted {
			n.startSifting(table)
		} else {
			n.listFirstLanes(table, false)
		}
	}
	n.rebuild()
	if len(n.nodes) < penaltyPhaseFrom {
		return nil
	}
	n.settleFlows()
	return n.solveWithPenalty(ctx)
}

func newForest(n *Network) *forest {
	nodes := len(n.nodes)
	f := &forest{Network: n, via: make([]lastArc, nodes), settled: make([]bool, nodes), passes: make([]bool, nodes)}
	var open []int32
	for i := n.Root(); i < n.firstLane; i++ {
		if a := &n.arcs[i]; a.capacity > 0 && !a.penalised && a.to != n.root() {
			open, f.passes[a.from] = append(open, int32(i)), true
		}
	}
	f.links = graph.NewAdjacency(nodes, len(open), func(i int) int32 { return n.arcs[open[i]].from })
	f.links.Relabel(func(i int32) int32 { return open[i] })
	for table := range n.tables {
		t := &n.tables[table]
		f.rows = append(f.rows, graph.NewAdjacency(nodes, t.rows(), t.nodeOf))
		for row := range t.rows() {
			f.passes[t.nodeOf(row)] = true
		}
	}
	return f
}

func (f *forest) grow() {
	for v := range int32(len(f.nodes)) {
		f.price[v], f.via[v].from = math.Inf(1), -1
		if f.supply[v] > 0 || v == f.root() {
			f.reach(v, 0, lastArc{from: -1})
		}
	}
	for len(f.queue) > 0 {
		v := f.queue.Pop().To
		if f.settled[v] {
			continue
		}
		f.settled[v] = true
		here := f.price[v]
		for _, i := range f.links.Of(v) {
			if a := &f.arcs[i]; here+a.cost < f.price[a.to] {
				f.reach(a.to, here+a.cost, lastArc{v, Links, 0, i})
			}
		}
		for table := range f.tables {
			t := &f.tables[table]
			prices := f.price[t.ColumnNode:]
			for _, row := range f.rows[table].Of(v) {
				for lane := t.First[row]; lane < t.First[row+1]; lane++ {
					if there := here + t.Cost[lane]; there < prices[t.Column[lane]] && t.capacity(lane) > 0 {
						f.reach(int32(t.ColumnNode)+t.Column[lane], there, lastArc{v, int32(table), row, lane})
					}
				}
			}
		}
	}
}

func (f *forest) reach(v int32, distance float64, by lastArc) {
	if f.settled[v] {
		return // by a negative cost, which the simplex will see to
	}
	f.price[v], f.via[v] = distance, by
	if f.passes[v] {
		f.queue.Push(graph.Arc{Length: graph.Length{Hi: distance}, To: v})
	}
}

func (f *forest) hangNodes() {
	f.longestPath = 0
	for v := range f.root() {
		by := f.via[v]
		if math.IsInf(f.price[v], 1) {
			f.price[v] = 0
		}
		if by.from < 0 {
			continue
		}
		f.longestPath = max(f.longestPath, f.price[v])
		if by.table != Links {
			t := &f.tables[by.table]
			f.list(int(by.table), candidate{by.row, t.Column[by.index], by.index, t.Cost[by.index]})
			by.index = int32(len(f.arcs) - 1)
		}
		f.hang(v, by.from, by.index)
	}
	// What a seller has left goes to the root by its own link.
	for i := f.root(); int(i) < f.firstLane; i++ {
		if a := &f.arcs[i]; a.to == f.root() && a.capacity > 0 && f.supply[a.from] > 0 && f.nodes[a.from].arc == a.from {
			f.hang(a.from, f.root(), i)
		}
	}
}
