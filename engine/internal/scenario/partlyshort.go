package scenario

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// A network may be short in one part whatever happens, and have supply to spare in another. Neither duty then has a scenario.
// Its range is instead over the scenarios with the minimum cut of the central one: all that can cross into the short part
// does, and goes to its demands, and every demand outside is met. The plans with the least shortage are just those that do so.

// openPartlyShort opens the widest cut of those scenarios. It returns nil if they cannot be written as a network's bounds.
func openPartlyShort(ctx context.Context, n *network.Network, name network.Namer) (*openCut, error) {
	in := n.Central().Instance(0)
	solution, err := mincost.Solve(ctx, in)
	if err != nil || solution.Infeasible || solution.Shortage == 0 {
		return nil, ctx.Err()
	}
	held := &cutHolder{Network: new(*n), short: shortNodes(in, solution)}
	held.Lists, held.Terms = slices.Clone(n.Lists), slices.Clone(n.Terms)
	if held.short[n.Root()] || !held.holdLinks() || !held.holdTable() {
		return nil, nil
	}
	c := widestCut(held.Network, meetDemand)
	c.stated = n
	return open(ctx, c, name)
}

// shortNodes marks the nodes from which more goods could reach a demand that is not met, by a search of the residual network.
func shortNodes(in *network.Instance, solution *mincost.Solution) []bool {
	carried, tiny := slices.Concat(make([]float64, in.Table.Len()), solution.Links), solution.Scale.Tolerance()
	for _, f := range solution.Flows {
		carried[f.Arc] = f.Quantity
	}
	// ends holds each arc's tail and then its head.
	ends := make([]int32, 2*in.Arcs())
	for arc := range in.Arcs() {
		ends[2*arc], ends[2*arc+1] = in.Ends(arc)
	}
	endsAt := graph.NewAdjacency(in.Nodes+1, len(ends), func(end int) int32 { return ends[end] })
	short := make([]bool, in.Nodes+1)
	var queue []int32
	reach := func(v int32) {
		if !short[v] {
			short[v], queue = true, append(queue, v)
		}
	}
	for link, b := range in.Bounds {
		if !in.Links[link].CostsShortage && b.Want-solution.Links[link] > tiny {
			reach(in.Links[link].From)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, end := range endsAt.Of(queue[0]) {
			arc, enters := int(end/2), end%2 == 1
			b := in.BoundsOf(arc)
			if enters && b.Ceiling-carried[arc] > tiny {
				reach(ends[end-1])
			}
			if !enters && ends[end+1] != in.Root() && carried[arc]-b.Floor > tiny {
				reach(ends[end+1])
			}
		}
	}
	return short
}

// cutHolder changes a copy of a network, so that the arcs into its short part are full and those out of it at their floors.
// Every number keeps its place.
type cutHolder struct {
	*network.Network
	short []bool
}

func (h *cutHolder) holdLinks() bool {
	zero := h.AddNumber(h.AddList(network.Supply, uncertain.Series{}), uncertain.Exact(0))
	for link, l := range h.Links {
		t := &h.Terms[link]
		switch {
		case h.short[l.From] == h.short[l.To]:
		case h.short[l.To]:
			t.Full = true
		case t.Want.IsSet() && !l.CostsShortage:
			if t.Ceiling != t.Want {
				return false // it would have two ceilings
			}
			t.Want = network.Ref{}
		case !t.Floor.IsSet():
			t.Ceiling = zero
		case t.Ceiling.IsSet() && h.Number(t.Floor).High() > h.Number(t.Ceiling).Low():
			return false // its floor is not always possible
		default:
			t.Ceiling = t.Floor
		}
	}
	return true
}

// holdTable reports false if an arc across the cut has a minimum, or if one must be full and any has.
func (h *cutHolder) holdTable() bool {
	capacity, full := h.extendedCapacities(), slices.Repeat([]int32{network.None}, h.Table.Len())
	closed, anyFull := int32(h.Lists[capacity.List].Numbers.Len()-1), false
	for row := range h.Table.Rows() {
		for arc, end := h.Table.Of(row); arc < end; arc++ {
			switch {
			case h.short[row] == h.short[h.Head(arc)]:
			case h.Number(h.Minimum.Ref(arc)).High() > 0:
				return false
			case h.short[row]:
				capacity.Entry[arc] = closed
			case h.Number(h.Capacity.Ref(arc)).High() > 0:
				full[arc], anyFull = capacity.Entry[arc], true
			}
		}
	}
	if anyFull && h.Minimum != nil {
		return false
	}
	h.Capacity = capacity
	if anyFull {
		h.Minimum = &network.PerArc{List: capacity.List, Entry: full}
	}
	return true
}

// extendedCapacities returns the table's capacities with an entry for each arc, in a list that ends with a 0.
func (h *cutHolder) extendedCapacities() *network.PerArc {
	capacity := &network.PerArc{Entry: slices.Repeat([]int32{network.None}, h.Table.Len())}
	var numbers uncertain.Series
	if h.Capacity == nil {
		capacity.List = h.AddList(network.Supply, numbers)
	} else {
		capacity.List = h.Capacity.List
	}
	own := &h.Lists[capacity.List].Numbers
	for i := range own.Len() {
		numbers.Append(own.At(i))
	}
	numbers.Append(uncertain.Exact(0))
	*own = numbers
	for arc := range capacity.Entry {
		if r := h.Capacity.Ref(arc); r.IsSet() {
			capacity.Entry[arc] = int32(r.Index())
		}
	}
	return capacity
}
