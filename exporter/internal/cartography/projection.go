package cartography

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/atlas"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

const (
	radians     = math.Pi / 180 // in a degree
	earthRadius = 6371.0        // km
	// polarLimit is the highest latitude that is drawn, since a pole may lie at infinity.
	polarLimit = 87.0
)

// projection takes degrees east of the map's own meridian, and a latitude, to earth radii.
type projection func(east, latitude float64) Position

// conic is Lambert's conformal conic projection, which keeps shapes true. Its scale is exact along one parallel.
func conic(parallel float64) projection {
	// On the equator itself the cone would be a cylinder.
	parallel = math.Copysign(min(max(math.Abs(parallel), 0.01), polarLimit), parallel) * radians
	cone, apex := math.Sin(parallel), 1/math.Tan(parallel)
	stretch := func(latitude float64) float64 { return math.Atanh(math.Sin(latitude)) }
	middle := stretch(parallel)
	return func(east, latitude float64) Position {
		radius := apex * math.Exp(cone*(middle-stretch(latitude*radians)))
		sin, cos := math.Sincos(cone * east * radians)
		return Position{radius * sin, apex - radius*cos}
	}
}

// miller is Miller's cylindrical projection, for more of the world than a cone can show.
func miller(east, latitude float64) Position {
	return Position{east * radians, 1.25 * math.Atanh(math.Sin(0.8*latitude*radians))}
}

// view says where a position is drawn.
type view struct {
	// project is nil on a plane.
	project projection
	// isWorld is set where the scale varies too much to be stated.
	isWorld bool
	// meridian and parallel run through the middle of the places.
	meridian, parallel float64
	// centre is the projected position at the middle of the frame, and scale is the points in one of its units.
	centre Position
	scale  float64
}

func viewOf(m *Map) view {
	positions := make([]Position, 0, len(m.Sites)+len(m.Customers))
	for _, s := range m.Sites {
		positions = append(positions, s.Position)
	}
	for _, c := range m.Customers {
		positions = append(positions, c.Position)
	}
	var v view
	least := 1e-9 // of the places' extent, so that one spot has a scale too
	if !m.Plane {
		v, least = viewOfGlobe(positions), 1/earthRadius
	}
	for i, p := range positions {
		positions[i] = v.flatten(p)
	}
	low, high := extentOf(positions)
	const marginAcross, marginUp = 40, 28 // points
	v.centre = Position{low.X/2 + high.X/2, low.Y/2 + high.Y/2}
	v.scale = min(
		(frame.Right-frame.Left-2*marginAcross)/max(high.X-low.X, least),
		(frame.Bottom-frame.Top-2*marginUp)/max(high.Y-low.Y, least))
	return v
}

func viewOfGlobe(positions []Position) view {
	const widestCone, tallestCone = 130, 100 // degrees
	low, high := extentOf(positions)
	west, span := longitudesOf(positions)
	v := view{meridian: math.Remainder(west+span/2, 360), parallel: (low.Y + high.Y) / 2}
	v.project = conic(v.parallel)
	if span > widestCone || high.Y-low.Y > tallestCone {
		v.project, v.isWorld = miller, true
	}
	return v
}

func extentOf(positions []Position) (low, high Position) {
	low, high = positions[0], positions[0]
	for _, p := range positions {
		low, high = Position{min(low.X, p.X), min(low.Y, p.Y)}, Position{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// longitudesOf returns the shortest arc that holds all the longitudes, which may cross the date line.
// A map of most of the world keeps its usual order, unless that would waste much room.
func longitudesOf(positions []Position) (west, span float64) {
	longitudes := make([]float64, len(positions))
	for i, p := range positions {
		longitudes[i] = p.X
	}
	slices.Sort(longitudes)
	west, span = longitudes[0], longitudes[len(longitudes)-1]-longitudes[0]
	worthCrossing := 0.8 * span
	for i := 1; i < len(longitudes); i++ {
		if around := 360 - (longitudes[i] - longitudes[i-1]); around < min(span, worthCrossing) {
			west, span = longitudes[i], around
		}
	}
	return west, span
}

func (v *view) flatten(p Position) Position {
	if v.project == nil {
		return p
	}
	return v.project(math.Remainder(p.X-v.meridian, 360), min(max(p.Y, -polarLimit), polarLimit))
}

func (v *view) pointOf(p Position) table.Point { return v.inFrame(v.flatten(p)) }

func (v *view) inFrame(flat Position) table.Point {
	return table.Point{
		X: (frame.Left+frame.Right)/2 + (flat.X-v.centre.X)*v.scale,
		Y: (frame.Top+frame.Bottom)/2 - (flat.Y-v.centre.Y)*v.scale,
	}
}

// window returns a part of the globe that holds all that the frame shows.
func (v *view) window() atlas.Window {
	reach := math.Hypot(frame.Right-frame.Left, frame.Bottom-frame.Top) / v.scale / radians // twice what the corners need
	w := atlas.Window{South: max(v.parallel-reach, -polarLimit), North: min(v.parallel+reach, polarLimit)}
	across := min(reach/math.Cos(max(-w.South, w.North)*radians), 180)
	if v.isWorld { // a cylinder may go on past one turn
		across = reach / 2
	}
	w.West, w.East = v.meridian-across, v.meridian+across
	return w
}
