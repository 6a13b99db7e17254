// Package regret says how much money rides on each uncertain rate: the maximum regret of keeping
// the central plan if that rate alone went to an end of its range, found by solving again from the last basis.
// A rate that stands on several arcs moves on all of them, and has one stake.
package regret

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/graph"
	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/result"
)

const (
	// leastLanes always get their stake. More do while one could still be among that many largest, and work is left.
	leastLanes = 50
	// work is the most to spend on solves, in the units of [network.Graph.SolveWork].
	work = 5_000_000
)

// candidate is a rate that is fragile on some lane.
type candidate struct {
	// lane is the one on which it is most fragile. arcs holds all that it stands on, and quantity is what they carry.
	lane     int
	arcs     []int32
	quantity float64
	// shifts holds how far their cost moves at each end of the rate, or 0 where the plan is known to stay optimal.
	shifts [2]float64
	// bound is how far the rate passes its range, times all that could move, added over its lanes.
	// For a rate on one lane, no more can be at stake.
	bound float64
}

// warmSolver solves an instance again from its last basis, after its costs have changed in place.
type warmSolver interface {
	Solve(context.Context) (feasible bool, err error)
	Total() float64
}

func newSolver(ctx context.Context, n *network.Network, in *network.Instance) (warmSolver, error) {
	if n.Class() == network.Flow {
		return mincost.NewSolver(in), nil
	}
	program, err := linear.NewFromFlow(ctx, in, linear.LimitsAt(n, n.Central(), nil))
	return &repricer{Program: program}, err
}

// repricer settles a program's shortage only once, since no rate can change that.
type repricer struct {
	*linear.Program
	isSolved bool
}

func (r *repricer) Solve(ctx context.Context) (feasible bool, err error) {
	if r.isSolved {
		return r.Reprice(ctx)
	}
	r.isSolved, err = r.Program.Solve(ctx)
	return r.isSolved, err
}

// Stakes returns the stakes of the fragile rates that could matter most, largest first.
// The instance is n at central values, and s the sensitivity of its optimal plan.
func Stakes(ctx context.Context, n *network.Network, in *network.Instance, s *result.Sensitivity) ([]result.Stake, error) {
	own := *in
	own.Cost = slices.Clone(in.Cost)
	shiftCosts := func(arcs []int32, by float64) {
		for _, arc := range arcs {
			own.Cost[arc] = in.Cost[arc] + by
		}
	}
	solver, err := newSolver(ctx, n, &own)
	if err != nil {
		return nil, err
	}
	if _, err := solver.Solve(ctx); err != nil {
		return nil, err
	}
	central := solver.Total()
	affordable := work / in.SolveWork()
	var stakes []result.Stake
	for k, c := range candidates(n, in, s) {
		if k >= leastLanes && (k >= affordable || c.bound <= stakes[leastLanes-1].Amount) {
			break
		}
		stake := result.Stake{Lane: c.lane, Repeated: len(c.arcs) > 1}
		for _, shift := range c.shifts {
			if shift == 0 {
				continue
			}
			shiftCosts(c.arcs, shift)
			switch _, err := solver.Solve(ctx); {
			case errors.Is(err, mincost.ErrUnbounded):
				stake.Amount = math.Inf(1)
				if solver, err = newSolver(ctx, n, &own); err != nil {
					return nil, err
				}
			case err != nil:
				return nil, err
			default:
				stake.Amount = max(stake.Amount, difference(central+float64(shift*c.quantity), solver.Total()))
			}
		}
		shiftCosts(c.arcs, 0)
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

// candidates returns the fragile rates by falling bound.
func candidates(n *network.Network, in *network.Instance, s *result.Sensitivity) []candidate {
	entering, leaving := ceilings(in)
	list := make([]candidate, len(s.Fragile))
	for k, lane := range s.Fragile {
		from, to := in.Ends(lane)
		list[k] = onOneLane(n, lane, s.Lanes.At(lane), min(entering[from], leaving[to], in.BoundsOf(lane).Ceiling))
	}
	if n.Objectives[0].Rates.Entry != nil {
		list = byRate(n, s, list)
	}
	slices.SortFunc(list, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.bound, a.bound), a.lane-b.lane) })
	return list
}

// shiftsOf returns how far a lane's cost moves when its rate goes to its low and its high end.
func shiftsOf(n *network.Network, lane int) [2]float64 {
	ref := n.Objectives[0].Rates.Ref(lane)
	rate, sign := n.Number(ref), 1.0
	if n.Earns(ref) {
		sign = -1
	}
	return [2]float64{sign * (rate.Low() - rate.Central()), sign * (rate.High() - rate.Central())}
}

// onOneLane returns the candidate of a lane that can carry no more than most, as if its rate were its own.
func onOneLane(n *network.Network, lane int, r result.LaneRange, most float64) candidate {
	c := candidate{lane: lane, arcs: []int32{int32(lane)}, quantity: r.Quantity, shifts: shiftsOf(n, lane)}
	rate := n.Number(n.Objectives[0].Rates.Ref(lane))
	for end, past := range [...]float64{r.Min - rate.Low(), rate.High() - r.Max} {
		switch {
		case past <= 0:
			c.shifts[end] = 0
		case c.shifts[end] < 0:
			c.bound = max(c.bound, past*(most-r.Quantity))
		default:
			c.bound = max(c.bound, past*r.Quantity)
		}
	}
	return c
}

// byRate merges the candidates of lanes that share a rate.
func byRate(n *network.Network, s *result.Sensitivity, lanes []candidate) (merged []candidate) {
	rates := &n.Objectives[0].Rates
	// Lanes with no rate, whose entry is None, come first.
	arcsOf := graph.NewAdjacency(n.Lists[rates.List].Numbers.Len()+1, n.Table.Len(), func(arc int) int32 { return rates.Entry[arc] + 1 })
	index := map[int32]int{}
	for _, c := range lanes {
		entry := rates.Entry[c.lane]
		if k, known := index[entry]; known {
			merged[k].bound += c.bound
			continue
		}
		c.arcs = arcsOf.Of(entry + 1)
		if len(c.arcs) > 1 {
			// One lane's range says nothing of a move on all of them.
			c.shifts, c.quantity = shiftsOf(n, c.lane), 0
			for _, arc := range c.arcs {
				c.quantity += s.Lanes.At(int(arc)).Quantity
			}
		}
		index[entry], merged = len(merged), append(merged, c)
	}
	return merged
}

// ceilings returns the most that the links can bring to each node, and take from it.
func ceilings(in *network.Instance) (entering, leaving []float64) {
	entering, leaving = make([]float64, in.Nodes+1), make([]float64, in.Nodes+1)
	add := func(link int, most float64) {
		l := in.Links[link]
		leaving[l.From] += most
		entering[l.To] += most
	}
	for link, b := range in.Bounds {
		if !in.Inner(link) {
			add(link, b.Ceiling)
		}
	}
	shipped := min(leaving[in.Root()], entering[in.Root()])
	for link, b := range in.Bounds {
		if in.Inner(link) {
			add(link, min(b.Ceiling, shipped))
		}
	}
	return entering, leaving
}
