package graph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Random graphs with cycles, loops and parallel arcs are held against Floyd and Warshall's algorithm.
func TestDistancesAndComponentsMatchFloydWarshall(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		nodes := 1 + random.IntN(12)
		tails, arcs := make([]int32, random.IntN(3*nodes)), []Arc{}
		direct, joined := table(nodes), table(nodes)
		sets := NewDisjointSets(nodes)
		for i := range tails {
			from, to, length := random.IntN(nodes), random.IntN(nodes), float64(random.IntN(9))
			tails[i], arcs = int32(from), append(arcs, Arc{Length: Length{Hi: length}, To: int32(to)})
			direct[from][to], joined[from][to], joined[to][from] = min(direct[from][to], length), 0, 0
			sets.Union(from, to)
		}
		floydWarshall(direct)
		floydWarshall(joined)
		leaving, search := NewAdjacency(nodes, len(arcs), func(i int) int32 { return tails[i] }), NewDijkstra(nodes)
		for from := range nodes {
			search.Reset()
			search.Relax(int32(from), Length{})
			for v, ok := search.Next(); ok; v, ok = search.Next() {
				for _, i := range leaving.Of(v) {
					search.Relax(arcs[i].To, search.Distance[v].Plus(arcs[i].Length))
				}
			}
			for to, want := range direct[from] {
				if got := search.Distance[to].Price(); got != want {
					t.Fatalf("from %d to %d: got %v, want %v", from, to, got, want)
				}
				if together := sets.Find(from) == sets.Find(to); together != (joined[from][to] == 0) {
					t.Fatalf("%d and %d in one set: got %v", from, to, together)
				}
			}
		}
	}
}

func table(nodes int) [][]float64 {
	rows := make([][]float64, nodes)
	for v := range rows {
		rows[v] = slices.Repeat([]float64{math.Inf(1)}, nodes)
		rows[v][v] = 0
	}
	return rows
}

func floydWarshall(d [][]float64) {
	for via := range d {
		for from := range d {
			for to := range d {
				d[from][to] = min(d[from][to], d[from][via]+d[via][to])
			}
		}
	}
}

func TestLazySortHandsOutTheShortestFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var s LazySort
	var want []float64
	for range 200 {
		want = append(want, float64(random.IntN(50)))
		s.Arcs = append(s.Arcs, Arc{Length: Length{Hi: want[len(want)-1]}})
	}
	slices.Sort(want)
	for _, rank := range []int{0, 7, 3, 8, 199, 100} {
		if got := s.At(rank).Hi; got != want[rank] {
			t.Errorf("rank %d: got %v, want %v", rank, got, want[rank])
		}
	}
}

func TestCentsSurviveBesideAHugeRate(t *testing.T) {
	huge := Length{Hi: 1e30}
	if got := huge.Plus(Length{Hi: 0.01}).Plus(huge.Negated()); got != (Length{Hi: 0.01}) {
		t.Errorf("got %v, want 0.01", got)
	}
}
