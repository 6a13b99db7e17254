package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The parts of a formulation that switch shipments on: sites, fixed costs of lanes, trucks, and a Solver model's own.

func (f *formulation) addSites() {
	if len(f.sites) == 0 {
		return
	}
	cover, reach := f.cover(f.leeway)
	var count, covering []lp.Term
	for site, sources := range f.sites {
		open := f.column(label{"open", sources[0], none}, 0, 1, true)
		f.open, count, covering = append(f.open, open), append(count, lp.Term{Column: open, Factor: 1}), append(covering, lp.Term{Column: open, Factor: reach[site]})
	}
	if f.p.MinOpen > 0 || f.maxOpen() < len(f.sites) {
		f.row(label{"count", none, none}, count, float64(f.p.MinOpen), float64(f.maxOpen()))
	}
	// The other rows imply this one, but cuts are found from it.
	if cover > 0 && f.names == nil {
		f.row(label{}, covering, cover, inf)
	}
}

// addSiteLimit lets a source ship only if its site is open: in all, and lazily on each lane, which is the strong formulation.
func (f *formulation) addSiteLimit(k, source int) {
	open, limit := f.open[f.siteOf[source]], f.mostOut(k, source, nil)
	if !math.IsInf(limit, 1) {
		f.row(label{"site", source, k}, with(f.out(k, source), open, -limit), -inf, 0)
	}
	for lane, end := f.p.Lanes.Of(source); lane < end; lane++ {
		if flow := f.flow[k][lane]; flow.Column == f.serves[lane] {
			if k == f.top() && flow.Factor > 0 {
				f.onlyIf(label{"opened", lane, none}, []lp.Term{{Column: flow.Column, Factor: 1}}, 1, open)
			}
		} else if most := f.most(k, lane); most < limit || math.IsInf(limit, 1) {
			f.onlyIf(label{"opened", lane, k}, f.flow[k][lane:lane+1], most, open)
		}
	}
}

func (f *formulation) addLinks() {
	f.used, f.trucks = nones(len(f.links)), nones(len(f.links))
	for l, lanes := range f.links {
		first := lanes[0]
		if f.hasFixedCost(first) {
			f.used[l] = f.column(label{"used", first, none}, 0, 1, true)
		}
		if f.hasTrucks(first) {
			f.trucks[l] = f.column(label{"trucks", first, none}, 0, 0, true)
		}
		for k := range f.layers {
			f.addLink(k, l)
		}
	}
}

func (f *formulation) addLink(k, link int) {
	lanes, most, capacity := f.links[link], 0.0, inf
	first := lanes[0]
	var carried []lp.Term
	for _, lane := range lanes {
		carried, most = append(carried, f.flow[k][lane]), most+f.most(k, lane)
	}
	if f.layers[k].Capacity != nil {
		capacity = f.layers[k].Capacity[first]
	}
	if len(lanes) > 1 {
		f.addSharedLimits(k, first, carried, capacity < most)
	}
	most = min(most, capacity)
	switchOn := func(kind string, column int, size float64) {
		f.onlyIf(label{kind, first, k}, carried, min(size, most), column)
		for _, lane := range lanes {
			if own := f.most(k, lane); own < min(size, most) {
				f.onlyIf(label{kind + "_one", lane, k}, f.flow[k][lane:lane+1], own, column)
			}
		}
	}
	if used := f.used[link]; used != none {
		switchOn("paid", used, inf)
	}
	if trucks := f.trucks[link]; trucks != none {
		size := f.at(f.p.TruckCapacity.At(first), k)
		if switchOn("loaded", trucks, size); size > 0 {
			f.Columns[trucks].High = max(f.Columns[trucks].High, math.Ceil(most/size))
		}
	}
}

func (f *formulation) addSharedLimits(k, first int, carried []lp.Term, mayBeFull bool) {
	if mayBeFull {
		f.Lazy = append(f.Lazy, lp.Row{Terms: carried, Low: -inf, High: f.layers[k].Capacity[first]})
		f.names.addLazy(label{"capacity", first, k})
	}
	if f.p.Minimum.Len() > 0 {
		if least := f.at(f.p.Minimum.At(first), k); least > 0 {
			f.row(label{"minimum", first, k}, carried, least, inf)
		}
	}
}

func (f *formulation) addSide() {
	if f.p.Side == nil {
		return
	}
	for i, v := range f.p.Side.Variables {
		f.side = append(f.side, f.column(label{"cell", i, none}, v.Low, v.High, v.Whole))
	}
	for c, constraint := range f.p.Side.Constraints {
		for k := range f.layers {
			if k == 0 || len(constraint.Lanes) > 0 {
				f.row(label{"constraint", c, k}, f.sideTerms(k, &constraint), constraint.Low, constraint.High)
			}
		}
	}
}

// sideTerms adds up the factors of a column that a constraint names twice.
func (f *formulation) sideTerms(k int, constraint *model.Constraint) (merged []lp.Term) {
	var terms []lp.Term
	for _, t := range constraint.Lanes {
		flow := f.flow[k][t.Index]
		terms = append(terms, lp.Term{Column: flow.Column, Factor: t.Factor * flow.Factor})
	}
	for _, t := range constraint.Variables {
		terms = append(terms, lp.Term{Column: f.side[t.Index], Factor: t.Factor})
	}
	slices.SortStableFunc(terms, func(a, b lp.Term) int { return a.Column - b.Column })
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Column == t.Column {
			merged[last].Factor += t.Factor
		} else {
			merged = append(merged, t)
		}
	}
	return merged
}
