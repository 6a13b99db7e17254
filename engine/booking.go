package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/booking"
	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/regret"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// book fills in the booking, if the problem or the options ask for one.
func (a *analysis) book(ctx context.Context, r *Result) (err error) {
	basis := booking.BasisOf(a.held, r.Options.ServiceLevel)
	if basis == "" {
		a.warnOfIdleBookingCosts()
		return nil
	}
	if len(r.Problem.Periods) > 1 {
		r.omitFor(result.StageBooking, "it commits to all quantities before any is known, and over several periods the later ones can wait for what the earlier ones bring")
		return nil
	}
	if len(r.Problem.Stocks) > 0 {
		r.omitFor(result.StageBooking, "it cannot take account of stock")
		return nil
	}
	// Holding the trucks fixed would leave a flow, but their number is the very thing to book.
	if beyond := feature.BeyondFlow(a.held) | feature.BeyondFlow(a.compiled.Network)&feature.Trucks; beyond != 0 {
		r.omit(result.StageBooking, beyond)
		return nil
	}
	request := booking.Request{ServiceLevel: r.Options.ServiceLevel, Charges: a.charges, Central: r.Central, Draws: a.drawSettings(), Name: network.NamesIn(r.Problem)}
	if r.Options.Correlation == nil {
		request.DrawsTogether = min(request.Draws.Draws, mostDrawsTogether)
	}
	r.Booking, err = booking.Solve(ctx, a.held.WithRepeatedCostsJoined(r.Problem), request)
	if impossible, ok := errors.AsType[*booking.Impossible](err); ok {
		return a.omitBooking(ctx, r, request, impossible)
	}
	if err != nil {
		return err
	}
	if effort.ClockOf(ctx).Stopped() {
		r.noteCut("The time limit ended the simulation of the booking early, so the spread of its total is rougher. The booking itself is exact.")
	}
	if r.Booking.Unbooked > 0 {
		if err := a.warnOfUnbooked(ctx, r, request); err != nil {
			return err
		}
	}
	if len(r.Problem.Objectives) > 1 {
		r.warn("", "The booking weighs %s alone, and no other objective.", r.Problem.Objectives[r.Problem.MoneyObjective].Name)
	}
	return nil
}

// warnOfIdleBookingCosts tells of costs that only a booking pays, where there is none.
func (r *Result) warnOfIdleBookingCosts() {
	idle := false
	for i := range r.Problem.Sources {
		idle = idle || r.Problem.Sources[i].CoverCost != nil
	}
	for j := range r.Problem.Destinations {
		cost := r.Problem.Destinations[j].SurplusCost
		idle = idle || cost.Low() != 0 || cost.High() != 0
	}
	if idle {
		r.warn(model.NoteLeftOut, "Surplus and cover costs are not counted: only a booking pays them, and that needs an uncertain quantity with a Shortage cost, or a service-level.")
	}
}

// rankQuotes finds the money at stake on the fragile lanes.
func (a *analysis) rankQuotes(ctx context.Context, r *Result) (err error) {
	instance := a.central.Instance
	a.central = plan.Outcome{}
	if r.hasFragileLanes() {
		ranked := *r.Sensitivity
		ranked.AtStake, err = regret.Stakes(ctx, cmp.Or(a.ranged, a.held).WithRepeatedCostsJoined(r.Problem), instance, r.Sensitivity)
		r.Sensitivity = &ranked
	}
	return err
}

func (r *Result) hasFragileLanes() bool {
	return r.Sensitivity != nil && len(r.Sensitivity.Fragile) > 0
}

func (a *analysis) asksForBooking() bool {
	return booking.BasisOf(a.held, a.Options.ServiceLevel) != ""
}
