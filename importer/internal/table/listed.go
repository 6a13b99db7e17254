package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// placesInLists returns the keys of the places in lists that hold nothing but quantities.
func placesInLists(tables []sorter) map[string]bool {
	places := map[string]bool{}
	for _, s := range tables {
		for _, a := range s.listAxes() {
			for _, l := range a.lines {
				if isPlace(l) && l.Heading != "" {
					places[label.Key(l.Heading)] = true
				}
			}
		}
	}
	return places
}

// restoreListed makes a place of a line of rates that is named like a label, as a depot called Base is, if a list has it as a place.
func (s sorter) restoreListed(a *Axis, places map[string]bool) {
	listed := func(l Line) bool { return places[label.Key(l.Heading)] }
	if len(places) == 0 || !s.Other(a).has(isPlace) || !a.has(func(l Line) bool { return isPlace(l) && listed(l) }) {
		return
	}
	for i, l := range a.lines {
		footing := l.Label.Has(label.Total) && !s.hasOwnRates(a, l) || slices.Contains([]string{"average", "avg", "mean"}, label.Key(l.Heading))
		if !isPlace(l) && !l.Derived && !l.textual && !footing && l.sub == "" && listed(l) {
			a.lines[i].Role, a.lines[i].Bound, a.lines[i].Doubtful = Place, label.Whole, false
		}
	}
}
