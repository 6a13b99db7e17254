package report

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// costKind is a part of the total at each level, signed so that the parts add up to it.
type costKind struct {
	name   string
	levels []float64
}

// costKinds returns the parts of the money objective's total that are not zero.
func (r *report) costKinds(plan *model.Plan) (kinds []costKind) {
	add := func(name string, sign float64, levels []float64) {
		if slices.ContainsFunc(levels, func(v float64) bool { return words.Tidy(v) != 0 }) {
			kind := costKind{name, slices.Clone(levels)}
			for k := range levels {
				kind.levels[k] *= sign
			}
			kinds = append(kinds, kind)
		}
	}
	c, o := plan.Costs, r.p.MoneyObjective
	cost, priced := r.costSign(o), r.p.Priced && o == 0
	add("Sales", 1, c.Revenue)
	add("Purchases", -1, c.Purchase)
	switch {
	case priced:
		add("Transport", -1, c.Transport)
	case cost < 0:
		add("Earned on the lanes", 1, c.Transport)
	default:
		add("Transport", 1, c.Transport)
	}
	if slices.ContainsFunc(c.Production, func(v float64) bool { return v != 0 }) {
		handling := make([]float64, len(c.Handling))
		for k := range handling {
			handling[k] = Difference(c.Handling[k], c.Production[k])
		}
		add("Production", cost, c.Production)
		add("Handling", cost, handling)
	} else {
		add("Handling and production", cost, c.Handling)
	}
	add("Holding stock", cost, c.Holding)
	add("Fixed costs", cost, c.Fixed)
	add("Shortage", cost, c.Shortage)
	return kinds
}

// splitsByKind reports whether a plan's total is more than its lanes' rates.
func (r *report) splitsByKind(plan *model.Plan) bool {
	kinds := len(r.costKinds(plan))
	return kinds > 1 || kinds == 1 && !slices.ContainsFunc(plan.Costs.Transport, func(v float64) bool { return v != 0 })
}

// costPhrase returns a phrase like "Transport 800, fixed costs 200."
func (r *report) costPhrase(plan *model.Plan) string {
	var parts []string
	for _, kind := range r.costKinds(plan) {
		parts = append(parts, strings.ToLower(kind.name)+" "+r.headlineAmount(r.p.MoneyObjective, Middle(kind.levels)))
	}
	return words.Capital(strings.Join(parts, "; ")) + "."
}

func (r *report) costSplit(plan *model.Plan) []table.Section {
	if !r.splitsByKind(plan) {
		return nil
	}
	o, kinds := r.p.MoneyObjective, r.costKinds(plan)
	total := plan.Totals[o]
	titles, footer := levelTitles("Amount", len(total)), appendAll(table.Strings(words.Capital(r.totalOf(o))), amountOf(o), total...)
	shares := Middle(total) > 0 && !slices.ContainsFunc(kinds, func(kind costKind) bool { return slices.Min(kind.levels) < 0 })
	if shares {
		titles = append(titles, "Share")
	}
	return []table.Section{{Heading: "What the " + r.totalOf(o) + " is made of", Table: &table.Table{
		Name: "costs", Columns: table.Header(1, append([]string{"Kind"}, titles...)...), Footer: [][]table.Cell{footer},
		Rows: table.Each(len(kinds), func(i int, cells []table.Cell) []table.Cell {
			if cells = appendAll(append(cells, table.String(kinds[i].name)), amountOf(o), kinds[i].levels...); shares {
				cells = append(cells, percent(Middle(kinds[i].levels)/Middle(total)))
			}
			return cells
		}),
	}}}
}

// laneCharge is what a used lane costs beside its rate.
type laneCharge struct {
	title string
	// levels holds the charge on each lane that pays it.
	levels map[int][]float64
	varies bool
}

func (r *report) truckCharge(plan *model.Plan) laneCharge {
	levels := len(plan.Totals[0])
	trucks := laneCharge{"Cost of trucks", map[int][]float64{}, levels > 1 && r.p.TruckCost.Kinds().Levels() > 1}
	for _, s := range plan.Shipments {
		cost := levelsOf(r.p.TruckCost.At(s.Lane), levels)
		for k := range cost {
			cost[k] *= float64(s.Trucks)
		}
		trucks.levels[s.Lane] = cost
	}
	return trucks
}

// laneCharges returns the costs of trucks, the fixed costs of lanes, and what tariffs add. Products that share a lane pay once, on the first.
func (r *report) laneCharges(plan *model.Plan) (charges []laneCharge) {
	levels := len(plan.Totals[0])
	if r.p.TruckCost.Len() > 0 {
		charges = append(charges, r.truckCharge(plan))
	}
	if r.p.FixedCost.Len() > 0 {
		fixed := laneCharge{"Fixed cost", map[int][]float64{}, levels > 1 && r.p.FixedCost.Kinds().Levels() > 1}
		groupOf, paid := map[int]int{}, map[int]bool{}
		for g, lanes := range r.p.SharedLanes {
			for _, lane := range lanes {
				groupOf[lane] = g
			}
		}
		for _, s := range plan.Shipments {
			g, shared := groupOf[s.Lane]
			if !shared || !paid[g] {
				fixed.levels[s.Lane] = levelsOf(r.p.FixedCost.At(s.Lane), levels)
			}
			paid[g] = paid[g] || shared
		}
		charges = append(charges, fixed)
	}
	if r.p.HasTariffs() {
		charges = append(charges, r.adjustments(plan))
	}
	return charges
}

// differ reports whether two totals differ by more than rounding.
func differ(a, b float64) bool { return math.Abs(a-b) > 1e-9*max(math.Abs(a), math.Abs(b), 1e-3) }
