package textbook

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/result"
)

// classroom is a table on which the three starts differ, and none is optimal.
func classroom() *transport.Instance {
	return instanceOf([][]float64{{19, 30, 50, 10}, {70, 30, 40, 60}, {40, 8, 70, 20}}, []float64{7, 9, 18}, []float64{5, 8, 7, 14})
}

func stepsOf(t *testing.T, in *transport.Instance, algorithm Algorithm) (*transport.Solution, *result.Steps) {
	t.Helper()
	labels := &Labels{Title: "Cost"}
	for i := range max(len(in.Sources), len(in.Destinations)) {
		labels.Sources, labels.Destinations = append(labels.Sources, fmt.Sprint("S", i+1)), append(labels.Destinations, fmt.Sprint("D", i+1))
	}
	solution, steps, err := Solve(t.Context(), in, algorithm, labels)
	if err != nil {
		t.Fatal(err)
	}
	return solution, steps
}

func TestEachStartGivesItsOwnFirstPlan(t *testing.T) {
	for algorithm, want := range map[Algorithm]float64{Northwest: 1015, LeastCost: 814, Vogel: 779} {
		solution, steps := stepsOf(t, classroom(), algorithm)
		if got := *steps.Tableaus[0].Total; got != want || solution.Total != 743 {
			t.Errorf("%v goes from %v to %v, want from %v to 743", algorithm, got, solution.Total, want)
		}
	}
}

func TestCaptionsSpellOutMAndTheDummy(t *testing.T) {
	_, steps := stepsOf(t, instanceOf([][]float64{{closed, 2}, {4, 7}}, []float64{5, 6}, []float64{5, 5}), Northwest)
	if want := []string{"D1", "D2", "Dummy destination"}; !slices.Equal(steps.Columns, want) {
		t.Errorf("the columns are %v, want %v", steps.Columns, want)
	}
	want := "S2 → D1 has the most negative reduced cost, −M − 1, and enters. Moving 5 round the loop empties"
	if got := steps.Tableaus[1].Caption; !strings.HasPrefix(got, want) {
		t.Errorf("the caption is %q, want %q", got, want)
	}
}

func rateOf(c result.TableauCell) result.Price {
	if c.Closed {
		return result.Price{Multiple: 1}
	}
	return result.Price{Value: c.Rate}
}

func negative(p *result.Price) bool { return p.Multiple < 0 || (p.Multiple == 0 && p.Value < 0) }

// TestStepsCanBeFollowedByHand redoes each step from what the tableau shows.
func TestStepsCanBeFollowedByHand(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 400 {
		in := randomInstance(random, 1+random.IntN(6), 1+random.IntN(6))
		for _, algorithm := range algorithms {
			solution, steps := stepsOf(t, in, algorithm)
			if steps == nil {
				continue
			}
			last := steps.Tableaus[len(steps.Tableaus)-1]
			checkOptimal(t, steps, last)
			if !near(*last.Total, solution.Total) {
				t.Fatalf("the last tableau totals %v, and the plan %v", *last.Total, solution.Total)
			}
			for k, step := range steps.Tableaus[:len(steps.Tableaus)-1] {
				if step.Loop != nil {
					checkPivot(t, step, steps.Tableaus[k+1])
				} else if algorithm == ZeroPoint && k >= 2 {
					checkCover(t, step, steps.Tableaus[k+1])
				}
			}
		}
	}
}

func checkOptimal(t *testing.T, steps *result.Steps, step result.Tableau) {
	t.Helper()
	left := slices.Concat(steps.Supply, steps.Demand)
	for i, row := range step.Cells {
		for j, c := range row {
			left[i], left[len(steps.Supply)+j] = left[i]-c.Quantity, left[len(steps.Supply)+j]-c.Quantity
			if negative(c.Reduced) || (c.Basic && *c.Reduced != result.Price{}) {
				t.Fatalf("%s ends with %+v reduced to %v", steps.Title, c, *c.Reduced)
			}
		}
	}
	if !near(slices.Min(left), 0) || !near(slices.Max(left), 0) {
		t.Fatalf("%s leaves %v unallotted", steps.Title, left)
	}
}

func checkPivot(t *testing.T, step, next result.Tableau) {
	t.Helper()
	for i, row := range step.Cells {
		for j, c := range row {
			u, v, rate := step.RowPotentials[i], step.ColumnPotentials[j], rateOf(c)
			if !near(rate.Value-u.Value-v.Value, c.Reduced.Value) || rate.Multiple-u.Multiple-v.Multiple != c.Reduced.Multiple {
				t.Fatalf("%v − %v − %v is shown as %v", rate, u, v, *c.Reduced)
			}
		}
	}
	moved := step.Cells[step.Leaving.Row][step.Leaving.Column].Quantity
	for k, at := range step.Loop {
		before, after, onward := step.Cells[at.Row][at.Column], next.Cells[at.Row][at.Column], step.Loop[(k+1)%len(step.Loop)]
		if before.Basic != (k > 0) || after.Basic == (at == *step.Leaving) || negative(before.Reduced) != (k == 0) ||
			!near(after.Quantity, before.Quantity+moved*float64(1-k%2*2)) || (at.Row == onward.Row) == (at.Column == onward.Column) {
			t.Fatalf("corner %d of the loop %v goes from %+v to %+v", k, step.Loop, before, after)
		}
	}
}

func checkCover(t *testing.T, step, next result.Tableau) {
	t.Helper()
	var change []float64 // for each cell under no line or two, how far it moves
	for i, row := range step.Cells {
		for j, c := range row {
			inRow, inColumn := slices.Contains(step.CoveredRows, i), slices.Contains(step.CoveredColumns, j)
			by := next.Cells[i][j].Reduced.Value - c.Reduced.Value
			switch {
			case negative(c.Reduced), !inRow && !inColumn && *c.Reduced == result.Price{}, inRow != inColumn && by != 0:
				t.Fatalf("cell %d, %d holds %v and moves by %v under: %s", i, j, *c.Reduced, by, step.Caption)
			case inRow && inColumn:
				change = append(change, by)
			case !inRow && !inColumn:
				change = append(change, -by)
			}
		}
	}
	if !near(slices.Min(change), slices.Max(change)) {
		t.Fatalf("the cells move by different amounts: %v", change)
	}
}
