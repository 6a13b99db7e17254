package worst

import (
	"math"
	"math/rand/v2"
	"slices"
)

// searcher is an iterated local search for dear scenarios. A climb is Konno's mountain climbing for bilinear
// programs: it goes from a scenario's potentials to the scenario that is dearest at them, which costs
// at least as much. Between climbs, the potentials are perturbed.
type searcher struct {
	*evaluator
	responder *Responder
	random    *rand.Rand
	// movable lists the places that have a choice.
	movable   []int
	tierWorth float64
	// freeSteps counts down the steps that are taken whatever the budget says.
	freeSteps int
	// trial holds the potentials that the next response is to, and peak those of the scenario being improved.
	trial, peak []float64
	peakCost    float64
}

func newSearcher(e *evaluator, freeSteps int) *searcher {
	s := &searcher{
		evaluator: e, freeSteps: freeSteps, responder: NewResponder(e.Box), random: rand.New(rand.NewPCG(1, 1)),
		tierWorth: 4 * float64(len(e.Places)) * e.largestCost(),
		trial:     make([]float64, len(e.Places)), peak: make([]float64, len(e.Places)), peakCost: math.Inf(-1),
	}
	for v, p := range e.Places {
		if p.uncertain() {
			s.movable = append(s.movable, v)
		}
	}
	return s
}

func (b *Box) largestCost() float64 {
	largest := 0x1p-500
	for _, cost := range b.Cost {
		if size := math.Abs(cost); size > largest {
			largest = size
		}
	}
	return largest
}

// search climbs from the worst scenario so far, and then from perturbed ones until it has made so many climbs or done so much work.
func (s *searcher) search(climbs, work int) {
	if _, feasible := s.solveAt(s.worst); feasible {
		s.potentials(s.trial, s.tierWorth)
		s.left = work
		s.climb(true)
	}
	// After this many climbs in vain, a new start is more promising.
	patience := 8 + len(s.movable)
	for failures := 0; climbs > 0 && !s.spent() && s.err == nil; failures, climbs = failures+1, climbs-1 {
		switch {
		case failures > patience:
			failures, s.peakCost = 0, math.Inf(-1)
			s.restart()
		case len(s.movable) > 0 && s.random.IntN(3) == 0:
			s.flip(1 + s.random.IntN(2))
		default:
			s.perturb(0.1 + float64(0.9*s.random.Float64()))
		}
		if s.climb(false) {
			failures = 0
		}
	}
}

// climb ascends from the trial potentials, and reports whether it passed the peak.
func (s *searcher) climb(fromSolution bool) (higher bool) {
	for last := math.Inf(-1); s.freeSteps > 0 || !s.spent(); fromSolution = true {
		s.freeSteps--
		s.priceLanes(fromSolution)
		cost, feasible := s.solveResponse()
		if !feasible || !exceeds(cost, last) {
			break
		}
		last = cost
		s.potentials(s.trial, s.tierWorth)
		if cost >= s.peakCost {
			higher = higher || exceeds(cost, s.peakCost)
			s.peakCost = cost
			copy(s.peak, s.trial)
		}
	}
	return higher
}

// solveResponse solves the scenario that is dearest at the trial potentials.
func (s *searcher) solveResponse() (cost float64, feasible bool) {
	pivots := s.responder.Pivots()
	point, found, err := s.responder.Respond(s.ctx, s.trial)
	if s.charge(s.Box, s.responder.Pivots()-pivots); s.fail(err) || !found {
		return 0, false
	}
	return s.solveAt(point)
}

func exceeds(cost, other float64) bool { return cost-Tolerance*math.Abs(cost) > other }

// priceLanes prices extra capacity, and a lower minimum, by what they would save. A fresh start adds a random price.
func (s *searcher) priceLanes(fromSolution bool) {
	if !s.lanesVary() {
		return
	}
	noise := 0.0
	if !fromSolution {
		noise = s.spread() * s.random.Float64()
	}
	price := func(saving float64) float64 {
		if noise > 0 {
			return max(saving, 0) + float64(noise*s.random.Float64())
		}
		return max(saving, 0)
	}
	s.eachLane(func(lane, from, to int) {
		gain := s.trial[to] - s.trial[from] - s.Cost[lane]
		if s.HighCapacity != nil {
			s.responder.CapacityPrice[lane] = price(gain)
		}
		if s.HighMinimum != nil {
			s.responder.MinimumPrice[lane] = -price(-gain)
		}
	})
}

// flip sends a few places to the other end of the order of potentials.
func (s *searcher) flip(count int) {
	copy(s.trial, s.peak)
	least, most := min(slices.Min(s.peak), 0), max(slices.Max(s.peak), 0)
	for range count {
		v := s.movable[s.random.IntN(len(s.movable))]
		if s.trial[v] = most + s.spread(); s.random.IntN(2) == 0 {
			s.trial[v] = least - s.spread()
		}
	}
}

// perturb adds noise to the potentials, in proportion to how much they differ.
func (s *searcher) perturb(strength float64) {
	size := 2 * strength * s.spread()
	for v, potential := range s.peak {
		s.trial[v] = potential + float64(size*(s.random.Float64()-s.random.Float64()))
	}
}

// restart puts the potentials in a random order, with zero anywhere in it or beyond either end.
func (s *searcher) restart() {
	size, zero := 4*s.spread(), float64(2*s.random.Float64())-0.5
	for v := range s.trial {
		s.trial[v] = size * (s.random.Float64() - zero)
	}
}

// spread returns the difference between the peak's potentials at a typical pair of places.
func (s *searcher) spread() float64 {
	var gaps [9]float64
	for i := range gaps {
		gaps[i] = math.Abs(s.peak[s.random.IntN(len(s.peak))] - s.peak[s.random.IntN(len(s.peak))])
	}
	slices.Sort(gaps[:])
	for _, gap := range gaps[len(gaps)/2:] {
		if gap > 0 {
			return gap
		}
	}
	return s.tierWorth / float64(4*len(s.peak))
}
