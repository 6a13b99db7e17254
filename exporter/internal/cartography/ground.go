package cartography

import (
	"math"

	"github.com/greyhaul/greyhaul/exporter/internal/atlas"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// hasCoast is false on a plane, and on a map so close that the atlas would put a town's streets in the sea.
func (c *canvas) hasCoast() bool {
	const narrowest = 40 // km
	return !c.Plane && (frame.Right-frame.Left)/c.scale*earthRadius >= narrowest
}

// drawGround draws the sea, the land and the borders.
func (c *canvas) drawGround() {
	if !c.hasCoast() {
		c.add(table.Layer{Name: "Ground", Fill: table.Paint{Colour: land}, Rings: ringOf(frame)})
		return
	}
	const detail = 0.9 // points
	coasts := table.Layer{Name: "Land", Fill: table.Paint{Colour: land}, Line: table.Paint{Colour: coast}, LineWidth: 0.5}
	borders := table.Layer{Name: "Borders", Line: table.Paint{Colour: border}, LineWidth: 0.6}
	for kind, outline := range atlas.Outlines(c.window(), detail/c.scale/radians) {
		points := make([]table.Point, len(outline))
		for i, p := range outline {
			points[i] = c.inFrame(c.project(p.Longitude-c.meridian, p.Latitude))
		}
		switch points = clipped(points); {
		case kind == atlas.Coast && len(points) > 3:
			coasts.Rings = append(coasts.Rings, points)
		case kind == atlas.Border && len(points) > 1:
			borders.Lines = append(borders.Lines, points)
		}
	}
	c.add(table.Layer{Name: "Sea", Fill: table.Paint{Colour: sea}, Rings: ringOf(frame)}, coasts, borders)

	credit := textAt("Made with Natural Earth", table.Point{X: frame.Right - 5, Y: frame.Bottom - 7}, table.AlignRight, 6.5)
	c.Labels, c.taken = append(c.Labels, credit), append(c.taken, credit.Box)
}

// clipped cuts a line to the frame by Sutherland and Hodgman's method. Where the line leaves and comes back, it runs
// along the edge, under the frame's own line. A ring, whose last point is its first, stays one.
func clipped(line []table.Point) []table.Point {
	isRing := line[0] == line[len(line)-1]
	for _, depth := range [...]func(table.Point) float64{
		func(p table.Point) float64 { return p.X - frame.Left },
		func(p table.Point) float64 { return frame.Right - p.X },
		func(p table.Point) float64 { return p.Y - frame.Top },
		func(p table.Point) float64 { return frame.Bottom - p.Y },
	} {
		var inside []table.Point
		for i, p := range line {
			before := line[max(i-1, 0)]
			if (depth(before) < 0) != (depth(p) < 0) {
				share := depth(before) / (depth(before) - depth(p))
				inside = append(inside, table.Point{X: before.X + share*(p.X-before.X), Y: before.Y + share*(p.Y-before.Y)})
			}
			if depth(p) >= 0 {
				inside = append(inside, p)
			}
		}
		if line = inside; isRing && len(line) > 0 && line[0] != line[len(line)-1] {
			line = append(line, line[0])
		}
	}
	return line
}

// drawScale draws a bar of a round length. A plane's has no unit.
func (c *canvas) drawScale() {
	if c.isWorld {
		return
	}
	const longest = 90 // points
	perUnit, unit := c.scale/earthRadius, " km"
	if c.Plane {
		perUnit, unit = c.scale, ""
	}
	length := roundedDown(longest / perUnit)
	left, y := frame.Left+10, frame.Bottom-8
	right := left + length*perUnit
	c.add(table.Layer{Name: "Scale", Line: table.Paint{Colour: grey}, LineWidth: 0.75,
		Lines: [][]table.Point{{{X: left, Y: y - 3}, {X: left, Y: y}, {X: right, Y: y}, {X: right, Y: y - 3}}}})
	label := textAt(words.Number(length)+unit, table.Point{X: right + 4, Y: y - 2}, table.AlignLeft, 8)
	c.Labels = append(c.Labels, label)
	c.taken = append(c.taken, table.Box{Left: left, Top: label.Top, Right: label.Right, Bottom: label.Bottom})
}

// roundedDown returns the largest of 1, 2 and 5 times a power of ten that is no more than v.
func roundedDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	switch {
	case v >= 5*power:
		return 5 * power
	case v >= 2*power:
		return 2 * power
	}
	return power
}
