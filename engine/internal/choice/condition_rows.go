package choice

import "github.com/greyhaul/greyhaul/engine/internal/network"

// addConditions adds the limits that hold only if a site is open, or only if it is closed.
func (f *formulation) addConditions(k int) {
	for i, site := range f.sites {
		for _, limit := range site.IfOpen {
			carried, _ := f.carriedBy(k, &limit)
			if floor := f.values[k].Floor(limit.Floor); floor > 0 {
				f.row(label{"kept_if_open", int(limit.Origin.Index), k}, with(carried.terms, f.open[i], -floor), -carried.constant, inf)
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
