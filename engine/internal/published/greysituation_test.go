package published

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

// greatestGain solves the whole dominance test as one dense program, for a problem with spare supply:
// the greatest sum of the shares by which a plan beats the totals, losing in no objective.
func greatestGain(p *model.Problem, totals [][]float64) (float64, error) {
	m, n, lanes, objectives := len(p.Sources), len(p.Destinations), p.Lanes.Len(), len(p.Objectives)
	a := mat.NewDense(m+n+objectives, lanes+m+objectives, nil)
	b, c := make([]float64, m+n+objectives), make([]float64, lanes+m+objectives)
	for lane := range lanes {
		i, j := p.Lanes.Ends(lane)
		a.Set(i, lane, 1)
		a.Set(m+j, lane, 1)
		a.Set(i, lanes+i, 1)
		b[i], b[m+j] = p.Sources[i].Supply.Low(), p.Destinations[j].Demand.Low()
		for o := range objectives {
			a.Set(m+n+o, lane, p.Objectives[o].Rates.At(lane).Low())
		}
	}
	for o := range objectives {
		// A little leeway keeps the dense solver off a single feasible point.
		a.Set(m+n+o, lanes+m+o, transport.Sign(p, o))
		b[m+n+o], c[lanes+m+o] = totals[o][0]+transport.Sign(p, o)*1e-6, -1/totals[o][0]
	}
	least, _, err := lp.Simplex(c, a, b, 1e-12, nil)
	return -least, err
}

func TestDominanceAgreesWithADenseProgram(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 13))
	counts := map[bool]int{}
	for trial := range 400 {
		p := recipe{m: 3, n: 4, objectives: 2 + trial%3, rate: exact, quantity: exact}.draw(random)
		p.Objectives[1].Maximize = trial%4 == 0
		for i := range p.Sources {
			p.Sources[i].Supply = uncertain.Exact(135 + 10*random.Float64())
		}
		got := run(t, "grey-situation", p, settingsFor(t, p))
		gain, err := greatestGain(p, got.Plan.Totals)
		if err != nil {
			continue
		}
		dominated := gain > 1e-5
		counts[dominated]++
		if want := map[bool]string{true: "dominated: ", false: "efficient: "}[dominated]; !got.Valid || !strings.HasPrefix(got.Reason, want) {
			t.Errorf("trial %d: another plan gains %v, but the verdict is %q", trial, gain, got.Reason)
		}
	}
	if min(counts[true], counts[false]) < 50 {
		t.Errorf("too few trials of one kind: %v", counts)
	}
}

func TestGreySituationKeepsEveryPlaceInItsRange(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 14))
	for trial := range 1500 {
		r := small(random, []shape{exact, interval}[trial%2], []shape{exact, interval, interval}[trial%3])
		r.objectives = 2 + random.IntN(3)
		p := r.draw(random)
		got := run(t, "grey-situation", p, settingsFor(t, p))
		if !got.Valid && r.closedShare > 0 && got.Plan == nil {
			continue
		}
		if !got.Valid || strings.Contains(got.Reason, "settled") {
			t.Fatalf("trial %d: %s", trial, got.Reason)
		}
		for k := range p.Levels() {
			var unmet, unshipped, weight float64
			for i, s := range p.Sources {
				moved := got.Plan.Sources[i].Moved[k]
				if unshipped += max(s.Supply.Low()-moved, 0); moved > s.Supply.High()+1e-9 {
					t.Fatalf("trial %d ships %v of %v", trial, moved, s.Supply)
				}
			}
			for j, d := range p.Destinations {
				moved := got.Plan.Destinations[j].Moved[k]
				if unmet += max(d.Demand.Low()-moved, 0); moved > d.Demand.High()+1e-9 {
					t.Fatalf("trial %d delivers %v of %v", trial, moved, d.Demand)
				}
			}
			for _, weights := range got.Weights {
				weight += weights[k]
			}
			if min(unmet, unshipped) > 1e-9 || math.Abs(unmet-got.Plan.Shortage[k]) > 1e-9 || !(math.Abs(weight-1) < 1e-12) {
				t.Fatalf("trial %d: %v unmet, %v unshipped, shortage %v, weights %v", trial, unmet, unshipped, got.Plan.Shortage, got.Weights)
			}
		}
	}
}

func TestEffectMeasuresMirrorForMaximaAndSkipClosedLanes(t *testing.T) {
	p := &model.Problem{Sources: make([]model.Source, 2), Destinations: make([]model.Destination, 2)}
	p.Lanes = model.Lanes{First: []int32{0, 2, 3}, To: []int32{0, 1, 1}}
	rates := []float64{4, 8, 2}
	if got, want := shortfalls(p, rates, false), []float64{0, 0.75, 0}; !slices.Equal(got, want) {
		t.Errorf("minimising: got %v, want %v", got, want)
	}
	if got, want := shortfalls(p, rates, true), []float64{0.5, 0, 0.75}; !slices.Equal(got, want) {
		t.Errorf("maximising: got %v, want %v", got, want)
	}
}

func TestASwampingWeightIsNamedUnlessItIsTheUsers(t *testing.T) {
	p := recipe{m: 60, n: 60, objectives: 2, rate: exact, quantity: exact}.draw(rand.New(rand.NewPCG(15, 15)))
	s := settingsFor(t, p)
	s.Mu = 0.4999
	got := run(t, "grey-situation", p, s)
	if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "takes 100% of the entropy weight") {
		t.Errorf("the weights %v gave the warnings %q", got.Weights, got.Warnings)
	}
	s.Weights = []float64{99, 1}
	if got = run(t, "grey-situation", p, s); len(got.Warnings) != 0 || !same(got.Weights[0][0], 0.99) {
		t.Errorf("the user's weights became %v, with the warnings %q", got.Weights, got.Warnings)
	}
}
