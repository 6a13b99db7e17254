package facts

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
)

// This file holds what the tables say of scenarios and statuses.

// boundByScenario takes a Scenario column that says Low and High for the ends of each row's number.
func (t *Table) boundByScenario() {
	k := t.By[keys.Scenario]
	if k == nil || !label.AreBounds(k.Texts()) {
		return
	}
	bounds := make([]label.Bound, k.Len())
	for i, n := range k.Names {
		bounds[i] = label.Parse(n.Text).Bound()
	}
	boundOf := func(row int) label.Bound {
		if i := k.Of(grid.Pos{Row: row}); i >= 0 {
			return bounds[i]
		}
		return label.Whole
	}
	if t.Routes != nil {
		t.From = t.From.WithBounds(boundOf)
	} else {
		t.Rows.Key = t.Rows.Key.WithBounds(boundOf)
	}
	t.By[keys.Scenario] = nil
	t.Column(role.Scenario).Finding = Finding{Role: role.Description, Harmless: true, Rule: "bounds-column", Reason: "it says which end of its number each row gives"}
}

// StatusColumn returns the column that closes or opens some of a table's sites or lanes, or nil. That of order lines is none.
func (t *Table) StatusColumn() *Line {
	columns := t.Columns()
	i := slices.IndexFunc(columns, func(l *Line) bool { return label.HeadsStatus(l.Heading) })
	if i < 0 || t.holdsOrders() || t.holdsOccurrences() {
		return nil
	}
	cells := columns[i].Cells()
	for _, c := range cells.Grid.In(cells.Rect) {
		if label.SaysClosed(c.Text) || label.SaysOpen(c.Text) {
			return columns[i]
		}
	}
	return nil
}

// holdsOccurrences reports whether a list with no numbers of places or lanes is one of claims, tasks or the like, whose statuses are their own.
func (t *Table) holdsOccurrences() bool {
	if len(t.Lists)+len(t.Lanes) > 0 {
		return false
	}
	namesThem := func(l *Line) bool { return l.Label.Says(label.Occurring) }
	return slices.ContainsFunc(t.Columns(), namesThem) || label.Parse(t.Sheet.Text).Says(label.Occurring)
}

// holdsOrders reports whether a table's rows are single orders or shipments, and not places or lanes.
func (t *Table) holdsOrders() bool {
	numbersOrders := func(l *Line) bool {
		return l.Label.Hints(label.Order) && (l.Label.Hints(label.Code) || l.Form == Codes)
	}
	if slices.ContainsFunc(t.Columns(), numbersOrders) {
		return true
	}
	if t.Routes != nil {
		isPlan := func(s *Series) bool { return s.Role == role.Plan }
		return slices.ContainsFunc(t.Lanes, isPlan) && !slices.ContainsFunc(t.Lanes, func(s *Series) bool { return s.Role.OfLane() })
	}
	isKeyed := t.By[keys.Product] != nil || t.By[keys.Period] != nil
	return t.Has(role.Role.IsDemand) && (t.Column(role.Date) != nil || t.RepeatsRows() && !isKeyed)
}
