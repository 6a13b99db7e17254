package sensitivity

import "math"

const (
	// mostRoutesSize bounds nodes × pipes for a maximum flow to every node, and mostRouteSteps the work in them.
	mostRoutesSize = 1 << 21
	mostRouteSteps = 1 << 24
)

// routes is a small network of capacities. Pipes come in twos: i and i^1 run opposite ways.
type routes struct {
	nodes   int
	tiny    float64
	pipes   []pipe
	leaving groups
	steps   int
}

type pipe struct {
	to   int32
	room float64
}

func (r *routes) add(from, to int32, room, roomBack float64) {
	r.pipes = append(r.pipes, pipe{to, room}, pipe{from, roomBack})
}

// rooms returns how much can pass from the root to each node, and whether that is exact.
// If maximum flows are too much work, it gives what the widest single route carries.
func (r *routes) rooms(root int32) (rooms []float64, exact bool) {
	r.leaving = groupBy(len(r.pipes), r.nodes, func(i int) int32 { return r.pipes[i^1].to })
	rooms, reached := r.widest(root)
	if len(r.pipes) == 2*(reached-1) {
		return rooms, true // a tree has one route to each node
	}
	if r.nodes*len(r.pipes) > mostRoutesSize {
		return rooms, false
	}
	m := maximumFlow{routes: r, left: make([]float64, len(r.pipes)), onward: make([]int32, r.nodes)}
	for v, room := range rooms {
		if r.steps > mostRouteSteps {
			return rooms, false
		}
		if room > 0 && !math.IsInf(room, 1) {
			rooms[v] = m.between(root, int32(v))
		}
	}
	return rooms, true
}

func (r *routes) widest(root int32) (rooms []float64, reached int) {
	rooms = make([]float64, r.nodes)
	f := newFrontier(r.nodes)
	f.offer(root, length{hi: math.Inf(-1)})
	for v, ok := f.next(); ok; v, ok = f.next() {
		rooms[v] = -f.label[v].hi
		reached++
		for _, i := range r.leaving.of(v) {
			if p := r.pipes[i]; p.room > 0 {
				f.offer(p.to, length{hi: -min(rooms[v], p.room)})
			}
		}
	}
	return rooms, reached
}

// maximumFlow is Edmonds and Karp's method.
type maximumFlow struct {
	*routes
	left []float64
	// onward holds each node's pipe towards the end.
	onward, queue []int32
}

func (m *maximumFlow) between(start, end int32) float64 {
	for i, p := range m.pipes {
		m.left[i] = p.room
	}
	total := 0.0
	for m.findRoute(start, end) {
		amount := math.Inf(1)
		for v := start; v != end; v = m.pipes[m.onward[v]].to {
			amount = min(amount, m.left[m.onward[v]])
		}
		for v := start; v != end; v = m.pipes[m.onward[v]].to {
			m.left[m.onward[v]] -= amount
			m.left[m.onward[v]^1] += amount
		}
		total += amount
	}
	return total
}

// findRoute searches from the end, which has fewer ways open than the root.
func (m *maximumFlow) findRoute(start, end int32) bool {
	const unseen = -1
	for v := range m.onward {
		m.onward[v] = unseen
	}
	m.onward[end], m.queue = 0, append(m.queue[:0], end)
	for next := 0; next < len(m.queue) && m.onward[start] == unseen; next++ {
		for _, i := range m.leaving.of(m.queue[next]) {
			m.steps++
			if v := m.pipes[i].to; m.onward[v] == unseen && m.left[i^1] > m.tiny {
				m.onward[v], m.queue = i^1, append(m.queue, v)
			}
		}
	}
	return m.onward[start] != unseen
}
