package lp

import "math"

// dust is the size below which a result of a solve counts as zero.
const dust = 1e-14

// factors is a basis as L·U, kept current by the update of Forrest and Tomlin. A basic variable
// is known by the row that it was pivoted in, so no permutation is stored.
type factors struct {
	// lower holds the columns of L, and updates the row operations that have kept U triangular since.
	lower, updates etaFile
	// upper holds the columns of U in the order of their pivots. Those of logicals are left out.
	upper etaFile
	// place is where each row's column stands in upper, or -1.
	place []int32
	// spike and partial are what the last solves left for the next update.
	spike, partial []float64
	freshSize      int
	markowitz
}

// etaFile is a sequence of sparse vectors, each with a pivot.
type etaFile struct {
	etas    []eta
	entries []entry
}

type eta struct {
	// row is -1 for a column of U that has been replaced.
	row, start, end int32
	pivot           float64
}

func (f *etaFile) reset() { f.etas, f.entries = f.etas[:0], f.entries[:0] }

// close makes an eta of the entries that were appended from start on.
func (f *etaFile) close(row int32, start int, pivot float64) {
	f.etas = append(f.etas, eta{row, int32(start), int32(len(f.entries)), pivot})
}

func (f *etaFile) dot(e *eta, x []float64) float64 {
	sum := 0.0
	for _, a := range f.entries[e.start:e.end] {
		sum += float64(a.value * x[a.index])
	}
	return sum
}

func (f *etaFile) subtract(e *eta, times float64, x []float64) {
	for _, a := range f.entries[e.start:e.end] {
		x[a.index] -= float64(a.value * times)
	}
}

func (f *factors) size() int {
	return len(f.lower.entries) + len(f.updates.entries) + len(f.upper.entries) + len(f.upper.etas)
}

// ftran solves B·y = x in place. With entering set, x is the column that the next update brings in.
func (f *factors) ftran(x []float64, entering bool) {
	for i := range f.lower.etas {
		if e := &f.lower.etas[i]; x[e.row] != 0 {
			f.lower.subtract(e, x[e.row], x)
		}
	}
	for i := range f.updates.etas {
		e := &f.updates.etas[i]
		x[e.row] -= f.updates.dot(e, x)
	}
	if entering {
		copy(f.spike, x)
	}
	for i := len(f.upper.etas) - 1; i >= 0; i-- {
		e := &f.upper.etas[i]
		if e.row < 0 || x[e.row] == 0 {
			continue
		}
		if v := x[e.row]; math.Abs(v) > dust {
			x[e.row] = v / e.pivot
			f.upper.subtract(e, x[e.row], x)
		} else {
			x[e.row] = 0
		}
	}
}

// btran solves yᵀ·B = xᵀ in place.
func (f *factors) btran(x []float64) {
	f.btranUpper(x, 0)
	f.btranLower(x)
}

// inverseRow writes a row of the inverse to x. It is the row that the next update replaces.
func (f *factors) inverseRow(row int, x []float64) {
	clear(x)
	x[row] = 1
	f.btranUpper(x, max(int(f.place[row]), 0))
	copy(f.partial, x)
	f.btranLower(x)
}

func (f *factors) btranUpper(x []float64, from int) {
	for i := from; i < len(f.upper.etas); i++ {
		if e := &f.upper.etas[i]; e.row >= 0 {
			if v := x[e.row] - f.upper.dot(e, x); math.Abs(v) > dust {
				x[e.row] = v / e.pivot
			} else {
				x[e.row] = 0
			}
		}
	}
}

func (f *factors) btranLower(x []float64) {
	for i := len(f.updates.etas) - 1; i >= 0; i-- {
		if e := &f.updates.etas[i]; x[e.row] != 0 {
			f.updates.subtract(e, x[e.row], x)
		}
	}
	for i := len(f.lower.etas) - 1; i >= 0; i-- {
		e := &f.lower.etas[i]
		x[e.row] -= f.lower.dot(e, x)
	}
}

// update replaces a row's column by the entering one, whose solve gave alpha in that row.
func (f *factors) update(row int, alpha float64) {
	old, later := 1.0, f.upper.entries
	if at := f.place[row]; at >= 0 {
		e := &f.upper.etas[at]
		old, later, e.row = e.pivot, later[e.end:], -1
	}
	for i := range later {
		if int(later[i].index) == row {
			later[i].value = 0
		}
	}
	operations, column := len(f.updates.entries), len(f.upper.entries)
	f.partial[row], f.spike[row] = 0, 0
	for i, z := range f.partial {
		if z != 0 {
			f.updates.entries = append(f.updates.entries, entry{int32(i), -z * old})
		}
		if v := f.spike[i]; math.Abs(v) > dust {
			f.upper.entries = append(f.upper.entries, entry{int32(i), v})
		}
	}
	f.updates.close(int32(row), operations, 1)
	f.place[row] = int32(len(f.upper.etas))
	f.upper.close(int32(row), column, old*alpha)
}

func (f *factors) fresh() bool { return len(f.updates.etas) == 0 }

// worn reports whether a new factorisation would pay.
func (f *factors) worn() bool {
	const least, most = 20, 150
	updates := len(f.updates.etas)
	return updates >= most || (updates >= least && f.size() > 2*f.freshSize+len(f.place))
}
