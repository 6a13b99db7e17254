package worst

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

const (
	// Each place brings its most promising lanes to a sparse subgraph. A few more from anywhere
	// are shortcuts, which spare the places that a long path would pass through.
	promisingPerPlace, shortcutsPerPlace = 16, 4
	// hash is a prime that scatters lane numbers.
	hash = 2654435761
)

// sparsified is graph sparsification. It returns the box with only the lanes whose reduced costs are least, a few others,
// and enough more to join all places. It returns nil if all lanes together do not join them.
func (b *Box) sparsified(potentials []float64) *Box {
	chosen := b.promisingLanes(potentials)
	for k := range min(shortcutsPerPlace*len(b.Places), len(chosen)) {
		chosen[uint64(k)*hash%uint64(len(chosen))] = true
	}
	for lane, minimum := range b.tightestMinimum() {
		chosen[lane] = chosen[lane] || minimum > 0
	}
	if !b.connect(chosen) {
		return nil
	}
	sparse, _ := b.withLanes(func(lane, _, _ int) bool { return chosen[lane] })
	return sparse
}

// entry is a lane and the size of its reduced cost.
type entry struct {
	key  float64
	item int32
}

func (b *Box) promisingLanes(potentials []float64) []bool {
	best := make([][]entry, len(b.Places))
	b.eachLane(func(lane, from, to int) {
		candidate := entry{math.Abs(b.Cost[lane] + potentials[from] - potentials[to]), int32(lane)}
		for _, v := range [...]int{from, to} {
			at := len(best[v])
			for at > 0 && precedes(candidate, best[v][at-1]) {
				at--
			}
			if at < promisingPerPlace {
				best[v] = slices.Insert(best[v][:min(len(best[v]), promisingPerPlace-1)], at, candidate)
			}
		}
	})
	chosen := make([]bool, b.Lanes.Len())
	for _, entries := range best {
		for _, e := range entries {
			chosen[e.item] = true
		}
	}
	return chosen
}

// precedes breaks ties by a hash, or all places would choose the same neighbours.
func precedes(a, b entry) bool {
	return a.key < b.key || a.key == b.key && uint32(a.item)*hash < uint32(b.item)*hash
}

// connect chooses further lanes until all places are joined, and reports whether they are.
func (b *Box) connect(chosen []bool) bool {
	g := graph.NewDisjointSets(len(b.Places))
	for _, mayChoose := range [...]bool{false, true} {
		b.eachLane(func(lane, from, to int) {
			if (chosen[lane] || mayChoose) && g.Union(from, to) {
				chosen[lane] = true
			}
		})
	}
	return g.Count() == 1
}
