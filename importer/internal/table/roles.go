package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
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
}

func (s sorter) assignRoles() {
	if s.byTypeColumn() {
		return
	}
	// Restoring a place on one axis can show that a line of the other is one too.
	for _, step := range []func(*Axis){s.byPlainLabels, s.byLooseLabels, s.restorePlaces, s.restorePlaces, s.byFormulas, s.bySigns, s.byTitle, s.setAside, s.collect} {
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
		rivals := slices.ContainsFunc(before, func(o Line) bool {
			return o.Index != l.Index && RoleOf(o.Label) == l.Role && !looksAside(o) && (o.Role != Place || o.Label.Bound() == l.Label.Bound() && o.sub == l.sub)
		})
		inside := i > first && i < last && (s.crosses(a, l) || !other.hasSide(!l.Role.OfSource()))
		if !rivals && !inside && !other.hasSide(l.Role.OfSource()) {
			l.Doubtful = s.crosses(a, l)
			a.lines[i] = l
		}
	}
}

// crosses reports whether a line has a value in one of the other axis's labelled lines, as a place does.
func (s sorter) crosses(a *Axis, l Line) bool {
	for _, o := range s.Other(a).edges() {
		if class := cell.Classify(s.Grid.At(a.Pos(l.Index, o.Index))); o.Role.labelled() && class != cell.Blank && class != cell.Dash {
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
			return o.Role == l.Role && o.Bound == l.Bound && o.Sign == 0 && !o.Label.Has(label.Total) && !s.crosses(a, o)
		})
		misplaced := other.hasSide(source) && (a.hasSide(!source) && !other.hasSide(!source) || !other.has(isPlace) && !a.Across)
		if twin || misplaced || !a.Across && !other.has(isPlace) && slices.ContainsFunc(a.lines[i+1:], isPlace) {
			l.Role, l.Bound = Place, label.Whole
		}
	}
}

// byFormulas sets aside the lines that total or average the body, whatever their headings say.
func (s sorter) byFormulas(a *Axis) {
	cross := slices.IndexFunc(s.Other(a).lines, isPlace)
	if cross < 0 {
		return
	}
	cross = s.Other(a).lines[cross].Index
	for i := range a.lines {
		l := &a.lines[i]
		p := a.Pos(l.Index, cross)
		n, _ := formula.At(s.book, s.Spot(p))
		inputs, ranged := 0, false
		for _, area := range n.Areas() {
			if area.Grid == s.Grid && s.Contains(area.First) && s.Contains(area.Last) && a.cross(area.First) == cross && a.cross(area.Last) == cross {
				inputs, ranged = inputs+1, ranged || area.First != area.Last
			}
		}
		if adds := n.Text == "SUM" || n.Text == "+" && inputs > 1; inputs > 0 && (ranged || adds && (l.Role != Place || looksAside(*l) || l.Heading == "")) {
			l.Role, l.Derived, s.Summed = Aside, true, s.Summed || adds
		}
	}
}

// bySigns reads a line of signs: the limits come after it, and the plan's totals before it.
func (s sorter) bySigns(a *Axis) {
	for i := range a.lines {
		l := &a.lines[i]
		if l.Sign == 0 || i == 0 || l.Derived {
			continue
		}
		totals := &a.lines[i-1]
		if l.Role == Place && (totals.Role.labelled() || l.Label.Is(label.Total|label.Shipments)) {
			l.Role, l.Derived, s.Summed = Aside, true, true
			continue
		}
		totals.Role, totals.Derived, s.Summed = Aside, true, true
		if l.Role == Place {
			l.Role = s.roleBySign(a, *l)
		}
	}
}

// roleBySign tells unlabelled supplies from demands by their signs.
func (s sorter) roleBySign(a *Axis, l Line) Role {
	other := s.Other(a)
	own, opposite := s.relation(a, l), cell.NoRelation
	if i := slices.IndexFunc(other.lines, func(o Line) bool { return o.Sign != 0 }); i >= 0 {
		opposite = s.relation(other, other.lines[i])
	}
	switch {
	case other.hasSide(true):
		return Demand
	case other.hasSide(false):
		return Supply
	case own == opposite && a.Across, own < opposite && opposite != cell.NoRelation, own == cell.AtMost && opposite == cell.NoRelation:
		return Supply
	}
	return Demand
}

func (s sorter) relation(a *Axis, l Line) cell.Relation {
	for _, o := range s.Other(a).lines {
		if r := cell.RelationOf(s.Grid.At(a.Pos(l.Sign, o.Index)).Text); r != cell.NoRelation {
			return r
		}
	}
	return cell.NoRelation
}

// byTitle reads a list whose title, sheet or file says what its numbers are.
func (s sorter) byTitle(a *Axis) {
	other := s.Other(a)
	if other.has(func(l Line) bool { return l.Role.labelled() }) || a.hasSide(true) || a.hasSide(false) || len(a.lines) > probeSize {
		return
	}
	title, sure := s.listTitle()
	if title == "" {
		return
	}
	for i := range a.lines {
		l := &a.lines[i]
		heading := strings.TrimSpace(l.Heading + " " + l.sub)
		parsed := label.Parse(heading)
		unit := parsed.IsBound() || parsed.Only(label.Total|label.Measure) && !parsed.Has(label.Measure) || l.sub != "" && label.Parse(l.Heading).Only(0)
		if alone := len(a.lines) == 1 && sure && (!looksAside(*l) || l.Label.Has(label.Price)); l.Role == Place && (unit || alone) {
			if !unit {
				heading = ""
			}
			l.Label = label.Parse(title + " " + heading)
			l.setRole(l.Label)
		}
	}
	triangleEnds(a.lines)
}

// listTitle returns a title that names a quantity. It is not sure if it is only inferred, as supply is from "Plants".
func (s sorter) listTitle() (text string, sure bool) {
	titles := append(slices.Clone(s.Titles), SheetTitle(s.book, s.Grid))
	for _, t := range titles {
		if t.Label.Is(label.Objective | label.Lane) {
			return "", false
		}
		if RoleOf(t.Label) != Place {
			return t.Text, true
		}
	}
	for _, t := range titles {
		if source := t.Label.Is(label.From | label.Origin); source != t.Label.Is(label.To|label.Target) {
			if source {
				return "supply", false
			}
			return "demand", false
		}
	}
	return "", false
}

// SheetDistance is the Distance of a title that is the name of a sheet or file.
const SheetDistance = 100

// SheetTitle returns the name of a sheet or a CSV file as a title.
func SheetTitle(book *grid.Book, g *grid.Grid) Title {
	name := g.Name
	if dot := strings.LastIndexByte(name, '.'); book.Separator != 0 && dot > 0 {
		name = name[:dot]
	}
	return Title{name, label.Parse(name), SheetDistance}
}
