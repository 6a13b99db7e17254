package network

// SharedCeilings returns, for each link, the group whose ceiling the link's own only repeats, or [None].
// The two are then one number of the problem, as with a throughput that products share.
func (n *Network) SharedCeilings() []int {
	groupOf := make([]int, len(n.Links))
	for link := range groupOf {
		groupOf[link] = None
	}
	for g := range n.Groups {
		group := &n.Groups[g]
		for _, arc := range group.Arcs {
			link, isLink := n.LinkOf(int(arc))
			if !isLink || !group.Ceiling.IsSet() {
				continue
			}
			t := &n.Terms[link]
			if t.Origin.Kind == Stock && t.Ceiling != group.Ceiling {
				continue // a product's own ceiling is another number, even if it is as large
			}
			if t.Origin.Kind == group.Origin.Kind && t.Ceiling.IsSet() && n.Number(t.Ceiling).Equal(n.Number(group.Ceiling)) {
				groupOf[link] = g
			}
		}
	}
	return groupOf
}
