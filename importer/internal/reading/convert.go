package reading

import (
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file applies what package unit decides, and puts its findings into words.

// SettleUnits chooses the problem's units. From then on, [Reading.Read] converts the numbers of these ranges to them.
// Of the ranges that are money, the lanes' rates must come first. Each conversion gets a warning, unless counted is set.
func (r *Reading) SettleUnits(numbers []unit.Numbers, counted bool) {
	r.units = unit.SettleFor(r.Span, r.source.Mark, numbers)
	r.failMismatches(r.units.Mismatches)
	if len(r.units.Mismatches) > 0 {
		return
	}
	if rates := r.units.Truckloads; rates != nil {
		r.Warnf(rates.Source.At, "%s is for each truck, so the supplies and demands were read as truckloads: if they are not, add a column or a row \"Truck capacity\"",
			cell.Quote(rates.Source.Text))
	}
	for _, charge := range r.units.Unscaled {
		r.Warnf(charge.Source.At, "%s, but was taken as it stands, since the goods are counted in %s and the rates do not give their whole unit: head them like \"Cost (€/t)\"",
			stated(charge), r.units.Goods.Plural())
	}
	if counted {
		return
	}
	for _, c := range r.units.Conversions {
		r.Warnf(c.From.Source.At, "%s, and was %s%s: add the row \"counted, yes\" to end this warning", stated(c.From), operation(c.Factor), r.purpose(c))
	}
	for _, n := range r.units.Unstated {
		r.Warnf(grid.Spot{Grid: n.Grid, Pos: n.First}, "%s has no unit, and was taken to be in %s, though other quantities were converted: add its unit to its heading",
			r.Where(n.Area), r.units.Goods.Plural())
	}
}

// checkUnits is for a problem whose formulas or format fix what each number means, so that none may be converted.
func (r *Reading) checkUnits() {
	var numbers []unit.Numbers
	for i, a := range r.Areas {
		if role := r.ranges[i].Role; !strings.HasPrefix(role, "Solver's") {
			name := label.WithoutBound(role)
			numbers = append(numbers, unit.Numbers{Area: a, Role: UnitRole(name), Name: name})
		}
	}
	r.units = unit.Settle(r.source.Mark, numbers)
	r.failMismatches(r.units.Mismatches)
	for _, c := range r.units.Conversions {
		r.Failf(c.From.Source.At, "%s, and the numbers of a saved model or a report are not converted: use one unit throughout", r.contrast(c.From, c.To))
	}
}

// UnitRole returns the role of a range from the name that it was read under.
func UnitRole(name string) unit.Role {
	l := label.Parse(name)
	switch isCost := l.Has(label.Cost); {
	case l.Has(label.Measure):
		return unit.Other
	case isCost && l.Has(label.Fixed):
		return unit.Charge
	case isCost && l.Hints(label.Truck):
		return unit.TruckCost
	case l.Has(label.Cost | label.Profit | label.Price):
		return unit.Rate
	case l.Hints(label.Truck):
		return unit.Load
	case l.Has(label.Demand):
		return unit.Demand
	case l.Has(label.Supply | label.Lane), l.Hints(label.Throughput | label.Amount):
		return unit.Quantity
	}
	return unit.Other
}

func (r *Reading) failMismatches(mismatches []unit.Mismatch) {
	for _, m := range mismatches {
		at, both := m.Here.Source.At, r.contrast(m.Here, m.There)
		switch m.Cause {
		case unit.PartlyStated:
			r.Failf(at, "%s has a unit, but %s has none: give every number its unit, or put the unit in the heading", cell.Quote(m.Here.Source.Text), r.cite(m.There.Source, at))
		case unit.OtherCurrency:
			r.Failf(at, "%s, and currencies are not converted: use one currency throughout", both)
		case unit.WorkingTime:
			r.Failf(at, "%s, and the sheet does not say how much of that time is worked: give both for one span of time", both)
		case unit.NoTruckSize:
			r.Failf(at, "%s, and no size of truck is given: add a column or a row \"Truck capacity\", or use one unit throughout", both)
		default:
			r.Failf(at, "%s, and the one unit cannot be converted to the other: use one unit throughout", both)
		}
	}
}

// stated returns a clause such as `"Demand (kg)" is in kg`.
func stated(s unit.Statement) string { return cell.Quote(s.Source.Text) + " is " + inUnit(s) }

func inUnit(s unit.Statement) string {
	if s.Per {
		return "per " + s.Singular()
	}
	return "in " + s.Plural()
}

func (r *Reading) contrast(here, there unit.Statement) string {
	return fmt.Sprintf("%s, but %s is %s", stated(here), r.cite(there.Source, here.Source.At), inUnit(there))
}

// cite quotes a text with its address, as seen from another cell.
func (r *Reading) cite(t unit.Text, from grid.Spot) string {
	switch t.At.Grid {
	case nil:
		return "the rest"
	case from.Grid:
		return cell.Quote(t.Text) + " in " + t.At.String()
	}
	return cell.Quote(t.Text) + " in " + t.At.String() + " " + r.sheetName(t.At.Grid)
}

func operation(f unit.Factor) string {
	if f.Times < f.Over {
		return fmt.Sprintf("divided by %.8g", f.Over/f.Times)
	}
	return fmt.Sprintf("multiplied by %.8g", f.Times/f.Over)
}

func (r *Reading) purpose(c unit.Conversion) string {
	if c.To.Source.At.Grid == nil {
		return ""
	}
	return fmt.Sprintf(", since %s is %s", r.cite(c.To.Source, c.From.Source.At), inUnit(c.To))
}
