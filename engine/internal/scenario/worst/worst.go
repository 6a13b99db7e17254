// Package worst finds the scenario whose optimum costs most, among those that have a plan.
//
// The optimum is convex in the quantities, and maximising it is NP-hard. [Find] searches, then tries
// the exact methods that suit the box, and failing those gives the least of four bounds.
// All work is limited by counts, so the answer repeats.
package worst

import (
	"context"
	"errors"
	"math"
)

// Tolerance is the share of a cost by which a bound may exceed it and still meet it.
const Tolerance = 1e-9

// Effort says how hard to try.
type Effort struct {
	// ProvenPlaces is the number of uncertain places up to which a box with all lanes open and no capacities is always proven.
	ProvenPlaces int
	// TriedPlaces is the number, no smaller, up to which a proof is tried for any box.
	TriedPlaces int
	// Work is the most that a proof may spend, in the units of a budget. The search and the bounds get fixed multiples.
	Work int
	// Steps is how many steps the first climb of a search may take, even past its budget.
	Steps int
}

// Answer is the worst scenario found.
type Answer struct {
	Point Point
	// Cost is its certified optimum. No scenario costs more than Bound, which equals Cost if Proven is set.
	Cost, Bound float64
	Proven      bool
}

// fewestClimbs is how many climbs a search may make, and more with the square of the uncertain quantities.
const fewestClimbs = 200

// fewestSolves is how many solves a search should be able to afford.
const fewestSolves = 100

var errLost = errors.New("the worst scenario failed its check: it has no plan")

// Find looks for the worst scenario, which is at least as bad as a known one with a plan.
// If optimal costs fall without limit, the error is transport.ErrUnbounded.
func Find(ctx context.Context, b *Box, effort Effort, known Point) (Answer, error) {
	found, err := Search(ctx, b, effort, known)
	if err != nil {
		return Answer{}, err
	}
	return found.Tighten()
}

// Found is a worst scenario whose bound is not yet as tight as it can be.
type Found struct {
	Point Point
	parts []part
}

// part is the worst scenario of one component.
type part struct {
	*evaluator
	Answer
	// work is what may still be spent on bounds.
	work int
}

// Search is the first half of [Find]. The second changes only the bound, so others need not wait for it.
func Search(ctx context.Context, b *Box, effort Effort, known Point) (*Found, error) {
	if closed := b.closure(ctx); closed != nil {
		b = closed
	}
	components := b.components()
	if components == nil {
		p, err := searchOne(ctx, b, effort, known)
		return &Found{p.Point, []part{p}}, err
	}
	whole := &Found{Point: b.newPoint()}
	for _, r := range components {
		share := effort
		share.Work = effort.Work / b.solveWork() * r.solveWork()
		p, err := searchOne(ctx, r.Box, share, Point{gather(known.Moved, r.places), gather(known.Carried, r.lanes)})
		if err != nil {
			return nil, err
		}
		scatter(p.Point.Moved, r.places, whole.Point.Moved)
		scatter(p.Point.Carried, r.lanes, whole.Point.Carried)
		whole.parts = append(whole.parts, p)
	}
	return whole, nil
}

func searchOne(ctx context.Context, b *Box, effort Effort, known Point) (part, error) {
	e := newEvaluator(ctx, b.simplified())
	bound := e.explore(effort, known)
	if e.err != nil {
		return part{}, e.err
	}
	p := part{e, Answer{Point: e.worst, Bound: bound, Proven: e.meets(bound)}, effort.Work}
	var feasible bool
	if p.Cost, feasible = e.solveAt(p.Point); !feasible {
		e.fail(errLost)
	}
	if e.err != nil || e.fail(e.solver.Certify()) {
		return part{}, e.err
	}
	// The bounds need only the box and the worst scenario.
	e.solver, e.current, e.flows = nil, nil, nil
	return p, nil
}

// Tighten is the second half of [Find].
func (f *Found) Tighten() (Answer, error) {
	whole := Answer{Point: f.Point, Proven: true}
	for _, p := range f.parts {
		if !p.Proven {
			p.Bound = min(p.Bound, p.leastBound(p.work))
			if p.Proven = p.meets(p.Bound); p.err != nil {
				return Answer{}, p.err
			}
		}
		if p.Bound = max(p.Bound, p.Cost); p.Proven {
			p.Bound = p.Cost
		}
		whole.Cost, whole.Bound, whole.Proven = whole.Cost+p.Cost, whole.Bound+p.Bound, whole.Proven && p.Proven
	}
	return whole, nil
}

// explore shows the evaluator dear scenarios, and returns such a bound as comes on the way.
func (e *evaluator) explore(effort Effort, known Point) (bound float64) {
	if bound = e.boundByVertices(effort.Work); e.meets(bound) {
		return bound
	}
	if _, feasible := e.solveAt(known); !feasible {
		e.fail(errLost)
		return bound
	}
	s := newSearcher(e, effort.Steps)
	places := len(s.movable)
	choices := places
	for lane, high := range e.HighCapacity {
		if high > e.LowCapacity[lane] {
			choices++
		}
	}
	for lane, high := range e.HighMinimum {
		if high > e.LowMinimum[lane] {
			choices++
		}
	}
	if places <= effort.TriedPlaces {
		// A short search is enough for a proof to prune by.
		s.search(choices, effort.Work/2)
		work := effort.Work
		if e.open() && places <= effort.ProvenPlaces {
			work = math.MaxInt
		}
		// An order takes two solves, and their pivots as much again.
		orders := effort.Work / (4 * e.solveWork())
		if e.proveBySigns(work) || !e.lanesVary() && ordersWithin(places+1, orders) && s.tryEveryOrder() {
			return e.worstCost
		}
	}
	if bound = min(bound, e.boundByDecomposition(effort)); e.meets(bound) {
		return bound
	}
	// On a large box, half the work would leave nothing for a second climb.
	s.search(fewestClimbs+choices*choices/2, min(max(effort.Work/2, fewestSolves*e.solveWork()), effort.Work))
	return bound
}

func (e *evaluator) leastBound(work int) float64 {
	choices, r := e.balancedChoices(), newRelaxation(e, e.Box)
	bySecants, spans := r.boundBySecants(choices, work/4)
	return min(e.boundByDearestPlan(), bySecants, r.boundByPolicy(choices, spans, 4*work))
}
