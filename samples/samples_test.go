// Package samples_test holds the samples of networks and choices against an independent solver.
package samples_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/importer"
)

func solve(t *testing.T, name string) *engine.Result {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	sheet := importer.Read(t.Context(), []importer.File{{Name: name, Data: data}}, importer.Options{Strict: true})[0]
	if sheet.Problem == nil || len(sheet.Warnings) > 0 {
		t.Fatalf("%s reads with %v %v", name, sheet.Errors, sheet.Warnings)
	}
	r, err := engine.Analyze(t.Context(), sheet.Problem, engine.Options{Draws: new(int64(0))})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != engine.Optimal {
		t.Fatalf("%s is %s: %v", name, r.Status, r.Errors)
	}
	return r
}

// The optima are CBC's or HiGHS's, for programs that were written from the samples' numbers without greyhaul.
func TestOptima(t *testing.T) {
	for name, want := range map[string]float64{"beer.xlsx": 88553, "timber-boards.xlsx": 61515, "animal-feed.xlsx": 966780, "flour.xlsx": 4565, "ice-cream.xlsx": 2958259} {
		if got := solve(t, name).Plan.Totals[0][0]; math.Abs(got-want) > 1e-6 {
			t.Errorf("%s costs %v, want %v", name, got, want)
		}
	}
}

func TestDepotsToOpen(t *testing.T) {
	r := solve(t, "animal-feed.xlsx")
	var open []string
	for _, i := range r.Plan.Open {
		open = append(open, r.Problem.Sources[i].Name)
	}
	if want := []string{"Loudéac", "Laval", "Morlaix"}; !slices.Equal(open, want) {
		t.Errorf("%v are open, want %v", open, want)
	}
}

// CBC had a variable for each pallet that a town may be booked, at what it adds to the expected cost under the triangular distribution.
func TestBooking(t *testing.T) {
	const want = 74306.9276
	if booking := solve(t, "strawberries.xlsx").Booking; booking == nil || math.Abs(booking.ExpectedTotal-want) > 1e-3 {
		t.Errorf("the booking is %+v, want an expected total of %v", booking, want)
	}
}
