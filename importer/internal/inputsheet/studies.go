package inputsheet

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/scenarios"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// The first headings of the tables that this file reads, and of that of groups.
const (
	groupsHeading    = "Group"
	statusesHeading  = "Status"
	scenariosHeading = "Scenario"
	todayHeading     = "Shipped today from"
)

// readStudies comes last, since a scenario is made from all the rest.
func (r *reader) readStudies() {
	if r.Failed() {
		return
	}
	r.readStatuses(r.lists[statusesHeading])
	r.readToday(r.lists[todayHeading])
	r.readScenarios(r.lists[scenariosHeading])
}

func (r *reader) status(at, row grid.Spot) model.Status {
	for _, status := range []model.Status{model.Available, model.KeptOpen, model.Closed} {
		if strings.EqualFold(text(at), status.String()) {
			return status
		}
	}
	r.Failf(row, "%s is no status: write closed, open or available", cell.Quote(text(at)))
	return model.Available
}

func (r *reader) readStatuses(t *table) {
	if t == nil {
		return
	}
	r.expect(t, "From", "To", "Product", "Mode", "Period")
	names := selection.NewNames(r.p, nil)
	for _, record := range t.records {
		at := t.names().cell(record)
		under := func(title string) string { return text(t.column(title).cell(record)) }
		status, from, to := r.status(at, at), under("From"), under("To")
		v := selection.Variant{Product: under("Product"), Carrier: under("Mode"), Period: under("Period")}
		var found bool
		if from != "" && to != "" {
			found = r.setLaneStatus(names.Lanes(from, to, v), v, status)
		} else {
			found = r.setPlaceStatus(from, to, v, status)
		}
		if !found {
			r.Failf(at, "no place and no lane fits this row: spell its names as the tables above do, or delete it")
		}
	}
	slices.Sort(r.p.ClosedLanes)
	r.p.ClosedLanes = slices.Compact(r.p.ClosedLanes)
}

// setLaneStatus takes a blank for no product or no carrier, and not for any.
func (r *reader) setLaneStatus(lanes []int, v selection.Variant, status model.Status) (found bool) {
	for _, lane := range lanes {
		if r.p.LaneProduct(lane) != v.Product || r.p.LaneMode(lane) != v.Carrier {
			continue
		}
		if found = true; status == model.Closed {
			r.p.ClosedLanes = append(r.p.ClosedLanes, lane)
		}
	}
	return found
}

func (r *reader) setPlaceStatus(from, to string, v selection.Variant, status model.Status) (found bool) {
	for i := range r.p.Sources {
		if s := &r.p.Sources[i]; s.Name == from && s.Product == v.Product && r.p.PeriodName(s.Period) == v.Period {
			s.Status, found = status, true
		}
	}
	for j := range r.p.Destinations {
		if d := &r.p.Destinations[j]; d.Name == to && d.Product == v.Product && r.p.PeriodName(d.Period) == v.Period {
			d.Status, found = status, true
		}
	}
	return found
}

func (r *reader) readToday(t *table) {
	if t == nil {
		return
	}
	r.expect(t, "To", "Product", "Mode", "Period", "Quantity", "Freight paid", "Freight by the rate card")
	for _, record := range t.records {
		under := func(title string) grid.Spot { return t.column(title).cell(record) }
		s := model.ActualShipment{
			From: text(t.names().cell(record)), To: text(under("To")), Product: text(under("Product")), Carrier: text(under("Mode")), Period: text(under("Period")),
			Paid: r.optional(under("Freight paid")), Priced: r.optional(under("Freight by the rate card")),
		}
		quantity := r.optional(under("Quantity"))
		if quantity == nil || *quantity < 0 || *quantity >= model.NoLimitFrom {
			r.Failf(t.names().cell(record), "this shipment needs a quantity of 0 or more: write one, or delete the row")
			continue
		}
		s.Quantity = *quantity
		r.p.Today = append(r.p.Today, s)
	}
}

// optional reads a cell that holds a plain number, or is blank, which gives nil.
func (r *reader) optional(at grid.Spot) *float64 {
	if text(at) == "" {
		return nil
	}
	return new(r.exact(at, 0))
}

// changeTitles head the value of each kind of change.
var changeTitles = [...]string{model.Replace: "New value", model.AddAmount: "Amount to add", model.AddShare: "Share to add"}

func (r *reader) readScenarios(t *table) {
	if t == nil {
		return
	}
	r.expect(t, slices.Concat([]string{"What", "Name", "Tier", "Status"}, selectionTitles, changeTitles[:])...)
	var rows [][]grid.Spot
	for _, record := range t.records {
		at := t.names().cell(record)
		i := slices.IndexFunc(r.p.Scenarios, func(s model.Scenario) bool { return s.Name == text(at) })
		if i < 0 {
			i, r.p.Scenarios, rows = len(rows), append(r.p.Scenarios, model.Scenario{Name: text(at)}), append(rows, nil)
		}
		if text(at) == "" {
			r.Failf(at, "the row has no scenario: give it a name")
		}
		if text(t.column("What").cell(record)) != "" {
			r.p.Scenarios[i].Edits, rows[i] = append(r.p.Scenarios[i].Edits, r.edit(t, record)), append(rows[i], at)
		}
	}
	for i := 0; i < len(rows) && !r.Failed(); i++ {
		if edit, err := scenarios.Check(r.p, r.p.Scenarios[i]); err != nil {
			r.Failf(rows[i][edit], "%v", err)
		}
	}
}

func (r *reader) edit(t *table, record int) model.Edit {
	under := func(title string) grid.Spot { return t.column(title).cell(record) }
	edit := model.Edit{What: model.Subject(text(under("What"))), Name: text(under("Name")), Where: r.selection(t, record)}
	if tier := r.optional(under("Tier")); tier != nil {
		edit.Tier = int(*tier)
	}
	if edit.What == model.SubjectStatus {
		edit.Status = r.status(under("Status"), t.names().cell(record))
		return edit
	}
	values := 0
	for how, title := range changeTitles {
		if text(under(title)) == "" {
			continue
		}
		if n := r.number(under(title), true); n != nil {
			edit.How, edit.Value, values = model.Change(how), *n, values+1
		}
	}
	if values != 1 {
		r.Failf(t.names().cell(record), "this row needs one number, under one of %s", strings.Join(changeTitles[:], ", "))
	}
	return edit
}
