package table

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// byCorner reads a corner like "Supply \ Demand", which labels the column under it and the row beside it.
func (s sorter) byCorner() {
	if len(s.Rows.lines) < 2 || len(s.Cols.lines) < 2 {
		return
	}
	row, col := &s.Rows.lines[0], &s.Cols.lines[0]
	corner := at(row.Index, col.Index)
	text := s.Grid.At(corner).Text
	under, beside, _ := strings.Cut(strings.ReplaceAll(text, "/", `\`), `\`)
	// "Demand/Supply" need not follow the order of rows and columns.
	if row.Heading+col.Heading != "" || !namesBothSides(label.Parse(text)) || RoleOf(label.Parse(under)) != Supply && !strings.Contains(text, `\`) {
		return
	}
	col.Heading, col.At, col.Label = strings.TrimSpace(under), corner, label.Parse(under)
	row.Heading, row.At, row.Label = strings.TrimSpace(beside), corner, label.Parse(beside)
}

// bySharedHeading finds the one column of a list that holds supplies and demands alike.
func (s sorter) bySharedHeading(a *Axis) {
	for i := range a.lines {
		if l := &a.lines[i]; a.Across && l.Role == Place && namesBothSides(l.Label) && !l.textual && !a.hasSide(true) && !a.hasSide(false) {
			l.Role, l.BothSides = Supply, true
		}
	}
}

func namesBothSides(l label.Label) bool {
	return l.Has(label.Supply) && l.Has(label.Demand) && l.Only(label.Supply|label.Demand)
}

// byHints takes the last line, headed "Production" or "bj", for the border that a table lacks.
func (s sorter) byHints(a *Axis) {
	other := s.Other(a)
	role := a.hintedRole()
	if role == Place || a.hasSide(role.OfSource()) || other.hasSide(role.OfSource()) {
		return
	}
	if opposite := other.hintedRole(); other.hasSide(!role.OfSource()) || opposite != Place && opposite != role {
		l := &a.lines[len(a.lines)-1]
		l.Role, l.Doubtful = role, true
	}
}

func (a *Axis) hintedRole() Role {
	if len(a.lines) < 2 {
		return Place
	}
	switch l := a.lines[len(a.lines)-1]; {
	case l.Role != Place || !l.Label.Only(label.Sell) || l.Label.Hints(label.Produced) == l.Label.Hints(label.Consumed):
		return Place
	case l.Label.Hints(label.Produced):
		return Supply
	}
	return Demand
}
