package plan

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// unboundedError is [transport.ErrUnbounded] with the places at fault.
type unboundedError struct{ message string }

func (e unboundedError) Error() string { return "there is no best plan: " + e.message }

func (unboundedError) Unwrap() error { return transport.ErrUnbounded }

// nameUnbounded adds to an error, if it says that a network has no best plan, the cycle or the route that gains.
func nameUnbounded(p *model.Problem, layers []*transport.Instance, err error) error {
	if !errors.Is(err, transport.ErrUnbounded) || len(p.Hubs) == 0 {
		return err
	}
	for t := range layers {
		nodes := negativeCycle(len(p.Sources)+len(p.Destinations)+1, unlimitedArcs(layers[t:]))
		if nodes == nil {
			continue
		}
		const advice = ", or check the signs of the rates"
		root := slices.Index(nodes, int32(len(p.Sources)+len(p.Destinations)))
		if root < 0 {
			first := slices.Index(nodes, slices.Min(nodes))
			return unboundedError{"goods gain on every trip round " + routeName(p, slices.Concat(nodes[first:], nodes[:first+1])) +
				", and nothing limits them; give one of its lanes a capacity or one of its hubs a throughput" + advice}
		}
		return unboundedError{"the route " + routeName(p, slices.Concat(nodes[root+1:], nodes[:root])) +
			" gains on every unit, and nothing limits it; give one of its ends a supply or a maximum demand" + advice}
	}
	return err
}

func routeName(p *model.Problem, nodes []int32) string {
	var names []string
	for _, v := range nodes {
		if j := int(v) - len(p.Sources); j >= 0 {
			names = append(names, words.Destination(p, j))
		} else {
			names = append(names, words.Source(p, int(v)))
		}
	}
	return strings.Join(slices.Compact(names), " → ")
}

type costedArc struct {
	from, to int32
	cost     float64
}

// unlimitedArcs returns the arcs of the first layer that have no limit, between its sources, its destinations and a root.
func unlimitedArcs(layers []*transport.Instance) (arcs []costedArc) {
	in := layers[0]
	sources := int32(len(in.Sources))
	root := sources + int32(len(in.Destinations))
	made, used := make([]costedArc, sources), make([]costedArc, len(in.Destinations))
	for i := range sources {
		made[i] = costedArc{root, i, 0}
		for lane, end := in.Lanes.Of(int(i)); lane < end; lane++ {
			if in.Capacity == nil || math.IsInf(in.Capacity[lane], 1) {
				arcs = append(arcs, costedArc{i, sources + in.Lanes.To[lane], in.Cost[lane]})
			}
		}
	}
	for h, hub := range in.Hubs {
		arrival := sources + int32(hub.Destination)
		if made[hub.Source].to = arrival; math.IsInf(hub.Throughput, 1) {
			arcs = append(arcs, costedArc{arrival, int32(hub.Source), 0})
		}
		for _, above := range layers {
			made[hub.Source].cost += above.Hubs[h].MakeCost
			used[hub.Destination].cost += above.Hubs[h].UseCost
		}
	}
	for i, b := range in.Sources {
		if math.IsInf(b.Ceiling, 1) {
			arcs = append(arcs, made[i])
		}
	}
	for j, b := range in.Destinations {
		if math.IsInf(b.Ceiling, 1) {
			arcs = append(arcs, costedArc{sources + int32(j), root, used[j].cost})
		}
	}
	return arcs
}

// negativeCycle is the Bellman–Ford algorithm, with a search for a cycle among the
// parents after each pass. It returns the cycle's nodes in order, or nil if there is none.
func negativeCycle(nodes int, arcs []costedArc) []int32 {
	const none, noise = -1, 0x1p-46
	distance, parent := make([]float64, nodes), slices.Repeat([]int32{none}, nodes)
	for changed := true; changed; {
		changed = false
		for _, a := range arcs {
			if d := distance[a.from] + a.cost; d < distance[a.to]-noise*(math.Abs(d)+math.Abs(a.cost)) {
				distance[a.to], parent[a.to], changed = d, a.from, true
			}
		}
		walk := make([]int, nodes)
		for start := range nodes {
			v := int32(start)
			for ; v != none && walk[v] == 0; v = parent[v] {
				walk[v] = start + 1
			}
			if v == none || walk[v] != start+1 {
				continue
			}
			cycle := []int32{v}
			for w := parent[v]; w != v; w = parent[w] {
				cycle = append(cycle, w)
			}
			slices.Reverse(cycle)
			return cycle
		}
	}
	return nil
}
