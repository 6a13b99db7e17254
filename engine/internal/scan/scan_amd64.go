//go:build !purego

package scan

import "golang.org/x/sys/cpu"

// stride is how many numbers the AVX2 loops take at a time.
const stride = 8

// Next returns the first lane at or after from that is worth less than limit
// or than its destination's limit, or len(Costs) if there is none.
func (r *Row) Next(from int, limit float64) int {
	if n := len(r.Costs); cpu.X86.HasAVX2 && from+stride <= n {
		_, _, _ = r.Prices[n-1], r.Tiers[n-1], r.Limits[n-1]
		var found bool
		if from, found = nextAVX2(r, from, limit); found {
			return from
		}
	}
	return r.nextPortable(from, limit)
}

// AddAll takes more numbers into account.
func (m *Magnitudes) AddAll(values []float64) {
	if whole := len(values) &^ (stride - 1); cpu.X86.HasAVX2 && whole >= 4*stride {
		var extremes [12]float64
		magnitudesAVX2(values[:whole], &extremes)
		for _, finest := range extremes[:4] {
			m.Finest = min(m.Finest, finest)
		}
		m.addPortable(extremes[4:])
		values = values[whole:]
	}
	m.addPortable(values)
}

// nextAVX2 returns the lane that it found, or else the first that it did not look at.
//
//go:noescape
func nextAVX2(r *Row, from int, limit float64) (lane int, found bool)

// magnitudesAVX2 stores four finest sizes, four largest, and four that are NaN if any value is and else 0.
//
//go:noescape
func magnitudesAVX2(values []float64, extremes *[12]float64)

// AddRow takes a whole row into account.
func (m *Minima) AddRow(r *Row, row int) {
	whole := 0
	if n := len(r.Costs); cpu.X86.HasAVX2 && n >= stride {
		_, _, _ = r.Prices[n-1], r.Tiers[n-1], m.Columns[n-1]
		whole = n &^ (stride - 1)
		minimaAVX2(m, r, row, whole)
	}
	m.addRowPortable(r, row, whole)
}

// minimaAVX2 adds the first count lanes of a row.
//
//go:noescape
func minimaAVX2(m *Minima, r *Row, row, count int)
