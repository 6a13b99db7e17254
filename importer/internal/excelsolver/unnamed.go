package excelsolver

import (
	"slices"

	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// blockOfTotals serves a model written as a plain linear program, where nothing but the constraints says
// what a variable's ends are. They must put each variable in two totals, which fall into two sides.
// It returns nil if they do not.
func (p *program) blockOfTotals() *block {
	b := &block{slots: make([]int, len(p.variables))}
	for v := range p.variables {
		if p.variables[v].use == asShipment {
			b.slots[v], b.variables = len(b.variables), append(b.variables, v)
		}
	}
	all := p.allParts()
	sums := count(all, func(t parts) bool { return t.shipments() > 1 })
	totals := slices.DeleteFunc(all, func(t parts) bool { return !t.plain })
	rank := func(t parts) int { return either(t.shipments() > 1, 0, either(p.isDirect(t.row), 2, 1)) }
	slices.SortStableFunc(totals, func(a, b parts) int { return rank(a) - rank(b) })

	var ends []half
	endsOf, sides, used := map[int][]int{}, newSets(2*len(totals)), 0
	for _, t := range totals {
		first := len(ends)
		for _, variables := range t.halves {
			if len(variables) > 0 && addEnd(variables, ends, endsOf, sides) {
				ends = append(ends, half{t, variables})
			}
		}
		if len(ends) == first+2 {
			sides.join(first, first+1, true)
		}
		if len(ends) > first && t.shipments() > 1 {
			used++
		}
	}
	if len(b.variables) == 0 || 2*used < sums || slices.ContainsFunc(b.variables, func(v int) bool { return len(endsOf[v]) < 2 }) {
		return nil
	}
	for e := range b.ends {
		endOf := func(v int) int {
			_, flipped := sides.find(endsOf[v][0])
			return endsOf[v][either(flipped == (e == 1), 0, 1)]
		}
		a := partition(b, endOf)
		for _, variables := range a.groups {
			at := ends[endOf(variables[0])].at
			a.names = append(a.names, wordBefore(at, false, at.Col))
		}
		if words, _, distinct := p.countKinds(a.names); words < len(a.names) || !distinct {
			a.names = nil
		}
		if b.ends[e] = a; len(a.groups) < 2 {
			return nil
		}
	}
	b.area = areaOf(p.variables[b.variables[0]].at)
	b.area.Rect = grid.Span(b.area.First, p.variables[b.variables[len(b.variables)-1]].at.Pos)
	return b
}

// addEnd makes some variables the next end, unless that would give one a third,
// give two the same pair of ends, or put both ends of one on the same side.
func addEnd(variables []int, ends []half, endsOf map[int][]int, sides *sets) bool {
	met, flippedIn := map[int]bool{}, map[int]bool{}
	for _, v := range variables {
		switch others := endsOf[v]; len(others) {
		case 0:
		case 1:
			root, flipped := sides.find(others[0])
			if earlier, seen := flippedIn[root]; met[others[0]] || seen && earlier != flipped {
				return false
			}
			met[others[0]], flippedIn[root] = true, flipped
		default:
			return false
		}
	}
	for _, v := range variables {
		if len(endsOf[v]) > 0 {
			sides.join(endsOf[v][0], len(ends), true)
		}
		endsOf[v] = append(endsOf[v], len(ends))
	}
	return true
}
