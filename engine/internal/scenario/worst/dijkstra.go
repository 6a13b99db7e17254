package worst

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// treeGraph holds a box's lanes as undirected edges, for growing shortest-path trees. Where
// one side is long, its places are contracted, and the paths are found among the rest: the core.
type treeGraph struct {
	// edges has an entry for each lane. arcs holds both directions of each, and leaving divides them among the places.
	edges   []edge
	arcs    []treeArc
	leaving []int32
	contraction

	// order lists the core's places in the last tree, each after its parent.
	order []int32
	// branches lists the last tree's edges from the root outward, once it is expanded. passed marks the leaves among them.
	branches []branch
	passed   []bool
	// reachedBy holds the arc by which each place of the core was reached.
	reachedBy []*treeArc
	distance  []float64
	// below is scratch space for centroid.
	below []float64
	queue graph.Heap
}

type edge struct {
	from, to int32
	cost     float64
}

func (e *edge) other(v int32) int32 { return e.from + e.to - v }

// costInto returns what a unit costs that flows along the edge into one of its ends.
func (e *edge) costInto(v int32) float64 {
	if v == e.from {
		return -e.cost
	}
	return e.cost
}

type branch struct{ parent, child, edge int32 }

type treeArc struct {
	from, to int32
	// edge is the last on the way. If the arc passes through a contracted place, firstEdge leads to it, and is else -1.
	edge, firstEdge int32
	length          float64
}

func newTreeGraph(b *Box) *treeGraph {
	n := len(b.Places)
	g := &treeGraph{
		leaving: make([]int32, n+1), passed: make([]bool, n), reachedBy: make([]*treeArc, n),
		distance: make([]float64, n), below: make([]float64, n), edges: make([]edge, 0, len(b.Cost)),
	}
	b.eachLane(func(lane, from, to int) { g.edges = append(g.edges, edge{int32(from), int32(to), b.Cost[lane]}) })
	if g.contraction = newContraction(b); g.leaves.size() > 0 {
		g.shortcuts, g.nearest = make([]treeArc, g.strata*g.core.size()*g.core.size()), make([]int32, n)
	}
	ends := graph.NewAdjacency(n, 2*len(g.edges), func(i int) int32 { return [2]int32{g.edges[i/2].from, g.edges[i/2].to}[i%2] })
	for v := range int32(n) {
		for _, i := range ends.Of(v) {
			if other := g.edges[i/2].other(v); !g.contracted(other) {
				g.arcs = append(g.arcs, treeArc{from: v, to: other, edge: i / 2, firstEdge: -1})
			}
		}
		g.leaving[v+1] = int32(len(g.arcs))
	}
	return g
}

// losses says what a policy loses by sending a place's net demand along a lane: the lane's reduced cost, times how far
// its flow is above its least when net demands have risen by the given share.
type losses struct {
	potentials []float64
	// fixed is lost on a lane whatever its flow. It sends ties to the fewest edges.
	fixed []float64
	rise  float64
	// risen holds how often each place has been at its high end in the dearest outcome.
	risen []float64
	// risenNear holds the like for a place of the core together with its leaves, drawn halfway toward rise.
	risenNear []float64
}

// of returns a lane's reduced cost, and what is lost on it whatever its flow.
func (l *losses) of(e *edge, lane int32) (reduced, fixed float64) {
	return math.Abs(e.cost + l.potentials[e.from] - l.potentials[e.to]), l.fixed[lane]
}

func (g *treeGraph) setLengths(l *losses) {
	for v := g.core.first; v < g.core.end; v++ {
		arcs := g.arcsFrom(v)
		for i := range arcs {
			a := &arcs[i]
			e, above := &g.edges[a.edge], l.risenNear[a.to]
			if a.to == e.from {
				above = 1 - above
			}
			reduced, fixed := l.of(e, a.edge)
			a.length = float64(above*reduced) + fixed
		}
	}
	g.contract(l)
}

func (g *treeGraph) arcsFrom(v int32) []treeArc { return g.arcs[g.leaving[v]:g.leaving[v+1]] }

// growTree is Dijkstra's algorithm on the core. Its labels are plain floats, which keeps the inner loop short.
func (g *treeGraph) growTree(root, stratum int32) {
	for v := g.core.first; v < g.core.end; v++ {
		g.distance[v] = math.Inf(1)
	}
	g.distance[root], g.order = 0, g.order[:0]
	for g.queue.Push(graph.Arc{To: root}); len(g.queue) > 0; {
		nearest := g.queue.Pop()
		if nearest.Hi > g.distance[nearest.To] {
			continue
		}
		g.order = append(g.order, nearest.To)
		for _, arcs := range [2][]treeArc{g.arcsFrom(nearest.To), g.shortcutsFrom(nearest.To, stratum)} {
			for i := range arcs {
				a := &arcs[i]
				if distance := nearest.Hi + a.length; distance < g.distance[a.to] {
					g.distance[a.to], g.reachedBy[a.to] = distance, a
					g.queue.Push(graph.Arc{Length: graph.Length{Hi: distance}, To: a.to})
				}
			}
		}
	}
}

// expand lists the last tree's branches. Shortcuts through one leaf share it, so that no flow goes along a lane and back.
func (g *treeGraph) expand() {
	for _, b := range g.branches {
		g.passed[b.child] = false
	}
	g.branches = g.branches[:0]
	for _, v := range g.order[1:] {
		a := g.reachedBy[v]
		parent := g.edges[a.edge].other(v)
		if a.firstEdge >= 0 && !g.passed[parent] {
			g.passed[parent], g.branches = true, append(g.branches, branch{a.from, parent, a.firstEdge})
		}
		g.branches = append(g.branches, branch{parent, v, a.edge})
	}
}

// centroid returns the place of the last tree that has no more than half of the choices' width on any side of it.
func (g *treeGraph) centroid(choices []Span) int32 {
	total := 0.0
	for _, v := range g.order {
		g.below[v], total = choices[v].width(), total+choices[v].width()
	}
	for _, v := range slices.Backward(g.order[1:]) {
		if 2*g.below[v] > total {
			return v
		}
		g.below[g.reachedBy[v].from] += g.below[v]
	}
	return g.order[0]
}
