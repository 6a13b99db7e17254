package worst

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// Responder finds the best response to given potentials: the scenario that is dearest at them.
// Their dual objective is linear in the
// floors, ceilings and capacities, so that is a flow which pays for each limit that it has to loosen.
type Responder struct {
	*star
	// CapacityPrice has an entry for each lane if capacities are uncertain: what a unit more capacity saves.
	CapacityPrice []float64
	// MinimumPrice is the same for uncertain minimums: the cost of a unit below the highest, which is never positive.
	MinimumPrice []float64
	point        Point
}

// NewResponder returns a responder for a box. It does not use the box's costs.
func NewResponder(b *Box) *Responder {
	r := &Responder{star: newStar(b), point: b.newPoint()}
	if b.open() {
		// One node between the sources and the destinations stands for all lanes.
		for v := range b.Places {
			from, to := v, len(b.Places)+1
			if v >= b.sources() {
				from, to = to, from
			}
			r.SetLink(r.AddLink(from, to), flow.Unlimited, false)
		}
		return r
	}
	// A lane's cost is piecewise linear: it gains up to its highest minimum, and pays from its lowest capacity.
	r.force(b.LowMinimum)
	reached := b.LowMinimum
	if b.HighMinimum != nil {
		r.MinimumPrice, reached = make([]float64, b.Lanes.Len()), slices.Clone(b.HighMinimum)
		for lane, capacity := range b.LowCapacity {
			reached[lane] = max(min(reached[lane], capacity), b.LowMinimum[lane])
		}
		r.addLanes(r.MinimumPrice, b.LowMinimum, reached)
	}
	r.addLanes(make([]float64, b.Lanes.Len()), reached, b.LowCapacity)
	if b.HighCapacity != nil {
		r.CapacityPrice = make([]float64, b.Lanes.Len())
		free := slices.Clone(b.LowCapacity)
		for lane := range reached {
			free[lane] = max(free[lane], reached[lane])
		}
		r.addLanes(r.CapacityPrice, free, b.HighCapacity)
	}
	return r
}

// Respond returns the scenario, which is good until the next call, or false if the box has none.
func (r *Responder) Respond(ctx context.Context, potentials []float64) (Point, bool, error) {
	for v, potential := range potentials {
		p := r.box.net(v)
		base := p.Ceiling.Low
		if potential > 0 {
			base = p.Floor.High
		}
		if math.IsInf(base, 0) {
			base, potential = Span{p.Floor.Low, p.Ceiling.High}.Clamp(0), 0
		}
		r.base[v] = r.units(base)
		r.price[down][v], r.room[down][v] = max(potential, 0), r.roomTo(v, p.Floor.Low)
		r.price[up][v], r.room[up][v] = max(-potential, 0), r.roomTo(v, p.Ceiling.High)
	}
	feasible, err := r.solve(ctx)
	if !feasible {
		return Point{}, false, err
	}
	clear(r.point.Carried)
	copy(r.point.Carried, r.box.LowMinimum)
	for _, f := range r.flows {
		switch {
		case f.Table == down:
			r.base[f.Lane] -= f.Flow
		case f.Table == up:
			r.base[f.Lane] += f.Flow
		case r.point.Carried != nil:
			r.point.Carried[f.Lane] += r.scale.Quantity(f.Flow)
		}
	}
	for v, net := range r.base {
		r.point.Moved[v] = r.scale.Quantity(max(net, -net))
	}
	return r.point, true, nil
}
