package plan

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Compiled is a problem with its network. The solvers read the network, and their plans are built and checked on the problem.
type Compiled struct {
	Problem *model.Problem
	Network *network.Network
	// Chosen is nil, or the plan whose choices the network holds fixed.
	Chosen *model.Plan
	// Start is nil, or a plan that a search for the best choices begins with. It need not be valid: its sites are tried all the same.
	Start *model.Plan
}

// Compile returns a valid problem with its network.
func Compile(p *model.Problem) Compiled { return Compiled{Problem: p, Network: network.Compile(p)} }

// Flows is a solver's answer on a network.
type Flows interface {
	// Loads returns the table's used arcs in rising order.
	Loads() []mincost.Load
	// LinkLoad returns what a link carries at each level. It is asked only for the links of stocks, which the shipments do not settle.
	LinkLoad(link int) []float64
}

// Build returns the plan of some flows, with so many levels. A load with one level is the same at all.
// Every solver's answer goes back to the problem this way. The plan has not been checked.
func (c Compiled) Build(flows Flows, levels int, open []int, side []float64) *model.Plan {
	loads := flows.Loads()
	shipments := slices.Grow([]model.Shipment(nil), len(loads))
	for _, load := range loads {
		shipments = append(shipments, model.Shipment{Lane: int(c.Network.Origin(load.Arc).Index), Quantity: atAllLevels(load.Quantity, levels)})
	}
	return buildWithStocks(c.Problem, levels, shipments, c.stocksIn(flows, levels), open, side)
}

// Arc returns the arc that carries one of a plan's shipments.
func (c Compiled) Arc(s *model.Shipment) int { return s.Lane }

// Reopen returns a plan that moves and keeps the same goods, with other sources open and other values of the side variables.
func (c Compiled) Reopen(plan *model.Plan, open []int, side []float64) *model.Plan {
	return buildWithStocks(c.Problem, len(plan.Shortage), plan.Shipments, plan.Stocks, open, side)
}

// Held checks a plan that was made with the choices held, and has it pay for them all, whether or not it needs them.
func (c Compiled) Held(plan *model.Plan) (*model.Plan, error) {
	if c.Chosen == nil {
		return plan, nil
	}
	held := c.Reopen(plan, c.Chosen.Open, c.Chosen.Side)
	fault := Check(c.Problem, held)
	payFor(c.Problem, held, c.Chosen)
	return held, Unproven(fault)
}

// quantities returns the bounds at each of so many levels. There is one instance, at central values, if the quantities are exact.
func quantities(n *network.Network, levels int) []*network.Instance {
	if n.QuantityKinds().Levels() == 1 {
		levels = 1
	}
	instances := make([]*network.Instance, levels)
	for k := range instances {
		instances[k] = n.Level(0, k, levels).Quantities()
	}
	return instances
}
