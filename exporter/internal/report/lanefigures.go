package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
)

// LaneFigures is a used lane with its numbers at each level, for a program to read.
type LaneFigures struct {
	From, To, Mode, Product string
	// Period is the one in which the goods leave, or empty.
	Period         string
	Quantity, Rate []float64
	// Total is nil where the method's total is not a sum over lanes.
	Total []float64
	// Central is the quantity in the plan at central values, or nil if there is no such plan.
	Central *float64
	// Booked and Trucks are nil if the result has no booking, or the problem no trucks.
	Booked, Trucks *float64
}

// UsedLanes returns the lanes that the plan, the central plan or the booking uses. A result with no valid plan has none.
func UsedLanes(result *engine.Result) []LaneFigures {
	if !result.Status.HasPlan() || result.Plan == nil {
		return nil
	}
	r := newReport(result)
	addsUp := r.addsUp(r.Plan)
	var lanes []LaneFigures
	listed, booked := r.withBookedLanes(listedLanes(r.Plan, r.Central))
	hasTrucks := slices.ContainsFunc(r.Plan.Shipments, func(s model.Shipment) bool { return s.Trucks > 0 })
	for _, lane := range listed {
		from, to := r.p.Lanes.Ends(lane.Lane)
		figures := LaneFigures{From: r.p.Sources[from].Name, To: r.p.Destinations[to].Name,
			Mode: r.p.LaneMode(lane.Lane), Product: r.p.LaneProduct(lane.Lane), Period: r.p.PeriodName(r.p.LanePeriod(lane.Lane)),
			Quantity: lane.Quantity, Rate: r.laneRates(lane.Lane, r.levels)}
		if r.p.HasTariffs() {
			figures.Total = r.lanePayments(lane.Shipment)
		} else if addsUp {
			figures.Total = r.laneAmounts(lane.Shipment)
		}
		if r.Central != nil {
			figures.Central = &lane.central
		}
		if r.Booking != nil {
			figures.Booked = new(booked[lane.Lane])
		}
		if hasTrucks {
			figures.Trucks = new(float64(lane.Trucks))
		}
		lanes = append(lanes, figures)
	}
	return lanes
}

// withBookedLanes adds the lanes that only the booking uses, and returns what is booked on each lane.
func (r *report) withBookedLanes(lanes []listedLane) ([]listedLane, map[int]float64) {
	if r.Booking == nil {
		return lanes, nil
	}
	byLane := func(a, b listedLane) int { return cmp.Compare(a.Lane, b.Lane) }
	booked, planned := map[int]float64{}, len(lanes)
	for _, booking := range r.Booking.Lanes {
		booked[booking.Lane] = booking.Quantity
		lane := listedLane{Shipment: model.Shipment{Lane: booking.Lane, Quantity: make([]float64, r.levels)}}
		if _, found := slices.BinarySearchFunc(lanes[:planned], lane, byLane); !found {
			lanes = append(lanes, lane)
		}
	}
	slices.SortFunc(lanes, byLane)
	return lanes, booked
}
