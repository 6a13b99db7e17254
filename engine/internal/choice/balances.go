package choice

import (
	"github.com/greyhaul/greyhaul/engine/internal/lp"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// The parts of a formulation that conserve flow: the links' columns, and a row for each node.

func (f *formulation) addNodes(k int) {
	f.own, f.short = append(f.own, nones(len(f.Links))), append(f.short, nones(len(f.Links)))
	rows := int32(f.Table.Rows())
	for row := range rows {
		if link := f.feeder(row); link != none {
			f.addFeeder(k, link)
		}
	}
	for link := range f.Links {
		if f.Inner(link) && !f.isFeeder(link) {
			f.addInnerLink(k, link)
		}
	}
	arriving := make([][]lp.Term, f.Nodes)
	for arc := range f.Table.To {
		arriving[f.Head(arc)] = append(arriving[f.Head(arc)], f.flow[k][arc])
	}
	for v := range int32(f.Nodes) {
		if f.feeder(v) == none {
			f.addBalance(k, v, arriving[v])
		}
	}
	for link, site := range f.siteOfLink {
		if arc := f.ArcOf(link); site != none && !f.isFeeder(link) {
			f.onlyIf(label{"opened", arc, k}, f.carried(k, arc), f.most(k, arc), f.open[site])
		}
	}
}

// addFeeder bounds the sum over a row's arcs as the link that feeds them is bounded.
func (f *formulation) addFeeder(k, link int) {
	row, b := f.Links[link].To, f.layers[k].Bounds[link]
	if site := f.siteOfLink[link]; site != none {
		f.addSiteLimit(k, row, f.open[site])
		b.Ceiling = inf
	}
	if b.Floor == 0 {
		b.Floor = -inf
	}
	if f.row(label{"supply", int(row), k}, f.out(k, row), b.Floor, b.Ceiling) {
		f.share(k, row, 1)
	}
}

func (f *formulation) addInnerLink(k, link int) {
	arc, b := f.ArcOf(link), f.layers[k].Bounds[link]
	f.own[k][link] = f.column(f.linkLabel("ship", k, link), b.Floor, b.Ceiling, false)
	if k > 0 && !f.Links[link].MayFall {
		f.onlyIf(label{"order", arc, k}, f.carried(k-1, arc), 1, f.own[k][link])
	}
}

// addBalance writes that what enters a node, less what leaves it for other nodes, goes to its demands.
func (f *formulation) addBalance(k int, v int32, terms []lp.Term) {
	var shares []share
	leave := func(row int32) {
		for _, t := range f.out(k, row) {
			terms = append(terms, lp.Term{Column: t.Column, Factor: -t.Factor})
		}
		shares = append(shares, share{node: row, factor: -1})
	}
	name, rows := label{"balance", int(v), k}, int32(f.Table.Rows())
	if v < rows {
		leave(v)
	} else {
		name, shares = label{"demand", int(v - rows), k}, append(shares, share{node: v, factor: 1})
	}
	for link, enters := range f.linksAt(v) {
		switch {
		case f.Demands(link):
			f.addShort(k, link)
		case f.isFeeder(link):
			leave(f.Links[link].To)
		case !enters:
			terms = with(terms, f.own[k][link], -1)
		case f.Inner(link):
			terms = with(terms, f.own[k][link], 1)
		}
	}
	var base, slack float64
	for link := range f.linksAt(v) {
		if f.Supplies(link) {
			terms = with(terms, f.addSupply(k, link), 1)
		}
		if !f.Demands(link) {
			continue
		}
		n := f.needAt(k, link)
		base += n.base
		if f.needsNoColumn(link) {
			slack = n.extra
		} else {
			f.own[k][link] = f.optional(f.linkLabel("extra", k, link), n.extra)
		}
		terms = with(with(terms, f.own[k][link], -1), f.short[k][link], 1)
	}
	f.row(name, terms, base, base+slack)
	for _, s := range shares {
		f.share(k, s.node, s.factor)
	}
}

// needsNoColumn reports whether the range of a node's row can stand for what a demand takes above its base, since nothing else asks about that.
func (f *formulation) needsNoColumn(link int) bool {
	return int(f.sole[f.Links[link].From]) == link && !f.grouped[link] && !f.Network.Terms[link].Cost.IsSet()
}

func (f *formulation) addShort(k, link int) {
	if n := f.needAt(k, link); !n.ranked || f.leeway > 0 {
		f.short[k][link] = f.optional(f.linkLabel("short", k, link), n.short)
	}
}

// addSupply returns the column of a link from the root, or none if it can carry nothing.
func (f *formulation) addSupply(k, link int) int {
	if b := f.layers[k].Bounds[link]; b.Ceiling > 0 {
		f.own[k][link] = f.column(f.linkLabel("made", k, link), b.Floor, b.Ceiling, false)
	}
	return f.own[k][link]
}

// linkLabel names one of a link's columns. Those of a stock are named for it, whatever their kind.
func (f *formulation) linkLabel(kind string, k, link int) label {
	origin := f.Network.Terms[link].Origin
	switch {
	case origin.Kind == network.Opening:
		kind = "opening"
	case origin.Kind == network.Stock && f.Inner(link):
		kind = "stock"
	case origin.IsOfStock():
		kind = "spare"
	case f.Inner(link):
		return label{kind, f.ArcOf(link), k}
	}
	return label{kind, int(origin.Index), k}
}
