package network

import "slices"

// WithoutCopiedLimits returns the network in which a group's ceiling, and the copies of it that [Compile] and [Network.Hold]
// leave on its arcs, are one number. At any level they are equal anyway, but a draw or a scenario would give each its own value.
func (n *Network) WithoutCopiedLimits() *Network {
	if len(n.Groups) == 0 {
		return n
	}
	joined := *n
	joined.Terms, joined.Groups = slices.Clone(n.Terms), slices.Clone(n.Groups)
	if n.Capacity != nil {
		joined.Capacity = &PerArc{List: n.Capacity.List, Entry: make([]int32, n.Table.Len())}
		for arc := range joined.Capacity.Entry {
			joined.Capacity.Entry[arc] = None
			if own := n.Capacity.Ref(arc); own.IsSet() {
				joined.Capacity.Entry[arc] = own.index
			}
		}
	}
	for i := range joined.Groups {
		// The room in a lane's trucks is a group of its own only where it is another number than the lane's capacity.
		// A limit of the problem's is never a copy, and the links of stocks refer to their group's own number already.
		if g := &joined.Groups[i]; g.Ceiling.IsSet() && !slices.Contains([]Kind{Trucks, Limit, Stock}, g.Origin.Kind) {
			joined.joinCopies(g)
		}
	}
	return &joined
}

// joinCopies has a group, and those of its arcs that state its ceiling, refer to the first such arc's number.
func (n *Network) joinCopies(g *Group) {
	var first Ref
	for _, arc := range g.Arcs {
		own := n.TermsOf(int(arc)).Ceiling
		if !own.IsSet() || !n.Number(own).Equal(n.Number(g.Ceiling)) {
			continue
		}
		if !first.IsSet() {
			first, g.Ceiling = own, own
		}
		if link, isLink := n.LinkOf(int(arc)); isLink {
			n.Terms[link].Ceiling = first
		} else if first.List() == n.Capacity.List {
			n.Capacity.Entry[arc] = first.index
		}
	}
}
