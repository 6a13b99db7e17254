package inputsheet

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

func (r *reader) side() *model.Side {
	if r.p.Side == nil {
		r.p.Side = &model.Side{}
	}
	return r.p.Side
}

// readSide reads what a Solver model asked beyond a network.
func (r *reader) readSide() {
	if at, stated := r.facts[fixedPart]; stated {
		r.side().Constant = r.exact(at, 0)
	}
	variables, constraints := map[string]int{}, map[string]int{}
	if t := r.lists["Variable"]; t != nil {
		r.expect(t, "At least", "At most", "Whole units", "Rate")
		for _, record := range t.records {
			v := model.Variable{Name: r.enter(variables, t.names().cell(record))}
			v.Low, v.High = r.bounds(t, record)
			v.Whole, v.Rate = r.yes(t.column("Whole units").cell(record)), r.exact(t.column("Rate").cell(record), 0)
			r.side().Variables = append(r.side().Variables, v)
		}
	}
	if t := r.lists["Constraint"]; t != nil {
		r.expect(t, "At least", "At most")
		for _, record := range t.records {
			c := model.Constraint{Name: r.enter(constraints, t.names().cell(record))}
			c.Low, c.High = r.bounds(t, record)
			r.side().Constraints = append(r.side().Constraints, c)
		}
	}
	if t := r.lists["In constraint"]; t != nil && !r.Failed() {
		r.readTerms(t, variables, constraints)
	}
}

// enter gives the name in a cell the next number.
func (r *reader) enter(numbers map[string]int, at grid.Spot) string {
	name := text(at)
	if _, twice := numbers[name]; twice {
		r.Failf(at, "the name %s is used twice: give each row its own", cell.Quote(name))
	}
	numbers[name] = len(numbers)
	return name
}

func (r *reader) bounds(t *table, record int) (low, high float64) {
	return r.exact(t.column("At least").cell(record), math.Inf(-1)), r.exact(t.column("At most").cell(record), math.Inf(1))
}

func (r *reader) readTerms(t *table, variables, constraints map[string]int) {
	r.expect(t, append([]string{"Factor", leadTimeTitle}, naming...)...)
	ends, variable, factor := r.laneFinder(t, t.column("From")), t.column("Variable"), t.column("Factor")
	for _, record := range t.records {
		at := t.names().cell(record)
		c, known := constraints[text(at)]
		if !known {
			r.Failf(at, "there is no constraint %s: add it to their list, or spell the name as it is there", cell.Quote(text(at)))
			continue
		}
		if text(factor.cell(record)) == "" {
			r.Failf(at, "this row has no factor: write one, or delete the row")
		}
		constraint, term := &r.p.Side.Constraints[c], model.Term{Factor: r.exact(factor.cell(record), 0)}
		if name := text(variable.cell(record)); name != "" {
			if term.Index, known = variables[name]; !known || text(t.column("From").cell(record)) != "" {
				r.Failf(variable.cell(record), "this row needs either a lane or a variable from their list, not %s", cell.Quote(name))
			}
			constraint.Variables = append(constraint.Variables, term)
		} else if l, ok := ends(record); ok {
			term.Index = r.laneNumber(l, at)
			constraint.Lanes = append(constraint.Lanes, term)
		}
	}
}

func (r *reader) laneNumber(l lane, at grid.Spot) int {
	found, count := 0, 0
	first, _ := r.p.Lanes.Find(l.from, l.to)
	for _, end := r.p.Lanes.Of(l.from); first < end && int(r.p.Lanes.To[first]) == l.to; first++ {
		if r.p.LaneMode(first) == l.mode {
			found, count = first, count+1
		}
	}
	if count != 1 {
		r.Failf(at, "%d open lanes fit this row: name exactly one, or delete the row", count)
	}
	return found
}
