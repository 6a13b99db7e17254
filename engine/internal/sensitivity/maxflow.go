package sensitivity

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

const (
	// mostMaxFlowSize bounds nodes × arcs for a maximum flow to every node, and mostMaxFlowSteps the work in them.
	mostMaxFlowSize  = 1 << 21
	mostMaxFlowSteps = 1 << 24
)

// admissibleNetwork holds the arcs on shortest paths, with their capacities. Arcs come in twos: i and i^1 run opposite ways.
type admissibleNetwork struct {
	nodes   int
	tiny    float64
	arcs    []residualArc
	leaving graph.Adjacency
	steps   int
}

type residualArc struct {
	to   int32
	room float64
}

func (r *admissibleNetwork) add(from, to int32, room, roomBack float64) {
	r.arcs = append(r.arcs, residualArc{to, room}, residualArc{from, roomBack})
}

// rooms returns how much can pass from the root to the target or to every node, and whether that is exact.
// If maximum flows are too much work, it gives what the widest single route carries.
func (r *admissibleNetwork) rooms(root, target int32) (rooms []float64, exact bool) {
	r.leaving = graph.NewAdjacency(r.nodes, len(r.arcs), func(i int) int32 { return r.arcs[i^1].to })
	rooms, reached := r.widestPaths(root)
	if len(r.arcs) == 2*(reached-1) {
		return rooms, true // a tree has one route to each node
	}
	if target == everyNode && r.nodes*len(r.arcs) > mostMaxFlowSize {
		return rooms, false
	}
	m := maximumFlow{admissibleNetwork: r, left: make([]float64, len(r.arcs)), onward: make([]int32, r.nodes)}
	for v, room := range rooms {
		if r.steps > mostMaxFlowSteps {
			return rooms, false
		}
		if (target == everyNode || int(target) == v) && room > 0 && !math.IsInf(room, 1) {
			rooms[v] = m.between(root, int32(v))
		}
	}
	return rooms, r.steps <= 2*mostMaxFlowSteps
}

// widestPaths solves the widest path problem by Dijkstra's algorithm.
func (r *admissibleNetwork) widestPaths(root int32) (rooms []float64, reached int) {
	rooms = make([]float64, r.nodes)
	f := graph.NewDijkstra(r.nodes)
	f.Relax(root, length{Hi: math.Inf(-1)})
	for v, ok := f.Next(); ok; v, ok = f.Next() {
		rooms[v] = -f.Distance[v].Hi
		reached++
		for _, i := range r.leaving.Of(v) {
			if p := r.arcs[i]; p.room > 0 {
				f.Relax(p.to, length{Hi: -min(rooms[v], p.room)})
			}
		}
	}
	return rooms, reached
}

// maximumFlow is the Edmonds–Karp algorithm: augment along a path of fewest arcs until none is left.
type maximumFlow struct {
	*admissibleNetwork
	left []float64
	// onward holds each node's arc towards the end.
	onward, queue []int32
}

func (m *maximumFlow) between(start, end int32) float64 {
	for i, p := range m.arcs {
		m.left[i] = p.room
	}
	total := 0.0
	for m.steps <= 2*mostMaxFlowSteps && m.findAugmentingPath(start, end) {
		amount := math.Inf(1)
		for v := start; v != end; v = m.arcs[m.onward[v]].to {
			amount = min(amount, m.left[m.onward[v]])
		}
		for v := start; v != end; v = m.arcs[m.onward[v]].to {
			m.left[m.onward[v]] -= amount
			m.left[m.onward[v]^1] += amount
		}
		total += amount
	}
	return total
}

// findAugmentingPath searches from the end, which has fewer ways open than the root.
func (m *maximumFlow) findAugmentingPath(start, end int32) bool {
	const unseen = -1
	for v := range m.onward {
		m.onward[v] = unseen
	}
	m.onward[end], m.queue = 0, append(m.queue[:0], end)
	for next := 0; next < len(m.queue) && m.onward[start] == unseen; next++ {
		for _, i := range m.leaving.Of(m.queue[next]) {
			m.steps++
			if v := m.arcs[i].to; m.onward[v] == unseen && m.left[i^1] > m.tiny {
				m.onward[v], m.queue = i^1, append(m.queue, v)
			}
		}
	}
	return m.onward[start] != unseen
}
