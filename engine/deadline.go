package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/greyhaul/greyhaul/engine/internal/effort"
	"github.com/greyhaul/greyhaul/engine/model"
	"github.com/greyhaul/greyhaul/engine/result"
)

// The work that can stop early gets a share of the time that is left, so that what follows it has some too.
const (
	// searchShare is for the plan, and payoffShare is what each objective alone may take of that.
	searchShare, payoffShare = 0.9, 0.5
	// searchShareBeforeStudies is for the plan if a baseline or what-ifs are still to come.
	searchShareBeforeStudies = 0.5
	// drawShare is for the draws of one stage.
	drawShare = 0.8
)

// ErrCutShort is wrapped in the error of a search that [Options.Deadline] had cut short before it failed. More time may give a plan.
var ErrCutShort = errors.New("a later time limit may help too")

// shareOfTime returns the time at which a share of what is left has passed, or zero if there is no deadline.
func (r *Result) shareOfTime(share float64) time.Time {
	if r.Options.Deadline.IsZero() {
		return time.Time{}
	}
	return time.Now().Add(time.Duration(share * float64(time.Until(r.Options.Deadline))))
}

// solveInTime finds the best plan that the deadline allows.
func (a *analysis) solveInTime(ctx context.Context) error {
	share := searchShare
	if a.hasStudies() {
		share = searchShareBeforeStudies
	}
	ctx, clock := effort.WithClock(ctx, a.shareOfTime(share))
	defer clock.Release()
	a.announce("plan")
	err := a.solveExactly(effort.WithProgress(ctx, a.progress("search")))
	if a.searchCutShort = clock.Stopped(); !a.searchCutShort || ctx.Err() != nil {
		return err
	}
	if err != nil {
		return fmt.Errorf("%w; %w", err, ErrCutShort)
	}
	a.noteCut("The time limit ended the search early. What it had not proven by then is marked as not proven.")
	return nil
}

// runInTime runs a stage until the deadline. Its draws are told to stop before that, and are kept; anything else is all or nothing.
func (a *analysis) runInTime(ctx context.Context, s stage) error {
	timed, cancel := context.WithDeadline(ctx, a.Options.Deadline)
	defer cancel()
	timed, clock := effort.WithClock(timed, a.shareOfTime(drawShare))
	defer clock.Release()

	before := *a.Result
	if timed.Err() == nil {
		err := s.run(timed, a.Result)
		keptItsDraws := err == nil && clock.Stopped()
		if timed.Err() == nil || keptItsDraws {
			return err
		}
	}
	*a.Result = before
	a.Omitted = append(a.Omitted, result.Omission{Stage: s.name, Reason: outOfTime})
	a.noteCut("%s is left out: %s.", stageTitles[s.name], outOfTime)
	return ctx.Err()
}

const outOfTime = "the time limit came first"

// noteCut records what the deadline took from the result.
func (r *Result) noteCut(format string, args ...any) {
	r.CutShort = true
	r.warn(model.NoteCutShort, format, args...)
}
