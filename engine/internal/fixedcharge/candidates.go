package fixedcharge

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
)

const (
	// recentShare of the draws are among the arcs that carried something in the last few stages, which number memory.
	recentShare, memory = 0.5, 5
	// rankDraws is how many times a rank is halved, on average, in a draw among one node's arcs.
	rankDraws = 4
)

// candidates draws the arcs that may enter the tree. Most arcs are in no good flow, so it
// prefers those that have carried something of late, and else the cheapest at some node.
type candidates struct {
	// byNode lists each node's arcs, cheapest first, and neighbours their far ends. linked holds the nodes that have any.
	byNode, neighbours graph.Adjacency
	linked             []int32
	// recent holds the arcs that were used in the last few stages, and usedIn the last stage in which each arc was, or 0.
	recent []int32
	usedIn []int32
	stage  int32
}

func newCandidates(c *circulation, cheapestFirst []int32) *candidates {
	d := &candidates{byNode: c.arcEnds(cheapestFirst), usedIn: make([]int32, len(c.arcs)), stage: 1}
	d.neighbours = c.arcEnds(cheapestFirst)
	for v := range int32(c.nodes) {
		for rank, i := range d.byNode.Of(v) {
			d.neighbours.Of(v)[rank] = c.arcs[i].from + c.arcs[i].to - v
		}
		if len(d.byNode.Of(v)) > 0 {
			d.linked = append(d.linked, v)
		}
	}
	for i := range c.arcs {
		if c.arcs[i].flow > 0 {
			d.noteUse(int32(i))
		}
	}
	return d
}

// cheapestFirst sorts the arcs by what a unit costs when the charges are spread over the most that the arc is likely to carry.
func (c *circulation) cheapestFirst() []int32 {
	passing := c.passing()
	order, slopes := make([]int32, len(c.arcs)), make([]float64, len(c.arcs))
	for i := range c.arcs {
		a := &c.arcs[i]
		most := max(min(a.ceiling, passing[a.from], passing[a.to]), c.scale.Rounding+1)
		charges := a.charge
		for _, g := range c.memberships.Of(a.origin) {
			charges += c.chargesAt(&c.groups[g], most)
		}
		order[i], slopes[i] = int32(i), a.cost+charges/float64(most)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(slopes[a], slopes[b]), cmp.Compare(a, b)) })
	return order
}

// passing returns what passes each node, or the mean of that where nothing does.
func (c *circulation) passing() []int64 {
	entering, leaving := make([]int64, c.nodes), make([]int64, c.nodes)
	for i := range c.arcs {
		a := &c.arcs[i]
		leaving[a.from] += a.flow
		entering[a.to] += a.flow
	}
	passing, mean := make([]int64, c.nodes), int64(0)
	for v := range passing {
		passing[v] = max(entering[v], leaving[v])
		mean += passing[v] / int64(c.nodes)
	}
	for v := range passing {
		passing[v] = cmp.Or(passing[v], mean)
	}
	return passing
}

func (d *candidates) draw(random *rand.Rand) int32 {
	if len(d.recent) > 0 && random.Float64() < recentShare {
		return d.recent[random.IntN(len(d.recent))]
	}
	// Each rank is drawn up to the one before, so the cheapest arcs come most often, and any may come.
	arcs := d.byNode.Of(d.linked[random.IntN(len(d.linked))])
	rank := len(arcs) - 1
	for range rankDraws {
		rank = random.IntN(rank + 1)
	}
	return arcs[rank]
}

func (d *candidates) noteUse(arc int32) {
	if d.usedIn[arc] == 0 {
		d.recent = append(d.recent, arc)
	}
	d.usedIn[arc] = d.stage
}

// nextStage forgets the arcs that have long been idle.
func (d *candidates) nextStage(c *circulation) {
	d.stage++
	d.recent = slices.DeleteFunc(d.recent, func(arc int32) bool {
		if c.arcs[arc].flow > 0 {
			d.usedIn[arc] = d.stage
		} else if d.stage-d.usedIn[arc] > memory {
			d.usedIn[arc] = 0
		}
		return d.usedIn[arc] == 0
	})
}
