package excelsolver

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
)

// inQuantities returns the program with quantities for variables, if its own are shares of each demand,
// as models of site location have them: they add up to 1, and the sites' totals weigh them by the demand.
// It returns nil for any other program.
func (p *program) inQuantities() *program {
	if !slices.ContainsFunc(p.allParts(), func(t parts) bool { return !t.plain && t.shipments() > 1 }) {
		return nil
	}
	q := p.clone()
	all := q.allParts()
	wholeOf := q.findWholes(all)
	demands, weighed := map[*row]entry{}, map[int]bool{}
	for _, t := range all {
		if !t.plain && agrees(t.row, wholeOf, demands) {
			for _, e := range t.entries {
				if whole := wholeOf[e.variable]; whole != nil {
					demands[whole], weighed[e.variable] = e, true
				}
			}
		}
	}
	if len(wholeOf) == 0 || len(weighed) < len(wholeOf) {
		return nil
	}
	for v, whole := range wholeOf {
		x := &q.variables[v]
		x.share = math.Abs(demands[whole].weight)
		x.rate = x.rate.over(x.share)
	}
	for _, r := range q.rows {
		for i, e := range r.entries {
			if share := q.variables[e.variable].share; share != 0 {
				r.entries[i].weight, r.entries[i].terms = e.weight/share, e.terms.over(share)
			}
		}
	}
	for whole, demand := range demands {
		whole.bound = demand.terms.scaled(math.Copysign(1, demand.weight))
		for i := range whole.entries {
			whole.entries[i].weight, whole.entries[i].terms = 1, number(1)
		}
	}
	return q
}

// findWholes gives each variable the row in which it adds up to 1 with others. It returns nil if one has two.
func (p *program) findWholes(all []parts) map[int]*row {
	wholeOf := map[int]*row{}
	for _, t := range all {
		if bound, exact := p.weigh(t.bound); !t.plain || t.isBalance() || len(t.others) > 0 || t.relation != cell.Equal || !exact || bound != t.size || p.isDirect(t.row) {
			continue
		}
		for _, v := range t.halves[0] {
			if wholeOf[v] != nil {
				return nil
			}
			wholeOf[v] = t.row
		}
	}
	return wholeOf
}

// agrees reports whether a row weighs one share each of several demands, by what other rows have shown them to be.
func agrees(r *row, wholeOf map[int]*row, demands map[*row]entry) bool {
	seen := map[*row]bool{}
	for _, e := range r.entries {
		whole := wholeOf[e.variable]
		if whole == nil {
			continue
		}
		if known, ok := demands[whole]; seen[whole] || !e.exact || ok && !same(math.Abs(known.weight), math.Abs(e.weight)) {
			return false
		}
		seen[whole] = true
	}
	return len(seen) > 1
}
