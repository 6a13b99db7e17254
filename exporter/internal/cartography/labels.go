package cartography

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// directions lists where a name may stand beside its site, from the best down.
var directions = [...]table.Point{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 0.8, Y: -0.8}, {X: 0.8, Y: 0.8}, {X: -0.8, Y: -0.8}, {X: -0.8, Y: 0.8}}

func (s *Site) shortName() string { return words.Clip(s.Name, 26) }

// textWidth is in points, with room for bold type and for a font that stands in for ours.
func textWidth(text string, size float64) float64 {
	const digit, spare = 0.507, 1.08
	return words.Width(text)*digit*size*spare + 3
}

// textAt returns grey text that starts, is centred or ends at a point.
func textAt(text string, at table.Point, align table.Alignment, size float64) table.Label {
	across, half := textWidth(text, size), 0.65*size
	left := at.X - across*[...]float64{table.AlignLeft: 0, table.AlignCentre: 0.5, table.AlignRight: 1}[align]
	return table.Label{Text: text, Size: size, Align: align, Colour: grey, Box: table.Box{Left: left, Top: at.Y - half, Right: left + across, Bottom: at.Y + half}}
}

// nameSites names the most important sites first, each where it covers no other name or site, and fewest customers.
// It returns how many have no name.
func (c *canvas) nameSites() (unnamed int) {
	const mostNames = 60
	ranked := c.sitesByRank()
	ranked = ranked[:min(len(ranked), mostNames)]
	size := 10.0
	if len(ranked) > 20 {
		size = 8
	}
	for _, s := range ranked {
		c.taken = append(c.taken, boxAround(c.sites[s], c.siteRadius+1))
	}
	unnamed = len(c.Sites)
	leaders := table.Layer{Name: "Lines to names", Line: table.Paint{Colour: ink}, LineWidth: 0.5}
	for _, s := range ranked {
		label := table.Label{Text: c.Sites[s].shortName(), Size: size, Bold: true, Align: table.AlignCentre, Colour: ink, Ground: table.Paint{Colour: white, Transparency: 0.25}}
		if c.Sites[s].State != Open {
			label.Size, label.Bold, label.Colour = size-1, false, grey
		}
		spot, found := c.spotForName(s, textAt(label.Text, table.Point{}, table.AlignCentre, label.Size).Box)
		if !found {
			continue
		}
		label.Box = spot.box
		c.Labels, c.taken = append(c.Labels, label), append(c.taken, spot.box)
		if spot.leader != nil {
			leaders.Lines, c.taken = append(leaders.Lines, spot.leader), append(c.taken, boxesAlong(spot.leader)...)
		}
		unnamed--
	}
	c.add(leaders)
	return unnamed
}

// nameSpot is a place for a name. One that is not next to its site has a line that leads to it.
type nameSpot struct {
	box    table.Box
	leader []table.Point
}

// spotForName finds a place for a name, whose box is given about the origin.
func (c *canvas) spotForName(site int, name table.Box) (best nameSpot, found bool) {
	at, least := c.sites[site], math.Inf(1)
	for _, gap := range [...]float64{0, 12, 24, 38, 54} {
		for rank, d := range directions {
			reach := c.siteRadius*1.25 + 2 + gap
			near := table.Point{X: at.X + d.X*reach, Y: at.Y + d.Y*reach}
			x, y := near.X+sign(d.X)*name.Right, near.Y+sign(d.Y)*name.Bottom
			spot := nameSpot{box: table.Box{Left: x + name.Left, Top: y + name.Top, Right: x + name.Right, Bottom: y + name.Bottom}}
			if gap > 0 {
				spot.leader = []table.Point{{X: at.X + d.X*c.siteRadius, Y: at.Y + d.Y*c.siteRadius}, near}
			}
			if c.isTaken(spot.box) || slices.ContainsFunc(boxesAlong(spot.leader), c.isTaken) {
				continue
			}
			if cost := float64(rank)/4 + c.customersUnder(spot.box) + 3*c.rivalsNear(site, spot.box); cost < least {
				best, least, found = spot, cost, true
			}
		}
		if found {
			break
		}
	}
	return best, found
}

func sign(v float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Copysign(1, v)
}

// boxesAlong covers a line that leads to a name, apart from its start, which is on its own site.
func boxesAlong(leader []table.Point) (boxes []table.Box) {
	if leader == nil {
		return nil
	}
	const start, step = 5.0, 3.0 // points
	from, to := leader[0], leader[1]
	for along, length := start, distance(from, to); along < length; along += step {
		boxes = append(boxes, boxAround(table.Point{X: from.X + (to.X-from.X)*along/length, Y: from.Y + (to.Y-from.Y)*along/length}, 0.5))
	}
	return boxes
}

func (c *canvas) isTaken(b table.Box) bool {
	const air = 2
	if b.Left < frame.Left+air || b.Right > frame.Right-air {
		return true
	}
	if b.Top < frame.Top+air || b.Bottom > frame.Bottom-air {
		return true
	}
	return slices.ContainsFunc(c.taken, func(other table.Box) bool { return overlap(b, other) })
}

// customersUnder counts the customers that a box would hide. Of many, it looks at a sample.
func (c *canvas) customersUnder(b table.Box) (hidden float64) {
	const sample = 500
	for i := 0; i < len(c.customers); i += 1 + len(c.customers)/sample {
		if overlap(b, boxAround(c.customers[i], 2)) {
			hidden++
		}
	}
	return hidden
}

// rivalsNear counts the other sites that a name in a box might be taken to mean.
func (c *canvas) rivalsNear(site int, b table.Box) (rivals float64) {
	for other, at := range c.sites {
		if other != site && overlap(b, boxAround(at, c.siteRadius+6)) {
			rivals++
		}
	}
	return rivals
}
