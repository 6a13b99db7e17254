package choice

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
)

// orderLevels makes a quick plan from levels that are solved apart. What one level ships becomes the floors of the next,
// from the lowest up, or its capacities, from the top down.
func (s *search) orderLevels() error {
	for _, step := range [...]int{1, -1} {
		layers := s.copyLayers()
		if len(s.sites) > 0 && s.relaxed != nil {
			open := s.busiestSites(s.relaxed)
			s.openOnly(layers, open)
			s.holdConditions(layers, open) // the check sees to those on several links
		}
		flows, err := s.solveInTurn(layers, step)
		if err != nil && !errors.Is(err, mincost.ErrUnbounded) {
			return err
		}
		if flows != nil {
			s.offer(s.Build(flows, len(s.goal.Levels), nil, nil))
		}
	}
	return nil
}

// solveInTurn changes the layers. It returns nil if some level cannot meet its floors.
func (s *search) solveInTurn(layers []*network.Instance, step int) (plan.Flows, error) {
	flows := &orderedFlows{solvers: make([]*mincost.Solver, len(layers)), carried: make([][]float64, len(layers))}
	first := 0
	if step < 0 {
		first = s.top()
	}
	for k := first; k >= 0 && k < len(layers); k += step {
		in := layers[k]
		for arc := range in.Cost {
			in.Cost[arc] = levelCost(s.layers, k, arc)
		}
		if k != first && step > 0 {
			in.Minimum = combined(in.Minimum, flows.carried[k-1], func(a, b float64) float64 { return max(a, b) })
		} else if k != first {
			in.Capacity = combined(in.Capacity, flows.carried[k+1], func(a, b float64) float64 { return min(a, b) })
		}
		solver := mincost.NewSolver(in)
		feasible, err := solver.Solve(s.meter.Context())
		s.meter.Spend(s.flowSteps(s.Table.Len(), solver.Pivots()) / len(layers))
		if !feasible {
			return nil, err
		}
		flows.solvers[k], flows.carried[k] = solver, make([]float64, s.Table.Len())
		for _, f := range solver.AppendFlows(nil) {
			flows.carried[k][f.Arc] = f.Quantity
		}
	}
	return flows, nil
}

// combined returns the tighter of each arc's own bound, if there are any, and another.
func combined(own, other []float64, tighter func(a, b float64) float64) []float64 {
	both := slices.Clone(other)
	for arc, bound := range own {
		both[arc] = tighter(bound, both[arc])
	}
	return both
}

// orderedFlows is a flow for each level, with what it carries on each of the table's arcs.
type orderedFlows struct {
	solvers []*mincost.Solver
	carried [][]float64
}

func (f *orderedFlows) Loads() (loads []mincost.Load) {
	for arc, top := range f.carried[len(f.carried)-1] {
		if top == 0 {
			continue
		}
		load := mincost.Load{Arc: arc}
		for _, carried := range f.carried {
			load.Quantity = append(load.Quantity, carried[arc])
		}
		loads = append(loads, load)
	}
	return loads
}

func (f *orderedFlows) LinkLoad(link int) (load []float64) {
	for _, solver := range f.solvers {
		load = append(load, solver.LinkLoad(link)...)
	}
	return load
}
