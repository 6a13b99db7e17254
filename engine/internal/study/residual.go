package study

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
)

// residual holds the changes by a unit that a plan allows with its choices held, and without more shortage.
// It leaves out every change that a full limit on a group might forbid, so each of its cycles can be shipped.
type residual struct {
	in *network.Instance
	// isFull marks the arcs of the groups that are at their ceilings.
	isFull []bool
	// into lists the steps that end at each node.
	into [][]step
	// distances are those to the node target.
	target    int
	distances []float64
	// work counts down the steps that may still be looked at, so that a very large network goes without, and does so on every run.
	work int
}

type step struct {
	from int32
	cost float64
}

func newResidual(o *Optimum) *residual {
	const mostWork = 200_000_000
	in := plan.Layers(o.Held, o.Goal)[0]
	r := &residual{in: in, isFull: make([]bool, in.Arcs()), into: make([][]step, in.Nodes+1), target: -1, work: mostWork}
	carried := make([]float64, in.Table.Len(), in.Arcs())
	for _, s := range o.Plan.Shipments {
		carried[s.Lane] = s.Quantity[0]
	}
	onLinks, _ := o.Held.LinkFlows(o.Plan)
	carried = append(carried, onLinks...)

	isAtFloor := make([]bool, in.Arcs())
	for _, n := range []*network.Network{o.Network, o.Held} {
		values := n.Central()
		for _, g := range n.Groups {
			sum := 0.0
			for _, arc := range g.Arcs {
				sum += carried[arc]
			}
			full, atFloor := !hasRoom(sum, values.Ceiling(g.Ceiling)), g.Floor.IsSet() && !hasRoom(values.Floor(g.Floor), sum)
			for _, arc := range g.Arcs {
				r.isFull[arc], isAtFloor[arc] = r.isFull[arc] || full, isAtFloor[arc] || atFloor
			}
		}
	}
	r.addTable(carried, isAtFloor)
	r.addLinks(carried, isAtFloor)
	return r
}

func hasRoom(low, high float64) bool {
	const rounding = 1e-9
	return high-low > rounding*(1+low)
}

func (r *residual) add(from, to int32, cost float64) {
	r.into[to] = append(r.into[to], step{from, cost})
}

func (r *residual) column(lane int) int32 { return int32(r.in.Table.Rows()) + r.in.Table.To[lane] }

func (r *residual) addTable(carried []float64, isAtFloor []bool) {
	in := r.in
	for row := range in.Table.Rows() {
		for arc, end := in.Table.Of(row); arc < end; arc++ {
			floor, ceiling := 0.0, math.Inf(1)
			if in.Minimum != nil {
				floor = in.Minimum[arc]
			}
			if in.Capacity != nil {
				ceiling = in.Capacity[arc]
			}
			if !r.isFull[arc] && hasRoom(carried[arc], ceiling) {
				r.add(int32(row), r.column(arc), in.Cost[arc])
			}
			if !isAtFloor[arc] && hasRoom(floor, carried[arc]) {
				r.add(r.column(arc), int32(row), -in.Cost[arc])
			}
		}
	}
}

func (r *residual) addLinks(carried []float64, isAtFloor []bool) {
	in := r.in
	for link, l := range in.Links {
		arc, bounds, cost := in.ArcOf(link), in.Bounds[link], in.OfLink(link)
		if !r.isFull[arc] && hasRoom(carried[arc], bounds.Ceiling) {
			if !hasRoom(carried[arc], bounds.Want) {
				r.add(l.From, l.To, cost)
			} else if l.CostsShortage {
				r.add(l.From, l.To, cost-in.OfShortage(link))
			}
		}
		if !isAtFloor[arc] && hasRoom(bounds.Floor, carried[arc]) {
			if hasRoom(bounds.Want, carried[arc]) {
				r.add(l.To, l.From, -cost)
			} else if l.CostsShortage {
				r.add(l.To, l.From, in.OfShortage(link)-cost)
			}
		}
	}
}

// cycleThrough returns the cost of the cheapest cycle that puts a unit on a lane, or +Inf. Ask for one source's lanes after another's.
func (r *residual) cycleThrough(source, lane int) float64 {
	if r.isFull[lane] {
		return math.Inf(1)
	}
	if r.target != source {
		r.findDistances(source)
	}
	if r.work < 0 {
		return math.Inf(1)
	}
	return r.in.Cost[lane] + r.distances[r.column(lane)]
}

// findDistances is Bellman and Ford's method with a queue, since steps may gain.
func (r *residual) findDistances(target int) {
	const rounding = 1e-12
	r.target, r.distances = target, slices.Repeat([]float64{math.Inf(1)}, len(r.into))
	r.distances[target] = 0
	r.work -= len(r.into)
	isQueued := make([]bool, len(r.into))
	for queue := []int32{int32(target)}; len(queue) > 0 && r.work >= 0; queue = queue[1:] {
		node := queue[0]
		isQueued[node] = false
		r.work -= len(r.into[node])
		for _, s := range r.into[node] {
			distance := r.distances[node] + s.cost
			if distance+rounding*(math.Abs(distance)+math.Abs(s.cost)) >= r.distances[s.from] {
				continue
			}
			r.distances[s.from] = distance
			if !isQueued[s.from] {
				isQueued[s.from], queue = true, append(queue, s.from)
			}
		}
	}
}
