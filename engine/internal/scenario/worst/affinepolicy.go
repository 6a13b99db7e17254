package worst

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// policy is an affine decision rule, as in adjustable robust optimisation. It gives a plan
// for any balanced net demands, so its dearest outcome is a bound.
//
// A spanning tree carries given net demands in exactly one way, though some flows may be negative.
// The policy ships the mean of many trees' flows. On each lane it takes away the least that this mean
// can be, and one fixed flow makes up for all that was taken away. Nothing is then negative, and the cost
// is linear in the net demands. The best trees are those of shortest paths under the fixed flow's reduced
// costs, so trees and fixed flow are improved in turn.
type policy struct {
	*relaxation
	choices []Span
	graph   *treeGraph
	// carried holds the least and most mean flow on each of the graph's edges.
	carried []Span
	// slope holds the cost of a unit of each place's net demand, over the trees.
	slope []float64
	// subtree and depthCost are scratch space for addTree.
	subtree   []Span
	depthCost []float64
}

const (
	// mostRounds is where a policy has all but stopped improving.
	mostRounds = 400
	// placesPerTree sets the fewest trees that a round adds.
	placesPerTree = 32
)

// boundByPolicy improves a policy round by round, and returns the least bound.
// Potentials must be known to lie within the spans.
func (r *relaxation) boundByPolicy(choices, spans []Span, work int) float64 {
	e, n, total := r.e, len(choices), sum(choices)
	treeWork := min(promisingPerPlace*n, e.Lanes.Len())/3 + 5*n
	// Unless most places have been a root, the roots would have to pass on more than they have.
	if n*treeWork > work {
		return math.Inf(1)
	}
	trees := max(min(work/(2*mostRounds*treeWork), n/4), n/placesPerTree, 1)
	// Balance takes the places this share of the way from their low to their high net demands.
	rise := Span{0, 1}.Clamp(-total.Low / max(total.width(), math.SmallestNonzeroFloat64))
	potentials := r.potentialsAt(choices, rise, spans)
	sparse := e.sparsified(potentials)
	if sparse == nil {
		return math.Inf(1)
	}
	p := &policy{
		relaxation: newRelaxation(e, sparse), choices: choices, graph: newTreeGraph(sparse), carried: make([]Span, len(sparse.Cost)),
		slope: make([]float64, n), subtree: make([]Span, n), depthCost: make([]float64, n),
	}
	penalties, least := make([]float64, len(sparse.Cost)), math.Inf(1)
	e.left = work
	for round := 0; round < mostRounds && !e.spent() && !e.fail(e.ctx.Err()); round++ {
		// Later rounds count for more, so the poor first trees fade.
		share := 2 / float64(round+2)
		p.discount(1 - share)
		p.graph.setLengths(potentials, penalties, rise)
		for t := range trees {
			p.graph.growTree(int(uint64(round*trees+t) * hash % uint64(n)))
			p.addTree(share / float64(trees))
		}
		e.left -= trees * treeWork
		least = min(least, p.dearestOutcome(spans))
		for v := range potentials {
			potentials[v] += float64(share * (p.potential(v) - potentials[v]))
		}
		p.penaliseCongestion(penalties, share)
	}
	return least
}

// penaliseCongestion steers later trees away from lanes whose capacity the policy has half used up.
func (p *policy) penaliseCongestion(penalties []float64, share float64) {
	for lane, capacity := range p.box.LowCapacity {
		if penalties[lane] *= 1 - share; p.carried[lane].width() > capacity/2 {
			penalties[lane] += float64(share * p.far / float64(4*(1+p.box.Transit)))
		}
	}
}

// potentialsAt returns the potentials when every place goes the same share of its way.
func (r *relaxation) potentialsAt(choices []Span, share float64, spans []Span) []float64 {
	nets, potentials := make([]Span, len(choices)), make([]float64, len(choices))
	for v, choice := range choices {
		net := choice.Low + float64(share*choice.width())
		nets[v] = Span{net, net}
	}
	r.bound(nets, spans)
	for v := range potentials {
		potentials[v] = r.potential(v)
	}
	return potentials
}

func sum(spans []Span) (total Span) {
	for _, s := range spans {
		total = total.plus(s)
	}
	return total
}

func (s Span) times(factor float64) Span {
	return Span{float64(s.Low * factor), float64(s.High * factor)}
}

func (p *policy) discount(factor float64) {
	for k := range p.carried {
		p.carried[k] = p.carried[k].times(factor)
	}
	for v := range p.slope {
		p.slope[v] *= factor
	}
}

// addTree adds the graph's last tree to the mean.
func (p *policy) addTree(weight float64) {
	g, total := p.graph, sum(p.choices)
	copy(p.subtree, p.choices)
	for _, v := range slices.Backward(g.order[1:]) {
		// What flows into a subtree is its own net demand, and also the net supply of all the rest.
		edge, own := g.parentEdge[v], p.subtree[v]
		inflow := Span{max(own.Low, own.High-total.High), min(own.High, own.Low-total.Low)}
		if v == g.edges[edge].from {
			inflow = inflow.mirrored()
		}
		p.carried[edge] = p.carried[edge].plus(inflow.times(weight))
		parent := g.edges[edge].other(v)
		p.subtree[parent] = p.subtree[parent].plus(own)
	}
	p.depthCost[g.order[0]] = 0
	for _, v := range g.order[1:] {
		edge := &g.edges[g.parentEdge[v]]
		cost := edge.cost
		if v == edge.from {
			cost = -cost
		}
		p.depthCost[v] = p.depthCost[edge.other(v)] + cost
		p.slope[v] += float64(weight * p.depthCost[v])
	}
}

// dearestOutcome finds the fixed flow, and returns the most that the policy can cost.
func (p *policy) dearestOutcome(spans []Span) float64 {
	nets, total, size := p.subtree, 0.0, 0.0
	clear(nets)
	for lane, edge := range p.graph.edges {
		least := p.carried[lane].Low
		nets[edge.to] = nets[edge.to].plus(Span{least, least})
		nets[edge.from] = nets[edge.from].plus(Span{-least, -least})
		total, size = total-float64(edge.cost*least), size+math.Abs(edge.cost*least)
		if p.capacity != nil && p.capacity[lane] != flow.Unlimited {
			left := p.box.LowCapacity[lane] - p.carried[lane].width()
			minimum := p.box.tightestMinimum()
			if p.capacity[lane] = p.roomAbove(minimum, lane, max(left, 0)); left < 0 || minimum != nil && left < minimum[lane] {
				total = math.Inf(1)
			}
		}
	}
	total += p.bound(nets, spans)

	// The dearest net demands start low, and rise where the slope is steepest until they balance.
	order := slices.Clone(p.graph.order)
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(p.slope[b], p.slope[a]), cmp.Compare(a, b)) })
	missing := -sum(p.choices).Low
	for _, v := range order {
		rise := Span{0, p.choices[v].width()}.Clamp(missing)
		term := float64(p.slope[v] * (p.choices[v].Low + rise))
		missing, total, size = missing-rise, total+term, size+math.Abs(term)
	}
	return total + float64(roundingShare*size)
}
