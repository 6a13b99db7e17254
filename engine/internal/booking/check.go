package booking

import (
	"fmt"
	"math"
)

// check holds a booking against the problem's limits and balances, trusting nothing of how it was found.
func (t *terms) check(b booking, tolerance float64) error {
	fault := func(what string) error {
		return fmt.Errorf("the booking failed its check at %s; please report this", what)
	}
	outside := func(quantity, floor, ceiling float64) bool {
		slack := tolerance + 1e-12*quantity
		return !(quantity >= floor-slack && quantity <= ceiling+slack)
	}
	sources := len(t.Sources)
	moved, booked := make([]float64, len(t.places)), make([]float64, t.Lanes.Len())
	for _, lane := range b.lanes {
		from, to := t.Lanes.Ends(lane.Lane)
		moved[from] += lane.Quantity
		moved[sources+to] += lane.Quantity
		booked[lane.Lane] = lane.Quantity
	}
	for lane, quantity := range booked {
		if floor, ceiling := t.laneLimits(lane); outside(quantity, floor, ceiling) {
			return fault(t.LaneName(lane))
		}
	}
	for v, p := range t.places {
		if outside(b.totals[v], p.floor, p.ceiling) || !t.isHub[v] && outside(moved[v], b.totals[v], b.totals[v]) {
			return fault(p.name)
		}
	}
	for _, hub := range t.Hubs {
		made, used := hub.Source, sources+hub.Destination
		in, out := moved[used]+b.totals[made], moved[made]+b.totals[used]
		if outside(in, out, out) || outside(moved[made], math.Inf(-1), throughputOf(hub)) {
			return fault(t.places[made].name)
		}
	}
	return nil
}
