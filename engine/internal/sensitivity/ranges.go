package sensitivity

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
)

// ranges says how far each lane's cost can move before a cycle through the lane gains.
type ranges struct {
	*residual
	component []int32
	// used has an entry for each of the plan's flows.
	used []slack
	// ofLinks has an entry for each ranged link that is in the forest.
	ofLinks map[int32]slack
	// returnPaths is nil when the ranges are lower bounds.
	returnPaths []returnPaths
}

// slack is how far a cost can fall and rise. A tier above zero means without limit.
type slack struct{ fall, rise length }

// findRanges returns the plan's own ranges if the work allows, and else ranges that lie inside them.
func (a *analysis) findRanges() (*ranges, error) {
	r := &ranges{residual: a.residual, component: a.component}
	if a.contracted != nil {
		if a.landmarks = a.findLandmarks(); a.landmarks != nil {
			r.returnPaths = a.findReturnPaths()
		}
	}
	if r.returnPaths == nil || !a.rangeUsedLanes(r) {
		r.returnPaths = nil
		a.rangeUsedLanes(r)
	}
	return r, a.ctx.Err()
}

func (a *analysis) rangeUsedLanes(r *ranges) bool {
	var around [2][]length
	candidates := a.listCandidates()
	var bounds [2][]pathBounds
	if r.returnPaths != nil {
		bounds = a.boundReplacementPaths()
	}
	for _, d := range directions {
		if around[d] = a.findReplacementPaths(d, candidates[d], bounds[d]); around[d] == nil {
			return false
		}
	}
	// A free lane that is not in the forest lies on a loop of free pairs, and has no slack.
	r.used, r.ofLinks = make([]slack, len(a.flows)), map[int32]slack{}
	for i, f := range a.flows {
		lane, source := int32(f.Arc), f.From
		head := a.head(lane)
		switch full, least := a.capacity(lane)-f.Quantity <= a.tiny, a.atMinimum(lane, f.Quantity); {
		case full && least:
			r.used[i] = slack{graph.Infinite, graph.Infinite}
		case full:
			undo := a.reduced(head, source, length{Hi: -a.in.Cost[lane]}).OrZero()
			r.used[i] = slack{graph.Infinite, r.cycle(head, source, undo)}
		case least:
			r.used[i] = slack{r.cycle(source, head, a.laneLength(source, head, lane)), graph.Infinite}
		}
	}
	for v, parent := range a.parent {
		if parent == noParent {
			continue
		}
		p, free := &a.pairs[a.via[v]], slack{fall: around[forward][v], rise: around[backward][v]}
		if p.tail == int32(v) {
			free.fall, free.rise = free.rise, free.fall
		}
		if p.flow != noLane {
			r.used[p.flow] = free
		} else if a.rangedLinks[p.link] {
			r.ofLinks[p.link] = free
		}
	}
	return true
}

// cycle returns the shortest cycle through an arc that belongs to no free pair.
func (r *ranges) cycle(from, to int32, reduced length) length {
	return reduced.Plus(r.returnPath(from, to))
}

// of returns what a lane carries, and its slack.
func (r *ranges) of(source, head, lane int32) (quantity float64, s slack) {
	if !r.isTaken(lane) {
		return 0, slack{r.cycle(source, head, r.laneLength(source, head, lane)), graph.Infinite}
	}
	i, used := slices.BinarySearchFunc(r.flows, int(lane), func(f mincost.Flow, lane int) int { return cmp.Compare(f.Arc, lane) })
	if !used {
		return 0, slack{graph.Infinite, graph.Infinite}
	}
	return r.flows[i].Quantity, r.used[i]
}

// isTied reports whether the arcs of no reduced cost form a cycle, by Kahn's topological sort of the components.
func (a *analysis) isTied() bool {
	leadsTo, entering := make([][]int32, a.components()), make([]int, a.components())
	tied := false
	add := func(from, to int32) {
		from, to = a.component[from], a.component[to]
		tied = tied || from == to
		leadsTo[from] = append(leadsTo[from], to)
		entering[to]++
	}
	for _, e := range a.listed {
		if e.Length == (length{}) {
			add(e.ends[0], e.ends[1])
		}
	}
	limit := a.filter.through(length{})
	for source := int32(0); source < a.rows && !tied; source++ {
		a.filter.scanRow(source, limit, func(head, lane int32) float64 {
			if a.laneLength(source, head, lane) == (length{}) {
				add(source, head)
			}
			return limit
		})
	}
	var sorted []int32
	for component, count := range entering {
		if count == 0 {
			sorted = append(sorted, int32(component))
		}
	}
	for i := 0; i < len(sorted); i++ {
		for _, to := range leadsTo[sorted[i]] {
			if entering[to]--; entering[to] == 0 {
				sorted = append(sorted, to)
			}
		}
	}
	return len(sorted) < len(entering)
}
