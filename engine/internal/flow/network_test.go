package flow

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

// sample is a random network of one table and a link to or from the root for each node.
type sample struct {
	*Network
	rng         *rand.Rand
	table       Table
	links       []Link
	costlyLinks bool
	cost        func(*rand.Rand) float64
}

var costFamilies = map[string]func(*rand.Rand) float64{
	"ties":     func(rng *rand.Rand) float64 { return float64(rng.IntN(3)) },
	"signed":   func(rng *rand.Rand) float64 { return float64(rng.IntN(41) - 20) },
	"cents":    func(rng *rand.Rand) float64 { return float64(rng.IntN(10000)) / 100 },
	"real":     func(rng *rand.Rand) float64 { return rng.NormFloat64() },
	"huge":     func(rng *rand.Rand) float64 { return among(rng, 1e12) },
	"enormous": func(rng *rand.Rand) float64 { return among(rng, 1e20) },
}

func among(rng *rand.Rand, huge float64) float64 {
	if rng.IntN(2) == 0 {
		return huge
	}
	return float64(1+rng.IntN(99)) / 100
}

func newSample(rng *rand.Rand, most int, cost func(*rand.Rand) float64) *sample {
	rows, columns := 1+rng.IntN(most), 1+rng.IntN(most)
	// Some large tables are lopsided, one way or the other.
	switch shape := rng.IntN(6); {
	case most > 50 && shape == 0:
		rows, columns = 8+rng.IntN(8), 150
	case most > 50 && shape == 1:
		rows, columns = 150, 8+rng.IntN(8)
	}
	s := &sample{Network: New(rows + columns), rng: rng, cost: cost}
	s.table = Table{First: []int32{0}, Columns: columns, ColumnNode: rows}
	open := []float64{1, 1, 0.9, 0.3}[rng.IntN(4)]
	s.table.Parallel = rng.IntN(5) == 0
	for range rows {
		for j := range columns {
			if rng.Float64() < open {
				s.table.Column = append(s.table.Column, int32(j))
			}
			if s.table.Parallel && rng.IntN(4) == 0 {
				s.table.Column = append(s.table.Column, int32(j))
			}
		}
		s.table.First = append(s.table.First, int32(len(s.table.Column)))
	}
	s.table.Cost = make([]float64, len(s.table.Column))
	if rng.IntN(3) == 0 {
		s.table.Capacity = make([]int64, len(s.table.Column))
	}
	for v := range rows + columns {
		if v < rows {
			s.links = append(s.links, s.AddLink(v, s.Root()))
		} else {
			s.links = append(s.links, s.AddLink(s.Root(), v))
		}
	}
	s.AddTable(s.table)
	s.costlyLinks = rng.IntN(4) == 0
	s.redraw(1)
	return s
}

// redraw changes about the given share of the numbers.
func (s *sample) redraw(share float64) {
	most := []int64{2, 5, 1000}[s.rng.IntN(3)]
	for lane := range s.table.Cost {
		if s.rng.Float64() < share {
			s.table.Cost[lane] = s.cost(s.rng)
			if s.table.Capacity != nil {
				s.table.Capacity[lane] = []int64{Unlimited, s.rng.Int64N(most)}[s.rng.IntN(2)]
			}
		}
	}
	for v, link := range s.links {
		if s.rng.Float64() < share {
			supply, room := s.rng.Int64N(most), Unlimited
			if s.rng.IntN(8) == 0 {
				room = s.rng.Int64N(most)
			}
			if v >= s.table.ColumnNode {
				supply = -supply
			}
			s.SetSupply(v, supply)
			s.SetLink(link, room, v >= s.table.ColumnNode && s.rng.IntN(5) > 0)
			if s.costlyLinks {
				s.SetLinkCost(link, s.cost(s.rng))
			}
		}
	}
}

// exactCost is an arc's tier and cost as one integer, with no rounding.
func exactCost(tier int64, cost float64) *big.Int {
	scaled, _ := new(big.Float).SetMantExp(big.NewFloat(cost), 80).Int(nil)
	return scaled.Add(scaled, new(big.Int).Lsh(big.NewInt(tier), 200))
}

// hasGainingCycle runs Bellman-Ford on the residual network in exact arithmetic,
// with no use of the solver's potentials. A step must gain more than a billionth.
func (s *sample) hasGainingCycle() bool {
	type step struct {
		from, to int
		cost     *big.Int
	}
	var steps []step
	add := func(from, to int, flow, capacity, tier int64, cost float64) {
		const leastGain = 1e-9
		if flow < capacity {
			steps = append(steps, step{from, to, new(big.Int).Add(exactCost(tier, cost), exactCost(0, leastGain))})
		}
		if flow > 0 {
			steps = append(steps, step{to, from, new(big.Int).Add(exactCost(-tier, -cost), exactCost(0, leastGain))})
		}
	}
	carried := s.laneFlows()
	for row := range s.table.rows() {
		for lane := s.table.First[row]; lane < s.table.First[row+1]; lane++ {
			add(row, s.table.ColumnNode+int(s.table.Column[lane]), carried[lane], s.table.capacity(lane), 0, s.table.Cost[lane])
		}
	}
	for v, link := range s.links {
		a, tier := s.arcs[link], int64(0)
		if a.penalised {
			tier = 1
		}
		add(int(a.from), int(a.to), s.LinkFlow(link), a.capacity, tier, s.linkCost(int(link)))
		if unrouted := s.flow(v); unrouted > 0 {
			add(int(s.arcs[v].from), int(s.arcs[v].to), unrouted, Unlimited, int64(len(s.nodes)), 0)
		}
	}
	distance, through := make([]big.Int, len(s.nodes)), new(big.Int)
	for range len(s.nodes) + 1 {
		changed := false
		for _, e := range steps {
			if through.Add(&distance[e.from], e.cost).Cmp(&distance[e.to]) < 0 {
				distance[e.to].Set(through)
				changed = true
			}
		}
		if !changed {
			return false
		}
	}
	return true
}

func (s *sample) laneFlows() []int64 {
	carried := make([]int64, len(s.table.Column))
	for _, f := range s.AppendFlows(nil) {
		carried[f.Lane] = f.Flow
	}
	return carried
}

func (s *sample) checkTree(t *testing.T) {
	t.Helper()
	for v := range s.root() {
		top, size := s.nodes[v], min(s.nodes[v].size, 1)
		if s.isLeaf(top.parent) {
			t.Fatalf("node %d hangs from a leaf", v)
		}
		for u := v; !s.isLeaf(v) && u != top.last; u = s.next[u] {
			size++
			ancestor := s.next[u]
			for ancestor != v && ancestor >= 0 {
				ancestor = s.nodes[ancestor].parent
			}
			if ancestor != v || s.prev[s.next[u]] != u {
				t.Fatalf("node %d is threaded under %d", s.next[u], v)
			}
		}
		if size != top.size || top.up <= 0 || top.down < 0 {
			t.Fatalf("node %d is %+v, with %d nodes under it", v, top, size)
		}
	}
}

func (s *sample) solveAndCheck(t *testing.T) {
	t.Helper()
	if err := errors.Join(s.Solve(t.Context()), s.Certify()); err != nil {
		t.Fatal(err)
	}
	s.checkTree(t)
	if s.hasGainingCycle() {
		t.Fatal("a cheaper flow exists")
	}
}

func TestColdAndWarmSolvesAreOptimal(t *testing.T) {
	for name, cost := range costFamilies {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 500 {
				most := 7
				if trial%20 == 0 {
					most = 90
				}
				s := newSample(rng, most, cost)
				s.solveAndCheck(t)
				for _, share := range []float64{0.1, 1} {
					s.redraw(share)
					s.solveAndCheck(t)
				}
			}
		})
	}
}

func TestLongRunsOfWarmStartsKeepTheShortlistShort(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	s := newSample(rng, 150, costFamilies["cents"])
	for len(s.table.Column) < 8000 {
		s = newSample(rng, 150, costFamilies["cents"])
	}
	for range 60 {
		s.redraw(1)
		if err := errors.Join(s.Solve(t.Context()), s.Certify()); err != nil {
			t.Fatal(err)
		}
	}
	s.trimShortlist()
	s.checkTree(t)
	if listed := len(s.arcs) - s.firstLane; listed > mostLanesPerNode*len(s.nodes) {
		t.Errorf("%d lanes are listed for %d nodes", listed, len(s.nodes))
	}
}

func TestBreakTiesEqualsOneSolveWithCombinedCosts(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 1000 {
		s := newSample(rng, 5+trial%10*5, costFamilies["ties"])
		second := make([]float64, len(s.table.Cost))
		for lane := range second {
			second[lane] = float64(rng.IntN(9) - 4)
		}
		if err := s.Solve(t.Context()); err != nil || s.Unrouted() > 0 {
			continue
		}
		err := s.BreakTies(t.Context(), func(table, lane int) float64 {
			if table == Links {
				return float64(lane % 3)
			}
			return second[lane]
		})
		if err = errors.Join(err, s.Certify()); err != nil {
			t.Fatal(err)
		}
		for lane := range second {
			s.table.Cost[lane] = 1000*s.table.Cost[lane] + second[lane]
		}
		for link := s.Root(); link < len(s.linkCosts); link++ {
			s.linkCosts[link] = 1000*s.linkCosts[link] + float64(link%3)
		}
		if s.hasGainingCycle() {
			t.Fatal("a tied flow is cheaper under the second cost")
		}
		s.solveAndCheck(t)
	}
}

func TestCertifyRejectsAFlowThatIsNotOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	rejected := 0
	for range 300 {
		s := newSample(rng, 40, costFamilies["cents"])
		s.solveAndCheck(t)
		if len(s.table.Cost) == 0 {
			continue
		}
		s.table.Cost[rng.IntN(len(s.table.Cost))] -= 50
		if s.hasGainingCycle() {
			if rejected++; !errors.Is(s.Certify(), ErrUnproven) {
				t.Fatal("certified a flow that a cheaper lane has overtaken")
			}
		}
		s.solveAndCheck(t)
		s.supply[0]++
		if !errors.Is(s.Certify(), ErrUnproven) {
			t.Fatal("certified a flow that is not conserved")
		}
	}
	if rejected < 30 {
		t.Errorf("only %d changes mattered", rejected)
	}
}

func TestUnboundedCycle(t *testing.T) {
	n := New(2)
	n.SetLink(n.AddLink(n.Root(), 0), Unlimited, false)
	n.SetLink(n.AddLink(1, n.Root()), Unlimited, false)
	n.AddTable(Table{First: []int32{0, 1}, Column: []int32{0}, Columns: 1, ColumnNode: 1, Cost: []float64{-1}})
	if err := n.Solve(t.Context()); !errors.Is(err, ErrUnbounded) {
		t.Errorf("got %v", err)
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := newSample(rand.New(rand.NewPCG(9, 9)), 80, costFamilies["real"]).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTablesThatShareNodes(t *testing.T) {
	n := New(3)
	for v := range 3 {
		n.AddTable(Table{First: []int32{0, 1}, Column: []int32{0}, Columns: 1, RowNode: v, ColumnNode: (v + 1) % 3, Cost: []float64{1}})
		n.AddTable(Table{First: []int32{0, 1}, Column: []int32{0}, Columns: 1, RowNode: (v + 1) % 3, ColumnNode: v, Cost: []float64{5}})
		n.SetSupply(v, []int64{5, -2, -3}[v])
	}
	if err := errors.Join(n.Solve(t.Context()), n.Certify()); err != nil {
		t.Fatal(err)
	}
	total := 0.0
	for _, f := range n.AppendFlows(nil) {
		total += n.tables[f.Table].Cost[0] * float64(f.Flow)
	}
	if total != 8 {
		t.Errorf("the flow costs %v, want 8", total)
	}
}

// On these rates the optimum pairs the first row with the last column, and so on inward.
func TestProductRatesKeepTheShortlistShort(t *testing.T) {
	const side = 400
	n, table := New(2*side), Table{First: []int32{0}, Columns: side, ColumnNode: side}
	for i := range side {
		for j := range side {
			table.Column, table.Cost = append(table.Column, int32(j)), append(table.Cost, float64(i*j))
		}
		table.First = append(table.First, int32(len(table.Column)))
		n.SetSupply(i, 1)
		n.SetSupply(side+i, -1)
	}
	n.AddTable(table)
	if err := errors.Join(n.Solve(t.Context()), n.Certify()); err != nil {
		t.Fatal(err)
	}
	for _, f := range n.AppendFlows(nil) {
		if column := int(table.Column[f.Lane]); f.Flow > 0 && f.Row+column != side-1 {
			t.Fatalf("row %d ships to column %d", f.Row, column)
		}
	}
	if listed := len(n.arcs) - n.firstLane; listed > side*side/4 {
		t.Errorf("%d lanes were listed", listed)
	}
}

func TestLanesWithNoCapacityHideNoOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 11))
	for tried := 0; tried < 40; {
		s := newSample(rng, 50, costFamilies["cents"])
		if len(s.table.Capacity) < 900 {
			continue
		}
		tried++
		for range 2 {
			for lane := range s.table.Capacity {
				s.table.Capacity[lane] = int64(rng.IntN(30)/29) * 1000
			}
			s.solveAndCheck(t)
		}
	}
}
