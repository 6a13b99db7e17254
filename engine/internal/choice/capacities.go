package choice

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/model"
)

// divideLimits makes a quick plan that keeps to the limits that levels share. One layer after another keeps
// what it uses of each arc, and the others solve again in what is left: once from the lowest up, and once from the top down.
func (s *search) divideLimits() error {
	if !mincost.Relaxes(s.layers) || s.Network.Side != nil {
		return nil
	}
	if mincost.SolvesApart(s.layers) {
		return s.orderLevels()
	}
	order := make([]int, len(s.layers))
	for k := range order {
		order[k] = k
	}
	for range 2 {
		if err := s.settleLayers(order); err != nil && !errors.Is(err, mincost.ErrUnbounded) {
			return err
		}
		slices.Reverse(order)
	}
	return nil
}

func (s *search) settleLayers(order []int) error {
	layers := s.copyLayers()
	if len(s.sites) > 0 && s.relaxed != nil {
		s.openOnly(layers, s.busiestSites(s.relaxed))
	}
	d := s.newDivision(layers)
	for step, settled := range order {
		outcome, err := plan.Relax(s.meter.Context(), s.Compiled, s.goal, layers)
		if outcome.Plan == nil || s.offer(outcome.Plan) != nil {
			return err
		}
		d.keep(settled, outcome.Plan.Shipments)
		d.shareOut(settled, order[step+1:])
	}
	return nil
}

// division divides among the layers the ceilings of the table's arcs, and of the inner links that feed its rows. Its lists go by layer and arc.
type division struct {
	*structure
	// ceilings points into the layers, or is nil for an arc that is left alone.
	ceilings [][]*float64
	// whole holds the ceilings of the levels, and kept what the settled layers use.
	whole, kept [][]float64
}

func (s *structure) newDivision(layers []*network.Instance) *division {
	d := &division{structure: s}
	for _, in := range layers {
		if in.Capacity == nil {
			in.Capacity = slices.Repeat([]float64{inf}, s.Table.Len())
		}
		ceilings, whole := make([]*float64, s.Arcs()), make([]float64, s.Arcs())
		for arc := range in.Capacity {
			ceilings[arc], whole[arc] = &in.Capacity[arc], in.Capacity[arc]
		}
		for link := range s.Links {
			if arc := s.ArcOf(link); s.Inner(link) && s.isFeeder(link) {
				ceilings[arc], whole[arc] = &in.Bounds[link].Ceiling, in.Bounds[link].Ceiling
			}
		}
		d.ceilings, d.whole, d.kept = append(d.ceilings, ceilings), append(d.whole, whole), append(d.kept, make([]float64, s.Arcs()))
	}
	return d
}

// keep records what some shipments add in a layer.
func (d *division) keep(layer int, shipments []model.Shipment) {
	for i := range shipments {
		arc, added := d.Arc(&shipments[i]), shipments[i].Quantity[layer]
		if layer > 0 {
			added -= shipments[i].Quantity[layer-1]
		}
		d.kept[layer][arc] = added
		if link := d.feeder(d.from[arc]); link != none {
			d.kept[layer][d.ArcOf(link)] += added
		}
	}
}

// shareOut holds a layer to what it keeps, and gives each of the later ones all that is left.
func (d *division) shareOut(settled int, later []int) {
	for arc, ceiling := range d.ceilings[settled] {
		if ceiling == nil {
			continue
		}
		*ceiling = d.kept[settled][arc]
		for _, layer := range later {
			used, spare := 0.0, inf
			for k := range d.kept {
				used += d.kept[k][arc]
				if k >= layer {
					spare = min(spare, d.whole[k][arc]-used)
				}
			}
			*d.ceilings[layer][arc] = max(spare, 0)
		}
	}
}
