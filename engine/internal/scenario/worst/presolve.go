package worst

import (
	"math"
	"slices"
)

// simplified returns a box with the same costs of scenarios, less the choices that cannot matter.
func (b *Box) simplified() *Box {
	s := *b
	s.Places = slices.Clone(b.Places)
	mayGain := s.mayGain()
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

// mayGain marks the places that may gain by passing their floor: if a lane pays, or if a neighbour has a floor
// to reach. Beyond a two-sided box, any lane and any place on the other side counts.
func (b *Box) mayGain() []bool {
	mayGain := make([]bool, len(b.Places))
	switch {
	case !slices.ContainsFunc(b.Places, Place.overlaps):
	case b.twoSided():
		b.eachLane(func(lane, from, to int) {
			mayGain[from] = mayGain[from] || b.Cost[lane] < 0 || b.Places[to].Floor.High > 0
			mayGain[to] = mayGain[to] || b.Cost[lane] < 0 || b.Places[from].Floor.High > 0
		})
	default:
		byLanes := b.LowMinimum != nil || slices.ContainsFunc(b.Cost, func(cost float64) bool { return cost < 0 })
		sourcesNeed, destinationsNeed := slices.ContainsFunc(b.Places[:b.sources()], Place.hasFloor), slices.ContainsFunc(b.Places[b.sources():], Place.hasFloor)
		for v := range mayGain {
			mayGain[v] = byLanes || v < b.sources() && destinationsNeed || v >= b.sources() && sourcesNeed
		}
	}
	return mayGain
}
