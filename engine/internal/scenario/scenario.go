package scenario

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/result"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// scenario gives the sheet's quantities the values that make a point's floors and ceilings.
func (c cut) scenario(b *worst.Box, point worst.Point) *result.Scenario {
	s := &result.Scenario{Supply: make([]float64, len(c.Sources)), Demand: make([]float64, len(c.Destinations))}
	for i := range c.Sources {
		limits := b.Places[i].Tightest(point.Moved[i])
		s.Supply[i] = c.quantity(c.Sources[i].Supply).Clamp(limits.High)
		c.setFloor(&s.MinSupply, len(c.Sources), i, c.Sources[i].MinSupply, limits.Low)
	}
	// Where shortage has a cost, the floor and the ceiling are on the real goods alone.
	goods := make([]float64, len(c.Destinations))
	for lane, carried := range point.Carried {
		c.setLaneLimits(s, c.arcAt(lane), carried, goods)
	}
	ceilings, anyMaxDemand := make([]float64, len(c.Destinations)), false
	for j := range c.Destinations {
		d, v := &c.Destinations[j], len(b.Places)-len(c.Destinations)+j
		demand := b.Places[v].Tightest(point.Moved[v])
		limits := demand
		if c.costsShortage(d) {
			limits = exactly(goods[j])
		}
		c.setFloor(&s.MinDemand, len(c.Destinations), j, d.MinDemand, limits.Low)
		if ceilings[j] = math.Inf(1); d.MaxDemand != nil {
			ceilings[j], anyMaxDemand = c.quantity(*d.MaxDemand).Clamp(limits.High), true
		}
		switch {
		case d.Demand == nil:
			s.Demand[j] = ceilings[j]
		case c.duty == meetDemand || c.costsShortage(d):
			s.Demand[j] = c.quantity(*d.Demand).Clamp(demand.Low)
		default:
			s.Demand[j] = c.quantity(*d.Demand).Clamp(demand.High)
		}
		if d.MaxDemand == nil {
			ceilings[j] = s.Demand[j]
		}
	}
	if anyMaxDemand {
		s.MaxDemand = ceilings
	}
	return s
}

func (c cut) setFloor(floors *[]float64, size, at int, n uncertain.Number, floor float64) {
	if n.High() > 0 {
		if *floors == nil {
			*floors = make([]float64, size)
		}
		(*floors)[at] = c.quantity(n).Clamp(floor)
	}
}

// setLaneLimits sets the uncertain limits that a lane of the box stands for, as tight as what it carries allows.
func (c cut) setLaneLimits(s *result.Scenario, a arc, carried float64, goods []float64) {
	set := func(values *[]float64, size int, absent float64, span worst.Span) {
		if *values == nil {
			*values = slices.Repeat([]float64{absent}, size)
		}
		(*values)[a.index] = span.Clamp(carried)
	}
	switch minimum, capacity := c.limits(a); a.kind {
	case shipping:
		if c.Capacity.Kinds().Levels() > 1 {
			set(&s.Capacity, c.Lanes.Len(), 0, capacity)
		}
		if c.Minimum.Kinds().Levels() > 1 {
			set(&s.Minimum, c.Lanes.Len(), 0, minimum)
		}
	case passing:
		set(&s.Throughput, len(c.Hubs), math.Inf(1), capacity)
	case using:
		goods[a.index] = carried
	}
}
