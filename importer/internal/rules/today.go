package rules

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
)

// This file holds the rules that find today's shipments, and what was paid for them. Like any plan, they are never rates.

func today(form facts.Form, reason string) *finding {
	return &finding{Role: role.Plan, Form: form, Reason: reason, Harmless: true}
}

// freightPaid finds a column such as "Freight paid" beside a column of goods.
func freightPaid(b *block) *finding {
	if b.IsMatrix() || !b.Table.Cols.Has(holdsGoods) {
		return nil
	}
	isTotal := b.Label.Is(label.Total) && b.Label.Has(label.Cost) && b.titledToday() == label.ShippedToday
	if !b.Label.NamesFreightPaid() && !isTotal {
		return nil
	}
	return today(facts.Paid, "it is what was paid for past shipments")
}

func holdsGoods(l *facts.Line) bool {
	return l.Role == role.None && (label.HeadsGoods(l.Heading) || label.TodayIn(l.Heading) != label.NotToday)
}

// todaysShipments finds a block or a column that is headed as today's, or is the goods in a list that is titled so.
func todaysShipments(b *block) *finding {
	said := b.saidToday()
	switch {
	case said == label.NotToday:
		return nil
	case said == label.OnlyToday && !b.isSparserThanRates() && !b.meetsDemands():
		return nil // they may be today's rates
	case b.isBordered() && !b.beside((*block).holdsMoney):
		return nil // the title is that of a whole problem
	case said == label.OnlyShipped && b.IsMatrix() && !b.beside((*block).holdsMoney):
		return nil
	case said == label.OnlyShipped:
		return today(facts.Shipped, isPlan)
	case said == label.OnlyToday:
		return today(facts.Current, isPlan)
	}
	return today(facts.Today, isPlan)
}

// saidToday weighs a block's own heading first, and then its table's titles.
func (b *block) saidToday() label.Todays {
	if b.IsMatrix() {
		return b.titledToday()
	}
	own, titled := label.TodayIn(b.Heading), b.titledToday()
	isPaidFor := slices.ContainsFunc(b.Table.Lanes, func(s *facts.Series) bool { return s.Form == facts.Paid })
	ofOnePeriod := b.Line.Period != "" && titled == label.ShippedToday && !b.Label.NamesRates()
	switch {
	case own == label.NotToday && !label.HeadsGoods(b.Heading) && !ofOnePeriod:
		return label.NotToday
	case isPaidFor, titled == label.ShippedToday:
		return label.ShippedToday
	case own != label.NotToday:
		return own
	case titled == label.OnlyToday && !b.Table.Cols.Has(func(l *facts.Line) bool { return l.Label.NamesRates() }):
		return label.ShippedToday
	case titled == label.OnlyShipped:
		return titled
	}
	return label.NotToday // on a sheet called Baseline, the flows beside the rates are a solver's
}

// titledToday reads the nearest title that says anything, or the name of a sheet that has no other lanes.
func (b *block) titledToday() label.Todays {
	for _, title := range b.Table.Titles {
		if title.Distance > table.Near || title.Label.Is(label.AnyPlace) && title.Label.Only(label.AnyPlace) {
			continue
		}
		if said := label.TodayIn(b.withoutProduct(title.Text)); said != label.NotToday || title.Label.Has(label.Objective|label.Shipments) {
			return said
		}
	}
	if b.beside(func(o *block) bool { return o.Table != b.Table && o.Sheet() == b.Sheet() }) {
		return label.NotToday
	}
	return label.TodayIn(b.withoutProduct(b.Table.Sheet.Text))
}

// withoutProduct takes out of a title the one product that the block is for.
func (b *block) withoutProduct(title string) string {
	if product := b.Only(keys.Product); product != "" {
		return strings.Replace(label.Key(title), product, "", 1)
	}
	return title
}

// isSparserThanRates reports whether a block leaves a good part of the lanes that have rates unused.
func (b *block) isSparserThanRates() bool {
	const mostUsed = 0.8
	used, _ := b.countUpTo(-1)
	return b.beside(func(o *block) bool {
		if !o.isRates() || !o.Title.IsMoney() && !o.isBordered() {
			return false
		}
		rated := 0
		for _, c := range o.Sheet().In(o.Area().Rect) {
			if cell.Classify(c) == cell.Value {
				rated++
			}
		}
		return float64(used) <= mostUsed*float64(rated)
	})
}

// meetsDemands reports whether a block beside some rates adds up to the quantities at one end of its lanes.
func (b *block) meetsDemands() bool {
	if b.From.Len() < 2 || b.To.Len() < 2 || !b.beside((*block).isRates) {
		return false
	}
	return b.fits(b.To, true) || b.fits(b.From, true)
}

// nameStatuses takes the columns that close sites or lanes out of those that merely hold words.
func nameStatuses(book *facts.Book) {
	for _, t := range book.Tables {
		if l := t.StatusColumn(); l != nil && l.Reason != facts.IsPinned {
			l.Finding = finding{Role: role.Description, Rule: "status-column", Reason: "it says which of its rows are open or closed"}
		}
	}
}
