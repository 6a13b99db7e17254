package uncertain

import "errors"

// Arithmetic is interval arithmetic on a number's base and on its top, joined
// by straight sides. That is the papers' grey and triangular arithmetic. It
// treats its operands as independent, so n.Sub(n) is not 0, and it takes a
// distribution as its trapezoid. Operands must be finite.

// Add returns n + other.
func (n Number) Add(other Number) Number {
	a, b := &n.corners, &other.corners
	return shaped([4]float64{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]})
}

// Sub returns n − other, which is least where other is greatest.
func (n Number) Sub(other Number) Number {
	a, b := &n.corners, &other.corners
	return shaped([4]float64{a[0] - b[3], a[1] - b[2], a[2] - b[1], a[3] - b[0]})
}

// Neg returns −n.
func (n Number) Neg() Number { return Number{}.Sub(n) }

// Mul returns n × other. The true sides of a fuzzy product are curved; only its corners are exact.
func (n Number) Mul(other Number) Number {
	return n.extremes(other, func(a, b float64) float64 { return a * b })
}

// Div returns n ÷ other, or an error if other can be 0.
func (n Number) Div(other Number) (Number, error) {
	if other.Low() <= 0 && other.High() >= 0 {
		return Number{}, errors.New("the divisor can be zero")
	}
	return n.extremes(other, func(a, b float64) float64 { return a / b }), nil
}

// Width returns half the distance from Low to High, so that an interval is Central ± Width.
func (n Number) Width() float64 {
	if n.kind == KindExact {
		return 0
	}
	return n.corners[3]/2 - n.corners[0]/2
}

// extremes applies an operation that is monotone in each operand.
func (n Number) extremes(other Number, operation func(a, b float64) float64) Number {
	var corners [4]float64
	for low := range 2 {
		high := 3 - low
		p, q := operation(n.corners[low], other.corners[low]), operation(n.corners[low], other.corners[high])
		r, s := operation(n.corners[high], other.corners[low]), operation(n.corners[high], other.corners[high])
		corners[low], corners[high] = min(p, q, r, s), max(p, q, r, s)
	}
	return shaped(corners)
}

// shaped returns the simplest kind of number that has the given ordered corners.
func shaped(c [4]float64) Number {
	kind := KindTrapezoid
	switch {
	case c[0] == c[3]:
		kind = KindExact
	case c[1] == c[2]:
		kind = KindTriangle
	case c[0] == c[1] && c[2] == c[3]:
		kind = KindInterval
	}
	return Number{corners: c, kind: kind}
}
