package table

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/formula"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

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
			l.Role, l.Derived, s.Summed = Aside, true, s.Summed || adds && inputs == len(n.Areas())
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
		unit := parsed.IsBound() || parsed.Only(label.Total) || l.sub != "" && label.Parse(l.Heading).Only(0)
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
	l := label.Parse(name)
	if undated := label.Parse(strings.Trim(name, "0123456789-_. ")); undated.Plain && undated.Bound() != label.Whole {
		l = undated // low-2026
	}
	return Title{name, l, SheetDistance, book.Separator != 0 && len(book.Sheets) > 1}
}
