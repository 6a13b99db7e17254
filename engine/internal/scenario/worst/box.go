package worst

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Span is the values from Low to High.
type Span struct{ Low, High float64 }

// Clamp returns the value in the span that is nearest to v.
func (s Span) Clamp(v float64) float64 { return min(max(v, s.Low), s.High) }

func (s Span) width() float64 { return s.High - s.Low }

func (s Span) mirrored() Span { return Span{-s.High, -s.Low} }

func (s Span) plus(other Span) Span { return Span{s.Low + other.Low, s.High + other.High} }

// Place says where a place's floor and its ceiling can lie. Neither end of Floor is above the
// same end of Ceiling. A quantity that must be moved exactly has the same span for both.
type Place struct{ Floor, Ceiling Span }

// Tightest returns the highest floor and the lowest ceiling that let the place move an amount.
func (p Place) Tightest(moved float64) Span {
	return Span{p.Floor.Clamp(moved), p.Ceiling.Clamp(moved)}
}

func (p Place) uncertain() bool { return p.Floor.Low < p.Floor.High || p.Ceiling.Low < p.Ceiling.High }

// overlaps reports whether a high floor rules out a low ceiling, so that neither is always the worse.
func (p Place) overlaps() bool { return p.Ceiling.Low < p.Floor.High }

// Box is a set of scenarios: one for each choice of floors, ceilings and capacities that has a plan.
type Box struct {
	Lanes model.Lanes
	// Places holds the sources and then the destinations.
	Places []Place
	Cost   []float64
	// LowCapacity is nil if no lane has a capacity, and HighCapacity if none is uncertain.
	LowCapacity, HighCapacity []float64
}

// Point names a scenario by a plan that it allows: it is the tightest one to allow that plan.
// Any other that allows the plan costs no more, so the worst scenario is a Point.
type Point struct {
	// Moved has an entry for each place. Carried has one for each lane, if capacities are uncertain.
	Moved, Carried []float64
}

func (b *Box) sources() int { return len(b.Lanes.First) - 1 }

// open reports whether any source can send any amount to any destination.
func (b *Box) open() bool {
	return b.LowCapacity == nil && b.Lanes.Len() == b.sources()*(len(b.Places)-b.sources())
}

func (b *Box) widestCapacity() []float64 {
	if b.HighCapacity != nil {
		return b.HighCapacity
	}
	return b.LowCapacity
}

// net returns a place in terms of net demand, which for a source is minus what it ships.
// The cost of a scenario grows with a place's net demand at the rate of the place's potential.
func (b *Box) net(v int) Place {
	p := b.Places[v]
	if v < b.sources() {
		return Place{Floor: p.Ceiling.mirrored(), Ceiling: p.Floor.mirrored()}
	}
	return p
}

// eachLane visits the lanes with the numbers of their two places.
func (b *Box) eachLane(visit func(lane, from, to int)) {
	sources := b.sources()
	for from := range sources {
		for lane, end := b.Lanes.Of(from); lane < end; lane++ {
			visit(lane, from, sources+int(b.Lanes.To[lane]))
		}
	}
}

func (b *Box) instance(limits func(Place) Span) *transport.Instance {
	bounds := make([]transport.Bounds, len(b.Places))
	for v, p := range b.Places {
		s := limits(p)
		bounds[v] = transport.Bounds{Floor: s.Low, Ceiling: s.High}
	}
	return &transport.Instance{Lanes: b.Lanes, Cost: b.Cost, Capacity: b.widestCapacity(), Sources: bounds[:b.sources()], Destinations: bounds[b.sources():]}
}

// Widest returns the instance that allows every plan of every scenario.
func (b *Box) Widest() *transport.Instance {
	return b.instance(func(p Place) Span { return Span{p.Floor.Low, p.Ceiling.High} })
}

// At returns the instance of one scenario.
func (b *Box) At(p Point) *transport.Instance {
	in := b.Widest()
	in.Capacity = slices.Clone(in.Capacity)
	b.load(in, p)
	return in
}

func (b *Box) load(in *transport.Instance, p Point) {
	for v, moved := range p.Moved {
		setLimits(in, v, b.Places[v].Tightest(moved))
	}
	for lane := range p.Carried {
		in.Capacity[lane] = b.CapacityAt(p, lane)
	}
}

func setLimits(in *transport.Instance, v int, s Span) {
	if bounds := (transport.Bounds{Floor: s.Low, Ceiling: s.High}); v < len(in.Sources) {
		in.Sources[v] = bounds
	} else {
		in.Destinations[v-len(in.Sources)] = bounds
	}
}

// PointOf returns the tightest scenario that allows the given flows.
func (b *Box) PointOf(flows []transport.Flow) Point {
	p := b.newPoint()
	for _, f := range flows {
		p.Moved[f.Source] += f.Quantity
		p.Moved[b.sources()+f.Destination] += f.Quantity
		if p.Carried != nil {
			p.Carried[f.Lane] = f.Quantity
		}
	}
	// Sums of decimal fractions miss the ends by a few bits.
	const rounding = 0x1p-46
	for v, moved := range p.Moved {
		place := b.Places[v]
		for _, end := range [...]float64{place.Floor.Low, place.Floor.High, place.Ceiling.Low, place.Ceiling.High} {
			if math.Abs(moved-end) <= rounding*moved {
				p.Moved[v] = end
			}
		}
	}
	return p
}

func (b *Box) newPoint() Point {
	p := Point{Moved: make([]float64, len(b.Places))}
	if b.HighCapacity != nil {
		p.Carried = make([]float64, b.Lanes.Len())
	}
	return p
}

// CapacityAt returns a lane's capacity in a scenario of a box whose capacities are uncertain.
func (b *Box) CapacityAt(p Point, lane int) float64 {
	return Span{b.LowCapacity[lane], b.HighCapacity[lane]}.Clamp(p.Carried[lane])
}

// simplified returns a box with the same costs of scenarios, less the choices that cannot matter.
func (b *Box) simplified() *Box {
	s := *b
	s.Places = slices.Clone(b.Places)
	// A place may gain by passing its floor if a lane pays, or if a neighbour has a floor to reach.
	mayGain := make([]bool, len(s.Places))
	if slices.ContainsFunc(s.Places, Place.overlaps) {
		s.eachLane(func(lane, from, to int) {
			mayGain[from] = mayGain[from] || s.Cost[lane] < 0 || s.Places[to].Floor.High > 0
			mayGain[to] = mayGain[to] || s.Cost[lane] < 0 || s.Places[from].Floor.High > 0
		})
	}
	var canShip, canTake float64
	for v, p := range s.Places {
		if p.overlaps() && !mayGain[v] {
			s.Places[v].Ceiling = Span{p.Floor.High, p.Floor.High}
		}
		if v < s.sources() {
			canShip += p.Ceiling.High
		} else {
			canTake += p.Ceiling.High
		}
	}
	// Quantities far past what can move would only cost precision.
	beyond := 2*min(canShip, canTake) + 1
	for v := range s.Places {
		p := &s.Places[v]
		for _, end := range [...]*float64{&p.Floor.High, &p.Ceiling.Low, &p.Ceiling.High} {
			if *end > beyond && !math.IsInf(*end, 1) {
				*end = math.Ceil(beyond)
			}
		}
	}
	return &s
}
