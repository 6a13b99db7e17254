package sensitivity

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// hubs gives the shortest path between any two parts, over arcs that add no shortage.
//
// The method is pruned landmark labelling. Each part in turn becomes a hub,
// and labels the parts to which no earlier hub lies on a shortest path. Every shortest path then
// has a hub that labels both its ends. The paths of a residual network crowd through few
// parts, so labels stay short where a search from every part would take minutes.
type hubs struct {
	// labels holds each part's distance from its hubs and, backward, to them.
	labels [2][][]label
	// centre, direction and viaHub describe the part in focus: viaHub is its distance by hub.
	centre    int32
	direction direction
	viaHub    []label
	// noise is how much longer a path may be and still count as no longer.
	noise float64
	steps *int
}

// label is a length with no tier, and the part that it leads to.
type label struct {
	hi, lo float64
	part   int32
	// place and size give the labelled part's subtree among the paths of the hub, in preorder.
	place, size int32
}

// isOnPathOf reports whether another label of the same hub has a path through this one's part.
func (l *label) isOnPathOf(other *label) bool { return uint32(other.place-l.place) < uint32(l.size) }

func (l label) length() length { return length{hi: l.hi, lo: l.lo} }

// roughly bounds how far a plain sum of two lengths can lie above the precise one.
const roughly = 1 + 0x1p-49

// focus prepares for distances from a part or, going backward, to it.
func (h *hubs) focus(part int32, d direction) {
	for _, l := range h.labels[h.direction.opposite()][h.centre] {
		h.viaHub[l.part].hi = math.Inf(1)
	}
	h.centre, h.direction = part, d
	for _, l := range h.labels[d.opposite()][part] {
		h.viaHub[l.part] = l
	}
}

// distance returns the shortest path between the part in focus and another.
func (h *hubs) distance(part int32) length {
	best, limit := endless, math.MaxFloat64
	labels := h.labels[h.direction][part]
	*h.steps += len(labels)
	for i := range labels {
		if l, via := &labels[i], &h.viaHub[labels[i].part]; l.hi+via.hi <= limit {
			if sum := l.length().plus(via.length()); sum.less(best) {
				best, limit = sum, sum.hi*roughly
			}
		}
	}
	return best
}

// rival returns a path to a part, through the hubs so far, that is no longer than the one found.
func (h *hubs) rival(part int32, found length) (path length, exists bool) {
	found = found.plus(length{hi: h.noise})
	labels, limit := h.labels[h.direction][part], found.hi*roughly
	for i := range labels {
		if l, via := &labels[i], &h.viaHub[labels[i].part]; l.hi+via.hi <= limit {
			if path = l.length().plus(via.length()); !found.less(path) {
				*h.steps += i + 1
				return path, true
			}
		}
	}
	*h.steps += len(labels)
	return endless, false
}

// labelling is the work of making hubs.
type labelling struct {
	*hubs
	arcs     [2][][]label
	frontier *frontier
	done     []bool
	count    int
	// traffic estimates how many paths that still lack a hub pass through each part.
	traffic []float64
	// tree lists the parts that the current search has labelled, and previous gives each one's parent.
	previous, tree []int32
}

// findHubs returns nil if that is too much work.
func (a *analysis) findHubs() *hubs {
	parts := int(a.parts())
	l := &labelling{
		hubs:     &hubs{viaHub: filled(parts, label{hi: math.Inf(1)}), noise: a.zero / 16, steps: &a.steps},
		frontier: newFrontier(parts), done: make([]bool, parts), traffic: make([]float64, parts),
		previous: make([]int32, parts),
	}
	for _, d := range directions {
		l.labels[d], l.arcs[d] = make([][]label, parts), a.arcsOfNoTier(d)
	}
	order := make([]int32, parts)
	for part := range a.parts() {
		order[part], l.traffic[part] = part, float64(len(a.nodesOf(part)))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for next, due := 0, 0; next < parts; next++ {
		if next == due {
			l.rank(order[next:], random)
			due += 1 + next/8
		}
		l.done[order[next]] = true
		for _, d := range directions {
			l.spread(order[next], d)
		}
		if l.count > a.effort.labels || a.overspent() {
			return nil
		}
	}
	return l.hubs
}

func (a *analysis) arcsOfNoTier(d direction) [][]label {
	all := make([][]label, a.parts())
	for part, crossings := range a.crossings.ofPart[d] {
		all[part] = make([]label, 0, len(crossings.arcs))
		for _, c := range crossings.arcs {
			if c.tier == 0 {
				all[part] = append(all[part], label{hi: c.hi, lo: c.lo, part: a.part[c.to]})
			}
		}
	}
	return all
}

// rank puts busy parts first, with some chance, so that neighbours on one road do not follow each
// other. The order changes only the work, and no distance.
func (l *labelling) rank(parts []int32, random *rand.Rand) {
	keys := make([]float64, len(l.traffic))
	for _, part := range parts {
		keys[part] = l.traffic[part] * random.Float64()
		l.traffic[part] *= 0.75
	}
	slices.SortFunc(parts, func(a, b int32) int { return cmp.Compare(keys[b], keys[a]) })
}

// spread runs Dijkstra's method from a new hub, as far as earlier hubs leave it anything to label.
func (l *labelling) spread(hub int32, d direction) {
	f := l.frontier
	l.focus(hub, d)
	l.tree = l.tree[:0]
	f.offer(hub, length{})
	for part, ok := f.next(); ok; part, ok = f.next() {
		here := f.label[part]
		l.labels[d][part] = append(l.labels[d][part], label{hi: here.hi, lo: here.lo, part: hub, size: 1})
		l.tree = append(l.tree, part)
		*l.steps += stepsPerVisit + len(l.arcs[d][part])
		for _, a := range l.arcs[d][part] {
			if here.hi+a.hi > f.label[a.part].hi*roughly || l.done[a.part] {
				continue
			}
			there := here.plus(a.length())
			if !there.less(f.label[a.part]) {
				continue
			}
			if rival, exists := l.rival(a.part, there); exists {
				f.bar(a.part, rival)
			} else if f.offer(a.part, there) {
				l.previous[a.part] = part
			}
		}
	}
	f.reset()
	l.count += len(l.tree)
	l.numberTree(l.labels[d])
}

// numberTree gives the newest labels their places, and counts the traffic through their parts.
func (l *labelling) numberTree(labels [][]label) {
	newest := func(part int32) *label { return &labels[part][len(labels[part])-1] }
	for _, part := range slices.Backward(l.tree[1:]) {
		own, parent := newest(part), newest(l.previous[part])
		own.place = parent.size // so far, counted from the parent's
		parent.size += own.size
		l.traffic[part] += float64(own.size - 1)
	}
	for _, part := range l.tree[1:] {
		newest(part).place += newest(l.previous[part]).place
	}
}
