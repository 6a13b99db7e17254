package fixedcharge

import "github.com/greyhaul/greyhaul/engine/internal/graph"

// A good flow is highly degenerate: its tree falls into many small components without the arcs that are at a bound. An arc between two of
// those is nearly always blocked by the idle arcs on its cycle. The move that pays takes two new arcs, one each way between
// the two components. So after a degenerate pivot has brought in the first, the search looks for the second.

const (
	// returnTries is how many second arcs are tried, each from among the returnRanks cheapest of some node.
	returnTries, returnRanks = 4, 60
	// nodesPerPivot says how long stale components serve: for one degenerate pivot to every so many nodes.
	nodesPerPivot = 10
	// nodeSteps is the work of finding a node's component.
	nodeSteps = 30
)

// components only steer the draws, so they may lag behind the flow.
type components struct {
	of      []int32
	members graph.Adjacency
	// stale is set once the flow has changed, and pivots counts the degenerate ones since they were found.
	stale  bool
	pivots int
}

func findComponents(c *circulation, t *tree) components {
	sets := graph.NewDisjointSets(c.nodes)
	for v, b := range t.branches {
		if b.parent != none && !c.arcs[b.up.arc].isAtBound() {
			sets.Union(v, int(b.parent))
		}
	}
	of := make([]int32, c.nodes)
	for v := range of {
		of[v] = int32(sets.Find(v))
	}
	return components{of: of, members: graph.NewAdjacency(c.nodes, c.nodes, func(v int) int32 { return of[v] })}
}

// tryReturns tries arcs that lead back to the component which a degenerate move leaves, from the one that it enters.
func (a *annealer) tryReturns(degenerate move, temperature float64) {
	a.components.pivots++
	if a.components.stale && a.components.pivots*nodesPerPivot > a.nodes {
		a.components = findComponents(a.circulation, a.tree)
		a.steps += nodeSteps * a.nodes
	}
	from, to := a.components.of[degenerate.head], a.components.of[degenerate.tail]
	if from == to {
		return
	}
	for range returnTries {
		a.tryArc(a.drawArcBetween(from, to), temperature)
	}
}

// drawArcBetween draws a node of the smaller component, and returns its cheapest arc that can take flow from one to the other, or none.
func (a *annealer) drawArcBetween(from, to int32) int32 {
	members, far := a.components.members.Of(from), to
	if others := a.components.members.Of(to); len(others) < len(members) {
		members, far = others, from
	}
	v := members[a.random.IntN(len(members))]
	of, neighbours := a.components.of, a.neighbours.Of(v)
	neighbours = neighbours[:min(len(neighbours), returnRanks)]
	for rank, neighbour := range neighbours {
		if of[neighbour] != far {
			continue
		}
		i := a.byNode.Of(v)[rank]
		if of[a.arcs[i].from] == from || a.arcs[i].room(-1) > 0 {
			a.steps += drawSteps + 2*rank
			return i
		}
	}
	a.steps += drawSteps + 2*len(neighbours)
	return none
}
