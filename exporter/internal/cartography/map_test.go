package cartography

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// mapOf has a site at the first position, and a customer at each.
func mapOf(positions ...Position) *Map {
	m := &Map{Sites: []Site{{Name: "Depot", Position: positions[0]}}}
	for _, p := range positions {
		m.Customers = append(m.Customers, Customer{Position: p, Demand: 1, Deliveries: []Delivery{{Units: 1}}})
	}
	return m
}

func layerNamed(d *table.Drawing, name string) table.Layer {
	if i := slices.IndexFunc(d.Layers, func(l table.Layer) bool { return l.Name == name }); i >= 0 {
		return d.Layers[i]
	}
	return table.Layer{}
}

// isInside counts the edges that a ray to the east crosses.
func isInside(rings [][]table.Point, p table.Point) (inside bool) {
	for _, ring := range rings {
		for i, b := range ring {
			a := ring[(i+len(ring)-1)%len(ring)]
			if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
				inside = !inside
			}
		}
	}
	return inside
}

func TestLandAndSeaLieWhereTheyShould(t *testing.T) {
	for name, c := range map[string]struct{ shown, land, sea []Position }{
		"a coastal town": {[]Position{{5.1, 43.1}, {5.7, 43.6}}, []Position{{5.45, 43.53}}, []Position{{5.2, 43.15}}},
		"France":         {[]Position{{-4.5, 48.4}, {8.7, 41.9}, {2.4, 51}}, []Position{{2.35, 48.86}, {9.1, 42.2}}, []Position{{-3, 45}, {5, 42.5}, {-2, 50}}},
		"Europe":         {[]Position{{-16, 28}, {25, 65}, {28, 44}}, []Position{{37.6, 55.7}, {45, 58}, {0, 30}}, []Position{{34, 43}, {3, 56}, {-20, 45}}},
		"the date line":  {[]Position{{174.8, -41.3}, {-171.8, -13.8}}, []Position{{176, -38.5}, {178, -17.8}}, []Position{{180, -30}, {-175, -35}}},
		"Bering Strait":  {[]Position{{170, 62}, {-160, 68}}, []Position{{179.9, 67}, {-179.9, 67}, {-160, 66}}, []Position{{-175, 62}}},
		"the equator":    {[]Position{{30, -5}, {45, 5}}, []Position{{37, -1}}, []Position{{44, -3}}},
		"the world":      {[]Position{{-122, 37}, {2, 49}, {77, 29}, {151, -34}}, []Position{{-100, 40}, {135, -25}, {20, 0}}, []Position{{-30, 20}, {80, -20}, {51, 42}}},
	} {
		m := mapOf(c.shown...)
		d, _ := Draw(m)
		v, rings := viewOf(m), layerNamed(d, "Land").Rings
		for i, p := range slices.Concat(c.land, c.sea) {
			at := v.pointOf(p)
			if !overlap(boxAround(at, 0), frame) || isInside(rings, at) != (i < len(c.land)) {
				t.Errorf("%s: %v is drawn at %v, on land %v", name, p, at, isInside(rings, at))
			}
		}
	}
}

func greatCircle(a, b Position) float64 {
	sinA, cosA := math.Sincos(a.Y * radians)
	sinB, cosB := math.Sincos(b.Y * radians)
	return earthRadius * math.Acos(sinA*sinB+cosA*cosB*math.Cos((a.X-b.X)*radians))
}

func TestDistancesAgreeWithTheScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		east, north := 360*random.Float64(), 140*random.Float64()-70
		positions := make([]Position, 5)
		for i := range positions {
			positions[i] = Position{math.Remainder(east+15*random.Float64(), 360), north + 10*random.Float64() - 5}
		}
		v := viewOf(mapOf(positions...))
		for _, p := range positions[1:] {
			drawn := distance(v.pointOf(positions[0]), v.pointOf(p)) / v.scale * earthRadius
			if want := greatCircle(positions[0], p); math.Abs(drawn/want-1) > 0.01 {
				t.Fatalf("%v to %v is %v km, and is drawn as %v", positions[0], p, want, drawn)
			}
		}
	}
}

func TestAPlaneHasOneScaleAndNoCoast(t *testing.T) {
	m := mapOf(Position{0, 0}, Position{30, 0}, Position{0, 10})
	m.Plane = true
	d, _ := Draw(m)
	v := viewOf(m)
	origin, right, up := v.pointOf(Position{}), v.pointOf(Position{30, 0}), v.pointOf(Position{0, 10})
	if ratio := (right.X - origin.X) / (origin.Y - up.Y); math.Abs(ratio-3) > 1e-9 || len(layerNamed(d, "Land").Rings) > 0 {
		t.Errorf("30 across is %v times 10 up, with %d coasts", ratio, len(layerNamed(d, "Land").Rings))
	}
}

func TestACirclesAreaFollowsItsDemand(t *testing.T) {
	m := mapOf(Position{1, 45}, Position{2, 46})
	m.Customers[1].Demand = 4
	d, _ := Draw(m)
	i := slices.IndexFunc(d.Layers, func(l table.Layer) bool { return len(l.Circles) > 0 })
	if l := d.Layers[i]; l.Circles[0].Radius != 2*l.Circles[1].Radius || l.Fill.Colour != layerNamed(d, "Depot").Fill.Colour {
		t.Errorf("the customers are %+v", l)
	}
}

func randomMap(random *rand.Rand) *Map {
	m := &Map{Plane: random.IntN(4) == 0, Unit: "thousand pallets"}
	spread := [...]float64{0, 0.01, 1, 20, 400}[random.IntN(5)]
	east, north := 360*random.Float64(), 180*random.Float64()-90
	position := func() Position {
		return Position{math.Remainder(east+spread*random.NormFloat64(), 360), min(max(north+spread*random.NormFloat64()/4, -90), 90)}
	}
	for i := range 1 + random.IntN(80) {
		m.Sites = append(m.Sites, Site{Name: fmt.Sprint("Site ", i, " of a rather long name"[:random.IntN(22)]), Position: position(), IsHub: i%2 == 0, State: State(i % 3)})
		m.Trunks = append(m.Trunks, Trunk{From: i, To: i / 2, Units: 1 + 1e6*random.Float64()})
	}
	for range 1 + random.IntN(200) {
		demand := float64(random.IntN(3)) * 1e5
		m.Customers = append(m.Customers, Customer{position(), demand, random.IntN(9) == 0, []Delivery{{random.IntN(len(m.Sites)), demand}}})
	}
	return m
}

func TestNoTextOverlapsAndNothingLeavesTheDrawing(t *testing.T) {
	for seed := range uint64(60) {
		m := randomMap(rand.New(rand.NewPCG(seed, 2)))
		d, omitted := Draw(m)
		check := func(name string, p table.Point) {
			if !overlap(boxAround(p, 1e-6), table.Box{Right: d.Width, Bottom: d.Height}) {
				t.Fatalf("seed %d: %s reaches %v", seed, name, p)
			}
		}
		for _, l := range d.Layers {
			for _, p := range slices.Concat(slices.Concat(l.Rings, l.Lines)...) {
				check(l.Name, p)
			}
			for _, c := range l.Circles {
				check(l.Name, c.Centre)
			}
		}
		named := 0
		for i, l := range d.Labels {
			check(l.Text, table.Point{X: l.Left, Y: l.Top})
			check(l.Text, table.Point{X: l.Right, Y: l.Bottom})
			if other := slices.IndexFunc(d.Labels[:i], func(o table.Label) bool { return overlap(l.Box, o.Box) }); other >= 0 {
				t.Errorf("seed %d: %q covers %q", seed, l.Text, d.Labels[other].Text)
			}
			if l.Ground.Colour != "" {
				named++
			}
		}
		if named == 0 || named+omitted.Names != len(m.Sites) {
			t.Errorf("seed %d: of %d sites, %d are named and %d are said not to be", seed, len(m.Sites), named, omitted.Names)
		}
	}
}

func BenchmarkDrawEurope(b *testing.B) {
	m := mapOf(Position{-9, 38}, Position{25, 65})
	for b.Loop() {
		Draw(m)
	}
}
