package choice

import "github.com/greyhaul/greyhaul/engine/internal/network"

// addConditions adds the limits that hold only if a site is open, or only if it is closed.
func (f *formulation) addConditions(k int) {
	for i, site := range f.sites {
		for _, limit := range site.IfOpen {
			carried, _ := f.carriedBy(k, &limit)
			if floor := f.values[k].Floor(limit.Floor); floor > 0 {
				f.row(f.stockLimitLabel(k), with(carried.terms, f.open[i], -floor), -carried.constant, inf)
			}
		}
		for _, limit := range site.IfClosed {
			carried, most := f.carriedBy(k, &limit)
			if ceiling := f.values[k].Ceiling(limit.Ceiling); ceiling < most {
				carried.constant -= ceiling
				f.onlyIf(label{"opened", int(limit.Arcs[0]), k}, carried, most-ceiling, f.open[i])
			}
		}
	}
}

// stockLimitLabel names the next row by its own number, since one stock may stand for several limits.
func (f *formulation) stockLimitLabel(k int) label { return label{"stock_limit", len(f.Rows), k} }

// holdConditions gives the links of some layers the limits that go with each site's being open or closed. It returns those on several links.
func (s *structure) holdConditions(layers []*network.Instance, open []bool) (shared []linkGroup) {
	for i, site := range s.sites {
		limits := site.IfClosed
		if open[i] {
			limits = site.IfOpen
		}
		for number := range limits {
			limit := linkGroup{Group: &limits[number]}
			for _, arc := range limit.Arcs {
				limit.links = append(limit.links, int(arc)-s.Network.Table.Len())
			}
			if len(limit.links) > 1 {
				shared = append(shared, limit)
				continue
			}
			for k, in := range layers {
				b := &in.Bounds[limit.links[0]]
				b.Floor, b.Ceiling = max(b.Floor, s.values[k].Floor(limit.Floor)), min(b.Ceiling, s.values[k].Ceiling(limit.Ceiling))
			}
		}
	}
	return shared
}

// carriedBy returns what a group's arcs carry together at a level, and the most that this can be.
func (f *formulation) carriedBy(k int, g *network.Group) (carried sum, most float64) {
	for _, arc := range g.Arcs {
		carried.add(f.carried(k, int(arc)))
		most += f.most(k, int(arc))
	}
	return carried, most
}

// floorsIfOpen adds up the floors that the sites owe at the top level if they are all open.
func (s *structure) floorsIfOpen() (floors float64) {
	for _, site := range s.sites {
		for i := range site.IfOpen {
			floors += s.values[s.top()].Floor(site.IfOpen[i].Floor)
		}
	}
	return floors
}
