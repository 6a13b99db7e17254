package fixedcharge

import (
	"math/rand/v2"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

// These are the steps of setting up an arc; of drawing one; of a move, apart from its cycle; and of each arc and each group on that.
const setUpSteps, drawSteps, moveSteps, arcSteps, groupSteps = 800, 35, 70, 10, 20

// Temperatures are shares of the mean charge. On each published family that was tried the flow freezes
// at about a tenth of it, which is where the cooling stages end. The quenching stages then find a local optimum.
const (
	hottest                        = 0.22
	cooling, quenching             = 0.9905, 0.8
	coolingStages, quenchingStages = 85, 10
)

// runs is the search's schedule. The short runs come first, so that a search which the clock cuts short has something to show.
var runs = []run{{share: 0.01, skipped: 80}, {share: 0.05}, {share: 0.94}}

// run is one cooling, with a share of the work. It skips some of the hottest stages.
type run struct {
	share   float64
	skipped int
}

// annealer is one search. Its costs are counted from that of the start.
type annealer struct {
	mover
	*candidates
	meter *effort.Meter
	// scaleOfCharges is the unit of temperature.
	scaleOfCharges float64
	cost           float64
	best           record
	components     components
}

// record is the cheapest flow so far. It is brought up to date from the arcs that have changed since.
type record struct {
	cost      float64
	flows     []int64
	changed   []int32
	isChanged []bool
}

func newAnnealer(c *circulation, meter *effort.Meter) *annealer {
	order := c.cheapestFirst()
	a := &annealer{candidates: newCandidates(c, order), meter: meter}
	a.mover = mover{
		circulation: c, tree: newTree(c, order), random: rand.New(rand.NewPCG(1, 2)),
		crossingOf: slices.Repeat([]int32{none}, len(c.groups)),
	}
	a.components = findComponents(c, a.tree)
	a.best = record{flows: make([]int64, len(c.arcs)), isChanged: make([]bool, len(c.arcs))}
	for i := range c.arcs {
		a.best.flows[i] = c.arcs[i].flow
	}
	return a
}

// meanCharge returns the mean of the charges that the flow pays or, if it pays none, of all.
func (c *circulation) meanCharge() float64 {
	var paid, all struct{ sum, count float64 }
	add := func(charge float64, flow int64) {
		if charge == 0 {
			return
		}
		all.sum, all.count = all.sum+charge, all.count+1
		if c.isUsed(flow) {
			paid.sum, paid.count = paid.sum+charge, paid.count+1
		}
	}
	for i := range c.arcs {
		add(c.arcs[i].charge, c.arcs[i].flow)
	}
	for _, g := range c.groups {
		add(g.charge+g.batchCharge, g.flow)
	}
	if paid.count > 0 {
		return paid.sum / paid.count
	}
	return all.sum / max(all.count, 1)
}

// search returns how far each arc's flow has moved in the best flow found, or nil if that is the start.
func (a *annealer) search() (moved []int64) {
	if len(a.arcs) == 0 {
		return nil
	}
	start, work := slices.Clone(a.best.flows), a.meter.Left()
	for _, r := range runs {
		a.cool(r.share*work, r.skipped)
	}
	if a.best.cost == 0 {
		return nil
	}
	for i, flow := range start {
		a.best.flows[i] -= flow
	}
	return a.best.flows
}

// cool spends so much work on the stages, but for some of the first.
func (a *annealer) cool(work float64, skipped int) {
	a.scaleOfCharges = a.meanCharge()
	stages, temperature := coolingStages+quenchingStages, hottest*a.scaleOfCharges
	meter := a.meter.Part(work)
	for stage := 0; stage < stages && !meter.Spent(); stage++ {
		if stage >= skipped {
			a.runStage(temperature, meter.Part(meter.Left()/float64(stages-stage)))
		}
		if stage < coolingStages {
			temperature *= cooling
		} else {
			temperature *= quenching
		}
	}
}

// runStage makes moves at one temperature until its meter is spent.
func (a *annealer) runStage(temperature float64, meter *effort.Meter) {
	const drawsBetweenLooks = 64
	for !meter.Spent() {
		for range drawsBetweenLooks {
			if mv, made := a.tryArc(a.draw(a.random), temperature); made && mv.amount == 0 {
				a.tryReturns(mv, temperature)
			}
		}
		meter.Spend(a.steps + drawSteps*drawsBetweenLooks)
		a.steps = 0
	}
	a.nextStage(a.circulation)
}

// tryArc takes a move that adds d to the cost with the probability exp(-d/temperature), and reports whether it did.
func (a *annealer) tryArc(entering int32, temperature float64) (mv move, made bool) {
	if entering == none || a.holds[entering] {
		return mv, false
	}
	mv, stops := a.propose(entering)
	if !stops {
		return mv, false
	}
	if mv.cost > 0 && mv.cost > temperature*exponential[a.random.IntN(len(exponential))] {
		return mv, false
	}
	a.apply(mv)
	if mv.amount > 0 {
		a.noteMove(mv)
	}
	return mv, true
}

func (a *annealer) noteMove(mv move) {
	a.components.stale = true
	a.cost += mv.cost
	for _, s := range a.cycle {
		a.noteUse(s.arc)
		a.best.noteChange(s.arc)
	}
	// The cost is a sum of very many moves, so a gain must be more than their rounding.
	const leastGain = 1e-7
	if a.cost < a.best.cost-float64(leastGain*a.scaleOfCharges) {
		a.best.update(a.cost, a.arcs)
	}
}

// exponential holds the means of the order statistics of the exponential distribution.
// Unlike a logarithm, a draw from them is the same on every processor.
var exponential = func() (values [4096]float64) {
	sum := 0.0
	for i := range values {
		sum += 1 / float64(len(values)-i)
		values[i] = sum
	}
	return values
}()

func (r *record) noteChange(arc int32) {
	if !r.isChanged[arc] {
		r.isChanged[arc], r.changed = true, append(r.changed, arc)
	}
}

func (r *record) update(cost float64, arcs []arc) {
	for _, i := range r.changed {
		r.flows[i], r.isChanged[i] = arcs[i].flow, false
	}
	r.cost, r.changed = cost, r.changed[:0]
}
