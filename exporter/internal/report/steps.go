package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/exporter/internal/table"
	"github.com/greyhaul/greyhaul/exporter/internal/words"
)

func (r *report) steps() {
	if len(r.Steps) == 0 {
		return
	}
	pg := r.newPage("Steps", "The working, step by step", "For students: each tableau of the textbook solver.")
	if r.full {
		pg.add(table.Section{Table: r.stepList()})
		r.publish(pg)
		return
	}
	pg.add(table.Section{Paragraphs: table.Notes("Blue cells hold " + r.unit.Plural() + " shipped. Grey figures are reduced rates: the rate less u and v, or the zero point method's current entry. " +
		"The entering cell is amber, the leaving cell is red, and covered lines are pale blue. M stands for the prohibitive rate of a closed lane.")})
	room := 20 * mostCells / len(r.Steps)
	for _, steps := range r.Steps {
		if len(steps.Tableaus) == 0 {
			continue
		}
		pg.add(table.Section{Heading: words.Line(steps.Title), Paragraphs: table.Notes("The rates, supplies and demands."), Table: rateTableau(steps)})
		shown := max(room/((len(steps.Rows)+8)*(len(steps.Columns)+3)), 1)
		for i, t := range steps.Tableaus {
			if last := len(steps.Tableaus) - 1; i < shown || i == last {
				pg.add(r.tableau(steps, i, t))
			} else if i == shown {
				pg.add(table.Section{Paragraphs: table.Notes(words.Count(last-shown, "step") + " left out here. " + useCSV)})
			}
		}
	}
	r.publish(pg)
}

func rateTableau(steps result.Steps) *table.Table {
	cells := steps.Tableaus[0].Cells
	return &table.Table{
		Columns: table.Header(1, slices.Concat([]string{"Rate"}, steps.Columns, []string{"Supply"})...), Grid: true, Labels: 1,
		Footer: [][]table.Cell{appendAll(table.Strings("Demand"), quantity, steps.Demand...)},
		Rows: table.Each(len(steps.Rows), func(i int, row []table.Cell) []table.Cell {
			row = append(row, table.String(steps.Rows[i]).With(table.Strong))
			for _, c := range cells[i] {
				row = append(row, tableauRate(c))
			}
			return append(row, quantity(steps.Supply[i]).With(table.Strong))
		}),
	}
}

func tableauRate(c result.TableauCell) table.Cell {
	if c.Closed {
		return table.String("M")
	}
	return table.Number(table.Rate, c.Rate)
}

func (r *report) tableau(steps result.Steps, index int, t result.Tableau) table.Section {
	grid := &table.Table{Columns: table.Header(1, append([]string{fmt.Sprint("Step ", index+1)}, steps.Columns...)...), Grid: true, Labels: 1}
	if t.RowPotentials != nil {
		grid.Columns = append(grid.Columns, table.Column{Title: "u", Content: table.Figures})
		footer := table.Strings("v")
		for _, v := range t.ColumnPotentials {
			footer = append(footer, price(v))
		}
		grid.Footer = [][]table.Cell{footer}
	}
	grid.Rows = table.Each(len(steps.Rows), func(i int, cells []table.Cell) []table.Cell {
		cells = append(cells, table.String(steps.Rows[i]).With(table.Strong))
		for j := range steps.Columns {
			cells = append(cells, tableauCell(t, result.Position{Row: i, Column: j}))
		}
		if t.RowPotentials != nil {
			cells = append(cells, price(t.RowPotentials[i]).With(table.Strong))
		}
		return cells
	})
	caption := fmt.Sprintf("Step %d. %s", index+1, words.Capital(words.Sentence(words.Line(t.Caption))))
	var total string
	if t.Total != nil {
		total = "Total: " + words.Number(*t.Total) + r.onClosedLanes(t) + "."
	}
	return table.Section{Paragraphs: append(table.Paragraphs(table.Body, caption), table.Notes(join(total, loop(steps, t)))...), Table: grid}
}

// onClosedLanes tells of the units that a tableau's total leaves out.
func (r *report) onClosedLanes(t result.Tableau) string {
	var units float64
	for _, row := range t.Cells {
		for _, c := range row {
			if c.Closed && c.Basic {
				units += c.Quantity
			}
		}
	}
	if words.Tidy(units) <= 0 {
		return ""
	}
	return ", not counting " + r.unit.Count(units) + " on closed lanes"
}

func tableauCell(t result.Tableau, at result.Position) table.Cell {
	var cell table.Cell
	switch c := t.Cells[at.Row][at.Column]; {
	case c.Basic:
		cell = quantity(c.Quantity).With(table.Shade3)
	case c.Reduced != nil:
		cell = price(*c.Reduced).With(table.Muted)
	case c.Closed:
		cell = table.String("M").With(table.Muted)
	}
	switch {
	case len(t.Loop) > 0 && t.Loop[0] == at:
		cell.Look = table.Flagged
	case t.Leaving != nil && *t.Leaving == at:
		cell.Look = table.Bad
	case slices.Contains(t.CoveredRows, at.Row) || slices.Contains(t.CoveredColumns, at.Column):
		cell.Look = table.Shade1
	}
	return cell
}

// price returns a plain number, or text like "2M − 5".
func price(p result.Price) table.Cell {
	multiple, value := words.Tidy(p.Multiple), words.Tidy(p.Value)
	if multiple == 0 {
		return table.Number(table.Rate, value)
	}
	text := "M"
	if math.Abs(multiple) != 1 {
		text = words.Number(math.Abs(multiple)) + text
	}
	if multiple < 0 {
		text = "−" + text
	}
	switch {
	case value < 0:
		text += " − " + words.Number(-value)
	case value > 0:
		text += " + " + words.Number(value)
	}
	return table.String(text)
}

func loop(steps result.Steps, t result.Tableau) string {
	if len(t.Loop) == 0 {
		return ""
	}
	corners, signs := make([]string, len(t.Loop)), [2]string{"(+) ", "(−) "}
	for i, at := range t.Loop {
		corners[i] = signs[i%2] + words.Clip(steps.Rows[at.Row], 24) + " → " + words.Clip(steps.Columns[at.Column], 24)
	}
	return "Loop: " + strings.Join(corners, ", ") + "."
}

// stepList has a row for each cell of each tableau.
func (r *report) stepList() *table.Table {
	return &table.Table{
		Name:    "steps",
		Columns: table.Header(4, "Table", "Step", "From", "To", "Rate", r.unit.Title(), "Reduced rate", "u", "v", "Loop", "Covered"),
		Rows: func(yield func([]table.Cell) bool) {
			for _, steps := range r.Steps {
				for index, t := range steps.Tableaus {
					for n := range len(steps.Rows) * len(steps.Columns) {
						at := result.Position{Row: n / len(steps.Columns), Column: n % len(steps.Columns)}
						start := []table.Cell{table.String(steps.Title), count(index + 1), table.String(steps.Rows[at.Row]), table.String(steps.Columns[at.Column])}
						if !yield(append(start, stepRecord(t, at)...)) {
							return
						}
					}
				}
			}
		},
	}
}

func stepRecord(t result.Tableau, at result.Position) []table.Cell {
	c := t.Cells[at.Row][at.Column]
	var units, reduced, u, v, role table.Cell
	if c.Basic {
		units = quantity(c.Quantity)
	}
	if c.Reduced != nil {
		reduced = price(*c.Reduced)
	}
	if t.RowPotentials != nil {
		u, v = price(t.RowPotentials[at.Row]), price(t.ColumnPotentials[at.Column])
	}
	switch i := slices.Index(t.Loop, at); {
	case i == 0:
		role = table.String("enters")
	case t.Leaving != nil && *t.Leaving == at:
		role = table.String("leaves")
	case i > 0 && i%2 == 0:
		role = table.String("gains")
	case i > 0:
		role = table.String("loses")
	}
	var covered table.Cell
	if slices.Contains(t.CoveredRows, at.Row) || slices.Contains(t.CoveredColumns, at.Column) {
		covered = table.String("yes")
	}
	return []table.Cell{tableauRate(c), units, reduced, u, v, role, covered}
}
