package flow

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// onLine returns a sample whose places lie on a line, with concave costs, so that many lanes nearly tie.
func onLine(rng *rand.Rand, rows, columns int, reach float64) *sample {
	s := &sample{Network: New(rows + columns), rng: rng, table: Table{First: []int32{0}, Columns: columns, ColumnNode: rows}}
	at := make([]float64, rows+columns)
	for v := range at {
		at[v] = rng.Float64()
		if v < rows {
			s.links = append(s.links, s.AddLink(v, s.Root()))
			s.SetSupply(v, int64(columns)*(5+rng.Int64N(10)))
		} else {
			at[v] *= at[v]
			s.links = append(s.links, s.AddLink(s.Root(), v))
			s.SetSupply(v, -int64(rows)*(5+rng.Int64N(10)))
		}
		s.SetLink(s.links[v], Unlimited, v >= rows)
	}
	for i := range rows {
		for j := range columns {
			if distance := math.Abs(at[i] - at[rows+j]); distance < reach {
				s.table.Column, s.table.Cost = append(s.table.Column, int32(j)), append(s.table.Cost, math.Round(1e5*math.Pow(distance, 0.8)))
			}
		}
		s.table.First = append(s.table.First, int32(len(s.table.Column)))
	}
	return s
}

func TestMultiscaleStartsEndAtTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 13))
	for trial := range 36 {
		shape := [][2]int{{75, 80}, {30, 400}, {400, 30}}[trial%3]
		s := onLine(rng, shape[0], shape[1], []float64{1, 0.5, 0.2}[trial/3%3])
		for lane := 0; lane < len(s.table.Cost) && trial/9%2 == 1; lane++ {
			s.table.Capacity = append(s.table.Capacity, []int64{0, 40, 150, Unlimited}[rng.IntN(4)])
		}
		for lane := 0; lane < len(s.table.Cost) && trial >= 18; lane++ {
			s.table.Cost[lane] = math.Ceil(s.table.Cost[lane]/2e4) - 2
		}
		s.AddTable(s.table)
		s.solveAndCheck(t)
	}
}

// Without good prices to start from, these take ten pivots a node or more.
func TestMultiscaleStartsTakeFewPivots(t *testing.T) {
	for _, c := range []struct{ rows, columns, most int }{{30, 4000, 3000}, {4000, 30, 3000}, {400, 500, 6000}} {
		s := onLine(rand.New(rand.NewPCG(14, 15)), c.rows, c.columns, 1)
		s.AddTable(s.table)
		if err := errors.Join(s.Solve(t.Context()), s.Certify()); err != nil || s.Pivots() > c.most {
			t.Errorf("%d×%d: %d pivots, %v", c.rows, c.columns, s.Pivots(), err)
		}
	}
}

func TestLargeWarmStartsEndAtTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 17))
	for trial := range 6 {
		shape := [][2]int{{10, 1000}, {1000, 10}, {500, 500}}[trial%3]
		s := onLine(rng, shape[0], shape[1], 0.6)
		for lane := 0; lane < len(s.table.Cost) && trial >= 3; lane++ {
			s.table.Capacity = append(s.table.Capacity, []int64{0, 40, 1500, Unlimited}[rng.IntN(4)])
		}
		s.AddTable(s.table)
		for _, noise := range []float64{0, 0.001, 0.2, 0.2, 3, 0.2} {
			for lane, cost := range s.table.Cost {
				s.table.Cost[lane] = math.Round(cost * (1 + noise*rng.Float64()))
			}
			s.supply[0] += s.supply[0] / 2
			if err := errors.Join(s.Solve(t.Context()), s.Certify()); err != nil {
				t.Fatal(err)
			}
			s.checkTree(t)
		}
	}
}
