package report

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

const chartBars = 8

// summary is made last, since it lists the other sheets.
func (r *report) summary() table.Sheet {
	pg := r.newPage("Summary", r.title(), "")
	if r.Status != engine.Failed {
		pg.Subtitle = join(either(pg.Subtitle == "", "", pg.Subtitle+":"), size(r.p))
	}
	pg.add(table.Section{Paragraphs: r.answer()})
	if len(r.Errors) > 0 {
		pg.add(r.faults())
	}
	if notes := either(r.full, r.Warnings, Warnings(r.Result)); len(notes) > 0 {
		pg.add(r.warnings(notes))
	}
	if !r.Status.HasPlan() && r.hasSpread() {
		pg.add(table.Section{Heading: "If the plan can wait until the numbers are known", Paragraphs: table.Paragraphs(table.Body, r.rangeSentence(), r.shortageSentence())})
	}
	if ranges := r.ranges(); len(ranges) > 0 {
		pg.add(table.Section{Heading: "Which range to use", Table: r.rangeTable(ranges)})
	}
	if r.Status.HasPlan() {
		pg.add(table.Section{Heading: "Key figures", Table: r.keyFigures()})
		if chart := r.mainLanes(); chart != nil {
			pg.add(table.Section{Chart: chart})
		}
	}
	if len(r.sheets) > 0 {
		pg.add(r.contents())
	}
	return pg.Sheet
}

// figure returns a row of a table of figures and their meanings.
func figure(label string, value table.Cell, meaning string) []table.Cell {
	return []table.Cell{table.String(label), value, table.String(meaning).With(table.Muted)}
}

func figureTable(name string, rows [][]table.Cell) *table.Table {
	columns := append(table.Header(1, "Figure", "Value"), table.Column{Title: "Meaning", Content: table.Prose})
	return &table.Table{Name: name, Columns: columns, Rows: table.Fixed(rows...)}
}

func count[N int | int64](n N) table.Cell { return table.Number(table.Count, float64(n)) }

func (r *report) statusMeaning() string {
	switch {
	case r.Options.Method == engine.FuzzySimplex:
		return "Valid at central values only, and not proven best."
	case r.Status == engine.Short:
		return "Checked and valid, but some demand is not met." + either(r.isProven(), " No plan leaves less short.", "")
	case r.Status == engine.Feasible:
		return "Checked and valid, but not proven best."
	}
	return "Checked, and proven best" + either(r.hasSeveralObjectives(), " for the objectives' weights.", ".")
}

// totalFigures returns one figure for each objective's total, and the total at central values if that is another.
func (r *report) totalFigures() (rows [][]table.Cell) {
	for o, total := range r.Plan.Totals {
		meaning := "Each lane's units times its " + either(o == 0 && r.p.Priced, "margin", "rate") + ", added up."
		if varies(total) {
			meaning = "One figure for this plan's whole range: " +
				[...]string{2: "halfway from low to high.", 3: "(low + 2 × likely + high) / 4.", 4: "the average of its four levels."}[len(total)]
		}
		rows = append(rows, figure(words.Capital(r.totalOf(o))+either(varies(total), ", mid-range", ""), amountOf(o)(Middle(total)).With(table.Strong), meaning))
	}
	if c := r.Central; c != nil && r.quantityLevels(r.Plan) > 1 && varies([]float64{c.Totals[0][0], Middle(r.Plan.Totals[0])}) {
		rows = append(rows, figure("At central values", amount(c.Totals[0][0]), "The "+r.total()+" of the best plan if every number turns out mid-range."))
	}
	return rows
}

func (r *report) keyFigures() *table.Table {
	status := figure("Status", table.String(string(r.Status)).With(either(r.Status == engine.Short, table.Flagged, table.Good)), r.statusMeaning())
	rows := append([][]table.Cell{status}, r.totalFigures()...)
	if s := r.Saved; s != nil && s.Fault == "" {
		rows = append(rows, figure("Saved plan", amount(s.Total), "The "+r.total()+" of the shipments found in the workbook"+either(r.levels > 1, ", at central values.", ".")))
	}
	moved := shipped(r.Plan)
	rows = append(rows,
		figure("Units shipped", quantity(Middle(moved)), either(varies(moved), "The mid-range figure for "+units(moved)+".", "Over all lanes.")),
		figure("Lanes used", count(len(r.Plan.Shipments)), "Out of "+words.Count(r.p.Lanes.Len(), "open lane")+"."))
	if short := words.Tidy(slices.Max(r.Plan.Shortage)); short > 0 {
		rows = append(rows, figure("Units short", quantity(short).With(table.Flagged), "Demand that the plan leaves unmet"+either(varies(r.Plan.Shortage), ", at its worst level.", ".")))
	}
	if s := r.Simulation; r.isAtRisk() {
		rows = append(rows, figure("Chance of "+r.risk(), percent(s.UnmetShare()), "The share of "+words.Count(s.Draws, "simulated case")+" in which no plan can meet "+r.requirements()+"."))
	}
	return figureTable("summary", rows)
}

// mainLanes charts the rates that could change the plan or, if there are too few, the lanes that make up most of the total.
func (r *report) mainLanes() *table.Chart {
	chart := &table.Chart{Shape: table.Bars, Up: table.Axis{Title: "Lane"}, Series: make([]table.Series, 1)}
	bar := func(lane int, value float64) {
		chart.Categories, chart.Series[0].Y = append(chart.Categories, r.laneName(lane, 20)), append(chart.Series[0].Y, value)
	}
	if s := r.Sensitivity; s != nil && len(s.Fragile) > 1 {
		chart.Title = "The rates most worth firming up"
		chart.Across = table.Axis{Title: "How far the rate can go past the point where the plan changes, per unit", Kind: table.Rate, Money: true}
		for _, lane := range s.Fragile[:min(len(s.Fragile), chartBars)] {
			bar(lane, s.Lanes.At(lane).Reach)
		}
	} else {
		chart.Title = "The lanes that add most to the " + r.total()
		chart.Across = table.Axis{Title: words.Capital(r.noun()) + " on the lane" + either(r.levels > 1, ", mid-range", ""), Kind: table.Amount, Money: true}
		share := func(i int) float64 { return Middle(r.laneAmounts(r.Plan.Shipments[i])) }
		order := largest(len(r.Plan.Shipments), func(i int) float64 { return math.Abs(share(i)) })
		for _, i := range order[:min(len(order), chartBars)] {
			bar(r.Plan.Shipments[i].Lane, share(i))
		}
	}
	if len(chart.Categories) < 2 {
		return nil
	}
	chart.Series[0].Name = chart.Across.Title
	return chart
}

func (r *report) contents() table.Section {
	return table.Section{Heading: "In this workbook", Table: &table.Table{
		Headless: true, Columns: []table.Column{{}, {Content: table.Prose}},
		Rows: table.Each(len(r.sheets), func(i int, cells []table.Cell) []table.Cell {
			name := r.sheets[i].Name
			return append(cells, table.Cell{Kind: table.Text, Text: name, Link: "#" + name}, table.String(r.purposes[i]).With(table.Muted))
		}),
	}}
}
