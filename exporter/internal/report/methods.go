package report

import (
	"cmp"
	"slices"

	"github.com/greyhaul/greyhaul/engine"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

var methodDescriptions = map[engine.Method]string{
	engine.Exact:         "Solves all levels together, keeping each shipment in order from low to high.",
	engine.Separation:    "Treats intervals as grey numbers. Solves a problem of centres and one of widths, and ships centre ± width.",
	engine.ThreeTable:    "Treats triangles as fuzzy numbers. Solves the low, the likely and the high table apart.",
	engine.GreySituation: "Turns rates into effect measures, weights the objectives by entropy, and makes one plan at each end of the rates.",
	engine.FuzzySimplex:  "Runs the simplex method on α-cuts, comparing fuzzy numbers by the probability that one exceeds the other. Its plan is checked at central values only.",
}

func (r *report) methods() {
	if len(r.Methods) == 0 {
		return
	}
	pg := r.newPage("Methods", "The published methods beside the exact one", "For specialists: what methods from the research literature give on this problem.")
	chosen := string(cmp.Or(r.Options.Method, engine.Exact))
	pg.add(table.Section{
		Paragraphs: table.Notes("Each method is followed as its paper prints it, and its plan is then checked against the problem. This report uses the " + chosen + " method."),
		Table:      r.verdicts(),
	})
	if r.hasSeveralObjectives() {
		pg.add(table.Section{Heading: "By objective", Table: r.methodObjectives()})
	}
	pg.add(table.Section{Heading: "What each method does", Table: &table.Table{
		Headless: true, Columns: []table.Column{{}, {Content: table.Prose}},
		Rows: table.Each(len(r.Methods), func(i int, cells []table.Cell) []table.Cell {
			return append(cells, table.Strings(r.Methods[i].Name, methodDescriptions[engine.Method(r.Methods[i].Name)])...)
		}),
	}})
	pg.add(r.whyNoGreyLimits()...)
	const mostSources, mostDestinations = 20, 10
	for _, m := range r.Methods {
		if m.Plan != nil && m.Name != chosen && len(r.p.Sources) <= mostSources && len(r.p.Destinations) <= mostDestinations {
			heading := "What the " + m.Name + " method ships"
			if !m.Valid {
				heading += " (not valid: do not ship it)"
			}
			pg.add(table.Section{Heading: heading, Table: r.planGrid(m.Plan).shipments()})
		}
	}
	r.publish(pg)
}

// levelCells appends a cell for each of the report's levels, blank where there is no value.
func (r *report) levelCells(cells []table.Cell, cell func(float64) table.Cell, values []float64) []table.Cell {
	values = values[:min(len(values), r.levels)]
	return append(appendAll(cells, cell, values...), make([]table.Cell, r.levels-len(values))...)
}

func totalOf(m result.Method, objective int) []float64 {
	if m.Plan == nil || objective >= len(m.Plan.Totals) {
		return nil
	}
	return m.Plan.Totals[objective]
}

func (r *report) verdicts() *table.Table {
	columns := table.Header(1, append([]string{"Method", "Valid plan"}, levelTitles(words.Capital(r.noun()), r.levels)...)...)
	return &table.Table{
		Name: "methods", Columns: append(columns, table.Column{Title: "Verdict", Content: table.Prose}),
		Rows: table.Each(len(r.Methods), func(i int, cells []table.Cell) []table.Cell {
			m := r.Methods[i]
			valid := table.String("no").With(table.Bad)
			if m.Valid {
				valid = table.String("yes").With(table.Good)
			}
			cells = append(cells, table.String(m.Name).With(table.Strong), valid)
			return append(r.levelCells(cells, amount, totalOf(m, 0)), table.String(words.Capital(words.Sentence(m.Reason))))
		}),
	}
}

func (r *report) methodObjectives() *table.Table {
	n := len(r.p.Objectives)
	return &table.Table{
		Name:    "methods-by-objective",
		Columns: table.Header(2, slices.Concat([]string{"Method", "Objective"}, levelTitles("Total", r.levels), levelTitles("Weight", r.levels))...),
		Rows: table.Each(n*len(r.Methods), func(i int, cells []table.Cell) []table.Cell {
			m, o := r.Methods[i/n], i%n
			cells = r.levelCells(append(cells, table.String(m.Name), table.String(r.objectiveName(o))), amountOf(o), totalOf(m, o))
			if o < len(m.Weights) {
				cells = r.levelCells(cells, weight, m.Weights[o])
			}
			return cells
		}),
	}
}

// weight keeps four decimals, as a weight near 0 or 1 says that one objective has taken over.
func weight(v float64) table.Cell { return table.Number(table.Weight, v) }
