package lp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
)

func unlimited(t *testing.T) Limits {
	return Limits{Meter: effort.New(t.Context(), 1e10), Cutoff: math.Inf(1)}
}

// planted returns a program whose optimum is known, since it is built around a solution and its duals.
// Many of the bounds that hold have no dual, and many touch the solution: it is degenerate both ways.
func planted(random *rand.Rand, n, m int, spread float64) (columns []Column, rows []Row, optimum float64) {
	size := func() float64 { return math.Pow(10, spread*(2*random.Float64()-1)) }
	around := func(v, unit float64) (low, high, dual float64) {
		far := func() float64 { return unit * []float64{0, 1, 7, math.Inf(1)}[random.IntN(4)] }
		switch dual = float64(random.IntN(7) - 3); {
		case random.IntN(2) == 0:
			return v - far(), v + far(), 0
		case dual > 0:
			return v, v + far(), dual / unit
		}
		return v - far(), v, dual / unit
	}
	x, units := make([]float64, n), make([]float64, n)
	for j := range x {
		units[j] = size()
		x[j] = float64(random.IntN(5)) * units[j]
		low, high, dual := around(x[j], units[j])
		columns = append(columns, Column{low, high, dual})
	}
	for range m {
		var row Row
		unit, sum := size(), 0.0
		for _, j := range random.Perm(n)[:1+random.IntN(min(n, 6))] {
			factor := float64(random.IntN(9) - 4)
			row.Terms, sum = append(row.Terms, Term{j, factor * unit / units[j]}), sum+factor*math.Round(x[j]/units[j])
		}
		var dual float64
		row.Low, row.High, dual = around(sum*unit, unit)
		for _, term := range row.Terms {
			columns[term.Column].Cost += dual * term.Factor
		}
		rows = append(rows, row)
	}
	for j := range columns {
		columns[j].Cost = math.Round(columns[j].Cost*units[j]) / units[j]
		optimum += columns[j].Cost * x[j]
	}
	return columns, rows, optimum
}

func expectOptimum(t *testing.T, seed uint64, s *Simplex, rows []Row, optimum float64) {
	t.Helper()
	if status := s.Solve(unlimited(t)); status != Optimal {
		t.Fatalf("seed %d: status %d", seed, status)
	}
	if slack := 1e-6 * (1 + math.Abs(optimum)); math.Abs(s.Objective()-optimum) > slack || math.Abs(s.Bound()-optimum) > slack {
		t.Fatalf("seed %d: objective %v and bound %v, want %v", seed, s.Objective(), s.Bound(), optimum)
	}
	x := make([]float64, s.n)
	s.Values(x)
	for i, row := range rows {
		if sum, slack := row.Sum(x), 1e-7*s.unit[s.n+i]; sum < row.Low-slack || sum > row.High+slack {
			t.Fatalf("seed %d: row %d is %v, outside %v to %v", seed, i, sum, row.Low, row.High)
		}
	}
}

func TestPlantedOptimaAreFound(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		most := []int{5, 15, 15, 40, 120}[seed%5]
		columns, rows, optimum := planted(random, 1+random.IntN(most), random.IntN(most), float64(seed%3)*2)
		expectOptimum(t, seed, New(columns, rows), rows, optimum)
	}
}

func TestWarmStartsReachTheSameOptimum(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		columns, rows, optimum := planted(random, 30, 30, 1)
		s := New(columns, rows[:15])
		s.Solve(unlimited(t))
		s.AddRows(rows[15:])
		expectOptimum(t, seed, s, rows, optimum)

		s.RemoveRows(func(row int) bool { return row < 10 })
		s.Solve(unlimited(t))
		s.AddRows(rows[:10])
		s.SetBasis([]int32{0, 3, 4, 7, 20}, func(int) bool { return random.IntN(3) == 0 })
		expectOptimum(t, seed, s, append(rows[10:], rows[:10]...), optimum)
	}
}

func TestARowBelowTheOptimumIsInfeasibleAndACutoffStopsEarly(t *testing.T) {
	cutOff := 0
	for seed := range uint64(300) {
		columns, rows, optimum := planted(rand.New(rand.NewPCG(seed, 3)), 25, 20, 1)
		limits := unlimited(t)
		limits.Cutoff = optimum - 1
		if s := New(columns, rows); s.Solve(limits) == CutOff {
			if cutOff++; s.Bound() > optimum+1e-6 {
				t.Fatalf("seed %d: the bound %v passes the optimum %v", seed, s.Bound(), optimum)
			}
		}
		better := Row{Low: math.Inf(-1), High: optimum - 0.01}
		for j, c := range columns {
			better.Terms = append(better.Terms, Term{j, c.Cost})
		}
		if status := New(columns, append(rows, better)).Solve(unlimited(t)); status != Infeasible {
			t.Fatalf("seed %d: status %d, want infeasible", seed, status)
		}
	}
	if cutOff == 0 {
		t.Error("no solve was cut off")
	}
}

func TestARayIsUnbounded(t *testing.T) {
	inf := math.Inf(1)
	s := New([]Column{{0, inf, -1}, {0, inf, 0.5}}, []Row{{[]Term{{0, 1}, {1, -1}}, -inf, 3}})
	if status := s.Solve(unlimited(t)); status != Unbounded {
		t.Errorf("status %d, want unbounded", status)
	}
}

func TestASecondCostChoosesAmongTheOptima(t *testing.T) {
	s := New([]Column{{0, 4, 1}, {0, 4, 1}, {0, 9, 2}}, []Row{{[]Term{{0, 1}, {1, 1}, {2, 1}}, 5, math.Inf(1)}})
	s.Solve(unlimited(t))
	s.KeepOptimal()
	s.SetCosts([]float64{3, -1, -9})
	s.Solve(unlimited(t))
	var x [3]float64
	if s.Values(x[:]); x != [3]float64{1, 4, 0} {
		t.Errorf("got %v, want [1 4 0]", x)
	}
}
