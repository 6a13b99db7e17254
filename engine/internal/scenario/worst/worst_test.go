package worst

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

var usualEffort = Effort{ProvenPlaces: 20, TriedPlaces: 20, Work: 1_000_000, Steps: 3}

// plainBox returns a full table with supplies as ceilings, and demands that can be met in some scenarios.
func plainBox(random *rand.Rand, sources, destinations int, rate func() float64, width func() float64) *Box {
	b := &Box{Lanes: model.AllLanes(sources, destinations)}
	for range b.Lanes.Len() {
		b.Cost = append(b.Cost, rate())
	}
	for range sources {
		low := float64(destinations * (4 + random.IntN(3)))
		b.Places = append(b.Places, Place{Ceiling: Span{low, low + width()}})
	}
	for range destinations {
		low := float64(sources * (4 + random.IntN(2)))
		demand := Span{low, low + width()}
		b.Places = append(b.Places, Place{demand, demand})
	}
	return b
}

func feasiblePoint(t testing.TB, b *Box) (Point, bool) {
	s, err := transport.Solve(t.Context(), b.Widest())
	if err != nil {
		t.Fatal(err)
	}
	return b.PointOf(s.Flows), !s.Infeasible
}

// worstOfVertices solves every scenario of a plain box that has all quantities at an end,
// or all but one and supply equal to demand.
func worstOfVertices(t *testing.T, b *Box) float64 {
	in, most := b.Widest(), math.Inf(-1)
	solver := transport.NewSolver(in)
	try := func(quantities []float64) {
		for v, q := range quantities {
			setLimits(in, v, Span{min(q, b.Places[v].Floor.High), q})
		}
		if feasible, err := solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		} else if feasible {
			most = max(most, solver.Total())
		}
	}
	quantities, sides := make([]float64, len(b.Places)), make([]float64, len(b.Places))
	for ends := range 1 << len(b.Places) {
		spare := 0.0
		for v, p := range b.Places {
			if quantities[v], sides[v] = p.Ceiling.Low, 1; ends>>v&1 == 1 {
				quantities[v] = p.Ceiling.High
			}
			if v >= b.sources() {
				sides[v] = -1
			}
			spare += sides[v] * quantities[v]
		}
		try(quantities)
		for v, end := range quantities {
			if quantities[v] -= sides[v] * spare; quantities[v] > end && quantities[v] < b.Places[v].Ceiling.High {
				try(quantities)
			}
			quantities[v] = end
		}
	}
	return most
}

// awkwardBox mixes ties, fractions, equal widths, and rates of very different sizes.
func awkwardBox(seed uint64, sources, destinations int) *Box {
	random := rand.New(rand.NewPCG(seed, 3))
	rates := [...]func() float64{
		func() float64 { return 100 * random.Float64() },
		func() float64 { return float64(random.IntN(3)) },
		func() float64 { return [...]float64{0.01, 0.02, 0.05, 0.07, 1e12}[random.IntN(5)] },
		func() float64 { return float64(random.IntN(40) - 20) },
		func() float64 { return 7 },
	}
	widths := [...]func() float64{
		func() float64 { return float64(random.IntN(12)) },
		func() float64 { return 8 },
		func() float64 { return 40 * random.Float64() },
	}
	return plainBox(random, sources, destinations, rates[seed%5], widths[seed/5%3])
}

// The proof gets no help from the search here, which would hide its faults.
func TestProofAloneFindsTheWorstVertex(t *testing.T) {
	for seed := range uint64(150) {
		b := awkwardBox(seed, 2+int(seed%4), 5)
		if _, feasible := feasiblePoint(t, b); !feasible {
			continue
		}
		e, want := newEvaluator(t.Context(), b.simplified()), worstOfVertices(t, b)
		if !e.proveBySigns(math.MaxInt) || math.Abs(e.worstCost-want) > 2*Tolerance*math.Abs(want) {
			t.Errorf("box %d: got %v (%v), want %v", seed, e.worstCost, e.err, want)
		}
	}
}

// generalBox adds floors, free places, unlimited ceilings, closed lanes and capacities.
func generalBox(seed uint64) *Box {
	random := rand.New(rand.NewPCG(seed, 5))
	sources, destinations := 2+random.IntN(2), 2+random.IntN(2)
	b := &Box{Lanes: model.Lanes{First: []int32{0}}}
	for range sources {
		for j := range destinations {
			if seed%3 != 0 || random.IntN(6) > 0 {
				b.Lanes.To, b.Cost = append(b.Lanes.To, int32(j)), append(b.Cost, float64(random.IntN(30)-int(seed%2)*10))
			}
		}
		b.Lanes.First = append(b.Lanes.First, int32(len(b.Cost)))
	}
	for range b.Cost {
		if seed%5 == 0 {
			b.LowCapacity = append(b.LowCapacity, float64(8+random.IntN(30)))
		}
	}
	span := func(least int) Span {
		low := float64(least + random.IntN(10))
		return Span{low, low + float64(random.IntN(7))}
	}
	for v := range sources + destinations {
		p := Place{Ceiling: span(15)}
		switch random.IntN(5) {
		case 0:
			p.Floor = p.Ceiling
		case 1, 2:
			p.Floor = span(8)
			p.Floor = Span{min(p.Floor.Low, p.Ceiling.Low), min(p.Floor.High, p.Ceiling.High)}
		case 3:
			if p.Floor = span(8); v < sources {
				p.Ceiling = Span{math.Inf(1), math.Inf(1)}
			} else {
				p.Ceiling = p.Floor
			}
		}
		b.Places = append(b.Places, p)
	}
	return b
}

// Trying every order is a second exact method, which shares nothing with the proofs and bounds.
func TestProofsAndBoundsAgreeWithEveryOrder(t *testing.T) {
	used := map[string]int{}
	for seed := range uint64(250) {
		b := generalBox(seed)
		known, feasible := feasiblePoint(t, b)
		if !feasible {
			continue
		}
		exact := newSearcher(newEvaluator(t.Context(), b), 0)
		if !exact.tryEveryOrder() {
			t.Fatalf("box %d: %v", seed, exact.err)
		}
		fresh := func() *evaluator { return newEvaluator(t.Context(), b.simplified()) }
		bounds := map[string]float64{"vertexSearch": fresh().boundByVertices(math.MaxInt), "vertexSearch cut short": fresh().boundByVertices(0)}
		if e := fresh(); e.proveBySigns(math.MaxInt) {
			bounds["signs"] = e.worstCost
		} else if b.open() {
			t.Errorf("box %d is open, but has no proof: %v", seed, e.err)
		}
		e := fresh()
		e.solveAt(known)
		choices, r := e.balancedChoices(), newRelaxation(e, e.Box)
		bySecants, spans := r.boundBySecants(choices, usualEffort.Work)
		bounds["secants"], bounds["policy"], bounds["dearest"] = bySecants, r.boundByPolicy(choices, spans, 50_000), e.boundByDearestPlan()
		for name, bound := range bounds {
			if !(bound >= exact.worstCost-1e-6) {
				t.Errorf("box %d: the bound by %s is %v, below the worst of %v", seed, name, bound, exact.worstCost)
			}
			if bound <= exact.worstCost+0.05*math.Abs(exact.worstCost) {
				used[name]++
			}
		}
	}
	t.Logf("bounds within 5%%: %v", used)
	if len(used) < 6 {
		t.Error("some bound is never close")
	}
}

func TestBoundsHoldAboveProofs(t *testing.T) {
	for seed := range uint64(60) {
		b := awkwardBox(seed, 6, 8)
		known, feasible := feasiblePoint(t, b)
		if !feasible {
			continue
		}
		proven, err := Find(t.Context(), b, usualEffort, known)
		if err != nil || !proven.Proven {
			t.Fatalf("box %d: %+v, %v", seed, proven, err)
		}
		e := newEvaluator(t.Context(), b.simplified())
		e.solveAt(known)
		if bound := e.leastBound(usualEffort.Work); !(bound >= proven.Cost-Tolerance*math.Abs(proven.Cost)) {
			t.Errorf("box %d: the bound %v is below the worst of %v", seed, bound, proven.Cost)
		}
	}
}

func TestRegionsAreProvenApart(t *testing.T) {
	const components, sources, destinations = 12, 3, 4
	whole, want := &Box{Lanes: model.Lanes{First: []int32{0}}}, 0.0
	// The first destination has no lanes.
	receivers := []Place{{Ceiling: Span{3, 5}}}
	for k := range components {
		b := awkwardBox(uint64(10+15*k), sources, destinations)
		want += worstOfVertices(t, b)
		for lane, to := range b.Lanes.To {
			if whole.Lanes.To = append(whole.Lanes.To, to+int32(len(receivers))); lane%destinations == destinations-1 {
				whole.Lanes.First = append(whole.Lanes.First, int32(len(whole.Lanes.To)))
			}
		}
		whole.Cost, whole.Places = append(whole.Cost, b.Cost...), append(whole.Places, b.Places[:sources]...)
		receivers = append(receivers, b.Places[sources:]...)
	}
	whole.Places = append(whole.Places, receivers...)
	known, _ := feasiblePoint(t, whole)
	answer, err := Find(t.Context(), whole, usualEffort, known)
	if err != nil || !answer.Proven || math.Abs(answer.Cost-want) > 1e-6 {
		t.Fatalf("got %+v, %v, want %v", answer, err, want)
	}
	if s, err := transport.Solve(t.Context(), whole.At(answer.Point)); err != nil || math.Abs(s.Total-want) > 1e-6 {
		t.Errorf("the scenario gives %+v, %v, want %v", s, err, want)
	}
}

func TestNoProofIsClaimedWithoutWork(t *testing.T) {
	b := awkwardBox(10, 12, 12)
	known, _ := feasiblePoint(t, b)
	answer, err := Find(t.Context(), b, Effort{Steps: 1}, known)
	if err != nil || answer.Proven || answer.Bound <= answer.Cost || math.IsInf(answer.Bound, 0) {
		t.Errorf("got %+v, %v", answer, err)
	}
}

// BenchmarkAwkwardProofs covers each mix of rates and widths at the largest size that is always proven.
func BenchmarkAwkwardProofs(b *testing.B) {
	for seed := range uint64(15) {
		box := awkwardBox(seed, 9, 11)
		known, _ := feasiblePoint(b, box)
		b.Run([...]string{"random", "tied", "huge", "negative", "equal"}[seed%5], func(b *testing.B) {
			for b.Loop() {
				if answer, err := Find(b.Context(), box, usualEffort, known); err != nil || !answer.Proven {
					b.Fatal(answer, err)
				}
			}
		})
	}
}
