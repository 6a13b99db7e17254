package worst

import (
	"context"
	"math"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/model"
)

const (
	// A closure may have closureGrowth times the lanes of its box, or smallClosure if that is more.
	closureGrowth, smallClosure = 4, 250_000
	// closureWork bounds the sources times the lanes.
	closureWork = 200_000_000
)

// closure is the metric closure. Where no lane has a limit, goods take shortest paths, so a network is the
// two-sided box with a lane for each of those, and the stronger proofs for such boxes apply. It keeps
// all places, the transit nodes as destinations with no lane. It returns nil if that cannot be done, or is too much work.
func (b *Box) closure(ctx context.Context) *Box {
	sources, destinations := b.sources(), len(b.Places)-b.sources()
	if b.Transit == 0 && !b.Parallel || b.LowCapacity != nil || b.LowMinimum != nil || b.gainsInTransit() {
		return nil
	}
	closed := &Box{Places: b.Places, Lanes: model.Lanes{First: []int32{0}}}
	search, distance := graph.NewDijkstra(b.Transit), make([]float64, destinations)
	// leave relaxes the lanes of a row. Only the transit nodes need a queue.
	work := 0
	leave := func(row int, here graph.Length) {
		first, end := b.Lanes.Of(row)
		for k, to := range b.Lanes.To[first:end] {
			if cost := b.Cost[first+k]; int(to) < b.Transit {
				search.Relax(to, here.Plus(graph.Length{Hi: cost}))
			} else {
				distance[to] = lesser(distance[to], here.Hi+cost)
			}
		}
		work += end - first
	}
	for source := range sources {
		if first, end := b.Lanes.Of(source); first < end {
			for j := range distance {
				distance[j] = math.Inf(1)
			}
			search.Reset()
			leave(source, graph.Length{})
			for v, ok := search.Next(); ok; v, ok = search.Next() {
				leave(sources+int(v), search.Distance[v])
			}
			closed.appendLanes(distance)
			work += destinations
		}
		closed.Lanes.First = append(closed.Lanes.First, int32(len(closed.Cost)))
		if work > closureWork || len(closed.Cost) > max(closureGrowth*b.Lanes.Len(), smallClosure) || ctx.Err() != nil {
			return nil
		}
	}
	return closed
}

func (b *Box) appendLanes(distance []float64) {
	for j, cost := range distance {
		if !math.IsInf(cost, 1) {
			b.Lanes.To, b.Cost = append(b.Lanes.To, int32(j)), append(b.Cost, cost)
		}
	}
}

// gainsInTransit reports whether a lane between two transit nodes has a negative cost, as a cycle that gains must have.
func (b *Box) gainsInTransit() bool {
	for lane := int(b.Lanes.First[b.sources()]); lane < b.Lanes.Len(); lane++ {
		if b.Cost[lane] < 0 && int(b.Lanes.To[lane]) < b.Transit {
			return true
		}
	}
	return false
}
