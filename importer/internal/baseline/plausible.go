package baseline

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/facts"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
	"github.com/greyhaul/greyhaul/importer/internal/label"
	"github.com/greyhaul/greyhaul/importer/internal/selection"
)

// This file keeps out of the baseline what was never shipped. Only the shares count there, so any numbers would give a saving that looks right.

// isPlausible reports whether a series' numbers can be today's shipments. If not, it is left out with a warning.
func (r *Reader) isPlausible(s *facts.Series, shipments []model.ActualShipment, first grid.Spot) bool {
	// A bare heading must have about the demands under it. A clear one may have a year's shipments, or a week's.
	const aboutTheDemands, farOff = 3, 60
	times := r.timesTheDemands(shipments)
	isOffBy := func(factor float64) bool { return times > factor || times < 1/factor }
	switch {
	case first.Grid.Style(first.Cell()).Time != grid.NoTime:
		r.Explain(s.Area(), "it holds dates")
		return false
	case s.Form == facts.Current && (isOffBy(aboutTheDemands) || r.areNearTheRates(shipments) && !isWholePlan(r.Problem, shipments)):
		r.Suspect(s.Area(), s.Heading, "it may hold rates as well as today's shipments: head it Current volume if it holds shipments")
		return false
	case s.Form == facts.Today && isOffBy(farOff) && !r.Counted:
		r.Warnf(first, "today's shipments are over %d times more or less than their customers' demand, and were used as shares: check that they are quantities, state their unit, or add the row \"counted, yes\" to end this warning", farOff)
	}
	return true
}

// timesTheDemands returns what the listed customers receive over what they want, in one period or in all, whichever is nearer.
// It is 1 if they have no demands to compare with.
func (r *Reader) timesTheDemands(shipments []model.ActualShipment) float64 {
	demand := map[string]float64{}
	for _, d := range r.Problem.Destinations {
		if d.Demand != nil {
			demand[d.Name] += d.Demand.Central()
		}
	}
	received, wanted, listed := 0.0, 0.0, map[string]bool{}
	for _, s := range shipments {
		if demand[s.To] <= 0 {
			continue
		}
		received += s.Quantity
		if !listed[s.To] {
			listed[s.To], wanted = true, wanted+demand[s.To]
		}
	}
	if wanted == 0 || wanted >= model.NoLimitFrom {
		return 1
	}
	ofAll := received / wanted
	ofOne := ofAll * float64(max(len(r.Problem.Periods), 1))
	return max(ofAll, min(ofOne, 1))
}

// areNearTheRates reports whether most of the numbers differ from their lanes' rates no more than an earlier quote would.
func (r *Reader) areNearTheRates(shipments []model.ActualShipment) bool {
	const near = 0.3
	rates, count := &r.Problem.Objectives[r.Problem.MoneyObjective].Rates, 0
	for _, s := range shipments {
		isNear := func(lane int) bool { return math.Abs(s.Quantity-rates.At(lane).Central()) <= near*s.Quantity }
		if slices.ContainsFunc(r.Names.Lanes(s.From, s.To, selection.Variant{Product: s.Product, Carrier: s.Carrier, Period: s.Period}), isNear) {
			count++
		}
	}
	return 2*count > len(shipments)
}

// cancelledRows returns the rows of a list that a column such as Status calls cancelled, with a warning.
func (r *Reader) cancelledRows(s *facts.Series) map[int]bool {
	rows := map[int]bool{}
	for _, l := range s.Table.Columns() {
		if s.IsMatrix() || !label.HeadsStatus(l.Heading) && !l.Label.Heads(label.Condition) {
			continue
		}
		cells, count := l.Cells(), 0
		for p, c := range cells.Grid.In(cells.Rect) {
			if label.Parse(c.Text).Says(label.Cancelled) {
				rows[p.Row], count = true, count+1
			}
		}
		if count > 0 && !r.Counted {
			r.Warnf(s.Table.Spot(l.At), "%s calls %d of today's shipments cancelled, so they are no part of the baseline: add the row \"counted, yes\" to end this warning", cell.Quote(l.Heading), count)
		}
	}
	return rows
}
