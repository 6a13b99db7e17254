// Package montecarlo draws every uncertain number of a network, solves each
// draw to optimality for the first objective, and sums up the results in bounded memory.
//
// Draws come in chunks whose size depends on their number alone. Each chunk has its own random
// stream and its own solver, and chunks are merged in order, so the workers change no answer.
package montecarlo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/linear"
	"github.com/greyhaul/greyhaul/engine/internal/network"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
	"golang.org/x/sync/errgroup"
)

const (
	// mostMainLanes is how many lanes get a histogram.
	mostMainLanes = 12
	// A run is split into usualChunks chunks, as far as these sizes allow. A chunk's first solve is a cold one.
	usualChunks, smallestChunk, largestChunk = 32, 10, 8192
	// fewestDraws is the least that is worth reporting, unless the user asks for fewer.
	fewestDraws = 20
	// laneBudget limits the workers on a large problem: each holds about 40 bytes a lane.
	laneBudget = 25_000_000
)

// Settings steers a simulation.
type Settings struct {
	Draws   int64
	Seed    uint64
	Workers int
	// Correlation is, for rates, supplies and demands, from 0 for independent draws to 1 for numbers that move as one.
	Correlation [groups]float64
	// Central is the plan at central values. Its largest shipments are the main lanes.
	Central []model.Shipment
	// Charges are drawn too, and added to every total.
	Charges []network.Charge
	// Progress, if set, is told how many draws are done. Calls do not overlap.
	Progress func(done, total int64)
}

// DefaultDraws returns the number of draws that suits a network's size.
func DefaultDraws(n *network.Network) int64 {
	const budget = 120_000_000
	size := int64(n.SolveWork())
	if len(n.Groups) > 0 || len(n.LeastFreights) > 0 {
		size += programWork(n)
	}
	for _, draws := range [...]int64{10_000, 5000, 2000, 1000, 500, 200, 100, 50} {
		if draws*size <= budget {
			return draws
		}
	}
	return fewestDraws
}

// errOutOfTime ends a run at the first chunk that the clock cut short, so that the tally holds the first draws and no others.
var errOutOfTime = errors.New("out of time")

// Run simulates a network whose groups, if it has any, are limits alone. If the context's clock runs out, it returns fewer draws.
func Run(ctx context.Context, n *network.Network, s Settings) (*result.Simulation, error) {
	if n.Class() == network.MixedInteger {
		return nil, network.ErrNoFlow
	}
	r := newSimulator(ctx, n, s)
	if n.Class() == network.Linear {
		var err error
		if r.startingBasis, err = linear.CentralBasis(ctx, n); err != nil {
			return nil, err
		}
	}
	r.turns = make([]chan struct{}, max(min(int64(s.Workers), r.chunks, int64(laneBudget/max(n.Table.Len(), 1))), 1))
	for w := range r.turns {
		r.turns[w] = make(chan struct{}, 1)
	}
	r.turns[0] <- struct{}{}
	group, ctx := errgroup.WithContext(ctx)
	for w := range r.turns {
		group.Go(func() error { return r.work(ctx, w) })
	}
	if err := group.Wait(); err != nil && !r.endedInGoodOrder(ctx, err) {
		return nil, err
	}
	return r.tally.simulation(), nil
}

// endedInGoodOrder reports whether an error is only the lack of time, and leaves a fair sample in the tally.
// A slow draw may pass the context's deadline too, which costs its chunk but not those before it.
func (r *simulator) endedInGoodOrder(ctx context.Context, err error) bool {
	if errors.Is(err, errOutOfTime) {
		return true
	}
	fair := r.order == nil && r.tally.draws() >= fewestDraws
	return fair && errors.Is(err, context.DeadlineExceeded) && effort.ClockOf(ctx).MustStop()
}

type simulator struct {
	Settings
	samplers *samplers
	screen   screen
	// startingPrices is what each chunk of a lopsided network starts from. It may be nil.
	startingPrices []float64
	// startingBasis is the same for a network with limits.
	startingBasis linear.Basis
	// order lists the draws as they are solved. It is nil if they go by number.
	order             []int64
	chunkSize, chunks int64
	// turns has a channel for each worker. One token goes round them, and its holder may use the tally.
	turns []chan struct{}
	tally *tally
}

func newSimulator(ctx context.Context, n *network.Network, s Settings) *simulator {
	lanes := n.Table.Len()
	r := &simulator{Settings: s, samplers: samplersOf(n, s.Charges...), screen: screenOf(n), tally: newTally(lanes, mainLanes(lanes, s.Central))}
	r.startingPrices, r.order = r.findStartingPrices(ctx), orderByTightness(r.samplers, &s)
	r.chunkSize = min(max(s.Draws/usualChunks, smallestChunk), largestChunk)
	r.chunks = (s.Draws-1)/r.chunkSize + 1
	return r
}

// work solves every chunk that falls to one worker.
func (r *simulator) work(ctx context.Context, index int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in the simulation: %v", cause)
		}
	}()
	w := r.newWorker()
	for chunk := int64(index); chunk < r.chunks; chunk += int64(len(r.turns)) {
		if err := w.runChunk(ctx, streamOf(r.Seed, chunk), chunk*r.chunkSize, min(r.chunkSize, r.Draws-chunk*r.chunkSize)); err != nil {
			return err
		}
		select {
		case <-r.turns[index]:
		case <-ctx.Done():
			return ctx.Err()
		}
		r.tally.merge(w.chunk)
		if r.Progress != nil {
			r.Progress(r.tally.draws(), r.Draws)
		}
		if r.tally.draws() < min((chunk+1)*r.chunkSize, r.Draws) {
			return errOutOfTime
		}
		r.turns[(index+1)%len(r.turns)] <- struct{}{}
	}
	return nil
}

// mainLanes returns all lanes if they are few, and else those that carry most in the central plan.
func mainLanes(all int, central []model.Shipment) (lanes []int) {
	if all <= mostMainLanes {
		for lane := range all {
			lanes = append(lanes, lane)
		}
		return lanes
	}
	largest := slices.Clone(central)
	slices.SortStableFunc(largest, func(a, b model.Shipment) int { return cmp.Compare(b.Quantity[0], a.Quantity[0]) })
	for _, s := range largest[:min(len(largest), mostMainLanes)] {
		lanes = append(lanes, s.Lane)
	}
	return lanes
}
