package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// isImpossible reports whether a shipment is one that made its plan invalid.
func (r *report) isImpossible(plan *model.Plan, levels []float64) bool {
	method := r.Options.Method
	invalid := r.Status == engine.Invalid && plan == r.Plan
	if i := slices.IndexFunc(r.Methods, func(m result.Method) bool { return m.Plan == plan }); i >= 0 {
		method, invalid = engine.Method(r.Methods[i].Name), !r.Methods[i].Valid
	}
	return invalid && (words.Tidy(slices.Min(levels)) < 0 || method != engine.GreySituation && varies(levels) && !slices.IsSorted(levels))
}

// laneRates returns what a unit on a lane adds to the first objective, at each level.
func (r *report) laneRates(lane, levels int) []float64 {
	rates := levelsOf(r.p.Objectives[0].Rates.At(lane), levels)
	if !r.p.Priced {
		return rates
	}
	from, to := r.p.Lanes.Ends(lane)
	margins, buy := levelsOf(r.p.Destinations[to].SellPrice, levels), levelsOf(r.p.Sources[from].BuyPrice, levels)
	for k := range margins {
		margins[k] = Difference(margins[k], buy[levels-1-k]+rates[levels-1-k])
	}
	return margins
}

// partner returns the level of a shipment that a rate at level k multiplies: a negative rate takes the opposite one.
func partner(rate float64, k, levels int) int { return either(rate < 0, levels-1-k, k) }

func (r *report) laneAmounts(s model.Shipment) []float64 {
	amounts := r.laneRates(s.Lane, len(s.Quantity))
	for k, rate := range amounts {
		amounts[k] *= s.Quantity[partner(rate, k, len(amounts))]
	}
	return amounts
}

// addsUp reports whether a plan's total is the sum over its lanes. The fuzzy simplex's is not.
func (r *report) addsUp(plan *model.Plan) bool {
	missing, size := slices.Clone(plan.Totals[0]), 0.0
	for _, s := range plan.Shipments {
		for k, v := range r.laneAmounts(s) {
			missing[k] -= v
			size += math.Abs(v)
		}
	}
	return max(slices.Max(missing), -slices.Min(missing)) <= 1e-9*size
}

// listedLane is a row of the list of shipments.
type listedLane struct {
	model.Shipment
	central float64
}

// listedLanes returns the lanes that either plan uses.
func listedLanes(plan, central *model.Plan) []listedLane {
	lanes := make([]listedLane, len(plan.Shipments))
	for i, s := range plan.Shipments {
		lanes[i].Shipment = s
	}
	if central == nil {
		return lanes
	}
	nothing := make([]float64, len(plan.Totals[0]))
	for _, s := range central.Shipments {
		if i, found := slices.BinarySearchFunc(plan.Shipments, s.Lane, func(s model.Shipment, lane int) int { return cmp.Compare(s.Lane, lane) }); found {
			lanes[i].central = s.Quantity[0]
		} else {
			lanes = append(lanes, listedLane{model.Shipment{Lane: s.Lane, Quantity: nothing}, s.Quantity[0]})
		}
	}
	slices.SortFunc(lanes, func(a, b listedLane) int { return cmp.Compare(a.Lane, b.Lane) })
	return lanes
}

// shipmentList lists the used lanes with their units, rates and totals at each level.
func (r *report) shipmentList(plan, central *model.Plan) table.Section {
	const firstQuantity = 2
	levels, lanes := len(plan.Totals[0]), listedLanes(plan, central)
	rows, cut := r.kept(len(lanes))
	quantities, rates := r.quantityLevels(plan), either(r.p.RateKinds().Levels() > 1, levels, 1)
	firstRate, addsUp := firstQuantity+quantities, r.addsUp(plan)
	sum := either(cut == "", table.SumColumn, table.None)

	titles := slices.Concat([]string{"From", "To"}, levelTitles("Units", quantities), levelTitles(either(r.p.Priced, "Margin", "Rate"), rates))
	footer := table.Strings("Total", "")
	for _, total := range shipped(plan)[:quantities] {
		footer = append(footer, quantity(total).From(sum, 0, 0))
	}
	footer = append(footer, make([]table.Cell, rates)...)
	if addsUp {
		titles = append(titles, levelTitles(words.Capital(r.noun()), levels)...)
		for _, total := range plan.Totals[0] {
			footer = append(footer, amount(total).From(sum, 0, 0))
		}
	}
	if central != nil {
		titles, footer = append(titles, "Units at central values"), append(footer, quantity(shipped(central)[0]).From(sum, 0, 0))
	}

	row := func(i int, cells []table.Cell) []table.Cell {
		lane := lanes[i]
		perUnit := r.laneRates(lane.Lane, levels)
		cells = appendAll(appendAll(r.ends(lane.Lane, cells), quantity, lane.Quantity[:quantities]...), rate, perUnit[:rates]...)
		for k := 0; k < levels && addsUp; k++ {
			q := partner(perUnit[k], k, levels)
			cells = append(cells, amount(perUnit[k]*lane.Quantity[q]).From(table.Product, firstQuantity+min(q, quantities-1), firstRate+min(k, rates-1)))
		}
		if central != nil {
			cells = append(cells, quantity(lane.central))
		}
		if r.isImpossible(plan, lane.Quantity) {
			table.Mark(cells, table.Bad)
		}
		return cells
	}
	return table.Section{
		Heading: "The plan, lane by lane",
		Paragraphs: table.Notes(cut, either(r.p.Priced, "A lane's margin is the sell price less the buy price and the rate.", ""),
			either(len(lanes) > len(plan.Shipments), "A lane with no units at any level is used only at central values.", ""),
			either(addsUp, "", "This method works out its total as a whole, so it is not split by lane.")),
		Table: &table.Table{Columns: table.Header(2, titles...), Rows: table.Each(rows, row), Footer: [][]table.Cell{footer}, Filter: true, Labels: 2},
	}
}
