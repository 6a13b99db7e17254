package scenario

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// duty says what a scenario must allow, beside its floors, to be part of a range.
type duty int

const (
	meetDemand duty = iota
	// shipSupply asks that all supply can go to demands and floors. The plans with the least shortage are then those that do so.
	shipSupply
	// floorsOnly takes every demand at its highest, as a ceiling.
	floorsOnly
)

// cut is a problem with each number anywhere in its alpha-cut.
type cut struct {
	*model.Problem
	alpha float64
	duty  duty
	// expansion is nil if the problem's lanes and places are those of its box.
	expansion *expansion
}

func widestCut(p *model.Problem, d duty) cut {
	c := cut{Problem: p, duty: d}
	c.expansion = c.expand()
	return c
}

func (c cut) low(n uncertain.Number) float64 { return c.span(n).Low }

func (c cut) high(n uncertain.Number) float64 { return c.span(n).High }

func (c cut) span(n uncertain.Number) worst.Span {
	low, high := n.Cut(c.alpha)
	return worst.Span{Low: low, High: high}
}

// quantity is span cut off at zero, with no limit as +Inf.
func (c cut) quantity(n uncertain.Number) worst.Span {
	if n.Low() >= model.NoLimitFrom {
		return exactly(math.Inf(1))
	}
	return greater(c.span(n), exactly(0))
}

func exactly(v float64) worst.Span { return worst.Span{Low: v, High: v} }

func greater(a, b worst.Span) worst.Span {
	return worst.Span{Low: max(a.Low, b.Low), High: max(a.High, b.High)}
}

func lesser(a, b worst.Span) worst.Span {
	return worst.Span{Low: min(a.Low, b.Low), High: min(a.High, b.High)}
}

func (c cut) source(s *model.Source) worst.Place {
	p := worst.Place{Floor: c.quantity(s.MinSupply), Ceiling: c.quantity(s.Supply)}
	if s.ShipAll || c.duty == shipSupply {
		p.Floor = greater(p.Floor, p.Ceiling)
	}
	return p
}

func (c cut) destination(d *model.Destination) worst.Place {
	p := worst.Place{Floor: c.quantity(d.MinDemand), Ceiling: exactly(math.Inf(1))}
	var demand worst.Span
	if d.Demand != nil {
		if demand = c.quantity(*d.Demand); c.duty == floorsOnly {
			demand.Low = demand.High
		}
		p.Ceiling = demand
	}
	if c.costsShortage(d) {
		if p.Floor = demand; d.MaxDemand != nil {
			p.Ceiling = exactly(math.Inf(1))
		}
		return p
	}
	if d.MaxDemand != nil {
		p.Ceiling = c.quantity(*d.MaxDemand)
	}
	switch need := greater(p.Floor, demand); c.duty {
	case meetDemand:
		p.Floor = need
	case shipSupply:
		p.Ceiling = lesser(p.Ceiling, need)
	}
	return p
}

// above reports whether a quantity exceeds a limit by more than rounding. An infinite one always does.
func above(quantity, limit float64) bool { return !(quantity-limit <= min(1e-9*limit, 1e-6)) }

// places returns the sources and then the destinations, or nil and the name of one that rules out every scenario.
func (c cut) places() (places []worst.Place, atFault string) {
	for v := range len(c.Sources) + len(c.Destinations) {
		var p worst.Place
		if j := v - len(c.Sources); j < 0 {
			p, atFault = c.source(&c.Sources[v]), words.Source(c.Problem, v)
		} else {
			p, atFault = c.destination(&c.Destinations[j]), words.Destination(c.Problem, j)
		}
		if above(p.Floor.Low, p.Ceiling.High) {
			return nil, atFault
		}
		p.Floor = lesser(p.Floor, exactly(p.Ceiling.High))
		p.Ceiling = greater(p.Ceiling, exactly(p.Floor.Low))
		places = append(places, p)
	}
	return places, ""
}

// box is places together with the lanes, which have no costs yet.
func (c cut) box() (b *worst.Box, atFault string) {
	b = &worst.Box{Lanes: c.Lanes, Parallel: transport.HasParallelLanes(c.Problem)}
	if b.Places, atFault = c.places(); b.Places == nil {
		return nil, atFault
	}
	if e := c.expansion; e != nil {
		added := make([]worst.Place, 1+e.transit)
		added[0].Ceiling = exactly(math.Inf(1))
		b.Lanes, b.Transit, b.Places = e.lanes, e.transit, slices.Insert(b.Places, len(c.Sources), added...)
	}
	if c.expansion == nil && c.Capacity.Len()+c.Minimum.Len() == 0 {
		return b, ""
	}
	// The widest cut decides which lists there are, so that a point of one cut is a point of the next.
	widest := c
	widest.alpha = 0
	var hasMinimum, minimumVaries, hasCapacity, capacityVaries bool
	for lane := range b.Lanes.Len() {
		minimum, capacity := widest.limits(c.arcAt(lane))
		hasMinimum, minimumVaries = hasMinimum || minimum.High > 0, minimumVaries || minimum.Low < minimum.High
		hasCapacity, capacityVaries = hasCapacity || !math.IsInf(capacity.Low, 1), capacityVaries || capacity.Low < capacity.High
	}
	list := func(wanted bool, end func(minimum, capacity worst.Span) float64) (values []float64) {
		for lane := 0; lane < b.Lanes.Len() && wanted; lane++ {
			values = append(values, end(c.limits(c.arcAt(lane))))
		}
		return values
	}
	b.LowMinimum = list(hasMinimum, func(minimum, _ worst.Span) float64 { return minimum.Low })
	b.HighMinimum = list(minimumVaries, func(minimum, _ worst.Span) float64 { return minimum.High })
	b.LowCapacity = list(hasCapacity, func(_, capacity worst.Span) float64 { return capacity.Low })
	b.HighCapacity = list(capacityVaries, func(_, capacity worst.Span) float64 { return capacity.High })
	return b, ""
}

// costs returns the lowest and the highest cost of each lane of the box. No shipment is negative,
// so these are the best and the worst rates whatever the quantities. The slices may be shared.
func (c cut) costs() (low, high []float64) {
	rates := &c.Objectives[0].Rates
	low, high = rates.Level(0, 2), rates.Level(1, 2)
	if c.alpha > 0 && rates.Kinds().With(uncertain.KindInterval).Levels() > 2 {
		low, high = make([]float64, rates.Len()), make([]float64, rates.Len())
		for lane := range low {
			low[lane], high[lane] = rates.At(lane).Cut(c.alpha)
		}
	}
	if c.Maximizes(0) && !c.Priced {
		low, high = high, low
	}
	best, dearest := transport.NewTariff(c.Problem, 0, c.low, c.high), transport.NewTariff(c.Problem, 0, c.high, c.low)
	return c.expandCosts(best.Costs(low, nil), best), c.expandCosts(dearest.Costs(high, nil), dearest)
}
