package sensitivity

import "github.com/greyhaul/greyhaul/engine/internal/graph"

// cursor is a place in a list of arcs, and a node of a skew heap.
type cursor struct {
	// base is the distance to the start of the list. key is a lower bound on any replacement path through the rest of it.
	key, base length
	list      *graph.LazySort
	rank      int
	// owner is the node whose candidate list this is, or noParent.
	owner       int32
	left, right *cursor
}

// merge melds two skew heaps (Sleator and Tarjan). Subtrees hand whole queues to their parents, which a binary heap cannot do cheaply.
func merge(a, b *cursor) *cursor {
	var top *cursor
	slot := &top
	for a != nil && b != nil {
		if b.key.Less(a.key) {
			a, b = b, a
		}
		*slot, slot = a, &a.left
		a, a.right = a.right, a.left
	}
	if *slot = a; a == nil {
		*slot = b
	}
	return top
}

func (s *replacementPaths) release(c *cursor) { c.left, s.spare = s.spare, c }

func (s *replacementPaths) recycle(queue *cursor) {
	for c := queue; c != nil; {
		if left := c.left; left != nil {
			c.left, left.right = left.right, c
			c = left
			continue
		}
		next := c.right
		s.release(c)
		c = next
	}
}
