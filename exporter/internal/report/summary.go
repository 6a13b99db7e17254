package report

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// summary is made last, since it lists the other sheets.
func (r *report) summary() table.Sheet {
	pg := r.newPage("Summary", r.title(), "")
	pg.Justified = true
	switch {
	case r.Status == engine.Failed:
	case pg.Subtitle == "":
		pg.Subtitle = size(r.p)
	default:
		pg.Subtitle += ": " + size(r.p)
	}
	pg.add(table.Section{Paragraphs: append(r.answer(), r.contractParagraphs()...)})
	switch {
	case !r.Status.HasPlan():
	case r.full:
		pg.add(table.Section{Table: r.keyFigures()})
	default:
		pg.add(table.Section{Table: r.headlineFigures()})
	}
	if assumed := r.p.Origin.Assumptions; len(assumed) > 0 {
		pg.add(table.Section{Paragraphs: table.Notes(words.Line(strings.Join(assumed, " ")))})
	}
	if len(r.Errors) > 0 {
		pg.add(r.faults())
	}
	notes := r.Warnings
	if !r.full {
		notes = Warnings(r.Result)
	}
	if len(notes) > 0 {
		pg.add(r.warnings(notes))
	}
	switch {
	case r.full:
	case r.Status.HasPlan():
		pg.add(r.scenariosInBrief()...)
		pg.add(r.mainLanes()...)
		if chart := r.picture(); chart != nil {
			pg.add(table.Section{Chart: chart})
		}
		pg.add(r.sinceLastRun()...)
	case r.hasSpread() || r.hasRange():
		pg.add(table.Section{Heading: "If the plan can wait until the numbers are known", Paragraphs: table.Paragraphs(table.Body, r.rangeSentence(), r.shortageSentence())})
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

func (r *report) statusFigure() []table.Cell {
	status, meaning := table.String(string(r.Status)).With(table.Good), r.statusMeaning()
	if r.Status == engine.Short {
		status.Look = table.Flagged
	}
	if r.Booking != nil && !r.full {
		meaning = "Of the plan on the Allocation sheet. " + meaning
	}
	return figure("Status", status, join(meaning, r.solverSentence()))
}

func (r *report) statusMeaning() string {
	const short = "Checked and valid, but some demand is not met."
	switch {
	case r.Options.Method == engine.FuzzySimplex:
		return "Valid at central values only, and not proven best."
	case r.Status == engine.Short && !r.isProven():
		return short
	case r.Status == engine.Short && r.paysForShortage():
		return short + " Meeting more of it would cost more, or is not possible."
	case r.Status == engine.Short:
		return short + " No plan leaves less short."
	case r.Status == engine.Feasible:
		return "Checked and valid, but not proven best."
	case r.hasSeveralObjectives():
		return "Checked, and proven best for the objectives' weights."
	}
	return "Checked, and proven best."
}

// headlineFigures holds the one total and the one range that a manager needs.
func (r *report) headlineFigures() *table.Table {
	h := &r.headline
	var rows [][]table.Cell
	if h.plan == nil {
		rows = append(rows, figure("Expected "+r.totalOf(h.objective), r.headlineCell(h.objective, h.total), "The average outcome of this booking, over all that the uncertain numbers can be."))
	} else {
		for o, total := range h.plan.Totals {
			rows = append(rows, figure(words.Capital(r.totalOf(o)), r.headlineCell(o, Middle(total)), r.headlineMeaning(o)))
		}
	}
	if b := r.budget(); b != nil {
		rows = slices.Insert(rows, 1, figure("For a budget", table.String(b.text).With(table.Headline), b.meaning))
	}
	rows = append(rows, r.informationFigures()...)
	t := figureTable("", slices.Concat(r.savingFigures(), rows, [][]table.Cell{r.statusFigure()}))
	t.Headless, t.Columns[1].Content = true, table.Figures
	return t
}

// totalFigures returns one figure for each objective's total, and the total at central values if that is another.
func (r *report) totalFigures() (rows [][]table.Cell) {
	for o, total := range r.Plan.Totals {
		label, meaning := words.Capital(r.totalOf(o)), r.sumMeaning(r.Plan, o)
		if varies(total) {
			label, meaning = label+", mid-range", midRangeMeaning(total)
		}
		rows = append(rows, figure(label, amountOf(o)(Middle(total)).With(table.Strong), meaning))
	}
	if c := r.Central; c != nil && r.quantityLevels(r.Plan) > 1 && varies([]float64{c.Totals[0][0], Middle(r.Plan.Totals[0])}) {
		rows = append(rows, figure("At central values", amount(c.Totals[0][0]), "The "+r.total()+" of the best plan if every number turns out "+atCentralValue+"."))
	}
	return rows
}

// keyFigures is the summary as a CSV table.
func (r *report) keyFigures() *table.Table {
	rows := append([][]table.Cell{r.statusFigure()}, r.totalFigures()...)
	if s := r.Saved; s != nil && s.Fault == "" {
		rows = append(rows, figure("Saved plan", amount(s.Total), r.atCentralValues("The "+r.total()+" of the shipments found in the workbook")))
	}
	rows = append(rows, r.savingFigures()...)
	rows = append(rows, r.quantityFigures()...)
	if gap, known := r.gap(); known {
		rows = append(rows, figure("Gap", percent(gap), "The most by which another plan could do better, as a share of this one's total."))
	}
	if r.hasSites() {
		rows = append(rows, figure("Sites open", count(len(r.openNames())), r.openSentence()))
	}
	rows = append(rows, r.informationFigures()...)
	if parts := LeftOut(r.p); parts != "" {
		rows = append(rows, figure("Left out", table.String(parts), "Parts of the input that were not read, and may change the answer."))
	}
	return figureTable("summary", rows)
}

// quantityFigures says how much the plan ships, and how much it may not.
func (r *report) quantityFigures() [][]table.Cell {
	moved, meaning := r.deliveredBy(r.Plan), "Over all lanes."
	switch {
	case varies(moved):
		meaning = "The mid-range figure for " + r.units(moved) + "."
	case r.hasPeriods:
		meaning = "What the destinations use, over all periods."
	case r.hasHubs:
		meaning = "Each counted once, however many hubs it passes."
	}
	rows := [][]table.Cell{
		figure(r.unit.Title()+" shipped", quantity(Middle(moved)), meaning),
		figure("Lanes used", count(r.routesUsed(r.Plan)), "Out of "+words.Count(routeCount(r.p), "open lane")+"."),
	}
	if short := words.Tidy(slices.Max(r.Plan.Shortage)); short > 0 {
		meaning = "Demand that the plan leaves unmet."
		if varies(r.Plan.Shortage) {
			meaning = "Demand that the plan leaves unmet, at its worst level."
		}
		rows = append(rows, figure(r.unit.Title()+" short", quantity(short), meaning))
	}
	if s := r.Simulation; r.isAtRisk() {
		meaning = "The share of " + words.Count(s.Draws, "simulated case") + " in which no plan can meet " + r.requirements() + "."
		if s.ShortAtCost > 0 {
			meaning = "The share of " + words.Count(s.Draws, "simulated case") + " in which the best plan leaves something unmet."
		}
		rows = append(rows, figure("Chance of "+r.risk(), percent(s.UnmetShare()), meaning))
	}
	return rows
}

func (r *report) contents() table.Section {
	var rows [][]table.Cell
	for i, sheet := range r.sheets {
		if sheet.Hidden {
			continue
		}
		rows = append(rows, []table.Cell{{Kind: table.Text, Text: sheet.Name, Link: "#" + sheet.Name}, table.String(r.purposes[i]).With(table.Muted)})
	}
	for _, note := range r.Warnings {
		if note.Kind == model.NoteNotCompared {
			rows = append(rows, table.Mark(table.Strings("No Methods", note.Message), table.Muted))
		}
	}
	return table.Section{Heading: "In this workbook", Table: &table.Table{
		Headless: true, Columns: []table.Column{{}, {Content: table.Prose}}, Group: len(rows) + 1, Rows: table.Fixed(rows...),
	}}
}
