// Package cartography draws a plan on a map, in the shape of a slide.
//
// It projects the places (projection.go), fits them to the frame and draws the land (ground.go), colours the
// sites (colours.go), draws lanes, customers and sites (marks.go), names the sites (labels.go) and adds a legend (legend.go).
package cartography

import (
	"math"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// Map is what is to be drawn. It has at least one site and one customer.
type Map struct {
	// Plane says that positions are on a plane. Otherwise X is a longitude and Y a latitude, in degrees.
	Plane     bool
	Sites     []Site
	Customers []Customer
	// Trunks are the lanes between sites.
	Trunks []Trunk
	Unit   words.Unit
}

// Position is where a place lies. Y grows upwards.
type Position struct{ X, Y float64 }

// Site is a place that ships.
type Site struct {
	Name string
	Position
	IsHub bool
	State State
	// Shipped is all that leaves it.
	Shipped float64
}

// State says whether a site takes part in the plan.
type State uint8

// The states.
const (
	Open State = iota
	Closed
	// Unused is a site that ships nothing, though there is no choice to close it.
	Unused
)

// Customer is a place that receives.
type Customer struct {
	Position
	Demand  float64
	IsShort bool
	// Deliveries come from the largest down.
	Deliveries []Delivery
}

// Delivery is what a customer gets from a site.
type Delivery struct {
	Site  int
	Units float64
}

// Trunk is what one site ships to another.
type Trunk struct {
	From, To int
	Units    float64
}

// The drawing is 16 by 9, in points. The legend stands to the right of the frame.
const width, height, legendWidth = 768.0, 432.0, 176.0

var frame = table.Box{Left: 1, Top: 1, Right: width - legendWidth, Bottom: height - 1}

// canvas is a map on its way to being a drawing.
type canvas struct {
	*Map
	table.Drawing
	view
	// sites and customers hold where each is drawn.
	sites, customers []table.Point
	// served holds what each site delivers to customers.
	served []service
	// colours holds each site's.
	colours []string
	scales
	// taken holds what a site's name may not cover.
	taken []table.Box
}

// Omitted counts what a drawing has no room for.
type Omitted struct {
	Sites, Names, Trunks int
	// Deliveries is set if customers have no lines to their sites.
	Deliveries bool
}

// Draw returns the drawing of a map.
func Draw(m *Map) (*table.Drawing, Omitted) {
	c := canvas{Map: m, view: viewOf(m), Drawing: table.Drawing{Name: "Map", Width: width, Height: height}}
	c.scales = scalesOf(m)
	c.locate()
	c.colourSites()

	c.add(table.Layer{Name: "Background", Fill: table.Paint{Colour: white}, Rings: ringOf(table.Box{Right: width, Bottom: height})})
	c.drawGround()
	c.drawDeliveries()
	c.drawTrunks()
	c.drawCustomers()
	c.drawScale()
	c.drawSites()
	unnamed := c.nameSites()
	c.add(table.Layer{Name: "Frame", Line: table.Paint{Colour: rule}, LineWidth: 1.25, Rings: ringOf(frame)})
	c.drawLegend()
	return &c.Drawing, Omitted{
		Sites: max(len(m.Sites)-mostSites, 0), Names: unnamed, Trunks: max(len(m.Trunks)-mostTrunks, 0), Deliveries: len(m.Customers) > mostDeliveries,
	}
}

func (c *canvas) add(layers ...table.Layer) { c.Layers = append(c.Layers, layers...) }

func ringOf(b table.Box) [][]table.Point {
	return [][]table.Point{{{X: b.Left, Y: b.Top}, {X: b.Right, Y: b.Top}, {X: b.Right, Y: b.Bottom}, {X: b.Left, Y: b.Bottom}}}
}

func boxAround(p table.Point, radius float64) table.Box {
	return table.Box{Left: p.X - radius, Top: p.Y - radius, Right: p.X + radius, Bottom: p.Y + radius}
}

func overlap(a, b table.Box) bool {
	return a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom
}

func distance(a, b table.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }
