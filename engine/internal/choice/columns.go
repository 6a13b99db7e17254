package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// The ways between a formulation's columns and the problem's terms: costs and starts go in, and plans come out.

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

// costs returns a goal as an objective, given the goal's layers.
func (f *formulation) costs(goal plan.Goal, layers []*transport.Instance) objective {
	o := objective{costs: make([]float64, len(f.Columns))}
	for k, in := range layers {
		for lane, flow := range f.flow[k] {
			o.add(flow.Column, flow.Factor*levelCost(layers, k, lane))
		}
		for j, cost := range in.ShortageCost {
			if n := f.needAt(k, j); !n.ranked {
				o.add(f.short[k][j], cost)
				o.constant += float64(cost * n.lost)
			}
		}
		for h, hub := range in.Hubs {
			o.add(f.made[k][h], hub.MakeCost)
			o.add(f.short[k][hub.Destination], -hub.UseCost)
			o.add(f.extra[k][hub.Destination], hub.UseCost)
			o.constant += float64(hub.UseCost * f.needAt(k, hub.Destination).base)
		}
	}
	for site, column := range f.open {
		o.add(column, f.siteCost(goal, site))
	}
	for l, lanes := range f.links {
		o.add(f.used[l], max(f.charge(goal, &f.p.FixedCost, lanes[0]), 0))
		o.add(f.trucks[l], max(f.charge(goal, &f.p.TruckCost, lanes[0]), 0))
	}
	if side := f.p.Side; side != nil {
		weight := goal.FixedWeight(f.p, uncertain.Exact(transport.Sign(f.p, 0)))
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
		for j := range f.p.Destinations {
			if n := f.needAt(k, j); n.ranked {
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
	for _, goal := range f.goal.TieBreakers(f.p) {
		costs = append(costs, f.costs(goal, f.layersFor(goal)).costs)
	}
	// Goods can go round a cycle that costs nothing, and no one would want them to.
	if len(f.p.Hubs) > 1 {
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
	trucks := map[int]int{}
	for _, s := range chosen.Shipments {
		trucks[s.Lane] = s.Trucks
		for k := range f.layers {
			if flow := f.flow[k][s.Lane]; flow.Column != f.serves[s.Lane] {
				x[flow.Column] = s.Quantity[k]
			}
		}
		set(f.serves[s.Lane], 1)
	}
	for l, lanes := range f.links {
		for _, lane := range lanes {
			if count, used := trucks[lane]; used {
				set(f.used[l], 1)
				set(f.trucks[l], float64(count))
			}
		}
	}
	for _, i := range chosen.Open {
		set(f.open[f.siteOf[i]], 1)
	}
	for i, value := range chosen.Side {
		x[f.side[i]] = value
	}
	return x
}

func (f *formulation) shipments(x []float64) (shipments []model.Shipment) {
	for lane := range f.p.Lanes.Len() {
		if top := f.flow[f.top()][lane]; top.Factor*x[top.Column] <= f.tolerance/100 {
			continue
		}
		quantity, below := make([]float64, len(f.goal.Levels)), 0.0
		for k := range quantity {
			flow := f.flow[min(k, f.top())][lane]
			below = max(f.tidy(flow.Factor*x[flow.Column]), below)
			quantity[k] = below
		}
		shipments = append(shipments, model.Shipment{Lane: lane, Quantity: quantity})
	}
	return shipments
}

// plan reads a solution.
func (f *formulation) plan(x []float64) *model.Plan {
	var open []int
	for site, column := range f.open {
		if x[column] > 0.5 {
			open = append(open, f.sites[site][0])
		}
	}
	var side []float64
	for _, column := range f.side {
		side = append(side, f.tidy(x[column]))
	}
	return plan.BuildChosen(f.p, len(f.goal.Levels), f.shipments(x), open, side)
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
