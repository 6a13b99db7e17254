package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

const asideWords = label.Total | label.Shipments | label.Leftover | label.Fixed | label.Remark | label.Cost | label.Profit | label.Price

// looksAside reports whether a heading is plainly no place and no quantity, as "Total" and "Fixed cost" are.
func looksAside(l Line) bool {
	return l.Role == Aside || l.Role == Place && l.Label.Is(asideWords) && RoleOf(l.Label) == Place
}

// setAside takes out the lines that are no places.
func (s sorter) setAside(a *Axis) {
	dropOutranked(a.lines)
	s.dropScalars(a)
	named := a.has(func(l Line) bool { return isPlace(l) && l.Heading != "" && !looksAside(l) })
	last := -1
	for i, l := range a.lines {
		if isPlace(l) && l.Heading != "" && !looksAside(l) && !l.textual && !l.Label.Has(label.Total) {
			last = i
		}
	}
	placed, beyond := false, false
	for i := range a.lines {
		l := &a.lines[i]
		switch {
		case !isPlace(*l):
			beyond = beyond || placed && l.Role.labelled()
		case !s.isNoPlace(a, *l, standing{named, i > last, i >= last, beyond}):
			placed = true
		case !beyond && (i <= probeSize || i >= len(a.lines)-probeSize) && s.isNamesake(a, *l):
			placed, l.Doubtful = true, true
		default:
			l.Role = Aside
		}
	}
}

// standing is where a line lies among the others of its axis.
type standing struct {
	// named is set if any place has a name.
	named bool
	// afterPlaces is set after the last line that is surely a place, and atEnd on it too.
	afterPlaces, atEnd bool
	// beyondLabels is set after the labelled lines that follow the places.
	beyondLabels bool
}

// isNoPlace judges a line by its heading and where it lies. A supply or demand of its own speaks for a place.
func (s sorter) isNoPlace(a *Axis, l Line, at standing) bool {
	other, quantified := s.Other(a), s.crosses(a, l)
	switch {
	case quantified && !at.afterPlaces && l.Label.Has(label.Total) && s.tooSmallForTotal(a, l):
		return false
	case looksAside(l):
		return !quantified || at.afterPlaces && other.has(isPlace) || l.Label.Has(label.Total)
	case l.Heading == "" && at.named:
		return !quantified || at.afterPlaces
	case l.isFooting(at.atEnd):
		return true
	case quantified:
		return false
	case l.textual && a.Across:
		return at.beyondLabels || at.afterPlaces || other.hasSide(true) || other.hasSide(false)
	}
	return at.beyondLabels || at.atEnd && (a.isAverage(l) || l.Label.Has(label.Total|label.Fixed))
}

func (a *Axis) isAverage(l Line) bool {
	return l.Label.IsBound() && l.Label.Bound() == label.Likely && l.Index > a.lines[0].Index && !a.has(func(o Line) bool { return o.Label.Bound() == label.Low })
}

// tooSmallForTotal tells a supplier called Total from a total, which exceeds the line before it, or if it is first the line after.
func (s sorter) tooSmallForTotal(a *Axis, l Line) bool {
	i := slices.IndexFunc(a.lines, func(o Line) bool { return o.Index == l.Index })
	neighbour := a.lines[min(1, len(a.lines)-1)]
	if i > 0 {
		neighbour = a.lines[i-1]
	}
	return slices.ContainsFunc(s.Other(a).edges(), func(o Line) bool {
		own, ok := s.number(a, l, o)
		beside, _ := s.number(a, neighbour, o)
		return o.Role.labelled() && ok && (own < beside || i == 0 && own == beside)
	})
}

// isFooting knows a subtotal such as "North total", and a closing line such as "Freight bill:".
func (l Line) isFooting(atEnd bool) bool {
	lastWord := l.Heading[strings.LastIndexByte(l.Heading, ' ')+1:]
	return l.Label.Has(label.Total) && label.Parse(lastWord).Is(label.Total) || atEnd && l.loose && strings.HasSuffix(l.Heading, ":")
}

// dropOutranked keeps the plainest of the lines that claim one role: "Supply" before "Total supply" or "Supply shipped".
func dropOutranked(lines []Line) {
	rank := func(l Line) int {
		switch {
		case l.Sign != 0:
			return 0
		case l.Label.Has(label.Shipments):
			return 3
		case l.Label.Has(label.Total):
			return 2
		}
		return 1
	}
	best := map[Role]int{}
	for _, l := range lines {
		if r, seen := best[l.Role]; l.Role.labelled() && (!seen || rank(l) < r) {
			best[l.Role] = rank(l)
		}
	}
	for i, l := range lines {
		if l.Role.labelled() && rank(l) > max(best[l.Role], 1) {
			lines[i].Role = Aside
		}
	}
}

// dropScalars sets aside a labelled line with one number in it, such as "Total supply, 600" under a table.
func (s sorter) dropScalars(a *Axis) {
	other := s.Other(a)
	for i := range a.lines {
		l := &a.lines[i]
		if !l.Role.labelled() || !l.Label.Has(label.Total) && !l.loose && !other.hasSide(l.Role.OfSource()) {
			continue
		}
		places, filled := 0, 0
		for _, o := range other.lines {
			if isPlace(o) && !looksAside(o) {
				if places++; s.Grid.At(a.Pos(l.Index, o.Index)).String() != "" {
					filled++
				}
			}
		}
		if filled <= 1 && places != 1 && (places > 0 || !a.Across) && (l.Label.Has(label.Total) || other.hasSide(l.Role.OfSource())) {
			l.Role, l.Derived = Aside, true
		}
	}
}

// collect sorts the lines into the axis's public lists.
func (s sorter) collect(a *Axis) {
	for i, l := range a.lines {
		// A trapezoid has two likely values.
		if i > 0 && l.Bound == label.Likely && a.lines[i-1].Bound == label.Likely && a.lines[i-1].Heading == l.Heading {
			a.lines[i-1].Bound, a.lines[i].Bound = label.LikelyLow, label.LikelyHigh
		}
	}
	for _, l := range a.lines {
		if l.Role == Aside {
			a.Aside = append(a.Aside, l)
		} else if l.Role != Place {
			a.Labelled = append(a.Labelled, l)
		}
	}
	a.Places = gather(slices.DeleteFunc(slices.Clone(a.lines), func(l Line) bool { return !isPlace(l) }))
	if a.Across || len(a.tiers) < 2 {
		return
	}
	for _, tier := range a.tiers[1:] {
		names := make([]string, a.Places.Len())
		for i, e := range a.Places.List {
			names[i] = s.Grid.At(a.Pos(e.Parts[0].Index, tier)).String()
		}
		a.Places.aliases = append(a.Places.aliases, names)
	}
}

// byTypeColumn reads a list of all places, in which a column says of each whether its number is a supply or a demand.
func (s sorter) byTypeColumn() bool {
	numbers := slices.DeleteFunc(slices.Clone(s.Cols.lines), func(l Line) bool { return len(s.Cols.lines) > 1 && !l.Label.Only(0) && !l.Label.IsBound() })
	for _, tier := range s.Rows.tiers[min(1, len(s.Rows.tiers)):] {
		var byRole [Aside][]Line
		for _, l := range s.Rows.lines {
			role := typeOfPlace(label.Parse(s.Grid.At(at(l.Index, tier)).Text))
			if byRole[role] = append(byRole[role], l); role == Place {
				break
			}
		}
		if len(byRole[Place]) > 0 || len(byRole[Supply]) == 0 || len(byRole[Demand]) == 0 || len(numbers) == 0 || RoleOf(numbers[0].Label) != Place {
			continue
		}
		for role, lines := range byRole {
			if len(lines) == 0 {
				continue
			}
			for _, column := range numbers {
				column.Role, column.Bound, column.Places = Role(role), column.Label.Bound(), gather(lines)
				s.Cols.Labelled = append(s.Cols.Labelled, column)
			}
		}
		s.Rows.Places, s.Cols.Places = new(Places), new(Places)
		return true
	}
	return false
}

func typeOfPlace(l label.Label) Role {
	switch source, destination := l.Has(label.From|label.Origin), l.Has(label.To|label.Target); {
	case !l.Plain:
		return Place
	case RoleOf(l) != Place || source == destination:
		return RoleOf(l)
	case source:
		return Supply
	}
	return Demand
}
