package report

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

// comparesWithToday reports whether both today and the plan have a total.
func (r *report) comparesWithToday() bool {
	return r.Baseline != nil && r.Baseline.Today.Plan != nil && r.Baseline.Planned.Plan != nil
}

// savingSentence says what the plan gains on today, or why the two cannot be compared.
func (r *report) savingSentence() string {
	if !r.comparesWithToday() {
		return ""
	}
	b := r.Baseline
	today, planned := b.Today.Total(), b.Planned.Total()
	totals := "a " + r.total() + " of " + r.roundAmount(planned) + ", against " + r.roundAmount(today)
	switch {
	case b.Saving == nil:
		return "No saving against today is given, since the two meet different demand: today's way leaves " + r.unit.Count(b.Today.Shortage()) +
			" unmet, and the plan " + r.unit.Count(b.Planned.Shortage()) + ". The plan has " + totals + "."
	case !differ(today, planned):
		return "The plan saves nothing against today: both have a " + r.total() + " of " + r.roundAmount(today) + "."
	case *b.Saving < 0:
		return join("The plan is worse than today by "+r.amountAndShare(-*b.Saving, today)+": it has "+totals+".", r.whyWorseSentence())
	case r.maximizes():
		return "The plan gains " + r.amountAndShare(*b.Saving, today) + " against today: it has " + totals + "."
	}
	return "The plan saves " + r.amountAndShare(*b.Saving, today) + " against today: it has " + totals + "."
}

func (r *report) whyWorseSentence() string {
	if over := r.Baseline.OverLimits; len(over) > 0 {
		return "It keeps to limits that today's deliveries break: " + firstFew(len(over), func(i int) string { return limitName(over[i]) }) + "."
	}
	return ""
}

func limitName(over result.OverLimit) string {
	if over.Of == "" {
		return "the " + over.What
	}
	return "the " + over.What + " of " + words.Clip(over.Of, 60)
}

// actionSentence says what to change from today.
func (r *report) actionSentence() string {
	if !r.comparesWithToday() {
		return ""
	}
	b := r.Baseline
	opened, closed := siteChanges(&b.Today, &b.Planned)
	var steps []string
	if len(closed) > 0 {
		steps = append(steps, "close "+someOf(closed, 6))
	}
	if len(opened) > 0 {
		steps = append(steps, "open "+someOf(opened, 6))
	}
	if len(b.Moves) > 0 {
		steps = append(steps, "serve "+words.Count(movedCustomers(b.Moves), "customer")+" mainly from another source")
	}
	if len(steps) == 0 {
		return ""
	}
	return "To get there: " + strings.Join(steps, "; ") + "."
}

// repeatsToday reports whether the plan saved in a Solver model is the baseline, which says all that there is to say of it.
func (r *report) repeatsToday() bool {
	return r.Saved != nil && r.Saved.Fault == "" && r.comparesWithToday() && !differ(r.Saved.Total, r.Baseline.Today.Total())
}

// savingFigures lead the figures of the first page.
func (r *report) savingFigures() (rows [][]table.Cell) {
	b := r.Baseline
	if b == nil {
		return nil
	}
	money := r.wholeTotals(&b.Today, &b.Planned)
	if b.Saving != nil {
		meaning := "Today's way of serving the same demand, at the same rates, has a " + r.total() + " of " + r.roundAmount(b.Today.Total()) + "."
		if b.Today.Gap != nil {
			meaning += " That is not proven to be its best, so the saving may be overstated."
		}
		rows = append(rows, figure(r.savingTitle(), money(*b.Saving).With(table.Headline), meaning))
	}
	if r.full {
		if b.Today.Plan != nil {
			rows = append(rows, figure("Today", amount(b.Today.Total()), "The "+r.total()+" of serving the demand as today."))
		}
		return append(rows, r.trustFigures()...)
	}
	return rows
}

func (r *report) savingTitle() string {
	if r.maximizes() {
		return "Gain against today"
	}
	return "Saving against today"
}

// trustSentence sets what was paid beside what the rates make of the same shipments.
func (r *report) trustSentence() string {
	b := r.Baseline
	if b == nil || b.Paid == nil || b.Priced == nil || *b.Paid == 0 || b.PaidFor < len(r.Given.Today) {
		return ""
	}
	text := "At the sheet's rates, today's shipments come to " + r.roundAmount(*b.Priced)
	switch off := (*b.Priced - *b.Paid) / math.Abs(*b.Paid); {
	case !differ(*b.Priced, *b.Paid):
		return text + ", which is just what was paid."
	case off < 0:
		return text + ", " + words.Percent(-off) + " below the " + r.roundAmount(*b.Paid) + " that was paid."
	default:
		return text + ", " + words.Percent(off) + " above the " + r.roundAmount(*b.Paid) + " that was paid."
	}
}

func (r *report) trustFigures() (rows [][]table.Cell) {
	b, money := r.Baseline, amountOf(r.p.MoneyObjective)
	if b.Priced != nil {
		rows = append(rows, figure("Priced", money(*b.Priced), "The freight of the listed shipments, at the sheet's rates."))
	}
	if b.Paid == nil {
		return rows
	}
	if b.PaidFor < len(r.Given.Today) {
		return append(rows, figure("Paid", money(*b.Paid), "What was invoiced, for only "+words.Count(b.PaidFor, "shipment")+", so the two cannot be compared."))
	}
	rows = append(rows, figure("Paid", money(*b.Paid), "What was invoiced for them."))
	if b.Priced != nil {
		rows = append(rows, figure("Priced less paid", money(Difference(*b.Priced, *b.Paid)), "If this is large, the rates miss something, and the saving is no surer than they are."))
	}
	return rows
}

func (r *report) todaySheet() {
	b := r.Baseline
	if b == nil {
		return
	}
	pg := r.newPage("Today", "Today and the plan", "Today and the plan side by side, and what changes.")
	pg.add(table.Section{Paragraphs: slices.Concat(table.Paragraphs(table.Lead, r.savingSentence(), r.actionSentence()), table.Paragraphs(table.Caution, b.Today.Reason))})
	if r.comparesWithToday() {
		pg.add(table.Section{Paragraphs: table.Notes(r.baselineNote()), Table: r.sideBySide()})
	}
	if rows := r.trustFigures(); len(rows) > 0 {
		figures := figureTable("", rows)
		figures.Headless = true
		pg.add(table.Section{Heading: "Do the rates match the invoices?", Paragraphs: table.Paragraphs(table.Body, r.trustSentence()), Table: figures})
	}
	if len(b.OverLimits) > 0 {
		pg.addList(r.overLimits(), len(b.OverLimits) > longList, "Over limits")
	}
	if r.comparesWithToday() {
		pg.add(r.placesSideBySide())
	}
	if len(b.Moves) > 0 {
		rows, cut := r.kept(len(b.Moves))
		titles := r.moveTitles("Today from", "In the plan from")
		pg.addList(table.Section{Heading: "Customers that move", Paragraphs: table.Notes("Each by the source that brings it most.", cut), Table: &table.Table{
			Name: "today-moves", Columns: table.Header(len(titles)-1, titles...), Filter: true, Labels: 1,
			Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell { return r.moveCells(cells, b.Moves[i]) }),
		}}, len(b.Moves) > longList, "Customers that move")
	}
	if r.full && b.Today.Plan != nil {
		pg.add(table.Section{Table: r.shipmentsOf("today-shipments", []string{"Today"}, []*result.Outcome{&b.Today})})
	}
	r.publish(pg)
}

func (r *report) baselineNote() string {
	b := r.Baseline
	note := "For today, each listed customer takes its demand over today's lanes, in today's shares, and the sites that ship today are open. " +
		"All else is planned at least cost, so the saving errs low."
	if len(b.ExtraSites) > 0 {
		note += " To cut a shortage, today's side also opens " + someOf(b.ExtraSites, 6) + "."
	}
	if b.Today.Gap != nil {
		note += " Today's total is not proven to be its best."
	}
	return join(note, r.atCentreNote())
}

func (r *report) sideBySide() *table.Table {
	today, planned := &r.Baseline.Today, &r.Baseline.Planned
	var rows [][]table.Cell
	add := func(label string, cell func(float64) table.Cell, before, after float64) {
		rows = append(rows, []table.Cell{table.String(label), cell(before), cell(after), cell(Difference(after, before)), {}})
		if before != 0 {
			rows[len(rows)-1][4] = percent(Difference(after, before) / math.Abs(before))
		}
	}
	money := r.wholeTotals(today, planned)
	add(r.totalTitle(), money, today.Total(), planned.Total())
	table.Mark(rows[0], table.Strong)
	if names, parts := r.partsOf(today, planned); len(names) > 1 && r.p.MoneyObjective == 0 {
		for _, name := range names {
			add(name, money, parts[0][name], parts[1][name])
		}
	}
	for o := 1; o < len(r.p.Objectives); o++ {
		add(words.Capital(r.totalOf(o)), amountOf(o), today.Plan.Totals[o][0], planned.Plan.Totals[o][0])
	}
	add(r.unit.Title()+" delivered", quantity, today.Delivered(), planned.Delivered())
	if today.Delivered() > 0 && planned.Delivered() > 0 {
		add("For each "+r.unit.One(), rate, today.Total()/today.Delivered(), planned.Total()/planned.Delivered())
	}
	if today.Shortage()+planned.Shortage() > 0 {
		add(r.unit.Title()+" short", quantity, today.Shortage(), planned.Shortage())
	}
	if before, after := len(today.OpenSites()), len(planned.OpenSites()); before+after > 0 {
		add("Sites open", func(n float64) table.Cell { return count(int(n)) }, float64(before), float64(after))
	}
	return &table.Table{Name: "today", Columns: table.Header(1, "Figure", "Today", "Plan", "Change", "Change %"), Rows: table.Fixed(rows...), Labels: 1}
}

func (r *report) overLimits() table.Section {
	over := r.Baseline.OverLimits
	rows, cut := r.kept(len(over))
	return table.Section{
		Heading:    "Limits that today's deliveries break",
		Paragraphs: table.Notes("Each was moved for today's side alone. The plan keeps to it.", cut),
		Table: &table.Table{
			Name: "today-over-limits", Columns: table.Header(2, "Where", "What", "Limit", "Today"),
			Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
				return append(cells, table.String(over[i].Of), table.String(over[i].What), quantity(over[i].Limit), quantity(over[i].Today).With(table.Flagged))
			}),
		},
	}
}

// placesSideBySide lists what each place ships, today and in the plan.
func (r *report) placesSideBySide() table.Section {
	today, planned := &r.Baseline.Today, &r.Baseline.Planned
	before, after := shippedByPlace(today), shippedByPlace(planned)
	opened, closed := siteChanges(today, planned)
	names := slices.DeleteFunc(distinct(len(r.p.Sources), func(i int) string { return r.p.Sources[i].Name }), func(name string) bool {
		return before[name]+after[name] == 0 && !slices.Contains(opened, name) && !slices.Contains(closed, name)
	})
	rows, cut := r.kept(len(names))
	units := quantity
	if !r.full && today.Delivered() >= 1000 {
		units = func(v float64) table.Cell { return quantity(math.Round(v)) }
	}
	return table.Section{Heading: "What each place ships", Paragraphs: table.Notes(cut), Table: &table.Table{
		Name: "today-places", Columns: table.Header(1, "Place", "Today", "Plan", "Change", "Site"),
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			name, site := names[i], table.Cell{}
			if slices.Contains(opened, name) {
				site = table.String("opens").With(table.Good)
			} else if slices.Contains(closed, name) {
				site = table.String("closes").With(table.Flagged)
			}
			return append(cells, table.String(name), units(before[name]), units(after[name]), units(Difference(after[name], before[name])), site)
		}),
	}}
}

func shippedByPlace(o *result.Outcome) map[string]float64 {
	shipped := map[string]float64{}
	for _, s := range o.Plan.Shipments {
		from, _ := o.Problem.Lanes.Ends(s.Lane)
		shipped[o.Problem.Sources[from].Name] += s.Quantity[0]
	}
	return shipped
}

// studyParts are for the terminal's line.
func (r *report) studyParts() (parts []string) {
	switch b := r.Baseline; {
	case b == nil:
	case b.Saving != nil && !differ(b.Today.Total(), b.Planned.Total()):
		parts = append(parts, "no better than today")
	case b.Saving != nil && *b.Saving < 0:
		parts = append(parts, r.amountAndShare(-*b.Saving, b.Today.Total())+" worse than today")
	case b.Saving != nil && r.maximizes():
		parts = append(parts, "gains "+r.amountAndShare(*b.Saving, b.Today.Total())+" against today")
	case b.Saving != nil:
		parts = append(parts, "saves "+r.amountAndShare(*b.Saving, b.Today.Total())+" against today")
	case b.Today.Plan != nil:
		parts = append(parts, "today "+r.roundAmount(b.Today.Total())+" with "+r.unit.Count(b.Today.Shortage())+" short, so no saving is given")
	default:
		parts = append(parts, "no total for today")
	}
	if r.WhatIfs != nil {
		parts = append(parts, r.scenariosPhrase())
	}
	return parts
}
