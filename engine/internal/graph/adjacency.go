// Package graph holds what the engine's searches share: adjacency lists, disjoint sets,
// one priority queue and the labels of Dijkstra's algorithm. Nodes are numbered from 0,
// and nothing here knows of sources, destinations or sides.
package graph

// Adjacency lists, for each node, the numbers of the arcs that belong to it, in
// rising order. It is the compressed sparse row form, built by a counting sort.
type Adjacency struct{ first, arcs []int32 }

// NewAdjacency lists each of so many arcs under the node that nodeOf gives it.
func NewAdjacency(nodes, arcs int, nodeOf func(arc int) int32) Adjacency {
	a := Adjacency{make([]int32, nodes+2), make([]int32, arcs)}
	for i := range arcs {
		a.first[nodeOf(i)+2]++
	}
	for v := range nodes {
		a.first[v+2] += a.first[v+1]
	}
	for i := range arcs {
		next := &a.first[nodeOf(i)+1]
		a.arcs[*next] = int32(i)
		*next++
	}
	return a
}

// Of returns a node's arcs. The slice is shared.
func (a Adjacency) Of(node int32) []int32 { return a.arcs[a.first[node]:a.first[node+1]] }

// Built reports whether a came from [NewAdjacency].
func (a Adjacency) Built() bool { return a.first != nil }

// Relabel replaces each arc's number by what label makes of it, such as the arc's far end.
func (a Adjacency) Relabel(label func(arc int32) int32) {
	for i, arc := range a.arcs {
		a.arcs[i] = label(arc)
	}
}
