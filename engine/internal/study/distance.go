package study

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/engine/model"
)

// distances returns a function that gives a lane's length, or NaN. It takes the problem's own distances,
// or else a column that is headed as one, or else the great circle in kilometres.
func distances(p *model.Problem) (of func(lane int) float64, straight bool) {
	if len(p.Distances) > 0 {
		return func(lane int) float64 { return p.Distances[lane] }, false
	}
	for _, column := range slices.Concat(p.Origin.Information, p.Objectives[1:]) {
		if column.Rates.Len() == p.Lanes.Len() && namesDistance(column.Name) {
			return func(lane int) float64 { return column.Rates.At(lane).Central() }, false
		}
	}
	locations := make(map[string]model.Location, len(p.Origin.Locations))
	for _, location := range p.Origin.Locations {
		locations[location.Name] = location
	}
	return func(lane int) float64 {
		i, j := p.Lanes.Ends(lane)
		from, knowsFrom := locations[p.Sources[i].Name]
		to, knowsTo := locations[p.Destinations[j].Name]
		if !knowsFrom || !knowsTo {
			return math.NaN()
		}
		return greatCircle(from, to)
	}, true
}

func namesDistance(heading string) bool {
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 {
		return false
	}
	return strings.HasPrefix(words[0], "dist") || slices.Contains([]string{"km", "kilometres", "kilometers", "miles", "mileage", "entfernung"}, words[0])
}

// greatCircle is the haversine formula.
func greatCircle(from, to model.Location) float64 {
	const earthRadius, radians = 6371.0088, math.Pi / 180
	haversine := func(degrees float64) float64 { return (1 - math.Cos(degrees*radians)) / 2 }
	across := math.Cos(from.Latitude*radians) * math.Cos(to.Latitude*radians) * haversine(to.Longitude-from.Longitude)
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine(to.Latitude-from.Latitude)+across, 1)))
}
