// Package batch solves many files into one output folder, once or as they arrive.
// It skips what is unchanged, and takes away the reports of what is gone.
package batch

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/greyhaul/greyhaul/cmd/internal/child"
	"github.com/greyhaul/greyhaul/cmd/internal/inputs"
	"github.com/greyhaul/greyhaul/cmd/internal/job"
	"github.com/greyhaul/greyhaul/cmd/internal/outdir"
)

// Config says how to run a batch. Every field must be set, but for MaxMemory, Force, Prune and Connect.
type Config struct {
	Out     string
	Options job.Options
	// Jobs is how many processors to keep busy.
	Jobs int
	// MaxMemory is the most bytes that solving may take.
	MaxMemory int64
	// Force solves unchanged files too.
	Force bool
	// Prune removes the reports of inputs that seem only to be away.
	Prune bool
	// Connect, if set, returns a solver to use in place of this machine. The id is the output folder's.
	Connect  func(ctx context.Context, id string) (Remote, error)
	Observer Observer
	Log      *slog.Logger
	Disk     outdir.Disk
}

// Solver runs jobs. An error from Solve that is not the store's ends the batch.
type Solver interface {
	Solve(ctx context.Context, job job.Job, store job.Store) ([]job.Product, error)
	// Window is how many calls of Solve to make at once.
	Window() int
}

// Remote is a solver on other machines.
type Remote interface {
	Solver
	// Close lets go of it. Unless the batch is finished, its jobs stay for the next run.
	Close(finished bool)
}

// Observer is told how a batch goes. Its methods are called concurrently, but for Answer.
type Observer interface {
	// Expect announces files to solve, and Finish that one is done. Work is in units of no meaning.
	Expect(files int, work int64)
	Finish(work int64)
	// Stage tells of a long stage of one file.
	Stage(file, stage string, done, total int64)
	// Answer passes on a problem's answer. An error ends the batch.
	Answer(Answer) error
}

// run is a batch that holds its output folder.
type run struct {
	Config
	dir    *outdir.Dir
	pool   *child.Pool
	solver Solver
	out    string // absolute
	names  *registry
	// listing is the latest search, which says what must not be overwritten.
	listing atomic.Pointer[inputs.Listing]
	// warned holds the folders and links that are known to be away, and folderMoves whether one folder became another.
	warned      map[string]bool
	folderMoves map[[2]string]bool
}

// task is a unit with its place in the output folder.
type task struct {
	*inputs.Unit
	inputs    []string
	key, stem string
}

// work weighs a task for the progress bar: its bytes, and as much again as a small file takes.
func (t *task) work() int64 { return t.Size + 20_000 }

func open(config Config, listing *inputs.Listing) (*run, error) {
	dir, err := outdir.Open(config.Out, config.Disk)
	if err != nil {
		return nil, err
	}
	if trouble := dir.State.Trouble; trouble != "" {
		config.Log.Warn("the state of earlier runs "+trouble+", so files are solved again", "folder", config.Out)
	}
	pool := child.NewPool(config.Jobs, config.MaxMemory)
	r := &run{Config: config, dir: dir, pool: pool, solver: pool,
		out: inputs.Absolute(config.Out), names: newRegistry(dir.State.Entries()), folderMoves: map[[2]string]bool{}}
	r.listing.Store(listing)
	return r, nil
}

func (r *run) close() error {
	r.pool.Close()
	return r.dir.Close()
}

// stored returns paths in the form that the state keeps.
func (r *run) stored(paths []string) []string {
	stored := make([]string, len(paths))
	for i, path := range paths {
		path = inputs.Absolute(path)
		if relative, err := filepath.Rel(r.out, path); err == nil {
			path = relative
		}
		// JSON holds only UTF-8, which the names from an old share or archive may not be.
		if stored[i] = filepath.ToSlash(path); !utf8.ValidString(path) || strings.HasPrefix(path, `"`) {
			stored[i] = strconv.Quote(stored[i])
		}
	}
	return stored
}

// located is the reverse of stored.
func (r *run) located(stored string) string {
	if strings.HasPrefix(stored, `"`) {
		stored, _ = strconv.Unquote(stored)
	}
	if path := filepath.FromSlash(stored); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(r.out, filepath.FromSlash(stored))
}

// unchanged returns the task's entry if its reports are still current, and otherwise nil.
func (r *run) unchanged(ctx context.Context, t *task) *outdir.Entry {
	entry := r.dir.State.Get(t.key)
	if entry == nil || entry.Fingerprint == "" {
		return nil
	}
	if fingerprint, err := t.Fingerprint(r.Options.Reading.Limits); err != nil || fingerprint.With(r.Options) != entry.Fingerprint {
		return nil
	}
	for _, file := range entry.Files {
		if !outdir.IsStored(file.Name) && !r.dir.AwaitUsable(ctx, file) {
			return nil
		}
	}
	if !r.hasStored(entry) {
		return nil
	}
	return entry
}

// complete reports whether an entry's reports are all still there.
func (r *run) complete(entry *outdir.Entry) bool {
	for _, file := range entry.Files {
		if !outdir.IsStored(file.Name) && !r.dir.Usable(file) {
			return false
		}
	}
	return true
}

// hasStored reports whether the JSON and the shipments that this run needs of an entry are sound.
func (r *run) hasStored(entry *outdir.Entry) bool {
	sound := func(name string) bool {
		file, ok := entry.File(name)
		return ok && r.dir.Unaltered(file)
	}
	for _, problem := range entry.Problems {
		if (r.Options.JSON && problem.NeedsJSON() && !sound(outdir.JSONName(problem.Base))) ||
			(r.Options.CSV && problem.Status.HasPlan() && !sound(outdir.ShipmentsName(problem.Base))) {
			return false
		}
	}
	return true
}

// solve runs a task, and returns the function that publishes its reports, which must be called.
// It fails only if the whole batch must stop.
func (r *run) solve(ctx context.Context, t *task, unfinished int) (publish func(context.Context) *finished, err error) {
	stage := r.dir.NewStage()
	work, lastLoaded := t.Job(r.Options).Recorded()
	work.Key, work.Workers, work.Previous = t.key, job.Share(r.Jobs, unfinished), r.entryOf(t).Previous()
	work.Progress = func(stage string, done, total int64) { r.Observer.Stage(t.Name, stage, done, total) }
	products, err := r.solver.Solve(ctx, work, stage)
	if err != nil && stage.Err() == nil {
		stage.Discard()
		return nil, err
	}
	return func(ctx context.Context) *finished {
		defer stage.Discard()
		loaded := lastLoaded()
		_, unreadable := errors.AsType[inputs.UnreadableError](loaded.Err)
		switch {
		case stage.Err() != nil:
			return r.unwritten(t, stage.Err())
		case unreadable && !r.Prune && !hasNoAnswer(r.entryOf(t)):
			return r.disown(t, fmt.Errorf("%w. Its earlier reports are kept, and may be out of date", loaded.Err))
		}
		return r.publish(ctx, t, stage, products, &loaded.Fingerprint)
	}, nil
}

// ErrNoInputs says that the paths lead to no spreadsheet at all.
var ErrNoInputs = errors.New("found no .xlsx, .csv or other spreadsheet file")
