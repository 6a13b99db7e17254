package scenario

import (
	"math"
	"slices"
)

// aboveTightest returns the most by which any scenario can cost more than x, the optimum of the tightest one, or +Inf if that is not known.
//
// Say that only demands have floors, and that each parameter is monotone or else a demand that is met exactly. Then x serves any other
// scenario, once the goods that it brings beyond those demands are taken off their paths. That breaks no ceiling,
// and each unit saves at least the cost of the cheapest path in use. It adds to the cost only where that is negative.
func (o *limitedCut) aboveTightest(costs, x []float64) float64 {
	linkOf := o.demandColumns()
	if o.hasFloorsOffDemands() || len(o.LeastFreights) > 0 {
		return math.Inf(1)
	}
	cheapest := o.cheapestPaths(costs, x)
	if cheapest == nil {
		return math.Inf(1)
	}
	loss := 0.0
	for _, p := range o.problem.Parameters {
		if p.IsMonotone() || p.Low == p.High {
			continue
		}
		for _, column := range p.Ceilings {
			link, isDemand := linkOf[column]
			if !isDemand || !slices.Contains(p.Floors, column) {
				return math.Inf(1)
			}
			saving := cheapest[o.Links[link].From] + costs[o.ArcOf(link)]
			loss += float64(max(-saving, 0) * (p.High - p.Low))
		}
	}
	return loss
}

// demandColumns gives the link of each column that holds all of a demand: the goods, and any shortage that is paid for.
func (o *limitedCut) demandColumns() map[int]int {
	linkOf := map[int]int{}
	for link := range o.Links {
		switch {
		case !o.Demands(link):
		case o.duty.paysShortage(&o.Terms[link]):
			linkOf[o.Cover(link)] = link
		default:
			linkOf[o.ArcOf(link)] = link
		}
	}
	return linkOf
}

// hasFloorsOffDemands reports whether a group, or an arc that does not enter the root, may have a floor.
func (o *limitedCut) hasFloorsOffDemands() bool {
	hasFloor := make([]bool, o.Width)
	for column, c := range o.problem.Columns {
		hasFloor[column] = c.Low > 0
	}
	for _, p := range o.problem.Parameters {
		for _, column := range p.Floors {
			hasFloor[column] = hasFloor[column] || p.High > 0
		}
	}
	for link := range o.Links {
		if o.Demands(link) {
			hasFloor[o.ArcOf(link)], hasFloor[o.Cover(link)] = false, false
		}
	}
	return slices.Contains(hasFloor, true)
}

// cheapestPaths returns the least cost from the root to each node over the arcs that x uses, by the
// Bellman–Ford method. It returns nil if those arcs have a cycle that gains.
func (o *limitedCut) cheapestPaths(costs, x []float64) []float64 {
	type usedArc struct {
		from, to int32
		cost     float64
	}
	var used []usedArc
	for arc := range o.Arcs() {
		if x[arc] <= 0 {
			continue
		}
		if from, to := o.Ends(arc); to != o.Root() {
			used = append(used, usedArc{from, to, costs[arc]})
		}
	}
	cheapest := slices.Repeat([]float64{math.Inf(1)}, o.Nodes+1)
	cheapest[o.Root()] = 0
	for range o.Nodes + 1 {
		settled := true
		for _, a := range used {
			if through := cheapest[a.from] + a.cost; through < cheapest[a.to] {
				cheapest[a.to], settled = through, false
			}
		}
		if settled {
			return cheapest
		}
	}
	return nil
}
