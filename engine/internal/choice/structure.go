package choice

import (
	"fmt"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/location"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

const none = location.None

// structure is what every formulation needs to know of a problem and a goal.
type structure struct {
	p        *model.Problem
	goal     plan.Goal
	features feature.Set
	// layers holds each level's quantities, and the goal's costs. There is one if the quantities are exact.
	layers []*transport.Instance
	// layersFor returns the layers of another goal.
	layersFor func(plan.Goal) []*transport.Instance
	// tolerance is the quantity that counts as nothing.
	tolerance float64

	// sites lists the sources of each place with a fixed cost. The next three map a place to its site or its hub, or to none.
	sites                  [][]int
	siteOf, hubFrom, hubAt []int
	// from holds each lane's source.
	from []int32
	// links lists the physical lanes that have a charge or are shared, each as its lanes.
	links [][]int
	// reach holds, for each level, the most that any lane needs to carry.
	reach []float64
}

func newStructure(p *model.Problem, goal plan.Goal, layers []*transport.Instance, bounded bool) *structure {
	s := &structure{
		p: p, goal: goal, features: feature.Of(p), layers: layers, tolerance: transport.ScaleOf(layers...).Tolerance(),
		siteOf: nones(len(p.Sources)), hubFrom: nones(len(p.Sources)), hubAt: nones(len(p.Destinations)), from: make([]int32, p.Lanes.Len()),
	}
	s.layersFor = func(goal plan.Goal) []*transport.Instance { return plan.Layers(p, goal) }
	siteNamed := map[string]int{}
	for i := range p.Sources {
		for lane, end := p.Lanes.Of(i); lane < end; lane++ {
			s.from[lane] = int32(i)
		}
		if source := &p.Sources[i]; source.FixedCost != nil {
			site, known := siteNamed[source.Name]
			if !known {
				site, siteNamed[source.Name], s.sites = len(s.sites), len(s.sites), append(s.sites, nil)
			}
			s.siteOf[i], s.sites[site] = site, append(s.sites[site], i)
		}
	}
	for h, hub := range p.Hubs {
		s.hubFrom[hub.Source], s.hubAt[hub.Destination] = h, h
	}
	s.findLinks()
	for k := range layers {
		s.reach = append(s.reach, s.reachAt(k, bounded))
	}
	return s
}

func nones(n int) []int { return slices.Repeat([]int{none}, n) }

func (s *structure) top() int { return len(s.layers) - 1 }

func (s *structure) findLinks() {
	s.links = slices.Clone(s.p.SharedLanes)
	shared := make([]bool, s.p.Lanes.Len())
	for _, lane := range slices.Concat(s.links...) {
		shared[lane] = true
	}
	for lane := range shared {
		if !shared[lane] && (s.hasFixedCost(lane) || s.hasTrucks(lane)) {
			s.links = append(s.links, []int{lane})
		}
	}
}

func (s *structure) hasFixedCost(lane int) bool {
	return s.p.FixedCost.Len() > 0 && s.p.FixedCost.At(lane).High() > 0
}

func (s *structure) hasTrucks(lane int) bool {
	return s.p.TruckCapacity.Len() > 0 && s.p.TruckCapacity.At(lane).High() > 0
}

// refuseRebates turns down a charge below zero, which would reward the least shipment or an empty truck without end.
func refuseRebates(p *model.Problem) error {
	for _, charges := range []struct {
		name  string
		costs *uncertain.Series
	}{{"fixed cost", &p.FixedCost}, {"cost per truck", &p.TruckCost}} {
		for lane := range charges.costs.Len() {
			if charges.costs.At(lane).Central() < 0 {
				return fmt.Errorf("the %s of %s is below zero: write it as a positive cost, even beside profits", charges.name, p.LaneName(lane))
			}
		}
	}
	return nil
}

// at returns a quantity at level k.
func (s *structure) at(n uncertain.Number, k int) float64 {
	return max(transport.AtLevel(k, len(s.layers))(n), 0)
}

// charge returns what a goal makes of one of a lane's charges, if the problem has them.
func (s *structure) charge(goal plan.Goal, costs *uncertain.Series, lane int) float64 {
	if costs.Len() == 0 {
		return 0
	}
	return goal.FixedWeight(s.p, costs.At(lane))
}

func (s *structure) siteCost(goal plan.Goal, site int) float64 {
	return goal.FixedWeight(s.p, *s.p.Sources[s.sites[site][0]].FixedCost)
}

// linkCharge returns what a link pays for carrying so much at each level.
func (s *structure) linkCharge(lane int, load func(k int) float64) float64 {
	trucks := 0.0
	for k := 0; k < len(s.layers) && s.hasTrucks(lane); k++ {
		if quantity := load(k); quantity > s.tolerance {
			trucks = max(trucks, math.Ceil((quantity-s.tolerance)/s.at(s.p.TruckCapacity.At(lane), k)))
		}
	}
	if math.IsInf(trucks, 1) {
		return trucks
	}
	return s.charge(s.goal, &s.p.FixedCost, lane) + float64(trucks*s.charge(s.goal, &s.p.TruckCost, lane))
}

// levelCost returns what a unit costs at level k alone. A layer's cost is for a unit that stays in all the levels above.
func levelCost(layers []*transport.Instance, k, lane int) float64 {
	if k == len(layers)-1 {
		return layers[k].Cost[lane]
	}
	return layers[k].Cost[lane] - layers[k+1].Cost[lane]
}

// need splits a destination's bounds around base, the most of its demand that it can take.
type need struct {
	// It may receive short less than base, or extra more. What it wants beyond its own ceiling is lost.
	base, short, extra, lost float64
	// ranked is set if its shortage comes before any cost.
	ranked bool
}

func (s *structure) needAt(k, destination int) need {
	b := s.layers[k].Destinations[destination]
	base := max(min(b.Want, b.Ceiling), b.Floor)
	return need{base, base - b.Floor, max(b.Ceiling-base, 0), max(b.Want-base, 0), !s.layers[k].CostsShortage(destination)}
}

// leeway returns how much of an allowance of ranked shortage is left once the lost demand is counted.
func (s *structure) leeway(allowance float64) float64 {
	for k := range s.layers {
		for j := range s.p.Destinations {
			if n := s.needAt(k, j); n.ranked {
				allowance -= n.lost
			}
		}
	}
	if allowance <= s.tolerance {
		return 0
	}
	return allowance
}

// isExact reports whether a destination must receive just its base at every level.
func (s *structure) isExact(destination int, leeway float64) bool {
	for k := range s.layers {
		if n := s.needAt(k, destination); n.extra > 0 || (n.short > 0 && (leeway > 0 || !n.ranked)) {
			return false
		}
	}
	return s.hubAt[destination] == none
}
