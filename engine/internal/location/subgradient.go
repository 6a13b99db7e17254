package location

import (
	"cmp"
	"math"
)

// ascent is how hard to work on a bound.
type ascent struct {
	steps int
	// The step starts at this share of Polyak's, and is cut after so many steps without a gain.
	share    float64
	patience int
	// evaluateEvery is how often the sites of the relaxation are tried as a solution; 0 for never.
	evaluateEvery int
}

var (
	firstAscent = ascent{steps: 600, share: 1, patience: 12, evaluateEvery: 25}
	laterAscent = ascent{steps: 100, share: 1, patience: 6, evaluateEvery: 50}
	nodeAscent  = ascent{steps: 20, share: 1, patience: 3}
)

// memory is the weight of the last direction in the next, which damps the zigzag.
const memory = 0.7

// ascend is the deflected subgradient method with Polyak's steps. It returns the best bound, and leaves the prices there.
func (s *Search) ascend(a ascent) float64 {
	best, scale, idle := math.Inf(-1), 0.0, 0
	clear(s.openShare)
	clear(s.laneShare)
	s.shares = 0
	for step := 0; step < a.steps && a.share > 5e-3 && (step == 0 || !s.meter.Spent()); step++ {
		bound, _ := s.relax()
		idle++
		if bound > best {
			best, idle = bound, 0
			copy(s.bestPrices, s.prices)
		} else if idle >= a.patience {
			a.share, idle = a.share/2, 0
		}
		if a.evaluateEvery > 0 && step%a.evaluateEvery == a.evaluateEvery-1 && bound < s.cutoff && s.heuristicSteps <= s.meter.Used()/2 {
			s.evaluateRelaxed()
		}
		if best >= s.cutoff {
			return best
		}
		s.tally(float64(step + 1))
		// Aiming a little past the cutoff lets the bound reach it.
		if step == 0 {
			scale = s.scale(bound)
		}
		target := min(s.cutoff+float64(2e-3*scale), best+float64(0.1*scale))
		if !s.move(a.share*(target-bound), step == 0) {
			break
		}
	}
	copy(s.prices, s.bestPrices)
	return best
}

// scale returns the size of the sums that make up a bound, which itself may be near zero where costs and gains cancel.
func (s *Search) scale(bound float64) float64 {
	size := 0.0
	for j, price := range s.prices {
		size += math.Abs(price * s.p.Markets[j].Demand)
	}
	if s.best.Open != nil {
		bound = max(math.Abs(bound), math.Abs(s.best.Cost-s.p.Constant)/4)
	}
	return cmp.Or(max(size, math.Abs(bound)), 1)
}

// move changes the prices so that the bound would rise by so much if it were linear. It reports false if they are optimal.
func (s *Search) move(rise float64, first bool) bool {
	length, own := 0.0, 0.0
	for j, unmet := range s.unmet {
		if s.p.Markets[j].Price != nil {
			continue
		}
		d, size := unmet, s.p.Markets[j].Size
		if !first {
			d = float64(memory*s.direction[j]) + float64((1-memory)*unmet)
		}
		s.direction[j], length, own = d, length+d*d/size, own+unmet*unmet/size
	}
	if own == 0 {
		return false
	}
	step := rise / max(length, (1-memory)*own)
	for j, d := range s.direction {
		s.prices[j] += step * d / s.p.Markets[j].Size
	}
	return true
}

func (s *Search) tally(weight float64) {
	s.shares += weight
	for i, open := range s.open {
		if open {
			s.openShare[i] += weight
		}
	}
	for i := 0; i < len(s.shipments) && s.laneShare != nil; i++ {
		if site := s.p.Suppliers[i].Site; site == None || s.open[site] {
			for _, it := range s.shipments[i] {
				s.laneShare[it.lane] += weight
			}
		}
	}
}
