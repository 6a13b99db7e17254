package fixedcharge

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

const none = network.None

// circulation is a problem and its flow in whole units, with flow conserved at every node. It has only the arcs whose flow may change.
type circulation struct {
	nodes  int
	arcs   []arc
	groups []group
	// memberships lists the groups of each of the problem's arcs.
	memberships graph.Adjacency
	scale       mincost.Scale
}

// load is what an arc or a group carries, with its bounds.
type load struct{ flow, floor, ceiling int64 }

// arc is one of the problem's arcs, or a piece of one.
type arc struct {
	load
	// cost is for one unit. charge is that of a group which has this arc alone, and asks nothing else.
	cost, charge float64
	from, to     int32
	origin       int32
	// grouped is set if it is in any other group.
	grouped bool
}

type group struct {
	load
	charge      float64
	batchSize   int64
	batchCharge float64
}

// room returns how far the flow may move in a direction, whose sign alone counts.
func (l *load) room(direction int64) int64 {
	up, down := l.ceiling-l.flow, l.flow-l.floor
	if direction > 0 {
		return up
	}
	return down
}

func (l *load) isAtBound() bool { return l.flow == l.floor || l.flow == l.ceiling }

// newLoad widens the bounds to take in the flow.
func newLoad(flow, floor, ceiling int64) load {
	return load{flow, min(floor, flow), max(ceiling, flow)}
}

func newCirculation(p Problem, start []float64) *circulation {
	c := &circulation{nodes: p.Nodes + 2, scale: mincost.ScaleOf(p.Instance)}
	charges := c.addGroups(p, start)
	c.arcs = make([]arc, 0, p.Arcs())
	for origin := range p.Arcs() {
		c.addArc(p, origin, start[origin], charges[origin])
	}
	c.dropFrozenArcs()
	return c
}

// addGroups returns the charges that arcs can hold by themselves, which is quicker, and adds the other groups.
func (c *circulation) addGroups(p Problem, start []float64) (charges []float64) {
	charges = make([]float64, p.Arcs())
	var members, groupOf []int32
	for _, g := range p.Groups {
		if isLoneCharge(p, g) {
			charges[g.Arcs[0]] += g.Charge
			continue
		}
		var flow int64
		for _, a := range g.Arcs {
			flow += c.scale.Units(start[a])
			members, groupOf = append(members, a), append(groupOf, int32(len(c.groups)))
		}
		c.groups = append(c.groups, group{
			load:   newLoad(flow, c.scale.Units(g.Floor), c.scale.Limit(g.Ceiling)),
			charge: g.Charge, batchSize: c.scale.Units(g.BatchSize), batchCharge: g.BatchCharge,
		})
	}
	c.memberships = graph.NewAdjacency(p.Arcs(), len(members), func(i int) int32 { return members[i] })
	c.memberships.Relabel(func(i int32) int32 { return groupOf[i] })
	return charges
}

func isLoneCharge(p Problem, g Group) bool {
	if len(g.Arcs) != 1 || g.BatchSize > 0 {
		return false
	}
	if g.Floor > 0 || !math.IsInf(g.Ceiling, 1) {
		return false
	}
	return p.BoundsOf(int(g.Arcs[0])).Want == 0 // or else the arc comes in two pieces
}

// addArc splits a link with a want into the piece that meets it, and the piece above. The pieces whose shortage
// comes before all costs end in a node of their own, which nothing leaves, so their sum cannot change.
func (c *circulation) addArc(p Problem, origin int, quantity, charge float64) {
	b, flow := p.BoundsOf(origin), c.scale.Units(quantity)
	whole := arc{
		load: newLoad(flow, c.scale.Units(b.Floor), c.scale.Limit(b.Ceiling)),
		cost: p.CostOf(origin) * c.scale.Quantity(1), charge: charge,
		origin: int32(origin), grouped: len(c.memberships.Of(int32(origin))) > 0,
	}
	whole.from, whole.to = p.Ends(origin)
	if b.Want == 0 {
		c.arcs = append(c.arcs, whole)
		return
	}
	want := min(max(c.scale.Units(b.Want), whole.floor), whole.ceiling)
	wanted, above := whole, whole
	wanted.load = load{min(flow, want), whole.floor, want}
	above.load = load{flow - wanted.flow, 0, whole.ceiling - want}
	if link, _ := p.LinkOf(origin); p.Links[link].CostsShortage {
		wanted.cost -= float64(p.OfShortage(link) * c.scale.Quantity(1))
	} else {
		wanted.to = p.Root() + 1
	}
	c.arcs = append(c.arcs, wanted, above)
}

// dropFrozenArcs drops the arcs with no room, and those at a node that no more flow can enter or none can leave, such as
// the root where supply just meets demand. In the tree they would block every cycle through them.
func (c *circulation) dropFrozenArcs() {
	// Each pass may freeze more, but the first few find what matters.
	const passes = 3
	for range passes {
		canEnter, canLeave := make([]bool, c.nodes), make([]bool, c.nodes)
		for i := range c.arcs {
			a := &c.arcs[i]
			if a.room(+1) > 0 {
				canLeave[a.from], canEnter[a.to] = true, true
			}
			if a.room(-1) > 0 {
				canLeave[a.to], canEnter[a.from] = true, true
			}
		}
		isFrozen := func(v int32) bool { return !canEnter[v] || !canLeave[v] }
		c.arcs = slices.DeleteFunc(c.arcs, func(a arc) bool { return a.floor == a.ceiling || isFrozen(a.from) || isFrozen(a.to) })
	}
}

// isUsed reports whether a flow is more than rounding.
func (c *circulation) isUsed(flow int64) bool { return flow > c.scale.Rounding }

// chargesAt returns what a group pays for a flow.
func (c *circulation) chargesAt(g *group, flow int64) float64 {
	if !c.isUsed(flow) {
		return 0
	}
	return g.charge + float64(float64(c.batchesFor(g, flow))*g.batchCharge)
}

func (c *circulation) batchesFor(g *group, flow int64) int64 {
	if g.batchSize == 0 {
		return 0
	}
	return (flow - c.scale.Rounding + g.batchSize - 1) / g.batchSize
}

// flowsOf returns the problem's flow, given how far each of the circulation's arcs has moved from start.
func (c *circulation) flowsOf(moved []int64, start []float64) []float64 {
	units := make([]int64, len(start))
	for origin, quantity := range start {
		units[origin] = c.scale.Units(quantity)
	}
	for i := range c.arcs {
		units[c.arcs[i].origin] += moved[i]
	}
	flows := make([]float64, len(start))
	for origin, flow := range units {
		if c.isUsed(flow) {
			flows[origin] = c.scale.Quantity(flow)
		}
	}
	return flows
}
