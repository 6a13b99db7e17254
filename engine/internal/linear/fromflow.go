package linear

import (
	"context"
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// NewFromFlow is [New] with the basis of the optimal flow without the limits, if there is one.
func NewFromFlow(ctx context.Context, in *network.Instance, limits []Limit) (*Program, error) {
	p, flow := New(in, limits), mincost.NewSolver(in)
	feasible, err := flow.Solve(ctx)
	switch {
	case errors.Is(err, mincost.ErrUnbounded):
		return p, nil // the limits may stop the gain
	case !feasible:
		return p, err
	}
	return p, p.StartFrom(flow)
}

// Reprice is [Program.Solve] after a feasible one, if only the table's costs have changed since. It need not settle the shortage again.
func (p *Program) Reprice(ctx context.Context) (feasible bool, err error) {
	p.loadColumns()
	p.setCosts()
	if feasible, err = p.run(ctx); !feasible && err == nil {
		return false, ErrUnsettled
	}
	return feasible, err
}

// Prefer moves to the solution that costs least under another instance's costs, among those that are optimal so far.
func (p *Program) Prefer(ctx context.Context, other *network.Instance) error {
	p.Simplex.KeepOptimal()
	for arc := range other.Arcs() {
		p.costs[arc] = other.CostOf(arc)
	}
	for link, l := range other.Links {
		if l.CostsShortage && other.Demands(link) {
			p.costs[p.Short(link)] = other.OfShortage(link)
		}
	}
	p.Simplex.SetCosts(p.costs)
	feasible, err := p.run(ctx)
	if !feasible && err == nil {
		return ErrUnsettled
	}
	return err
}

// Loads returns the table's used arcs in rising order.
func (p *Program) Loads() (loads []mincost.Load) {
	const dust = 1e-13
	largest := 0.0
	for _, carried := range p.X[:p.Instance.Arcs()] {
		largest = max(largest, carried)
	}
	for arc, carried := range p.X[:p.Instance.Table.Len()] {
		if carried > dust*largest {
			loads = append(loads, mincost.Load{Arc: arc, Quantity: []float64{carried}})
		}
	}
	return loads
}

// LinkLoad returns what a link carries.
func (p *Program) LinkLoad(link int) []float64 { return []float64{p.X[p.Instance.ArcOf(link)]} }
