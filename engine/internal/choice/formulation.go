package choice

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

var inf = math.Inf(1)

// formulation is a network as a mixed-integer program, with a column for each arc at each level and a row for each node.
// A link that feeds a row is the sum of the row's arcs, and needs no column. That the levels
// are in order, and that an arc carries goods only if its groups are open, are lazy rows.
type formulation struct {
	*structure
	mip.Program
	// leeway is the most ranked shortage, beyond the demand that is lost anyway. It may be +Inf.
	leeway float64

	// flow holds what each of the table's arcs carries at each level. One that takes all of a
	// demand or nothing has no column of its own: it carries the demand times its column in serves.
	flow [][]lp.Term
	// own and short hold columns, or none, by level and link. A link to the root carries its base, plus own, less short.
	own, short [][]int
	// serves holds, by single group and option, the column that says whether that option is the one.
	serves [][]int
	// memberOf gives each of the table's arcs a single group that it is in, or none. It is nil if there are no such groups.
	memberOf []member
	// Each of these holds columns, or none: by bundle, by site, by side variable.
	used, batches []int
	open, side    []int
	stepColumns

	// shares says in which rows the table's arcs at each node have a factor, for pricing those that have no column.
	shares  []share
	sumRows []sumRow
	// names is nil unless the program is for people to read.
	names *names
	// unlimited is an arc whose choice cannot be written, since nothing limits what it carries; or none.
	unlimited int
}

// share is the factor, in one of the program's rows, of each of the table's arcs at a node.
type share struct {
	row, level int
	node       int32
	factor     float64
}

// member is an arc's place in a single group.
type member struct{ group, option int32 }

// label names a row or a column by its kind, an arc, a node or a group, and a level; the last two may be none.
type label struct {
	kind         string
	index, level int
}

// sum is a linear expression in the columns.
type sum struct {
	terms    []lp.Term
	constant float64
}

// formulate writes the program of the plans that keep to an allowance of ranked shortage, at the goal's costs.
func formulate(s *structure, allowance float64, named *names) (*formulation, error) {
	f := &formulation{structure: s, leeway: s.leeway(allowance), names: named, unlimited: none}
	f.addTable()
	f.addSites()
	for k := range s.layers {
		f.addNodes(k)
		f.addLimits(k)
		f.addSums(k)
		f.addConditions(k)
	}
	f.addOtherMembers()
	f.addAllowance()
	f.addConflict()
	f.addBundles()
	f.addFleets()
	f.addSteps()
	f.addOtherCounts()
	f.addSide()
	if f.unlimited != none {
		return nil, fmt.Errorf("nothing limits what %s can carry, so it cannot be weighed against a fixed cost or another lane: "+
			"give it a capacity, or one of its ends a supply or a maximum demand", s.Network.Origin(f.unlimited).Name(s.Problem))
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

// merged adds up the factors of a column that is named twice.
func merged(terms []lp.Term) (distinct []lp.Term) {
	for _, t := range slices.SortedStableFunc(slices.Values(terms), func(a, b lp.Term) int { return a.Column - b.Column }) {
		if last := len(distinct) - 1; last >= 0 && distinct[last].Column == t.Column {
			distinct[last].Factor += t.Factor
		} else {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// distinct is [merged], but keeps the order of terms that name no column twice.
func distinct(terms []lp.Term) []lp.Term {
	if slices.IsSortedFunc(terms, func(a, b lp.Term) int { return a.Column - b.Column - 1 }) {
		return terms
	}
	if fewer := merged(terms); len(fewer) < len(terms) {
		return fewer
	}
	return terms
}

// row adds a row, unless it has no bound, and reports whether it did.
func (f *formulation) row(l label, terms []lp.Term, low, high float64) bool {
	if low == -inf && high == inf {
		return false
	}
	f.Rows = append(f.Rows, lp.Row{Terms: distinct(terms), Low: low, High: high})
	f.names.addRow(l)
	return true
}

// share records that the table's arcs at a node are in the last row.
func (f *formulation) share(k int, node int32, factor float64) {
	f.shares = append(f.shares, share{len(f.Rows) - 1, k, node, factor})
}

func (f *formulation) lazyRow(l label, terms []lp.Term, high float64) {
	f.Lazy = append(f.Lazy, lp.Row{Terms: distinct(terms), Low: -inf, High: high})
	f.names.addLazy(l)
}

// onlyIf adds the lazy row that what some arcs carry is at most limit times a column. The label's index is the first of those arcs.
func (f *formulation) onlyIf(l label, carried sum, limit float64, column int) {
	if math.IsInf(limit, 1) {
		f.unlimited = l.index
	}
	f.lazyRow(l, with(carried.terms, column, -limit), 0-carried.constant)
}

// carried returns what any arc carries at a level.
func (f *formulation) carried(k, arc int) sum {
	link, isLink := f.LinkOf(arc)
	switch {
	case !isLink:
		return sum{terms: f.flow[k][arc : arc+1 : arc+1]}
	case f.isFeeder(link):
		return sum{terms: f.out(k, f.Links[link].To)}
	case f.Demands(link):
		return sum{with(with(nil, f.own[k][link], 1), f.short[k][link], -1), f.needAt(k, link).base}
	}
	return sum{terms: with(nil, f.own[k][link], 1)}
}

func (f *formulation) out(k int, row int32) []lp.Term {
	first, end := f.Table.Of(int(row))
	return f.flow[k][first:end:end]
}

func (s *sum) add(other sum) {
	s.terms, s.constant = append(s.terms, other.terms...), s.constant+other.constant
}

// servesFor returns the column that says whether one of the table's arcs is the one of its group in memberOf, or none.
func (f *formulation) servesFor(arc int) int {
	if f.memberOf == nil || f.memberOf[arc].group == none {
		return none
	}
	return f.addServes(f.memberOf[arc], arc)
}

// isAllOrNothing reports whether one of the table's arcs has no column of its own.
func (f *formulation) isAllOrNothing(arc int) bool { return f.flow[0][arc].Column == f.servesFor(arc) }

func (f *formulation) addTable() {
	arcs := f.Table.Len()
	for range f.layers {
		f.flow = append(f.flow, make([]lp.Term, arcs))
	}
	whole := make([]bool, arcs)
	if side := f.Network.Side; side != nil {
		for _, arc := range side.WholeLanes {
			whole[arc] = true
		}
	}
	f.findMembers()
	for arc, column := range f.Table.To {
		if f.singleOf[column] != none && !whole[arc] && f.isExact(column, f.leeway) {
			f.addAllOrNothing(arc)
		} else {
			f.addFlow(arc, whole[arc])
		}
	}
	for g := range f.singles {
		f.addSingle(g)
	}
}

func (f *formulation) addAllOrNothing(arc int) {
	column := f.servesFor(arc)
	serves := &f.Columns[column]
	for k, in := range f.layers {
		demand, floor := f.demandBy(k, arc), in.BoundsOf(arc).Floor
		f.flow[k][arc] = lp.Term{Column: column, Factor: demand}
		if demand > f.arcLimit(k, arc)+f.tolerance || demand < floor-f.tolerance {
			serves.High = 0
		}
		if floor > 0 {
			serves.Low = 1
		}
	}
}

func (f *formulation) addFlow(arc int, whole bool) {
	serves := f.servesFor(arc)
	for k, in := range f.layers {
		f.flow[k][arc] = lp.Term{Column: f.column(label{"ship", arc, k}, in.BoundsOf(arc).Floor, f.arcLimit(k, arc), whole), Factor: 1}
		if k > 0 {
			f.onlyIf(label{"order", arc, k}, f.carried(k-1, arc), 1, f.flow[k][arc].Column)
		}
		if serves != none {
			f.onlyIf(label{"served", arc, k}, f.carried(k, arc), f.most(k, arc), serves)
		}
	}
}

// rankedShortage returns the terms of the shortage that comes before any cost, but for what is lost anyway.
func (f *formulation) rankedShortage() (terms []lp.Term) {
	for _, short := range f.short {
		for link, column := range short {
			if column != none && !f.Links[link].CostsShortage {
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

// addConflict adds a row that cannot hold if a link's floor lies above its own ceiling, which the other rows take for granted.
func (f *formulation) addConflict() {
	for k, in := range f.layers {
		if slices.ContainsFunc(in.Bounds, func(b network.Bounds) bool { return b.Floor > b.Ceiling+f.tolerance }) {
			f.row(label{"floor_above_ceiling", none, k}, nil, 1, inf)
		}
	}
}
