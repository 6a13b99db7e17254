package choice

import (
	"errors"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// divideLimits makes a quick plan that keeps to the limits that levels share. One layer after another keeps
// what it uses of each lane and hub, and the others solve again in what is left: once from the lowest up, and once from the top down.
func (s *search) divideLimits() error {
	if !plan.LimitsSpanLevels(s.p, s.layers) || s.p.Side != nil {
		return nil
	}
	order := make([]int, len(s.layers))
	for k := range order {
		order[k] = k
	}
	for range 2 {
		if err := s.settleLayers(order); err != nil && !errors.Is(err, transport.ErrUnbounded) {
			return err
		}
		slices.Reverse(order)
	}
	return nil
}

func (s *search) settleLayers(order []int) error {
	layers, lanes := s.copyLayers(), s.p.Lanes.Len()
	if len(s.sites) > 0 {
		s.openOnly(layers, s.busiestSites(s.relaxed))
	}
	// limits and kept have each layer's lanes and then its hubs.
	limits, kept := make([][]*float64, len(layers)), make([][]float64, len(layers))
	whole := make([][]float64, len(layers))
	for k, in := range layers {
		if in.Capacity == nil {
			in.Capacity = slices.Repeat([]float64{inf}, lanes)
		}
		for lane := range in.Capacity {
			limits[k] = append(limits[k], &in.Capacity[lane])
		}
		for h := range in.Hubs {
			limits[k] = append(limits[k], &in.Hubs[h].Throughput)
		}
		for _, limit := range limits[k] {
			whole[k] = append(whole[k], *limit)
		}
		kept[k] = make([]float64, len(limits[k]))
	}
	for step, settled := range order {
		outcome, err := plan.Relax(s.meter.Context(), s.p, s.goal, layers)
		if outcome.Plan == nil || s.offer(outcome.Plan) != nil {
			return err
		}
		for _, shipment := range outcome.Plan.Shipments {
			added := shipment.Quantity[settled]
			if settled > 0 {
				added -= shipment.Quantity[settled-1]
			}
			if kept[settled][shipment.Lane] = added; s.hubFrom[s.from[shipment.Lane]] != none {
				kept[settled][lanes+s.hubFrom[s.from[shipment.Lane]]] += added
			}
		}
		for i, limit := range limits[settled] {
			*limit = kept[settled][i]
			for _, later := range order[step+1:] {
				used, spare := 0.0, inf
				for k := range layers {
					if used += kept[k][i]; k >= later {
						spare = min(spare, whole[k][i]-used)
					}
				}
				*limits[later][i] = max(spare, 0)
			}
		}
	}
	return nil
}
