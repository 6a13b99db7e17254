package worst

import (
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// boundByDearestPlan returns the cost of the dearest plan that could be optimal in any scenario. It always holds.
func (e *evaluator) boundByDearestPlan() float64 {
	// Between two places with no ceiling, an optimal plan ships only to meet a floor.
	most := 0.0
	for _, p := range e.Places {
		if most += p.Floor.High; !math.IsInf(p.Ceiling.High, 1) {
			most += p.Ceiling.High
		}
	}
	if !math.IsInf(e.totalCeiling(0, e.sources()), 1) || !math.IsInf(e.totalCeiling(e.sources(), len(e.Places)), 1) {
		most = math.Inf(1)
	}
	for _, capacity := range e.widestCapacity() {
		if !math.IsInf(capacity, 1) {
			most += capacity
		}
	}
	for _, minimum := range e.tightestMinimum() {
		most += minimum
	}
	in := e.instance(func(p Place) Span { return Span{p.Floor.Low, min(p.Ceiling.High, most)} })
	passing := e.mostInTransit()
	for h := range in.Hubs {
		in.Hubs[h].Throughput = passing
	}
	in.Cost = make([]float64, len(e.Cost))
	for lane, cost := range e.Cost {
		in.Cost[lane] = -cost
	}
	dearest, err := transport.Solve(e.ctx, in)
	if errors.Is(err, transport.ErrUnbounded) || e.fail(err) || dearest.Infeasible {
		return math.Inf(1)
	}
	return -dearest.Total
}

// mostInTransit returns what a transit node need pass on at most. Without it the dearest plan would go round any cycle for ever.
func (b *Box) mostInTransit() float64 {
	most := min(b.totalCeiling(0, b.sources()), b.totalCeiling(b.sources(), len(b.Places)))
	capacitiesCount := math.IsInf(most, 1) || b.gainsInTransit()
	if math.IsInf(most, 1) {
		most = 0
		for _, p := range b.Places {
			if most += p.Floor.High; !math.IsInf(p.Ceiling.High, 1) {
				most += p.Ceiling.High
			}
		}
	}
	for _, capacity := range b.widestCapacity() {
		if capacitiesCount && !math.IsInf(capacity, 1) {
			most += capacity
		}
	}
	for _, minimum := range b.tightestMinimum() {
		most += minimum
	}
	return most
}

func (b *Box) totalCeiling(first, end int) (total float64) {
	for _, p := range b.Places[first:end] {
		total += p.Ceiling.High
	}
	return total
}

// balancedChoices returns a span of net demand for each place, such that every scenario allows
// net demands within them that add up to zero. The narrower they are, the better the bounds.
// A place that is free to choose stays near what it moves in the worst scenario so far.
func (e *evaluator) balancedChoices() []Span {
	places, anchors := make([]Place, len(e.Places)), slices.Clone(e.worst.Moved)
	for v := range places {
		if places[v] = e.net(v); v < e.sources() {
			anchors[v] = -anchors[v]
		}
	}
	highs := enoughToBalance(places, anchors)
	for v, p := range places {
		places[v], anchors[v] = Place{Floor: p.Ceiling.mirrored(), Ceiling: p.Floor.mirrored()}, -anchors[v]
	}
	choices := make([]Span, len(places))
	for v, low := range enoughToBalance(places, anchors) {
		choices[v] = Span{-low, highs[v]}
	}
	return choices
}

// enoughToBalance returns upper limits on net demand that reach every floor, and
// under which the ceilings of every scenario still add up to zero or more.
func enoughToBalance(places []Place, anchors []float64) []float64 {
	limits, deficit, room := make([]float64, len(places)), 0.0, 0.0
	for v, p := range places {
		limits[v] = max(min(anchors[v], p.Ceiling.Low), p.Floor.High)
		deficit -= min(limits[v], p.Ceiling.Low)
	}
	if deficit <= 0 {
		return limits
	}
	roomAt := func(v int) float64 { return Span{0, deficit}.Clamp(places[v].Ceiling.Low - limits[v]) }
	for v := range places {
		room += roomAt(v)
	}
	for v, p := range places {
		if room < deficit {
			limits[v] = p.Ceiling.High
		} else {
			limits[v] += float64(roomAt(v) * (deficit / room))
		}
	}
	return limits
}

// boundBySecants measures all potentials from those of the place that leaves them least room, out of as
// many as the work allows. It also returns their spans. It is at its best when rates follow a map.
func (r *relaxation) boundBySecants(choices []Span, work int) (bound float64, spans []Span) {
	const mostTries = 64
	n := len(choices)
	nets, scratch := make([]Span, n), make([]Span, n)
	premiums := func(potentials []Span) (total float64) {
		for v, choice := range choices {
			net, premium := secant(choice, potentials[v])
			nets[v], total = Span{net, net}, total+float64(premium*(1+roundingShare))
		}
		return total
	}
	tries := min(max(work/(4*r.e.solveWork()), 1), n, mostTries)
	for try := range tries {
		potentials := r.box.potentialsFrom(try * n / tries)
		r.box.narrow(potentials, scratch)
		r.box.narrow(potentials, scratch)
		if total := premiums(potentials); try == 0 || total < bound {
			bound, spans = total, potentials
		}
	}
	if bound = premiums(spans); math.IsInf(bound, 1) {
		return bound, spans
	}
	return bound + r.bound(nets, spans), spans
}
