package worst

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// treeGraph holds a box's lanes as undirected edges, for growing shortest-path trees.
type treeGraph struct {
	// edges has an entry for each lane. arcs holds both directions of each, and leaving divides them among the places.
	edges   []edge
	arcs    []treeArc
	leaving []int32
	// order lists the places of the last tree, each after its parent.
	order, parentEdge []int32
	distance          []float64
	queue             graph.Heap
}

type edge struct {
	from, to int32
	cost     float64
}

func (e *edge) other(v int32) int32 { return e.from + e.to - v }

type treeArc struct {
	to, edge int32
	length   float64
}

func newTreeGraph(b *Box) *treeGraph {
	n := len(b.Places)
	g := &treeGraph{leaving: make([]int32, n+1), parentEdge: make([]int32, n), distance: make([]float64, n)}
	b.eachLane(func(lane, from, to int) { g.edges = append(g.edges, edge{int32(from), int32(to), b.Cost[lane]}) })
	ends := graph.NewAdjacency(n, 2*len(g.edges), func(i int) int32 { return [2]int32{g.edges[i/2].from, g.edges[i/2].to}[i%2] })
	for v := range int32(n) {
		for _, i := range ends.Of(v) {
			g.arcs = append(g.arcs, treeArc{to: g.edges[i/2].other(v), edge: i / 2})
		}
		g.leaving[v+1] = int32(len(g.arcs))
	}
	return g
}

// setLengths gives each arc what a policy loses by it: its reduced cost, times how far its flow is above
// its least when net demands have risen by the given share. A little more sends ties to the fewest edges.
func (g *treeGraph) setLengths(potentials, penalties []float64, rise float64) {
	for i := range g.arcs {
		a := &g.arcs[i]
		e, above := &g.edges[a.edge], rise
		if a.to == e.from {
			above = 1 - rise
		}
		a.length = float64(above*math.Abs(e.cost+potentials[e.from]-potentials[e.to])) + penalties[a.edge] + float64(Tolerance*math.Abs(e.cost))
	}
}

// growTree is Dijkstra's algorithm. Its labels are plain floats, which keeps the inner loop short.
func (g *treeGraph) growTree(root int) {
	for v := range g.distance {
		g.distance[v] = math.Inf(1)
	}
	g.distance[root], g.order = 0, g.order[:0]
	for g.queue.Push(graph.Arc{To: int32(root)}); len(g.queue) > 0; {
		nearest := g.queue.Pop()
		if nearest.Hi > g.distance[nearest.To] {
			continue
		}
		g.order = append(g.order, nearest.To)
		for _, a := range g.arcs[g.leaving[nearest.To]:g.leaving[nearest.To+1]] {
			if distance := nearest.Hi + a.length; distance < g.distance[a.to] {
				g.distance[a.to], g.parentEdge[a.to] = distance, a.edge
				g.queue.Push(graph.Arc{Length: graph.Length{Hi: distance}, To: a.to})
			}
		}
	}
}
