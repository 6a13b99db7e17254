package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSparseSolvesAgreeWithDenseOnes(t *testing.T) {
	for seed := range uint64(30) {
		columns, rows, _ := planted(rand.New(rand.NewPCG(seed, 9)), 60, 40, 1)
		s := New(columns, rows)
		if status := s.Solve(unlimited(t)); status != Optimal {
			t.Fatalf("seed %d: the status is %v", seed, status)
		}
		s.factorise()
		sparse := newSparseFactors(&s.lu)
		check := func(row int, sparseSolve func(), denseSolve func(x []float64)) {
			want := make([]float64, len(rows))
			want[row] = 1
			denseSolve(want)
			sparse.reset()
			sparse.add(int32(row), 1)
			sparseSolve()
			for i, got := range sparse.x {
				if math.Abs(got-want[i]) > 1e-9*(1+math.Abs(want[i])) || got != 0 && !sparse.listed[i] {
					t.Fatalf("seed %d, row %d: entry %d is %v, want %v", seed, row, i, got, want[i])
				}
			}
		}
		for row := range rows {
			check(row, sparse.ftran, func(x []float64) { s.lu.ftran(x, false) })
			check(row, sparse.btran, s.lu.btran)
		}
	}
}
