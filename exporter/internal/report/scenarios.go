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

const baseName = "Base"

// compared returns the base and then the scenarios.
func (r *report) compared() (names []string, outcomes []*result.Outcome) {
	names, outcomes = []string{baseName}, []*result.Outcome{&r.WhatIfs.Base}
	for i := range r.WhatIfs.Scenarios {
		w := &r.WhatIfs.Scenarios[i]
		names, outcomes = append(names, w.Name), append(outcomes, &w.Outcome)
	}
	return names, outcomes
}

// leavesMoreShort is true of a scenario whose total must not be taken for a saving.
func leavesMoreShort(w *result.WhatIf) bool { return w.Change != nil && w.Saving == nil }

// deliversLess is true of a scenario that has less demand than the base, and no more shortage.
func (r *report) deliversLess(w *result.WhatIf) bool {
	base := &r.WhatIfs.Base
	return w.Saving != nil && w.Delivered() < base.Delivered() && differ(w.Delivered(), base.Delivered())
}

// deliversMore is true of a scenario that may well cost more than the base, and be no worse.
func (r *report) deliversMore(w *result.WhatIf) bool {
	base := &r.WhatIfs.Base
	return w.Delivered() > base.Delivered() && differ(w.Delivered(), base.Delivered())
}

// verdict says in a few words how a scenario compares with the base.
func (r *report) verdict(w *result.WhatIf) table.Cell {
	base := &r.WhatIfs.Base
	var text string
	look := table.Plain
	switch {
	case w.Infeasible:
		return table.String("No plan is possible").With(table.Bad)
	case w.Plan == nil:
		return table.String("Not planned").With(table.Bad)
	case base.Plan == nil:
		text = "Has a plan, unlike the base"
	case leavesMoreShort(w):
		text, look = "No saving: "+r.roughCount(w.Shortage()-base.Shortage())+" more short", table.Flagged
	case differ(w.Shortage(), base.Shortage()):
		text = r.roughCount(base.Shortage()-w.Shortage()) + " less short"
	case r.deliversLess(w):
		text = "Delivers " + r.roughCount(base.Delivered()-w.Delivered()) + " less"
	case r.deliversMore(w):
		text = "Delivers " + r.roughCount(w.Delivered()-base.Delivered()) + " more"
	case !differ(w.Total(), base.Total()):
		text, look = "No change", table.Muted
	case *w.Saving > 0:
		text, look = "Better", table.Good
	default:
		text = "Worse"
	}
	if w.Gap != nil {
		text += "; not proven best"
	}
	return table.String(text).With(look)
}

func (r *report) roughCount(units float64) string { return r.unit.Count(rough(units)) }

// scenariosSentence names the best and the worst of the scenarios, and those that only look cheap.
func (r *report) scenariosSentence() string {
	all, base := r.WhatIfs.Scenarios, &r.WhatIfs.Base
	var best, worst *result.WhatIf
	var short, unplanned []string
	for i := range all {
		switch w := &all[i]; {
		case w.Plan == nil:
			unplanned = append(unplanned, w.Name)
		case leavesMoreShort(w):
			short = append(short, w.Name)
		case w.Saving == nil || !differ(w.Total(), base.Total()):
		case *w.Saving > 0 && !r.deliversLess(w) && (best == nil || *w.Saving > *best.Saving):
			best = w
		case *w.Saving < 0 && !r.deliversMore(w) && (worst == nil || *w.Saving < *worst.Saving):
			worst = w
		}
	}
	var sentences []string
	if best != nil {
		sentences = append(sentences, "The best scenario is "+quoted(best.Name)+": it improves the "+r.total()+" by "+r.amountAndShare(*best.Saving, base.Total())+".")
	}
	if worst != nil {
		sentences = append(sentences, "The worst scenario is "+quoted(worst.Name)+": it worsens the "+r.total()+" by "+r.amountAndShare(-*worst.Saving, base.Total())+".")
	}
	if len(short) > 0 {
		sentences = append(sentences, "More demand goes unmet under "+quotedList(short)+", so a lower total there is no saving.")
	}
	if len(unplanned) > 0 {
		sentences = append(sentences, "There is no plan under "+quotedList(unplanned)+".")
	}
	return join(sentences...)
}

func quoted(name string) string { return "“" + words.Name(name) + "”" }

func quotedList(names []string) string {
	return firstFew(len(names), func(i int) string { return quoted(names[i]) })
}

// scenariosPhrase is for the terminal's line.
func (r *report) scenariosPhrase() string {
	const mostNamed = 3
	all := r.WhatIfs.Scenarios
	phrases := make([]string, min(len(all), mostNamed))
	for i := range phrases {
		phrases[i] = words.Clip(all[i].Name, 24) + ": " + r.changePhrase(&all[i])
	}
	return words.Count(len(all), "scenario") + " (" + words.List(phrases, len(all)) + ")"
}

func (r *report) changePhrase(w *result.WhatIf) string {
	var phrase string
	switch {
	case w.Plan == nil:
		return "no plan"
	case leavesMoreShort(w):
		return r.unit.Count(w.Shortage()) + " short"
	case w.Change == nil:
		phrase = r.roundAmount(w.Total())
	case *w.Change >= 0:
		phrase = "+" + r.roundAmount(*w.Change)
	default:
		phrase = r.roundAmount(*w.Change)
	}
	if w.Gap != nil {
		return phrase + " unproven"
	}
	return phrase
}

// scenariosInBrief is the first page's table. Of many scenarios, it has those that change most.
func (r *report) scenariosInBrief() []table.Section {
	const few = 6
	if r.WhatIfs == nil {
		return nil
	}
	all := r.WhatIfs.Scenarios
	shown := largest(len(all), func(i int) float64 {
		if all[i].Saving == nil {
			return math.Inf(1)
		}
		return math.Abs(*all[i].Saving) + math.SmallestNonzeroFloat64
	})
	heading := "What if"
	if len(shown) > few+2 {
		shown, heading = shown[:few], "What if: the "+words.Number(few)+" of "+words.Count(len(all), "scenario")+" that change most"
	}
	slices.Sort(shown)
	_, outcomes := r.compared()
	money := r.wholeTotals(outcomes...)
	return []table.Section{{Heading: heading, Table: &table.Table{
		Columns: append(table.Header(1, "Scenario", r.totalTitle(), "Change"), table.Column{Title: "Against the base", Content: table.Prose}),
		Rows: table.Each(len(shown), func(i int, cells []table.Cell) []table.Cell {
			w := &all[shown[i]]
			if w.Plan == nil {
				return append(cells, table.String(w.Name), table.Cell{}, table.Cell{}, r.verdict(w))
			}
			return append(cells, table.String(w.Name), money(w.Total()), changeCell(w, money), r.verdict(w))
		}),
	}}}
}

func changeCell(w *result.WhatIf, cell func(float64) table.Cell) table.Cell {
	switch {
	case w.Change == nil:
		return table.Cell{}
	case leavesMoreShort(w):
		return cell(*w.Change).With(table.Muted)
	}
	return cell(*w.Change)
}

func (r *report) scenariosSheet() {
	if r.WhatIfs == nil {
		return
	}
	pg := r.newPage("Scenarios", "Scenarios side by side", "Each what-if, planned afresh and set beside the base.")
	pg.add(table.Section{Paragraphs: table.Paragraphs(table.Lead, r.scenariosSentence())})
	pg.add(table.Section{Paragraphs: table.Notes(r.scenariosNote()), Table: r.scenarioTable()})
	if chart := r.scenarioChart(); chart != nil {
		pg.add(table.Section{Chart: chart})
	}
	if reasons := r.scenarioReasons(); len(reasons) > 0 {
		pg.add(table.Section{Heading: "Why there is no plan", Paragraphs: table.Paragraphs(table.Body, reasons...)})
	}
	pg.add(r.scenarioSites()...)
	pg.add(r.scenarioParts()...)
	pg.add(r.scenarioEdits())
	r.addScenarioMoves(pg)
	if r.full {
		names, outcomes := r.compared()
		pg.add(table.Section{Table: r.shipmentsOf("scenario-shipments", names, outcomes)})
	}
	r.publish(pg)
}

func (r *report) scenariosNote() string {
	note := join("Each scenario is planned afresh, with its own choices.", r.atCentreNote())
	if base := &r.WhatIfs.Base; base.Plan != nil && r.Central != nil && differ(base.Total(), r.Central.Totals[0][0]) {
		note += " So is the base here: the plan on the other sheets makes choices that serve at every level, and has another total."
	}
	return note
}

func (r *report) scenarioTable() *table.Table {
	names, outcomes := r.compared()
	money, base := r.wholeTotals(outcomes...), &r.WhatIfs.Base
	columns := table.Header(1, "Scenario", r.totalTitle(), "Change", "Change %", "For each "+r.unit.One(), r.unit.Title()+" short")
	return &table.Table{
		Name: "scenarios", Columns: append(columns, table.Column{Title: "Against the base", Content: table.Prose}), Labels: 1,
		Rows: table.Each(len(outcomes), func(i int, cells []table.Cell) []table.Cell {
			var total, change, share, perUnit, short, verdict table.Cell
			if o := outcomes[i]; o.Plan != nil {
				total, perUnit, short = money(o.Total()), totalPerUnit(o), quantity(o.Shortage())
			}
			if i == 0 {
				if status := StatusOf(base); !status.HasPlan() || base.Gap != nil {
					verdict = table.String(baseVerdict(base))
				}
				return table.Mark(append(cells, table.String(names[i]), total, change, share, perUnit, short, verdict), table.Strong)
			}
			w := &r.WhatIfs.Scenarios[i-1]
			if change = changeCell(w, money); w.Change != nil && base.Total() != 0 {
				share = percent(*w.Change / math.Abs(base.Total())).With(change.Look)
			}
			if leavesMoreShort(w) {
				short = short.With(table.Flagged)
			}
			return append(cells, table.String(names[i]), total, change, share, perUnit, short, r.verdict(w))
		}),
	}
}

func baseVerdict(base *result.Outcome) string {
	if base.Plan == nil {
		return "No plan"
	}
	return "Not proven best"
}

// scenarioChart shows the changes, from the best to the worst, and then those that leave more demand unmet.
func (r *report) scenarioChart() *table.Chart {
	var shown []*result.WhatIf
	for i := range r.WhatIfs.Scenarios {
		if w := &r.WhatIfs.Scenarios[i]; w.Change != nil {
			shown = append(shown, w)
		}
	}
	if len(shown) == 0 || len(shown) > longList {
		return nil
	}
	saving := func(w *result.WhatIf) float64 { return *cmp.Or(w.Saving, new(math.Inf(-1))) }
	slices.SortStableFunc(shown, func(a, b *result.WhatIf) int { return cmp.Compare(saving(b), saving(a)) })
	_, outcomes := r.compared()
	chart := &table.Chart{
		Shape: table.Bars, Title: "Change in the " + r.total() + " against the base", Up: table.Axis{Title: "Scenario"},
		Across: table.Axis{Title: "Change", Kind: r.wholeTotals(outcomes...)(0).Kind, Money: true},
	}
	changes := table.Series{Name: "Change"}
	for _, w := range shown {
		name := words.Clip(w.Name, 32)
		if leavesMoreShort(w) {
			name += " (" + r.unit.Count(w.Shortage()) + " short)"
		}
		chart.Categories = append(chart.Categories, name)
		changes.Y, changes.Flagged = append(changes.Y, words.Tidy(*w.Change)), append(changes.Flagged, leavesMoreShort(w))
	}
	chart.Series = []table.Series{changes}
	return chart
}

func (r *report) scenarioReasons() (reasons []string) {
	names, outcomes := r.compared()
	for i, o := range outcomes {
		if o.Plan == nil {
			reasons = append(reasons, words.Name(names[i])+": "+words.Clip(o.Reason, 600))
		}
	}
	return reasons
}

// scenarioSites says how each scenario's sites differ from the base's, and what it would cost not to change them.
func (r *report) scenarioSites() []table.Section {
	all, base := r.WhatIfs.Scenarios, &r.WhatIfs.Base
	_, outcomes := r.compared()
	hasSites := func(o *result.Outcome) bool { return o.Plan != nil && len(o.Plan.Open) > 0 }
	if base.Plan == nil || !slices.ContainsFunc(outcomes, hasSites) {
		return nil
	}
	note := "The cost of not reacting is how much worse the scenario would be with the base's sites kept, and all else planned again. " +
		"It is blank where keeping them is impossible, or leaves more demand unmet."
	if slices.ContainsFunc(all, func(w result.WhatIf) bool { return w.Kept != nil && w.Kept.Gap != nil }) {
		note += " Those in grey are not proven, and may be less."
	}
	money := r.wholeTotals(outcomes...)
	return []table.Section{{Heading: "Sites, and the cost of not reacting", Paragraphs: table.Notes(note), Table: &table.Table{
		Name: "scenario-sites", Labels: 1,
		Columns: append(table.Header(1, "Scenario", "Sites open", "Total", "Total if kept", "Cost of not reacting", "Customers that move"), table.Column{Title: "Sites that change", Content: table.Prose}),
		Rows: table.Each(len(all), func(i int, cells []table.Cell) []table.Cell {
			w := &all[i]
			if w.Plan == nil {
				return append(append(cells, table.String(w.Name)), make([]table.Cell, 6)...)
			}
			var ifKept, extra table.Cell
			if w.Kept != nil {
				ifKept, extra = money(w.Kept.Total()), money(r.worseThan(w.Kept.Total(), w.Total()))
				if w.Kept.Gap != nil {
					ifKept, extra = ifKept.With(table.Muted), extra.With(table.Muted)
				}
			}
			cells = append(cells, table.String(w.Name), count(len(w.OpenSites())), money(w.Total()), ifKept, extra)
			return append(cells, count(movedCustomers(w.Moves)), table.String(siteChangePhrase(base, &w.Outcome)))
		}),
	}}}
}

// worseThan returns how much worse one total of the first objective is than another.
func (r *report) worseThan(total, other float64) float64 {
	if r.maximizes() {
		return Difference(other, total)
	}
	return Difference(total, other)
}

func siteChangePhrase(before, after *result.Outcome) string {
	opened, closed := siteChanges(before, after)
	var phrases []string
	if len(opened) > 0 {
		phrases = append(phrases, "opens "+someOf(opened, 6))
	}
	if len(closed) > 0 {
		phrases = append(phrases, "closes "+someOf(closed, 6))
	}
	return words.Capital(strings.Join(phrases, "; "))
}

func (r *report) scenarioParts() []table.Section {
	names, outcomes := r.compared()
	kinds, parts := r.partsOf(outcomes...)
	if len(kinds) < 2 {
		return nil
	}
	money := r.wholeTotals(outcomes...)
	return []table.Section{{Heading: "What each " + r.totalOf(r.p.MoneyObjective) + " is made of", Table: &table.Table{
		Name: "scenario-costs", Columns: table.Header(1, append([]string{"Scenario"}, kinds...)...), Labels: 1,
		Rows: table.Each(len(outcomes), func(i int, cells []table.Cell) []table.Cell {
			cells = append(cells, table.String(names[i]))
			for _, kind := range kinds {
				if outcomes[i].Plan == nil {
					cells = append(cells, table.Cell{})
				} else {
					cells = append(cells, money(parts[i][kind]).InMoney(r.p.MoneyObjective == 0))
				}
			}
			return cells
		}),
	}}}
}

func (r *report) scenarioEdits() table.Section {
	all := r.Given.Scenarios
	return table.Section{Heading: "What each scenario changes", Table: &table.Table{
		Headless: true, Columns: []table.Column{{}, {Content: table.Prose}},
		Rows: table.Each(len(all), func(i int, cells []table.Cell) []table.Cell {
			const mostShown = 3
			edits := all[i].Edits
			phrases := make([]string, min(len(edits), mostShown))
			for k := range phrases {
				phrases[k] = editPhrase(&edits[k])
			}
			if more := len(edits) - mostShown; more > 0 {
				phrases = append(phrases, "And "+words.Count(more, "more change")+".")
			}
			return append(cells, table.String(all[i].Name), table.String(join(phrases...)))
		}),
	}}
}

// editPhrase returns a sentence like "Demand (North): +20%."
func editPhrase(edit *model.Edit) string {
	what, where := string(edit.What), words.Clip(edit.Where.String(), 60)
	if edit.What == model.SubjectObjective {
		what = words.Name(edit.Name)
	} else if edit.Name != "" {
		where = words.Name(edit.Name)
	}
	if where != (model.Selection{}).String() {
		what += " (" + where + ")"
	}
	return what + ": " + changeText(edit) + "."
}

func changeText(edit *model.Edit) string {
	value, sign := edit.Value.Central(), ""
	if value >= 0 {
		sign = "+"
	}
	switch {
	case edit.What == model.SubjectStatus:
		return edit.Status.String()
	case edit.What == model.SubjectSingleSource && value == 0:
		return "no"
	case edit.What == model.SubjectSingleSource:
		return "yes"
	case edit.How == model.AddShare:
		return sign + words.Number(100*value) + "%"
	case edit.What == model.SubjectSurcharge && edit.How == model.AddAmount:
		return sign + words.Number(100*value) + " points"
	case edit.How == model.AddAmount:
		return sign + words.Number(value)
	case edit.Value.Kind() != uncertain.KindExact:
		return "set to " + edit.Value.String()
	case edit.What == model.SubjectSurcharge:
		return "set to " + words.Number(100*value) + "%"
	}
	return "set to " + words.Number(value)
}

func (r *report) addScenarioMoves(pg *page) {
	type scenarioMove struct {
		scenario string
		result.Move
	}
	var moves []scenarioMove
	for _, w := range r.WhatIfs.Scenarios {
		for _, move := range w.Moves {
			moves = append(moves, scenarioMove{w.Name, move})
		}
	}
	if len(moves) == 0 {
		return
	}
	rows, cut := r.kept(len(moves))
	titles := append([]string{"Scenario"}, r.moveTitles("In the base from", "In the scenario from")...)
	pg.addList(table.Section{Heading: "Customers that move in each scenario", Paragraphs: table.Notes("Each by the source that brings it most.", cut), Table: &table.Table{
		Name: "scenario-moves", Columns: table.Header(len(titles)-1, titles...), Filter: true, Labels: 1,
		Rows: table.Each(rows, func(i int, cells []table.Cell) []table.Cell {
			return r.moveCells(append(cells, table.String(moves[i].scenario)), moves[i].Move)
		}),
	}}, len(moves) > longList, "Scenario moves")
	for _, extra := range pg.overflow {
		extra.Appendix = true
	}
}
