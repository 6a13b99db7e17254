package choice

import (
	"iter"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
)

const (
	// An ascent has at least ascentRounds, which bring the bound to within about a hundredth of the optimum.
	ascentRounds, mostAscentRounds = 30, 100
	// warmSaving is how many times less work a flow takes from its last basis.
	warmSaving = 2
	// firstStep is a price's first move, as a share of what a unit costs on the average arc in use.
	firstStep = 0.03
	// A step grows by this factor while its price keeps moving one way, and shrinks by the other when that turns.
	stepGrowth, stepShrink = 1.4, 0.5
)

// pricedLimits is the Lagrangian relaxation of the ceilings on links and on sums that a layered flow does not keep to. Each has a price,
// which moves by the sign of its excess alone, in steps of its own, as in Riedmiller and Braun's resilient propagation.
// Whatever the prices are, the flow's cost less their worth is a bound, and at good ones the flow is near the optimum.
type pricedLimits struct {
	*structure
	limits  []pricedLimit
	carried []float64
}

// pricedLimit is a ceiling on what some links, or some of the table's arcs, carry together at one level.
type pricedLimit struct {
	links   []int
	arcs    []int32
	level   int
	ceiling float64
	price   float64
	// move is the price's last change, or 0 if it stood still.
	move float64
}

func (s *structure) newPricedLimits() *pricedLimits {
	p := &pricedLimits{structure: s}
	for k, in := range s.layers {
		shared := slices.Repeat([]float64{inf}, len(s.Links))
		for _, limit := range s.limits {
			ceiling := s.values[k].Ceiling(limit.Ceiling)
			p.add(limit.links, k, ceiling)
			for _, link := range limit.links {
				shared[link] = min(shared[link], ceiling)
			}
		}
		for _, sum := range s.sums {
			if ceiling := s.values[k].Ceiling(sum.Ceiling); ceiling < inf {
				p.limits = append(p.limits, pricedLimit{arcs: sum.arcs, level: k, ceiling: ceiling})
			}
		}
		// The lowest layer keeps to a link's own ceiling.
		for link := 0; link < len(s.Links) && k > 0; link++ {
			if own := in.Bounds[link].Ceiling; s.Inner(link) && own < shared[link] {
				p.add([]int{link}, k, own)
			}
		}
	}
	return p
}

func (p *pricedLimits) add(links []int, level int, ceiling float64) {
	if ceiling < inf {
		p.limits = append(p.limits, pricedLimit{links: links, level: level, ceiling: ceiling})
	}
}

// limitsLinks reports whether there is a ceiling on links, or on a sum, that a layered flow does not keep to.
func (s *structure) limitsLinks() bool { return len(s.newPricedLimits().limits) > 0 }

// ascend solves a flow at ever better prices, and yields each round's number and bound. It changes the solver's costs.
// It yields nothing if the flow has no optimum; the end of the context is left for the caller to see.
func (p *pricedLimits) ascend(solver *mincost.Solver, rounds int, meter *effort.Meter) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var firstMove float64
		for round := range rounds {
			worth, pivots := p.charge(solver), solver.Pivots()
			feasible, _ := solver.Solve(meter.Context())
			steps := p.flowSteps(solver.Table.Len(), solver.Pivots()-pivots)
			if round > 0 {
				steps /= warmSaving
			}
			meter.Spend(steps)
			if !feasible || !yield(round, solver.Total()-worth) || meter.Spent() {
				return
			}
			if round == 0 {
				firstMove = firstStep * p.typicalCost(solver)
			}
			if !p.movePrices(solver, firstMove) {
				return
			}
		}
	}
}

// charge adds the prices to a solver's costs, and returns what the ceilings are worth at those prices.
func (p *pricedLimits) charge(solver *mincost.Solver) (worth float64) {
	if len(p.limits) == 0 {
		return 0
	}
	for k, in := range solver.Levels() {
		in.LinkCost = slices.Grow(in.LinkCost[:0], len(p.Links))
		for link := range p.Links {
			in.LinkCost = append(in.LinkCost, p.layers[k].OfLink(link))
		}
		if len(p.sums) > 0 {
			copy(in.Cost, p.layers[k].Cost)
		}
	}
	for _, limit := range p.limits {
		for _, link := range limit.links {
			solver.Levels()[limit.level].LinkCost[link] += limit.price
		}
		// A unit that is added in a layer stays in all the levels above it.
		for _, in := range solver.Levels()[:limit.level+1] {
			for _, arc := range limit.arcs {
				in.Cost[arc] += limit.price
			}
		}
		worth += float64(limit.price * limit.ceiling)
	}
	return worth
}

// typicalCost returns the size of a unit's cost at one level, on the average arc that a flow uses.
func (p *pricedLimits) typicalCost(solver *mincost.Solver) float64 {
	sum, loads, layers := 0.0, solver.Loads(), solver.Levels()
	for _, load := range loads {
		sum += math.Abs(layers[0].Cost[load.Arc])
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(len(loads)*len(layers))
}

// movePrices raises the price of each ceiling that a flow passes, and lowers that of each which it does not reach.
// It reports false if none moved, and then the flow is optimal within these ceilings.
func (p *pricedLimits) movePrices(solver *mincost.Solver, firstMove float64) (moved bool) {
	level := none
	var loads []mincost.Load
	if len(p.sums) > 0 {
		loads = solver.Loads()
	}
	for i := range p.limits {
		limit := &p.limits[i]
		if limit.level != level {
			level, p.carried = limit.level, solver.LinkFlows(limit.level, p.carried)
		}
		excess := -limit.ceiling
		for _, link := range limit.links {
			excess += p.carried[link]
		}
		for i := 0; i < len(loads) && len(limit.arcs) > 0; i++ {
			if _, isIn := slices.BinarySearch(limit.arcs, int32(loads[i].Arc)); isIn {
				excess += loads[i].Quantity[limit.level]
			}
		}
		isFree := excess < 0 && limit.price == 0
		if isFree || math.Abs(excess) <= p.tolerance {
			continue
		}
		limit.movePrice(excess, firstMove)
		moved = true
	}
	return moved
}

func (l *pricedLimit) movePrice(excess, firstMove float64) {
	switch {
	case l.move == 0:
		l.move = math.Copysign(firstMove, excess)
	case (l.move > 0) == (excess > 0):
		l.move *= stepGrowth
	default:
		l.move *= -stepShrink
	}
	l.price = max(l.price+l.move, 0)
}
