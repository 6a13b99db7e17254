package build

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/table"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
	"github.com/greyhaul/greyhaul/importer/internal/unit"
)

// This file reads the fuel surcharge: a column, one figure on the card's sheet, or a setting for every card.

var percentage = regexp.MustCompile(`(\d+(?:[.,]\d+)?)\s?%`)

// findSurchargeNotes finds a figure that stands in one cell with its label, such as "Fuel surcharge: 14%", just above or below the rates.
func (b *builder) findSurchargeNotes() {
	const rowsBelow = 6
	for _, l := range b.Leads {
		t := l.Table
		notes := textsAbove(t)
		for p, c := range t.Grid.In(grid.Span(grid.Pos{Row: t.Last.Row + 1}, grid.Pos{Row: t.Last.Row + rowsBelow, Col: t.Last.Col})) {
			notes = append(notes, unit.Text{Text: c.Text, At: t.Spot(p)})
		}
		for _, note := range notes {
			isKnown := slices.ContainsFunc(b.Surcharges, func(s facts.Surcharge) bool { return s.At == note.At })
			if _, isNote := shareInNote(note.Text); isNote && !isKnown {
				b.Surcharges = append(b.Surcharges, facts.Surcharge{Name: note.Text, At: note.At})
			}
		}
	}
}

// shareInNote reads a text that names a fuel surcharge and has just one percentage.
func shareInNote(text string) (float64, bool) {
	if !strings.Contains(text, "%") || !label.NamesFuelSurcharge(text) {
		return 0, false
	}
	figures := percentage.FindAllStringSubmatch(text, -1)
	if len(figures) != 1 {
		return 0, false
	}
	hundredths, err := strconv.ParseFloat(strings.Replace(figures[0][1], ",", ".", 1), 64)
	return hundredths / 100, err == nil
}

// readSurcharge returns the share that is added to the freight of the lane in hand.
func (l *laneReader) readSurcharge() (share uncertain.Number) {
	rate := l.rates[l.p.MoneyObjective].at
	var first grid.Spot
	for _, p := range l.partsOf(l.terms[role.Surcharge]) {
		if p.at.Cell().Kind == grid.Blank {
			continue
		}
		own := l.shareAt(p.at, l.terms[role.Surcharge].seriesAt(p.at).Heading)
		if first.Grid == nil {
			first, share = p.at, own
		} else if !own.Equal(share) {
			l.Failf(p.at, "the fuel surcharge of %s is %s here but %s in %s: make them agree, or give it once", l.name(), p.at.Cell(), first.Cell(), l.WhereIs(first))
		}
	}
	if first.Grid != nil {
		return share
	}
	rates := l.leads.seriesAt(rate)
	if rates == nil {
		return share
	}
	figure, known := l.figures[rates]
	if !known {
		figure = l.surchargeFor(rates)
		l.figures[rates] = figure
	}
	return figure
}

// seriesAt returns the series of a stack that has a cell, or nil.
func (s stack) seriesAt(at grid.Spot) *facts.Lanes {
	for _, v := range s {
		if v.Sheet() == at.Grid && v.Area().Contains(at.Pos) {
			return v.Lanes
		}
	}
	return nil
}

// surchargeFor reads the one figure that holds for some rates: the nearest above them on their sheet, or else the setting.
func (l *laneReader) surchargeFor(rates *facts.Lanes) (share uncertain.Number) {
	var chosen facts.Surcharge
	for _, s := range l.Surcharges {
		onSheet, hasOwn := s.At.Grid == rates.Sheet(), chosen.At.Grid == rates.Sheet()
		if onSheet && (!hasOwn || s.At.Row <= rates.Table.First.Row) || s.ForAll && !hasOwn {
			chosen = s
		}
	}
	if chosen.At.Grid == nil {
		return share
	}
	area := oneCell(chosen.At)
	if l.includesSurcharge(rates, area) {
		l.Explain(area, "the rates include it")
		return share
	}
	share = l.shareAt(chosen.At, chosen.Name)
	if !slices.Contains(l.Areas, area) {
		l.Used(role.Surcharge.String(), area)
		l.tellOfSurcharge(area, chosen.Name, share)
	}
	return share
}

func (l *laneReader) includesSurcharge(rates *facts.Lanes, figure grid.Area) bool {
	saysSo := func(t table.Title) bool { return t.Label.IncludesFuel() }
	if label.Parse(rates.Heading).IncludesFuel() || slices.ContainsFunc(rates.Table.AllTitles(), saysSo) {
		return true
	}
	book := facts.Book{Source: l.source}
	return slices.ContainsFunc(book.Inputs(&rates.Series), figure.Meets)
}

func (l *laneReader) tellOfSurcharge(a grid.Area, name string, share uncertain.Number) {
	if l.Counted || share.High() == 0 {
		return
	}
	l.Warnf(grid.Spot{Grid: a.Grid, Pos: a.First}, "%s is counted, as %s on top of the freight: %s, add the row \"Ignore, %s\", and otherwise \"counted, yes\" to end this warning",
		cell.Quote(name), percent(share), ifIncluded, l.Address(a))
}

func percent(share uncertain.Number) string {
	return fmt.Sprintf("%v%%", tariff.Round(100*share.Central()))
}

// shareAt reads a percentage. One that is neither typed nor formatted as such is in hundredths if it is 1 or more.
func (l *laneReader) shareAt(at grid.Spot, heading string) uncertain.Number {
	if share, known := l.shares[at]; known {
		return share
	}
	c, parser := at.Grid.Settled(at.Pos), cell.Parser{Mark: l.source.Mark}
	l.ledger.Touch(at)
	share, meaning, err := parser.Read(c)
	if noted, isNote := shareInNote(c.Text); isNote {
		share, meaning, err = uncertain.Exact(noted), cell.Number, nil
	}
	isShare := cell.IsPercentage(at)
	isAmount := parser.Currency() != "" || c.Money > 0 || unit.In(heading).IsMoney()
	switch size := max(share.High(), -share.Low()); {
	case err == nil && meaning == cell.Closed:
	case err != nil || meaning != cell.Number || isAmount:
		l.Failf(at, "the fuel surcharge cannot be %s: write a percentage such as 14%%, or add it to the rates", cell.Quote(c.String()))
		share = uncertain.Number{}
	case isShare || size == 0:
	case size >= 1:
		share, _ = unit.Factor{Times: 1, Over: 100}.Apply(share) // a positive factor keeps any number valid
	case strings.Contains(heading, "%"):
		l.Failf(at, "a fuel surcharge of %s may be %s or %v%%: write it with its percent sign", c, percent(share), share.Central())
	}
	if share.Low() <= -1 || share.High() > 1 {
		l.Failf(at, "a fuel surcharge of %s would be %s of the freight: write a percentage up to 100%%, or add it to the rates", c, percent(share))
	}
	l.shares[at] = share
	return share
}

func withSurcharge(price, share uncertain.Number) uncertain.Number {
	if share.Low() == 0 && share.High() == 0 {
		return price
	}
	raised := scale(price, sum(uncertain.Exact(1), share))
	if raised.Kind() == uncertain.KindExact {
		return uncertain.Exact(tariff.Round(raised.Low()))
	}
	return raised
}

// finishSurcharges raises the costs of trucks, and tells the problem what its freight includes.
func (l *laneReader) finishSurcharges() {
	if l.surcharges.Len() == 0 || !isAnyAboveZero(&l.surcharges) && slices.Min(l.surcharges.Level(0, 2)) == 0 {
		return
	}
	var trucks uncertain.Series
	for lane := range l.p.TruckCost.Len() {
		trucks.Append(withSurcharge(l.p.TruckCost.At(lane), l.surcharges.At(lane)))
	}
	l.p.TruckCost, l.p.Surcharge = trucks, l.surcharges
	if trucks.Len() == 0 {
		l.assume("The rates include the fuel surcharge.")
		return
	}
	l.assume("The rates and the costs of trucks include the fuel surcharge.")
}
