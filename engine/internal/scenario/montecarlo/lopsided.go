package montecarlo

import (
	"context"

	"github.com/greyhaul/greyhaul/engine/internal/lopsided"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
)

// lopsidedDraws is a chunk's use of the solver for lopsided problems.
type lopsidedDraws struct {
	// solver is nil if the problem is not of that kind.
	solver           *lopsided.Solver
	solved, declined int
}

// newLopsided leaves the smallest problems to the basis cache.
func newLopsided(in *transport.Instance) *lopsided.Solver {
	if len(in.Sources)+len(in.Destinations) <= mostCachedPlaces {
		return nil
	}
	return lopsided.New(in)
}

func (l *lopsidedDraws) reset(prices []float64) {
	if l.solved, l.declined = 0, 0; l.solver != nil {
		l.solver.Reset(prices)
	}
}

// startingPrices returns the prices of one of the first draws, if the problem is lopsided. Only speed depends on them.
func startingPrices(ctx context.Context, s *samplers, settings *Settings) []float64 {
	d := newDrawer(s, &Settings{Seed: settings.Seed})
	if newLopsided(d.instance) == nil {
		return nil
	}
	const tries = 20
	for range tries {
		if d.drawPlaces() == undecided {
			d.drawLanes()
			solver := transport.NewSolver(d.instance)
			if feasible, _ := solver.Solve(ctx); feasible {
				return lopsided.StartingPrices(d.instance, solver)
			}
			break
		}
	}
	return nil
}

// settleLopsided records a draw's plan if the solver for lopsided problems finds one. It gives up on a chunk where that is rare.
func (w *worker) settleLopsided(ctx context.Context) (solved bool, err error) {
	const patience = 4
	l := &w.lopsided
	if l.solver == nil || l.declined > patience+2*l.solved {
		return false, nil
	}
	if w.flows, solved = l.solver.Solve(w.flows[:0]); !solved {
		l.declined++
		return false, nil
	}
	if l.solved++; l.solved%certifyEvery == 1 {
		if err := l.solver.Certify(w.flows); err != nil {
			return false, err
		}
	}
	w.tally.record(w.freight()+w.sign*w.charged, w.flows)
	return true, ctx.Err()
}
