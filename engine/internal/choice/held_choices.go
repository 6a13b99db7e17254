package choice

import (
	"context"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

// choices is what a plan has settled.
type choices struct {
	open []bool
	network.Decisions
	// steering, if not nil, holds the costs that a flow is to follow in place of the true ones.
	steering []*network.Instance
}

func (c *choices) equal(other *choices) bool {
	if !slices.Equal(c.Steps, other.Steps) {
		return false
	}
	return slices.Equal(c.open, other.open) && slices.Equal(c.Barred, other.Barred) && slices.Equal(c.Batches, other.Batches)
}

// opening returns the choice of some sites, and of nothing else.
func (s *structure) opening(open []bool) *choices {
	c := &choices{open: open, Decisions: network.Decisions{Barred: make([]bool, s.Arcs())}}
	isClosed := func(site int) bool { return site != none && !open[site] }
	for arc, row := range s.from {
		c.Barred[arc] = isClosed(s.siteOfRow(row))
	}
	for link, site := range s.siteOfLink {
		c.Barred[s.ArcOf(link)] = isClosed(site)
	}
	return c
}

func (s *structure) openIn(chosen *model.Plan) []bool {
	open := make([]bool, len(s.sites))
	for i, site := range s.sites {
		_, open[i] = slices.BinarySearch(chosen.Open, site.source())
	}
	return open
}

// sourcesOf is the inverse of openIn, but gives each site by its first source alone.
func (s *structure) sourcesOf(open []bool) (sources []int) {
	for i, site := range s.sites {
		if open[i] {
			sources = append(sources, site.source())
		}
	}
	return sources
}

// topLoads returns the most that a plan has on each of the table's arcs that it uses.
func (s *structure) topLoads(chosen *model.Plan) map[int32]float64 {
	loads := make(map[int32]float64, len(chosen.Shipments))
	for i := range chosen.Shipments {
		loads[int32(s.Arc(&chosen.Shipments[i]))] = slices.Max(chosen.Shipments[i].Quantity)
	}
	return loads
}

// serveBy is keepMainOptions for the loads, which may be nil, with each single-sourced column's demand moved to the arc given for it.
func (s *structure) serveBy(c *choices, arcs []int, loads map[int32]float64) {
	moved := make(map[int32]float64, len(arcs))
	for arc, load := range loads {
		if s.singleOf[s.Table.To[arc]] == none {
			moved[arc] = load
		}
	}
	for column, arc := range arcs {
		if arc != none && s.singleOf[column] != none {
			moved[int32(arc)] = max(s.demandBy(s.top(), arc), s.tolerance)
		}
	}
	s.keepMainOptions(c, moved)
}

// keepMainOptions bars, in each single group, every option but the one that carries most.
func (s *structure) keepMainOptions(c *choices, loads map[int32]float64) {
	for _, g := range s.singles {
		kept := s.mainOption(g, c.Barred, loads)
		for i, arc := range g.Arcs {
			if g.Option(i) != kept {
				c.Barred[arc] = true
			}
		}
	}
}

// mainOption returns the option whose arcs that are not barred carry most. If they carry nothing, it is that of the cheapest.
func (s *structure) mainOption(g *network.Group, barred []bool, loads map[int32]float64) int {
	carried := make([]float64, len(g.Arcs))
	cheapest, least := none, inf
	for i, arc := range g.Arcs {
		if barred[arc] {
			continue
		}
		carried[g.Option(i)] += loads[arc]
		if cost := s.layers[0].CostOf(int(arc)); cost < least {
			cheapest, least = g.Option(i), cost
		}
	}
	if cheapest == none || slices.Max(carried) == 0 {
		return cheapest
	}
	return slices.Index(carried, slices.Max(carried))
}

// mainArcs returns the arc that brings each column most; for one that gets nothing, the cheapest that is not barred.
func (s *structure) mainArcs(chosen *model.Plan, barred []bool) []int {
	arcs, most, costs := nones(s.Table.Columns), make([]float64, s.Table.Columns), s.layers[0].Cost
	for arc, column := range s.Table.To {
		if !barred[arc] && (arcs[column] == none || costs[arc] < costs[arcs[column]]) {
			arcs[column] = arc
		}
	}
	for i := range chosen.Shipments {
		arc, quantity := s.Arc(&chosen.Shipments[i]), slices.Max(chosen.Shipments[i].Quantity)
		if column := s.Table.To[arc]; quantity > most[column] && !barred[arc] {
			arcs[column], most[column] = arc, quantity
		}
	}
	return arcs
}

// shipmentsByArc returns the shipments of a plan under their arcs.
func (s *structure) shipmentsByArc(shipments []model.Shipment) map[int32]*model.Shipment {
	byArc := make(map[int32]*model.Shipment, len(shipments))
	for i := range shipments {
		byArc[int32(s.Arc(&shipments[i]))] = &shipments[i]
	}
	return byArc
}

// useOf reports whether a plan uses a bundle, and how many batches it pays for.
func useOf(b bundle, byArc map[int32]*model.Shipment) (used bool, batches int) {
	for _, arc := range b.Arcs {
		if shipment := byArc[arc]; shipment != nil {
			used, batches = true, batches+shipment.Trucks
		}
	}
	return used, batches
}

func (s *structure) choicesOf(chosen *model.Plan) *choices {
	c, byArc := s.opening(s.openIn(chosen)), s.shipmentsByArc(chosen.Shipments)
	c.Batches = make([]int, len(s.Network.Groups))
	for _, b := range s.bundles {
		used, batches := useOf(b, byArc)
		c.Batches[b.number] = batches
		if used || !b.IsCharged() {
			continue
		}
		for _, arc := range s.inTable(b.Group) {
			c.Barred[arc] = true
		}
	}
	s.takeSteps(c, byArc)
	s.keepMainOptions(c, s.topLoads(chosen))
	return c
}

// hold returns the network with the choices turned into limits, and without their costs.
func (s *structure) hold(c *choices) *network.Network {
	held := s.Network.Hold(c.Decisions)
	if s.sideIsIdle() {
		held.Side = nil
	}
	return held
}

// sideIsIdle reports whether the side conditions ask nothing that a flow would not give by itself: whole quantities give whole shipments.
func (s *structure) sideIsIdle() bool {
	side := s.Network.Side
	switch {
	case side == nil:
		return true
	case len(side.Variables)+len(side.Constraints) > 0:
		return false
	case len(side.WholeLanes) == 0:
		return true
	case len(s.layers) > 1 || hasBatches(s.Network):
		return false
	}
	in := s.layers[0]
	numbers := slices.Concat(in.Capacity, in.Minimum)
	for _, b := range in.Bounds {
		numbers = append(numbers, b.Floor, b.Want, b.Ceiling)
	}
	return !slices.ContainsFunc(numbers, func(v float64) bool { return v != math.Round(v) })
}

func hasBatches(n *network.Network) bool {
	return slices.ContainsFunc(n.Groups, func(g network.Group) bool { return g.BatchSize.IsSet() })
}

// ship finds the best flow for some choices. The plan is nil if there is none, and has not been checked.
func (s *structure) ship(ctx context.Context, c *choices, side []float64) (plan.Outcome, error) {
	held := s.hold(c)
	if c.Steps != nil {
		return s.shipWithSteps(ctx, c, held, side)
	}
	layers := make([]*network.Instance, len(s.layers))
	for k, costed := range s.layers {
		layers[k] = held.Level(0, k, len(layers)).Quantities()
		layers[k].Costs = costed.Costs
		if c.steering != nil {
			layers[k].Costs = c.steering[k].Costs
		}
	}
	outcome, err := plan.Relax(ctx, s.Compiled, s.goal, layers)
	if outcome.Plan != nil {
		outcome.Plan = s.Reopen(outcome.Plan, s.sourcesOf(c.open), side)
	}
	return outcome, err
}
