package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The ways between a formulation's columns and the network's terms: costs and starts go in, and plans come out.

// objective is a cost for each column, and a constant.
type objective struct {
	costs    []float64
	constant float64
}

func (o *objective) add(column int, cost float64) {
	if column != none {
		o.costs[column] += cost
	}
}

func (o *objective) addSum(s sum, cost float64) {
	for _, t := range s.terms {
		o.add(t.Column, t.Factor*cost)
	}
	o.constant += float64(cost * s.constant)
}

// costs returns a goal as an objective, given the goal's layers.
func (f *formulation) costs(goal plan.Goal, layers []*network.Instance) objective {
	o := objective{costs: make([]float64, len(f.Columns))}
	for k, in := range layers {
		for arc, flow := range f.flow[k] {
			o.add(flow.Column, flow.Factor*levelCost(layers, k, arc))
		}
		for link, cost := range in.ShortageCost {
			if n := f.needAt(k, link); !n.ranked {
				o.add(f.short[k][link], cost)
				o.constant += float64(cost * n.lost)
			}
		}
		for link, cost := range in.LinkCost {
			if cost != 0 {
				o.addSum(f.carried(k, f.ArcOf(link)), cost)
			}
		}
	}
	for site, column := range f.open {
		o.add(column, f.siteCost(goal, site))
	}
	for i, b := range f.bundles {
		o.add(f.used[i], max(f.charge(goal, b.Charge), 0))
		o.add(f.batches[i], max(f.charge(goal, b.BatchCharge), 0))
	}
	f.addStepCosts(&o, goal)
	if side := f.Network.Side; side != nil {
		weight := goal.FixedWeight(f.Network, uncertain.Exact(f.Network.Objectives[0].Sign()))
		for i, column := range f.side {
			o.add(column, weight*side.Variables[i].Rate)
		}
		o.constant += float64(weight * side.Constant)
	}
	return o
}

// shortageCosts returns the ranked shortage as an objective.
func (f *formulation) shortageCosts() objective {
	o := objective{costs: make([]float64, len(f.Columns))}
	for _, t := range f.rankedShortage() {
		o.add(t.Column, 1)
	}
	for k := range f.layers {
		for link := range f.Links {
			if n := f.needAt(k, link); n.ranked {
				o.constant += n.lost
			}
		}
	}
	return o
}

func (f *formulation) setCosts(o objective) {
	for j, cost := range o.costs {
		f.Columns[j].Cost = cost
	}
	f.Constant = o.constant
}

// ties returns the costs that choose among plans with the same choices and the same value.
func (f *formulation) ties() (costs [][]float64) {
	for _, goal := range f.goal.TieBreakers(f.Network) {
		costs = append(costs, f.costs(goal, f.layersFor(goal)).costs)
	}
	// Goods can go round a cycle that costs nothing, and no one would want them to.
	if f.InnerLinks() > 1 {
		moved := make([]float64, len(f.Columns))
		for _, flow := range slices.Concat(f.flow...) {
			moved[flow.Column] = 1
		}
		costs = append(costs, moved)
	}
	return costs
}

// start returns the whole columns of a plan.
func (f *formulation) start(chosen *model.Plan) []float64 {
	x := make([]float64, len(f.Columns))
	set := func(column int, value float64) {
		if column != none {
			x[column] = max(x[column], value)
		}
	}
	for i := range chosen.Shipments {
		arc := f.Arc(&chosen.Shipments[i])
		for k := 0; k < len(f.layers) && !f.isAllOrNothing(arc); k++ {
			x[f.flow[k][arc].Column] = chosen.Shipments[i].Quantity[k]
		}
	}
	byArc := f.shipmentsByArc(chosen.Shipments)
	for g, group := range f.singles {
		for i, arc := range group.Arcs {
			if byArc[arc] != nil {
				set(f.serves[g][group.Option(i)], 1)
			}
		}
	}
	for i, b := range f.bundles {
		if used, batches := useOf(b, byArc); used {
			set(f.used[i], 1)
			set(f.batches[i], float64(batches))
		}
	}
	f.startSteps(x, byArc)
	for site, open := range f.openIn(chosen) {
		if open {
			set(f.open[site], 1)
		}
	}
	for i, value := range chosen.Side {
		x[f.side[i]] = value
	}
	return x
}

// programFlows is a solution of a formulation.
type programFlows struct {
	*formulation
	x []float64
	// arcs is nil, or holds the network's number for each arc of a table that was restricted.
	arcs []int
}

// Loads reads what the table's arcs carry.
func (s programFlows) Loads() (loads []mincost.Load) {
	f, x := s.formulation, s.x
	for arc := range f.Table.Len() {
		if top := f.flow[f.top()][arc]; top.Factor*x[top.Column] <= f.tolerance/100 {
			continue
		}
		quantity, below := make([]float64, len(f.layers)), 0.0
		for k := range quantity {
			flow := f.flow[k][arc]
			below = max(f.tidy(flow.Factor*x[flow.Column]), below)
			quantity[k] = below
		}
		if s.arcs != nil {
			arc = s.arcs[arc]
		}
		loads = append(loads, mincost.Load{Arc: arc, Quantity: quantity})
	}
	return loads
}

// LinkLoad reads what a link carries.
func (s programFlows) LinkLoad(link int) []float64 {
	load := make([]float64, len(s.layers))
	for k := range load {
		carried := s.carried(k, s.ArcOf(link))
		for _, t := range carried.terms {
			carried.constant += float64(t.Factor * s.x[t.Column])
		}
		load[k] = s.tidy(carried.constant)
	}
	return load
}

// plan reads a solution.
func (f *formulation) plan(x []float64) *model.Plan {
	open := make([]bool, len(f.sites))
	for site, column := range f.open {
		open[site] = x[column] > 0.5
	}
	var side []float64
	for _, column := range f.side {
		side = append(side, f.tidy(x[column]))
	}
	return f.Build(programFlows{formulation: f, x: x}, len(f.goal.Levels), f.sourcesOf(open), side)
}

// tidy gives a quantity that is a short decimal but for rounding that decimal.
func (s *structure) tidy(quantity float64) float64 {
	perUnit := 1.0
	for perUnit*s.tolerance < 1e-3 && perUnit < 1e22 {
		perUnit *= 10
	}
	if rounded := math.Round(quantity*perUnit) / perUnit; math.Abs(rounded-quantity) <= s.tolerance/100 {
		return rounded + 0
	}
	return quantity
}
