package rules

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules for stock and lead times. They speak only in a book that has periods.

// stockLabel reads a heading such as "Holding cost" or "Safety stock".
func stockLabel(l line) *finding {
	t := l.axis.Table
	if t.StockIn(l.Label) == role.None || l.Textual && !l.axis.Across {
		return nil
	}
	if t.Routes != nil && !l.SameForEach(t.From) && !l.SameForEach(t.To) {
		return nil // it is no number of a place
	}
	f := l.labelled()
	if f.Role == role.ClosingStock && l.Label.Extreme() && t.Column(role.Period) != nil {
		f.Role = role.MinStock // "Min closing stock" of each period
	}
	if l.Label.Stock() != label.BareStock {
		return f
	}
	namesOpening := func(o *facts.Line) bool { return o.Label.Stock() == label.OpeningStock }
	if l.axis.Has(namesOpening) {
		return aside("another line gives the opening stock")
	}
	if !l.axis.Across && len(l.axis.other.claimants) > 0 {
		return nil // it may be a source of that name
	}
	return f
}

// underStockTitle reads a heading such as Initial, Max or Capacity in a table titled Inventory.
func underStockTitle(l line) *finding {
	t := l.axis.Table
	if !t.KeepsStock || !l.axis.Across || l.Textual {
		return nil
	}
	if !slices.ContainsFunc(t.OwnTitles(), func(title table.Title) bool { return title.Label.IsAboutStock() }) {
		return nil
	}
	whole := label.Parse(l.Heading + " stock")
	if word := whole.Stock(); word == label.NoStock || word == label.BareStock {
		return nil
	}
	return l.claimBy(whole)
}

// besideHoldingCost reads a heading such as Opening or "Closing balance" in a list that has a holding cost.
func besideHoldingCost(l line) *finding {
	has := func(r role.Role) bool { return l.axis.Has(func(o *facts.Line) bool { return o.Role == r }) }
	if !l.axis.Table.KeepsStock || !l.axis.Across || l.Textual {
		return nil
	}
	r := role.StockIn(label.Parse(l.Heading + " stock"))
	if !l.Label.NamesStartOrEnd() || !has(role.HoldingCost) || has(r) {
		return nil
	}
	return &finding{Role: r, Reason: facts.IsBesideHoldingCost}
}

// leadTime reads the time after which a lane's goods arrive.
func leadTime(b *block) *finding {
	if !b.Table.KeepsStock || b.isBordered() {
		return nil
	}
	if !b.Label.NamesLeadTime() && !b.Title.By.Label.NamesLeadTime() {
		return nil
	}
	return b.as(role.LeadTime)
}
