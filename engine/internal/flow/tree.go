package flow

// node is a node's place in the basis tree.
type node struct {
	parent int32
	// size counts the threaded nodes of the subtree, so it is 0 for a leaf. last is the last of them in preorder.
	size, last int32
	// arc joins the node to its parent. It has room for up more units toward the parent, and down from it.
	arc      int32
	up, down int64
}

// tree is a spanning tree. All but its leaves are threaded in preorder as a ring through the root.
// It is strongly feasible (Cunningham, 1976): every node has room to send flow up to the root.
type tree struct {
	nodes      []node
	next, prev []int32
	// leaves counts each node's children that are leaves.
	leaves []int32
	// lopsided is set if leaves stay out of the thread. Otherwise no node counts as one.
	lopsided bool
	// excess is scratch space for settleFlows.
	excess []int64
}

func newTree(nodes int) tree {
	t := tree{
		nodes:  make([]node, nodes+1),
		next:   make([]int32, nodes+1),
		prev:   make([]int32, nodes+1),
		leaves: make([]int32, nodes+1),
		excess: make([]int64, nodes+1),
	}
	t.nodes[nodes] = node{parent: -1, arc: -1}
	return t
}

func (t *tree) root() int32 { return int32(len(t.nodes) - 1) }

func (t *tree) link(first, second int32) { t.next[first], t.prev[second] = second, first }

// cycle is the loop that an entering arc, from tail to head, closes in the tree.
type cycle struct {
	tail, head, apex int32
	// room is how much flow fits round it.
	room int64
	// blocked is the node below the leaving arc, or -1 if the entering arc itself blocks.
	blocked int32
	// inside is the end of the entering arc that lies below blocked, and outside the other.
	inside, outside int32
}

// findCycle climbs from both ends to their common ancestor. Of the arcs that block, it takes
// the last on the way round from the apex, which keeps the tree strongly feasible.
func (t *tree) findCycle(tail, head int32, capacity int64) cycle {
	nodes := t.nodes
	tailRoom, headRoom := capacity, capacity
	tailBlock, headBlock := int32(-1), int32(-1)
	u, v := tail, head
	for u != v {
		if a, b := &nodes[u], &nodes[v]; a.size < b.size {
			if a.down < tailRoom {
				tailRoom, tailBlock = a.down, u
			}
			u = a.parent
		} else {
			if b.up <= headRoom {
				headRoom, headBlock = b.up, v
			}
			v = b.parent
		}
	}
	if headBlock >= 0 && headRoom <= tailRoom {
		return cycle{tail, head, u, headRoom, headBlock, head, tail}
	}
	return cycle{tail, head, u, tailRoom, tailBlock, tail, head}
}

// push sends as much as fits round the cycle.
func (t *tree) push(c *cycle) {
	if c.room == 0 {
		return
	}
	t.raise(c.head, c.apex, c.room)
	t.raise(c.tail, c.apex, -c.room)
}

func (t *tree) raise(v, apex int32, amount int64) {
	for v != apex {
		a := &t.nodes[v]
		a.up -= amount
		a.down += amount
		v = a.parent
	}
}

// hung returns the place of the entering arc's inside end once the arc is basic.
func (c *cycle) hung(entering int32, capacity int64) node {
	if c.inside == c.head {
		return node{parent: c.outside, arc: entering, up: c.room, down: capacity - c.room}
	}
	return node{parent: c.outside, arc: entering, up: capacity - c.room, down: c.room}
}

// exchange cuts the subtree under the leaving arc, and hangs it on the entering arc.
func (t *tree) exchange(c *cycle, entering int32, capacity int64) {
	size := t.nodes[c.blocked].size
	t.detach(c.blocked, c.apex)
	last := t.rethread(c.inside, c.blocked)

	hung := c.hung(entering, capacity)
	hung.size, hung.last = size, last
	// The path from inside up to blocked turns over: each parent becomes a child.
	for v := c.inside; ; {
		old := t.nodes[v]
		t.nodes[v] = hung
		if v == c.blocked {
			break
		}
		hung = node{parent: v, size: size - old.size, last: last, arc: old.arc, up: old.down, down: old.up}
		v = old.parent
	}
	t.attach(c.inside, c.apex)
}

// detach takes top's subtree out of the thread and out of its ancestors below apex.
func (t *tree) detach(top, apex int32) {
	nodes := t.nodes
	size, last, before := nodes[top].size, nodes[top].last, t.prev[top]
	t.link(before, t.next[last])
	for v := nodes[top].parent; v >= 0 && nodes[v].last == last; v = nodes[v].parent {
		nodes[v].last = before
	}
	for v := nodes[top].parent; v != apex; v = nodes[v].parent {
		nodes[v].size -= size
	}
}

// attach threads top's subtree in as the first child of its parent.
func (t *tree) attach(top, apex int32) {
	nodes := t.nodes
	size, last, parent := nodes[top].size, nodes[top].last, nodes[top].parent
	t.link(last, t.next[parent])
	t.link(parent, top)
	for v := parent; v >= 0 && nodes[v].last == parent; v = nodes[v].parent {
		nodes[v].last = last
	}
	for v := parent; v != apex; v = nodes[v].parent {
		nodes[v].size += size
	}
}

// rethread orders a detached subtree as seen from newTop, and returns its last node. After
// each node on the way up to oldTop comes its parent, with the parent's other descendants.
func (t *tree) rethread(newTop, oldTop int32) int32 {
	nodes := t.nodes
	last := nodes[newTop].last
	before, after := t.prev[newTop], t.next[last]
	for child := newTop; child != oldTop; child = nodes[child].parent {
		parent := nodes[child].parent
		beforeParent := t.prev[parent]
		t.link(last, parent)
		last = before
		if parentLast := nodes[parent].last; parentLast != nodes[child].last {
			t.link(last, after)
			last, after = parentLast, t.next[parentLast]
		}
		before = beforeParent
	}
	return last
}

// rebuild derives the thread, sizes and last nodes from the parents alone.
func (t *tree) rebuild() {
	nodes, root := t.nodes, t.root()
	// Until a node is threaded, last holds its first child and prev its next sibling.
	clear(t.leaves)
	for v := range root {
		t.leaves[nodes[v].parent]++
	}
	for v := range nodes {
		nodes[v].last, nodes[v].size = -1, 1
		if t.lopsided && t.leaves[v] == 0 {
			nodes[v].size = 0
		}
	}
	nodes[root].size = 1
	for v := range root {
		if nodes[v].size == 0 {
			continue
		}
		parent := &nodes[nodes[v].parent]
		t.prev[v], parent.last = parent.last, v
	}
	t.link(root, root)
	for v := root; ; {
		for child := nodes[v].last; child >= 0; {
			sibling := t.prev[child]
			t.link(child, t.next[v])
			t.link(v, child)
			child = sibling
		}
		nodes[v].last = v
		if v = t.next[v]; v == root {
			break
		}
	}
	for v := t.prev[root]; v != root; v = t.prev[v] {
		parent := &nodes[nodes[v].parent]
		if parent.size == 1 {
			parent.last = nodes[v].last
		}
		parent.size += nodes[v].size
		t.leaves[nodes[v].parent]--
	}
}
