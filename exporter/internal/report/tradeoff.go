package report

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) tradeOff() {
	if len(r.p.Objectives) < 2 {
		return
	}
	pg := r.newPage("Trade-off", "What one objective costs in another", "The objectives' weights, and what can be gained on one by giving way on another.")
	if r.Status.HasPlan() && len(r.Objectives) > 0 {
		pg.add(r.objectives())
	}
	if t := r.TradeOff; t != nil {
		pg.add(r.payoff(t))
		if len(t.Frontier) > 0 {
			r.addFrontier(pg, t)
		}
	}
	r.publish(pg)
}

func (r *report) objectiveName(o int) string { return words.Capital(noun(r.p, o)) }

func (r *report) objectives() table.Section {
	weights := shownLevels(slices.ContainsFunc(r.Objectives, func(o result.Objective) bool { return varies(o.Weight) }), r.levels)
	return table.Section{
		Heading:    "This plan",
		Paragraphs: table.Notes("To favour one objective, solve again with a higher weight for it, as in --weights 2" + strings.Repeat(",1", len(r.Objectives)-1) + "."),
		Table: &table.Table{
			Name: "objectives", Columns: table.Header(2, slices.Concat([]string{"Objective", "Goal"}, levelTitles("Weight", weights), levelTitles("Total", r.levels))...),
			Rows: table.Each(len(r.Objectives), func(i int, cells []table.Cell) []table.Cell {
				o := r.Objectives[i]
				cells = append(cells, table.String(r.objectiveName(i)), table.String(senseOf(o.Maximize)))
				return appendAll(appendAll(cells, weight, o.Weight[:weights]...), amountOf(i), o.Total...)
			}),
		},
	}
}

func (r *report) payoff(t *result.TradeOff) table.Section {
	row := func(label string, totals []float64) []table.Cell {
		cells := table.Strings(label)
		for o, total := range totals {
			cells = append(cells, amountOf(o)(total))
		}
		return cells
	}
	titles := []string{"Plan"}
	var rows [][]table.Cell
	for o, totals := range t.Payoff {
		titles, rows = append(titles, words.Capital(r.totalOf(o))), append(rows, row("Best for "+noun(r.p, o), totals))
		rows[o][1+o].Look = table.Good
	}
	rows = append(rows, table.Mark(row("Weighted plan", t.Chosen), table.Shade1), table.Mark(row("Scale", t.Scale), table.Muted))
	var basis string
	if r.levels > 1 {
		basis = "These totals are at central values."
	}
	return table.Section{
		Heading: "If one objective alone counted",
		Paragraphs: table.Notes(join(basis,
			"Before it is weighted, each objective is divided by its scale, the spread between these plans (or 1 if there is none), so that its unit does not matter.")),
		Table: &table.Table{Name: "payoff", Columns: table.Header(1, titles...), Rows: table.Fixed(rows...)},
	}
}

func (r *report) addFrontier(pg *page, t *result.TradeOff) {
	if len(t.Frontier) == 1 && !r.full {
		pg.add(table.Section{Heading: "No trade-off", Paragraphs: table.Notes(r.atCentralValues("One plan is best on both objectives"))})
		return
	}
	first, second := r.totalTitle(), words.Capital(r.totalOf(1))
	curve := table.Series{Name: "Best possible"}
	for _, corner := range t.Frontier {
		curve.X, curve.Y = append(curve.X, corner[0]), append(curve.Y, corner[1])
	}
	pg.add(table.Section{
		Heading:    "Every sensible compromise",
		Paragraphs: table.Notes(r.atCentralValues("Each point on the line is a plan that cannot be improved on one objective without giving way on the other")),
		Chart: &table.Chart{
			Shape: table.Curves, Title: second + " against " + r.total(), Across: r.totalAxis(), Up: table.Axis{Title: second, Kind: table.Amount},
			Series: []table.Series{curve, {Name: "Weighted plan", X: t.Chosen[:1], Y: t.Chosen[1:2], Stroke: table.Points}},
		},
	})
	rows, cut := r.kept(len(t.Frontier))
	var partial string
	if t.Partial {
		partial = "There are too many to find them all; these are spread along its length."
	}
	pg.addList(table.Section{Heading: "The corners of the line", Paragraphs: table.Notes(partial, cut), Table: &table.Table{
		Name: "frontier", Columns: table.Header(1, "Corner", first, second),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			return append(cells, count(i+1), amount(t.Frontier[i][0]), amountOf(1)(t.Frontier[i][1]))
		}),
	}}, rows > longList, "Frontier")
}

func senseOf(maximize bool) string {
	if maximize {
		return "maximise"
	}
	return "minimise"
}
