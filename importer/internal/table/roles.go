package table

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// RoleOf returns the quantity or price that a heading's words name, plain or not.
func RoleOf(l label.Label) Role {
	supply, demand := l.Has(label.Supply), l.Has(label.Demand)
	floor := l.Extreme() && l.Bound() == label.Low
	switch {
	case l.Has(label.Leftover | label.Fixed | label.Lane):
		return Place
	case l.Has(label.Buy) && l.Has(label.Price|label.Cost):
		return BuyPrice
	case l.Has(label.Sell) && l.Has(label.Price):
		return SellPrice
	case supply == demand || l.Has(label.Cost|label.Profit|label.Price):
		return Place
	case supply && floor:
		return MinSupply
	case supply:
		return Supply
	case floor:
		return MinDemand
	case l.Extreme() && l.Bound() == label.High:
		return MaxDemand
	}
	return Demand
}

// setRole gives a line the role and the bound that a label names.
func (l *Line) setRole(by label.Label) {
	l.Role, l.Bound = RoleOf(by), by.Bound()
	if by.Extreme() && l.Role != BuyPrice && l.Role != SellPrice && (l.Bound == label.Low || l.Bound == label.High) {
		l.Bound = label.Whole
	}
}

// listedNames returns the keys of the names that look like labels, as "Acme Supply" does, but are
// places in some table: one that is a list of places, or that has a plain label for the same thing.
func listedNames(tables []*Table) map[string]bool {
	listed := map[string]bool{}
	for _, t := range tables {
		for _, a := range []*Axis{&t.Rows, &t.Cols} {
			inList := !t.Other(a).has(func(l Line) bool { return !l.Label.Plain }) && t.Other(a).has(func(l Line) bool { return RoleOf(l.Label) != Place })
			plain := map[Role]bool{}
			for _, l := range slices.Concat(a.edges(), t.Other(a).edges()) {
				plain[RoleOf(l.Label)] = plain[RoleOf(l.Label)] || l.Label.Plain
			}
			for _, l := range a.lines {
				if role := RoleOf(l.Label); !l.Label.Plain && role != Place && t.Routes == nil && (inList || plain[role]) {
					listed[label.Key(l.Heading)] = true
				}
			}
		}
	}
	return listed
}

// sorter tells a table's places from its labelled lines and from those that are neither.
type sorter struct {
	*Table
	book   *grid.Book
	listed map[string]bool
	mark   cell.Mark
}

func (s sorter) assignRoles() {
	s.byCorner()
	// Restoring a place on one axis can show that a line of the other is one too.
	for _, step := range []func(*Axis){s.byPlainLabels, s.byLooseLabels, s.restorePlaces, s.restorePlaces, s.byFormulas, s.bySigns, s.bySharedHeading, s.byHints, s.byTitle, s.setAside} {
		step(&s.Cols)
		step(&s.Rows)
	}
}

func (a *Axis) has(test func(Line) bool) bool { return slices.ContainsFunc(a.lines, test) }

func (a *Axis) hasSide(source bool) bool {
	return a.has(func(l Line) bool { return l.Role.labelled() && l.Role.OfSource() == source })
}

func isPlace(l Line) bool { return l.Role == Place }

func (s sorter) byPlainLabels(a *Axis) {
	// Min and Max are an interval's ends only where the rates have such sub-columns too.
	ratesSplit := a.has(func(l Line) bool { return l.sub != "" && (RoleOf(l.Label) == Place || l.Bound == label.Likely) })
	for i := range a.lines {
		switch l := &a.lines[i]; {
		case !l.Label.Plain || RoleOf(l.Label) == Place:
		case l.sub == "":
			l.setRole(l.Label)
		case ratesSplit || RoleOf(l.Label) != Supply && RoleOf(l.Label) != Demand:
			l.Role = RoleOf(l.Label)
		default:
			l.setRole(label.Parse(l.Heading + " " + l.sub))
		}
	}
	triangleEnds(a.lines)
}

// triangleEnds reads "Supply min" and "Supply max" as bounds if "Supply likely" stands with them.
func triangleEnds(lines []Line) {
	for _, middle := range lines {
		if middle.Bound != label.Likely || !middle.Role.labelled() {
			continue
		}
		for i := range lines {
			if l := &lines[i]; l.Role.labelled() && l.Label.Extreme() && l.Label.Stem == middle.Label.Stem {
				l.Role, l.Bound = middle.Role, l.Label.Bound()
			}
		}
	}
}

// byLooseLabels accepts a heading like "Weekly beer demand" at the table's edge, if nothing else has its role.
func (s sorter) byLooseLabels(a *Axis) {
	other := s.Other(a)
	if !other.has(isPlace) {
		return
	}
	var loose []int
	first, last := len(a.lines), -1
	for i, l := range a.lines {
		switch {
		case l.Role != Place || looksAside(l) || l.textual:
		case RoleOf(l.Label) != Place && !s.listed[label.Key(l.Heading)]:
			loose = append(loose, i)
		case l.Heading != "":
			first, last = min(first, i), i
		}
	}
	const mostLoose = 8
	if len(loose) > mostLoose {
		return
	}
	before := slices.Clone(a.lines)
	for _, i := range loose {
		l := before[i]
		if l.sub == "" {
			l.setRole(l.Label)
		}
		l.Role = RoleOf(l.Label)
		inside := i > first && i < last && (s.crosses(a, l) || !other.hasSide(!l.Role.OfSource()))
		if !slices.ContainsFunc(before, l.rivalledBy) && !inside && !other.hasSide(l.Role.OfSource()) {
			l.Doubtful = s.crosses(a, l)
			a.lines[i] = l
		}
	}
}

// rivalledBy reports whether another line claims the same role, as "Supply 2" does beside "Supply 1".
func (l *Line) rivalledBy(o Line) bool {
	return o.Index != l.Index && RoleOf(o.Label) == l.Role && !looksAside(o) && (o.Role != Place || o.Label.Bound() == l.Label.Bound() && o.sub == l.sub)
}

// crosses reports whether a line has a value in one of the other axis's labelled lines, as a place does.
func (s sorter) crosses(a *Axis, l Line) bool {
	for _, o := range s.Other(a).edges() {
		if class := cell.Classify(s.Grid.At(a.Pos(l.Index, o.Index))); o.Role.labelled() && class != cell.Blank && class != cell.Dash && (class != cell.Word || !l.textual) {
			return true
		}
	}
	return false
}

// edges returns the first and last lines, where the labelled ones are.
func (a *Axis) edges() []Line {
	if len(a.lines) <= 2*probeSize {
		return a.lines
	}
	return slices.Concat(a.lines[:probeSize], a.lines[len(a.lines)-probeSize:])
}

// restorePlaces finds the places that bear a label's name, such as a source called Stock.
func (s sorter) restorePlaces(a *Axis) {
	other := s.Other(a)
	for i := range a.lines {
		l := &a.lines[i]
		if !l.Role.labelled() || l.Label.Has(label.Total) || !s.crosses(a, *l) {
			continue
		}
		source := l.Role.OfSource()
		twin := slices.ContainsFunc(a.lines[i+1:], func(o Line) bool {
			return o.Role == l.Role && o.Bound == l.Bound && o.Sign == 0 && !s.crosses(a, o) && (!o.Label.Has(label.Total) || s.isNamesake(a, *l))
		})
		misplaced := other.hasSide(source) && (a.hasSide(!source) && !other.hasSide(!source) || !other.has(isPlace) && !a.Across)
		if twin || misplaced || !a.Across && !other.has(isPlace) && slices.ContainsFunc(a.lines[i+1:], isPlace) {
			l.Role, l.Bound = Place, label.Whole
		}
	}
}
