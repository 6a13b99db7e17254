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

// hasMargins reports whether each lane has a margin. Through hubs or stock, goods are not bought and sold on one lane.
func (r *report) hasMargins() bool { return r.p.Priced && !r.hasHubs && len(r.p.Stocks) == 0 }

// lanesEarn reports whether the rates that laneRates returns are gains.
func (r *report) lanesEarn() bool { return r.maximizes() && r.hasMargins() == r.p.Priced }

// laneRates returns a lane's margin if it has one, and otherwise its rate, at each level.
func (r *report) laneRates(lane, levels int) []float64 {
	rates := levelsOf(r.p.Objectives[0].Rates.At(lane), levels)
	if !r.hasMargins() {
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
func (r *report) partner(rate float64, k, levels int) int {
	paysTariffs := r.p.MoneyObjective == 0 && r.p.HasTariffs() // they are reached level by level
	if rate < 0 && !paysTariffs {
		return levels - 1 - k
	}
	return k
}

func (r *report) laneAmounts(s model.Shipment) []float64 {
	amounts := r.laneRates(s.Lane, len(s.Quantity))
	for k, rate := range amounts {
		amounts[k] *= s.Quantity[r.partner(rate, k, len(amounts))]
	}
	return amounts
}

// lanePayments is [report.laneAmounts] with the lane's trucks, bands, minimum charge and discounts.
func (r *report) lanePayments(s model.Shipment) []float64 {
	amounts, sign := r.laneAmounts(s), 1.0
	if r.p.MoneyObjective != 0 {
		return amounts
	}
	if r.lanesEarn() {
		sign = -1
	}
	for k, adjustment := range s.Adjustment {
		amounts[k] += sign * adjustment
	}
	if s.Trucks > 0 {
		for k, cost := range levelsOf(r.p.TruckCost.At(s.Lane), len(amounts)) {
			amounts[k] += sign * cost * float64(s.Trucks)
		}
	}
	return amounts
}

// addsUp reports whether each lane's units times its rate is a part of a plan's total. With the fuzzy simplex it is not.
func (r *report) addsUp(plan *model.Plan) bool { return !r.byPaper() || r.isSumOfLanes(plan) }

// laneAmountTitle names a lane's units times its rate.
func (r *report) laneAmountTitle(plan *model.Plan) string {
	switch {
	case r.p.MoneyObjective != 0 || !r.splitsByKind(plan) || r.isSumOfLanes(plan):
		return words.Capital(r.noun())
	case r.lanesEarn():
		return "Earned"
	}
	return "Transport"
}

func (r *report) isSumOfLanes(plan *model.Plan) bool {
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
	// stage is 0 if the problem has no hubs.
	stage int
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
			lanes = append(lanes, listedLane{Shipment: model.Shipment{Lane: s.Lane, Quantity: nothing}, central: s.Quantity[0]})
		}
	}
	slices.SortFunc(lanes, func(a, b listedLane) int { return cmp.Compare(a.Lane, b.Lane) })
	return lanes
}

// listColumn is a column of figures in the list of shipments.
type listColumn struct {
	title string
	// cell keeps every digit, so that sums are not off by what is rounded away.
	cell func(lane *listedLane, perUnit []float64) table.Cell
	// summed gives it a total.
	summed bool
}

// listColumns returns the columns that follow a lane's names.
func (r *report) listColumns(plan, central *model.Plan) (columns []listColumn) {
	add := func(title string, levels int, summed bool, cell func(lane *listedLane, perUnit []float64, k int) table.Cell) (first int) {
		first = len(r.laneTitles()) + len(columns)
		for k, title := range levelTitles(title, levels) {
			columns = append(columns, listColumn{title, func(lane *listedLane, perUnit []float64) table.Cell { return cell(lane, perUnit, k) }, summed})
		}
		return first
	}
	levels := len(plan.Totals[0])
	quantities, rates := r.quantityLevels(plan), shownLevels(r.p.RateKinds().Levels() > 1, levels)
	rateName := "rate"
	if r.hasMargins() {
		rateName = "margin"
	}
	if r.hasLeadTimes(plan) {
		add("Arrives", 1, false, func(lane *listedLane, _ []float64, _ int) table.Cell {
			return table.String(r.p.Periods[r.p.LanePeriod(lane.Lane)+r.p.LeadTime(lane.Lane)])
		})
	}
	if r.hasHubs {
		add("Stage", 1, false, func(lane *listedLane, _ []float64, _ int) table.Cell { return count(lane.stage) })
	}
	firstQuantity := add(r.unit.Title(), quantities, true, func(lane *listedLane, _ []float64, k int) table.Cell {
		return table.Verbatim(table.Quantity, lane.Quantity[k])
	})
	firstRate := add(words.Capital(rateName), rates, false, func(_ *listedLane, perUnit []float64, k int) table.Cell { return rate(perUnit[k]) })
	if r.addsUp(plan) {
		title := r.laneAmountTitle(plan)
		if r.p.TruckCost.Len()+r.p.FixedCost.Len() > 0 || r.p.HasTariffs() {
			title = r.unit.Title() + " × " + rateName
		}
		add(title, levels, true, func(lane *listedLane, perUnit []float64, k int) table.Cell {
			q := r.partner(perUnit[k], k, levels)
			return table.Verbatim(table.Amount, perUnit[k]*lane.Quantity[q]).InMoney(true).From(table.Product, firstQuantity+min(q, quantities-1), firstRate+min(k, rates-1))
		})
	}
	if r.p.TruckCost.Len() > 0 {
		add("Trucks", 1, true, func(lane *listedLane, _ []float64, _ int) table.Cell { return count(lane.Trucks) })
	}
	for _, charge := range r.laneCharges(plan) {
		add(charge.title, shownLevels(charge.varies, levels), true, func(lane *listedLane, _ []float64, k int) table.Cell {
			if paid := charge.levels[lane.Lane]; paid != nil {
				return amountOf(r.p.MoneyObjective)(paid[k])
			}
			return amountOf(r.p.MoneyObjective)(0)
		})
	}
	if central != nil {
		add(r.unit.Title()+" at central values", 1, true, func(lane *listedLane, _ []float64, _ int) table.Cell {
			return table.Verbatim(table.Quantity, lane.central)
		})
	}
	return columns
}

// shipmentList lists the used lanes with their units, rates and totals at each level.
func (r *report) shipmentList(plan, central *model.Plan, lanes []listedLane) table.Section {
	levels, columns := len(plan.Totals[0]), r.listColumns(plan, central)
	rows, cut := r.kept(len(lanes))
	titles, sums := make([]string, len(columns)), make([]table.Cell, len(columns))
	for i := range lanes {
		perUnit := r.laneRates(lanes[i].Lane, levels)
		for j, column := range columns {
			if column.summed {
				c := column.cell(&lanes[i], perUnit)
				sums[j] = table.Cell{Kind: c.Kind, Money: c.Money, Value: sums[j].Value + c.Value}
			}
		}
	}
	for j, column := range columns {
		titles[j], sums[j].Value = column.title, words.Tidy(sums[j].Value)
		sums[j] = sums[j].From(sumOfShown(cut), 0, 0)
	}
	row := func(i int, cells []table.Cell) []table.Cell {
		lane := &lanes[i]
		perUnit := r.laneRates(lane.Lane, levels)
		cells = r.laneCells(lane.Lane, cells)
		for _, column := range columns {
			c := column.cell(lane, perUnit)
			c.Value = words.Tidy(c.Value)
			cells = append(cells, c)
		}
		if r.isImpossible(plan, lane.Quantity) {
			table.Mark(cells, table.Bad)
		}
		return cells
	}
	return table.Section{
		Heading:    "The plan, lane by lane",
		Paragraphs: table.Notes(cut, r.shipmentNote(plan, lanes)),
		Table:      &table.Table{Columns: r.laneHeader(titles...), Rows: table.Each(rows, row), Footer: [][]table.Cell{append(r.laneFooter("Total"), sums...)}, Filter: true, Labels: 2},
	}
}

func (r *report) shipmentNote(plan *model.Plan, lanes []listedLane) string {
	var notes []string
	if r.hasMargins() {
		notes = append(notes, "A lane's margin is the sell price less the buy price and the rate.")
	}
	if len(lanes) > len(plan.Shipments) {
		notes = append(notes, "A lane with no "+r.unit.Plural()+" at any level is used only at central values.")
	}
	if r.hasHubs {
		notes = append(notes, "Goods that pass a hub are counted on each lane that they cross.")
	}
	if len(r.p.SharedLanes) > 0 && r.p.TruckCost.Len()+r.p.FixedCost.Len() > 0 {
		notes = append(notes, "Where products share a lane, its trucks and its fixed cost stand beside the first.")
	}
	if !r.addsUp(plan) {
		notes = append(notes, "This method works out its total as a whole, so it is not split by lane.")
	}
	return join(notes...)
}
