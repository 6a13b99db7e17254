package build

import (
	"slices"
	"strings"
	"unicode"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file finds faults and slips in the names of places.

// checkEntries records a fault for each place that a list gives twice.
func (b *builder) checkEntries(v joined) {
	for _, entries := range v.entries {
		given := slices.DeleteFunc(slices.Clone(entries), func(k int) bool { return len(entries) < 2 || v.First(k).Cell().Kind == grid.Blank })
		if len(given) > 1 {
			b.Failf(v.Places.Spot(given[1]), "the name %s is used twice, here and in %s: give each place its own name",
				cell.Quote(v.Places.List[given[1]].Name), b.WhereIs(v.Places.Spot(given[0])))
		}
	}
}

// checkNames records what is wrong with the names of a table's places.
func (b *builder) checkNames(places *table.Places, unique bool) {
	if !places.Named || b.checked[places] {
		return
	}
	if b.checked[places] = unique; unique {
		b.CheckNames(places.Names(), places.Spot)
	}
	for i, e := range places.List {
		at := places.Spot(i)
		if e.Doubtful {
			b.Warnf(at, "%s was read as a place and not as a label, since it has rates and a quantity of its own: delete it if it is none", cell.Quote(e.Name))
		}
		if e.Name == "" {
			b.Failf(at, "the row or column of this cell has no name: name its place")
		} else if table.IsError(at.Cell()) {
			b.Failf(at, "the formula for this place's name gives an error: mend it, or write the name itself")
		}
	}
}

// warnOfNearNames points out a slip that a route list would hide: "Lyon." is a place of its own, with Lyon's supply again.
func (b *builder) warnOfNearNames(s *side) {
	const fewPlaces, shortestName = 300, 5
	first := make(map[string]int, len(s.places))
	keys := make([]string, len(s.places))
	warn := func(i, earlier int) {
		b.Warnf(s.places[i].at, "%s and %s are read as two places: if they are one, spell them alike", cell.Quote(s.places[i].name), cell.Quote(s.places[earlier].name))
	}
	for i, p := range s.places {
		keys[i] = label.Skeleton(p.name)
		if earlier, seen := first[keys[i]]; seen {
			warn(i, earlier)
		} else {
			first[keys[i]] = i
		}
	}
	for i := 0; len(keys) <= fewPlaces && i < len(keys); i++ {
		for k := range i {
			// A slip is on one row; places that differ by a letter or a digit on purpose come again.
			once := len(s.names.List[i].Parts) == 1 != (len(s.names.List[k].Parts) == 1)
			if once && min(len(keys[i]), len(keys[k])) >= shortestName-1 && oneSlipApart(keys[i], keys[k]) && !strings.ContainsFunc(keys[i]+keys[k], unicode.IsDigit) &&
				!strings.Contains(s.places[i].name+s.places[k].name, " ") {
				warn(i, k)
			}
		}
	}
}

// oneSlipApart reports whether two different words become one by adding, changing or swapping a letter.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a != b && (len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0])
}
