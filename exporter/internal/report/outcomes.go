package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// This file has what the sheets of the scenarios and of the baseline share: both compare outcomes.

// StatusOf returns an outcome's status, with the meanings that a problem's has.
func StatusOf(o *result.Outcome) engine.Status {
	switch {
	case o.Infeasible:
		return engine.Infeasible
	case o.Plan == nil:
		return engine.Failed
	case o.Shortage() > 0:
		return engine.Short
	case o.Gap != nil:
		return engine.Feasible
	}
	return engine.Optimal
}

// roundAmount writes a total for a manager: without its cents, once it is large.
func (r *report) roundAmount(v float64) string {
	if math.Abs(v) >= 1000 {
		v = math.Round(v)
	}
	return r.currency.Amount(toCents(v))
}

// amountAndShare returns a sum with its share of a total, like "$1,250 (8%)".
func (r *report) amountAndShare(v, of float64) string {
	if of == 0 {
		return r.roundAmount(v)
	}
	return r.roundAmount(v) + " (" + words.Percent(math.Abs(v/of)) + ")"
}

// wholeTotals returns how to show some totals and their differences: as whole numbers, if one of them is large and this is no CSV file.
func (r *report) wholeTotals(outcomes ...*result.Outcome) func(float64) table.Cell {
	isLarge := func(o *result.Outcome) bool { return o.Plan != nil && math.Abs(o.Total()) >= 10_000 }
	if r.full || !slices.ContainsFunc(outcomes, isLarge) {
		return amount
	}
	return estimate
}

// totalPerUnit is blank if nothing is delivered.
func totalPerUnit(o *result.Outcome) table.Cell {
	if o.Delivered() == 0 {
		return table.Cell{}
	}
	return rate(o.Total() / o.Delivered())
}

// partsOf returns the kinds of cost that any of some outcomes has, and each outcome's amount of each.
func (r *report) partsOf(outcomes ...*result.Outcome) (names []string, amounts []map[string]float64) {
	for _, o := range outcomes {
		parts := map[string]float64{}
		if o.Plan != nil {
			for _, kind := range r.costKinds(o.Plan) {
				if parts[kind.name] = kind.levels[0]; !slices.Contains(names, kind.name) {
					names = append(names, kind.name)
				}
			}
		}
		amounts = append(amounts, parts)
	}
	return names, amounts
}

// siteChanges returns the sites that are open only after, and those that are open only before.
func siteChanges(before, after *result.Outcome) (opened, closed []string) {
	without := func(names, others []string) []string {
		return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(others, name) })
	}
	return without(after.OpenSites(), before.OpenSites()), without(before.OpenSites(), after.OpenSites())
}

// movedCustomers counts the places among some moves, whatever their products.
func movedCustomers(moves []result.Move) int {
	return len(distinct(len(moves), func(i int) string { return moves[i].Customer }))
}

// moveCells appends a move under the titles of [report.moveTitles].
func (r *report) moveCells(cells []table.Cell, move result.Move) []table.Cell {
	source := func(name string) table.Cell {
		if name == "" {
			return table.String("not served").With(table.Flagged)
		}
		return table.String(name)
	}
	return append(r.placeCells(cells, move.Customer, move.Product), source(move.From), source(move.To), quantity(move.Quantity))
}

func (r *report) moveTitles(before, after string) []string {
	return append(r.withProductTitle("Customer"), before, after, r.unit.Title())
}

// shipmentsOf lists the lanes of some outcomes, for a CSV file.
func (r *report) shipmentsOf(name string, labels []string, outcomes []*result.Outcome) *table.Table {
	return &table.Table{
		Name: name, Columns: table.Header(6, "Plan", "From", "To", "Carrier", "Product", "Period", "Units"),
		Rows: func(yield func([]table.Cell) bool) {
			for k, o := range outcomes {
				for i := 0; o.Plan != nil && i < len(o.Plan.Shipments); i++ {
					p, s := o.Problem, &o.Plan.Shipments[i]
					from, to := p.Lanes.Ends(s.Lane)
					cells := table.Strings(labels[k], p.Sources[from].Name, p.Destinations[to].Name, p.LaneMode(s.Lane), p.LaneProduct(s.Lane), p.PeriodName(p.LanePeriod(s.Lane)))
					if !yield(append(cells, quantity(s.Quantity[0]))) {
						return
					}
				}
			}
		},
	}
}

// atCentreNote is for the sheets whose figures are single numbers, where the problem's are not.
func (r *report) atCentreNote() string {
	if r.levels == 1 {
		return ""
	}
	return "All figures are at central values: every uncertain number " + atCentralValue + "."
}
