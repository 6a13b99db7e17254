package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
)

// Tally counts the problems of a batch.
type Tally struct {
	Problems, WithPlan, Unchanged int
	// Missed counts the files that a run which was cut short did not get to.
	Missed int
	// Summary is the summary's path, if it was written.
	Summary string
}

// Solve solves the files and folders, and answers in path order. When ctx ends it
// keeps what is finished, and brings the summary up to date before it returns.
func Solve(ctx context.Context, paths []string, config Config) (Tally, error) {
	listing := inputs.Find(paths, config.Out)
	if config.Prune { // a missing path then names reports to remove, and is no error
		listing.Units = slices.DeleteFunc(listing.Units, func(unit inputs.Unit) bool { return errors.Is(unit.Err, fs.ErrNotExist) })
	}
	if len(listing.Units) == 0 && !outdir.IsOutputFolder(config.Out) {
		return Tally{}, ErrNoInputs
	}
	r, err := open(config, listing)
	if err != nil {
		return Tally{}, err
	}
	census := r.takeCensus(paths)
	r.warnOfAbsence(census)
	gone := census.gone
	if len(listing.Units)+len(gone)+len(census.away) == 0 {
		return Tally{}, errors.Join(ErrNoInputs, r.close())
	}
	tasks := make([]*task, len(listing.Units))
	for i := range tasks {
		tasks[i] = r.admit(&listing.Units[i], gone)
	}
	var retireErr error
	for _, entry := range gone {
		retireErr = cmp.Or(retireErr, r.retire(ctx, entry))
	}

	queue := &answerQueue{run: r, results: make([]*finished, len(tasks))}
	solveErr := r.solveAll(ctx, tasks, queue)
	answerErr := queue.flush()
	var summaryErr error
	queue.tally.Summary, summaryErr = r.writeSummary(ctx, queue.standings(tasks), r.missedRows(tasks))
	if r.dir.State.Trouble != "" && solveErr == nil {
		r.warnOfStrays()
	}
	return queue.tally, cmp.Or(solveErr, answerErr, queue.diskErr, retireErr, summaryErr, r.close())
}

func (r *run) solveAll(ctx context.Context, tasks []*task, queue *answerQueue) (err error) {
	err = forEach(ctx, len(tasks), 2*r.Jobs, func(ctx context.Context, i int) error {
		if r.Force {
			return nil
		}
		if entry := r.unchanged(ctx, tasks[i]); entry != nil {
			return queue.add(i, &finished{task: tasks[i], entry: entry, unchanged: true})
		}
		return nil
	})
	var changed []int
	var work int64
	for i, t := range tasks {
		if queue.results[i] == nil {
			changed, work = append(changed, i), work+t.work()
		}
	}
	r.Log.Info("started", "files", len(tasks), "unchanged", len(tasks)-len(changed), "out", r.Out)
	if err != nil || len(changed) == 0 {
		return err
	}

	if r.Connect != nil {
		var remote Remote
		if remote, err = r.Connect(ctx, r.dir.State.ID); err != nil {
			return err
		}
		defer func() { remote.Close(err == nil) }()
		r.solver = remote
	}
	r.Observer.Expect(len(changed), work)
	// Publishing mostly waits for the disk, so it goes on beside the solving, and many files share each sync.
	const mostPublishing = 128
	publishing, ctx := errgroup.WithContext(ctx)
	publishing.SetLimit(mostPublishing)
	var done atomic.Int64
	err = forEach(ctx, len(changed), r.solver.Window(), func(solving context.Context, n int) error {
		t := tasks[changed[n]]
		publish, err := r.solve(solving, t, len(changed)-int(done.Load()))
		if err != nil {
			return err
		}
		done.Add(1)
		publishing.Go(func() error {
			result := publish(ctx)
			r.Observer.Finish(t.work())
			return queue.add(changed[n], result)
		})
		return nil
	})
	return cmp.Or(publishing.Wait(), err)
}

// forEach calls do for 0 to count-1, in order and so many at once, until one fails or ctx ends.
func forEach(ctx context.Context, count, atOnce int, do func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(atOnce, count) {
		group.Go(func() error {
			for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := do(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// answerQueue passes on answers in path order, whatever the order in which files finish.
type answerQueue struct {
	*run
	mu      sync.Mutex
	results []*finished
	next    int
	tally   Tally
	diskErr error
	err     error // the observer's
}

func (q *answerQueue) add(i int, result *finished) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.results[i] = result
	for ; q.next < len(q.results) && q.results[q.next] != nil; q.next++ {
		q.pass(q.results[q.next])
	}
	return q.err
}

// flush passes on what finished behind a file that did not.
func (q *answerQueue) flush() error {
	for _, result := range q.results[q.next:] {
		if result == nil {
			q.tally.Missed++
		} else {
			q.pass(result)
		}
	}
	return q.err
}

func (q *answerQueue) pass(result *finished) {
	if result.diskErr != nil && q.diskErr == nil {
		q.diskErr = fmt.Errorf("cannot write to %s: %w", q.Out, result.diskErr)
	}
	for _, answer := range q.answers(result) {
		q.tally.Problems++
		if answer.Status.HasPlan() {
			q.tally.WithPlan++
		}
		if answer.Unchanged {
			q.tally.Unchanged++
		}
		if q.err == nil {
			q.err = q.Observer.Answer(answer)
		}
	}
}

func (q *answerQueue) standings(tasks []*task) map[string]standing {
	standings := make(map[string]standing, len(tasks))
	for i, t := range tasks {
		standings[t.key] = q.results[i].standing()
	}
	return standings
}
