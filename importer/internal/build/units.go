package build

import (
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// numbers lists all the ranges whose units matter, the lanes' rates first.
func (b *builder) numbers() (all []unit.Numbers) {
	if b.PerKm.Grid != nil {
		all = append(all, loneFigure(b.PerKm, unit.RatePerKm))
	}
	for i, o := range b.Objectives {
		for k := range o.Lanes {
			l := &o.Lanes[k]
			if i == 0 && len(b.Distances) > 0 {
				all = append(all, b.numbersOfRates(l, unit.RatePerDistance, o.Name))
				continue
			}
			if l.Factor.Grid != nil {
				all = append(all, loneFigure(l.Factor, unit.RatePerDistance))
			}
			all = append(all, b.numbersOfRates(l, roleOfObjective(o, *l), o.Name))
		}
	}
	for _, l := range b.Distances {
		all = append(all, numbersOf(&l.Series, unit.Distance, l.Title.Name))
	}
	for _, l := range b.Terms {
		if l.Role <= role.TruckCapacity || l.Role == role.MinCharge || l.Role == role.LaneShipmentSize {
			all = append(all, numbersOf(&l.Series, unitRole(l.Role), l.Role.String()))
		}
	}
	if b.Payload.Grid != nil {
		all = append(all, loneFigure(b.Payload, unit.Load))
	}
	if b.ShipmentSize.Grid != nil && b.hasCards {
		all = append(all, loneFigure(b.ShipmentSize, unit.Load))
	}
	for _, l := range b.Lists {
		if l.Implied == 0 && !l.Role.IsCoordinate() && !l.Area().IsEmpty() {
			all = append(all, numbersOf(&l.Series, unitRole(l.Role), l.Role.String()))
		}
	}
	return all
}

func roleOfObjective(o facts.Objective, l facts.Lanes) unit.Role {
	switch {
	case l.Factor.Grid != nil:
		return unit.Distance
	case o.Money:
		return unit.Rate
	case label.Parse(o.Name).Has(label.Distance):
		return unit.Distance
	}
	return unit.Other
}

func unitRole(r role.Role) unit.Role {
	switch r {
	case role.Demand, role.MinDemand, role.MaxDemand:
		return unit.Demand
	case role.Supply, role.MinSupply, role.Throughput, role.Capacity, role.Minimum, role.MinIfUsed:
		return unit.Quantity
	case role.FixedCost, role.LaneFixedCost:
		return unit.Charge
	case role.TruckCost, role.MinCharge:
		return unit.TruckCost
	case role.HoldingCost:
		return unit.Holding
	case role.TruckCapacity, role.ShipmentSize, role.LaneShipmentSize, role.OpeningStock, role.MinStock, role.MaxStock, role.ClosingStock:
		return unit.Load
	}
	return unit.Rate
}

func numbersOf(s *facts.Series, r unit.Role, name string) unit.Numbers {
	heading := unit.Text{Text: s.Heading, At: s.Table.Spot(s.Table.First)}
	if s.Line != nil {
		heading.At = s.Table.Spot(s.Line.At)
	}
	titles := append(unitsBeside(s), titlesOf(s.Table.Table)...)
	return unit.Numbers{Area: s.Area(), Role: r, Name: name, Heading: heading, Titles: titles, ByPeriod: s.RunsOverPeriods()}
}

// unitsBeside returns the text of a column such as "Rate unit" that follows a series, if that is the same in every row.
func unitsBeside(s *facts.Series) []unit.Text {
	if s.Line == nil || s.Line.N+1 == len(s.Line.Axis.Lines) {
		return nil
	}
	next := s.Line.Axis.Lines[s.Line.N+1]
	if !next.Textual || !next.Label.NamesUnits() || next.Varies() {
		return nil
	}
	at := grid.Spot{Grid: s.Sheet(), Pos: next.Cells().First}
	return []unit.Text{{Text: at.Cell().Text, At: at}}
}

// loneFigure is a figure whose label stands before it.
func loneFigure(at grid.Spot, r unit.Role) unit.Numbers {
	n := unit.Numbers{Area: oneCell(at), Role: r}
	if at.Col > 0 {
		before := grid.Spot{Grid: at.Grid, Pos: grid.Pos{Row: at.Row, Col: at.Col - 1}}
		n.Heading = unit.Text{Text: before.Cell().Text, At: before}
	}
	return n
}

func titlesOf(t *table.Table) (titles []unit.Text) {
	for _, title := range t.AllTitles() {
		if title.Distance <= table.Near || title.Distance == table.SheetDistance {
			titles = append(titles, unit.Text{Text: title.Text, At: t.Spot(t.First)})
		}
	}
	return titles
}
