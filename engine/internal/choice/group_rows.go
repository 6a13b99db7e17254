package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/model"
)

// The parts of a formulation that stand for the network's groups, its counts and its side conditions.

func (f *formulation) addSites() {
	if len(f.sites) == 0 && f.minOpen == 0 {
		return
	}
	cover, reach := f.cover(f.leeway)
	var count, covering []lp.Term
	for i, site := range f.sites {
		open := f.column(label{"open", site.source(), none}, 0, 1, true)
		if site.KeptOpen {
			f.Columns[open].Low = 1
		}
		f.open = append(f.open, open)
		count, covering = append(count, lp.Term{Column: open, Factor: 1}), append(covering, lp.Term{Column: open, Factor: reach[i]})
	}
	if f.minOpen > 0 || f.maxOpen < len(f.sites) {
		f.row(label{"count", none, none}, count, float64(f.minOpen), float64(f.maxOpen))
	}
	// The other rows imply this one, but cuts are found from it.
	if cover > 0 && f.names == nil {
		f.row(label{}, covering, cover, inf)
	}
}

// addSiteLimit lets a row ship only if its site is open: in all, and lazily on each arc, which is the strong formulation.
func (f *formulation) addSiteLimit(k int, row int32, open int) {
	limit := f.mostOut(k, row, nil)
	if !math.IsInf(limit, 1) {
		f.row(label{"site", int(row), k}, with(f.out(k, row), open, -limit), -inf, 0)
	}
	for arc, end := f.Table.Of(int(row)); arc < end; arc++ {
		switch flow, most := f.flow[k][arc], f.most(k, arc); {
		case !f.isAllOrNothing(arc) && (most < limit || math.IsInf(limit, 1)):
			f.onlyIf(label{"opened", arc, k}, f.carried(k, arc), most, open)
		case f.isAllOrNothing(arc) && k == f.top() && flow.Factor > 0:
			f.onlyIf(label{"opened", arc, none}, sum{terms: with(nil, flow.Column, 1)}, 1, open)
		}
	}
}

// addLimits bounds the sums of links. A ceiling within one site holds only if that is open, which is stronger.
func (f *formulation) addLimits(k int) {
	for _, limit := range f.limits {
		var carried sum
		for _, link := range limit.links {
			carried.add(f.carried(k, f.ArcOf(link)))
		}
		add := func(kind string, terms []lp.Term, low, high float64) {
			name := label{kind, f.placeOf(limit), k}
			if limit.Origin.IsOfStock() {
				name = f.stockLimitLabel(k)
			}
			if f.row(name, terms, low-carried.constant, high-carried.constant) {
				f.shareFeeders(k, limit)
			}
		}
		ceiling := f.values[k].Ceiling(limit.Ceiling)
		if site := f.siteOfAll(limit); site != none && ceiling < inf {
			add("throughput", with(carried.terms, f.open[site], -ceiling), -inf, 0)
		} else {
			add("throughput", carried.terms, -inf, ceiling)
		}
		if floor := f.values[k].Floor(limit.Floor); floor > 0 {
			add("least", carried.terms, floor, inf)
		}
	}
}

// placeOf returns the number that labels a limit: that of the node which its first link enters.
func (f *formulation) placeOf(limit linkGroup) int {
	if len(limit.links) == 0 {
		return none
	}
	return int(f.Links[limit.links[0]].To)
}

func (f *formulation) shareFeeders(k int, limit linkGroup) {
	for _, link := range limit.links {
		if f.isFeeder(link) {
			f.share(k, f.Links[link].To, 1)
		}
	}
}

// findMembers puts an arc that is in several single groups under the one that single-sources its column, if one does.
func (f *formulation) findMembers() {
	if len(f.singles) == 0 {
		return
	}
	f.memberOf = slices.Repeat([]member{{none, none}}, f.Table.Len())
	for g, group := range f.singles {
		f.serves = append(f.serves, nones(len(group.Arcs)))
		for i, arc := range group.Arcs {
			if int(arc) >= f.Table.Len() {
				continue
			}
			if f.memberOf[arc].group == none || f.singleOf[f.Table.To[arc]] == g {
				f.memberOf[arc] = member{int32(g), int32(group.Option(i))}
			}
		}
	}
}

// addServes returns the column of an option, which it adds, under an arc's number, if it is not there yet.
func (f *formulation) addServes(m member, arc int) int {
	column := &f.serves[m.group][m.option]
	if *column == none {
		*column = f.column(label{"serves", arc, none}, 0, 1, true)
	}
	return *column
}

func (f *formulation) addSingle(g int) {
	group := f.singles[g]
	for i, arc := range group.Arcs {
		f.addServes(member{int32(g), int32(group.Option(i))}, int(arc))
	}
	var options []lp.Term
	for _, column := range f.serves[g] {
		if column != none {
			options = append(options, lp.Term{Column: column, Factor: 1})
		}
	}
	if len(options) > 1 {
		f.row(label{"single", int(group.Origin.Index), none}, options, -inf, 1)
	}
}

// addOtherMembers lets an arc of a single group carry goods only if its option is the one, where addTable has not seen to that.
func (f *formulation) addOtherMembers() {
	for g, group := range f.singles {
		for i, number := range group.Arcs {
			arc := int(number)
			if arc < f.Table.Len() && int(f.memberOf[arc].group) == g {
				continue
			}
			for k := range f.layers {
				f.onlyIf(label{"served", arc, k}, f.carried(k, arc), f.most(k, arc), f.serves[g][group.Option(i)])
			}
		}
	}
}

func (f *formulation) addBundles() {
	f.used, f.batches = nones(len(f.bundles)), nones(len(f.bundles))
	for i, b := range f.bundles {
		if b.Charge.IsSet() {
			f.used[i] = f.column(label{"used", int(b.Arcs[0]), none}, 0, 1, true)
		}
		if b.BatchSize.IsSet() {
			f.batches[i] = f.column(label{"trucks", int(b.Arcs[0]), none}, 0, 0, true)
		}
		for k := range f.layers {
			f.addBundle(k, i)
		}
	}
}

func (f *formulation) addBundle(k, i int) {
	b, values := f.bundles[i], f.values[k]
	first, most := int(b.Arcs[0]), 0.0
	var carried sum
	for _, arc := range b.Arcs {
		carried.add(f.carried(k, int(arc)))
		most += f.most(k, int(arc))
	}
	if ceiling := values.Ceiling(b.Ceiling); ceiling < most {
		f.lazyRow(label{"capacity", first, k}, carried.terms, ceiling-carried.constant)
		most = ceiling
	}
	if floor := values.Floor(b.Floor); floor > 0 {
		f.row(label{"minimum", first, k}, carried.terms, floor-carried.constant, inf)
	}
	switchOn := func(kind string, column int, size float64) {
		f.onlyIf(label{kind, first, k}, carried, min(size, most), column)
		for _, arc := range b.Arcs {
			if own := f.most(k, int(arc)); own < min(size, most) {
				f.onlyIf(label{kind + "_one", int(arc), k}, f.carried(k, int(arc)), own, column)
			}
		}
	}
	if used := f.used[i]; used != none {
		switchOn("paid", used, inf)
	}
	if batches := f.batches[i]; batches != none {
		size := values.Floor(b.BatchSize)
		if switchOn("loaded", batches, size); size > 0 {
			f.Columns[batches].High = max(f.Columns[batches].High, math.Ceil(most/size))
		}
	}
}

// addOtherCounts bounds how many groups are open, where those are not just the sites.
func (f *formulation) addOtherCounts() {
	if !f.otherCounts {
		return
	}
	columnOf := nones(len(f.Network.Groups))
	for i, site := range f.sites {
		columnOf[site.number] = f.open[i]
	}
	for i, b := range f.bundles {
		columnOf[b.number] = f.used[i]
	}
	for i, count := range f.Network.Counts {
		var open []lp.Term
		for _, g := range count.Groups {
			open = append(open, lp.Term{Column: columnOf[g], Factor: 1})
		}
		f.row(label{"count", i, none}, open, float64(count.Least), float64(count.Most))
	}
}

func (f *formulation) addSide() {
	side := f.Network.Side
	if side == nil {
		return
	}
	for i, v := range side.Variables {
		f.side = append(f.side, f.column(label{"cell", i, none}, v.Low, v.High, v.Whole))
	}
	for c, constraint := range side.Constraints {
		for k := range f.layers {
			if k == 0 || len(constraint.Lanes) > 0 {
				f.row(label{"constraint", c, k}, f.sideTerms(k, &constraint), constraint.Low, constraint.High)
			}
		}
	}
}

func (f *formulation) sideTerms(k int, constraint *model.Constraint) []lp.Term {
	var terms []lp.Term
	for _, t := range constraint.Lanes {
		flow := f.flow[k][t.Index]
		terms = append(terms, lp.Term{Column: flow.Column, Factor: t.Factor * flow.Factor})
	}
	for _, t := range constraint.Variables {
		terms = append(terms, lp.Term{Column: f.side[t.Index], Factor: t.Factor})
	}
	return merged(terms)
}
