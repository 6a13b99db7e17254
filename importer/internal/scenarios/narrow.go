package scenarios

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file keeps an edit to the places that its What speaks of, where the problem has one number for several headings.

// narrow reports false after a fault.
func (s *Study) narrow(edit *model.Edit, what grid.Spot) bool {
	s.preferLimit(edit)
	switch l := label.Parse(textAt(what)); {
	case len(s.p.Hubs) == 0:
	case l.Has(label.Origin):
		if !s.keepTo(edit, what, func(place string) bool { return !s.isHub(place) }) {
			return false
		}
	case l.Hints(label.Depot | label.Hub):
		if !s.keepTo(edit, what, s.isHub) {
			return false
		}
	}
	if edit.What == handlingCost || edit.What == productionCost {
		return s.narrowCost(edit, what)
	}
	return true
}

// preferLimit takes a carrier's Capacity or Min quantity for its limit, if it has one, and not for that of each of its lanes.
func (s *Study) preferLimit(edit *model.Edit) {
	isItsLimit := func(l model.Limit) bool { return l.Where.String() == edit.Where.String() }
	if len(edit.Where.Carriers) == 0 || !slices.ContainsFunc(s.p.Limits, isItsLimit) {
		return
	}
	switch edit.What {
	case model.SubjectCapacity:
		edit.What = "Max"
	case "Min quantity":
		edit.What = "Min"
	}
}

func (s *Study) isHub(place string) bool {
	return slices.ContainsFunc(s.p.Hubs, func(h model.Hub) bool { return s.p.Sources[h.Source].Name == place })
}

// keepTo narrows an edit to those of its places that pass a test.
func (s *Study) keepTo(edit *model.Edit, what grid.Spot, test func(place string) bool) bool {
	all := s.placesOf(edit.Where)
	kept := slices.DeleteFunc(slices.Clone(all), func(place string) bool { return !test(place) })
	switch {
	case len(kept) == len(all):
	case len(kept) == 0:
		s.r.Failf(what, "none of the places in %s has a %s: write the heading that their number stands under", cell.Quote(edit.Where.String()), cell.Quote(textAt(what)))
		return false
	case len(edit.Where.Places) > 0:
		edit.Where.Places = kept
	default:
		edit.Where.Groups = []string{s.groupOf(kept, textAt(what))}
	}
	return true
}

// groupOf adds a group. Unlike places that are named one by one, those of a group gain no number that they lack.
func (s *Study) groupOf(places []string, what string) string {
	name := "places with " + what
	for {
		i := slices.IndexFunc(s.p.Groups, func(g model.PlaceGroup) bool { return g.Name == name })
		if i < 0 {
			s.p.Groups = append(s.p.Groups, model.PlaceGroup{Name: name, Places: places})
			return name
		}
		if slices.Equal(s.p.Groups[i].Places, places) {
			return name
		}
		name += "'"
	}
}

// placesOf returns the names of the places in a selection that ship, or if none does, of those that receive.
func (s *Study) placesOf(where model.Selection) (names []string) {
	sources, destinations, _ := s.p.SelectPlaces(where) // its names have been checked
	for _, i := range sources {
		names = append(names, s.p.Sources[i].Name)
	}
	for _, j := range destinations {
		if len(sources) == 0 {
			names = append(names, s.p.Destinations[j].Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// narrowCost tells the cost of making from that of handling in a problem that keeps their sum, as one without periods does.
func (s *Study) narrowCost(edit *model.Edit, what grid.Spot) bool {
	makes := func(source model.Source) bool { return source.ProductionCost.High() != 0 }
	if slices.ContainsFunc(s.p.Sources, makes) {
		return true
	}
	own, other := s.placesWithCost(label.Handling), s.placesWithCost(label.Making)
	if edit.What == productionCost {
		own, other = other, own
	}
	edit.What = handlingCost
	if len(own) == 0 && !label.Parse(textAt(what)).Hints(label.Making) || !label.Parse(textAt(what)).Hints(label.Making|label.Handling) {
		return true // "Variable cost" is both
	}
	for _, place := range s.placesOf(edit.Where) {
		if own[place] && other[place] {
			s.r.Failf(what, "%s has both a production and a handling cost, which count as one: change their sum as Variable cost, or give the new ones in a Scenario column", cell.Quote(place))
			return false
		}
	}
	return s.keepTo(edit, what, func(place string) bool { return !other[place] })
}

// placesWithCost returns the places that have a number under a heading for one kind of cost.
func (s *Study) placesWithCost(kind label.Hint) map[string]bool {
	places := map[string]bool{}
	for _, t := range s.tables {
		for _, l := range t.Lists {
			if l.Role != role.HandlingCost || l.CostKind() != kind || !slices.ContainsFunc(s.r.Areas, l.Area().Meets) {
				continue
			}
			for i, name := range l.Places.Names {
				if c := l.First(i).Cell(); cell.Classify(c) == cell.Value && c.String() != "0" {
					places[s.names().Place(name.Text)] = true
				}
			}
		}
	}
	return places
}
