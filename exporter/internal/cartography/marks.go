package cartography

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// The most lines that are drawn. More would hide the map.
const mostDeliveries, mostTrunks = 1000, 150

// mostSites is the most that are drawn. Each is a shape, and a spreadsheet is slow with thousands.
const mostSites = 2000

// scales says how large the marks are.
type scales struct {
	// mostDemand has a circle of largestRadius, and mostTrunk the widest line.
	mostDemand, largestRadius, mostTrunk float64
	siteRadius                           float64
}

func scalesOf(m *Map) scales {
	var s scales
	total := 0.0
	for _, customer := range m.Customers {
		s.mostDemand, total = max(s.mostDemand, customer.Demand), total+customer.Demand
	}
	for _, trunk := range m.Trunks {
		s.mostTrunk = max(s.mostTrunk, trunk.Units)
	}
	const covered, largest = 12_000, 15 // square points for all the circles, and points
	if total > 0 {
		s.largestRadius = min(math.Sqrt(covered/math.Pi*s.mostDemand/total), largest)
	}
	s.siteRadius = min(max(26/math.Sqrt(float64(len(m.Sites))), 2.5), 5.5)
	return s
}

// radiusOf gives a circle an area in proportion to a demand, unless it would be too small to see.
func (s *scales) radiusOf(demand float64) float64 {
	smallest := min(max(s.largestRadius/6, 1), 2)
	if s.mostDemand == 0 {
		return 2
	}
	return max(s.largestRadius*math.Sqrt(demand/s.mostDemand), smallest)
}

// widthOf is in steps of a quarter of a point, so that the lines make few layers.
func (s *scales) widthOf(units float64) float64 {
	const widest = 4
	return max(math.Round(4*widest*units/s.mostTrunk)/4, 0.75)
}

// locate finds where each place is drawn. A site that another would hide, as a plant does the depot at its gate, steps aside.
func (c *canvas) locate() {
	for _, customer := range c.Customers {
		c.customers = append(c.customers, c.pointOf(customer.Position))
	}
	const mostParted = 200
	for _, site := range c.Sites {
		at := c.pointOf(site.Position)
		if len(c.Sites) <= mostParted {
			at = c.freeSpotNear(at)
		}
		c.sites = append(c.sites, at)
	}
}

func (c *canvas) freeSpotNear(at table.Point) table.Point {
	apart := 2 * c.siteRadius
	for _, step := range append([]table.Point{{}}, directions[:]...) {
		spot := table.Point{X: at.X + step.X*apart*1.2, Y: at.Y + step.Y*apart*1.2}
		if !slices.ContainsFunc(c.sites, func(other table.Point) bool { return distance(spot, other) < apart*0.7 }) {
			return spot
		}
	}
	return at
}

// drawDeliveries joins each customer to its sites by a faint line.
func (c *canvas) drawDeliveries() {
	if len(c.Customers) > mostDeliveries {
		return
	}
	lineWidth, transparency := 0.6, 0.5
	switch {
	case len(c.Customers) <= 40:
		lineWidth, transparency = 1, 0.35
	case len(c.Customers) > 300:
		lineWidth, transparency = 0.4, 0.7
	}
	lines := map[string][][]table.Point{}
	for i, customer := range c.Customers {
		for _, d := range customer.Deliveries {
			colour := c.colours[d.Site]
			lines[colour] = append(lines[colour], []table.Point{c.sites[d.Site], c.customers[i]})
		}
	}
	for _, colour := range palette {
		c.add(table.Layer{Name: "Deliveries", Line: table.Paint{Colour: colour, Transparency: transparency}, LineWidth: lineWidth, Lines: lines[colour]})
	}
}

func trunkLayer(lineWidth float64, lines ...[]table.Point) table.Layer {
	return table.Layer{Name: "Lanes between sites", Line: table.Paint{Colour: slate, Transparency: 0.45}, LineWidth: lineWidth, Lines: lines}
}

func (c *canvas) drawTrunks() {
	trunks := slices.SortedStableFunc(slices.Values(c.Trunks), func(a, b Trunk) int { return cmp.Compare(b.Units, a.Units) })
	for i, trunk := range trunks[:min(len(trunks), mostTrunks)] {
		if lineWidth := c.widthOf(trunk.Units); i == 0 || lineWidth != c.widthOf(trunks[i-1].Units) {
			c.add(trunkLayer(lineWidth))
		}
		layer := &c.Layers[len(c.Layers)-1]
		layer.Lines = append(layer.Lines, []table.Point{c.sites[trunk.From], c.sites[trunk.To]})
	}
}

func customerLayer(colour string, circles ...table.Circle) table.Layer {
	return table.Layer{Name: "Customers", Fill: table.Paint{Colour: colour, Transparency: 0.2}, Line: table.Paint{Colour: white}, LineWidth: 0.4, Circles: circles}
}

func shortageLayer(circles ...table.Circle) table.Layer {
	return table.Layer{Name: "Customers short of demand", Line: table.Paint{Colour: red}, LineWidth: 1.1, Circles: circles}
}

// drawCustomers gives each the colour of the site that delivers most to it. The large ones lie under the small.
func (c *canvas) drawCustomers() {
	circles := map[string][]table.Circle{}
	var short []table.Circle
	for i, customer := range c.Customers {
		circle, colour := table.Circle{Centre: c.customers[i], Radius: c.radiusOf(customer.Demand)}, rule
		if len(customer.Deliveries) > 0 {
			colour = c.colours[customer.Deliveries[0].Site]
		}
		circles[colour] = append(circles[colour], circle)
		if customer.IsShort {
			short = append(short, circle)
		}
	}
	for _, colour := range append([]string{rule}, palette[:]...) {
		slices.SortStableFunc(circles[colour], func(a, b table.Circle) int { return cmp.Compare(b.Radius, a.Radius) })
		layer := customerLayer(colour, circles[colour]...)
		if len(c.Customers) > mostDeliveries { // their rims would hide them
			layer.Line = table.Paint{}
		}
		c.add(layer)
	}
	c.add(shortageLayer(short...))
}

// siteLayer returns a square for a source, or a triangle for a hub. With no colour it is hollow.
func siteLayer(name string, at table.Point, radius float64, isHub bool, colour string) table.Layer {
	layer := table.Layer{Name: name, Fill: table.Paint{Colour: colour}, Line: table.Paint{Colour: ink}, LineWidth: radius / 5}
	if colour == "" {
		layer.Fill.Colour, layer.Line.Colour = white, grey
	}
	layer.Rings = ringOf(boxAround(at, 0.85*radius))
	if isHub {
		layer.Rings = [][]table.Point{{{X: at.X, Y: at.Y - 1.25*radius}, {X: at.X + 1.2*radius, Y: at.Y + 0.85*radius}, {X: at.X - 1.2*radius, Y: at.Y + 0.85*radius}}}
	}
	return layer
}

// drawSites draws the most important last, so that they lie on top.
func (c *canvas) drawSites() {
	ranked := c.sitesByRank()
	// A rim sets a site apart from the customers in its colour.
	rims := table.Layer{Name: "Rims of the sites", Line: table.Paint{Colour: white}, LineWidth: c.siteRadius / 1.8}
	for _, s := range ranked {
		rims.Rings = append(rims.Rings, siteLayer("", c.sites[s], c.siteRadius, c.Sites[s].IsHub, "").Rings...)
	}
	c.add(rims)
	for _, s := range slices.Backward(ranked) {
		site, colour := &c.Sites[s], c.colours[s]
		if site.State != Open {
			colour = ""
		}
		c.add(siteLayer(site.shortName(), c.sites[s], c.siteRadius, site.IsHub, colour))
	}
}

// sitesByRank returns the sites that are drawn, from the one that ships most down.
func (c *canvas) sitesByRank() []int {
	order := make([]int, len(c.Sites))
	for s := range order {
		order[s] = s
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(c.Sites[a].State, c.Sites[b].State), cmp.Compare(c.Sites[b].Shipped, c.Sites[a].Shipped))
	})
	return order[:min(len(order), mostSites)]
}
