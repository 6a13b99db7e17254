// Package scan holds the loops that pass over every lane. Each has a portable
// form and, on amd64, an AVX2 form that gives the same result bit for bit.
package scan

import "math"

// Row is one source's lanes to consecutive destinations. Lane j is worth
// (Tier − Tiers[j]) + ((Price − Prices[j]) + Costs[j]), its reduced cost.
// No slice may be shorter than Costs.
type Row struct {
	Costs, Prices, Tiers []float64
	// Limits holds a limit for each destination. Only Next reads it.
	Limits      []float64
	Price, Tier float64
}

// Value returns what lane j is worth.
func (r *Row) Value(j int) float64 { return r.ValueTo(j, j) }

// ValueTo returns what lane k is worth in a row with gaps, where it leads to destination j.
func (r *Row) ValueTo(k, j int) float64 {
	return (r.Tier - r.Tiers[j]) + ((r.Price - r.Prices[j]) + r.Costs[k])
}

func (r *Row) nextPortable(from int, limit float64) int {
	costs := r.Costs
	prices, tiers, limits := r.Prices[:len(costs)], r.Tiers[:len(costs)], r.Limits[:len(costs)]
	price, tier := r.Price, r.Tier
	for j := from; j < len(costs); j++ {
		if value := (tier - tiers[j]) + ((price - prices[j]) + costs[j]); value < limit || value < limits[j] {
			return j
		}
	}
	return len(costs)
}

// Magnitudes are the least and the greatest size among some numbers.
type Magnitudes struct {
	// Finest ignores zeros, and is +Inf if there is nothing else.
	Finest float64
	// Largest is NaN if any number is.
	Largest float64
}

// None returns the magnitudes of no numbers.
func None() Magnitudes { return Magnitudes{Finest: math.Inf(1)} }

// Add takes one more number into account.
func (m *Magnitudes) Add(v float64) {
	size := math.Abs(v)
	if size > m.Largest || math.IsNaN(size) {
		m.Largest = size
	}
	if size < m.Finest && size > 0 {
		m.Finest = size
	}
}

func (m *Magnitudes) addPortable(values []float64) {
	for _, v := range values {
		m.Add(v)
	}
}
