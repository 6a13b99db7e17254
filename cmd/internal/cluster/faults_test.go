package cluster

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/greyhaul/greyhaul/cmd/internal/job"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
	"github.com/greyhaul/greyhaul/engine"
)

// padded is a small problem in a file of about the given size.
func padded(total, size int) string { return kit.Costing(total) + strings.Repeat("\n", size) }

func TestAFullStoreSlowsTheBatch(t *testing.T) {
	r := newRig(t, 0, func(options *natsserver.Options) { options.JetStreamMaxStore = 250_000 })
	for i := range 10 {
		kit.Write(t, filepath.Join(r.in, fmt.Sprint(i, ".csv")), padded(10+i, 60_000))
	}
	b := r.newBatch()
	wait := r.start(t.Context(), b, r.in)
	b.Logged.Await(t, "store is full")
	r.startWorker(r.Server, nil)
	kit.Must(t, wait())
	r.expectLocalAnswers(b, r.in)
}

func TestAStoreWithNoRoomEndsTheBatchAndSparesTheReports(t *testing.T) {
	for name, size := range map[string]int{"for the input": 300_000, "for the result": 0} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, 0, func(options *natsserver.Options) { options.JetStreamMaxStore = int64(5_000 + size/3) })
			r.pace.poll = 50 * time.Millisecond
			input, b := filepath.Join(r.in, "a.csv"), r.newBatch()
			kit.Write(t, input, kit.Costing(10))
			connect := b.Connect
			b.Connect = nil
			report := b.Solve(t, r.in)[0].Report
			before := kit.Read(t, report)

			kit.Write(t, input, padded(11, size))
			b.Connect = connect
			r.startWorker(r.Server, nil)
			if _, err := b.Try(t.Context(), r.in); err == nil || !strings.Contains(err.Error(), "no room") || kit.Read(t, report) != before {
				t.Error(err, b.Logged.String())
			}
		})
	}
}

func TestTheServersLargestMessageIsRespected(t *testing.T) {
	r := newRig(t, 0, func(options *natsserver.Options) { options.MaxPayload = 4096 })
	kit.Write(t, filepath.Join(r.in, "a.csv"), padded(10, 200_000))
	r.startWorker(r.Server, nil)
	b := r.newBatch()
	b.Solve(t, r.in)
	r.expectLocalAnswers(b, r.in)
}

func TestAnOrderlyStopIsNoDeath(t *testing.T) {
	r := newRig(t, 1)
	r.pace.ackWait = time.Hour
	b := r.newBatch()
	wait := r.start(t.Context(), b, r.in)
	for range mostAttempts + 1 {
		worker := r.startWorker(r.Server, make(chan struct{}))
		<-worker.taken
		worker.stop()
	}
	last := r.startWorker(r.Server, nil)
	kit.Must(t, wait())
	r.expectLocalAnswers(b, r.in)
	last.logged.Await(t, "answered", "attempt=1")
}

// afterSolving calls a function once the first job's files are on their way.
type afterSolving struct {
	solver
	called *atomic.Bool
	call   func()
}

func (s afterSolving) Solve(ctx context.Context, work job.Job, store job.Store) ([]job.Product, error) {
	products, err := s.solver.Solve(ctx, work, store)
	if !s.called.Swap(true) {
		s.call()
	}
	return products, err
}

func TestAHalfStoredResultIsSolvedAgain(t *testing.T) {
	r := newRig(t, 1, func(options *natsserver.Options) { options.MaxPayload = 4096 }) // for many chunks
	r.pace.ackWait = time.Hour
	js, err := r.connect(t.Context(), kit.NewBatch("").Log)
	kit.Must(t, err)
	defer js.Conn().Close()
	worker, b := r.startWorker(r.Server, nil), r.newBatch()
	worker.solver = afterSolving{worker.solver, new(atomic.Bool), func() {
		for name := range js.StreamNames(t.Context()).Name() {
			if stream, err := js.Stream(t.Context(), name); err == nil && name != queueName {
				for stream.Purge(t.Context(), jetstream.WithPurgeSubject("$O.*.C.>")) != nil {
					continue
				}
			}
		}
	}}
	b.Solve(t, r.in)
	r.expectLocalAnswers(b, r.in)
	if len(worker.taken) != 2 {
		t.Errorf("it was solved %d times", len(worker.taken))
	}
}

func TestBuildsOfOneCommitWorkTogether(t *testing.T) {
	r := newRig(t, 1)
	r.version, r.build = "0123456 (commit 0123456789ab)", "commit 0123456789ab"
	other := r.Server
	other.version = "v0.0.0-20260101000000-0123456789ab (commit 0123456789ab)"
	r.startWorker(other, nil)
	if answer := r.newBatch().Solve(t, r.in)[0]; !answer.Status.HasPlan() {
		t.Errorf("%+v", answer)
	}
}

// witness passes on the jobs that it is given.
type witness struct {
	solver
	jobs chan job.Job
}

func (s witness) Solve(ctx context.Context, work job.Job, store job.Store) ([]job.Product, error) {
	s.jobs <- work
	return s.solver.Solve(ctx, work, store)
}

func TestAWorkerGetsTheLastResultButNotTheClientsCBC(t *testing.T) {
	r := newRig(t, 0)
	r.pace.ackWait = time.Hour
	worker, b, jobs := r.startWorker(r.Server, nil), r.newBatch(), make(chan job.Job, 10)
	worker.solver = witness{worker.solver, jobs}
	b.Options.Machine.CBC = "the client's"
	for _, total := range []int{100, 137} {
		kit.Write(t, filepath.Join(r.in, "a.csv"), kit.Costing(total))
		if answer := b.Solve(t, r.in)[0]; answer.Status != engine.Optimal {
			t.Fatalf("%+v", answer)
		}
	}
	first, second := <-jobs, <-jobs
	if len(first.Previous) != 0 || len(second.Previous) != 1 || second.Previous[0].Snapshot.MidRange != 100 || second.Options.Machine.CBC != "" {
		t.Errorf("first %+v, then %+v", first, second)
	}
}
