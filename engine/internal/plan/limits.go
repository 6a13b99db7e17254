package plan

import (
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
)

// limitUses returns what some shipments make of each limit, in each period in which it counts.
func limitUses(p *model.Problem, shipments []model.Shipment, levels int) (uses []model.LimitUse) {
	if len(p.Limits) == 0 {
		return nil
	}
	demands, sharing := demandByPeriod(p, levels), sharingOf(p)
	for i := range p.Limits {
		for period, lanes := range p.LanesByPeriod(p.Limits[i].Where) {
			if len(lanes) == 0 {
				continue
			}
			use := model.LimitUse{Limit: i, Period: period, Carried: carriedBy(lanes, shipments, levels), Demand: demands[period]}
			isSelected := func(lane int) bool { return isAmong(lanes, lane) }
			for _, s := range shipments {
				if s.Trucks > 0 && (isSelected(s.Lane) || slices.ContainsFunc(sharing[s.Lane], isSelected)) {
					use.Trucks += s.Trucks
				}
			}
			uses = append(uses, use)
		}
	}
	return uses
}

// demandByPeriod returns all the demand of each period, at each level.
func demandByPeriod(p *model.Problem, levels int) [][]float64 {
	demands := make([][]float64, max(len(p.Periods), 1))
	for period := range demands {
		demands[period] = make([]float64, levels)
	}
	for j := range p.Destinations {
		d := &p.Destinations[j]
		for k := 0; k < levels && d.Demand != nil; k++ {
			demands[d.Period][k] += max(network.AtLevel(k, levels)(*d.Demand), 0)
		}
	}
	return demands
}
