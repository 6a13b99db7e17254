package worst

import "math"

// graph holds a box's lanes as undirected edges, for growing trees of shortest paths.
type graph struct {
	// edges has an entry for each lane, and ways lists the edges at each place.
	edges []edge
	ways  [][]way
	// order lists the places of the last tree, each after its parent.
	order, parentEdge []int32
	distance          []float64
	queue             queue
}

type edge struct {
	from, to int32
	cost     float64
}

func (e *edge) other(v int32) int32 { return e.from + e.to - v }

type way struct {
	to, edge int32
	length   float64
}

func newGraph(b *Box) *graph {
	n := len(b.Places)
	g := &graph{ways: make([][]way, n), parentEdge: make([]int32, n), distance: make([]float64, n)}
	b.eachLane(func(lane, from, to int) {
		g.ways[from] = append(g.ways[from], way{to: int32(to), edge: int32(lane)})
		g.ways[to] = append(g.ways[to], way{to: int32(from), edge: int32(lane)})
		g.edges = append(g.edges, edge{int32(from), int32(to), b.Cost[lane]})
	})
	return g
}

// setLengths gives each way what a policy loses by it: its reduced cost, times how far its flow is above
// its least when net demands have risen by the given share. A little more sends ties to the fewest edges.
func (g *graph) setLengths(potentials, tolls []float64, rise float64) {
	for _, ways := range g.ways {
		for i := range ways {
			e := &g.edges[ways[i].edge]
			above := rise
			if ways[i].to == e.from {
				above = 1 - rise
			}
			ways[i].length = float64(above*math.Abs(e.cost+potentials[e.from]-potentials[e.to])) + tolls[ways[i].edge] + float64(Tolerance*math.Abs(e.cost))
		}
	}
}

// growTree is Dijkstra's method.
func (g *graph) growTree(root int) {
	for v := range g.distance {
		g.distance[v] = math.Inf(1)
	}
	g.distance[root], g.order = 0, g.order[:0]
	for g.queue.push(entry{0, int32(root)}); len(g.queue) > 0; {
		nearest := g.queue.pop()
		if nearest.key > g.distance[nearest.item] {
			continue
		}
		g.order = append(g.order, nearest.item)
		for _, w := range g.ways[nearest.item] {
			if distance := nearest.key + w.length; distance < g.distance[w.to] {
				g.distance[w.to], g.parentEdge[w.to] = distance, w.edge
				g.queue.push(entry{distance, w.to})
			}
		}
	}
}

type entry struct {
	key  float64
	item int32
}

// queue is a binary heap. container/heap would allocate for each entry.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap, at := *q, len(*q)-1
	for ; at > 0 && e.key < heap[(at-1)/2].key; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = e
}

func (q *queue) pop() entry {
	heap, size := *q, len(*q)-1
	first, last, at := heap[0], heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && heap[child+1].key < heap[child].key {
			child++
		}
		if last.key <= heap[child].key {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *q = last, heap[:size]
	return first
}
