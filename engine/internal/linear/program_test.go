package linear

import (
	"errors"
	"math"
	"testing"
)

// pairs holds three variables of which each two add up to between low and high. Its corners are halves.
func pairs(low, high float64) *Program {
	return &Program{Upper: []float64{9, 9, math.Inf(1)}, Rows: []Row{{[]int{0, 1}, low, high}, {[]int{1, 2}, low, high}, {[]int{0, 2}, low, high}}}
}

func TestMinimiseTakesCostsInTurn(t *testing.T) {
	for _, c := range []struct {
		costs [][]float64
		want  [3]float64
	}{
		{[][]float64{{1, 1, 1}}, [3]float64{0.5, 0.5, 0.5}},
		{[][]float64{{-1, -1, -1}, {5, 0, 0}}, [3]float64{1.5, 1.5, 1.5}},
		{[][]float64{{1, 0, 0}, {0, -1, 0}}, [3]float64{0, 2, 1}},
		{[][]float64{{1e12, -0.01, -0.02}}, [3]float64{0, 1, 2}},
	} {
		got, err := pairs(1, 3).Minimise(t.Context(), 1e6, c.costs...)
		if err != nil || [3]float64(got) != c.want {
			t.Errorf("costs %v: got %v, %v; want %v", c.costs, got, err, c.want)
		}
	}
}

func TestOnlyAProofIsCalledInfeasible(t *testing.T) {
	p := pairs(2, 3)
	p.Rows = append(p.Rows, Row{[]int{0, 1, 2}, 0, 2.9})
	if _, err := p.Minimise(t.Context(), 1e6); !errors.Is(err, ErrInfeasible) {
		t.Errorf("the pairs need 3 in all, yet the error is %v", err)
	}
	if _, err := p.Minimise(t.Context(), 1); !errors.Is(err, ErrUndecided) {
		t.Errorf("with no work to spend, the error is %v", err)
	}
}
