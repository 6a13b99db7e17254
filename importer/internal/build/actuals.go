package build

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/baseline"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/keys"
	"github.com/greyhaul/greyhaul/importer/internal/period"
	"github.com/greyhaul/greyhaul/importer/internal/role"
	"github.com/greyhaul/greyhaul/importer/internal/tariff"
)

// This file applies Plan for and the rate cards to today's shipments, which are read once the problem is built.

// actuals is what the builder keeps for them.
type actuals struct {
	// tables holds those that have such shipments, and dates the column of each that has one.
	tables []*facts.Table
	dates  map[*facts.Table]dateColumn
	// cards holds each lane's, with the surcharge in it.
	cards map[int]tariff.Card
}

func (b *builder) findActuals() {
	if len(b.Leads) == 0 {
		return
	}
	b.actuals = actuals{dates: map[*facts.Table]dateColumn{}, cards: map[int]tariff.Card{}}
	for _, t := range keys.Around(b.Tables, b.Leads[0].Table.Index) {
		if !slices.ContainsFunc(t.Lanes, baseline.Holds) {
			continue
		}
		b.actuals.tables = append(b.actuals.tables, t)
		if column := t.Column(role.Date); column != nil && t.Routes != nil && b.PlanFor.Text != "" {
			b.actuals.dates[t] = readDates(t.Grid, column.Index, t.Routes.Rows)
		}
	}
}

// keepCard keeps the card of the lane in hand, if there are shipments to price.
func (l *laneReader) keepCard(card tariff.Card) {
	if len(l.actuals.tables) > 0 && !card.IsOneRate() {
		l.actuals.cards[len(l.p.Lanes.To)] = card
	}
}

// forActuals returns what the reader of today's shipments needs to know.
func (b *builder) forActuals() (o baseline.Orders) {
	if len(b.actuals.cards) > 0 {
		o.Price = b.priceActual
	}
	if _, isTypical := period.Typical(b.PlanFor.Text); len(b.actuals.dates) == 0 || isTypical {
		return o
	}
	first, last, ok := b.plannedRange()
	if !ok {
		return o
	}
	isPlanned := func(date period.Period) bool { return date.IsDated() && date.IsBetween(first, last) }
	for _, t := range b.actuals.tables {
		b.checkActuals(t, isPlanned)
	}
	o.Keeps = func(at grid.Spot) (string, bool) {
		for t, dates := range b.actuals.dates {
			if t.Grid == at.Grid && t.Contains(at.Pos) {
				return b.periodHolding(dates.at(at)), isPlanned(dates.at(at))
			}
		}
		return "", true
	}
	return o
}

// plannedRange returns the first and the last period that Plan for selects.
func (b *builder) plannedRange() (first, last period.Period, ok bool) {
	if b.orders != nil && len(b.orders.periods) > 0 {
		return b.orders.periods[0], b.orders.periods[len(b.orders.periods)-1], true
	}
	return b.chosenRange()
}

// periodHolding returns the name of the problem's period that a date lies in, if there is one.
func (b *builder) periodHolding(date period.Period) string {
	for i, p := range b.horizon.Periods {
		if date.IsDated() && p.Contains(date.First()) {
			return b.horizon.Names[i]
		}
	}
	return ""
}

// checkActuals tells of what Plan for leaves out of a list of shipments. If nothing else has dates, it must keep some.
func (b *builder) checkActuals(t *facts.Table, isPlanned func(period.Period) bool) {
	dates, isDated := b.actuals.dates[t]
	if !isDated {
		return
	}
	var kept, undated lineCount
	column := t.Column(role.Date)
	for _, row := range t.Routes.Rows {
		switch at := column.Spot(row); {
		case !dates.at(at).IsDated():
			undated.add(at)
		case isPlanned(dates.at(at)):
			kept.add(at)
		}
	}
	if dates.doubt != "" {
		b.Warnf(dates.doubtAt, "the baseline may have the wrong shipments, since %s", dates.doubt)
	}
	if undated.count > 0 {
		b.Warnf(undated.first, "the shipments that have no date were left out of the baseline (%d of them): write each like 2026-10-04", undated.count)
	}
	const nothing = "Plan for is %s, which selects none of the shipments in %s, so there is no baseline: choose a period that they have, or add the row \"Ignore, %s\""
	switch isOnlyUse := b.orders == nil && !b.hasPeriods(); {
	case kept.count > 0:
	case isOnlyUse && b.PlanFor.At.Grid != nil:
		b.Failf(b.PlanFor.At, nothing, cell.Quote(b.PlanFor.Text), b.Where(t.Area), b.Address(column.Cells()))
	default:
		b.Warnf(t.Spot(column.At), nothing, cell.Quote(b.PlanFor.Text), b.Where(t.Area), b.Address(column.Cells()))
	}
}

// priceActual prices one of today's shipments by its lane's card.
func (b *builder) priceActual(lane int, quantity float64) (float64, bool) {
	card, hasCard := b.actuals.cards[lane]
	if !hasCard {
		return 0, false
	}
	rate, unpriced := card.Rate(tariff.NewShipments([]float64{tariff.Round(quantity)}))
	if unpriced > 0 {
		rate = b.p.Objectives[b.p.MoneyObjective].Rates.At(lane)
		b.Warnf(grid.Spot{}, "the rate card has no band for some of today's shipments, so the baseline prices those at their lanes' rates: widen the bands")
	}
	return rate.Central() * quantity, true
}
