package montecarlo

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/internal/mincost"
	"github.com/greyhaul/greyhaul/engine/internal/network"
)

// certifyEvery is how many solved draws of a chunk pass between certificates, starting with the first.
const certifyEvery = 256

// drawSolver finds the optimum of a drawer's current instance, starting from the last one.
type drawSolver interface {
	// reset forgets all solves.
	reset()
	// solve fills in the optimum if the outcome is met or shortAtCost. It returns undecided to leave the draw to the next solver.
	solve(ctx context.Context, into *optimum) (outcome, error)
}

// optimum is a draw's least cost, and the table's used arcs.
type optimum struct {
	cost  float64
	flows []mincost.Flow
}

// worker solves chunks of draws.
type worker struct {
	*simulator
	drawer *drawer
	// solvers are tried in turn. The last takes every draw.
	solvers []drawSolver
	optimum optimum
	chunk   *chunkTally
}

func (r *simulator) newWorker() *worker {
	w := &worker{
		simulator: r, drawer: newDrawer(r.samplers, &r.Settings),
		chunk: newChunkTally(len(r.tally.lanes), r.tally.mainLanes, r.chunkSize),
	}
	if r.samplers.network.Class() == network.Linear {
		w.solvers = []drawSolver{newLimitedDraws(w.drawer, r.startingBasis)}
		return w
	}
	if solver := newLopsided(w.drawer.instance); solver != nil {
		w.solvers = append(w.solvers, &lopsidedDraws{solver: solver, in: w.drawer.instance, prices: r.startingPrices})
	}
	w.solvers = append(w.solvers, &simplexDraws{in: w.drawer.instance})
	return w
}

// runChunk tallies a chunk's draws. Which of several tied plans comes out depends
// on the solves before it, so each chunk starts afresh.
func (w *worker) runChunk(ctx context.Context, random stream, first, draws int64) error {
	w.drawer.random = random
	for _, solver := range w.solvers {
		solver.reset()
	}
	w.chunk.reset()
	clock := effort.ClockOf(ctx)
	for k := range draws {
		// The first of some sorted draws are no fair sample.
		if w.order == nil && first+k >= fewestDraws && clock.MustStop() {
			break
		}
		o, err := w.runDraw(ctx, w.numberAt(first+k))
		if err != nil {
			return err
		}
		w.chunk.counts[o]++
	}
	return ctx.Err()
}

// runDraw finds a draw's outcome, and records its plan if that counts among the totals.
func (w *worker) runDraw(ctx context.Context, number int64) (o outcome, err error) {
	d := w.drawer
	d.begin(number)
	d.drawRootBounds()
	if o = w.screen.outcomeOf(d.instance); o != undecided {
		return o, nil
	}
	if err := ctx.Err(); err != nil {
		return undecided, err
	}
	d.drawRest()
	for _, solver := range w.solvers {
		if o, err = solver.solve(ctx, &w.optimum); o != undecided || err != nil {
			break
		}
	}
	if (o == short || o == infeasible) && err == nil && d.network.Concessions != nil {
		o, err = d.solveFallen(ctx, &w.optimum)
	}
	if o == met || o == shortAtCost {
		total := w.optimum.cost + d.charged
		if d.network.Objectives[0].Maximize {
			total = 0 - total
		}
		w.chunk.record(total, w.optimum.flows)
	}
	return o, err
}
