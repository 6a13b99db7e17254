package scenario

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// cut is a network with each number anywhere in its alpha-cut.
type cut struct {
	*network.Network
	// stated is nil, or the network that this one was made from, with the same numbers. Answers are about that.
	stated *network.Network
	alpha  float64
	duty   duty
	// pinned holds the numbers that stay at their highest.
	pinned map[network.Ref]bool

	// The widest cut decides the rest, so that a scenario of one cut is a scenario of the next.
	form       *normalForm
	arcLists   arcLists
	parameters []parameter
}

// arcLists says which lists of the arcs' bounds a box needs.
type arcLists struct{ lowMinimum, highMinimum, lowCapacity, highCapacity bool }

func widestCut(n *network.Network, d duty) cut {
	c := cut{Network: n, duty: d, form: normalFormOf(n, d)}
	if d == floorsOnly {
		c.pinned = map[network.Ref]bool{}
		for _, link := range c.form.demands {
			c.pinned[n.Terms[link].Want] = true
		}
	}
	c.arcLists = c.neededArcLists()
	c.parameters = c.sharedParameters()
	return c
}

func (c cut) low(n uncertain.Number) float64 {
	low, _ := n.Cut(c.alpha)
	return low
}

func (c cut) high(n uncertain.Number) float64 {
	_, high := n.Cut(c.alpha)
	return high
}

// quantity returns a number's cut, cut off at zero and with no limit as +Inf. It is 0 if the number is not set.
func (c cut) quantity(r network.Ref) worst.Interval {
	n := c.Number(r)
	if n.Low() >= model.NoLimitFrom {
		return exactly(math.Inf(1))
	}
	low, high := n.Cut(c.alpha)
	if low < high && c.pinned[r] {
		low = high
	}
	return worst.Interval{Low: max(low, 0), High: max(high, 0)}
}

// eachNode visits the box's sources and sinks, with the links that they stand for.
func (c cut) eachNode(visit func(node, link int, b bounds)) {
	for k, link := range c.form.supplies {
		visit(k, link, c.duty.atSource(&c.Terms[link]))
	}
	for k, link := range c.form.demands {
		visit(c.form.sink(k), link, c.duty.atSink(&c.Terms[link]))
	}
}

// arcBounds returns the bounds on an arc of the box. Those of a link at the root are on its source or sink instead.
func (c cut) arcBounds(arc int) bounds {
	a := c.form.arcAt(arc)
	link, isLink := c.LinkOf(int(a.arc))
	switch {
	case !isLink:
		return bounds{floors: [3]network.Ref{c.Minimum.Ref(int(a.arc))}, ceiling: c.Capacity.Ref(int(a.arc))}
	case c.Inner(link):
		return ownBounds(&c.Terms[link])
	case !a.isShortage && c.duty.paysShortage(&c.Terms[link]):
		return c.duty.onGoods(&c.Terms[link])
	}
	return bounds{}
}

func (c cut) neededArcLists() (needed arcLists) {
	if c.form.arcs == nil && c.Minimum == nil && c.Capacity == nil {
		return needed
	}
	for arc := range c.form.lanes.Len() {
		minimum, capacity := c.intervals(c.arcBounds(arc))
		needed.lowMinimum = needed.lowMinimum || minimum.High > 0
		needed.highMinimum = needed.highMinimum || minimum.Varies()
		needed.lowCapacity = needed.lowCapacity || !math.IsInf(capacity.Low, 1)
		needed.highCapacity = needed.highCapacity || capacity.Varies()
	}
	return needed
}

// node returns the intervals of a source or a sink, and reports whether its floor can lie within its ceiling.
func (c cut) node(b bounds) (node worst.Node, possible bool) {
	floor, ceiling := c.intervals(b)
	node.Floor = lesser(floor, exactly(ceiling.High))
	node.Ceiling = greater(ceiling, exactly(node.Floor.Low))
	return node, !above(floor.Low, ceiling.High)
}

// box returns the cut's scenarios, with no costs yet. If a link's own bounds rule out every scenario, it returns nil and the first such link.
func (c cut) box() (b *worst.Box, atFault int) {
	f := c.form
	b = &worst.Box{Nodes: make([]worst.Node, f.sink(len(f.demands))), Transit: f.transit, Arcs: f.lanes, Parallel: f.parallel}
	atFault = network.None
	c.eachNode(func(v, link int, own bounds) {
		var possible bool
		b.Nodes[v], possible = c.node(own)
		if !possible && atFault == network.None {
			atFault = link
		}
	})
	if atFault != network.None {
		return nil, atFault
	}
	if f.arcs != nil {
		b.Nodes[len(f.supplies)].Ceiling = exactly(math.Inf(1))
	}
	c.setArcBounds(b)
	for _, p := range c.parameters {
		b.Parameters = append(b.Parameters, worst.Parameter{Interval: c.quantity(p.number), Uses: p.uses})
	}
	return b, network.None
}

func (c cut) setArcBounds(b *worst.Box) {
	if c.arcLists == (arcLists{}) {
		return
	}
	arcs := b.Arcs.Len()
	add := func(list *[]float64, needed bool, value float64) {
		if !needed {
			return
		}
		if *list == nil {
			*list = make([]float64, 0, arcs)
		}
		*list = append(*list, value)
	}
	for arc := range arcs {
		minimum, capacity := c.intervals(c.arcBounds(arc))
		add(&b.LowMinimum, c.arcLists.lowMinimum, minimum.Low)
		add(&b.HighMinimum, c.arcLists.highMinimum, minimum.High)
		add(&b.LowCapacity, c.arcLists.lowCapacity, capacity.Low)
		add(&b.HighCapacity, c.arcLists.highCapacity, capacity.High)
	}
}
