package sensitivity

// mostBracketed is the size of the largest part to bracket. A search finds its way back to a larger one quickly.
const mostBracketed = 256

// bracket holds a shortest path between two bounds. The hubs know only the shortest paths of the
// whole network, and one that cuts through a part is no detour for it: such a path gives low alone.
type bracket struct{ low, high length }

var noPath = bracket{endless, endless}

func (b *bracket) lower(other bracket) {
	if other.low.less(b.low) {
		b.low = other.low
	}
	if other.high.less(b.high) {
		b.high = other.high
	}
}

// bracketing brackets the detours that go by way of other parts. The two bounds mostly meet, and spare a search.
type bracketing struct {
	*analysis
	found [2][]bracket
	// toHub holds a row for each hub in slots: the way between it and each node of the current part.
	toHub [2][]bracket
	slot  []int32
	slots []int32
	// own holds the current part's label for each hub.
	own           []label
	inside, after []bracket
}

// findBrackets returns a bracket for the pair above each node, in each direction.
func (a *analysis) findBrackets() [2][]bracket {
	b := &bracketing{analysis: a, slot: filled[int32](int(a.parts()), -1), own: make([]label, a.parts())}
	for _, d := range directions {
		b.found[d] = filled(len(a.part), bracket{high: endless})
	}
	for part := range a.parts() {
		if nodes := a.nodesOf(part); len(nodes) > 1 && len(nodes) <= mostBracketed && !a.overspent() {
			b.bracketPart(part, nodes)
		}
	}
	return b.found
}

func (b *bracketing) bracketPart(part int32, nodes []int32) {
	for _, d := range directions {
		b.reachHubs(part, nodes, d)
		for _, v := range nodes {
			b.found[d][v] = noPath
		}
	}
	for slot, hub := range b.slots {
		from, to := slot*len(nodes), (slot+1)*len(nodes)
		for _, d := range directions {
			b.joinAtHub(nodes, b.toHub[d][from:to], b.toHub[d.opposite()][from:to], b.found[d])
		}
		b.slot[hub] = -1
	}
	b.slots, b.toHub = b.slots[:0], [2][]bracket{b.toHub[0][:0], b.toHub[1][:0]}
}

// reachHubs finds each node's ways to the hubs or, going backward, from them.
func (b *bracketing) reachHubs(part int32, nodes []int32, d direction) {
	labels := b.hubs.labels[d.opposite()]
	for _, l := range labels[part] {
		b.own[l.part] = l
	}
	for i, v := range nodes {
		for _, first := range b.crossings.ofNode[d][v] {
			if first.tier > 0 {
				continue
			}
			onward := labels[b.part[first.to]]
			b.steps += len(onward)
			for k := range onward {
				l := &onward[k]
				if b.slot[l.part] < 0 {
					if d == backward {
						continue // no way leads there
					}
					b.addSlot(l.part, len(nodes))
				}
				if best := &b.toHub[d][int(b.slot[l.part])*len(nodes)+i]; first.hi+l.hi <= best.high.hi*roughly {
					way := bracket{first.plus(l.length()), endless}
					if !b.own[l.part].isOnPathOf(l) {
						way.high = way.low
					}
					best.lower(way)
				}
			}
		}
	}
	for _, l := range labels[part] {
		b.own[l.part] = label{}
	}
}

func (b *bracketing) addSlot(hub int32, nodes int) {
	b.slot[hub], b.slots = int32(len(b.slots)), append(b.slots, hub)
	for range nodes {
		b.toHub[forward], b.toHub[backward] = append(b.toHub[forward], noPath), append(b.toHub[backward], noPath)
	}
}

// joinAtHub joins the best way out of each subtree to the best way back into the rest of the part.
func (b *bracketing) joinAtHub(nodes []int32, out, back, found []bracket) {
	b.steps += len(nodes) * 4
	b.inside, b.after = append(b.inside[:0], out...), append(append(b.after[:0], back...), noPath)
	start := b.position[nodes[0]]
	for i := len(nodes) - 1; i > 0; i-- {
		b.inside[b.position[b.parent[nodes[i]]]-start].lower(b.inside[i])
		b.after[i].lower(b.after[i+1])
	}
	before := back[0]
	for i := 1; i < len(nodes); i++ {
		if v, inside := nodes[i], b.inside[i]; inside.low.less(found[v].high) {
			outside := before
			outside.lower(b.after[i+int(b.size[v])])
			found[v].lower(bracket{inside.low.plus(outside.low), inside.high.plus(outside.high)})
		}
		before.lower(back[i])
	}
}
