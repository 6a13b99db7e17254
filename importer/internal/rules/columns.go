package rules

import (
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/evidence"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules for a route list's columns. One that none of them claims holds a number for each lane.

// wordsColumn takes out remarks, and codes such as "Lane ID".
func wordsColumn(l line) lineSays {
	switch {
	case l.Textual && !l.Label.Is(label.Objective|label.Supply|label.Demand), l.Label.Is(label.Remark):
		return harmless(evidence.Labelled, "it holds remarks")
	case l.Label.Has(label.Place) && l.Label.Only(label.AnyPlace|label.Lane), l.Label.Has(label.From|label.To) && l.Label.Only(label.From|label.To), l.countsRows():
		return harmless(evidence.Labelled, "it numbers the rows")
	}
	return nothing
}

// countsRows reports whether a column before the rates goes up by one from row to row.
func (l line) countsRows() bool {
	const fewest = 4
	list := l.a.t.Routes.List
	if l.i > 0 || len(list) < fewest && l.Heading != "#" || l.namesNumbers() || len(l.a.Lines) == 1 {
		return false
	}
	at := func(r table.Route) float64 { return l.a.t.Grid.At(grid.Pos{Row: int(r.Row), Col: l.Index}).Number }
	for k := 1; k < len(list); k++ {
		if at(list[k]) != at(list[k-1])+1 {
			return false
		}
	}
	return true
}

// repeatedQuantity finds the supplies and demands that come again on each row. A bare Capacity is the lane's.
func repeatedQuantity(l line) lineSays {
	switch by := l.Label; {
	case table.RoleOf(by) == table.Place || table.AttributeOf(by) != table.Place || wordsColumn(l) != nothing, by.Hints(label.Order) && by.Extreme():
	case by.Has(label.Capacity) && by.Has(label.To|label.Target):
		return aside(evidence.Labelled, "a destination has no capacity: head it Max demand, or Throughput for a hub")
	case !by.Has(label.Capacity) || by.Has(label.AnyPlace) || by.Hints(label.Making) || strings.Contains(by.Stem, "supply"):
		return lineSays{Role: l.claimBy(by), Weight: evidence.Labelled}
	}
	return nothing
}

// repeatedAttribute finds a place's cost or throughput that comes again on each of its rows. A bare Fixed cost or Variable cost is the lane's.
func repeatedAttribute(l line) lineSays {
	t, role := l.a.t, table.AttributeOf(l.Label)
	switch {
	case role == table.Place || role >= table.Latitude || l.Textual:
		return nothing
	case role == table.FixedCost && !l.Label.Has(label.AnyPlace):
		return nothing
	case role == table.HandlingCost:
		besideRates := l.a.Has(func(o table.Line) bool {
			return o.Label.Has(label.Cost|label.Profit) && table.AttributeOf(o.Label) == table.Place
		})
		inTotal := l.a.Has(func(o table.Line) bool { return o.Label.Has(label.Total) && o.Label.Has(label.Cost) })
		if !besideRates || inTotal || !l.Label.Hints(label.Handling|label.Making) {
			return nothing
		}
	}
	if !t.SameForEach(l.Index, t.Routes.From) && !t.SameForEach(l.Index, t.Routes.To) {
		return nothing
	}
	c := l.claimBy(l.Label)
	c.Role = role
	return lineSays{Role: c, Weight: evidence.Labelled}
}
