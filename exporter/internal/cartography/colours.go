package cartography

import (
	"cmp"
	"math"
	"slices"
)

const (
	ink    = "1F2933"
	slate  = "3E4C5E"
	grey   = "66717E"
	rule   = "B4BDC7"
	white  = "FFFFFF"
	red    = "D0021B"
	sea    = "DDE9F3"
	land   = "FAF9F5"
	coast  = "A9BDCE"
	border = "C2BDB3"
)

// palette tells the sites apart. It has no red, which marks a shortage.
var palette = [...]string{"1F6FB5", "EE8A1D", "2E9B57", "8B5CB8", "17AEBF", "D95FA4", "8C5A3C", "A9AD1F", "173F7A", "0E6B62", "7FA8E8", "7A1F5C"}

// service is what a site delivers to customers.
type service struct {
	customers int
	units     float64
}

// colourSites gives a colour to each site that serves customers. Once all are in use, a site takes the one whose nearest use is farthest away.
func (c *canvas) colourSites() {
	c.served = make([]service, len(c.Sites))
	for _, customer := range c.Customers {
		for _, d := range customer.Deliveries {
			c.served[d.Site].customers++
			c.served[d.Site].units += d.Units
		}
	}
	c.colours = slices.Repeat([]string{slate}, len(c.Sites))
	const mostCompared = 50 // of a colour's uses, which keeps the work linear
	var uses [len(palette)][]int
	for _, s := range c.servingSites() {
		best, farthest := 0, -1.0
		for colour, others := range uses {
			nearest := math.Inf(1)
			for _, other := range others[max(0, len(others)-mostCompared):] {
				nearest = min(nearest, distance(c.sites[s], c.sites[other]))
			}
			if nearest > farthest {
				best, farthest = colour, nearest
			}
		}
		c.colours[s], uses[best] = palette[best], append(uses[best], s)
	}
}

// servingSites returns the sites that serve customers, from the one that delivers most down.
func (c *canvas) servingSites() (sites []int) {
	for s, served := range c.served {
		if served.customers > 0 {
			sites = append(sites, s)
		}
	}
	slices.SortStableFunc(sites, func(a, b int) int { return cmp.Compare(c.served[b].units, c.served[a].units) })
	return sites
}
