package cluster

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/greyhaul/greyhaul/cmd/internal/batch"
	"github.com/greyhaul/greyhaul/cmd/internal/child"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	kit "github.com/greyhaul/greyhaul/cmd/internal/testkit"
)

func TestMain(m *testing.M) {
	child.Main()
	m.Run()
}

// rig is a real server on loopback, and a folder of inputs.
type rig struct {
	*testing.T
	Server
	options  natsserver.Options
	running  *natsserver.Server
	in       string
	patience time.Duration
}

func newRig(t *testing.T, files int, adjust ...func(*natsserver.Options)) *rig {
	t.Parallel()
	r := &rig{T: t, in: t.TempDir(), patience: 2 * time.Minute,
		options: natsserver.Options{Host: "127.0.0.1", Port: natsserver.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(),
			AuthTimeout: 60, NoSigs: true, NoLog: true}}
	for _, f := range adjust {
		f(&r.options)
	}
	r.startServer()
	t.Cleanup(r.stopServer)
	r.options.Port = r.running.Addr().(*net.TCPAddr).Port
	r.Server = Server{URL: fmt.Sprint("nats://127.0.0.1:", r.options.Port),
		pace: pace{ackWait: 4 * time.Second, heartbeat: 100 * time.Millisecond, poll: 500 * time.Millisecond, ping: 50 * time.Millisecond}}
	for i := range files {
		kit.Write(t, filepath.Join(r.in, fmt.Sprintf("%d.csv", i)), kit.Random(uint64(i), 3, 4))
	}
	return r
}

func (r *rig) startServer() {
	var err error
	r.running, err = natsserver.NewServer(r.options.Clone())
	kit.Must(r, err)
	r.running.Start()
	if !r.running.ReadyForConnections(time.Minute) {
		r.Fatal("the server did not start")
	}
}

func (r *rig) stopServer() {
	r.running.Shutdown()
	r.running.WaitForShutdown()
}

// testWorker is a worker whose jobs can be seen and held up.
type testWorker struct {
	solver
	logged kit.Buffer
	// taken receives the name of each job. If gate is set, the job then waits until it is closed.
	taken chan string
	gate  chan struct{}
	// kill cuts the connection first, so that the worker dies without a word.
	kill, stop func()
}

func (h *testWorker) Solve(ctx context.Context, work job.Job, store job.Store) ([]job.Product, error) {
	if h.taken <- work.Name; h.gate != nil {
		select {
		case <-h.gate:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return h.solver.Solve(ctx, work, store)
}

func (h *testWorker) SolveAlone(ctx context.Context, work job.Job, store job.Store) ([]job.Product, error) {
	return h.Solve(ctx, work, store)
}

func (r *rig) startWorker(server Server, gate chan struct{}) *testWorker {
	pool := child.NewPool(1, 0)
	r.Cleanup(pool.Close)
	h := &testWorker{solver: pool, taken: make(chan string, 100), gate: gate}
	log := slog.New(slog.NewTextHandler(&h.logged, nil))
	js, err := server.connect(r.Context(), log)
	kit.Must(r, err)
	w := newWorker(server, js, h, 1, log)
	ctx, cancel := context.WithCancel(context.Background())
	var working sync.WaitGroup
	working.Go(func() { _ = w.work(ctx) })
	h.stop = func() { cancel(); working.Wait() }
	h.kill = func() { js.Conn().Close(); h.stop() }
	r.Cleanup(h.stop)
	h.logged.Await(r, "waiting for jobs")
	return h
}

func (r *rig) newBatch() *kit.Batch {
	b := kit.NewBatch(r.TempDir())
	b.Options.JSON = true
	b.Connect = func(ctx context.Context, id string) (batch.Remote, error) {
		return Dial(ctx, r.Server, id, r.patience, b.Log)
	}
	return b
}

// start runs a batch in the background, and returns a function that waits for it.
func (r *rig) start(ctx context.Context, b *kit.Batch, in string) func() error {
	ended := make(chan error, 1)
	go func() {
		_, err := b.Try(ctx, in)
		ended <- err
	}()
	return func() error { return <-ended }
}

// expectLocalAnswers compares a finished batch's JSON, files and cells with those of a local run.
func (r *rig) expectLocalAnswers(remote *kit.Batch, in string) {
	r.Helper()
	local := kit.NewBatch(r.TempDir())
	local.Options = remote.Options
	local.Solve(r, in)
	if diff := cmp.Diff(kit.Without(r, local.JSON(), "seconds", "report"), kit.Without(r, remote.JSON(), "seconds", "report")); diff != "" {
		r.Fatalf("JSON (-local +remote):\n%s\n%s", diff, remote.Logged.String())
	}
	files := kit.Files(r, local.Out)
	if diff := cmp.Diff(files, kit.Files(r, remote.Out)); diff != "" {
		r.Fatalf("files (-local +remote):\n%s", diff)
	}
	for _, name := range files {
		if !strings.HasPrefix(name, "summary.") && kit.Read(r, filepath.Join(local.Out, name)) != kit.Read(r, filepath.Join(remote.Out, name)) {
			r.Errorf("%s differs", name)
		}
	}
}

// stored returns how many streams and messages the server holds.
func (r *rig) stored() (streams int, messages uint64) {
	info, err := r.running.Jsz(nil)
	kit.Must(r, err)
	return info.Streams, info.Messages
}

func (r *rig) expectNothingLeft() {
	kit.Eventually(r, "only the empty queue is left", func() bool {
		streams, messages := r.stored()
		return streams == 1 && messages == 0
	})
}
