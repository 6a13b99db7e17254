package transport

import (
	"cmp"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

// The parts of a [Solver] that only hubs, shortage costs and lane minimums need.

// HubFlow is what passes through a hub at one level.
type HubFlow struct{ Made, Used, Passed float64 }

// node returns where, within a layer, a place's own supply or demand enters the network. Both of a hub's
// enter at its destination, and one link leads on from there to its source, which so limits all that it ships out.
func (s *Solver) node(place int) int {
	if s.nodes == nil {
		return place
	}
	return int(s.nodes[place])
}

// nodesOf returns [Solver.node] for each place, or nil if every place is its own node.
func nodesOf(in *Instance) []int32 {
	if len(in.Hubs) == 0 {
		return nil
	}
	nodes := make([]int32, len(in.Sources)+len(in.Destinations))
	for v := range nodes {
		nodes[v] = int32(v)
	}
	for _, hub := range in.Hubs {
		nodes[hub.Source] = int32(len(in.Sources) + hub.Destination)
	}
	return nodes
}

// beyondTable reports whether the instance is more than a table of lanes with capacities.
func (in *Instance) beyondTable() bool {
	return len(in.Hubs) > 0 || in.ShortageCost != nil || in.Minimum != nil
}

// CostsShortage reports whether a destination's shortage is weighed as a cost.
func (in *Instance) CostsShortage(destination int) bool {
	return in.ShortageCost != nil && !math.IsInf(in.ShortageCost[destination], 1)
}

// loadNetwork amends what load has passed on. It reports false if a lane's minimum lies above its capacity.
func (s *Solver) loadNetwork() bool {
	sources, width := len(s.levels[0].Sources), s.width()
	s.supplies = slices.Grow(s.supplies[:0], len(s.places))[:len(s.places)]
	clear(s.supplies)
	s.forced = s.forced[:0]
	for t, in := range s.levels {
		places, supplies := s.places[t*width:][:width], s.supplies[t*width:][:width]
		for v := range places {
			increment := places[v].base
			if t > 0 {
				increment -= s.places[(t-1)*width+v].base
			}
			if v >= sources {
				increment = -increment
			}
			supplies[s.node(v)] += increment
		}
		for h, hub := range in.Hubs {
			if link := s.passages[t*len(in.Hubs)+h]; link != noLink || !math.IsInf(hub.Throughput, 1) {
				s.setLink(link, s.scale.Limit(hub.Throughput), false)
				s.lacksLink = s.lacksLink || link == noLink
			}
			s.holdFloor(&places[hub.Source], &in.Sources[hub.Source], false)
			s.holdFloor(&places[sources+hub.Destination], &in.Destinations[hub.Destination], places[sources+hub.Destination].wanted)
		}
		for j := range in.ShortageCost {
			if in.CostsShortage(j) {
				s.holdFloor(&places[sources+j], &in.Destinations[j], false)
			}
		}
		if !s.forceMinimums(t, supplies) {
			return false
		}
		eachLinkCost(in, places, s.setLinkCost)
	}
	for v, supply := range s.supplies {
		s.network.SetSupply(v, supply)
	}
	return true
}

// holdFloor gives a place's lower link its true capacity. A hub that used less than nothing would make goods.
func (s *Solver) holdFloor(p *place, b *Bounds, penalised bool) {
	s.setLink(p.below, p.base-min(s.scale.Units(b.Floor), p.base), penalised)
}

// forceMinimums is the usual substitution for lower bounds: each is shipped in advance, and the arc carries the rest.
func (s *Solver) forceMinimums(layer int, supplies []int64) bool {
	in := s.levels[layer]
	for i := 0; i < len(in.Sources) && in.Minimum != nil; i++ {
		for lane, end := in.Lanes.Of(i); lane < end; lane++ {
			if in.Minimum[lane] <= 0 {
				continue
			}
			units := s.scale.Units(in.Minimum[lane])
			if in.Capacity != nil && s.capacities[layer][lane] != flow.Unlimited {
				if in.Minimum[lane]-in.Capacity[lane] > s.scale.Tolerance() {
					return false
				}
				units = min(units, s.capacities[layer][lane])
				s.capacities[layer][lane] -= units
			}
			supplies[s.exit(i)] -= units
			supplies[len(in.Sources)+int(in.Lanes.To[lane])] += units
			s.forced = append(s.forced, flow.LaneFlow{Table: layer, Lane: lane, Row: i, Flow: units})
		}
	}
	return true
}

// eachLinkCost visits the links of one level's places that may have a cost.
func eachLinkCost(in *Instance, places []place, visit func(flow.Link, float64)) {
	destinations := places[len(places)-len(in.Destinations):]
	shortageCost := func(j int) float64 {
		if in.CostsShortage(j) && destinations[j].wanted {
			return in.ShortageCost[j]
		}
		return 0
	}
	for j := range in.ShortageCost {
		visit(destinations[j].below, shortageCost(j))
	}
	for _, hub := range in.Hubs {
		made, used := &places[hub.Source], &destinations[hub.Destination]
		visit(made.below, -hub.MakeCost)
		visit(made.above, hub.MakeCost)
		visit(used.below, shortageCost(hub.Destination)-hub.UseCost)
		visit(used.above, hub.UseCost)
	}
}

// collectFlows reads the lanes' flows, and adds what was shipped in advance.
func (s *Solver) collectFlows() {
	s.flows = s.network.AppendFlows(s.flows[:0])
	if len(s.forced) == 0 {
		return
	}
	s.merged = slices.Grow(s.merged[:0], len(s.forced))[:len(s.forced)]
	clear(s.merged)
	for i := range s.flows {
		f := &s.flows[i]
		if at, found := slices.BinarySearchFunc(s.forced, f, func(a flow.LaneFlow, b *flow.LaneFlow) int {
			return cmp.Or(a.Table-b.Table, a.Lane-b.Lane)
		}); found {
			f.Flow, s.merged[at] = f.Flow+s.forced[at].Flow, true
		}
	}
	for at, f := range s.forced {
		if !s.merged[at] {
			s.flows = append(s.flows, f)
		}
	}
}

func (s *Solver) moved(p *place) int64 {
	return p.base - s.linkFlow(p.below) + s.linkFlow(p.above)
}

// unmet returns the part of a demand that a place does not get, and exactly 0 for what is only rounding.
func (s *Solver) unmet(p *place, want float64) float64 {
	if !p.wanted {
		return 0
	}
	if received := s.moved(p); s.scale.Units(want)-received > s.scale.Rounding {
		return want - s.scale.Quantity(received)
	}
	return 0
}

// placeTotal returns what one level's places cost, at the costs of in.
func (s *Solver) placeTotal(level int, in *Instance) (total float64) {
	places := s.places[level*s.width():]
	for _, hub := range in.Hubs {
		total += float64(hub.MakeCost*s.scale.Quantity(s.moved(&places[hub.Source]))) +
			float64(hub.UseCost*s.scale.Quantity(s.moved(&places[len(in.Sources)+hub.Destination])))
	}
	for j, cost := range in.ShortageCost {
		if in.CostsShortage(j) {
			total += float64(cost * s.unmet(&places[len(in.Sources)+j], in.Destinations[j].Want))
		}
	}
	return total
}

// hubFlows returns what passes through each hub of a solver with one level.
func (s *Solver) hubFlows() (flows []HubFlow) {
	in := s.levels[0]
	if len(in.Hubs) == 0 {
		return nil
	}
	shipped := make([]int64, len(in.Sources))
	for _, f := range s.flows {
		shipped[f.Row] += f.Flow
	}
	for _, hub := range in.Hubs {
		flows = append(flows, HubFlow{
			Made:   s.scale.Quantity(s.moved(&s.places[hub.Source])),
			Used:   s.scale.Quantity(s.moved(&s.places[len(in.Sources)+hub.Destination])),
			Passed: s.scale.Quantity(shipped[hub.Source]),
		})
	}
	return flows
}
