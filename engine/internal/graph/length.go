package graph

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/twosum"
)

// Length is the cost of an arc or a path: first its Tier, which counts shortage, and then its
// price. The price is the double-double Hi + Lo, so that cents survive beside a rate of 1e30.
type Length struct {
	Hi, Lo float64
	Tier   int64
}

// Infinite is the length of a path that does not exist.
var Infinite = Length{Hi: math.MaxFloat64 / 4, Tier: math.MaxInt32}

// Plus returns a + b.
func (a Length) Plus(b Length) Length {
	sum, lost := twosum.Add(a.Hi, b.Hi)
	hi, lo := twosum.Add(sum, lost+(a.Lo+b.Lo))
	return Length{hi, lo, a.Tier + b.Tier}
}

// Negated returns −a.
func (a Length) Negated() Length { return Length{-a.Hi, -a.Lo, -a.Tier} }

// Less compares by tier, and then by price.
func (a Length) Less(b Length) bool {
	if a.Tier != b.Tier {
		return a.Tier < b.Tier
	}
	return a.Hi < b.Hi || (a.Hi == b.Hi && a.Lo < b.Lo)
}

// OrZero lifts a length that rounding has left below zero.
func (a Length) OrZero() Length {
	if a.Tier < 0 || (a.Tier == 0 && a.Hi < 0) {
		return Length{}
	}
	return a
}

// Price returns the length as one number, which is +Inf if it has a tier above zero.
func (a Length) Price() float64 {
	if a.Tier > 0 {
		return math.Inf(1)
	}
	return a.Hi
}

// Arc is a way to a node, as seen from the node that it is listed under.
type Arc struct {
	Length
	// To is the far end. ID is the caller's number for the arc.
	To, ID int32
}
