package scenario

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// arcKind says what a lane of an expanded box stands for.
type arcKind uint8

const (
	shipping arcKind = iota // one of the problem's lanes
	making                  // from a hub's own supply
	passing                 // through a hub's throughput
	using                   // to a destination's demand, from where its goods arrive
	lacking                 // to a demand, from the source of all shortage
)

type arc struct {
	from, to int32
	// index is the number of a lane, a source, a hub or a destination, by kind.
	index int32
	kind  arcKind
}

// expansion is the node splitting that turns hubs and shortage costs into plain lanes and transit nodes.
// The box's places are the problem's sources, a source of all shortage, the transit nodes and the problem's destinations.
type expansion struct {
	// arcs has an entry for each lane of the box.
	arcs             []arc
	lanes            model.Lanes
	sources, transit int
}

// costsShortage reports whether a destination's shortage is a lane, and its demand so always met.
func (c cut) costsShortage(d *model.Destination) bool {
	return d.ShortageCost != nil && d.Demand != nil && c.duty != floorsOnly
}

// expand returns nil for a problem that is a box as it stands. The result is the same for every alpha.
func (c cut) expand() *expansion {
	if feature.Among(c.Problem, feature.Hubs|feature.ShortageCosts) == 0 {
		return nil
	}
	e := &expansion{sources: len(c.Sources) + 1, arcs: make([]arc, 0, c.Lanes.Len()+3*len(c.Hubs))}
	// A source's lanes leave from its exit, and a destination's arrive at its entry, if it has one.
	exit, entry := make([]int32, len(c.Sources)), make([]int32, len(c.Destinations))
	for i := range exit {
		exit[i] = int32(i)
	}
	for h, hub := range c.Hubs {
		in := e.addTransit()
		entry[hub.Destination], exit[hub.Source] = in, in
		if s := &c.Sources[hub.Source]; s.Supply.High() > 0 {
			e.arcs = append(e.arcs, arc{int32(hub.Source), in, int32(hub.Source), making})
		}
		if hub.Throughput != nil && hub.Throughput.Low() < model.NoLimitFrom {
			exit[hub.Source] = e.addTransit()
			e.arcs = append(e.arcs, arc{in, exit[hub.Source], int32(h), passing})
		}
	}
	for j := range c.Destinations {
		// Its floor and its ceiling are on real goods, so they need a lane that no shortage passes.
		if d := &c.Destinations[j]; entry[j] == 0 && c.costsShortage(d) && (d.MinDemand.High() > 0 || d.MaxDemand != nil || c.duty == shipSupply) {
			entry[j] = e.addTransit()
		}
	}
	c.addDemandArcs(e, entry)
	for i := range c.Sources {
		for lane, end := c.Lanes.Of(i); lane < end; lane++ {
			e.arcs = append(e.arcs, arc{exit[i], entry[c.Lanes.To[lane]], int32(lane), shipping})
		}
	}
	e.sortArcs(len(c.Destinations))
	return e
}

func (e *expansion) addTransit() int32 {
	e.transit++
	return int32(e.sources + e.transit - 1)
}

// addDemandArcs adds the arcs that end at a demand, and makes each destination with no entry its own.
func (c cut) addDemandArcs(e *expansion, entry []int32) {
	for j := range c.Destinations {
		d, node := &c.Destinations[j], int32(e.sources+e.transit+j)
		if entry[j] == 0 {
			entry[j] = node
		} else if d.Demand == nil || d.Demand.High() > 0 || d.MaxDemand != nil || d.MinDemand.High() > 0 {
			e.arcs = append(e.arcs, arc{entry[j], node, int32(j), using})
		}
		if c.costsShortage(d) {
			e.arcs = append(e.arcs, arc{int32(e.sources - 1), node, int32(j), lacking})
		}
	}
}

// sortArcs is a radix sort, by row and within that by column.
func (e *expansion) sortArcs(destinations int) {
	nodes := e.sources + e.transit + destinations
	for _, key := range []func(a *arc) int32{func(a *arc) int32 { return a.to }, func(a *arc) int32 { return a.from }} {
		byNode, sorted := graph.NewAdjacency(nodes, len(e.arcs), func(i int) int32 { return key(&e.arcs[i]) }), make([]arc, 0, len(e.arcs))
		e.lanes.First = []int32{0}
		for v := range int32(nodes) {
			for _, i := range byNode.Of(v) {
				sorted = append(sorted, e.arcs[i])
			}
			e.lanes.First = append(e.lanes.First, int32(len(sorted)))
		}
		e.arcs = sorted
	}
	e.lanes.First, e.lanes.To = e.lanes.First[:e.sources+e.transit+1], make([]int32, len(e.arcs))
	for i, a := range e.arcs {
		e.lanes.To[i] = a.to - int32(e.sources)
	}
}

// arcAt returns what a lane of the box stands for.
func (c cut) arcAt(lane int) arc {
	if c.expansion == nil {
		return arc{index: int32(lane)}
	}
	return c.expansion.arcs[lane]
}

// limits returns where the minimum and the capacity of a lane of the box can lie.
func (c cut) limits(a arc) (minimum, capacity worst.Span) {
	capacity = exactly(math.Inf(1))
	switch i := int(a.index); {
	case a.kind == shipping:
		if c.Minimum.Len() > 0 {
			minimum = c.quantity(c.Minimum.At(i))
		}
		if c.Capacity.Len() > 0 {
			capacity = c.quantity(c.Capacity.At(i))
		}
	case a.kind == passing:
		capacity = c.quantity(*c.Hubs[i].Throughput)
	case a.kind == using && c.costsShortage(&c.Destinations[i]):
		d := &c.Destinations[i]
		if minimum = c.quantity(d.MinDemand); d.MaxDemand != nil {
			capacity = c.quantity(*d.MaxDemand)
		}
		if c.duty == shipSupply {
			capacity = lesser(capacity, minimum) // the places with no shortage cost come first
		}
	}
	return minimum, capacity
}

// expandCosts returns the costs of the box's lanes, given those of the problem's.
func (c cut) expandCosts(costs []float64, t *transport.Tariff) []float64 {
	if c.expansion == nil {
		return costs
	}
	isHub := make([]bool, len(c.Destinations))
	for _, hub := range c.Hubs {
		isHub[hub.Destination] = true
	}
	expanded := make([]float64, len(c.expansion.arcs))
	for lane, a := range c.expansion.arcs {
		switch {
		case a.kind == shipping:
			expanded[lane] = costs[a.index]
		case a.kind == making && t.Buy != nil:
			expanded[lane] = t.Buy[a.index]
		case a.kind == using && t.Sell != nil && isHub[a.index]:
			expanded[lane] = -t.Sell[a.index]
		case a.kind == lacking && t.Shortage != nil:
			expanded[lane] = t.Shortage[a.index]
		}
	}
	return expanded
}
