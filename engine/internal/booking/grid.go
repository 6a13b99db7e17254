package booking

import (
	"iter"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/flow"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// grid is the unit in which a booking is counted: 1 for whole quantities, and else a small power of ten.
type grid struct {
	perUnit float64
	whole   bool
	// reach is more than any place's cost bends within, in units.
	reach int64
	// tolerance is the quantity that counts as rounding.
	tolerance float64
}

func gridOf(t *terms) grid {
	const tailDeviations, finestShare, mostUnits = 8, 1e-10, 1 << 50
	total, largest := 0.0, 0.0
	for v := range t.places {
		p := &t.places[v]
		size := max(p.floor, p.wanted)
		if p.quantity != nil {
			_, deviation := p.number.Moments()
			size = max(size, p.quantity.Quantile(1-1e-9), p.number.High()+tailDeviations*deviation)
		}
		total, largest = total+size, max(largest, size)
	}
	// What the places ask for sets the precision. A huge supply that stands for no limit must not coarsen it.
	limits := 0.0
	for n := range quantities(t.Problem) {
		if n.High() < model.NoLimitFrom {
			limits += max(n.High(), 0)
		}
	}
	g := grid{perUnit: 1, whole: t.whole && total+limits < mostUnits}
	if !g.whole {
		unit := max(finestShare*total, (total+limits)/mostUnits, 1e-200)
		g.perUnit = math.Pow10(int(math.Floor(-math.Log10(unit))))
		g.tolerance = float64(len(t.places)) / g.perUnit
	}
	g.reach = g.up(largest) + 1
	return g
}

// up and down return a floor and a ceiling in units. On a fine grid both round to the nearest,
// so that a floor that equals a ceiling stays within it.
func (g grid) up(quantity float64) int64 {
	if g.whole {
		return int64(math.Ceil(quantity * (1 - 0x1p-48)))
	}
	return int64(math.Round(quantity * g.perUnit))
}

func (g grid) down(quantity float64) int64 {
	switch {
	case math.IsInf(quantity, 1):
		return flow.Unlimited
	case g.whole:
		return int64(math.Floor(quantity * (1 + 0x1p-48)))
	}
	return g.up(quantity)
}

func (g grid) quantity(units int64) float64 {
	if units >= flow.Unlimited {
		return math.Inf(1)
	}
	return float64(units) / g.perUnit
}

// quantities yields every supply, demand, floor and ceiling.
func quantities(p *model.Problem) iter.Seq[uncertain.Number] {
	return func(yield func(uncertain.Number) bool) {
		var numbers []*uncertain.Number
		for i := range p.Sources {
			numbers = append(numbers, &p.Sources[i].Supply, &p.Sources[i].MinSupply)
		}
		for j := range p.Destinations {
			d := &p.Destinations[j]
			numbers = append(numbers, d.Demand, &d.MinDemand, d.MaxDemand)
		}
		for _, hub := range p.Hubs {
			numbers = append(numbers, hub.Throughput)
		}
		for _, n := range numbers {
			if n != nil && !yield(*n) {
				return
			}
		}
		for _, series := range []*uncertain.Series{&p.Capacity, &p.Minimum} {
			for lane := range series.Len() {
				if !yield(series.At(lane)) {
					return
				}
			}
		}
	}
}

// hasWholeQuantities goes by the numbers as they were written, not by a distribution's bands.
func hasWholeQuantities(p *model.Problem) bool {
	fractional := func(values ...float64) bool {
		return slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
	}
	for n := range quantities(p) {
		switch corners := n.Corners(); n.Kind() {
		case uncertain.KindNormal:
			if fractional(n.Central()) {
				return false
			}
		case uncertain.KindHistogram:
			if slices.ContainsFunc(n.Bins(), func(b uncertain.Bin) bool { return fractional(b.Low, b.High) }) {
				return false
			}
		default:
			if fractional(corners[:]...) {
				return false
			}
		}
	}
	return true
}
