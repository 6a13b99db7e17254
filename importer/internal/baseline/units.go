package baseline

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file brings today's numbers to the problem's units.

// goodsOf describes quantities, which are in the demands' unit unless they state one.
func goodsOf(s *facts.Series) unit.Numbers { return numbersOf(s, unit.Demand, role.Demand.String()) }

// moneyOf describes what was paid, which like the cost of a truck is for no unit of goods or of time.
func moneyOf(s *facts.Series) unit.Numbers { return numbersOf(s, unit.TruckCost, "Freight paid") }

func numbersOf(s *facts.Series, r unit.Role, name string) unit.Numbers {
	n := unit.Numbers{Area: s.Area(), Role: r, Name: name, Heading: unit.Text{Text: s.Heading, At: s.Table.Spot(s.Table.First)}}
	if s.Line != nil {
		n.Heading.At = s.Table.Spot(s.Line.At)
	}
	for _, title := range s.Table.Titles {
		if title.Distance <= table.Near {
			n.Titles = append(n.Titles, unit.Text{Text: title.Text, At: s.Table.Spot(s.Table.First)})
		}
	}
	return n
}

// convert reports whether a series can be read in the problem's units. If not, it is left out with a warning.
func (r *Reader) convert(s *facts.Series, numbers unit.Numbers) bool {
	clash := r.TryUnits(numbers, r.Counted)
	if clash != "" {
		r.Suspect(s.Area(), s.Heading, clash+", so it is no part of the baseline")
	}
	return clash == ""
}

// inOrderOfTrust puts first what is surely today's, and of a list's columns those whose unit is the problem's, or can be converted to it.
func (r *Reader) inOrderOfTrust(series []*facts.Series) []*facts.Series {
	rank := func(s *facts.Series) int {
		factor, convertible := r.FactorTo(s.Heading, nil)
		switch stated := unit.In(s.Heading).Of.Stated(); {
		case s.Form == facts.Shipped:
			return 4
		case !convertible:
			return 3
		case !stated || r.Problem.Unit == "":
			return 2
		case !factor.IsOne():
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(series), func(a, b *facts.Series) int { return cmp.Compare(rank(a), rank(b)) })
}
