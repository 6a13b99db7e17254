// Package textbook solves a transportation table the way it is taught: by MODI
// from the north-west corner, least cost or Vogel start, or by the zero point
// method. It can record every tableau.
//
// Quantities and rates are counted in whole numbers, M is a symbol and not a
// large number, and degeneracy is resolved by the ε rule. So each solver ends,
// at an optimum, without a tolerance or a cap on its steps.
package textbook

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/result"
)

// Algorithm is a textbook solver.
type Algorithm uint8

// MODI from each of its starts, and the zero point method.
const (
	Northwest Algorithm = iota
	LeastCost
	Vogel
	ZeroPoint
)

func (a Algorithm) String() string {
	return [...]string{
		Northwest: "MODI from the north-west corner",
		LeastCost: "MODI from the least cost start",
		Vogel:     "MODI from Vogel's start",
		ZeroPoint: "the zero point method",
	}[a]
}

// The limits. Cells are sources × destinations, since closed lanes take a cell too.
const (
	MostCells     = 100_000
	MostPlaces    = 1_000
	MostStepCells = 900
)

// Labels names a table and its places for the steps.
type Labels struct {
	Title                 string
	Sources, Destinations []string
	// Negated says that the costs are the negatives of rates to be maximised.
	Negated bool
}

// Fit returns why the textbook solvers cannot take an instance, or nil.
func Fit(in *transport.Instance) error {
	m, n := len(in.Sources), len(in.Destinations)
	switch {
	case in.Capacity != nil:
		return errors.New("the textbook solvers take no lane capacities")
	case m+n > MostPlaces || m*n > MostCells:
		return fmt.Errorf("the textbook solvers take up to %s places and %s cells, and this table is %s×%s",
			words.Count(MostPlaces), words.Count(MostCells), words.Count(m), words.Count(n))
	}
	return nil
}

// FitSteps is [Fit] for a solve that records its steps.
func FitSteps(in *transport.Instance) error {
	if m, n := len(in.Sources), len(in.Destinations); m*n > MostStepCells {
		return fmt.Errorf("steps are shown for up to %s cells, and this table is %s×%s", words.Count(MostStepCells), words.Count(m), words.Count(n))
	}
	return Fit(in)
}

// Solve returns an optimum without its basis and dual. Given labels, it returns
// the steps too, unless the table has nothing to ship.
func Solve(ctx context.Context, in *transport.Instance, algorithm Algorithm, labels *Labels) (*transport.Solution, *result.Steps, error) {
	fit := Fit
	if labels != nil {
		fit = FitSteps
	}
	if err := fit(in); err != nil {
		return nil, nil, err
	}
	t, err := newTable(in)
	if err != nil {
		return nil, nil, err
	}
	if t.rates == nil {
		return t.solution(in, nil), nil, nil
	}
	var log *recorder
	var steps *result.Steps
	if labels != nil {
		log = newRecorder(t, algorithm, labels)
		steps = &log.Steps
	}
	var used []allotment
	if algorithm == ZeroPoint {
		used, err = solveZeroPoint(ctx, t, log)
	} else {
		used, err = solveMODI(ctx, t, [...]startRule{Northwest: northwestCorner, LeastCost: leastCost, Vogel: vogel}[algorithm], log)
	}
	if err != nil {
		return nil, nil, err
	}
	return t.solution(in, used), steps, nil
}

// solution keeps what is allotted to real, open lanes.
func (t *table) solution(in *transport.Instance, used []allotment) *transport.Solution {
	carried := map[int]int64{}
	shipped, received := make([]int64, len(in.Sources)), make([]int64, len(in.Destinations))
	for _, a := range used {
		i, j := t.rows[a.row].place, t.columns[a.column].place
		if i == dummy || j == dummy {
			continue
		}
		if lane, open := in.Lanes.Find(i, j); open {
			carried[lane] += a.units
			shipped[i] += a.units
			received[j] += a.units
		}
	}
	if t.missesFloor(in.Sources, shipped) || t.missesFloor(in.Destinations, received) {
		return &transport.Solution{Infeasible: true}
	}
	s := &transport.Solution{Scale: t.scale}
	for _, lane := range slices.Sorted(maps.Keys(carried)) {
		if carried[lane] > t.scale.Rounding {
			f := transport.Flow{Lane: lane, Quantity: t.scale.Quantity(carried[lane])}
			f.Source, f.Destination = in.Lanes.Ends(lane)
			s.Flows, s.Total = append(s.Flows, f), s.Total+float64(in.Cost[lane]*f.Quantity)
		}
	}
	for j, b := range in.Destinations {
		if t.scale.Units(b.Want)-received[j] > t.scale.Rounding {
			s.Shortage += b.Want - t.scale.Quantity(received[j])
		}
	}
	return s
}

func (t *table) missesFloor(places []transport.Bounds, moved []int64) bool {
	for i, b := range places {
		if t.scale.Units(b.Floor)-moved[i] > 2*t.scale.Rounding {
			return true
		}
	}
	return false
}
