package report

import (
	"github.com/greyhaul/greyhaul/engine"
)

// LaneFigures is a used lane with its numbers at each level, for a program to read.
type LaneFigures struct {
	Lane           int
	From, To       string
	Quantity, Rate []float64
	// Total is nil where the method's total is not a sum over lanes.
	Total []float64
	// Central is the quantity in the plan at central values, or nil if there is no such plan.
	Central *float64
}

// UsedLanes returns the lanes that the plan or the central plan uses. A result with no valid plan has none.
func UsedLanes(result *engine.Result) []LaneFigures {
	if !result.Status.HasPlan() || result.Plan == nil {
		return nil
	}
	r := newReport(result)
	addsUp := r.addsUp(r.Plan)
	var lanes []LaneFigures
	for _, lane := range listedLanes(r.Plan, r.Central) {
		from, to := r.p.Lanes.Ends(lane.Lane)
		figures := LaneFigures{Lane: lane.Lane, From: r.p.Sources[from].Name, To: r.p.Destinations[to].Name,
			Quantity: lane.Quantity, Rate: r.laneRates(lane.Lane, r.levels)}
		if addsUp {
			figures.Total = r.laneAmounts(lane.Shipment)
		}
		if r.Central != nil {
			figures.Central = &lane.central
		}
		lanes = append(lanes, figures)
	}
	return lanes
}
