package transport

import (
	"cmp"
	"context"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Flow is what one lane carries.
type Flow struct {
	Lane, Source, Destination int
	Quantity                  float64
}

// Solution is a certified optimum of one instance.
type Solution struct {
	// Infeasible is set when the floors cannot be met; nothing else is then.
	Infeasible bool
	// Flows holds the used lanes in rising order, and Basis the basic lanes, used or not.
	Flows []Flow
	Basis []int
	// Total is the cost, and Shortage the demand that is not met at the places with no shortage cost.
	Total, Shortage float64
	// Hubs has an entry for each of the instance's.
	Hubs []HubFlow
	// Dual holds the potentials of the sources, then the destinations, then the root. Unused supply
	// flows to the root, and unmet demand from it, at no cost; unmet demand is penalised one tier.
	Dual *flow.Dual
	// Scale gives the precision of the quantities.
	Scale Scale

	exits []int32
}

// DualNode returns the node of Dual whose potential is that of a source, a destination or the root.
func (s *Solution) DualNode(v int) int {
	if v < len(s.exits) {
		return int(s.exits[v])
	}
	return v
}

// Solve returns a certified optimum.
func Solve(ctx context.Context, in *Instance) (*Solution, error) {
	s := NewSolver(in)
	feasible, err := s.Solve(ctx)
	if err != nil {
		return nil, err
	}
	if !feasible {
		return &Solution{Infeasible: true}, nil
	}
	return s.Solution()
}

// Solution certifies and returns the current plan of a solver with one level.
func (s *Solver) Solution() (*Solution, error) {
	if !s.certified {
		if err := s.Certify(); err != nil {
			return nil, err
		}
	}
	sol := &Solution{Flows: s.AppendFlows(nil), Total: s.Total(), Shortage: s.Shortage(), Dual: s.network.Dual(), Scale: s.scale}
	sol.Hubs, sol.exits = s.hubFlows(), s.exits
	slices.SortFunc(sol.Flows, func(a, b Flow) int { return cmp.Compare(a.Lane, b.Lane) })
	for _, f := range s.flows {
		if f.Basic {
			sol.Basis = append(sol.Basis, f.Lane)
		}
	}
	slices.Sort(sol.Basis)
	return sol, nil
}

// Shipments returns the flows as a plan's shipments with one level.
func (s *Solution) Shipments() []model.Shipment {
	shipments := make([]model.Shipment, len(s.Flows))
	for i, f := range s.Flows {
		shipments[i] = model.Shipment{Lane: f.Lane, Quantity: []float64{f.Quantity}}
	}
	return shipments
}

// AppendFlows appends the used lanes of a solver with one level, in no useful order.
func (s *Solver) AppendFlows(flows []Flow) []Flow {
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			flows = append(flows, Flow{f.Lane, f.Row, int(s.levels[0].Lanes.To[f.Lane]), s.scale.Quantity(f.Flow)})
		}
	}
	return flows
}

// Shipments returns the used lanes in rising order, with the increments added up level by level.
func (s *Solver) Shipments() []model.Shipment {
	// Sorting plain numbers is several times as quick. Each holds a lane, a layer and a place in the flows.
	const layerBits, placeBits = 3, 30
	keys := make([]uint64, 0, len(s.flows))
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			keys = append(keys, (uint64(f.Lane)<<layerBits|uint64(f.Table))<<placeBits|uint64(i))
		}
	}
	slices.Sort(keys)
	levels := len(s.levels)
	shipments, quantities := slices.Grow([]model.Shipment(nil), len(keys)), make([]float64, levels*len(keys))
	var units int64
	for i, key := range keys {
		f := &s.flows[key&(1<<placeBits-1)]
		if i == 0 || f.Lane != shipments[len(shipments)-1].Lane {
			shipments = append(shipments, model.Shipment{Lane: f.Lane, Quantity: quantities[i*levels:][:levels:levels]})
			units = 0
		}
		units += f.Flow
		for k := f.Table; k < len(s.levels); k++ {
			shipments[len(shipments)-1].Quantity[k] = s.scale.Quantity(units)
		}
	}
	return shipments
}

// Total returns the cost of the current plan.
func (s *Solver) Total() float64 { return s.TotalAt(s.levels...) }

// TotalAt is [Solver.Total] at the costs of other levels, which must have the same quantities.
func (s *Solver) TotalAt(levels ...*Instance) float64 {
	total := 0.0
	for t := 0; t < len(levels) && s.beyondTable; t++ {
		total += s.placeTotal(t, levels[t])
	}
	for i := range s.flows {
		if f := &s.flows[i]; f.Flow > s.scale.Rounding {
			total += float64(levels[f.Table].Cost[f.Lane] * s.scale.Quantity(f.Flow))
		}
	}
	return total
}

// Shortage returns the demand that the current plan does not meet at the places with no shortage cost,
// over all levels. It is exactly 0 when the totals differ only by rounding.
func (s *Solver) Shortage() float64 { return s.shortage(false) }

// CostedShortage is [Solver.Shortage] for the places that have a shortage cost.
func (s *Solver) CostedShortage() float64 { return s.shortage(true) }

func (s *Solver) shortage(costed bool) (shortage float64) {
	for t, in := range s.levels {
		places := s.places[t*s.width()+len(in.Sources):]
		for j := range in.Destinations {
			if in.CostsShortage(j) == costed {
				shortage += s.unmet(&places[j], in.Destinations[j].Want)
			}
		}
	}
	return shortage
}

// SourcePotential returns a source's potential in a solver with one level. A lane's reduced
// cost is its cost + its source's price − its destination's, where the two tiers are equal.
func (s *Solver) SourcePotential(source int) (tier int64, price float64) {
	return s.network.Potential(s.exit(source))
}

// DestinationPotential is [Solver.SourcePotential] for a destination.
func (s *Solver) DestinationPotential(destination int) (tier int64, price float64) {
	return s.network.Potential(len(s.levels[0].Sources) + destination)
}
