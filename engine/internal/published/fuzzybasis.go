package published

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// fuzzyBasis is a spanning tree of a fuzzy network. Flows and reduced costs are worked out
// afresh from the problem's own numbers, each counted once, so widths do not pile up over pivots.
type fuzzyBasis struct {
	*fuzzyNetwork
	// at holds, for each place, its stretch if its arc is basic, and else the mark that its total rests on.
	at    []int
	nodes []treeNode
	// order lists the nodes with each after its parent.
	order    []int
	touching [][]int
}

type treeNode struct {
	// arc joins the node to its parent, and points down if it starts there.
	arc, parent, depth int
	down               bool
	// need is what must come in over arc, for the node and all below it.
	need uncertain.Number
	// path is the cost of the way from the root.
	path pathCost
}

// pathCost is the part of a fuzzy cost that adds up along a path: its penalty and the midpoints of its base and top.
type pathCost struct {
	tier      int
	base, top float64
}

func pathCostOf(tier int, cost uncertain.Number) pathCost {
	c := cost.Corners()
	return pathCost{tier, (c[0] + c[3]) / 2, (c[1] + c[2]) / 2}
}

func (o pathCost) plus(p pathCost) pathCost {
	return pathCost{o.tier + p.tier, o.base + p.base, o.top + p.top}
}
func (o pathCost) minus(p pathCost) pathCost {
	return pathCost{o.tier - p.tier, o.base - p.base, o.top - p.top}
}

// step is a move along an arc, or against it.
type step struct {
	arc     int
	forward bool
	// node is the tree node that the arc belongs to, or −1 for the entering arc.
	node int
}

// newFuzzyBasis ships nothing. Every node can be sent more from the root, and the rule
// for tied ratios keeps that so, which is what stops degenerate pivots from cycling.
func newFuzzyBasis(n *fuzzyNetwork) *fuzzyBasis {
	b := &fuzzyBasis{fuzzyNetwork: n, at: make([]int, n.root), nodes: make([]treeNode, n.root+1), touching: make([][]int, n.root+1)}
	for place := range n.root {
		b.nodes[place].arc = n.lanes + place
		if n.tail[n.lanes+place] == n.root {
			b.at[place] = 1
		}
	}
	b.nodes[n.root].arc = -1
	b.rebuild()
	return b
}

func (b *fuzzyBasis) isBasic(arc int) bool {
	return b.nodes[b.tail[arc]].arc == arc || b.nodes[b.head[arc]].arc == arc
}

// rebuild hangs the basic arcs from the root, and works out paths downwards and needs upwards.
func (b *fuzzyBasis) rebuild() {
	for v := range b.touching {
		b.touching[v] = b.touching[v][:0]
	}
	for v := range b.root {
		arc := b.nodes[v].arc
		b.touching[b.tail[arc]] = append(b.touching[b.tail[arc]], arc)
		b.touching[b.head[arc]] = append(b.touching[b.head[arc]], arc)
	}
	b.order = append(b.order[:0], b.root)
	for next := 0; next < len(b.order); next++ {
		parent := b.order[next]
		for _, arc := range b.touching[parent] {
			if arc != b.nodes[parent].arc {
				b.hang(arc, parent)
			}
		}
	}
	for _, v := range slices.Backward(b.order) {
		if node := &b.nodes[v]; v != b.root && node.parent != b.root {
			b.nodes[node.parent].need = b.nodes[node.parent].need.Add(node.need)
		}
	}
}

func (b *fuzzyBasis) hang(arc, parent int) {
	v, above := b.tail[arc]+b.head[arc]-parent, &b.nodes[parent]
	node := &b.nodes[v]
	node.arc, node.parent, node.depth, node.down = arc, parent, above.depth+1, b.tail[arc] == parent
	node.path = above.path.plus(b.pathCost(step{arc, node.down, v}))
	switch {
	case parent == b.root:
		node.need = uncertain.Number{}
	case b.tail[b.lanes+v] == b.root:
		node.need = b.limits[v].marks[b.at[v]].Neg()
	default:
		node.need = b.limits[v].marks[b.at[v]]
	}
	b.order = append(b.order, v)
}

// stretch returns the stretch that a step on a place's arc moves through.
func (b *fuzzyBasis) stretch(s step) int {
	if s.node < 0 && !s.forward {
		return b.at[s.arc-b.lanes] - 1
	}
	return b.at[s.arc-b.lanes]
}

func (b *fuzzyBasis) pathCost(s step) (o pathCost) {
	if s.arc < b.lanes {
		o = pathCostOf(0, b.cost[s.arc])
	} else {
		o.tier = b.limits[s.arc-b.lanes].tiers[b.stretch(s)]
	}
	if s.forward {
		return o
	}
	return pathCost{}.minus(o)
}

func (b *fuzzyBasis) ends(s step) (from, to int) {
	if s.forward {
		return b.tail[s.arc], b.head[s.arc]
	}
	return b.head[s.arc], b.tail[s.arc]
}

// appendLoop appends the loop that an entering step closes, in order from its highest node.
func (b *fuzzyBasis) appendLoop(loop []step, entering step) []step {
	from, to := b.ends(entering)
	apex := from
	for other := to; apex != other; {
		if b.nodes[apex].depth < b.nodes[other].depth {
			other = b.nodes[other].parent
			continue
		}
		loop, apex = append(loop, step{b.nodes[apex].arc, b.nodes[apex].down, apex}), b.nodes[apex].parent
	}
	slices.Reverse(loop)
	loop = append(loop, entering)
	for v := to; v != apex; v = b.nodes[v].parent {
		loop = append(loop, step{b.nodes[v].arc, !b.nodes[v].down, v})
	}
	return loop
}

// flow returns what the arc of a tree node carries.
func (b *fuzzyBasis) flow(v int) uncertain.Number {
	if b.nodes[v].down {
		return b.nodes[v].need
	}
	return b.nodes[v].need.Neg()
}

// room returns how far a step can go, if it has a limit.
func (b *fuzzyBasis) room(s step) (room uncertain.Number, limited bool) {
	if s.arc < b.lanes {
		if s.forward {
			return room, false
		}
		return b.flow(s.node), true
	}
	marks := b.limits[s.arc-b.lanes].marks[b.stretch(s):]
	low, high := marks[0], marks[1]
	if s.node >= 0 && s.forward {
		low = b.flow(s.node)
	} else if s.node >= 0 {
		high = b.flow(s.node)
	}
	room = high.Sub(low)
	return room, !math.IsInf(room.High(), 1)
}

// exchange brings one arc into the basis and takes another, or the same one, out.
func (b *fuzzyBasis) exchange(entering, leaving step) {
	if entering.arc >= b.lanes {
		b.at[entering.arc-b.lanes] = b.stretch(entering)
	}
	if leaving.arc >= b.lanes && leaving.forward {
		b.at[leaving.arc-b.lanes]++
	}
	if leaving.node >= 0 {
		b.nodes[leaving.node].arc = entering.arc
	}
	b.rebuild()
}

// fingerprint tells one basis from another.
func (b *fuzzyBasis) fingerprint() (sum uint64) {
	const odd = 0x9e3779b97f4a7c15
	for v, at := range b.at {
		sum = (sum ^ sum>>32 ^ uint64(b.nodes[v].arc)<<3 ^ uint64(at)) * odd
	}
	return sum
}
