package lp

import (
	"math"
	"slices"
)

// sparseFactors solves with a basis that stays as it is, in time that grows with the nonzeros of the answer and not with the rows.
// Hall and McKinnon call such solves hyper-sparse. A [Cone] asks one for every row and column, and most answers are a few entries.
type sparseFactors struct {
	lower, upper                     triangle
	lowerTransposed, upperTransposed triangle

	// x is the last answer, and nonzero lists the rows in which it may not be 0.
	x       []float64
	nonzero []int32
	listed  []bool
	// waiting holds the rows that a pass has yet to take, as a heap by rank.
	waiting []int32
	steps   int
}

// triangle is a triangular matrix by columns. Each column's entries are in rows of a higher rank than its own.
type triangle struct {
	rank    []int32
	pivot   []float64
	columns [][]entry
}

func newTriangle(rows int) triangle {
	return triangle{rank: make([]int32, rows), pivot: slices.Repeat([]float64{1}, rows), columns: make([][]entry, rows)}
}

// newSparseFactors shares the storage of factors, which must be fresh, and holds until they change.
func newSparseFactors(f *factors) *sparseFactors {
	rows := len(f.place)
	s := &sparseFactors{lower: newTriangle(rows), upper: newTriangle(rows), x: make([]float64, rows), listed: make([]bool, rows)}
	// A row with no column of its own changes no other, so it keeps the rank 0, which is the last.
	for i, e := range f.lower.etas {
		s.lower.rank[e.row], s.lower.columns[e.row] = int32(i-len(f.lower.etas)), f.lower.entries[e.start:e.end]
	}
	for i, e := range f.upper.etas {
		s.upper.rank[e.row], s.upper.columns[e.row] = int32(-1-i), f.upper.entries[e.start:e.end]
		s.upper.pivot[e.row] = e.pivot
	}
	s.lowerTransposed, s.upperTransposed = s.lower.transposed(), s.upper.transposed()
	return s
}

func (t *triangle) transposed() triangle {
	other := triangle{rank: make([]int32, len(t.rank)), pivot: t.pivot, columns: make([][]entry, len(t.rank))}
	for row, column := range t.columns {
		other.rank[row] = -t.rank[row]
		for _, a := range column {
			other.columns[a.index] = append(other.columns[a.index], entry{int32(row), a.value})
		}
	}
	return other
}

// reset makes x zero.
func (s *sparseFactors) reset() {
	for _, row := range s.nonzero {
		s.x[row], s.listed[row] = 0, false
	}
	s.nonzero, s.steps = s.nonzero[:0], 0
}

// add adds to an entry of x, and reports whether that is a new one.
func (s *sparseFactors) add(row int32, value float64) (isNew bool) {
	s.x[row] += value
	if s.listed[row] {
		return false
	}
	s.listed[row], s.nonzero = true, append(s.nonzero, row)
	return true
}

// ftran solves B·y = x in place, and btran yᵀ·B = xᵀ. Both leave the rows listed in rising order.
func (s *sparseFactors) ftran() { s.solve(&s.lower, &s.upper) }
func (s *sparseFactors) btran() { s.solve(&s.upperTransposed, &s.lowerTransposed) }

func (s *sparseFactors) solve(first, second *triangle) {
	s.substitute(first)
	s.substitute(second)
	slices.Sort(s.nonzero)
}

func (s *sparseFactors) substitute(t *triangle) {
	for _, row := range s.nonzero {
		s.push(row, t.rank)
	}
	for len(s.waiting) > 0 {
		row := s.pop(t.rank)
		s.steps += 30 + 3*len(t.columns[row])
		if math.Abs(s.x[row]) <= dust {
			s.x[row] = 0
			continue
		}
		s.x[row] /= t.pivot[row]
		for _, a := range t.columns[row] {
			if s.add(a.index, -float64(a.value*s.x[row])) {
				s.push(a.index, t.rank)
			}
		}
	}
}

func (s *sparseFactors) push(row int32, rank []int32) {
	s.waiting = append(s.waiting, row)
	at := len(s.waiting) - 1
	for ; at > 0 && rank[row] < rank[s.waiting[(at-1)/2]]; at = (at - 1) / 2 {
		s.waiting[at] = s.waiting[(at-1)/2]
	}
	s.waiting[at] = row
}

func (s *sparseFactors) pop(rank []int32) int32 {
	heap, last := s.waiting, len(s.waiting)-1
	first, moving, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		if child+1 < last && rank[heap[child+1]] < rank[heap[child]] {
			child++
		}
		if rank[heap[child]] >= rank[moving] {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], s.waiting = moving, heap[:last]
	return first
}
