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
// costs, so trees, fixed flow and dearest outcome answer each other in turn, as in fictitious play.
type policy struct {
	*relaxation
	*treeMean
	losses
	// congestion holds the part of each lane's fixed loss that keeps trees off it.
	congestion []float64
	// steepest lists the places by falling slope, and nets is scratch space.
	steepest []ranked
	nets     []Span
}

type ranked struct {
	slope float64
	place int32
}

const (
	// On a contracted graph, the potentials follow the fixed flow's this much faster than the mean takes in new trees.
	potentialsPace = 1.5
	// A policy on a contracted graph needs fewestRounds to be of any use, and by mostRounds it has all but stopped improving.
	fewestRounds, mostRounds = 50, 400
	mostLopsidedWork         = 24_000_000
	// Such a round has at least fewestRoots, and up to one for so many places of the core.
	fewestRoots, placesPerRoot = 5, 8
	// mostRisenShare keeps the first rounds' dearest outcomes, which are wild, from steering the trees alone.
	mostRisenShare = 0.2
)

// boundByPolicy improves a policy round by round, and returns the least bound.
// Potentials must be known to lie within the spans.
func (r *relaxation) boundByPolicy(choices, spans []Span, work int) float64 {
	e, total := r.e, sum(choices)
	// Balance takes the places this share of the way from their low to their high net demands.
	rise := Span{0, 1}.Clamp(-total.Low / max(total.width(), math.SmallestNonzeroFloat64))
	rounds, roots := e.planRounds(work, rise)
	if rounds == 0 {
		return math.Inf(1)
	}
	potentials := r.potentialsAt(choices, rise, spans)
	sparse := e.sparsified(potentials)
	if sparse == nil {
		return math.Inf(1)
	}
	p := newPolicy(newRelaxation(e, sparse), choices, potentials, rise)
	least, pace := math.Inf(1), 1.0
	if p.graph.leaves.size() > 0 {
		pace = potentialsPace
	}
	for round := 0; round < rounds && !e.meets(least) && !e.fail(e.ctx.Err()); round++ {
		// Later rounds count for more, so the poor first trees fade.
		share := 2 / float64(round+2)
		p.addRound(&p.losses, round, roots, share)
		least = min(least, p.costOfFixedFlow(spans)+p.dearestOutcome(min(share, mostRisenShare)))
		for v := range potentials {
			potentials[v] += float64(min(pace*share, 1) * (p.potential(v) - potentials[v]))
		}
		p.penaliseCongestion(share)
		p.gatherRisen()
	}
	return least
}

// planRounds returns how many rounds a policy may have, and how many roots each. It has none if the work is too little.
func (b *Box) planRounds(work int, rise float64) (rounds, roots int) {
	c, places := newContraction(b), len(b.Places)
	core, lanes := int(c.core.size()), min(promisingPerPlace*places, b.Lanes.Len())
	if c.leaves.size() == 0 {
		// Unless most places have been a root, the roots would have to pass on more than they have.
		trees := work / (lanes/3 + 5*places)
		if trees < places {
			return 0, 0
		}
		roots = max(min(trees/(2*mostRounds), places/4), places/32, 1)
		return min((trees+roots-1)/roots, mostRounds), roots
	}
	treeWork := core*core/6 + 5*core
	if c.leaves.size() >= 16*c.core.size() {
		// With so many leaves to share the shortcuts, a policy settles early. It takes longer where balance leaves little choice.
		if work = min(work/3, mostLopsidedWork); math.Abs(rise-0.5) > 0.25 {
			work *= 2
		}
	}
	roundWork, rootWork := 4*lanes+40*places, lanes/6+int(c.strataIn(fewestRounds)+1)*treeWork
	// Where work is short, rounds count for more than roots.
	roots = max(min(core/placesPerRoot, (work/(3*fewestRounds)-roundWork)/rootWork), fewestRoots)
	if rounds = min(work/(roundWork+roots*rootWork), mostRounds); rounds < fewestRounds {
		return 0, 0
	}
	return rounds, roots
}

func newPolicy(r *relaxation, choices []Span, potentials []float64, rise float64) *policy {
	n, lanes := len(choices), len(r.box.Cost)
	p := &policy{
		relaxation: r, treeMean: newTreeMean(r.box, choices), congestion: make([]float64, len(r.box.LowCapacity)), nets: make([]Span, n),
		losses: losses{
			potentials: potentials, rise: rise, fixed: make([]float64, lanes),
			risen: slices.Repeat([]float64{rise}, n), risenNear: slices.Repeat([]float64{rise}, n),
		},
	}
	for lane, cost := range r.box.Cost {
		p.fixed[lane] = Tolerance * math.Abs(cost)
	}
	for v, choice := range choices {
		if choice.width() > 0 {
			p.steepest = append(p.steepest, ranked{place: int32(v)})
		}
	}
	return p
}

// gatherRisen works out risenNear.
func (p *policy) gatherRisen() {
	g := p.graph
	// A place's entry holds how much has risen near it, and how much could.
	clear(p.nets)
	for _, r := range p.steepest {
		at, width := r.place, p.choices[r.place].width()
		if g.contracted(at) {
			at = g.nearest[at]
		}
		p.nets[at] = p.nets[at].plus(Span{float64(width * p.risen[r.place]), width})
	}
	for v := g.core.first; v < g.core.end; v++ {
		if near := p.nets[v]; near.High > 0 {
			p.risenNear[v] = (near.Low/near.High + p.rise) / 2
		}
	}
}

// penaliseCongestion steers later trees away from lanes whose capacity the policy has half used up.
func (p *policy) penaliseCongestion(share float64) {
	for lane, capacity := range p.box.LowCapacity {
		if p.congestion[lane] *= 1 - share; p.carried[lane].width() > capacity/2 {
			p.congestion[lane] += float64(share * p.far / float64(4*(1+p.box.Transit)))
		}
		p.fixed[lane] = p.congestion[lane] + float64(Tolerance*math.Abs(p.box.Cost[lane]))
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

// costOfFixedFlow returns the part of the policy's cost that no net demand changes.
func (p *policy) costOfFixedFlow(spans []Span) float64 {
	nets, total, size := p.nets, 0.0, 0.0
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
	return total + float64(roundingShare*size) + p.bound(nets, spans)
}

// dearestOutcome returns the most that the rest can be, and gives that outcome a share in what has risen.
// The dearest net demands start low, and rise where the slope is steepest until they balance.
func (p *policy) dearestOutcome(share float64) float64 {
	total, size := 0.0, 0.0
	add := func(term float64) { total, size = total+term, size+math.Abs(term) }
	for v, choice := range p.choices {
		add(float64(p.slope[v] * choice.Low))
	}
	for k := range p.steepest {
		p.steepest[k].slope = p.slope[p.steepest[k].place]
	}
	slices.SortFunc(p.steepest, func(a, b ranked) int { return cmp.Compare(b.slope, a.slope) })
	missing := -p.total.Low
	for _, r := range p.steepest {
		width := p.choices[r.place].width()
		rise := Span{0, width}.Clamp(missing)
		missing -= rise
		add(float64(r.slope * rise))
		p.risen[r.place] += float64(share * (rise/width - p.risen[r.place]))
	}
	return total + float64(roundingShare*size)
}
