package inputsheet

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
)

// The first headings of the tables of coordinates.
const (
	locationsHeading = "Location of"
	pointsHeading    = "Point of"
)

// findCoordinates looks for their tables under the end of the input, where a program that knows none does not.
func (r *reader) findCoordinates(end int) {
	for row := end + 1; row <= r.Home.Last().Row; row++ {
		if heading := text(r.spot(row, 0)); heading == locationsHeading || heading == pointsHeading {
			t := r.tableAt(row)
			r.add(t)
			row = t.rect.Last.Row
		}
	}
}

func (r *reader) readLocations(t *table) {
	r.readCoordinates(t, "Latitude", "Longitude", func(record int, name string, latitude, longitude float64) {
		if math.Abs(latitude) > 90 || math.Abs(longitude) > 360 {
			r.Failf(t.names().cell(record), "this is no place on earth: write its latitude and longitude in degrees")
		}
		r.p.Origin.Locations = append(r.p.Origin.Locations, model.Location{Name: name, Latitude: latitude, Longitude: longitude})
	})
}

func (r *reader) readPoints(t *table) {
	r.readCoordinates(t, "X", "Y", func(_ int, name string, x, y float64) {
		r.p.Origin.Points = append(r.p.Origin.Points, model.Point{Name: name, X: x, Y: y})
	})
}

// readCoordinates calls add for each row of a table, which may be nil, with its two numbers.
func (r *reader) readCoordinates(t *table, firstTitle, secondTitle string, add func(record int, name string, first, second float64)) {
	if t == nil {
		return
	}
	r.expect(t, firstTitle, secondTitle)
	for _, record := range t.records {
		at := t.names().cell(record)
		first, second := r.optional(t.column(firstTitle).cell(record)), r.optional(t.column(secondTitle).cell(record))
		if first == nil || second == nil {
			r.Failf(at, "this row needs both %s and %s: fill them in, or delete the row", firstTitle, secondTitle)
			continue
		}
		add(record, text(at), *first, *second)
	}
}
