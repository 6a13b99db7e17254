package sensitivity

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// ranges says how far each lane's cost can move before a cycle through the lane gains.
type ranges struct {
	*network
	part []int32
	// used has an entry for each of the plan's flows.
	used []slack
	// returns is nil when the ranges are lower bounds.
	returns []returns
}

// slack is how far a cost can fall and rise. A tier above zero means without limit.
type slack struct{ fall, rise length }

// findRanges returns the plan's own ranges if the work allows, and else ranges that lie inside them.
func (a *analysis) findRanges() (*ranges, error) {
	r := &ranges{network: a.network, part: a.part}
	if a.crossings != nil {
		if a.hubs = a.findHubs(); a.hubs != nil {
			r.returns = a.findReturns()
		}
	}
	if r.returns == nil || !a.rangeUsedLanes(r) {
		r.returns = nil
		a.rangeUsedLanes(r)
	}
	return r, a.ctx.Err()
}

func (a *analysis) rangeUsedLanes(r *ranges) bool {
	var around [2][]length
	shortlists := a.makeShortlists()
	var brackets [2][]bracket
	if r.returns != nil {
		brackets = a.findBrackets()
	}
	for _, d := range directions {
		if around[d] = a.findDetours(d, shortlists[d], brackets[d]); around[d] == nil {
			return false
		}
	}
	// A free lane that is not in the forest lies on a loop of free pairs, and has no slack.
	r.used = make([]slack, len(a.flows))
	for i, f := range a.flows {
		if lane := int32(f.Lane); a.capacity(lane)-f.Quantity <= a.tiny {
			head, source := a.head(lane), int32(f.Source)
			undo := a.reduced(head, source, length{hi: -a.in.Cost[lane]}).orZero()
			r.used[i] = slack{endless, r.cycle(head, source, undo)}
		}
	}
	for v, parent := range a.parent {
		if parent == noParent {
			continue
		}
		switch p := &a.pairs[a.via[v]]; {
		case p.flow == noLane:
		case p.tail == int32(v):
			r.used[p.flow] = slack{fall: around[backward][v], rise: around[forward][v]}
		default:
			r.used[p.flow] = slack{fall: around[forward][v], rise: around[backward][v]}
		}
	}
	return true
}

// cycle returns the shortest cycle through an arc that is no part of a free pair.
func (r *ranges) cycle(from, to int32, reduced length) length {
	return reduced.plus(r.wayBack(from, to))
}

// of returns what a lane carries, and its slack.
func (r *ranges) of(source, head, lane int32) (quantity float64, s slack) {
	if !r.isTaken(lane) {
		return 0, slack{r.cycle(source, head, r.laneLength(source, head, lane)), endless}
	}
	i, used := slices.BinarySearchFunc(r.flows, int(lane), func(f transport.Flow, lane int) int { return cmp.Compare(f.Lane, lane) })
	if !used {
		return 0, slack{endless, endless}
	}
	return r.flows[i].Quantity, r.used[i]
}

// isTied reports whether the arcs of no reduced cost form a cycle, by peeling off the parts that none enters.
func (a *analysis) isTied() bool {
	leadsTo, entering := make([][]int32, a.parts()), make([]int, a.parts())
	tied := false
	add := func(from, to int32) {
		from, to = a.part[from], a.part[to]
		tied = tied || from == to
		leadsTo[from] = append(leadsTo[from], to)
		entering[to]++
	}
	for _, e := range a.listed {
		if e.length == (length{}) {
			add(e.ends[0], e.ends[1])
		}
	}
	limit := a.sieve.through(length{})
	for source := int32(0); source < a.sources && !tied; source++ {
		a.sieve.sift(source, limit, func(head, lane int32) float64 {
			if a.laneLength(source, head, lane) == (length{}) {
				add(source, head)
			}
			return limit
		})
	}
	var peeled []int32
	for part, count := range entering {
		if count == 0 {
			peeled = append(peeled, int32(part))
		}
	}
	for i := 0; i < len(peeled); i++ {
		for _, to := range leadsTo[peeled[i]] {
			if entering[to]--; entering[to] == 0 {
				peeled = append(peeled, to)
			}
		}
	}
	return len(peeled) < len(entering)
}
