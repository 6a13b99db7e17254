package plan

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// side is the sources or the destinations.
type side int

const (
	sources side = iota
	destinations
)

// bottleneck is one part of a minimum cut: a set of places that needs more than all that can reach it.
// If the sources are in need, it is the mirror image: they must ship more than can leave.
type bottleneck struct {
	// places are those in need, and partners those on the other side that are all they can turn to.
	places, partners []int
	// floors lists the lanes whose minimums add to the need. fullLanes and fullHubs let no more across the cut.
	floors, fullLanes, fullHubs []int
	needed, missing             float64
}

// cutNetwork is Hoffman's circulation theorem as a maximum flow. The floors can be met if and only if no set of
// places needs more than can reach it, and none must ship more than can leave; the two can be tested apart.
// Its nodes are the sources and the destinations, and its arcs the lanes and then the hubs.
type cutNetwork struct {
	in    *transport.Instance
	needy side
	needs []float64
	scale transport.Scale
	// Goods for a place in need go from an arc's giver to its taker. That is against the lane if the sources are in need.
	giver, taker  []int32
	room, carried []int64
	// node gives each place's node, by side: both of a hub's are at its destination.
	node [2][]int32
	// missing holds what each node lacks under a maximum flow.
	missing []int64
}

// findBottlenecks returns why places on one side cannot have their needs, or the lanes their minimums, whatever
// the other side's floors. Of the sets at fault it gives the smallest. No lane's minimum may be above its capacity.
func findBottlenecks(ctx context.Context, in *transport.Instance, needy side, needs []float64) ([]bottleneck, error) {
	n := newCutNetwork(in, needy, needs)
	if err := n.maximiseFlow(ctx); err != nil {
		return nil, err
	}
	return n.describe(n.minimumCut()), nil
}

func newCutNetwork(in *transport.Instance, needy side, needs []float64) *cutNetwork {
	n := &cutNetwork{in: in, needy: needy, needs: needs}
	var bounds [2][]transport.Bounds
	enough := 2 * (sum(needs) + sum(in.Minimum))
	for of, places := range [2][]transport.Bounds{in.Sources, in.Destinations} {
		for i, b := range places {
			if b = (transport.Bounds{Ceiling: min(b.Ceiling, enough)}); side(of) == needy {
				b.Ceiling = needs[i]
			}
			bounds[of], n.node[of] = append(bounds[of], b), append(n.node[of], int32(of*len(in.Sources)+i))
		}
	}
	// A need must be counted in full even if far less can move, so both sides of the scale hold every quantity.
	all := slices.Concat(bounds[:]...)
	n.scale = transport.ScaleOf(&transport.Instance{Sources: all, Destinations: all, Minimum: in.Minimum})
	for i := range in.Sources {
		for lane, end := in.Lanes.Of(i); lane < end; lane++ {
			room := flow.Unlimited
			if in.Capacity != nil {
				room = n.scale.Limit(in.Capacity[lane])
			}
			if room != flow.Unlimited {
				room = max(room-n.minimum(lane), 0)
			}
			n.giver, n.taker, n.room = append(n.giver, int32(i)), append(n.taker, n.node[destinations][in.Lanes.To[lane]]), append(n.room, room)
		}
	}
	for _, hub := range in.Hubs {
		entry := n.node[destinations][hub.Destination]
		n.node[sources][hub.Source] = entry
		n.giver, n.taker, n.room = append(n.giver, entry), append(n.taker, int32(hub.Source)), append(n.room, n.scale.Limit(hub.Throughput))
	}
	if needy == sources {
		n.giver, n.taker = n.taker, n.giver
	}
	n.missing = make([]int64, len(in.Sources)+len(in.Destinations))
	for i, need := range needs {
		n.missing[n.node[needy][i]] += n.scale.Units(need)
	}
	for i, b := range bounds[1-needy] {
		n.missing[n.node[1-needy][i]] -= n.scale.Units(b.Ceiling)
	}
	for lane := range in.Minimum {
		n.missing[n.giver[lane]] += n.minimum(lane)
		n.missing[n.taker[lane]] -= n.minimum(lane)
	}
	return n
}

func (n *cutNetwork) minimum(arc int) int64 {
	if arc >= len(n.in.Minimum) {
		return 0
	}
	return n.scale.Units(n.in.Minimum[arc])
}

// maximiseFlow lets the root make up what is missing, at a penalty, and take what is spare.
func (n *cutNetwork) maximiseFlow(ctx context.Context) error {
	in, lanes, network := n.in, n.in.Lanes.Len(), flow.New(len(n.missing))
	rootLinks := make([]flow.Link, len(n.missing))
	for v, missing := range n.missing {
		supply := -missing
		if n.needy == sources {
			supply = missing
		}
		if network.SetSupply(v, supply); supply < 0 {
			rootLinks[v] = network.AddLink(network.Root(), v)
		} else {
			rootLinks[v] = network.AddLink(v, network.Root())
		}
		network.SetLink(rootLinks[v], max(missing, -missing), missing > 0)
	}
	passages := make([]flow.Link, len(in.Hubs))
	for h, hub := range in.Hubs {
		passages[h] = network.AddLink(len(in.Sources)+hub.Destination, hub.Source)
		network.SetLink(passages[h], n.room[lanes+h], false)
	}
	table := flow.Table{
		First: in.Lanes.First, Column: in.Lanes.To, Columns: len(in.Destinations), ColumnNode: len(in.Sources),
		Cost: make([]float64, lanes), Parallel: in.Parallel,
	}
	if in.Capacity != nil {
		table.Capacity = n.room[:lanes]
	}
	network.AddTable(table)
	if err := network.Solve(ctx); err != nil {
		return err
	}
	n.carried = make([]int64, len(n.room))
	for _, f := range network.AppendFlows(nil) {
		n.carried[f.Lane] = f.Flow
	}
	for h, link := range passages {
		n.carried[lanes+h] = network.LinkFlow(link)
	}
	for v, missing := range n.missing {
		if n.missing[v] = 0; missing > 0 {
			n.missing[v] = network.LinkFlow(rootLinks[v])
		}
	}
	return network.Certify()
}

// minimumCut is a breadth-first search of the residual network, back from the nodes that lack something.
// It marks the nodes that it reaches, and joins those that compete for the same goods.
func (n *cutNetwork) minimumCut() (inside []bool, parts *graph.DisjointSets) {
	nodes := len(n.missing)
	inside, parts = make([]bool, nodes), graph.NewDisjointSets(nodes)
	taking := graph.NewAdjacency(nodes, len(n.room), func(arc int) int32 { return n.taker[arc] })
	giving := graph.NewAdjacency(nodes, len(n.room), func(arc int) int32 { return n.giver[arc] })
	var queue []int32
	reach := func(from, v int32) {
		if parts.Union(int(v), int(from)); !inside[v] {
			inside[v], queue = true, append(queue, v)
		}
	}
	for v, missing := range n.missing {
		if missing > n.scale.Rounding {
			reach(int32(v), int32(v))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, arc := range taking.Of(queue[0]) {
			if n.room[arc]-n.carried[arc] > n.scale.Rounding {
				reach(queue[0], n.giver[arc])
			}
		}
		for _, arc := range giving.Of(queue[0]) {
			if n.carried[arc] > n.scale.Rounding {
				reach(queue[0], n.taker[arc])
			}
		}
	}
	return inside, parts
}

// describe lists what lies in each part of the cut and what crosses its edge.
func (n *cutNetwork) describe(inside []bool, parts *graph.DisjointSets) []bottleneck {
	var found []bottleneck
	partOf := slices.Repeat([]int{-1}, len(inside))
	for v, missing := range n.missing {
		if leader := parts.Find(v); missing > n.scale.Rounding && partOf[leader] < 0 {
			partOf[leader], found = len(found), append(found, bottleneck{})
		}
	}
	at := func(v int32) *bottleneck {
		if !inside[v] {
			return nil
		}
		return &found[partOf[parts.Find(int(v))]]
	}
	for v, missing := range n.missing {
		if b := at(int32(v)); b != nil {
			b.missing += n.scale.Quantity(missing)
		}
	}
	n.listPlaces(at)
	for arc := range n.room {
		from, to := at(n.giver[arc]), at(n.taker[arc])
		if from == to {
			continue
		}
		if from != nil && n.minimum(arc) > 0 {
			from.floors, from.needed = append(from.floors, arc), from.needed+n.in.Minimum[arc]
		}
		if hub := arc - n.in.Lanes.Len(); to != nil && hub >= 0 {
			to.fullHubs = append(to.fullHubs, hub)
		} else if to != nil {
			to.fullLanes = append(to.fullLanes, arc)
		}
	}
	return found
}

func (n *cutNetwork) listPlaces(at func(node int32) *bottleneck) {
	for i, need := range n.needs {
		if b := at(n.node[n.needy][i]); b != nil && need > 0 {
			b.places, b.needed = append(b.places, i), b.needed+need
		}
	}
	for i, bounds := range [2][]transport.Bounds{n.in.Destinations, n.in.Sources}[n.needy] {
		if b := at(n.node[1-n.needy][i]); b != nil && (bounds.Ceiling > 0 || len(n.in.Hubs) == 0) {
			b.partners = append(b.partners, i)
		}
	}
}
