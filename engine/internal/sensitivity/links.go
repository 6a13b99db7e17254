package sensitivity

import "github.com/greyhaul/greyhaul/engine/internal/transport"

const noHub = -1

func (n *network) addHubs(flows []transport.HubFlow) {
	if n.hubs = flows; len(flows) > 0 {
		n.hubOf = filled[int32](len(n.moved), noHub)
	}
	for h, hub := range n.in.Hubs {
		exit, entry := int32(hub.Source), n.sources+int32(hub.Destination)
		n.hubOf[exit], n.hubOf[entry] = int32(h), int32(h)
		n.moved[exit], n.moved[entry] = flows[h].Made, flows[h].Used
		n.connect(entry, exit, noLane, step{room: hub.Throughput - flows[h].Passed}, step{room: flows[h].Passed})
	}
}

// linkOf returns the node at which a place's link ends, and the cost of a unit on it.
func (n *network) linkOf(v int32) (node int32, cost length) {
	if n.hubOf == nil || n.hubOf[v] == noHub {
		return v, length{}
	}
	hub := &n.in.Hubs[n.hubOf[v]]
	if v < n.sources {
		return n.sources + int32(hub.Destination), length{Hi: hub.MakeCost}
	}
	return v, length{Hi: hub.UseCost}
}

// shortageCost returns what each unit below a place's want costs: a tier, unless it has a price.
func (n *network) shortageCost(v int32) length {
	if j := int(v - n.sources); j >= 0 && n.in.CostsShortage(j) {
		return length{Hi: n.in.ShortageCost[j]}
	}
	return length{Tier: 1}
}

// addLink adds the ways in which a place can move more and less.
func (n *network) addLink(v int32) {
	b, moved, shortage := n.bounds(v), n.moved[v], n.shortageCost(v)
	node, cost := n.linkOf(v)
	want := min(max(b.Want, b.Floor), b.Ceiling)
	if shortage == (length{}) {
		want = b.Floor
	}
	more, less := step{b.Ceiling - moved, cost}, step{moved - want, cost.Negated()}
	if want-moved > n.tiny {
		more = step{want - moved, cost.Plus(shortage.Negated())}
	}
	if less.room <= n.tiny {
		less = step{moved - b.Floor, shortage.Plus(cost.Negated())}
	}
	if v < n.sources {
		n.connect(n.root, node, noLane, more, less)
	} else {
		n.connect(node, n.root, noLane, more, less)
	}
}
