package flow

// Leaves stay out of the thread, as in Harris's code for long transportation problems (1976). Where one side
// is far longer than the other, nearly all nodes are leaves, and a pivot then costs as little as in a small problem.

// anchor gives a node's potential as another's plus a difference: a leaf's from its parent's, and any other from its own.
type anchor struct {
	price      float64
	node, tier int32
}

// From this many lines on a table's long side for each on its short side, leaves save more than their anchors cost.
const lopsidedFrom = 4

func (t *Table) lopsided() bool {
	return max(t.rows(), t.Columns) >= lopsidedFrom*min(t.rows(), t.Columns)
}

// chooseLeaves goes by the shape of the largest table.
func (n *Network) chooseLeaves() {
	most := 0
	for table := range n.tables {
		if t := &n.tables[table]; len(t.Cost) > most {
			most, n.lopsided = len(t.Cost), t.lopsided()
		}
	}
	if n.lopsided {
		n.anchors = make([]anchor, len(n.nodes))
	}
}

func (t *tree) isLeaf(v int32) bool { return t.nodes[v].size == 0 }

// anchorToParent returns a node's potential as its parent's plus what the arc between them costs.
func (n *Network) anchorToParent(v int32) anchor {
	i := n.nodes[v].arc
	if a := &n.arcs[i]; a.from == v {
		return anchor{-a.cost, a.to, -n.penalty(i)}
	}
	return anchor{n.arcs[i].cost, n.nodes[v].parent, n.penalty(i)}
}

// threadLeaf puts a node into the thread, if it is a leaf, so that it can take children.
func (n *Network) threadLeaf(v int32) {
	if !n.isLeaf(v) {
		return
	}
	a := n.anchors[v]
	n.price[v], n.tier[v] = n.price[a.node]+a.price, n.tier[a.node]+float64(a.tier)*n.tierUnit
	n.anchors[v] = anchor{node: v}
	n.leaves[a.node]--
	n.nodes[v].size, n.nodes[v].last = 1, v
	n.attach(v, -1)
}

// unthreadLeaf takes a node out of the thread, if it has no children left.
func (n *Network) unthreadLeaf(v int32) {
	if !n.lopsided || n.nodes[v].size != 1 || n.leaves[v] > 0 || v == n.root() {
		return
	}
	n.detach(v, -1)
	n.nodes[v].size = 0
	n.anchors[v] = n.anchorToParent(v)
	n.leaves[n.nodes[v].parent]++
}

// moveLeaf is the pivot in which a leaf changes its parent. No other potential changes.
func (n *Network) moveLeaf(c *cycle, entering int32, capacity int64) {
	old := n.nodes[c.inside].parent
	n.nodes[c.inside] = c.hung(entering, capacity)
	n.anchors[c.inside] = n.anchorToParent(c.inside)
	n.leaves[old]--
	n.leaves[c.outside]++
	n.unthreadLeaf(old)
}

// priceLeaves brings the leaves' own prices up to date, as full pricing needs them. It leaves their tiers alone.
func (p *potentials) priceLeaves() {
	for v, a := range p.anchors {
		p.price[v] = p.price[a.node] + a.price
	}
}
