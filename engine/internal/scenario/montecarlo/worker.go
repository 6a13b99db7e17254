package montecarlo

import (
	"context"
	"errors"

	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// certifyEvery is how many solved draws of a chunk pass between certificates, starting with the first.
const certifyEvery = 256

// worker solves chunks of draws.
type worker struct {
	*drawer
	tally  *chunkTally
	sign   float64
	solver *transport.Solver
	solved int
	flows  []transport.Flow
}

// runChunk fills the tally with a chunk's draws. Which of several tied plans comes out depends
// on the solves before it, so each chunk starts with a new solver.
func (w *worker) runChunk(ctx context.Context, random stream, draws int64) error {
	w.random, w.solver, w.solved = random, nil, 0
	w.tally.reset()
	for range draws {
		o := w.drawPlaces()
		if o == undecided {
			w.drawLanes()
			var err error
			if o, err = w.solve(ctx); err != nil {
				return err
			}
		}
		w.tally.counts[o]++
	}
	return ctx.Err()
}

func (w *worker) solve(ctx context.Context) (outcome, error) {
	if w.solver == nil {
		w.solver = transport.NewSolver(w.instance)
	}
	feasible, err := w.solver.Solve(ctx)
	switch {
	case err != nil && errors.Is(err, transport.ErrUnbounded):
		w.solver = nil
		return unbounded, nil
	case !feasible:
		return infeasible, err
	}
	if w.solved++; w.solved%certifyEvery == 1 {
		if err := errors.Join(w.solver.Certify(), ctx.Err()); err != nil {
			return undecided, err
		}
	}
	if w.solver.Shortage() > 0 {
		return short, nil
	}
	w.flows = w.solver.AppendFlows(w.flows[:0])
	total := 0.0
	for i := range w.flows {
		total += float64(w.sign * w.instance.Cost[w.flows[i].Lane] * w.flows[i].Quantity)
	}
	w.tally.record(total, w.flows)
	return met, nil
}
