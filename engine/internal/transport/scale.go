package transport

import (
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
)

const (
	// mostUnits keeps every quantity an integer that a float holds with bits to spare.
	mostUnits = 1 << 50
	// beyondReach is how many times all that can move a quantity must be to count as having no limit.
	beyondReach = 1024
	// Totals that differ by this share of all quantities, but no more than mostRounding, differ only by rounding.
	roundingShare = 1e-9
	mostRounding  = 1e-6
)

// Scale turns quantities into whole numbers of a decimal unit, so that 0.1 + 0.2 is
// 0.3, whole quantities give whole shipments, and degeneracy is exact.
type Scale struct {
	perUnit float64
	// reach is far more than can move. Quantities past it would only cost precision.
	reach float64
	// Rounding is the number of units that still counts as nothing.
	Rounding int64
}

// ScaleOf returns the finest scale that suits the quantities of all the given levels.
func ScaleOf(levels ...*Instance) Scale {
	var s Scale
	s.fit(levels)
	return s
}

// fit starts from the current unit, which seldom changes between warm starts.
func (s *Scale) fit(levels []*Instance) {
	s.reach = 1
	for _, in := range levels {
		supply, demand := sumCeilings(in.Sources), sumCeilings(in.Destinations)
		s.reach = max(s.reach, beyondReach*min(supply, demand), beyondReach*sumFinite(in.Minimum))
		if in.mayCirculate() {
			s.reach = math.Inf(1)
		}
	}
	total := 0.0
	for _, in := range levels {
		sum := s.sumFinite(in.Sources) + s.sumFinite(in.Destinations) + sumFinite(in.Minimum)
		if math.IsInf(s.reach, 1) {
			sum += sumFinite(in.Capacity) + in.finiteThroughput()
		}
		total = max(total, sum)
	}
	total = max(total, 1e-200)
	if units := total * s.perUnit; units > mostUnits || units*10 <= mostUnits {
		s.perUnit = math.Pow10(int(math.Floor(math.Log10(mostUnits / total))))
	}
	// Each quantity may be half a unit off, but a whole piece is never nothing.
	places := float64(len(levels[0].Sources) + len(levels[0].Destinations))
	s.Rounding = int64(min(max(min(roundingShare*total, mostRounding)*s.perUnit, places), s.perUnit/4))
}

// mayCirculate reports whether it may pay to send goods round a cycle of hubs, up to a limit that no supply or demand bounds.
func (in *Instance) mayCirculate() bool {
	if len(in.Hubs) < 2 || in.Cost == nil || in.Capacity == nil && in.finiteThroughput() == 0 {
		return false
	}
	return in.BetweenHubs(func(lane int) bool { return in.Cost[lane] < 0 })
}

// BetweenHubs reports whether some lane from one hub to another passes a test.
func (in *Instance) BetweenHubs(test func(lane int) bool) bool {
	isHub := make([]bool, len(in.Destinations))
	for _, hub := range in.Hubs {
		isHub[hub.Destination] = true
	}
	for _, hub := range in.Hubs {
		for lane, end := in.Lanes.Of(hub.Source); lane < end; lane++ {
			if isHub[in.Lanes.To[lane]] && test(lane) {
				return true
			}
		}
	}
	return false
}

func (in *Instance) finiteThroughput() (sum float64) {
	for _, hub := range in.Hubs {
		if !math.IsInf(hub.Throughput, 1) {
			sum += hub.Throughput
		}
	}
	return sum
}

func sumFinite(values []float64) (sum float64) {
	for _, v := range values {
		if !math.IsInf(v, 1) {
			sum += v
		}
	}
	return sum
}

func sumCeilings(places []Bounds) float64 {
	sum := 0.0
	for i := range places {
		sum += places[i].Ceiling
	}
	return sum
}

func (s *Scale) sumFinite(places []Bounds) float64 {
	sum := 0.0
	for i := range places {
		if b := &places[i]; b.Ceiling < s.reach {
			sum += b.Ceiling
		} else {
			sum += min(max(b.Floor, b.Want), s.reach)
		}
	}
	return sum
}

// Units returns a floor or a demand in units.
func (s Scale) Units(quantity float64) int64 {
	const most = 4 * mostUnits
	if quantity > s.reach {
		quantity = s.reach
	}
	if units := float64(quantity * s.perUnit); units < most {
		return int64(units + 0.5)
	}
	return most
}

// Limit returns a ceiling or a capacity in units, or flow.Unlimited if it cannot bind.
func (s Scale) Limit(quantity float64) int64 {
	if quantity >= s.reach || quantity*s.perUnit > 2*mostUnits {
		return flow.Unlimited
	}
	return s.Units(quantity)
}

// Quantity is the inverse of Units.
func (s Scale) Quantity(units int64) float64 { return float64(units) / s.perUnit }

// Tolerance returns the quantity that still counts as nothing.
func (s Scale) Tolerance() float64 { return s.Quantity(s.Rounding) }
