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

func (p Place) hasFloor() bool { return p.Floor.High > 0 }

// overlaps reports whether a high floor rules out a low ceiling, so that neither is always the worse.
func (p Place) overlaps() bool { return p.Ceiling.Low < p.Floor.High }

// Box is a set of scenarios: one for each choice of floors, ceilings and capacities that has a plan.
type Box struct {
	Lanes model.Lanes
	// Places holds the sources and then the destinations.
	Places []Place
	// Transit is how many of the first destinations are transit nodes. They keep nothing, and
	// pass on what they receive by lanes of their own, whose rows follow those of the sources.
	Transit int
	// Parallel is set when two lanes may have the same ends.
	Parallel bool
	Cost     []float64
	// LowCapacity is nil if no lane has a capacity, and HighCapacity if none is uncertain.
	LowCapacity, HighCapacity []float64
	// LowMinimum and HighMinimum are the same for the lanes' floors.
	LowMinimum, HighMinimum []float64
}

// Point names a scenario by a plan that it allows: it is the tightest one to allow that plan.
// Any other that allows the plan costs no more, so the worst scenario is a Point.
type Point struct {
	// Moved has an entry for each place. Carried has one for each lane, if capacities or minimums are uncertain.
	Moved, Carried []float64
}

func (b *Box) rows() int { return len(b.Lanes.First) - 1 }

func (b *Box) sources() int { return b.rows() - b.Transit }

// twoSided reports whether every lane leads from a source to a destination, and may be empty.
func (b *Box) twoSided() bool { return b.Transit == 0 && b.LowMinimum == nil }

// unrestricted reports whether it is two-sided, with no capacity and at most one lane between two places.
func (b *Box) unrestricted() bool { return b.twoSided() && b.LowCapacity == nil && !b.Parallel }

// lanesVary reports whether a capacity or a minimum is uncertain.
func (b *Box) lanesVary() bool { return b.HighCapacity != nil || b.HighMinimum != nil }

func (b *Box) tightestMinimum() []float64 {
	if b.HighMinimum != nil {
		return b.HighMinimum
	}
	return b.LowMinimum
}

// open reports whether any source can send any amount to any destination.
func (b *Box) open() bool {
	return b.unrestricted() && b.Lanes.Len() == b.sources()*(len(b.Places)-b.sources())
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
	for from := range b.rows() {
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
	sources := b.sources()
	in := &transport.Instance{
		Lanes: b.Lanes, Cost: b.Cost, Capacity: b.widestCapacity(), Minimum: b.LowMinimum, Parallel: b.Parallel,
		Sources: append(bounds[:sources:sources], make([]transport.Bounds, b.Transit)...), Destinations: bounds[sources:],
	}
	for h := range b.Transit {
		in.Hubs = append(in.Hubs, transport.Hub{Source: sources + h, Destination: h, Throughput: math.Inf(1)})
	}
	return in
}

// Widest returns the instance that allows every plan of every scenario.
func (b *Box) Widest() *transport.Instance {
	return b.instance(func(p Place) Span { return Span{p.Floor.Low, p.Ceiling.High} })
}

// At returns the instance of one scenario.
func (b *Box) At(p Point) *transport.Instance {
	in := b.Widest()
	in.Capacity, in.Minimum = slices.Clone(in.Capacity), slices.Clone(in.Minimum)
	b.load(in, p)
	return in
}

func (b *Box) load(in *transport.Instance, p Point) {
	for v, moved := range p.Moved {
		setLimits(in, v, b.Places[v].Tightest(moved))
	}
	for lane := range b.HighCapacity {
		in.Capacity[lane] = Span{b.LowCapacity[lane], b.HighCapacity[lane]}.Clamp(p.Carried[lane])
	}
	for lane := range b.HighMinimum {
		in.Minimum[lane] = Span{b.LowMinimum[lane], b.HighMinimum[lane]}.Clamp(p.Carried[lane])
	}
}

func setLimits(in *transport.Instance, v int, s Span) {
	sources := len(in.Sources) - len(in.Hubs)
	if bounds := (transport.Bounds{Floor: s.Low, Ceiling: s.High}); v < sources {
		in.Sources[v] = bounds
	} else {
		in.Destinations[v-sources] = bounds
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
	clear(p.Moved[b.sources():b.rows()])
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
	if b.lanesVary() {
		p.Carried = make([]float64, b.Lanes.Len())
	}
	return p
}
