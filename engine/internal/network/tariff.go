package network

import (
	"math"
	"slices"
)

// Tariff says what a unit on each arc costs under one objective, at some values. A maximised objective counts as its negative.
// It reads the values anew each time, so it follows changes to them.
type Tariff struct {
	*Values
	rates *PerArc
	// rateSign makes a cost of a rate.
	rateSign float64
	// pays is set for the objective that pays for everything, and tolls is nil unless it does.
	pays  bool
	tolls []Toll
	// atColumn is scratch space: the columns' tolls.
	atColumn []toll
}

// toll holds the values of a [Toll].
type toll struct{ handling, price float64 }

// Tariff returns the costs under an objective.
func (v *Values) Tariff(objective int) *Tariff {
	n := v.network
	t := &Tariff{Values: v, rates: &n.Objectives[objective].Rates, rateSign: 1, pays: objective == n.Money}
	if n.Lists[t.rates.List].Role == Earning {
		t.rateSign = -1
	}
	if t.pays {
		t.tolls = n.Tolls
	}
	return t
}

// IsRates reports whether the table's costs are the very list of its rates, with nothing to work out.
func (t *Tariff) IsRates() bool { return t.tolls == nil && t.rateSign == 1 && t.rates.Entry == nil }

// Cost returns what a unit on one of the table's arcs costs.
func (t *Tariff) Cost(arc int) float64 {
	rate := t.rateSign * t.At(t.rates.Ref(arc))
	if t.tolls == nil {
		return rate
	}
	from, to := t.network.Ends(arc)
	return t.withTolls(rate, t.tollAt(int(from)), t.tollAt(int(to)))
}

// Costs returns [Tariff.Cost] for all the table's arcs. If [Tariff.IsRates] it returns
// the values' own list, and else it fills into, which may be nil.
func (t *Tariff) Costs(into []float64) []float64 {
	rates, table := t.List(t.rates.List), &t.network.Table
	if t.IsRates() {
		return rates
	}
	into = slices.Grow(into[:0], table.Len())[:table.Len()]
	if t.rates.Entry == nil {
		for arc, rate := range rates {
			into[arc] = t.rateSign * rate
		}
	} else {
		for arc := range into {
			into[arc] = t.rateSign * t.At(t.rates.Ref(arc))
		}
	}
	if t.tolls != nil {
		t.addTolls(into)
	}
	return into
}

func (t *Tariff) addTolls(costs []float64) {
	table := &t.network.Table
	t.atColumn = slices.Grow(t.atColumn[:0], table.Columns)
	for column := range table.Columns {
		t.atColumn = append(t.atColumn, t.tollAt(table.Rows()+column))
	}
	for row := range table.Rows() {
		atRow := t.tollAt(row)
		for arc, end := table.Of(row); arc < end; arc++ {
			costs[arc] = t.withTolls(costs[arc], atRow, t.atColumn[table.To[arc]])
		}
	}
}

func (t *Tariff) tollAt(node int) toll {
	return toll{t.At(t.tolls[node].Handling), t.At(t.tolls[node].Price)}
}

// withTolls returns exactly zero where the terms cancel but for rounding, so that rounding does not choose among tied plans.
func (t *Tariff) withTolls(rate float64, row, column toll) float64 {
	const rounding = 0x1p-50
	cost := (rate + (row.handling + column.handling)) - (column.price - row.price)
	if math.Abs(cost) > rounding*max(math.Abs(rate), math.Abs(column.price)+math.Abs(row.price)) {
		return cost
	}
	return 0
}

// AddLinkCosts adds the links' costs and the shortage costs, times a weight. It makes a list only once that is needed.
func (t *Tariff) AddLinkCosts(to *Costs, weight float64) {
	if !t.pays {
		return
	}
	n := t.network
	add := func(costs *[]float64, link int, cost float64) {
		if *costs == nil {
			*costs = make([]float64, len(n.Links))
		}
		(*costs)[link] += float64(weight * cost)
	}
	for link := range n.Terms {
		terms := &n.Terms[link]
		if n.Earns(terms.Cost) {
			add(&to.LinkCost, link, -t.At(terms.Cost))
		} else if terms.Cost.IsSet() {
			add(&to.LinkCost, link, t.At(terms.Cost))
		}
		if terms.ShortageCost.IsSet() {
			add(&to.ShortageCost, link, positive(t.At(terms.ShortageCost)))
		}
	}
}
