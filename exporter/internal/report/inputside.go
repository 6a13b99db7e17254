package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
)

// sideTerm is a lane or a variable in one of a Solver model's further constraints.
type sideTerm struct {
	model.Term
	constraint int
	ofLane     bool
}

func (r *report) sideTerms() (terms []sideTerm) {
	if r.p.Side == nil {
		return nil
	}
	for c, constraint := range r.p.Side.Constraints {
		for k, t := range slices.Concat(constraint.Lanes, constraint.Variables) {
			terms = append(terms, sideTerm{t, c, k < len(constraint.Lanes)})
		}
	}
	return terms
}

// sideLists returns the Input sheet's tables of what a Solver model asks beyond a network.
func (in *inputTables) sideLists() (sections []table.Section) {
	if in.p.Side == nil {
		return nil
	}
	v, c := in.p.Side.Variables, in.p.Side.Constraints
	variables := distinctNames("Variable", len(v), func(i int) string { return v[i].Name })
	constraints := distinctNames("Constraint", len(c), func(i int) string { return c[i].Name })
	plain := func(title string, kind table.Kind, value func(i int) float64) field {
		return field{title, func(i int) table.Cell { return table.Verbatim(kind, value(i)) }}
	}
	add := func(note, name string, rows int, names []field, figures ...field) {
		if rows > 0 {
			sections = append(sections, table.Section{Paragraphs: table.Notes(note), Table: fieldList(name, rows, names, figures)})
		}
	}
	add("The Solver model's other changing cells. Each unit adds its rate to the total.", "input-variables", len(v), []field{variables},
		plain("At least", table.Quantity, func(i int) float64 { return v[i].Low }), plain("At most", table.Quantity, func(i int) float64 { return v[i].High }),
		textField("Whole units", func(i int) string { return yesOrNo(v[i].Whole) }), plain("Rate", table.Rate, func(i int) float64 { return v[i].Rate }))
	add("Each constraint limits a sum of the shipments and variables in the next list, times their factors.", "input-constraints", len(c), []field{constraints},
		plain("At least", table.Quantity, func(i int) float64 { return c[i].Low }), plain("At most", table.Quantity, func(i int) float64 { return c[i].High }))

	ofTerm := func(f field, ofLane bool) field {
		return field{f.title, func(i int) table.Cell {
			if in.terms[i].ofLane != ofLane {
				return table.Cell{}
			}
			return f.cell(in.terms[i].Index)
		}}
	}
	names := []field{{"In constraint", func(i int) table.Cell { return constraints.cell(in.terms[i].constraint) }}}
	for _, f := range slices.Concat(in.endFields(), in.laneNames, in.lanePeriodFields()) {
		names = append(names, ofTerm(f, true))
	}
	if len(v) > 0 {
		names = append(names, ofTerm(variables, false))
	}
	add("", "input-terms", len(in.terms), names, plain("Factor", table.Rate, func(i int) float64 { return in.terms[i].Factor }))
	return sections
}

// distinctNames numbers the names that are missing or repeated, since the terms refer to them.
func distinctNames(title string, n int, name func(i int) string) field {
	names, taken := make([]string, n), map[string]bool{"": true}
	for i := range names {
		for names[i] = name(i); taken[names[i]]; {
			names[i] = fmt.Sprint(cmp.Or(names[i], title), " ", i+1)
		}
		taken[names[i]] = true
	}
	return textField(title, func(i int) string { return names[i] })
}
