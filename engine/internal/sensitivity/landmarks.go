package sensitivity

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

// landmarks is pruned landmark labelling (Akiba, Iwata and Yoshida). It gives
// the shortest path between any two components, over arcs that add no shortage.
//
// Each component in turn becomes a landmark,
// and labels the components to which no earlier landmark lies on a shortest path. Every shortest path then
// has a landmark that labels both its ends. The paths of a residual network crowd through few
// components, so labels stay short where a search from every component would take minutes.
type landmarks struct {
	// labels holds each component's distance from its landmarks and, backward, to them.
	labels [2][][]label
	// centre, direction and viaLandmark describe the component in focus: viaLandmark is its distance by landmark.
	centre      int32
	direction   direction
	viaLandmark []label
	// noise is how much longer a path may be and still count as no longer.
	noise float64
	steps *int
}

// label is a length with no tier, and the component that it leads to.
type label struct {
	Hi, Lo    float64
	component int32
	// place and size give the labelled component's subtree among the paths of the landmark, in preorder.
	place, size int32
}

// isOnPathOf reports whether another label of the same landmark has a path through this one's component.
func (l *label) isOnPathOf(other *label) bool { return uint32(other.place-l.place) < uint32(l.size) }

func (l label) length() length { return length{Hi: l.Hi, Lo: l.Lo} }

// roughly bounds how far a plain sum of two lengths can lie above the precise one.
const roughly = 1 + 0x1p-49

// focus prepares for distances from a component or, going backward, to it.
func (h *landmarks) focus(component int32, d direction) {
	for _, l := range h.labels[h.direction.opposite()][h.centre] {
		h.viaLandmark[l.component].Hi = math.Inf(1)
	}
	h.centre, h.direction = component, d
	for _, l := range h.labels[d.opposite()][component] {
		h.viaLandmark[l.component] = l
	}
}

// distance returns the shortest path between the component in focus and another.
func (h *landmarks) distance(component int32) length {
	best, limit := graph.Infinite, math.MaxFloat64
	labels := h.labels[h.direction][component]
	*h.steps += len(labels)
	for i := range labels {
		if l, via := &labels[i], &h.viaLandmark[labels[i].component]; l.Hi+via.Hi <= limit {
			if sum := l.length().Plus(via.length()); sum.Less(best) {
				best, limit = sum, sum.Hi*roughly
			}
		}
	}
	return best
}

// coveringPath returns a path to a component, through the landmarks so far, that is no longer than the one found.
func (h *landmarks) coveringPath(component int32, found length) (path length, exists bool) {
	found = found.Plus(length{Hi: h.noise})
	labels, limit := h.labels[h.direction][component], found.Hi*roughly
	for i := range labels {
		if l, via := &labels[i], &h.viaLandmark[labels[i].component]; l.Hi+via.Hi <= limit {
			if path = l.length().Plus(via.length()); !found.Less(path) {
				*h.steps += i + 1
				return path, true
			}
		}
	}
	*h.steps += len(labels)
	return graph.Infinite, false
}

// labelling is the work of making landmarks.
type labelling struct {
	*landmarks
	arcs   [2][][]label
	search *graph.Dijkstra
	done   []bool
	count  int
	// traffic estimates how many paths that still lack a landmark pass through each component.
	traffic []float64
	// tree lists the components that the current search has labelled, and previous gives each one's parent.
	previous, tree []int32
}

// findLandmarks returns nil if that is too much work.
func (a *analysis) findLandmarks() *landmarks {
	components := int(a.components())
	l := &labelling{
		landmarks: &landmarks{viaLandmark: filled(components, label{Hi: math.Inf(1)}), noise: a.zero / 16, steps: &a.steps},
		search:    graph.NewDijkstra(components), done: make([]bool, components), traffic: make([]float64, components),
		previous: make([]int32, components),
	}
	for _, d := range directions {
		l.labels[d], l.arcs[d] = make([][]label, components), a.arcsOfNoTier(d)
	}
	order := make([]int32, components)
	for component := range a.components() {
		order[component], l.traffic[component] = component, float64(len(a.nodesOf(component)))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for next, due := 0, 0; next < components; next++ {
		if next == due {
			l.rank(order[next:], random)
			due += 1 + next/8
		}
		l.done[order[next]] = true
		for _, d := range directions {
			l.prunedDijkstra(order[next], d)
		}
		if l.count > a.effort.labels || a.overspent() {
			return nil
		}
	}
	return l.landmarks
}

func (a *analysis) arcsOfNoTier(d direction) [][]label {
	all := make([][]label, a.components())
	for component, list := range a.contracted.ofComponent[d] {
		all[component] = make([]label, 0, len(list.Arcs))
		for _, c := range list.Arcs {
			if c.Tier == 0 {
				all[component] = append(all[component], label{Hi: c.Hi, Lo: c.Lo, component: a.component[c.To]})
			}
		}
	}
	return all
}

// rank puts busy components first, with some chance, so that neighbours on one road do not follow each
// other. The order changes only the work, and no distance.
func (l *labelling) rank(components []int32, random *rand.Rand) {
	keys := make([]float64, len(l.traffic))
	for _, component := range components {
		keys[component] = l.traffic[component] * random.Float64()
		l.traffic[component] *= 0.75
	}
	slices.SortFunc(components, func(a, b int32) int { return cmp.Compare(keys[b], keys[a]) })
}

// prunedDijkstra runs Dijkstra's algorithm from a new landmark, as far as earlier landmarks leave it anything to label.
func (l *labelling) prunedDijkstra(landmark int32, d direction) {
	f := l.search
	l.focus(landmark, d)
	l.tree = l.tree[:0]
	f.Relax(landmark, length{})
	for component, ok := f.Next(); ok; component, ok = f.Next() {
		here := f.Distance[component]
		l.labels[d][component] = append(l.labels[d][component], label{Hi: here.Hi, Lo: here.Lo, component: landmark, size: 1})
		l.tree = append(l.tree, component)
		*l.steps += stepsPerVisit + len(l.arcs[d][component])
		for _, a := range l.arcs[d][component] {
			if here.Hi+a.Hi > f.Distance[a.component].Hi*roughly || l.done[a.component] {
				continue
			}
			there := here.Plus(a.length())
			if !there.Less(f.Distance[a.component]) {
				continue
			}
			if coveringPath, exists := l.coveringPath(a.component, there); exists {
				f.Prune(a.component, coveringPath)
			} else if f.Relax(a.component, there) {
				l.previous[a.component] = component
			}
		}
	}
	f.Reset()
	l.count += len(l.tree)
	l.numberTree(l.labels[d])
}

// numberTree gives the newest labels their places, and counts the traffic through their components.
func (l *labelling) numberTree(labels [][]label) {
	newest := func(component int32) *label { return &labels[component][len(labels[component])-1] }
	for _, component := range slices.Backward(l.tree[1:]) {
		own, parent := newest(component), newest(l.previous[component])
		own.place = parent.size // so far, counted from the parent's
		parent.size += own.size
		l.traffic[component] += float64(own.size - 1)
	}
	for _, component := range l.tree[1:] {
		newest(component).place += newest(l.previous[component]).place
	}
}
