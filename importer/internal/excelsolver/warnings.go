package excelsolver

import (
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/importer/internal/cell"
	"github.com/greyhaul/greyhaul/importer/internal/grid"
)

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

// sideTotals returns, for each place, the row that was kept as it is and adds up the most of its lanes alone. They are its first half.
func (b *builder) sideTotals() map[*place]parts {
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
	return inSide
}

// needsLimit reports whether a place lacks the limit that one would expect it to have.
func (b *builder) needsLimit(p *place) bool {
	greatestFlow := b.maximize && len(b.p.Hubs) > 0
	return p.hub == nil && len(p.limits) == 0 && p.open > 0 && (!p.axis.block.line || b.onePlace) && b.siteCosts[p.name] == nil && !greatestFlow
}

func (b *builder) warnOfPlaces() {
	inSide := b.sideTotals()
	for _, p := range b.places {
		at, t := b.variables[p.lanes[0]].at, inSide[p]
		switch {
		case p.hub != nil && p.ships && !p.capped && p.open > 0 && len(p.limits) == 0:
			b.Warnf(p.hub.limits[0].at, "this constraint of the Solver model lets %s ship more than it receives, without limit", p.name)
		case !b.needsLimit(p):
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
