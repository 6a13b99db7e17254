package textbook

import (
	"fmt"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/result"
)

// recorder writes down a solver's tableaus. A nil recorder writes nothing.
type recorder struct {
	*table
	result.Steps
}

func newRecorder(t *table, algorithm Algorithm, labels *Labels) *recorder {
	r := &recorder{table: t}
	r.Title = labels.Title + ": " + algorithm.String()
	if labels.Negated {
		r.Title += ", with the rates negated to maximise"
	}
	for _, row := range t.rows {
		r.Rows = append(r.Rows, row.name(labels.Sources, "Dummy source"))
		r.Supply = append(r.Supply, t.scale.Quantity(row.quantity))
	}
	for _, column := range t.columns {
		r.Columns = append(r.Columns, column.name(labels.Destinations, "Dummy destination"))
		r.Demand = append(r.Demand, t.scale.Quantity(column.quantity))
	}
	return r
}

func (r *recorder) start(basis []allotment) {
	if r == nil {
		return
	}
	const listed = 12
	var order []string
	for _, a := range basis[:min(listed, len(basis))] {
		order = append(order, r.quantityText(a.units)+" on "+r.cellName(a.cell))
	}
	if len(basis) > listed {
		order = append(order, "and so on")
	}
	step := r.tableau("The first plan allots " + strings.Join(order, ", ") + ".")
	r.allot(step, basis)
}

func (r *recorder) pivot(s *modi, entering cell, loop []int, leaving int) {
	if r == nil {
		return
	}
	reduced := s.rate(entering).minus(s.potential[entering.row]).minus(s.potential[len(s.rows)+entering.column])
	out := s.basis[leaving]
	caption := fmt.Sprintf("%s has the most negative reduced cost, %s, and enters. Moving %s round the loop empties %s, which leaves.",
		r.cellName(entering), r.priceText(reduced), r.quantityText(out.units), r.cellName(out.cell))
	if out.units == 0 {
		caption += " The plan is degenerate, so only the basis changes."
	}
	step := r.priced(s, caption)
	step.Loop = []result.Position{entering.position()}
	for _, b := range loop {
		step.Loop = append(step.Loop, s.basis[b].position())
	}
	step.Leaving = new(out.position())
}

func (r *recorder) optimum(s *modi) {
	if r != nil {
		r.priced(s, "No reduced cost is negative, so this plan is optimal."+r.remark(s.basis))
	}
}

func (r *recorder) priced(s *modi, caption string) *result.Tableau {
	step := r.tableau(caption)
	u, v := s.potential[:len(s.rows)], s.potential[len(s.rows):]
	r.reduce(step, u, v)
	r.allot(step, s.basis)
	for _, p := range u {
		step.RowPotentials = append(step.RowPotentials, r.tick.shown(p))
	}
	for _, p := range v {
		step.ColumnPotentials = append(step.ColumnPotentials, r.tick.shown(p))
	}
	return step
}

func (r *recorder) reduced(z *zeroPoint, caption string) *result.Tableau {
	if r == nil {
		return nil
	}
	step := r.tableau(caption)
	r.reduce(step, z.rowTaken, z.columnTaken)
	return step
}

func (r *recorder) cover(z *zeroPoint, least price) {
	if r == nil {
		return
	}
	var left int64
	for _, supply := range z.supplyLeft {
		left += supply
	}
	step := r.reduced(z, fmt.Sprintf("The zeros leave %s uncarried, and these lines cover them all. "+
		"The least uncovered entry, %s, is subtracted from the uncovered cells and added where lines cross.",
		r.quantityText(left), r.priceText(least)))
	for i, reached := range z.rowReached {
		if !reached {
			step.CoveredRows = append(step.CoveredRows, i)
		}
	}
	for j, reached := range z.columnReached {
		if reached {
			step.CoveredColumns = append(step.CoveredColumns, j)
		}
	}
}

func (r *recorder) allotted(z *zeroPoint) {
	if r != nil {
		used := z.allotments()
		r.allot(r.reduced(z, "The zeros can carry everything, so this allotment on zeros is optimal."+r.remark(used)), used)
	}
}

// remark explains an optimum that still uses a closed cell.
func (r *recorder) remark(used []allotment) string {
	for _, a := range used {
		if a.units > 0 && r.rate(a.cell).m > 0 {
			return " What stands on a cell at the rate M cannot be shipped."
		}
	}
	return ""
}

// tableau adds a step that shows the rates alone.
func (r *recorder) tableau(caption string) *result.Tableau {
	step := result.Tableau{Caption: caption}
	for _, rates := range r.rates {
		cells := make([]result.TableauCell, len(rates))
		for j, rate := range rates {
			cells[j] = result.TableauCell{Closed: rate.m > 0, Rate: r.tick.shown(rate).Value}
		}
		step.Cells = append(step.Cells, cells)
	}
	r.Tableaus = append(r.Tableaus, step)
	return &r.Tableaus[len(r.Tableaus)-1]
}

func (r *recorder) reduce(step *result.Tableau, u, v []price) {
	for i, rates := range r.rates {
		for j, rate := range rates {
			step.Cells[i][j].Reduced = new(r.tick.shown(rate.minus(u[i]).minus(v[j])))
		}
	}
}

func (r *recorder) allot(step *result.Tableau, used []allotment) {
	total := 0.0
	for _, a := range used {
		c := &step.Cells[a.row][a.column]
		c.Basic, c.Quantity = true, r.scale.Quantity(a.units)
		total += float64(c.Rate * c.Quantity)
	}
	step.Total = &total
}

func (r *recorder) cellName(c cell) string { return r.Rows[c.row] + " → " + r.Columns[c.column] }

func (r *recorder) quantityText(units int64) string { return words.Number(r.scale.Quantity(units)) }

// priceText writes a price as "−3", "−M" or "2M − 3".
func (r *recorder) priceText(p price) string {
	shown := r.tick.shown(p)
	multiple := words.Number(shown.Multiple) + "M"
	if p.m == 1 || p.m == -1 {
		multiple = strings.Replace(multiple, "1", "", 1)
	}
	switch {
	case p.m == 0:
		return words.Number(shown.Value)
	case shown.Value > 0:
		return multiple + " + " + words.Number(shown.Value)
	case shown.Value < 0:
		return multiple + " − " + words.Number(-shown.Value)
	}
	return multiple
}

func (c cell) position() result.Position { return result.Position{Row: c.row, Column: c.column} }
