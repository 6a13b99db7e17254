package graph

import "slices"

// Dijkstra holds the labels and the queue of Dijkstra's algorithm. The caller
// takes nodes from [Dijkstra.Next] and relaxes their arcs, however it stores them.
type Dijkstra struct {
	// Distance holds each node's label, which is [Infinite] until it is reached.
	Distance []Length
	queue    Heap
	reached  []int32
}

// NewDijkstra returns a search over so many nodes.
func NewDijkstra(nodes int) *Dijkstra {
	return &Dijkstra{Distance: slices.Repeat([]Length{Infinite}, nodes)}
}

// Prune lowers a label and takes the node out of the queue. It reports whether the label was higher.
func (d *Dijkstra) Prune(node int32, distance Length) bool {
	if !distance.Less(d.Distance[node]) {
		return false
	}
	if d.Distance[node].Tier == Infinite.Tier {
		d.reached = append(d.reached, node)
	}
	d.Distance[node] = distance
	return true
}

// Relax lowers a label and queues the node. It reports whether the label was higher.
func (d *Dijkstra) Relax(node int32, distance Length) bool {
	if !d.Prune(node, distance) {
		return false
	}
	d.queue.Push(Arc{Length: distance, To: node})
	return true
}

// Next settles the queued node with the lowest label.
func (d *Dijkstra) Next() (node int32, ok bool) {
	for len(d.queue) > 0 {
		if top := d.queue.Pop(); top.Length == d.Distance[top.To] {
			return top.To, true
		}
	}
	return 0, false
}

// Reset prepares for another search, in time that grows with the last one.
func (d *Dijkstra) Reset() {
	for _, node := range d.reached {
		d.Distance[node] = Infinite
	}
	d.queue, d.reached = d.queue[:0], d.reached[:0]
}
