package worst

import "math"

// Bound tightening for the potentials, by interval propagation.
//
// Some optimal potentials obey two rules: no lane costs less than the rise in potential along it, and
// at each place some lane costs exactly that. A lane that is full breaks the first rule, so nothing
// is known under capacities, nor beyond a two-sided box. Every step below rounds outward.

// potentialsFrom returns spans that hold all such potentials in which one place's is zero.
func (b *Box) potentialsFrom(origin int) []Span {
	// rise holds the cost of the lane between the origin and each place, if there is one.
	spans, rise, neighbours := make([]Span, len(b.Places)), make([]*float64, len(b.Places)), 0
	for v := range spans {
		spans[v] = Span{math.Inf(-1), math.Inf(1)}
	}
	if spans[origin] = (Span{}); !b.unrestricted() {
		return spans
	}
	isSource := origin < b.sources()
	eachLaneOutward := func(visit func(lane, near, far int)) {
		b.eachLane(func(lane, near, far int) {
			if !isSource {
				near, far = far, near
			}
			visit(lane, near, far)
		})
	}
	eachLaneOutward(func(lane, near, far int) {
		if near == origin {
			rise[far] = &b.Cost[lane]
			neighbours++
		}
	})
	// One of the origin's lanes is tight, which limits each place that shares all its neighbours.
	shared, least := make([]int, len(spans)), make([]float64, len(spans))
	eachLaneOutward(func(lane, near, far int) {
		if rise[far] == nil {
			return
		}
		if difference := *rise[far] - b.Cost[lane]; shared[near] == 0 || difference < least[near] {
			least[near] = difference
		}
		if shared[near]++; shared[near] == neighbours && isSource {
			spans[near].shrinkTo(Span{least[near], math.Inf(1)})
		} else if shared[near] == neighbours {
			spans[near].shrinkTo(Span{math.Inf(-1), -least[near]})
		}
	})
	return spans
}

// narrow shrinks spans of potentials by the two rules, and reports whether any potentials are left.
func (b *Box) narrow(spans, scratch []Span) bool {
	if !b.unrestricted() {
		return true
	}
	sources := b.sources()
	destinations, reach := spans[sources:], scratch[sources:]
	for j := range reach {
		reach[j] = Span{math.Inf(1), math.Inf(1)}
	}
	for i := range sources {
		first, end := b.Lanes.Of(i)
		from := spans[i]
		for k, j := range b.Lanes.To[first:end] {
			cost, to := b.Cost[first+k], &reach[j]
			to.Low, to.High = lesser(to.Low, from.Low+cost), lesser(to.High, from.High+cost)
		}
	}
	for j := range destinations {
		if !math.IsInf(reach[j].Low, 1) && !destinations[j].shrinkTo(reach[j]) {
			return false
		}
	}
	for i := range sources {
		first, end := b.Lanes.Of(i)
		least := Span{math.Inf(1), math.Inf(1)}
		for k, j := range b.Lanes.To[first:end] {
			cost, to := b.Cost[first+k], destinations[j]
			least.Low, least.High = lesser(least.Low, cost-to.High), lesser(least.High, cost-to.Low)
		}
		if first < end && !spans[i].shrinkTo(least.mirrored()) {
			return false
		}
	}
	return true
}

// lesser is min without its care for NaN and the sign of zero.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func (s *Span) shrinkTo(other Span) (left bool) {
	const lastBits = 0x1p-51
	s.Low = max(s.Low, other.Low-float64(lastBits*math.Abs(other.Low)))
	s.High = min(s.High, other.High+float64(lastBits*math.Abs(other.High)))
	return s.Low <= s.High
}
