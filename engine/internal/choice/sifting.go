package choice

import (
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/feature"
	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/mip"
	"github.com/greyhaul/greyhaul/engine/internal/plan"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
)

// lanesPerPlace is how many lanes into each destination, and out of each source, join the working set in one round.
const lanesPerPlace = 8

// sifts reports whether the program is linear, with nothing but the rows of places to tie the lanes together.
func (s *structure) sifts() bool {
	return !s.features.Has(feature.Choices&^feature.SharedLimits) && len(s.links) == 0
}

// sift is column generation by sifting: it solves the linear program on a working set of lanes, and lets in those that
// its duals price below zero. It minimises the shortage, or else the goal, and offers each plan. The solution has no X.
func (s *search) sift(ofShortage bool, meter *effort.Meter) (mip.Solution, error) {
	working := make([]bool, s.p.Lanes.Len())
	for lane := range s.p.Minimum.Len() {
		working[lane] = s.p.Minimum.At(lane).High() > 0
	}
	for _, shipment := range s.relaxed.Shipments {
		working[shipment.Lane] = true
	}
	for i := 0; s.best != nil && i < len(s.best.Shipments); i++ {
		working[s.best.Shipments[i].Lane] = true
	}
	result := mip.Solution{Bound: -inf}
	for widening := lanesPerPlace; ; {
		lanes, part := s.restrict(working)
		if !s.fitsProgram(len(lanes)) {
			return result, nil
		}
		f, err := formulate(part, s.allowance, &names{})
		if err != nil {
			return result, err
		} else if ofShortage {
			f.setCosts(f.shortageCosts())
		}
		solution := mip.Solve(&f.Program, mip.Options{Meter: meter, Ties: f.ties()})
		if solution.X == nil {
			// With no duals to go by, the cheapest lanes are let in, ever more of them.
			if !solution.Proven {
				return result, meter.Context().Err()
			} else if !s.admit(working, s.layers[0].Cost, inf, widening) {
				return solution, nil
			}
			widening *= 3
			continue
		}
		shipments := f.shipments(solution.X)
		for i := range shipments {
			shipments[i].Lane = lanes[shipments[i].Lane]
		}
		if chosen := plan.Build(s.p, len(s.goal.Levels), shipments); s.offer(chosen) == nil {
			return result, plan.Unproven(plan.Check(s.p, chosen))
		}
		reduced, saving := s.price(f, solution.Duals, working, ofShortage)
		meter.Spend(30 * len(s.layers) * len(working))
		result.Bound = max(result.Bound, solution.Bound-saving)
		if ofShortage && !s.exceeds(solution.Bound, s.least) || !s.admit(working, reduced, 0, lanesPerPlace) {
			return mip.Solution{Bound: solution.Bound, Proven: true}, nil
		}
	}
}

// restrict returns the lanes of the working set, and the structure that has only those.
func (s *structure) restrict(working []bool) (lanes []int, part *structure) {
	p := *s.p
	p.Lanes = model.Lanes{First: make([]int32, len(p.Sources)+1)}
	for i := range p.Sources {
		for lane, end := s.p.Lanes.Of(i); lane < end; lane++ {
			if working[lane] {
				lanes = append(lanes, lane)
			}
		}
		p.Lanes.First[i+1] = int32(len(lanes))
	}
	p.Lanes.To = pick(s.p.Lanes.To, lanes)
	narrow := func(layers []*transport.Instance) (narrowed []*transport.Instance) {
		for _, whole := range layers {
			in := *whole
			in.Lanes, in.Cost, in.Capacity, in.Minimum = p.Lanes, pick(in.Cost, lanes), pick(in.Capacity, lanes), pick(in.Minimum, lanes)
			narrowed = append(narrowed, &in)
		}
		return narrowed
	}
	part = new(*s)
	part.p, part.from, part.layers = &p, pick(s.from, lanes), narrow(s.layers)
	part.layersFor = func(goal plan.Goal) []*transport.Instance { return narrow(s.layersFor(goal)) }
	return lanes, part
}

// pick returns some elements of a list that may be nil.
func pick[T any](all []T, indices []int) (some []T) {
	for i := 0; i < len(indices) && all != nil; i++ {
		some = append(some, all[indices[i]])
	}
	return some
}

// price returns the reduced cost of each lane outside the working set, for a unit that is
// added at the level where it gains most, and the most that all those lanes together could save.
func (s *structure) price(f *formulation, duals []float64, working []bool, free bool) (reduced []float64, saving float64) {
	sources, largest := len(s.p.Sources), 0.0
	places := make([][]float64, len(s.layers))
	for k := range places {
		places[k] = make([]float64, sources+len(s.p.Destinations))
	}
	for row, l := range f.names.rows {
		switch largest = max(largest, math.Abs(duals[row])); l.kind {
		case "supply":
			places[l.level][l.index] += duals[row]
		case "demand":
			if places[l.level][sources+l.index] = duals[row]; s.hubAt[l.index] != none {
				places[l.level][s.p.Hubs[s.hubAt[l.index]].Source] -= duals[row]
			}
		case "throughput":
			for _, hub := range s.p.Hubs {
				if hub.Shared && s.p.Sources[hub.Source].Name == s.p.Sources[l.index].Name {
					places[l.level][hub.Source] += duals[row]
				}
			}
		}
	}
	reduced = make([]float64, len(working))
	for lane, to := range s.p.Lanes.To {
		worth, size := 0.0, 0.0
		for k := s.top(); k >= 0 && !working[lane]; k-- {
			from, at, cost := places[k][s.from[lane]], places[k][sources+int(to)], s.layers[k].Cost[lane]
			if worth, size = worth+from+at, size+math.Abs(from)+math.Abs(at); free {
				cost = 0
			}
			if cost-worth < float64(-1e-11*size)-float64(1e-14*largest) {
				reduced[lane] = min(reduced[lane], cost-worth)
			}
		}
		if reduced[lane] < 0 {
			saving -= float64(reduced[lane] * s.laneLimit(s.top(), lane))
		}
	}
	return reduced, saving
}

// admit adds to the working set the lanes of each place whose keys are least and below a limit. It reports whether there were any.
func (s *structure) admit(working []bool, keys []float64, limit float64, most int) bool {
	var wanted []int
	for lane, key := range keys {
		if !working[lane] && key < limit {
			wanted = append(wanted, lane)
		}
	}
	sources := int32(len(s.p.Sources))
	ends := graph.NewAdjacency(len(s.p.Sources)+len(s.p.Destinations), 2*len(wanted), func(end int) int32 {
		if lane := wanted[end/2]; end%2 == 1 {
			return sources + s.p.Lanes.To[lane]
		}
		return s.from[wanted[end/2]]
	})
	var lanes []int
	for place := range sources + int32(len(s.p.Destinations)) {
		lanes = lanes[:0]
		for _, end := range ends.Of(place) {
			lanes = append(lanes, wanted[end/2])
		}
		// Tied lanes are taken from a different one on at each place, or all places would take the same few.
		turn := int(place) * most % max(len(lanes), 1)
		for _, lane := range sortedBy(slices.Concat(lanes[turn:], lanes[:turn]), func(lane int) float64 { return keys[lane] })[:min(most, len(lanes))] {
			working[lane] = true
		}
	}
	return len(wanted) > 0
}
