package uncertain

import (
	"cmp"
	"math"
)

// CompareGrey orders numbers by centre and then by greyness, as Pourofoghi,
// Saffar Ardabili and Darvishi Salokolaei do: of two with one centre, the
// wider is the lesser. It returns −1, 0 or +1, like [cmp.Compare].
func CompareGrey(a, b Number) int {
	return cmp.Or(cmp.Compare(a.Central(), b.Central()), cmp.Compare(b.Width(), a.Width()))
}

// CompareTriangles orders numbers by likely value, then with the wider as the
// lesser, then by the sum of their ends. The likely value of a number with a
// flat top is the top's middle. It returns −1, 0 or +1, like [cmp.Compare].
func CompareTriangles(a, b Number) int {
	return cmp.Or(
		cmp.Compare(a.corners[1]+a.corners[2], b.corners[1]+b.corners[2]),
		cmp.Compare(b.Width(), a.Width()),
		cmp.Compare(a.Low()+a.High(), b.Low()+b.High()),
	)
}

// rankingCuts is how many α-cuts ProbabilityGreater averages.
const rankingCuts = 10

// ProbabilityGreater returns P(a > b). At each of α = 0.1, 0.2, …, 1 it takes
// a and b as independent and uniform on their cuts, and it averages the
// chances with weights α. A tie counts half, so P(a > b) + P(b > a) = 1.
// Among skewed numbers, "more likely greater than not" is not transitive.
func ProbabilityGreater(a, b Number) float64 {
	switch {
	case a.Low() > b.High():
		return 1
	case a.High() < b.Low():
		return 0
	}
	lead, weights := 0.0, 0.0
	for cut := 1; cut <= rankingCuts; cut++ {
		alpha := float64(cut) / rankingCuts
		aLow, aHigh := a.Cut(alpha)
		bLow, bHigh := b.Cut(alpha)
		lead += float64(float64(cut) * uniformLead(aLow, aHigh, bLow, bHigh))
		weights += float64(cut)
	}
	return 0.5 + lead/weights
}

// uniformLead returns P(A > B) − ½ for A and B uniform on their intervals.
// The density of A − B is a trapezoid, symmetric about the gap between the midpoints.
func uniformLead(aLow, aHigh, bLow, bHigh float64) float64 {
	if aLow == bLow && aHigh == bHigh {
		return 0
	}
	gap := ((aLow - bLow) + (aHigh - bHigh)) / 2
	wide, narrow := max(aHigh-aLow, bHigh-bLow)/2, min(aHigh-aLow, bHigh-bLow)/2
	switch distance := math.Abs(gap); {
	case distance >= wide+narrow:
		return math.Copysign(0.5, gap)
	case distance <= wide-narrow:
		return gap / (2 * wide)
	default:
		overlap := wide + narrow - distance
		return math.Copysign(0.5-float64((overlap/wide)*(overlap/narrow))/8, gap)
	}
}
