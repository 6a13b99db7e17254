package scenario

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/greyhaul/greyhaul/engine/internal/scenario/worst"
	"github.com/greyhaul/greyhaul/engine/internal/transport"
	"github.com/greyhaul/greyhaul/engine/result"
)

// laneBudget limits the workers on a large problem: each holds about 100 bytes a lane.
const laneBudget = 5_000_000

// sweep works through the alpha-cuts as a pipeline. Each cut's search starts from the worst scenario of the cut
// inside it, so that the cuts nest. Its best case and its bounds wait for nothing, and run beside the others' searches.
type sweep struct {
	widest  *openCut
	charges []transport.Charge
	cuts    []result.Cut
	// points holds each cut's worst scenario, or nil, once its channel in searched is closed.
	points          []*worst.Point
	searched        []chan struct{}
	largestShortage float64

	progress  func(done, total int64)
	reporting sync.Mutex
	done      int64
}

func newSweep(widest *openCut, steps int, charges []transport.Charge, progress func(done, total int64)) *sweep {
	s := &sweep{widest: widest, charges: charges, progress: progress, cuts: make([]result.Cut, steps+1), points: make([]*worst.Point, steps+2)}
	for range s.points {
		s.searched = append(s.searched, make(chan struct{}))
	}
	// Nothing lies inside the narrowest cut.
	close(s.searched[steps+1])
	return s
}

func (s *sweep) run(ctx context.Context, workers int) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(min(workers, laneBudget/max(s.widest.Lanes.Len(), 1)), 1))
	start := func(task func() error) {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error in the cost range: %v", cause)
				}
			}()
			if err := ctx.Err(); err != nil {
				return err
			}
			return task()
		})
	}
	for step := len(s.cuts) - 1; step >= 0; step-- {
		start(func() error { return s.solveCut(ctx, step) })
	}
	start(func() (err error) {
		s.largestShortage, err = largestShortage(ctx, s.widest.Problem)
		return err
	})
	return group.Wait()
}

func (s *sweep) solveCut(ctx context.Context, step int) (err error) {
	c, effort := s.widest, widestEffort
	if step > 0 {
		narrower := s.widest.cut
		narrower.alpha, effort = float64(step)/alphaSteps, innerEffort
		if c, err = open(ctx, narrower); err != nil {
			return err
		}
	}
	select {
	case <-s.searched[step+1]:
	case <-ctx.Done():
		return ctx.Err()
	}
	s.cuts[step], err = c.findWorst(ctx, effort, s.points[step+1], func(found *worst.Point) {
		s.points[step] = found
		close(s.searched[step])
	})
	if err != nil {
		return err
	}
	c.addCharges(&s.cuts[step], s.charges)
	s.reporting.Lock()
	defer s.reporting.Unlock()
	if s.done++; s.progress != nil {
		s.progress(s.done, int64(len(s.cuts)))
	}
	return nil
}
