package flow

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// generalGraph is one table whose rows and columns are the same nodes, so that any node can lead to any other.
type generalGraph struct {
	Table
	supply []int64
}

func newGeneralGraph(random *rand.Rand, nodes, degree int) *generalGraph {
	g := &generalGraph{Table{First: []int32{0}, Columns: nodes, Parallel: random.IntN(2) == 0}, make([]int64, nodes)}
	for from := range nodes {
		var heads []int32
		for range random.IntN(2*degree + 1) {
			if to := random.IntN(nodes); to != from {
				heads = append(heads, int32(to))
			}
		}
		if slices.Sort(heads); !g.Parallel {
			heads = slices.Compact(heads)
		}
		g.Column = append(g.Column, heads...)
		g.First = append(g.First, int32(len(g.Column)))
	}
	g.Cost, g.Capacity = make([]float64, len(g.Column)), make([]int64, len(g.Column))
	return g
}

// redraw gives the graph new numbers, with supplies that some flow meets.
func (g *generalGraph) redraw(random *rand.Rand) {
	clear(g.supply)
	leastCost := -random.IntN(3)
	for from := range g.supply {
		for lane := g.First[from]; lane < g.First[from+1]; lane++ {
			carried := int64(max(random.IntN(12)-8, 0))
			g.supply[from] += carried
			g.supply[g.Column[lane]] -= carried
			if g.Cost[lane], g.Capacity[lane] = float64(leastCost+random.IntN(30)), carried+random.Int64N(6); random.IntN(4) == 0 {
				g.Capacity[lane] = Unlimited
			}
		}
	}
}

// hasGainingCycle is Bellman and Ford's algorithm on the residual network of some flows, or on the unlimited arcs if they are nil.
func (g *generalGraph) hasGainingCycle(flows []int64) bool {
	distance, changed := make([]float64, len(g.supply)), true
	relax := func(from, to int32, cost float64) {
		if distance[from]+cost < distance[to] {
			distance[to], changed = distance[from]+cost, true
		}
	}
	for pass := 0; pass <= len(distance) && changed; pass++ {
		changed = false
		for from := range int32(len(distance)) {
			for lane := g.First[from]; lane < g.First[from+1]; lane++ {
				if g.Capacity[lane] == Unlimited || flows != nil && flows[lane] < g.Capacity[lane] {
					relax(from, g.Column[lane], g.Cost[lane])
				}
				if flows != nil && flows[lane] > 0 {
					relax(g.Column[lane], from, -g.Cost[lane])
				}
			}
		}
	}
	return changed
}

func TestGeneralGraphsLeaveNoGainingCycle(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 15))
	for trial := range 300 {
		g := newGeneralGraph(random, 2+random.IntN([]int{8, 40, 250}[trial%3]), 1+random.IntN(20))
		n := NewFor(Shape{Nodes: len(g.supply), Transit: trial%4 != 0})
		n.AddTable(g.Table)
		// Sifting must be right at any size, though it pays only at a large one.
		n.sifted = trial%4 >= 2
		for range 3 {
			g.redraw(random)
			for v, supply := range g.supply {
				n.SetSupply(v, supply)
			}
			err := n.Solve(t.Context())
			if unbounded := g.hasGainingCycle(nil); unbounded && errors.Is(err, ErrUnbounded) {
				break
			} else if unbounded || err != nil || n.Certify() != nil {
				t.Fatalf("trial %d: got %v and %v; unbounded is %v", trial, err, n.Certify(), unbounded)
			}
			flows, left := make([]int64, len(g.Column)), slices.Clone(g.supply)
			for _, f := range n.AppendFlows(nil) {
				if flows[f.Lane] = f.Flow; f.Flow < 0 || f.Flow > g.Capacity[f.Lane] {
					t.Fatalf("trial %d: %+v is outside its bounds", trial, f)
				}
				left[f.Row] -= f.Flow
				left[g.Column[f.Lane]] += f.Flow
			}
			if slices.Min(left) != 0 || slices.Max(left) != 0 || g.hasGainingCycle(flows) {
				t.Fatalf("trial %d: the flow leaves %v, or is not the cheapest", trial, left)
			}
		}
	}
}
