package sensitivity

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/scan"
)

// groups sorts the numbers below some count by a key.
type groups struct{ first, members []int32 }

func groupBy(count, keys int, key func(int) int32) groups {
	g := groups{make([]int32, keys+2), make([]int32, count)}
	for i := range count {
		g.first[key(i)+2]++
	}
	for k := range keys {
		g.first[k+2] += g.first[k+1]
	}
	for i := range count {
		next := &g.first[key(i)+1]
		g.members[*next] = int32(i)
		*next++
	}
	return g
}

func (g groups) of(key int32) []int32 { return g.members[g.first[key]:g.first[key+1]] }

func (n *network) indexListed() {
	for _, d := range directions {
		n.listedAt[d] = groupBy(len(n.listed), len(n.potential), func(i int) int32 { return n.listed[i].ends[d] })
	}
}

// appendArcs appends the arcs that leave a node, or going backward enter it, and whose far end is wanted.
func (n *network) appendArcs(arcs []arc, v int32, d direction, wanted func(far int32) bool) []arc {
	for _, i := range n.listedAt[d].of(v) {
		if e := &n.listed[i]; wanted(e.ends[d.opposite()]) {
			arcs = append(arcs, arc{e.length, e.ends[d.opposite()], noLane})
		}
	}
	switch {
	case d == forward && v < n.sources:
		for lane := n.in.Lanes.First[v]; lane < n.in.Lanes.First[v+1]; lane++ {
			if head := n.head(lane); wanted(head) && !n.isTaken(lane) {
				arcs = append(arcs, arc{n.laneLength(v, head, lane), head, lane})
			}
		}
	case d == backward && v >= n.sources && v < n.root:
		for _, source := range n.sourcesOf(v - n.sources) {
			if !wanted(source) {
				continue
			}
			if lane, open := n.findLane(source, v-n.sources); open && !n.isTaken(lane) {
				arcs = append(arcs, arc{n.laneLength(source, v, lane), source, lane})
			}
		}
	}
	return arcs
}

// sourcesOf returns the sources that may have a lane to a destination. Only a sparse problem pays for an index.
func (n *network) sourcesOf(destination int32) []int32 {
	const sparse = 4
	lanes := n.in.Lanes
	if sparse*lanes.Len() >= len(n.in.Sources)*len(n.in.Destinations) {
		if n.columns.members == nil {
			n.columns = groupBy(len(n.in.Sources), 1, func(int) int32 { return 0 })
		}
		return n.columns.members
	}
	if n.columns.members == nil {
		n.columns = groupBy(lanes.Len(), len(n.in.Destinations), func(lane int) int32 { return lanes.To[lane] })
		sourceOf := make([]int32, lanes.Len())
		for source := range n.sources {
			for lane := lanes.First[source]; lane < lanes.First[source+1]; lane++ {
				sourceOf[lane] = source
			}
		}
		for i, lane := range n.columns.members {
			n.columns.members[i] = sourceOf[lane]
		}
	}
	return n.columns.of(destination)
}

func (n *network) findLane(source, destination int32) (lane int32, open bool) {
	first, end := n.in.Lanes.First[source], n.in.Lanes.First[source+1]
	at, open := findRising(n.in.Lanes.To[first:end], destination, len(n.in.Destinations))
	return first + int32(at), open
}

// findRising finds a value among distinct rising ones below a limit, at once when few are missing.
func findRising(values []int32, value int32, limit int) (at int, found bool) {
	if len(values) == limit {
		return int(value), true
	}
	from := max(int(value)-(limit-len(values)), 0)
	at, found = slices.BinarySearch(values[from:min(int(value)+1, len(values))], value)
	return from + at, found
}

// tierWeight makes a tier outweigh any price in a rough reduced cost.
const tierWeight = 0x1p900

// sieve finds the few lanes that may matter by their rough reduced costs, in plain floats.
type sieve struct {
	*network
	price, tier []float64
	// columnLimits holds a limit for each destination.
	columnLimits []float64
	// margin is how far a rough reduced cost can lie from the precise one.
	margin float64
}

func (n *network) newSieve(potential []length) *sieve {
	s := &sieve{network: n, price: make([]float64, len(potential)), tier: make([]float64, len(potential))}
	for v, p := range potential {
		s.price[v], s.tier[v] = p.hi, float64(p.tier)*tierWeight
		s.margin = max(s.margin, math.Abs(p.hi))
	}
	s.margin = s.margin*0x1p-50 + 2*n.zero + 0x1p-1000
	s.columnLimits = filled(len(n.in.Destinations), math.Inf(-1))
	return s
}

// through returns a limit that lets through every lane no longer than l.
func (s *sieve) through(l length) float64 {
	return (float64(l.tier)*tierWeight + math.Abs(l.hi) + s.margin) * (1 + 0x1p-50)
}

// under returns a limit that lets through every lane shorter than l.
func (s *sieve) under(l length) float64 {
	if l == (length{}) {
		return math.Inf(-1)
	}
	return s.through(l)
}

// sift visits a source's plain lanes that are under the limit or under their destination's.
// Each visit returns the limit for the rest.
func (s *sieve) sift(source int32, limit float64, visit func(head, lane int32) float64) {
	first, end := s.in.Lanes.First[source], s.in.Lanes.First[source+1]
	row := scan.Row{
		Costs: s.in.Cost[first:end], Prices: s.price[s.sources:], Tiers: s.tier[s.sources:],
		Limits: s.columnLimits, Price: s.price[source], Tier: s.tier[source],
	}
	if len(row.Costs) == len(s.columnLimits) {
		for j := row.Next(0, limit); j < len(row.Costs); j = row.Next(j+1, limit) {
			if lane := first + int32(j); !s.isTaken(lane) {
				limit = visit(s.sources+int32(j), lane)
			}
		}
		return
	}
	for k, j := range s.in.Lanes.To[first:end] {
		value := (row.Tier - row.Tiers[j]) + ((row.Price - row.Prices[j]) + row.Costs[k])
		if lane := first + int32(k); (value < limit || value < row.Limits[j]) && !s.isTaken(lane) {
			limit = visit(s.sources+j, lane)
		}
	}
}

func filled[T any](count int, value T) []T { return slices.Repeat([]T{value}, count) }
