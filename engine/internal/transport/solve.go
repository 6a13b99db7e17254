package transport

import (
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Flow is what one lane carries.
type Flow struct {
	Lane, Source, Destination int
	Quantity                  float64
}

// Solution is an optimum of a table.
type Solution struct {
	// Infeasible is set when the floors cannot be met; nothing else is then.
	Infeasible bool
	// Flows holds the used lanes in rising order.
	Flows []Flow
	// Total is the cost, and Shortage the demand that is not met.
	Total, Shortage float64
	// Scale gives the precision of the quantities.
	Scale mincost.Scale
}

// Solve returns a certified optimum of a table in which no two lanes have the same ends.
func Solve(ctx context.Context, in *Instance) (*Solution, error) {
	optimum, err := mincost.Solve(ctx, in.Network())
	if err != nil {
		return nil, err
	}
	s := &Solution{Infeasible: optimum.Infeasible, Total: optimum.Total, Shortage: optimum.Shortage, Scale: optimum.Scale}
	for _, f := range optimum.Flows {
		s.Flows = append(s.Flows, Flow{f.Arc, int(f.From), int(in.Lanes.To[f.Arc]), f.Quantity})
	}
	return s, nil
}

// Shipments returns the flows as a plan's shipments with one level.
func (s *Solution) Shipments() []model.Shipment {
	shipments := make([]model.Shipment, len(s.Flows))
	for i, f := range s.Flows {
		shipments[i] = model.Shipment{Lane: f.Lane, Quantity: []float64{f.Quantity}}
	}
	return shipments
}

// Network returns the table as a flow problem, which shares the lanes' numbers.
func (in *Instance) Network() *network.Instance { return in.on(in.graph()) }

func (in *Instance) graph() *network.Graph {
	g := &network.Graph{Nodes: len(in.Sources) + len(in.Destinations), Table: network.Table{Lanes: in.Lanes, Columns: len(in.Destinations)}}
	g.Links = make([]network.Link, g.Nodes)
	for v := range g.Root() {
		if int(v) < len(in.Sources) {
			g.Links[v] = network.Link{From: g.Root(), To: v}
		} else {
			g.Links[v] = network.Link{From: v, To: g.Root()}
		}
	}
	return g
}

func (in *Instance) on(g *network.Graph) *network.Instance {
	return &network.Instance{
		Graph: g, Minimum: in.Minimum, Capacity: in.Capacity, Bounds: slices.Concat(in.Sources, in.Destinations), Costs: network.Costs{Cost: in.Cost},
	}
}

// ScaleOf returns the finest scale that suits the quantities of all the given levels.
func ScaleOf(levels ...*Instance) mincost.Scale {
	g, instances := levels[0].graph(), make([]*network.Instance, len(levels))
	for k, in := range levels {
		instances[k] = in.withStockQuantities(in.on(g))
	}
	return mincost.ScaleOf(instances...)
}
