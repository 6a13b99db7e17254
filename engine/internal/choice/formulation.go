package choice

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

var inf = math.Inf(1)

// formulation is a problem as a mixed-integer program, with a column for each lane at each level. That the levels
// are in order, and that a lane ships only if it and its site are open, are lazy rows.
type formulation struct {
	*structure
	mip.Program
	// leeway is the most ranked shortage, beyond the demand that is lost anyway. It may be +Inf.
	leeway float64

	// flow holds what each lane carries at each level. A lane that takes all of a destination's demand or
	// nothing has no column of its own: it carries the demand times its column in serves.
	flow [][]lp.Term
	// Each of these holds columns, or none: by level and place, by lane, by link, by site, by side variable.
	short, extra, made [][]int
	serves             []int
	used, trucks       []int
	open, side         []int

	// names is nil unless the program is for people to read.
	names *names
	// unlimited is a lane whose choice cannot be written, since nothing limits what it carries; or none.
	unlimited int
}

// label names a row or a column by its kind, a lane or place, and a level; the last two may be none.
type label struct {
	kind         string
	index, level int
}

// formulate writes the program of the plans that keep to an allowance of ranked shortage, at the goal's costs.
func formulate(s *structure, allowance float64, named *names) (*formulation, error) {
	f := &formulation{structure: s, leeway: s.leeway(allowance), names: named, unlimited: none}
	f.addFlows()
	f.addSites()
	for k := range s.layers {
		f.addPlaces(k)
		f.addSharedHubs(k)
	}
	f.addAllowance()
	f.addConflict()
	f.addLinks()
	f.addSide()
	if f.unlimited != none {
		return nil, fmt.Errorf("nothing limits what %s can carry, so it cannot be weighed against a fixed cost or another lane: "+
			"give it a capacity, or one of its ends a supply or a maximum demand", s.p.LaneName(f.unlimited))
	}
	f.setCosts(f.costs(s.goal, s.layers))
	return f, nil
}

func (f *formulation) column(l label, low, high float64, whole bool) int {
	f.names.addColumn(l)
	return f.Add(lp.Column{Low: low, High: high}, whole)
}

// optional adds a column from 0 to high, unless that is 0.
func (f *formulation) optional(l label, high float64) int {
	if high <= 0 {
		return none
	}
	return f.column(l, 0, high, false)
}

// with appends a term, unless its column is none.
func with(terms []lp.Term, column int, factor float64) []lp.Term {
	if column == none {
		return terms
	}
	return append(slices.Clip(terms), lp.Term{Column: column, Factor: factor})
}

func (f *formulation) row(l label, terms []lp.Term, low, high float64) {
	if low > -inf || high < inf {
		f.Rows = append(f.Rows, lp.Row{Terms: terms, Low: low, High: high})
		f.names.addRow(l)
	}
}

// onlyIf adds the lazy row that what some lanes carry is at most limit times a whole column.
func (f *formulation) onlyIf(l label, carried []lp.Term, limit float64, column int) {
	if math.IsInf(limit, 1) {
		f.unlimited = l.index
	}
	f.Lazy = append(f.Lazy, lp.Row{Terms: with(carried, column, -limit), Low: -inf})
	f.names.addLazy(l)
}

func (f *formulation) addFlows() {
	lanes := f.p.Lanes.Len()
	for range f.layers {
		f.flow = append(f.flow, make([]lp.Term, lanes))
	}
	whole := make([]bool, lanes)
	if f.p.Side != nil {
		for _, lane := range f.p.Side.WholeLanes {
			whole[lane] = true
		}
	}
	f.serves = nones(lanes)
	choices := make([][]lp.Term, len(f.p.Destinations))
	for lane, to := range f.p.Lanes.To {
		if f.p.SingleSource && f.hubAt[to] == none {
			f.serves[lane] = f.column(label{"serves", lane, none}, 0, 1, true)
			choices[to] = append(choices[to], lp.Term{Column: f.serves[lane], Factor: 1})
		}
		if f.serves[lane] != none && !whole[lane] && f.isExact(int(to), f.leeway) {
			f.addAllOrNothing(lane)
		} else {
			f.addFlow(lane, whole[lane])
		}
	}
	for j, terms := range choices {
		if len(terms) > 1 {
			f.row(label{"single", j, none}, terms, -inf, 1)
		}
	}
}

func (f *formulation) minimum(k, lane int) float64 {
	if f.layers[k].Minimum == nil {
		return 0
	}
	return f.layers[k].Minimum[lane]
}

func (f *formulation) addAllOrNothing(lane int) {
	serves := &f.Columns[f.serves[lane]]
	for k := range f.layers {
		demand := f.needAt(k, int(f.p.Lanes.To[lane])).base
		f.flow[k][lane] = lp.Term{Column: f.serves[lane], Factor: demand}
		if demand > f.laneLimit(k, lane)+f.tolerance || demand < f.minimum(k, lane)-f.tolerance {
			serves.High = 0
		}
		if f.minimum(k, lane) > 0 {
			serves.Low = 1
		}
	}
}

func (f *formulation) addFlow(lane int, whole bool) {
	for k := range f.layers {
		f.flow[k][lane] = lp.Term{Column: f.column(label{"ship", lane, k}, f.minimum(k, lane), f.laneLimit(k, lane), whole), Factor: 1}
		if k > 0 {
			f.onlyIf(label{"order", lane, k}, f.flow[k-1][lane:lane+1], 1, f.flow[k][lane].Column)
		}
		if f.serves[lane] != none {
			f.onlyIf(label{"served", lane, k}, f.flow[k][lane:lane+1], f.most(k, lane), f.serves[lane])
		}
	}
}

func (f *formulation) out(k, source int) []lp.Term {
	first, end := f.p.Lanes.Of(source)
	return f.flow[k][first:end:end]
}

func (f *formulation) addPlaces(k int) {
	in := f.layers[k]
	arriving := make([][]lp.Term, len(in.Destinations))
	for lane, to := range f.p.Lanes.To {
		arriving[to] = append(arriving[to], f.flow[k][lane])
	}
	for i, b := range in.Sources {
		if f.hubFrom[i] != none {
			b.Floor = 0
		}
		if b.Ceiling = f.outLimit(k, i); f.siteOf[i] != none {
			f.addSiteLimit(k, i)
			b.Ceiling = inf
		}
		if b.Floor == 0 {
			b.Floor = -inf
		}
		f.row(label{"supply", i, k}, f.out(k, i), b.Floor, b.Ceiling)
	}
	short, extra, made := nones(len(arriving)), nones(len(arriving)), nones(len(in.Hubs))
	for j, terms := range arriving {
		n := f.needAt(k, j)
		if !n.ranked || f.leeway > 0 {
			short[j] = f.optional(label{"short", j, k}, n.short)
		}
		if h := f.hubAt[j]; h != none {
			source := in.Hubs[h].Source
			if b := in.Sources[source]; b.Ceiling > 0 {
				made[h] = f.column(label{"made", source, k}, b.Floor, b.Ceiling, false)
			}
			for _, t := range f.out(k, source) {
				terms = append(terms, lp.Term{Column: t.Column, Factor: -t.Factor})
			}
			extra[j], n.extra = f.optional(label{"extra", j, k}, n.extra), 0
			terms = with(with(terms, made[h], 1), extra[j], -1)
		}
		f.row(label{"demand", j, k}, with(terms, short[j], 1), n.base, n.base+n.extra)
	}
	f.short, f.extra, f.made = append(f.short, short), append(f.extra, extra), append(f.made, made)
}

func (f *formulation) addSharedHubs(k int) {
	passing, first := map[string][]lp.Term{}, []int(nil)
	for _, hub := range f.p.Hubs {
		if name := f.p.Sources[hub.Source].Name; hub.Shared && !math.IsInf(f.outLimit(k, hub.Source), 1) {
			if _, seen := passing[name]; !seen {
				first = append(first, hub.Source)
			}
			passing[name] = append(passing[name], f.out(k, hub.Source)...)
		}
	}
	for _, i := range first {
		if terms, site := passing[f.p.Sources[i].Name], f.siteOf[i]; site == none {
			f.row(label{"throughput", i, k}, terms, -inf, f.outLimit(k, i))
		} else {
			f.row(label{"throughput", i, k}, with(terms, f.open[site], -f.outLimit(k, i)), -inf, 0)
		}
	}
}

// rankedShortage returns the terms of the shortage that comes before any cost, but for what is lost anyway.
func (f *formulation) rankedShortage() (terms []lp.Term) {
	for k, short := range f.short {
		for j, column := range short {
			if column != none && f.needAt(k, j).ranked {
				terms = append(terms, lp.Term{Column: column, Factor: 1})
			}
		}
	}
	return terms
}

func (f *formulation) addAllowance() {
	if f.leeway > 0 {
		f.row(label{"shortage", none, none}, f.rankedShortage(), -inf, f.leeway)
	}
}

// addConflict adds a row that cannot hold if a place's floor lies above its own ceiling, which the other rows take for granted.
func (f *formulation) addConflict() {
	for k, in := range f.layers {
		if slices.ContainsFunc(slices.Concat(in.Sources, in.Destinations), func(b transport.Bounds) bool { return b.Floor > b.Ceiling+f.tolerance }) {
			f.row(label{"floor_above_ceiling", none, k}, nil, 1, inf)
		}
	}
}
