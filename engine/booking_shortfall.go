package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/booking"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/result"
)

// warnOfUnbooked says why the booking misses its service level: for want of supply, or through the plan's choices.
func (a *analysis) warnOfUnbooked(ctx context.Context, r *Result, request booking.Request) error {
	choices, unavoidable, err := a.choicesInTheWay(ctx, request)
	if err != nil {
		return err
	}
	b := r.Booking
	if len(choices) == 0 || unavoidable >= b.Unbooked {
		r.warn("", "The booking is %s short of its service level: the supplies and capacities that can be counted on allow no more.", words.Number(b.Unbooked))
		return nil
	}
	b.HeldBack = b.Unbooked - unavoidable
	remedy := "The supplies that can be counted on would be enough without those choices."
	if unavoidable > 0 {
		remedy = fmt.Sprintf("With any choices it would be at least %s short.", words.Number(unavoidable))
	}
	r.warn("", "The booking is %s short of its service level, since it keeps to the plan's choices: %s. %s", words.Number(b.Unbooked), words.List(choices), remedy)
	return nil
}

// omitBooking says why there is no booking, and names the plan's choices if there would be one without them.
func (a *analysis) omitBooking(ctx context.Context, r *Result, request booking.Request, impossible *booking.Impossible) error {
	reason := impossible.Reason
	if !impossible.LacksRoom {
		r.omitFor(result.StageBooking, reason)
		return nil
	}
	choices, _, err := a.choicesInTheWay(ctx, request)
	if len(choices) > 0 {
		reason = "the minimums, at their highest, cannot be met while it keeps to the plan's choices: " + words.List(choices)
	}
	r.omitFor(result.StageBooking, reason)
	return err
}

// choicesInTheWay words the plan's choices that keep the booking from supply, and returns what it would lack even without them.
func (a *analysis) choicesInTheWay(ctx context.Context, request booking.Request) (choices []string, unavoidable float64, err error) {
	if a.held == a.compiled.Network {
		return nil, 0, nil
	}
	hindrance, err := booking.FindHindrance(ctx, a.held, a.compiled.Network, request)
	if hindrance == nil {
		return nil, 0, err
	}
	for _, group := range hindrance.Groups {
		name, index := request.Name(group.Origin), int(group.Origin.Index)
		switch {
		case group.Single:
			choices = append(choices, name+" is served by one lane")
		case group.Origin.Kind != network.Source:
			choices = append(choices, name+" is not used")
		case !slices.Contains(a.Plan.Open, index):
			choices = append(choices, a.Problem.Sources[index].Name+" is closed")
		}
	}
	return choices, hindrance.Unbooked, nil
}
