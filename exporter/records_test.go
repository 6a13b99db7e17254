package exporter_test

import (
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter"
)

func TestShipmentRecordsHoldModesProductsTrucksAndBookings(t *testing.T) {
	p := &model.Problem{Sources: []model.Source{{Name: "Leeds", Supply: uncertain.Exact(50)}},
		Destinations: []model.Destination{{Name: "Cork", Product: "+salt", Demand: new(uncertain.Exact(30))}},
		Lanes:        model.Lanes{First: []int32{0, 2}, To: []int32{0, 0}}, Modes: []string{"rail", "road"},
		Objectives: []model.Objective{{Name: "Cost"}}}
	p.Objectives[0].Rates.Append(uncertain.Exact(2))
	p.Objectives[0].Rates.Append(uncertain.Exact(3))
	r := &engine.Result{Problem: p, Status: engine.Optimal,
		Plan:    &model.Plan{Shipments: []model.Shipment{{Lane: 1, Quantity: []float64{30}, Trucks: 2}}, Totals: [][]float64{{90}}},
		Booking: &result.Booking{Lanes: []result.BookedLane{{Lane: 0, Quantity: 33}}}}
	var got strings.Builder
	const want = "Leeds,Cork,rail,'+salt,0,0,0,,33,0,2,2,2,0,0,0,\nLeeds,Cork,road,'+salt,30,30,30,,0,2,3,3,3,90,90,90,\n"
	if err := exporter.ShipmentsBody(&got, r); err != nil || got.String() != want {
		t.Errorf("got %q, %v", got.String(), err)
	}
}
