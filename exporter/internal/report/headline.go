package report

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
)

// Basis says what the first page of a report is about.
type Basis string

const (
	// ofPlan is the plan itself, at the middle of its range if it has one.
	ofPlan Basis = "plan"
	// ofCentral is the best plan at central values, which has one number a lane where the plan has several.
	ofCentral Basis = "central"
	ofBooking Basis = "booking"
)

// headline is the one total that a report leads with, and the one number a lane that goes with it.
type headline struct {
	basis     Basis
	objective int
	total     float64
	// plan is nil for a booking.
	plan  *model.Plan
	flows []flow
}

// flow is what one lane carries.
type flow struct {
	lane  int
	units float64
}

func (r *report) findHeadline() headline {
	if b := r.Booking; b != nil {
		h := headline{basis: ofBooking, objective: r.p.MoneyObjective, total: b.ExpectedTotal, flows: make([]flow, len(b.Lanes))}
		for i, booked := range b.Lanes {
			h.flows[i] = flow{booked.Lane, booked.Quantity}
		}
		return h
	}
	h := headline{basis: ofPlan, plan: r.Plan}
	if r.Central != nil && !r.byPaper() && r.quantityLevels(r.Plan) > 1 {
		h.basis, h.plan = ofCentral, r.Central
	}
	h.total, h.flows = Middle(h.plan.Totals[0]), make([]flow, len(h.plan.Shipments))
	for i, s := range h.plan.Shipments {
		h.flows[i] = flow{s.Lane, Middle(s.Quantity)}
	}
	return h
}

// busiest returns the indexes of the flows, from the most units down.
func (h *headline) busiest() []int {
	return largest(len(h.flows), func(i int) float64 { return math.Abs(h.flows[i].units) })
}
