// Package booking chooses one quantity for each lane before the uncertain numbers are known.
//
// It solves the stochastic transportation problem with simple recourse: freight is paid on what is
// booked, and each place then pays for the difference between its booked total and what its supply or
// demand turns out to be. Each such term is convex in one total, so the whole is a convex-cost flow.
//
// terms.go turns the problem into those terms, convexflow.go minimises them, and simulate.go draws
// the total of the booking as it stands.
package booking

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/distribution"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/montecarlo"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Request says which booking to make.
type Request struct {
	// ServiceLevel is a probability, or 0 if none was given.
	ServiceLevel float64
	// Charges lists the fixed costs of the choices that are held.
	Charges []transport.Charge
	// Central is the plan at central values, if there is one.
	Central *model.Plan
	Draws   montecarlo.Settings
	// DrawsTogether is the number of further draws in which each group of numbers moves as one.
	DrawsTogether int64
}

// Impossible is why a sound problem has no booking.
type Impossible struct{ Reason string }

func (e *Impossible) Error() string { return e.Reason }

// BasisOf returns how a problem is to be booked, or "" if nothing asks for a booking.
func BasisOf(p *model.Problem, serviceLevel float64) result.Basis {
	priced := slices.ContainsFunc(p.Destinations, func(d model.Destination) bool { return d.ShortageCost != nil })
	switch {
	case priced && p.QuantityKinds().Levels() > 1:
		return result.ExpectedCost
	case serviceLevel > 0:
		return result.ServiceLevel
	}
	return ""
}

// Solve returns the booking of a problem that has a basis. An error other than [Impossible] is a fault in the problem.
func Solve(ctx context.Context, p *model.Problem, request Request) (*result.Booking, error) {
	t, err := newTerms(p, &request)
	if err != nil {
		return nil, err
	}
	g := gridOf(t)
	best, err := minimise(ctx, t, g)
	if err != nil {
		return nil, err
	}
	if err := t.check(best, g.tolerance); err != nil {
		return nil, err
	}
	b := t.describe(best, g.tolerance)
	if request.Central != nil {
		if central := bookingOf(request.Central); t.check(central, g.tolerance) == nil {
			b.CentralExpectedTotal = &t.describe(central, g.tolerance).ExpectedTotal
		}
	}
	draws := t.newSimulation(best)
	if b.Total, err = montecarlo.Evaluate(ctx, &draws.Numbers, request.Draws, draws.total); err != nil {
		return nil, err
	}
	together := montecarlo.Settings{Draws: request.DrawsTogether, Seed: request.Draws.Seed, Correlation: [...]float64{1, 1, 1}}
	b.Together, err = montecarlo.Evaluate(ctx, &draws.Numbers, together, draws.total)
	return b, err
}

// booking is a quantity for each used lane, and each place's total, with the sources first.
type booking struct {
	lanes  []result.BookedLane
	totals []float64
}

func bookingOf(plan *model.Plan) booking {
	var b booking
	for _, s := range plan.Shipments {
		b.lanes = append(b.lanes, result.BookedLane{Lane: s.Lane, Quantity: s.Quantity[0]})
	}
	for _, balance := range slices.Concat(plan.Sources, plan.Destinations) {
		b.totals = append(b.totals, balance.Moved[0])
	}
	return b
}

// describe works out a booking's expected values.
func (t *terms) describe(b booking, tolerance float64) *result.Booking {
	r := &result.Booking{Basis: t.basis, Lanes: b.lanes}
	cost := t.fixedCost
	for _, lane := range b.lanes {
		r.Freight += float64(mean(t.rates.At(lane.Lane)) * lane.Quantity)
		cost += float64(t.laneCosts[lane.Lane] * lane.Quantity)
	}
	for v, total := range b.totals {
		place := &t.places[v]
		cost += place.cost(total)
		if missing := place.wanted - total; missing > tolerance {
			r.Unbooked += missing
		}
		if place.quantity == nil {
			continue
		}
		short, surplus := place.deviations(total)
		j := v - len(t.Sources)
		if j < 0 {
			r.CoverCost += float64(place.over * surplus)
			continue
		}
		r.ShortageCost += float64(place.under * short)
		r.SurplusCost += float64(mean(t.Destinations[j].SurplusCost) * surplus)
		if !t.isHub[v] || place.number.High() > 0 {
			r.Destinations = append(r.Destinations, served(j, place.quantity, total, tolerance))
		}
	}
	r.ExpectedTotal = t.inOwnSense(cost)
	return r
}

func served(destination int, demand distribution.Distribution, booked, tolerance float64) result.BookedDestination {
	d := result.BookedDestination{Destination: destination, Booked: booked}
	if demand.Above(booked+tolerance) > 0 {
		d.ChanceShort, d.ExpectedShort = demand.Above(booked+tolerance), demand.Loss(booked)
	}
	return d
}
