package baseline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
)

// This file reads a column that only says who serves each customer today.

// assignment is a customer's source, for one product or for all.
type assignment struct{ from, to, product string }

// ReadAssignments gives a problem that has no other shipments those of the first such column: each customer's demand, from its source.
func (r *Reader) ReadAssignments(tables []*facts.Table) {
	for _, t := range tables {
		for _, sources := range t.Columns() {
			if len(r.Problem.Today) == 0 && namesTodaysSources(sources) {
				r.readAssigned(sources)
			}
		}
	}
}

// MayAssign reports whether a table has a column that could name today's sources.
func MayAssign(t *facts.Table) bool { return slices.ContainsFunc(t.Columns(), namesTodaysSources) }

func namesTodaysSources(l *facts.Line) bool {
	return len(l.Axis.Table.Lanes) == 0 && label.HeadsTodaysSource(l.Heading)
}

func (r *Reader) readAssigned(sources *facts.Line) {
	for _, customers := range sources.Axis.Table.Columns() {
		shipments := r.shipmentsOf(r.assignments(sources, customers))
		if len(shipments) == 0 {
			continue
		}
		r.Problem.Today = shipments
		r.Used("Today's shipments", sources.Cells())
		r.Used("Today's shipments", customers.Cells())
		r.Amend()
		if !r.Counted {
			r.Warnf(sources.Axis.Table.Spot(sources.At), "%s was read as who serves each customer today, for all its demand: if it is not meant so, add the row \"Ignore, %s\", and otherwise \"counted, yes\" to end this warning",
				cell.Quote(sources.Heading), r.Address(sources.Cells()))
		}
		return
	}
}

// assignments returns the rows of two columns, if most of them are lanes of the problem and no customer has two sources.
// The others are kept, so that a name that is misspelt is told as a lane with no rate.
func (r *Reader) assignments(sources, customers *facts.Line) (rows []assignment) {
	textAt := func(at grid.Spot) string { return cell.Trim(at.Grid.Settled(at.Pos).String()) }
	cells, sourceOf, lanes := sources.Cells(), map[assignment]string{}, 0
	for p := range cells.Grid.In(cells.Rect) {
		from, to := textAt(sources.Spot(p.Row)), r.Names.PlaceOrCode(textAt(customers.Spot(p.Row)))
		if to == "" || label.IsDash(from) {
			continue
		}
		if name := r.Names.PlaceOrCode(from); name != "" {
			from = name
		}
		variant, _ := r.Names.VariantAt(sources.Axis.Table.By, p)
		customer := assignment{to: to, product: variant.Product}
		other, seen := sourceOf[customer]
		if seen && other != from {
			return nil
		}
		if seen {
			continue
		}
		sourceOf[customer], rows = from, append(rows, assignment{from, to, variant.Product})
		if len(r.Names.Lanes(from, to, variant)) > 0 {
			lanes++
		}
	}
	if 2*lanes <= len(rows) {
		return nil
	}
	return rows
}

func (r *Reader) shipmentsOf(rows []assignment) (shipments []model.ActualShipment) {
	sourceOf := map[assignment]string{}
	for _, a := range rows {
		sourceOf[assignment{to: a.to, product: a.product}] = strings.Clone(a.from)
	}
	for _, d := range r.Problem.Destinations {
		from := cmp.Or(sourceOf[assignment{to: d.Name, product: d.Product}], sourceOf[assignment{to: d.Name}])
		if from == "" || d.Demand == nil || d.Demand.Central() <= 0 || d.Demand.Central() >= model.NoLimitFrom {
			continue
		}
		shipments = append(shipments, model.ActualShipment{From: from, To: d.Name, Product: d.Product, Period: r.Problem.PeriodName(d.Period), Quantity: d.Demand.Central()})
	}
	return shipments
}
