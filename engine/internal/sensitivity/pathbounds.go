package sensitivity

import "github.com/greyhaul/greyhaul/engine/internal/graph"

// mostBounded is the size of the largest component to bound. A search finds its way back to a larger one quickly.
const mostBounded = 256

// pathBounds holds a shortest path between two bounds. The landmarks know only the shortest paths of the
// whole network, and one that cuts through a component is no replacement path for it: such a path gives low alone.
type pathBounds struct{ low, high length }

var noPath = pathBounds{graph.Infinite, graph.Infinite}

func (b *pathBounds) lower(other pathBounds) {
	if other.low.Less(b.low) {
		b.low = other.low
	}
	if other.high.Less(b.high) {
		b.high = other.high
	}
}

// pathBounding bounds the replacement paths that go by way of other components. The two bounds mostly meet, and spare a search.
type pathBounding struct {
	*analysis
	found [2][]pathBounds
	// toLandmark holds a row for each landmark in slots: the way between it and each node of the current component.
	toLandmark [2][]pathBounds
	slot       []int32
	slots      []int32
	// own holds the current component's label for each landmark.
	own           []label
	inside, after []pathBounds
}

// boundReplacementPaths returns bounds for the pair above each node, in each direction.
func (a *analysis) boundReplacementPaths() [2][]pathBounds {
	b := &pathBounding{analysis: a, slot: filled[int32](int(a.components()), -1), own: make([]label, a.components())}
	for _, d := range directions {
		b.found[d] = filled(len(a.component), pathBounds{high: graph.Infinite})
	}
	for component := range a.components() {
		if nodes := a.nodesOf(component); len(nodes) > 1 && len(nodes) <= mostBounded && !a.overspent() {
			b.boundComponent(component, nodes)
		}
	}
	return b.found
}

func (b *pathBounding) boundComponent(component int32, nodes []int32) {
	for _, d := range directions {
		b.reachLandmarks(component, nodes, d)
		for _, v := range nodes {
			b.found[d][v] = noPath
		}
	}
	for slot, landmark := range b.slots {
		from, to := slot*len(nodes), (slot+1)*len(nodes)
		for _, d := range directions {
			b.joinAtLandmark(nodes, b.toLandmark[d][from:to], b.toLandmark[d.opposite()][from:to], b.found[d])
		}
		b.slot[landmark] = -1
	}
	b.slots, b.toLandmark = b.slots[:0], [2][]pathBounds{b.toLandmark[0][:0], b.toLandmark[1][:0]}
}

// reachLandmarks finds each node's ways to the landmarks or, going backward, from them.
func (b *pathBounding) reachLandmarks(component int32, nodes []int32, d direction) {
	labels := b.landmarks.labels[d.opposite()]
	for _, l := range labels[component] {
		b.own[l.component] = l
	}
	for i, v := range nodes {
		for _, first := range b.contracted.ofNode[d][v] {
			if first.Tier > 0 {
				continue
			}
			onward := labels[b.component[first.To]]
			b.steps += len(onward)
			for k := range onward {
				l := &onward[k]
				if b.slot[l.component] < 0 {
					if d == backward {
						continue // no way leads there
					}
					b.addSlot(l.component, len(nodes))
				}
				if best := &b.toLandmark[d][int(b.slot[l.component])*len(nodes)+i]; first.Hi+l.Hi <= best.high.Hi*roughly {
					way := pathBounds{first.Plus(l.length()), graph.Infinite}
					if !b.own[l.component].isOnPathOf(l) {
						way.high = way.low
					}
					best.lower(way)
				}
			}
		}
	}
	for _, l := range labels[component] {
		b.own[l.component] = label{}
	}
}

func (b *pathBounding) addSlot(landmark int32, nodes int) {
	b.slot[landmark], b.slots = int32(len(b.slots)), append(b.slots, landmark)
	for range nodes {
		b.toLandmark[forward], b.toLandmark[backward] = append(b.toLandmark[forward], noPath), append(b.toLandmark[backward], noPath)
	}
}

// joinAtLandmark joins the best way out of each subtree to the best way back into the rest of the component.
func (b *pathBounding) joinAtLandmark(nodes []int32, out, back, found []pathBounds) {
	b.steps += len(nodes) * 4
	b.inside, b.after = append(b.inside[:0], out...), append(append(b.after[:0], back...), noPath)
	start := b.position[nodes[0]]
	for i := len(nodes) - 1; i > 0; i-- {
		b.inside[b.position[b.parent[nodes[i]]]-start].lower(b.inside[i])
		b.after[i].lower(b.after[i+1])
	}
	before := back[0]
	for i := 1; i < len(nodes); i++ {
		if v, inside := nodes[i], b.inside[i]; inside.low.Less(found[v].high) {
			outside := before
			outside.lower(b.after[i+int(b.size[v])])
			found[v].lower(pathBounds{inside.low.Plus(outside.low), inside.high.Plus(outside.high)})
		}
		before.lower(back[i])
	}
}
