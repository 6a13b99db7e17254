package flow

// hang makes v a child of parent through the given arc. The thread must be rebuilt afterwards.
func (n *Network) hang(v, parent, through int32) {
	n.arcs[n.nodes[v].arc].state = empty
	n.arcs[through].state = basic
	n.nodes[v].parent, n.nodes[v].arc = parent, through
}

// settleFlows works out the flows that the basis implies, from the leaves up. Where an
// arc cannot take its flow, it stays at the nearer bound, and the subtree under it hangs
// from the root by an artificial arc. That is all a warm start needs.
func (n *Network) settleFlows() {
	excess, root := n.excess, n.root()
	copy(excess, n.supply)
	for i := int(root); i < len(n.arcs); i++ {
		switch a := &n.arcs[i]; {
		case a.state != full:
		case a.capacity == Unlimited:
			a.state = empty
		default:
			excess[a.from] -= a.capacity
			excess[a.to] += a.capacity
		}
	}
	cut := false
	for v := range root {
		if n.isLeaf(v) && !n.settle(v) {
			cut = true
		}
	}
	for v := n.prev[root]; v != root; v = n.prev[v] {
		if !n.settle(v) {
			cut = true
		}
	}
	if cut {
		n.rebuild()
	}
}

// settle passes a node's excess on to its parent, and reports whether it stays under that parent.
func (n *Network) settle(v int32) bool {
	child, excess := &n.nodes[v], n.excess
	if child.arc == v {
		n.settleArtificial(v, excess[v])
		return true
	}
	a := &n.arcs[child.arc]
	// The arc can carry between least and most toward the parent.
	least, most := int64(0), a.capacity
	if a.from != v {
		least, most = -a.capacity, 0
	}
	carried := min(max(excess[v], least), most)
	excess[child.parent] += carried
	excess[v] -= carried
	if excess[v] == 0 && carried < most {
		child.up, child.down = most-carried, carried-least
		return true
	}
	n.hang(v, n.root(), v)
	if carried != 0 {
		a.state = full
	}
	n.settleArtificial(v, excess[v])
	return false
}

func (n *Network) settleArtificial(v int32, excess int64) {
	a, child := &n.arcs[v], &n.nodes[v]
	if excess >= 0 {
		a.from, a.to = v, n.root()
		child.up, child.down = Unlimited-excess, excess
	} else {
		a.from, a.to = n.root(), v
		child.up, child.down = -excess, Unlimited+excess
	}
}
