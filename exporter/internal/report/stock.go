package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// peakStock returns the most that a plan has in stock, mid-range, and the first period that ends so.
func (r *report) peakStock(plan *model.Plan) (units float64, period int) {
	if len(plan.Stocks) == 0 {
		return 0, 0
	}
	totals := make([]float64, len(r.p.Periods))
	for s, levels := range plan.Stocks {
		totals[r.stockAt(s).period] += Middle(levels)
	}
	for t, total := range totals {
		if total = words.Tidy(total); total > units {
			units, period = total, t
		}
	}
	return units, period
}

// stockSentence says how much to build up, by when, and where.
func (r *report) stockSentence() string {
	plan := cmp.Or(r.headline.plan, r.Plan)
	if len(plan.Stocks) == 0 {
		return ""
	}
	units, period := r.peakStock(plan)
	if units == 0 {
		return "No period ends with any stock."
	}
	var names []string
	held := map[string]float64{}
	for s, levels := range plan.Stocks {
		if at := r.stockAt(s); at.period == period && words.Tidy(Middle(levels)) > 0 {
			names = append(names, at.name)
			held[at.name] += Middle(levels)
		}
	}
	names = unique(names)
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(held[b], held[a]) })
	return "Stock peaks at " + r.unit.Count(units) + " at the end of " + words.Name(r.p.Periods[period]) + ", kept at " + someOf(names, 3) + "."
}

func (r *report) openingSentence() string {
	if len(r.p.Stocks) == 0 {
		return ""
	}
	opening := 0.0
	for _, s := range r.p.Stocks {
		opening += max(s.Opening.Central(), 0)
	}
	if opening == 0 {
		return "Stock is counted at the end of each period, and there is none at the start."
	}
	return "Stock is counted at the end of each period, and there is " + r.unit.Count(opening) + " at the start."
}

// stockGrid has a further row for all of a place's products, where they share its room.
func (r *report) stockGrid(levels []planLevel) *periodGrid {
	g := r.newPlaceGrid("Place", levels)
	g.addsAcross = false
	for n, level := range levels {
		room := func(most *uncertain.Number) float64 {
			if most == nil {
				return math.Inf(1)
			}
			return levelsOf(*most, level.count())[level.k]
		}
		for s, units := range level.plan.Stocks {
			at, stock := r.stockAt(s), &r.p.Stocks[s]
			if at.product == "" {
				g.add(at, n, units[level.k], min(room(stock.Max), room(stock.SharedMax)))
				continue
			}
			if stock.SharedMax != nil {
				g.add(placeAt{name: at.name, period: at.period}, n, units[level.k], room(stock.SharedMax)).isSum = true
			}
			g.add(at, n, units[level.k], room(stock.Max))
		}
	}
	g.dropEmptyRows()
	return g
}

// addStockList adds the stock as a list, for programs and for a horizon that is too long to stand side by side.
func (r *report) addStockList(pg *page) {
	if len(r.Plan.Stocks) == 0 {
		return
	}
	names, levels := r.withPeriodTitle(r.withProductTitle("Place")...), r.quantityLevels(r.Plan)
	rows, cut := r.kept(len(r.Plan.Stocks))
	pg.addList(table.Section{Heading: "The stock at the end of each period", Paragraphs: table.Notes(cut), Table: &table.Table{
		Name: "stock", Columns: table.Header(len(names), append(names, levelTitles(r.unit.Title(), levels)...)...), Filter: true, Labels: 1,
		Rows: table.Each(rows, func(s int, cells []table.Cell) []table.Cell {
			return appendAll(r.cellsOf(cells, r.stockAt(s)), quantity, r.Plan.Stocks[s][:levels]...)
		}),
	}}, true, "Stock")
}

// stockQuantity is one of a stock's numbers, which is nil if the stock lacks it.
type stockQuantity struct {
	title  string
	number *uncertain.Number
}

const sharedTitle = "Shared "

// stockQuantities are in the order of the fields of [result.StockScenario].
func stockQuantities(s *model.Stock) [7]stockQuantity {
	return [...]stockQuantity{
		{"Opening stock", &s.Opening}, {"Min stock", &s.Min}, {"Closing stock", &s.Closing}, {"Max stock", s.Max},
		{sharedTitle + "min stock", &s.SharedMin}, {sharedTitle + "closing stock", &s.SharedClosing},
		{sharedTitle + "max stock", s.SharedMax},
	}
}

// isAtClosedSite returns whether a stock is at a site that the plan leaves closed.
func (r *report) isAtClosedSite() func(stock int) bool {
	isClosed := r.closedIn(cmp.Or(r.Plan, r.Central))
	return func(s int) bool { return !r.p.Stocks[s].AtDestination && isClosed(r.p.Stocks[s].Place) }
}

// stockMarginals returns one of the marginal costs of each stock that has it. One that products share is listed once.
func (r *report) stockMarginals(pick func(*result.StockSensitivity) result.Marginal) (all []placeMarginal) {
	isClosed, listed := r.isAtClosedSite(), map[placeAt]bool{}
	for s := range r.Sensitivity.Stocks {
		m := placeMarginal{placeAt: r.stockAt(s), Marginal: pick(&r.Sensitivity.Stocks[s])}
		if m.Of == "" || isClosed(s) {
			continue
		}
		if strings.HasPrefix(m.Of, sharedTitle) {
			if m.product = ""; listed[m.placeAt] {
				continue
			}
			listed[m.placeAt] = true
		}
		for _, q := range stockQuantities(&r.p.Stocks[s]) {
			if q.title == m.Of && q.number != nil {
				m.units = max(q.number.Central(), 0)
			}
		}
		all = append(all, m)
	}
	return all
}

// addWorthByPeriod sets side by side what more supply, throughput or room is worth in each period.
func (r *report) addWorthByPeriod(pg *page) {
	if len(r.p.Periods) < 2 || !r.fitsPeriodsAcross() || r.full {
		return
	}
	type limit struct {
		place placeAt
		of    string
	}
	const names = 2
	var rows [][]table.Cell
	numbers, limits := map[limit]int{}, r.limitMarginals()
	most := 0.0
	for _, m := range limits {
		most = max(most, r.gainOf(m.More))
	}
	for _, m := range limits {
		if math.IsInf(m.units, 0) {
			continue
		}
		key := limit{m.anyPeriod(), m.Of}
		if _, known := numbers[key]; !known {
			numbers[key], rows = len(rows), append(rows, append(table.Strings(qualified(m.name, m.product), m.Of), make([]table.Cell, len(r.p.Periods))...))
		}
		rows[numbers[key]][names+m.period] = r.worthCell(m, most)
	}
	if len(rows) == 0 {
		return
	}
	one := r.unit.One()
	note := r.atCentralValues("How much the " + r.rangedTotal() + " improves with one " + one + " more of a limit, in that period alone")
	if slices.ContainsFunc(limits, func(m placeMarginal) bool { return m.More.CutsShortage }) {
		note += " In red, the " + one + " cuts the shortage instead, and the figure includes delivering it."
	}
	shown, cut := r.kept(len(rows))
	pg.addList(table.Section{
		Heading: "What one more " + one + " is worth in each period", Paragraphs: table.Notes(join(note, "The marginal costs say how far each figure holds.", r.heldFixed()), cut),
		Table: &table.Table{Columns: table.Header(names, slices.Concat([]string{"Place", "Limit"}, r.p.Periods)...), Rows: table.Fixed(rows[:shown]...), Grid: true, Labels: names},
	}, true, "Worth by period")
}

func (r *report) worthCell(m placeMarginal, most float64) table.Cell {
	switch gain := r.gainOf(m.More); {
	case m.More.None:
		return notPossible()
	case m.More.CutsShortage:
		return rate(gain).With(table.Bad)
	case gain > 0:
		return rate(gain).With(shadeOf(gain, most))
	case gain < 0:
		return rate(gain)
	}
	return rate(0).With(table.Muted)
}

// addHoldingRanges ranges the holding costs as the lanes' rates are.
func (r *report) addHoldingRanges(pg *page, apart bool) {
	var stocks []int
	isClosed := r.isAtClosedSite()
	for s, ranged := range r.Sensitivity.Stocks {
		if ranged.Holding != nil && !isClosed(s) {
			stocks = append(stocks, s)
		}
	}
	if len(stocks) == 0 {
		return
	}
	names := r.withPeriodTitle(r.withProductTitle("Place")...)
	rows, cut := r.kept(len(stocks))
	pg.addList(table.Section{
		Heading:    "How far each holding cost can move",
		Paragraphs: table.Notes("The columns are those of a lane: the rate is the holding cost in one period, and the final value is the stock at its end.", cut),
		Table: &table.Table{
			Name: "holding-costs", Columns: table.Header(len(names), append(names, r.rangeTitles()...)...), Filter: true, Labels: 1,
			Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
				return appendRange(r.cellsOf(cells, r.stockAt(stocks[i])), *r.Sensitivity.Stocks[stocks[i]].Holding)
			}),
		},
	}, apart || len(stocks) > longList/2, "Holding costs")
}
