package worst

import (
	"math"
	"testing"
)

// With few uncertain places the worst case can be proven, however many others share the shortcuts.
func TestPolicyBoundsLopsidedBoxes(t *testing.T) {
	const uncertainEvery = 7
	tried, near := 0, 0
	for seed := range uint64(30) {
		shape := [][2]int{{3, 60}, {60, 3}}[seed%2]
		b := awkwardBox(seed, shape[0], shape[1])
		spare := 0.0
		for v := range b.Places {
			p := &b.Places[v]
			if v%uncertainEvery != 0 {
				p.Floor.High, p.Ceiling.High = p.Floor.Low, p.Ceiling.Low
			}
			if v < b.sources() {
				spare += p.Ceiling.Low + p.Ceiling.width()/2
			} else {
				spare -= p.Floor.Low + p.Floor.width()/2
			}
		}
		// Supply and demand balance halfway.
		for v := range b.sources() {
			change := math.Floor(spare / float64(b.sources()-v))
			b.Places[v].Ceiling, spare = b.Places[v].Ceiling.plus(Span{-change, -change}), spare-change
		}
		known, feasible := feasiblePoint(t, b)
		e := newEvaluator(t.Context(), b.simplified())
		if !feasible || !e.proveBySigns(math.MaxInt) {
			continue
		}
		worst := e.worstCost
		e = newEvaluator(t.Context(), b.simplified())
		e.solveAt(known)
		choices, r := e.balancedChoices(), newRelaxation(e, e.Box)
		_, spans := r.boundBySecants(choices, usualEffort.Work)
		bound := r.boundByPolicy(choices, spans, 1_000_000)
		if tried++; !(bound >= worst-Tolerance*math.Abs(worst)) {
			t.Errorf("box %d: the bound is %v, below the worst of %v", seed, bound, worst)
		}
		if bound <= worst+0.02*math.Abs(worst) {
			near++
		}
	}
	if tried < 20 || 3*near < 2*tried {
		t.Errorf("of %d bounds, %d are within 2%%", tried, near)
	}
}
