package fixedcharge

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// tree spans each connected part of a circulation. An arc outside it need not be at a bound, since a group may have stopped it.
type tree struct {
	// branches has an entry for each node, and holds one for each arc.
	branches []branch
	holds    []bool
	// cycle is the last that was traced: the entering arc, the path up from the node
	// that it leads to, and from tailPath on the path up from the node that it leaves.
	cycle    []step
	tailPath int
	traces   int64
}

// branch joins a node to its parent, which is none at a root.
type branch struct {
	parent int32
	// up is the step from the node to its parent.
	up step
	// seenIn is the last trace whose tail lay at or below the node.
	seenIn int64
}

// step is an arc, taken forwards (+1) or backwards (-1).
type step struct{ arc, direction int32 }

func (s step) reversed() step { return step{s.arc, -s.direction} }

// newTree takes first the arcs that are between their bounds, and then the others in the order given.
func newTree(c *circulation, order []int32) *tree {
	t := &tree{branches: make([]branch, c.nodes), holds: make([]bool, len(c.arcs))}
	var chosen []int32
	parts := graph.NewDisjointSets(c.nodes)
	isAtBound := func(i int32) bool { return c.arcs[i].isAtBound() }
	for _, i := range slices.Concat(slices.DeleteFunc(slices.Clone(order), isAtBound), order) {
		if a := &c.arcs[i]; parts.Union(int(a.from), int(a.to)) {
			chosen, t.holds[i] = append(chosen, i), true
		}
	}
	t.hang(c, chosen)
	return t
}

// hang gives each node its parent, breadth first from the highest node of each part. The network's own root lies near all others.
func (t *tree) hang(c *circulation, chosen []int32) {
	ends := c.arcEnds(chosen)
	reached := make([]bool, c.nodes)
	for root := int32(c.nodes) - 1; root >= 0; root-- {
		if reached[root] {
			continue
		}
		reached[root], t.branches[root].parent = true, none
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			for _, i := range ends.Of(v) {
				child, up := c.arcs[i].from, step{i, +1}
				if child == v {
					child, up = c.arcs[i].to, up.reversed()
				}
				if !reached[child] {
					reached[child], t.branches[child] = true, branch{parent: v, up: up}
					queue = append(queue, child)
				}
			}
		}
	}
}

// arcEnds lists, for each node, those of some arcs that start or end there, in their order.
func (c *circulation) arcEnds(arcs []int32) graph.Adjacency {
	ends := graph.NewAdjacency(c.nodes, 2*len(arcs), func(end int) int32 {
		if end%2 == 0 {
			return c.arcs[arcs[end/2]].from
		}
		return c.arcs[arcs[end/2]].to
	})
	ends.Relabel(func(end int32) int32 { return arcs[end/2] })
	return ends
}

// trace finds the cycle that a step from tail to head closes, and returns how many nodes lie above the tail.
func (t *tree) trace(entering step, tail, head int32) (depth int) {
	t.traces++
	branches, trace := t.branches, t.traces
	for v := tail; v != none; v = branches[v].parent {
		branches[v].seenIn = trace
		depth++
	}
	cycle, apex := t.cycle[:0], head
	cycle = append(cycle, entering)
	for ; branches[apex].seenIn != trace; apex = branches[apex].parent {
		cycle = append(cycle, branches[apex].up)
	}
	t.tailPath = len(cycle)
	for v := tail; v != apex; v = branches[v].parent {
		cycle = append(cycle, branches[v].up.reversed())
	}
	t.cycle = cycle
	return depth
}

// exchange lets the entering arc take the place of the one at a position in the cycle, and turns round the path between them.
func (t *tree) exchange(leaving int, tail, head int32) {
	if leaving == 0 {
		return
	}
	entering, left := t.cycle[0], t.cycle[leaving].arc
	t.holds[entering.arc], t.holds[left] = true, false
	v, parent, up := tail, head, entering
	if leaving < t.tailPath {
		v, parent, up = head, tail, entering.reversed()
	}
	for {
		old := t.branches[v]
		t.branches[v].parent, t.branches[v].up = parent, up
		if old.up.arc == left {
			return
		}
		v, parent, up = old.parent, v, old.up.reversed()
	}
}
