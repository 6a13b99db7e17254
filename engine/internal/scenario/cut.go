package scenario

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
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
}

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
			p, atFault = c.source(&c.Sources[v]), c.Sources[v].Name
		} else {
			p, atFault = c.destination(&c.Destinations[j]), c.Destinations[j].Name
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
	b = &worst.Box{Lanes: c.Lanes}
	if b.Places, atFault = c.places(); b.Places == nil {
		return nil, atFault
	}
	varies := c.Capacity.Kinds().Levels() > 1
	for lane := range c.Capacity.Len() {
		capacity := c.quantity(c.Capacity.At(lane))
		if b.LowCapacity = append(b.LowCapacity, capacity.Low); varies {
			b.HighCapacity = append(b.HighCapacity, capacity.High)
		}
	}
	return b, ""
}

// costs returns the lowest and the highest cost of each lane. No shipment is negative,
// so these are the best and the worst rates whatever the quantities. The slices may be shared.
func (c cut) costs() (low, high []float64) {
	rates, maximizes := &c.Objectives[0].Rates, c.Maximizes(0)
	if !maximizes && (c.alpha == 0 || rates.Kinds().With(uncertain.KindInterval).Levels() == 2) {
		return rates.Level(0, 2), rates.Level(1, 2)
	}
	low, high = make([]float64, c.Lanes.Len()), make([]float64, c.Lanes.Len())
	for i := range c.Sources {
		buy := c.span(c.Sources[i].BuyPrice)
		for lane, end := c.Lanes.Of(i); lane < end; lane++ {
			switch rate := c.span(rates.At(lane)); {
			case c.Priced:
				sell := c.span(c.Destinations[c.Lanes.To[lane]].SellPrice)
				low[lane], high[lane] = -transport.Margin(sell.High, buy.Low, rate.Low), -transport.Margin(sell.Low, buy.High, rate.High)
			case maximizes:
				low[lane], high[lane] = -rate.High, -rate.Low
			default:
				low[lane], high[lane] = rate.Low, rate.High
			}
		}
	}
	return low, high
}

// scenario gives the sheet's quantities the values that make a point's floors and ceilings.
func (c cut) scenario(b *worst.Box, point worst.Point) *result.Scenario {
	s := &result.Scenario{Supply: make([]float64, len(c.Sources)), Demand: make([]float64, len(c.Destinations))}
	setFloor := func(floors *[]float64, size, at int, n uncertain.Number, floor float64) {
		if n.High() > 0 {
			if *floors == nil {
				*floors = make([]float64, size)
			}
			(*floors)[at] = c.quantity(n).Clamp(floor)
		}
	}
	for i := range c.Sources {
		limits := b.Places[i].Tightest(point.Moved[i])
		s.Supply[i] = c.quantity(c.Sources[i].Supply).Clamp(limits.High)
		setFloor(&s.MinSupply, len(c.Sources), i, c.Sources[i].MinSupply, limits.Low)
	}
	ceilings, anyMaxDemand := make([]float64, len(c.Destinations)), false
	for j := range c.Destinations {
		d, v := &c.Destinations[j], len(c.Sources)+j
		limits := b.Places[v].Tightest(point.Moved[v])
		setFloor(&s.MinDemand, len(c.Destinations), j, d.MinDemand, limits.Low)
		if ceilings[j] = math.Inf(1); d.MaxDemand != nil {
			ceilings[j], anyMaxDemand = c.quantity(*d.MaxDemand).Clamp(limits.High), true
		}
		switch {
		case d.Demand == nil:
			s.Demand[j] = ceilings[j]
		case c.duty == meetDemand:
			s.Demand[j] = c.quantity(*d.Demand).Clamp(limits.Low)
		default:
			s.Demand[j] = c.quantity(*d.Demand).Clamp(limits.High)
		}
		if d.MaxDemand == nil {
			ceilings[j] = s.Demand[j]
		}
	}
	if anyMaxDemand {
		s.MaxDemand = ceilings
	}
	for lane := range point.Carried {
		s.Capacity = append(s.Capacity, b.CapacityAt(point, lane))
	}
	return s
}
