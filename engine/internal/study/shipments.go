package study

import (
	"math"
	"slices"
	"strings"

	"github.com/greyhaul/greyhaul/engine/model"
)

// matchedShipment is one of today's shipments with the lanes that it may have taken, in any period. It has none if it has no rate.
type matchedShipment struct {
	*model.ActualShipment
	lanes []int
}

func (s *matchedShipment) name() string {
	name := s.From + " → " + s.To
	if details := slices.DeleteFunc([]string{s.Carrier, s.Product}, func(detail string) bool { return detail == "" }); len(details) > 0 {
		name += " (" + strings.Join(details, ", ") + ")"
	}
	return name
}

// leavesIn reports whether a lane leaves in the shipment's period.
func (s *matchedShipment) leavesIn(p *model.Problem, lane int) bool {
	return agree(s.Period, p.PeriodName(p.LanePeriod(lane)))
}

// agree reports whether two names are the same, or one is not given.
func agree(a, b string) bool { return a == "" || b == "" || a == b }

// matchShipments returns those of today's shipments that carry anything.
func matchShipments(p *model.Problem) (matched []matchedShipment) {
	between := map[model.Route][]int{}
	for _, s := range p.Today {
		between[model.Route{From: s.From, To: s.To}] = nil
	}
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			route := model.Route{From: p.Sources[i].Name, To: p.Destinations[p.Lanes.To[lane]].Name}
			if lanes, isUsed := between[route]; isUsed {
				between[route] = append(lanes, lane)
			}
		}
	}
	for k := range p.Today {
		s := &p.Today[k]
		if s.Quantity == 0 {
			continue
		}
		lanes := slices.DeleteFunc(slices.Clone(between[model.Route{From: s.From, To: s.To}]), func(lane int) bool {
			return !agree(s.Product, p.LaneProduct(lane)) || !agree(s.Carrier, p.LaneMode(lane))
		})
		matched = append(matched, matchedShipment{s, lanes})
	}
	return matched
}

// priceShipments returns the freight of today's shipments at the problem's rates, or nil if one has no rate.
// Each is priced by itself, but the products that one lane lists side by side share its trucks.
func priceShipments(p *model.Problem, shipments []matchedShipment) *float64 {
	groupOf := sharedGroups(p)
	total, loads := 0.0, make([]float64, len(p.SharedLanes))
	for _, s := range shipments {
		if s.Priced != nil {
			total += *s.Priced
			continue
		}
		if len(s.lanes) == 0 {
			return nil
		}
		for _, part := range s.parts(p) {
			total += part.share * freightByWeight(p, part.lane, s.Quantity)
			if g, isShared := groupOf[part.lane]; isShared && part.share == 1 {
				loads[g] += s.Quantity
			} else {
				total += part.share * costOfTrucks(p, part.lane, s.Quantity)
			}
		}
	}
	for g, load := range loads {
		total += costOfTrucks(p, p.SharedLanes[g][0], load)
	}
	return &total
}

// sharedGroups returns the group of each lane that is shared.
func sharedGroups(p *model.Problem) map[int]int {
	groupOf := map[int]int{}
	for g, group := range p.SharedLanes {
		for _, lane := range group {
			groupOf[lane] = g
		}
	}
	return groupOf
}

// part is the share of a shipment that is priced on one lane.
type part struct {
	lane  int
	share float64
}

// parts spreads a shipment that names no product or period over those, as the demand is. One that names no carrier takes the cheapest.
func (s *matchedShipment) parts(p *model.Problem) (parts []part) {
	lanes := slices.DeleteFunc(slices.Clone(s.lanes), func(lane int) bool { return !s.leavesIn(p, lane) })
	if len(lanes) == 0 {
		lanes = s.lanes // it arrives after the end
	}
	price := func(lane int) float64 {
		return freightByWeight(p, lane, s.Quantity) + costOfTrucks(p, lane, s.Quantity)
	}
	for _, lane := range lanes {
		k := slices.IndexFunc(parts, func(other part) bool { return p.Lanes.To[other.lane] == p.Lanes.To[lane] })
		if k < 0 {
			parts = append(parts, part{lane: lane})
		} else if price(lane) < price(parts[k].lane) {
			parts[k].lane = lane
		}
	}
	total := 0.0
	for k := range parts {
		if demand := p.Destinations[p.Lanes.To[parts[k].lane]].Demand; demand != nil {
			parts[k].share = demand.Central()
		}
		total += parts[k].share
	}
	for k := range parts {
		if total > 0 {
			parts[k].share /= total
		} else {
			parts[k].share = 1 / float64(len(parts))
		}
	}
	return parts
}

// freightByWeight returns what one shipment pays on a lane, apart from trucks. On the edge of two bands, the cheaper applies.
func freightByWeight(p *model.Problem, lane int, quantity float64) float64 {
	rate := centralAt(&p.Objectives[p.MoneyObjective].Rates, lane, 0)
	for k, end := p.BandsOf(lane); k < end; k++ {
		switch band := &p.Bands[k]; {
		case quantity > band.From.Central():
			rate = band.Rate.Central()
		case quantity == band.From.Central():
			rate = min(rate, band.Rate.Central())
		}
	}
	return max(rate*quantity, centralAt(&p.MinCharge, lane, math.Inf(-1)))
}

func costOfTrucks(p *model.Problem, lane int, quantity float64) float64 {
	return trucksFor(p, lane, quantity) * centralAt(&p.TruckCost, lane, 0)
}

// trucksFor returns the fewest whole trucks that carry a quantity on a lane, or 0 if it has none.
func trucksFor(p *model.Problem, lane int, quantity float64) float64 {
	const rounding = 1e-9
	size := centralAt(&p.TruckCapacity, lane, 0)
	if size <= 0 || quantity <= 0 {
		return 0
	}
	return math.Ceil(quantity / size * (1 - rounding))
}
