package build

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// addListed makes a side of the places that have its quantity, for a problem that has no table of rates.
func (b *builder) addListed(s *side) {
	for i := range b.Lists {
		l := &b.Lists[i]
		if !l.Role.IsQuantity() || l.Role.IsPrice() || l.Role.OfSource() != s.source {
			continue
		}
		for k, n := range l.Places.Names {
			_, known := s.index[n.ID]
			if !known && slices.ContainsFunc(n.Lines, func(line int) bool { return b.isGiven(l.At(line)) }) {
				s.add(place{name: n.Text, id: n.ID, at: l.Places.Spot(k), stages: 1})
			}
		}
	}
}

// isGiven reports whether a cell holds something other than a blank, a dash or 0.
func (b *builder) isGiven(at grid.Spot) bool {
	if n, ok := b.source.Quiet(at.Cell()); ok {
		return n.High() != 0
	}
	class := cell.Classify(at.Cell())
	return class != cell.Blank && class != cell.Dash
}

// point is a place on the globe, in radians.
type point struct{ latitude, longitude float64 }

// greatCircle returns the distance in kilometres by the haversine formula.
func greatCircle(a, b point) float64 {
	const earthRadius = 6371
	haversine := func(angle float64) float64 { s := math.Sin(angle / 2); return s * s }
	h := haversine(b.latitude-a.latitude) + math.Cos(a.latitude)*math.Cos(b.latitude)*haversine(b.longitude-a.longitude)
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

func (b *builder) points(s *side) []point {
	points := make([]point, len(s.places))
	for i, p := range s.places {
		angle := func(r role.Role, most float64) float64 {
			// Where a name is on both sides, each takes the coordinates of its own list.
			q := b.quantity(s, i, r, variant{}, func(v *facts.List) bool { return v.Receiving != s.source })
			for k := 0; !q.stated() && k <= len(p.amounts); k++ {
				q = b.quantity(s, i, r, slices.Concat([]amounts{{}}, p.amounts)[k].variant, nil)
			}
			outOfRange := func() bool { return math.Abs(q.number.Low()) > most }
			oneNumber := q.meaning == cell.Number && q.number.Kind() == uncertain.KindExact
			if !q.faulty && (!oneNumber || outOfRange()) {
				b.Failf(firstFound(q, quantity{value: value{part: part{at: p.at}}}).at, "%s needs a %s: write one number of degrees, from -%v to %v", cell.Quote(p.name), r.Noun(), most, most)
			}
			return q.number.Low() * math.Pi / 180
		}
		points[i] = point{angle(role.Latitude, 90), angle(role.Longitude, 180)}
	}
	return points
}

// checkLocated points out the places that have coordinates and nothing else.
func (b *builder) checkLocated() {
	for i := range b.Lists {
		v := &b.Lists[i]
		ships, receives := b.sources.find(v.Places, 0), b.destinations.find(v.Places, 0)
		for k, n := range v.Places.Names {
			isPlace := ships[k] >= 0 || receives[k] >= 0
			if at := v.First(k); v.Role == role.Latitude && !isPlace && at.Cell().Kind != grid.Blank {
				b.Suspect(oneCell(at), n.Text, "the place has coordinates, but no supply or demand")
			}
		}
	}
}

// measureLanes opens a lane from every source to every destination, at a rate for each kilometre between them.
func (l *laneReader) measureLanes() (grid.Spot, func(lane int) string) {
	const mostLanes = 50_000_000
	rate, address := l.setting(l.PerKm, "Rate per km"), l.Address(oneCell(l.PerKm))
	if l.RoadFactor.Grid != nil {
		rate = scale(rate, l.setting(l.RoadFactor, "Road factor"))
	}
	if count := int64(len(l.p.Sources)) * int64(len(l.p.Destinations)/l.periodCount()); count > mostLanes {
		l.Failf(l.PerKm, "every source to every destination makes %d lanes, which is more than %d: list the lanes that may be used", count, mostLanes)
		return l.PerKm, nil
	}
	l.checkLocated()
	from, to := l.points(l.sources), l.points(l.destinations)
	for i := range l.sources.places {
		for _, r := range l.sources.places[i].rows {
			for period := range l.periods() {
				for j := 0; j < len(to) && l.ctx.Err() == nil; j++ {
					l.i, l.j, l.period = i, j, period
					l.addMeasured(r, scale(rate, uncertain.Exact(greatCircle(from[i], to[j]))))
				}
				l.p.Lanes.First[r.in(period)+1] = int32(len(l.p.Lanes.To))
			}
		}
	}
	return l.PerKm, func(int) string { return address }
}

// addMeasured opens the lanes between the places in hand.
func (l *laneReader) addMeasured(from row, rate uncertain.Number) {
	source, destination := &l.sources.places[l.i], &l.destinations.places[l.j]
	for _, to := range destination.rows {
		if source.serves(from, to) && (!source.hub || source.opposite != destination) {
			l.p.Objectives[0].Rates.Append(rate)
			l.p.Lanes.To = append(l.p.Lanes.To, to.in(l.period))
		}
	}
}

// locate keeps the places' coordinates for a map, whether or not the rates come from them.
func (b *builder) locate() {
	b.locateOnPlane()
	seen := map[string]bool{}
	for _, s := range []*side{b.sources, b.destinations} {
		for i := 0; b.has(role.Latitude) && i < len(s.places); i++ {
			angles := map[role.Role]float64{}
			for _, v := range s.lists {
				if v.Role.IsCoordinate() && len(v.lines[i]) > 0 {
					if n, ok := b.source.Quiet(v.At(v.lines[i][0]).Cell()); ok {
						angles[v.Role] = n.Central()
					}
				}
			}
			l := model.Location{Name: s.places[i].name, Latitude: angles[role.Latitude], Longitude: angles[role.Longitude]}
			onGlobe := len(angles) == 2 && math.Abs(l.Latitude) <= 90 && math.Abs(l.Longitude) <= 180
			if onGlobe && len(s.places[i].rows) > 0 && !seen[l.Name] {
				seen[l.Name], b.p.Origin.Locations = true, append(b.p.Origin.Locations, l)
			}
		}
	}
}
