package mincost

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/internal/networktest"
	"github.com/greyhaul/greyhaul/engine/uncertain"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6 }

// refill gives an instance the numbers of another on a graph of the same shape, in place.
func refill(in, next *network.Instance) {
	copy(in.Cost, next.Cost)
	next.Cost, next.Graph = in.Cost, in.Graph
	*in = *next
}

func solveAndCompare(t *testing.T, solver *Solver, want networktest.Optimum, seed uint64) bool {
	t.Helper()
	feasible, err := solver.Solve(t.Context())
	if err != nil || feasible != want.Feasible {
		t.Fatalf("seed %d: got %v, %v; want %+v", seed, feasible, err, want)
	}
	if feasible && (solver.Certify() != nil || !near(solver.Total(), want.Cost) || !near(solver.Shortage(), want.Shortage)) {
		t.Fatalf("seed %d: got %v and %v short; want %+v", seed, solver.Total(), solver.Shortage(), want)
	}
	return feasible
}

// Small networks contract their hubs and start from a forest, so the other way needs a test of its own.
// Each solver then takes up new numbers, among them a throughput for a hub that had none.
func TestWarmSolvesOfCompiledProblemsMatchAnLP(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 20))
		p := networktest.Random(random, networktest.Shape{Levels: 2, Rates: 1, Places: 1, Limits: 1})
		in := network.Compile(p).Central().Instance(0).Clone()
		solver := newSolver([]*network.Instance{in}, len(p.Hubs) > 0 && seed%2 == 0)
		anywhere := func(n uncertain.Number) float64 { return n.Low() + random.Float64()*(n.High()-n.Low()) }
		for round := range 4 {
			q := networktest.Scenario(p, networktest.Picks{Quantity: anywhere, Cost: anywhere, SellPrice: anywhere})
			if round == 2 && len(q.Hubs) > 0 {
				q.Hubs[0].Throughput = new(uncertain.Exact(1))
			}
			refill(in, network.Compile(q).Central().Instance(0))
			solveAndCompare(t, solver, networktest.Exact(q), seed)
		}
	}
}

// checkFlows holds the solver's flows at one level against the balances, and returns what each arc carries.
func checkFlows(t *testing.T, s *Solver, level int, seed uint64) []float64 {
	t.Helper()
	flows := make([]float64, s.Table.Len())
	for _, load := range s.Loads() {
		flows[load.Arc] = load.Quantity[level]
	}
	flows = append(flows, s.LinkFlows(level, nil)...)
	balance := make([]float64, s.Nodes+1)
	for arc, quantity := range flows {
		from, to := s.Ends(arc)
		balance[from], balance[to] = balance[from]-quantity, balance[to]+quantity
	}
	if slices.ContainsFunc(balance, func(b float64) bool { return !near(b, 0) }) {
		t.Fatalf("seed %d: the nodes' balances are %v", seed, balance)
	}
	return flows
}

func keepsBounds(in *network.Instance, flows []float64) bool {
	for arc, quantity := range flows {
		if b := in.BoundsOf(arc); quantity < b.Floor-1e-6 || quantity > b.Ceiling+1e-6 {
			return false
		}
	}
	return true
}

func TestWarmSolvesOfAnyGraphMatchAnLP(t *testing.T) {
	solved := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 21))
		n := networktest.RandomGraph(random, networktest.Shape{Levels: 3, Rates: 1, Places: 1, Limits: 1})
		in := n.Central().Instance(0).Clone()
		solver := newSolver([]*network.Instance{in}, seed%2 == 0)
		for k := range 3 {
			refill(in, n.Level(0, k, 3).Instance(0))
			if !solveAndCompare(t, solver, networktest.SolveLevels([]*network.Instance{in}), seed) {
				continue
			}
			solved++
			if !keepsBounds(in, checkFlows(t, solver, 0, seed)) {
				t.Fatalf("seed %d: a bound is broken", seed)
			}
		}
	}
	if solved < 500 {
		t.Errorf("only %d instances were feasible", solved)
	}
}

// Large graphs take the starts that small ones skip. The certificate is the proof.
func TestLargeGraphsAreCertified(t *testing.T) {
	solved := 0
	for seed := range uint64(40) {
		n := networktest.RandomGraph(rand.New(rand.NewPCG(seed, 22)), networktest.Shape{Levels: 1, Size: 200})
		n.Minimum = nil
		for link := range n.Terms {
			n.Terms[link].Floor, n.Terms[link].Full = network.Ref{}, false
		}
		in := n.Central().Instance(0)
		solver := newSolver([]*network.Instance{in}, seed%2 == 0)
		if feasible, err := solver.Solve(t.Context()); !feasible || solver.Certify() != nil {
			t.Fatalf("seed %d: got %v, %v, %v", seed, feasible, err, solver.Certify())
		}
		if keepsBounds(in, checkFlows(t, solver, 0, seed)) {
			solved++
		}
	}
	if solved != 40 {
		t.Errorf("%d flows of 40 keep their bounds", solved)
	}
}

// layersOf charges a unit that is added to the table at the low level for the high one too.
func layersOf(low, high *network.Instance) []*network.Instance {
	low = low.Clone()
	for arc, above := range high.Cost {
		low.Cost[arc] += above
	}
	return []*network.Instance{low, high}
}

// fallen counts the inner links that carry less at the high level.
func fallen(g *network.Graph, low, high []float64) (links int) {
	for link, l := range g.Links {
		if arc := g.ArcOf(link); l.MayFall && high[arc] < low[arc] {
			links++
		}
	}
	return links
}

// keepsOrder reports whether no arc carries less at the high level, but for those that may.
func keepsOrder(g *network.Graph, low, high []float64) bool {
	for arc := range g.Arcs() {
		link, isLink := g.LinkOf(arc)
		mayFall := isLink && (g.Links[link].MayFall || !g.Inner(link))
		if !mayFall && high[arc] < low[arc] {
			return false
		}
	}
	return true
}

// The layers are exact unless Relaxes says otherwise. If it does, they give a bound, which is the optimum if their flow keeps every bound and the order.
func TestLayersOfAnyGraphMatchAnLP(t *testing.T) {
	var exact, kept, fell int
	for seed := range uint64(800) {
		n := networktest.RandomGraph(rand.New(rand.NewPCG(seed, 23)), networktest.Shape{Levels: 2, Rates: 1, Places: 1, Limits: 0.3, Unlimited: seed%2 == 0})
		for link := 0; link < len(n.Links) && seed%4 == 0; link++ {
			n.Links[link].MayFall = false
		}
		levels := []*network.Instance{n.Level(0, 0, 2).Instance(0), n.Level(0, 1, 2).Instance(0)}
		want, layers := networktest.SolveLevels(levels), layersOf(levels[0], levels[1])
		solver := NewSolver(layers...)
		if !Relaxes(layers) {
			solveAndCompare(t, solver, want, seed)
			exact++
			continue
		}
		feasible, err := solver.Solve(t.Context())
		switch {
		case errors.Is(err, ErrUnbounded) || !feasible && !want.Feasible:
			continue
		case !feasible:
			t.Fatalf("seed %d: got no flow, %v; want %+v", seed, err, want)
		}
		low, high := checkFlows(t, solver, 0, seed), checkFlows(t, solver, 1, seed)
		same := near(solver.Shortage(), want.Shortage)
		if keepsBounds(levels[0], low) && keepsBounds(levels[1], high) && keepsOrder(&n.Graph, low, high) {
			if kept++; !want.Feasible || !same || !near(solver.Total(), want.Cost) {
				t.Fatalf("seed %d: got %v and %v short; want %+v", seed, solver.Total(), solver.Shortage(), want)
			}
			fell += fallen(&n.Graph, low, high)
		} else if want.Feasible && (solver.Shortage() > want.Shortage+1e-6 || same && solver.Total() > want.Cost+1e-6) {
			t.Fatalf("seed %d: %v and %v short is no bound on %+v", seed, solver.Total(), solver.Shortage(), want)
		}
	}
	if exact < 100 || kept < 100 || fell == 0 {
		t.Errorf("%d were exact and %d kept their bounds, with %d links that fell", exact, kept, fell)
	}
}

func TestTiesAreBrokenByTheCostOfAContractedLink(t *testing.T) {
	// Two depots, each a column and a row, tie between one plant and one customer.
	g := &network.Graph{Nodes: 6, Links: []network.Link{{From: 6, To: 0}, {From: 5, To: 6}, {From: 3, To: 1}, {From: 4, To: 2}}}
	g.Table.Columns, g.Table.First, g.Table.To = 3, []int32{0, 2, 3, 4}, []int32{0, 1, 2, 2}
	open := network.Bounds{Ceiling: math.Inf(1)}
	for _, dear := range []int{2, 3} {
		in := &network.Instance{Graph: g, Bounds: []network.Bounds{{Ceiling: 5}, {Want: 5, Ceiling: 5}, open, open}}
		in.Cost = []float64{1, 1, 1, 1}
		solver, second := NewSolver(in), &network.Costs{LinkCost: make([]float64, 4)}
		second.LinkCost[dear] = 1
		if _, err := solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := solver.BreakTies(t.Context(), func(int, int) float64 { return 0 }, second); err != nil {
			t.Fatal(err)
		}
		if flows := solver.LinkFlows(0, nil); flows[dear] != 0 || flows[5-dear] != 5 {
			t.Errorf("with link %d dear, the links carry %v", dear, flows)
		}
	}
}

func TestLoadsKeepManyLayersApart(t *testing.T) {
	g := &network.Graph{Nodes: 2, Links: []network.Link{{From: 2, To: 0}, {From: 1, To: 2}}}
	g.Table.Columns, g.Table.First, g.Table.To = 1, []int32{0, 1}, []int32{0}
	var levels []*network.Instance
	var want []float64
	for k := range 20 {
		demand := float64(k + 1)
		in := &network.Instance{Graph: g, Bounds: []network.Bounds{{Ceiling: 99}, {Want: demand, Ceiling: demand}}}
		in.Cost = []float64{1}
		levels, want = append(levels, in), append(want, demand)
	}
	solver := NewSolver(levels...)
	if _, err := solver.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	if loads := solver.Loads(); len(loads) != 1 || !slices.Equal(loads[0].Quantity, want) {
		t.Errorf("got %v", loads)
	}
}
