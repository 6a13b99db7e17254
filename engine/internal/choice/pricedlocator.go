package choice

import (
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// pricedLocator solves the [structure.assignmentProblem], brought close to the truth around one set of sites.
// Rows that share a limit are one supplier, and scarce supplies upstream carry their prices with those sites as Lagrange multipliers.
type pricedLocator struct {
	*locator
	problem *location.Problem
}

// newPricedLocator returns nil if the demands cannot be assigned whole. Its prices are those with these sites open.
func (t *task) newPricedLocator(open []bool) (*pricedLocator, error) {
	priced := *t.structure
	priced.layers = t.copyLayers()
	refund := 0.0
	for k, in := range priced.layers {
		prices, err := t.supplyPrices(k, open)
		if err != nil {
			return nil, err
		}
		in.LinkCost = make([]float64, len(t.Links))
		for link, price := range prices {
			in.LinkCost[link] = t.layers[k].OfLink(link) + price
			if price > 0 {
				refund += float64(price * in.Bounds[link].Ceiling)
			}
		}
	}
	problem, l := priced.assignmentProblem(t.allowance)
	if problem == nil {
		return nil, nil
	}
	problem.Constant -= refund
	t.poolSuppliers(problem)
	l.Search, l.onlySuggests = location.New(problem), !t.singleSourcesAll()
	l.exact = l.exact && !l.onlySuggests
	return &pricedLocator{locator: l, problem: problem}, nil
}

// lanesOf returns the lane that brings each market most in a plan.
func (l *pricedLocator) lanesOf(s *structure, chosen *model.Plan) []int32 {
	lanes := slices.Repeat([]int32{location.None}, len(l.problem.Markets))
	mainArcs := s.mainArcs(chosen, s.opening(s.openIn(chosen)).Barred)
	for lane, arc := range l.arcs {
		if mainArcs[s.Table.To[arc]] == arc {
			lanes[l.problem.Lanes[lane].Market] = int32(lane)
		}
	}
	return lanes
}

// supplyPrices returns, for each link, what one more unit of supply for the hubs would save at a level with these sites open.
// Any prices that are not negative give a true bound, so they are 0 where the flow says nothing.
func (t *task) supplyPrices(k int, open []bool) ([]float64, error) {
	prices := make([]float64, len(t.Links))
	if !t.passesOn {
		return prices, nil
	}
	solver, in, err := t.levelFlow(k, open)
	if solver == nil {
		return prices, err
	}
	rootTier, rootPrice := solver.Potential(t.Root())
	for link, l := range t.Links {
		if !t.Supplies(link) || !t.isFeeder(link) || in.Bounds[link].Ceiling == 0 || math.IsInf(in.Bounds[link].Ceiling, 1) {
			continue
		}
		if tier, price := solver.Potential(l.To); tier == rootTier {
			prices[link] = max(price-rootPrice-in.OfLink(link), 0)
		}
	}
	return prices, nil
}

// levelFlow solves one level alone with some sites open. The solver is nil if that has no optimum.
func (t *task) levelFlow(k int, open []bool) (*mincost.Solver, *network.Instance, error) {
	layers := t.copyLayers()
	t.openOnly(layers, open)
	in := layers[k]
	for arc := range in.Cost {
		in.Cost[arc] = levelCost(t.layers, k, arc)
	}
	solver := mincost.NewSolver(in)
	feasible, err := solver.Solve(t.meter.Context())
	t.meter.Spend(t.flowSteps(t.Table.Len(), solver.Pivots()))
	if errors.Is(err, mincost.ErrUnbounded) {
		return nil, nil, nil
	}
	if !feasible {
		return nil, nil, err
	}
	return solver, in, nil
}

// poolSuppliers makes one supplier of the rows that share a ceiling, where that is tighter than their own together.
func (s *structure) poolSuppliers(problem *location.Problem) {
	setCapacity := func(row int32, at func(k int) float64) {
		problem.Suppliers[row].Capacity = at(s.top())
		for k := range problem.Further {
			problem.Further[k].Capacity[row] = at(k)
		}
	}
	pool := nones(s.Table.Rows())
	for _, shared := range s.sharedRows() {
		for _, row := range shared.rows {
			pool[row] = int(shared.rows[0])
			setCapacity(row, func(int) float64 { return 0 })
		}
		setCapacity(shared.rows[0], func(k int) float64 { return s.values[k].Ceiling(shared.ceiling) })
	}
	for i := range problem.Lanes {
		if lane := &problem.Lanes[i]; pool[lane.Supplier] != none {
			lane.Supplier = int32(pool[lane.Supplier])
		}
	}
}
