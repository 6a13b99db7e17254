// Package regret says how much money rides on each uncertain rate: the maximum regret of keeping
// the central plan if that rate alone went to an end of its range, found by solving again from the last basis.
package regret

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

const (
	// leastLanes always get their stake. More do while one could still be among that many largest, and work is left.
	leastLanes = 50
	// work is the most lanes to price in all, with a place counting as lanesPerPlace.
	work, lanesPerPlace = 5_000_000, 25
)

// candidate is a fragile lane.
type candidate struct {
	lane     int
	quantity float64
	// shifts holds how far its cost moves at each end of its rate, or 0 where the plan stays optimal.
	shifts [2]float64
	// bound is the most that can be at stake: how far the rate passes its range, times all that could move.
	bound float64
}

// Stakes returns the stakes of the fragile lanes that could matter most, largest first.
// The instance is p at central values, and s the sensitivity of its optimal plan.
func Stakes(ctx context.Context, p *model.Problem, in *transport.Instance, s *result.Sensitivity) ([]result.Stake, error) {
	own := *in
	own.Cost = slices.Clone(in.Cost)
	solver := transport.NewSolver(&own)
	if _, err := solver.Solve(ctx); err != nil {
		return nil, err
	}
	central := solver.Total()
	affordable := work / (len(in.Cost) + lanesPerPlace*(len(in.Sources)+len(in.Destinations)))
	var stakes []result.Stake
	for k, c := range candidates(p, in, s) {
		if k >= leastLanes && (k >= affordable || c.bound <= stakes[leastLanes-1].Amount) {
			break
		}
		stake := result.Stake{Lane: c.lane}
		for _, shift := range c.shifts {
			if shift == 0 {
				continue
			}
			own.Cost[c.lane] = in.Cost[c.lane] + shift
			switch _, err := solver.Solve(ctx); {
			case errors.Is(err, transport.ErrUnbounded):
				stake.Amount, solver = math.Inf(1), transport.NewSolver(&own)
			case err != nil:
				return nil, err
			default:
				stake.Amount = max(stake.Amount, difference(central+float64(shift*c.quantity), solver.Total()))
			}
		}
		own.Cost[c.lane] = in.Cost[c.lane]
		at, _ := slices.BinarySearchFunc(stakes, stake, func(a, b result.Stake) int { return cmp.Or(cmp.Compare(b.Amount, a.Amount), a.Lane-b.Lane) })
		stakes = slices.Insert(stakes, at, stake)
	}
	return stakes, nil
}

// difference returns kept − replanned, without the digits that rounding in the two totals has spoilt.
func difference(kept, replanned float64) float64 {
	size := max(math.Abs(kept), math.Abs(replanned))
	if size < 1e-100 {
		return 0
	}
	perUnit := math.Pow10(12 - int(math.Ceil(math.Log10(size))))
	return math.Round((kept-replanned)*perUnit) / perUnit
}

// candidates returns the fragile lanes by falling bound.
func candidates(p *model.Problem, in *transport.Instance, s *result.Sensitivity) []candidate {
	sends, takes := ceilings(in)
	costPerRate := 1.0
	if p.Maximizes(0) && !p.Priced {
		costPerRate = -1
	}
	list := make([]candidate, len(s.Fragile))
	for k, lane := range s.Fragile {
		r, rate := s.Lanes.At(lane), p.Objectives[0].Rates.At(lane)
		from, to := in.Lanes.Ends(lane)
		most := min(sends[from], takes[to])
		if in.Capacity != nil {
			most = min(most, in.Capacity[lane])
		}
		c := candidate{lane: lane, quantity: r.Quantity}
		for end, past := range [...]float64{r.Min - rate.Low(), rate.High() - r.Max} {
			if past <= 0 {
				continue
			}
			c.shifts[end] = costPerRate * (rate.Level(end, 2) - r.Rate)
			movable := r.Quantity
			if c.shifts[end] < 0 {
				movable = most - r.Quantity
			}
			c.bound = max(c.bound, past*movable)
		}
		list[k] = c
	}
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.bound, a.bound), a.lane-b.lane) })
	return list
}

// ceilings returns the most that can leave each source and reach each destination.
func ceilings(in *transport.Instance) (sends, takes []float64) {
	var supply, demand float64
	for _, b := range in.Sources {
		sends, supply = append(sends, b.Ceiling), supply+b.Ceiling
	}
	for _, b := range in.Destinations {
		takes, demand = append(takes, b.Ceiling), demand+b.Ceiling
	}
	for _, hub := range in.Hubs {
		sends[hub.Source] = min(hub.Throughput, supply, demand)
		takes[hub.Destination] += sends[hub.Source]
	}
	return sends, takes
}
