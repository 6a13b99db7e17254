package excelsolver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

// note records that a cell was read for a role. One that has no role counts among the model's factors.
func (b *builder) note(role string, at grid.Spot) {
	if at.Grid == nil || role == "" {
		return
	}
	if !slices.Contains(b.roles, role) {
		b.roles = append(b.roles, role)
	}
	b.cellsOf[role] = append(b.cellsOf[role], at)
}

// account hands every cell that the model touches to the audit.
func (b *builder) account() {
	factors := maps.Clone(b.inputs)
	for _, role := range b.roles {
		for _, at := range b.cellsOf[role] {
			delete(factors, at)
		}
		for _, a := range cover(b.cellsOf[role]) {
			b.Used(role, a)
		}
	}
	for _, r := range b.unconnected {
		for _, t := range r.bound {
			if factors[t.at] {
				delete(factors, t.at)
				b.Explain(areaOf(t.at), "it limits variable cells that no other total and no cost counts")
			}
		}
	}
	maps.DeleteFunc(factors, func(at grid.Spot, _ bool) bool { return cell.Classify(at.Cell()) != cell.Value })
	// Each range of factors has a role of its own, since they need not share a unit.
	for i, a := range cover(slices.Collect(maps.Keys(factors))) {
		b.Used(either(i == 0, "Solver's factors", fmt.Sprint("Solver's factors ", i+1)), a)
	}
	var shipments, others []grid.Spot
	for _, v := range b.variables {
		if v.use == asShipment {
			shipments = append(shipments, v.at)
		} else {
			others = append(others, v.at)
		}
	}
	for _, a := range cover(shipments) {
		b.Used("Solver's shipments", a)
	}
	b.Used("Solver's objective", areaOf(b.objectiveAt))
	for _, a := range cover(others) {
		b.Explain(a, "it holds Solver's saved values of variables that are no shipments")
	}
	for _, a := range cover(slices.Collect(maps.Keys(b.cells))) {
		b.Explain(a, "it is worked out from Solver's variable cells")
	}
	keys := slices.SortedFunc(maps.Keys(b.keys), func(a, b grid.Area) int {
		return cmp.Or(byPosition(spotIn(a, 0), spotIn(b, 0)), a.Last.Row-b.Last.Row, a.Last.Col-b.Last.Col)
	})
	for _, a := range keys {
		b.Explain(a, "the Solver model's formulas look things up by it")
	}
	for _, block := range b.blocks {
		for _, a := range block.ends {
			if a.listed {
				first := a.names[0]
				b.Explain(grid.Area{Grid: first.Grid, Rect: grid.Span(first.Pos, shift(first, lineOf(grid.Spot{Pos: block.area.Last}, a.across)-lineOf(first, a.across), !a.across).Pos)}, "it names the ends of the lanes")
			}
		}
	}
}

func byPosition(a, b grid.Spot) int {
	return cmp.Or(cmp.Compare(a.Grid.Name, b.Grid.Name), a.Row-b.Row, a.Col-b.Col)
}

// cover returns ranges that hold the cells and no others: runs along rows, joined where they lie under each other.
func cover(cells []grid.Spot) (areas []grid.Area) {
	cells = slices.Compact(slices.SortedFunc(slices.Values(cells), byPosition))
	// above finds the range that a run would continue.
	above := map[grid.Area]int{}
	for len(cells) > 0 {
		n := 1
		for n < len(cells) && cells[n] == shift(cells[0], n, false) {
			n++
		}
		run := grid.Area{Grid: cells[0].Grid, Rect: grid.Span(cells[0].Pos, cells[n-1].Pos)}
		i, continues := above[run]
		if !continues {
			i, areas = len(areas), append(areas, run)
		}
		areas[i].Last = run.Last
		run.First.Row, run.Last.Row = run.First.Row+1, run.Last.Row+1
		above[run], cells = i, cells[n:]
	}
	return areas
}

// listCells names the first few ranges of some cells.
func (b *builder) listCells(cells []grid.Spot) string {
	const most = 3
	var names []string
	for i, a := range cover(cells) {
		if i == most {
			return strings.Join(names, ", ") + " and others"
		}
		names = append(names, b.Where(a))
	}
	return strings.Join(names, ", ")
}

// warnOfOmissions points at what the model's author may have left out by mistake.
func (b *builder) warnOfOmissions() {
	if b.lostObjective != "" {
		b.Warnf(b.objectiveAt, "this cell was taken for the Solver model's objective, since %s: set the objective in Solver to be sure", b.lostObjective)
	}
	var unconnected, unpriced, free []grid.Spot
	for _, r := range b.unconnected {
		for _, e := range r.entries {
			unconnected = append(unconnected, b.variables[e.variable].at)
		}
	}
	if len(unconnected) > 0 {
		b.Warnf(b.unconnected[0].at, "the variable cells %s were left out with this constraint, since no other total and no cost counts them: if they are a dummy, "+
			"they are not needed, and else widen the totals to take them in", b.listCells(unconnected))
	}
	lanes := b.openLanes()
	for _, v := range lanes {
		x := &b.variables[v]
		if !slices.ContainsFunc(x.rate, func(t term) bool { return !isBlank(t.at) }) && !b.ends[v][0].axis.block.line && b.laneCosts[v] == nil && b.trucks[v] == nil {
			unpriced = append(unpriced, x.at)
		}
		if b.lowest(x) < 0 && !slices.ContainsFunc(b.laneLimits[v], func(l limit) bool { return l.relation != cell.AtMost }) {
			free = append(free, x.at)
		}
	}
	// A model of the greatest flow, or of fixed costs alone, prices few of its lanes.
	if len(unpriced) > 0 && len(unpriced) < len(lanes) && (!b.maximize || len(b.p.Hubs) == 0) {
		b.Warnf(unpriced[0], "the Solver model's objective has no rate for the shipments in %s, so they are free", b.listCells(unpriced))
	}
	if len(free) > 0 {
		b.Warnf(free[0], "the Solver model does not keep the shipments in %s from being negative: they were held to 0 or more", b.listCells(free))
	}
	b.warnOfPlaces()
}

func (b *builder) warnOfPlaces() {
	inSide := map[*place]parts{}
	for _, t := range b.allParts() {
		for _, lanes := range t.halves {
			for i := 0; i < 2 && len(lanes) > 0; i++ {
				if p := b.ends[lanes[0]][i]; b.within(lanes, p) && len(lanes) > len(inSide[p].halves[0]) {
					t.halves[0] = lanes
					inSide[p] = t
				}
			}
		}
	}
	for _, p := range b.places {
		at, t := b.variables[p.lanes[0]].at, inSide[p]
		switch {
		case p.hub != nil && p.ships && !p.capped && p.open > 0 && len(p.limits) == 0:
			b.Warnf(p.hub.limits[0].at, "this constraint of the Solver model lets %s ship more than it receives, without limit", p.name)
		case p.hub != nil || len(p.limits) > 0 || p.open == 0 || p.axis.block.line && !b.onePlace || b.siteCosts[p.name] != nil || b.maximize && len(b.p.Hubs) > 0:
		case t.row != nil && len(t.others) == 0 && t.plain && len(t.halves[0]) > 1 && b.countOpen(t.halves[0]) < p.open:
			var missed []grid.Spot
			for _, v := range p.lanes {
				if !b.variables[v].closed && !slices.Contains(t.halves[0], v) {
					missed = append(missed, b.variables[v].at)
				}
			}
			b.Warnf(t.at, "this total of %s leaves out %s, and was kept as it is: widen it if that is a slip", p.name, b.listCells(missed))
		case t.row != nil:
		case p.ships:
			b.Warnf(at, "the Solver model sets no limit on what %s ships", p.name)
		default:
			b.Warnf(at, "the Solver model sets no demand for %s", p.name)
		}
	}
}
